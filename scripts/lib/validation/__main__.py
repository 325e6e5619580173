"""Runs the benchmarks, measures them, draws them, and fails if a value is off."""

import argparse
import fnmatch
import os
import re
import shlex
import shutil
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

from matplotlib.axes import Axes
from PIL import Image

from ohmstar import plots

from . import combinations, harris, instabilities, jet, magnetised, random_flows, shocks, smooth
from .runs import ROOT, Runs
from .table import Row, markdown

Study = Callable[[Runs, bool, list[Axes]], Iterator[Row]]

# Each with the rows and columns of its figure; the cheapest first.
STUDIES: dict[str, tuple[Study, int, int]] = {
    "telegraph": (smooth.telegraph, 1, 2),
    "vortex": (smooth.vortex, 1, 3),
    "rotor": (shocks.rotor, 2, 3),
    "blast": (shocks.blast, 1, 3),
    "flows": (random_flows.random_flows, 1, 1),
    "gas": (magnetised.magnetised_gas, 1, 1),
    "combinations": (combinations.combinations, 1, 1),
    "harris": (harris.harris, 1, 2),
    "jet": (jet.toroidal_jet, 1, 5),
    "stretched-tearing": (instabilities.stretched_tearing, 1, 1),
    "tearing": (instabilities.tearing, 1, 2),
    "kelvin-helmholtz": (instabilities.kelvin_helmholtz, 2, 3),
}


def carry_out(name: str, runs: Runs, full: bool, picture: Path) -> list[Row]:
    study, rows, columns = STUDIES[name]
    figure, axes = plots.panels(rows, columns, (4.2, 3.4))
    table = list(study(runs, full, axes))
    picture.unlink(missing_ok=True)
    if any(panel.has_data() for panel in axes):
        for panel in axes:
            panel.set_visible(panel.has_data())
        figure.savefig(picture, dpi=90, bbox_inches="tight")
    return table


def publish(name: str, table: str, picture: Path) -> None:
    """Replaces what stands between a study's two markers in docs/validation.md."""
    docs = ROOT / "docs"
    if picture.exists():
        link = f"figures/validation-{name}.png"
        (docs / "figures").mkdir(exist_ok=True)
        # A palette makes the file a third of the size.
        Image.open(picture).convert("RGB").quantize().save(docs / link, optimize=True)
        table += f"\n\n![The {name} benchmark]({link})"
    page = docs / "validation.md"
    block = re.compile(rf"(<!-- {name} -->\n).*?(<!-- end -->)", re.DOTALL)
    page.write_text(block.sub(lambda found: f"{found[1]}{table}\n{found[2]}", page.read_text()))


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/validate", description=__doc__)
    add = parser.add_argument
    add("size", choices=("quick", "full"), nargs="?", default="quick", help="default: quick")
    add(
        "--only",
        nargs="+",
        default=[""],
        metavar="CASE",
        help="run only the cases whose names start so; * is a wildcard",
    )
    add("--dir", type=Path, default=ROOT / "runs/validation", help="default: runs/validation")
    add("--set", action="append", default=[], metavar="runtime.KEY=VALUE", help="for every run")
    add("--launcher", default="", metavar="COMMAND", help="such as 'mpirun -n 4'")
    add("--list", action="store_true", help="name the cases, and say which are finished")
    add("--report", action="store_true", help="run nothing; measure the finished cases")
    add("--publish", action="store_true", help="put the full size's results in docs/validation.md")
    options = parser.parse_args()
    if options.publish and options.size != "full":
        parser.error("--publish needs the full size")
    if any(not key.startswith(("runtime.", "grid.tile=")) for key in options.set):
        parser.error("--set takes runtime keys and grid.tile, which leave the results alone")
    return options


def case_names(full: bool) -> list[str]:
    nothing = Runs(Path(os.devnull), [], [], [])
    for study, rows, columns in STUDIES.values():
        list(study(nothing, full, plots.panels(rows, columns)[1]))
    return list(nothing.seen)


def main() -> int:
    options = parse()
    full, folder = options.size == "full", options.dir.resolve()
    wanted = [f"{start}*" for start in options.only]
    names = case_names(full)
    for pattern in wanted:
        if not fnmatch.filter(names, pattern):
            print(f"no {options.size} case matches {pattern}; see --list", file=sys.stderr)
            return 2
    launch = [*shlex.split(options.launcher), os.environ["OHMSTAR"]]
    idle = options.list or options.report
    if not idle and not shutil.which(launch[0]):
        print(f"{launch[0]} is not a program", file=sys.stderr)
        return 2
    runs = Runs(folder, launch, options.set, [] if idle else wanted)

    report = folder / options.size
    report.mkdir(parents=True, exist_ok=True)
    text, rows = "", []
    for name in STUDIES:
        picture = report / f"{name}.png"
        table = carry_out(name, runs, full, picture)
        rows += table
        text += f"## {name}\n\n{markdown(table)}\n\n"
        if options.publish and all(row.value is not None for row in table):
            publish(name, markdown(table), picture)
    (report / "table.md").write_text(text)

    if options.list:
        for name, finished in runs.seen.items():
            print(f"{name:36} {'finished' if finished else 'to do'}")
        return 0
    off, missing = sum(row.off for row in rows), sum(row.value is None for row in rows)
    print(f"\n{text}The table and the figures are in {report}.")
    print(f"{len(rows)} values: {off} off, {missing} not yet run. {len(runs.failed)} runs failed.")
    return 1 if off or runs.failed else 0


if __name__ == "__main__":
    sys.exit(main())
