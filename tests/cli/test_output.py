"""What a run leaves in its folder."""

import shutil

import numpy as np
import pytest
import xarray as xr

PRIMITIVES = ["rho", "p", "vx", "vy", "vz", "Ex", "Ey", "Ez", "Bx", "By", "Bz"]
WAVE = ("grid.cells=32", "grid.tile=12", "time.end=0.25", "output.every=0.1")
BOX = ("grid.cells=13,10,9", "grid.tile=5,4,4", "time.max_steps=1")


@pytest.fixture(scope="module")
def wave(module_ohmstar):
    return module_ohmstar.run("alfven", *WAVE, "output.history_every=7")


@pytest.fixture(scope="module")
def box(module_ohmstar):
    return module_ohmstar.run("kelvin-helmholtz", *BOX).snapshot()


def exact_by(snapshot):
    speed = (3 - np.sqrt(5)) / 2
    return np.cos(2 * np.pi * (snapshot["x"] - speed * snapshot["time"]))


def test_snapshots_hold_the_solution_at_the_times_asked_for(wave):
    assert [path.name for path in wave.snapshots] == [f"fields_000{i}.nc" for i in range(4)]
    for index, time in enumerate([0, 0.1, 0.2, 0.25]):
        snapshot = wave.snapshot(index)
        assert snapshot["time"].dtype == float
        assert snapshot["time"].values.tolist() == [time]
        # A step too early or too late would be off by 0.03.
        assert abs(snapshot["By"] - exact_by(snapshot)).max() < 1e-3


def test_an_end_between_two_output_times_keeps_its_snapshot_and_its_number(ohmstar, wave, tmp_path):
    run = ohmstar.resume(shutil.copytree(wave.dir, tmp_path / "copy"), "time.end=0.4")
    times = {path.name: xr.load_dataset(path)["time"].item() for path in run.snapshots}
    expected = {f"fields_000{i}.nc": t for i, t in enumerate([0, 0.1, 0.2, 0.25, 3 * 0.1, 0.4])}
    assert times == expected


def test_a_snapshot_describes_itself(wave):
    snapshot = wave.snapshot()
    assert list(snapshot.data_vars) == PRIMITIVES
    assert all(snapshot[name].dims == ("time", "z", "y", "x") for name in PRIMITIVES)
    np.testing.assert_allclose(snapshot["x"], (np.arange(32) + 0.5) / 32, rtol=1e-14)
    assert snapshot.encoding["unlimited_dims"] == {"time"}
    assert snapshot["time"].attrs["axis"] == "T"
    assert "axis" not in {**snapshot["x"].attrs, **snapshot["y"].attrs}
    assert snapshot.attrs["case"] == (wave.dir / "case.ini").read_text()
    assert snapshot.attrs["format"] == 1
    assert snapshot.attrs["version"] == wave.summary["version"]


def test_the_history_has_the_first_the_last_and_every_nth_step(wave):
    history, steps = wave.history, wave.summary["steps"]
    assert history["step"].tolist() == [*range(0, steps, 7), steps]
    assert history["time"][-1] == 0.25
    # For this wave |B|^2 = 2, and |v| is the wave's speed.
    lorentz = 1 / np.sqrt(1 - ((3 - np.sqrt(5)) / 2) ** 2)
    for column, exact in [
        ("mass", lorentz),
        ("max_lorentz", lorentz),
        ("magnetic_energy", 1),
        ("kinetic_energy", lorentz * (lorentz - 1)),
        ("thermal_energy", 4 * lorentz**2 - 1),
    ]:
        np.testing.assert_allclose(history[column], exact, rtol=3e-3, err_msg=column)


