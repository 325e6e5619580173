"""The ohmstar-plot command."""

import argparse
import contextlib
import math
import operator
import sys
from collections.abc import Callable, Sequence
from functools import partial, reduce
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from . import analysis, plots
from .case import case_section
from .files import open_parts, open_run, read_history
from .grid import AXES, free_axes
from .reconnection import numerical_share, reconnection_rate
from .trace import read_trace

Options = argparse.Namespace

_DIRECTIONS = (*AXES, "r")


def _position(text: str) -> tuple[str, float]:
    axis, _, value = text.partition("=")
    try:
        if axis in _DIRECTIONS:
            return axis, float(value)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"'{text}' is not like z=0.5")


def _range(text: str) -> tuple[str, tuple[float, float]]:
    axis, _, ends = text.partition("=")
    try:
        low, high = map(float, ends.split(","))
        if axis in _DIRECTIONS and low < high:
            return axis, (low, high)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"'{text}' is not like y=-0.5,0.5")


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"'{text}' is not a whole number above 0")
    return int(text)


def _snapshot(options: Options) -> xr.Dataset:
    time = options.time
    nearest = [analysis.at_time(part, time) for part in open_parts(options.run, options.stream)]
    return nearest[-1] if time is None else min(nearest, key=lambda s: abs(float(s["time"]) - time))


def _slice_style(options: Options) -> dict[str, Any]:
    return {name: getattr(options, name) for name in ("log", "limits", "colours", "field_lines")}


def _slice(axes: Axes, options: Options) -> None:
    snapshot = analysis.crop(_snapshot(options), dict(options.zoom))
    plane = analysis.cut(snapshot, 2, dict(options.at))
    plots.draw_slice(axes, plane, options.variable, **_slice_style(options))


def _line(axes: Axes, options: Options) -> None:
    snapshot = analysis.crop(_snapshot(options), dict(options.zoom))
    line = analysis.cut(snapshot, 1, dict(options.at))
    curves = {name: analysis.variable(line, name) for name in options.variables}
    plots.draw_curves(axes, curves, log="y" if options.log else "")
    axes.set_title(plots.where(curves[options.variables[0]]))


def _history(axes: Axes, options: Options) -> None:
    history = read_history(options.run)
    curves = {name: analysis.variable(history, name) for name in options.columns}
    plots.draw_curves(axes, curves, log="y" if options.log else "")


def _growth(axes: Axes, options: Options) -> None:
    column = analysis.variable(read_history(options.run), options.column)
    log_amplitude = column if options.is_log else analysis.logarithm(column)
    fit = analysis.fit_growth(log_amplitude, *options.window)
    plots.draw_growth(axes, options.column, log_amplitude, fit)
    print(f"growth rate {fit.rate:.6g} from t = {fit.start:g} to {fit.end:g}")


def _spectral_axes(field: xr.DataArray) -> list[str]:
    """The directions that have a spectrum. It says why any other with several cells has none."""
    reasons = {axis: analysis.why_no_spectrum(field, axis) for axis in free_axes(field)}
    told = "; ".join(reason for reason in reasons.values() if reason)
    if all(reasons.values()):
        raise ValueError(told or "there is only one cell")
    if told:
        print(f"left out: {told}")
    return [axis for axis, reason in reasons.items() if not reason]


def _spectrum(axes: Axes, options: Options) -> None:
    snapshot = _snapshot(options)
    fields = [analysis.variable(snapshot, name).compute() for name in options.variables]
    kinds: dict[str, Callable[[xr.DataArray], xr.DataArray]] = {}
    if options.shells:
        kinds["in shells"] = analysis.shell_spectrum
    along = options.along or ([] if options.shells else _spectral_axes(fields[0]))
    for axis in along:
        kinds[f"along {axis}"] = partial(analysis.spectrum, axis=axis)
    name = f"power of {' + '.join(options.variables)}"
    for label, spectrum in kinds.items():
        power = reduce(operator.add, map(spectrum, fields)).rename(name)
        plots.draw_curves(axes, {label: power}, log="xy")
        if options.fit:
            slope, line = analysis.fit_power_law(power, *options.fit)
            plots.draw_curves(axes, {f"slope {slope:.2f}": line}, log="xy", color="k", ls="--")
            k = line[line.dims[0]].values
            print(f"slope {slope:.6g} {label}, from k = {k[0]:g} to {k[-1]:g}")
    for axis in free_axes(fields[0]) if options.shells else along:
        if reason := analysis.why_power_leaks(snapshot, axis):
            print(f"notice: {reason}")
    axes.set(xlabel="k", title=plots.where(fields[0]))


