"""The gas beside a strong field, with no scheme key. It has too little of the energy for a check of
the total to see it."""

from pathlib import Path

import numpy as np
import pytest

from validation.magnetised import PROPERTIES, TOLERANCE

CASES = Path(__file__).resolve().parents[1] / "cases"


def ends(ohmstar, name, *keys):
    run = ohmstar.run(CASES / f"{name}.ini", "output.variables=all", *keys)
    return run, run.snapshot(0).squeeze(), run.snapshot().squeeze()


@pytest.mark.parametrize("name", ["dense-disc", "static-monopole", "density-step"])
def test_gas_at_rest_in_a_force_free_field_stays_as_it_is(ohmstar, name):
    run, first, last = ends(ohmstar, name)
    for variable in ("rho", "p"):
        np.testing.assert_allclose(last[variable], first[variable], rtol=TOLERANCE)
    assert not last["field_grade"].any() and last["fallback"].mean() < 0.025
    assert "repairs" not in run.stdout


@pytest.mark.parametrize("u", [0.03, 0.5])
def test_a_shock_along_the_field_obeys_the_jump_conditions_of_the_gas(ohmstar, u):
    # The mass and the momentum give rho and p for a speed of the front, and the energy that speed.
    lorentz, p = np.hypot(1, u), 1e-3
    speeds = np.linspace(1e-3, 0.5, 500_000)
    v, inertia = u / lorentz, (1 + 2.5 * p) * lorentz**2
    rho2, p2 = lorentz * (v + speeds) / speeds, p + inertia * v * (v + speeds)
    found = abs((rho2 + 1.5 * p2 - inertia + p) * speeds - inertia * v).argmin()

    keys = (f"problem.ux=x<0.5?{u}:-{u}", f"time.end={0.2 / speeds[found]}")
    shocked = ends(ohmstar, "parallel-shock", *keys)[2].sel(x=slice(0.56, 0.66))
    assert shocked["rho"].median() == pytest.approx(rho2[found], rel=0.005)
    assert shocked["p"].median() == pytest.approx(p2[found], rel=0.005)


def test_a_magnetised_column_kinks(ohmstar):
    """The linear mode of a constant pitch has an energy that grows at 0.33 at this sigma."""
    history = ohmstar.run(CASES / "kink.ini", "time.end=21", "output.every=never").history
    linear = history["time"] > 14
    rate = np.polyfit(history["time"][linear], np.log(history["electric_energy"][linear]), 1)[0]
    assert rate == pytest.approx(0.33, rel=0.1)


@pytest.mark.parametrize(("cells", "hottest"), [(32, 0.03), (64, 0.0125)])
def test_michels_field_lines_turn_together(ohmstar, cells, hottest):
    """The gas starts at p / rho = 0.01. It is flung outwards, and cools but for a few cells beside
    the fixed boundary."""
    end = ends(ohmstar, "michel-cylinder", f"grid.cells={cells},{cells}")[2]
    omega = (end.Ez * end.Br - end.Er * end.Bz) / (end.r * (end.Br**2 + end.Bz**2))
    np.testing.assert_allclose(omega, 1, rtol=0.05)
    assert end["temperature"].max() < hottest


@pytest.mark.parametrize("beta", [100, 1e-4])
def test_a_field_keeps_fourth_order_beside_a_step_in_density(ohmstar, beta):
    helix = ("problem.By=cos(2*pi*x)", "problem.Bz=sin(2*pi*x)", f"problem.p={beta / 2}")
    keys = ("formula", *helix, "problem.rho=abs(x-0.5)<0.25?100:0.1", "time.end=0.5")
    last = [ohmstar.run(*keys, f"grid.cells={cells}").snapshot() for cells in (32, 64)]
    errors = [float(abs(end["By"] - np.cos(2 * np.pi * end["x"])).max()) for end in last]
    assert np.log2(errors[0] / errors[1]) > 3.7


@pytest.mark.parametrize("By", ["tanh(x/0.004)", "x<0?1:-1", "x<0?1:0.1"])
def test_flags_stay_beside_a_sheet(ohmstar, By):
    """At sigma = 100, where a force-free field around the sheet would show a lower order."""
    field = (f"problem.By=({By})*cos(6*x)", f"problem.Bz=({By})*sin(6*x)")
    box = ("grid.cells=200", "grid.lower=-1", "boundary.x=fixed", "time.end=0.4")
    keys = ("problem.rho=0.01", "problem.p=1e-4", "output.variables=p,field_grade")
    end = ohmstar.run("formula", *field, *box, *keys).snapshot()
    far = end.where(abs(end["x"]) > 0.46, drop=True)
    assert end["field_grade"].any() and not far["field_grade"].any()
    np.testing.assert_allclose(far["p"], 1e-4, rtol=TOLERANCE)


def test_a_flag_on_the_axis_leaves_a_rigid_rotation_rigid(ohmstar):
    keys = ("grid.geometry=cylindrical", "grid.cells=8,16", "problem.p=1")
    keys += ("problem.vphi=1e-3*r", "problem.Bz=1e-3", "time.end=0.01")
    end = ohmstar.run("formula", *keys, "problem.rho=z<0.5?1:3", "output.variables=all").snapshot()
    assert end["fallback"][..., 0].any()
    np.testing.assert_allclose(end["vphi"] / end["r"], 1e-3, rtol=0.01)


@pytest.mark.parametrize(
    ("name", "seed"),
    [
        *(("equilibrium", seed) for seed in (12, 13, 22, 26, 28, 33)),
        *(("parallel-flow", seed) for seed in (15, 22, 41)),
        *(("light-cone", seed) for seed in (0, 22, 26)),
        *(("smooth-flow", seed) for seed in (15, 22, 26)),
    ],
)
def test_a_property_of_the_gas_holds(ohmstar, name, seed):
    trial = PROPERTIES[name](seed)
    last = [ohmstar.run(*case.split()).snapshot().isel(time=-1) for case in trial.cases]
    assert trial.error(*last) < TOLERANCE
