/* The language of formulas. */
#include "support.h"

#include "case/spelling.h"

#include <pthread.h>

static double value_of(const char *formula)
{
    static char assignment[2 * MAX_FORMULA];
    (void)snprintf(assignment, sizeof assignment, "time.end=%s", formula);
    return ACCEPTED("rotor", "constants.a=2", "constants.Big_1=a^3", assignment)->time.end;
}

static void arithmetic_follows_the_usual_rules(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        double value;
    } cases[] = {
        {"5 + -2^2", 1},
        {"2^3^2", 512},
        {"2**-1", 0.5},
        {"1/2/2", 0.25},
        {"1.5d1 + 1.D-1", 15.1},
        {"BIG_1 / A", 4},
        {"2×π − Pi", M_PI},
        {"log(exp(3))", 3},
        {"sqrt (16)", 4},
        {"sech(0) + sign(0)", 1},
        {"logcosh(1000)", 1000 - M_LN2},
        {"logcosh(1.25e-7)", 7.8125e-15 * (1 - 1.5625e-14 / 6)},
        {"logcosh(-log(2))", 0.22314355131420976}, /* log 1.25 */
        {"atan2(1, 0)", M_PI_2},
        {"mod(-1, 3)", 2},
        {"max(1, 3, 2) + min(a, 5)", 5},
        {"hypot(3, 4)", 5},
        {"a > 1 && a <= 2 ? 7 : 9", 7},
        {"(a == 2) + (a != 2)", 1},
        {"a < 0 || a > 1", 1},
        {"2^-1^2*4", 2},
        {"8/-2*-1", 4},
        {"1 - -1 + +1", 3},
        {"3 > 2 == 1", 1},
        {"1 == 2 < 3", 1},
        {"1 || 0 && 0", 1},
        {"0.5 && -0.5", 1},
        {"0 ? 1 : 0 ? 2 : 3 + 4", 7},
        {"1 ? 0 ? 2 : 3 : 4", 3},
        {"a² + .5 + 5.", 9.5},
        {"(a²)^3 + a² * a²", 80},
        {"min(7)", 7},
        /* Abramowitz and Stegun, table 9.1. */
        {"j0(1)", 0.765197686557967},
        {"1 + j1(3.8317059702075123)", 1},
    };
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_near(value_of(cases[i].text), cases[i].value, 1e-15 * cases[i].value);
    assert_true(value_of("pi") == M_PI);
}

static void mistakes_are_named(void **state)
{
    (void)state;
    REFUSED("'tnah' is unknown; the nearest is tan", "rotor", "physics.eta=tnah(x)");
    REFUSED("the nearest is width", "rotor", "constants.width=1", "physics.eta=widht");
    REFUSED("compare with ==", "rotor", "physics.eta=x=0 ? 1 : 2");
    REFUSED("malformed", "rotor", "physics.eta=2x");
    REFUSED("malformed", "rotor", "physics.eta=(1+x");
    REFUSED("an operator such as * before 'x' (at character 2)", "rotor", "physics.eta=2x");
    REFUSED("a closing bracket at its end", "rotor", "physics.eta=sin(1+x");
    REFUSED("before ')' (at character 3)", "rotor", "physics.eta=1+)");
    REFUSED("the : that goes with ?", "rotor", "physics.eta=x ? 1");
    REFUSED("expected && or ||", "rotor", "physics.eta=x & y");
    REFUSED("atan2 takes two arguments, not 1", "rotor", "physics.eta=atan2(x)");
    REFUSED("sin needs brackets", "rotor", "physics.eta=sin x");
    REFUSED("'1.2.3' is no number", "rotor", "physics.eta=1.2.3");
    REFUSED("malformed", "rotor", "physics.eta=0x10");
    REFUSED("'1e999' is not a finite number", "rotor", "physics.eta=1/1e999");
    REFUSED("as in (x²)^3", "rotor", "physics.eta=x²^3");
    REFUSED("as in (x²)^3", "rotor", "physics.eta=x² ** 3");
    REFUSED("as in (x²)^3", "rotor", "physics.eta=x²3");
    REFUSED("as in (x²)^3", "rotor", "physics.eta=x²²");
    REFUSED("finite", "rotor", "time.end=max(1, sqrt(-1))");
    REFUSED("finite", "rotor", "time.end=min(1, sqrt(-1))");
    REFUSED("finite", "rotor", "time.end=1 + sign(sqrt(-1))");
    REFUSED("depends on position", "rotor", "time.end=1 ? 2 : x");
    REFUSED("initial fields only", "rotor", "physics.eta=2+noise(1)");
    REFUSED("constants.a = b: ", "rotor", "constants.a=b", "constants.b=1");
    REFUSED("already has a meaning", "rotor", "constants.X=1");
    REFUSED("starts with no digit", "rotor", "constants.2a=1");
}

