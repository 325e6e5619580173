"""Drawing. Each draw_ function fills one matplotlib Axes, so that panels can be combined."""

from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
import xarray as xr
from matplotlib import animation
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm, Normalize
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from .analysis import Growth, cut, field_in_plane, flux_of, variable
from .files import Location
from .grid import Array, axes_of, faces, free_axes, is_even
from .trace import Task

Limits = tuple[float, float]


def panels(
    rows: int = 1, columns: int = 1, size: tuple[float, float] = (6.4, 5.0)
) -> tuple[Figure, list[Axes]]:
    """A figure that needs no display, and its Axes row by row. `size` is one panel's, in inches."""
    figure = Figure((columns * size[0], rows * size[1]), layout="constrained")
    return figure, list(figure.subplots(rows, columns, squeeze=False).flat)


def where(field: xr.DataArray) -> str:
    """The time and the position of a cut, such as 't = 4, z = 0.05'."""
    fixed = [
        name for name in ("time", *axes_of(field)) if name in field.coords and not field[name].ndim
    ]
    return ", ".join(
        f"{'t' if name == 'time' else name} = {float(field[name]):.4g}"
        for name in fixed
        if name == "time" or field[name] != 0
    )


def _colour_limits(fields: Sequence[xr.DataArray], log: bool) -> Limits:
    kept = (field.where((field > (0 if log else -np.inf)) & (field < np.inf)) for field in fields)
    shown = [field for field in kept if field.count()]
    if not shown:
        kind = "positive" if log else "finite"
        raise ValueError(f"{fields[0].name} has no {kind} values to draw")
    low, high = min(float(f.min()) for f in shown), max(float(f.max()) for f in shown)
    reach = max(-low, high)
    # A field with both signs is centred on zero, unless one sign is a mere undershoot.
    return (-reach, reach) if min(-low, high) > 0.05 * reach else (low, high)


def _draw_streamlines(axes: Axes, plane: xr.Dataset, colour: str) -> None:
    """Matplotlib needs an even grid, which is made as fine as the plane's finest, within reason."""
    fields = [component.values for component in field_in_plane(plane)]
    even: list[Array] = []
    for place, axis in zip((1, 0), free_axes(plane), strict=True):
        centres = plane[axis].values
        count = min(round(np.ptp(centres) / np.diff(centres).min()) + 1, max(centres.size, 1024))
        even.append(np.linspace(centres[0], centres[-1], count))
        resample = partial(np.interp, even[-1], centres)
        fields = [np.apply_along_axis(resample, place, field) for field in fields]
    axes.streamplot(even[0], even[1], fields[0], fields[1], color=colour, linewidth=0.5)


def _draw_field_lines(axes: Axes, plane: xr.Dataset, colour: str) -> None:
    x, y = free_axes(plane)
    flux = flux_of(plane)
    if flux is None:
        _draw_streamlines(axes, plane, colour)
    elif np.ptp(flux) > 0:
        levels = np.linspace(flux.min(), flux.max(), 26)[1:-1]
        axes.contour(
            plane[x], plane[y], flux, levels, colors=colour, linewidths=0.5, linestyles="solid"
        )


def draw_slice(
    axes: Axes,
    plane: xr.Dataset,
    name: str,
    *,
    log: bool = False,
    limits: Limits | None = None,
    colours: str | None = None,
    field_lines: bool = False,
) -> None:
    """A colour map of one variable on a plane from cut()."""
    x, y = free_axes(plane)
    field = variable(plane, name).transpose(y, x).compute()
    low, high = limits or _colour_limits([field], log)
    signed = low == -high != 0
    # Zero is dark, also for a field that is negative.
    one_sided = "inferno_r" if -low > abs(high) else "inferno"
    across, up = faces(plane, x), faces(plane, y)
    edges = [(across[0], across[-1]), (up[0], up[-1])]
    scale: dict[str, Any] = {
        "norm": LogNorm(low, high) if log else Normalize(low, high),
        "cmap": colours or ("RdBu_r" if signed else one_sided),
    }
    image = (
        axes.imshow(field.values, origin="lower", extent=(*edges[0], *edges[1]), **scale)
        if is_even(across) and is_even(up)
        else axes.pcolormesh(across, up, field.values, rasterized=True, **scale)
    )
    axes.set_aspect("equal" if 0.2 <= np.ptp(across) / np.ptp(up) <= 5 else "auto")
    if field_lines:
        pale = image.to_rgba(field.values)[..., :3].mean() > 0.5
        _draw_field_lines(axes, plane, "#00000080" if pale else "#ffffff90")
    axes.figure.colorbar(image, cax=axes.inset_axes((1.03, 0, 0.05, 1)), label=name)
    axes.set(xlabel=x, ylabel=y, xlim=edges[0], ylim=edges[1], title=where(field))


