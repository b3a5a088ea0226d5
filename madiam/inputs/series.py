"""One time series, and how the cells of a file become it."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from madiam.inputs.choice import Choice
from madiam.inputs.layouts import Offer, Point
from madiam.inputs.money import SIGNS
from madiam.inputs.numerals import as_year, is_number, why_not_a_number
from madiam.inputs.quantities import Quantity
from madiam.inputs.sheet import Sheet, quoted
from madiam.inputs.stated import Unit

NO_VALUE = re.compile(r"-(99\.9+|999+(\.9+|\.0)?)")  # how observatories mark a gap


@dataclass(frozen=True, eq=False)
class Series:
    """A time series. `at` is linear between its years, and constant beyond them.

    Attributes:
        years: Calendar years, increasing.
        values: One for each year, in the wanted unit.

    Example:
        >>> Series(np.array([2020, 2040]), np.array([10, 30])).at([2030, 2100])
        array([20., 30.])
    """

    years: np.ndarray
    values: np.ndarray

    def at(self, years: Any) -> Any:
        return np.interp(years, self.years, self.values)


def convert(offer: Offer, unit: Unit, quantity: Quantity, choice: Choice) -> tuple[Series, list[str]]:
    """The series in the wanted unit, and a warning if values were left out as marks of a gap."""
    sheet, title = offer.layout.sheet, quoted(offer.name or "the series")
    signs = {SIGNS[unit.currency]: 0} if unit.currency in SIGNS else {}
    if "%" in quantity.units:
        signs["%"] = 0 if unit.key == "percent" else -2
    rows: dict[float, int] = {}
    values: dict[float, float] = {}
    marks = []
    for point in offer.points():
        row, year = point.row.number, _year(point, sheet)
        if year in rows:
            hint = f". If the rows hold several series, choose with {choice.prefix}select" * bool(
                offer.layout.values[1:]
            )
            earlier = "" if rows[year] == row else f" from row {rows[year]}{hint}"
            sheet.refuse(row, f"the year {year:g} is repeated{earlier}")
        name, rows[year] = f"{title} for {year:g}", row
        value = offer.layout.numerals.read(point.value, row, name, signs)
        if value < 0 and NO_VALUE.fullmatch(repr(value)) and quantity.lower < 0:
            marks.append(f"{value:g} in {year:g}")
            continue
        values[year] = value * unit.factor
        if not quantity.lower <= values[year] <= quantity.upper:
            lower, upper = quantity.lower / unit.factor, quantity.upper / unit.factor
            hint = ". If it is a percentage, put % in the header" if signs.get("%") else ""
            sheet.refuse(row, f"{name} is {value:g}, outside the range from {lower:g} to {upper:g}{hint}")
    if not values:
        sheet.refuse(offer.row, f"{title} has no values")
    years, more = sorted(values), f" and {len(marks) - 1} more" * bool(marks[1:])
    warnings = (
        [f"{title} in {sheet.name} is {marks[0]}{more}: taken as the mark of a gap, and left out."] if marks else []
    )
    return Series(np.array(years), np.array([values[year] for year in years])), warnings


def _year(point: Point, sheet: Sheet) -> float:
    if (year := as_year(point.year)) is None:
        is_other = is_number(point.year) or (not str(point.year).startswith("=") and point.year != "")
        cause = f"is {quoted(point.year)}, not a calendar year" if is_other else why_not_a_number(point.year)
        sheet.refuse(point.row.number, f"the year {cause}")
    return year
