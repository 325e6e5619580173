"""The rate at which a current sheet reconnects, from E at its X-point and from its flux."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import chain

import numpy as np
import xarray as xr

from .analysis import cut, flux_of
from .case import case_section
from .grid import Array, axes_of, free_axes, require_axis, volumes


@dataclass(frozen=True)
class Sheet:
    """It has the cells `rows` along `across` to itself, where `sign` times the flux has a ridge."""

    across: str
    along: str
    position: float
    rows: slice
    sign: float


def _unfolded(plane: xr.Dataset) -> xr.Dataset:
    """With its image beyond each mirror, so that a sheet or an X-point on one lies inside."""
    kinds, box = case_section(plane, "boundary"), case_section(plane, "grid")
    plane = plane.drop_vars([name for name in plane.coords if str(name).endswith("_bounds")])
    for axis in free_axes(plane):
        ends = [kind.strip() for kind in kinds.get(axis, "").split(",")]
        odd = [f"E{axis}", *(f"B{other}" for other in (*axes_of(plane), "phi") if other != axis)]
        image = plane.isel({axis: slice(None, None, -1)})
        image = image.assign({name: -image[name] for name in odd if name in image})
        pieces = [plane]
        for end, kind, side in ((0, ends[0], "lower"), (2, ends[-1], "upper")):
            if kind == "mirror":
                wall = float(box[side].split(",")[axes_of(plane).index(axis)])
                pieces.insert(end, image.assign_coords({axis: 2 * wall - image[axis].values}))
        plane = xr.concat(pieces, axis, data_vars="minimal", coords="minimal", compat="override")
    return plane


def _flux(plane: xr.Dataset) -> xr.DataArray:
    values = flux_of(plane)
    if values is None:
        time = float(plane["time"])
        raise ValueError(f"B in the plane has a divergence at t = {time:g}, so no flux function")
    return xr.DataArray(values, {axis: plane[axis].values for axis in free_axes(plane)[::-1]})


def _mean(field: xr.DataArray, plane: xr.Dataset, along: str) -> xr.DataArray:
    return field.astype(float).weighted(volumes(plane, along)).mean(along)


def _reversals(plane: xr.Dataset, across: str, along: str) -> list[tuple[float, Sheet]]:
    """Each place where the mean field along a line turns over, with the current there."""
    x = plane[across].values
    between = (x[1:] + x[:-1]) / 2
    field = np.diff(_mean(_flux(plane), plane, along).values) / np.diff(x)
    # A mean that is mere rounding has no sign.
    clear = np.flatnonzero(abs(field * np.ptp(x)) > 1e-5 * np.ptp(_flux(plane).values))
    turns = np.flatnonzero(np.diff(np.sign(field[clear])))
    below, above = clear[turns], clear[turns + 1]
    starts, ends = [0, *above[:-1]], [*(below[1:] + 2), x.size]
    found = []
    for n, (i, j) in enumerate(zip(below, above, strict=True)):
        current = (field[j] - field[i]) / (between[j] - between[i])
        position = float(between[i] - field[i] / current)
        sheet = Sheet(across, along, position, slice(starts[n], ends[n]), -np.sign(current))
        found.append((abs(current), sheet))
    return found


def _find_sheet(plane: xr.Dataset, at: Mapping[str, float]) -> Sheet:
    x, y = free_axes(plane)
    for axis in at:
        require_axis(plane, axis)
    if len(at) > 1 or not set(at) <= {x, y}:
        raise ValueError(f"a sheet is named by one position, along {x} or {y}")
    directions = [(across, along) for across, along in ((x, y), (y, x)) if not at or across in at]
    found = [one for pair in directions for one in _reversals(plane, *pair)]
    if not found:
        raise ValueError("the first snapshot has no current sheet: its mean field never reverses")
    if at:
        return min((sheet for _, sheet in found), key=lambda s: abs(s.position - at[s.across]))
    return max(found, key=lambda one: one[0])[1]


def _summit(values: Array, x: Array, inner: bool = False) -> tuple[Array, Array]:
    """The height and the place of each column's maximum, from a parabola through three rows.

    With `inner`, a peak inside the column comes before a higher end.
    """
    top, columns = values.argmax(axis=0), np.arange(values.shape[1])
    if inner:
        peaks = (values[1:-1] > values[:-2]) & (values[1:-1] >= values[2:])
        highest = 1 + np.where(peaks, values[1:-1], -np.inf).argmax(axis=0)
        top = np.where(peaks.any(axis=0), highest, top)
    middle = top.clip(1, x.size - 2)
    f, t = (
        [a[middle + i, columns] for i in (-1, 0, 1)]
        for a in np.broadcast_arrays(values, x[:, None])
    )
    slope = (f[1] - f[0]) / (t[1] - t[0])
    bend = ((f[2] - f[1]) / (t[2] - t[1]) - slope) / (t[2] - t[0])
    vertex = (t[0] + t[1] - slope / np.where(bend < 0, bend, -1)) / 2
    place = np.where(bend < 0, vertex, x[top])
    place = place.clip(1.5 * x[0] - 0.5 * x[1], 1.5 * x[-1] - 0.5 * x[-2])
    return f[0] + (place - t[0]) * (slope + bend * (place - t[1])), place


def _value_at(field: xr.DataArray, point: Mapping[str, float]) -> float:
    """By the cubic through the four nearest cells along each direction."""
    for axis, place in point.items():
        x = field[axis].values
        first = int(np.clip(np.searchsorted(x, place) - 2, 0, x.size - 4))
        near = x[first : first + 4]
        weights = [np.prod([(place - b) / (a - b) for b in near if b != a]) for a in near]
        field = field.isel({axis: slice(first, first + 4)}).dot(xr.DataArray(weights, dims=axis))
    return float(field)


def _normal_e(plane: xr.Dataset) -> xr.DataArray | None:
    """The component that makes the flux function fall."""
    axes = "".join(free_axes(plane))
    name, sign = {"xy": ("Ez", 1), "xz": ("Ey", -1), "yz": ("Ex", 1), "rz": ("Ephi", 1)}[axes]
    return sign * plane[name] if name in plane and plane[name].notnull().all() else None


def _x_point(plane: xr.Dataset, sheet: Sheet) -> tuple[float, float, float]:
    """Of the ridge's lowest point: the flux from there to its highest, the radius or 1, and E."""
    flux = sheet.sign * _flux(plane).transpose(sheet.across, sheet.along)[sheet.rows]
    ridge, crest = _summit(flux.values, flux[sheet.across].values, inner=True)
    along = flux[sheet.along].values
    (o_point, x_point), (_, place) = _summit(np.stack([ridge, -ridge], axis=1), along)
    point = {sheet.along: max(place, along[0]), sheet.across: np.interp(place, along, crest)}
    field = _normal_e(plane)
    electric = np.nan if field is None else sheet.sign * _value_at(field, point)
    return float(o_point + x_point), float(point.get("r", 1)), electric


