"""Seeded small cases that combine the features, and what must hold in every one of them.

A new feature joins with a function in FEATURES, which adds its keys to some of the cases. A new
invariant joins `imbalances`, and a new way to divide the work joins `variants`.
"""

import json
import math
import os
import shlex
import subprocess
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from pathlib import Path
from random import Random
from typing import Protocol

import netCDF4
import numpy as np
from matplotlib.axes import Axes

from ohmstar import read_history, read_summary

from .runs import Runs
from .table import Row, at_most

ROUND_OFF = 1e-12
WALLS = ("reflect", "no-slip", "mirror")
COUNTERS = ("steps", "floors", "failed_solves", "fallbacks", "limited_fluxes")
# Open MPI may start more ranks than there are cores.
MPI = {"OMPI_MCA_rmaps_base_oversubscribe": "1", "OMPI_MCA_hwloc_base_binding_policy": "none"}


@dataclass
class Axis:
    name: str
    cells: int
    lower: float
    length: float
    ends: tuple[str, str] = ("periodic", "periodic")

    @property
    def place(self) -> str:
        """A formula that runs from 0 to 1 across the box."""
        return f"(({self.name}-({self.lower}))/{self.length})"


@dataclass
class Case:
    seed: int
    axes: list[Axis] = field(default_factory=list)
    components: Sequence[str] = "xyz"
    keys: dict[str, object] = field(default_factory=dict)
    steps: int = 0
    smooth: bool = True

    @property
    def cylindrical(self) -> bool:
        return "phi" in self.components

    @property
    def closed(self) -> bool:
        kinds = {kind for axis in self.axes for kind in axis.ends}
        return not kinds & {"fixed", "outflow"} and "boundary.inflow" not in self.keys

    @property
    def words(self) -> list[str]:
        return ["formula", *(f"{key}={value}" for key, value in self.keys.items())]

    def change(self, key: str, formula: str) -> None:
        """Sets a key to a formula in which {} stands for its value so far."""
        self.keys[key] = formula.format(f"({self.keys.get(key, 0)})")


def between(draw: Random, low: float, high: float) -> float:
    return round(draw.uniform(low, high), 3)


def wave(draw: Random, case: Case, uniform_along: str = "") -> str:
    """Between -1 and 1, and periodic in the box."""
    axes = (axis for axis in case.axes if axis.name != uniform_along)
    return "*".join(f"sin(2*pi*{axis.place}+{between(draw, 0, 6)})" for axis in axes)


def pattern(draw: Random, case: Case) -> str:
    """Of about that size. A slope does not repeat beyond a periodic end, and nor does noise."""
    kind = draw.choice(["wave", "wave", "slope", "noise"])
    case.smooth &= kind == "wave"
    slope = f"tanh(2*{draw.choice(case.axes).place}-1)"
    return {"wave": wave(draw, case), "slope": slope, "noise": f"noise({draw.randrange(9)})"}[kind]


def grid(draw: Random, case: Case) -> None:
    """Seeds take 1D, 2D and 3D in turn. Rows are longest, so that they end in any lane."""
    dims = 1 + case.seed % 3
    if dims < 3 and draw.random() < 0.4:
        case.components = ("r", "z", "phi")
        case.keys["grid.geometry"] = "cylindrical"
    for name in case.components[:dims]:
        most = {1: 60, 2: 26, 3: 19}[dims] if not case.axes else {2: 20, 3: 11}[dims]
        cells = draw.randint(1, 5) if draw.random() < 0.15 else draw.randint(6, most)
        lower = draw.choice([0, 0, 0.3, 4] if name == "r" else [0, -0.5, 1])
        case.axes.append(Axis(name, cells, lower, draw.choice([1, 1, 1.5])))
    case.keys["grid.cells"] = ",".join(str(axis.cells) for axis in case.axes)
    case.keys["grid.lower"] = ",".join(str(axis.lower) for axis in case.axes)
    case.keys["grid.upper"] = ",".join(str(axis.lower + axis.length) for axis in case.axes)
    case.steps = draw.randint(5, 12)
    case.keys |= {"time.end": 100, "time.max_steps": case.steps, "output.history_every": 1}


