/* Files that appear whole or not at all: each is written as a draft, flushed, and renamed. */
#ifndef OHMSTAR_BASE_FILES_H
#define OHMSTAR_BASE_FILES_H

#include <ohmstar/error.h>

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>

#define DRAFT_SUFFIX ".part"
#define SET_ASIDE_SUFFIX ".old"

struct path {
    char text[PATH_MAX];
};

struct path path_of(const char *dir, const char *name);
struct path draft_of(const char *dir, const char *name);

/* Fails with "cannot `action` `path`", and errno's reason. */
ohmstar_status file_error(ohmstar_error *error, const char *action, const char *path);

/* Whether errno blames the system, and so says nothing against a file's content. NetCDF gives one
 * code for both, so clear errno before calling it. */
bool file_system_failed(void);

/* HDF5 would refuse a file that is locked, or that lies where there are no locks. A finished file
 * is never written again, so we need none. Call this before NetCDF is first used. */
void file_forgo_hdf5_locks(void);

/* Fails unless this process can open the file for writing, and use POSIX locks on it. */
ohmstar_status file_try_lock(const char *path, ohmstar_error *error);

/* With its parents. Each folder that it makes adds one to `made`, if that is given. */
ohmstar_status file_make_folder(const char *dir, int *made, ohmstar_error *error);

/* Sets disk space aside for a file, or where the file system cannot, checks that there is enough.
 * file_trim gives back what was not used. */
ohmstar_status file_reserve(const char *path, double bytes, ohmstar_error *error);
ohmstar_status file_trim(const char *path, ohmstar_error *error);

ohmstar_status file_flush(const char *path, ohmstar_error *error);

/* Gives a flushed draft its final name. What had that name becomes `previous`, if that is given. */
ohmstar_status file_publish(const char *dir, const char *name, const char *previous,
                            ohmstar_error *error);

/* Likewise. */
ohmstar_status file_write_text(const char *dir, const char *name, const char *text,
                               const char *previous, ohmstar_error *error);

/* For the caller to free. A 0 follows the bytes, and a file that does not exist has none. */
ohmstar_status file_read(const char *path, char **bytes, size_t *length, ohmstar_error *error);

/* The first of NAME.old, NAME.2.old and so on that no file has. */
struct path file_spare_name(const char *dir, const char *name);

/* Gives that name to a file that a resumed run would otherwise replace. */
ohmstar_status file_set_aside(const char *dir, const char *name, ohmstar_error *error);

#endif
