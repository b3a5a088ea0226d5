"""The time limit of a run, and a sign of life during a long solve. The solver looks here at every iteration."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from math import inf
from time import monotonic

from madiam.errors import SolveError

QUIET_SECONDS = 5.0


class _OutOfTime(BaseException):
    """No SolveError yet, because searches and ensembles would take that for one failed trial, and go on."""


@dataclass
class Clock:
    """Set `seconds` to zero, from any thread, to stop its run at the next iteration."""

    started: float
    seconds: float
    say: Callable[[str], None]
    last_word: float
    outer: "Clock | None" = None

    def has_run_out(self, now: float) -> bool:
        return now - self.started > self.seconds or bool(self.outer and self.outer.has_run_out(now))


_current: ContextVar[Clock | None] = ContextVar("clock", default=None)


@contextmanager
def time_limit(seconds: float | None, say: Callable[[str], None]) -> Iterator[Clock]:
    """Within another, it is the outer one that counts."""
    if outer := _current.get():
        yield outer
        return
    clock = Clock(now := monotonic(), seconds or inf, say, now)
    token = _current.set(clock)
    try:
        yield clock
    except _OutOfTime:
        raise SolveError(
            f"The run was stopped at its time limit, solver.max_seconds={seconds:g}, before it had an answer. "
            "Raise that limit, or take a longer time.step or a shorter time.horizon."
        ) from None
    finally:
        _current.reset(token)


@contextmanager
def unless_out_of_time(most_seconds: float) -> Iterator[None]:
    """Optional work. It is dropped in silence after so long, or at the run's time limit."""
    now, outer = monotonic(), _current.get()
    token = _current.set(Clock(now, most_seconds, lambda _: None, now, outer))
    try:
        with suppress(_OutOfTime):
            yield
    finally:
        _current.reset(token)


def is_up(doing: str = "", since: float = inf) -> bool:
    """Whether the time is up. Work that has been going on `since` a while ago is also announced, now and then."""
    if not (clock := _current.get()):
        return False
    now = monotonic()
    if now - max(since, clock.last_word) > QUIET_SECONDS:
        clock.last_word = now
        clock.say(f"  After {now - clock.started:.0f} s: {doing}")
    return clock.has_run_out(now)


def stop_if_up() -> None:
    if is_up():
        raise _OutOfTime
