"""The table of regions: Nordhaus's twelve, or a user's own. docs/regions.md explains its columns."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from madiam import InputError
from madiam.errors import did_you_mean
from madiam.inputs import Table, read_table

BUILT_IN = Path(__file__).with_name("regions.csv")
MOST_REGIONS, LONGEST_NAME = 150, 40
WORLD = "World"
GROWTH_YEARS = (2005, 2015, 2025, 2035, 2045, 2055, 2105, 2205, 2215)
# For each column its symbol, its range, and its value if it is left out. Beyond a range a wrong unit is likelier.
COLUMNS: dict[str, tuple[str, float, float, float | None]] = {
    "population_millions": ("L0", 1e-3, 2e4, None),
    "output_tn_usd": ("Q0", 1e-5, 500, None),
    "capital_tn_usd": ("K0", 1e-5, 2000, None),
    "emissions_gtc": ("e0", 1e-7, 30, None),
    "income_growth_percent": ("g", -5, 15, None),
    "relative_income": ("J", 0.01, 3, None),
    "intensity_growth_percent": ("gamma", -10, 5, None),
    "intensity_factor": ("x", 0.1, 10, 1.0),
    "backstop_factor": ("b", 0.05, 10, 1.0),
    "damage_linear": ("a1", -2, 5, None),
    "damage_quadratic": ("a2", 0, 2, None),
    "sea_damage_linear": ("d1", 0, 20, 0.0),
    "sea_damage_quadratic": ("d2", 0, 5, 0.0),
    "productivity_factor": ("shift", 0.5, 2, 1.0),
} | {f"population_growth_{year}": (f"n{year}", -50, 60, None if year == 2005 else 0.0) for year in GROWTH_YEARS}
MOST_CAPITAL_PER_OUTPUT, MOST_TC_PER_THOUSAND_USD = 30, 3


@dataclass(frozen=True)
class Regions:
    """`regions.Q0` is a column by its symbol, with an item for each region."""

    names: list[str]
    columns: dict[str, np.ndarray]

    def __getattr__(self, symbol: str) -> np.ndarray:
        if symbol not in vars(self).get("columns", ()):
            raise AttributeError(symbol)
        return self.columns[symbol]

    def named(self, given: list[Any], where: str) -> list[str]:
        """The regions that a user's words mean, whatever their case."""
        known, found = {name.casefold(): name for name in self.names}, []
        for word in map(str, given):
            if (name := known.get(" ".join(word.split()).casefold())) is None:
                hint = did_you_mean(word, self.names)
                raise InputError(f"{where}: {word} is no region.{hint} The regions are: {', '.join(self.names)}.")
            if name in found:
                raise InputError(f"{where} names {name} twice.")
            found.append(name)
        return found


def read_regions(path: str | None) -> Regions:
    needed = [name for name, (*_, default) in COLUMNS.items() if default is None]
    table = read_table(path or BUILT_IN, ["region", *needed], [name for name in COLUMNS if name not in needed])
    if len(table) > MOST_REGIONS:
        raise InputError(f"{path} has {len(table)} regions; the limit is {MOST_REGIONS}.")
    names, columns = _names(table), {}
    for column, (symbol, lower, upper, default) in COLUMNS.items():
        values = table.numbers(column) if table.has(column) else np.full(len(table), default)
        for row in np.flatnonzero((values < lower) | (values > upper)).tolist():
            table.refuse(row, f"{column} of {names[row]} is {values[row]:g}, outside the range {lower:g} to {upper:g}")
        columns[symbol] = values
    for column, most in (("capital_tn_usd", MOST_CAPITAL_PER_OUTPUT), ("emissions_gtc", MOST_TC_PER_THOUSAND_USD)):
        for row in np.flatnonzero(columns[COLUMNS[column][0]] > most * columns["Q0"]).tolist():
            table.refuse(row, f"{column} of {names[row]} is over {most} times its output_tn_usd. Check their units")
    return Regions(names, columns)


def _names(table: Table) -> list[str]:
    names, seen = table.texts("region"), set()
    for row, name in enumerate(names):
        if not 0 < len(name) <= LONGEST_NAME:
            table.refuse(row, f"a region needs a name of 1 to {LONGEST_NAME} characters")
        if name.casefold() in (WORLD.casefold(), "total", "sum"):
            table.refuse(row, f"{name} is kept for the sum of all regions. Delete the row, or rename it")
        if name.casefold() in seen:
            table.refuse(row, f"the region {name} is repeated")
        seen.add(name.casefold())
    return names
