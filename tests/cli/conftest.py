"""Fixtures for the end-to-end tests of the command.

The binary is $OHMSTAR, or else build/bin/ohmstar. To run one file:

    scripts/python -m pytest tests/cli/test_TOPIC.py

scripts/python is the interpreter of the project's environment, which it creates on first use.
Tests ask for the fixtures and import nothing from here:

    def test_ranks_agree(ohmstar):
        one = ohmstar.run("rotor", "grid.cells=32,32", "time.max_steps=3")
        two = ohmstar.run("rotor", "grid.cells=32,32", "time.max_steps=3", ranks=2)
        one.assert_same_bits(two)
        assert one.summary["steps"] == one.history["step"][-1] == 3
        assert one.snapshot()["rho"].min() > 0
        assert "grid.cells" in ohmstar("check", "rotor", "grid.cell=8", code=2).stderr
"""

import contextlib
import csv
import fcntl
import itertools
import json
import os
import signal
import subprocess
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest
import xarray as xr

ROOT = Path(__file__).resolve().parents[2]
TIMEOUT = 180  # seconds; only a hang should reach it

# Ranks talk through shared memory and the loopback interface, whatever else the host has.
MPI_ON_THIS_HOST = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_btl_vader_single_copy_mechanism": "none",
    "OMPI_MCA_oob_tcp_if_include": "lo",
    "OMPI_MCA_mpi_yield_when_idle": "1",
}


@dataclass
class Run:
    """A finished command and the folder that it wrote."""

    dir: Path
    returncode: int
    stdout: str
    stderr: str

    @property
    def summary(self):
        return json.loads((self.dir / "summary.json").read_text())

    @property
    def history(self):
        """The columns of history.csv, as arrays by name."""
        with (self.dir / "history.csv").open(newline="") as file:
            names, *rows = csv.reader(file)
        return dict(zip(names, np.array(rows, dtype=float).T, strict=True))

    @property
    def snapshots(self):
        return sorted(self.dir.glob("fields_*.nc"))

    def snapshot(self, index=-1):
        """A snapshot as a dataset in memory, with dimensions (time, z, y, x)."""
        return xr.load_dataset(self.snapshots[index])

    def assert_same_bits(self, other, index=-1):
        ours, theirs = self.snapshot(index), other.snapshot(index)
        assert ours.data_vars and set(ours.variables) == set(theirs.variables)
        for name in ours.variables:
            np.testing.assert_array_equal(ours[name], theirs[name], err_msg=name, strict=True)
            assert ours[name].values.tobytes() == theirs[name].values.tobytes(), name


class Command:
    """Runs the binary in a temporary folder.

    Every method takes `ranks` (run under mpirun) and `env` (more variables; None unsets one).
    Those that wait also take `timeout` and `code`: the exit code to assert, or None for any.
    """

    def __init__(self, binary, folder, environment):
        self.binary = binary
        self.folder = folder
        self.environment = environment
        self._started = []
        self._numbers = itertools.count()

    def start(self, *args, ranks=None, env=None, **popen):
        """Starts the command and returns its Popen. It is killed when the test ends."""
        command = [self.binary, *args]
        if ranks:
            host = ["--host", f"localhost:{ranks}", "--oversubscribe", "--bind-to", "none"]
            command = ["mpirun", "-n", ranks, *host, *command]
        variables = {**self.environment, **(env or {})}
        defaults = {
            "cwd": self.folder,
            "stdin": subprocess.DEVNULL,
            "stdout": subprocess.PIPE,
            "stderr": subprocess.PIPE,
        }
        process = subprocess.Popen(
            [str(word) for word in command],
            env={name: str(value) for name, value in variables.items() if value is not None},
            text=True,
            errors="replace",
            start_new_session=True,
            **{**defaults, **popen},
        )
        self._started.append(process)
        return process

    def kill(self, process):
        """Sends SIGKILL to a started command and its ranks, which have groups of their own."""
        if process.returncode is None:
            for entry in Path("/proc").glob("[0-9]*"):
                with contextlib.suppress(ProcessLookupError):
                    if os.getsid(int(entry.name)) == process.pid:
                        os.kill(int(entry.name), signal.SIGKILL)
            process.communicate()

    def finish(self, process, directory=".", code=0, timeout=TIMEOUT):
        """Waits for a started command, and returns its Run."""
        try:
            stdout, stderr = process.communicate(timeout=timeout)
        except subprocess.TimeoutExpired as late:
            self.kill(process)
            pytest.fail(f"{process.args} still ran after {timeout} s\n{late.stderr}")
        report = f"{' '.join(process.args)}\nexit code {process.returncode}\n{stdout}\n{stderr}"
        # A sanitizer's report must not pass for an expected failure.
        assert "SUMMARY: " not in (stderr or "") or "Sanitizer" not in stderr, report
        assert code is None or process.returncode == code, report
        return Run(self.folder / directory, process.returncode, stdout, stderr)

    def __call__(self, *args, directory=".", code=0, timeout=TIMEOUT, **options):
        """Runs the command with exactly these arguments."""
        return self.finish(self.start(*args, **options), directory, code, timeout)

    def run(self, case, *overrides, directory=None, **options):
        """`ohmstar run` into a new folder, with one CPU worker unless the overrides differ."""
        directory = directory or f"run{next(self._numbers)}"
        overrides = (f"output.dir={directory}", *_one_worker(overrides))
        return self("run", case, *overrides, directory=directory, **options)

    def run_each(self, *cases):
        """`run` for several tuples of arguments at once, since a short run mostly waits."""
        with ThreadPoolExecutor(4) as pool:
            return list(pool.map(lambda keys: self.run(*keys), cases))

    def resume(self, run, *overrides, **options):
        """`ohmstar resume` of a Run or a folder, likewise with one CPU worker."""
        directory = getattr(run, "dir", run)
        return self("resume", directory, *_one_worker(overrides), directory=directory, **options)

    def close(self):
        for process in self._started:
            self.kill(process)


