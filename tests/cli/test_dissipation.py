"""The grid's own dissipation, and what a run says at its end about its result."""

import re

import numpy as np
import pytest

LATTICE = (
    "formula",
    "problem.Az=(cos(2*pi*x)+cos(2*pi*y))/(2*pi)",
    "problem.Bz=cos(2*pi*x)+cos(2*pi*y)",
    "problem.rho=1",
    "problem.p=1",
    "grid.cells=12,12",
    "physics.eta=1e-4",
    "time.end=2",
)
# A force-free column, whose field is tangent to the wall.
COLUMN = (
    "formula",
    "grid.geometry=cylindrical",
    "problem.Bphi=j1(7.0156*r)",
    "problem.Bz=j0(7.0156*r)",
    "problem.rho=1",
    "problem.p=1",
    "grid.cells=10",
    "boundary.r=reflect",
    "time.end=4",
)
GAS = ("formula", "grid.cells=8", "problem.rho=1", "problem.p=1", "time.end=1")


@pytest.mark.parametrize(
    "keys",
    [
        LATTICE,
        (*LATTICE, "physics.eta=0"),
        (*LATTICE, "scheme.order=2"),
        (*LATTICE, "grid.cells=8,8"),
        (*LATTICE, "grid.cells=16,16", "grid.stretch_x=s+0.1*sin(pi*s)"),
        (*LATTICE, "grid.cells=12,12,4", "problem.rho=0.01", "problem.p=1e-4"),
        COLUMN,
    ],
    ids=["resistive", "ideal", "second-order", "flagged", "stretched", "cold", "cylinder"],
)
def test_the_two_heatings_account_for_the_fields_loss(ohmstar, keys):
    history = ohmstar.run(*keys, "output.history_every=1").history
    kept = sum(history[f"{kind}_energy"] for kind in ("magnetic", "electric", "kinetic"))
    ohmic, numerical = (
        np.trapezoid(history[f"{kind}_heating"], history["time"]) for kind in ("ohmic", "numerical")
    )
    assert numerical > 0.2 * ohmic
    assert ohmic + numerical == pytest.approx(kept[0] - kept[-1], rel=0.15)


def test_a_step_loses_half_its_square_in_a_unit_of_time(ohmstar):
    """A light wave leaves on each side. The rate is the same in snapshots and in formulas."""
    keys = (*GAS, "grid.cells=32", "problem.By=x<0.5?3:1", "boundary.x=outflow", "time.max_steps=0")
    own = ("history.own=integral(numerical_heating)", "variables.twice=2*numerical_heating")
    run = ohmstar.run(*keys, *own, "scheme.fallback=linear", "output.variables=all")
    end = run.snapshot().squeeze()
    np.testing.assert_allclose(end["numerical_heating"][14:18], [0, 32, 32, 0], atol=1e-10)
    np.testing.assert_array_equal(end["twice"], 2 * end["numerical_heating"])
    assert [run.history[name][0] for name in ("own", "numerical_heating")] == pytest.approx([2, 2])


def test_a_source_can_read_it(ohmstar):
    history = ohmstar.run(*LATTICE, "sources.heating=-numerical_heating").history
    lost = np.trapezoid(history["numerical_heating"], history["time"])
    assert history["source_energy"][-1] == pytest.approx(-lost, rel=0.02)


def test_a_run_tells_the_grids_share_and_warns_above_a_third(ohmstar):
    """The lattice loses eta k^2 of its square in a unit of time, and that square is 2."""
    coarse, fine = (ohmstar.run(*LATTICE, f"grid.cells={n},{n}") for n in (12, 24))
    for run in (coarse, fine):
        sums = run.summary["dissipation"]
        assert sums["ohmic"] == pytest.approx(2e-4 * (2 * np.pi) ** 2 * 2, rel=0.03)
        told = re.search(r"share of the field's dissipation since t = 0 is (\S+)%", run.stdout)
        share = sums["numerical"] / (sums["numerical"] + sums["ohmic"])
        assert float(told[1]) == pytest.approx(100 * share, rel=0.01)
        assert sums["numerical_share"] == pytest.approx(share)
    assert "physics.eta is not resolved" in coarse.stdout and "grid.cells" in coarse.stdout
    assert "not resolved" not in fine.stdout


@pytest.mark.parametrize(("keys", "ranks"), [((), None), (("grid.tile=7,9",), 2)])
def test_the_notice_names_the_place(ohmstar, keys, ranks):
    ring = "(hypot(x-0.7,y-0.3)<0.06)"
    field = (f"problem.Bz=1+0.5*{ring}", f"problem.p=1-0.625*{ring}", "physics.eta=1e-6")
    run = ohmstar.run(*GAS, "grid.cells=40,30", *field, "time.end=0.3", *keys, ranks=ranks)
    peak = run.summary["dissipation"]["numerical_peak"]
    assert np.hypot(peak["x"] - 0.7, peak["y"] - 0.3) < 0.1
    assert f"at x = {peak['x']:g}, y = {peak['y']:g}" in run.stdout


def test_the_sums_depend_on_neither_the_history_nor_a_restart(ohmstar):
    whole = ohmstar.run(*LATTICE, "output.history_every=1000").summary["dissipation"]
    for step in (10, 13):
        first = ohmstar.run(*LATTICE, f"time.max_steps={step}", "output.history_every=1")
        assert ohmstar.resume(first, "time.max_steps=none").summary["dissipation"] == whole


def test_the_sums_start_with_the_resistivity(ohmstar):
    first = ohmstar.run(*LATTICE, "physics.eta=0", "time.end=1")
    assert "dissipation" not in first.summary and "dissipation" not in first.stdout
    sums = ohmstar.resume(first, "physics.eta=1e-4", "time.end=2").summary["dissipation"]
    assert sums["since"] == 1
    assert sums["ohmic"] == pytest.approx(2e-4 * (2 * np.pi) ** 2, rel=0.03)


def test_a_uniform_field_has_no_share(ohmstar):
    run = ohmstar.run(*GAS, "problem.By=0.3", "problem.vx=0.7", "physics.eta=1e-3")
    assert run.summary["dissipation"]["numerical_share"] is None
    assert "has not dissipated" in run.stdout


@pytest.mark.parametrize("name", ["numerical_heating", "Field_Grade"])
@pytest.mark.parametrize("section", ["constants", "definitions", "tracers", "variables"])
def test_a_case_keeps_its_own_meaning_of_a_newer_name(ohmstar, section, name):
    own = (f"{section}.{name}=0.25", f"history.{name}=max({name})", f"variables.twice=2*{name}")
    run = ohmstar.run(*GAS, *own, "output.variables=all")
    np.testing.assert_allclose(run.snapshot()["twice"], 0.5)
    np.testing.assert_allclose(run.history[name], 0.25)
    assert (run.dir / "history.csv").read_text().lower().count(f",{name.lower()}") == 1
    if section in ("tracers", "variables"):
        np.testing.assert_allclose(run.snapshot()[name], 0.25)


def test_repairs_are_judged_against_the_gas_too(ohmstar):
    """The floor doubles the heat, which is a few millionths of the total."""
    cold = (*GAS, "problem.Bx=10", "problem.p=1e-4")
    assert "repairs" not in ohmstar.run(*cold).stdout
    told = ohmstar.run(*cold, "scheme.pressure_floor=2e-4", "scheme.entropy=false").stdout
    assert "repairs have added" in told and "of the gas's own energy" in told
