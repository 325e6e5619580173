"""Seeded properties of gas beside a strong field, with no scheme key. They judge the gas alone.

The field is of order 1, so rho is 1 / sigma or more, and p is beta / 2.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from ohmstar import open_run

from .draws import Draw
from .runs import Runs
from .table import Row, at_most

TOLERANCE = 0.02
# A light wave's front is smeared over this many cells before it falls below the gas's notice.
FRONT = 5
OUTPUT = "output.variables=rho,p output.checkpoint_every=never"


@dataclass(frozen=True)
class Trial:
    """`error` takes the last snapshot of each case, and gives the gas's relative error."""

    cases: Sequence[str]
    error: Callable[..., float]


@dataclass(frozen=True)
class Plasma:
    draw: Draw
    dims: int
    sigma: float
    p: float
    law: str

    @property
    def axes(self) -> str:
        return "xyz"[: self.dims]

    def eta(self) -> float:
        return self.draw.choice([0, self.draw.between(1e-6, 1)])

    def case(self, problem: dict[str, object], *keys: str) -> str:
        given = (f"problem.{name}={value}" for name, value in problem.items())
        return " ".join(["formula", *given, self.law, *keys, OUTPUT])

    def cube(self, cells: int, width: float, kind: str) -> str:
        """About the origin."""
        ends = " ".join(f"boundary.{axis}={kind}" for axis in self.axes)
        counts = ",".join([str(cells)] * self.dims)
        return f"grid.cells={counts} grid.lower={-width / 2} grid.upper={width / 2} {ends}"

    def resolving_width(self, crossed: float) -> float:
        """Of a cell, for a field of wavenumber 1, while light crosses that many cells.

        The truncation error pushes the gas along the field, and moves it by sigma h^4 t^2.
        """
        return float(f"{min((0.1 / (self.sigma * crossed**2)) ** (1 / 6), 0.15):.3g}")


def plasma(seed: int) -> Plasma:
    """Seeds take 1D, 2D and 3D in turn."""
    draw = Draw(seed)
    sigma, beta = draw.between(1, 1e4), draw.between(1e-6, 1)
    law = draw.choice(["physics.gamma=4/3", "physics.gamma=5/3", "physics.eos=taub"])
    return Plasma(draw, 1 + seed % 3, sigma, beta / 2, law)


def force_free(gas: Plasma, x: str = "x") -> list[str]:
    """An Arnold-Beltrami-Childress field, of the active directions. It has no null."""
    a, b, c = (gas.draw.within(0.1, 0.3) * (d < gas.dims) if d else 1 for d in range(3))
    X, Y, Z = (f"({name}+{gas.draw.within(0, 6.28)})" for name in (x, "y", "z"))
    return [f"{b}*cos{Y}+{c}*sin{Z}", f"{c}*cos{Z}+{a}*sin{X}", f"{a}*cos{X}+{b}*sin{Y}"]


def current_free(gas: Plasma, x: str = "x") -> list[str]:
    """A uniform field, and beyond 1D the gradient of a harmonic function."""
    uniform = [gas.draw.within(0.4, 0.7) for _ in range(3)]
    slope = 0.2 * (gas.dims > 1)
    return [
        f"{uniform[0]}+{slope}*cos({x})*exp(y)",
        f"{uniform[1]}+{slope}*sin({x})*exp(y)",
        f"{uniform[2]}",
    ]


def worst(ours: xr.DataArray, right: xr.DataArray | float) -> float:
    return float(abs(ours / right - 1).max())


