"""Reading what a run leaves in its folder."""

import json
import re
from itertools import groupby
from os import PathLike
from pathlib import Path
from typing import Any

import xarray as xr

from .table import read_table

Location = str | PathLike[str]


def _stream_files(folder: Path, stream: str) -> list[Path]:
    streams: dict[str, dict[int, Path]] = {}
    for file in folder.glob("*.nc"):
        if named := re.fullmatch(r"(.+)_(\d+)\.nc", file.name):
            streams.setdefault(named[1], {})[int(named[2])] = file
    if stream not in streams:
        stream = next((name for name in streams if name.lower() == stream.lower()), stream)
    if stream not in streams:
        others = f"; its streams are {', '.join(sorted(streams))}" if streams else ""
        raise FileNotFoundError(
            f"{folder} is neither a snapshot nor a folder with {stream}_*.nc{others}"
        )
    return [file for _, file in sorted(streams[stream].items())]


def _files(path: Location, stream: str) -> list[Path]:
    return [Path(path)] if Path(path).is_file() else _stream_files(Path(path), stream)


def _join(files: list[Path]) -> xr.Dataset:
    # A resumed run may have changed output.variables; the snapshots without one get NaN.
    return xr.open_mfdataset(
        files,
        engine="netcdf4",
        combine="nested",
        concat_dim="time",
        data_vars="all",
        coords="minimal",
        compat="override",
        join="exact",
        decode_times=False,
        decode_timedelta=False,
    )


def open_run(path: Location, stream: str = "fields") -> xr.Dataset:
    """A folder's snapshots STREAM_0000.nc and on, or one snapshot, as one dataset.

    Its dimensions are (time, z, y, x), or (time, z, r). Values are read when they are used. The
    attributes are those of the first snapshot.
    """
    try:
        return _join(_files(path, stream))
    except ValueError as error:
        raise ValueError(
            f"the snapshots in {path} are not on one grid; open them singly, or with open_parts "
            f"({error})"
        ) from error


def _cells_of(file: Path) -> dict[str, list[float]]:
    with xr.open_dataset(file, engine="netcdf4", decode_times=False) as data:
        return {str(name): data[name].values.tolist() for name in data.indexes if name != "time"}


def open_parts(path: Location, stream: str = "fields") -> list[xr.Dataset]:
    """As open_run, with a new dataset wherever a resume has changed the stride or the plane."""
    files = _files(path, stream)
    try:
        return [_join(files)]
    except ValueError:
        return [_join(list(part)) for _, part in groupby(files, _cells_of)]


def read_history(folder: Location) -> xr.Dataset:
    """The columns of history.csv, along time. The run may still be writing it."""
    growing = Path(folder, ".lock").exists()
    columns = read_table(Path(folder, "history.csv"), growing)
    history = xr.Dataset({name: ("time", values) for name, values in columns.items()})
    return history if history["time"].isnull().any() else history.sortby("time")


def read_summary(folder: Location) -> dict[str, Any]:
    """The contents of summary.json."""
    summary: dict[str, Any] = json.loads(Path(folder, "summary.json").read_text())
    return summary