def _one_worker(overrides):
    if any(str(word).startswith("runtime.cpus=") for word in overrides):
        return overrides
    return (*overrides, "runtime.cpus=1")


@pytest.fixture(scope="session")
def binary():
    path = Path(os.environ.get("OHMSTAR", ROOT / "build/bin/ohmstar")).resolve()
    if not path.is_file():
        pytest.fail(f"{path} does not exist: build it, or set OHMSTAR")
    return path


@pytest.fixture(scope="session")
def environment(tmp_path_factory):
    """The caller's variables without StarPU's, and a StarPU home apart from the user's."""
    variables = {k: v for k, v in os.environ.items() if not k.startswith("STARPU_")}
    home = tmp_path_factory.mktemp("starpu")
    # Tests run side by side, and would all bind to the first core.
    return {**variables, **MPI_ON_THIS_HOST, "STARPU_HOME": home, "STARPU_WORKERS_NOBIND": "1"}


@pytest.fixture
def ohmstar(binary, environment, tmp_path):
    """A Command that works in the test's tmp_path."""
    with contextlib.closing(Command(binary, tmp_path, environment)) as command:
        yield command


@pytest.fixture(scope="module")
def module_ohmstar(binary, environment, tmp_path_factory):
    """A Command for module-scoped fixtures, whose runs several tests share."""
    folder = tmp_path_factory.mktemp("module")
    with contextlib.closing(Command(binary, folder, environment)) as command:
        yield command


def _built(binary, folder, target):
    """A command that only the tests need, brought up to date. None if the build has no such."""
    build = binary.parents[1]
    if not (build / folder / f"CMakeFiles/{target}.dir").is_dir():
        return None
    with (build / "tests/lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        subprocess.run(["cmake", "--build", build, "--target", target], check=True)
    return build / folder / target


@pytest.fixture(scope="session")
def eight_lanes(binary):
    """The command whose baseline kernels are eight lanes wide."""
    return _built(binary, "tests/lanes", "eight_lanes") or pytest.skip(
        "eight lanes need a build with -DOHMSTAR_STAND_IN=ON"
    )


@pytest.fixture(scope="session")
def stand_in_binary(binary):
    """The command on tests/cuda's stand-in for the CUDA runtime."""
    return _built(binary, "tests/cuda", "on_stand_in") or pytest.skip(
        "the stand-in needs a StarPU with CUDA, and a build with -DOHMSTAR_STAND_IN=ON"
    )


@pytest.fixture
def stand_in(stand_in_binary, environment, tmp_path):
    """A Command on the stand-in. Its GPUs are those in the variable CUDA_STAND_IN."""
    variables = {**environment, "CUDA_VISIBLE_DEVICES": None}
    folder = tmp_path / "stand-in"
    folder.mkdir()
    with contextlib.closing(Command(stand_in_binary, folder, variables)) as command:
        yield command


@pytest.fixture(scope="session")
def pocl():
    """pocl(n) is the `env` that gives StarPU n CPU-backed OpenCL devices."""

    def variables(devices=1):
        return {
            "STARPU_OPENCL_ON_CPUS": "1",
            "POCL_DEVICES": " ".join(["pthread"] * devices),
            "POCL_MAX_PTHREAD_COUNT": "1",
            # StarPU keeps its bus calibration by host name, and redoes it when devices change.
            "STARPU_HOSTNAME": f"pocl{devices}",
        }

    return variables
