"""Starting from a NetCDF file."""

import re

import numpy as np
import pytest
import xarray as xr

START = ("file", "problem.path=start.nc", "time.end=0")
WAVY = "s+0.15*sin(pi*s)"


def centres(cells, lower=0.0, upper=1.0):
    return lower + (upper - lower) * (np.arange(cells) + 0.5) / cells


def smooth(nx=16, ny=12):
    return smooth_at(centres(nx), centres(ny, -1, 1))


def smooth_at(x, y):
    """A periodic state on [0, 1] x [-1, 1], with a divergence-free B."""
    data = xr.Dataset(coords={"x": x, "y": y})
    phase = 2 * np.pi * data.x + np.pi * data.y
    return data.assign(
        rho=2 + 0.5 * np.sin(phase),
        p=1 + 0.2 * np.cos(phase),
        vx=0.3 * np.sin(phase),
        Bx=0.5 + 0.3 * np.cos(phase),
        By=-0.6 * np.cos(phase),
        Bz=0.4 * np.sin(phase),
    )


def change_of_b(run):
    return float(re.search(r"changed it by (\S+) at most", run.stdout + run.stderr)[1])


@pytest.mark.parametrize("boundary", ["periodic", "outflow"])
def test_smooth_fields_arrive_to_high_order(ohmstar, tmp_path, boundary):
    errors, changes = [], []
    for n in (32, 64):
        data = smooth(n, 3 * n // 2)
        data.to_netcdf(tmp_path / "start.nc")
        run = ohmstar.run(*START, f"boundary.x={boundary}")
        assert run.summary["max_div_b"] < 1e-14
        inner = slice(n // 4, -n // 4) if boundary == "outflow" else slice(None)
        start = run.snapshot(0).squeeze().assign_coords(data.coords)
        errors.append(max(abs(start[v] - data[v]).isel(x=inner).max() for v in data.data_vars))
        changes.append(change_of_b(run))
    assert np.log2(errors[0] / errors[1]) > 3.8
    assert np.log2(changes[0] / changes[1]) > 3.8


@pytest.mark.parametrize(
    "rearrange",
    [
        lambda data: data.transpose("y", "x"),
        lambda data: data.expand_dims(time=[3.0], z=[7.0]).transpose("x", "time", "z", "y"),
        lambda data: data.isel(y=slice(None, None, -1)),
        lambda data: xr.concat([2 * data, data], "time"),
        lambda data: data.rename(rho="RHO", Bx="bx", x="X"),
        lambda data: data.drop_vars(["x", "y"]),
        lambda data: data.rename(p="prs", vx="vx1", Bx="Bx1", By="Bx2", Bz="Bx3", x="x1", y="x2"),
    ],
    ids=["transposed", "snapshot", "falling", "records", "letters", "no-coordinates", "names"],
)
def test_the_layout_does_not_matter(ohmstar, tmp_path, rearrange):
    smooth().to_netcdf(tmp_path / "start.nc")
    plain = ohmstar.run(*START)
    np.testing.assert_allclose(plain.snapshot().y, smooth().y, atol=1e-15)
    rearrange(smooth()).to_netcdf(tmp_path / "start.nc")
    plain.assert_same_bits(ohmstar.run(*START, "grid.lower=0,-1", "grid.tile=5"))


def test_single_precision_and_packed_values_are_read(ohmstar, tmp_path):
    data = smooth()
    data.to_netcdf(tmp_path / "start.nc")
    exact = ohmstar.run(*START).snapshot()
    encoding = {name: {"dtype": "float32"} for name in data.variables}
    encoding["rho"] = {"dtype": "int32", "scale_factor": 1e-8, "add_offset": 2, "_FillValue": -1}
    data.to_netcdf(tmp_path / "start.nc", encoding=encoding, format="NETCDF3_64BIT")
    single = ohmstar.run(*START).snapshot()
    assert (single.y == exact.y).all()
    xr.testing.assert_allclose(single, exact, rtol=0, atol=1e-6)


def test_unsigned_integers_are_read_as_xarray_reads_them(ohmstar, tmp_path):
    data = smooth()
    stored = np.round((data.rho - 1.4) / 2e-5).astype("uint16").astype("int16")
    assert stored.min() < 0
    packed = stored.assign_attrs(_Unsigned="true", scale_factor=2e-5, add_offset=1.4)
    data.assign(rho=packed).to_netcdf(tmp_path / "start.nc", format="NETCDF3_CLASSIC")
    run = ohmstar.run(*START)
    unpacked = xr.load_dataset(tmp_path / "start.nc").rho
    assert abs(unpacked - data.rho).max() < 2e-5
    data.assign(rho=unpacked.drop_encoding()).to_netcdf(tmp_path / "start.nc")
    xr.testing.assert_allclose(run.snapshot(), ohmstar.run(*START).snapshot(), atol=1e-13)


@pytest.mark.parametrize(("style", "lower", "upper"), [(".6f", 0, 1), (".6g", -20, 130.1)])
def test_coordinates_that_were_printed_give_the_box(ohmstar, tmp_path, style, lower, upper):
    x = np.array([float(format(x, style)) for x in centres(900, lower, upper)])
    data = xr.Dataset({"rho": 1 + 0 * xr.DataArray(x, dims="x"), "p": 1.0}, coords={"x": x})
    data.to_netcdf(tmp_path / "start.nc")
    assert f"lower = {lower}\nupper = {upper}\n" in ohmstar("check", *START).stdout
    x[450] += 0.02 * (x[1] - x[0])
    data.assign_coords(x=x).to_netcdf(tmp_path / "start.nc")
    assert "interpolated along: x" in ohmstar.run(*START).stdout


def test_what_is_absent_or_unused_is_listed(ohmstar, tmp_path):
    data = smooth().drop_vars("By")
    data.assign(vel2=data.vx, B2=data.Bx**2).to_netcdf(tmp_path / "start.nc")
    told = ohmstar.run(*START).stdout
    assert "so 0: vy, vz, By;" in told and "not used: vel2, B2\n" in told


def test_a_strided_snapshot_is_said_to_move_the_box(ohmstar):
    for stride in (1, 2):
        first = ohmstar.run("alfven", "grid.cells=16", "time.end=0", f"output.stride={stride}")
        told = ohmstar.run("file", f"problem.path={first.snapshots[0]}", "time.end=0").stdout
        assert ("moved the box" in told) == (stride == 2)
    assert "x from -0.03125 to 0.96875" in told


@pytest.mark.parametrize("boundary", ["periodic", "outflow"])
def test_a_finer_grid_gets_the_fields_to_high_order(ohmstar, tmp_path, boundary):
    errors = []
    for n in (24, 48):
        smooth(n, n).to_netcdf(tmp_path / "start.nc")
        run = ohmstar.run(*START, f"grid.cells={3 * n},{5 * n // 2}", f"boundary.x={boundary}")
        assert run.summary["max_div_b"] < 1e-14 and "interpolated along: x, y" in run.stdout
        exact = smooth(3 * n, 5 * n // 2)
        start = run.snapshot(0).squeeze().assign_coords(exact.coords)
        inner = slice(n // 2, -n // 2) if boundary == "outflow" else slice(None)
        errors.append(max(abs(start[v] - exact[v]).isel(x=inner).max() for v in exact.data_vars))
    assert np.log2(errors[0] / errors[1]) > 3.7


def test_a_jump_is_refined_without_overshoot(ohmstar, tmp_path):
    data = xr.Dataset(coords={"x": centres(16)})
    data.assign(rho=xr.where(data.x < 0.5, 1, 1e-3), p=1.0).to_netcdf(tmp_path / "start.nc")
    run = ohmstar.run(*START, "grid.cells=64", "boundary.x=outflow", "scheme.order=2")
    rho = run.snapshot().rho
    assert rho.min() > 0.99e-3 and rho.max() < 1.001
    assert rho.mean() == pytest.approx(0.5005, rel=1e-3)


@pytest.mark.parametrize(
    ("shape", "keys"),
    [
        ((9, 7, 2), ("grid.cells=13,9,5", "boundary.x=fixed,outflow", "boundary.z=reflect,fixed")),
        ((14, 13, 1), ("boundary.y=fixed",)),
        ((21, 1, 1), ("grid.cells=30", "boundary.x=fixed")),
        ((9, 11, 7), (*(f"grid.stretch_{d}={WAVY}" for d in "xyz"), "boundary.z=fixed")),
        ((2, 13, 3), ("grid.stretch_x=exp(s)", "grid.stretch_y=exp(s)", "boundary.y=outflow")),
        ((21, 1, 1), (f"grid.stretch_x={WAVY}",)),
    ],
)
def test_ranks_and_tiles_start_with_the_same_bits(ohmstar, tmp_path, shape, keys):
    chance = np.random.default_rng(3)
    data = xr.Dataset(coords={d: centres(n)[::-1] for d, n in zip("xyz", shape, strict=True)})
    for name in ("rho", "p", "vx", "vz", "Bx", "By", "Bz"):
        data[name] = tuple("xyz"), 0.1 * chance.random(shape) + (name in {"rho", "p"})
    data.to_netcdf(tmp_path / "start.nc")
    case = (*START, "time.end=1", "time.max_steps=1", *keys)
    one = ohmstar.run(*case, "grid.tile=64")
    assert one.summary["max_div_b"] < 1e-14
    one.assert_same_bits(ohmstar.run(*case, "grid.tile=4", ranks=3))


def test_the_file_counts_towards_the_memory(ohmstar, tmp_path):
    smooth().to_netcdf(tmp_path / "start.nc")
    grid = ("grid.cells=4096,4096", "grid.tile=128", "time.end=0")
    plain, file = (
        float(re.search(r"([\d.]+) GiB", ohmstar("check", *case, *grid).stdout)[1])
        for case in (["alfven", "scheme.fallback=auto"], START)
    )
    assert file - plain == pytest.approx(13 * 8 * 4096**2 / 2**30, rel=0.15)


@pytest.mark.parametrize("boundary", ["periodic", "outflow"])
def test_a_gradient_is_removed_from_b_and_reported(ohmstar, tmp_path, boundary):
    data = xr.Dataset(coords={"x": centres(24), "y": centres(20), "z": centres(28)})
    bump = np.exp(-((data.x - 0.5) ** 2 + (data.y - 0.5) ** 2 + (data.z - 0.5) ** 2) / 0.02)
    gradient = {f"B{axis}": (data[axis] - 0.5) * bump for axis in "xyz"}
    size = float(gradient["Bx"].max())
    data = data.assign(**gradient, rho=1.0, p=1.0)
    data["Bz"] = data.Bz + 1
    data.to_netcdf(tmp_path / "start.nc")
    run = ohmstar.run(*START, f"boundary.x={boundary}", f"boundary.z={boundary}")
    assert change_of_b(run) == pytest.approx(size / (1 + size), rel=0.1)
    assert run.summary["max_div_b"] < 1e-14
    start = run.snapshot()
    assert abs(start.Bx).max() < 0.02 * size and abs(start.Bz - 1).max() < 0.02 * size


def test_a_run_goes_on_from_a_snapshot(ohmstar):
    wave = ("alfven", "grid.cells=64", "physics.gamma=5/3", "scheme.integrator=ark4")
    whole = ohmstar.run(*wave, "time.end=0.4", "output.every=0.2")
    rest = ohmstar.run("file", f"problem.path={whole.snapshots[1]}", wave[-1], "time.end=0.2")
    for name in whole.snapshot().data_vars:
        np.testing.assert_allclose(rest.snapshot()[name], whole.snapshot()[name], atol=1e-5)


def test_a_snapshot_with_shocks_starts_a_run(ohmstar):
    first = ohmstar.run("blast", "grid.cells=48,48", "time.end=2")
    for cells in ("48,48", "72,72"):
        keys = (f"problem.path={first.snapshots[-1]}", f"grid.cells={cells}", "time.end=0.5")
        second = ohmstar.run("file", *keys)
        assert second.summary["max_div_b"] < 1e-13
        assert second.history["energy"][0] == pytest.approx(first.history["energy"][-1], rel=0.03)


def test_the_path_is_beside_the_case_and_resume_does_not_need_it(ohmstar, tmp_path):
    folder = tmp_path / "my ; set-up"
    folder.mkdir()
    smooth().to_netcdf(folder / "start.nc")
    (folder / "case.ini").write_text("[problem]\nname = file\npath = start.nc\n[time]\nend = 1\n")
    part = ohmstar.run(folder / "case.ini", "time.max_steps=2")
    whole = ohmstar.run(part.dir / "case.ini", "time.max_steps=4", ranks=2)
    (folder / "start.nc").unlink()
    whole.assert_same_bits(ohmstar.resume(part, "time.max_steps=4"))


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda d: d.drop_vars("p"), "no variable p"),
        (lambda d: d.assign(By=d.By.where(d.x < 0.9)), "By has a missing .* x = 14, y = 0"),
        (lambda d: d.assign_coords(y=d.y**2), r"y must rise or fall throughout, but y\[1\]"),
        (lambda d: d.rename(x="radius"), "dimension radius"),
        (lambda d: d.assign(p=d.x - 0.5), r"p must be positive.*\(0.03125,"),
        (lambda d: d.assign(vy=1.0), "speed must be below 1"),
    ],
)
def test_bad_files_are_refused_by_name(ohmstar, tmp_path, spoil, message):
    spoil(smooth()).to_netcdf(tmp_path / "start.nc")
    run = ohmstar.run(*START, code=2)
    assert re.search(message, run.stderr) and "start.nc" in run.stderr
    assert not run.dir.exists()


def test_fill_values_other_grids_and_broken_files_are_refused(ohmstar, tmp_path):
    path = tmp_path / "start.nc"
    data = smooth()
    assert "No such file" in ohmstar("check", *START, code=2).stderr
    data.assign(Bz=data.Bz.where(data.x > 0.1)).to_netcdf(path, encoding={"Bz": {"_FillValue": 9}})
    assert "Bz has a missing" in ohmstar("check", *START, code=2).stderr
    data.to_netcdf(path, format="NETCDF3_64BIT")
    assert "16 cells along x" in ohmstar("check", *START, "grid.cells=8,12", code=2).stderr
    assert "span -1 to 1 along y" in ohmstar("check", *START, "grid.upper=1,2", code=2).stderr
    assert "records 0 to 0" in ohmstar("check", *START, "problem.record=1", code=2).stderr
    path.write_bytes(path.read_bytes()[:-2000])
    assert "cut short" in ohmstar("check", *START, code=2).stderr
    path.write_text("rho,p\n1,1\n")
    assert "as NetCDF" in ohmstar("check", *START, code=2).stderr


def wavy(s):
    return s + 0.15 * np.sin(np.pi * s)


def ring(r, z):
    """A state that is regular on the axis, periodic in z, and has a flux function."""
    data = xr.Dataset(coords={"r": r, "z": z})
    r, phase = data.r, 2 * np.pi * data.z
    core = np.exp(-2 * r**2)
    return data.assign(
        rho=2 + core * np.sin(phase),
        p=1 + 0.3 * core,
        vr=0.3 * r * core * np.cos(phase),
        vphi=0.5 * r * core,
        vz=0.2 * core,
        Br=0.2 * np.pi * r * core * np.sin(phase),
        Bphi=r * core * (1 + np.sin(phase)),
        Bz=0.5 + 0.2 * (1 - 2 * r**2) * core * np.cos(phase),
    )


def start_of(run):
    return run.snapshot(0).squeeze(drop=True)


def assert_fourth_order(coarse, fine):
    orders = {name: np.log2(float(coarse[name] / fine[name])) for name in fine.data_vars}
    assert min(orders.values()) > 3.7, orders


@pytest.mark.parametrize("finer", [1, 2])
def test_uneven_coordinates_give_the_grid_and_keep_the_order(ohmstar, tmp_path, finer):
    errors = []
    for n in (32, 64):
        data = smooth_at((1 + wavy(centres(n, -1, 1))) / 2, wavy(centres(n + 8 * n // 32, -1, 1)))
        data.isel(y=slice(None, None, -1)).to_netcdf(tmp_path / "start.nc")
        run = ohmstar.run(*START, f"grid.cells={finer * n},{finer * data.y.size}")
        assert run.summary["max_div_b"] < 1e-14
        start = start_of(run)
        np.testing.assert_allclose(start.y, wavy(centres(start.y.size, -1, 1)), atol=1e-9)
        assert "lower = 0,-1\nupper = 1,1\n" in (run.dir / "case.ini").read_text()
        errors.append(abs(start - smooth_at(start.x.values, start.y.values)).max())
    assert_fourth_order(*errors)


@pytest.mark.parametrize("kink", [0, 0.4])
def test_a_stretching_of_our_own_is_filled_from_any_coordinates(ohmstar, tmp_path, kink):
    errors = []
    for n in (48, 96):
        s = centres(n, -1, 1)
        smooth_at(centres(n), s * (1 - kink + kink * abs(s))).to_netcdf(tmp_path / "start.nc")
        keys = ("grid.lower=0,-1", "grid.upper=1", f"grid.stretch_y={WAVY}")
        run = ohmstar.run(*START, *keys)
        assert "interpolated along: y" in run.stdout and run.summary["max_div_b"] < 1e-14
        start = start_of(run)
        errors.append(abs(start - smooth_at(start.x.values, start.y.values)).mean())
    assert_fourth_order(*errors)


def test_rough_coordinates_keep_their_fine_cells_or_say_so(ohmstar, tmp_path):
    widths = np.r_[1.1 ** np.arange(20, 0, -1), np.ones(40), 1.1 ** np.arange(1, 31)]
    x = np.cumsum(widths) - widths / 2
    data = xr.Dataset(coords={"x": x}).assign(p=1.0, rho=lambda d: 2 + np.sin(d.x / 60))
    data.to_netcdf(tmp_path / "start.nc")
    run = ohmstar.run(*START, "boundary.x=outflow")
    start = start_of(run)
    np.testing.assert_allclose(np.diff(start.x_bounds)[:, 0], widths, rtol=0.1)
    assert abs(start.rho - 2 - np.sin(start.x / 60))[1:-1].max() < (widths.max() / 60) ** 4 / 24
    assert "twice as wide" not in run.stdout
    assert "twice as wide" in ohmstar.run(*START, "grid.stretch_x=none").stdout


RING = (
    *("formula", "grid.geometry=cylindrical", "grid.upper=3,1", "definitions.core=exp(-2*r^2)"),
    *("problem.rho=2+core*sin(2*pi*z)", "problem.p=1+0.3*core", "problem.vz=0.2*core"),
    *("problem.vr=0.3*r*core*cos(2*pi*z)", "problem.vphi=0.5*r*core"),
    *("problem.Aphi=r*(0.25+0.1*core*cos(2*pi*z))", "problem.Bphi=r*core*(1+sin(2*pi*z))"),
)


@pytest.mark.parametrize(("stretch", "finer"), [("s", 1), ("sinh(s)", 1), ("sinh(s)", 2)])
def test_a_cylinder_starts_at_fourth_order_up_to_its_axis(ohmstar, tmp_path, stretch, finer):
    """The largest error is judged against a start from the formulas, since the solver's own point
    values of vr and vphi are third order in the cells at the axis."""
    shape = np.sinh if "sinh" in stretch else np.positive
    errors, differences = [], []
    for n in (64, 128) if finer == 1 else (40, 80):
        ring(3 * shape(centres(n)) / shape(1), centres(n // 2)).to_netcdf(tmp_path / "start.nc")
        cells = f"grid.cells={finer * n},{finer * n // 2}"
        run = ohmstar.run(*START, cells)
        assert run.summary["max_div_b"] < 1e-14
        start = start_of(run)
        assert start.r_bounds[0, 0] == 0
        exact = ring(start.r.values, start.z.values)
        # E = -v x B, with r, phi and z right-handed.
        exact["Er"] = exact.vz * exact.Bphi - exact.vphi * exact.Bz
        exact["Ephi"] = exact.vr * exact.Bz - exact.vz * exact.Br
        errors.append(abs(start - exact).mean())
        direct = start_of(ohmstar.run(*RING, cells, f"grid.stretch_r={stretch}", "time.end=0"))
        np.testing.assert_allclose(start.r, direct.r, rtol=1e-9)
        differences.append(abs(start - direct.assign_coords(start.coords)).max())
    assert len(errors[0].data_vars) == 10
    assert_fourth_order(*differences)
    assert_fourth_order(*errors)


@pytest.mark.parametrize("inner", [0, 0.5])
def test_a_rough_field_in_a_cylinder_loses_its_divergence_on_any_ranks(ohmstar, tmp_path, inner):
    chance = np.random.default_rng(5)
    data = ring(inner + np.sinh(2 * centres(11)), np.sinh(2 * centres(14, -1, 1)))
    for name in ("Br", "Bz"):
        data[name] = data[name] + 0.1 * chance.random(data[name].shape)
    data.rename(vphi="v_phi", vr="v_r", vz="v_z").to_netcdf(tmp_path / "start.nc")
    case = (
        *START,
        "time.end=1",
        "time.max_steps=1",
        "boundary.z=fixed,outflow",
        "grid.cells=13,17",
    )
    one = ohmstar.run(*case, "grid.tile=64")
    assert one.summary["max_div_b"] < 1e-14 and "so 0" not in one.stdout
    one.assert_same_bits(ohmstar.run(*case, "grid.tile=4", ranks=3))


def test_strong_stretching_along_two_axes_leaves_no_divergence(ohmstar, tmp_path):
    data = xr.Dataset(coords={"x": np.sinh(7 * centres(96, -1, 1)), "y": np.exp(9 * centres(80))})
    chance = np.random.default_rng(6)
    field = {name: (("x", "y"), chance.random((96, 80))) for name in ("Bx", "By")}
    data.assign(rho=1.0, p=10.0, **field).to_netcdf(tmp_path / "start.nc")
    for boundary in ("periodic", "outflow"):
        run = ohmstar.run(*START, f"boundary.x={boundary}", f"boundary.y={boundary}")
        assert run.summary["max_div_b"] < 1e-14


TWISTED = (
    *(*RING, "constants.a=1.5", "grid.stretch_r=sinh(a*s)", f"grid.stretch_z={WAVY}"),
    *("scheme.integrator=ark4", "physics.eta=0.1"),
)


def test_a_run_goes_on_from_a_snapshot_of_a_stretched_cylinder(ohmstar):
    errors = []
    for cells in ("48,24", "96,48"):
        whole = ohmstar.run(*TWISTED, f"grid.cells={cells}", "time.end=0.1", "output.every=0.05")
        path = f"problem.path={whole.snapshots[1]}"
        rest = ohmstar.run("file", path, "scheme.integrator=ark4", "time.end=0.05")
        assert "from the snapshot: a\n" in rest.stdout
        assert "interpolated" not in rest.stdout and "not used" not in rest.stdout
        ours, theirs = (run.snapshot().squeeze(drop=True) for run in (rest, whole))
        xr.testing.assert_equal(ours.coords.to_dataset(), theirs.coords.to_dataset())
        errors.append(abs(ours - theirs).mean())
    assert_fourth_order(*errors)


def test_a_strided_or_cropped_snapshot_of_a_cylinder_keeps_its_places(ohmstar, tmp_path):
    case = (*TWISTED, "grid.cells=96,32", "time.end=0")
    strided = ohmstar.run(*case, "output.stride=2").snapshots[0]
    ohmstar.run(*case).snapshot().isel(r=slice(80)).to_netcdf(tmp_path / "cropped.nc")
    for path, outer in ((strided, 3), ("cropped.nc", 3 * np.sinh(1.25) / np.sinh(1.5))):
        run = ohmstar.run("file", f"problem.path={path}", "time.end=0")
        start = start_of(run)
        assert [start.r_bounds.min(), start.r_bounds.max()] == pytest.approx([0, outer])
        assert abs(start.Bphi - ring(start.r.values, start.z.values).Bphi).max() < 5e-3
        assert "moved the box" not in run.stdout


def test_a_nozzle_is_inherited_and_goes_on_blowing(ohmstar):
    first = ohmstar.run(
        *("formula", "grid.geometry=cylindrical", "grid.cells=16,24", "grid.upper=2,3"),
        *("constants.radius=0.5", "definitions.beam=z <= 0 && r < radius", "boundary.inflow=beam"),
        *("boundary.z=reflect,outflow", "problem.rho=1", "problem.p=0.01", "time.end=1"),
        "problem.uz=beam ? 3 : 0",
    )
    case = ("file", f"problem.path={first.snapshots[-1]}", "time.end=0.5", "grid.tile=8")
    second = ohmstar.run(*case)
    gained = second.history["mass"][-1] - second.history["mass"][0]
    assert gained == pytest.approx(3 * np.pi * 0.5**2 * 0.5, rel=0.1)
    part = ohmstar.run(*case, "time.max_steps=2")
    second.assert_same_bits(ohmstar.resume(part, "time.max_steps=none"))


def test_inherited_keys_bring_the_constants_and_definitions_that_they_need(ohmstar):
    first = ohmstar.run(
        *("alfven", "grid.cells=16", "time.end=0", "constants.unused=7", "constants.base=5"),
        *("constants.sigma=2*base", "definitions.bump=2+cos(2*pi*x)", "physics.eta=bump/Sigma"),
    )
    case = ("check", "file", f"problem.path={first.snapshots[0]}", "time.end=1")
    saved = ohmstar(*case).stdout
    assert "base = 5\nsigma = 2*base\n" in saved and "bump = 2+cos(2*pi*x)\n" in saved
    assert "unused" not in saved
    assert "base = 1\nsigma = 2*base\n" in ohmstar(*case, "constants.base=1").stdout
    assert "sigma =" not in ohmstar(*case, "physics.eta=0.1").stdout


def test_the_physics_that_a_snapshot_leaves_behind_is_named(ohmstar):
    first = ohmstar.run(
        *("alfven", "grid.cells=16", "time.end=0", "tracers.dense=x<0.5", "sources.heating=-p"),
        *("driving.power=0.1", "variables.thick=1e-3*dense", "physics.eta=thick"),
    )
    case = ("check", "file", f"problem.path={first.snapshots[0]}", "time.end=1")
    assert "variables.thick uses tracers.dense" in ohmstar(*case, code=2).stderr
    left = "without the snapshot's tracers.dense, sources.heating, driving.power;"
    assert left in ohmstar(*case, "physics.eta=0").stdout
    given = ohmstar(*case, "tracers.Dense=1", "sources.heating=0", "driving.power=0.1").stdout
    assert "thick = 1e-3*dense\n" in given and "without" not in given


def test_the_geometry_comes_from_the_file(ohmstar, tmp_path):
    path = tmp_path / "start.nc"
    ring(centres(8), centres(8)).to_netcdf(path)
    ohmstar("check", *START, "definitions.wall=r^2", "physics.eta=wall")
    assert "is cylindrical" in ohmstar("check", *START, "grid.geometry=cartesian", code=2).stderr
    ring(centres(8), centres(8)).rename(Br="B1", Bz="B2", Bphi="B3").to_netcdf(path)
    assert "so 0: Br, Bz, Bphi; in the file, but not used: B1" in ohmstar.run(*START).stdout
    ring(np.linspace(0, 1, 8), centres(8)).to_netcdf(path)
    assert "across the axis" in ohmstar("check", *START, code=2).stderr
    smooth().to_netcdf(path)
    assert "dimension r" in ohmstar("check", *START, "grid.geometry=cylindrical", code=2).stderr
