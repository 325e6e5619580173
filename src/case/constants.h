/* The numbers that a case has named. */
#ifndef OHMSTAR_CASE_CONSTANTS_H
#define OHMSTAR_CASE_CONSTANTS_H

#include "words.h"

#include <ohmstar/error.h>

enum { MAX_NAME = 64 };

struct constant {
    char name[MAX_NAME];
    double value;
};

struct constants {
    struct constant *list; /* by name */
    int count;
};

/* The name has been checked. */
ohmstar_status constants_add(struct constants *constants, struct span name, double value,
                             ohmstar_error *error);
const struct constant *constant_find(const struct constants *constants, struct span name);

#endif
