/* Lines of cells, as editors and spreadsheets save them. */
#ifndef OHMSTAR_IO_CSV_H
#define OHMSTAR_IO_CSV_H

#include "case/words.h"

#include <stdio.h>

/* Starts zeroed. Its spans lie in the text that was split. */
struct csv_line {
    struct span whole;   /* without its end */
    struct span comment; /* from a # that starts the line or follows a space */
    struct span *cells;  /* without their quotes and outer blanks; a quote within is doubled */
    int count, capacity;
};

/* Splits the line that starts a text, and returns the rest; or NULL without memory. A delimiter
 * that is a space stands for any run of blanks. The caller frees `cells` after the last line. */
const char *csv_split(const char *text, char delimiter, struct csv_line *line);

/* The decimal mark of a cell that is a number: '.', ',', or '0' if it has none. 0 for any other. */
char csv_number_mark(struct span cell);

/* For a file of commas, decimal points and one line a row. An empty cell becomes nan. */
void csv_write_cell(struct span cell, bool decimal_comma, FILE *out);
void csv_write_comment(struct span text, FILE *out);

#endif
