/* Gathering each tile's counters and totals, as it reaches the step in question. */
#include "solver/solver.h"

#include "solver/object.h"

#include "measure/kernels.h"
#include "solver/feeding.h"
#include "solver/observation.h"
#include "tasks/simulated.h"

#include <stdlib.h>
#include <string.h>

struct tile_report {
    struct pending_report *pending;
    const struct tile *tile;
    unsigned status[STATUS_WORDS];
    double total[QUANTITIES];
};

struct pending_report {
    struct solver *solver;
    bool measured;
    long awaited;
    struct tile_report tiles[];
};

static starpu_pthread_mutex_t lock = STARPU_PTHREAD_MUTEX_INITIALIZER;
static starpu_pthread_cond_t arrived = STARPU_PTHREAD_COND_INITIALIZER;

static void count_arrival(const struct tile_report *report, enum slot slot)
{
    starpu_data_release(report->tile->array[slot]);
    starpu_pthread_mutex_lock(&lock);
    if (--report->pending->awaited == 0)
        starpu_pthread_cond_broadcast(&arrived);
    starpu_pthread_mutex_unlock(&lock);
}

static void take_status(void *argument)
{
    struct tile_report *report = argument;
    const unsigned *status =
        starpu_data_handle_to_pointer(report->tile->array[SLOT_STATUS], STARPU_MAIN_RAM);
    if (SIMULATED)
        report->status[STATUS_FAILURE] = NO_FAILURE;
    else
        memcpy(report->status, status, sizeof report->status);
    count_arrival(report, SLOT_STATUS);
}

static void take_totals(void *argument)
{
    struct tile_report *report = argument;
    const struct shape *shape = &report->tile->setup.shape;
    const struct view view = array_view(&report->tile->setup, SLOT_TOTALS);
    const double *totals =
        starpu_data_handle_to_pointer(report->tile->array[SLOT_TOTALS], STARPU_MAIN_RAM);
    memset(report->total, 0, sizeof report->total);
    for (int q = 0; q < report->tile->setup.extent[SLOT_TOTALS].fields && !SIMULATED; q++) {
        const double *row = totals + view.origin + q * view.field;
        report->total[q] = row[0];
        for (int i = 1; i < shape->cells[0]; i++)
            report->total[q] = combine(q, report->total[q], row[i]);
    }
    count_arrival(report, SLOT_TOTALS);
}

static void submit_measures(struct solver *solver)
{
    const long count = solver->stepper.tiles.count;
    feed_boundaries(solver, HALO_MEANS, solver->at.time);
    if (solver->stepped &&
        !(formula_variables(solver->settings->own.column_values) & STENCIL_VARIABLES)) {
        for (long n = 0; n < count; n++)
            stepper_submit(&solver->stepper, n, TASK_MEASURE);
        return;
    }
    starpu_data_handle_t *copies = register_copies(solver, SLOT_OBSERVED);
    observe_with_ghosts(solver, copies, TASK_RECEIVE_AND_MEASURE);
    for (long n = 0; n < count; n++)
        starpu_data_unregister_submit(copies[n]);
    free((void *)copies);
}

struct pending_report *solver_request_report(struct solver *solver, bool measure)
{
    const struct tiles *tiles = &solver->stepper.tiles;
    struct pending_report *pending =
        calloc(1, sizeof *pending + (size_t)tiles->count * sizeof *pending->tiles);
    if (!pending)
        abort(); /* as StarPU would, on the tasks that follow */
    pending->solver = solver;
    pending->measured = measure;
    pending->awaited = tiles->count * (1 + measure);
    if (measure)
        submit_measures(solver);
    for (long n = 0; n < tiles->count; n++) {
        const struct tile *tile = &tiles->tile[n];
        struct tile_report *report = &pending->tiles[n];
        report->pending = pending;
        report->tile = tile;
        if (measure)
            starpu_data_acquire_cb(tile->array[SLOT_TOTALS], STARPU_R, take_totals, report);
        starpu_data_acquire_cb(tile->array[SLOT_STATUS], STARPU_R, take_status, report);
    }
    return pending;
}

