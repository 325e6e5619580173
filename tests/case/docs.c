/* The manual's tables of keys are those of the code. A failure prints the table to paste. */
#include "support.h"

#include "case/encoding.h"

static void assert_page_has(const char *page, void (*write_table)(FILE *))
{
    char *table = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&table, &size);
    write_table(stream);
    (void)fclose(stream);
    char *text = NULL;
    ohmstar_error error;
    if (load_text(page, &text, &error))
        give_up(page, error.message);
    bool found = strstr(text, table);
    if (!found)
        (void)fprintf(stderr, "%s should hold:\n%s", page, table);
    free(text);
    free(table);
    assert_true(found);
}

static void write_keys(FILE *stream)
{
    (void)fputs("| Key | Default | Meaning | May change on resume |\n|---|---|---|---|\n", stream);
    ohmstar_key key;
    for (int i = 0; ohmstar_describe_key(i, &key); i++) {
        (void)fprintf(stream, "| `%s` | ", key.name);
        if (key.preset)
            (void)fprintf(stream, strchr(key.preset, ' ') ? "%s" : "`%s`", key.preset);
        (void)fprintf(stream, " | %s", key.help);
        if (key.choices)
            (void)fprintf(stream, " Choices: %s.", key.choices);
        (void)fprintf(stream, " | %s |\n", key.resume ? "yes" : "no");
    }
    (void)fputc('\n', stream);
}

static void write_parameters(FILE *stream)
{
    (void)fputs("| Problem | Key | Default | Meaning |\n|---|---|---|---|\n", stream);
    for (int i = 0; ohmstar_builtin_problem(i); i++) {
        const ohmstar_problem *problem = ohmstar_builtin_problem(i);
        for (const ohmstar_parameter *p = problem->parameters; p && p->name; p++)
            (void)fprintf(stream, "| %s | `problem.%s` | %s | %s |\n",
                          p == problem->parameters ? problem->name : "", p->name,
                          p->preset ? p->preset : "", p->help);
    }
    (void)fputc('\n', stream);
}

static void the_keys_page_is_current(void **state)
{
    (void)state;
    assert_page_has(SOURCE_DIR "/docs/keys.md", write_keys);
}

static void the_problems_page_is_current(void **state)
{
    (void)state;
    assert_page_has(SOURCE_DIR "/docs/problems.md", write_parameters);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_keys_page_is_current),
        cmocka_unit_test(the_problems_page_is_current),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
