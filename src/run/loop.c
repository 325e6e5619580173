/* Steps are submitted a few ahead of the last one whose report has come back. Waiting for that
 * report bounds the tasks in flight without a barrier, and is where ranks agree on stopping. A
 * step's files are held back until its report shows it sound. */
#include "loop.h"

#include "outcome.h"
#include "schedule.h"
#include "usage.h"
#include "warnings.h"

#include "io/writer.h"
#include "runtime/signals.h"
#include "runtime/usage.h"
#include "solver/drive.h"

#include <math.h>
#include <string.h>

enum { LEAST_LEAD = 2, MOST_LEAD = 16 };

struct wishes {
    bool row, checkpoint;
    unsigned streams; /* a bit for each whose time it is */
};

/* A step whose report is awaited. */
struct flight {
    struct pending_report *report;
    bool row;
    struct delivery files;
};

/* What one rank, or all, know after a step. */
struct verdict {
    struct report report;
    int signal;
    bool out_of_time, trouble;
    bool checkpoint_due; /* by the wall clock */
};

struct loop {
    struct run *run;
    struct writer writer;
    struct milestone submitted;
    long first_step;
    long saved_step;      /* of the newest checkpoint, written or on its way */
    double saved_seconds; /* when it was asked for */

    struct flight flights[MOST_LEAD + 1]; /* a ring */
    int oldest, flying;
    int holding; /* how many flights up to the last one with files */

    struct verdict verdict; /* the same on all ranks */
    ohmstar_error trouble;  /* this rank's */
    bool measured;
    struct row first, last; /* that were measured */
    double clock_start;     /* moved on by the time spent waiting for the writer */
};

static void merge_verdicts(void *into, const void *other)
{
    struct verdict *sum = into;
    const struct verdict *part = other;
    report_merge(&sum->report, &part->report);
    sum->signal = sum->signal ? sum->signal : part->signal;
    sum->out_of_time |= part->out_of_time;
    sum->trouble |= part->trouble;
    sum->checkpoint_due |= part->checkpoint_due;
}

static bool has_failed(const struct loop *loop)
{
    return loop->verdict.trouble || loop->verdict.report.failure.step >= 0;
}

static bool must_stop(const struct loop *loop)
{
    return has_failed(loop) || loop->verdict.signal || loop->verdict.out_of_time;
}

static void await_writer(struct loop *loop)
{
    writer_wait(&loop->writer, &loop->trouble);
    run_warn_of_flaws(loop->run, &loop->writer.flaws);
}

static void reach_verdict(struct loop *loop, const struct report *report)
{
    const struct run *run = loop->run;
    if (!writer_busy(&loop->writer))
        await_writer(loop);
    solver_boundary_error(run->solver, &loop->trouble);
    if (report->device_failed)
        ohmstar_fail(&loop->trouble, OHMSTAR_SYSTEM, "%s", solver_device_error());
    const double limit = run->settings->time.max_wall;
    const double interval = run->settings->output.checkpoint_seconds;
    const int signal = signals_take();
    loop->verdict = (struct verdict){
        .report = *report,
        .signal = signal ? signal : loop->verdict.signal,
        /* Not before the first step, so that a job that requeues itself always gets on. */
        .out_of_time = limit > 0 && wall_seconds() - run->start_seconds >= limit &&
                       loop->submitted.step > loop->first_step,
        .trouble = loop->trouble.status != OHMSTAR_OK,
        .checkpoint_due = interval > 0 && wall_seconds() - loop->saved_seconds >= interval,
    };
    ranks_merge(&run->ranks, &loop->verdict, &(struct verdict){0}, sizeof loop->verdict,
                merge_verdicts);
}

static void take_totals(struct loop *loop, const struct totals *totals)
{
    struct run *run = loop->run;
    run->at.max_div_b = fmax(run->at.max_div_b, relative_div_b(totals));
    loop->last = (struct row){run->settings, run->at, *totals};
    if (!loop->measured)
        loop->first = loop->last;
    loop->measured = true;
    if (dissipation_is_due(run->settings, run->at.step))
        dissipation_add(&run->at.dissipation, run->at.time, totals);
}

/* The steps that follow wait for it, so that they are the same however many are in flight. */
static bool adjusts_driver(const struct settings *settings, long step)
{
    return settings->driving.power > 0 && step % drive_interval(settings) == 0;
}

static void adjust_driver(struct loop *loop)
{
    struct run *run = loop->run;
    drive_adjust(&run->at.drive, run->settings, run->at.time, row_inertia(&loop->last),
                 &loop->last.totals);
}

