"""Regions of integer points, against enumeration of a box."""

from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from symlin.proof.kernel import division, regions
from symlin.proof.kernel.atoms import Atom, Sort, Unsupported
from symlin.proof.kernel.ring import Poly

VARIABLES = [Atom(Sort.INTEGER, name) for name in "abc"]
BOX = [dict(zip(VARIABLES, point, strict=True)) for point in product(range(-4, 5), repeat=3)]
a, b, c = map(Poly.of, VARIABLES)


def poly(form):
    return Poly.sum(x * weight for x, weight in zip((a, b, c, Poly.of(1)), form, strict=True))


def at(form, point):
    return sum(weight * point[x] for x, weight in zip(VARIABLES, form, strict=False)) + form[3]


def inside(region, point):
    return all(sum(weight * point[x] for x, weight in linear) + constant >= 0 for linear, constant in region)


def count(union, point):
    return sum(inside(region, point) for region in union)


weights = st.integers(-3, 3)
forms = st.tuples(weights, weights, weights, st.integers(-6, 6))
rational_forms = st.tuples(*[st.builds(Fraction, weights, st.integers(1, 4))] * 4)
some_regions = st.lists(forms, max_size=5).map(lambda fs: regions.region(regions.at_least_zero(poly(f)) for f in fs))
few = settings(max_examples=40)


@few
@given(rational_forms)
def test_comparisons_keep_exactly_their_integer_points(form):
    weak, strict, equal = (f(poly(form)) for f in (regions.at_least_zero, regions.above_zero, regions.equal_to_zero))
    for point in BOX[::7]:
        x = at(form, point)
        assert [inside(r, point) for r in ([weak], [strict], equal)] == [x >= 0, x > 0, x == 0]
        assert inside([regions.negation(weak)], point) == (x < 0)


@given(some_regions, forms)
def test_emptiness_implication_and_bounds_are_never_wrong(region, form):
    values = [at(form, point) for point in BOX if inside(region, point)]
    bound = regions.upper_bound(region, poly(form))
    assert not (regions.is_empty(region) and values)
    assert bound is None or all(x <= bound for x in values)
    assert not regions.implies(region, regions.at_least_zero(poly(form))) or all(x >= 0 for x in values)


@few
@given(some_regions, some_regions)
def test_complement_and_intersection_count_each_point_once(first, second):
    outside = regions.complement([first, second])
    joint = regions.both([first], regions.complement([second]))
    for point in BOX[::5]:
        assert count(outside, point) == (not inside(first, point) and not inside(second, point))
        assert count(joint, point) == (inside(first, point) and not inside(second, point))


@few
@given(some_regions, forms)
def test_substitution_is_the_preimage(region, form):
    image = regions.substituted(region, VARIABLES[0], poly(form))
    assert all(inside(image, p) == inside(region, p | {VARIABLES[0]: at(form, p)}) for p in BOX[::3])


def test_between_includes_both_ends():
    region = regions.between(b, a, c)
    assert all(inside(region, p) == (p[VARIABLES[1]] <= p[VARIABLES[0]] <= p[VARIABLES[2]]) for p in BOX)


def test_bounds_are_tight_and_use_that_points_are_integers():
    triangle = regions.region(map(regions.at_least_zero, (a, b, -a * 2 - b * 2 + 7)))
    assert [regions.upper_bound(triangle, x) for x in (a + b, -a, c)] == [3, 0, None]
    assert regions.is_empty(regions.equal_to_zero(a * 2 - b * 4 + 1))


def test_solving_asks_for_residues_until_the_answer_is_whole():
    assert regions.solved_for(regions.at_least_zero(b * 3 - a + 2), VARIABLES[0]) == b * 3 + 2
    with pytest.raises(regions.NeedResidues) as need:
        regions.solved_for(regions.at_least_zero(a * 6 - b * 4 + c * 3), VARIABLES[0])
    assert (need.value.variable, [case.image for case in need.value.cases()]) == (
        VARIABLES[1],
        [b * 3, b * 3 + 1, b * 3 + 2],
    )


@pytest.mark.parametrize(("low", "high"), [(0, 1), (-1, 1), (-2, 1), (0, 3)])
@pytest.mark.parametrize("slack", [0, 1])
def test_quotients_cover_every_floor(low, high, slack):
    region = regions.region([*regions.between(b * low + slack, a, b * high - slack), regions.above_zero(b)])
    cases = division.divided(a, b, region)
    for point in (p for p in BOX if inside(region, p)):
        (quotient,) = (value.number for place, value in cases if inside(place, point))
        assert quotient == point[VARIABLES[0]] // point[VARIABLES[1]]


@pytest.mark.parametrize("walls", [(a, b - 1), (-a, b - 1), (a, b - a), (a - b, -a, -b - 1)])
def test_quotients_need_both_ends_and_a_positive_bottom(walls):
    with pytest.raises(division.NeedDivision if walls[1] == b - 1 else Unsupported):
        division.divided(a, b, regions.region(map(regions.at_least_zero, walls)))
