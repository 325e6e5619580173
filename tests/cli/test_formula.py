"""The formula problem and the example cases, end to end."""

import re
import resource
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[2]
GAS = ("problem.rho=1", "problem.p=1")
WAVE = """
[constants]
speed = (3 - sqrt(5)) / 2
[problem]
name = formula
rho = 1
p = 1
vy = -speed * cos(2*pi*x)
vz = -speed * sin(2*pi*x)
[time]
end = 0.25
"""


@pytest.mark.parametrize("cells", ["32", "32,4,4"])
@pytest.mark.parametrize(
    "field",
    [
        ("problem.Bx=1", "problem.By=cos(2*pi*x)", "problem.Bz=sin(2*pi*x)"),
        ("problem.Bx=1", "problem.Ay=-cos(2*pi*x)/(2*pi)", "problem.Az=-sin(2*pi*x)/(2*pi)"),
    ],
    ids=["B", "A"],
)
def test_formulas_give_the_built_in_wave(ohmstar, tmp_path, cells, field):
    (tmp_path / "wave.ini").write_text(WAVE)
    ours = ohmstar.run("wave.ini", f"grid.cells={cells}", *field).snapshot()
    theirs = ohmstar.run("alfven", f"grid.cells={cells}", "time.end=0.25").snapshot()
    for name in theirs.data_vars:
        np.testing.assert_allclose(ours[name], theirs[name], rtol=0, atol=1e-10, err_msg=name)


@pytest.mark.parametrize(
    "keys",
    [
        "grid.cells=12,10 problem.Az=exp(sin(2*pi*x)*cos(2*pi*y))/9",
        "grid.cells=12,10 problem.Bx=sin(2*pi*(x+2*y)) problem.By=-sin(2*pi*(x+2*y))/2",
        "grid.cells=6,5,7 problem.Ax=sin(2*pi*(y+z))/9 problem.Az=cos(2*pi*(x-y))/9",
        "grid.cells=9,8 problem.Bx=x problem.By=-y boundary.x=fixed boundary.y=outflow",
    ],
)
def test_div_b_starts_at_round_off(ohmstar, keys):
    run = ohmstar.run("formula", *GAS, *keys.split(), "time.end=0.05")
    assert run.summary["max_div_b"] < 1e-13
    assert abs(run.snapshot(0).By).max() > 0.1


def test_noise_is_the_same_on_any_tiles_and_workers(ohmstar):
    keys = ("formula", *GAS, "grid.cells=16,12", "time.end=0.05")
    one = ohmstar.run(*keys, "problem.vx=0.01*noise(3)")
    assert one.snapshot(0).vx.std() > 0.004
    one.assert_same_bits(ohmstar.run(one.dir / "case.ini", "grid.tile=4", "runtime.cpus=2"))
    other = ohmstar.run(*keys, "problem.vx=0.01*noise(4)")
    assert (one.snapshot(0).vx != other.snapshot(0).vx).all()


@pytest.mark.parametrize(
    ("key", "cause"),
    [
        ("problem.Bx=sin(2*pi*x)", "not divergence-free"),
        ("problem.vx=2*x", "speed"),
        ("problem.p=x-0.5", "positive"),
        # Positive at every cell's centre, so only the solver's own points can show it.
        ("problem.rho=0.5-cos(16*pi*x)", "positive"),
    ],
)
def test_an_unphysical_state_is_refused_with_its_position(ohmstar, key, cause):
    run = ohmstar.run("formula", *GAS, key, "grid.cells=8", "time.end=1", code=2)
    assert cause in run.stderr and re.search(r"x.* = \(?0\.\d", run.stderr)
    assert not run.dir.exists()


DEFINED = """
[definitions]
r = hypot(x - 0.5, y - 0.5)
Core = j0(4 * r)^2  ; a comment
[problem]
name = formula
rho = 1 + core
p = 0.1 * rho
ux = 3
[physics]
eta = 0.01 * core
[grid]
cells = 12, 8
[boundary]
x = fixed
[time]
end = 0.2
"""


