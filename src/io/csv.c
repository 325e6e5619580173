#include "csv.h"

#include <stdlib.h>
#include <string.h>

static bool ends_line(char c)
{
    return !c || c == '\n' || c == '\r';
}

static bool delimits(char c, char delimiter)
{
    return c == delimiter || (delimiter == ' ' && c == '\t');
}

static const char *after_blanks(const char *at, char delimiter)
{
    return at + strspn(at, delimiter == '\t' ? " " : " \t");
}

/* The quote that closes the cell, or NULL if it is not a quoted one. */
static const char *closing_quote(const char *cell, char delimiter)
{
    const char *quote = *cell == '"' ? strchr(cell + 1, '"') : NULL;
    while (quote && quote[1] == '"')
        quote = strchr(quote + 2, '"');
    if (!quote || delimits(quote[1], delimiter))
        return quote;
    const char next = *after_blanks(quote + 1, delimiter);
    return next == delimiter || next == '#' || ends_line(next) ? quote : NULL;
}

static bool add_cell(struct csv_line *line, const char *start, const char *end)
{
    if (line->count == line->capacity) {
        struct span *cells = realloc(line->cells, (2UL * line->capacity + 1) * sizeof *cells);
        if (!cells)
            return false;
        line->cells = cells;
        line->capacity = 2 * line->capacity + 1;
    }
    line->cells[line->count++] = span_trim((struct span){start, (size_t)(end - start)});
    return true;
}

/* A spreadsheet's errors, such as #N/A, follow a delimiter at once. */
static bool starts_comment(const char *at, const char *text)
{
    return *at == '#' && (at == text || at[-1] == ' ');
}

const char *csv_split(const char *text, char delimiter, struct csv_line *line)
{
    const char *at = after_blanks(text, delimiter);
    line->count = 0;
    for (bool more = !ends_line(*at) && !starts_comment(at, text); more;) {
        const char *cell = at, *quote = closing_quote(cell, delimiter);
        at = quote ? quote : cell;
        while (!ends_line(*at) && !delimits(*at, delimiter) && !starts_comment(at, text))
            at++;
        if (!add_cell(line, quote ? cell + 1 : cell, quote ? quote : at))
            return NULL;
        more = delimits(*at, delimiter);
        at = more ? after_blanks(at + 1, delimiter) : at;
    }
    line->comment = (struct span){at, strcspn(at, "\r\n")};
    at += line->comment.length;
    line->whole = (struct span){text, (size_t)(at - text)};
    return at + (*at != '\0') + (at[0] == '\r' && at[1] == '\n');
}

static const char *after_sign(const char *at, const char *end)
{
    return at + (at < end && (*at == '+' || *at == '-'));
}

static const char *after_digits(const char *at, const char *end)
{
    while (at < end && is_digit(*at))
        at++;
    return at;
}

char csv_number_mark(struct span cell)
{
    const char *end = cell.start + cell.length, *first = after_sign(cell.start, end);
    if (list_has("nan, inf", (struct span){first, (size_t)(end - first)}))
        return '0';
    const char *at = after_digits(first, end);
    char mark = '0';
    if (at < end && (*at == '.' || *at == ',')) {
        mark = *at;
        at = after_digits(at + 1, end);
    }
    if (at - first == (mark != '0'))
        return 0;
    if (at < end && lower_case(*at) == 'e') {
        const char *exponent = after_sign(at + 1, end);
        at = exponent < end ? after_digits(exponent, end) : at;
    }
    return (char)(at == end ? mark : 0);
}

static void write_on_one_line(struct span text, char comma, FILE *out)
{
    for (const char *at = text.start; at < text.start + text.length; at++)
        (void)fputc(ends_line(*at) ? ' ' : *at == ',' ? comma : *at, out);
}

void csv_write_cell(struct span cell, bool decimal_comma, FILE *out)
{
    if (!cell.length || (decimal_comma && csv_number_mark(cell))) {
        write_on_one_line(cell.length ? cell : span_of("nan"), '.', out);
        return;
    }
    bool plain = true;
    for (size_t i = 0; i < cell.length; i++)
        plain &= !strchr(",\"#", cell.start[i]);
    (void)fputs(plain ? "" : "\"", out);
    for (size_t i = 0; i < cell.length; i++) {
        const bool quote = cell.start[i] == '"';
        i += quote && i + 1 < cell.length && cell.start[i + 1] == '"';
        write_on_one_line(quote ? span_of("\"\"") : (struct span){cell.start + i, 1}, ',', out);
    }
    (void)fputs(plain ? "" : "\"", out);
}

void csv_write_comment(struct span text, FILE *out)
{
    text = span_trim(text);
    if (!text.length)
        return;
    (void)fputs(*text.start == '#' ? "" : "# ", out);
    write_on_one_line(text, ',', out);
    (void)fputc('\n', out);
}
