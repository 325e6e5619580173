#include "formula.h"

#include "base/numbers.h"
#include "entries.h"
#include "spelling.h"

#include <math.h>
#include <muParserDLL.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

/* A parser keeps its own stack and variables, so each thread needs its own. */
struct thread_parsers {
    struct thread_parsers *next;
    double x[3];
    muParserHandle_t parsers[];
};

struct formulas {
    const struct constants *constants;
    pthread_key_t key;
    struct thread_parsers *threads;
    int count;
    struct spelling list[];
};

/* muparser sets up statics and writes messages to one buffer without a lock of its own. */
static pthread_mutex_t parsing = PTHREAD_MUTEX_INITIALIZER;

static _Thread_local const int *current_cell;

static double noise(double seed)
{
    return current_cell ? ohmstar_noise(seed, current_cell) : 0;
}

static double sech(double x)
{
    return 1 / cosh(x);
}

static double sign(double x)
{
    return (x > 0) - (x < 0);
}

/* All are defined here, so that no release of muparser can change what a name means. */
static const struct {
    const char *name;
    double (*value)(double);
} functions[] = {
    {"sin", sin},     {"cos", cos},     {"tan", tan},     {"asin", asin}, {"acos", acos},
    {"atan", atan},   {"sinh", sinh},   {"cosh", cosh},   {"tanh", tanh}, {"sech", sech},
    {"asinh", asinh}, {"acosh", acosh}, {"atanh", atanh}, {"exp", exp},   {"log", log},
    {"ln", log},      {"log10", log10}, {"log2", log2},   {"sqrt", sqrt}, {"abs", fabs},
    {"sign", sign},   {"floor", floor}, {"ceil", ceil},   {"erf", erf},   {"logcosh", log_cosh},
};

static const char *const other_names = "x, y, z, pi, noise, min, max, atan2, hypot, pow, mod";

static struct nearest nearest_name(struct span name, const struct constants *constants)
{
    struct nearest nearest = {.typed = name};
    for (int i = 0; i < constants->count; i++)
        nearest_offer(&nearest, span_of(constants->list[i].name));
    const char *rest = other_names;
    for (struct span word = next_word(&rest); word.length; word = next_word(&rest))
        nearest_offer(&nearest, word);
    for (size_t i = 0; i < sizeof functions / sizeof *functions; i++)
        nearest_offer(&nearest, span_of(functions[i].name));
    return nearest;
}

ohmstar_status constants_add(struct constants *constants, const char *name, double value,
                             ohmstar_error *error)
{
    struct constant constant = {.value = value};
    bool valid = name[0] && !is_digit(name[0]) && strlen(name) < MAX_NAME;
    for (size_t i = 0; valid && name[i]; i++) {
        valid = is_name_part(name[i]);
        constant.name[i] = lower_case(name[i]);
    }
    if (!valid)
        return ohmstar_fail(error, OHMSTAR_BAD_INPUT,
                            "a name is up to %d letters, digits and _, and starts with no digit",
                            MAX_NAME - 1);
    if (span_is(nearest_name(span_of(name), &(struct constants){0}).best, name))
        return ohmstar_fail(error, OHMSTAR_BAD_INPUT, "%s already has a meaning in formulas", name);
    struct constant *list = realloc(constants->list, (constants->count + 1) * sizeof *list);
    if (!list)
        return case_out_of_memory(error);
    list[constants->count++] = constant;
    constants->list = list;
    return OHMSTAR_OK;
}

static double modulo(double x, double period)
{
    return x - period * floor(x / period);
}

static void define_names(muParserHandle_t parser, const struct constants *constants, double x[3])
{
    mupClearConst(parser);
    mupDefineConst(parser, "pi", M_PI);
    for (int i = 0; i < constants->count; i++)
        mupDefineConst(parser, constants->list[i].name, constants->list[i].value);
    for (int d = 0; d < 3; d++)
        mupDefineVar(parser, (char[]){"xyz"[d], '\0'}, &x[d]);
    for (size_t i = 0; i < sizeof functions / sizeof *functions; i++)
        mupDefineFun1(parser, functions[i].name, functions[i].value, true);
    mupDefineFun1(parser, "noise", noise, false);
    mupDefineFun2(parser, "atan2", atan2, true);
    mupDefineFun2(parser, "hypot", hypot, true);
    mupDefineFun2(parser, "pow", pow, true);
    mupDefineFun2(parser, "mod", modulo, true);
}

/* Parses by evaluating once. Returns NULL if it cannot. */
static muParserHandle_t new_parser(const char *text, const struct constants *constants, double x[3],
                                   double *value, ohmstar_error *error)
{
    pthread_mutex_lock(&parsing);
    muParserHandle_t parser = mupCreate(muBASETYPE_FLOAT);
    define_names(parser, constants, x);
    mupSetExpr(parser, text);
    *value = mupEval(parser);
    if (mupError(parser)) {
        ohmstar_fail(error, OHMSTAR_BAD_INPUT, "the formula is malformed: %s",
                     mupGetErrorMsg(parser));
        mupRelease(parser);
        parser = NULL;
    }
    pthread_mutex_unlock(&parsing);
    return parser;
}

