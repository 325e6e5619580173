"""Device workers against the CPU.

OpenCL runs on PoCL. CUDA runs on a GPU where there is one, and else on the stand-in of tests/cuda.
"""

import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest

from validation.random_flows import flow

NO_DEVICE = ("runtime.cuda=0", "runtime.opencl=0")
ALL = "output.variables=rho,p,vx,vy,vz,Ex,Ey,Ez,Bx,By,Bz,fallback"
ALL_IN_CYLINDER = "output.variables=rho,p,vr,vphi,vz,Er,Ephi,Ez,Br,Bphi,Bz,fallback"
SMALL_BOX = ("grid.lower=-2,-2,-2", "grid.upper=2,1.5,1")

# Between them, every dimension, scheme option and kind of boundary.
CASES = {
    "alfven-1d-ark4": ("alfven", "grid.cells=40", "scheme.integrator=ark4"),
    "tube-1d-taub-mhll": (
        "riemann",
        "grid.cells=40",
        "physics.eos=taub",
        "scheme.riemann=mhll",
        "boundary.x=reflect,fixed",
    ),
    "vortex-2d-second": ("vortex", "grid.cells=20,18", "scheme.order=2", "scheme.integrator=ssp2"),
    "rotor-2d-weno3-eta": (
        "rotor",
        "grid.cells=24,20",
        "physics.eta=0.01+0.01*x",
        "physics.eta_anomalous=0.02",
        "physics.current_threshold=0.1",
        "runtime.fuse=false",
    ),
    "alfven-3d": ("alfven", "grid.cells=16,8,9"),
    "blast-3d-second": (
        "blast",
        "grid.cells=9,8,6",
        *SMALL_BOX,
        "scheme.order=2",
        "scheme.integrator=ssp3",
    ),
    "jet-cylinder-nozzle": (
        Path(__file__).resolve().parents[2] / "apps/cases/toroidal-jet.ini",
        "grid.cells=19,14",
        "grid.upper=3,3",
        ALL_IN_CYLINDER,
    ),
    "blast-3d-stretched": (
        "blast",
        "grid.cells=16,12,8",
        *SMALL_BOX,
        "grid.stretch_x=sinh(s)",
        "grid.stretch_z=exp(s/2)",
        "boundary.y=mirror,no-slip",
    ),
    "own-physics": (
        Path(__file__).resolve().parents[1] / "cases/own-physics.ini",
        "output.variables=all",
    ),
    "cold-2d-entropy": ("formula", *flow(7), "grid.cells=19,14"),
    "blast-3d-floors": (
        "blast",
        "grid.cells=16,12,8",
        *SMALL_BOX,
        "problem.b0=1",
        "boundary.y=fixed,reflect",
    ),
}


@dataclass
class Backend:
    name: str
    ohmstar: object
    pocl: object
    stand_in: bool = False

    def run(self, *keys, cpus=0, devices=1, env=None, policy="random", **options):
        other = "cuda" if self.name == "opencl" else "opencl"
        workers = (f"runtime.cpus={cpus}", f"runtime.{self.name}={devices}", f"runtime.{other}=0")
        # This policy never steals, so every worker keeps its tasks, however slow it is.
        workers += (f"runtime.scheduler={policy}",)
        env = {**self.pocl(devices), "STARPU_LIMIT_OPENCL_MEM": None, **(env or {})}
        env["CUDA_STAND_IN"] = "good,good,good"
        run = self.ohmstar.run(*keys, *workers, env=env, code=None, **options)
        on_gpu = self.name == "cuda" and not self.stand_in
        if on_gpu and run.returncode == 2 and "runtime.cuda" in run.stderr:
            pytest.skip(f"fewer than {devices} CUDA devices")
        assert run.returncode == 0, run.stderr
        assert run.summary["tasks"][self.name] > 0
        assert (run.summary["tasks"]["cpu"] > 0) == (cpus > 0)
        return run


@pytest.fixture(scope="module")
def has_cuda(module_ohmstar):
    return module_ohmstar("info", "runtime.cuda=1", code=None).returncode == 0


