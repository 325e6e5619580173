/* The tableaux meet their order conditions, and their rounds do what the tableaux say. */
#include "support/numbers.h"

#include "case/settings.h"
#include "stepper/tableau.h"

struct column {
    double of[MAX_STAGES + 1];
};

/* The last entry is then the weighted sum. */
static struct column times(const struct tableau *t, int implicit, struct column x)
{
    struct column y = {{0}};
    for (int row = 0; row <= t->stages; row++) {
        for (int j = 0; j < t->stages; j++)
            y.of[row] += (implicit ? t->implicit_part : t->explicit_part)[row][j] * x.of[j];
    }
    return y;
}

static struct column product(struct column x, struct column y)
{
    for (int n = 0; n <= MAX_STAGES; n++)
        x.of[n] *= y.of[n];
    return x;
}

/* Every tree up to the order, with each node taken from either part. */
static void order_conditions(void **state)
{
    (void)state;
    const struct column ones = {{1, 1, 1, 1, 1, 1, 1, 1}};
    for (int integrator = 0; integrator <= INTEGRATOR_SSP2; integrator++) {
        const struct tableau *t = tableau_of(integrator);
        for (int parts = 0; parts < 16; parts++) {
            const int w = parts & 1, a = parts >> 1 & 1, b = parts >> 2 & 1, c = parts >> 3;
            const struct column ca = times(t, a, ones), cb = times(t, b, ones),
                                cc = times(t, c, ones);
            const struct {
                int order;
                struct column x;
                double value;
            } trees[] = {{1, ones, 1},
                         {2, ca, 1.0 / 2},
                         {3, product(ca, cb), 1.0 / 3},
                         {3, times(t, a, cb), 1.0 / 6},
                         {4, product(ca, product(cb, cc)), 1.0 / 4},
                         {4, product(ca, times(t, b, cc)), 1.0 / 8},
                         {4, times(t, a, product(cb, cc)), 1.0 / 12},
                         {4, times(t, a, times(t, b, cc)), 1.0 / 24}};
            for (int n = 0; n < 8 && trees[n].order <= t->order; n++)
                assert_near(times(t, w, trees[n].x).of[t->stages], trees[n].value, 1e-13);
        }
    }
}

static void rounds_rebuild_the_rows(void **state)
{
    (void)state;
    const int expected[] = {[INTEGRATOR_SSP3] = 3, [INTEGRATOR_ARK4] = 7, [INTEGRATOR_SSP2] = 2};
    uint64_t seed = 1;
    for (int integrator = 0; integrator <= INTEGRATOR_SSP2; integrator++) {
        const struct tableau *t = tableau_of(integrator);
        const struct rounds rounds = rounds_of(t);
        assert_int_equal(rounds.count, expected[integrator]);
        struct column rates = {{0}};
        for (int j = 0; j < t->stages; j++)
            rates.of[j] = uniform(&seed, -1, 1);
        const struct column rows = times(t, 0, rates);

        double kept[MAX_STAGES] = {0}, change = 0;
        int stage = 0;
        for (const struct round *r = rounds.round; r < rounds.round + rounds.count; r++) {
            for (int n = 0; n < r->stages; n++)
                assert_near(change, rows.of[stage++], 1e-14);
            kept[r->rate] = rates.of[stage - 1];
            change *= r->reuse;
            for (int n = 0; n < r->rates.count; n++)
                change += r->rates.weight[n] * kept[r->rates.field[n]];
        }
        assert_int_equal(stage, t->stages);
        assert_near(change, rows.of[stage], 1e-14);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(order_conditions),
                                       cmocka_unit_test(rounds_rebuild_the_rows)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
