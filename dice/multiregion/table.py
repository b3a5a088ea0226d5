"""A table with a row for each region. Each model says which columns it has."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from madiam import InputError
from madiam.errors import did_you_mean
from madiam.inputs import Table, read_table

MOST_REGIONS, LONGEST_CODE, LONGEST_NAME = 150, 40, 60
WORLD = "World"


@dataclass(frozen=True)
class Field:
    """A column of numbers. Beyond its range a wrong unit is likelier than a true value."""

    symbol: str
    lower: float
    upper: float
    default: float | None = None  # if the column is left out; None if it is needed, and NaN if it may stay unknown
    is_percent: bool = False


@dataclass(frozen=True)
class Regions:
    """`regions.Q0` is a column by its symbol, with an item for each region."""

    names: list[str]  # the codes by which settings and columns call them
    columns: dict[str, np.ndarray]
    titles: list[str]  # spelt out
    warnings: list[str] = field(default_factory=list)

    def __getattr__(self, symbol: str) -> np.ndarray:
        if symbol not in vars(self).get("columns", ()):
            raise AttributeError(symbol)
        return self.columns[symbol]

    def knows(self, symbol: str) -> bool:
        return not np.isnan(self.columns[symbol]).any()

    def find(self, word: Any) -> str | None:
        """The region that a user means by its code or its name, whatever the case."""
        pairs = [*zip(self.titles, self.names, strict=True), *zip(self.names, self.names, strict=True)]
        return {spelling.casefold(): name for spelling, name in pairs}.get(" ".join(str(word).split()).casefold())

    def named(self, given: list[Any], where: str) -> list[str]:
        found: list[str] = []
        for word in map(str, given):
            if (name := self.find(word)) is None:
                hint = did_you_mean(word, self.names)
                raise InputError(f"{where}: {word} is no region.{hint} The regions are: {', '.join(self.names)}.")
            if name in found:
                raise InputError(f"{where} names {name} twice.")
            found.append(name)
        return found


def read_table_of_regions(path: str | Path, fields: Mapping[str, Field]) -> tuple[Regions, Table]:
    """The regions, and their table, by which a model can refuse a row."""
    needed = [name for name, one in fields.items() if one.default is None]
    table = read_table(path, ["region", *needed], ["name", *(name for name in fields if name not in needed)])
    if len(table) > MOST_REGIONS:
        raise InputError(f"{path} has {len(table)} regions; the limit is {MOST_REGIONS}.")
    names = _codes(table)
    columns = {
        one.symbol: checked_numbers(table, name, one, names) if table.has(name) else np.full(len(table), one.default)
        for name, one in fields.items()
    }
    return Regions(names, columns, _titles(table, names), table.warnings), table


def checked_numbers(table: Table, column: str, limits: Field, names: list[str]) -> np.ndarray:
    values, lower, upper = table.numbers(column, percent=limits.is_percent), limits.lower, limits.upper
    for row in np.flatnonzero((values < lower) | (values > upper)).tolist():
        table.refuse(row, f"{column} of {names[row]} is {values[row]:g}, outside the range {lower:g} to {upper:g}")
    return values


def _codes(table: Table) -> list[str]:
    names, seen = table.texts("region"), set()
    for row, name in enumerate(names):
        if not 0 < len(name) <= LONGEST_CODE:
            table.refuse(row, f"a region needs a name of 1 to {LONGEST_CODE} characters")
        if name.casefold() in (WORLD.casefold(), "total", "sum"):
            table.refuse(row, f"{name} is kept for the sum of all regions. Delete the row, or rename it")
        if name.casefold() in seen:
            table.refuse(row, f"the region {name} is repeated")
        seen.add(name.casefold())
    return names


def _titles(table: Table, codes: list[str]) -> list[str]:
    """Regions that were split from one row keep its name, so their codes must tell them apart."""
    titles = table.texts("name") if table.has("name") else codes
    for row, title in enumerate(titles):
        if len(title) > LONGEST_NAME:
            table.refuse(row, f"the name of {codes[row]} has more than {LONGEST_NAME} characters")
    titles = [title or code for title, code in zip(titles, codes, strict=True)]
    return [f"{name} ({code})" if titles.count(name) > 1 else name for name, code in zip(titles, codes, strict=True)]
