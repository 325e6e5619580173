#include "solver/setup.h"

#include "case/modes.h"
#include "kernel/tables.h"
#include "launch/layout.h"
#include "solver/tables.h"
#include "stepper/tableau.h"

#include <string.h>

/* The kernels take their directions for right-handed. Where they are not, the equations hold for
 * -B. */
struct units units_of(const struct grid_settings *grid, double energy_density)
{
    return (struct units){{[PURE_NUMBER] = 1,
                           [FIELD_STRENGTH] = sqrt(energy_density),
                           [MAGNETIC_FIELD] = handedness(grid) * sqrt(energy_density),
                           [ENERGY_DENSITY] = energy_density}};
}

static bool is_open(const struct grid_settings *grid)
{
    bool open = grid->inflow;
    for (int side = 0; side < 2 * grid->dims; side++) {
        const int kind = grid->boundary[side / 2][side % 2];
        open |= kind == BOUNDARY_OUTFLOW || kind == BOUNDARY_FIXED;
    }
    return open;
}

static unsigned features_of(const struct settings *settings, bool entropy, bool had_sources)
{
    const struct physics_settings *physics = &settings->physics;
    const struct own_settings *own = &settings->own;
    const variable_set read =
        formula_variables(physics->eta_of_state) | formula_variables(own->sources);
    const bool sources = own->sources || own->source_function || settings->driving.power > 0;
    return (settings->scheme.fallback != FALLBACK_NONE ? WITH_FLAGS : 0) |
           (entropy ? WITH_ENTROPY : 0) |
           (physics->eta_at || physics->eta_of_state ? WITH_ETA_FIELD : 0) |
           (physics->eta_of_state ? WITH_ETA_OF_STATE : 0) |
           (is_curved(&settings->grid) ? WITH_WEIGHTS : 0) |
           (is_radial(&settings->grid, 0) ? WITH_CYLINDER : 0) | (sources ? WITH_SOURCES : 0) |
           (sources || had_sources ? WITH_SOURCE_BOOKS : 0) |
           (settings->driving.power > 0 ? WITH_DRIVER : 0) |
           (is_open(&settings->grid) ? WITH_OPEN_BOUNDARY : 0) |
           (read & OHM_VARIABLES ? WITH_OHM_IN_STATE : 0) |
           (formula_variables(physics->eta_of_state) & CURRENT_VARIABLES ? WITH_ETA_OF_CURRENT
                                                                         : 0) |
           (physics->eta_anomalous > 0 ? WITH_ANOMALOUS_ETA : 0) |
           ((1U << own->tracers) - 1) * WITH_TRACER;
}

static void lay_out_tables(struct setup *setup, const struct settings *settings)
{
    for (int n = 0; n < PROGRAMS; n++) {
        const struct formula *formula = program_of(settings, n);
        setup->programs_length += formula ? formula->length : 0;
        setup->program[n] = formula ? -ALIGNMENT - setup->programs_length : 0;
    }
    setup->columns = settings->own.columns;
    setup->wavenumbers = settings->driving.power > 0 ? most_waves(&settings->driving) + 1 : 0;
    const bool has_positions =
        setup->programs_length || setup->features & WITH_SOURCES || settings->own.variables;
    setup->table_rows =
        (setup->features & WITH_WEIGHTS ? WEIGHT_ROWS : has_positions) + 2 * setup->wavenumbers;
}

struct setup setup_of(const struct settings *settings, const struct scales *scales)
{
    const struct grid_settings *grid = &settings->grid;
    const struct physics_settings *physics = &settings->physics;
    const struct scheme_settings *scheme = &settings->scheme;
    const struct scaled_scheme scaled = scale_scheme(scheme, scales);
    const int tracers = settings->own.tracers;
    struct setup setup = {
        .features = features_of(settings, scaled.entropy, scales->had_sources),
        .first_scalar = tracers && !scaled.entropy ? FIRST_TRACER : 0,
        .scalars = tracers ? FIRST_TRACER + tracers : scaled.entropy,
        .unit = units_of(grid, scaled.unit),
        .order = scheme->order,
        .riemann = scheme->riemann,
        .fallback = scheme->fallback,
        .gas = {{physics->eos, physics->gamma, physics->gamma / (physics->gamma - 1)},
                scaled.density_floor / scaled.unit,
                scaled.pressure_floor / scaled.unit,
                scheme->max_lorentz,
                scaled.beta_floor,
                scaled.cold_beta_floor,
                scaled.entropy,
                scheme->fallback != FALLBACK_NONE},
        .eta = physics->eta,
        .eta_anomalous = physics->eta_anomalous,
        .current_lag = 0.5 * time_step(settings),
        .current_threshold = physics->current_threshold / sqrt(scaled.unit)};
    if (!tableau_of(scheme->integrator)->stiffly_accurate)
        setup.settled_eta = 0.01 * time_step(settings);
    for (int d = 0; d < 3; d++)
        setup.inverse_width[d] = 1 / mean_width(grid, d);
    memcpy(setup.grid_cells, grid->cells, sizeof setup.grid_cells);
    memcpy(setup.tracer, scales->tracer, sizeof setup.tracer);
    lay_out_tables(&setup, settings);
    const struct rounds rounds = rounds_of(tableau_of(scheme->integrator));
    lay_out_arrays(&setup, &rounds, settings->runtime.fuse);
    return setup;
}
