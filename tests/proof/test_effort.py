from itertools import zip_longest

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from symlin.model.claims import Claim, Setting
from symlin.model.filters import FilterType
from symlin.model.terms import Cos, Factors, Limit, Modulus, Sin, Summation, k, n
from symlin.proof import decide, effort, kernel
from symlin.proof.instances import seeds

x = sympy.Symbol("x", real=True)
WAVES = Summation(Modulus(Sin(k * x)), k, 1, 30)


def test_a_search_that_is_cut_short_is_no_test():
    claim = Claim(WAVES, sympy.Integer(31), relation="<")
    assert decide(claim).tested
    cut = decide(claim, steps=100)
    assert (cut.status, cut.tested) == ("undecided", False)


def test_a_counterexample_within_the_bound_is_still_shown():
    assert decide(Claim(WAVES, Cos(x)), steps=100).status == "refuted"


@given(st.integers(0, 200), st.booleans())
def test_samples_are_in_sympys_own_form(variant, plain):
    for each in seeds("x", 9, variant, real=False, plain=plain):
        value = complex(each)
        assert each == int(value.real) + int(value.imag) * sympy.I


@pytest.mark.parametrize("steps", [0, 100, 5_000, None])
def test_conditions_that_nothing_meets_prove_nothing_however_few_the_steps(steps):
    claim = Claim(n * x, n * x + 1).assuming(x > 2, x < 1)
    assert isinstance(kernel.prove(claim), kernel.Theorem)
    assert decide(claim, steps=steps).status == "undecided"


def test_more_steps_never_lose_a_counterexample():
    filter = FilterType.I.filter()
    claim = Claim(filter.tap(n), filter.tap(n + 1), Setting((filter,))).assuming(n >= 0, n <= filter.length - 2)
    statuses = [decide(claim, steps=2**power).status for power in range(2, 15)]
    assert statuses == sorted(statuses, key=["undecided", "refuted"].index)
    assert statuses.count("refuted") >= 6


@pytest.mark.parametrize("steps", [128, 1_024, 8_192])
def test_a_counterexample_outlasts_the_search_for_a_shorter_one(steps):
    filter = FilterType.I.filter()
    claim = Claim(filter.tap(n) * filter.tap(n - 4), sympy.S.Zero, Setting((filter,)))
    assert decide(claim, steps=steps).status == "refuted"


def test_one_allowance_covers_all_of_its_blocks():
    allowance = effort.Allowance(10)
    with allowance:
        effort.spend(6)
    effort.spend(1_000)
    with allowance, pytest.raises(effort.Exhausted):
        effort.spend(6)


def test_proofs_that_take_turns_keep_their_variables_apart():
    filter = FilterType.II.filter()
    total = Summation(Factors(filter.tap(k), filter.tap(n - k)), k, 0, n)
    claims = [Claim(total, side, Setting((filter,))) for side in (filter.tap(n), 2 * total)]
    alone = [list(kernel.gaps(claim, set())) for claim in claims]
    together = zip_longest(*(kernel.gaps(claim, set()) for claim in claims))
    assert [[gap for gap in each if gap] for each in zip(*together, strict=True)] == alone
    assert min(map(len, alone)) > 1


def test_a_limit_can_be_spelt():
    assert str(Limit(Sin(x), x, 0)) == "Limit(Sin(x), x, 0)"
