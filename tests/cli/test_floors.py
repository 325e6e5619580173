"""The keys that bound the gas's state, and the E that is shown where it is stiff."""

from pathlib import Path

import numpy as np
import pytest

THIN_GAS = ("problem.rho=1e-3", "problem.p=1e-6", "problem.Bx=1", "scheme.beta_floor=1e-9")
AT_REST = ("formula", "grid.cells=8", "time.end=0.1", "scheme.fallback=linear", *THIN_GAS)


def test_gas_above_the_floors_is_left_alone(ohmstar):
    run = ohmstar.run(*AT_REST)
    np.testing.assert_allclose(run.snapshot()["p"], 1e-6, rtol=1e-8)
    assert run.summary["floors"] == run.history["added_energy"][-1] == 0


@pytest.mark.parametrize(
    ("key", "name", "least"),
    [("density_floor", "rho", 0.01), ("pressure_floor", "p", 0.01), ("beta_floor", "p", 0.005)],
)
def test_a_floor_holds_and_what_it_adds_is_counted(ohmstar, key, name, least):
    run = ohmstar.run(*AT_REST, f"scheme.{key}=0.01")
    end, history = run.snapshot(), run.history
    np.testing.assert_allclose(end[name], least, rtol=1e-10)
    assert run.summary["floors"] > 0
    # The box has unit volume, and the gas's energy is rho + 3 p.
    mass, heat = float(end["rho"].mean()) - 1e-3, 3 * (float(end["p"].mean()) - 1e-6)
    assert history["added_mass"][-1] == pytest.approx(mass, abs=1e-12)
    assert history["added_energy"][-1] == pytest.approx(mass + heat, abs=1e-12)


def test_the_lorentz_factor_stops_at_its_limit(ohmstar):
    """Left alone, Martí and Müller's second tube reaches 3.59."""
    states = ("problem.left=1,1000,0,0,0,0,0,0", "problem.right=1,0.01,0,0,0,0,0,0")
    keys = ("physics.gamma=5/3", "grid.cells=200", "time.end=0.3", "output.history_every=1")
    run = ohmstar.run("riemann", *states, *keys, "scheme.max_lorentz=2")
    history = run.history
    assert history["max_lorentz"].max() == pytest.approx(2, rel=1e-12)
    assert run.summary["floors"] > 0
    assert np.ptp(history["energy"] - history["added_energy"]) < 1e-12 * history["energy"][0]


@pytest.mark.parametrize("fallback", ["none", "linear"])
@pytest.mark.parametrize(("integrator", "within"), [("ssp3", 1e-4), ("ssp2", 1e-3)])
def test_snapshots_show_e_settled_onto_ohms_law(ohmstar, fallback, integrator, within):
    """These integrators leave an error of order dt in E. Settling must not touch the run."""
    keys = ("alfven", "grid.cells=64", "physics.eta=0", "time.end=0.2")
    keys += (f"scheme.integrator={integrator}", f"scheme.fallback={fallback}")
    watched = ohmstar.run(*keys, "output.history_every=1")
    end = watched.snapshot()
    assert abs(end["Ez"] + end["vx"] * end["By"] - end["vy"] * end["Bx"]).max() < 1e-12
    speed = (3 - np.sqrt(5)) / 2
    assert abs(end["Ez"] + speed * np.cos(2 * np.pi * (end["x"] - 0.2 * speed))).max() < within
    watched.assert_same_bits(ohmstar.run(*keys, "output.history_every=1000"))


def test_the_density_floor_keeps_the_tracers_fractions(ohmstar):
    case = Path(__file__).resolve().parents[1] / "cases/tracer-floor.ini"
    run = ohmstar.run(case, "output.variables=all")
    end, history = run.snapshot(), run.history
    assert history["added_mass"][-1] > 0.01
    np.testing.assert_allclose(end["a"] + end["b"], 1, rtol=1e-12)
    np.testing.assert_allclose(history["mass_k"], history["mass"] / 4, rtol=1e-12)
    shown = (end["rho"] * end["lorentz"] * end["a"]).mean()
    assert shown == pytest.approx(history["mass_a"][-1], rel=0.005)