def boundaries(draw: Random, case: Case) -> None:
    for axis in case.axes:
        if axis.name != "r" and draw.random() < 0.4:
            continue
        kinds = draw.choice([WALLS, (*WALLS, "fixed", "outflow"), ("fixed", "outflow")])
        axis.ends = draw.choice(kinds), draw.choice(kinds)
        if axis.name == "r" and axis.lower < 1:  # too near the axis for a fixed boundary
            inner = axis.ends[0].replace("fixed", "outflow") if axis.lower else "axis"
            axis.ends = inner, axis.ends[1]
        case.keys[f"boundary.{axis.name}"] = ",".join(axis.ends)


def stretching(draw: Random, case: Case) -> None:
    for axis in case.axes:
        if axis.cells > 5 and draw.random() < 0.3:
            shape = draw.choice(["sinh({}*2*s)", "exp({}*s)", "s-{}*sin(pi*s)/pi"])
            case.keys[f"grid.stretch_{axis.name}"] = shape.format(between(draw, 0.2, 0.7))


def gas(draw: Random, case: Case) -> None:
    case.keys["problem.rho"] = f"{draw.choice([1, 0.01, 50])}*(1+0.3*{pattern(draw, case)})"
    case.keys["problem.p"] = f"{draw.choice([1, 0.1, 0.002])}*rho*(1+0.3*{wave(draw, case)})"
    for name in case.components:
        odd = "tanh(r)*" if name in ("r", "phi") else ""
        case.keys[f"problem.u{name}"] = f"{between(draw, -0.6, 0.6)}*{odd}{pattern(draw, case)}"
    case.keys |= draw.choice([{}, {"physics.gamma": "5/3"}, {"physics.eos": "taub"}])


def magnetic_field(draw: Random, case: Case) -> None:
    size = draw.choice([0, 0.1, 0.3, 0.3])
    if case.cylindrical:
        case.keys["problem.Aphi"] = f"{size}*tanh(r)*(1+0.1*{wave(draw, case)})"
        case.keys["problem.Bphi"] = f"{size}*tanh(r)*{wave(draw, case)}"
    elif len(case.axes) == 1:
        case.keys["problem.Bx"] = size
        case.keys |= {f"problem.B{name}": f"{size}*{pattern(draw, case)}" for name in "yz"}
    elif len(case.axes) == 3 and draw.random() < 0.7:
        for name in "xyz":
            case.keys[f"problem.B{name}"] = f"{size}*(0.5+0.5*{wave(draw, case, name)})"
    else:
        case.keys["problem.Az"] = f"{size}*(y-x/2+0.1*{wave(draw, case)})"
        third = "Bz" if len(case.axes) == 2 else "Ax"
        case.keys[f"problem.{third}"] = f"{size}*0.1*{wave(draw, case)}"


def hot_spot(draw: Random, case: Case) -> None:
    if draw.random() < 0.6:
        spot = "+".join(f"({axis.place}-{between(draw, 0, 1)})^2" for axis in case.axes)
        case.change("problem.p", f"{{}}*({spot}<0.1?{draw.choice([5, 100])}:1)")
        case.smooth = False


def nozzle(draw: Random, case: Case) -> None:
    kinds = ("reflect", "no-slip", "outflow")
    sides = [(axis, end) for axis in case.axes for end in (0, 1) if axis.ends[end] in kinds]
    if not sides or draw.random() < 0.5:
        return
    axis, end = draw.choice(sides)
    side = f"{axis.name}>={axis.lower + axis.length}" if end else f"{axis.name}<={axis.lower}"
    others = (other for other in case.axes if other is not axis)
    across = (f"abs({other.place}-{between(draw, 0.2, 0.8)})<0.3" for other in others)
    case.keys |= {"definitions.beam": "&&".join([side, *across]), "boundary.inflow": "beam"}
    case.change("problem.rho", "{}*(beam?0.3:1)")
    case.change(f"problem.u{axis.name}", f"beam?{(1 - 2 * end) * between(draw, 0.1, 3)}:{{}}")
    case.smooth = False


