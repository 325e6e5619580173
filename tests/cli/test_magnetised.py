"""Strongly magnetised and cold plasma, with no scheme key but where one is named."""

from pathlib import Path

import numpy as np
import pytest

from validation.random_flows import flow

CASES = Path(__file__).resolve().parents[1] / "cases"
K = 2 * np.pi


def assert_books_close(history, most_added):
    energy, added = history["energy"], history["added_energy"]
    assert np.abs(added).max() < most_added * energy[0]
    assert np.ptp(energy - added) < 1e-11 * energy[0]
    assert np.ptp(history["mass"]) < 1e-11 * history["mass"][0]
    assert not history["added_mass"].any()


def sharpest_peak(values):
    """The most by which a cell exceeds all of its four neighbours, as a ratio."""
    around = [values[2:, 1:-1], values[:-2, 1:-1], values[1:-1, 2:], values[1:-1, :-2]]
    return (values[1:-1, 1:-1] / np.max(around, axis=0)).max()


def planes(run, name):
    return [run.snapshot(n)[name].values[0, 0] for n in range(len(run.snapshots))]


@pytest.mark.parametrize("seed", [*range(18), 22, 35, 52, 54, 419])
def test_a_random_flow_ends_with_little_repair(ohmstar, seed):
    """The last five are among the hardest."""
    run = ohmstar.run("formula", *flow(seed), "output.every=never", "output.history_every=4")
    assert run.summary["time"] == 4
    assert_books_close(run.history, 0.01)


@pytest.mark.parametrize(
    "keys",
    [
        (),
        ("scheme.fallback=weno3",),
        ("constants.sigma=1000", "constants.beta=1e-3", "scheme.fallback=linear"),
    ],
)
def test_the_magnetised_vortex_reaches_its_end(ohmstar, keys):
    history = ohmstar.run(CASES / "magnetised-vortex.ini", "grid.cells=64,64", *keys).history
    assert history["time"][-1] == 10
    assert_books_close(history, 0.01)
    shares = [values for name, values in history.items() if name.startswith("share_")]
    np.testing.assert_allclose(np.sum(shares, axis=0), 1, rtol=1e-12)
    np.testing.assert_allclose(history["flagged_cells"], 64**2 * (1 - history["share_smooth"]))


@pytest.mark.parametrize("fallback", ["auto", "weno3"])
def test_plasmoids_merge_without_a_spike(ohmstar, fallback):
    keys = ("grid.cells=96,64", "output.every=0.1", "output.variables=lorentz")
    run = ohmstar.run(CASES / "plasmoid-merger.ini", *keys, f"scheme.fallback={fallback}")
    # The upstream Alfven wave has a Lorentz factor of 10.
    assert 1.5 < run.history["max_lorentz"].max() < 15
    assert max(map(sharpest_peak, planes(run, "lorentz"))) < 2


@pytest.mark.parametrize("fallback", ["auto", "weno3"])
def test_a_fast_jet_leaves_no_hole_at_its_nozzle(ohmstar, fallback):
    keys = ("time.end=26", "output.history_every=1", f"scheme.fallback={fallback}")
    history = ohmstar.run(CASES / "fast-jet.ini", *keys).history
    assert history["min_rho"].min() > 0.03 * 1e-3
    assert not history["added_mass"].any()


@pytest.mark.parametrize("fallback", ["auto", "weno3"])
def test_collapsing_x_points_leave_no_hole(ohmstar, fallback):
    keys = ("grid.cells=64,64", "output.history_every=1", f"scheme.fallback={fallback}")
    history = ohmstar.run(CASES / "force-free-lattice.ini", *keys).history
    assert history["min_rho"].min() > 0.01 * 0.2
    assert_books_close(history, 0.01)


@pytest.mark.parametrize("fallback", ["auto", "linear"])
def test_a_shock_at_a_wall_stays_flat(ohmstar, fallback):
    run = ohmstar.run(CASES / "wall-shock.ini", f"scheme.fallback={fallback}")
    rho = planes(run, "rho")[-1]
    assert rho.max() > 10
    assert (np.ptp(rho, axis=0) / rho.mean(axis=0)).max() < 1e-4


