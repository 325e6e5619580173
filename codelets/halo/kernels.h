/* Packing, unpacking and physical boundaries, for one cell of one segment. */
#ifndef OHMSTAR_HALO_KERNELS_H
#define OHMSTAR_HALO_KERNELS_H

#include "launch/exchange.h"

/* A tile thinner than its halo is alone along that axis, and wraps round more than once. */
INLINE int wrapped(int index, int cells, int side)
{
    return side && cells < GHOSTS ? (index + GHOSTS * cells) % cells : index;
}

INLINE struct cell packed_cell(const CONSTANT struct shape *shape, int neighbour, struct cell c)
{
    c.i = wrapped(c.i, shape->cells[0], neighbour_side(neighbour, 0));
    c.j = wrapped(c.j, shape->cells[1], neighbour_side(neighbour, 1));
    c.k = wrapped(c.k, shape->cells[2], neighbour_side(neighbour, 2));
    return c;
}

/* How a ghost follows from the tile's own values along one axis. */
struct image {
    int original;
    int wall; /* the index of the reflecting face, or -1 */
};

INLINE struct image image_along(const CONSTANT struct shape *shape, const CONSTANT struct group *g,
                                int neighbour, int axis, int index)
{
    const int side = neighbour_side(neighbour, axis), kind = shape->boundary[axis][side > 0];
    struct image image = {index, -1};
    if (axis == 0 && shape->wraps)
        image.original = (index + GHOSTS * shape->cells[0]) % shape->cells[0];
    if (side == 0 || !(copied_kinds(g) >> kind & 1))
        return image;
    const int on_faces = axis == g->face_axis, last = shape->cells[axis] - 1 + on_faces;
    if (MIRRORED_KINDS >> kind & 1) {
        image.wall = side < 0 ? 0 : shape->cells[axis];
        index = 2 * image.wall - 1 + on_faces - index;
    }
    image.original = index < 0 ? 0 : index > last ? last : index;
    return image;
}

/* Outflow copies the nearest value, and a tile that wraps that of its other end. A wall mirrors
 * it, with each field's parity. */
INLINE void boundary_cell(const CONSTANT struct exchange *x, GLOBAL double *array, int neighbour,
                          int group, struct cell c)
{
    const CONSTANT struct group *g = &x->group[group];
    const CONSTANT struct view *view = &x->view[g->array];
    const struct image image[3] = {image_along(&x->shape, g, neighbour, 0, c.i),
                                   image_along(&x->shape, g, neighbour, 1, c.j),
                                   image_along(&x->shape, g, neighbour, 2, c.k)};
    const struct cell original = {image[0].original, image[1].original, image[2].original};
    const long from = view_offset(view, original), to = view_offset(view, c);
    for (int f = g->first; f < g->first + g->count; f++) {
        double value = array[from + f * view->field];
        UNROLL
        for (int d = 0; d < 3; d++) {
            if (image[d].wall < 0)
                continue;
            const int end = neighbour_side(neighbour, d) > 0;
            if (g->odd[d][end] >> (f - g->first) & 1) {
                value = -value;
            } else if (g->odd_about_wall[d][end] >> (f - g->first) & 1) {
                const struct cell wall = moved(original, d, image[d].wall - image[d].original);
                value = 2 * array[view_offset(view, wall) + (x->wall_b + d) * view->field] - value;
            }
        }
        array[to + f * view->field] = value;
    }
}

/* The work of one device thread: every `stride`-th cell of a segment, from the `first`. */
INLINE void halo_kernel(const CONSTANT struct exchange *x, GLOBAL double *array,
                        GLOBAL double *buffer, int neighbour, int group, int first, int stride)
{
    const CONSTANT struct group *g = &x->group[group];
    const CONSTANT struct view *view = &x->view[g->array];
    const struct box box = action_box(x, neighbour, group);
    const int cells = box_cells(&box);
    if (first >= cells)
        return;
    const int width = box.upper[0] - box.lower[0], height = box.upper[1] - box.lower[1];
    const long start =
        x->buffer_origin[neighbour] + segment_start(x, neighbour, group, x->action == HALO_PACK);
    const bool nozzle = !g->extends && nozzle_towards(&x->shape, neighbour);
    for (int n = first; n < cells; n += stride) {
        const struct cell c = {box.lower[0] + n % width, box.lower[1] + n / width % height,
                               box.lower[2] + n / width / height};
        if (x->action == HALO_BOUNDARY && (!nozzle || isnan(buffer[start + n]))) {
            boundary_cell(x, array, neighbour, group, c);
            continue;
        }
        const long own =
            view_offset(view, x->action == HALO_PACK ? packed_cell(&x->shape, neighbour, c) : c);
        for (int f = 0; f < g->count; f++) {
            GLOBAL double *in_tile = array + own + (g->first + f) * view->field;
            GLOBAL double *in_halo = buffer + start + (long)f * cells + n;
            if (x->action == HALO_PACK)
                *in_halo = *in_tile;
            else
                *in_tile = *in_halo;
        }
    }
}

#endif
