/* The built-in problems' states, held to the equations that they claim to solve. */
#include "case/support.h"

static const double h = 1e-5;

/* `axis` 3 is time. */
static ohmstar_state shifted(const struct settings *s, ohmstar_point at, int axis, double by)
{
    *(axis < 3 ? &at.x[axis] : &at.t) += by;
    ohmstar_state state = {0};
    (s->problem->exact ? s->problem->exact : s->problem->initial)(s->context, &at, &state);
    for (int d = 0; !state.has_E && d < 3; d++)
        state.E[d] = state.B[(d + 1) % 3] * state.v[(d + 2) % 3] -
                     state.B[(d + 2) % 3] * state.v[(d + 1) % 3];
    return state;
}

#define SLOPE(s, at, axis, member)                                                                 \
    ((shifted(s, at, axis, h).member - shifted(s, at, axis, -h).member) / (2 * h))

static double curl_of(const struct settings *s, ohmstar_point at, bool electric, int d)
{
    int a = (d + 1) % 3;
    int b = (d + 2) % 3;
    return electric ? SLOPE(s, at, a, E[b]) - SLOPE(s, at, b, E[a])
                    : SLOPE(s, at, a, B[b]) - SLOPE(s, at, b, B[a]);
}

#define CURL_E(s, at, d) curl_of(s, at, true, d)
#define CURL_B(s, at, d) curl_of(s, at, false, d)

static void assert_potential_gives_B(const struct settings *s, ohmstar_point at, double tolerance)
{
    double B[3] = {0};
    for (int axis = 0; axis < 3; axis++)
        for (int side = -1; side <= 1; side += 2) {
            ohmstar_point near = at;
            near.x[axis] += side * h;
            double A[3] = {0};
            s->problem->potential(s->context, &near, A);
            B[(axis + 1) % 3] -= side * A[(axis + 2) % 3] / (2 * h);
            B[(axis + 2) % 3] += side * A[(axis + 1) % 3] / (2 * h);
        }
    for (int d = 0; d < 3; d++)
        assert_near(B[d], shifted(s, at, 0, 0).B[d], tolerance);
}

static void telegraph_solves_maxwells_equations(void **state)
{
    (void)state;
    for (const char *const *cells = WORDS("grid.cells=8", "grid.cells=8,4", "grid.cells=8,4,4");
         *cells; cells++) {
        const struct settings *s = ACCEPTED("telegraph", *cells, "physics.eta=0.1");
        ohmstar_point at = {.x = {0.3, 0.1, 0.17}, .t = 0.05};
        for (int d = 0; d < 3; d++) {
            assert_near(SLOPE(s, at, 3, B[d]), -CURL_E(s, at, d), 1e-6);
            assert_near(SLOPE(s, at, 3, E[d]), CURL_B(s, at, d) - 10 * shifted(s, at, 0, 0).E[d],
                        1e-6);
            assert_near(shifted(s, at, 3, s->time.end).B[d],
                        exp(-5 * s->time.end) * shifted(s, at, 0, 0).B[d], 1e-14);
        }
        for (int d = 0; d < s->grid.dims; d++) {
            assert_true(fabs(SLOPE(s, at, d, B[2])) > 0.1);
            assert_near(shifted(s, at, d, s->grid.upper[d]).B[2], shifted(s, at, 0, 0).B[2], 1e-14);
        }
        at.t = 0;
        assert_potential_gives_B(s, at, 1e-7);
    }
    assert_near(initial_at(ACCEPTED("telegraph", "problem.theta=90"), 0, 0, 0).B[2], 1, 1e-15);
    REFUSED("physics.eta = 0.01: the wave travels only", "telegraph", "physics.eta=0.01");
}

static double enthalpy(const struct settings *s, ohmstar_state f)
{
    if (s->physics.eos == EOS_TAUB)
        return 2.5 * f.p + sqrt(2.25 * f.p * f.p + f.rho * f.rho);
    return f.rho + s->physics.gamma / (s->physics.gamma - 1) * f.p;
}

static const char *const gases[] = {"physics.gamma=4/3", "physics.gamma=5/3", "physics.eos=taub"};

static void vortex_is_in_radial_balance(void **state)
{
    (void)state;
    for (size_t g = 0; g < COUNT(gases); g++) {
        const struct settings *s = ACCEPTED("vortex", gases[g]);
        double r = 0.8;
        ohmstar_point at = {.x = {r, 0, 0}};
        ohmstar_state f = shifted(s, at, 0, 0);
        double q = SLOPE(s, at, 0, E[0]) + SLOPE(s, at, 1, E[1]);
        double v = f.v[1];
        assert_near(q, 0.7 / pow(1 + r * r, 2), 1e-9);
        assert_near(f.E[0], -v * f.B[2], 1e-15);
        assert_near(CURL_B(s, at, 1), q * v, 1e-9);
        assert_near(SLOPE(s, at, 0, p), enthalpy(s, f) * v * v / (1 - v * v) / r, 1e-9);
    }
}

