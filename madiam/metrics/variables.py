"""An equation's inputs, and how their values are read and checked."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from madiam.errors import InputError
from madiam.inputs import read_table
from madiam.inputs.sheet import MAX_ROWS, quoted


@dataclass(frozen=True)
class Input:
    name: str
    meaning: str
    unit: str
    symbol: str  # in LaTeX
    series: bool = False
    default: Any = None
    least: float | None = None
    above: float | None = None
    most: float | None = None

    @property
    def allowed(self) -> str:
        if self.least is not None and self.most is not None:
            return f"from {self.least:g} to {self.most:g}"
        bounds = {"at least": self.least, "above": self.above, "at most": self.most}
        return " and ".join(f"{words} {bound:g}" for words, bound in bounds.items() if bound is not None)

    def read(self, given: Any) -> Any:
        """A checked number, or an array for a series. Text may be `1,2,3`, `1..2000` or `FILE:COLUMN`."""
        try:
            value = np.atleast_1d(np.asarray(self._parse(given) if isinstance(given, str) else given, dtype=float))
        except InputError:
            raise
        except (TypeError, ValueError, OverflowError):
            value = np.empty(0)
        if not (value.ndim == 1 and value.size and np.isfinite(value).all() and (self.series or value.size == 1)):
            kind = "a list of numbers such as 1,2.5,3" if self.series else "one number, with a decimal point"
            raise InputError(f"{self.name} must be {kind} (unit: {self.unit}), not {quoted(str(given))}.")
        tests = ((np.less, self.least), (np.less_equal, self.above), (np.greater, self.most))
        for beyond, bound in tests:
            if bound is not None and (wrong := value[beyond(value, bound)]).size:
                raise InputError(f"{self.name} must be {self.allowed} (unit: {self.unit}), not {wrong[0]:g}.")
        return value if self.series else value[0]

    def _parse(self, text: str) -> Any:
        if self.series and (span := re.fullmatch(r"(-?\d+)\.\.(-?\d+)", text)):
            first, last = map(int, span.groups())
            if last - first >= MAX_ROWS:
                raise InputError(f"{self.name} may have at most {MAX_ROWS:,} values.")
            return np.arange(first, last + 1)
        if self.series and ":" in text:
            file, column = text.rsplit(":", 1)
            return read_table(file, [column]).numbers(column)
        return [float(part) for part in text.strip("[]").split(",")]
