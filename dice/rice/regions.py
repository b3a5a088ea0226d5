"""RICE-2010's table of regions: Nordhaus's twelve, or a user's own. docs/regions.md explains its columns."""

from pathlib import Path

import numpy as np

from dice.multiregion.table import Field, Regions, read_table_of_regions

BUILT_IN = Path(__file__).with_name("regions.csv")
GROWTH_YEARS = (2005, 2015, 2025, 2035, 2045, 2055, 2105, 2205, 2215)
FIELDS = {
    "population_millions": Field("L0", 1e-3, 2e4),
    "output_tn_usd": Field("Q0", 1e-5, 500),
    "capital_tn_usd": Field("K0", 1e-5, 2000),
    "emissions_gtc": Field("e0", 1e-7, 30),
    "income_growth_percent": Field("g", -5, 15, is_percent=True),
    "relative_income": Field("J", 0.01, 3),
    "intensity_growth_percent": Field("gamma", -10, 5, is_percent=True),
    "intensity_factor": Field("x", 0.1, 10, 1.0),
    "backstop_factor": Field("b", 0.05, 10, 1.0),
    "damage_linear": Field("a1", -2, 5, is_percent=True),
    "damage_quadratic": Field("a2", 0, 2, is_percent=True),
    "sea_damage_linear": Field("d1", 0, 20, 0.0, is_percent=True),
    "sea_damage_quadratic": Field("d2", 0, 5, 0.0, is_percent=True),
    "productivity_factor": Field("shift", 0.5, 2, 1.0),
} | {
    f"population_growth_{year}": Field(f"n{year}", -50, 60, None if year == 2005 else 0.0, is_percent=True)
    for year in GROWTH_YEARS
}
MOST_CAPITAL_PER_OUTPUT, MOST_TC_PER_THOUSAND_USD = 30, 3


def read_regions(path: str | None) -> Regions:
    regions, table = read_table_of_regions(path or BUILT_IN, FIELDS)
    for column, most in (("capital_tn_usd", MOST_CAPITAL_PER_OUTPUT), ("emissions_gtc", MOST_TC_PER_THOUSAND_USD)):
        for row in np.flatnonzero(regions.columns[FIELDS[column].symbol] > most * regions.Q0).tolist():
            name = regions.names[row]
            table.refuse(row, f"{column} of {name} is over {most} times its output_tn_usd. Check their units")
    return regions
