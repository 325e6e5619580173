/* What the names in a formula stand for. */
#include "formula.h"

#include "assemble.h"
#include "frame.h"
#include "functions.h"
#include "names.h"
#include "object.h"
#include "parser.h"
#include "sections.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const struct formula_scope position_scope = {
    .names = (const struct formula_name[]){
        {"x", .input = INPUT_X}, {"y", .input = INPUT_Y}, {"z", .input = INPUT_Z}, {0}}};

const struct formula_scope stretch_scope = {
    .names = (const struct formula_name[]){{"s", .input = 0}, {0}}};

const struct formula_scope state_scope = {
    .names = (const struct formula_name[]){{"x", .input = INPUT_X},
                                           {"y", .input = INPUT_Y},
                                           {"z", .input = INPUT_Z},
                                           {"t", .input = INPUT_T},
                                           {"ux", .text = "vx*lorentz"},
                                           {"uy", .text = "vy*lorentz"},
                                           {"uz", .text = "vz*lorentz"},
                                           {0}},
    .variables = ALL_VARIABLES & ~FLUX_FUNCTIONS,
    .tracers = true,
    .in_kernels = true};

static const struct formula_scope empty_scope = {.names = (const struct formula_name[]){{0}}};

/* A text that is being parsed, for a name in the one before. */
struct source {
    const struct source *user;
    struct span name, text;
    const char *key;                /* NULL for a text of our own */
    const struct entry *definition; /* if it is one */
};

struct parsed {
    struct span text;
    int node;
};

struct known_name {
    char name[MAX_NAME];
    int node;
};

struct compiler {
    struct parser parser; /* first, so that resolve() finds the rest */
    const ohmstar_case *c;
    const struct frame *frame;
    const struct formula_scope *scope;
    bool only_checks; /* any built-in name will do */
    const struct source *source;
    struct parsed *parsed;
    int parsed_count;
    int defined[MAX_ENTRIES]; /* for each given key that is a definition: its node plus 1, or 0 */
    struct known_name state[FORMULA_INPUTS]; /* names of the state that have been looked up */
    int state_count;
    const char *faulty_key;
    const struct entry *faulty_definition;
};

static bool same_text(struct span a, struct span b)
{
    return a.start == b.start && a.length == b.length;
}

/* Appends the names from `first` to `last`. */
static void write_chain(const struct source *first, const struct source *last, char *chain,
                        size_t size)
{
    if (last != first)
        write_chain(first, last->user, chain, size);
    size_t used = strlen(chain);
    (void)snprintf(chain + used, size - used, "%s%.*s", used ? " uses " : "", SHOWN(last->name));
}

static int parse_source(struct compiler *co, const struct source *source)
{
    for (const struct source *outer = source->user; outer; outer = outer->user) {
        if (same_text(outer->text, source->text)) {
            char chain[300] = "";
            write_chain(outer, source, chain, sizeof chain);
            return PARSER_REFUSE(&co->parser, "it is circular: %s", chain);
        }
    }
    co->source = source;
    int node = parse_formula(&co->parser, source->text);
    co->source = source->user;
    if (node == NO_NODE && !co->faulty_key) {
        if (!source->definition)
            co->faulty_key = source->key;
        else if (!co->faulty_definition)
            co->faulty_definition = source->definition;
    }
    return node;
}

/* Parses each text once, however often it is used. */
static int expand(struct compiler *co, struct source source)
{
    for (int i = 0; i < co->parsed_count; i++)
        if (same_text(co->parsed[i].text, source.text))
            return co->parsed[i].node;
    source.user = co->source;
    int node = parse_source(co, &source);
    if (node == NO_NODE)
        return NO_NODE;
    struct parsed *parsed = realloc(co->parsed, (co->parsed_count + 1) * sizeof *parsed);
    if (!parsed)
        return NO_NODE;
    co->parsed = parsed;
    parsed[co->parsed_count++] = (struct parsed){source.text, node};
    return node;
}

static int expand_key(struct compiler *co, struct span name, const char *key)
{
    const char *text = case_text(co->c, key);
    return text ? expand(co, (struct source){.name = name, .text = span_of(text), .key = key})
                : graph_number(&co->parser.graph, 0);
}

static int expand_definition(struct compiler *co, const struct entry *definition)
{
    int *known = &co->defined[definition - co->c->given.list];
    if (!*known)
        *known = 1 + parse_source(co, &(struct source){.user = co->source,
                                                       .name = entry_name(definition),
                                                       .text = span_of(definition->value),
                                                       .key = definition->key,
                                                       .definition = definition});
    return *known - 1;
}

