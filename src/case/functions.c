#include "functions.h"

static int sech(struct graph *graph, int x, int unused)
{
    (void)unused;
    return graph_binary(graph, OP_DIVIDE, graph_number(graph, 1), graph_unary(graph, OP_COSH, x));
}

/* A NaN is not equal to itself, and stays. */
static int sign(struct graph *graph, int x, int unused)
{
    (void)unused;
    int zero = graph_number(graph, 0);
    int positive = graph_binary(graph, OP_LESS, zero, x);
    int value = graph_binary(graph, OP_SUBTRACT, positive, graph_binary(graph, OP_LESS, x, zero));
    return graph_choice(graph, graph_binary(graph, OP_EQUAL, x, x), value, x);
}

/* log(1 + 2 sinh^2(x/2)), in which nothing cancels. */
static int small_logcosh(struct graph *graph, int x)
{
    int half = graph_binary(graph, OP_MULTIPLY, graph_number(graph, 0.5), x);
    int sine = graph_unary(graph, OP_SINH, half);
    int square = graph_binary(graph, OP_MULTIPLY, sine, sine);
    return graph_unary(graph, OP_LOG1P, graph_binary(graph, OP_ADD, square, square));
}

/* From |x| = 1 on, |x| + log(1 + exp(-2|x|)) - log 2, which does not overflow. */
static int logcosh(struct graph *graph, int x, int unused)
{
    (void)unused;
    int size = graph_unary(graph, OP_ABS, x);
    int exponent = graph_binary(graph, OP_MULTIPLY, graph_number(graph, -2), size);
    int rest = graph_unary(graph, OP_LOG1P, graph_unary(graph, OP_EXP, exponent));
    int sum = graph_binary(graph, OP_ADD, size, rest);
    int large = graph_binary(graph, OP_SUBTRACT, sum, graph_number(graph, M_LN2));
    int is_small = graph_binary(graph, OP_LESS, size, graph_number(graph, 1));
    return graph_choice(graph, is_small, small_logcosh(graph, size), large);
}

static int modulo(struct graph *graph, int x, int period)
{
    int turns = graph_unary(graph, OP_FLOOR, graph_binary(graph, OP_DIVIDE, x, period));
    return graph_binary(graph, OP_SUBTRACT, x, graph_binary(graph, OP_MULTIPLY, period, turns));
}

const struct function formula_functions[] = {
    {"sin", 1, .operation = OP_SIN},
    {"cos", 1, .operation = OP_COS},
    {"tan", 1, .operation = OP_TAN},
    {"asin", 1, .operation = OP_ASIN},
    {"acos", 1, .operation = OP_ACOS},
    {"atan", 1, .operation = OP_ATAN},
    {"atan2", 2, .operation = OP_ATAN2},
    {"sinh", 1, .operation = OP_SINH},
    {"cosh", 1, .operation = OP_COSH},
    {"tanh", 1, .operation = OP_TANH},
    {"sech", 1, .compose = sech},
    {"asinh", 1, .operation = OP_ASINH},
    {"acosh", 1, .operation = OP_ACOSH},
    {"atanh", 1, .operation = OP_ATANH},
    {"exp", 1, .operation = OP_EXP},
    {"log", 1, .operation = OP_LOG},
    {"ln", 1, .operation = OP_LOG},
    {"log2", 1, .operation = OP_LOG2},
    {"log10", 1, .operation = OP_LOG10},
    {"sqrt", 1, .operation = OP_SQRT},
    {"pow", 2, .operation = OP_POWER},
    {"hypot", 2, .operation = OP_HYPOT},
    {"abs", 1, .operation = OP_ABS},
    {"sign", 1, .compose = sign},
    {"floor", 1, .operation = OP_FLOOR},
    {"ceil", 1, .operation = OP_CEIL},
    {"mod", 2, .compose = modulo},
    {"min", ANY_ARGUMENTS, .operation = OP_MIN},
    {"max", ANY_ARGUMENTS, .operation = OP_MAX},
    {"erf", 1, .operation = OP_ERF},
    {"logcosh", 1, .compose = logcosh},
    {"j0", 1, .operation = OP_J0},
    {"j1", 1, .operation = OP_J1},
    {"noise", 1, .operation = OP_NOISE},
    {0},
};

const struct function *function_find(struct span name)
{
    for (const struct function *function = formula_functions; function->name; function++)
        if (span_is(name, function->name))
            return function;
    return NULL;
}

int function_apply(const struct function *function, struct graph *graph, int a, int b)
{
    if (function->compose)
        return function->compose(graph, a, b);
    return function->arguments == 1 ? graph_unary(graph, function->operation, a)
                                    : graph_binary(graph, function->operation, a, b);
}
