/* What a device is asked to do in a round. */
#include "support/numbers.h"

#include "case/settings.h"
#include "stage/read_only.h"
#include "stage/stage.h"
#include "stepper/tableau.h"

static struct plan plan;

static struct setup setup_of(int dims, int boundary, unsigned features)
{
    struct setup setup = {.shape.dims = dims,
                          .order = 4,
                          .fallback = FALLBACK_AUTO,
                          .features = WITH_FLAGS | features};
    for (int d = 0; d < 3; d++) {
        setup.shape.cells[d] = d < dims ? 128 : 1;
        setup.shape.boundary[d][0] = setup.shape.boundary[d][1] =
            d < dims ? boundary : BOUNDARY_PERIODIC;
    }
    setup.scalars = features & WITH_ENTROPY ? 1 : 0;
    return setup;
}

static void plan_task(const struct setup *setup, const struct round *round, unsigned ops)
{
    static struct job job;
    job = (struct job){.setup = setup, .round = round, .ops = ops, .step.dt = 1};
    plan_job(&plan, &job, true);
}

static int launches_of(const struct setup *setup, const struct round *round)
{
    struct task_kind kind[ROUND_TASKS];
    round_tasks(kind, true, true);
    int launches = 0;
    for (int n = 0; n < ROUND_TASKS; n++) {
        plan_task(setup, round, kind[n].ops);
        launches += plan.launches;
    }
    return launches;
}

/* Boundaries add one after each unpacking. A line has no edges of its own. The first round
 * adds the repairs. */
static void a_round_takes_twelve_launches(void **state)
{
    (void)state;
    const int integrators[] = {INTEGRATOR_SSP43, INTEGRATOR_SSP3, INTEGRATOR_ARK4};
    for (int n = 0; n < 3; n++) {
        const struct rounds rounds = rounds_of(tableau_of(integrators[n]));
        for (int grid = 0; grid < 6; grid++) {
            const int dims = 1 + grid / 2, walls = grid % 2;
            struct setup setup =
                setup_of(dims, walls ? BOUNDARY_OUTFLOW : BOUNDARY_PERIODIC, WITH_ENTROPY);
            lay_out_arrays(&setup, &rounds, true);
            for (const struct round *round = rounds.round; round < rounds.round + rounds.count;
                 round++)
                assert_int_equal(launches_of(&setup, round), 12 + 2 * walls - (dims == 1) +
                                                                 round->stages - 1 +
                                                                 (round->number == 0));
        }
    }
}

/* Returns how many roles it has looked at. A role that is not bound has no fields. */
static int check_read_only(const struct launch *launch)
{
    const unsigned read_only = read_only_roles(launch->kernel);
    const struct view *view = launch->pass.view;
    int checked = 0;
    for (int role = 0; role < ROLES; role++) {
        if (!(read_only >> role & 1) || !view[role].field)
            continue;
        checked++;
        for (int other = 0; other < ROLES; other++) {
            const bool same = launch->slot[other] == launch->slot[role] &&
                              view[other].origin == view[role].origin;
            assert_true(!same || read_only >> other & 1);
        }
    }
    return checked;
}

static void no_launch_writes_what_it_takes_as_read_only(void **state)
{
    (void)state;
    const struct rounds rounds = rounds_of(tableau_of(INTEGRATOR_SSP3));
    int checked = 0;
    for (int fused = 0; fused < 2; fused++) {
        struct setup setup = setup_of(3, BOUNDARY_OUTFLOW,
                                      WITH_ENTROPY | WITH_SOURCES | WITH_SOURCE_BOOKS |
                                          WITH_ETA_FIELD | WITH_ETA_OF_STATE | WITH_OPEN_BOUNDARY);
        lay_out_arrays(&setup, &rounds, fused);
        struct task_kind kind[ROUND_TASKS + 1] = {[ROUND_TASKS].ops = OP_OBSERVE | OP_MEASURE};
        round_tasks(kind, fused, true);
        for (int n = 0; n < rounds.count * (ROUND_TASKS + 1); n++) {
            plan_task(&setup, &rounds.round[n % rounds.count], kind[n / rounds.count].ops);
            for (int l = 0; l < plan.launches; l++)
                checked += check_read_only(&plan.launch[l]);
        }
    }
    assert_true(checked > 100);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_round_takes_twelve_launches),
        cmocka_unit_test(no_launch_writes_what_it_takes_as_read_only)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
