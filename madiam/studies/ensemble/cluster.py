"""Draws on a dask.distributed cluster. The scheduler itself reruns what a dead worker held."""

import logging
import threading
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import CancelledError, Future
from contextlib import contextmanager, suppress
from itertools import islice
from queue import Empty, SimpleQueue
from time import monotonic
from typing import Any
from urllib.parse import urlsplit

from madiam.errors import InputError, SolveError, missing_extra
from madiam.studies.ensemble.draw import Draw, failure
from madiam.studies.ensemble.engines import KILLED_ITS_WORKER, TASKS_PER_WORKER, Task
from madiam.studies.ensemble.worker import run_packed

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
        raise missing_extra("study.scheduler", "cluster") from None
    with _silenced("distributed"), _silenced("distributed.client"):
        try:
            client = _within(
                3 * CONNECT_SECONDS, lambda: Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
            )
        except (OSError, TypeError, ValueError, RuntimeError) as error:
            raise InputError(
                f"Cannot reach a dask scheduler at {address} within {CONNECT_SECONDS} s. Start one there, "
                "or leave out study.scheduler to use this machine."
            ) from error
        try:
            yield client
        finally:
            with suppress(OSError, CancelledError):
                _within(CONNECT_SECONDS, lambda: client.close(timeout=CONNECT_SECONDS))


def _within(seconds: float, call: Callable[[], Any]) -> Any:
    """What the call gives, or TimeoutError. dask waits for ever on a scheduler that is connected but silent."""
    answer: Future[Any] = Future()

    def ask() -> None:
        try:
            answer.set_result(call())
        except BaseException as error:
            answer.set_exception(error)

    threading.Thread(target=ask, daemon=True).start()
    return answer.result(seconds)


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
    client: Any, parcel: bytes, tasks: Iterable[Task], worker_wait: float
) -> Generator[Draw, None, None]:
    """The record of each task, in the order of finishing."""
    from distributed import KilledWorker

    waiting, address = iter(tasks), client.scheduler.address
    patience = max(worker_wait, CONNECT_SECONDS)
    finished: SimpleQueue[Any] = SimpleQueue()
    running: dict[Any, int] = {}
    threads, looked, last_staffed = 0, -LOOK_SECONDS, monotonic()
    try:
        while True:
            if monotonic() - looked >= LOOK_SECONDS:
                threads, looked = _threads(client, patience), monotonic()
                last_staffed = looked if threads else last_staffed
                if looked - last_staffed > worker_wait:
                    raise SolveError(
                        f"The scheduler at {address} has had no workers for {worker_wait:g} s. Start some, or raise "
                        f"study.worker_wait. {RESUME}"
                    )
            for task in islice(waiting, max(TASKS_PER_WORKER * max(threads, 1) - len(running), 0)):
                future = client.submit(run_packed, parcel, *task, pure=False)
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
                yield future.result(timeout=patience)
            except KilledWorker:
                yield failure(draw, KILLED_ITS_WORKER)
            except TimeoutError:  # the worker died with the result, and the scheduler waits for another
                running[future] = draw
                future.add_done_callback(finished.put)
    except TimeoutError as error:
        raise SolveError(
            f"The scheduler at {address} has not answered for {patience:g} s. Restart it, or raise study.worker_wait. "
            f"{RESUME}"
        ) from error
    except (OSError, CancelledError) as error:
        raise SolveError(f"The connection to the scheduler at {address} was lost. {RESUME}") from error
    except ImportError as error:
        raise InputError(f"The workers at {address} need the same madiam as this run: {error}.") from error


def _threads(client: Any, patience: float) -> int:
    if client.status != "running" or client.scheduler is None:
        raise ConnectionError
    return sum(_within(patience, client.nthreads).values())


def _refuse_malformed(address: str) -> None:
    try:
        parts = urlsplit(address)
        is_whole = parts.scheme in ("tcp", "tls") and parts.hostname and parts.port
    except ValueError:
        is_whole = False
    if not is_whole:
        raise InputError(f"study.scheduler is {address}; it must be an address such as tcp://127.0.0.1:8786.")
