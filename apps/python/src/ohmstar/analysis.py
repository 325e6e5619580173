"""Measurements on fields and histories."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import xarray as xr
from numpy.typing import NDArray

AXES = ("x", "y", "z")


def variable(data: xr.Dataset, name: str) -> xr.DataArray:
    """data[name], with an error that lists the choices."""
    if name not in data.data_vars:
        raise ValueError(f"there is no '{name}'; choose from {', '.join(map(str, data.data_vars))}")
    return data[name]


def at_time(run: xr.Dataset, time: float | None = None) -> xr.Dataset:
    """The snapshot nearest to `time`, or the last."""
    return run.isel(time=-1 if time is None else int(np.abs(run["time"].values - time).argmin()))


def cut(snapshot: xr.Dataset, dims: int, at: Mapping[str, float] | None = None) -> xr.Dataset:
    """A plane (dims=2) or a line (dims=1) of a snapshot, through the cells nearest to `at`.

    Where `at` leaves too many directions, z and then y are cut in the middle of the box.
    """
    at = dict(at or {})
    for axis, position in at.items():
        centres = snapshot[axis].values
        margin = np.ptp(centres) / (centres.size - 1) if centres.size > 1 else np.inf
        if not centres[0] - margin <= position <= centres[-1] + margin:
            raise ValueError(f"{axis} = {position:g} is outside the box")
    free = [axis for axis in AXES if axis not in at and snapshot.sizes[axis] > 1]
    if len(free) < dims:
        raise ValueError(f"this needs {dims} directions with several cells, and has {len(free)}")
    middle = {
        axis: snapshot.sizes[axis] // 2
        for axis in AXES
        if axis not in at and axis not in free[:dims]
    }
    return snapshot.isel(middle).sel(at, method="nearest")


@dataclass(frozen=True)
class Growth:
    """The line log(amplitude) = rate * time + offset, fitted from `start` to `end`."""

    rate: float
    offset: float
    start: float
    end: float


def fit_growth(log_amplitude: xr.DataArray, start: float, end: float) -> Growth:
    """A least-squares line through the natural logarithm of an amplitude, against time."""
    time = log_amplitude["time"].values
    inside = (start <= time) & (time <= end)
    values = log_amplitude.values[inside]
    if values.size < 3:
        raise ValueError(f"a fit needs 3 rows, and t = {start:g} to {end:g} has {values.size}")
    if not np.isfinite(values).all():
        raise ValueError(f"the amplitude is not always positive from t = {start:g} to {end:g}")
    rate, offset = np.polyfit(time[inside], values, 1)
    return Growth(float(rate), float(offset), float(time[inside][0]), float(time[inside][-1]))


def logarithm(amplitude: xr.DataArray) -> xr.DataArray:
    """The natural logarithm, with NaN where the amplitude is not positive."""
    values = np.log(amplitude.where(amplitude > 0).values)
    return amplitude.copy(data=values).rename(f"log {amplitude.name}")


def spectrum(field: xr.DataArray, axis: str) -> xr.DataArray:
    """Power against wavenumber along a periodic axis, averaged over the other directions.

    It is one-sided, and sums to the mean square of the field.
    """
    cells = field.sizes[axis]
    if cells < 2:
        raise ValueError(f"there is only one cell along {axis}")
    modes = np.fft.rfft(field.transpose(..., axis).values, norm="forward")
    power = (np.abs(modes) ** 2).reshape(-1, modes.shape[-1]).mean(axis=0)
    # Every mode but the mean and the Nyquist one has a twin at -k.
    power[1 : (cells + 1) // 2] *= 2
    k = 2 * np.pi * np.fft.rfftfreq(cells, float(field[axis][1] - field[axis][0]))
    return xr.DataArray(power, {f"k{axis}": k}, name=f"power of {field.name}")


def convergence_order(error: xr.DataArray) -> float:
    """The order between the last two of some errors, whose coordinate counts cells."""
    cells = error[error.dims[0]].values
    return float(np.log(error.values[-2] / error.values[-1]) / np.log(cells[-1] / cells[-2]))


def flux_function(across: xr.DataArray, up: xr.DataArray) -> NDArray[np.float64] | None:
    """A with B = (dA/dy, -dA/dx) on a plane (y, x), or None if that B has a divergence."""
    y, x = (across[axis].values for axis in across.dims)

    def integral(f: NDArray[np.float64], axis: int, step: float) -> NDArray[np.float64]:
        trapezoid: NDArray[np.float64] = np.cumsum(f, axis) - (f + np.take(f, [0], axis)) / 2
        return step * trapezoid

    along_y = integral(across.values, 0, y[1] - y[0])
    along_x = -integral(up.values, 1, x[1] - x[0])
    one_way, other_way = along_x[:1] + along_y, along_y[:, :1] + along_x
    if np.ptp(one_way - other_way) > 0.05 * np.ptp(one_way):
        return None
    return (one_way + other_way) / 2