static void alfven_wave_conserves_transverse_momentum(void **state)
{
    (void)state;
    assert_near(ACCEPTED("alfven")->time.end, 2 / (3 - sqrt(5)), 1e-15);
    for (size_t g = 0; g < COUNT(gases); g++) {
        const struct settings *s = ACCEPTED("alfven", gases[g]);
        ohmstar_point at = {.x = {0.1}, .t = 0.7};
        ohmstar_state f = shifted(s, at, 0, 0);
        double inertia = enthalpy(s, f) / (1 - f.v[1] * f.v[1] - f.v[2] * f.v[2]);
        assert_near(SLOPE(s, at, 3, B[1]), -CURL_E(s, at, 1), 1e-8);
        assert_near(inertia * SLOPE(s, at, 3, v[1]) + SLOPE(s, at, 3, E[2]), SLOPE(s, at, 0, B[1]),
                    1e-7);
    }
}

static void current_sheet_diffuses(void **state)
{
    (void)state;
    const struct settings *s = ACCEPTED("current-sheet", "physics.eta=0.02");
    ohmstar_point at = {.x = {0.2}, .t = 2};
    assert_near(SLOPE(s, at, 3, B[1]), -CURL_E(s, at, 1), 1e-9);
    assert_near(shifted(s, at, 0, 0).E[2], 0.02 * CURL_B(s, at, 2), 1e-9);
    assert_near(initial_at(s, 2 * sqrt(0.02), 0, 0).B[1], erf(1), 1e-15);
}

static void tearing_sheet_is_force_free_and_has_its_potential(void **state)
{
    (void)state;
    const struct settings *s = ACCEPTED("tearing", "problem.epsilon=0.1");
    assert_potential_gives_B(s, (ohmstar_point){.x = {0.007, 0.1}}, 1e-6);
    assert_near(s->problem->columns[0].value(&(ohmstar_totals){.magnetic = {0.5 * exp(6)}}), 3,
                1e-15);
    ohmstar_state f = initial_at(ACCEPTED("tearing", "problem.epsilon=0"), 0.007, 0.1, 0);
    assert_near(hypot(f.B[1], f.B[2]), 1, 1e-15);
}

static void blast_tapers_and_is_symmetric_to_the_bit(void **state)
{
    (void)state;
    const struct settings *s = ACCEPTED("blast");
    assert_true(initial_at(s, 0.79, 0, 0).p == 1 && initial_at(s, 0, 0, 1).p == 5e-4);
    double f = (exp(0.5) - M_E) / (1 - M_E);
    assert_near(initial_at(s, 0, 0.9, 0).rho, 1e-2 * f + 1e-4 * (1 - f), 1e-16);
    for (int i = 0; i < 100; i++) {
        double y = 0.4 + 0.003 * i;
        assert_true(initial_at(s, 0.3, y, 0.61).p == initial_at(s, -0.3, -0.61, y).p);
    }
}

static void shear_layers_match_the_paper(void **state)
{
    (void)state;
    const struct settings *s = ACCEPTED("kelvin-helmholtz");
    ohmstar_state middle = initial_at(s, 0, 0, 0);
    ohmstar_state outer = initial_at(s, 0, 1, 0);
    assert_true(middle.rho == 0.01 && middle.v[0] == -0.5 && outer.rho == 1 && outer.v[0] == 0.5);
    assert_near(outer.B[0] * outer.B[0], 0.02, 1e-16);
    assert_near(outer.B[2] * outer.B[2], 2, 1e-15);
    assert_near(initial_at(s, 0.25, -0.6, 0).v[1], -0.1 / M_E, 1e-15);
    ohmstar_totals totals = {.max_vy = 3, .min_vy = -1, .magnetic = {1, 2, 3}, .electric = 4};
    assert_true(s->problem->columns[0].value(&totals) == 2);
    assert_true(s->problem->columns[1].value(&totals) == 10);
}

static void riemann_takes_any_axis_and_refuses_monopoles(void **state)
{
    (void)state;
    const struct settings *s = ACCEPTED("riemann", "problem.axis=z");
    assert_true(s->grid.cells[2] == 400 && s->grid.boundary[2][0] == BOUNDARY_OUTFLOW);
    assert_true(initial_at(s, 1, 1, -0.1).rho == 1 && initial_at(s, -1, -1, 0.1).rho == 0.125);
    assert_true(initial_at(s, 0, 0, 0.1).B[2] == 0.5 && s->physics.gamma == 2);
    REFUSED("Bx must equal", "riemann", "problem.left=1,1,0,0,0,1,0,0");
    REFUSED("speed is 1", "riemann", "problem.left=1,1,0.6,0.8,0,0.5,0,0");
    REFUSED("expected 8 numbers, not 3", "riemann", "problem.left=1,1,0");
    REFUSED("at least 2 counts", "riemann", "problem.axis=y", "grid.cells=100");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(telegraph_solves_maxwells_equations),
        cmocka_unit_test(vortex_is_in_radial_balance),
        cmocka_unit_test(alfven_wave_conserves_transverse_momentum),
        cmocka_unit_test(current_sheet_diffuses),
        cmocka_unit_test(tearing_sheet_is_force_free_and_has_its_potential),
        cmocka_unit_test(blast_tapers_and_is_symmetric_to_the_bit),
        cmocka_unit_test(shear_layers_match_the_paper),
        cmocka_unit_test(riemann_takes_any_axis_and_refuses_monopoles),
    };
    return cmocka_run_group_tests(tests, NULL, free_latest);
}
