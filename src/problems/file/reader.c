#include "reader.h"

#include "case/encoding.h"
#include "case/entries.h"

#include <float.h>
#include <math.h>
#include <netcdf.h>
#include <stdlib.h>
#include <sys/stat.h>

#define BAD(...) (ohmstar_fail(error, OHMSTAR_BAD_INPUT, __VA_ARGS__), OHMSTAR_BAD_INPUT)

enum { MAX_RANK = 8 };

/* By its exact name, or else in any letter case; negative if there is none. */
static int find_variable(int file, const char *name)
{
    int id = -1;
    if (nc_inq_varid(file, name, &id) == NC_NOERR)
        return id;
    char found[NC_MAX_NAME + 1];
    for (id = 0; nc_inq_varname(file, id, found) == NC_NOERR; id++)
        if (span_is(span_of(found), name))
            return id;
    return -1;
}

/* Returns the rank, or a negative number if it is too high. */
static int dimensions_of(int file, int variable, int dimensions[MAX_RANK])
{
    int rank = 0;
    if (nc_inq_varndims(file, variable, &rank) || rank > MAX_RANK ||
        nc_inq_vardimid(file, variable, dimensions))
        return -1;
    return rank;
}

static ohmstar_status place_dimension(struct field_file *file, const char *variable, int dimension,
                                      ohmstar_error *error)
{
    char name[NC_MAX_NAME + 1] = "";
    size_t length = 0;
    if (nc_inq_dim(file->id, dimension, name, &length) || length == 0 || length > 100000000)
        return BAD("the dimension %s of %s has length %zu", name, variable, length);
    int d = name[1] ? -1 : lower_case(name[0]) - 'x';
    if (d >= 0 && d < 3 && (file->axes[d].dimension < 0 || file->axes[d].dimension == dimension)) {
        file->axes[d].dimension = dimension;
        file->axes[d].cells = (int)length;
    } else if ((span_is(span_of(name), "time") || span_is(span_of(name), "t")) &&
               (file->time < 0 || file->time == dimension)) {
        file->time = dimension;
        file->records = length;
    } else if (length > 1) {
        return BAD("%s has the dimension %s, which is not one of x, y, z and time", variable, name);
    }
    return OHMSTAR_OK;
}

static ohmstar_status place_variable(struct field_file *file, int v, ohmstar_error *error)
{
    const char *name = variable_name(v);
    file->variables[v] = find_variable(file->id, name);
    if (file->variables[v] < 0)
        return v > VAR_P ? OHMSTAR_OK : BAD("the file has no variable %s", name);
    int dimensions[MAX_RANK];
    int rank = dimensions_of(file->id, file->variables[v], dimensions);
    ohmstar_status status = rank < 0 ? BAD("%s has too many dimensions", name) : OHMSTAR_OK;
    for (int i = 0; !status && i < rank; i++) {
        status = place_dimension(file, name, dimensions[i], error);
        for (int j = 0; j < i; j++)
            if (dimensions[j] == dimensions[i])
                status = BAD("%s has the same dimension twice", name);
    }
    return status;
}

/* The shortest decimal within `noise`, so that a box from 0 to 1 is found to be just that. */
static double round_off(double x, double noise)
{
    double scale = 1;
    for (int digits = 0; digits < 22; digits++) {
        if (fabs(round(x * scale) / scale - x) <= noise)
            return round(x * scale) / scale + 0.0;
        scale *= 10;
    }
    return x;
}

static ohmstar_status fit_axis(struct file_axis *axis, char name, const double *x,
                               ohmstar_error *error)
{
    int n = axis->cells;
    double step = (x[n - 1] - x[0]) / (n - 1);
    double reach = fmax(fabs(x[0]), fabs(x[n - 1]));
    bool single = true;
    for (int i = 0; i < n; i++)
        single = single && fabs(x[i]) < FLT_MAX && x[i] == (float)x[i];
    double noise = fmin(2 * reach * (single ? FLT_EPSILON : DBL_EPSILON), 0.05 * fabs(step));
    axis->tolerance = noise + 1e-4 * fabs(step);
    bool exact = true;
    for (int i = 0; i < n; i++) {
        double even = x[0] + i * step;
        if (!isfinite(x[i]))
            return BAD("the coordinate %c has a missing value at index %d", name, i);
        if (step == 0 || fabs(x[i] - even) > axis->tolerance)
            return BAD("the coordinate %c is unevenly spaced: %c[%d] is %.9g, not %.9g", name, name,
                       i, x[i], even);
        exact = exact && x[i] == even;
    }
    if (exact && n > 3)
        noise = 2 * reach * DBL_EPSILON;
    axis->located = true;
    axis->reversed = step < 0;
    axis->lower = round_off(fmin(x[0], x[n - 1]) - 0.5 * fabs(step), noise);
    axis->upper = round_off(fmax(x[0], x[n - 1]) + 0.5 * fabs(step), noise);
    return OHMSTAR_OK;
}

static ohmstar_status read_axis(struct field_file *file, int d, ohmstar_error *error)
{
    struct file_axis *axis = &file->axes[d];
    char name[] = {"xyz"[d], '\0'};
    int variable = find_variable(file->id, name);
    if (axis->dimension < 0 || variable < 0)
        return OHMSTAR_OK;
    int dimensions[MAX_RANK];
    if (dimensions_of(file->id, variable, dimensions) != 1 || dimensions[0] != axis->dimension)
        return BAD("the coordinate %s must have the one dimension %s", name, name);
    double *x = malloc(axis->cells * sizeof *x);
    if (!x)
        return case_out_of_memory(error);
    int code = nc_get_var_double(file->id, variable, x);
    ohmstar_status status = OHMSTAR_OK;
    if (code)
        status = BAD("cannot read the coordinate %s: %s", name, nc_strerror(code));
    else if (axis->cells > 1)
        status = fit_axis(axis, name[0], x, error);
    else
        axis->lower = axis->upper = x[0];
    free(x);
    return status;
}

