"""Reads, measures and draws Ohmstar's results. The drawing functions are in ohmstar.plots."""

from .analysis import (
    Growth,
    budget,
    convergence_order,
    crop,
    cut,
    fit_growth,
    fit_power_law,
    shell_spectrum,
    spectrum,
)
from .files import open_parts, open_run, read_history, read_summary
from .grid import faces
from .reconnection import reconnection_rate
from .trace import Task, read_trace

__all__ = [
    "Growth",
    "Task",
    "budget",
    "convergence_order",
    "crop",
    "cut",
    "faces",
    "fit_growth",
    "fit_power_law",
    "open_parts",
    "open_run",
    "read_history",
    "read_summary",
    "read_trace",
    "reconnection_rate",
    "shell_spectrum",
    "spectrum",
]
