"""The benchmark's search for the largest stable CFL, against a limit that theory gives."""

import pytest

from benchmark import stability
from benchmark.process import FailedRunError
from benchmark.trials import SCHEMES

pytestmark = pytest.mark.usefixtures("exported")


@pytest.mark.parametrize(("cfl", "expected"), [(0.9, True), (1.1, False)])
def test_second_order_in_vacuum_is_stable_up_to_a_cfl_of_one(cfl, expected):
    """A limiter makes the shortest light wave upwind, and a two-stage method damps that to 1."""
    keys = f"{SCHEMES['second order']} scheme.cfl={cfl}"
    assert stability.stable((32,), 1e3, keys, 200) is expected


def test_bad_input_is_not_taken_for_instability():
    with pytest.raises(FailedRunError, match=r"scheme\.cfl"):
        stability.stable((32,), 0, "scheme.cfl=-1", 1)
