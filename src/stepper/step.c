/* Submitting tasks. Their order comes from their access modes alone. */
#include "stepper/stepper.h"

static void submit(const struct stepper *stepper, long n, const struct task_form *form,
                   struct task_instance instance)
{
    struct tile *tile = &stepper->tiles.tile[n];
    const unsigned ops = form->job.ops;
    if (!ops)
        return;
    instance.step = (unsigned)stepper->step;
    instance.priority = tile->on_border + (form->codelet == CODELET_HALO);
    instance.arrays = tile->array;
    instance.incoming = tile->incoming[ops & OP_UNPACK_MEANS ? HALO_MEANS : HALO_PRIMITIVES];
    instance.outgoing = tile->outgoing[ops & OP_PACK_MEANS ? HALO_MEANS : HALO_PRIMITIVES];
    task_submit(form, &instance);
}

static void submit_to_all(const struct stepper *stepper, int round, int first, int end,
                          struct task_instance instance)
{
    for (long n = 0; n < stepper->tiles.count; n++) {
        for (int task = first; task < end; task++)
            submit(stepper, n, &stepper->forms_of_tile[n]->round[round][task], instance);
    }
}

void stepper_step(struct stepper *stepper, double dt, bool keeps_current)
{
    const struct task_instance instance = {.dt = dt, .keeps_current = keeps_current};
    starpu_iteration_push((unsigned long)stepper->step);
    for (int r = 0; r < stepper->rounds.count; r++) {
        const bool last = stepper->rounds.round[r].last;
        starpu_iteration_push((unsigned long)r);

        /* recover, implicit */
        submit_to_all(stepper, r, 0, FIRST_EXPLICIT_TASK, instance);
        tiles_exchange(&stepper->tiles, HALO_PRIMITIVES, last);

        /* halo, flux beside emf, update, sensor */
        submit_to_all(stepper, r, FIRST_EXPLICIT_TASK, ROUND_TASKS, instance);
        tiles_exchange(&stepper->tiles, HALO_MEANS, last);

        starpu_iteration_pop();
    }
    starpu_iteration_pop();
}

void stepper_errand(const struct stepper *stepper, long tile, enum errand errand)
{
    submit(stepper, tile, &stepper->forms_of_tile[tile]->errand[errand], (struct task_instance){0});
}
