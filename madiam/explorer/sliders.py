"""The values at which a slider stops."""

import math
from collections.abc import Sequence
from typing import Any

from madiam.config.ranges import Entry

MOST_YEARS = 200  # that a slider spans


def grid_stops(entry: Entry, usual: Any, years: Sequence[float], within: Sequence[float] | None) -> list[float]:
    """Limits, and much else, can begin only in a year of the time grid."""
    lower, upper = within or (years[0], years[0] + MOST_YEARS)
    return sorted(
        value for value in {*(year for year in years[:-1] if lower <= year <= upper), usual} if entry.admits(value)
    )


def stops(entry: Entry, usual: Any, within: Sequence[float] | None = None) -> list[float]:
    """A slider's round values. Where the usual one lies near the start of a wide range, they are densest there."""
    lower, upper = entry.interval
    if within:
        lower, upper = max(lower, within[0]), min(upper, within[1])
    if not 0 < (span := upper - lower) < math.inf:
        return []
    known = [usual] if entry.admits(usual) else []
    start = upper if upper <= 0 else lower
    gap = abs(usual - start) if known else 0
    is_wide = not within and (lower, upper) != (0, 1) and gap < span / 10
    least = max(min(span / 400, gap / 20 or span), span / 1e5) if is_wide else span / 100
    least = 1 if entry.unit == "year" and is_wide else max(least, "whole" in entry.allowed or entry.unit == "year")
    found, value = {lower, upper, *known}, lower
    while value < upper:
        found.add(value)
        step = _round_below(max(least, abs(value - start) / 20) if is_wide else least)
        step = 5 if entry.unit == "year" and step == 2 else step
        value, before = float(f"{(math.floor(value / step + 1e-6) + 1) * step:.12g}"), value
        if value <= before:  # the range is too narrow for twelve digits
            break
    return sorted(value for value in found if entry.admits(value))


def _round_below(size: float) -> float:
    power = 10.0 ** math.floor(math.log10(size) + 1e-9)
    return power * max(digit for digit in (1, 2, 5) if digit * power <= size * (1 + 1e-6))
