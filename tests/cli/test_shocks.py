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
        400,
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
        *keys,
    ).snapshot()
    return end[name].values, end


def plateau(x, values, low, high):
    return np.median(values.values.ravel()[(x > low) & (x < high)])


def conserved_and_flux(state, gamma):
    """Of ideal MHD along x: the mass, the energy, the momentum and By."""
    v, B = (np.array([state[vector + axis] for axis in "xyz"]) for vector in "vB")
    E, square = np.cross(B, v), 1 / (1 - v @ v)
    mass, field = state["rho"] * np.sqrt(square), (E @ E + B @ B) / 2
    inertia = (state["rho"] + gamma / (gamma - 1) * state["p"]) * square
    momentum = inertia * v + np.cross(E, B)
    stress = inertia * v[0] * v - E[0] * E - B[0] * B + [state["p"] + field, 0, 0]
    return (
        np.array([mass, inertia - state["p"] + field, *momentum[:2], B[1]]),
        np.array([mass * v[0], momentum[0], *stress[:2], -E[2]]),
    )


def assert_joined_by_a_shock(one, other, gamma):
    """Every conserved variable has one flux on both sides, seen from the front."""
    (U1, F1), (U2, F2) = conserved_and_flux(one, gamma), conserved_and_flux(other, gamma)
    speed = (F2 - F1)[1] / (U2 - U1)[1]
    size = abs(F1) + abs(F2) + abs(speed) * (abs(U1) + abs(U2))
    np.testing.assert_array_less(abs(F2 - F1 - speed * (U2 - U1)), 0.02 * size)


def check_balsara_1(state):
    # Rarefactions keep each side's entropy, and the contact keeps p and v.
    assert state(-0.2, -0.03)["p"] == pytest.approx(0.6257**2, rel=0.01)
    assert state(0.2, 0.34)["p"] == pytest.approx(0.1 * (0.1223 / 0.125) ** 2, rel=0.01)
    before, behind = state(0.035, 0.08), state(0.12, 0.135)
    for name in ("p", "vx", "vy"):
        assert before[name] == pytest.approx(behind[name], rel=0.02), name
    assert_joined_by_a_shock(behind, state(0.2, 0.34), 2)


def check_balsara_4(state):
    assert_joined_by_a_shock(state(-0.5, -0.4), state(-0.24, -0.09), 5 / 3)
    assert_joined_by_a_shock(state(-0.24, -0.09), state(-0.04, -0.02), 5 / 3)
    assert abs(state(-0.04, -0.02)["vx"]) < 2e-3


def check_marti_mueller_2(state):
    assert state(0.3, 0.36)["p"] == pytest.approx(18.6, rel=0.01)
    assert state(0.3, 0.36)["vx"] == pytest.approx(0.960, abs=1e-3)


def check_colliding(state):
    assert state(0.04, 0.13)["p"] == pytest.approx(134.6, rel=0.01)
    assert abs(state(0.04, 0.13)["vx"]) < 2e-3


CHECK_P_AND_V = {
    "balsara-1": check_balsara_1,
    "balsara-4": check_balsara_4,
    "marti-mueller-2": check_marti_mueller_2,
    "colliding": check_colliding,
}


@pytest.mark.parametrize("integrator", ["ssp43", "ssp3", "ark4"])
@pytest.mark.parametrize("name", TUBES)
def test_riemann_problems(ohmstar, name, integrator):
    gamma, time, cells, left, right, plateaus = TUBES[name]
    keys = (f"physics.gamma={gamma}", "physics.eta=0", f"scheme.integrator={integrator}")
    x, end = tube(ohmstar, left, right, cells, *keys, f"time.end={time}")
    for exact, *window in plateaus:
        assert plateau(x, end["rho"], *window) == pytest.approx(exact, rel=0.01)
    CHECK_P_AND_V[name](lambda *window: {key: plateau(x, end[key], *window) for key in end})


@pytest.mark.parametrize("integrator", ["ssp43", "ssp3", "ark4"])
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
    cfl = 0.8 if integrator == "ssp43" else 0.4
    along_x = tube(ohmstar, left, right, 24, *keys)[1]
    for axis in (1, 2):
        box = (f"grid.lower={'-1e20,' * axis}-0.5", f"grid.upper={'1e20,' * axis}0.5")
        step = f"scheme.cfl={cfl / (axis + 1)}"
        end = tube(ohmstar, left, right, 24, *keys, *box, step, axis=axis)[1]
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


def test_the_thin_shell_of_marti_and_mueller(ohmstar):
    """In the frame of the contact, the cold gas runs into a wall. The shell is 17 cells thick."""
    gamma, time, _, left, right, _ = TUBES["marti-mueller-2"]
    contact = 0.9604
    rho, p = behind_a_wall_shock(lambda d, p: d + 2.5 * p, 1, 0.01, contact)
    assert p == pytest.approx(18.6, rel=2e-3)
    mass = rho / np.sqrt(1 - contact**2)
    front = mass * contact / (mass - 1)

    keys = (f"physics.gamma={gamma}", "physics.eta=0", f"time.end={time}")
    x, end = tube(ohmstar, left, right, 1600, *keys)
    shell = x[end["rho"].values.ravel() > rho / 2]
    assert shell[[0, -1]] == pytest.approx([contact * time, front * time], abs=2 / 1600)
    assert end["rho"].max() == pytest.approx(rho, rel=0.05)
    for name, exact, within in (("rho", rho, 0.02), ("p", p, 0.01), ("vx", contact, 1e-3)):
        assert plateau(x, end[name], 0.387, 0.393) == pytest.approx(exact, rel=within), name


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
    # All that the repairs change is in the books, and it is little.
    assert 0 < abs(history["added_energy"][-1]) < 2e-3 * history["energy"][0]
    assert np.ptp(history["energy"] - history["added_energy"]) < 1e-12 * history["energy"][0]
    assert np.ptp(history["mass"] - history["added_mass"]) < 1e-12 * history["mass"][0]


@pytest.mark.parametrize(
    ("cells", "inside", "most_added"),
    [
        ("31,31", "p=x^2+y^2<1 ? 100 : 5e-4", 1e-3),
        # This gas starts at beta = 1e-6, below the floor, and gets the bound of the low-beta blast.
        ("40,40", "Bz=x^2+y^2<1 ? 30 : 0", 2e-3),
        ("25,25,25", "p=x^2+y^2+z^2<1 ? 100 : 5e-4", 1e-3),
    ],
)
def test_a_sharp_rim_that_misses_the_cells_centres(ohmstar, cells, inside, most_added):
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
    assert history["added_energy"][-1] < most_added * history["energy"][0]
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
    history = ohmstar.run("tearing", *keys, "time.end=5.5", "output.history_every=50").history
    assert growth(history, history["log_bx"], 3, 5.5) == pytest.approx(0.75, abs=0.1)


def test_kelvin_helmholtz_grows(ohmstar):
    history = ohmstar.run("kelvin-helmholtz", "grid.cells=32,256", "time.end=1.4").history
    assert growth(history, np.log(history["delta_vy"]), 0.6, 1.4) == pytest.approx(2.17, rel=0.2)
