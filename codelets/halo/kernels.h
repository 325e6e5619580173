/* Packing, unpacking and physical boundaries, for one cell of one segment. */
#ifndef OHMSTAR_HALO_KERNELS_H
#define OHMSTAR_HALO_KERNELS_H

#include "halo/exchange.h"

/* A tile thinner than its halo is alone along that axis, and wraps round more than once. */
INLINE int wrapped(int index, int cells, int side)
{
    return side && cells < GHOSTS ? (index + GHOSTS * cells) % cells : index;
}

INLINE struct cell packed_cell(const struct shape *shape, int piece, struct cell c)
{
    c.i = wrapped(c.i, shape->cells[0], piece_side(piece, 0));
    c.j = wrapped(c.j, shape->cells[1], piece_side(piece, 1));
    c.k = wrapped(c.k, shape->cells[2], piece_side(piece, 2));
    return c;
}

/* How a ghost follows from the tile's own values along one axis. */
struct image {
    int source;
    int wall; /* the index of the reflecting face, or -1 */
};

INLINE struct image image_along(const struct shape *shape, const struct group *g, int piece,
                                int axis, int index)
{
    const int side = piece_side(piece, axis), kind = shape->boundary[axis][side > 0];
    struct image image = {index, -1};
    if (side == 0 || !(copied_kinds(g) >> kind & 1))
        return image;
    const int on_faces = axis == g->face_axis, last = shape->cells[axis] - 1 + on_faces;
    if (kind == BOUNDARY_REFLECT) {
        image.wall = side < 0 ? 0 : shape->cells[axis];
        index = 2 * image.wall - 1 + on_faces - index;
    }
    image.source = index < 0 ? 0 : index > last ? last : index;
    return image;
}

/* Outflow copies the nearest value. A conducting wall mirrors it, and turns over the normal
 * velocity and the tangential E; the normal B is odd about its value on the wall. */
INLINE void boundary_cell(const struct exchange *x, GLOBAL double *array, int piece, int group,
                          struct cell c)
{
    const struct group *g = &x->group[group];
    const struct view *view = &x->view[g->array];
    const struct image image[3] = {image_along(&x->shape, g, piece, 0, c.i),
                                   image_along(&x->shape, g, piece, 1, c.j),
                                   image_along(&x->shape, g, piece, 2, c.k)};
    const struct cell source = {image[0].source, image[1].source, image[2].source};
    const long from = view_offset(view, source), to = view_offset(view, c);
    for (int f = g->first; f < g->first + g->count; f++) {
        double value = array[from + f * view->field];
        const int electric = f >= F_KICK ? f - F_KICK : f >= F_E && f < F_B ? f - F_E : -1;
        UNROLL
        for (int d = 0; d < 3; d++) {
            if (image[d].wall < 0)
                continue;
            if (f == F_M + d || (electric >= 0 && electric != d)) {
                value = -value;
            } else if (f == F_B + d) {
                const struct cell wall = moved(source, d, image[d].wall - image[d].source);
                value = 2 * array[view_offset(view, wall) + (x->wall_b + d) * view->field] - value;
            }
        }
        array[to + f * view->field] = value;
    }
}

/* The work of one device thread: every `stride`-th cell of a segment, from the `first`. */
INLINE void halo_kernel(const struct exchange *x, GLOBAL double *array, GLOBAL double *buffer,
                        int piece, int group, int first, int stride)
{
    const struct group *g = &x->group[group];
    const struct view *view = &x->view[g->array];
    const struct box box = action_box(x, piece, group);
    const int cells = box_cells(&box);
    if (first >= cells)
        return;
    const int width = box.upper[0] - box.lower[0], height = box.upper[1] - box.lower[1];
    const long start =
        x->piece_origin[piece] + segment_start(x, piece, group, x->action == HALO_PACK);
    for (int n = first; n < cells; n += stride) {
        const struct cell c = {box.lower[0] + n % width, box.lower[1] + n / width % height,
                               box.lower[2] + n / width / height};
        if (x->action == HALO_BOUNDARY) {
            boundary_cell(x, array, piece, group, c);
            continue;
        }
        const long own =
            view_offset(view, x->action == HALO_PACK ? packed_cell(&x->shape, piece, c) : c);
        for (int f = 0; f < g->count; f++) {
            GLOBAL double *in_tile = array + own + (g->first + f) * view->field;
            GLOBAL double *in_piece = buffer + start + (long)f * cells + n;
            if (x->action == HALO_PACK)
                *in_piece = *in_tile;
            else
                *in_tile = *in_piece;
        }
    }
}

#endif
