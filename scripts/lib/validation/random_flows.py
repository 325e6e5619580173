"""Seeded Orszag-Tang flows, from mild to far beyond what is usually run, with no scheme key."""

import math
from collections.abc import Iterator

from matplotlib.axes import Axes

from ohmstar import read_history

from .draws import Draw
from .runs import Runs
from .table import Row, at_most

CELLS = {1: "96", 2: "36,36", 3: "14,14,14"}


def flow(seed: int) -> list[str]:
    """The keys of one `formula` run. Seeds take 1D, 2D and 3D in turn."""
    draw = Draw(seed)
    between = draw.between
    dims = 1 + seed % 3
    sigma, beta, speed = between(1, 1e4), between(1e-6, 1), between(0.1, 10)
    eta = draw.choice([0, between(1e-5, 1), between(1e-5, 1)])
    jump, guide = draw.choice([1, between(1, 1e3), 1e3]), draw.choice([0, between(0.1, 1)])
    spot = "+".join(f"({axis}-3)^2" for axis in "xyz"[:dims])
    # Each component has an amplitude that lets the size of u reach `speed`.
    u = speed / math.sqrt(max(dims, 2))
    fields = {
        1: f"ux={u}*sin(x) uy={u}*cos(2*x) Bx=0.5 By=sin(2*x) Bz={guide}*cos(x)",
        2: f"ux=-{u}*sin(y) uy={u}*sin(x) Az=cos(y)+cos(2*x)/2 Bz={guide}",
        3: f"ux=-{u}*sin(y) uy={u}*sin(x) uz={u}*sin(x+z) Bx=-sin(y) By=sin(2*x) Bz={guide}*cos(y)",
    }[dims]
    return [
        *(f"problem.{key}" for key in fields.split()),
        f"problem.rho={1 / sigma:.3g}",
        f"problem.p={beta / 2}*({spot}<1?{jump}:1)",
        f"physics.eta={eta}",
        f"physics.eos={draw.choice(['ideal', 'taub'])}",
        f"physics.gamma={draw.choice(['4/3', '5/3'])}",
        f"grid.cells={CELLS[dims]}",
        "grid.upper=2*pi",
        "time.end=4",
    ]


def random_flows(runs: Runs, full: bool, axes: list[Axes]) -> Iterator[Row]:
    count = 500 if full else 30
    quiet = "output.every=never output.checkpoint_every=never output.history_every=2"
    folders = [
        runs.get(f"flow-{n:03}", f"formula {' '.join(flow(n))} {quiet}") for n in range(count)
    ]
    failed = sum(name.startswith("flow-") for name in runs.failed)
    changes = sorted(
        float(abs(history["added_energy"]).max() / history["energy"][0]) * 100
        for history in (read_history(folder) for folder in folders if folder)
    )
    done = bool(changes) and len(changes) + failed == count
    yield at_most(f"Flows that fail, of {count}", "", failed if done else None, 0)
    measure = "Energy that the repairs change, in percent"
    yield Row(f"{measure}: the median", "", changes[len(changes) // 2] if done else None)
    yield at_most(f"{measure}: the most", "", changes[-1] if done else None, 1)
    if done:
        axes[0].semilogy(changes)
        axes[0].set(xlabel="flows, in order", ylabel="energy changed (%)", ylim=(1e-6, 2))