def _budget(axes: Axes, options: Options) -> None:
    history = read_history(options.run)
    for total in ("energy", "mass"):
        terms = analysis.budget(history, total)
        used = [str(name) for name in terms if name in ("change", "residual") or terms[name].any()]
        share = float(abs(terms["residual"]).max() / history[total].max())
        booked = "".join(f"{name} {float(terms[name][-1]):.6g}, " for name in used[:-1])
        print(f"{total}: {booked}greatest residual {share:.2g} of the total")
        if total == "energy":
            plots.draw_curves(axes, {"change": terms["change"]}, color="0.8", linewidth=5)
            plots.draw_curves(axes, {name: terms[name].rename(total) for name in used[1:]})


def _mean_in_time(values: xr.DataArray) -> float:
    time = values["time"].values
    return float(values.integrate("time") / (time[-1] - time[0]))


def _judge_sheet(folder: Path, result: xr.Dataset) -> None:
    """The grid's own diffusion reconnects flux too, but adds nothing to E."""
    start, end = result["time"].values[[0, -1]]
    has_history = (folder / "history.csv").exists()
    share = numerical_share(read_history(folder), start, end) if has_history else math.nan
    if math.isnan(share):
        print("no history of numerical_heating says whether the sheet is resolved")
    elif share > 1 / 3:
        change = _mean_in_time(result["flux_rate"])
        print(
            f"the sheet is not resolved: {share:.0%} of the dissipation is the grid's, so this is "
            f"not the rate of physics.eta; the flux changes at {change:.3g}"
        )
    else:
        print(f"the sheet is resolved: {share:.0%} of the dissipation is the grid's")


def _reconnection(axes: Axes, options: Options) -> None:
    by_eta = {}
    for folder in (options.run, *options.beside):
        run = open_run(folder, options.stream)
        result = reconnection_rate(run, dict(options.at), options.upstream)
        result = result.sel(time=slice(*options.window or (None,)))
        rate, about = result["rate"], result.attrs
        if rate.size < 2:
            raise ValueError(f"the window holds fewer than two snapshots of {folder}")
        sheet = f"the sheet at {about['across']} = {about['position']:.4g}"
        label = folder.resolve().name if options.beside else sheet
        plots.draw_curves(axes, {label: rate.rename("reconnection rate")}, marker=".")
        time, mean = rate["time"].values, _mean_in_time(rate)
        if options.beside:
            print(folder)
        print(f"{sheet}: B {about['field']:.6g}, Alfvén speed {about['alfven_speed']:.6g}")
        if about["measure"] != "E":
            print("the snapshots lack E, so this is the change of flux between the X- and O-points")
        print(f"mean rate {mean:.6g} from t = {time[0]:g} to {time[-1]:g}")
        print(f"greatest rate {float(rate.max()):.6g} at t = {float(rate.idxmax()):g}")
        _judge_sheet(folder, result)
        with contextlib.suppress(ValueError):  # eta is a formula
            by_eta[float(case_section(run, "physics").get("eta", ""))] = mean
    points = np.array(list(by_eta.items()))
    if options.beside and len(points) == 1 + len(options.beside) and (points > 0).all():
        eta, means = np.log(points.T)
        print(f"slope {np.polyfit(eta, means, 1)[0]:.3g} of the mean rate against eta")


def _gantt(axes: Axes, options: Options) -> None:
    plots.draw_gantt(axes, read_trace(options.run))
    axes.set_xlim(options.window)


def _picture(
    draw: Callable[[Axes, Options], None], size: tuple[float, float] = (6.4, 5.0)
) -> Callable[[Options], None]:
    def write(options: Options) -> None:
        figure, (axes,) = plots.panels(size=size)
        draw(axes, options)
        figure.savefig(options.output, dpi=options.dpi, bbox_inches="tight")

    return write


def _movie(options: Options) -> None:
    parts = open_parts(options.run, options.stream)
    run = [analysis.crop(part, dict(options.zoom)) for part in parts]
    at, style = dict(options.at), _slice_style(options)
    plots.write_movie(options.output, run, options.variable, at=at, fps=options.fps, **style)


