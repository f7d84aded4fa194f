import cmath

import sympy
from hypothesis import given
from hypothesis import strategies as st

from symlin.proof.roots_of_unity import cancel


@given(
    st.sampled_from([3, 5, 7, 9, 14, 15]),
    st.integers(-2, 2),
    st.dictionaries(st.integers(0, 14), st.integers(-1, 1), max_size=2),
)
def test_roots_cancel_exactly_where_their_sum_is_numerically_zero(order, common, extra):
    weights = [common + extra.get(k, 0) for k in range(order)]
    value = sympy.expand(sum(w * sympy.exp(2 * sympy.pi * sympy.I * k / order) for k, w in enumerate(weights)))
    size = abs(sum(w * cmath.exp(2j * cmath.pi * k / order) for k, w in enumerate(weights)))
    assert (value == 0 or cancel(value)) == (size < 1e-9)


def test_other_numbers_are_not_taken_for_roots_of_unity():
    assert not any(map(cancel, [sympy.sqrt(2) - 1, sympy.E - 1, sympy.exp(sympy.I) - 1, sympy.pi - 1]))
