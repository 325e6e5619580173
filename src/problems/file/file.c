/* The user's own initial state, as point values at cell centres in a NetCDF file. */
#include "data.h"
#include "projection.h"

#include "case/ini.h"
#include "case/object.h"
#include "case/sample.h"
#include "problems/problems.h"

#include <errno.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define PATH "problem.path"

/* Looks beside the case file and then in the working folder, and keeps the absolute path, so that
 * the saved case runs from anywhere. */
static ohmstar_status locate(ohmstar_case *c, char path[PATH_MAX], ohmstar_error *error)
{
    const struct entry *entry = entries_find(&c->given, PATH);
    if (!entry)
        return ohmstar_case_refuse(c, PATH, error, "this key must be given");
    const char *slash = entry->file && entry->value[0] != '/' ? strrchr(entry->file, '/') : NULL;
    char beside[PATH_MAX];
    bool found = slash &&
                 snprintf(beside, sizeof beside, "%.*s/%s", (int)(slash - entry->file), entry->file,
                          entry->value) < PATH_MAX &&
                 realpath(beside, path);
    if (!found && !realpath(entry->value, path))
        return ohmstar_case_refuse(c, PATH, error, "cannot read the file: %s", strerror(errno));
    return entries_put(&c->given, PATH, path, entry->file, entry->line, error);
}

/* A snapshot's fields mean little with another gas or other boundaries. */
static ohmstar_status inherit_keys(ohmstar_case *c, const struct field_file *file,
                                   ohmstar_error *error)
{
    char *text = field_file_case(file);
    struct entries earlier = {0};
    ohmstar_status status = OHMSTAR_OK;
    bool readable = text && !ini_read(text, "", &earlier, NULL);
    for (int i = 0; readable && !status && i < earlier.count; i++) {
        const char *key = earlier.list[i].key;
        if (starts_with(key, "boundary.") || starts_with(key, "physics.") ||
            starts_with(key, "scheme.fallback"))
            status = entries_put(&c->presets, key, earlier.list[i].value, NULL, 0, error);
    }
    entries_clear(&earlier);
    free(text);
    return status;
}

static ohmstar_status preset_grid(ohmstar_case *c, const struct file_axis axes[3],
                                  ohmstar_error *error)
{
    int dims = axes[2].cells > 1 ? 3 : 1 + (axes[1].cells > 1);
    double width = 0;
    for (int d = 0; d < 3; d++)
        if (axes[d].located)
            width = fmax(width, (axes[d].upper - axes[d].lower) / axes[d].cells);
    char cells[64] = "";
    double lower[3] = {0, 0, 0};
    double upper[3] = {1, 1, 1};
    for (int d = 0; d < 3; d++) {
        char count[16];
        (void)snprintf(count, sizeof count, "%d", axes[d].cells);
        if (d < dims)
            list_append(cells, sizeof cells, count);
        /* An axis of one cell gets the others' width. */
        if (axes[d].located || (axes[d].cells == 1 && width > 0)) {
            lower[d] = axes[d].lower - (axes[d].located ? 0 : 0.5 * width);
            upper[d] = axes[d].upper + (axes[d].located ? 0 : 0.5 * width);
        }
    }
    if (ohmstar_case_preset(c, error, "grid.cells=%s", cells) ||
        ohmstar_case_preset(c, error, "grid.lower=%.17g,%.17g,%.17g", lower[0], lower[1],
                            lower[2]) ||
        ohmstar_case_preset(c, error, "grid.upper=%.17g,%.17g,%.17g", upper[0], upper[1], upper[2]))
        return error->status;
    return OHMSTAR_OK;
}

static ohmstar_status match_grid(ohmstar_case *c, const struct file_axis axes[3],
                                 ohmstar_error *error)
{
    ohmstar_grid grid;
    if (preset_grid(c, axes, error) || ohmstar_case_grid(c, &grid, error))
        return error->status;
    for (int d = 0; d < 3; d++) {
        const struct file_axis *axis = &axes[d];
        if (grid.cells[d] != axis->cells)
            return ohmstar_case_refuse(c, "grid.cells", error, "the file has %d cells along %c",
                                       axis->cells, "xyz"[d]);
        bool lower_fits = fabs(grid.lower[d] - axis->lower) <= 2 * axis->tolerance;
        bool upper_fits = fabs(grid.upper[d] - axis->upper) <= 2 * axis->tolerance;
        if (axis->located && !(lower_fits && upper_fits))
            return ohmstar_case_refuse(c, lower_fits ? "grid.upper" : "grid.lower", error,
                                       "the file's cells span %.15g to %.15g along %c, since its "
                                       "coordinates are their centres",
                                       axis->lower, axis->upper, "xyz"[d]);
    }
    return OHMSTAR_OK;
}

