#include "launch/layout.h"

static const struct {
    int fields; /* for each stage, where it keeps several */
    int below, above;
} arrays[ARRAYS] = {
    [SLOT_START] = {MEAN_FIELDS, 1, 2},
    [SLOT_STAGE] = {MEAN_FIELDS, 1, 2},
    [SLOT_PRIMITIVES] = {PRIMITIVE_FIELDS, GHOSTS, GHOSTS},
    [SLOT_FLAGS] = {1, GHOSTS, GHOSTS},
    [SLOT_POINT] = {POINT_FIELDS, 0, 0},
    [SLOT_KICKS] = {3, 0, 0},
    [SLOT_LEDGER] = {LEDGER_FIELDS, 0, 0},
    [SLOT_CELL_RATES] = {CELL_FIELDS, 0, 0},
    [SLOT_FACE_RATES] = {3, 0, 1},
    [SLOT_ETA] = {1, 0, 0},
    [SLOT_TOTALS] = {QUANTITIES, 0, 0},
    [SLOT_OBSERVED] = {OBSERVED_FIELDS, GHOSTS, GHOSTS},
    [SLOT_SAVED] = {SAVED_FIELDS, 0, 1},
};

static long whole_lines(long length)
{
    return (length + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
}

/* An odd count of lines, so that planes and fields fall into different cache sets. */
static long odd_lines(long length)
{
    return whole_lines(length) | ALIGNMENT;
}

struct box grown_box(const struct shape *shape, int below, int above)
{
    struct box box;
    for (int d = 0; d < 3; d++) {
        box.lower[d] = d < shape->dims ? -below : 0;
        box.upper[d] = shape->cells[d] + (d < shape->dims ? above : 0);
    }
    return box;
}

struct view ring_view(const struct box *box, int rows, int planes)
{
    struct view view = {.ring = {rows - 1, planes - 1}};
    view.stride[0] = whole_lines(box->upper[0] - box->lower[0]);
    view.stride[1] = odd_lines(view.stride[0] * (rows ? rows : box->upper[1] - box->lower[1]));
    view.field = odd_lines(view.stride[1] * (planes ? planes : box->upper[2] - box->lower[2]));
    view.origin = -box->lower[0] - (rows ? 0 : box->lower[1] * view.stride[0]) -
                  (planes ? 0 : box->lower[2] * view.stride[1]);
    return view;
}

struct view array_view(const struct shape *shape, enum slot slot)
{
    if (slot == SLOT_STATUS)
        return (struct view){0};
    struct box box = grown_box(shape, arrays[slot].below, arrays[slot].above);
    if (slot == SLOT_TOTALS)
        box.upper[1] = box.upper[2] = 1;
    /* Cell 0 or -1 is aligned, and a row's lower ghosts end the row before. */
    struct view view = ring_view(&box, 0, 0);
    view.origin += ALIGNMENT + box.lower[0] + (slot == SLOT_PRIMITIVES || slot == SLOT_FLAGS);
    return view;
}

long array_length(const struct shape *shape, enum slot slot, int stages)
{
    if (slot == SLOT_STATUS)
        return STATUS_WORDS * sizeof(unsigned) / sizeof(double);
    /* One line before the first row, and two that a vector's stencil may read after the last. */
    return array_view(shape, slot).field * arrays[slot].fields * stages + 3L * ALIGNMENT;
}
