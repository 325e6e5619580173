"""The random force that drives turbulence."""

from pathlib import Path

import netCDF4
import numpy as np
import pytest

CASES = Path(__file__).resolve().parents[1] / "cases"
BOX = ("formula", "problem.rho=1", "output.checkpoint_every=never")


def velocity_in(path):
    with netCDF4.Dataset(path) as snapshot:
        return [snapshot[name][0] for name in ("vx", "vy", "vz")]


def accelerations(ohmstar, *keys):
    """The Fourier modes of dv/dt in cold gas that hardly moves, as (time, component, space...)."""
    run = ohmstar.run(
        *BOX, "problem.p=1e-12", "driving.power=1e-14", "output.variables=vx,vy,vz", *keys
    )
    velocity = np.array([velocity_in(path) for path in run.snapshots])
    return np.fft.fftn(np.diff(velocity, axis=0), axes=range(2, velocity.ndim))


def test_the_force_has_the_set_power_and_its_work_is_booked(ohmstar):
    history = ohmstar.run(
        *BOX,
        "grid.cells=20,20",
        "grid.upper=2,2",
        "problem.p=0.1",
        "problem.Bx=0.5",
        "driving.power=0.003",
        "driving.correlation_time=1",
        "time.end=60",
        "output.every=never",
    ).history
    work = history["driving_energy"]
    assert work[-1] == pytest.approx(0.003 * 4 * 60, rel=0.05)
    gained = history["energy"] - history["energy"][0]
    np.testing.assert_allclose(work + history["added_energy"], gained, rtol=0, atol=1e-12)


def test_the_force_forgets_itself_in_the_correlation_time(ohmstar):
    keys = ("grid.cells=20,20", "driving.k_max=4", "driving.correlation_time=0.32")
    modes = accelerations(ohmstar, *keys, "time.end=10", "output.every=0.08")
    modes = modes.reshape(len(modes), -1)
    modes /= np.linalg.norm(modes, axis=1, keepdims=True)
    for lag in (2, 4, 8):
        kept = np.mean(np.sum(modes[lag:] * modes[:-lag].conj(), axis=1).real)
        assert kept == pytest.approx(np.exp(-lag / 4), abs=0.07)


@pytest.mark.parametrize("share", [0, 0.6, 1])
def test_the_force_has_its_band_and_its_solenoidal_share(ohmstar, share):
    keys = ("grid.cells=14,14,14", "driving.k_min=2", "driving.k_max=3", "time.end=0.4")
    keys += ("driving.correlation_time=0.05", "output.every=0.1", f"driving.solenoidal={share}")
    modes = accelerations(ohmstar, *keys)
    waves = np.fft.fftfreq(14, 1 / 14)
    k = np.array(np.meshgrid(waves, waves, waves, indexing="ij"))[::-1]
    size = np.linalg.norm(k, axis=0)
    power = np.sum(abs(modes) ** 2, axis=1)
    assert power[:, (size >= 2) & (size <= 3)].sum() > 0.999 * power.sum()
    along = abs(np.sum(modes * k, axis=1)) ** 2 / np.maximum(size, 1) ** 2
    assert 1 - along.sum() / power.sum() == pytest.approx(share, abs=0.06 if share == 0.6 else 0.01)


def test_the_seed_chooses_the_force(ohmstar):
    keys = ("grid.cells=12,12", "driving.k_max=4", "time.end=0.1")
    one, other = (accelerations(ohmstar, *keys, f"driving.seed={seed}") for seed in (1, 2))
    assert abs(np.vdot(one, other)) < 0.5 * np.linalg.norm(one) * np.linalg.norm(other)


def test_the_power_holds_after_five_correlation_times_where_the_force_drives_waves(ohmstar):
    history = ohmstar.run(CASES / "driver-power.ini", "output.every=never").history
    late = history["time"] >= 10
    asked = 0.005 * history["time"][late]
    np.testing.assert_allclose(history["driving_energy"][late], asked, rtol=0.1)


def test_the_force_gives_the_box_no_momentum_and_leaves_that_of_others(ohmstar):
    keys = (CASES / "driver-drift.ini", "grid.cells=20,20", "time.end=10", "output.every=never")
    alone, pushed = ohmstar.run_each(keys, (*keys, "sources.heating=0", "sources.force_x=0.01"))
    for history, force in ((alone.history, 0), (pushed.history, 0.01)):
        drift = np.hypot(history["momentum_x"] - force * history["time"], history["momentum_y"])
        assert drift.max() < 0.03 * np.sqrt(alone.history["v2"].mean())


@pytest.mark.parametrize(
    ("keys", "axis"),
    [
        (("grid.cells=8,9", "driving.k_max=4"), "x"),
        (("grid.cells=64,4", "driving.k_max=2"), "y"),
        (("grid.cells=12", "driving.k_max=4", "grid.stretch_x=sinh(2*s)"), "x"),
        (("grid.cells=9,9", "driving.k_max=4"), None),
        (("grid.cells=64,2", "grid.upper=1,0.1", "driving.k_max=4"), None),
    ],
)
def test_waves_that_the_grid_cannot_hold_are_refused(ohmstar, keys, axis):
    driven = (*BOX, "problem.p=1", "time.end=1", "driving.power=1")
    checked = ohmstar("check", *driven, *keys, code=2 if axis else 0)
    assert not axis or f"wave along {axis} must be longer than two cells" in checked.stderr
