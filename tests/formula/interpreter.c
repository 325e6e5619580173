/* The interpreter at one vector width. */
#include "formula/interpreter.h"
#include "support.h"

#include <stdio.h>
#include <string.h>

/* `points` and `values` have `cells` entries, which go through in batches of `batch` vectors. */
static void run(const struct formula *formula, double points[2][POINTS], int cells, int batch,
                double *values)
{
    const double *program = formula->program;
    for (int first = 0; first < cells; first += batch * LANES) {
        const int left = (cells - first) / LANES, count = left < batch ? left : batch;
        real registers[FORMULA_REGISTERS][BATCH];
        memset(registers, 0xff, formula->registers * sizeof *registers);
        for (int slot = 0; slot < program_inputs(program); slot++)
            FOR_BATCH (n, count)
                registers[slot][n] = load(&points[program_input(program, slot)][first + n * LANES]);
        run_program(program, registers, count);
        FOR_BATCH (n, count)
            store(&values[first + n * LANES], registers[program_output(program, 0)][n]);
    }
}

static bool same(double a, double b)
{
    return (a == b && !signbit(a) == !signbit(b)) || (isnan(a) && isnan(b));
}

static void every_operation_agrees_with_libm(void **state)
{
    (void)state;
    double points[2][POINTS], values[POINTS];
    sample_points(points);
    for (int s = 0; s < SAMPLE_COUNT; s++) {
        struct formula *formula = compiled(sample_texts[s], true);
        run(formula, points, POINTS, BATCH, values);
        for (int n = 0; n < POINTS; n++)
            expect_sample(s, points[0][n], points[1][n], values[n]);
        free(formula);
    }
}

static void a_lane_does_not_depend_on_its_neighbours(void **state)
{
    (void)state;
    double points[2][POINTS], values[POINTS], alone[2][POINTS], value[LANES];
    sample_points(points);
    for (int s = 0; s < SAMPLE_COUNT; s++) {
        struct formula *formula = compiled(sample_texts[s], true);
        run(formula, points, POINTS, BATCH, values);
        for (int n = 0; n < POINTS; n++) {
            store(alone[0], splat(points[0][n]));
            store(alone[1], splat(points[1][n]));
            run(formula, alone, LANES, 1, value);
            assert_true(same(value[0], values[n]));
        }
        free(formula);
    }
}

/* A random formula, and its value at each point. Few leaves make many equal parts. */
enum { CELLS = 8 * LANES };
struct tree {
    char text[4000];
    int looseness; /* of its outermost operator */
    double value[CELLS];
};

enum { ATOM, SIGNED, PRODUCT, SUM, COMPARISON, BOTH, EITHER, CHOICE };
enum { NEGATE, TIMES, OVER, PLUS, MINUS, ABOVE, EQUAL, AND, OR, MAX, IF, IF_AGAIN, FORMS };

/* Each operand's place says how loose it may be without brackets. */
static const struct {
    const char *pattern;
    int looseness;
} forms[FORMS] = {
    {"-0", SIGNED},     {"2*1", PRODUCT},      {"2 / 1", PRODUCT},    {"3 + 2", SUM},
    {"3-2", SUM},       {"4 > 3", COMPARISON}, {"4==3", COMPARISON},  {"5 && 4", BOTH},
    {"6 || 5", EITHER}, {"max(7, 7)", ATOM},   {"6 ? 7 : 7", CHOICE}, {"6?7:7", CHOICE},
};

static double combine(int form, double a, double b, double c)
{
    const double values[FORMS] = {-a,
                                  a * b,
                                  a / b,
                                  a + b,
                                  a - b,
                                  a > b,
                                  a == b,
                                  a != 0 && b != 0,
                                  a != 0 || b != 0,
                                  b > a || isnan(b) ? b : a,
                                  a != 0 ? b : c,
                                  a != 0 ? b : c};
    return values[form];
}

static void grow(struct tree *tree, int depth, double points[2][POINTS], uint64_t *seed)
{
    if (depth == 0 || uniform(seed, 0, 1) < 0.1) {
        const int leaf = (int)uniform(seed, 0, 5);
        (void)snprintf(tree->text, sizeof tree->text, "%c", "xy013"[leaf]);
        tree->looseness = ATOM;
        for (int n = 0; n < CELLS; n++)
            tree->value[n] = leaf < 2 ? points[leaf][n] : tree->text[0] - '0';
        return;
    }
    const int form = (int)uniform(seed, 0, FORMS);
    struct tree *parts = calloc(3, sizeof *parts), *part = parts;
    char *end = tree->text;
    for (const char *at = forms[form].pattern; *at; at++) {
        if (!is_digit(*at)) {
            *end++ = *at;
            continue;
        }
        grow(part, depth - 1, points, seed);
        end += sprintf(end, part->looseness > *at - '0' ? "(%s)" : "%s", part->text);
        part++;
    }
    *end = '\0';
    tree->looseness = forms[form].looseness;
    for (int n = 0; n < CELLS; n++)
        tree->value[n] = combine(form, parts[0].value[n], parts[1].value[n], parts[2].value[n]);
    free(parts);
}

static void random_formulas_have_their_exact_values(void **state)
{
    (void)state;
    uint64_t seed = 17;
    for (int trial = 0; trial < 1500; trial++) {
        double points[2][POINTS], values[CELLS];
        for (int n = 0; n < 2 * CELLS; n++)
            points[n % 2][n / 2] = floor(uniform(&seed, -2, 3)) / 3;
        struct tree tree;
        grow(&tree, 1 + trial % 5, points, &seed);
        struct formula *formula = compiled(tree.text, true);
        run(formula, points, CELLS, 1 + trial % 2 * (BATCH - 1), values);
        for (int n = 0; n < CELLS; n++)
            if (!same(values[n], tree.value[n]))
                fail_msg("%s at (%g, %g) is %g, not %g", tree.text, points[0][n], points[1][n],
                         values[n], tree.value[n]);
        free(formula);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_operation_agrees_with_libm),
        cmocka_unit_test(a_lane_does_not_depend_on_its_neighbours),
        cmocka_unit_test(random_formulas_have_their_exact_values),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
