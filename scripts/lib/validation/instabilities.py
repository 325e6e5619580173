"""The two benchmarks with growth rates: tearing and Kelvin–Helmholtz."""

from collections.abc import Iterator
from pathlib import Path

import xarray as xr
from matplotlib.axes import Axes

from ohmstar import cut, fit_growth, open_run, plots, read_history, spectrum
from ohmstar.analysis import AXES, logarithm, variable

from .runs import LABELS, SCHEMES, Runs
from .smooth import RARELY
from .table import Row, at_least, near

Window = tuple[float, float]

# By cells across the sheet: the fit window, and the paper's rates at fourth and second order.
# The paper marks its windows only in a figure. Ours are 2.5 long, and start 1.5 later with each
# doubling, since a slower mode takes longer to outgrow the start's transient.
TEARING: dict[int, tuple[Window, float, float]] = {
    256: ((3.0, 5.5), 0.75, 1.19),
    512: ((4.5, 7.0), 0.44, 0.89),
    1024: ((6.0, 8.5), 0.30, 0.58),
}
SHEAR_WINDOW: Window = (0.6, 1.4)


def _rate(panel: Axes, label: str, log_amplitude: xr.DataArray, window: Window) -> float:
    fit = fit_growth(log_amplitude, *window)
    plots.draw_growth(panel, label, log_amplitude, fit)
    return fit.rate


def tearing(runs: Runs, full: bool, axes: list[Axes]) -> Iterator[Row]:
    for n in TEARING if full else (256,):
        window, fourth, second = TEARING[n]
        for scheme, panel in zip(("ssp3", "second"), axes, strict=True):
            if (n, scheme) == (1024, "second"):
                continue
            folder = runs.get(
                f"tearing-{n}-{scheme}",
                f"tearing grid.cells={n},{n // 4} {SCHEMES[scheme]} time.end={window[1]} "
                f"output.every=never output.history_every={n // 8} output.checkpoint_every=4000",
            )
            grid, rate = f"{n} × {n // 4}", None
            if folder:
                amplitude = variable(read_history(folder), "log_bx").rename("½ log ∫Bx²")
                rate = _rate(panel, grid, amplitude, window)
                panel.set_title(LABELS[scheme])
            measure = f"Growth rate, {grid}, {LABELS[scheme]}, t = {window[0]:g} to {window[1]:g}"
            if scheme == "second":
                yield Row(measure, f"{second:.2f}", rate)
            else:
                yield near(measure, fourth, rate, 0.04)


def _linear_shear(runs: Runs, full: bool, panel: Axes) -> Row:
    cells = "128,256,128" if full else "128,256"
    folder = runs.get(
        "kelvin-helmholtz-128" if full else "kelvin-helmholtz-128-2d",
        f"kelvin-helmholtz grid.cells={cells} {SCHEMES['ssp3']} time.end=1.5 "
        "output.every=never output.history_every=10 output.checkpoint_every=220",
    )
    grid, rate = cells.replace(",", " × "), None
    if folder:
        amplitude = logarithm(variable(read_history(folder), "delta_vy").rename("Δvy"))
        rate = _rate(panel, grid, amplitude, SHEAR_WINDOW)
    measure = f"Growth rate, {grid}, t = {SHEAR_WINDOW[0]:g} to {SHEAR_WINDOW[1]:g}"
    return near(measure, 2.17, rate, 0.1 * 2.17)


def kelvin_helmholtz(runs: Runs, full: bool, axes: list[Axes]) -> Iterator[Row]:
    n = 48 if full else 16
    folders: dict[str, Path | None] = {
        LABELS[scheme]: runs.get(
            f"kelvin-helmholtz-{n}-{scheme}",
            f"kelvin-helmholtz grid.cells={n},{2 * n},{n} {SCHEMES[scheme]} time.end=15 "
            f"output.variables=rho {RARELY}",
        )
        for scheme in ("ssp3", "second")
    }
    yield _linear_shear(runs, full, axes[0])

    last = {label: open_run(f).isel(time=-1).compute() for label, f in folders.items() if f}
    for panel, (label, snapshot) in zip(axes[1:3], last.items(), strict=False):
        plots.draw_slice(panel, cut(snapshot, 2), "rho")
        panel.set_title(f"{label}, t = 15")
    for panel, axis in zip(axes[3:], AXES, strict=True):
        spectra = {label: spectrum(snapshot["rho"], axis) for label, snapshot in last.items()}
        ratio = None
        if len(spectra) == 2:
            plots.draw_curves(panel, spectra, log="xy")
            fourth, second = (power.values[power.size // 2 :].sum() for power in spectra.values())
            ratio = float(fourth / second)
        measure = (
            f"Power of ρ in the upper half of k{axis}, fourth over second order; "
            f"{n} × {2 * n} × {n}, t = 15"
        )
        yield at_least(measure, "above 1", ratio, 1) if full else Row(measure, "above 1", ratio)
