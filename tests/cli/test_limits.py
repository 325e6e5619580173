"""Runs at the limits of memory, of a step and of a file's numbers say what they have met."""

import os
import re
import resource
import time
from pathlib import Path

import numpy as np
import pytest

GAS = ("formula", "problem.rho=1", "problem.p=1", "grid.cells=16", "time.end=0.2")
SMALL_TILES = ("alfven", "grid.cells=2400", "grid.tile=4", "time.max_steps=4")
GIB = 2**30


@pytest.mark.parametrize(
    ("limit", "flag"), [(resource.RLIMIT_AS, "v"), (resource.RLIMIT_DATA, "d")]
)
def test_under_a_limit_on_memory_a_run_is_refused_or_finishes(ohmstar, limit, flag):
    def run(room, *case, code=None):
        """The sizes in the refusal: needed, taken and allowed. None if there is none."""

        def hold():
            resource.setrlimit(limit, (int(room * GIB),) * 2)

        result = ohmstar.run(*case, code=code, preexec_fn=hold, timeout=60)
        if result.returncode == 0:
            return None
        assert result.returncode == 4 and f"`ulimit -{flag}` holds it to" in result.stderr
        return [float(size) for size in re.findall(r"([\d.]+) GiB", result.stderr)]

    _, taken, _ = run(3, "alfven", "grid.cells=2000,2000", code=4)
    case = ("rotor", "grid.cells=400,400", "time.max_steps=1")
    sizes = run(taken + 0.1, *case, code=4)
    # The drivers, the workers and the grid each ask for their room.
    for _ in range(3):
        sizes = sizes and run(sizes[0] + 0.02, *case)
    assert sizes is None
    run(taken + 0.5, *GAS, "runtime.cpus=32", code=4)


def test_the_estimate_of_memory_holds_for_many_small_tiles(ohmstar):
    def peak(*case):
        process = ohmstar.start("run", *case, "runtime.cpus=1", "--overwrite")
        most = 0
        while process.poll() is None:
            pages = Path(f"/proc/{process.pid}/statm").read_text()
            _, resident, shared, *_ = map(int, pages.split())
            most = max(most, (resident - shared) * os.sysconf("SC_PAGE_SIZE"))
            time.sleep(0.005)
        ohmstar.finish(process)
        return most / 2**20

    told = float(re.search(r"memory: ([\d.]+) MiB", ohmstar("check", *SMALL_TILES).stdout)[1])
    assert told == pytest.approx(peak(*SMALL_TILES) - peak("alfven", "grid.cells=16"), rel=0.25)


def test_a_cooling_time_below_the_step_is_named_with_its_cure(ohmstar):
    """At p = 1 the heat is 3, and the rate takes it in tau / 0.9."""
    cooled = (*GAS, "sources.heating=-3*(p-0.1)/tau")
    told = ohmstar.run(*cooled, "constants.tau=0.009", code=None).stdout
    assert told.count("sources.heating would take all of the gas's heat in a time of 0.01,") == 1
    cfl = re.search(r"scheme.cfl to ([\d.]+)", told)[1]
    cured = ohmstar.run(*cooled, "constants.tau=0.009", f"scheme.cfl={cfl}")
    assert "sources." not in cured.stdout
    np.testing.assert_allclose(cured.snapshot()["p"], 0.1, rtol=1e-6)
    failed = ohmstar.run(*cooled, "constants.tau=0.01", code=3)
    assert re.search("likely cause: sources.heating .* time of 0.011,", failed.stderr)


def test_a_force_faster_than_the_step_is_named_on_any_rank(ohmstar):
    """The inertia is rho h = 5."""
    keys = ("sources.force_y=x > 0.9 ? 250 : 0", "grid.tile=4", "time.max_steps=1")
    told = ohmstar.run(*GAS, *keys, ranks=2, code=None).stdout
    assert re.search("sources.force_y would .* in a time of 0.0[12]", told)


def test_an_interval_far_below_the_step_is_refused(ohmstar):
    for key in ("output.every=1e-300", "output.plane2.every=1e-12"):
        assert key.split("=")[0] + " = " in ohmstar("check", *GAS, key, code=2).stderr
    ohmstar("check", *GAS, "output.every=1e-9", "time.max_steps=3")


def test_values_that_a_snapshot_cannot_hold_are_named_once(ohmstar):
    own = ("variables.big=x > 0.9 ? 1e40 : 1", "variables.along=Ex/(x < 0.9)", "variables.fine=p")
    keys = ("output.variables=big,along,fine,beta", "output.precision=single", "output.every=0.1")
    run = ohmstar.run(*GAS, *own, *keys, "grid.tile=4", ranks=2)
    told = re.findall(r"^(\S+) is (not finite|beyond the range of single)", run.stdout, re.M)
    assert told == [
        ("variables.along", "not finite"),
        ("variables.big", "beyond the range of single"),
    ]
    last = run.snapshot().squeeze()
    np.testing.assert_array_equal(last["along"], np.where(last["x"] < 0.9, 0, np.nan))
    thin = ohmstar.run(*GAS, "problem.rho=1e-50", "problem.p=1e-50", "output.precision=single")
    assert re.findall(r"^(\S+) is beyond", thin.stdout, re.M) == ["rho", "p"]
