#include "files.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

static struct path join(const char *dir, const char *name, const char *suffix)
{
    struct path path;
    const char *slash = *dir && dir[strlen(dir) - 1] == '/' ? "" : "/";
    if (snprintf(path.text, sizeof path.text, "%s%s%s%s", dir, slash, name, suffix) >= PATH_MAX)
        path.text[0] = '\0'; /* no file, rather than another one */
    return path;
}

struct path path_of(const char *dir, const char *name)
{
    return join(dir, name, "");
}

struct path draft_of(const char *dir, const char *name)
{
    return join(dir, name, DRAFT_SUFFIX);
}

ohmstar_status file_error(ohmstar_error *error, const char *action, const char *path)
{
    ohmstar_fail(error, OHMSTAR_SYSTEM, "cannot %s %s: %s", action, path, strerror(errno));
    return OHMSTAR_SYSTEM;
}

bool file_system_failed(void)
{
    /* These are left by NetCDF's search for its settings, and by a damaged address or number. */
    return errno != 0 && errno != ENOENT && errno != ENOTDIR && errno != ENOTTY &&
           errno != EINVAL && errno != EOVERFLOW && errno != ERANGE;
}

void file_forgo_hdf5_locks(void)
{
    /* Threads may be running by the second call, and they must not see the environment change. */
    const char *now = getenv("HDF5_USE_FILE_LOCKING");
    if (!now || strcmp(now, "FALSE") != 0)
        setenv("HDF5_USE_FILE_LOCKING", "FALSE", 1);
}

ohmstar_status file_try_lock(const char *path, ohmstar_error *error)
{
    const int file = open(path, O_RDWR | O_CLOEXEC);
    if (file < 0)
        return file_error(error, "open", path);
    struct flock lock = {.l_type = F_RDLCK, .l_whence = SEEK_SET, .l_len = 1};
    /* To be kept out by another's lock shows as well that locks work. */
    const bool works = fcntl(file, F_SETLK, &lock) == 0 || errno == EAGAIN || errno == EACCES;
    const ohmstar_status status = works ? OHMSTAR_OK : file_error(error, "lock", path);
    close(file);
    return status;
}

ohmstar_status file_make_folder(const char *dir, int *made, ohmstar_error *error)
{
    struct path path = path_of(dir, "");
    for (char *slash = strchr(path.text + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        const bool is_new = mkdir(path.text, 0777) == 0;
        if (!is_new && errno != EEXIST)
            return file_error(error, "make the folder", path.text);
        if (made)
            *made += is_new;
        *slash = '/';
    }
    return OHMSTAR_OK;
}

static bool reserve(int file, double bytes)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && bytes > (double)limit.rlim_cur) {
        errno = EFBIG;
        return false;
    }
    if (fallocate(file, FALLOC_FL_KEEP_SIZE, 0, (off_t)bytes) == 0)
        return true;
    if (errno == ENOSPC || errno == EDQUOT || errno == EFBIG)
        return false;
    struct statvfs disk;
    if (fstatvfs(file, &disk) != 0 || disk.f_blocks == 0)
        return true;
    errno = ENOSPC;
    return (double)disk.f_bavail * (double)disk.f_frsize >= bytes;
}

ohmstar_status file_reserve(const char *path, double bytes, ohmstar_error *error)
{
    const int file = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
    if (file < 0)
        return file_error(error, "write", path);
    const ohmstar_status status =
        reserve(file, bytes) ? OHMSTAR_OK : file_error(error, "write", path);
    close(file);
    return status;
}

ohmstar_status file_trim(const char *path, ohmstar_error *error)
{
    struct stat facts;
    if (stat(path, &facts) != 0 || truncate(path, facts.st_size) != 0)
        return file_error(error, "write", path);
    return OHMSTAR_OK;
}

ohmstar_status file_flush(const char *path, ohmstar_error *error)
{
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return file_error(error, "open", path);
    ohmstar_status status = OHMSTAR_OK;
    /* EINVAL: the file system has nothing to flush, as some have for folders. */
    if (fsync(file) != 0 && errno != EINVAL)
        status = file_error(error, "write", path);
    close(file);
    return status;
}

/* By a second link where the file system has them, so that `path` never ceases to exist. */
static ohmstar_status keep_as(const char *path, const char *dir, const char *name,
                              ohmstar_error *error)
{
    const struct path draft = draft_of(dir, name), kept = path_of(dir, name);
    const bool linked = link(path, draft.text) == 0;
    if (rename(linked ? draft.text : path, kept.text) != 0 && errno != ENOENT)
        return file_error(error, "write", kept.text);
    unlink(draft.text); /* rename leaves it if both names were one file already */
    return OHMSTAR_OK;
}

ohmstar_status file_publish(const char *dir, const char *name, const char *previous,
                            ohmstar_error *error)
{
    const struct path draft = draft_of(dir, name), path = path_of(dir, name);
    ohmstar_status status = previous ? keep_as(path.text, dir, previous, error) : OHMSTAR_OK;
    if (!status && rename(draft.text, path.text) != 0)
        status = file_error(error, "write", path.text);
    if (status)
        unlink(draft.text);
    return status ? status : file_flush(dir, error);
}

ohmstar_status file_write_text(const char *dir, const char *name, const char *text,
                               const char *previous, ohmstar_error *error)
{
    const struct path draft = draft_of(dir, name);
    FILE *file = fopen(draft.text, "we");
    if (!file)
        return file_error(error, "write", draft.text);
    const bool written = fputs(text, file) >= 0;
    const ohmstar_status status = fclose(file) == 0 && written
                                      ? file_flush(draft.text, error)
                                      : file_error(error, "write", draft.text);
    if (status)
        unlink(draft.text);
    return status ? status : file_publish(dir, name, previous, error);
}

ohmstar_status file_read(const char *path, char **bytes, size_t *length, ohmstar_error *error)
{
    struct stat facts = {0};
    FILE *file = fopen(path, "rbe");
    const bool known = file ? fstat(fileno(file), &facts) == 0 : errno == ENOENT;
    *bytes = known ? calloc((size_t)facts.st_size + 1, 1) : NULL;
    *length = file && *bytes ? fread(*bytes, 1, (size_t)facts.st_size, file) : 0;
    const ohmstar_status status =
        *bytes && !(file && ferror(file)) ? OHMSTAR_OK : file_error(error, "read", path);
    if (file)
        (void)fclose(file);
    return status;
}

struct path file_spare_name(const char *dir, const char *name)
{
    struct path spare;
    struct stat facts;
    (void)snprintf(spare.text, sizeof spare.text, "%s" SET_ASIDE_SUFFIX, name);
    for (int n = 2; lstat(path_of(dir, spare.text).text, &facts) == 0; n++)
        (void)snprintf(spare.text, sizeof spare.text, "%s.%d" SET_ASIDE_SUFFIX, name, n);
    return spare;
}

ohmstar_status file_set_aside(const char *dir, const char *name, ohmstar_error *error)
{
    const struct path path = path_of(dir, name),
                      aside = path_of(dir, file_spare_name(dir, name).text);
    if (rename(path.text, aside.text) != 0 && errno != ENOENT)
        return file_error(error, "rename", path.text);
    return OHMSTAR_OK;
}
