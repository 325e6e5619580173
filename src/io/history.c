#include "history.h"

#include <locale.h>
#include <stdlib.h>
#include <unistd.h>

/* Writes the values, or else their names. */
static void put_row(const struct history *history, const struct milestone *at,
                    const ohmstar_totals *totals, bool names)
{
    const struct {
        const char *name;
        double value;
    } cells[] = {
        {"step", (double)at->step},
        {"time", at->time},
        {"mass", totals->mass},
        {"momentum_x", totals->momentum[0]},
        {"momentum_y", totals->momentum[1]},
        {"momentum_z", totals->momentum[2]},
        {"energy", totals->energy},
        {"magnetic_energy", totals->magnetic[0] + totals->magnetic[1] + totals->magnetic[2]},
        {"electric_energy", totals->electric},
        {"kinetic_energy", totals->kinetic},
        {"thermal_energy", totals->energy - totals->mass - totals->kinetic - totals->electric -
                               totals->magnetic[0] - totals->magnetic[1] - totals->magnetic[2]},
        {"max_div_b", relative_div_b(totals)},
        {"max_lorentz", totals->max_lorentz},
        {"min_rho", totals->min_rho},
        {"min_p", totals->min_p},
        {"flagged_cells", totals->flagged_cells},
        {"floors", (double)at->floors},
        {"failed_solves", (double)at->failed_solves},
        {"fallbacks", (double)at->fallbacks},
        {"added_mass", totals->added_mass},
        {"added_energy", totals->added_energy},
    };
    /* The stream remembers an error until it is flushed. */
    for (size_t i = 0; i < sizeof cells / sizeof *cells; i++)
        (void)(names ? fprintf(history->file, "%s%s", i ? "," : "", cells[i].name)
                     : fprintf(history->file, "%s%.17g", i ? "," : "", cells[i].value));
    for (const ohmstar_column *column = history->columns; column && column->name; column++)
        (void)(names ? fprintf(history->file, ",%s", column->name)
                     : fprintf(history->file, ",%.17g", column->value(totals)));
    (void)fputc('\n', history->file);
}

static ohmstar_status flush(const struct history *history, ohmstar_error *error)
{
    if (fflush(history->file) != 0 || ferror(history->file))
        return file_error(error, "write", history->path.text);
    return OHMSTAR_OK;
}

/* The length of the header and of the whole rows up to `step`. */
static off_t length_to_keep(struct history *history, long step)
{
    char *line = NULL;
    size_t capacity = 0;
    off_t kept = 0;
    for (ssize_t length; (length = getline(&line, &capacity, history->file)) > 0; kept += length) {
        char *end;
        const long found = strtol(line, &end, 10);
        if (line[length - 1] != '\n' || (kept > 0 && (*end != ',' || found > step)))
            break;
        if (kept > 0)
            history->last_step = found;
    }
    free(line);
    return kept;
}

ohmstar_status history_open(struct history *history, const struct settings *settings, long step,
                            ohmstar_error *error)
{
    history->path = path_of(settings->output.dir, HISTORY_FILE);
    history->columns = settings->problem->columns;
    history->last_step = -1;
    history->file = fopen(history->path.text, "a+e");
    if (!history->file)
        return file_error(error, "write", history->path.text);
    const off_t kept = length_to_keep(history, step);
    if (ftruncate(fileno(history->file), kept) != 0 || fseeko(history->file, kept, SEEK_SET) != 0)
        return file_error(error, "write", history->path.text);
    if (kept == 0)
        put_row(history, &(struct milestone){0}, &(ohmstar_totals){0}, true);
    return flush(history, error);
}

ohmstar_status history_append(struct history *history, const struct milestone *at,
                              const ohmstar_totals *totals, ohmstar_error *error)
{
    if (!history->file || at->step <= history->last_step)
        return OHMSTAR_OK;
    history->last_step = at->step;
    /* The calling program's locale may write decimal commas. */
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0), before = uselocale(plain);
    put_row(history, at, totals, false);
    uselocale(before);
    if (plain)
        freelocale(plain);
    return flush(history, error);
}

void history_close(struct history *history)
{
    if (history->file)
        (void)fclose(history->file);
    history->file = NULL;
}