def _enthalpy(plane: xr.Dataset, rho: float, p: float) -> float:
    """For a unit volume, by the gas law in a snapshot's case."""
    keys = case_section(plane, "physics")
    if keys.get("eos") == "taub":
        return 2.5 * p + float(np.hypot(1.5 * p, rho))
    if "gamma" not in keys:
        raise ValueError("the file names no gas law; give the upstream B and Alfvén speed")
    gamma = float(keys["gamma"])
    return rho + gamma / (gamma - 1) * p


def _upstream(plane: xr.Dataset, sheet: Sheet) -> tuple[float, float]:
    """The reversing field and its Alfvén speed, as means of the two sides' at their strongest."""
    components = ("Br", "Bz", "Bphi") if "r" in plane.dims else ("Bx", "By", "Bz")
    names = ("rho", "p", *components)
    if absent := [name for name in names if name not in plane or plane[name].isnull().any()]:
        raise ValueError(
            f"the first snapshot lacks {', '.join(absent)}; give the upstream B and Alfvén speed"
        )
    means = {name: _mean(plane[name], plane, sheet.along).values[sheet.rows] for name in names}
    reversing = means[f"B{sheet.along}"]
    sides = []
    for row in (reversing.argmin(), reversing.argmax()):
        inertia = _enthalpy(plane, means["rho"][row], means["p"][row])
        inertia += sum(means[name][row] ** 2 for name in components)
        sides.append((abs(reversing[row]), abs(reversing[row]) / np.sqrt(inertia)))
    field, speed = np.mean(sides, axis=0)
    return float(field), float(speed)


def reconnection_rate(
    run: xr.Dataset,
    at: Mapping[str, float] | None = None,
    upstream: tuple[float, float] | None = None,
) -> xr.Dataset:
    """A sheet's `rate`, which is E at its X-point over B v_A, along time.

    `flux` lies between its X- and O-points, and `flux_rate` is the change of that over B v_A. It
    stands in for the rate where the snapshots lack E, and the attribute `measure` says which it is.

    The sheet is the one nearest to `at`, such as {"y": 0}, or else the first snapshot's strongest.
    `upstream` is (B, v_A), by default that snapshot's. The attributes tell both.
    """
    if len(free_axes(run)) != 2 or min(run.sizes[axis] for axis in free_axes(run)) < 4:
        raise ValueError("a flux function needs a plane, with 4 cells or more each way")
    time = run["time"].values
    if time.size < 2 or not (np.diff(time) > 0).all():
        raise ValueError("a rate needs two snapshots or more, at rising times")
    planes = cut(run, 2)
    wanted = [name for name in planes if name in ("rho", "p", "Az", "psi") or str(name)[0] in "EB"]
    unfolded = (_unfolded(planes[wanted].isel(time=n).compute()) for n in range(time.size))
    first = next(unfolded)
    sheet = _find_sheet(first, at or {})
    field, speed = upstream or _upstream(first, sheet)
    if not (field > 0 and 0 < speed <= 1):
        raise ValueError("the upstream field must be above 0, and its Alfvén speed from 0 to 1")
    flux, radius, electric = np.array([_x_point(one, sheet) for one in chain([first], unfolded)]).T
    change = np.gradient(flux, time, edge_order=2 if time.size > 2 else 1) / radius
    has_e = bool(np.isfinite(electric).all())
    rates = {"rate": electric if has_e else change, "flux_rate": change}
    return xr.Dataset(
        {"flux": ("time", flux)}
        | {name: ("time", e / (field * speed)) for name, e in rates.items()},
        {"time": time},
        {
            "across": sheet.across,
            "position": sheet.position,
            "field": field,
            "alfven_speed": speed,
            "measure": "E" if has_e else "flux",
        },
    )


def numerical_share(history: xr.Dataset, start: float, end: float) -> float:
    """The grid's share of the field's dissipation between two times, or NaN if that is unknown."""
    if "numerical_heating" not in history:
        return np.nan
    time = history["time"].values
    within = np.unique([start, *time[(time > start) & (time < end)], end])
    rates = (np.interp(within, time, history[f"{kind}_heating"]) for kind in ("numerical", "ohmic"))
    numerical, ohmic = (max(float(np.diff(within) @ (r[1:] + r[:-1])), 0) for r in rates)
    return numerical / (numerical + ohmic) if numerical + ohmic > 0 else np.nan