static bool is_defined(struct span name, const struct constants *constants)
{
    for (int i = 0; i < constants->count; i++)
        if (span_is(name, constants->list[i].name))
            return true;
    return spans_match(nearest_name(name, &(struct constants){0}).best, name);
}

/* Checks the text, and finds its value if that is the same everywhere. */
static ohmstar_status compile(struct span text, const struct constants *constants,
                              struct spelling *formula, ohmstar_error *error)
{
    ohmstar_status status = respell(text, formula, error);
    if (status || formula->literal)
        return status;
    const char *rest = formula->text;
    for (struct span name = next_name(&rest); name.length; name = next_name(&rest)) {
        if (!is_defined(name, constants)) {
            struct span best = nearest_name(name, constants).best;
            return ohmstar_fail(error, OHMSTAR_BAD_INPUT,
                                "the name '%.*s' is unknown; the nearest is %.*s", SHOWN(name),
                                SHOWN(best));
        }
        formula->noisy |= span_is(name, "noise");
        bool coordinate = name.length == 1 && name.start[0] >= 'x' && name.start[0] <= 'z';
        if (coordinate)
            formula->along[name.start[0] - 'x'] = true;
        formula->varies |= formula->noisy || coordinate;
    }
    double x[3] = {0};
    muParserHandle_t parser = new_parser(formula->text, constants, x, &formula->value, error);
    if (!parser)
        return OHMSTAR_BAD_INPUT;
    mupRelease(parser);
    return OHMSTAR_OK;
}

ohmstar_status formula_number(struct span text, const struct constants *constants, double *number,
                              ohmstar_error *error)
{
    struct spelling formula = {0};
    ohmstar_status status = compile(text, constants, &formula, error);
    free(formula.text);
    *number = formula.value;
    if (!status && formula.varies)
        return ohmstar_fail(error, OHMSTAR_BAD_INPUT, "it depends on position");
    return status;
}

ohmstar_status formulas_create(const char *const *texts, int count,
                               const struct constants *constants, struct formulas **formulas,
                               int *faulty, ohmstar_error *error)
{
    struct formulas *made = calloc(1, sizeof *made + count * sizeof *made->list);
    *formulas = NULL;
    if (!made || pthread_key_create(&made->key, NULL) != 0) {
        free(made);
        return case_out_of_memory(error);
    }
    made->constants = constants;
    made->count = count;
    for (int i = 0; i < count; i++) {
        ohmstar_status status =
            texts[i] ? compile(span_of(texts[i]), constants, &made->list[i], error) : OHMSTAR_OK;
        if (status) {
            if (faulty)
                *faulty = i;
            formulas_free(made);
            return status;
        }
    }
    *formulas = made;
    return OHMSTAR_OK;
}

void formulas_free(struct formulas *formulas)
{
    if (!formulas)
        return;
    while (formulas->threads) {
        struct thread_parsers *thread = formulas->threads;
        formulas->threads = thread->next;
        for (int i = 0; i < formulas->count; i++)
            if (thread->parsers[i])
                mupRelease(thread->parsers[i]);
        free(thread);
    }
    for (int i = 0; i < formulas->count; i++)
        free(formulas->list[i].text);
    pthread_key_delete(formulas->key);
    free(formulas);
}

static struct thread_parsers *own_parsers(struct formulas *formulas)
{
    struct thread_parsers *own = pthread_getspecific(formulas->key);
    if (own)
        return own;
    own = calloc(1, sizeof *own + formulas->count * sizeof *own->parsers);
    if (!own)
        return NULL;
    double unused = 0;
    for (int i = 0; i < formulas->count; i++)
        if (formulas->list[i].varies)
            own->parsers[i] =
                new_parser(formulas->list[i].text, formulas->constants, own->x, &unused, NULL);
    pthread_mutex_lock(&parsing);
    own->next = formulas->threads;
    formulas->threads = own;
    pthread_mutex_unlock(&parsing);
    pthread_setspecific(formulas->key, own);
    return own;
}

void formulas_evaluate(struct formulas *formulas, const ohmstar_point *at, int first, int count,
                       double *values)
{
    struct thread_parsers *own = own_parsers(formulas);
    if (own)
        memcpy(own->x, at->x, sizeof own->x);
    current_cell = at->cell;
    for (int i = first; i < first + count; i++) {
        if (!formulas->list[i].varies)
            values[i - first] = formulas->list[i].value;
        else
            values[i - first] = own && own->parsers[i] ? mupEval(own->parsers[i]) : NAN;
    }
    current_cell = NULL;
}

bool formulas_vary(const struct formulas *formulas, int index)
{
    return formulas->list[index].varies;
}

bool formulas_vary_along(const struct formulas *formulas, int index, int axis)
{
    return formulas->list[index].along[axis];
}

bool formulas_use_noise(const struct formulas *formulas, int index)
{
    return formulas->list[index].noisy;
}
