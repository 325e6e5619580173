"""A few steps of every kernel in each of its forms, cheap enough for the sanitizers."""

from pathlib import Path

import numpy as np
import pytest

from validation.random_flows import flow

WALLS = ("boundary.x=reflect,fixed", "boundary.y=outflow,reflect", "boundary.z=fixed,outflow")
ANOMALOUS = ("physics.eta_anomalous=0.02", "physics.current_threshold=0.1")
BLAST = ("blast", "grid.cells=11,9,8", "grid.lower=-2", "grid.upper=2,1.5,1", "problem.b0=1")

CYLINDER = "grid.geometry=cylindrical"
STRETCHED = ("grid.stretch_x=sinh(s)", "grid.stretch_z=exp(s/2)")
JET = Path(__file__).resolve().parents[2] / "apps/cases/toroidal-jet.ini"
CASES = Path(__file__).resolve().parents[1] / "cases"
OWN = CASES / "own-physics.ini"

# Rows are no whole number of vectors, so that each kernel reads past a row's end.
RUNS = {
    "1d": ("riemann", "grid.cells=21", *WALLS[:1], "physics.eos=taub", "scheme.riemann=mhll"),
    "1d-ark4": ("current-sheet", "grid.cells=19", "scheme.integrator=ark4"),
    "2d": ("rotor", "grid.cells=19,14", *WALLS[:2], "physics.eta=0.01+0.01*x", *ANOMALOUS),
    "2d-ark4": ("telegraph", "grid.cells=13,9", "scheme.integrator=ark4"),
    "2d-second-order": ("vortex", "grid.cells=13,10", "scheme.order=2"),
    "2d-tearing": ("tearing", "grid.cells=67,9", "grid.lower=-0.1,0", "grid.upper=0.1,pi/6"),
    "3d": (*BLAST, *WALLS),
    "3d-stretched": (
        *BLAST,
        *STRETCHED,
        "boundary.x=mirror,fixed",
        "boundary.z=no-slip",
        "boundary.y=reflect",
        "boundary.inflow=x+z<0",
    ),
    "1d-cylinder": ("vortex", CYLINDER, "grid.cells=21", "grid.lower=3", "scheme.integrator=ark4"),
    "2d-cylinder": (JET, "grid.cells=19,14", "grid.upper=3,3", "boundary.r=no-slip"),
    "1d-own-ark4": (OWN, "grid.cells=21", "scheme.integrator=ark4"),
    "2d-own": (OWN, "scheme.entropy=true"),
    "3d-own": (OWN, "grid.cells=11,9,8", *STRETCHED, *WALLS),
    "2d-dense-disc": (CASES / "dense-disc.ini", "grid.cells=19,22", "problem.vx=0.3*sin(2*pi*x)"),
    "2d-cold-cylinder": (CASES / "michel-cylinder.ini", "grid.cells=11,13"),
    "1d-floors": (CASES / "tracer-floor.ini", "grid.cells=21", "scheme.density_floor=2"),
    "3d-runaway": ("formula", *flow(17), "grid.cells=11,9,8"),
    "2d-cold-ssp3": ("formula", *flow(7), "grid.cells=19,14", "scheme.integrator=ssp3"),
    "3d-ssp3": ("kelvin-helmholtz", "grid.cells=9,14,8", "scheme.integrator=ssp3"),
    "3d-ark4": ("alfven", "grid.cells=11,8,9", "scheme.integrator=ark4"),
    "3d-second-order": (*BLAST, "scheme.order=2"),
}
SHORT = ("time.max_steps=2", "output.variables=all", "output.history_every=1")


@pytest.mark.parametrize("name", RUNS)
def test_one_fused_tile_equals_many_unfused_ones_through_a_restart(ohmstar, name):
    whole = ohmstar.run(*RUNS[name], *SHORT, "grid.tile=128")
    assert whole.summary["steps"] == 2 and whole.summary["max_div_b"] < 1e-12
    assert all(np.isfinite(values).all() for values in whole.snapshot().data_vars.values())
    first = ohmstar.run(*RUNS[name], *SHORT, "time.max_steps=1", "grid.tile=5")
    rest = ohmstar.resume(first, "time.max_steps=2", "runtime.fuse=false", "runtime.cpus=2")
    whole.assert_same_bits(rest)


@pytest.mark.parametrize("name", [name for name in RUNS if not name.startswith("1d")])
def test_a_tile_that_four_cores_share_equals_a_whole_one(ohmstar, name):
    keys = (*RUNS[name], *SHORT, "grid.tile=128")
    shared = ohmstar.run(*keys, "runtime.scheduler=ohmstar", "runtime.cpus=4")
    shared.assert_same_bits(ohmstar.run(*keys))


@pytest.mark.parametrize("path", ["baseline", "avx2", "avx512"])
def test_each_vector_width_keeps_within_its_tiles(ohmstar, path):
    keys = (*RUNS["3d"], *SHORT, f"runtime.vector={path}")
    whole = ohmstar.run(*keys, code=None)
    if whole.returncode == 2 and "this processor has no" in whole.stderr:
        pytest.skip(f"this processor has no {path}")
    whole.assert_same_bits(ohmstar.run(*keys, "grid.tile=5"))
