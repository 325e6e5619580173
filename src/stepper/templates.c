/* Working out each shape of tile's tasks, once. */
#include "stepper/stepper.h"

#include "runtime/trace.h"
#include "tasks/split.h"

#include <stdlib.h>
#include <string.h>

static const struct task_kind side_tasks[SIDE_TASKS] = {
    [TASK_SEND_MEANS] = {CODELET_HALO, OP_PACK_MEANS, false},
    [TASK_SEND_PRIMITIVES] = {CODELET_HALO, OP_PACK_PRIMITIVES, false},
    [TASK_FIRST_FLAGS] = {CODELET_SENSOR, OP_UNPACK_PRIMITIVES | OP_SENSOR, false},
    [TASK_FIRST_RESISTIVITY] = {CODELET_HALO, OP_UNPACK_PRIMITIVES | OP_RESISTIVITY, false},
    [TASK_RECEIVE_AND_MEASURE] = {CODELET_OBSERVE, OP_UNPACK_PRIMITIVES | OP_MEASURE, true},
    [TASK_MEASURE] = {CODELET_MEASURE, OP_UNPACK_MEANS | OP_OBSERVE | OP_MEASURE, false},
    [TASK_OBSERVE] = {CODELET_OBSERVE, OP_UNPACK_MEANS | OP_OBSERVE, true},
    [TASK_OBSERVE_AND_SEND] = {CODELET_OBSERVE, OP_UNPACK_MEANS | OP_OBSERVE | OP_PACK_PRIMITIVES,
                               true},
    [TASK_RECEIVE_OBSERVED] = {CODELET_HALO, OP_UNPACK_PRIMITIVES, true},
    [TASK_SAVE] = {CODELET_SAVE, OP_SAVE, false},
};

static void prepare(struct stepper *stepper, struct task_template *templ, struct task_kind kind,
                    const struct setup *setup, const struct round *round)
{
    if (!kind.ops)
        return;
    task_prepare(
        templ, kind.codelet,
        &(struct job){.setup = setup, .round = round, .ops = kind.ops, .exports = kind.exports});
    for (int n = 0; n < 2; n++) {
        if (templ->scratch[n] > stepper->scratch[n])
            stepper->scratch[n] = templ->scratch[n];
    }
}

struct step_cost step_cost(const struct setup *setup, const struct rounds *rounds, bool fused,
                           struct speed device)
{
    struct step_cost sum = {0};
    for (const struct round *round = rounds->round; round < rounds->round + rounds->count;
         round++) {
        struct task_kind kind[ROUND_TASKS];
        round_tasks(kind, fused, setup->fallback != FALLBACK_NONE);
        for (int n = 0; n < ROUND_TASKS; n++) {
            struct task_template templ;
            task_prepare(&templ, kind[n].codelet,
                         &(struct job){.setup = setup, .round = round, .ops = kind[n].ops});
            for (int on_device = 0; on_device < 2; on_device++) {
                sum.cost[on_device].operations += templ.cost[on_device].operations;
                sum.cost[on_device].bytes += templ.cost[on_device].bytes;
            }
            sum.device_seconds += task_roofline_seconds(&templ, device);
            sum.launches += templ.launches;
            sum.tasks += kind[n].ops != 0;
            sum.buffers += templ.buffers;
            sum.scratch = templ.scratch[0] > sum.scratch ? templ.scratch[0] : sum.scratch;
        }
    }
    return sum;
}

static struct tile_templates *templates_for(struct stepper *stepper, const struct setup *setup,
                                            bool fused)
{
    struct tile_templates *templates = stepper->templates;
    while (templates && memcmp(&templates->setup.shape, &setup->shape, sizeof setup->shape) != 0)
        templates = templates->next;
    if (templates)
        return templates;
    templates = calloc(1, sizeof *templates);
    if (!templates)
        return NULL;
    templates->setup = *setup;
    templates->next = stepper->templates;
    stepper->templates = templates;

    const struct round *rounds = stepper->rounds.round;
    for (int r = 0; r < stepper->rounds.count; r++) {
        struct task_kind kind[ROUND_TASKS];
        round_tasks(kind, fused, setup->fallback != FALLBACK_NONE);
        for (int n = 0; n < ROUND_TASKS; n++)
            prepare(stepper, &templates->round[r][n], kind[n], &templates->setup, &rounds[r]);
    }
    for (int n = 0; n < SIDE_TASKS; n++)
        prepare(stepper, &templates->side_task[n], side_tasks[n], &templates->setup, &rounds[0]);
    return templates;
}

static const struct task_template *task_of_step(const void *context, long tile, int task)
{
    const struct stepper *stepper = context;
    return &stepper->templates_of_tile[tile]->round[task / ROUND_TASKS][task % ROUND_TASKS];
}

bool stepper_prepare(struct stepper *stepper, bool fused)
{
    stepper->scratch[0] = stepper->scratch[1] = ALIGNMENT;
    stepper->templates_of_tile =
        calloc((size_t)stepper->tiles.count + 1, sizeof(struct tile_templates *));
    if (!stepper->templates_of_tile)
        return false;
    for (long n = 0; n < stepper->tiles.count; n++) {
        stepper->templates_of_tile[n] =
            templates_for(stepper, &stepper->tiles.tile[n].setup, fused);
        if (!stepper->templates_of_tile[n])
            return false;
    }
    trace_step(0);
    const struct step_tasks tasks = {&stepper->tiles, stepper->scratch[1],
                                     stepper->rounds.count * ROUND_TASKS, task_of_step, stepper};
    return balance_start(&stepper->balance, tasks);
}

void stepper_free(struct stepper *stepper)
{
    tiles_free(&stepper->tiles);
    while (stepper->templates) {
        struct tile_templates *next = stepper->templates->next;
        free(stepper->templates);
        stepper->templates = next;
    }
    free(stepper->templates_of_tile);
    free(stepper->balance.before);
    splits_close();
}
