/* The geometry of halos. A tile has a piece for each of its 26 neighbours, and a piece holds one
 * segment for each group of fields. */
#ifndef OHMSTAR_HALO_EXCHANGE_H
#define OHMSTAR_HALO_EXCHANGE_H

#include "launch/work.h"

enum { PIECES = 27, OWN_PIECE = 13, MAX_GROUPS = 5 };
enum { HALO_PACK, HALO_UNPACK, HALO_BOUNDARY };

struct group {
    int array; /* 0, or 1 for the flags */
    int first, count;
    int face_axis;   /* of a face field, else -1 */
    int depth[3][2]; /* ghost cells below and above */
    int reach;       /* 1: across faces; 2: and edges; 3: and corners */
    int extends;     /* copies outwards at a fixed boundary too */
};

/* One launch over all of a tile's pieces. */
struct exchange {
    struct shape shape;
    int action, groups;
    struct group group[MAX_GROUPS];
    int wall_b; /* the first field of face B */
    struct view view[2];
    long piece_origin[PIECES];
};

struct halo_memory {
    GLOBAL double *array[2];
    GLOBAL double *piece[PIECES];
};

/* -1, 0 or 1: where a piece's neighbour lies along an axis. */
INLINE int piece_side(int piece, int axis)
{
    return (axis == 0 ? piece : axis == 1 ? piece / 3 : piece / 9) % 3 - 1;
}

INLINE int opposite_piece(int piece)
{
    return PIECES - 1 - piece;
}

/* The last tile owns the face on a boundary that is not periodic. */
INLINE int owned_extent(const struct shape *shape, int axis, int face_axis)
{
    return shape->cells[axis] +
           (axis == face_axis && shape->boundary[axis][1] != BOUNDARY_PERIODIC);
}

/* A bit for each kind of boundary that a piece crosses. */
INLINE int piece_crossings(const struct shape *shape, int piece)
{
    int kinds = 0;
    UNROLL
    for (int d = 0; d < 3; d++) {
        if (piece_side(piece, d))
            kinds |= 1 << shape->boundary[d][piece_side(piece, d) > 0];
    }
    return kinds;
}

/* The kinds of boundary whose ghosts a tile makes from its own cells. */
INLINE int copied_kinds(const struct group *g)
{
    return 1 << BOUNDARY_OUTFLOW | 1 << BOUNDARY_REFLECT | g->extends << BOUNDARY_FIXED;
}

/* The ghosts that a piece fills, or the tile's own cells that it carries away. Empty where the
 * group does not reach that neighbour. */
INLINE struct box segment_box(const struct shape *shape, const struct group *g, int piece,
                              bool outgoing)
{
    struct box box;
    int sides = 0;
    UNROLL
    for (int d = 0; d < 3; d++) {
        const int side = piece_side(piece, d), n = shape->cells[d];
        const int below = d < shape->dims ? g->depth[d][0] : 0;
        const int above = d < shape->dims ? g->depth[d][1] : 0;
        const int owned = owned_extent(shape, d, g->face_axis);
        sides += side != 0;
        if (side == 0) {
            box.lower[d] = 0;
            box.upper[d] = owned;
        } else if (outgoing) {
            box.lower[d] = side < 0 ? 0 : n - below;
            box.upper[d] = side < 0 ? above : n;
        } else {
            box.lower[d] = side < 0 ? -below : owned;
            box.upper[d] = side < 0 ? 0 : above ? n + above : owned;
        }
    }
    if (sides == 0 || sides > g->reach)
        box.upper[0] = box.lower[0];
    return box;
}

INLINE int box_cells(const struct box *box)
{
    return (box->upper[0] - box->lower[0]) * (box->upper[1] - box->lower[1]) *
           (box->upper[2] - box->lower[2]);
}

/* Where a group's segment starts in its piece; past the last group, the piece's length. */
INLINE long segment_start(const struct exchange *x, int piece, int group, bool outgoing)
{
    long start = 0;
    for (int n = 0; n < group; n++) {
        const struct box box = segment_box(&x->shape, &x->group[n], piece, outgoing);
        start += (long)box_cells(&box) * x->group[n].count;
    }
    return start;
}

/* The cells that the exchange's action covers in a segment. */
INLINE struct box action_box(const struct exchange *x, int piece, int group)
{
    const struct group *g = &x->group[group];
    struct box box = segment_box(&x->shape, g, piece, x->action == HALO_PACK);
    const int kinds = piece_crossings(&x->shape, piece);
    const bool copied = (kinds & copied_kinds(g)) != 0;
    const bool acts = x->action == HALO_PACK     ? kinds == 1 << BOUNDARY_PERIODIC
                      : x->action == HALO_UNPACK ? !copied
                                                 : copied;
    if (!acts)
        box.upper[0] = box.lower[0];
    return box;
}

#endif
