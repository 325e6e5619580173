/* Which tasks a tile has, and what each of them does. */
#include "stepper/stepper.h"

#include "runtime/trace.h"

#include <stdlib.h>
#include <string.h>

struct task_kind {
    enum codelet codelet;
    unsigned ops;
    bool exports;
};

static const struct task_kind errands[ERRANDS] = {
    [ERRAND_SEND_MEANS] = {CODELET_HALO, OP_PACK_MEANS, false},
    [ERRAND_SEND_PRIMITIVES] = {CODELET_HALO, OP_PACK_PRIMITIVES, false},
    [ERRAND_FIRST_FLAGS] = {CODELET_SENSOR, OP_UNPACK_PRIMITIVES | OP_SENSOR, false},
    [ERRAND_MEASURE] = {CODELET_MEASURE, OP_UNPACK_MEANS | OP_OBSERVE | OP_MEASURE, false},
    [ERRAND_OBSERVE] = {CODELET_OBSERVE, OP_UNPACK_MEANS | OP_OBSERVE, true},
    [ERRAND_OBSERVE_AND_SEND] = {CODELET_OBSERVE, OP_UNPACK_MEANS | OP_OBSERVE | OP_PACK_PRIMITIVES,
                                 true},
    [ERRAND_RECEIVE_OBSERVED] = {CODELET_HALO, OP_UNPACK_PRIMITIVES, true},
    [ERRAND_SAVE] = {CODELET_SAVE, OP_SAVE, false},
};

/* Those that are left out have no operations. */
static void round_tasks(struct task_kind kind[ROUND_TASKS], bool fused, bool senses)
{
    const struct task_kind separate[ROUND_TASKS] = {
        {CODELET_RECOVER, OP_UNPACK_MEANS | OP_RECOVER, false},
        {CODELET_IMPLICIT, OP_IMPLICIT | OP_PACK_PRIMITIVES, false},
        {CODELET_HALO, OP_UNPACK_PRIMITIVES, false},
        {CODELET_FLUX, OP_FLUX, false},
        {CODELET_EMF, OP_EMF, false},
        {CODELET_UPDATE, OP_UPDATE | (senses ? 0 : OP_PACK_MEANS), false},
        {CODELET_SENSOR, senses ? OP_SENSOR | OP_PACK_MEANS : 0, false}};
    memcpy(kind, separate, sizeof separate);
    if (!fused)
        return;
    memset(kind, 0, sizeof separate);
    kind[0].codelet = CODELET_RECOVER_IMPLICIT;
    kind[FIRST_EXPLICIT_TASK].codelet = CODELET_FLUX_EMF_UPDATE;
    for (int n = 0; n < ROUND_TASKS; n++)
        kind[n < FIRST_EXPLICIT_TASK ? 0 : FIRST_EXPLICIT_TASK].ops |= separate[n].ops;
}

static void prepare(struct stepper *stepper, struct task_form *form, struct task_kind kind,
                    const struct setup *setup, const struct round *round)
{
    if (!kind.ops)
        return;
    task_prepare(
        form, kind.codelet,
        &(struct job){.setup = setup, .round = round, .ops = kind.ops, .exports = kind.exports});
    for (int n = 0; n < 2; n++) {
        if (form->scratch[n] > stepper->scratch[n])
            stepper->scratch[n] = form->scratch[n];
    }
}

struct cost device_step_cost(const struct setup *setup, const struct rounds *rounds, bool fused)
{
    struct cost sum = {0, 0};
    for (const struct round *round = rounds->round; round < rounds->round + rounds->count;
         round++) {
        struct task_kind kind[ROUND_TASKS];
        round_tasks(kind, fused, round->last && setup->fallback != FALLBACK_NONE);
        for (int n = 0; n < ROUND_TASKS; n++) {
            struct task_form form;
            task_prepare(&form, kind[n].codelet,
                         &(struct job){.setup = setup, .round = round, .ops = kind[n].ops});
            sum.operations += form.cost[1].operations;
            sum.bytes += form.cost[1].bytes;
        }
    }
    return sum;
}

static struct tile_forms *forms_for(struct stepper *stepper, const struct setup *setup, bool fused)
{
    struct tile_forms *forms = stepper->forms;
    while (forms && memcmp(&forms->setup.shape, &setup->shape, sizeof setup->shape) != 0)
        forms = forms->next;
    if (forms)
        return forms;
    forms = calloc(1, sizeof *forms);
    if (!forms)
        return NULL;
    forms->setup = *setup;
    forms->next = stepper->forms;
    stepper->forms = forms;

    const struct round *rounds = stepper->rounds.round;
    for (int r = 0; r < stepper->rounds.count; r++) {
        struct task_kind kind[ROUND_TASKS];
        round_tasks(kind, fused, rounds[r].last && setup->fallback != FALLBACK_NONE);
        for (int n = 0; n < ROUND_TASKS; n++)
            prepare(stepper, &forms->round[r][n], kind[n], &forms->setup, &rounds[r]);
    }
    for (int n = 0; n < ERRANDS; n++)
        prepare(stepper, &forms->errand[n], errands[n], &forms->setup, &rounds[0]);
    return forms;
}

bool stepper_prepare(struct stepper *stepper, bool fused)
{
    stepper->scratch[0] = stepper->scratch[1] = ALIGNMENT;
    stepper->forms_of_tile = calloc((size_t)stepper->tiles.count + 1, sizeof(struct tile_forms *));
    if (!stepper->forms_of_tile)
        return false;
    for (long n = 0; n < stepper->tiles.count; n++) {
        stepper->forms_of_tile[n] = forms_for(stepper, &stepper->tiles.tile[n].setup, fused);
        if (!stepper->forms_of_tile[n])
            return false;
    }
    trace_step(0);
    return balance_start(stepper);
}

void stepper_free(struct stepper *stepper)
{
    tiles_free(&stepper->tiles);
    while (stepper->forms) {
        struct tile_forms *next = stepper->forms->next;
        free(stepper->forms);
        stepper->forms = next;
    }
    free(stepper->forms_of_tile);
    free(stepper->balance.before);
}
