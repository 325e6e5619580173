"""The two benchmarks with exact solutions: the telegraph wave and the charged vortex."""

from collections.abc import Callable, Iterator, Mapping
from pathlib import Path

import xarray as xr
from matplotlib.axes import Axes

from ohmstar import convergence_order, cut, open_run, plots, read_summary

from .runs import LABELS, SCHEMES, Runs
from .table import Row, at_least

LOWEST_ORDER = 3.8
RARELY = "output.history_every=1000 output.checkpoint_every=never"


def _errors(
    folders: Mapping[float, Path | None], along: str, name: str, error: Callable[[Path], float]
) -> xr.DataArray | None:
    values = [error(folder) for folder in folders.values() if folder]
    if len(values) < len(folders):
        return None
    return xr.DataArray(values, {along: list(folders)}, name=f"L1 error of {name}")


def _l1(*names: str) -> Callable[[Path], float]:
    return lambda folder: float(sum(read_summary(folder)["l1_error"][name] for name in names))


def telegraph(runs: Runs, full: bool, axes: list[Axes]) -> Iterator[Row]:
    sizes = (16, 32, 64, 128, 256) if full else (16, 32, 64)
    curves: dict[str, dict[str, xr.DataArray]] = {"B": {}, "E": {}}
    for theta in (30, 90):
        for sigma in (1, 10, 20):
            folders: dict[float, Path | None] = {
                n: runs.get(
                    f"telegraph-{n}-theta{theta}-sigma{sigma}",
                    f"telegraph grid.cells={n},{n // 2} problem.theta={theta} "
                    f"physics.eta={1 / sigma} {SCHEMES['ark4']} output.every=never {RARELY}",
                )
                for n in sizes
            }
            label, orders = f"Θ = {theta}°, σ = {sigma}", []
            for field, drawn in curves.items():
                errors = _errors(folders, "cells", field, _l1(*(field + axis for axis in "xyz")))
                if errors is not None:
                    drawn[label] = errors
                    orders.append(convergence_order(errors))
            measure = f"Order of B or E, the lower; {label}; N = {sizes[-2]} to {sizes[-1]}"
            yield at_least(measure, "4", min(orders, default=None), LOWEST_ORDER)
    for panel, drawn in zip(axes, curves.values(), strict=True):
        if drawn:
            plots.draw_convergence(panel, drawn)


def vortex(runs: Runs, full: bool, axes: list[Axes]) -> Iterator[Row]:
    def get(n: int, scheme: str, eta: float) -> Path | None:
        return runs.get(
            f"vortex-{n}-{scheme}-eta{eta:g}",
            f"vortex grid.cells={n},{n} physics.eta={eta} {SCHEMES[scheme]} time.end=5 "
            f"output.variables=p,q {RARELY}",
        )

    sizes = (32, 64, 128, 256) if full else (32, 64, 128)
    etas = (1e-8, 1e-5, 1e-3, 1e-1, 1e2) if full else (1e-8, 1e-3, 1e2)
    finest = sizes[-1]
    pressure, charge = {}, {}
    for scheme, label in LABELS.items():
        by_size = _errors({n: get(n, scheme, 1e-3) for n in sizes}, "cells", "p", _l1("p"))
        by_eta = _errors({eta: get(finest, scheme, eta) for eta in etas}, "η", "q", _l1("q"))
        order = None
        if by_size is not None:
            pressure[label], order = by_size, convergence_order(by_size)
        if by_eta is not None:
            charge[label] = by_eta
        measure = f"Order of p, {label}, N = {sizes[-2]} to {finest}"
        if scheme == "second":
            yield Row(measure, "2", order)
        else:
            yield at_least(measure, "4", order, LOWEST_ORDER)

    second = charge.get(LABELS["second"])
    for label, paper in (("SSP3", "about 100"), ("ARK4", "unstable for η ≲ 1e-4")):
        ours = charge.get(label)
        gain = None if ours is None or second is None else float((second / ours).min())
        # At 256², 32 rounds to the paper's two orders of magnitude. The gain goes as N².
        measure = f"Charge error at {finest}², second order over {label}, the least over η"
        yield at_least(measure, paper, gain, 32 * (finest / 256) ** 2)

    if folder := get(finest, "ssp3", 1e-3):
        plots.draw_slice(axes[0], cut(open_run(folder).isel(time=-1), 2), "p")
    # The two integrators' curves lie on each other.
    for panel in axes[1:]:
        panel.set_prop_cycle(color=["tab:blue", "tab:orange", "k"], linestyle=["-", "--", "-"])
    if pressure:
        plots.draw_convergence(axes[1], pressure)
    if charge:
        plots.draw_curves(axes[2], charge, log="xy", marker="o", markersize=4)