def test_a_shear_layer_at_rest_stays_sharp(ohmstar):
    layer = ("problem.rho=abs(x-0.5)<0.25?10:1", "problem.vy=abs(x-0.5)<0.25?0.5:-0.5")
    run = ohmstar.run("formula", "grid.cells=32", *layer, "problem.p=1", "time.end=2")
    for name in ("rho", "vy"):
        np.testing.assert_allclose(run.snapshot()[name], run.snapshot(0)[name], rtol=1e-9)


@pytest.mark.parametrize("eos", ["ideal", "taub"])
@pytest.mark.parametrize("beta", [1e-4, 1e-6])
def test_a_cold_helix_keeps_its_pressure(ohmstar, beta, eos):
    run = ohmstar.run(CASES / "cold-helix.ini", f"constants.beta={beta}", f"physics.eos={eos}")
    np.testing.assert_allclose(run.snapshot()["p"], beta / 2, rtol=0.01)


def test_a_cold_alfven_wave_keeps_its_pressure(ohmstar):
    """Circularly polarised, of amplitude 1, for one period."""
    rho, p = 0.1, 1e-6
    inertia = rho + 4 * p + 2
    speed = float(np.sqrt(2 / (inertia + np.sqrt(inertia**2 - 4))))
    wave = ("Bx=1", "By=cos(2*pi*x)", "Bz=sin(2*pi*x)", f"vy=-{speed}*By", f"vz=-{speed}*Bz")
    keys = (f"problem.{key}" for key in (*wave, f"rho={rho}", f"p={p}"))
    end = ohmstar.run("formula", "grid.cells=64", *keys, f"time.end={1 / speed}").snapshot()
    np.testing.assert_allclose(end["p"], p, rtol=0.01)
    assert abs(end["By"] - np.cos(K * end["x"])).max() < 1e-3


@pytest.mark.parametrize("eta", [1e-7, 1e-5])
def test_a_force_free_field_heats_cold_gas_at_the_ohmic_rate(ohmstar, eta):
    """B decays as exp(-eta k^2 t), and the gas's heat is 3 p."""
    helix = ("problem.By=cos(2*pi*x)", "problem.Bz=sin(2*pi*x)", "problem.rho=0.01")
    keys = ("grid.cells=64", "problem.p=5e-5", f"physics.eta={eta}", "time.end=4")
    heat = 3 * (ohmstar.run("formula", *helix, *keys).snapshot()["p"] - 5e-5)
    np.testing.assert_allclose(heat, -np.expm1(-2 * eta * K * K * 4) / 2, rtol=0.01)


def test_a_sheet_that_dissipates_on_the_grid_heats_the_gas(ohmstar):
    keys = ("problem.By=abs(x-0.5)<0.25?1:-1", "problem.rho=0.01", "problem.p=5e-5")
    run = ohmstar.run("formula", "grid.cells=128", *keys, "time.end=0.2")
    history = run.history
    kept = sum(history[f"{kind}_energy"] for kind in ("magnetic", "electric", "kinetic"))
    end = run.snapshot()
    square = 1 / (1 - end["vx"] ** 2)
    assert kept[0] - kept[-1] > 0.03
    assert float((end["p"] * (4 * square - 1)).mean()) == pytest.approx(
        kept[0] - kept[-1], rel=0.03
    )


def tube(ohmstar, scale, *keys):
    """Balsara's first problem."""
    fields = {"rho": "x<0?1:0.125", "p": "x<0?1:0.1", "Bx": "0.5", "By": "x<0?1:-1"}
    given = (f"problem.{k}=({v})*{scale ** (0.5 if k[0] == 'B' else 1)}" for k, v in fields.items())
    box = ("grid.cells=100", "grid.lower=-0.5", "grid.upper=0.5", "boundary.x=outflow")
    return ohmstar.run("formula", *given, *box, "physics.gamma=2", "time.end=0.3", *keys).snapshot()


@pytest.mark.parametrize("entropy", ["false", "true"])
@pytest.mark.parametrize("scale", [1e-30, 1e18])
def test_units_change_a_shock_tube_by_rounding_alone(ohmstar, scale, entropy):
    plain, scaled = (tube(ohmstar, s, f"scheme.entropy={entropy}") for s in (1, scale))
    for name, power in {"rho": 1, "p": 1, "vx": 0, "vy": 0, "By": 0.5, "Ez": 0.5}.items():
        np.testing.assert_allclose(scaled[name] / scale**power, plain[name], atol=1e-9)


