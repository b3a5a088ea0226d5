"""A mistake in a user's equations, such as Python's `max` on a symbol, is refused with the user's line."""

import sys
import sysconfig
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from types import FrameType
from typing import Any

import casadi as ca

from madiam.errors import InputError, MadiamError

MADIAM = Path(__file__).parents[1]
LIBRARIES = [MADIAM, MADIAM.with_name("dice"), Path(ca.__file__).parent, Path(sysconfig.get_path("stdlib"))]
FUNCTIONS = "Use CasADi's functions, such as ca.sqrt, ca.exp and ca.log."
NUMBERS = "For a setting's plain number, read `settings` in place of `model.p`."
TO_FLOAT = f"float() and the functions of `math` turn a symbol into NaN. {FUNCTIONS}"
REFUSED = {
    "__bool__": "Python's if, max, min, and, or and not need a number, and here they get a symbol. Use ca.fmax, "
    "ca.fmin or ca.if_else; on a state or a control, use the smooth forms, such as madiam.shapes.smooth_max.",
    "__int__": "int() needs a number, and here it gets a symbol.",
}


@contextmanager
def refusing_misused_symbols() -> Iterator[None]:
    """float(symbol) raises nothing, and its NaN may leave no trace: ca.fmax(0.5, nan) is 0.5. So calls are watched."""
    conversions: list[traceback.StackSummary] = []
    to_float, profiler = ca.SX.__float__.__code__, sys.getprofile()

    def watch(frame: FrameType, event: str, value: Any) -> None:
        if event == "return" and frame.f_code is to_float and value != value and not conversions:
            conversions.append(traceback.extract_stack(frame))

    if profiler is None:  # a user's own goes first
        sys.setprofile(watch)
    try:
        yield
    except Exception as error:
        stack = traceback.extract_tb(error.__traceback__)
        if isinstance(error, RuntimeError) and stack[-1].name in REFUSED and stack[-1].filename == to_float.co_filename:
            raise _refusal(stack, f"{REFUSED[stack[-1].name]} {NUMBERS}") from None
        if not conversions:
            if isinstance(error, MadiamError) or not _users_frames(stack):
                raise
            raise _refusal(stack, f"{type(error).__name__}: {error}") from error
    finally:
        if profiler is None:
            sys.setprofile(None)
    if conversions:
        raise _refusal(conversions[0], f"{TO_FLOAT} {NUMBERS}")


def _users_frames(stack: traceback.StackSummary) -> list[traceback.FrameSummary]:
    return [frame for frame in stack if not any(Path(frame.filename).is_relative_to(folder) for folder in LIBRARIES)]


def _refusal(stack: traceback.StackSummary, reason: str) -> InputError:
    frame = (_users_frames(stack) or stack)[-1]
    return InputError(f"{frame.filename}, line {frame.lineno}:\n    {frame.line}\n{reason}")
