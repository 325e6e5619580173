"""Resistivities, sources, boundaries and tracers from formulas, against exact solutions."""

from pathlib import Path

import numpy as np
import pytest

JET = Path(__file__).resolve().parents[2] / "apps/cases/toroidal-jet.ini"
OWN = Path(__file__).resolve().parents[1] / "cases/own-physics.ini"
GAS = ("formula", "problem.rho=1", "problem.p=1", "time.end=1", "output.checkpoint_every=never")
FAINT = 1e-6  # a field that does not move the gas


def last(run):
    return run.snapshot().isel(time=0)


def order(errors):
    return np.log2(errors[0] / errors[1])


def damped_field(x, time):
    """By from sin(2 pi x) with J = 5 (1 + cos(2 pi x) / 2) E, which couples neighbouring modes."""
    k = 2 * np.pi * np.arange(-12, 13)
    damping = 5 * np.eye(25) + 1.25 * (np.eye(25, k=1) + np.eye(25, k=-1))
    rates, modes = np.linalg.eig(
        np.block([[0 * damping, np.diag(1j * k)], [np.diag(1j * k), -damping]])
    )
    start = np.zeros(50, complex)
    start[[11, 13]] = 0.5j, -0.5j
    end = modes @ (np.exp(rates * time) * np.linalg.solve(modes, start))
    return (np.exp(1j * np.outer(x, k)) @ end[:25]).real


def test_a_resistivity_of_the_density_is_fourth_order_in_space(ohmstar):
    keys = (*GAS, "problem.rho=1+0.5*cos(2*pi*x)", "physics.eta=0.2/rho", "scheme.cfl=0.1")
    keys += (f"problem.By={FAINT}*sin(2*pi*x)", "problem.Ez=0", "time.end=0.5")
    errors = []
    for cells in (32, 64):
        end = last(ohmstar.run(*keys, "output.variables=By,eta", f"grid.cells={cells}")).squeeze()
        errors.append(float(abs(end.By / FAINT - damped_field(end.x.values, 0.5)).mean()))
    assert order(errors) > 3.7 and errors[1] < 1e-6
    assert abs(end.eta - 0.2 / (1 + 0.5 * np.cos(2 * np.pi * end.x))).max() < 1e-5


@pytest.mark.parametrize("integrator", ["ssp43", "ssp3"])
@pytest.mark.parametrize("law", ["power", "kink", "anomalous"])
def test_a_resistivity_that_is_steep_in_the_current_does_not_oscillate(ohmstar, law, integrator):
    """dE/dt = -J, from J = 2 to the time at which it is 1.5. The first step measures J."""
    keys, time = {
        "power": ((f"physics.eta=t<0.0005?0.32:0.02*(J/{FAINT})^4",), 0.025 * (2**4 - 1.5**4)),
        "kink": (
            (f"physics.eta=t<0.0005?0.32:max(1.02-{1.4 * FAINT}/J,0.02)",),
            1.02 * np.log(2 / 1.5),
        ),
        "anomalous": (
            (
                "physics.eta=0.02",
                "physics.eta_anomalous=1",
                f"physics.current_threshold={1.4 * FAINT}",
            ),
            1.02 * np.log(2 / 1.5),
        ),
    }[law]
    keys += (f"problem.Ez={0.64 * FAINT}", f"time.end={time}", f"scheme.integrator={integrator}")
    more = ("grid.cells=2000", "history.current=max(J)", "output.history_every=1")
    current = ohmstar.run(*GAS, *keys, *more).history["current"][10:] / FAINT
    assert current[-1] == pytest.approx(1.5, rel=0.01)
    assert (np.diff(current[:-2]) <= 0).all()  # the last steps are shorter, and lag less


def decayed_field(ohmstar, eta, start):
    """A uniform E after unit time, with two lengths of step."""
    keys = (*GAS, f"physics.eta={eta}", f"problem.Ez={start * FAINT}")
    return np.array(
        [float(last(ohmstar.run(*keys, f"grid.cells={n}")).Ez.mean()) for n in (40, 80)]
    )


def test_a_resistivity_of_the_current_is_first_order_in_time(ohmstar):
    """With E = (1 + J) J and dE/dt = -J, ln J + 2 J falls by t."""
    current = 1.0
    for _ in range(20):
        current -= (np.log(current) + 2 * current - 1) / (1 / current + 2)
    errors = abs(decayed_field(ohmstar, f"1+J/{FAINT}", 2) / FAINT - (1 + current) * current)
    assert order(errors) > 0.9 and errors[1] < 0.01


