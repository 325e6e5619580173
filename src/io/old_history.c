#include "old_history.h"

#include "csv.h"

#include <locale.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

struct reader {
    const struct settings *settings;
    FILE *out;
    struct history_layout *layout;
    struct salvage *salvage;
    struct csv_line line;
    char delimiter;
    int old_width, step_place;
    int least_cells; /* of a row: up to the last that the run knows */
    locale_t plain;
};

/* The first cell with this name that no column has yet, or -1. Its own letter case goes first. */
static int place_of(const struct csv_line *line, const int *column, const char *name)
{
    int found = -1;
    for (int n = line->count - 1; n >= 0; n--) {
        if ((!column || column[n] < 0) && span_is(line->cells[n], name) &&
            (found < 0 || strncmp(line->cells[found].start, name, strlen(name)) != 0 ||
             strncmp(line->cells[n].start, name, strlen(name)) == 0))
            found = n;
    }
    return found;
}

static bool is_header(const struct reader *r)
{
    struct column_title room;
    const char *name;
    if (place_of(&r->line, NULL, "step") < 0)
        return false;
    for (int column = 1; (name = column_name(r->settings, column, &room)); column++)
        if (place_of(&r->line, NULL, name) >= 0)
            return true;
    return false;
}

/* Returns where the names start, or the text's end, or NULL without memory. NumPy writes them as a
 * comment, so the last such serves if there are no others. */
static const char *find_header(struct reader *r, const char *text)
{
    const char *found = text + strlen(text);
    for (; *text; text += strcspn(text, "\r\n"), text += strspn(text, "\r\n")) {
        const char *names = text + (*text == '#');
        for (const char *delimiter = ",;\t| "; *delimiter; delimiter++) {
            if (!csv_split(names, *delimiter, &r->line))
                return NULL;
            if (!is_header(r))
                continue;
            r->delimiter = *delimiter;
            found = names;
            if (names == text)
                return found;
            break;
        }
    }
    return found;
}

/* From the old header, which is the reader's line. */
static bool write_header(struct reader *r)
{
    struct history_layout *layout = r->layout;
    struct column_title room;
    int count = 0;
    while (column_name(r->settings, count, &room))
        count++;
    layout->width = r->old_width = r->line.count;
    layout->column = calloc((size_t)layout->width + count + 1, sizeof *layout->column);
    if (!layout->column)
        return false;
    for (int n = 0; n < layout->width; n++)
        layout->column[n] = -1;
    r->step_place = place_of(&r->line, NULL, "step");
    for (int column = 0; column < count; column++) {
        const int n = place_of(&r->line, layout->column, column_name(r->settings, column, &room));
        layout->column[n < 0 ? layout->width++ : n] = column;
        r->least_cells = n < r->least_cells ? r->least_cells : n + 1;
    }
    for (int n = 0; n < layout->width; n++) {
        (void)fputs(n ? "," : "", r->out);
        if (layout->column[n] >= 0)
            (void)fputs(column_name(r->settings, layout->column[n], &room), r->out);
        else if (r->line.cells[n].length)
            csv_write_cell(r->line.cells[n], false, r->out);
    }
    (void)fputc('\n', r->out);
    csv_write_comment(r->line.comment, r->out);
    return true;
}

static bool has_digit(struct span cell)
{
    return strcspn(cell.start, "0123456789") < cell.length;
}

/* Among the cells that the run knows. */
static bool has_mark(const struct reader *r, char mark)
{
    for (int n = 0; n < r->least_cells; n++)
        if (r->layout->column[n] >= 0 && csv_number_mark(r->line.cells[n]) == mark)
            return true;
    return false;
}

/* Not if a cell has slipped, or has separators of thousands, which look like decimal marks. A word
 * such as NA stands for no value. */
static bool is_row(const struct reader *r)
{
    for (int n = 0; n < r->line.count; n++) {
        const struct span cell = r->line.cells[n];
        if (n >= r->old_width
                ? csv_number_mark(cell)
                : r->layout->column[n] >= 0 && !csv_number_mark(cell) && has_digit(cell))
            return false;
    }
    return r->line.count >= r->least_cells && !(has_mark(r, ',') && has_mark(r, '.'));
}

/* Negative if the line is no row. */
static long step_of(const struct reader *r)
{
    if (!is_row(r) || !csv_number_mark(r->line.cells[r->step_place]))
        return -1;
    char text[MAX_KEY];
    (void)snprintf(text, sizeof text, "%.*s", SHOWN(r->line.cells[r->step_place]));
    char *comma = strchr(text, ',');
    if (comma)
        *comma = '.';
    const double step = strtod_l(text, NULL, r->plain);
    return step >= 0 && step <= 1e18 && step == floor(step) ? (long)step : -1;
}

static void write_row(const struct reader *r)
{
    const struct csv_line *line = &r->line;
    const bool decimal_comma = has_mark(r, ',');
    for (int n = 0; n < r->layout->width; n++) {
        const bool given = n < r->old_width && n < line->count &&
                           (r->layout->column[n] < 0 || csv_number_mark(line->cells[n]));
        csv_write_cell(given ? line->cells[n] : span_of(""), decimal_comma, r->out);
        (void)fputc(n + 1 < r->layout->width ? ',' : '\n', r->out);
    }
    for (int n = r->old_width; n < line->count; n++)
        csv_write_comment(line->cells[n], r->out);
    csv_write_comment(line->comment, r->out);
}

static bool has_cells(const struct csv_line *line)
{
    for (int n = 0; n < line->count; n++)
        if (line->cells[n].length)
            return true;
    return false;
}

static void copy_line(struct reader *r, long last)
{
    const struct csv_line *line = &r->line;
    const long step = step_of(r);
    const bool torn = !line->whole.start[line->whole.length] && is_digit(*line->whole.start);
    if (step > last || (step < 0 && torn)) {
        r->salvage->later_rows++;
    } else if (step >= 0) {
        write_row(r);
        r->salvage->rows++;
        r->layout->last_step = step > r->layout->last_step ? step : r->layout->last_step;
    } else {
        csv_write_comment(has_cells(line) ? line->whole : line->comment, r->out);
        r->salvage->strays += has_cells(line);
    }
}

static bool copy_all(struct reader *r, const char *old, long step)
{
    const char *header = find_header(r, old);
    if (!header)
        return false;
    r->salvage->understood = *header;
    while (*header && old + strcspn(old, "\r\n") < header) {
        const size_t length = strcspn(old, "\r\n");
        if (strspn(old, ",;\t| ") < length)
            csv_write_comment((struct span){old, length}, r->out);
        old += length + 1;
    }
    const char *rest = csv_split(header, r->delimiter, &r->line);
    if (!rest || !write_header(r))
        return false;
    while (*rest) {
        rest = csv_split(rest, r->delimiter, &r->line);
        if (!rest)
            return false;
        copy_line(r, step);
    }
    return true;
}

bool history_rewrite(const char *old, const struct settings *settings, long step, FILE *out,
                     struct history_layout *layout, struct salvage *salvage)
{
    static const char byte_order_mark[] = "\xef\xbb\xbf";
    *layout = (struct history_layout){.last_step = -1};
    *salvage = (struct salvage){0};
    struct reader r = {settings,         out,
                       layout,           salvage,
                       .delimiter = ',', .plain = newlocale(LC_ALL_MASK, "C", (locale_t)0)};
    if (!r.plain)
        return false;
    old += starts_with(old, byte_order_mark) ? strlen(byte_order_mark) : 0;
    const bool copied = copy_all(&r, old, step);
    freelocale(r.plain);
    free(r.line.cells);
    return copied;
}