/* Checks the gas, and turns v into the four-velocity, which no interpolation can make too fast. */
static ohmstar_status prepare_gas(struct data *data, ohmstar_error *error)
{
    double **f = data->centres;
    int cell[3];
    for (size_t n = 0; nth_cell(&data->grid, -1, n, cell); n++) {
        double v2 = 0;
        double x[3];
        for (int d = 0; d < 3; d++) {
            v2 += f[VAR_VX + d][n] * f[VAR_VX + d][n];
            x[d] = grid_position(&data->grid, d, cell[d] + 0.5);
        }
        for (int v = VAR_RHO; v <= VAR_P; v++)
            if (f[v][n] <= 0)
                return ohmstar_fail(error, OHMSTAR_BAD_INPUT,
                                    "%s must be positive, but is %g at " POSITION, variable_name(v),
                                    f[v][n], x[0], x[1], x[2]);
        if (v2 >= 1)
            return ohmstar_fail(error, OHMSTAR_BAD_INPUT,
                                "the speed must be below 1, but is %g at " POSITION, sqrt(v2), x[0],
                                x[1], x[2]);
        for (int d = 0; d < 3; d++)
            f[VAR_VX + d][n] /= sqrt(1 - v2);
    }
    return OHMSTAR_OK;
}

static ohmstar_status read_fields(const struct field_file *file, size_t record, struct data *data,
                                  ohmstar_error *error)
{
    size_t count = cell_count(&data->grid);
    double bytes = (double)count * (STATE_COUNT + 4) * sizeof(double);
    if (bytes > (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE))
        return ohmstar_fail(error, OHMSTAR_SYSTEM,
                            PATH ": reading the file needs %.3g GB of memory on each rank",
                            1e-9 * bytes);
    ohmstar_status status = OHMSTAR_OK;
    for (int v = 0; !status && v < STATE_COUNT; v++) {
        data->centres[v] = calloc(count, sizeof(double));
        if (!data->centres[v])
            return case_out_of_memory(error);
        if (file->variables[v] >= 0) {
            status = field_file_read(file, v, record, data->centres[v], error);
            data->has_E |= v >= VAR_EX && v <= VAR_EZ;
        }
    }
    return status ? status : prepare_gas(data, error);
}

static void describe(ohmstar_case *c, const struct field_file *file, const struct data *data,
                     struct field_change change)
{
    char absent[64] = "";
    for (int v = 0; v < STATE_COUNT; v++)
        if (file->variables[v] < 0 && (data->has_E || v < VAR_EX || v > VAR_EZ))
            list_append(absent, sizeof absent, variable_name(v));
    (void)snprintf(c->notice, sizeof c->notice,
                   "making the file's B divergence-free changed it by %.2e at most and %.2e rms, "
                   "relative to its largest component%s%s",
                   change.largest, change.rms, *absent ? "; not in the file, so 0: " : "", absent);
}

static ohmstar_status blame_file(ohmstar_case *c, const ohmstar_error *why, ohmstar_error *error)
{
    if (why->status == OHMSTAR_BAD_INPUT)
        return ohmstar_case_refuse(c, PATH, error, "%s", why->message);
    *error = *why;
    return why->status;
}

static ohmstar_status load(ohmstar_case *c, const struct field_file *file, struct data *data,
                           ohmstar_error *error)
{
    double record = 0;
    if (inherit_keys(c, file, error) || match_grid(c, file->axes, error) ||
        ohmstar_case_number(c, "problem.record", &record, error))
        return error->status;
    double records = (double)file->records;
    if (record != floor(record) || record >= records || record < -records)
        return ohmstar_case_refuse(c, "problem.record", error, "the file has records 0 to %zu",
                                   file->records - 1);
    data->grid = c->settings.grid;
    struct field_change change;
    ohmstar_error why;
    if (read_fields(file, (size_t)(record < 0 ? record + records : record), data, &why) ||
        project_field(&data->grid, &data->centres[VAR_BX], data->faces, &change, &why))
        return blame_file(c, &why, error);
    describe(c, file, data, change);
    return OHMSTAR_OK;
}

static bool has_fixed_boundary(const struct grid_settings *grid)
{
    for (int d = 0; d < grid->dims; d++)
        if (grid->boundary[d][0] == BOUNDARY_FIXED || grid->boundary[d][1] == BOUNDARY_FIXED)
            return true;
    return false;
}

static ohmstar_status create(ohmstar_case *c, void **context, ohmstar_error *error)
{
    ohmstar_grid grid;
    if (c->resumed && !ohmstar_case_grid(c, &grid, error) && !has_fixed_boundary(&c->settings.grid))
        return OHMSTAR_OK;
    static atomic_long made;
    struct data start = {.serial = ++made};
    char path[PATH_MAX];
    if (locate(c, path, error) || keep_context(&start, sizeof start, context, error))
        return error->status;
    struct field_file file;
    ohmstar_error why;
    ohmstar_status status = field_file_open(path, &file, &why) ? blame_file(c, &why, error)
                                                               : load(c, &file, *context, error);
    field_file_close(&file);
    return status;
}

static void destroy(void *context)
{
    struct data *data = context;
    for (int v = 0; v < STATE_COUNT; v++)
        free(data->centres[v]);
    for (int d = 0; d < 3; d++)
        free(data->faces[d]);
    free(data);
}

const ohmstar_problem file_problem = {
    .name = "file",
    .summary = "your own initial state, from a NetCDF file or a snapshot",
    .parameters =
        (const ohmstar_parameter[]){
            {"path", NULL, "The NetCDF file; required."},
            {"record", "-1", "The index along time, from 0; negative counts from the end."},
            {0}},
    .create = create,
    .destroy = destroy,
    .initial = data_state,
    .face_field = data_face_field,
};
