#include "launch/operations.h"

#include <assert.h>

static struct group group_of(int first, int count, int depth, int reach)
{
    return (struct group){.first = first,
                          .count = count,
                          .face_axis = -1,
                          .depth = {{depth, depth}, {depth, depth}, {depth, depth}},
                          .reach = reach};
}

void describe_exchange(struct exchange *x, const struct setup *setup, enum halo halo, bool whole)
{
    const bool means = halo == HALO_MEANS;
    *x = (struct exchange){.shape = setup->shape, .wall_b = means ? F_B : F_FACE_B};
    x->group[x->groups++] =
        means ? group_of(0, CELL_FIELDS, 1, 1) : group_of(0, MEAN_FIELDS, GHOSTS, 3);
    for (int d = 0; d < 3; d++) {
        struct group *g = &x->group[x->groups++];
        *g = means ? group_of(F_B + d, 1, 1, 2) : group_of(F_FACE_B + d, 1, GHOSTS, 3);
        g->face_axis = d;
        /* The centred B is interpolated from four faces; later only the tile's own are read. */
        g->depth[d][0] = means ? 1 : 0;
        g->depth[d][1] = means ? 2 : 1;
    }
    if (whole && (!means || setup->fallback != FALLBACK_NONE)) {
        struct group *g = &x->group[x->groups++];
        *g = means ? group_of(0, 1, GHOSTS, 3) : group_of(F_KICK, 3, 1, 1);
        g->array = means;
        g->extends = 1;
    }
}

/* A launch's first two slots are the exchange's arrays. */
static void plan_action(struct plan *plan, enum halo halo, bool whole, enum slot slot, int action)
{
    assert(plan->exchanges < MAX_EXCHANGES);
    struct exchange *x = &plan->exchange[plan->exchanges++];
    describe_exchange(x, plan->job->setup, halo, whole);
    x->action = action;

    plan_new_sweep(plan);
    struct launch *launch = plan_launch(plan, KERNEL_HALO, (struct box){0}, 0);
    plan_new_sweep(plan);
    launch->exchange = x;
    const enum access access = action == HALO_PACK ? READ : READ_WRITE;
    for (int n = 0; n <= x->group[x->groups - 1].array; n++) {
        const struct array array = plan_array(plan, n == 0 ? slot : SLOT_FLAGS, access);
        launch->slot[n] = array.slot;
        x->view[n] = array.view;
    }

    for (int piece = 0; piece < PIECES && action != HALO_BOUNDARY; piece++) {
        for (int g = 0; g < x->groups; g++) {
            const struct box box = action_box(x, piece, g);
            if (box_cells(&box) == 0)
                continue;
            if (action == HALO_PACK)
                plan->access[SLOT_OUTGOING + piece] = WRITE;
            else
                plan->access[SLOT_INCOMING + piece] = READ;
            break;
        }
    }
}

void plan_pack(struct plan *plan, enum halo halo, bool whole, enum slot slot)
{
    plan_action(plan, halo, whole, slot, HALO_PACK);
}

void plan_unpack(struct plan *plan, enum halo halo, bool whole, enum slot slot)
{
    plan_action(plan, halo, whole, slot, HALO_UNPACK);
    /* A boundary's edges and corners copy what the neighbours sent, so it comes second. */
    if ((piece_crossings(plan->shape, 0) | piece_crossings(plan->shape, PIECES - 1)) !=
        1 << BOUNDARY_PERIODIC)
        plan_action(plan, halo, whole, slot, HALO_BOUNDARY);
}
