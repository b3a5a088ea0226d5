"""What users can prescribe for the regions: a club, a carbon tax, and other paths by region."""

from collections.abc import Mapping
from typing import Any

import casadi as ca
import numpy as np

from dice.bounds import tax_growth
from dice.multiregion.table import WORLD, Regions
from madiam import Game, InputError, Settings, policy, shapes
from madiam.inputs import CARBON_PRICE, Choice, Quantity, Reading, read_by_place
from madiam.units import CO2_PER_C

BY_REGION = "tax.by_region_usd_per_tco2"
TAX_SOURCES = (BY_REGION, *(f"tax.{name}" for name in policy.TAX_SOURCES))
HIGHEST_TAX = 3000


def by_period(game: Game, table: Any) -> Any:
    """The column of a table for the current period, as an expression of time."""
    return ca.mtimes(ca.SX(table), game.t == ca.DM(game.grid.times[:-1]))


def club(settings: Settings, regions: Regions) -> list[str]:
    given = settings["regions.club"]
    if isinstance(given, Mapping):
        raise InputError("regions.club is a list of regions, as in 'regions.club=[US,EU]'.")
    names = [] if given is None else given if isinstance(given, list) else [given]
    return regions.named(names, "regions.club")


def has_tax(settings: Settings) -> bool:
    return any(settings[key] is not None for key in TAX_SOURCES)


def tax(game: Game, regions: Regions, start: int) -> Any:
    """For all regions or for each, in dollars of the run's price year per tCO2. A level is that of the year `start`."""
    settings, source = game.settings, policy.tax_source(game)
    if settings[BY_REGION] is not None:
        if source:
            raise InputError(f"{BY_REGION} and tax.{source} both give the tax. Keep one of them.")
        level = _levels(game, regions)
    elif source == "file" and (readings := read(game, regions, "tax.file", CARBON_PRICE, Choice.of(settings.tax))):
        if left_out := [name for name in regions.names if name not in readings]:
            game.notes.append(f"tax.file has no row for {', '.join(left_out)}, so there the tax is zero.")
        series = [one for reading in readings.values() for one in reading.series.values()]
        game.tax_path_start = max((one.years[0] for one in series if one.values[0] > 0), default=None)
        for one in series:
            policy.warn_of_coarse_grid(game, "tax.file", one.years.tolist(), one.values.tolist())
        return game.parameter("tax.factor", settings.tax.factor, neutral=0.0) * paths(game, readings) / CO2_PER_C
    elif (path := policy.tax_path(game)) is not None:
        return path / CO2_PER_C
    else:
        level = policy.tax_level(game) / CO2_PER_C
    return level * tax_growth(game, game.year - start, start)


def read(game: Game, regions: Regions, setting: str, quantity: Quantity, choice: Choice) -> dict[str, Reading]:
    """A file's series for each region that it names. It is empty if the file has only the world's."""
    readings = read_by_place(game.settings[setting], f"the {quantity.names[0]}", quantity, choice)
    has_world, for_all = readings.pop(WORLD, None) is not None, ""
    if has_world and quantity is CARBON_PRICE:
        for_all = f" To give all regions the world's, add '{choice.prefix}select={{Region:World}}'."
    try:
        names = regions.named(list(readings), setting)
    except InputError as error:
        raise InputError(f"{error}{for_all}") from error
    if has_world and (missing := [name for name in regions.names if name not in names]):
        raise InputError(
            f"{setting} has rows for the world, but none for {', '.join(missing)}, who may have the world's or none. "
            f"Add their rows, or delete the world's.{for_all}"
        )
    if readings:
        first = next(iter(readings.values()))
        game.notes += [f"{setting} is read region by region. {note}" for note in first.notes[:1]]
    game.warnings += dict.fromkeys(text for one in readings.values() for text in one.warnings(game.price_year))
    return dict(zip(names, readings.values(), strict=True))


def paths(game: Game, readings: dict[str, Reading]) -> Any:
    """Each region's series as an expression of time. It is zero for a region that has none."""
    series = [next(iter(readings[name].series.values())) if name in readings else None for name in game.players]
    if game.grid.discrete:
        years = game.grid.years
        return by_period(game, np.array([one.at(years) if one else np.zeros(years.size) for one in series]))
    return ca.vertcat(*(shapes.through(game, one.years.tolist(), one.values.tolist()) if one else 0 for one in series))


def _levels(game: Game, regions: Regions) -> Any:
    given = game.settings[BY_REGION]
    if not isinstance(given, Settings):
        raise InputError(f"{BY_REGION} gives regions their tax, as in '{BY_REGION}={{US:50,EU:80}}'.")
    game.settings.read.add(BY_REGION)
    levels = dict.fromkeys(regions.names, 0.0)
    for name, (key, value) in zip(regions.named(list(given), BY_REGION), given.to_dict().items(), strict=True):
        if isinstance(value, bool) or not isinstance(value, int | float) or not 0 <= value <= HIGHEST_TAX:
            raise InputError(f"{BY_REGION}: the tax of {name} is {value}; it must be from 0 to {HIGHEST_TAX}.")
        levels[name] = game.parameter(f"{BY_REGION}.{key}", value, neutral=0.0)
    return ca.SX(ca.vertcat(*levels.values()))
