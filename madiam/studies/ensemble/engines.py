"""Where draws run: in this process, or in a pool of joblib's loky workers. `cluster` adds dask."""

import multiprocessing
import os
import signal
import threading
from collections import Counter, deque
from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from contextlib import contextmanager, suppress
from itertools import islice
from multiprocessing import resource_tracker
from typing import Any

from madiam.errors import SolveError
from madiam.studies.ensemble.draw import Draw, Runner, failure
from madiam.studies.ensemble.worker import packed, run_packed

Task = tuple[int, list[float], bool]  # the arguments of a Runner

ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")
TASKS_PER_WORKER = 4  # handed out at a time: enough to keep it busy, and memory does not grow with the draws
MOST_DEATHS = 3  # that one draw may be present at
MOST_DEATHS_IN_A_ROW = 10
KILLED_ITS_WORKER = "The worker died each time that it ran this draw."


def default_workers() -> int:
    """Every core that this process may use; but one, if it is itself a worker of a parallel sweep."""
    from joblib import cpu_count

    return cpu_count() if multiprocessing.current_process().name == "MainProcess" else 1


def run_here(runner: Runner, tasks: Iterable[Task], workers: int) -> Generator[Draw, None, None]:
    """The record of each task, in the order of finishing. Closing the iterator stops the workers."""
    if workers <= 1:
        yield from (runner(*task) for task in tasks)
        return
    parcel, waiting, in_a_row = packed(runner), iter(tasks), 0
    deaths: Counter[int] = Counter()
    while True:
        lost: deque[Task] = deque()
        for record in _until_a_death(parcel, waiting, workers, lost):
            in_a_row = 0
            yield record
        if not lost:
            return
        # One death breaks the whole pool. Its draws run again one by one, which shows whether one was the cause.
        while lost:
            in_a_row += 1
            if in_a_row > MOST_DEATHS_IN_A_ROW:
                raise SolveError("The workers keep dying, perhaps for lack of memory. Try fewer study.workers.")
            again: deque[Task] = deque()
            for record in _until_a_death(parcel, _drained(lost), 1, again, at_a_time=1):
                in_a_row = 0
                yield record
            for task in again:
                deaths[task[0]] += 1
                if deaths[task[0]] < MOST_DEATHS:
                    lost.appendleft(task)
                else:
                    yield failure(task[0], KILLED_ITS_WORKER)


def _drained(queue: deque[Task]) -> Iterator[Task]:
    while queue:
        yield queue.popleft()


def _until_a_death(
    parcel: bytes, tasks: Iterator[Task], workers: int, lost: deque[Task], at_a_time: int = TASKS_PER_WORKER
) -> Iterator[Draw]:
    """Run tasks in a new pool. If a worker dies, those handed out and not finished are put in `lost`."""
    from joblib.externals.loky import ProcessPoolExecutor

    their_end, our_end = multiprocessing.Pipe(duplex=False)
    pool = ProcessPoolExecutor(workers, initializer=_serve, initargs=(their_end,), env=ONE_THREAD)
    running: dict[Future[Draw], Task] = {}
    try:
        while True:
            for task in islice(tasks, workers * at_a_time - len(running)):
                lost.append(task)
                with _interrupt_held():
                    running[pool.submit(run_packed, parcel, *task)] = task
            if not running:
                return
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                record = future.result()
                lost.remove(running.pop(future))
                yield record
    except BrokenExecutor:
        return
    finally:
        if lost:
            our_end.close()  # loky's own kill_workers fails with a traceback if tasks are still queued
        pool.shutdown()
        our_end.close()
        their_end.close()


@contextmanager
def _interrupt_held() -> Iterator[None]:
    """A worker that is started now inherits the mask, so Ctrl-C cannot reach it while it is still importing."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    resource_tracker.ensure_running()  # its first start would lift the mask
    before: Any = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve(lifeline: Any) -> None:
    """A worker leaves Ctrl-C to its parent, and ends when the parent closes this pipe or dies."""

    def follow() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=follow, daemon=True).start()