def test_a_square_wave_in_small_units_keeps_its_range(ohmstar):
    rho = ohmstar.run(CASES / "small-units.ini").snapshot()["rho"] / 1e-24
    assert (rho.min(), rho.max()) == pytest.approx((1, 10), rel=0.01)


def test_thin_gas_is_not_raised_to_a_floor(ohmstar):
    keys = ("problem.rho=1e-24", "problem.p=1e-26", "grid.cells=8", "time.end=0.1")
    end = ohmstar.run("formula", *keys).snapshot()
    np.testing.assert_allclose(end["rho"], 1e-24, rtol=1e-12)
    np.testing.assert_allclose(end["p"], 1e-26, rtol=1e-10)


def test_the_initial_pressure_is_the_users_or_a_notice_names_the_floor(ohmstar):
    keys = ("blast", "grid.cells=16,16", "problem.b0=10", "problem.p_out=3e-5", "time.max_steps=1")
    kept = ohmstar.run(*keys)
    assert kept.snapshot(0)["p"][0, 0, 0, 0] == pytest.approx(3e-5, rel=1e-6)
    assert "floor =" not in kept.stdout + kept.stderr
    raised = ohmstar.run(*keys, "scheme.entropy=false")
    assert "scheme.beta_floor = 1e-05 raises" in raised.stdout + raised.stderr


@pytest.mark.parametrize(
    "keys",
    [("alfven", "grid.cells=32"), ("vortex", "grid.cells=128,128", "time.end=1"), ("telegraph",)],
)
def test_auto_leaves_smooth_problems_alone(ohmstar, keys):
    plain, graded = (ohmstar.run(*keys, f"scheme.fallback={kind}") for kind in ("none", "auto"))
    assert graded.summary["l1_error"] == pytest.approx(plain.summary["l1_error"], rel=1e-6)


@pytest.mark.parametrize("right", ["0.125,0.1,0,0,0,0,0,0", "0.125,0.1,0,0,0,0.5,-1,0"])
def test_auto_is_no_less_sharp_than_linear(ohmstar, right):
    """By the distance from a run on ten times the cells."""
    left = "1,1,0,0,0," + ("0,0,0" if right.endswith("0,0,0") else "0.5,1,0")
    keys = ("riemann", f"problem.left={left}", f"problem.right={right}", "physics.gamma=2")

    def rho(cells, fallback):
        run = ohmstar.run(*keys, f"grid.cells={cells}", f"scheme.fallback={fallback}")
        return run.snapshot()["rho"].values.reshape(100, -1).mean(axis=1)

    fine = rho(1000, "linear")
    assert np.abs(rho(100, "auto") - fine).mean() <= np.abs(rho(100, "linear") - fine).mean()


def test_an_unstable_step_is_not_repaired_into_a_result(ohmstar):
    run = ohmstar.run("rotor", "grid.cells=48,48", "scheme.cfl=5", "time.end=2", code=3)
    assert "a lower scheme.cfl (now 5)" in run.stderr


def test_a_failure_advises_only_what_was_not_tried(ohmstar):
    keys = ("scheme.fallback=linear", "scheme.riemann=mhll", "scheme.entropy=true", "scheme.cfl=5")
    advice = ohmstar.run("rotor", "grid.cells=48,48", "time.end=2", *keys, code=3).stderr
    assert not any(key in advice for key in ("fallback=", "riemann=", "entropy="))


def test_large_repairs_get_a_notice(ohmstar):
    keys = ("problem.rho=1", "problem.p=1e-3", "grid.cells=8", "time.end=0.2")
    run = ohmstar.run("formula", *keys, "scheme.pressure_floor=0.1")
    assert "repairs have changed the energy by 23%" in run.stdout + run.stderr


def test_checkpoints_come_by_wall_time(ohmstar):
    assert "checkpoint_every = 00:15:00\n" in ohmstar("check", "alfven").stdout
    keys = ("grid.cells=16", "time.max_steps=60", "output.checkpoint_every=00:00:00.001")
    assert (ohmstar.run("alfven", *keys).dir / "checkpoint.previous.nc").exists()
