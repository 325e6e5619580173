/* Programs of x, y and z for tests, and formulas with their values in C. */
#ifndef OHMSTAR_TESTS_FORMULA_SUPPORT_H
#define OHMSTAR_TESTS_FORMULA_SUPPORT_H

#include "case/formula.h"
#include "case/object.h"
#include "support/numbers.h"

#include <stdlib.h>

/* The caller frees it. */
static inline struct formula *compiled(const char *text, bool in_kernels)
{
    const struct formula_scope scope = {position_scope.names, .in_kernels = in_kernels};
    const struct formula_text output = {"test", span_of(text)};
    struct formula *formula = NULL;
    ohmstar_error error;
    if (formula_compile(&(ohmstar_case){0}, &scope, &output, 1, &formula, &error)) {
        fail_msg("%s: %s", text, error.message);
        abort();
    }
    return formula;
}

/* Between them they have every operation. */
#define SAMPLES(X)                                                                                 \
    X("x + y", x + y)                                                                              \
    X("x - y", x - y)                                                                              \
    X("-x * y", (-x) * y)                                                                          \
    X("x / y", x / y)                                                                              \
    X("2 * (x - 3)", 2 * (x - 3))                                                                  \
    X("1 - x", 1 - x)                                                                              \
    X("x", x)                                                                                      \
    X("6 * 7", 42)                                                                                 \
    X("x^y", pow(x, y))                                                                            \
    X("x^1.5", pow(x, 1.5))                                                                        \
    X("x^7", pow(x, 7))                                                                            \
    X("x^-3", pow(x, -3))                                                                          \
    X("abs(x)^0.5", sqrt(fabs(x)))                                                                 \
    X("(x < y) + 2*(x <= y) + 4*(x > y) + 8*(x >= y)",                                             \
      (x < y) + 2 * (x <= y) + 4 * (x > y) + 8 * (x >= y))                                         \
    X("(x == y) + 2*(x != y) + 4*(x && y) + 8*(x || y)",                                           \
      (x == y) + 2 * (x != y) + 4 * (x != 0 && y != 0) + 8 * (x != 0 || y != 0))                   \
    X("x > 0 ? log(x) : y > 0 ? sqrt(y) : -x", x > 0 ? log(x) : y > 0 ? sqrt(y) : -x)              \
    X("min(x, y)", y < x || isnan(y) ? y : x)                                                      \
    X("max(x, y)", y > x || isnan(y) ? y : x)                                                      \
    X("sign(x)", isnan(x) ? x : (x > 0) - (x < 0))                                                 \
    X("hypot(x, y)", hypot(x, y))                                                                  \
    X("atan2(x, y)", atan2(x, y))                                                                  \
    X("mod(x, 4)", x - 4 * floor(x / 4))                                                           \
    X("sech(x)", 1 / cosh(x))                                                                      \
    X("logcosh(abs(x) + 2)", fabs(x) > 99 ? fabs(x) + 2 - M_LN2 : log(cosh(fabs(x) + 2)))          \
    X("1 + j0(x)", 1 + j0(x))                                                                      \
    X("1 + j1(x)", 1 + j1(x))                                                                      \
    FUNCTION_SAMPLES(X, sin, cos, tan)                                                             \
    FUNCTION_SAMPLES(X, asin, acos, atan)                                                          \
    FUNCTION_SAMPLES(X, sinh, cosh, tanh)                                                          \
    FUNCTION_SAMPLES(X, asinh, acosh, atanh)                                                       \
    FUNCTION_SAMPLES(X, log, log2, log10)                                                          \
    FUNCTION_SAMPLES(X, floor, ceil, erf)                                                          \
    X("exp(x)", exp(x))
#define FUNCTION_SAMPLES(X, f, g, h) X(#f "(x)", f(x)) X(#g "(x)", g(x)) X(#h "(x)", h(x))

#define SAMPLE_TEXT(text, value) text,
#define SAMPLE_VALUE(text, value) value,
static const char *const sample_texts[] = {SAMPLES(SAMPLE_TEXT)};
enum { SAMPLE_COUNT = sizeof sample_texts / sizeof *sample_texts, POINTS = 600 };

/* Every pair of the awkward numbers, and then random ones. */
static inline void sample_points(double points[2][POINTS])
{
    const double awkward[] = {0, 1, -1, 2, -3, 0.5, 1e-200, 1e200, INFINITY, -INFINITY, NAN};
    const int count = sizeof awkward / sizeof *awkward;
    uint64_t seed = 5;
    for (int n = 0; n < POINTS; n++) {
        const double reach = n % 2 ? 1.5 : 40;
        points[0][n] = n < count * count ? awkward[n % count] : uniform(&seed, -reach, reach);
        points[1][n] = n < count * count ? awkward[n / count] : uniform(&seed, -reach, reach);
    }
}

static inline void expect_sample(int sample, double x, double y, double found)
{
    const double value = (double[]){SAMPLES(SAMPLE_VALUE)}[sample];
    bool near = isfinite(value) && fabs(found - value) <= 4e-15 * fabs(value);
    if (!(near || found == value || (isnan(found) && isnan(value))))
        fail_msg("%s at (%.17g, %.17g) is %.17g, not %.17g", sample_texts[sample], x, y, found,
                 value);
}

#endif