def moving_boundary(draw: Random, case: Case) -> None:
    # The curl of a 3D potential, in every ghost at every stage, would take most of the time.
    if draw.random() < 0.3 and "problem.Ax" not in case.keys:
        case.change(f"problem.u{draw.choice(case.components)}", "{}*cos(5*t)")


def resistivity(draw: Random, case: Case) -> None:
    laws = [0, 1e-4, 0.1, f"0.01*(1+{wave(draw, case)})^2", "0.01*(1+sin(9*t))"]
    case.keys["physics.eta"] = draw.choice([*laws, "0.01*tanh(temperature)", "1e-3+0.01*tanh(J)"])
    if draw.random() < 0.15:
        case.keys |= {"physics.eta_anomalous": 0.01, "physics.current_threshold": 0.3}


def tracers(draw: Random, case: Case) -> None:
    if draw.random() < 0.6:
        case.keys["tracers.half"] = 0.5
        law = draw.choice(["{}>0", "0.5+0.5*{}", "0.5+0.5*{}*cos(3*t)"])
        case.keys["tracers.dye"] = law.format(pattern(draw, case))


def sources(draw: Random, case: Case) -> None:
    if draw.random() < 0.3:
        dyed = ["0.3*p*dye"] if "tracers.dye" in case.keys else []
        laws = ["-0.3*p", f"0.3*p*cos(t)*{wave(draw, case)}", "0.1*p*tanh(J)", *dyed]
        case.keys["sources.heating"] = draw.choice(laws)
    if draw.random() < 0.3:
        name = draw.choice(case.components)
        laws = [f"-0.3*rho*v{name}", f"0.1*rho*tanh({draw.choice(case.axes).name})"]
        case.keys[f"sources.force_{name}"] = draw.choice(laws)


def numerical_heating(draw: Random, case: Case) -> None:
    if draw.random() < 0.2:
        key, size = draw.choice([("physics.eta", "0.01"), ("sources.heating", "0.1*p")])
        case.change(key, f"{{}}+{size}*tanh(abs(numerical_heating))")


def driving(draw: Random, case: Case) -> None:
    if case.cylindrical or min(axis.cells for axis in case.axes) < 6 or draw.random() < 0.6:
        return
    case.keys |= {"driving.power": 1e-4, "driving.k_max": 1.5, "driving.seed": case.seed}
    case.keys["driving.correlation_time"] = between(draw, 0.3, 2)
    case.keys["driving.solenoidal"] = draw.choice([0, 0.5, 1])


def scheme(draw: Random, case: Case) -> None:
    choices: dict[str, Sequence[object]] = {
        "integrator": ["ssp43", "ssp3", "ark4", "ssp2"],
        "order": [4, 2],
        "riemann": ["mhllc", "mhll"],
        "fallback": ["weno3", "linear"],
        "entropy": ["true", "false"],
    }
    for key, values in choices.items():
        if draw.random() < (0.7 if key == "integrator" else 0.3):
            case.keys[f"scheme.{key}"] = draw.choice(values)
    resolved = case.smooth and min(axis.cells for axis in case.axes) > 9
    if resolved and draw.random() < 0.5:
        case.keys["scheme.fallback"] = "none"


def floors(draw: Random, case: Case) -> None:
    if draw.random() < 0.2:
        case.keys |= draw.choice([{"scheme.density_floor": 0.009}, {"scheme.pressure_floor": 1e-3}])
        case.keys["scheme.max_lorentz"] = draw.choice([1.1, 1000])


