"""Shares numbered tasks among processes, none of which outlives the run."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from typing import Any, TypeVar

from symlin.model.errors import SymlinError

_Task = TypeVar("_Task")
_Result = TypeVar("_Result")
_MOST = 61  # that Windows can wait for
_work: list[Callable[[Any], Any]] = []  # in a worker


def count(jobs: int | None) -> int:
    """None stands for one a core."""
    if jobs is not None and (type(jobs) is not int or jobs < 1):
        raise SymlinError(f"jobs must be a whole number from 1 up, not {jobs!r}")
    return jobs or _cores()


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def results(
    work: Callable[[_Task], _Result], tasks: Sequence[_Task], jobs: int
) -> Generator[tuple[_Task, _Result], None, None]:
    """As they are finished. If workers cannot be started, or are killed, this process does the rest."""
    left = dict(enumerate(tasks))
    if min(jobs, len(tasks)) > 1:
        with _submitted(work, tasks, jobs) as futures:
            for future in as_completed(futures):
                if not isinstance(future.exception(), BrokenProcessPool):
                    yield left.pop(futures[future]), future.result()
    for task in left.values():
        yield task, work(task)


@contextmanager
def _submitted(work: Callable[[Any], Any], tasks: Sequence[Any], jobs: int) -> Iterator[dict[Future[Any], int]]:
    # A fork shares the loaded libraries and the documents at no cost, but it is safe on Linux only.
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    others, pool, futures = set(multiprocessing.active_children()), None, {}
    try:
        try:
            pool = ProcessPoolExecutor(min(jobs, len(tasks), _MOST), context, _start, (work,))
            with _interrupts_held():
                futures = {pool.submit(_run, task): number for number, task in enumerate(tasks)}
        except (OSError, NotImplementedError, BrokenProcessPool, AssertionError):  # the last in a daemonic process
            futures = {}
        yield futures
    finally:
        for worker in set(multiprocessing.active_children()) - others:
            worker.kill()
        if pool:
            pool.shutdown()


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """So that Ctrl-C cannot reach a worker before it is ready to ignore it."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start(work: Callable[[Any], Any]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    _work[:] = [work]


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _run(task: Any) -> Any:
    return _work[0](task)
