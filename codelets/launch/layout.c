#include "launch/layout.h"

#include "fields/counters.h"
#include "fields/quantities.h"

static void grow(unsigned char *size, int least)
{
    *size = (unsigned char)(*size > least ? *size : least);
}

/* Up to the last that the run measures. */
static int quantities_of(const struct setup *setup)
{
    if (setup->columns)
        return Q_OWN + OWN_QUANTITIES * setup->columns;
    return tracer_count(setup) ? Q_TRACER + tracer_count(setup)
                               : Q_BUDGET + setup->extent[SLOT_BUDGET].fields;
}

void lay_out_arrays(struct setup *setup, const struct rounds *rounds, bool fused)
{
    struct extent *of = setup->extent;
    for (int slot = 0; slot < ARRAYS; slot++)
        of[slot] = (struct extent){.stages = 1};
    FOR_FIELDS (field, setup->features) {
        struct extent *extent = &of[field->slot];
        grow(&extent->fields, field->index + field_components(field));
        grow(&extent->below, field->ghosts.depth);
        grow(&extent->below, field->ghosts.normal[0]);
        grow(&extent->above, field->ghosts.depth);
        grow(&extent->above, field->ghosts.normal[1]);
    }
    of[SLOT_CELL_RATES].fields = CELL_FIELDS + setup->scalars;
    of[SLOT_FACE_RATES].fields = 3;
    of[SLOT_FACE_RATES].above = 1;
    of[SLOT_STAGE] = of[SLOT_START];
    of[SLOT_POINT].fields = setup->features & WITH_ENTROPY ? F_POINT_SCALAR + 1 : POINT_FIELDS;
    of[SLOT_INCREMENTS].fields = 3;
    of[SLOT_TOTALS].fields = quantities_of(setup);
    of[SLOT_OBSERVED] = of[SLOT_PRIMITIVES];
    grow(&of[SLOT_OBSERVED].fields, OBSERVED_FIELDS);
    of[SLOT_SAVED] = (struct extent){saved_field_count(setup->features), 1, 0, 1};

    /* A fused task keeps in its scratch what no later round reads. */
    of[SLOT_POINT].stages = !fused;
    of[SLOT_INCREMENTS].stages = rounds->kept_increments;
    of[SLOT_CELL_RATES].stages = of[SLOT_FACE_RATES].stages =
        fused && rounds->kept_rates == 1 ? 0 : rounds->kept_rates;
}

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

/* A row has room for a vector before the tile's first cell, and for two after its last. */
static struct view table_view(const struct setup *setup)
{
    int longest = 0;
    for (int d = 0; d < setup->shape.dims; d++)
        longest = setup->shape.cells[d] > longest ? setup->shape.cells[d] : longest;
    const long row = odd_lines(longest + 3L * ALIGNMENT);
    return (struct view){.origin = whole_lines(setup->programs_length) + ALIGNMENT,
                         .field = row,
                         .stride = {row * setup->table_rows, 2 * row * setup->table_rows}};
}

struct view array_view(const struct setup *setup, enum slot slot)
{
    if (slot == SLOT_TABLES)
        return table_view(setup);
    if (slot == SLOT_STATUS || slot == SLOT_DRIVING)
        return (struct view){0};
    struct box box = grown_box(&setup->shape, setup->extent[slot].below, setup->extent[slot].above);
    if (slot == SLOT_TOTALS)
        box.upper[1] = box.upper[2] = 1;
    /* The sensor writes a row while the next one's ghosts are still read, so its last vector must
     * end before them. */
    if (slot == SLOT_FLAGS && box.upper[0] < whole_lines(setup->shape.cells[0]))
        box.upper[0] = (int)whole_lines(setup->shape.cells[0]);
    /* Cell 0 or -1 is aligned, and a row's lower ghosts end the row before. */
    struct view view = ring_view(&box, 0, 0);
    view.origin += ALIGNMENT + box.lower[0] + (slot == SLOT_PRIMITIVES || slot == SLOT_FLAGS);
    return view;
}

long array_length(const struct setup *setup, enum slot slot)
{
    if (slot == SLOT_STATUS)
        return STATUS_WORDS * sizeof(unsigned) / sizeof(double);
    if (slot == SLOT_TABLES)
        return whole_lines(setup->programs_length) +
               table_view(setup).stride[0] * setup->shape.dims;
    /* One line before the first row, and two that a vector's stencil may read after the last. */
    const struct extent *extent = &setup->extent[slot];
    const long length = array_view(setup, slot).field * extent->fields * extent->stages;
    return length ? length + 3L * ALIGNMENT : 0;
}