static enum dimension quantity_dimension(int q)
{
    if (q < Q_FIRST_COUNT || (q >= Q_BUDGET && q < Q_OWN) || q == Q_B_SQUARED || q == Q_MINUS_RHO ||
        q == Q_MINUS_P)
        return ENERGY_DENSITY;
    return q == Q_DIV_B ? FIELD_STRENGTH : PURE_NUMBER;
}

static struct totals totals_of(const struct solver *solver, const double q[QUANTITIES])
{
    const struct grid_settings *grid = &solver->settings->grid;
    double volume = 1, width = INFINITY;
    for (int d = 0; d < grid->dims; d++) {
        volume *= is_radial(grid, d) ? 2 * M_PI : is_curved(grid) ? 1 : mean_width(grid, d);
        width = fmin(width, least_width(grid, d));
    }
    struct totals totals;
    for (int n = 0; n < QUANTITIES; n++)
        totals.of[n] = q[n] * solver->unit.of[quantity_dimension(n)] *
                       (n < Q_FIRST_COUNT || (n >= Q_BUDGET && !is_maximum(n)) ? volume
                        : n == Q_DIV_B                                         ? width
                                                                               : 1);
    return totals;
}

static struct failure failure_of(const struct tile_report *report)
{
    if (report->status[STATUS_FAILURE] == NO_FAILURE)
        return (struct failure){.step = -1};
    struct failure failure = {.step = report->status[STATUS_FAILURE_STEP] / 2,
                              .cause = (int)(report->status[STATUS_FAILURE] % CAUSES)};
    int number = (int)(report->status[STATUS_FAILURE] / CAUSES);
    for (int d = 0; d < 3; d++) {
        failure.cell[d] = report->tile->region.lower[d] + number % report->tile->region.count[d];
        number /= report->tile->region.count[d];
    }
    return failure;
}

struct report solver_await_report(struct pending_report *pending)
{
    starpu_pthread_mutex_lock(&lock);
    while (pending->awaited > 0)
        starpu_pthread_cond_wait(&arrived, &lock);
    starpu_pthread_mutex_unlock(&lock);

    struct solver *solver = pending->solver;
    struct report all = {.failure.step = -1, .device_failed = tasks_fault() != NULL};
    for (long n = 0; n < solver->stepper.tiles.count; n++) {
        const struct tile_report *tile = &pending->tiles[n];
        unsigned *seen = solver->seen[n];
        struct report one = {
            .floors = tile->status[STATUS_FLOORS] - seen[STATUS_FLOORS],
            .failed_solves = tile->status[STATUS_FAILED_SOLVES] - seen[STATUS_FAILED_SOLVES],
            .fallbacks = tile->status[STATUS_OVERSHOOTS] - seen[STATUS_OVERSHOOTS],
            .limited_fluxes = tile->status[STATUS_LIMITED_FLUXES] - seen[STATUS_LIMITED_FLUXES],
            .haste = tile->status[STATUS_HASTE],
            .failure = failure_of(tile),
            .measured = pending->measured,
            .totals = totals_of(solver, tile->total)};
        memcpy(seen, tile->status, sizeof tile->status);
        report_merge(&all, &one);
    }
    free(pending);
    return all;
}

static bool earlier(const struct failure *a, const struct failure *b)
{
    if (a->step != b->step)
        return b->step < 0 || (a->step >= 0 && a->step < b->step);
    if ((a->cause < CAUSE_NOT_FINITE) != (b->cause < CAUSE_NOT_FINITE))
        return a->cause < CAUSE_NOT_FINITE;
    for (int d = 2; d >= 0; d--) {
        if (a->cell[d] != b->cell[d])
            return a->cell[d] < b->cell[d];
    }
    return false;
}

void report_merge(struct report *into, const struct report *other)
{
    into->floors += other->floors;
    into->failed_solves += other->failed_solves;
    into->fallbacks += other->fallbacks;
    into->limited_fluxes += other->limited_fluxes;
    into->haste = other->haste > into->haste ? other->haste : into->haste;
    into->device_failed |= other->device_failed;
    if (earlier(&other->failure, &into->failure))
        into->failure = other->failure;
    if (other->measured && into->measured)
        totals_merge(&into->totals, &other->totals);
    else if (other->measured)
        into->totals = other->totals;
    into->measured |= other->measured;
}

const char *solver_device_error(void)
{
    return tasks_fault();
}
