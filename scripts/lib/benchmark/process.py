"""Timing a program on chosen cores."""

import os
import subprocess
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Usage:
    seconds: float
    peak_bytes: int
    output: str


class FailedRunError(ChildProcessError):
    def __init__(self, message: str, code: int) -> None:
        super().__init__(message)
        self.code = code


def cores() -> list[int]:
    """One hardware thread of each core that this process may use."""
    first: dict[str, int] = {}
    for cpu in sorted(os.sched_getaffinity(0)):
        siblings = Path(f"/sys/devices/system/cpu/cpu{cpu}/topology/thread_siblings_list")
        first.setdefault(siblings.read_text() if siblings.exists() else str(cpu), cpu)
    return list(first.values())


def processor(field: str) -> str:
    """A field of /proc/cpuinfo, such as 'flags'."""
    for line in Path("/proc/cpuinfo").read_text().splitlines():
        name, _, value = line.partition(":")
        if name.strip() == field:
            return value.strip()
    return ""


def execute(command: Sequence[str], folder: Path, core_count: int) -> Usage:
    """Confines every thread to the cores, so that submitting tasks gets no core for free."""
    cpus = ",".join(map(str, cores()[:core_count]))
    root = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}
    log = folder / "log"
    start = time.perf_counter()
    with log.open("w") as file:
        process = subprocess.Popen(
            ["taskset", "-c", cpus, *command],
            cwd=folder,
            env={**os.environ, **root},
            stdin=subprocess.DEVNULL,
            stdout=file,
            stderr=subprocess.STDOUT,
        )
        _, status, resources = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise FailedRunError(f"{' '.join(command)} failed:\n{log.read_text()}", process.returncode)
    return Usage(seconds, 1024 * resources.ru_maxrss, log.read_text())
