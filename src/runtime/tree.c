#include "tree.h"

#include <ftw.h>
#include <stdio.h>
#include <sys/stat.h>

bool tree_make(const char *folder)
{
    return *folder && !file_make_folder(folder, NULL, NULL);
}

static int remove_one(const char *path, const struct stat *facts, int kind, struct FTW *place)
{
    (void)facts, (void)kind, (void)place;
    (void)remove(path);
    return 0;
}

void tree_remove(const char *folder)
{
    enum { OPEN_FOLDERS = 8 };
    nftw(folder, remove_one, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
}
