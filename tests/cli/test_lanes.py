"""At every vector width, the tiles leave the bits alone, wherever in a vector their rows end."""

from random import Random

import pytest

# Scattered dense cells put the edges of flagged patches everywhere in a smooth flow.
SPECKLED = ("formula", "problem.rho=noise(1)>0.97?4:1", "problem.p=1", "problem.Bx=1")
SPECKLED += ("problem.By=0.5", "problem.vz=0.1*sin(2*pi*(x+y+z))", "time.end=1", "time.max_steps=2")


@pytest.fixture(params=[2, 4, 8])
def vector(request, ohmstar):
    """The key for that many lanes. Without AVX-512, the command becomes one that has eight."""
    path = {2: "baseline", 4: "avx2", 8: "avx512"}[request.param]
    info = ohmstar("info", f"runtime.vector={path}", code=None)
    if "this processor has no" in info.stderr:
        if request.param == 4:
            pytest.skip("this processor has no avx2")
        ohmstar.binary, path = request.getfixturevalue("eight_lanes"), "baseline"
        info = ohmstar("info", f"runtime.vector={path}")
    assert f"{request.param} doubles wide" in info.stdout
    return f"runtime.vector={path}"


def test_flagged_flows_keep_their_bits_on_random_grids_and_tiles(ohmstar, vector):
    draw, cases = Random(vector), []
    # Each grid is cut into two widths. Together they end in all eight lanes.
    for width, dims in ((9, 3), (11, 2), (13, 3), (15, 2)):
        cells = [2 * width + 1, draw.randint(10, 17), draw.randint(8, 11)][:dims]
        tile = [width + 1, draw.randint(4, 9), draw.randint(4, 11)][:dims]
        keys = (*SPECKLED, vector, f"grid.cells={cells}", "output.checkpoint_every=never")
        cases += [(*keys, "grid.tile=64"), (*keys, f"grid.tile={tile}")]
    runs = ohmstar.run_each(*cases)
    for whole, cut in zip(runs[::2], runs[1::2], strict=True):
        assert 0.2 < whole.history["share_smooth"][-1] < 0.95
        whole.assert_same_bits(cut)