def draw_curves(
    axes: Axes, curves: Mapping[str, xr.DataArray], *, log: str = "", **style: Any
) -> None:
    """Labelled 1D arrays against their coordinates. `log` names the logarithmic axes: x, y, xy."""
    for label, curve in curves.items():
        (along,) = curve.dims
        shown = curve.isel({along: curve[along].values > 0}) if "x" in log else curve
        # A folder's name is text, not a formula, and a leading underscore would hide it.
        text = label.replace("$", r"\$")
        axes.plot(shown[along], shown, label=f" {text}" if text[:1] == "_" else text, **style)
        axes.set_xlabel(str(along))
    axes.set_ylabel(", ".join(dict.fromkeys(str(curve.name) for curve in curves.values())))
    if "x" in log:
        axes.set_xscale("log")
        axes.tick_params("x", which="minor", labelbottom=False)
    if "y" in log:
        axes.set_yscale("log", nonpositive="mask")
    axes.grid(alpha=0.3)
    axes.legend(fontsize="small")


def draw_growth(axes: Axes, label: str, log_amplitude: xr.DataArray, fit: Growth) -> None:
    """The logarithm of an amplitude, and the line fitted to it."""
    draw_curves(axes, {f"{label}: rate {fit.rate:.3f}": log_amplitude})
    ends = np.array([fit.start, fit.end])
    axes.plot(ends, fit.rate * ends + fit.offset, "k+--", linewidth=0.8)


def draw_convergence(axes: Axes, errors: Mapping[str, xr.DataArray], order: int = 4) -> None:
    """Errors against cell counts, and the slope of `order` below the first of them."""
    first = next(iter(errors.values()))
    cells = first[first.dims[0]].values
    slope = 0.4 * first.values[-1] * (cells / cells[-1]) ** -float(order)
    axes.plot(cells, slope, "k:", label=f"order {order}")
    draw_curves(axes, errors, log="xy", marker="o", markersize=4)
    axes.set_xticks(cells, [str(count) for count in cells])
    axes.set_xticks([], minor=True)


def draw_gantt(axes: Axes, tasks: Sequence[Task]) -> None:
    """A row for each worker, and a colour for each kind of task."""
    rows = {key: row for row, key in enumerate(sorted({(t.rank, t.worker) for t in tasks}))}
    palette = matplotlib.colormaps["tab10" if len({t.name for t in tasks}) <= 10 else "tab20"]
    colours = {name: palette(i % 20) for i, name in enumerate(sorted({t.name for t in tasks}))}
    origin = min(task.start for task in tasks)
    bars: dict[tuple[int, str], list[tuple[float, float]]] = {}
    for task in tasks:
        bar = (task.start - origin, task.end - task.start)
        bars.setdefault((rows[task.rank, task.worker], task.name), []).append(bar)
    for (row, name), spans in bars.items():
        axes.broken_barh(spans, (row - 0.4, 0.8), facecolors=colours[name], linewidth=0)
    axes.set_yticks(range(len(rows)), [f"rank {rank}, worker {worker}" for rank, worker in rows])
    axes.set(xlabel="time (ms)", ylim=(len(rows) - 0.5, -0.5))
    legend = [Patch(color=colour, label=name) for name, colour in colours.items()]
    axes.legend(handles=legend, loc="upper left", bbox_to_anchor=(1, 1), fontsize="small")


def write_movie(
    path: Location,
    run: xr.Dataset | Sequence[xr.Dataset],
    name: str,
    *,
    at: Mapping[str, float] | None = None,
    fps: int = 10,
    log: bool = False,
    limits: Limits | None = None,
    **style: Any,
) -> None:
    """A slice of every snapshot of a run or of its parts, on one colour scale.

    Formats other than .gif need ffmpeg.
    """
    kind = "pillow" if Path(path).suffix.lower() == ".gif" else "ffmpeg"
    if not animation.writers.is_available(kind):
        raise ValueError(f"{path} needs ffmpeg, which is not installed; a .gif does not")
    parts = [cut(part, 2, at) for part in ([run] if isinstance(run, xr.Dataset) else run)]
    limits = limits or _colour_limits([variable(part, name) for part in parts], log)
    figure, _ = panels()
    writer = animation.writers[kind](fps=fps)
    with writer.saving(figure, str(Path(path).absolute()), dpi=100):
        for plane in (part.isel(time=n) for part in parts for n in range(part.sizes["time"])):
            figure.clear()
            draw_slice(figure.subplots(), plane, name, log=log, limits=limits, **style)
            writer.grab_frame()
