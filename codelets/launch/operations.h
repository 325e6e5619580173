/* Each operation adds its launches to a plan. Its folder holds the kernels and this description. */
#ifndef OHMSTAR_LAUNCH_OPERATIONS_H
#define OHMSTAR_LAUNCH_OPERATIONS_H

#include "launch/plan.h"

/* The face B reaches two cells ahead of the centre that it is interpolated to. */
enum { POINT_LAG = 2 };
/* How far behind the fluxes the rates of cells and faces are ready. */
enum { CELL_RATE_LAG = 1, FACE_RATE_LAG = 3 };

/* halo. `whole` adds what travels only once a step: the flags with the means, and the kick with the
 * primitives. */
void describe_exchange(struct exchange *x, const struct setup *setup, enum halo halo, bool whole);
void plan_pack(struct plan *plan, enum halo halo, bool whole, enum slot slot);
void plan_unpack(struct plan *plan, enum halo halo, bool whole, enum slot slot);

/* recover: the face B goes to `primitives`, and the cells' point values to `point`. */
void plan_recover(struct plan *plan, struct array means, struct array primitives,
                  struct array point);

/* implicit */
void plan_implicit(struct plan *plan, struct array point);
void plan_inversion(struct plan *plan, struct array point, struct array observed);

/* reconstruct: where a CPU keeps both faces of the cells. */
struct kept_sides {
    struct array lower, upper;
};
struct kept_sides plan_kept_sides(struct plan *plan, struct array lower, int fields, int axis);
/* Nothing, and NULL, on a device. `faces` is where both sides are wanted. */
struct launch *plan_reconstruct(struct plan *plan, struct array source, unsigned fields, int axis,
                                struct box faces, struct kept_sides kept, int lag);
struct launch *plan_on_sides(struct plan *plan, enum kernel kernel, int axis, struct box faces,
                             struct kept_sides kept, struct array out);

/* flux */
struct box flux_faces(const struct shape *shape, int axis);
/* `known` has a bit for each primitive whose sides are already kept. */
struct array plan_riemann(struct plan *plan, int axis, struct kept_sides kept, unsigned known);
void plan_cell_rate(struct plan *plan, const struct array flux[3], struct array rates, int first);

/* emf */
struct emf_scratch {
    struct array face_e, edges;
};
struct emf_scratch plan_emf_scratch(struct plan *plan);
/* Returns a bit for each primitive that it leaves in `kept`, on all of flux_faces. */
unsigned plan_face_e(struct plan *plan, int axis, struct kept_sides kept, struct emf_scratch emf);
void plan_face_rate(struct plan *plan, struct array lower, struct emf_scratch emf,
                    struct array rates, int first);

/* update */
void plan_cell_update(struct plan *plan, struct array rates);
void plan_face_update(struct plan *plan, struct array rates);
void plan_save(struct plan *plan);

/* sensor */
void plan_sensor(struct plan *plan);

/* measure */
void plan_annotate(struct plan *plan, struct array observed);
void plan_measure(struct plan *plan, struct array observed);

#endif
