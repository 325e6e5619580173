/* The variables of a checkpoint. */
#include "solver/object.h"

static const char *const names[SAVED_FIELDS] = {
    "D",    "mx",        "my",        "mz",        "energy",     "Ex",          "Ey",
    "Ez",   "face_Bx",   "face_By",   "face_Bz",   "guess_ux",   "guess_uy",    "guess_uz",
    "flag", "current_x", "current_y", "current_z", "added_mass", "added_energy"};

int saved_variable_count(void)
{
    return SAVED_FIELDS;
}

const char *saved_variable_name(int variable)
{
    return names[variable];
}

struct saved_place saved_place(int variable)
{
    if (variable >= F_SAVED_LEDGER)
        return (struct saved_place){SLOT_LEDGER, variable - F_SAVED_LEDGER};
    if (variable == F_SAVED_FLAG)
        return (struct saved_place){SLOT_FLAGS, 0};
    if (variable >= F_SAVED_U)
        return (struct saved_place){SLOT_PRIMITIVES, F_U + variable - F_SAVED_U};
    return (struct saved_place){SLOT_START, variable};
}

void saved_variable_extent(const struct grid_settings *grid, int variable, int extent[3])
{
    for (int d = 0; d < 3; d++)
        extent[d] =
            grid->cells[d] + (variable == F_B + d && grid->boundary[d][1] != BOUNDARY_PERIODIC);
}

struct region saved_region(const struct tile *tile, int variable)
{
    struct region region = tile->region;
    for (int d = 0; d < 3; d++)
        region.count[d] = owned_extent(&tile->setup.shape, d, variable - F_B);
    return region;
}
