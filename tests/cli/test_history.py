"""history.csv, and the other files that a user may have touched, through a resume."""

import re
import shutil
from pathlib import Path

import numpy as np
import pytest

from ohmstar import open_parts, read_history

# A gas at rest that gains heat at a rate of 1, in steps of 0.1.
HEATED = ("formula", "grid.cells=8", "problem.rho=1", "problem.p=1", "sources.heating=1")
KEYS = (*HEATED, "time.end=9", "output.history_every=1", "output.checkpoint_every=2")


@pytest.fixture(scope="module")
def original(module_ohmstar):
    """Its checkpoint is at step 2, and its history goes on to step 3."""
    folder = module_ohmstar.run(*KEYS, "time.max_steps=3").dir
    (folder / "checkpoint.previous.nc").replace(folder / "checkpoint.nc")
    return folder


@pytest.fixture
def folder(original, tmp_path):
    return Path(shutil.copytree(original, tmp_path / "run"))


def assert_is_heated(history, steps):
    np.testing.assert_array_equal(history["step"], range(steps + 1))
    np.testing.assert_allclose(history["time"], 0.1 * history["step"], rtol=1e-14)
    np.testing.assert_allclose(history["energy"], 4 + history["time"], rtol=1e-14)


def by_line(edit):
    return lambda text: "".join(edit(line) + "\n" for line in text.splitlines())


def in_german(text):
    return text.replace(",", ";").replace(".", ",").replace("\n", "\r\n")


def quoted(line):
    return ",".join(f'"{cell.replace(".", ",")}"' for cell in line.split(","))


def from_numpy(text):
    names, *rows = text.splitlines()
    rows = [" ".join(f"{float(cell):.18e}" for cell in row.split(",")) for row in rows]
    return "\n".join(["# " + names.replace(",", " "), *rows, ""])


EDITS = {
    "comments": lambda text: "Run 7, by time\n\n" + text.replace("\n1,", " # so\n\n# far\n1,"),
    "spreadsheet": lambda text: "\ufeffsep=;\r\n" + in_german(text) + ";;;\r\n",
    "utf-16": lambda text: text.replace(",", "\t").replace("time", "Time").encode("utf-16"),
    "quotes": lambda text: by_line(quoted)(text).rstrip(),
    "reversed": by_line(lambda line: ", ".join(line.split(",")[::-1])),
    "numpy": from_numpy,
}


@pytest.mark.parametrize("edit", EDITS)
def test_an_edited_history_is_read_and_goes_on(ohmstar, folder, edit):
    path = folder / "history.csv"
    edited = EDITS[edit](path.read_text())
    edited = edited if isinstance(edited, bytes) else edited.encode()
    path.write_bytes(edited)
    assert_is_heated(read_history(folder), 3)
    told = ohmstar.resume(folder, "time.max_steps=4").stdout
    assert "kept as history.csv.old. Rows kept: 3; after the checkpoint: 1" in told
    assert (folder / "history.csv.old").read_bytes() == edited
    assert_is_heated(read_history(folder), 4)
    assert edit != "comments" or "# so\n# far\n1," in path.read_text()


def test_notes_stay_and_no_copy_replaces_another(ohmstar, folder):
    path = folder / "history.csv"
    notes = ["note", "", '"a, ""b"" # c"', "ok,beyond the header", "it goes wrong here"]
    lines = path.read_text().splitlines()
    noted = "".join(f"{line},{note}\n" for line, note in zip(lines, notes, strict=True))
    path.write_text(noted + "1.000,5 is no row\n")
    (folder / "case.ini").write_text("# mine\n")
    snapshot = (folder / "fields_0001.nc").read_bytes()
    checkpoint = (folder / "checkpoint.nc").read_bytes()

    told = ohmstar.resume(folder, "time.max_steps=4").stdout
    assert "now comments: 1" in told and "is kept as case.ini.old" in told
    assert list(read_history(folder)["note"]) == ["nan", 'a, "b" # c', "ok", "nan", "nan"]
    assert "\n# beyond the header\n# 1.000,5 is no row\n" in path.read_text()

    (folder / "checkpoint.nc").write_bytes(checkpoint)
    path.write_bytes(b"PK\3\4\0\0")
    assert "kept as history.csv.2.old, and a new one" in ohmstar.resume(folder).stdout
    assert list(read_history(folder)["step"]) == [2, 3]
    assert (folder / "history.csv.old").read_text().startswith(noted)
    assert (folder / "history.csv.2.old").read_bytes() == b"PK\3\4\0\0"
    assert (folder / "case.ini.old").read_text() == "# mine\n"
    assert (folder / "fields_0001.nc.old").read_bytes() == snapshot
    assert (folder / "fields_0001.nc.2.old").exists()

    ohmstar.run(*KEYS, "time.max_steps=0", "--overwrite", directory=folder)
    assert not list(folder.glob("*.old"))


