"""Real snapshots, as xarray, ParaView's reader and the package see them."""

import numpy as np
import pytest
import xarray as xr
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonExecutionModel import vtkStreamingDemandDrivenPipeline as Pipeline
from vtkmodules.vtkIONetCDF import vtkNetCDFCFReader

from ohmstar import open_run, read_history, read_summary

CELLS, LOWER, UPPER = (12, 8, 6), (-1, 2, -6), (2, 4, -3)
TIMES = [0, 0.05, 0.1]


def centres(dims):
    spans = zip(LOWER[:dims], UPPER, CELLS, strict=False)
    active = [low + (np.arange(n) + 0.5) * (high - low) / n for low, high, n in spans]
    return active + [np.zeros(1)] * (3 - dims)


def density(x, y, z):
    return 10 + x + 0.5 * y + 0.25 * z


@pytest.fixture(scope="module", params=[1, 2, 3], ids=lambda dims: f"{dims}D")
def still_gas(request, module_ohmstar):
    """A density that tells the axes apart, at rest at uniform pressure; and its cell centres."""
    dims = request.param
    grid = {"cells": CELLS, "lower": LOWER, "upper": UPPER}
    run = module_ohmstar.run(
        "formula",
        *(f"grid.{key}={','.join(map(str, values[:dims]))}" for key, values in grid.items()),
        *(f"boundary.{axis}=fixed" for axis in "xyz"[:dims]),
        "problem.rho=10 + x + 0.5*y + 0.25*z",
        "problem.p=1",
        "time.end=0.1",
        "output.every=0.05",
    )
    return run, centres(dims)


def test_xarray_sees_the_box_and_a_plain_time(still_gas):
    run, expected = still_gas
    snapshot = xr.load_dataset(run.snapshots[1])
    assert snapshot.rho.dims == ("time", "z", "y", "x")
    assert snapshot.time.dtype == np.float64 and snapshot.time.values.tolist() == [0.05]
    for axis, positions in zip("xyz", expected, strict=True):
        np.testing.assert_allclose(snapshot[axis], positions, atol=1e-14)
    assert abs(snapshot.rho - density(snapshot.x, snapshot.y, snapshot.z)).max() < 1e-9


def test_vtk_sees_a_cartesian_box(still_gas):
    run, expected = still_gas
    reader = vtkNetCDFCFReader()
    reader.SetFileName(str(run.snapshots[1]))
    reader.UpdateMetaData()
    reader.Update()
    assert reader.GetOutputInformation(0).Get(Pipeline.TIME_STEPS()) == (0.05,)
    grid = reader.GetOutput()
    assert grid.IsA("vtkImageData") or grid.IsA("vtkRectilinearGrid")
    bounds = [end for positions in expected for end in positions[[0, -1]]]
    assert grid.GetBounds() == pytest.approx(bounds)
    points = np.array([grid.GetPoint(i) for i in range(grid.GetNumberOfPoints())])
    assert len(points) == np.prod([len(positions) for positions in expected])
    rho = vtk_to_numpy(grid.GetPointData().GetArray("rho"))
    np.testing.assert_allclose(rho, density(*points.T), atol=1e-9)


def test_a_folder_opens_as_one_dataset(still_gas, monkeypatch):
    run, _ = still_gas
    monkeypatch.chdir(run.dir.parent)
    fields = open_run(run.dir.name)
    assert fields.time.values.tolist() == TIMES
    assert abs(fields.rho - density(fields.x, fields.y, fields.z)).max() < 1e-9
    assert open_run(run.snapshots[1]).time.values.tolist() == [0.05]
    assert read_history(run.dir).time[-1] == read_summary(run.dir)["time"] == 0.1


def test_snapshots_keep_their_order_past_four_digits_and_may_differ_in_variables(tmp_path):
    for number, names in ((9999, ["rho"]), (10000, ["rho", "p"])):
        fields = {name: (("time", "x"), [[1.0, 2.0]]) for name in names}
        snapshot = xr.Dataset(fields, {"time": [float(number)], "x": [0.0, 1.0]})
        snapshot.to_netcdf(tmp_path / f"fields_{number}.nc")
    run = open_run(tmp_path)
    assert run.time.values.tolist() == [9999, 10000]
    np.testing.assert_array_equal(run.p, [[np.nan, np.nan], [1, 2]])
