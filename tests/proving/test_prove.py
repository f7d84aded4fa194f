"""Identities derived by the search. Each printed step is read back from its LaTeX, and must be proved again."""

import json
from itertools import pairwise

import pytest

from symlin import SymlinError, check, prove
from symlin.checking import check_passages
from symlin.checking.documents import read_text
from symlin.cli import run

MIRROR = "H(z) = z^{-(N-1)} H(1/z)"
# A formula, its options, and moves that any derivation of it needs.
IDENTITIES = [
    (MIRROR, {"type": "symmetric", "length": "N"}, "unfold symmetry reindex factor"),
    (r"A(\omega) = 2\sum_{k=1}^{M/2} h[M/2-k]\sin k\omega", {"type": "III", "order": "M"}, "split zero-tap pair euler"),
    (r"A(\omega + 2\pi) = -A(\omega)", {"type": "IV", "length": "N"}, "parity"),
    ("H(-1) = 0", {}, "symmetry parity"),
    (
        r"\sum_{n=0}^{L-1} e^{j\theta n} = e^{j\theta(L-1)/2}\frac{\sin(L\theta/2)}{\sin(\theta/2)}",
        {},
        "geometric euler",
    ),
    (r"\mathcal{Z}\{a^n u[n]\} = \frac{z}{z - a}", {}, "trim geometric"),
    (r"x[n-d] \leftrightarrow z^{-d}X(z)", {}, "reindex"),
    (r"x[n] * y[n] \leftrightarrow X(z)Y(z)", {}, "swap reindex"),
    (r"\cos 2x = 1 - 2\sin^2 x", {}, "trigonometry"),
    (r"|H(e^{j\omega})| = 2|\cos\omega|", {"taps": [1, 0, 1]}, "modulus euler"),
    (
        r"\frac1{2\pi}\int_{-\pi}^{\pi} |H(e^{j\omega})|^2 d\omega = \sum_{n=0}^{N-1} h[n]^2",
        {"type": "general"},
        "orthogonality",
    ),
    (r"h[n] = \frac1N\sum_{k=0}^{N-1} H(e^{j2\pi k/N}) e^{j2\pi kn/N}, 0 \le n < N", {"type": "general"}, "swap sift"),
    (r"H(z) = e^{2j\beta} z^{1-N} H^*(1/z^*)", {"type": "complex", "length": "N"}, "conjugate"),
    (
        r"A(\omega) = \sum_{k=0}^{L} a[k]\cos k\omega",
        {"type": "I", "length": "N", "let": ["L = (N-1)/2", "a[0] = h[L]", "a[k] = 2h[L-k]"]},
        "choose-case",
    ),
    (r"\sum_{n=0}^{N-1} h[N-1-n] z^n = \sum_{m=0}^{N-1} h[m] z^{N-1-m} = z^{N-1} H(z)", {"type": "general"}, "reindex"),
]


def links(chain):
    where = f", \\quad {chain['where']}" if chain["where"] else ""
    return [f"{a} = {b}{where}" for a, b in pairwise([chain["start"], *(step["term"] for step in chain["steps"])])]


@pytest.mark.parametrize(("formula", "options", "needed"), IDENTITIES, ids=[each[0] for each in IDENTITIES])
def test_an_identity_is_derived_by_moves(formula, options, needed):
    chains = prove(formula, **options).to_dict()["chains"]
    used = {step["move"] for chain in chains for step in chain["steps"]}
    assert set(needed.split()) <= used
    assert "compare-coefficients" not in used
    assert all(len(chain["steps"]) <= 14 for chain in chains)
    assert [link for chain in chains for link in links(chain) if check(link, **options).status != "proved"] == []


def test_the_letters_are_the_users_own():
    proof = prove(r"H(e^{i\Omega}) = 2e^{-i\Omega M/2}\sum_{k=0}^{(M-1)/2} h(k)\cos\Omega(M/2-k)", type="II", order="M")
    terms = " ".join(step["term"] for step in proof.to_dict()["chains"][0]["steps"])
    assert r"h(n)\,e^{-i\Omega n}" in terms
    assert not {"N", "j", "["} & set(terms)
    assert r"\omega" not in terms


def test_each_type_gets_a_chain_where_one_does_not_serve():
    chains = prove("H(1) = 0", type="antisymmetric").to_dict()["chains"]
    assert [chain["where"] for chain in chains] in ([None], [r"\text{Type III}", r"\text{Type IV}"])
    chains = prove("H(-1) = 0").to_dict()["chains"]
    assert [chain["where"] for chain in chains] == [r"\text{Type II}", r"\text{Type III}"]


def test_with_no_path_the_coefficients_are_compared():
    formula = r"\sum_{n=0}^{N-1} h[n]\cos(\pi n)^2 = \sum_{n=0}^{N-1}\sum_{k=0}^{n} (h[k] - h[k-1])"
    proof = prove(formula, type="general")
    assert [step["move"] for step in proof.to_dict()["chains"][0]["steps"]] == ["compare-coefficients"]
    assert "no short path" in str(proof)


def test_a_written_proof_is_proved_again():
    latex = prove(MIRROR, type="II", length="N").render("latex")
    assert [each.status for each in check_passages(read_text(latex, "tex"))] == ["proved"]


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("H(z) = z^{-N} H(1/z)", "refuted: fails"),
        (r"\mystery = 1", "skipped"),
        (r"|H(e^{j\omega})|^2 \ge 0", "only equations"),
    ],
)
def test_what_is_not_derived_says_why(formula, cause):
    with pytest.raises(SymlinError, match=cause):
        prove(formula, type="II", length="N")


def test_the_command(tmp_path, capsys):
    assert run(["prove", "-e", MIRROR, "--type", "II", "--json", "-o", str(tmp_path / "proof.md")]) == 0
    (chain,) = json.loads(capsys.readouterr().out)["chains"]
    assert chain["steps"][2] == {
        "term": r"\sum_{n=0}^{N-1} h[n]\,z^{-(N-1-n)}",
        "move": "reindex",
        "reason": "put N-1-n for n",
    }
    assert "symmetry of the taps" in (tmp_path / "proof.md").read_text(encoding="utf-8")
    assert run(["prove", "-e", MIRROR, "--type", "IV", "--length", "N"]) == 1
    assert capsys.readouterr().out.startswith("refuted: fails for Type IV")
