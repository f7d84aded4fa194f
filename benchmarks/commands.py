"""Whole commands, each in a fresh process, beside `python -c "import sympy"`."""

import compileall
import json
import os
import random
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import notes

import symlin

SYMLIN = [sys.executable, "-m", "symlin"]
SECTIONS = 250


def run(command: list[str]) -> tuple[float, float, bytes]:
    """Seconds, peak megabytes and output."""
    with tempfile.TemporaryFile() as output:
        started = time.perf_counter()
        process = subprocess.Popen(command, stdout=output, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        seconds, process.returncode = time.perf_counter() - started, os.waitstatus_to_exitcode(status)
        if process.returncode not in (0, 1):
            raise RuntimeError(f"{command} exited with {process.returncode}")
        output.seek(0)
        return seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10), output.read()


def check(path: Path, *options: str) -> tuple[float, float, list[dict[str, Any]]]:
    seconds, megabytes, output = run([*SYMLIN, "check", str(path), "--json", *options])
    findings = json.loads(output)["findings"]
    if not {"proved", "refuted", "definition", "skipped"} <= {each["status"] for each in findings}:
        raise RuntimeError(f"{path} was not judged as it should be")
    return seconds, megabytes, findings


def after_an_edit(folder: Path, edited: Path) -> float:
    """A new number in one formula, and a new paragraph above it. The verdicts must be those of a fresh run."""
    check(folder)
    head, _, rest = edited.read_text().partition("\n\n")
    edited.write_text(
        f"{head}\n\nA new paragraph.\n\n" + re.sub(r"(?<== )\d+", lambda old: f"1{old[0]}", rest, count=1)
    )
    seconds, _, findings = check(folder)
    if [each for each in findings if each["file"] == str(edited)] != check(edited, "--no-cache")[2]:
        raise RuntimeError("the cache changed a verdict")
    return seconds


def rows() -> Iterator[tuple[str, str, float, float, float]]:
    compileall.compile_dir(Path(symlin.__file__).parent, quiet=1)  # as pip does
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["SYMLIN_CACHE_DIR"] = str(Path(scratch, "cache"))
        (folder := Path(scratch, "course")).mkdir()
        book = notes.write_course(folder, SECTIONS)
        course = f"a course of {len(check(folder)[2]):,} formulas"
        works = {
            "`symlin --help`": (lambda: run([*SYMLIN, "--help"])[0], 1),
            "the whole report as Markdown": (lambda: run([*SYMLIN, "derive", "--format", "markdown"])[0], 8),
            f"{course}, with no cache": (lambda: check(folder, "--no-cache")[0], 120),
            "the same after an edit to its longest file": (lambda: after_an_edit(folder, book), 10),
            "the same with nothing changed": (lambda: check(folder)[0], 10),
        }
        for name, (work, target) in works.items():
            own, peer = zip(*((work(), run([sys.executable, "-c", "import sympy"])[0]) for _ in range(3)), strict=True)
            yield name, '`python -c "import sympy"`', min(own), min(peer), target


def scaling() -> Iterator[tuple[str, int, float, float]]:
    for sections in (100, 1_000):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "book.tex")
            size = path.write_text(notes.chapter(sections, ".tex", random.Random(0)))
            seconds, megabytes, findings = check(path, "--no-cache")
        yield f"checking one file of {size / 1e6:.1f} MB, by formulas", len(findings), seconds, megabytes
