/* Case files as people save them, and as the library writes them. */
#include "support.h"

#include "case/encoding.h"

#include <locale.h>
#include <uchar.h>

static void save(const void *bytes, size_t length)
{
    FILE *file = fopen("saved.ini", "wb");
    if (!file || fwrite(bytes, 1, length, file) != length || fclose(file))
        give_up("cannot write", "saved.ini");
}

static void assert_reads_as_meant(const void *bytes, size_t length)
{
    save(bytes, length);
    const struct settings *s = ACCEPTED("saved.ini");
    assert_string_equal(s->problem->name, "rotor");
    assert_true(s->grid.cells[0] == 8 && s->grid.cells[1] == 6 && s->physics.eta == 2e-3);
}

static void every_spelling_gives_the_same_case(void **state)
{
    (void)state;
    static const char *const texts[] = {
        "[problem]\nname=rotor\n[grid]\ncells=8,6\n[physics]\neta=2e-3",
        "\xef\xbb\xbf[problem]\r\nname = rotor\r\n[grid]\r\ncells = 8, 6\r\nphysics.eta = .002\r\n",
        "[problem]\rname=rotor\r[grid]\rcells=8 6\r[physics]\reta=2.D-3\r\x1a",
        "; r\xe9sistivit\xe9\n[PROBLEM] # \xe9\n  Name: ROTOR\n\t[ Grid ]\n\t\tCELLS\t=\t8 ,6 ; "
        "\xb5\n[physics]\neta=1/500# why",
        "problem.name = \"rotor\" # a\ngrid.cells = '8, 6'\nphysics.eta = “2e−3”\n",
        "problem.name\u00a0=\u00a0rotor\u00a0\ngrid.cells = (8, \\ # x\n   "
        "6)\nphysics.eta=+2E-03;\n",
    };
    for (size_t i = 0; i < COUNT(texts); i++)
        assert_reads_as_meant(texts[i], strlen(texts[i]));
}

static void wide_encodings_are_decoded(void **state)
{
    (void)state;
    static const char32_t text[] =
        U"\ufeff# η\r\nproblem.name=rotor\r\ngrid.cells=8,6\r\nphysics.eta=2e-3\r\n";
    for (int form = 0; form < 8; form++) {
        int width = form & 1 ? 4 : 2;
        unsigned char bytes[sizeof text];
        size_t length = 0;
        for (const char32_t *at = text + (form >> 2); *at; at++)
            for (int b = 0; b < width; b++)
                bytes[length++] = *at >> 8 * (form & 2 ? width - 1 - b : b);
        assert_reads_as_meant(bytes, length);
    }
}

static void what_is_ambiguous_is_refused_with_its_line(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"[physics]\neta=1\n\n[PHYSICS]\nEta=2",
         ":6: PHYSICS.Eta is given twice, here and on line 3"},
        {"[scheme]\r\ncfl = 0,4\r\n",
         ":3: scheme.cfl = 0,4: expected a number, but it has a comma"},
        {"[grid]\ncells = 8; 6", ":3: grid.cells = 8; 6: "},
        {"[grid]\ncells = 8,\n  6", ":4: expected key = value"},
        {"[grid]\ncell = 8", ":3: unknown key grid.cell; did you mean grid.cells?"},
        {"cfl = 0.2", ":2: unknown key cfl; did you mean scheme.cfl?"},
        {"[problem]\nomeg = 2", ":3: unknown key problem.omeg"},
        {"[grid\ncells = 8", ":2: expected a section"},
        {"output.dir = \"a", ":2: output.dir: the quote is not closed"},
        {"output.dir = 'a' b", ":2: output.dir: text after the closing quote"},
        {"output.dir = caf\xe9", ":2: output.dir: the value is not UTF-8"},
        {"output.dir = \"caf\xe9\"", ":2: output.dir: the value is not UTF-8"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        char text[200];
        save(text, snprintf(text, sizeof text, "problem.name = rotor\n%s", cases[i][0]));
        REFUSED("saved.ini:", "saved.ini");
        REFUSED(cases[i][1], "saved.ini");
    }
    save("\x89HDF\r\n\x1a\n\0\0", 10);
    REFUSED("not a text file", "saved.ini");
    save("", 0);
    REFUSED("problem.name: this key must be given", "saved.ini");
    REFUSED("No such file", "absent.ini");
    REFUSED("Is a directory", ".");
}

static void long_files_are_read_up_to_the_limit(void **state)
{
    (void)state;
    static char text[MAX_FILE_BYTES + 1];
    const char end[] = "\nproblem.name=rotor\ngrid.cells=8,6\nphysics.eta=2e-3";
    memset(text, '#', sizeof text);
    memcpy(text + sizeof text - sizeof end, end, sizeof end);
    assert_reads_as_meant(text, MAX_FILE_BYTES);
    save(text, sizeof text);
    REFUSED("at most 4 MiB", "saved.ini");

    size_t length = 0;
    for (int i = 0; i <= 1000; i++)
        length += sprintf(text + length, "constants.c%d=1\n", i);
    save(text, length);
    REFUSED(":1001: a case may have at most 1000 keys", "saved.ini");
}

