/* Fields from a NetCDF file that is laid out as a snapshot. */
#ifndef OHMSTAR_PROBLEMS_FILE_READER_H
#define OHMSTAR_PROBLEMS_FILE_READER_H

#include "case/settings.h"

#include <stddef.h>

/* The variables that are read: VAR_RHO to VAR_BZ. */
enum { STATE_COUNT = VAR_BZ + 1 };

struct file_axis {
    int dimension; /* NetCDF's, or negative if the file has none */
    int cells;
    bool located; /* the coordinates give `lower` and `upper` */
    bool reversed;
    double lower, upper; /* around the one coordinate, if there is only one */
    double tolerance;
};

struct field_file {
    int id;
    int variables[STATE_COUNT]; /* negative where absent */
    int time;                   /* the dimension, or negative */
    size_t records;
    struct file_axis axes[3];
};

/* Close the file also after a failure. */
ohmstar_status field_file_open(const char *path, struct field_file *file, ohmstar_error *error);
void field_file_close(struct field_file *file);

/* Gives a value for each cell, x fastest, with rising coordinates. */
ohmstar_status field_file_read(const struct field_file *file, enum variable variable, size_t record,
                               double *values, ohmstar_error *error);

/* The case that a snapshot carries, for the caller to free; or NULL. */
char *field_file_case(const struct field_file *file);

#endif
