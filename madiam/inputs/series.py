"""One time series, and how the cells of a file become it."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from madiam.errors import InputError
from madiam.inputs.choice import Choice
from madiam.inputs.layouts import Offer
from madiam.inputs.money import SIGNS
from madiam.inputs.numerals import SYMBOLS, YEAR_MARK, as_year, is_number, why_not_a_number
from madiam.inputs.quantities import Quantity
from madiam.inputs.sheet import as_text, listed, quoted
from madiam.inputs.unit_reader import Unit

NO_VALUE = re.compile(r"-(99\.9+|999+(\.9+|\.0)?)")  # how observatories mark a gap
GAP = "taken as a gap, and left out."
ESTIMATE = "read without the mark. It may be an estimate or a projection; delete it if it should not count."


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


class OutOfRange(InputError):
    """A value in a file is beyond the bounds of its quantity. `title` is the name of its series there.

    Example:
        >>> OutOfRange("The tax is -1.", title="Price|Carbon").title
        'Price|Carbon'
    """

    def __init__(self, message: str, title: str = "") -> None:
        super().__init__(message)
        self.title = title


def convert(offer: Offer, unit: Unit, quantity: Quantity, choice: Choice) -> tuple[Series, list[str]]:
    """The series in the wanted unit, and warnings of the values that the file marks."""
    sheet, title = offer.layout.sheet, quoted(offer.name or "the series")
    signs = {SIGNS[unit.currency]: 0} if unit.currency in SIGNS else {}
    if "%" in quantity.units:
        signs["%"] = 0 if unit.key == "percent" else -2
    rows: dict[float, int] = {}
    values: dict[float, float] = {}
    marked: dict[str, list[str]] = {GAP: [], ESTIMATE: []}
    for cells, when, cell in offer.points():
        row, year = cells.number, as_year(when)
        if year is None:
            is_missing = when == "" or (str(when).startswith("=") and not is_number(when))
            cause = why_not_a_number(when) if is_missing else f"is {quoted(when)}, not a calendar year"
            sheet.refuse(row, f"the year {cause}")
        if year in rows:
            hint = f". If the rows hold several series, choose with {choice.prefix}select"
            earlier = "" if rows[year] == row else f" from row {rows[year]}{hint if offer.layout.values[1:] else ''}"
            sheet.refuse(row, f"the year {year:g} is repeated{earlier}")
        name, rows[year] = f"{title} for {year:g}", row
        bare = re.sub(SYMBOLS, "", cell) if isinstance(cell, str) else cell
        if YEAR_MARK.search(str(when)) or (bare != cell and is_number(bare)):
            marked[ESTIMATE if is_number(bare) else GAP].append(f"{as_text(cell)} in {as_text(when)}")
            if not is_number(cell := bare):
                continue
        value = offer.layout.numerals.read(cell, row, name, signs)
        if value < 0 and NO_VALUE.fullmatch(repr(value)) and quantity.lower < 0:
            marked[GAP].append(f"{value:g} in {year:g}")
            continue
        values[year] = value * unit.factor
        if not quantity.lower <= values[year] <= quantity.upper:
            bounds = f"from {quantity.lower / unit.factor:g} to {quantity.upper / unit.factor:g}"
            hint = " If it is a percentage, put % in the header." if signs.get("%") else ""
            raise OutOfRange(f"{sheet.place(row)}: {name} is {value:g}, outside the range {bounds}.{hint}", offer.name)
    if not values:
        sheet.refuse(offer.row, f"{title} has no values")
    years = sorted(values)
    warnings = [f"{title} in {sheet.name} has {listed(cells, 3)}: {fate}" for fate, cells in marked.items() if cells]
    return Series(np.array(years), np.array([values[year] for year in years])), warnings
