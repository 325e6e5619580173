#include "constants.h"

#include "entries.h"

#include <stdlib.h>
#include <string.h>

static struct constant named(struct span name, double value)
{
    struct constant constant = {.value = value};
    for (size_t i = 0; i < name.length; i++)
        constant.name[i] = lower_case(name.start[i]);
    return constant;
}

static int by_name(const void *a, const void *b)
{
    return strcmp(((const struct constant *)a)->name, ((const struct constant *)b)->name);
}

ohmstar_status constants_add(struct constants *constants, struct span name, double value,
                             ohmstar_error *error)
{
    const struct constant constant = named(name, value);
    struct constant *list = realloc(constants->list, (constants->count + 1) * sizeof *list);
    if (!list)
        return case_out_of_memory(error);
    int place = constants->count++;
    for (; place > 0 && by_name(&list[place - 1], &constant) > 0; place--)
        list[place] = list[place - 1];
    list[place] = constant;
    constants->list = list;
    return OHMSTAR_OK;
}

const struct constant *constant_find(const struct constants *constants, struct span name)
{
    if (name.length >= MAX_NAME || constants->count == 0)
        return NULL;
    const struct constant wanted = named(name, 0);
    return bsearch(&wanted, constants->list, constants->count, sizeof wanted, by_name);
}
