"""The reconnection rate, on fields for which it is exact."""

from pathlib import Path

import numpy as np
import pytest
import xarray as xr

from ohmstar import open_run, reconnection_rate
from ohmstar.cli import main

TIME = np.array([0, 0.5, 1.25, 2, 3])
WIDTH, FIELD, GUIDE, RHO, P = 0.05, 2.0, 1.0, 0.5, 0.25
IDEAL = "[physics]\neos = ideal\ngamma = 1.5\n\n[scheme]\n"
SPEED = FIELD / np.sqrt(RHO + 3 * P + FIELD**2 + GUIDE**2)


def growth(time):
    """The flux between X- and O-points, and its rate of change."""
    return 0.002 * time + 0.001 * time**2, 0.002 + 0.002 * time


def sheet(middle=0.0):
    """A Harris sheet along x, whose chain of islands grows and drifts. Its cells are stretched."""
    s = (np.arange(96) + 0.5) / 96
    data = xr.Dataset(coords={"time": TIME, "y": np.sinh(6 * s - 3) / np.sinh(3), "x": s})
    height, phase = (data.y - middle) / WIDTH, 2 * np.pi * (data.x - 0.11 * data.time)
    island = growth(data.time)[0] / 2 * np.exp(-(height**2) / 9)
    data = data.assign(
        Az=FIELD * WIDTH * np.log(np.cosh(height)) + island * np.cos(phase) + data.time,
        Bx=FIELD * np.tanh(height) - 2 * height / (9 * WIDTH) * island * np.cos(phase),
        By=2 * np.pi * island * np.sin(phase),
    )
    data = data.assign(rho=RHO, p=P, Bz=GUIDE)
    return xr.broadcast(data)[0].transpose("time", "y", "x").assign_attrs(case=IDEAL)


def turned(data):
    return data.rename(x="y", y="x", Bx="By", By="Bx").assign(Az=lambda d: -d.Az)


@pytest.mark.parametrize("dropped", [[], ["Az"]])
@pytest.mark.parametrize(("arrange", "across"), [(lambda data: data, "y"), (turned, "x")])
def test_the_rate_is_the_change_of_flux_over_field_and_speed(dropped, arrange, across):
    result = reconnection_rate(arrange(sheet(0.013)).drop_vars(dropped))
    assert result.across == across and result.position == pytest.approx(0.013, abs=1e-4)
    assert (result.field, result.alfven_speed) == pytest.approx((FIELD, SPEED))
    flux, change = growth(TIME)
    np.testing.assert_allclose(result.flux, flux, atol=2e-6)
    np.testing.assert_allclose(result.rate, change / (FIELD * SPEED), rtol=1e-3)


def test_each_of_two_sheets_has_its_own_rate():
    run = xr.Dataset(coords={"time": TIME, "y": np.linspace(-1, 1, 400), "x": sheet().x})
    islands = growth(run.time)[0] / 2 * np.cos(2 * np.pi * run.x)
    run["Az"] = -run.y + sum(
        sign * WIDTH * np.log(np.cosh(h / WIDTH)) + size * islands * np.exp(-((h / 0.15) ** 2))
        for h, sign, size in ((run.y + 0.5, 1, 0.5), (run.y - 0.5, -1, 0.25))
    )
    for position, size in ((-0.4, 0.5), (0.6, 0.25)):
        rate = reconnection_rate(run, {"y": position}, upstream=(1, 0.5)).rate
        np.testing.assert_allclose(rate, size * growth(TIME)[1] / 0.5, rtol=1e-3)


@pytest.mark.parametrize("dropped", [[], ["psi"]])
def test_in_a_cylinder_the_flux_is_divided_by_the_radius(dropped):
    flat = sheet().rename(x="z", y="r").assign_coords(r=lambda d: d.r + 3)
    ring = xr.Dataset({"psi": flat.Az, "Bz": flat.Bx / flat.r, "Br": flat.By / flat.r})
    rate = reconnection_rate(ring.drop_vars(dropped), upstream=(2, 0.5)).rate
    np.testing.assert_allclose(rate, growth(TIME)[1] / 3, rtol=1e-3)


@pytest.mark.parametrize(
    ("key", "enthalpy"), [("physics.gamma=5/3", 3.5), ("physics.eos=taub", 2.5 + np.sqrt(3.25))]
)
def test_a_run_tells_its_own_gas_law(ohmstar, key, enthalpy):
    run = ohmstar.run(
        *("formula", "grid.cells=8,64", "grid.lower=-1", "boundary.y=outflow", "time.end=0.001"),
        *("problem.rho=1", "problem.p=1", "problem.Bx=tanh(y/0.1)", "problem.Bz=sech(y/0.1)", key),
    )
    result = reconnection_rate(open_run(run.dir))
    assert result.alfven_speed == pytest.approx((1 + enthalpy) ** -0.5, rel=1e-3)
    assert abs(result.flux_rate).max() < 1e-9


