"""Where draws run: in this process, or in a pool of joblib's loky workers. `cluster` adds dask."""

import gc
import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from contextlib import contextmanager, suppress
from itertools import islice
from multiprocessing import resource_tracker
from time import monotonic
from typing import Any

from madiam.errors import SolveError
from madiam.studies.ensemble.draw import Draw, failure
from madiam.studies.ensemble.worker import run_packed

Task = tuple[int, list[float], bool]  # the arguments of a Runner

ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")
# Bytes. By default glibc returns a solve's work space to the system, and the next solve faults it in page by page.
KEPT_HEAP = {"MALLOC_MMAP_THRESHOLD_": str(2**25), "MALLOC_TRIM_THRESHOLD_": str(2**28)}
TASKS_PER_WORKER = 4  # handed out at a time: enough to keep it busy, and memory does not grow with the draws
BATCH_SECONDS, MOST_IN_BATCH = 0.1, 16  # quick draws travel together, since each trip takes over a millisecond
MOST_DEATHS = 3  # that one draw may be present at
MOST_DEATHS_IN_A_ROW = 10
KILLED_ITS_WORKER = "The worker died each time that it ran this draw."
KEEP_DYING = "The workers keep dying, perhaps for lack of memory. Try fewer study.workers."


def default_workers() -> int:
    """Every core that this process may use; but one, if it is itself a worker of a parallel sweep."""
    from joblib import cpu_count

    return cpu_count() if multiprocessing.current_process().name == "MainProcess" else 1


class Pool:
    """Workers. They begin to import the libraries at once, so one that is made early is ready when it is needed."""

    def __init__(self, workers: int) -> None:
        from joblib.externals.loky import ProcessPoolExecutor

        self.workers = workers
        self._their_end, self._our_end = multiprocessing.Pipe(duplex=False)
        env = ONE_THREAD | KEPT_HEAP
        self._executor = ProcessPoolExecutor(workers, initializer=_serve, initargs=(self._their_end,), env=env)
        try:
            self.submit(int)  # loky starts them with the first task
        except BaseException:
            self.close()
            raise

    def submit(self, work: Callable[..., Any], *arguments: Any) -> Future[Any]:
        with _interrupt_held():
            return self._executor.submit(work, *arguments)

    def close(self, at_once: bool = True) -> None:
        if at_once:
            self._our_end.close()  # loky's own kill_workers fails with a traceback if tasks are still queued
        self._executor.shutdown()
        self._our_end.close()
        self._their_end.close()


class Local:
    """This machine's workers, for any number of sets of draws. With one worker no process is started."""

    def __init__(self, workers: int) -> None:
        self.workers, self._is_idle, self._deaths_in_a_row = workers, False, 0
        self._pool = Pool(workers) if workers > 1 else None

    def run(self, parcel: bytes, tasks: Iterable[Task]) -> Generator[Draw, None, None]:
        """The record of each task, in the order of finishing."""
        waiting, self._is_idle, self._deaths_in_a_row = iter(tasks), False, 0
        while True:
            lost: deque[Task] = deque()
            self._pool = self._pool or Pool(self.workers)
            for record in _until_a_death(parcel, waiting, self._pool, lost):
                self._deaths_in_a_row = 0
                yield record
            if not lost:
                self._is_idle = True
                return
            self.close()
            # One death breaks the whole pool. Its draws run again one by one, which shows whether one was the cause.
            for task in lost:
                yield self._alone(parcel, task)
            self.close()

    def _alone(self, parcel: bytes, task: Task) -> Draw:
        for _ in range(MOST_DEATHS):
            self._pool = self._pool or Pool(1)
            try:
                record = self._pool.submit(run_packed, parcel, *task).result()
            except BrokenExecutor:
                self.close()
                self._deaths_in_a_row += 1
                if self._deaths_in_a_row >= MOST_DEATHS_IN_A_ROW:
                    raise SolveError(KEEP_DYING) from None
            else:
                self._deaths_in_a_row = 0
                return record
        return failure(task[0], KILLED_ITS_WORKER)

    def close(self) -> None:
        pool, self._pool = self._pool, None
        if pool:
            pool.close(at_once=not self._is_idle)


def _until_a_death(parcel: bytes, tasks: Iterator[Task], pool: Pool, lost: deque[Task]) -> Iterator[Draw]:
    """Run tasks. If a worker dies, those handed out and not finished are put in `lost`."""
    running: dict[Future[list[Draw]], list[Task]] = {}
    started, finished, size = monotonic(), 0, 1
    try:
        while True:
            while len(running) < pool.workers * TASKS_PER_WORKER and (batch := list(islice(tasks, size))):
                lost.extend(batch)
                running[pool.submit(_run_batch, parcel, batch)] = batch
            if not running:
                return
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                for record, task in zip(future.result(), running.pop(future), strict=True):
                    lost.remove(task)
                    finished += 1
                    yield record
            pace = finished / pool.workers / max(monotonic() - started, 1.0)
            size = max(1, min(int(pace * BATCH_SECONDS), MOST_IN_BATCH))
    except BrokenExecutor:
        return


def _run_batch(parcel: bytes, batch: list[Task]) -> list[Draw]:
    return [run_packed(parcel, *task) for task in batch]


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
    gc.freeze()  # the libraries' objects are no garbage, and loky may search for that every second
    threading.Thread(target=follow, daemon=True).start()
