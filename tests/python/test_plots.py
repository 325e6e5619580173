"""The ohmstar-plot command, on real runs."""

import itertools

import numpy as np
import pytest
import xarray as xr
from PIL import Image

from ohmstar import cut, open_parts, open_run, plots, read_trace
from ohmstar.cli import main


@pytest.fixture(scope="module")
def rotor(module_ohmstar):
    keys = "grid.cells=32,24 grid.tile=16,12 time.end=0.06 output.every=0.03 runtime.trace=true"
    return module_ohmstar.run("rotor", *keys.split(), "output.history_every=1")


def plot(words, folder, output):
    command, *rest = words.split()
    return main([command, str(folder), *rest, "--output", str(output)])


@pytest.mark.parametrize(
    "words",
    [
        "slice p --field-lines --log --time 0.03",
        "slice Ez --limits -1 1 --colours viridis",
        "line rho p --at x=0",
        "history kinetic_energy magnetic_energy --log",
        "spectrum rho",
        "slice p --zoom x=0,0.3 --zoom y=-0.2,0.2 --field-lines --dpi 50",
        "gantt",
    ],
)
def test_each_command_draws_in_colour(rotor, tmp_path, words):
    assert plot(words, rotor.dir, tmp_path / "picture.png") == 0
    pixels = np.asarray(Image.open(tmp_path / "picture.png").convert("RGB"))
    assert (np.ptp(pixels, axis=2) > 50).sum() > 500


def test_a_slope_is_that_of_the_summed_powers(tmp_path, capsys):
    x = (np.arange(32) + 0.5) / 32
    # The odd waves are in one variable and the even ones in the other, along another direction.
    odd, even = (sum(np.cos(2 * np.pi * n * x) / n for n in range(i, 9, 2)) for i in (1, 2))
    data = xr.Dataset({"a": ("x", odd), "b": ("y", even)}, {"x": x, "y": x})
    whole = xr.broadcast(data)[0].expand_dims(time=[0.0], z=[0.0])
    whole.to_netcdf(tmp_path / "fields_0000.nc")
    assert plot("spectrum a b --shells --fit 6 51", tmp_path, tmp_path / "picture.png") == 0
    assert "slope -2 in shells" in capsys.readouterr().out


@pytest.mark.parametrize(("sign", "colours"), [(1, None), (-1, None), (1, "Greys"), (-1, "Greys")])
def test_field_lines_stand_out_from_the_colours(rotor, sign, colours):
    plane = cut(open_run(rotor.dir).isel(time=0), 2)
    plane["rho"] = sign * plane.rho
    _, (axes,) = plots.panels()
    plots.draw_slice(axes, plane, "rho", colours=colours, field_lines=True)
    background = axes.images[0].to_rgba(float(plane.rho[0, 0]))[:3]
    assert abs(axes.collections[0].get_edgecolor()[0, :3] - background).min() > 0.8


def test_a_slice_has_x_across_and_covers_the_box(rotor):
    _, (axes,) = plots.panels()
    plots.draw_slice(axes, cut(open_run(rotor.dir).isel(time=-1), 2), "vx")
    (image,) = axes.images
    assert (axes.get_xlabel(), axes.get_ylabel(), image.origin) == ("x", "y", "lower")
    assert image.get_extent() == pytest.approx([-0.5, 0.5, -0.5, 0.5])
    np.testing.assert_array_equal(image.get_array(), rotor.snapshot().vx[0, 0])
    assert image.norm.vmin == -image.norm.vmax


def test_a_field_with_a_divergence_in_the_plane_is_drawn_as_streamlines(rotor):
    plane = cut(rotor.snapshot().isel(time=0), 2)
    plane = plane.assign(Bx=0 * plane.p + plane.x, By=0 * plane.p + plane.y)
    _, (axes,) = plots.panels()
    plots.draw_slice(axes, plane, "p", field_lines=True)
    assert axes.patches  # their arrows


def test_a_movie_has_a_frame_for_each_snapshot(rotor, tmp_path):
    assert plot("movie rho --field-lines", rotor.dir, tmp_path / "movie.gif") == 0
    with Image.open(tmp_path / "movie.gif") as movie:
        assert movie.n_frames == len(rotor.snapshots) == 3


def test_growth_prints_the_rate(tmp_path, capsys):
    rows = "".join(f"{t},{np.exp(2 * t)},{0.5 * t}\n" for t in range(5))
    (tmp_path / "history.csv").write_text(f"time,amplitude,log\n{rows}")
    assert plot("growth amplitude --window 1 4", tmp_path, tmp_path / "a.png") == 0
    assert plot("growth log --window 1 4 --is-log", tmp_path, tmp_path / "b.png") == 0
    printed = capsys.readouterr().out
    assert "growth rate 2 from t = 1 to 4" in printed and "growth rate 0.5 from" in printed


def test_a_run_is_drawn_after_a_resume_changed_its_stride(ohmstar, tmp_path, capsys):
    keys = ("grid.cells=16,12", "time.end=0.02", "output.every=0.02")
    run = ohmstar.resume(ohmstar.run("rotor", *keys), "time.end=0.04", "output.stride=3")
    parts = open_parts(run.dir)
    assert [(list(part["time"]), part.sizes["x"]) for part in parts] == [
        ([0, 0.02], 16),
        ([0.04], 6),
    ]
    assert plot("slice p", run.dir, tmp_path / "slice.png") == 0
    assert plot("movie p", run.dir, tmp_path / "movie.gif") == 0
    assert Image.open(tmp_path / "movie.gif").n_frames == 3
    assert plot("spectrum p --time 0.025", run.dir, tmp_path / "whole.png") == 0
    assert "leaks" not in capsys.readouterr().out
    assert plot("spectrum p", run.dir, tmp_path / "strided.png") == 0
    told = capsys.readouterr().out
    assert "3 does not divide the 16 cells along x" in told and "along y" not in told


def test_one_worker_runs_the_traced_tasks_one_after_another(rotor):
    tasks = sorted(read_trace(rotor.dir), key=lambda task: task.start)
    assert {(task.rank, task.worker) for task in tasks} == {(0, 0)}
    assert len(tasks) > 4 * rotor.summary["steps"]
    assert all(a.start <= a.end <= b.start for a, b in itertools.pairwise(tasks))


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("slice density", "no 'density'; choose from rho"),
        ("slice p --at y=7", "y = 7 is outside the box"),
        ("slice vz --log", "no positive values"),
        ("slice p --zoom y=2,3", "y from 2 to 3 holds fewer than two cells"),
        ("growth mass --window 5 6", "needs 3 rows"),
        ("spectrum p --along z", "only one cell along z"),
    ],
)
def test_a_mistake_is_named(rotor, tmp_path, capsys, words, cause):
    assert plot(words, rotor.dir, tmp_path / "picture.png") == 2
    assert cause in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("words", ["slice p", "history mass", "gantt"])
def test_a_folder_without_a_run_is_named(tmp_path, capsys, words):
    assert plot(words, tmp_path, tmp_path / "picture.png") == 2
    assert str(tmp_path) in capsys.readouterr().err