def equilibrium(seed: int) -> Trial:
    """A force-free or current-free field with a dense ball in it, at rest or moving along x."""
    gas = plasma(seed)
    if gas.p * gas.sigma > 0.005:
        # In a cell that mixes warm and cold gas, Taub's law has another pressure than either.
        gas = replace(gas, law=gas.law.replace("eos=taub", "gamma=1.5"))
    draw, cells = gas.draw, (64, 32, 16)[gas.dims - 1]
    width = cells * gas.resolving_width(cells)
    v = draw.choice([0, draw.within(0.05, 0.6)])
    lorentz = 1 / math.sqrt(1 - v * v)
    x = f"{lorentz}*(x-{v}*t)" if v else "x"
    field = draw.choice([force_free, current_free])
    Bx, By, Bz = field(gas, x)
    contrast, radius = draw.between(1.1, 1e3), draw.within(0.1, 0.2) * width
    square = "+".join(f"{axis}^2" for axis in gas.axes).replace("x", f"(x+{v * width / 4})")
    problem = {
        "rho": f"({square}<{radius**2}?{contrast}:1)/{gas.sigma}",
        "p": gas.p,
        "vx": v,
        "Bx": Bx,
        "By": f"{lorentz}*({By})",
        "Bz": f"{lorentz}*({Bz})",
    }
    eta = gas.eta() if field is current_free else 0
    keys = (gas.cube(cells, width, "fixed"), f"physics.eta={eta}", f"time.end={width / 2}")

    def error(end: xr.Dataset, plain: xr.Dataset) -> float:
        """The ball's rim is smeared. A small ball's middle overshoots, also without a field."""
        if v:  # A boundary that moves is of lower order in time.
            end, plain = (one.isel(dict.fromkeys(gas.axes, slice(3, -3))) for one in (end, plain))
        least, most = end["rho"].min() * gas.sigma, end["rho"].max() / plain["rho"].max()
        return max(worst(end["p"], gas.p), worst(least, 1), worst(most, 1))

    without = {name: value for name, value in problem.items() if name[0] != "B"}
    return Trial([gas.case(one, *keys) for one in (problem, without)], error)


def parallel_flow(seed: int) -> Trial:
    """Two states collide or part along one axis, with a field along it and without."""
    gas = plasma(seed)
    draw, rho = gas.draw, 1 / gas.sigma
    sound = math.sqrt(gas.p / (rho + 4 * gas.p))
    u = float(f"{min(draw.choice([-0.5, draw.between(0.3, 10)]) * sound, 1):.3g}")
    # The slowest gas has time to cross only a few cells. The fastest makes the thinnest shell, and
    # takes its many cells along x, where they cost least.
    end = float(f"{min(0.3 / (abs(u) + 2 * sound), 2):.3g}")
    cells = min(round(256 / end), 640)
    axis = gas.axes[-1] if cells == 128 else "x"
    problem = {
        "rho": f"{rho}*({axis}<0?1:{draw.between(0.2, 5)})",
        "p": f"{gas.p}*({axis}<0?1:{draw.between(0.2, 5)})",
        f"u{axis}": f"{axis}<0?{u}:{-u}",
    }
    keys = (
        f"grid.cells={','.join(str(cells if one == axis else 1) for one in gas.axes)}",
        "grid.lower=-0.5 grid.upper=0.5",
        f"boundary.{axis}=outflow physics.eta={gas.eta()} time.end={end}",
    )

    def error(ours: xr.Dataset, plain: xr.Dataset) -> float:
        """In the mean, since the two need not draw a front alike."""
        return max(float(abs(ours[n] - plain[n]).mean() / plain[n].mean()) for n in ("rho", "p"))

    return Trial([gas.case(problem | {f"B{axis}": B}, *keys) for B in (1, 0)], error)


