"""Derivations written by hand, and the moves one by one."""

import pytest

from symlin import Derivation, SymlinError, moves

SUM = r"\sum_{n=0}^{N-1} h[n] z^{-n}"
# A move, its values, a term with its type, and what the move makes of it.
STEPS = [
    ("unfold", [], "H(z)", "general", "Σ[n=0..N−1] h[n] z⁻ⁿ"),
    ("recognise", ["H(z)"], f"2{SUM}", "general", "2H(z)"),
    ("linear-phase", [], r"H(e^{j\omega})", "IV", "je^(−jω(N−1)/2) A(ω)"),
    ("on-circle", [], "H(-1)", "general", "H(e^(jπ))"),
    ("write-out", [], r"\sum_{n=0}^{2} z^{-n}", "general", "1 + z⁻¹ + z⁻²"),
    ("split", ["1"], r"\sum_{n=0}^{N-1} h[n]", "general", "h[0] + Σ[n=1..N−1] h[n]"),
    ("reindex", ["k-1"], r"\sum_{n=0}^{N-1} h[n]", "general", "Σ[k=1..N] h[k−1]"),
    ("trim", [], r"\sum_{n=-2}^{\infty} h[n]", "general", "Σ[n=0..N−1] h[n]"),
    ("sift", [], r"\sum_{n=0}^{N-1} h[n]\delta[n]", "general", "h[0]"),
    ("symmetry", [], "h[N-1]", "IV", "−h[0]"),
    ("zero-tap", [], "h[0] + h[(N-1)/2]", "III", "h[0]"),
    ("mirror", [], "H(z)", "III", "−z^(−(N−1)) H(z⁻¹)"),
    ("distribute", [], r"\sum_{n=0}^{N-1} (h[n] + n)", "general", "Σ[n=0..N−1] h[n] + Σ[n=0..N−1] n"),
    ("constants-out", [], r"\sum_{n=0}^{N-1} h[n] z^{2-n}", "general", "z² Σ[n=0..N−1] h[n] z⁻ⁿ"),
    ("geometric", [], r"\sum_{n=0}^{N-1} z^{-n}", "general", "(1 − z^(−N))/(1 − z⁻¹)"),
    ("euler", [], r"e^{jx} - e^{-jx}", "general", "2j sin(x)"),
    ("parity", [], "(-1)^{N} h[0]", "I", "−h[0]"),
    ("trigonometry", [], r"\sin(-x)", "general", "−sin(x)"),
    ("conjugate", [], r"(h[0] e^{jx})^*", "general", "h[0] e^(−jx)"),
    ("modulus", [], r"|2e^{jx} h[0]|", "general", "2|h[0]|"),
    ("factor", ["z^{-1}"], "1 + z^{-2}", "general", "z⁻¹ (z + z⁻¹)"),
    ("expand", [], "(1 - z^{-1})(1 + z^{-1})", "general", "1 − z⁻²"),
]


@pytest.mark.parametrize(("move", "values", "term", "kind", "result"), STEPS, ids=[each[0] for each in STEPS])
def test_a_move(move, values, term, kind, result):
    printed = Derivation(term, type=kind, length="N", width=300).by(move, *values)
    assert f" {result}  " in str(printed).replace(",  ", "  ")


@pytest.mark.parametrize("name", [name for name in moves.__all__ if name.islower() and name != "use"])
def test_a_move_that_does_not_apply_says_so(name):
    with pytest.raises(SymlinError, match="does not apply to x"):
        Derivation("x").by(getattr(moves, name))


def test_the_amplitude_by_hand():
    derivation = (
        Derivation(r"H(e^{j\omega})", type="II", length="N")
        .by(moves.unfold)
        .by(moves.split)
        .by(moves.reindex, "N-1-n", part=-1)
        .by(moves.symmetry)
        .by(moves.pair)
        .by(moves.factor, r"e^{-j\omega(N-1)/2}")
        .by(moves.euler)
        .then(r"e^{-j\omega(N-1)/2} A(\omega)", "100% by_definition")
    )
    (chain,) = derivation.report().to_dict()["chains"]
    assert [step["move"] for step in chain["steps"]][-2:] == ["euler", "stated"]
    assert r"100\% by\_definition" in derivation.report().render("latex")


@pytest.mark.parametrize(
    ("step", "cause"),
    [
        (lambda each: each.then("z^{-N} H(1/z)"), r"step 2, .* is false: it fails for Type II"),
        (lambda each: each.then(r"\mystery"), "does not read"),
        (lambda each: each.then("a = b"), "one term"),
        (lambda each: each.by("unfurl"), "there is no move"),
        (lambda each: each.by(moves.euler), "These moves apply: .*split"),
        (lambda each: each.by(moves.euler, "n"), "does not take 1 value"),
        (lambda each: each.by(moves.split, way=3), "only 1 way"),
    ],
)
def test_a_bad_step_is_refused_and_changes_nothing(step, cause):
    derivation = Derivation("H(z)", type="II", length="N").by(moves.unfold)
    before = str(derivation)
    with pytest.raises(SymlinError, match=cause):
        step(derivation)
    assert str(derivation) == before