/* inih's own buffer holds 200 bytes, and it takes " ;" for a comment even within quotes. */
static void values_are_not_cut(void **state)
{
    (void)state;
    char dir[400];
    char text[1000];
    (void)snprintf(dir, sizeof dir, "a ;%0300d", 7);
    save(text, snprintf(text, sizeof text, "problem.name=rotor\noutput.dir%300s= '%s'", "", dir));
    assert_string_equal(ACCEPTED("saved.ini")->output.dir, dir);
}

static void the_first_fault_is_the_one_reported(void **state)
{
    (void)state;
    const char heading[] = "[grid] cells = 8\nstray";
    save(heading, strlen(heading));
    REFUSED(":1: expected a section", "saved.ini");
    const char continued[] = "grid.cells = 8, \\\n 6\nstray\n[grid";
    save(continued, strlen(continued));
    REFUSED(":3: expected key = value", "saved.ini");
}

/* Reopens the latest case from its text, which must not change. */
static const struct settings *reopened(void)
{
    char *text = text_of(latest);
    save(text, strlen(text));
    const struct settings *settings = ACCEPTED("saved.ini");
    char *again = text_of(latest);
    assert_string_equal(text, again);
    free(text);
    free(again);
    return settings;
}

static void any_bytes_and_any_number_read_back(void **state)
{
    (void)state;
    static const char tricky[] = " \t\n\r\"'\\#;=[]x41\xc2\xa0\xe2\x80\x9c\x1a";
    for (int trial = 0; trial < 300; trial++) {
        char dir[32] = "output.dir=";
        char *path = dir + strlen(dir);
        for (int i = 0; i < 8; i++) {
            int draw = (int)(127 * (1 + ohmstar_noise(1, (int[]){trial, i, 0})));
            path[i] = (char)(trial % 2 ? 1 + draw : tricky[draw % (sizeof tricky - 1)]);
        }
        double eta = exp(700 * ohmstar_noise(2, (int[]){trial, 0, 0}));
        char number[64];
        (void)snprintf(number, sizeof number, "physics.eta=%.17g", eta);
        ACCEPTED("rotor", dir, number);
        const struct settings *s = reopened();
        assert_string_equal(s->output.dir, path);
        assert_true(s->physics.eta == eta);
    }
}

static void every_problem_reads_back(void **state)
{
    (void)state;
    for (int i = 0; ohmstar_builtin_problem(i); i++) {
        const char *name = ohmstar_builtin_problem(i)->name;
        if (strcmp(name, "formula") == 0 || strcmp(name, "file") == 0)
            continue;
        struct settings before = *ACCEPTED(name, "output.plane=z=0.1", "time.max_wall=00:01:00");
        const struct settings *after = reopened();
        assert_memory_equal(&before.grid, &after->grid, sizeof before.grid);
        assert_memory_equal(&before.physics, &after->physics, sizeof before.physics);
        assert_memory_equal(&before.scheme, &after->scheme, sizeof before.scheme);
        assert_memory_equal(&before.time, &after->time, sizeof before.time);
    }
}

/* The build compiles this locale, whose decimal mark is a comma. */
static void the_callers_locale_does_not_matter(void **state)
{
    (void)state;
    setenv("LOCPATH", ".", 1);
    if (!setlocale(LC_NUMERIC, "comma"))
        skip();
    assert_string_equal(localeconv()->decimal_point, ",");
    ACCEPTED("alfven", "scheme.cfl=0.25", "physics.eta=0.5*1.5");
    const struct settings *s = reopened();
    assert_true(s->scheme.cfl == 0.25 && s->physics.eta == 0.75);
    assert_near(s->time.end, (3 + sqrt(5)) / 2, 1e-15);
    assert_string_equal(localeconv()->decimal_point, ",");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_spelling_gives_the_same_case),
        cmocka_unit_test(wide_encodings_are_decoded),
        cmocka_unit_test(what_is_ambiguous_is_refused_with_its_line),
        cmocka_unit_test(long_files_are_read_up_to_the_limit),
        cmocka_unit_test(values_are_not_cut),
        cmocka_unit_test(the_first_fault_is_the_one_reported),
        cmocka_unit_test(any_bytes_and_any_number_read_back),
        cmocka_unit_test(every_problem_reads_back),
        cmocka_unit_test(the_callers_locale_does_not_matter),
    };
    return cmocka_run_group_tests(tests, NULL, free_latest);
}