def test_a_row_with_separators_of_thousands_is_not_misread(ohmstar, folder):
    (folder / "history.csv").write_text("step;time;mass\n0;0;1\n1;0,1;1.000\n2;0,2;1\n3;0,")
    ohmstar.resume(folder)
    assert list(read_history(folder)["step"]) == [0, 2, 3]
    assert "\n# 1;0,1;1.000\n" in (folder / "history.csv").read_text()


def test_sums_count_from_the_start_whatever_a_resume_changes(ohmstar):
    flow = ("problem.vx=0.5*x", "boundary.x=outflow", "sources.force_y=0.25")
    run = ohmstar.run(*KEYS, *flow, "time.max_steps=2")
    off = ("sources.heating=0", "sources.force_y=0", "scheme.fallback=none", "grid.tile=4")
    ohmstar.resume(run, "time.max_steps=4", *off)
    ohmstar.resume(run, "time.max_steps=6", "scheme.fallback=auto", "physics.eta=0.1")
    history = ohmstar.resume(run, "time.max_steps=8", "sources.force_y=0.25").history
    pushed = 0.025 * np.array([0, 1, 2, 2, 2, 2, 2, 3, 4])
    np.testing.assert_allclose(history["source_momentum_y"], pushed, rtol=0.02)
    np.testing.assert_allclose(history["source_energy"][2:7], history["source_energy"][2], 1e-14)
    booked = sum(history[f"{term}_energy"] for term in ("boundary", "source", "added"))
    np.testing.assert_allclose(history["energy"] - booked, history["energy"][0], rtol=1e-13)
    assert not list(run.dir.glob("*.old"))


def test_names_keep_their_letter_case_on_resume(ohmstar):
    names = ("output.Mid.every=0.1", "output.Mid.variables=Hot", "variables.Hot=p")
    run = ohmstar.run(*KEYS, *names, "history.Peak=max(p)", "time.max_steps=2")
    again = (*(name.lower() for name in names), "output.MID.stride=2", "history.PEAK=max(p)")
    for steps in (3, 4):
        ohmstar.resume(run, *again, f"time.max_steps={steps}")
    files = sorted(path.name for path in run.dir.iterdir() if re.match("mid", path.name, re.I))
    assert files == [f"Mid_000{n}.nc" for n in range(5)]
    assert [name for name in run.history if name.lower() == "peak"] == ["Peak"]
    np.testing.assert_allclose(run.history["Peak"], 1 + run.history["time"] / 3, rtol=1e-12)
    assert list(open_parts(run.dir, "mid")[-1].data_vars) == ["Hot"]


def test_a_resumed_history_keeps_its_own_columns_and_gains_the_rest(ohmstar):
    run = ohmstar.run("alfven", "grid.cells=16", "time.max_steps=2", "output.history_every=1")
    before = run.history
    rows = zip(before["step"], before["energy"], before["mass"], strict=True)
    lines = [f"{step:.0f},{energy:.17g},7,{mass:.17g}\n" for step, energy, mass in rows]
    (run.dir / "history.csv").write_text("step,energy,other,mass\n" + "".join(lines))

    after = ohmstar.resume(run, "time.max_steps=4").history
    assert list(after)[:4] == ["step", "energy", "other", "mass"]
    assert set(after) == {*before, "other"}
    np.testing.assert_array_equal(after["step"], range(5))
    np.testing.assert_array_equal(after["other"], [7, 7, 7, np.nan, np.nan])
    np.testing.assert_array_equal(np.isnan(after["time"]), [True, True, True, False, False])
    for name in ("energy", "mass"):
        np.testing.assert_allclose(after[name], before[name][0], rtol=1e-13)
