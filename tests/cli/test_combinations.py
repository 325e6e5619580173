"""A few of the seeded cases that combine the features. scripts/validate runs hundreds."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from validation import combinations as combined

SEEDS = (0, 29, 58)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_combination_balances_and_keeps_its_bits(ohmstar, seed):
    case = combined.combination(seed)
    whole = ohmstar.run(*combined.as_one_tile(case)).dir
    for what, gap in combined.imbalances(case, whole).items():
        assert gap <= combined.ROUND_OFF, what
    with ThreadPoolExecutor() as pool:
        runs = {
            name: pool.submit(combined.carry_out, ohmstar, case, whole, name)
            for name in combined.variants(case)
        }
    for name, run in runs.items():
        assert combined.differences(case, whole, run.result()) == [], name


def test_the_seeds_reach_every_feature():
    used = set()
    for seed in SEEDS:
        case = combined.Case(seed)
        for feature in combined.FEATURES:
            before = dict(case.keys)
            combined.join(feature, case)
            used |= {feature} if case.keys != before else set()
    assert used == set(combined.FEATURES)
