/* The columns of history.csv. The C API reads its values by the same names. */
#ifndef OHMSTAR_IO_COLUMNS_H
#define OHMSTAR_IO_COLUMNS_H

#include "output.h"
#include "solver/totals.h"

/* What a row is made from. */
struct row {
    const struct settings *settings;
    struct milestone at;
    struct totals totals;
};

struct column_title {
    char text[2 * MAX_KEY];
};

/* NULL after the last. It lasts as long as the settings and `room`. */
const char *column_name(const struct settings *settings, int column, struct column_title *room);

/* Refuses a user's column that has another's name. */
ohmstar_status check_columns(const ohmstar_case *c, const struct settings *settings,
                             ohmstar_error *error);
double column_value(const struct row *row, int column);

/* The gas's inertia and the field's, over the whole grid. It is exact for a Gamma of 4/3 at rest.
 */
double row_inertia(const struct row *row);

#endif