def streams(draw: Random, case: Case) -> None:
    own = [key.removeprefix("tracers.") for key in case.keys if key.startswith("tracers.")]
    vectors = [f"{vector}{name}" for vector in "vEBJ" for name in case.components]
    usual = "rho,p,q,eta,divB,grade,field_grade,numerical_heating"
    case.keys["output.variables"] = ",".join([usual, *vectors, *own])
    if draw.random() < 0.4:
        case.keys["output.every"] = between(draw, 0.1, 0.3)
    if draw.random() < 0.4:
        axis = draw.choice(case.axes)
        plane = f"{axis.name}={axis.lower + between(draw, 0.1, 0.9)}"
        case.keys |= {"variables.own": "sigma*J+q", "history.peak": "max(J+q)"}
        case.keys |= {"output.more.every": between(draw, 0.1, 0.3), "output.more.variables": "own"}
        case.keys |= draw.choice([{"output.more.plane": plane}, {"output.more.stride": 2}])


# Each may build on those before it.
FEATURES = (
    grid,
    boundaries,
    stretching,
    gas,
    magnetic_field,
    hot_spot,
    nozzle,
    moving_boundary,
    resistivity,
    tracers,
    sources,
    numerical_heating,
    driving,
    scheme,
    floors,
    streams,
)


def join(feature: Callable[[Random, Case], None], case: Case) -> None:
    """Each feature has its own random numbers, so a new one leaves the others' choices alone."""
    feature(Random(f"{feature.__name__} {case.seed}"), case)


def combination(seed: int) -> Case:
    case = Case(seed)
    for feature in FEATURES:
        join(feature, case)
    return case


def imbalances(case: Case, folder: Path) -> dict[str, float]:
    """What should be 0 but for rounding, each as a share of its scale."""
    history = {str(name): column.values for name, column in read_history(folder).items()}

    def unbooked(total: str, scale: str, *books: np.ndarray, slack: float = 0) -> float:
        gap = abs(history[total] - history[total][0] - sum(books)).max()
        return float(np.maximum(gap - slack, 0) / history[scale].max())

    energies = (history[f"{book}_energy"] for book in ("boundary", "source", "driving", "added"))
    found = {
        "div B": float(history["max_div_b"].max()),
        "mass": unbooked("mass", "mass", history["boundary_mass"], history["added_mass"]),
        "energy": unbooked("energy", "energy", *energies),
    }
    if all(axis.ends[0] == "periodic" for axis in case.axes):
        for name in (f"momentum_{component}" for component in case.components):
            found[name] = unbooked(name, "energy", history[f"source_{name}"])
    # No column books a tracer at a boundary or a floor. A uniform one follows the mass there.
    floored = float(abs(np.diff(history["added_mass"])).sum())
    if "mass_half" in history:
        crossed = history["boundary_mass"] / 2
        found["mass_half"] = unbooked("mass_half", "mass", crossed, slack=floored)
    if "mass_dye" in history and case.closed:
        found["mass_dye"] = unbooked("mass_dye", "mass", slack=floored)
    return found


def contents(folder: Path) -> dict[str, object]:
    """All that must keep its bits. A resumed run has more snapshots, so they go by their steps."""
    summary = read_summary(folder)
    found: dict[str, object] = {name: summary[name] for name in COUNTERS}
    for path in [folder / "checkpoint.nc", *sorted(folder.glob("*_[0-9]*.nc"))]:
        with netCDF4.Dataset(path) as file:
            file.set_auto_mask(False)
            stream = path.stem.split("_")[0]
            for name, variable in file.variables.items():
                found[f"{stream} {name} at step {file.step}"] = variable[:].tobytes()
    return found


class Solver(Protocol):
    def __call__(self, *words: str, ranks: int | None = None) -> object:
        """Runs the command with these arguments, and raises an exception if it fails."""


@dataclass
class Variant:
    """Another way to the same result. With `resumed`, it stops early and goes on with those."""

    keys: list[str]
    ranks: int | None = None
    resumed: list[str] | None = None


