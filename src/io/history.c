#include "history.h"

#include "case/encoding.h"

#include <locale.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static void describe(struct history *history, const struct salvage *salvage, const char *spare)
{
    char strays[80] = "";
    if (salvage->strays)
        (void)snprintf(strays, sizeof strays, "; lines that are no rows, and now comments: %ld",
                       salvage->strays);
    if (salvage->understood)
        (void)snprintf(history->notice, sizeof history->notice,
                       HISTORY_FILE " is written anew, and the earlier file is kept as %.64s. Rows "
                                    "kept: %ld; after the checkpoint: %ld%s",
                       spare, salvage->rows, salvage->later_rows, strays);
    else
        (void)snprintf(history->notice, sizeof history->notice,
                       HISTORY_FILE " has no line that names `step` and another of its columns, so "
                                    "it is kept as %.64s, and a new one begins",
                       spare);
}

static ohmstar_status rewind_file(struct history *history, const struct settings *settings,
                                  long step, struct span old, ohmstar_error *error)
{
    /* What is no text as a whole may be so up to the zeros that a crash has left. */
    char *decoded = NULL, *text = NULL;
    if (decode_text(old, HISTORY_FILE, &decoded, NULL) == OHMSTAR_SYSTEM)
        return file_error(error, "read", history->path.text);
    size_t length;
    struct salvage salvage;
    FILE *out = open_memstream(&text, &length);
    bool copied = out && history_rewrite(decoded ? decoded : old.start, settings, step, out,
                                         &history->layout, &salvage);
    copied = out && fclose(out) == 0 && copied;
    free(decoded);
    ohmstar_status status = copied ? OHMSTAR_OK : file_error(error, "read", history->path.text);
    if (copied && (length != old.length || memcmp(text, old.start, length) != 0)) {
        const char *dir = settings->output.dir;
        const struct path spare = file_spare_name(dir, HISTORY_FILE);
        status = file_write_text(dir, HISTORY_FILE, text, old.length ? spare.text : NULL, error);
        if (old.length)
            describe(history, &salvage, spare.text);
    }
    free(text);
    return status;
}

ohmstar_status history_open(struct history *history, const struct settings *settings, long step,
                            ohmstar_error *error)
{
    history->path = path_of(settings->output.dir, HISTORY_FILE);
    char *old = NULL;
    size_t length = 0;
    ohmstar_status status = file_read(history->path.text, &old, &length, error);
    if (!status)
        status = rewind_file(history, settings, step, (struct span){old, length}, error);
    free(old);
    if (status)
        return status;
    history->file = fopen(history->path.text, "ae");
    return history->file ? OHMSTAR_OK : file_error(error, "write", history->path.text);
}

ohmstar_status history_append(struct history *history, const struct row *row, ohmstar_error *error)
{
    struct history_layout *layout = &history->layout;
    if (!history->file || row->at.step <= layout->last_step)
        return OHMSTAR_OK;
    layout->last_step = row->at.step;
    /* The calling program's locale may write decimal commas. */
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0), before = uselocale(plain);
    /* The stream remembers an error until it is flushed. */
    for (int n = 0; n < layout->width; n++)
        (void)fprintf(history->file, "%.17g%c",
                      layout->column[n] < 0 ? NAN : column_value(row, layout->column[n]),
                      n + 1 < layout->width ? ',' : '\n');
    uselocale(before);
    if (plain)
        freelocale(plain);
    if (fflush(history->file) != 0 || ferror(history->file))
        return file_error(error, "write", history->path.text);
    return OHMSTAR_OK;
}

void history_close(struct history *history)
{
    if (history->file)
        (void)fclose(history->file);
    free(history->layout.column);
    *history = (struct history){0};
}
