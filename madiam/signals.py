"""Letting a signal stop a run that is inside CasADi."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

# Those that ask a program to stop: Ctrl-C, a queue's warnings, and timers. Each system has only some.
_STOPS = "INT TERM HUP QUIT USR1 USR2 ALRM VTALRM PROF XCPU BREAK"
_STOP_SIGNALS = [getattr(signal, f"SIG{name}") for name in _STOPS.split() if hasattr(signal, f"SIG{name}")]


@contextmanager
def signals_passed_on() -> Iterator[None]:
    """CasADi turns what a signal's handler raises into an error or a failed solve. Raise the original again."""
    in_main_thread = threading.current_thread() is threading.main_thread()
    handlers: dict[int, Any] = {number: signal.getsignal(number) for number in _STOP_SIGNALS if in_main_thread}
    handlers = {number: handler for number, handler in handlers.items() if callable(handler)}
    raised: list[BaseException] = []

    def note(number: int, frame: Any) -> None:
        try:
            handlers[number](number, frame)
        except BaseException as error:
            raised.append(error)
            raise

    try:
        for number in handlers:
            signal.signal(number, note)
        yield
    finally:
        for number, handler in handlers.items():
            if signal.getsignal(number) is note:  # a handler may have set another
                signal.signal(number, handler)
        if raised:
            raise raised[0] from None
