"""Chances from the draws: of passing a level of warming, and that a policy pays. Each names its period."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from madiam.account.comparison import GAIN_YEARS, gain_name
from madiam.record.record import Column, Findings
from madiam.studies.ensemble.draw import OF_BASELINE
from madiam.studies.ensemble.outcomes import Outcomes
from madiam.studies.uncertainty import CENTURY, PEAK, PEAK_THIS_CENTURY

ON_THE_LEVEL = 1e-6  # K: an optimum that sits on a warming limit has not passed it
NO_GAIN = 1e-6  # percent of consumption: less is the solver's tolerance


@dataclass(frozen=True)
class Chance:
    """`hits` of the `known` draws have the event. Of the rest of all `draws` that is not known."""

    hits: int
    known: int
    draws: int

    @property
    def value(self) -> float:
        return self.hits / self.known if self.known else np.nan

    @property
    def error(self) -> float:
        """Half of Wilson's interval for one standard error: unlike the plain formula, it is not zero at 0 or 1."""
        p, n = self.value, self.known
        return float(np.sqrt(p * (1 - p) / n + 1 / (4 * n**2)) / (1 + 1 / n)) if n else np.nan

    @property
    def bounds(self) -> tuple[float, float]:
        """The chance if none, or all, of the unknown draws had the event."""
        return self.hits / self.draws, (self.hits + self.draws - self.known) / self.draws

    @property
    def may_be_biased(self) -> bool:
        """Whether the unknown draws, which are often the hottest, leave more doubt than sampling does."""
        return 1 - self.known / self.draws > self.error

    def columns(self, suffix: str = "") -> dict[str, float]:
        least, most = self.bounds
        return {
            f"chance{suffix}": self.value,
            f"error{suffix}": self.error,
            f"least{suffix}": least,
            f"most{suffix}": most,
        }


@dataclass(frozen=True)
class Event:
    """A result above a level. `name` is the key of its chance among the figures."""

    name: str
    label: str
    result: str
    level: float
    until: float

    def chance(self, outcomes: Outcomes, unflagged: bool = False) -> Chance:
        values = outcomes.of_draws(self.result, unflagged)
        return Chance(int((values > self.level).sum()), values.size, outcomes.count)

    def in_baselines(self, outcomes: Outcomes) -> Chance | None:
        theirs = replace(self, result=OF_BASELINE + self.result)
        return theirs.chance(outcomes) if theirs.result in outcomes.names else None


def passing(outcomes: Outcomes, level: float, last_year: float) -> dict[str, Event]:
    """The events that warming passes a level by 2100 and by the run's last year, keyed by their names' suffix."""
    periods = {f"_until_{CENTURY}": (PEAK_THIS_CENTURY, CENTURY), "": (PEAK, last_year)}
    return {
        suffix: Event(
            f"chance_above_{level:g}_k{suffix}".replace(".", "_"),
            f"Chance of passing {level:g} °C by {year:g}",
            result,
            level + ON_THE_LEVEL,
            year,
        )
        for suffix, (result, year) in periods.items()
        if outcomes.among([result])
    }


def paying(outcomes: Outcomes, end: float) -> list[Event]:
    """The events that the policy raises welfare: until 2100, until 2200, and until the run's `end`."""
    return [
        Event(
            "chance_of_gain" + (f"_until_{until}" if until else ""),
            f"Chance of a welfare gain by {until or end:g}",
            gain_name(until),
            NO_GAIN,
            until or end,
        )
        for until in (*GAIN_YEARS, None)
        if outcomes.among([gain_name(until)])
    ]


def exceedance(outcomes: Outcomes, events: Mapping[float, Mapping[str, Event]]) -> Findings:
    """`events` are those of `passing`, by level."""
    rows = []
    for level, periods in events.items():
        row = {"warming_k": float(level)}
        for suffix, event in sorted(periods.items()):
            row |= event.chance(outcomes).columns(suffix) | ({} if suffix else {"until": event.until})
            if in_baselines := event.in_baselines(outcomes):
                row[f"baseline_chance{suffix}"] = in_baselines.value
        rows.append(row)
    every = [event for periods in events.values() for event in periods.values()]
    return _findings(outcomes, every, "exceedance", rows, "The chance that warming passes a level, by period")


def gains(outcomes: Outcomes, events: Sequence[Event]) -> Findings:
    rows = [{"until": event.until} | event.chance(outcomes).columns() for event in events]
    title = "The chance that the policy pays off: that welfare until a year is above that of the draw's own baseline"
    return _findings(outcomes, events, "chance_of_gain", rows, title)


def _findings(
    outcomes: Outcomes, events: Sequence[Event], table: str, rows: list[dict[str, float]], title: str
) -> Findings:
    if not events:
        return Findings()
    findings = Findings(tables={table: pd.DataFrame(rows)}, table_titles={table: title})
    for event in events:
        findings.add_figure(event.name, event.chance(outcomes).value, Column(event.label, "share"))
    return findings
