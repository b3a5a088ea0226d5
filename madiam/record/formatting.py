"""Numbers and names as people read them, the same in the terminal, the figures and the pages."""

import re
from collections.abc import Mapping, Sequence
from math import floor, isclose, isfinite, log10
from numbers import Integral, Real
from typing import Any

from madiam.record.record import Column

__all__ = ["MOST_WORDS", "counted", "listed"]

MOST_WORDS = 35  # in a sentence of a result
SHARE = "share"
YEAR = "year"  # a calendar year
BLANK = "-"
DATED = re.compile(r"(?<=[A-Z]{3})_(\d{4})")
KELVIN = re.compile(r"(?<![^\s(/])K(?![^\s),/^])")  # as a word of a unit
# Text that already has apostrophes before a formula gets one more, so that it comes back with its own.
NEEDS_APOSTROPHE = re.compile(r"'*(\s*[=+\-@]|[\t\r])")


def meaning(summary: Mapping[str, Any], name: str) -> Column:
    """The label and unit of a column or a figure; its own name if it has no label."""
    known = summary["labels"].get(name)
    return Column(**known) if known else Column(name, "")


def listed(parts: Sequence[str], most: int | None = None) -> str:
    """Join names as a sentence does.

    Args:
        parts: The names.
        most: How many are named, if two or more would be left. The rest are counted.

    Returns:
        The words; none for no parts.

    Example:
        >>> listed("abc"), listed("abcde", most=2)
        ('a, b and c', 'a, b and 3 more')
    """
    if most is not None and len(parts) > most + 1:
        parts = [*parts[:most], f"{len(parts) - most} more"]
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def within_sentence(text: str) -> str:
    """With a small first letter, unless it opens with a name such as CO2 or SCC."""
    return text if text[:2].isupper() and text[1:2].isalnum() else text[:1].lower() + text[1:]


def shown_unit(unit: str) -> str:
    return {SHARE: "%", "1": "", "-": "", YEAR: ""}.get(unit, in_celsius(unit))


def in_celsius(unit: str) -> str:
    """Columns and settings have warming in K, and people read it in °C. Such as "°C since 1750"."""
    return KELVIN.sub("°C", unit)


def unit_in_words(unit: str) -> str:
    """For a page's opening: "trillion USD_2025/yr" becomes "trillion USD/yr at 2025 prices"."""
    shown = shown_unit(unit)
    return f"{DATED.sub('', shown)} at {found[1]} prices" if (found := DATED.search(shown)) else shown


def counted(count: int, noun: str) -> str:
    """A number with its noun.

    Args:
        count: The number.
        noun: In the singular. Its plural adds an s.

    Returns:
        The words.

    Example:
        >>> counted(1, "region"), counted(3, "region")
        ('1 region', '3 regions')
    """
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def shown_factor(unit: str) -> float:
    return 100.0 if unit == SHARE else 1.0


def label_with_unit(column: Column) -> str:
    unit = shown_unit(column.unit)
    return f"{column.label} ({unit})" if unit else column.label


def amount(value: float | None, unit: str) -> str:
    """A value in the unit that `shown_unit` names."""
    return number(value * shown_factor(unit) if value is not None and unit == SHARE else value)


def alike(values: Sequence[float | str | None], unit: str) -> list[str]:
    """Values that are read side by side, with about three digits and the same decimals. None is left blank."""
    factor = shown_factor(unit)
    numbers = [value * factor for value in values if not isinstance(value, str | None) and isfinite(value)]
    size = max(map(abs, numbers), default=0)
    decimals = 0 if size >= 1000 or all(isclose(value, round(value)) for value in numbers) else 1
    if 0 < size < 10 and decimals:
        decimals = max(2, 1 - floor(log10(size)))

    separator = "," if size >= 10_000 else ""

    def shown(value: float | str | None) -> str:
        if isinstance(value, str | None) or not isfinite(value):
            return value if isinstance(value, str) else ""
        if unit == YEAR:
            return f"{value:.0f}"
        return (
            f"{value * factor:z{separator}.{decimals}f}" if decimals <= 5 and size < 1e9 else number(value * factor, 3)
        )

    return list(map(shown, values))


def with_unit(value: float | str, unit: str) -> str:
    """For a sentence, such as "2.77 °C" or "4.10%"."""
    text, shown = alike([value], unit)[0], "" if isinstance(value, str) else shown_unit(unit)
    return text + shown if shown.startswith("%") else f"{text} {shown}".strip()


def number(value: Any, digits: int = 4) -> str:
    """At least `digits` significant digits, with an exponent only for the very large and the very small."""
    if value is None or (isinstance(value, float) and value != value):
        return BLANK
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Integral) or not isinstance(value, Real):
        return str(value)
    size = abs(float(value))
    if size == 0:
        return "0"
    if not (isfinite(size) and 1e-3 <= size < 1e9):
        return f"{value:.{max(digits - 1, 2)}g}"
    return f"{value:.0f}" if size >= 10 ** (digits - 1) else f"{value:.{digits}g}"


def year(value: float | None) -> str:
    return "" if value is None or value != value else f"{round(value, 1):g}"


def peak_year(value: float | None, when: float | None) -> str:
    """What never rises above zero has no year of its peak."""
    return year(when) if value else ""


def still_rising(summary: Mapping[str, Any], name: str) -> bool:
    """Whether a column's "peak" is only its value in the last year searched."""
    return name in summary.get("still_rising", ())


def objective(value: float | None) -> str:
    """Policies often differ in the fifth digit of their welfare."""
    return number(value, digits=8)


def protected(text: str) -> str:
    """Text for a CSV file, with an apostrophe where a spreadsheet would take it for a formula."""
    return f"'{text}" if NEEDS_APOSTROPHE.match(text) else text


def unprotected(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and NEEDS_APOSTROPHE.match(cell) else cell
