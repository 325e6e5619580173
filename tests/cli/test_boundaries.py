"""Planes of symmetry, walls that tie the field, and nozzles."""

from pathlib import Path

import numpy as np
import pytest

CASES = Path(__file__).resolve().parents[1] / "cases"


@pytest.mark.parametrize("stretch", ["none", "sinh(s)"])
def test_a_half_box_with_a_mirror_equals_the_whole(ohmstar, stretch):
    """The blast's field crosses the plane x = 0."""
    keys = ("blast", "time.max_steps=12", "grid.upper=3,3", f"grid.stretch_y={stretch}")
    whole = ohmstar.run(*keys, "grid.cells=32,30", "grid.lower=-3,-3").snapshot()
    half = ohmstar.run(*keys, "grid.cells=16,30", "grid.lower=0,-3", "boundary.x=mirror,outflow")
    assert abs(whole["By"]).max() > 0.01
    for name, values in half.snapshot().data_vars.items():
        np.testing.assert_allclose(values, whole[name][..., 16:], atol=1e-11, err_msg=name)


def test_a_standing_wave_is_fourth_order_between_no_slip_walls(ohmstar):
    errors = []
    for cells in (32, 64):
        run = ohmstar.run(CASES / "standing-wave.ini", f"grid.cells={cells}")
        end = run.snapshot()
        exact = 1e-6 * np.sin(np.pi * end["x"]) * np.cos(np.pi / np.sqrt(6))
        errors.append(float(abs(end["vy"] - exact).max()))
        assert "threads" not in run.stdout + run.stderr
    assert np.log2(errors[0] / errors[1]) > 3.8


def test_a_reflecting_wall_says_when_a_field_threads_it(ohmstar):
    keys = (CASES / "standing-wave.ini", "boundary.x=reflect", "time.end=0")
    threaded, along = ohmstar.run(*keys), ohmstar.run(*keys, "problem.Bx=0", "problem.By=1")
    assert "no-slip" in threaded.stdout + threaded.stderr
    assert "threads" not in along.stdout + along.stderr


@pytest.mark.parametrize("condition", ["x<0", "x==0", "x<=0"])
@pytest.mark.parametrize("kind", ["reflect", "outflow"])
def test_a_nozzle_over_a_whole_side_is_a_fixed_boundary(ohmstar, kind, condition):
    state = ("problem.rho=1", "problem.p=1", "problem.vx=x<0?0.9:0", "problem.By=x<0?2:0")
    keys = ("formula", *state, "grid.cells=24,6", "time.end=0.5")
    fixed = ohmstar.run(*keys, "boundary.x=fixed,outflow").snapshot()
    nozzle = ohmstar.run(*keys, f"boundary.x={kind},outflow", f"boundary.inflow={condition}")
    assert fixed["vx"].max() > 0.5
    for name, values in nozzle.snapshot().data_vars.items():
        np.testing.assert_allclose(values, fixed[name], atol=1e-12, err_msg=name)


def test_only_the_nozzle_lets_gas_through_the_wall(ohmstar):
    """A cold jet at a Lorentz factor of 3 brings rho u across each unit of its area."""
    inside = "z<0&&r<1"
    state = ("problem.p=1e-3", f"problem.rho={inside}?0.5:1", f"problem.uz={inside}?sqrt(8):0")
    field = ("problem.Aphi=0.05*r", f"problem.Bphi={inside}?0.1*r:0")
    box = ("grid.geometry=cylindrical", "grid.cells=24,36", "grid.upper=4,6", "time.end=4")
    walls = ("boundary.r=reflect", "boundary.z=reflect", f"boundary.inflow={inside}")
    run = ohmstar.run("formula", *state, *field, *box, *walls)
    mass = run.history["mass"]
    assert mass[-1] - mass[0] == pytest.approx(0.5 * np.sqrt(8) * np.pi * 4, rel=0.02)
    assert run.summary["max_div_b"] < 1e-12


def test_a_condition_that_makes_no_nozzle_is_refused(ohmstar):
    keys = ("check", "rotor", "boundary.inflow=x>5")
    assert "boundary.inflow = x>5: it holds on no face" in ohmstar(*keys, code=2).stderr


