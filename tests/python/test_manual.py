"""The commands of the tutorial and the gallery, as they are printed, on coarse grids."""

import re
import shlex
from pathlib import Path

import pytest

from ohmstar import budget, open_run, read_history, read_summary, reconnection_rate
from ohmstar.cli import main

ROOT = Path(__file__).resolve().parents[2]
COARSE = {
    "sheet": "grid.cells=24,32 output.every=6",
    "effective-resistivity": "grid.cells=32,24 output.every=2 time.end=4",
    "sweet-parker": "grid.cells=8,8 output.every=2",
    "flux-tubes": "grid.cells=12,20 output.every=4 time.end=8",
    "resistive-jet": "grid.cells=16,32 output.every=ends",
    "driven-turbulence": "grid.cells=12,12,12 output.plane.every=ends time.end=1",
    "decaying-turbulence": "grid.cells=24,24 output.every=ends",
}


@pytest.fixture
def follow(ohmstar, tmp_path, monkeypatch):
    """follow(page) does what a reader of it would, and gives the folder of the runs."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "apps").symlink_to(ROOT / "apps")

    def do(line):
        program, command, *words = shlex.split(line)
        if program == "ohmstar-plot":
            small = [] if command == "movie" else ["--dpi", "20"]
            assert main([command, *words, *small]) == 0, line
        else:
            coarse = [] if command == "resume" else COARSE[Path(words[0]).stem].split()
            ohmstar(command, *words, *coarse, "runtime.cpus=1")

    def read(page):
        case = ""
        for kind, block in re.findall(r"```(\w+)\n(.*?)```", page.read_text(), re.DOTALL):
            if kind == "ini":
                # A later block replaces the file from its first section on.
                case = case.split(block.splitlines()[0])[0] + block
                Path("sheet.ini").write_text(case)
            elif kind == "sh":
                for line in block.splitlines():
                    do(line)
        return tmp_path / "runs"

    return read


def test_the_tutorial_reconnects(follow):
    runs = follow(ROOT / "docs/tutorial.md")
    for name in ("sheet", "stretched", "own"):
        summary = read_summary(runs / name)
        assert summary["floors"] == summary["failed_solves"] == 0
        assert summary["max_div_b"] < 1e-12
        flux = reconnection_rate(open_run(runs / name)).flux
        assert flux[-1] > 2 * flux[0]
    assert read_summary(runs / "own")["time"] == 8


def test_the_gallery_draws_its_pictures_and_closes_its_budgets(follow):
    page = ROOT / "docs/gallery.md"
    runs = follow(page)
    shown = set(re.findall(r"\(figures/(.*?)\)", page.read_text()))
    assert shown and shown == {path.name for path in runs.parent.glob("gallery-*.png")}
    assert all((ROOT / "docs/figures" / name).exists() for name in shown)
    for run in runs.iterdir():
        history = read_history(run)
        for total in ("energy", "mass"):
            assert abs(budget(history, total).residual).max() < 1e-11 * history[total][0], run
