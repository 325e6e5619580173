"""The two benchmarks with shocks: the rotor and the blast wave."""

from collections.abc import Iterator

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from ohmstar import cut, open_run, plots

from .runs import SCHEMES, Runs
from .smooth import RARELY
from .table import Row, at_most, near

ASYMMETRY = 1e-8


def _difference(field: NDArray[np.float64], image: NDArray[np.float64]) -> float:
    return float(np.abs(field - image).max() / np.abs(field).max())


def rotor(runs: Runs, full: bool, axes: list[Axes]) -> Iterator[Row]:
    n = 400 if full else 100
    for column, eta in enumerate(("1e-6", "1e-3", "1e-1")):
        folder = runs.get(
            f"rotor-{n}-eta{eta}",
            f"rotor grid.cells={n},{n} physics.eta={eta} {SCHEMES['ssp3']} time.end=0.3 "
            f"output.variables=p,Ez,Bx,By {RARELY}",
        )
        asymmetry = None
        if folder:
            plane = cut(open_run(folder).isel(time=-1), 2).compute()
            asymmetry = _difference(plane["p"].values, plane["p"].values[::-1, ::-1])
            plots.draw_slice(axes[column], plane, "p", field_lines=True)
            plots.draw_slice(axes[3 + column], plane, "Ez")
            for panel in axes[column::3]:
                panel.set_title(f"η = {eta}")
        measure = f"Change of p under a half turn, over max p; {n}², η = {eta}"
        yield at_most(measure, "pictures only", asymmetry, ASYMMETRY)


def blast(runs: Runs, full: bool, axes: list[Axes]) -> Iterator[Row]:
    n = 128 if full else 64
    folder = runs.get(
        f"blast-{n}",
        f"blast grid.cells={n},{n},{n} {SCHEMES['ssp3']} time.end=4 "
        f"output.variables=p,Bx,lorentz {RARELY}",
    )
    lorentz = asymmetry = None
    if folder:
        last = open_run(folder).isel(time=-1).compute()
        lorentz = float(last["lorentz"].max())
        fields = [field.values for field in last.data_vars.values()]
        asymmetry = float(np.max([_difference(f, f.swapaxes(0, 1)) for f in fields]))
        for panel, name in zip(axes, ("Bx", "p", "lorentz"), strict=True):
            plots.draw_slice(panel, cut(last, 2), name, log=name == "p")
    yield near(f"Largest Lorentz factor at t = 4, {n}³", 5.4, lorentz, 0.1 * 5.4)
    measure = "Change of p, Bx or γ when y and z are swapped, over its maximum"
    yield at_most(measure, "", asymmetry, ASYMMETRY)