static int use_scope_name(struct compiler *co, const struct formula_name *row, struct span name)
{
    if (row->refusal)
        return PARSER_REFUSE(&co->parser, "%s cannot be used here: %s",
                             frame_name(co->frame, row->name).text, row->refusal);
    if (row->key)
        return expand_key(co, name, row->key);
    if (row->text)
        return expand(co, (struct source){.name = name, .text = span_of(row->text)});
    return graph_input(&co->parser.graph, row->input);
}

static int use_definition(struct compiler *co, const struct entry *definition)
{
    const struct source *user = co->source;
    struct span name = entry_name(definition);
    if (starts_with(user->key, CONSTANTS))
        return PARSER_REFUSE(&co->parser, "'%.*s' is a definition, which a constant cannot use",
                             SHOWN(name));
    if (user->definition == definition)
        return PARSER_REFUSE(&co->parser, "it is circular: %.*s uses itself", SHOWN(name));
    if (user->definition && entry_precedes(user->definition, definition))
        return PARSER_REFUSE(&co->parser,
                             "'%.*s' is defined below; a definition may use only those above it, "
                             "so that none is circular",
                             SHOWN(name));
    return expand_definition(co, definition);
}

static int refuse_unknown(struct compiler *co, struct span name)
{
    if (function_find(name))
        return PARSER_REFUSE(&co->parser,
                             "the formula is malformed: %.*s needs brackets, as in %.*s(x)",
                             SHOWN(name), SHOWN(name));
    struct suggestion best = {.nearest.typed = name};
    for (int i = 0; i < co->c->constants.count; i++)
        suggest(&best, span_of(co->c->constants.list[i].name));
    for (const struct entry *entry = NULL; (entry = next_named(co->c, FORMULA_NAMES, entry));)
        if (entry != co->source->definition)
            suggest(&best, entry_name(entry));
    for (const struct formula_name *row = co->scope->names; row->name; row++)
        suggest(&best, span_of(frame_name(co->frame, row->name).text));
    if (co->only_checks || co->scope->variables)
        suggest_variables(co->c, &best);
    suggest(&best, span_of("pi"));
    for (const struct function *function = formula_functions; function->name; function++)
        suggest(&best, span_of(function->name));
    return PARSER_REFUSE(&co->parser, "the name '%.*s' is unknown; the nearest is %s", SHOWN(name),
                         best.text);
}

/* Whether `name`, in the text that is being parsed, is what the code calls `ours`. */
static bool spells(const struct compiler *co, struct span name, const char *ours)
{
    return span_is(name, co->source->key ? frame_name(co->frame, ours).text : ours);
}

static const struct formula_name *find_in_scope(const struct compiler *co, struct span name)
{
    for (const struct formula_name *row = co->scope->names; row->name; row++)
        if (spells(co, name, row->name))
            return row;
    return NULL;
}

/* For a name that is neither the user's own formula nor in the scope's list. */
static int use_state(struct compiler *co, struct span name)
{
    struct graph *graph = &co->parser.graph;
    int input = INPUT_TRACERS;
    for (const struct entry *tracer = NULL; (tracer = next_named(co->c, TRACER_NAMES, tracer));
         input++) {
        if (spans_match(name, entry_name(tracer)) && (co->scope->tracers || co->scope->initial))
            return co->scope->tracers ? graph_input(graph, input)
                                      : expand_key(co, name, tracer->key);
    }
    for (int v = 0; v < VAR_COUNT; v++)
        if (co->scope->variables >> v & 1 && spells(co, name, variable_name(v)))
            return graph_input(graph, INPUT_VARIABLES + v);
    const char *kind = variable_kind(co->c, name);
    if (!kind)
        return refuse_unknown(co, name);
    if (co->only_checks)
        return graph_input(graph, 0);
    for (int v = 0; co->scope->variables && v < VAR_COUNT; v++)
        if (spells(co, name, variable_name(v)))
            return PARSER_REFUSE(&co->parser,
                                 "this key can use only part of the state: '%s' has no value here",
                                 frame_name(co->frame, variable_name(v)).text);
    return PARSER_REFUSE(&co->parser, "it depends on %s: '%.*s' has no value here", kind,
                         SHOWN(name));
}

/* That search goes through all keys, so the user's names are searched for once. */
static int recall_state(struct compiler *co, struct span name)
{
    for (int i = 0; i < co->state_count; i++)
        if (span_is(name, co->state[i].name))
            return co->state[i].node;
    const int node = use_state(co, name);
    if (node != NO_NODE && co->state_count < FORMULA_INPUTS) {
        struct known_name *known = &co->state[co->state_count++];
        (void)snprintf(known->name, sizeof known->name, "%.*s", SHOWN(name));
        known->node = node;
    }
    return node;
}

