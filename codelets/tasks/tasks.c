#include "tasks/tasks.h"

#include "backends/backends.h"
#include "tasks/execute.h"
#include "tasks/simulated.h"
#include "tasks/timing.h"

#include <stdlib.h>
#include <string.h>

#if defined(OHMSTAR_WITH_CUDA) || defined(STARPU_SIMGRID)
#define ON_CUDA .cuda_funcs = {task_execute}, .cuda_flags = {STARPU_CUDA_ASYNC},
#else
#define ON_CUDA
#endif
#ifdef OHMSTAR_WITH_OPENCL
#define ON_OPENCL .opencl_funcs = {task_execute}, .opencl_flags = {STARPU_OPENCL_ASYNC},
#else
#define ON_OPENCL
#endif
#ifdef STARPU_SIMGRID
#define MODEL .type = STARPU_PER_ARCH, .arch_cost_function = simulated_length
#else
#define MODEL .type = STARPU_HISTORY_BASED
#endif

static uint32_t footprint_of(struct starpu_task *task)
{
    return ((const struct task_argument *)task->cl_arg)->form->footprint;
}

#define CODELET(title)                                                                             \
    {                                                                                              \
        .name = (title), .cpu_funcs = {task_execute},                                              \
        ON_CUDA ON_OPENCL.nbuffers = STARPU_VARIABLE_NBUFFERS,                                     \
        .model = &(struct starpu_perfmodel){MODEL, .symbol = "ohmstar_" title,                     \
                                            .footprint = footprint_of},                            \
    }

static struct starpu_codelet codelets[CODELETS] = {
    [CODELET_RECOVER] = CODELET("recover"),
    [CODELET_IMPLICIT] = CODELET("implicit"),
    [CODELET_HALO] = CODELET("halo"),
    [CODELET_FLUX] = CODELET("flux"),
    [CODELET_EMF] = CODELET("emf"),
    [CODELET_UPDATE] = CODELET("update"),
    [CODELET_SENSOR] = CODELET("sensor"),
    [CODELET_RECOVER_IMPLICIT] = CODELET("recover_implicit"),
    [CODELET_FLUX_EMF_UPDATE] = CODELET("flux_emf_update"),
    [CODELET_OBSERVE] = CODELET("observe"),
    [CODELET_MEASURE] = CODELET("measure"),
    [CODELET_SAVE] = CODELET("save"),
};

const char *codelet_name(enum codelet codelet)
{
    return codelets[codelet].name;
}

const char *codelet_colour(enum codelet codelet)
{
    /* A fused task has the colour of its heaviest part. */
    static const char *const colours[CODELETS] = {[CODELET_RECOVER] = "#f0e442",
                                                  [CODELET_IMPLICIT] = "#e69f00",
                                                  [CODELET_HALO] = "#999999",
                                                  [CODELET_FLUX] = "#0072b2",
                                                  [CODELET_EMF] = "#56b4e9",
                                                  [CODELET_UPDATE] = "#009e73",
                                                  [CODELET_SENSOR] = "#cc79a7",
                                                  [CODELET_RECOVER_IMPLICIT] = "#e69f00",
                                                  [CODELET_FLUX_EMF_UPDATE] = "#0072b2",
                                                  [CODELET_OBSERVE] = "#882255",
                                                  [CODELET_MEASURE] = "#d55e00",
                                                  [CODELET_SAVE] = "#000000"};
    return colours[codelet];
}

/* All that changes what a task costs. */
static uint32_t footprint(const struct job *job)
{
    const struct setup *s = job->setup;
    const struct round *r = job->round;
    const int traits[] = {s->shape.dims,
                          s->shape.cells[0],
                          s->shape.cells[1],
                          s->shape.cells[2],
                          s->order,
                          s->riemann,
                          s->fallback,
                          s->gas.law.eos,
                          s->eta_varies,
                          s->eta_anomalous > 0,
                          (int)job->ops,
                          r->stages,
                          r->stage[0].earlier.count,
                          r->rates.count,
                          r->reuse != 0,
                          r->keeps_rates,
                          r->last,
                          cpu_path()};
    return starpu_hash_crc32c_be_n(traits, sizeof traits, 0);
}

