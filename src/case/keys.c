#include "keys.h"

#include "courant.h"

#define AT(member) offsetof(struct settings, member)
#define ENDS "periodic, outflow, reflect, fixed, mirror, no-slip, axis"

static const char *integrator_for_order(const struct settings *earlier)
{
    return earlier->scheme.order == 2 ? "ssp2" : "ssp43";
}

static const char *cfl_for_integrator(const struct settings *earlier)
{
    return default_cfl(earlier->scheme.integrator, earlier->grid.dims);
}

/* Each list of choices is in the order of its enum. */
const struct key keys[] = {
    {"grid.geometry", read_choice, AT(grid.geometry), "cartesian",
     .choices = "cartesian, cylindrical",
     .help = "A cylindrical grid is axisymmetric, and its directions are `r` and `z`."},
    {"grid.cells", read_cells, AT(grid.cells), .min = 1, .max = 1e8,
     .help = "One to three counts, such as `400,400`. Their number is the dimension."},
    {"grid.lower", read_lower, AT(grid.lower), "0",
     .help = "The lower corner: a number for each direction, or one for all."},
    {"grid.upper", read_upper, AT(grid.upper), "1", .help = "The upper corner, likewise."},
    {"grid.stretch_x", read_stretch, 0, "none", .word = "none", .directed = true,
     .help = "A smooth rising formula of `s`, such as `sinh(3*s)`. Faces are evenly spaced in `s` "
             "from −1 to 1, and the result is scaled to the box."},
    {"grid.stretch_y", read_stretch, 0, "none", .word = "none", .directed = true,
     .help = "Likewise."},
    {"grid.stretch_r", read_stretch, 0, "none", .word = "none", .directed = true,
     .help = "Likewise, in a cylinder. From the axis, `s` runs from 0 to 1."},
    {"grid.stretch_z", read_stretch, 0, "none", .word = "none", .directed = true,
     .help = "Likewise."},
    {"grid.tile", read_tile, AT(grid.tile), "auto", .word = "auto", .min = 1, .max = 1e8,
     .resume = true,
     .help = "Cells a tile: a count for each direction, or one for all. At least 4, unless the "
             "grid has fewer. It never changes the result."},

    {"boundary.x", read_boundary, 0, "periodic", .choices = ENDS, .directed = true,
     .help = "One word, or two for the lower and the upper end. `reflect` is a conducting wall, "
             "and `no-slip` one that stops all motion; `mirror` is a plane of symmetry; `fixed` "
             "holds the problem's own values."},
    {"boundary.y", read_boundary, 0, "periodic", .choices = ENDS, .directed = true,
     .help = "Likewise; unused in 1D."},
    {"boundary.r", read_boundary, 0, "outflow", .choices = ENDS, .directed = true,
     .help = "Likewise, in a cylinder. On a grid that starts at r = 0 the lower end is `axis`, and "
             "one word is for the outer end."},
    {"boundary.z", read_boundary, 0, "periodic", .choices = ENDS, .directed = true,
     .help = "Likewise; unused on a grid without that direction."},
    {"boundary.inflow", read_inflow, 0, "none", .word = "none",
     .help = "A condition on the position, such as `z <= 0 && r < 1`. Where it holds, a wall or an "
             "outflow face is `fixed`: a nozzle."},

    {"physics.eta", read_eta, AT(physics.eta), "0", .resume = true,
     .help = "The resistivity: a number, or a formula of the position, `t`, the state and the "
             "tracers. 0 is ideal MHD."},
    {"physics.eta_anomalous", read_real, AT(physics.eta_anomalous), "0", .resume = true,
     .help = "Adds `eta_anomalous` (1 − `current_threshold` / J) to the resistivity, where the "
             "current density J is above the threshold."},
    {"physics.current_threshold", read_real, AT(physics.current_threshold), "0", .resume = true,
     .help = "The current density at which the anomalous resistivity sets in."},
    {"physics.eos", read_choice, AT(physics.eos), "ideal", .choices = "ideal, taub",
     .help = "The gas law."},
    {"physics.gamma", read_real, AT(physics.gamma), "4/3", .min = 1, .above_min = true, .max = 2,
     .help = "The ideal gas's adiabatic index, above 1 and at most 2."},

    {"sources.heating", read_source, 0, "0", .resume = true,
     .help = "The energy that the gas gains in its own frame, for a unit volume and time, as a "
             "formula of the state. Negative cools."},
    {"sources.force_x", read_source, 0, "0", .directed = true, .resume = true,
     .help = "The force on a unit volume, likewise."},
    {"sources.force_y", read_source, 0, "0", .directed = true, .resume = true, .help = "Likewise."},
    {"sources.force_r", read_source, 0, "0", .directed = true, .resume = true,
     .help = "Likewise, in a cylinder."},
    {"sources.force_phi", read_source, 0, "0", .directed = true, .resume = true,
     .help = "Likewise, in a cylinder."},
    {"sources.force_z", read_source, 0, "0", .directed = true, .resume = true, .help = "Likewise."},

    {"driving.power", read_real, AT(driving.power), "0",
     .help = "Drives turbulence with a random force, whose mean work on a unit volume in unit time "
             "is this."},
    {"driving.correlation_time", read_real, AT(driving.correlation_time), "1", .above_min = true,
     .help = "The time in which the force forgets itself."},
    {"driving.k_min", read_real, AT(driving.k_min), "1", .above_min = true,
     .help = "Its least wavenumber, in waves along the box's longest side."},
    {"driving.k_max", read_real, AT(driving.k_max), "2", .above_min = true, .max = 32,
     .help = "Its greatest, up to 32."},
    {"driving.solenoidal", read_real, AT(driving.solenoidal), "1", .max = 1,
     .help = "The share of its mean square that has no divergence, from 0 to 1."},
    {"driving.seed", read_long, AT(driving.seed), "1", .max = 1e15, .help = "Chooses the force."},

    {"scheme.order", read_order, AT(scheme.order), "4", .choices = "4, 2", .resume = true,
     .help = "The order in space."},
    {"scheme.integrator", read_choice, AT(scheme.integrator), "ssp43; ssp2 at order 2",
     integrator_for_order, .choices = INTEGRATOR_NAMES, .resume = true,
     .help = "The IMEX Runge–Kutta method. `ssp43` is the fastest; `ark4` is fourth order in time, "
             "for convergence studies."},
    {"scheme.riemann", read_choice, AT(scheme.riemann), "mhllc", .choices = "mhllc, mhll",
     .resume = true, .help = "The Riemann solver; `mhll` is the more diffusive."},
    {"scheme.fallback", read_choice, AT(scheme.fallback), "auto",
     .choices = "none, weno3, linear, auto", .resume = true,
     .help = "The reconstruction at discontinuities. `auto` takes WENO3 where that is safe, and "
             "else a line. Shocks need one."},
    {"scheme.entropy", read_choice, AT(scheme.entropy), "auto", .word = "auto",
     .choices = "false, true, auto", .resume = true,
     .help = "Evolves the entropy too, which keeps the pressure of cold gas. `auto` does so if the "
             "initial or boundary state has p below 3% of the field's energy."},
    {"scheme.cfl", read_real, AT(scheme.cfl),
     "0.8 with ssp43, else 0.4; three quarters of that in 3D", cfl_for_integrator,
     .above_min = true, .resume = true, .help = "The Courant number, for the speed of light."},
    {"scheme.density_floor", read_real, AT(scheme.density_floor), "auto", .word = "auto",
     .above_min = true, .resume = true,
     .help = "The least density; `auto` is 1e-12 of the least at the start. Each use is counted."},
    {"scheme.pressure_floor", read_real, AT(scheme.pressure_floor), "auto", .word = "auto",
     .above_min = true, .resume = true, .help = "The least pressure, likewise."},
    {"scheme.beta_floor", read_real, AT(scheme.beta_floor), "auto", .word = "auto", .resume = true,
     .help = "With a fallback, the least ratio of gas to magnetic pressure. `auto` is 1e-5, but "
             "spares cold gas whose entropy is evolved. Each use is counted."},
    {"scheme.max_lorentz", read_real, AT(scheme.max_lorentz), "1000", .min = 1, .above_min = true,
     .resume = true, .help = "The greatest Lorentz factor. Each use is counted."},

    {"time.end", read_real, AT(time.end), .resume = true,
     .help = "When the run ends. It starts at 0."},
    {"time.max_steps", read_long, AT(time.max_steps), "none", .word = "none", .max = 1e15,
     .resume = true, .help = "Ends the run at this step, counted from t = 0."},
    {"time.max_wall", read_duration, AT(time.max_wall), "none", .zero = "none", .resume = true,
     .help = "Stops with a checkpoint after this long: seconds, `hh:mm:ss` or `days-hh:mm:ss`."},

    {"output.dir", read_path, AT(output.dir), "runs/<problem.name>", .word = "none",
     .help = "The run's folder; `none` writes nothing."},
    {"output.every", read_real, AT(output.every), "ends", .word = "never", .zero = "ends",
     .resume = true,
     .help = "The time between snapshots; `ends` for the first and last only, `never` for none."},
    {"output.variables", read_variables, AT(output.variables), "rho,p,vx,vy,vz,Ex,Ey,Ez,Bx,By,Bz",
     .in_cylinder = "rho,p,vr,vphi,vz,Er,Ephi,Ez,Br,Bphi,Bz", .word = "all", .resume = true,
     .help = "What a snapshot holds: any [variables](output.md#snapshots), tracers and variables "
             "of your own; or `all`."},
    {"output.precision", read_precision, AT(output.single), "double", .choices = "double, single",
     .resume = true, .help = "Of snapshots. Checkpoints are always double."},
    {"output.compression", read_int, AT(output.compression), "0", .zero = "none", .max = 9,
     .resume = true, .help = "The deflate level of snapshots, from 0 to 9."},
    {"output.stride", read_stride, AT(output.stride), "1", .min = 1, .max = 1e8, .resume = true,
     .help = "Snapshots keep every n-th cell: a count for each direction, or one for all."},
    {"output.plane", read_plane, AT(output.plane_axis), "none", .word = "none", .resume = true,
     .help = "Snapshots keep only the layer of cells at this plane, such as `z=0`."},
    {"output.parallel", read_switch, AT(output.parallel), "true", .resume = true,
     .help = "Ranks write each file together; with `false` they stream their tiles to rank 0."},
    {"output.history_every", read_long, AT(output.history_every), "10", .min = 1, .max = 1e15,
     .resume = true, .help = "Steps between rows of `history.csv`."},
    {"output.checkpoint_every", read_checkpoints, AT(output.checkpoint_every), "00:15:00",
     .word = "never", .zero = "end", .max = 1e15, .resume = true,
     .help = "Steps between checkpoints, or a wall time as `hh:mm:ss`. The end has one too; `end` "
             "keeps only that, and `never` none."},

    {"runtime.cpus", read_int, AT(runtime.cpus), "auto", .word = "auto", .max = 1e5, .resume = true,
     .help = "CPU workers on each rank."},
    {"runtime.cuda", read_int, AT(runtime.cuda), "auto", .word = "auto", .max = 1e5, .resume = true,
     .help = "CUDA devices on each rank. One that is asked for and absent is an error."},
    {"runtime.opencl", read_int, AT(runtime.opencl), "auto", .word = "auto", .max = 1e5,
     .resume = true, .help = "OpenCL devices on each rank, likewise."},
    {"runtime.scheduler", read_name, AT(runtime.scheduler), "auto", .word = "auto", .resume = true,
     .help = "A scheduling policy; `ohmstar info` lists them. `auto` suits the workers."},
    {"runtime.fuse", read_switch, AT(runtime.fuse), "true", .resume = true,
     .help = "Joins neighbouring tasks of a tile. `false` keeps each kind of task apart."},
    {"runtime.vector", read_choice, AT(runtime.vector), "auto", .word = "auto",
     .choices = "baseline, avx2, avx512, auto", .resume = true,
     .help = "The CPU kernels' instruction set; `auto` is the widest that the CPU has."},
    {"runtime.models", read_path, AT(runtime.models), "auto", .word = "auto", .resume = true,
     .help = "The folder of StarPU's performance models; `auto` is StarPU's own."},
    {"runtime.trace", read_switch, AT(runtime.trace), "false", .resume = true,
     .help = "`true` writes `trace/` in the run's folder, ready for StarVZ."},
    {"runtime.trace_steps", read_steps, AT(runtime.trace_steps), "all", .word = "all", .max = 1e15,
     .resume = true, .help = "The first and the last step to trace, such as `10,20` or `10,end`."},
    {0},
};

const struct key *key_find(const char *name)
{
    for (const struct key *row = keys; row->name; row++)
        if (span_is(span_of(name), row->name))
            return row;
    return NULL;
}

const char *key_preset(const struct key *row, const struct frame *frame)
{
    if (row->in_cylinder && frame == geometry_frame(GEOMETRY_CYLINDRICAL))
        return row->in_cylinder;
    return row->derive ? NULL : row->preset;
}

bool ohmstar_describe_key(int index, ohmstar_key *key)
{
    if (index < 0 || index >= (int)(sizeof keys / sizeof *keys) - 1)
        return false;
    const struct key *row = &keys[index];
    *key = (ohmstar_key){row->name, row->preset, row->choices, row->help, row->resume};
    return true;
}
