#include "folder.h"

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define LOCK_FILE ".lock"

static bool still_named(int file, const char *path)
{
    struct stat held, named;
    return fstat(file, &held) == 0 && stat(path, &named) == 0 && held.st_ino == named.st_ino;
}

/* The kernel drops the lock however its holder dies, so none is ever stale. */
static ohmstar_status take_lock(struct folder *folder, ohmstar_error *error)
{
    const struct path path = path_of(folder->path.text, LOCK_FILE);
    while (!folder->locked) {
        folder->lock = open(path.text, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
        if (folder->lock < 0)
            return file_error(error, "write in", folder->path.text);
        /* Any other failure means a file system without locks, which must not bar all runs. */
        if (flock(folder->lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
            close(folder->lock);
            return ohmstar_fail(error, OHMSTAR_BAD_INPUT,
                                "%s is in use by another run; wait for it, or choose another "
                                "output.dir",
                                folder->path.text);
        }
        /* A run that ended just now has removed the file that we opened. */
        folder->locked = still_named(folder->lock, path.text);
        if (!folder->locked)
            close(folder->lock);
    }
    return OHMSTAR_OK;
}

ohmstar_status folder_claim(struct folder *folder, const char *dir, ohmstar_error *error)
{
    if (strlen(dir) + LONGEST_FILE_NAME >= PATH_MAX)
        return ohmstar_fail(error, OHMSTAR_BAD_INPUT, "output.dir is too long for a path");
    memcpy(folder->path.text, dir, strlen(dir) + 1);
    const ohmstar_status status = file_make_folder(dir, &folder->made, error);
    return status ? status : take_lock(folder, error);
}

void folder_release(struct folder *folder)
{
    if (folder->locked) {
        unlink(path_of(folder->path.text, LOCK_FILE).text);
        close(folder->lock);
    }
    char *path = folder->path.text;
    for (; folder->made > 0 && rmdir(path) == 0; folder->made--) {
        size_t end = strlen(path);
        while (end > 0 && path[end - 1] == '/')
            end--;
        while (end > 0 && path[end - 1] != '/')
            end--;
        path[end] = '\0';
    }
    *folder = (struct folder){0};
}

static void add_stream(struct folder *folder, const char *name)
{
    if (folder->stream_count < (int)(sizeof folder->streams / sizeof *folder->streams))
        (void)snprintf(folder->streams[folder->stream_count++], LONGEST_FILE_NAME, "%s", name);
}

void folder_learn_streams(struct folder *folder, const struct settings *settings)
{
    folder->stream_count = 0;
    for (int n = 0; n <= settings->further_streams; n++)
        add_stream(folder, stream_of(settings, n)->name);
    FILE *file = fopen(path_of(folder->path.text, CASE_FILE).text, "re");
    char *line = NULL, name[LONGEST_FILE_NAME];
    for (size_t size = 0; file && getline(&line, &size, file) > 0;)
        if (sscanf(line, "[output.%63[A-Za-z0-9_]]", name) == 1)
            add_stream(folder, name);
    free(line);
    if (file)
        (void)fclose(file);
}

/* A file that a run wrote. */
struct run_file {
    int stream;
    const char *name;
    long snapshot;      /* negative for other files */
    const char *suffix; /* after the final name */
};

static bool is_draft(const struct run_file *entry)
{
    const char *last = strrchr(entry->suffix, '.');
    return last && strcmp(last, DRAFT_SUFFIX) == 0;
}

/* None, a draft's, or that of a file that was set aside. */
static bool is_our_suffix(const char *suffix)
{
    const size_t digits = *suffix == '.' ? strspn(suffix + 1, "0123456789") : 0;
    const char *after_number = digits ? suffix + 1 + digits : suffix;
    return !*suffix || strcmp(suffix, DRAFT_SUFFIX) == 0 ||
           strcmp(after_number, SET_ASIDE_SUFFIX) == 0 ||
           strcmp(after_number, SET_ASIDE_SUFFIX DRAFT_SUFFIX) == 0;
}

static bool recognise(const struct folder *folder, const char *name, struct run_file *entry)
{
    static const char *const names[] = {CASE_FILE,    HISTORY_FILE,    SUMMARY_FILE,
                                        FAILURE_FILE, CHECKPOINT_FILE, PREVIOUS_CHECKPOINT_FILE};
    *entry = (struct run_file){.name = name, .snapshot = -1};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        if (strncmp(name, names[i], strlen(names[i])) == 0)
            entry->suffix = name + strlen(names[i]);

    for (int n = 0; n < folder->stream_count && entry->snapshot < 0; n++) {
        const size_t prefix = strlen(folder->streams[n]) + 1;
        if (strncmp(name, folder->streams[n], prefix - 1) != 0 || name[prefix - 1] != '_' ||
            !isdigit((unsigned char)name[prefix]))
            continue;
        char *end;
        const long number = strtol(name + prefix, &end, 10);
        if (end >= name + prefix + 4 && strncmp(end, ".nc", 3) == 0)
            *entry =
                (struct run_file){.stream = n, .name = name, .snapshot = number, .suffix = end + 3};
    }
    return entry->suffix && is_our_suffix(entry->suffix);
}

typedef ohmstar_status visitor(const char *dir, const struct run_file *entry, void *context,
                               ohmstar_error *error);

static ohmstar_status visit(const struct folder *folder, visitor *act, void *context,
                            ohmstar_error *error)
{
    DIR *listing = opendir(folder->path.text);
    if (!listing)
        return file_error(error, "list", folder->path.text);
    ohmstar_status status = OHMSTAR_OK;
    struct run_file entry;
    for (const struct dirent *file; !status && (file = readdir(listing));)
        if (recognise(folder, file->d_name, &entry))
            status = act(folder->path.text, &entry, context, error);
    closedir(listing);
    return status;
}

static ohmstar_status find_finished(const char *dir, const struct run_file *entry, void *found,
                                    ohmstar_error *error)
{
    (void)dir, (void)error;
    *(bool *)found |= !is_draft(entry);
    return OHMSTAR_OK;
}

bool folder_holds_run(const struct folder *folder)
{
    bool found = false;
    return visit(folder, find_finished, &found, NULL) || found;
}

bool folder_owns(const struct folder *folder, const char *path)
{
    struct path file, dir;
    struct run_file entry;
    return realpath(path, file.text) && realpath(folder->path.text, dir.text) &&
           recognise(folder, basename(file.text), &entry) &&
           strcmp(path_of(dir.text, entry.name).text, file.text) == 0;
}

static ohmstar_status remove_entry(const char *dir, const struct run_file *entry, void *context,
                                   ohmstar_error *error)
{
    (void)context;
    const struct path path = path_of(dir, entry->name);
    if (unlink(path.text) != 0 && errno != ENOENT)
        return file_error(error, "remove", path.text);
    return OHMSTAR_OK;
}

ohmstar_status folder_clear(const struct folder *folder, ohmstar_error *error)
{
    /* The folder itself stays, since the new run may be tracing into it already. */
    static const char *const traces[] = {"trace/paje.trace", "trace/tasks.rec", "trace/data.rec",
                                         "trace/dag.dot", "trace/config.yaml"};
    for (size_t i = 0; i < sizeof traces / sizeof *traces; i++)
        unlink(path_of(folder->path.text, traces[i]).text);
    return visit(folder, remove_entry, NULL, error);
}

struct rewind {
    const long *snapshots;
    long later;
};

static ohmstar_status rewind_entry(const char *dir, const struct run_file *entry, void *context,
                                   ohmstar_error *error)
{
    struct rewind *rewind = context;
    if (is_draft(entry) || strcmp(entry->name, SUMMARY_FILE) == 0)
        return remove_entry(dir, entry, NULL, error);
    const long kept = entry->stream < SNAPSHOT_STREAMS ? rewind->snapshots[entry->stream] : 0;
    const bool later = !*entry->suffix && entry->snapshot >= kept;
    rewind->later += later;
    if (later || strcmp(entry->name, FAILURE_FILE) == 0)
        return file_set_aside(dir, entry->name, error);
    return OHMSTAR_OK;
}

ohmstar_status folder_rewind(const struct folder *folder, const long snapshots[SNAPSHOT_STREAMS],
                             long *later, ohmstar_error *error)
{
    struct rewind rewind = {.snapshots = snapshots};
    const ohmstar_status status = visit(folder, rewind_entry, &rewind, error);
    *later = rewind.later;
    return status;
}