def test_the_command_prints_the_rate_or_what_it_lacks(tmp_path, capsys):
    for number in range(TIME.size):
        one = sheet().isel(time=[number])
        one.to_netcdf(tmp_path / f"fields_{number:04}.nc")
        one[["Az"]].to_netcdf(tmp_path / f"flux_{number:04}.nc")
        one.assign(Az=one.Az * 0 + one.y).to_netcdf(tmp_path / f"plain_{number:04}.nc")

    def command(words):
        code = main(["reconnection", str(tmp_path), *words.split(), "-o", str(tmp_path / "a.png")])
        return code, "".join(capsys.readouterr())

    code, told = command("--window 0.5 2")
    mean = float(told.split("mean rate ")[1].split()[0])
    assert code == 0 and mean == pytest.approx(growth(1.25)[1] / (FIELD * SPEED), rel=1e-3)
    code, told = command(f"--window 0.5 2 --beside {tmp_path}")
    assert code == 0 and told.count(f"mean rate {mean:.6g}") == 2
    code, told = command("--stream flux --upstream 2 0.5")
    assert code == 0 and float(told.split("greatest rate ")[1].split()[0]) == pytest.approx(
        0.008, rel=1e-3
    )
    for words, cause in (
        ("--stream flux", "lacks rho, p, Bx, By, Bz"),
        ("--stream plain", "no current sheet"),
        ("--at z=0", "along x or y"),
        ("--window 7 8", "fewer than two snapshots"),
    ):
        code, told = command(words)
        assert code == 2 and cause in told


@pytest.mark.parametrize(("arrange", "sign"), [(lambda data: data, 1), (turned, -1)])
def test_the_rate_is_e_at_the_x_point(arrange, sign):
    """The X-point drifts with the islands, and E is greatest on it."""
    run = sheet(0.013)
    bump = np.cos(2 * np.pi * (run.x - 0.11 * run.time)) + 2 / np.cosh((run.y - 0.013) / WIDTH)
    run["Ez"] = (-sign * 0.01 * bump).transpose("time", "y", "x")
    result = reconnection_rate(arrange(run).isel(time=slice(1, None)))
    assert result.measure == "E"
    np.testing.assert_allclose(result.rate, 0.03 / (FIELD * SPEED), rtol=5e-3)
    np.testing.assert_allclose(result.flux_rate, growth(TIME[1:])[1] / (FIELD * SPEED), rtol=5e-3)


SWEET_PARKER = Path(__file__).resolve().parents[2] / "apps/cases/sweet-parker.ini"
QUARTER = (SWEET_PARKER, "grid.cells=32,32", "grid.stretch_y=sinh(1.75*(s+1))", "time.end=7")


def test_a_quarter_between_mirrors_has_the_rate_of_the_whole_box(ohmstar):
    whole = ("grid.cells=32,48", "grid.lower=-1", "grid.stretch_y=sinh(3.5*s)", "time.end=1")
    rates = [
        reconnection_rate(open_run(ohmstar.run(*QUARTER, *keys).dir))
        for keys in (
            ("grid.cells=16,24", "time.end=1"),
            (*whole, "boundary.x=periodic", "boundary.y=reflect"),
        )
    ]
    assert rates[0].position == pytest.approx(0, abs=1e-9) and rates[0].rate[1:].min() > 0.01
    for name in ("rate", "flux"):
        np.testing.assert_allclose(rates[0][name], rates[1][name], rtol=1e-3, atol=1e-12)


def test_the_command_gives_ohms_e_and_says_whether_the_sheet_is_resolved(ohmstar, capsys):
    runs = [ohmstar.run(*QUARTER, f"physics.eta={eta}") for eta in (1e-2, 5e-5)]
    words = ["reconnection", runs[0].dir, "--beside", runs[1].dir, "--window", 3, 7]
    assert main([*map(str, words), "-o", str(ohmstar.folder / "rates.png")]) == 0
    resistive, thin = capsys.readouterr().out.split(str(runs[1].dir))
    assert "is resolved" in resistive and "is not resolved" in thin and "slope" in thin
    # The cell at the origin holds the X-point, where E = eta J. Upstream, B v_A is 1 / sqrt(2).
    current = open_run(runs[0].dir)["Jz"].isel(x=0, y=0, z=0).sel(time=slice(3, 7))
    ohm = -1e-2 * float(current.integrate("time")) / 4 * np.sqrt(2)
    assert float(resistive.split("mean rate ")[1].split()[0]) == pytest.approx(ohm, rel=0.01)


def test_the_ridge_is_followed_where_the_flux_beyond_it_is_higher():
    """As between two flux tubes, whose far sides come near as they merge."""
    run = sheet()
    run["Az"] = run.Az - 20 * run.time * np.maximum(abs(run.y) - 0.6, 0) ** 2
    np.testing.assert_allclose(reconnection_rate(run).flux, growth(TIME)[0], atol=2e-6)