@pytest.fixture(params=["opencl", "cuda"])
def device(request, ohmstar, pocl, has_cuda):
    if request.param == "cuda" and not has_cuda:
        return Backend("cuda", request.getfixturevalue("stand_in"), pocl, stand_in=True)
    return Backend(request.param, ohmstar, pocl)


def assert_close(run, reference):
    ours, theirs = run.snapshot(), reference.snapshot()
    for name in theirs.data_vars:
        np.testing.assert_allclose(ours[name], theirs[name], rtol=1e-11, atol=1e-11, err_msg=name)
    for name in ("mass", "energy", "magnetic_energy", "max_lorentz", "min_p", "flagged_cells"):
        np.testing.assert_allclose(
            run.history[name], reference.history[name], rtol=1e-11, atol=1e-11
        )


@pytest.mark.parametrize("case", CASES)
def test_devices_match_the_cpu(ohmstar, device, case):
    name, *own = CASES[case]
    keys = (name, ALL, *own, "grid.tile=8", f"time.max_steps={2 if device.stand_in else 4}")
    # The stand-in has no fused multiply-adds, and cold gas magnifies what they change.
    keys += ("runtime.vector=baseline",) if device.stand_in else ()
    reference = ohmstar.run(*keys, *NO_DEVICE)
    assert_close(device.run(*keys), reference)
    # The core draws one task in thirteen, so there must be many.
    separate = [] if "runtime.fuse=false" in keys else ["runtime.fuse=false"]
    assert_close(device.run(*keys, *separate, cpus=1), reference)
    assert_close(device.run(*keys, devices=2), reference)


def test_two_ranks_give_the_bits_of_one(device):
    keys = (*CASES["blast-3d-floors"], "grid.tile=8", "time.max_steps=3", ALL)
    device.run(*keys, ranks=2, policy="ohmstar").assert_same_bits(device.run(*keys))


def test_tiles_and_fusion_keep_the_bits_and_the_counts(ohmstar, device):
    """A thread's run of faces begins elsewhere in each tiling, and is cut short at a tile's end."""
    keys = (*CASES["blast-3d-floors"], "time.max_steps=2", ALL)
    whole = device.run(*keys, "grid.tile=16")
    cut = device.run(*keys, "grid.tile=6,6,8", "runtime.fuse=false")
    cut.assert_same_bits(whole)
    counts = ohmstar.run(*keys, *NO_DEVICE).summary["fallbacks"]
    assert whole.summary["fallbacks"] == cut.summary["fallbacks"] == counts


def test_a_long_mixed_run_conserves(device):
    count = 100 if device.stand_in else 10000  # its launches take a hundred times a GPU's
    flow = (
        "problem.rho=1",
        "problem.p=1",
        "problem.vx=0.2+0.3*sin(2*pi*y)",
        "problem.vy=0.3*sin(2*pi*x)",
        "problem.Az=0.1*cos(2*pi*x)+0.1*cos(2*pi*y)+y",
        "grid.lower=0,0",
        "grid.upper=1,1",
    )
    steps = (
        "time.end=1e4",
        f"time.max_steps={count}",
        f"output.history_every={count // 20}",
        "scheme.integrator=ssp2",
    )
    run = device.run(
        "formula",
        *flow,
        *steps,
        "grid.cells=8,8",
        "grid.tile=8,4",
        cpus=1,
        policy="eager",
        timeout=900,
    )
    history = run.history
    assert history["step"][-1] == count
    assert run.summary["max_div_b"] < 1e-12
    for name in ("mass", "momentum_x", "momentum_y", "energy"):
        assert np.ptp(history[name]) < 1e-12 * history["energy"][0], name