def test_a_resistivity_of_time_keeps_the_integrators_order(ohmstar):
    errors = abs(decayed_field(ohmstar, "1/(1+t)", 1) / FAINT - np.exp(-1.5))
    assert order(errors) > 2.9


@pytest.mark.parametrize(
    ("keys", "lorentz"),
    [
        ((), 1),
        (("problem.p=1e-6", "problem.ux=0.75", "scheme.entropy=false"), 1.25),
        (("problem.p=1e-6", "problem.ux=0.75", "problem.Bx=10", "scheme.entropy=true"), 1.25),
    ],
)
def test_gas_cools_exponentially_in_its_own_time(ohmstar, keys, lorentz):
    keys = (*GAS, *keys, "sources.heating=-3*p/0.25")
    runs = [ohmstar.run(*keys, f"grid.cells={cells}") for cells in (16, 32)]
    ratios = [float(last(run).p.mean() / run.snapshot(0).p.mean()) for run in runs]
    errors = abs(np.array(ratios) / np.exp(-4 / lorentz) - 1)
    assert order(errors) > 2.8 and errors[1] < 2e-4
    history = runs[1].history
    for name in ("energy", "momentum_x"):
        gained = history[name] - history[name][0]
        np.testing.assert_allclose(history[f"source_{name}"], gained, rtol=0, atol=1e-13)


@pytest.mark.parametrize(
    ("keys", "grids", "speed"),
    [
        (("definitions.h=x", "sources.force_x=-2*rho", "boundary.x=fixed"), ("24", "48"), "vx"),
        (
            (
                "grid.geometry=cylindrical",
                "grid.stretch_z=sinh(s)",
                "definitions.h=z+r^2/2",
                "sources.force_r=-2*rho*r",
                "sources.force_z=-2*rho",
                "boundary.r=axis,fixed",
                "boundary.z=fixed",
            ),
            ("16,16", "32,32"),
            "vz",
        ),
    ],
)
def test_an_atmosphere_stays_at_rest_to_fourth_order(ohmstar, keys, grids, speed):
    keys = (*GAS, *keys, "problem.rho=exp(-2*h)", "problem.p=rho")
    ends = [last(ohmstar.run(*keys, f"grid.cells={cells}")) for cells in grids]
    errors = [float(abs(end[speed]).mean()) for end in ends]
    assert order(errors) > 3.7 and errors[1] < 1e-6


@pytest.mark.parametrize(("integrator", "least"), [("ssp43", 2.8), ("ssp3", 2.8), ("ark4", 3.7)])
def test_a_boundary_drives_a_wave_at_the_integrators_order(ohmstar, integrator, least):
    """A pulse of light enters an empty box."""
    keys = (
        *GAS,
        "physics.eta=1e12",
        f"problem.By={FAINT}*exp(-((x-t+0.7)/0.15)^2)",
        "problem.Ez=-By",
        "boundary.x=fixed",
        "scheme.fallback=none",
        f"scheme.integrator={integrator}",
    )
    ends = [last(ohmstar.run(*keys, f"grid.cells={cells}")) for cells in (64, 128)]
    errors = [float(abs(e.By / FAINT - np.exp(-(((e.x - 0.3) / 0.15) ** 2))).mean()) for e in ends]
    assert order(errors) > least and errors[1] < 1e-4


def test_tracers_keep_their_bounds_and_mass_through_a_shock(ohmstar):
    run = ohmstar.run(
        *GAS,
        "grid.cells=48,40",
        "definitions.r=hypot(x-0.5,y-0.5)",
        "problem.p=r<0.15 ? 100 : 0.1",
        "problem.rho=r<0.15 ? 10 : 1",
        "problem.Bx=1",
        "tracers.ejecta=r<0.15",
        "tracers.stripes=2+(sin(40*x)>0)",
        "tracers.uniform=0.3",
        "time.end=0.6",
        "output.every=0.1",
        "output.variables=ejecta,stripes,uniform",
    )
    for n in range(len(run.snapshots)):
        fields = run.snapshot(n)
        assert fields.ejecta.min() >= 0 and fields.ejecta.max() <= 1
        assert fields.stripes.min() >= 2 and fields.stripes.max() <= 3
        assert abs(fields.uniform - 0.3).max() < 1e-13
    assert fields.ejecta.max() > 0.9 and (fields.ejecta > 0.5).mean() > 3 * np.pi * 0.15**2
    for name in ("mass_ejecta", "mass_stripes"):
        assert np.ptp(run.history[name]) < 1e-13 * run.history[name][0]