def test_fixed_values_repeat_across_a_periodic_seam(ohmstar):
    keys = (CASES / "seam-boundary.ini", "time.end=0.5", "output.every=never")
    nozzle = ("boundary.y=no-slip,outflow", "boundary.inflow=y<0&&x<0.4", "grid.tile=8")
    for run in ohmstar.run_each(keys, (*keys, *nozzle), (*keys, "problem.vx=0.1*noise(1)")):
        history = run.history
        assert history["max_div_b"].max() < 1e-13
        for total in ("mass", "energy"):
            booked = history[total][0] + history[f"boundary_{total}"] + history[f"added_{total}"]
            np.testing.assert_allclose(history[total], booked, rtol=1e-13)


def test_a_rim_inside_a_cell_lets_in_the_nozzles_own_mass_and_energy(ohmstar):
    """The rim passes outside and inside a face's middle, and around a staircase of faces."""
    keys = (CASES / "nozzle-rim.ini", "time.end=1", "output.every=never")
    box = ("grid.geometry=cartesian", "grid.cells=9,10,6", "grid.lower=-1.5,-1.6,0", "grid.upper=2")
    state = ("problem.rho=beam?0.1:1", "problem.p=0.01", "problem.uz=beam?5:0", "tracers.jet=beam")
    hole = ("definitions.beam=z<=0&&hypot(x,y)<0.9", "boundary.z=reflect", "boundary.inflow=beam")
    cases = {radius: (*keys, f"constants.rad={radius}") for radius in (1.07, 1.05)}
    cases[0.9] = ("formula", *box, *state, *hole, *keys[1:])
    for radius, run in zip(cases, ohmstar.run_each(*cases.values()), strict=True):
        gained = {name: values[-1] - values[0] for name, values in run.history.items()}
        mass = 0.5 * np.pi * radius**2
        assert gained["mass"] == pytest.approx(mass, rel=0.01)
        assert gained["mass_jet"] == pytest.approx(mass, rel=0.01)
        assert gained["energy"] == pytest.approx(mass * 1.4 * np.sqrt(26), rel=0.01)


def test_a_sharp_beam_through_a_fixed_boundary_brings_its_tracer(ohmstar):
    keys = ("boundary.z=fixed,reflect", "boundary.inflow=none", "time.max_steps=1")
    history = ohmstar.run(CASES / "nozzle-rim.ini", *keys).history
    assert history["mass_jet"][-1] == pytest.approx(history["boundary_mass"][-1], rel=0.01)


def test_a_uniform_state_is_neither_flagged_nor_stirred_by_a_boundary(ohmstar):
    state = ("formula", "problem.rho=1", "problem.p=1", "problem.By=1", "time.max_steps=2")
    state += ("grid.cells=7,12", "time.end=1", "output.history_every=1")
    rim = "boundary.inflow=y<0&&x<0.4"
    for run in ohmstar.run_each(
        (*state, "boundary.y=no-slip"),
        (*state, "boundary.y=reflect", "boundary.x=no-slip", "problem.Bx=2", rim),
        (*state, "boundary.y=outflow", "problem.vy=0.5", rim),
    ):
        assert not run.history["flagged_cells"].any()
        np.testing.assert_allclose(run.snapshot()["rho"], 1, rtol=1e-13)


def test_a_map_with_a_kink_at_the_axis_or_a_mirror_gets_a_notice(ohmstar):
    def notices(*keys):
        checked = ohmstar("check", *keys)
        return checked.stdout + checked.stderr

    tube, half = CASES / "axis-map.ini", ("rotor", "boundary.x=outflow,mirror")
    assert "grid.stretch_r does not join smoothly at the axis" in notices(tube)
    assert "smoothly" not in notices(tube, "grid.stretch_r=sinh(2*s)")
    assert "does not join smoothly at a mirror" in notices(*half, "grid.stretch_x=sinh(s)")
    assert "smoothly" not in notices(*half, "grid.stretch_x=sinh(s-1)")
