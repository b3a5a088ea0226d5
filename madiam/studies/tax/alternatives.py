"""The policies that study=compare sets side by side: each instrument, each use of revenue, and a late start."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from madiam.errors import InputError
from madiam.instruments import Instrument
from madiam.model import path_of
from madiam.studies.case import Case
from madiam.studies.response import Response, variant
from madiam.studies.tax.family import INSTANT, LEVEL, Family, PathFamily, named, setting_of
from madiam.studies.tax.government import Government, highest_level, price_path
from madiam.studies.tax.targets import MARGIN, NetZero

CAP_UNIT = "GtCO2/yr"
LOWEST_CAP = -10.0  # GtCO2/yr
FASTEST, USUAL = 10, 60  # years in which a cap falls to zero
# Each use of revenue by the instrument's settings that give it.
USES = {
    "revenue to business": {"reinvest": 0.0, "to_business": 1.0},
    "revenue to households": {"reinvest": 0.0, "to_business": 0.0},
    "revenue reinvested": {"reinvest": 1.0},
}


@dataclass(frozen=True)
class Alternative:
    """A family in which to search. `changes` are parameters that it holds, and `settings` those that built it."""

    name: str
    family: Family
    changes: dict[str, float] = field(default_factory=dict)
    settings: dict[str, Any] = field(default_factory=dict)
    guess: float | None = None  # of its level
    delay: float = 0.0


class Cap(PathFamily):
    """Permits fall along a straight line from the emissions of `first_year`, and its slope is chosen.

    The line ends in `last_year` if there is one, and otherwise at zero.
    """

    def __init__(
        self, case: Case, cap: Instrument, first_year: float, emissions: float, last_year: float | None
    ) -> None:
        grid = case.model.grid.years
        years = np.r_[first_year, grid[grid > first_year] if last_year is None else last_year]
        floor = 0.0 if last_year is None else LOWEST_CAP
        highest = emissions / FASTEST if last_year is None else (emissions - floor) / (last_year - first_year)

        def path(variables: Mapping[str, float]) -> np.ndarray:
            return np.maximum(emissions - variables[LEVEL] * (years - first_year), floor)

        super().__init__(case, cap, years, path, highest)
        self.usual = (emissions + MARGIN * NetZero.scale) / (USUAL if last_year is None else last_year - first_year)

    def words(self, level: float) -> str:
        return f"a fall of {level:.3g} Gt each year"

    def describe(self, response: Response) -> str:
        return self.instrument.in_words(response.solution, "brief")


class Late(PathFamily):
    """A price that keeps the course of `prices`, and steps up from zero in `start`. Its level is that year's."""

    def __init__(self, family: Family, prices: np.ndarray, start: float) -> None:
        years = family.case.model.grid.years
        shape = np.r_[0.0, prices[years >= start] / np.interp(start, years, prices)]

        def path(variables: Mapping[str, float]) -> np.ndarray:
            return np.minimum(variables[LEVEL] * shape, self.allowed)

        super().__init__(
            family.case, family.instrument, [start - INSTANT, *years[years >= start]], path, family.highest
        )

    def describe(self, response: Response) -> str:
        return f"{self.words(self.level(response))} in {self.years[1]:g}, on the same course"


def is_cap(instrument: Instrument) -> bool:
    return instrument.level is None and instrument.path is not None and instrument.unit == CAP_UNIT


def comparable(case: Case) -> list[Instrument]:
    """The instruments to compare, by default all that have a level or are a cap. One with a level comes first."""
    usable = {
        name: one for name, one in case.model.instruments.items() if is_cap(one) or (one.level and not one.is_limit)
    }
    return sorted(named(case, usable, case.settings.study.instruments or list(usable)), key=is_cap)


def turned_off(instrument: Instrument) -> dict[str, Any]:
    return dict.fromkeys(instrument.along([], [])) if is_cap(instrument) else instrument.at_level(0.0)