static void tell_progress(const struct loop *loop)
{
    struct run *run = loop->run;
    const double steps = (double)(run->at.step - loop->first_step);
    const double seconds = wall_seconds() - loop->clock_start;
    run->result.seconds = seconds;
    run->result.cell_steps_per_second = (double)cell_count(&run->settings->grid) * steps / seconds;
    if (run->ranks.rank != 0 || !run->options.progress)
        return;
    const double left = schedule_remainder(run->settings, &run->at).steps;
    const ohmstar_progress progress = {
        .step = run->at.step,
        .time = run->at.time,
        .end = run->settings->time.end,
        .cell_steps_per_second = run->result.cell_steps_per_second,
        .seconds_left = left * seconds / steps,
        .fraction = (double)run->at.step / ((double)run->at.step + left),
    };
    run->options.progress(run->options.context, &progress);
}

static void accept_step(struct loop *loop, struct flight *flight)
{
    struct run *run = loop->run;
    const struct milestone *reached = &flight->files.at;
    const bool stepped = reached->step > run->at.step;
    run->at.step = reached->step;
    run->at.time = reached->time;
    run->at.dt = reached->dt;
    run->at.pending = reached->pending;
    memcpy(run->at.snapshots, reached->snapshots, sizeof reached->snapshots);
    if (loop->verdict.report.measured)
        take_totals(loop, &loop->verdict.report.totals);
    if (loop->verdict.report.measured && adjusts_driver(run->settings, run->at.step))
        adjust_driver(loop);
    if (stepped)
        tell_progress(loop);
    if (flight->row)
        history_append(&run->history, &loop->last, &loop->trouble);
    flight->files.at = run->at;
    if (flight->files.checkpoint) {
        run->saved.step = run->at.step;
        run->saved.time = run->at.time;
    }
    if (flight->files.snapshot || flight->files.checkpoint)
        writer_deliver(&loop->writer, &flight->files);
}

static void land_oldest(struct loop *loop)
{
    struct flight *flight = &loop->flights[loop->oldest];
    loop->oldest = (loop->oldest + 1) % (MOST_LEAD + 1);
    loop->flying--;
    loop->holding -= loop->holding > 0;

    const struct report report = solver_await_report(flight->report);
    if (!has_failed(loop)) {
        reach_verdict(loop, &report);
        run_warn_of_haste(loop->run, loop->verdict.report.haste, flight->files.at.dt);
        loop->run->at.floors += loop->verdict.report.floors;
        loop->run->at.failed_solves += loop->verdict.report.failed_solves;
        loop->run->at.fallbacks += loop->verdict.report.fallbacks;
        loop->run->at.limited_fluxes += loop->verdict.report.limited_fluxes;
    }
    if (has_failed(loop))
        delivery_free(&flight->files);
    else
        accept_step(loop, flight);
}

static void land_all_but(struct loop *loop, int flying)
{
    while (loop->flying > flying)
        land_oldest(loop);
}

/* Only one step's copies are in memory at a time. */
static void finish_earlier_files(struct loop *loop)
{
    land_all_but(loop, loop->flying - loop->holding);
    if (!writer_busy(&loop->writer))
        return;
    solver_wait(loop->run->solver);
    const double start = wall_seconds();
    await_writer(loop);
    loop->clock_start += wall_seconds() - start;
}

/* Leaves out the streams that are never written, counts the others' snapshots, and returns their
 * variables. */
static variable_set count_snapshots(struct loop *loop, unsigned *streams)
{
    const struct settings *settings = loop->run->settings;
    variable_set variables = 0;
    unsigned written = 0;
    for (int n = 0; n <= settings->further_streams; n++) {
        if (*streams >> n & 1 && stream_of(settings, n)->every >= 0) {
            written |= 1U << n;
            variables |= stream_of(settings, n)->variables;
            loop->submitted.snapshots[n]++;
        }
    }
    *streams = written;
    return variables;
}

/* Asks for the report and the files of the step just submitted. */
static void observe(struct loop *loop, struct wishes wishes)
{
    const struct settings *settings = loop->run->settings;
    struct solver *solver = loop->run->solver;
    struct delivery files = {.streams = settings->output.dir ? wishes.streams : 0};
    const variable_set variables = count_snapshots(loop, &files.streams);
    if (settings->output.dir && (files.streams || wishes.checkpoint)) {
        finish_earlier_files(loop);
        loop->holding = loop->flying + 1;
        if (files.streams)
            files.snapshot = solver_export_fields(solver, variables);
        if (wishes.checkpoint) {
            files.checkpoint = solver_export_saved(solver);
            loop->saved_step = loop->submitted.step;
            loop->saved_seconds = wall_seconds();
            loop->verdict.checkpoint_due = false;
        }
    }
    files.at = loop->submitted;
    /* Measuring also shows that a state is physical. The last has been measured for its row. */
    const bool measure = wishes.row || adjusts_driver(settings, files.at.step) ||
                         dissipation_is_due(settings, files.at.step) ||
                         (files.checkpoint && !schedule_is_over(settings, &files.at));
    loop->flights[(loop->oldest + loop->flying++) % (MOST_LEAD + 1)] = (struct flight){
        .report = solver_request_report(solver, measure),
        .row = wishes.row,
        .files = files,
    };
}