def light_cone(seed: int) -> Trial:
    """A slab of a force-free field is reversed, weakened, heated or kicked."""
    gas = plasma(seed)
    draw, cells, crossed = gas.draw, 96, 20
    h = gas.resolving_width(crossed)
    Bx, By, Bz = force_free(gas)
    slab = f"abs(x)<{draw.within(1, 4) * h}"
    problem: dict[str, object] = {"rho": 1 / gas.sigma, "p": gas.p, "Bx": Bx, "By": By, "Bz": Bz}
    # These change neither the normal B nor, since they vary along x alone, div B.
    problem |= draw.choice(
        [
            {"By": f"{By}+({slab})*{draw.within(-2, 2)}"},
            {"By": f"{By}+2*exp(-(x/{h})^2)", "Bz": f"{Bz}-({slab})"},
            {"p": f"{slab}?{draw.between(0.1, 10)}:{gas.p}"},
            {f"u{draw.choice('xyz')}": f"({slab})*{draw.between(0.1, 3)}"},
        ]
    )
    counts = (cells, 8, 8)[: gas.dims]
    box = (
        f"grid.cells={','.join(str(n) for n in counts)}",
        f"grid.lower={','.join(str(-n * h / 2) for n in counts)}",
        f"grid.upper={','.join(str(n * h / 2) for n in counts)}",
        *(f"boundary.{axis}=fixed" for axis in gas.axes),
    )
    case = gas.case(problem, *box, f"time.end={crossed * h}")

    def error(end: xr.Dataset) -> float:
        far = end.where(abs(end["x"]) > (4 + crossed + FRONT) * h, drop=True)
        return max(worst(far["p"], gas.p), worst(far["rho"], 1 / gas.sigma))

    return Trial([case], error)


def smooth_flow(seed: int) -> Trial:
    """An oblique Alfvén wave in gas of varying density, with the fallback and without."""
    gas = plasma(seed)
    draw, cells = gas.draw, (128, 48, 20)[gas.dims - 1]
    size = draw.between(0.01, 0.3) / gas.sigma**0.25
    phase = "+".join(gas.axes[:2])
    problem = {
        "rho": f"(1+{draw.within(0, 0.5)}*sin({'+'.join(gas.axes)}))/{gas.sigma}",
        "p": gas.p,
        "Bx": 1,
        "Bz": f"{size}*cos({phase})",
        "vz": f"-{size}*cos({phase})*{(1 + 1 / gas.sigma + 4 * gas.p) ** -0.5}",
    }
    # The Ohmic heat has half the wavelength. Much more of it than p would be rough on these cells.
    eta = min(gas.eta(), float(f"{3 * gas.p / size**2:.3g}"))
    keys = (gas.cube(cells, 2 * math.pi, "periodic"), f"physics.eta={eta}", "time.end=1")

    def error(ours: xr.Dataset, plain: xr.Dataset) -> float:
        return max(worst(ours[name], plain[name]) for name in ("rho", "p"))

    return Trial([gas.case(problem, *keys, key) for key in ("", "scheme.fallback=none")], error)


PROPERTIES: dict[str, Callable[[int], Trial]] = {
    "equilibrium": equilibrium,
    "parallel-flow": parallel_flow,
    "light-cone": light_cone,
    "smooth-flow": smooth_flow,
}


def magnetised_gas(runs: Runs, full: bool, axes: list[Axes]) -> Iterator[Row]:
    count = 90 if full else 6
    for name, make in PROPERTIES.items():
        errors = []
        for seed in range(count):
            trial = make(seed)
            folders = [runs.get(f"gas-{name}-{seed:02}-{n}", c) for n, c in enumerate(trial.cases)]
            ends = [open_run(folder).isel(time=-1).compute() for folder in folders if folder]
            if len(ends) == len(folders):
                errors.append(100 * trial.error(*ends))
        done = len(errors) == count
        measure = f"Error of the gas in percent, {name.replace('-', ' ')}"
        yield Row(f"{measure}: the median", "", float(np.median(errors)) if done else None)
        yield at_most(
            f"{measure}: the most of {count}", "", max(errors) if done else None, 100 * TOLERANCE
        )
        if done:
            axes[0].semilogy(sorted(errors), label=name.replace("-", " "))
            axes[0].set(xlabel="cases, in order", ylabel="error (%)", ylim=(1e-6, 5))
            axes[0].legend()