def test_definitions_survive_the_saved_case_and_a_resume(ohmstar, tmp_path):
    (tmp_path / "defined.ini").write_text(DEFINED)
    whole = ohmstar.run("defined.ini")
    np.testing.assert_allclose(whole.snapshot(0).vx, 3 / np.sqrt(10), rtol=1e-6)
    assert "Core = j0(4 * r)^2\n" in (whole.dir / "case.ini").read_text()
    whole.assert_same_bits(ohmstar.run(whole.dir / "case.ini"))

    part = ohmstar.run("defined.ini", "time.max_steps=2")
    (tmp_path / "defined.ini").unlink()
    (part.dir / "case.ini").unlink()
    assert "definitions.r" in ohmstar("resume", part.dir, "definitions.r=1", code=2).stderr
    ohmstar("resume", part.dir, "time.max_steps=none")
    whole.assert_same_bits(part)


def test_check_names_the_line_of_a_bad_definition(ohmstar, tmp_path):
    (tmp_path / "defined.ini").write_text(DEFINED.replace("x - 0.5", "core"))
    message = ohmstar("check", "defined.ini", code=2).stderr
    assert "defined.ini:3: definitions.r" in message and "circular" in message


def test_orszag_tang_keeps_its_symmetry_and_its_totals(ohmstar):
    run = ohmstar.run(ROOT / "apps/cases/orszag-tang.ini", "grid.cells=32,32", "time.end=3")
    rho = run.snapshot().rho.values
    assert rho.max() > 2 * rho.min() > 0
    np.testing.assert_allclose(rho, rho[..., ::-1, ::-1], rtol=1e-8)
    np.testing.assert_allclose(run.history["energy"], run.history["energy"][0], rtol=1e-12)


def test_the_double_sheet_starts_in_pressure_balance(ohmstar):
    flat = ("constants.ripple=0", "grid.cells=4,384", "time.end=0.02")
    run = ohmstar.run(ROOT / "apps/cases/double-harris.ini", *flat)
    start = run.snapshot(0)
    np.testing.assert_allclose(start.p + start.Bx**2 / 2, 0.55, rtol=2e-3)
    assert np.count_nonzero(np.diff(np.sign(start.Bx.values[0, 0, :, 0]))) == 2


def test_the_jet_enters_through_its_nozzle(ohmstar):
    box = ("grid.cells=32,32", "grid.lower=0,-4", "grid.upper=8,4", "time.end=5")
    run = ohmstar.run(ROOT / "apps/cases/jet.ini", *box)
    assert abs(run.snapshot(0).vx).max() == 0
    inlet = run.snapshot().isel(x=0).squeeze()
    assert inlet.vx.sel(y=0, method="nearest") == pytest.approx(0.95, abs=0.01)
    assert abs(inlet.vx.sel(y=3.9, method="nearest")) < 0.01


@pytest.mark.parametrize("case", sorted(ROOT.glob("apps/cases/*.ini")), ids=lambda path: path.stem)
def test_every_example_starts(ohmstar, case):
    cells = "8,16,8" if case.name.startswith(("kelvin", "driven")) else "64,64"
    assert ohmstar.run(case, f"grid.cells={cells}", "time.max_steps=2").summary["steps"] == 2


def test_the_c_example_converges_at_fourth_order(ohmstar, binary):
    ohmstar.binary = binary.with_name("density_wave")
    errors = []
    for cells in (32, 64):
        text = ohmstar(f"grid.cells={cells}", "scheme.integrator=ark4", "runtime.cpus=1").stdout
        peak, error = (float(line.split()[-1]) for line in text.splitlines()[1:])
        assert peak == pytest.approx(1 + 0.2 * np.cos(np.pi / cells), abs=1e-4)
        errors.append(error)
    assert np.log2(errors[0] / errors[1]) > 3.8


def test_the_time_to_read_definitions_grows_with_their_length_alone(ohmstar):
    """Both cases have 320,000 terms, so a search through all names makes one 8 times slower."""

    def seconds(count):
        terms = ("+".join([f"d{n}", "x"] * (160_000 // count)) for n in range(count))
        lines = "".join(f"d{n + 1} = {text}\n" for n, text in enumerate(terms))
        text = f"[problem]\nname = alfven\n[definitions]\nd0 = 1\n{lines}"
        (ohmstar.folder / "long.ini").write_text(text)
        before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
        ohmstar("check", "long.ini")
        return resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before

    assert seconds(800) < 3 * seconds(100)