def test_a_smooth_tracer_is_fourth_order(ohmstar):
    keys = (
        *GAS,
        "problem.rho=1+0.5*cos(2*pi*(x+y))",
        "problem.vx=0.6",
        "problem.vy=-0.2",
        "tracers.dye=0.5+0.5*sin(2*pi*(x-y))",
        "time.end=0.25",
        "scheme.integrator=ark4",
        "output.variables=dye",
    )
    ends = [last(ohmstar.run(*keys, f"grid.cells={n},{n}")) for n in (24, 48)]
    errors = [abs(e.dye - 0.5 - 0.5 * np.sin(2 * np.pi * (e.x - e.y - 0.2))) for e in ends]
    assert order([float(error.mean()) for error in errors]) > 3.8
    assert errors[1].max() < 1e-4


def test_a_tracers_peaks_have_the_order_of_the_density(ohmstar):
    keys = (*GAS, "problem.rho=1+sin(2*pi*x)/2", "problem.vx=0.5", "time.end=1")
    keys += ("tracers.dye=0.5+0.4*cos(2*pi*x)", "output.variables=dye")
    ends = [last(ohmstar.run(*keys, f"grid.cells={cells}")) for cells in (128, 256)]
    assert order([float(abs(e.dye - 0.5 + 0.4 * np.cos(2 * np.pi * e.x)).max()) for e in ends]) > 3
    assert ends[1].dye.min() >= 0.1 - 1e-9 and ends[1].dye.max() <= 0.9 + 1e-9


@pytest.mark.parametrize("integrator", ["ssp43", "ssp3", "ark4"])
def test_a_jets_budget_closes(ohmstar, integrator):
    history = ohmstar.run(
        JET,
        "grid.cells=20,24",
        "grid.upper=3,3",
        "constants.lorentz_jet=3",
        "problem.rho=beam ? 1+0.5*sin(3*t) : 10",
        "tracers.jet=beam",
        "sources.heating=-0.2*p*jet",
        "physics.eta=1e-3*(1+jet)",
        "time.end=6",
        f"scheme.integrator={integrator}",
    ).history
    for name, terms in (("mass", "boundary added"), ("energy", "boundary added source")):
        booked = sum(history[f"{term}_{name}"] for term in terms.split())
        gained = history[name] - history[name][0]
        assert abs(gained).max() > 0.01 * history[name][0]
        assert abs(gained - booked).max() < 1e-12 * history[name].max()
    assert history["source_energy"][-1] < 0 < history["mass_jet"][-1]


@pytest.mark.parametrize(
    ("key", "fault"),
    [
        ("physics.eta=x>0.5 && x<0.6 ? 0.3-t : 1", "physics.eta is negative"),
        ("sources.heating=x>0.5 && x<0.6 ? sqrt(0.3-t) : 0", "sources.heating is not finite"),
        ("sources.force_y=x>0.5 && x<0.6 ? sqrt(0.3-t) : 0", "sources.force_y is not finite"),
        ("history.h=max(x>0.5 && x<0.6 ? sqrt(0.3-t) : 0)", "history.h is not finite"),
    ],
)
def test_a_bad_value_ends_the_run_with_its_key_cell_and_time(ohmstar, key, fault):
    run = ohmstar.run(*GAS, "grid.cells=10", key, "output.history_every=1", code=3)
    assert fault in run.stderr and "cell (5) at x = 0.55" in run.stderr
    assert "after t = 0.24" in run.stderr or "after t = 0.32" in run.stderr
    assert "scheme." not in run.stderr


def test_a_boundary_that_turns_unphysical_ends_the_run(ohmstar):
    keys = ("grid.cells=10", "boundary.x=fixed", "problem.vx=x<0 && t>0.3 ? 2 : 0")
    assert "boundary became unphysical at t = 0.3" in ohmstar.run(*GAS, *keys, code=3).stderr


def test_ranks_and_a_restart_give_the_same_bits_and_history(ohmstar):
    keys = (OWN, "output.variables=all", "output.history_every=3", "output.coarse.every=1")
    whole = ohmstar.run(*keys, "time.max_steps=12")
    first = ohmstar.run(*keys, "time.max_steps=6", "grid.tile=7", ranks=2)
    rest = ohmstar.resume(first, "time.max_steps=12", ranks=3)
    whole.assert_same_bits(rest)
    for name, values in whole.history.items():
        np.testing.assert_allclose(rest.history[name], values, rtol=1e-12, atol=1e-14, err_msg=name)
