"""The ohmstar-plot command."""

import argparse
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes

from . import analysis, plots
from .files import open_run, read_history
from .trace import read_trace

Options = argparse.Namespace


def _position(text: str) -> tuple[str, float]:
    axis, _, value = text.partition("=")
    try:
        if axis in analysis.AXES:
            return axis, float(value)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"'{text}' is not like z=0.5")


def _slice_style(options: Options) -> dict[str, Any]:
    return {name: getattr(options, name) for name in ("log", "limits", "colours", "field_lines")}


def _slice(axes: Axes, options: Options) -> None:
    snapshot = analysis.at_time(open_run(options.run), options.time)
    plane = analysis.cut(snapshot, 2, dict(options.at))
    plots.draw_slice(axes, plane, options.variable, **_slice_style(options))


def _line(axes: Axes, options: Options) -> None:
    snapshot = analysis.at_time(open_run(options.run), options.time)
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


def _spectrum(axes: Axes, options: Options) -> None:
    snapshot = analysis.at_time(open_run(options.run), options.time)
    field = analysis.variable(snapshot, options.variable).compute()
    along = options.along or [axis for axis in analysis.AXES if field.sizes[axis] > 1]
    curves = {f"along {axis}": analysis.spectrum(field, axis) for axis in along}
    plots.draw_curves(axes, curves, log="xy")
    axes.set(xlabel="k", title=plots.where(field))


def _gantt(axes: Axes, options: Options) -> None:
    plots.draw_gantt(axes, read_trace(options.run))
    axes.set_xlim(options.window)


def _picture(
    draw: Callable[[Axes, Options], None], size: tuple[float, float] = (6.4, 5.0)
) -> Callable[[Options], None]:
    def write(options: Options) -> None:
        figure, (axes,) = plots.panels(size=size)
        draw(axes, options)
        figure.savefig(options.output, dpi=150, bbox_inches="tight")

    return write


def _movie(options: Options) -> None:
    run, style = open_run(options.run), _slice_style(options)
    at = dict(options.at)
    plots.write_movie(options.output, run, options.variable, at=at, fps=options.fps, **style)


_PAIR: dict[str, Any] = {"nargs": 2, "type": float}
_ARGUMENTS: dict[str, dict[str, Any]] = {
    "variable": {"help": "a snapshot's variable, such as rho"},
    "variables": {"nargs": "+", "help": "a snapshot's variables, such as rho p"},
    "column": {"help": "a column of history.csv"},
    "columns": {"nargs": "+", "help": "columns of history.csv"},
    "--time": {"type": float, "help": "take the snapshot nearest to this time (default: the last)"},
    "--at": {
        "type": _position,
        "action": "append",
        "default": [],
        "metavar": "AXIS=POSITION",
        "help": "where to cut; may be repeated (default: the middle of z, then of y)",
    },
    "--log": {"action": "store_true", "help": "use a logarithmic scale"},
    "--limits": {**_PAIR, "metavar": ("LOW", "HIGH"), "help": "the ends of the colour scale"},
    "--colours": {"metavar": "MAP", "help": "a matplotlib colour map"},
    "--field-lines": {"action": "store_true", "help": "draw the magnetic field in the plane"},
    "--window": {**_PAIR, "metavar": ("START", "END"), "help": "the range of time"},
    "--is-log": {"action": "store_true", "help": "the column is already a natural logarithm"},
    "--along": {"choices": analysis.AXES, "action": "append", "help": "default: every direction"},
    "--fps": {"type": int, "default": 10, "help": "frames a second (default: 10)"},
}
_SLICE = "variable --at --log --limits --colours --field-lines"
_COMMANDS: dict[str, tuple[Callable[[Options], None], str, str]] = {
    "slice": (_picture(_slice), "a colour map of a plane", f"{_SLICE} --time"),
    "line": (_picture(_line), "variables along a line", "variables --at --log --time"),
    "history": (_picture(_history), "columns of the history against time", "columns --log"),
    "growth": (_picture(_growth), "fit an exponential growth rate", "column --window --is-log"),
    "spectrum": (_picture(_spectrum), "a variable's power spectra", "variable --along --time"),
    "movie": (_movie, "a slice of every snapshot", f"{_SLICE} --fps"),
    "gantt": (_picture(_gantt, (11, 4)), "a trace's tasks by worker, in ms", "--window"),
}


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="ohmstar-plot", description="Draws an Ohmstar run.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, (write, summary, arguments) in _COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary)
        command.add_argument("run", type=Path, help="the run's folder")
        for argument in arguments.split():
            needed = {"required": True} if (name, argument) == ("growth", "--window") else {}
            command.add_argument(argument, **{**_ARGUMENTS[argument], **needed})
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