/* NetCDF reads zeros past the end of a classic file. */
static ohmstar_status check_length(int file, const char *path, ohmstar_error *error)
{
    int format = 0;
    struct stat found;
    if (nc_inq_format(file, &format) || format == NC_FORMAT_NETCDF4 ||
        format == NC_FORMAT_NETCDF4_CLASSIC || stat(path, &found))
        return OHMSTAR_OK;
    double bytes = 0;
    nc_type type = NC_NAT;
    for (int v = 0; nc_inq_vartype(file, v, &type) == NC_NOERR; v++) {
        int dimensions[MAX_RANK];
        size_t length = 0;
        double size = nc_inq_type(file, type, NULL, &length) ? 0 : (double)length;
        for (int i = dimensions_of(file, v, dimensions) - 1; i >= 0; i--)
            size *= nc_inq_dimlen(file, dimensions[i], &length) ? 0 : (double)length;
        bytes += size;
    }
    return bytes > (double)found.st_size ? BAD("the file is cut short") : OHMSTAR_OK;
}

ohmstar_status field_file_open(const char *path, struct field_file *file, ohmstar_error *error)
{
    *file = (struct field_file){.time = -1, .records = 1};
    for (int d = 0; d < 3; d++)
        file->axes[d] = (struct file_axis){.dimension = -1, .cells = 1};
    int code = nc_open(path, NC_NOWRITE, &file->id);
    if (code) {
        file->id = -1;
        return BAD("cannot read it as NetCDF: %s", nc_strerror(code));
    }
    ohmstar_status status = check_length(file->id, path, error);
    for (int v = 0; !status && v < STATE_COUNT; v++)
        status = place_variable(file, v, error);
    for (int d = 0; !status && d < 3; d++)
        status = read_axis(file, d, error);
    return status;
}

void field_file_close(struct field_file *file)
{
    if (file->id >= 0)
        nc_close(file->id);
    file->id = -1;
}

static double attribute(int file, int variable, const char *name, double otherwise)
{
    size_t length = 0;
    double value = 0;
    bool found = nc_inq_attlen(file, variable, name, &length) == NC_NOERR && length == 1 &&
                 nc_get_att_double(file, variable, name, &value) == NC_NOERR;
    return found ? value : otherwise;
}

/* Spreads the values as stored over the grid. A stride of 0 repeats them along that axis. */
static ohmstar_status arrange(const struct field_file *file, enum variable variable,
                              const double *stored, const size_t stride[3], double *values,
                              ohmstar_error *error)
{
    int id = file->variables[variable];
    double fill = attribute(file->id, id, "_FillValue", NC_FILL_DOUBLE);
    double missing = attribute(file->id, id, "missing_value", NC_FILL_FLOAT);
    double scale = attribute(file->id, id, "scale_factor", 1);
    double offset = attribute(file->id, id, "add_offset", 0);
    const struct file_axis *axes = file->axes;
    size_t count = (size_t)axes[0].cells * axes[1].cells * axes[2].cells;
    for (size_t n = 0; n < count; n++) {
        size_t index[3];
        size_t rest = n;
        for (int d = 0; d < 3; rest /= axes[d].cells, d++)
            index[d] =
                axes[d].reversed ? axes[d].cells - 1 - rest % axes[d].cells : rest % axes[d].cells;
        double value = stored[index[0] * stride[0] + index[1] * stride[1] + index[2] * stride[2]];
        values[n] = value * scale + offset;
        if (!isfinite(values[n]) || value == fill || value == missing)
            return BAD("%s has a missing or infinite value at index x = %zu, y = %zu, z = %zu",
                       variable_name(variable), index[0], index[1], index[2]);
    }
    return OHMSTAR_OK;
}

ohmstar_status field_file_read(const struct field_file *file, enum variable variable, size_t record,
                               double *values, ohmstar_error *error)
{
    int dimensions[MAX_RANK];
    size_t start[MAX_RANK];
    size_t count[MAX_RANK];
    size_t stride[3] = {0};
    size_t size = 1;
    for (int i = dimensions_of(file->id, file->variables[variable], dimensions) - 1; i >= 0; i--) {
        start[i] = dimensions[i] == file->time ? record : 0;
        count[i] = 1;
        for (int d = 0; d < 3; d++)
            if (dimensions[i] == file->axes[d].dimension) {
                count[i] = file->axes[d].cells;
                stride[d] = size;
            }
        size *= count[i];
    }
    double *stored = malloc(size * sizeof *stored);
    if (!stored)
        return case_out_of_memory(error);
    int code = nc_get_vara_double(file->id, file->variables[variable], start, count, stored);
    ohmstar_status status =
        code ? BAD("cannot read %s: %s", variable_name(variable), nc_strerror(code))
             : arrange(file, variable, stored, stride, values, error);
    free(stored);
    return status;
}

char *field_file_case(const struct field_file *file)
{
    size_t length = 0;
    if (nc_inq_attlen(file->id, NC_GLOBAL, "case", &length) || length > MAX_FILE_BYTES)
        return NULL;
    char *text = calloc(length + 1, 1);
    if (text && nc_get_att_text(file->id, NC_GLOBAL, "case", text)) {
        free(text);
        return NULL;
    }
    return text;
}
