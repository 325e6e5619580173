"""The validation's bookkeeping: what it skips, what it resumes, and when it fails."""

import math
import sys

import pytest

from validation import __main__ as command
from validation import table
from validation.runs import Runs

CASE = "alfven grid.cells=16 time.end=2 output.every=never"


@pytest.fixture
def get(binary, exported, tmp_path, capsys):
    """Asks a new Runs for a case, and gives its folder and what was printed."""

    def get(case, *overrides, wanted="*"):
        runs = Runs(tmp_path, [str(binary)], ["runtime.cpus=1", *overrides], [wanted])
        return runs.get("wave", case), capsys.readouterr().out

    return get


def test_a_case_runs_once_unless_it_changes(get, tmp_path):
    assert get(CASE, wanted="other*") == (None, "")
    assert get(CASE)[1].startswith("run wave")
    assert get(CASE) == (tmp_path / "wave", "")
    assert get(f"{CASE} physics.eta=1")[1].startswith("run wave")


def test_an_interrupted_case_is_resumed(get):
    with pytest.raises(SystemExit, match="75"):
        get(CASE, "time.max_wall=1e-9")
    folder, printed = get(CASE, "time.max_wall=none")
    assert folder and "resume wave" in printed


def test_a_failed_run_is_not_finished(get):
    folder, printed = get("alfven grid.cells=-1")
    assert folder is None and "exit code 2" in printed


@pytest.mark.parametrize(("rate", "code"), [(0.72, 0), (0.70, 1), (math.nan, 1), (None, 0)])
def test_a_value_that_is_off_fails_the_command(tmp_path, monkeypatch, binary, rate, code):
    def study(runs, full, axes):
        runs.seen["case"] = True
        yield table.near("rate", 0.75, rate, 0.04)

    monkeypatch.setattr(command, "STUDIES", {"study": (study, 1, 1)})
    monkeypatch.setattr(sys, "argv", ["validate", "--dir", str(tmp_path)])
    monkeypatch.setenv("OHMSTAR", str(binary))
    assert command.main() == code
    assert ("**off**" in (tmp_path / "quick/table.md").read_text()) == bool(code)


def test_every_study_is_reported_before_any_run(tmp_path, monkeypatch, binary, capsys):
    monkeypatch.setattr(sys, "argv", ["validate", "full", "--report", "--dir", str(tmp_path)])
    monkeypatch.setenv("OHMSTAR", str(binary))
    assert command.main() == 0
    assert "58 values: 0 off, 58 not yet run" in capsys.readouterr().out
