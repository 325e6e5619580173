"""Reading what a run leaves in its folder."""

import csv
import json
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

Location = str | PathLike[str]


def open_run(path: Location) -> xr.Dataset:
    """A folder's snapshots, or one snapshot, with the dimensions (time, z, y, x).

    Values are read when they are used. The attributes are those of the first snapshot.
    """
    path = Path(path)
    files = [path] if path.is_file() else list(path.glob("fields_[0-9]*.nc"))
    if not files:
        raise FileNotFoundError(f"{path} is neither a snapshot nor a folder with fields_*.nc")
    # Numbers outgrow their four digits.
    files.sort(key=lambda file: (len(file.name), file.name))
    # A resumed run may have changed output.variables; the snapshots without one get NaN.
    try:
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
    except ValueError as error:
        raise ValueError(
            f"the snapshots in {path} are not on one grid; open them singly ({error})"
        ) from error


def read_history(folder: Location) -> xr.Dataset:
    """The columns of history.csv, along time. The run may still be writing it."""
    path = Path(folder, "history.csv")
    whole_lines = path.read_text().split("\n")[:-1]
    if len(whole_lines) < 2:
        raise ValueError(f"{path} has no rows yet")
    names, *rows = csv.reader(whole_lines)
    columns = zip(names, np.array(rows, dtype=float).T, strict=True)
    return xr.Dataset({name: ("time", values) for name, values in columns})


def read_summary(folder: Location) -> dict[str, Any]:
    """The contents of summary.json."""
    summary: dict[str, Any] = json.loads(Path(folder, "summary.json").read_text())
    return summary
