"""Measurements on fields and histories."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import xarray as xr

from .case import case_section
from .grid import AXES as AXES
from .grid import Array, axes_of, faces, free_axes, is_even, require_axis, volumes


def variable(data: xr.Dataset, name: str) -> xr.DataArray:
    """data[name], with an error that lists the choices."""
    if name not in data.data_vars:
        raise ValueError(f"there is no '{name}'; choose from {', '.join(map(str, data.data_vars))}")
    if data[name].dtype.kind == "U":
        raise ValueError(f"'{name}' holds text, and not only numbers")
    return data[name]


def at_time(run: xr.Dataset, time: float | None = None) -> xr.Dataset:
    """The snapshot nearest to `time`, or the last."""
    return run.isel(time=-1 if time is None else int(np.abs(run["time"].values - time).argmin()))


def _cell_at(snapshot: xr.Dataset, axis: str, position: float) -> int:
    """The cell that holds a position. Half a cell beyond the box still counts as its last one."""
    require_axis(snapshot, axis)
    edges = faces(snapshot, axis)
    widths = np.diff(edges)
    if widths.size > 1 and not edges[0] - widths[0] / 2 <= position <= edges[-1] + widths[-1] / 2:
        raise ValueError(f"{axis} = {position:g} is outside the box")
    # A position on a face belongs to the upper cell, whichever way it was rounded.
    return int(np.searchsorted(edges[1:-1] - 1e-6 * widths[1:], position))


def cut(snapshot: xr.Dataset, dims: int, at: Mapping[str, float] | None = None) -> xr.Dataset:
    """A plane (dims=2) or a line (dims=1) of a snapshot, through the cells that hold `at`.

    Where `at` leaves too many directions, z and then y are cut in the middle of the box.
    """
    cells = {axis: _cell_at(snapshot, axis, position) for axis, position in (at or {}).items()}
    free = [axis for axis in free_axes(snapshot) if axis not in cells]
    if len(free) < dims:
        raise ValueError(f"this needs {dims} directions with several cells, and has {len(free)}")
    for axis in axes_of(snapshot):
        if axis in snapshot.dims and axis not in cells and axis not in free[:dims]:
            cells[axis] = _cell_at(snapshot, axis, float(faces(snapshot, axis)[[0, -1]].mean()))
    return snapshot.isel(cells)


def crop(data: xr.Dataset, ranges: Mapping[str, tuple[float, float]]) -> xr.Dataset:
    """The cells whose centres lie in a range along each of some directions."""
    for axis, (low, high) in ranges.items():
        require_axis(data, axis)
        data = data.sel({axis: slice(low, high)})
        if data.sizes[axis] < 2:
            raise ValueError(f"{axis} from {low:g} to {high:g} holds fewer than two cells")
    return data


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


def why_no_spectrum(field: xr.DataArray, axis: str) -> str | None:
    """What keeps a direction from having a spectrum, if anything does."""
    require_axis(field, axis)
    if field.sizes.get(axis, 1) < 2:
        return f"there is only one cell along {axis}"
    if axis == "r":
        return "r is not periodic, so there is no spectrum along it"
    if not is_even(field[axis].values):
        return f"the grid is stretched along {axis}, and a spectrum needs even cells"
    return None


def why_power_leaks(snapshot: xr.Dataset, axis: str) -> str | None:
    """Says so if the cells that a stride keeps of an even direction do not repeat with the box."""
    keys = case_section(snapshot, "grid")
    if not {"cells", "lower", "upper"} <= set(keys):
        return None
    place = axes_of(snapshot).index(axis)
    cells, lower, upper = (
        float(keys[key].split(",")[place]) for key in ("cells", "lower", "upper")
    )
    stride = round(float(snapshot[axis][1] - snapshot[axis][0]) * cells / (upper - lower))
    if stride < 2 or cells % stride == 0:
        return None
    return (
        f"the stride of {stride} does not divide the {cells:.0f} cells along {axis}, so the "
        "samples are not periodic, and power leaks between wavenumbers"
    )


def spectrum(field: xr.DataArray, axis: str) -> xr.DataArray:
    """Power against wavenumber along an even, periodic axis, averaged over the volume.

    It is one-sided, and sums to the mean square of the field.
    """
    if reason := why_no_spectrum(field, axis):
        raise ValueError(reason)
    if not np.isfinite(field).all():
        raise ValueError(f"{field.name} is not finite everywhere")
    cells = field.sizes[axis]
    lines = field.transpose(..., axis)
    weights = xr.ones_like(lines.isel({axis: 0}), dtype=float)
    for other in free_axes(weights):
        weights = weights * volumes(field, other)
    modes = np.fft.rfft(lines.values.reshape(-1, cells), norm="forward")
    power = np.average(np.abs(modes) ** 2, axis=0, weights=weights.values.ravel())
    # Every mode but the mean and the Nyquist one has a twin at -k.
    power[1 : (cells + 1) // 2] *= 2
    k = 2 * np.pi * np.fft.rfftfreq(cells, float(field[axis][1] - field[axis][0]))
    return xr.DataArray(power, {f"k{axis}": k}, name=f"power of {field.name}")


def shell_spectrum(field: xr.DataArray) -> xr.DataArray:
    """Power against |k| in an even, periodic box. It sums to the mean square of the field.

    The shells are one wave along the shortest side apart, so that none is empty.
    """
    axes = free_axes(field)
    for axis in axes or axes_of(field):
        if reason := why_no_spectrum(field, axis):
            raise ValueError(reason)
    if not np.isfinite(field).all():
        raise ValueError(f"{field.name} is not finite everywhere")
    values = field.squeeze().transpose(*axes).values.astype(float)
    k = [
        2 * np.pi * np.fft.fftfreq(field.sizes[axis], float(field[axis][1] - field[axis][0]))
        for axis in axes
    ]
    width = max(abs(along[1]) for along in k)
    size = np.sqrt(sum(along**2 for along in np.meshgrid(*k, indexing="ij", sparse=True)))
    modes = np.fft.fftn(values, norm="forward")
    power = np.bincount(np.rint(size / width).astype(int).ravel(), np.abs(modes).ravel() ** 2)
    return xr.DataArray(power, {"k": width * np.arange(power.size)}, name=f"power of {field.name}")


def fit_power_law(power: xr.DataArray, low: float, high: float) -> tuple[float, xr.DataArray]:
    """The least-squares slope of a spectrum on logarithmic axes, and the line that has it."""
    k = power[power.dims[0]].values
    inside = (k > 0) & (low <= k) & (k <= high)
    if inside.sum() < 3:
        raise ValueError(
            f"a fit needs 3 wavenumbers, and k = {low:g} to {high:g} has {inside.sum()}"
        )
    part = power[inside]
    if not (part > 0).all():
        raise ValueError(f"the power is not always positive from k = {low:g} to {high:g}")
    slope, offset = np.polyfit(np.log(k[inside]), np.log(part.values), 1)
    return float(slope), part.copy(data=np.exp(offset) * k[inside] ** slope)


_BOOKED = {
    "energy": ("boundary_energy", "source_energy", "driving_energy", "added_energy"),
    "mass": ("boundary_mass", "added_mass"),
}


def budget(history: xr.Dataset, total: str = "energy") -> xr.Dataset:
    """The `change` of the energy or the mass, each term that books a part, and the `residual`.

    They count from the first row that has every term.
    """
    terms = xr.Dataset({name: variable(history, name) for name in (total, *_BOOKED[total])})
    terms = terms.dropna("time")
    terms = (terms - terms.isel(time=0, drop=True)).rename({total: "change"})
    return terms.assign(residual=terms["change"] - sum(terms[name] for name in _BOOKED[total]))


def convergence_order(error: xr.DataArray) -> float:
    """The order between the last two of some errors, whose coordinate counts cells."""
    cells = error[error.dims[0]].values
    return float(np.log(error.values[-2] / error.values[-1]) / np.log(cells[-1] / cells[-2]))


def _integral(f: Array, x: Array) -> Array:
    """Along the last axis, from its start: the trapezoid rule, corrected by the slopes."""
    step = np.diff(x)
    slope = np.gradient(f, x, axis=-1, edge_order=2 if x.size > 2 else 1)
    parts = step * (f[..., 1:] + f[..., :-1]) / 2 - step**2 * np.diff(slope) / 12
    return np.concatenate([np.zeros_like(f[..., :1]), np.cumsum(parts, axis=-1)], axis=-1)


def flux_function(across: xr.DataArray, up: xr.DataArray) -> Array | None:
    """The flux function of the two components of B in a plane, or None if they have a divergence.

    On (y, x) it is A, with B = (dA/dy, -dA/dx); on (z, r) psi, with r B = (-dpsi/dz, dpsi/dr).
    """
    y, x = (across[axis].values for axis in across.dims)
    weight = -x if across.dims[1] == "r" else np.ones(x.size)
    along_y = _integral((weight * across.values).T, y).T
    along_x = -_integral(weight * up.values, x)
    one_way, other_way = along_x[:1] + along_y, along_y[:, :1] + along_x
    if np.ptp(one_way - other_way) > 0.05 * np.ptp(one_way):
        return None
    return (one_way + other_way) / 2


def field_in_plane(plane: xr.Dataset) -> tuple[xr.DataArray, xr.DataArray]:
    """The components of B across and up a plane from cut()."""
    x, y = free_axes(plane)
    across, up = (variable(plane, f"B{axis}").transpose(y, x).astype(float) for axis in (x, y))
    return across.compute(), up.compute()


def flux_of(plane: xr.Dataset) -> Array | None:
    """A plane's own Az or psi, or else flux_function() of its B."""
    x, y = free_axes(plane)
    name = {("x", "y"): "Az", ("r", "z"): "psi"}.get((x, y))
    if name in plane.data_vars:
        stored: Array = plane[name].transpose(y, x).values.astype(float)
        if np.isfinite(stored).all():
            return stored
    return flux_function(*field_in_plane(plane))
