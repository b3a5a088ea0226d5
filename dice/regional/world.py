"""The regions of a run, with their people and incomes until 2100: ours, or from a user's files."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from dice.multiregion.summary_text import MOST_NAMED
from dice.multiregion.table import Field, Regions, read_table_of_regions
from dice.regional.drivers import FIRST, INCOME, POPULATION, Drivers, read_drivers
from dice.regional.equations import WORLD_EMISSIONS
from madiam import InputError, Settings, formatting

BUILT_IN = Path(__file__).with_name("regions.csv")
FIELDS = {
    "population_millions": replace(POPULATION, default=np.nan),
    "income_usd_per_head": replace(INCOME, default=np.nan),
    "emissions_gtco2": Field("E0", 1e-6, 100, np.nan),
    "intensity_growth_percent": Field("gamma0", -10, 5, np.nan, is_percent=True),
    "cost_factor": Field("f", 0.05, 10, 1.0),
    "temperature_c": Field("theta", -10, 35, np.nan),
    "warming_slope": Field("beta", 0.2, 4, 1.0),
    "gini": Field("gini", 0, 0.9, np.nan),
    "price_level": Field("price_level", 0.05, 3, np.nan),
}
MOST_MISSING = 0.15  # of the world's emissions or output
MOST_TCO2_PER_THOUSAND_USD = 10


def read_world(settings: Settings) -> tuple[Regions, Drivers]:
    """The regions and their drivers, with incomes in the run's kind of dollars."""
    path = settings.regions.file
    regions = read_table_of_regions(path or BUILT_IN, FIELDS)[0]
    drivers = read_drivers(settings, regions)
    if drivers.names != regions.names:  # a file of drivers has brought its own
        columns = {one.symbol: np.full(len(drivers.names), one.default) for one in FIELDS.values()}
        others = formatting.listed([name for name in drivers.names if not regions.find(name)], MOST_NAMED)
        warning = (
            f"drivers.file has regions that are not ours ({others}), and there is no regions.file. So all its regions "
            "have the same costs and the same trend of carbon intensity."
        )
        regions = Regions(drivers.names, columns, drivers.names, [warning])
    if not regions.knows("E0") and drivers.emissions is not None:
        regions = replace(regions, columns=regions.columns | {"E0": drivers.emissions})
    need(regions, "emissions_gtco2", "Every run", f"give their emissions of {FIRST} in drivers.file")

    drivers = _in_the_runs_dollars(settings, regions, drivers)
    for name, intensity in zip(regions.names, regions.E0 / drivers.first_output, strict=True):
        if intensity > MOST_TCO2_PER_THOUSAND_USD:
            raise InputError(f"{name} emits {intensity:.3g} tCO2 per 1,000 dollars of output. Check the units.")
    if abs(regions.E0.sum() / WORLD_EMISSIONS - 1) > MOST_MISSING:
        drivers.warnings.append(
            f"The regions emit {regions.E0.sum():.3g} GtCO2 in {FIRST}, and the world {WORLD_EMISSIONS:g}. The climate "
            "knows only these regions, so they should cover the world."
        )
    return regions, drivers


def need(regions: Regions, column: str, purpose: str, otherwise: str) -> np.ndarray:
    if not regions.knows(FIELDS[column].symbol):
        advice = f"Give that column in regions.file, or {otherwise}."
        raise InputError(" ".join([f"{purpose} needs each region's {column}.", advice, *regions.warnings]))
    return regions.columns[FIELDS[column].symbol]


def _in_the_runs_dollars(settings: Settings, regions: Regions, drivers: Drivers) -> Drivers:
    money = settings.regions.money
    if (money == "ppp") != drivers.is_ppp:
        other = "ppp" if drivers.is_ppp else "market"
        levels = need(regions, "price_level", f"regions.money={money}", f"take regions.money={other}")
        income = drivers.income * levels[:, None] ** (1 if drivers.is_ppp else -1)
        drivers = replace(drivers, income=income, is_ppp=money == "ppp")
    if money == "ppp" or (target := settings.economy.initial_output) is None:
        return drivers
    total = drivers.first_output.sum()
    if abs(total / target - 1) > MOST_MISSING:
        drivers.warnings.append(
            f"The regions produce {total:.3g} trillion market dollars in {FIRST}, and all incomes are scaled to a "
            f"world of {target:g}. To leave them as they are, give economy.initial_output=null."
        )
    return replace(drivers, income=drivers.income * target / total)
