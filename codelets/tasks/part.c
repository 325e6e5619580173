#include "tasks/part.h"

#include "backends/cpu_halo.h"
#include "measure/kernels.h"
#include "stage/stage.h"

#include <string.h>

enum {
    HALO_OPS = OP_UNPACK_MEANS | OP_UNPACK_PRIMITIVES | OP_PACK_MEANS | OP_PACK_PRIMITIVES,
    RATE_OPS = OP_FLUX | OP_EMF
};

struct part part_of(const struct job *job, const int cut[3], int index)
{
    struct part part = {.job = job, .setup = *job->setup};
    struct shape *shape = &part.setup.shape;
    const int at[3] = {0, index % cut[1], index / cut[1]};
    int first[3] = {0};
    for (int d = 1; d < 3; d++) {
        first[d] = (int)((long)shape->cells[d] * at[d] / cut[d]);
        shape->cells[d] = (int)((long)shape->cells[d] * (at[d] + 1) / cut[d]) - first[d];
        for (int end = 0; end < 2; end++) {
            if (at[d] != end * (cut[d] - 1))
                shape->boundary[d][end] = BOUNDARY_PERIODIC;
        }
    }
    part.corner = (struct cell){0, first[1], first[2]};
    part.status[STATUS_FAILURE_STEP] = part.status[STATUS_FAILURE] = NO_FAILURE;
    return part;
}

int part_turns(const struct job *job)
{
    return job->ops & RATE_OPS && job->ops & OP_UPDATE ? 2 : 1;
}

static struct job job_of(const struct part *part, int turn)
{
    struct job job = *part->job;
    job.ops &= ~HALO_OPS;
    if (part_turns(&job) == 2)
        job.ops &= turn == 0 ? RATE_OPS : ~RATE_OPS;
    job.whole = job.setup;
    job.setup = &part->setup;
    job.corner = part->corner;
    job.origin[1] += part->corner.j;
    job.origin[2] += part->corner.k;
    return job;
}

struct cost part_cost(const struct part *part, int turn)
{
    const struct job job = job_of(part, turn);
    struct plan plan;
    plan_job(&plan, &job, false);
    return plan_cost(&plan);
}

/* A part packs its own rows. It unpacks all the ghosts that it reads, so at a seam two parts write
 * the same values, each once. */
static void run_halos(const struct part *part, bool packs, const struct buffer buffer[SLOTS])
{
    const int first[3] = {0, part->corner.j, part->corner.k};
    struct box window = {0};
    for (int d = 1; d < 3; d++) {
        const int end = first[d] + part->setup.shape.cells[d];
        const bool last = end == part->job->setup->shape.cells[d];
        window.lower[d] = first[d] - (packs ? 0 : GHOSTS);
        window.upper[d] = end + (packs && !last ? 0 : GHOSTS);
    }
    struct plan plan;
    plan_job(&plan, part->job, false);
    for (const struct launch *launch = plan.launch; launch < plan.launch + plan.launches;
         launch++) {
        if (launch->exchange && (launch->exchange->action == HALO_PACK) == packs) {
            const struct halo_memory memory = launch_halo_memory(launch, buffer);
            halo_on_cpu(launch->exchange, &memory, &window);
        }
    }
}

void part_run(struct part *part, int turn, const struct buffer buffer[SLOTS])
{
    struct buffer own[SLOTS];
    memcpy(own, buffer, sizeof own);
    own[SLOT_STATUS].base = (uintptr_t)part->status;
    own[SLOT_TOTALS].base = (uintptr_t)part->totals;
    if (turn == 0)
        run_halos(part, false, own);
    const struct job job = job_of(part, turn);
    struct plan plan;
    plan_job(&plan, &job, false);
    cpu_run(&plan, own);
    if (turn == part_turns(part->job) - 1)
        run_halos(part, true, own);
}

static void merge_status(const struct part *part, unsigned status[STATUS_WORDS])
{
    for (int counter = 0; counter < STATUS_FAILURE_STEP; counter++)
        status[counter] += part->status[counter];
    if (part->status[STATUS_HASTE] > status[STATUS_HASTE])
        status[STATUS_HASTE] = part->status[STATUS_HASTE];
    const unsigned step = part->status[STATUS_FAILURE_STEP], failure = part->status[STATUS_FAILURE];
    if (failure == NO_FAILURE || status[STATUS_FAILURE_STEP] < step)
        return;
    const unsigned per_row = (unsigned)part->setup.shape.cells[0] * CAUSES;
    const unsigned row = failure / per_row, rows = (unsigned)part->setup.shape.cells[1];
    const unsigned j = part->corner.j + row % rows, k = part->corner.k + row / rows;
    const unsigned in_tile =
        (k * part->job->setup->shape.cells[1] + j) * per_row + failure % per_row;
    status[STATUS_FAILURE_STEP] = step;
    status[STATUS_FAILURE] = in_tile < status[STATUS_FAILURE] ? in_tile : status[STATUS_FAILURE];
}

static void merge_totals(const struct part *part, double *totals)
{
    const struct view view = array_view(&part->setup, SLOT_TOTALS);
    const bool first = part->corner.j == 0 && part->corner.k == 0;
    for (int q = 0; q < part->setup.extent[SLOT_TOTALS].fields; q++) {
        for (int i = 0; i < part->setup.shape.cells[0]; i++) {
            const long n = view.origin + q * view.field + i;
            totals[n] = first ? part->totals[n] : combine(q, totals[n], part->totals[n]);
        }
    }
}

void part_merge(const struct part *part, const struct buffer buffer[SLOTS])
{
    /* NOLINTBEGIN(*-int-to-ptr) */
    if (buffer[SLOT_STATUS].base)
        merge_status(part, (unsigned *)buffer[SLOT_STATUS].base);
    if (part->job->ops & OP_MEASURE)
        merge_totals(part, (double *)buffer[SLOT_TOTALS].base);
    /* NOLINTEND(*-int-to-ptr) */
}