_PAIR: dict[str, Any] = {"nargs": 2, "type": float}
_ARGUMENTS: dict[str, dict[str, Any]] = {
    "variable": {"help": "a snapshot's variable, such as rho"},
    "variables": {"nargs": "+", "help": "a snapshot's variables, such as rho p"},
    "column": {"help": "a column of history.csv"},
    "columns": {"nargs": "+", "help": "columns of history.csv"},
    "--stream": {"default": "fields", "metavar": "NAME", "help": "read NAME_0000.nc and on"},
    "--upstream": {
        **_PAIR,
        "metavar": ("B", "SPEED"),
        "help": "the upstream field and Alfvén speed (default: the first snapshot's)",
    },
    "--time": {"type": float, "help": "take the snapshot nearest to this time (default: the last)"},
    "--at": {
        "type": _position,
        "action": "append",
        "default": [],
        "metavar": "AXIS=POSITION",
        "help": "where to cut; may be repeated (default: the middle of z, then of y)",
    },
    "--zoom": {
        "type": _range,
        "action": "append",
        "default": [],
        "metavar": "AXIS=LOW,HIGH",
        "help": "show only this range; may be repeated",
    },
    "--log": {"action": "store_true", "help": "use a logarithmic scale"},
    "--limits": {**_PAIR, "metavar": ("LOW", "HIGH"), "help": "the ends of the colour scale"},
    "--colours": {"metavar": "MAP", "help": "a matplotlib colour map"},
    "--field-lines": {"action": "store_true", "help": "draw the magnetic field in the plane"},
    "--window": {**_PAIR, "metavar": ("START", "END"), "help": "the range of time"},
    "--is-log": {"action": "store_true", "help": "the column is already a natural logarithm"},
    "--along": {"choices": _DIRECTIONS, "action": "append", "help": "default: every even one"},
    "--shells": {"action": "store_true", "help": "sum over shells of |k|"},
    "--fit": {**_PAIR, "metavar": ("LOW", "HIGH"), "help": "fit a slope in this range of k"},
    "--beside": {
        "type": Path,
        "action": "append",
        "default": [],
        "metavar": "DIR",
        "help": "another run to compare; may be repeated",
    },
    "--fps": {"type": _count, "default": 10, "help": "frames a second (default: 10)"},
    "--dpi": {"type": _count, "default": 150, "help": "dots an inch (default: 150)"},
}
_SPECIAL: dict[tuple[str, str], dict[str, Any]] = {
    ("growth", "--window"): {"required": True},
    ("reconnection", "--at"): {"help": "where the sheet lies (default: the strongest)"},
}
_SLICE = "variable --stream --at --zoom --log --limits --colours --field-lines"
_COMMANDS: dict[str, tuple[Callable[[Options], None], str, str]] = {
    "slice": (_picture(_slice), "a colour map of a plane", f"{_SLICE} --time"),
    "line": (
        _picture(_line),
        "variables along a line",
        "variables --stream --at --zoom --log --time",
    ),
    "history": (_picture(_history), "columns of the history against time", "columns --log"),
    "budget": (_picture(_budget), "what has changed the energy and the mass", ""),
    "growth": (_picture(_growth), "fit an exponential growth rate", "column --window --is-log"),
    "spectrum": (
        _picture(_spectrum),
        "the power spectra of a variable, or their sum over several",
        "variables --stream --along --shells --fit --time",
    ),
    "reconnection": (
        _picture(_reconnection),
        "a current sheet's reconnection rate against time",
        "--stream --at --upstream --window --beside",
    ),
    "movie": (_movie, "a slice of every snapshot", f"{_SLICE} --fps"),
    "gantt": (_picture(_gantt, (11, 4)), "a trace's tasks by worker, in ms", "--window"),
}


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="ohmstar-plot", description="Draws an Ohmstar run.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, (write, summary, arguments) in _COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary)
        command.add_argument("run", type=Path, help="the run's folder")
        for argument in arguments.split() + ([] if name == "movie" else ["--dpi"]):
            special = _SPECIAL.get((name, argument), {})
            command.add_argument(argument, **{**_ARGUMENTS[argument], **special})
        default = Path(f"{name}.gif" if name == "movie" else f"{name}.png")
        command.add_argument(
            "-o", "--output", type=Path, default=default, help=f"the file (default: {default})"
        )
        command.set_defaults(write=write)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    try:
        options.write(options)
    except (OSError, ValueError) as error:
        print(f"ohmstar-plot: {error}", file=sys.stderr)
        return 2
    print(f"wrote {options.output}")
    return 0
