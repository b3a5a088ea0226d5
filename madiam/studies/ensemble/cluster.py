"""Draws on a dask.distributed cluster. The scheduler itself reruns what a dead worker held."""

import logging
from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from itertools import islice
from queue import Empty, SimpleQueue
from time import monotonic
from typing import Any
from urllib.parse import urlsplit

from madiam.errors import InputError, SolveError
from madiam.studies.ensemble.draw import Draw, Runner, failure, run_packed
from madiam.studies.ensemble.engines import KILLED_ITS_WORKER, TASKS_PER_WORKER, Task

CONNECT_SECONDS = 3
LOOK_SECONDS = 1.0  # between looks at the cluster's size
RESUME = "Finished draws are kept in the run's folder, if it has one: repeat the command with it to resume."


@contextmanager
def connected(address: str) -> Iterator[Any]:
    """A client of the scheduler at this address."""
    _refuse_malformed(address)
    try:
        from distributed import Client
    except ImportError:
        raise InputError("study.scheduler needs dask: pip install 'madiam[cluster]'.") from None
    with _silenced("distributed"), _silenced("distributed.client"):
        try:
            client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, TypeError, ValueError, RuntimeError) as error:
            raise InputError(
                f"Cannot reach a dask scheduler at {address} within {CONNECT_SECONDS} s. Start one there, "
                "or leave out study.scheduler to use this machine."
            ) from error
        with client:
            yield client


@contextmanager
def _silenced(logger: str) -> Iterator[None]:
    """dask logs tracebacks of what is reported here in a sentence."""
    log = logging.getLogger(logger)
    level = log.level
    log.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        log.setLevel(level)


def run_on_cluster(
    client: Any, runner: Runner, tasks: Iterable[Task], worker_wait: float
) -> Generator[Draw, None, None]:
    """The record of each task, in the order of finishing."""
    from distributed import KilledWorker

    packed, waiting, address = runner.packed(), iter(tasks), client.scheduler.address
    finished: SimpleQueue[Any] = SimpleQueue()
    running: dict[Any, int] = {}
    threads, looked, last_staffed = 0, -LOOK_SECONDS, monotonic()
    try:
        while True:
            if monotonic() - looked >= LOOK_SECONDS:
                threads, looked = _threads(client), monotonic()
                last_staffed = looked if threads else last_staffed
                if looked - last_staffed > worker_wait:
                    raise SolveError(
                        f"The scheduler at {address} has had no workers for {worker_wait:g} s. Start some, or raise "
                        f"study.worker_wait. {RESUME}"
                    )
            for task in islice(waiting, max(TASKS_PER_WORKER * max(threads, 1) - len(running), 0)):
                future = client.submit(run_packed, packed, *task, pure=False)
                running[future] = task[0]
                future.add_done_callback(finished.put)
            if not running:
                return
            try:
                future = finished.get(timeout=LOOK_SECONDS)
            except Empty:
                continue
            draw = running.pop(future)
            try:
                yield future.result(timeout=worker_wait)
            except KilledWorker:
                yield failure(draw, KILLED_ITS_WORKER)
            except TimeoutError:  # the worker died with the result, and the scheduler waits for another
                running[future] = draw
                future.add_done_callback(finished.put)
    except (OSError, CancelledError) as error:
        raise SolveError(f"The connection to the scheduler at {address} was lost. {RESUME}") from error
    except ImportError as error:
        raise InputError(f"The workers at {address} need the same madiam as this run: {error}.") from error


def _threads(client: Any) -> int:
    if client.status != "running" or client.scheduler is None:
        raise ConnectionError
    return sum(client.nthreads().values())


def _refuse_malformed(address: str) -> None:
    try:
        parts = urlsplit(address)
        is_whole = parts.scheme in ("tcp", "tls") and parts.hostname and parts.port
    except ValueError:
        is_whole = False
    if not is_whole:
        raise InputError(f"study.scheduler is {address}; it must be an address such as tcp://127.0.0.1:8786.")
