import sympy
from hypothesis import given
from hypothesis import strategies as st

from symlin.model.claims import Claim
from symlin.model.terms import Cos, Modulus, Sin, Summation, k
from symlin.proof import decide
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
