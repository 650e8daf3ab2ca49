"""Sharing work between this machine's cores, in copies of this process.

A copy has the libraries and the yacht already, so it starts in milliseconds where a Dask worker takes seconds. Forking
is safe only on Linux, in a process with no other thread. The command line allows it; a program that imports Meltemi
is never forked. Wherever it is not to be had, the same work is done here, one item after another.
"""

import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import islice
from typing import Any, TypeVar

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

_MOST = 8  # copies; more would wait on each other's memory, and a large job is Dask's
_AHEAD = 4  # items given out for each copy, so that finished results do not pile up behind a slow one

_allowed = False
_errands: list[Callable[[], object]] = []
# In a copy:
_work: Callable[[Any], Any]
_busy = _stopped = False


def allow_forks() -> None:
    global _allowed
    _allowed = True


def forks() -> int:
    """Return how many copies would share a job that began now: 0 if it would be done here."""
    if not (_allowed and sys.platform == "linux" and threading.active_count() == 1):
        return 0
    cores = min(len(os.sched_getaffinity(0)), _MOST)
    return cores if cores > 1 else 0


@contextmanager
def meanwhile(errand: Callable[[], object]) -> Iterator[None]:
    """Do something here that will be needed later, if this process comes to wait for its copies within the block."""
    _errands[:] = [errand] if forks() else []
    try:
        yield
    finally:
        _errands.clear()


@contextmanager
def forked(
    work: Callable[[_Item], _Result], most: int = _MOST
) -> Iterator[Callable[[Sequence[_Item]], Iterator[_Result]]]:
    """Yield a function that maps `work` over items, in order. Items and results must pickle; `work` need not."""
    count = min(forks(), most)
    if count < 2:
        yield lambda items: map(work, items)
        return
    from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
    from multiprocessing import active_children, get_context

    others = set(active_children())
    pool, broken = ProcessPoolExecutor(count, get_context("fork"), _start, (work,)), False

    def shared(items: Sequence[_Item]) -> Iterator[_Result]:
        nonlocal broken
        futures, waiting, done = (pool.submit(_do, item) for item in items), deque[Any](), 0
        while not broken and done < len(items):
            try:
                waiting.extend(islice(futures, _AHEAD * count - len(waiting)))
            except (BrokenProcessPool, OSError):  # there is no memory for a copy
                broken = True
            while _errands and not broken:
                _errands.pop()()
            if broken := broken or isinstance(waiting[0].exception(), BrokenProcessPool):  # or one was killed
                break
            yield waiting.popleft().result()
            done += 1
        yield from map(work, items[done:])

    try:
        yield shared
    except BaseException:
        for pid in filter(None, (copy.pid for copy in set(active_children()) - others)):
            with suppress(ProcessLookupError):
                os.kill(pid, signal.SIGINT)
        raise
    finally:
        if broken:  # a pool that never began would not end its copies
            for copy in set(active_children()) - others:
                copy.kill()
        pool.shutdown(cancel_futures=True)


def side_by_side(jobs: Sequence[Callable[[], _Result]]) -> Iterator[_Result]:
    """Yield the result of each job in turn. Only the results must pickle."""

    def by_index(index: int) -> _Result:
        return jobs[index]()

    with forked(by_index, len(jobs)) as shared:
        yield from shared(range(len(jobs)))


def _start(work: Callable[[Any], Any]) -> None:
    from multiprocessing import parent_process

    global _work
    _work = work
    signal.signal(signal.SIGINT, _stop)

    def follow() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=follow, daemon=True).start()


def _stop(*_: object) -> None:
    """Drop the work in hand and all that follows. Ctrl-C is the parent's to answer, and it will end this copy."""
    global _busy, _stopped
    was_busy, _busy, _stopped = _busy, False, True
    if was_busy:
        raise KeyboardInterrupt


def _do(item: Any) -> Any:
    global _busy
    try:
        _busy = True
        if _stopped:
            raise KeyboardInterrupt
        return _work(item)
    finally:
        _busy = False
