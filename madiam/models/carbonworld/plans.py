"""Plans: the rates at which abatement, efficiency and efficiency's credit grow."""

from dataclasses import dataclass, field

import numpy as np

from madiam.control.grid import MOST_INTERVALS
from madiam.errors import InputError
from madiam.inputs import Choice, Quantity, Reading, read_file, refuse_without_file
from madiam.settings import Settings

DECADE = 10
RATES = {
    "abatement_rate": ("Growth of abatement", "GtCO2/yr per yr"),
    "efficiency_rate": ("Growth of energy saved", "EJ/yr per yr"),
    "credit_rate": ("Growth of abatement credited to efficiency", "GtCO2/yr per yr"),
}
FASTEST = 1e4


@dataclass(frozen=True)
class Plan:
    """Each of `rates` holds from its entry in `years` to the next, and the last for ever. Before, they are zero."""

    title: str
    years: np.ndarray
    rates: dict[str, np.ndarray]
    reading: Reading = field(default_factory=Reading)  # of a user's file

    def at(self, rate: str, years: np.ndarray) -> np.ndarray:
        return _held(self.years, self.rates[rate], years)


def read_plan(settings: Settings) -> Plan:
    start = settings.time.start
    refuse_without_file(settings.plan)
    if settings.plan.file is not None:
        return _from_file(settings.plan.file, Choice.of(settings.plan), start, start + settings.time.horizon)
    name = settings.plan.built_in
    if name == "none":
        return Plan("no mitigation", np.array([start]), {rate: np.zeros(1) for rate in RATES})
    skipped = settings.plan.first_row - 1
    rates = {rate: np.r_[settings.plans[name][rate][skipped:], 0.0] for rate in RATES}
    return Plan(f"the {name} plan", start + DECADE * np.arange(rates["abatement_rate"].size), rates)


def _from_file(file: str, choice: Choice, start: float, end: float) -> Plan:
    wanted = {
        rate: Quantity(
            (rate,), dict.fromkeys((unit, unit.replace(" per yr", "2")), 1.0), -FASTEST, FASTEST, column=rate
        )
        for rate, (_, unit) in RATES.items()
    }
    reading = read_file(file, wanted, choice)
    series = reading.series
    years = np.unique(np.concatenate([one.years for one in series.values()]))
    if years.size > MOST_INTERVALS + 1:
        raise InputError(f"{file} has {years.size} years; the limit is {MOST_INTERVALS + 1}.")
    if not start <= years[0] < end:
        raise InputError(f"{file} starts in {years[0]:g}, outside the run from {start:g} to {end:g}. See time.start.")
    rates = {rate: _held(one.years, one.values, years) for rate, one in series.items()}
    return Plan("your plan", years, rates, reading)


def _held(years: np.ndarray, values: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    return np.r_[0.0, values][np.searchsorted(years.round(6), wanted.round(6), side="right")]
