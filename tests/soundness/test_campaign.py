"""A quick slice of the campaign, and proof that it would notice a wrong verdict."""

import random
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from soundness.campaign import main, trial, trials
from soundness.families import FAMILIES
from soundness.generator import true_case
from soundness.trees import Case, H, N, delta, h, tree


@pytest.mark.parametrize("first", range(0, 20, 10))
def test_no_verdict_is_wrong(first):
    results = list(trials(10, first))
    assert [str(each) for each in results if each.fault or (isinstance(each.case, Case) and not each.is_decided)] == []


def test_script_counts_its_verdicts(capsys):
    assert main(200, 20) == 0
    assert capsys.readouterr().out.endswith("distinct, 0 wrong verdicts\n")


@pytest.mark.parametrize("family", FAMILIES)
def test_true_claim_of_each_family_is_proved_from_its_latex(family):
    result = trial(true_case(random.Random(family), family))
    assert (result.status, result.truth) == ("proved", "true"), str(result)


@pytest.mark.parametrize(
    ("case", "status", "message", "fault"),
    [
        (Case(h(0) * delta(N - 30), tree(0)), "proved", "", "false, but proved"),
        (Case(H(tree(1)) / H(tree(-1)), tree(0), "II"), "proved", "", "defined nowhere, but proved"),
        (Case(h(0), h(N - 1), "I"), "refuted", "fails at N = 3", "refuted where it holds"),
        (Case(h(0), h(N - 1)), "refuted", "fails at N = 1", "refuted where it holds"),
        (Case(h(0), h(N - 1)), "refuted", "fails at N = 4", "not the shortest"),
        (Case(h(0), h(N - 1)), "refuted", "fails at N = 2", ""),
    ],
)
def test_wrong_verdict_is_noticed(case, status, message, fault):
    assert trial(case, lambda *_, **__: SimpleNamespace(status=status, message=message)).fault == fault


def test_generator_and_oracle_do_not_import_symlin():
    code = (
        "import sys, soundness.spoiling, soundness.audit; sys.exit('symlin' in sys.modules or 'sympy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=Path(__file__).parents[1], check=False).returncode == 0