def test_the_summary_agrees_with_the_files(wave):
    summary, last = wave.summary, wave.snapshot()
    assert (summary["status"], summary["time"], summary["cells"]) == ("finished", 0.25, 32)
    assert summary["floors"] == summary["failed_solves"] == 0
    assert summary["max_div_b"] == wave.history["max_div_b"].max() < 1e-12
    assert summary["cell_steps_per_second"] * summary["seconds"] == pytest.approx(
        32 * summary["steps"]
    )
    assert list(summary["l1_error"]) == PRIMITIVES
    error = float(abs(last["By"] - exact_by(last)).mean())
    assert summary["l1_error"]["By"] == pytest.approx(error, rel=1e-8)
    tasks = sum(row["tasks"] for row in summary["usage"]["codelets"])
    assert tasks > 3 * summary["steps"]
    assert summary["tasks"] == {"cpu": tasks, "cuda": 0, "opencl": 0}
    assert all(row["codelet"] in wave.stdout for row in summary["usage"]["codelets"])


def test_the_charge_error_is_against_the_vortexs_exact_charge(ohmstar):
    run = ohmstar.run("vortex", "grid.cells=24,24", "time.max_steps=2", "output.variables=q")
    snapshot = run.snapshot()
    r2 = snapshot["x"] ** 2 + snapshot["y"] ** 2
    error = float(abs(snapshot["q"] - 0.7 / (r2 + 1) ** 2).mean())
    assert run.summary["l1_error"]["q"] == pytest.approx(error, rel=1e-4)


def test_the_saved_case_gives_the_same_bits_whatever_is_written(wave, ohmstar):
    keys = ("output.history_every=1", "output.checkpoint_every=3", "output.variables=all")
    again = ohmstar.run(wave.dir / "case.ini", *keys).snapshot()
    assert set(again.data_vars) > {"lorentz", "q", "Jx", "Jy", "Jz", "divB", "fallback"}
    xr.testing.assert_equal(again[PRIMITIVES], wave.snapshot())


def test_writing_a_snapshot_does_not_disturb_the_run(ohmstar):
    # With dt = 1/64, no step has to be shortened.
    keys = ("grid.cells=16", "scheme.cfl=0.25", "time.end=0.125", "output.variables=all")
    often = ohmstar.run("riemann", *keys, "output.every=0.015625")
    assert len(often.snapshots) == 9
    often.assert_same_bits(ohmstar.run("riemann", *keys))


def test_stride_precision_and_compression(box, ohmstar):
    keys = ("output.stride=2,3,7", "output.precision=single", "output.compression=4")
    small = ohmstar.run("kelvin-helmholtz", *BOX, *keys).snapshot()
    kept = box.isel(x=slice(0, None, 2), y=slice(0, None, 3), z=slice(0, None, 7))
    xr.testing.assert_equal(small, kept.astype("float32"))
    assert small["rho"].dtype == "float32"
    assert small["rho"].encoding["complevel"] == 4


@pytest.mark.parametrize(("axis", "position"), [("x", 0.4), ("y", -0.05), ("z", 0.5)])
def test_a_plane_is_the_nearest_layer_of_cells(box, ohmstar, axis, position):
    plane = ohmstar.run("kelvin-helmholtz", *BOX, f"output.plane={axis}={position}").snapshot()
    xr.testing.assert_equal(plane, box.sel({axis: [position]}, method="nearest"))


def test_a_folders_name_stays_text(ohmstar):
    name = 'new/it\'s "50%s" $(done) #é; '
    run = ohmstar.run("alfven", "grid.cells=16", "time.max_steps=1", directory=name)
    assert ohmstar.resume(run, "time.max_steps=2").summary["steps"] == 2
    ohmstar("run", run.dir / "case.ini", "time.max_steps=3", "--overwrite")
    assert run.summary["steps"] == 3
    assert [path.name for path in ohmstar.folder.iterdir()] == ["new"]


def test_the_flux_function_of_no_field_has_the_same_bits_on_any_ranks(ohmstar):
    grid = ("grid.geometry=cylindrical", "grid.cells=12,12", "grid.tile=4", "time.end=0")
    case = ("formula", *grid, "problem.rho=1", "problem.p=1", "output.variables=psi")
    ohmstar.run(*case).assert_same_bits(ohmstar.run(*case, ranks=3))
