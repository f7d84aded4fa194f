"""Hostile input, interruptions and closed pipes, in real processes with 3 GB of memory."""

import json
import os
import signal
import subprocess
import sys

import pytest

resource = pytest.importorskip("resource")

SYMLIN = [sys.executable, "-m", "symlin"]
HOSTILE = {
    "tower": "9^{9^{9^9}} = 1",
    "brackets": "(" * 5000 + "1" + ")" * 5000 + " = 1",
    "long sum": r"\sum_{n=1}^{10^{12}} \frac{1}{n} = 28",
    "wide power": "(1 + z + a + b + c)^{9999} = 1",
}


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (3 << 30, 3 << 30))


def run(*arguments, cwd=None):
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    done = subprocess.run(
        [*SYMLIN, *arguments], capture_output=True, text=True, preexec_fn=capped, cwd=cwd, env=environment
    )
    assert "Traceback" not in done.stderr
    return done


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["analyze", "1e999999999"], "limit"),
        (["derive", "--length", "999999999"], "at most 257 taps"),
        (["sample", "1", "--type", "I", "--length", "999999999"], "limit"),
        (["analyze", "noise"], "not a text file"),
        (["check", "noise.tex"], "not a text file"),
    ],
)
def test_input_past_a_limit_gets_one_message(arguments, cause, tmp_path):
    for name in ("noise", "noise.tex"):
        (tmp_path / name).write_bytes(bytes(range(256)) * 40)
    done = run(*arguments, cwd=tmp_path)
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (2, "", 1)
    assert cause in done.stderr


def test_hostile_formulas_are_skipped_and_the_rest_checked(tmp_path):
    formulas = [*HOSTILE.values(), r"\again = 1", "H(-1) = 0"]
    lines = [r"\def\again{\again\again}", "% symlin: --type II --length N", *(rf"\[ {f} \]" for f in formulas)]
    (tmp_path / "notes.tex").write_text("\n\n".join([*lines[:-1], r"\input{notes}", lines[-1]]))
    findings = json.loads(run("check", "notes.tex", "--json", cwd=tmp_path).stdout)["findings"]
    assert [finding["status"] for finding in findings] == ["skipped"] * len(formulas) + ["proved"]
    assert all(finding["message"] for finding in findings)


def test_a_closed_pipe_is_quiet():
    process = subprocess.Popen([*SYMLIN, "derive", "types"], stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    process.stdout.close()
    assert (process.stderr.read(), process.wait()) == (b"", 141)


@pytest.mark.parametrize("moment", ["symlin.proof.chains.decide", "os.fsync"])
def test_an_interrupt_is_quiet_and_leaves_the_old_file(moment, tmp_path):
    (tmp_path / "report.tex").write_text("old")
    module, _, _ = moment.rpartition(".")
    program = f"import signal, symlin.cli, {module}; {moment} = lambda *_, **__: signal.raise_signal({signal.SIGINT:d})"
    arguments = ["derive", "amplitude", "--type", "II", "-o", "report.tex"]
    done = subprocess.run(
        [sys.executable, "-c", f"{program}; symlin.cli.main()", *arguments],
        capture_output=True,
        cwd=tmp_path,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    assert (done.returncode, done.stderr.strip()) == (130, b"")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"report.tex": "old"}


@pytest.mark.parametrize("module", ["symlin.cli.checking", "symlin.theory.reports"])
def test_checking_and_deriving_do_not_wait_for_the_tap_readers(module):
    code = f"import sys, {module}; sys.exit('numpy' in sys.modules or 'symlin.filters.reading' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_help_does_not_import_sympy():
    done = subprocess.run([sys.executable, "-X", "importtime", *SYMLIN[1:], "--help"], capture_output=True, text=True)
    assert "derive" in done.stdout
    assert "sympy" not in done.stderr
