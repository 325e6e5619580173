"""The benchmark's time to an error of 1e-6, from made-up runs whose answer is plain."""

import pytest
import xarray as xr

from benchmark import accuracy


@pytest.mark.parametrize(
    ("errors", "expected"),
    [
        ((4e-6, 0.25e-6), 2),  # halfway between the runs, on logarithmic axes
        ((16e-6, 4e-6), 4 * 4),  # twice the last run's cells, and twice its steps
    ],
)
def test_time_to_the_target(errors, expected):
    assert time_for(errors, (1, 4)) == pytest.approx(expected)


def test_a_time_between_two_runs_lies_between_theirs():
    assert time_for((4e-6, 0.25e-6), (4, 9)) == pytest.approx(6)


def time_for(errors, seconds):
    coordinates = {"seconds": list(seconds), "cells": ("seconds", [64, 128])}
    return accuracy.line("", xr.DataArray(list(errors), coordinates, dims="seconds")).value
