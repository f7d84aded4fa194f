import multiprocessing
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import symlin
from symlin.checking import check_files
from symlin.model import workers


def page(count, first=2):
    rows = (
        rf"$$\cos {n}\omega = (e^{{{n}j\omega}} {'+-'[n % 7 == 0]} e^{{-{n}j\omega}})/2$$"
        for n in range(first, first + count)
    )
    return "\n\n".join(rows)


@pytest.fixture
def course(tmp_path):
    for name, count in (("a.md", 3), ("b.md", 60), ("c.md", 8)):
        (tmp_path / name).write_text(page(count))
    return tmp_path


def test_the_findings_are_the_same_for_any_number_of_jobs(course):
    alone = check_files(course, no_cache=True)
    assert [len(alone), sum(each.status == "refuted" for each in alone)] == [71, 9]
    assert check_files(course, jobs=2, no_cache=True) == check_files(course, jobs=5) == check_files(course) == alone


def test_workers_that_start_afresh_give_the_same(course, monkeypatch):
    monkeypatch.setattr(multiprocessing, "get_context", lambda _, own=multiprocessing.get_context: own("spawn"))
    assert check_files(course, jobs=2, no_cache=True) == check_files(course, no_cache=True)
    assert symlin.derive("types", "shift", jobs=2).blocks == symlin.derive("types", "shift").blocks


def test_the_report_is_the_same_from_workers(whole_report):
    shared = symlin.derive(jobs=2)
    assert (shared.render("latex"), shared.results) == (whole_report.render("latex"), whole_report.results)


def test_a_bad_directive_reaches_the_user_from_a_worker(course):
    (course / "c.md").write_text("<!-- symlin: --type V -->")
    with pytest.raises(symlin.SymlinError, match=r"c\.md:1: in this directive"):
        check_files(course, jobs=2)


@pytest.mark.parametrize("jobs", [0, -1, 1.5, "2"])
def test_a_bad_number_of_jobs_is_named(course, jobs):
    with pytest.raises(symlin.SymlinError, match="jobs must be"):
        check_files(course, jobs=jobs)


def square_unless_in_a_worker(number):
    if multiprocessing.parent_process() and number == 3:
        os._exit(1)
    return number**2


@pytest.mark.skipif(sys.platform != "linux", reason="a spawned worker cannot import a test")
def test_the_work_of_a_killed_worker_is_still_done():
    assert sorted(workers.results(square_unless_in_a_worker, range(6), 2)) == [(n, n * n) for n in range(6)]


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


def eventually(question):
    for _ in range(1200):
        if answer := question():
            return answer
        time.sleep(0.05)
    raise AssertionError("it never happened")


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize(("send", "code"), [((os.killpg, signal.SIGINT), 130), ((os.kill, signal.SIGKILL), -9)])
def test_no_worker_outlives_the_run(tmp_path, send, code):
    (tmp_path / "long.md").write_text(page(3000))
    command = [sys.executable, "-m", "symlin", "check", tmp_path, "--jobs", "2", "--json"]

    def children():
        stats = (each for each in Path("/proc").glob("[0-9]*/stat") if is_running(each.parent.name))
        found = [each.parent.name for each in stats if parent_in(each) == run.pid]
        return found[1:] and found

    with subprocess.Popen(command, stderr=subprocess.PIPE, start_new_session=True, preexec_fn=heed_interrupts) as run:
        started = eventually(children)
        send[0](run.pid, send[1])
        assert (run.communicate()[1], run.returncode) == (b"", code)
    assert eventually(lambda: not any(map(is_running, started)))


def heed_interrupts():
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # a shell's background job would ignore them


def parent_in(stat):
    try:
        return int(stat.read_text().rpartition(")")[2].split()[1])
    except OSError:
        return None