static bool is_due(long step, long every)
{
    return every > 0 && step % every == 0;
}

static void submit_step(struct loop *loop)
{
    const struct settings *settings = loop->run->settings;
    const struct output_settings *keys = &settings->output;
    struct milestone *at = &loop->submitted;

    const unsigned streams = schedule_advance(settings, at);
    const bool last = schedule_is_over(settings, at);
    solver_drive(loop->run->solver, loop->run->at.drive);
    at->pending = solver_step(loop->run->solver, at->step, at->time, at->dt).pending;
    observe(loop, (struct wishes){
                      .row = last || is_due(at->step, keys->history_every),
                      .streams = last ? ~0U : streams,
                      .checkpoint = !last && (is_due(at->step, keys->checkpoint_every) ||
                                              loop->verdict.checkpoint_due),
                  });
}

/* Short steps need more of them in flight to hide the wait for a report. */
static int steps_of_lead(const struct run *run)
{
    const double cells_in_flight = 1 << 16, tiles_in_flight = 64;
    const int *tile = run->output.tile;
    const double cells = (double)cell_count(&run->settings->grid) / run->ranks.count;
    const double tiles = cells / ((double)tile[0] * tile[1] * tile[2]);
    const double lead = fmin(cells_in_flight / cells, tiles_in_flight / tiles);
    return (int)fmin(fmax(lead, LEAST_LEAD), MOST_LEAD);
}

ohmstar_status run_steps(struct run *run)
{
    struct loop loop = {
        .run = run,
        .writer = {.output = &run->output},
        .first_step = run->at.step,
        .submitted = run->at,
        .saved_step = run->resumed ? run->at.step : -1,
        .saved_seconds = wall_seconds(),
        .verdict = {.report = {.failure = {.step = -1}}},
    };
    run->saved.step = loop.saved_step;
    run->saved.time = run->at.time;
    if (!is_resistive(run->settings))
        run->at.dissipation = (struct dissipation){.since = -1};
    const int lead = steps_of_lead(run);
    const struct output_settings *keys = &run->settings->output;

    observe(&loop, (struct wishes){.row = true, .streams = run->resumed ? 0 : ~0U});
    land_all_but(&loop, 0);
    runtime_usage_reset();
    loop.clock_start = wall_seconds();
    while (!must_stop(&loop) && !schedule_is_over(run->settings, &loop.submitted)) {
        submit_step(&loop);
        land_all_but(&loop, adjusts_driver(run->settings, loop.submitted.step) ? 0 : lead);
    }
    land_all_but(&loop, 0);
    run_sum_usage(run);

    /* After the last snapshot, so that the two copies are not in memory together. */
    const bool early = !schedule_is_over(run->settings, &loop.submitted);
    const bool save = loop.saved_step < run->at.step && (early || keys->checkpoint_every >= 0);
    if (!has_failed(&loop)) {
        observe(&loop, (struct wishes){.row = early, .checkpoint = save});
        land_all_but(&loop, 0);
    }
    await_writer(&loop);

    if (loop.measured && !named_values_take(&run->values, &loop.first, &loop.last))
        ohmstar_fail(&loop.trouble, OHMSTAR_SYSTEM, "out of memory");
    run->totals = loop.last.totals;
    if (loop.measured && is_resistive(run->settings))
        dissipation_add(&run->at.dissipation, loop.last.at.time, &run->totals);
    run->result.first = public_totals(&loop.first.totals);
    run->result.last = public_totals(&loop.last.totals);
    run->result.steps = run->at.step;
    run->result.time = run->at.time;
    run->result.max_div_b = run->at.max_div_b;
    run->result.floors = run->at.floors;
    run->result.failed_solves = run->at.failed_solves;
    run->result.fallbacks = run->at.fallbacks;
    if (ranks_agree(&run->ranks, loop.trouble.status, &loop.trouble)) {
        run->error = loop.trouble;
        return run->error.status;
    }
    if (has_failed(&loop))
        return run_unphysical(run, &loop.verdict.report.failure, &loop.submitted);
    return early ? run_stopped(run, loop.verdict.signal) : OHMSTAR_OK;
}
