"""Reading the tasks of a run with runtime.trace=true."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from .files import Location


@dataclass(frozen=True)
class Task:
    """A task that a worker ran. Times are in milliseconds."""

    name: str
    rank: int
    worker: int
    start: float
    end: float


def _records(path: Path) -> Iterator[dict[str, str]]:
    record: dict[str, str] = {}
    with path.open(errors="replace") as file:
        for line in file:
            key, colon, value = line.partition(":")
            if colon:
                record[key] = value.strip()
            elif not line.strip():
                yield record
                record = {}
    yield record


def read_trace(path: Location) -> list[Task]:
    """The tasks in a run's folder, its trace folder, or a tasks.rec file."""
    choices = (Path(path, "trace", "tasks.rec"), Path(path, "tasks.rec"), Path(path))
    file = next((choice for choice in choices if choice.is_file()), None)
    if file is None:
        raise FileNotFoundError(f"{path} has no tasks.rec; run with runtime.trace=true")
    tasks = [
        Task(
            record.get("Name", "unnamed"),
            max(int(record.get("MPIRank", 0)), 0),
            int(record["WorkerId"]),
            float(record["StartTime"]),
            float(record["EndTime"]),
        )
        for record in _records(file)
        if {"WorkerId", "StartTime", "EndTime"} <= record.keys()
    ]
    if not tasks:
        raise ValueError(f"{file} has no task that ran")
    return tasks
