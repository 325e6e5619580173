"""Discontinuities against exact solutions, and plasma that breaks other codes."""

import numpy as np
import pytest

# Gamma, the time, cells, both states, and exact densities with their windows. Balsara's are from
# Giacomazzo & Rezzolla (2006), Martí & Müller's from the exact solver srrp, and the last follows
# from the jump conditions.
TUBES = {
    "balsara-1": (
        "2",
        0.4,
        200,
        (1, 1, 0, 0, 0, 0.5, 1, 0),
        (0.125, 0.1, 0, 0, 0, 0.5, -1, 0),
        [(0.6257, -0.2, -0.03), (0.7092, 0.035, 0.08), (0.1223, 0.2, 0.34)],
    ),
    "balsara-4": (
        "5/3",
        0.4,
        600,
        (1, 0.1, 0.999, 0, 0, 10, 7, 7),
        (1, 0.1, -0.999, 0, 0, 10, -7, -7),
        [(51.75, -0.24, -0.09), (61.48, -0.04, -0.02)],
    ),
    "marti-mueller-2": (
        "5/3",
        0.4,
        400,
        (1, 1000, 0, 0, 0, 0, 0, 0),
        (1, 0.01, 0, 0, 0, 0, 0, 0),
        [(0.0916, 0.3, 0.36)],
    ),
    "colliding": (
        "4/3",
        0.5,
        200,
        (1, 0.01, 0.995, 0, 0, 0, 0, 0),
        (1, 0.01, -0.995, 0, 0, 0, 0, 0),
        [(42.91, 0.04, 0.13)],
    ),
}


def tube(ohmstar, left, right, cells, *keys, axis=0):
    """Runs the states along an axis, and returns the positions and the last snapshot."""

    def turned(state):
        numbers = (*state[:2], *np.roll(state[2:5], axis), *np.roll(state[5:], axis))
        return ",".join(repr(float(number)) for number in numbers)

    name = "xyz"[axis]
    end = ohmstar.run(
        "riemann",
        f"problem.left={turned(left)}",
        f"problem.right={turned(right)}",
        f"problem.axis={name}",
        f"grid.cells={'1,' * axis}{cells}",
        f"scheme.cfl={0.4 / (axis + 1)}",
        *keys,
    ).snapshot()
    return end[name].values, end


def plateau(x, values, low, high):
    return np.median(values.values.ravel()[(x > low) & (x < high)])


@pytest.mark.parametrize("integrator", ["ssp3", "ark4"])
@pytest.mark.parametrize("name", TUBES)
def test_riemann_problems(ohmstar, name, integrator):
    gamma, time, cells, left, right, plateaus = TUBES[name]
    keys = (f"physics.gamma={gamma}", "physics.eta=0", f"scheme.integrator={integrator}")
    x, end = tube(ohmstar, left, right, cells, *keys, f"time.end={time}")
    for exact, *window in plateaus:
        assert plateau(x, end["rho"], *window) == pytest.approx(exact, rel=0.01)


@pytest.mark.parametrize("integrator", ["ssp3", "ark4"])
@pytest.mark.parametrize("name", TUBES)
def test_every_axis_gives_the_same_tube(ohmstar, name, integrator):
    """Cells are made so wide across the tube that the step is the same."""
    gamma, _, _, left, right, _ = TUBES[name]
    keys = (
        f"physics.gamma={gamma}",
        "physics.eta=0",
        f"scheme.integrator={integrator}",
        "time.end=0.2",
    )
    along_x = tube(ohmstar, left, right, 24, *keys)[1]
    for axis in (1, 2):
        box = (f"grid.lower={'-1e20,' * axis}-0.5", f"grid.upper={'1e20,' * axis}0.5")
        end = tube(ohmstar, left, right, 24, *keys, *box, axis=axis)[1]
        for ours, theirs in (("rho", "rho"), ("p", "p"), ("B" + "yzx"[axis], "By")):
            np.testing.assert_allclose(
                end[ours].values.ravel(), along_x[theirs].values.ravel(), rtol=1e-8, atol=1e-10
            )


def test_without_conductivity_the_field_moves_as_in_vacuum(ohmstar):
    _, _, _, left, right, _ = TUBES["balsara-1"]
    x, end = tube(ohmstar, left, right, 200, "physics.eta=1e9", "time.end=0.3")
    for window, by, ez in (((-0.48, -0.36), 1, 0), ((-0.24, 0.24), 0, -1), ((0.36, 0.48), -1, 0)):
        assert plateau(x, end["By"], *window) == pytest.approx(by, abs=1e-4)
        assert plateau(x, end["Ez"], *window) == pytest.approx(ez, abs=1e-4)


def behind_a_wall_shock(enthalpy, rho, p, v):
    """The density and pressure of gas brought to rest, from the jump conditions."""
    lorentz = 1 / np.sqrt(1 - v * v)
    inertia = enthalpy(rho, p) * lorentz**2
    low, high = 1e-6, 1.0
    for _ in range(60):
        speed = (low + high) / 2
        rho2 = rho * lorentz * (v + speed) / speed
        p2 = p + inertia * v * (v + speed)
        too_slow = (enthalpy(rho2, p2) - p2) * speed < (inertia - p) * speed + inertia * v
        low, high = (speed, high) if too_slow else (low, speed)
    return rho2, p2


