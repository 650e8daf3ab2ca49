"""A process of its own for each analysis that spreads designs over a cluster, as the command line would run it.

It starts its own local cluster, at a lower priority than the service's workers, so a study neither occupies
them nor crowds them off the processor. It ends when the server does, however that ends, and its workers end with it.
"""

import asyncio
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable
from dataclasses import replace
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Any

from meltemi.base.compute import Compute
from meltemi.case.root import Case
from meltemi.service import tasks
from meltemi.service.pool import throttled
from meltemi.service.processes import dask_setup, process_context
from meltemi.service.refusals import Refusal, refusal_for

_NICENESS = 5  # our assumption: a third of the share of the processor that other work gets
_CLOSING_SECONDS = 8.0  # for it to close its cluster, before it is killed


async def coordinate(
    analysis: str,
    case: Case,
    compute: Compute,
    report: bool,
    tell: tasks.Tell,
    keep: Callable[[tasks.Results], Any],
) -> None:
    """Run an analysis, and await `keep` with each batch of its files. Cancelling this ends the process."""
    context = process_context(tasks.WARM_MODULES)
    receiving, sending = context.Pipe(duplex=False)
    process = context.Process(
        target=_main, args=(sending, analysis, case, compute, report), name="meltemi-study"
    )
    with sending:
        process.start()
    try:
        while (message := await asyncio.to_thread(_receive, receiving)) is not None:
            if isinstance(message, Refusal):
                raise message
            if isinstance(message, tasks.Results):
                await keep(message)
            else:
                tell(*message)
    except BaseException:
        process.terminate()
        raise
    finally:
        await asyncio.to_thread(_see_out, process)


def _see_out(process: BaseProcess) -> None:
    process.join(_CLOSING_SECONDS)
    process.kill()


def _receive(receiving: Connection) -> Any:
    try:
        return receiving.recv()
    except (EOFError, OSError):
        return Refusal(503, "The process that ran this died. Submit it again: its finished designs are kept.")


def _main(sending: Connection, analysis: str, case: Case, compute: Compute, report: bool) -> None:
    dask_setup()
    signal.signal(signal.SIGTERM, _stop)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    process_context([f"meltemi.analyses.{analysis}.workflow"])
    turn = threading.Lock()

    def send(message: object) -> None:
        with turn:
            sending.send(message)

    tell = throttled(lambda *progress: send(progress))
    try:
        numbers, dataset = tasks.analyse(analysis, case, tell, replace(compute, progress=tell))
        send(numbers)
        if report:
            send(tasks.draw(analysis, case, dataset, tell))
        send(None)
    except Exception as error:
        send(refusal_for(error))


def _stop(*_: object) -> None:
    signal.signal(signal.SIGTERM, signal.SIG_IGN)  # a second one would interrupt the closing of the cluster
    sys.exit()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        wait([parent.sentinel])
        os._exit(1)