def leading(government: Government) -> Alternative:
    """The first instrument as it is set."""
    family = government.family
    uses = [name for name, changes in _uses(family).items() if _is_as_set(family, changes)]
    return Alternative(", ".join([family.instrument.name.capitalize(), *uses]), family)


def others(government: Government, instruments: list[Instrument], lead: Response | None) -> Iterator[Alternative]:
    """The alternatives after the leading one, whose answer is `lead` if it has one."""
    family, study = government.family, government.study_case.settings.study
    name, level = family.instrument.name.capitalize(), lead[family.key] if lead else None
    for use, changes in _uses(family).items() if study.uses_of_revenue else ():
        if not _is_as_set(family, changes):
            yield Alternative(f"{name}, {use}", family, changes, guess=level)
    for instrument in instruments:
        if is_cap(instrument):
            yield _cap(government, instrument)
        else:
            is_price = instrument.unit.startswith("USD/tC")
            highest = highest_level(government.study_case, instrument) if is_price else None
            yield Alternative(instrument.name.capitalize(), Family(family.case, instrument, highest))
    for delay in sorted(study.delays or ()):
        if late := _late(government, delay, lead):
            yield late


def refuse_unfit_delays(government: Government) -> None:
    for delay in government.study_case.settings.study.delays or ():
        start, years = government.family.first_year + delay, government.case.model.grid.years
        if np.abs(years[:-1] - start).min() > INSTANT:
            raise InputError(f"study.delays: {start:g} is not on the time grid. Take a multiple of time.step.")


def _uses(family: Family) -> dict[str, dict[str, float]]:
    """The model's uses of revenue, as its parameters. Where it cannot pay business, households get the revenue."""
    uses = {}
    for name, shares in USES.items():
        keys = {setting: family.setting(setting) for setting in shares}
        if any(keys.values()) and all(keys[setting] or not share for setting, share in shares.items()):
            uses[name] = {key: shares[setting] for setting, key in keys.items() if key}
    return uses


def _is_as_set(family: Family, changes: dict[str, float]) -> bool:
    return all(family.origin.settings[key] == value for key, value in changes.items())


def _cap(government: Government, cap: Instrument) -> Alternative:
    """Banked permits would be used after the year of net zero, so for that target there is no bank."""
    case, baseline, first_year = government.family.case, government.society.baseline, government.family.first_year
    year = next((target.year for target in government.targets if isinstance(target, NetZero)), None)
    banking = setting_of(case, cap, "banking")
    settings = {banking: False} if banking and year else {}
    emissions = float(np.interp(first_year, baseline.years, path_of(baseline, "emissions")))
    last_year = None if year is None else max(year, first_year + 1)
    family = Cap(variant(case, settings) if settings else case, cap, first_year, emissions, last_year)
    banks = "" if not banking else " with banking" if family.case.settings[banking] else " without banking"
    return Alternative(f"{cap.name.capitalize()}{banks}", family, settings=settings, guess=family.usual)


def _late(government: Government, delay: float, lead: Response | None) -> Alternative | None:
    """The leading instrument with its timing shifted. The targets stay where they are."""
    family = government.family
    name, start = f"{family.instrument.name.capitalize()}, {delay:g} years late", family.first_year + delay
    guess = lead[family.key] if lead else None
    timing = [family.setting(setting) for setting in ("announcement_year", "ramp_start", "ramp_end")]
    if all(timing):
        settings = dict(zip(map(str, timing), (start, start, family.full_year + delay), strict=True))
        late = Family(variant(family.case, settings), family.instrument, family.highest)
        return Alternative(name, late, settings=settings, guess=guess, delay=delay)
    if not (guess and lead and family.instrument.path) or (prices := price_path(family, lead.solution)) is None:
        return None
    # With no year of announcement the model foresees the delay.
    return Alternative(f"{name}, foreseen", Late(family, prices, start), guess=guess, delay=delay)