void task_prepare(struct task_form *form, enum codelet codelet, const struct job *job)
{
    *form = (struct task_form){.codelet = codelet, .job = *job, .footprint = footprint(job)};
    struct plan plan;
    for (int on_device = 0; on_device < 2; on_device++) {
        plan_job(&plan, job, on_device);
        form->cost[on_device] = plan_cost(&plan);
        form->scratch[on_device] = plan.scratch;
    }
    form->launches = plan.launches;
    for (int slot = 0; slot < SLOT_SCRATCH; slot++) {
        if (plan.access[slot] != NO_ACCESS) {
            form->slot[form->buffers] = (unsigned char)slot;
            form->access[form->buffers++] = (unsigned char)plan.access[slot];
        }
    }
}

double task_expected(const struct task_form *form, int worker)
{
    struct task_argument argument = {.form = form};
    struct starpu_task task;
    starpu_task_init(&task);
    task.cl = &codelets[form->codelet];
    task.cl_arg = &argument;
    const double length =
        starpu_task_expected_length(&task, starpu_worker_get_perf_archtype(worker, 0), 0);
    starpu_task_clean(&task);
    return 1e-6 * length;
}

int task_home(const struct starpu_task *task)
{
    const bool ours = task->cl->cpu_funcs[0] == task_execute;
    return ours ? ((const struct task_argument *)task->cl_arg)->home : -1;
}

/* StarPU would wait until the reader is ready, which is when the last of its 26 neighbours ends. */
static void send_pieces(const struct starpu_task *task)
{
    const struct task_argument *argument = task->cl_arg;
    for (int n = 0; n < task->nbuffers && argument->sends; n++) {
        const int piece = argument->form->slot[n] - SLOT_OUTGOING;
        if (piece >= 0 && argument->reader[piece] != argument->home)
            starpu_data_prefetch_on_node_prio(task->dyn_handles[n], argument->reader[piece], 1,
                                              task->priority);
    }
}

static void finished(void *unused)
{
    (void)unused;
    const struct starpu_task *task = starpu_task_get_current();
    const struct task_argument *argument = task->cl_arg;
    send_pieces(task);
    if (argument->when_done)
        argument->when_done();
    if (task->profiling_info)
        timing_record(argument->form, task->profiling_info);
}

static starpu_data_handle_t handle_of(const struct task_instance *instance, int slot)
{
    if (slot >= SLOT_OUTGOING)
        return instance->outgoing[slot - SLOT_OUTGOING];
    return slot >= SLOT_INCOMING ? instance->incoming[slot - SLOT_INCOMING]
                                 : instance->arrays[slot];
}

void task_submit(const struct task_form *form, const struct task_instance *instance)
{
    static const enum starpu_data_access_mode modes[] = {
        [READ] = STARPU_R, [WRITE] = STARPU_W, [READ_WRITE] = STARPU_RW};

    /* StarPU frees all three with the task, and aborts likewise if it cannot allocate. */
    struct starpu_task *task = starpu_task_create();
    struct task_argument *argument = malloc(sizeof *argument);
    task->dyn_handles = calloc((size_t)form->buffers, sizeof(starpu_data_handle_t));
    task->dyn_modes = calloc((size_t)form->buffers, sizeof *task->dyn_modes);
    if (!argument || !task->dyn_handles || !task->dyn_modes)
        abort();

    *argument = (struct task_argument){.form = form,
                                       .job = form->job,
                                       .home = instance->home,
                                       .sends = instance->sends,
                                       .when_done = instance->when_done};
    memcpy(argument->reader, instance->reader, sizeof argument->reader);
    argument->job.step = instance->step;
    argument->job.dt = instance->dt;
    argument->job.keeps_current = instance->keeps_current;
    task->cl = &codelets[form->codelet];
    task->name = task->cl->name;
    task->cl_arg = argument;
    task->cl_arg_size = sizeof *argument;
    task->cl_arg_free = 1;
    task->priority = instance->priority;
    task->tag_id = (starpu_tag_t)instance->tile;
    task->flops = form->cost[0].operations;
    task->callback_func = finished;
    task->nbuffers = form->buffers;
    for (int n = 0; n < form->buffers; n++) {
        task->dyn_handles[n] = handle_of(instance, form->slot[n]);
        task->dyn_modes[n] = modes[form->access[n]];
    }
#ifdef STARPU_SIMGRID
    simulated_submission(form);
#endif
    /* Every worker can run every codelet, so this cannot be refused. */
    const int refused = starpu_task_submit(task);
    STARPU_CHECK_RETURN_VALUE(refused, "starpu_task_submit");
}