@pytest.mark.parametrize("solver", ["mhllc", "mhll"])
def test_taub_obeys_its_jump_conditions(ohmstar, solver):
    rho, p = behind_a_wall_shock(lambda d, p: 2.5 * p + np.hypot(1.5 * p, d), 1, 0.01, 0.9)
    gas = (1, 0.01, -0.9, 0, 0, 0, 0, 0)
    keys = (
        "physics.eos=taub",
        "boundary.x=reflect,fixed",
        f"scheme.riemann={solver}",
        "time.end=1",
    )
    x, end = tube(ohmstar, gas, gas, 200, *keys)
    assert plateau(x, end["rho"], -0.42, -0.3) == pytest.approx(rho, rel=0.01)
    assert plateau(x, end["p"], -0.42, -0.3) == pytest.approx(p, rel=0.01)


def test_a_standing_shock_at_lorentz_factor_10_stays(ohmstar):
    u, p = np.sqrt(99), 0.01
    mass, momentum, energy = u, (1 + 4 * p) * u * u + p, (1 + 4 * p) * u * 10
    # The slow root of the jump conditions for Gamma = 4/3.
    u2 = 0.3
    for _ in range(100):
        w = energy / (u2 * np.hypot(1, u2))
        p2 = (w - mass / u2) / 4
        u2 *= ((w * u2 * u2 + p2) / momentum) ** 1.5
    left, right = (
        (1, p, u / 10, 0, 0, 0, 0, 0),
        (mass / u2, p2, u2 / np.hypot(1, u2), 0, 0, 0, 0, 0),
    )
    x, end = tube(ohmstar, left, right, 100, "physics.gamma=4/3", "time.end=3")
    rho = end["rho"].values.ravel()
    np.testing.assert_allclose(rho[x < -0.02], 1, rtol=1e-3)
    np.testing.assert_allclose(rho[x > 0.03], mass / u2, rtol=0.02)


@pytest.mark.parametrize("cells", ["96,96", "24,24,24"])
def test_the_blast_at_beta_6e_5(ohmstar, cells):
    run = ohmstar.run(
        "blast",
        f"grid.cells={cells}",
        "problem.b0=1",
        "problem.p_out=3e-5",
        "output.history_every=4",
        *(f"boundary.{a}=periodic" for a in "xyz"[: cells.count(",") + 1]),
    )
    history = run.history
    assert history["time"][-1] == 4
    assert 1.2 < history["max_lorentz"].max() < 8
    assert history["min_rho"].min() > 1e-6
    assert history["min_p"].min() > 1e-6
    assert run.summary["floors"] > 0
    # All that the floors add is in the books, and it is little.
    assert 0 < history["added_energy"][-1] < 2e-3 * history["energy"][0]
    assert np.ptp(history["energy"] - history["added_energy"]) < 1e-12 * history["energy"][0]
    assert np.ptp(history["mass"] - history["added_mass"]) < 1e-12 * history["mass"][0]


@pytest.mark.parametrize(
    ("cells", "inside"),
    [
        ("40,40", "Bz=x^2+y^2<1 ? 30 : 0"),
        ("25,25,25", "p=x^2+y^2+z^2<1 ? 100 : 5e-4"),
    ],
)
def test_a_sharp_rim_that_misses_the_cells_centres(ohmstar, cells, inside):
    """Such cells hold far more than their centres show, and their neighbours need flags too."""
    keys = {"rho": "1e-3", "p": "5e-4"} | dict([inside.split("=")])
    history = ohmstar.run(
        "formula",
        f"grid.cells={cells}",
        "grid.lower=-3",
        "grid.upper=3",
        *(f"problem.{name}={value}" for name, value in keys.items()),
        "scheme.fallback=linear",
        "time.end=0.3",
        "output.history_every=1",
    ).history
    assert history["time"][-1] == 0.3
    assert history["min_p"].min() > 0
    assert np.ptp(history["energy"] - history["added_energy"]) < 1e-12 * history["energy"][0]


def test_the_spherical_blast_is_symmetric(ohmstar):
    end = ohmstar.run("blast", "grid.cells=24,24,24").snapshot()
    p = end["p"].values[0]
    assert np.abs(p - p.transpose(1, 0, 2)).max() < 1e-8 * p.max()
    assert end["vx"].max() > 0.7


def growth(history, values, start, end):
    within = (history["time"] >= start) & (history["time"] <= end)
    return np.polyfit(history["time"][within], values[within], 1)[0]


def test_tearing_grows(ohmstar):
    """The paper's coarsest cells across the sheet, in a narrower box with fewer along it."""
    keys = ("grid.cells=128,12", "grid.lower=-0.1,0", f"grid.upper=0.1,{np.pi / 6!r}")
    history = ohmstar.run(
        "tearing", *keys, "time.end=5.5", "scheme.cfl=0.6", "output.history_every=50"
    ).history
    assert growth(history, history["log_bx"], 3, 5.5) == pytest.approx(0.75, abs=0.1)


def test_kelvin_helmholtz_grows(ohmstar):
    history = ohmstar.run("kelvin-helmholtz", "grid.cells=32,256", "time.end=1.4").history
    assert growth(history, np.log(history["delta_vy"]), 0.6, 1.4) == pytest.approx(2.17, rel=0.2)
