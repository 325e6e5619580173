"""Files of every released format open whole, and go on to the exact solution."""

import configparser
import csv
import shutil
from pathlib import Path

import numpy as np
import pytest

from ohmstar import open_run

HERE = Path(__file__).resolve().parent


def in_each_format(name):
    paths = sorted(HERE.glob(f"format-*/{name}"))
    assert paths
    return pytest.mark.parametrize("released", paths, ids=lambda path: path.parent.name)


def keys(text):
    case = configparser.ConfigParser(interpolation=None)
    case.read_string(text)
    return {f"{section}.{key}": value for section in case for key, value in case[section].items()}


def rows(folder):
    with (folder / "history.csv").open(newline="") as file:
        return list(csv.DictReader(file))


def assert_is_the_wave(data, time):
    assert data["time"].item() == time
    assert abs(data["rho"] - 1 - 0.2 * np.sin(2 * np.pi * (data["x"] - time / 2))).max() < 2e-4
    for name, value in {"p": 1, "vx": 0.5, "vy": 0, "Bx": 1, "By": 0.5, "Ez": -0.25}.items():
        np.testing.assert_allclose(data[name], value, atol=1e-5, err_msg=name)


@in_each_format("case.ini")
def test_a_case_file_keeps_every_value_and_runs(ohmstar, released):
    assert keys(released.read_text()).items() <= keys(ohmstar("check", released).stdout).items()
    assert_is_the_wave(ohmstar.run(released).snapshot(), 0.5)


@in_each_format("snapshot.nc")
def test_a_snapshot_is_read_and_starts_a_run(ohmstar, released):
    with open_run(released) as data:
        assert_is_the_wave(data.load(), 0.5)
    end = ohmstar.run("file", f"problem.path={released}", "time.end=0.25").snapshot()
    assert_is_the_wave(end.assign_coords(time=[0.75]), 0.75)


def resumed(ohmstar, released, *overrides, **options):
    """Resumes a copy to its end, which must keep its keys and the rows of its history."""
    folder = shutil.copytree(released, ohmstar.folder / "old")
    run = ohmstar.resume(folder, "time.max_steps=none", "output.every=ends", *overrides, **options)
    now = keys((folder / "case.ini").read_text())
    for key, value in keys((released / "case.ini").read_text()).items():
        if key.startswith(("problem", "boundary", "physics", "scheme")):
            assert now[key] == value, key

    before, after = rows(released), rows(folder)
    assert len(after) > len(before)
    assert all(None not in row and None not in row.values() for row in after), "ragged rows"
    for old, new in zip(before, after, strict=False):
        assert {name: float(new[name]) for name in old} == pytest.approx(
            {name: float(value) for name, value in old.items()}, rel=1e-12, abs=1e-15
        )
    return run, {name: float(value) for name, value in after[-1].items() if value}


@pytest.mark.parametrize("ranks", [None, 2])
@in_each_format("ssp3")
def test_a_shock_tube_resumes(ohmstar, released, ranks):
    """The plateaus are those of Giacomazzo & Rezzolla (2006)."""
    run, last = resumed(ohmstar, released, "grid.tile=50,4", ranks=ranks)
    rho = run.snapshot()["rho"]
    for exact, low, high in ((0.6257, -0.2, -0.03), (0.7092, 0.035, 0.08), (0.1223, 0.2, 0.34)):
        assert rho.sel(x=slice(low, high)).median() == pytest.approx(exact, rel=0.01)
    # No wave has reached the ends, where the stresses of the two initial states act.
    totals = {"time": 0.4, "mass": 0.5625, "energy": 1.7375, "momentum_x": 0.36, "momentum_y": -0.4}
    assert {name: last[name] for name in totals} == pytest.approx(totals, rel=1e-6)


@in_each_format("ark4")
def test_a_damped_light_wave_resumes(ohmstar, released):
    """An independent program of the same method has an error of 1.33e-5 on twice the cells."""
    run, _ = resumed(ohmstar, released)
    assert run.summary["steps"] > 13
    assert np.log2(run.summary["l1_error"]["Bz"] / 1.33e-5) == pytest.approx(4, abs=0.5)
    assert run.summary["max_div_b"] < 1e-12


@in_each_format("ssp43")
def test_a_heated_wave_in_a_cylinder_resumes(ohmstar, released):
    """The gas moves at 1/2 along a uniform field, and gains heat at 3e-3 in its own frame.

    The heat slows it by a thousandth, which these values leave out.
    """
    run, last = resumed(ohmstar, released)
    end, lorentz = run.snapshot(), 2 / np.sqrt(3)
    np.testing.assert_allclose(end["p"], 1e-3 + 1e-3 * 0.5 / lorentz, rtol=0.01)
    assert last["source_energy"] == pytest.approx(3e-3 * lorentz * 0.5 * np.pi, rel=2e-3)
    with open_run(run.dir, "line") as line:
        assert list(line["time"].values[[0, 1, -1]]) == [0, 0.25, 0.5]
        exact = 0.5 + 0.25 * np.sin(2 * np.pi * (line["z"] - line["time"] / 2))
        assert abs(line["dye"] - exact).max() < 2e-3
