"""What users can prescribe for the regions: a club, a carbon tax and saving rates."""

from collections.abc import Mapping
from typing import Any

import casadi as ca
import numpy as np

from dice.rice.regions import WORLD, Regions
from madiam import Game, InputError, Settings, policy
from madiam.inputs import CARBON_PRICE, Choice, Quantity, Reading, quantity_for, read_by_place
from madiam.units import CO2_PER_C

BY_REGION = "tax.by_region_usd_per_tco2"
HIGHEST_TAX, HIGHEST_SAVING = 3000, 0.9
SAVING = Quantity(("saving", "saving rate", "s"), quantity_for("saving", "share").units, 0, HIGHEST_SAVING)


def by_period(game: Game, table: Any) -> Any:
    """The column of a table for the current period, as an expression of time."""
    return ca.mtimes(ca.SX(table), game.t == ca.DM(game.grid.times[:-1]))


def club(settings: Settings, regions: Regions) -> list[str]:
    given = settings["regions.club"]
    if isinstance(given, Mapping):
        raise InputError("regions.club is a list of regions, as in 'regions.club=[US,EU,Japan]'.")
    names = [] if given is None else given if isinstance(given, list) else [given]
    return regions.named(names, "regions.club")


def has_tax(settings: Settings) -> bool:
    return any(settings[key] is not None for key in (BY_REGION, *(f"tax.{name}" for name in policy.TAX_SOURCES)))


def tax(game: Game, regions: Regions) -> Any:
    """Each region's, in dollars of the run's price year per tCO2."""
    settings, source = game.settings, policy.tax_source(game)
    if settings[BY_REGION] is not None:
        if source:
            raise InputError(f"{BY_REGION} and tax.{source} both give the tax. Keep one of them.")
        level = _levels(game, regions)
    elif source == "file" and (readings := _read(game, regions, "tax.file", CARBON_PRICE, Choice.of(settings.tax))):
        if untaxed := [name for name in regions.names if name not in readings]:
            game.notes.append(f"tax.file has no row for {', '.join(untaxed)}, so there the tax is zero.")
        starts = [s.years[0] for reading in readings.values() for s in reading.series.values() if s.values[0] > 0]
        game.tax_path_start = max(starts, default=None)
        factor = game.parameter("tax.factor", settings.tax.factor, neutral=0.0)
        return factor * _paths(game, readings) / CO2_PER_C
    elif (path := policy.tax_path(game)) is not None:
        return path / CO2_PER_C
    else:
        level = policy.tax_level(game) / CO2_PER_C
    game.idle_without_policy.add("tax.growth")
    return level * (1 + game.p.tax.growth) ** (game.year - int(game.settings.abatement.first_year))


def saving(game: Game, regions: Regions) -> Any:
    readings = _read(game, regions, "economy.saving_file", SAVING, Choice(prefix="economy."))
    if missing := [name for name in regions.names if name not in readings]:
        raise InputError(
            f"economy.saving_file needs the columns year, region and saving, and has no row for {', '.join(missing)}."
        )
    return _paths(game, readings)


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
    return ca.vertcat(*levels.values())


def _read(game: Game, regions: Regions, setting: str, quantity: Quantity, choice: Choice) -> dict[str, Reading]:
    readings = read_by_place(game.settings[setting], f"the {quantity.names[0]}", quantity, choice)
    has_world = readings.pop(WORLD, None) is not None
    for_all = f" To give all regions the world's, add '{choice.prefix}select={{Region:World}}'."
    for_all *= has_world and quantity is CARBON_PRICE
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
        game.notes += [
            f"{setting} is read region by region. {note}" for note in next(iter(readings.values())).notes[:1]
        ]
    game.warnings += dict.fromkeys(text for one in readings.values() for text in one.warnings(game.price_year))
    return dict(zip(names, readings.values(), strict=True))


def _paths(game: Game, readings: dict[str, Reading]) -> Any:
    table = np.zeros((len(game.players), game.grid.intervals))
    for name, reading in readings.items():
        (series,) = reading.series.values()
        table[game.players.index(name)] = series.at(game.grid.years)
    return by_period(game, table)