/* A constant hides a built-in name, since case files may be older than that name. */
static int resolve(struct parser *parser, struct span name)
{
    struct compiler *co = (struct compiler *)parser;
    const bool by_user = co->source->key;
    const struct constant *constant = by_user ? constant_find(&co->c->constants, name) : NULL;
    const struct entry *definition = by_user ? find_named(co->c, FORMULA_NAMES, name) : NULL;
    const struct formula_name *row = find_in_scope(co, name);
    if (row && (definition || (constant && !is_built_in(co->c, name))))
        return PARSER_REFUSE(parser, "'%.*s' has a meaning of its own here; rename the %s",
                             SHOWN(name), constant ? "constant" : "definition");
    if (constant || span_is(name, "pi"))
        return graph_number(&parser->graph, constant ? constant->value : M_PI);
    if (row)
        return use_scope_name(co, row, name);
    if (definition)
        return use_definition(co, definition);
    return by_user ? recall_state(co, name) : use_state(co, name);
}

static struct compiler new_compiler(const ohmstar_case *c, const struct formula_scope *scope)
{
    return (struct compiler){.parser = {.graph = {.for_kernels = scope->in_kernels},
                                        .resolve = resolve,
                                        .allows_noise = scope->initial && !scope->in_kernels},
                             .c = c,
                             .frame = case_frame(c),
                             .scope = scope};
}

static void clear_compiler(struct compiler *co)
{
    graph_clear(&co->parser.graph);
    free(co->parsed);
}

/* Reports the parser's failure, as a refusal of `key` unless that is NULL. */
static ohmstar_status report(const struct compiler *co, const char *key, ohmstar_error *error)
{
    const ohmstar_error *why = &co->parser.error;
    if (why->status != OHMSTAR_BAD_INPUT)
        return case_out_of_memory(error);
    char through[MAX_KEY + 8] = "";
    if (co->faulty_definition && co->faulty_definition->key != key)
        (void)snprintf(through, sizeof through, " (in %s)", co->faulty_definition->key);
    return key ? case_refuse(co->c, key, case_text(co->c, key), error, "%s%s", why->message,
                             through)
               : ohmstar_fail(error, OHMSTAR_BAD_INPUT, "%s%s", why->message, through);
}

static int expand_output(struct compiler *co, struct formula_text output)
{
    struct span name = output.key ? span_of(output.key) : output.text;
    if (!output.text.start)
        return expand_key(co, name, output.key);
    return expand(co, (struct source){.name = name, .text = output.text, .key = output.key});
}

ohmstar_status formula_compile(const ohmstar_case *c, const struct formula_scope *scope,
                               const struct formula_text *outputs, int count,
                               struct formula **formula, ohmstar_error *error)
{
    *formula = NULL;
    struct compiler co = new_compiler(c, scope);
    int *nodes = calloc(count, sizeof *nodes);
    ohmstar_status status = nodes ? OHMSTAR_OK : case_out_of_memory(error);
    const char *longest = NULL; /* the key to blame if they do not fit together */
    for (int i = 0, most = 0; !status && i < count; i++) {
        const int before = co.parser.graph.count;
        nodes[i] = expand_output(&co, outputs[i]);
        if (nodes[i] == NO_NODE)
            status = report(&co, co.faulty_key, error);
        if (co.parser.graph.count - before > most) {
            most = co.parser.graph.count - before;
            longest = outputs[i].key;
        }
    }
    if (!status && assemble(&co.parser.graph, nodes, count, formula, &co.parser.error))
        status = report(&co, longest, error);
    free(nodes);
    clear_compiler(&co);
    return status;
}

const struct formula *compile_and_keep(ohmstar_case *c, const struct formula_scope *scope,
                                       const struct formula_text *outputs, int count,
                                       ohmstar_error *error)
{
    struct formula *formula = NULL;
    if (formula_compile(c, scope, outputs, count, &formula, error))
        return NULL;
    formula = case_keep(c, formula);
    if (!formula)
        case_out_of_memory(error);
    return formula;
}

ohmstar_status formula_number(const ohmstar_case *c, const char *key, struct span text,
                              double *number, ohmstar_error *error)
{
    struct compiler co = new_compiler(c, &empty_scope);
    int node = expand_output(&co, (struct formula_text){key, text});
    ohmstar_status status = node == NO_NODE ? report(&co, NULL, error) : OHMSTAR_OK;
    *number = node == NO_NODE ? 0 : co.parser.graph.nodes[node].value;
    clear_compiler(&co);
    return status;
}

ohmstar_status check_definitions(const ohmstar_case *c, ohmstar_error *error)
{
    struct compiler co = new_compiler(c, &empty_scope);
    co.only_checks = co.parser.allows_noise = true;
    ohmstar_status status = OHMSTAR_OK;
    for (const struct entry *entry = NULL;
         !status && (entry = next_named(c, FORMULA_NAMES, entry));)
        if (expand_definition(&co, entry) == NO_NODE)
            status = report(&co, entry->key, error);
    clear_compiler(&co);
    return status;
}