def variants(case: Case) -> dict[str, Variant]:
    draw = Random(f"variants {case.seed}")

    def tiles() -> str:
        sizes = (draw.randint(4, max(4, math.ceil(0.7 * axis.cells))) for axis in case.axes)
        return f"grid.tile={','.join(map(str, sizes))}"

    def fuse() -> str:
        return f"runtime.fuse={draw.choice(['true', 'true', 'false'])}"

    workers = [f"runtime.scheduler={draw.choice(['ohmstar', 'eager'])}", "runtime.cpus=3"]
    stop, end = (f"time.max_steps={n}" for n in (draw.randrange(1, case.steps), case.steps))
    return {
        "tiles": Variant([tiles(), fuse(), *workers]),
        "ranks": Variant([tiles(), fuse()], ranks=draw.choice([2, 3])),
        "resume": Variant([tiles(), stop], resumed=[tiles(), fuse(), end]),
    }


def as_one_tile(case: Case) -> list[str]:
    return [*case.words, "grid.tile=64", "runtime.cpus=1", "runtime.cuda=0", "runtime.opencl=0"]


def carry_out(solver: Solver, case: Case, whole: Path, name: str) -> Path:
    """Runs a variant, beside the folder of the run as one tile."""
    variant, folder = variants(case)[name], whole.with_name(f"{whole.name}-{name}")
    keys = (*as_one_tile(case), *variant.keys, f"output.dir={folder}")
    solver("run", *keys, "--overwrite", ranks=variant.ranks)
    if variant.resumed:
        solver("resume", str(folder), *variant.resumed)
    return folder


def differences(case: Case, whole: Path, variant: Path) -> list[str]:
    theirs = contents(variant)
    found = [what for what, bits in contents(whole).items() if theirs.get(what) != bits]
    return found + [what for what, gap in imbalances(case, variant).items() if not gap <= ROUND_OFF]


def verdict(runs: Runs, case: Case, whole: Path) -> dict[str, list[str]] | None:
    """The differences of each variant, which are kept beside the run. None if not yet known."""
    kept = whole / "differences.json"
    if not kept.exists() or kept.stat().st_mtime < (whole / "summary.json").stat().st_mtime:
        if not any(fnmatchcase(whole.name, wanted) for wanted in runs.wanted):
            return None

        def solver(*words: str, ranks: int | None = None) -> None:
            launcher = ["mpirun", "-n", str(ranks)] if ranks else []
            command = [*launcher, runs.launch[-1], *words]
            subprocess.run(command, check=True, capture_output=True, env=MPI | os.environ)

        def tried(name: str) -> list[str]:
            try:
                return differences(case, whole, carry_out(solver, case, whole, name))
            except subprocess.CalledProcessError as failure:
                return [failure.stderr.decode()]

        kept.write_text(json.dumps({name: tried(name) for name in variants(case)}))
    found: dict[str, list[str]] = json.loads(kept.read_text())
    return found


def combinations(runs: Runs, full: bool, axes: list[Axes]) -> Iterator[Row]:
    count = 200 if full else 30
    gaps, differing = [], []
    for case in map(combination, range(count)):
        whole = runs.get(f"combination-{case.seed:03}", shlex.join(as_one_tile(case)))
        found = verdict(runs, case, whole) if whole else None
        if whole and found is not None:
            gaps.append(imbalances(case, whole))
            differing.append(any(found.values()))
            for name in filter(found.get, found):
                print(f"{whole}-{name} differs: {', '.join(found[name][:3])}")
    failed = sum(name.startswith("combination-") for name in runs.failed)
    done = bool(gaps) and len(gaps) + failed == count
    yield at_most(f"Cases that fail, of {count}", "", failed if done else None, 0)
    measure = "Cases whose bits change with the tiles, the ranks or a resume"
    yield at_most(measure, "", sum(differing) if done else None, 0)
    for measure, of_b in (("The largest div B", True), ("The largest gap in a budget", False)):
        values = [gap for case in gaps for what, gap in case.items() if (what == "div B") == of_b]
        yield at_most(measure, "", float(np.max(values)) if done else None, ROUND_OFF)