static void limits_hold_exactly(void **state)
{
    (void)state;
    static char text[MAX_FORMULA + 16] = "time.end=";
    char *formula = text + strlen(text);
    for (int i = 0; i < MAX_FORMULA; i++)
        formula[i] = "+1"[i % 2];
    assert_true(value_of(formula) == 0.5 * MAX_FORMULA);
    formula[MAX_FORMULA] = '0';
    REFUSED("longer than 16000", "rotor", text);

    memset(formula, 0, MAX_FORMULA + 1);
    memset(formula, '(', MAX_NESTING + 1);
    formula[MAX_NESTING + 1] = '7';
    memset(formula + MAX_NESTING + 2, ')', MAX_NESTING);
    assert_true(value_of(formula + 1) == 7);
    REFUSED("nest more than 100", "rotor", text);

    for (int i = 0; i < MAX_FORMULA - 1; i++)
        formula[i] = "1^"[i % 2];
    assert_true(value_of(formula) == 1);
}

struct job {
    const struct physics_settings *physics;
    double y;
    int wrong;
};

static void *evaluate_many(void *argument)
{
    struct job *job = argument;
    for (int i = 0; i < 100000; i++) {
        double eta = job->physics->eta_at(job->physics->eta_context, (double[]){i, job->y, 0});
        job->wrong += eta != i + job->y * job->y;
    }
    return NULL;
}

static void threads_do_not_disturb_each_other(void **state)
{
    (void)state;
    const struct settings *s = ACCEPTED("rotor", "grid.cells=4,4", "physics.eta=abs(x) + y^2");
    pthread_t threads[4];
    struct job jobs[4];
    for (int t = 0; t < 4; t++) {
        jobs[t] = (struct job){.physics = &s->physics, .y = t};
        assert_int_equal(pthread_create(&threads[t], NULL, evaluate_many, &jobs[t]), 0);
    }
    for (int t = 0; t < 4; t++) {
        pthread_join(threads[t], NULL);
        assert_int_equal(jobs[t].wrong, 0);
    }
}

static void noise_is_uniform_and_uncorrelated(void **state)
{
    (void)state;
    enum { N = 40 };
    double sums[6] = {0};
    for (int n = 0; n < N * N * N; n++) {
        int cell[3] = {n % N, n / N % N, n / (N * N)};
        double value = ohmstar_noise(1, cell);
        assert_true(value >= -1 && value < 1);
        sums[0] += value;
        sums[1] += value * value - 1. / 3;
        sums[2] += value * ohmstar_noise(2, cell);
        for (int d = 0; d < 3; d++) {
            cell[d]++;
            sums[3 + d] += value * ohmstar_noise(1, cell);
            cell[d]--;
        }
    }
    for (int i = 0; i < 6; i++)
        assert_near(sums[i] / (N * N * N), 0, 2 / sqrt(N * N * N));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(arithmetic_follows_the_usual_rules),
        cmocka_unit_test(mistakes_are_named),
        cmocka_unit_test(limits_hold_exactly),
        cmocka_unit_test(threads_do_not_disturb_each_other),
        cmocka_unit_test(noise_is_uniform_and_uncorrelated),
    };
    return cmocka_run_group_tests(tests, NULL, free_latest);
}
