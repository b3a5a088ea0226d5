"""Time series from users' files."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from madiam.errors import InputError
from madiam.inputs import layouts
from madiam.inputs.files import read_sheets
from madiam.inputs.matching import Match, advice, matches
from madiam.inputs.numerals import as_year, is_number, why_not_a_number
from madiam.inputs.quantities import Quantity
from madiam.inputs.sheet import listed, quoted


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
        """Linear between the given years, and constant beyond them."""
        return np.interp(years, self.years, self.values)


def read_series(path: str | Path, quantities: Mapping[str, Quantity], optional: bool = False) -> dict[str, Series]:
    """Read time series from a CSV or xlsx file, in any layout of docs/files.md.

    Args:
        path: The file.
        quantities: What to look for, by the names that messages use.
        optional: Whether the file needs only one of them.

    Returns:
        The series that were found, by those names.

    Raises:
        InputError: A series is missing, has no usable unit, is one of several, or has a bad cell.

    Example:
        >>> _ = Path("tax.csv").write_text("year;Tax ($/tCO2)\\n2030;100")
        >>> read_series("tax.csv", {"tax": madiam.inputs.CARBON_PRICE})["tax"].values  # in USD/tC
        array([366.4])
    """
    offers = [offer for sheet in read_sheets(path, layouts.likeness) for offer in layouts.offers(sheet)]
    if not offers:
        raise InputError(
            f"{path} has no header row with a column 'year' beside the values, or with the IAMC columns "
            f"Variable, Unit and years. {advice(next(iter(quantities.values())))}."
        )
    found = {name: matches(offers, quantity) for name, quantity in quantities.items()}
    missing = [name for name in quantities if not found[name]]
    if missing and (not optional or len(missing) == len(quantities)):
        wanted = f"any of {listed(missing)}" if optional and missing[1:] else missing[0]
        has = listed(list(dict.fromkeys(offer.name for offer in offers)))
        cause = f"there is no series for {wanted}, only {has}. {advice(quantities[missing[0]])}"
        offers[0].numerals.sheet.refuse(offers[0].row, cause)
    return {name: _only(found[name], quantity, name) for name, quantity in quantities.items() if found[name]}


def _only(found: list[Match], quantity: Quantity, name: str) -> Series:
    """A file may give a quantity twice, as in two units, if both say the same."""
    first = _convert(found[0], quantity)
    for match in found[1:]:
        other = _convert(match, quantity)
        if not (np.array_equal(first.years, other.years) and np.allclose(first.values, other.values, 1e-9, 0)):
            raise InputError(f"Both {found[0].offer.place} and {match.offer.place} give {name}. Keep one of them.")
    return first


def _convert(match: Match, quantity: Quantity) -> Series:
    offer, sheet = match.offer, match.offer.numerals.sheet
    if not offer.points:
        sheet.refuse(offer.row, f"{quoted(offer.name)} has no values")
    signs = {"$": 0} if "usd" in match.unit else {}
    if "%" in quantity.units:
        signs["%"] = 0 if match.unit == "percent" else -2
    rows: dict[float, int] = {}
    values: dict[float, float] = {}
    for point in offer.points:
        row, year = point.row.number, as_year(point.year)
        if year is None:
            is_other = is_number(point.year) or (not str(point.year).startswith("=") and point.year != "")
            cause = f"is {quoted(point.year)}, not a calendar year" if is_other else why_not_a_number(point.year)
            sheet.refuse(row, f"the year {cause}")
        if year in rows:
            earlier = "" if rows[year] == row else f" from row {rows[year]}"
            sheet.refuse(row, f"the year {year:g} is repeated{earlier}")
        name = f"{quoted(offer.name)} for {year:g}"
        value = offer.numerals.read(point.value, row, name, signs)
        rows[year], values[year] = row, value * match.factor
        if not quantity.lower <= values[year] <= quantity.upper:
            lower, upper = quantity.lower / match.factor, quantity.upper / match.factor
            hint = ". If it is a percentage, put % in the header" if signs.get("%") else ""
            sheet.refuse(row, f"{name} is {value:g}, outside the range from {lower:g} to {upper:g}{hint}")
    years = sorted(values)
    return Series(np.array(years), np.array([values[year] for year in years]))
