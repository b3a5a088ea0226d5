"""What a setting may be. A config file says so in a comment: `unit | range | meaning`."""

import math
import re
from dataclasses import dataclass
from typing import Any

from madiam.errors import InputError, did_you_mean
from madiam.settings import as_path

INTERVAL = re.compile(r"(?P<kind>(?:whole |list )*)(?P<open>[\[(])(?P<lower>[^,]+),(?P<upper>[^,]+)(?P<close>[\])])")
WORDS = ("file", "flag", "text", "free")
# Tokens that follow a range, as in `[0, 1] or null`. In `free or names`, whatever looks like a number is a name.
ALTERNATIVES = NULL, LIST, LIST_OF_LISTS, NAMES = ("null", "list", "list of lists", "names")
CHOOSERS = ("select", "column", "unit")  # the settings beside a file that pick from it by name
FRACTIONS = ("1", "share", "1/yr", "1/period")  # the units of shares and rates


@dataclass(frozen=True)
class Entry:
    """One setting. Without a comment its `allowed` is empty, and it must be of its default's kind."""

    key: str
    default: Any
    unit: str = ""
    allowed: str = ""
    meaning: str = ""
    warning: str = ""  # of a comment that could not be read
    alternatives: tuple[str, ...] = ()  # the tokens that follow `allowed` in the range
    respelt: tuple[str, ...] = ()  # words in its file's value that YAML changes, such as 2.10

    @property
    def takes_names(self) -> bool:
        """Whether 1.10 is a name here, and differs from 1.1."""
        last = self.key.rpartition(".")[2]
        if self.allowed == "free":
            return NAMES in self.alternatives or last in CHOOSERS
        return self.allowed in ("text", "file") or (not self.allowed and last in ("name", "models"))

    @property
    def range(self) -> str:
        return " or ".join([self.allowed, *self.alternatives])

    @property
    def names(self) -> list[str]:
        """The default of a list such as scenario.models. One name needs no brackets."""
        return list(map(str, self.default if isinstance(self.default, list) else filter(None, [self.default])))

    @property
    def options(self) -> list[str]:
        """The names in a range such as `one of fixed, free`."""
        return self.allowed.removeprefix("one of ").split(", ") if self.allowed.startswith("one of ") else []

    @property
    def interval(self) -> tuple[float, float]:
        match = INTERVAL.fullmatch(self.allowed)
        return (float(match["lower"]), float(match["upper"])) if match else (-math.inf, math.inf)

    def checked(self, value: Any) -> Any:
        """The value as models get it: a file by its absolute path, a whole number as an int."""
        if self.allowed == "free" or (value is None and (self.default is None or NULL in self.alternatives)):
            return value
        if self.allowed == "file":
            return self._file(value)
        if self.options:
            if str(value) not in self.options:
                hint = did_you_mean(str(value), self.options)
                raise InputError(f"{self.key} is {value}; it must be {self.allowed}.{hint}")
        elif self.allowed == "flag" or isinstance(self.default, bool):
            if not isinstance(value, bool):
                raise InputError(f"{self.key} is {value}; it must be true or false.")
        elif self.allowed == "text":
            if isinstance(value, list | dict) or value is None:
                raise InputError(f"{self.key} must be text.")
            return str(value)
        elif self.allowed or _is_numeric(self.default):
            return self._numbers(value)
        return value

    def admits(self, value: Any) -> bool:
        """Whether one number is in the range."""
        if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) < math.inf:
            return False
        match, (lower, upper) = INTERVAL.fullmatch(self.allowed), self.interval
        if not match:
            return True
        above = value >= lower if match["open"] == "[" else value > lower
        below = value <= upper if match["close"] == "]" else value < upper
        return above and below and ("whole" not in match["kind"] or value == int(value))

    def _numbers(self, value: Any) -> Any:
        if "list" in self.allowed:
            if not isinstance(value, list) or not value:
                raise InputError(f"{self.key} is {value}; it must be a list of numbers, as in [1,2].")
        elif isinstance(self.default, list):
            if not isinstance(value, list) or len(value) != len(self.default):
                raise InputError(f"{self.key} is {value}; it must be a list of {len(self.default)} numbers.")
        elif isinstance(value, list) and LIST not in self.alternatives:
            raise InputError(f"{self.key} is {value}; it must be one number. To sweep, use -m and no brackets.")
        for item in value if isinstance(value, list) else [value]:
            if not self.admits(item):
                shown = "null" if item is None else "empty" if item == "" else item
                raise InputError(f"{self.key} is {shown}; it must be {self._described()}.{self._as_fraction(item)}")
        return int(value) if "whole" in self.allowed and not isinstance(value, list) else value

    def _as_fraction(self, value: Any) -> str:
        """Advice on a rate or a share that may have been given in percent."""
        percent = re.fullmatch(r"(-?\d+\.?\d*) ?%?", str(value))
        if percent and self.interval[1] <= 1 and self.unit in FRACTIONS and self.admits(float(percent[1]) / 100):
            return f" It is a fraction: {percent[1]}% is {float(percent[1]) / 100:g}."
        return ""

    def _described(self) -> str:
        match = INTERVAL.fullmatch(self.allowed)
        if not match:
            return "a finite number"
        if self.interval[0] == self.interval[1]:
            return f"{self.interval[0]:g}. {self.meaning}"
        number = "a whole number" if "whole" in match["kind"] else "a number"
        unit = "" if self.unit in ("1", "-") else f" ({self.unit})"
        return f"{number} in the range {self.allowed.removeprefix(match['kind'])}{unit}"

    def _file(self, value: Any) -> str:
        path = as_path(str(value))
        try:
            exists = path.exists()
        except OSError as error:
            raise InputError(f"{self.key}: cannot read {path}: {error.strerror}.") from error
        if not exists:
            raise InputError(f"{self.key}: there is no file {path}.")
        return str(path.absolute())


def _is_numeric(default: Any) -> bool:
    items = default if isinstance(default, list) else [default]
    return bool(items) and all(isinstance(item, int | float) for item in items)