def test_a_device_with_less_memory_than_the_data(device):
    """The tiles take 20 MiB, or 100 for CUDA, whose memory StarPU takes in blocks of 32."""
    cells, tile, limit = ("192,160", "48,40", 8)
    if device.name == "cuda":
        cells, tile, limit = ("384,400", "96,80", 70)
    keys = ("rotor", f"grid.cells={cells}", f"grid.tile={tile}", "time.max_steps=2", ALL)
    if device.stand_in:
        keys += ("time.max_steps=1", "scheme.order=2", "scheme.integrator=ssp2")
    roomy = device.run(*keys)
    tight = device.run(*keys, env={f"STARPU_LIMIT_{device.name.upper()}_MEM": limit})
    tight.assert_same_bits(roomy)
    assert moved(tight) > 2 * moved(roomy)


def moved(run):
    return run.summary["usage"]["bytes_moved"]


def test_tiles_stay_on_their_device(device):
    keys = ("rotor", "grid.cells=64,64", "grid.tile=32", "output.history_every=5")
    last = 7 if device.stand_in else 22
    short, long = (device.run(*keys, f"time.max_steps={steps}") for steps in (2, last))
    one_tile_of_means = 32 * 32 * 11 * 8
    assert 0 < moved(long) - moved(short) < 2 * one_tile_of_means


@pytest.fixture
def failing_driver(tmp_path):
    source, driver = Path(__file__).with_name("failing_device.c"), tmp_path / "failing.so"
    subprocess.run(["cc", "-D_GNU_SOURCE", "-shared", "-fPIC", source, "-o", driver], check=True)
    return driver


def test_a_refused_launch_ends_the_run_and_spares_the_checkpoint(ohmstar, pocl, failing_driver):
    keys = ("alfven", "grid.cells=40", "output.checkpoint_every=1")
    first = ohmstar.run(*keys, "time.max_steps=2")
    workers = ("runtime.cpus=0", "runtime.cuda=0", "runtime.opencl=1")
    env = {**pocl(1), "LD_PRELOAD": failing_driver}
    failed = ohmstar.resume(first, "time.max_steps=40", *workers, env=env, code=4)
    assert "resources" in failed.stderr.lower()
    assert failed.summary["status"] == "failed" and 2 < failed.summary["steps"] < 40
    ours = ohmstar.resume(failed, *NO_DEVICE).snapshot()
    theirs = ohmstar.run(*keys, "time.max_steps=40").snapshot()
    for name in theirs.data_vars:
        np.testing.assert_allclose(ours[name], theirs[name], atol=1e-11, err_msg=name)


def test_a_kernel_that_fails_after_its_launch_ends_the_run(ohmstar, pocl, failing_driver):
    workers = ("runtime.cpus=0", "runtime.cuda=0", "runtime.opencl=1")
    env = {**pocl(1), "LD_PRELOAD": failing_driver, "FAIL_LATER": 1}
    failed = ohmstar.run("alfven", "grid.cells=40", "time.max_steps=40", *workers, env=env, code=4)
    assert "a device has failed" in failed.stderr


def test_scratch_beyond_the_largest_buffer_is_refused(ohmstar, pocl):
    """With 1 GiB, PoCL gives buffers of 256 MiB."""
    workers = ("runtime.cpus=0", "runtime.cuda=0", "runtime.opencl=1")
    keys = ("blast", "grid.cells=96,96,96", "grid.tile=96", "time.max_steps=1", *workers)
    env = {**pocl(1), "POCL_MEMORY_LIMIT": 1}
    assert "make grid.tile smaller" in ohmstar.run(*keys, env=env, code=4).stderr


@pytest.mark.parametrize("key", ["runtime.cuda", "runtime.opencl"])
def test_an_absent_device_is_an_error(ohmstar, key):
    run = ohmstar.run("rotor", f"{key}=60", code=2)
    assert key in run.stderr
    assert not run.dir.exists()


def test_auto_leaves_a_cpu_backed_device_alone(ohmstar, pocl):
    def devices(*keys):
        return re.findall(r"OpenCL \d+ \(pthread", ohmstar("info", *keys, env=pocl(1)).stdout)

    assert not devices()
    assert devices("runtime.opencl=1") or "1 OpenCL" in ohmstar("info", "runtime.cuda=0").stdout
