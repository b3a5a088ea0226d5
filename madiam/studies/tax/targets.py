"""Targets: what a policy must achieve. Each is an upper bound on some values of a run."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import ROUND_CEILING, Context
from math import ceil, inf
from typing import Any, ClassVar

import numpy as np

from madiam.account.outcomes import cumulative
from madiam.control.problem import Solution
from madiam.errors import InputError
from madiam.model import Model, path_of, roles_of
from madiam.record.formatting import in_celsius, listed
from madiam.record.record import Check, Column, Findings, KeyFigure

CENTURY = 2100
MARGIN = 1e-5  # of a target's scale. A search aims this far within a target, and may miss its aim by as much
ROUNDING = 1e-9
EMITTED = "cumulative_emissions_gtco2"
SETTINGS = ("warming_limit", "budget_gtco2", "net_zero_year")  # under `study`; each sets one target


class Target(ABC):
    """A target holds if all of its `values` are at or below its `limit`. Subclass it for a target of your own.

    Example:
        >>> print(round(WarmingLimit(2.0).value(solution), 2))  # against its limit of 2
        3.48
    """

    name: ClassVar[str]  # of its check
    unit: ClassVar[str]
    scale: ClassVar[float] = 1.0  # a large miss, in that unit
    verb: ClassVar[str] = "meet"  # to go before its title
    limit: float

    @property
    @abstractmethod
    def title(self) -> str:
        """Such as "2 °C until 2100"."""

    @property
    @abstractmethod
    def label(self) -> str:
        """What `value` is, with its period."""

    @abstractmethod
    def values(self, solution: Solution) -> np.ndarray:
        """What is limited. Searches differentiate it, so it may read only a solution's columns and values."""

    @abstractmethod
    def nearest(self, solution: Solution) -> tuple[str, dict[str, float]]:
        """The tightest such target that a run meets, as a clause and as figures."""

    @property
    def shown_unit(self) -> str:
        return in_celsius(self.unit)

    def value(self, solution: Solution) -> float:
        return float(self.values(solution).max())

    def excess(self, solution: Solution) -> np.ndarray:
        """The scaled miss of each value. One that a bound of the model holds right at the limit is safely met."""
        excess = (self.values(solution) - self.limit) / self.scale
        return np.where(np.abs(excess) < ROUNDING, -1.0, excess)

    def is_met(self, solution: Solution) -> bool:
        return bool(self.excess(solution).max() <= 0)

    def binds(self, solution: Solution) -> bool:
        return self.value(solution) >= self.limit - 3 * MARGIN * self.scale

    def findings(self, solution: Solution, baseline: Solution) -> Findings:
        """The check that the answer meets this target, and its row among the key figures."""
        value, without = self.value(solution), self.value(baseline)
        check = Check(f"The miss of the target {self.title}", max(value - self.limit, 0.0), ROUNDING * self.scale)
        shown = 0.0 if self.binds(solution) and not self.limit else value
        row = KeyFigure(
            self.label, self.unit, shown, without, f"{shown - without:+z,.{max(2 - int(np.log10(self.scale)), 0)}f}"
        )
        return Findings(checks={self.name: check}, key_figures=[row])


@dataclass(frozen=True)
class WarmingLimit(Target):
    """Warming stays at or below `limit`, in K, from `first_year` to `last_year`. Before that it may overshoot.

    Example:
        >>> WarmingLimit(3.0, last_year=2100).is_met(solution)  # DICE-2016R's optimum reaches 3.48
        False
    """

    limit: float
    first_year: float | None = None
    last_year: float = CENTURY
    name, unit, verb = "warming_limit", "K", "hold warming to"

    @property
    def period(self) -> str:
        if self.first_year is None:
            return f"until {self.last_year:g}"
        if self.first_year >= self.last_year:
            return f"in {self.first_year:g}"
        return f"from {self.first_year:g} to {self.last_year:g}"

    @property
    def title(self) -> str:
        return f"{self.limit:.4g} °C {self.period}"

    @property
    def label(self) -> str:
        is_one_year = self.first_year is not None and self.first_year >= self.last_year
        return f"{'Warming' if is_one_year else 'Peak warming'} {self.period}"

    def values(self, solution: Solution) -> np.ndarray:
        return np.interp(self._years(solution), solution.years, path_of(solution, "warming"))

    def nearest(self, solution: Solution) -> tuple[str, dict[str, float]]:
        lowest, year = self.value(solution), float(self._years(solution)[self.values(solution).argmax()])
        figures = {"lowest_limit": lowest, "limit_excess": lowest - self.limit, "limit_excess_year": year}
        return f"the lowest reachable peak is {_rounded_up(lowest):g} °C, in {year:g}", figures

    def _years(self, solution: Solution) -> np.ndarray:
        return _span(solution.years, self.first_year or solution.years[0], self.last_year)


@dataclass(frozen=True)
class Budget(Target):
    """Net CO2 emissions from `first_year` to `last_year` add up to at most `limit`, in GtCO2.

    Example:
        >>> Budget(800, 2025, 2100).title
        '800 GtCO2 from 2025 to 2100'
    """

    limit: float
    first_year: float
    last_year: float = CENTURY
    name, unit, scale, verb = "budget", "GtCO2", 1000.0, "hold net CO2 to"

    @property
    def title(self) -> str:
        return f"{self.limit:g} GtCO2 from {self.first_year:g} to {self.last_year:g}"

    @property
    def label(self) -> str:
        return f"Cumulative net CO2, {self.first_year:g} to {self.last_year:g}"

    def values(self, solution: Solution) -> np.ndarray:
        return np.array([total(solution, "emissions", self.first_year, self.last_year)])

    def nearest(self, solution: Solution) -> tuple[str, dict[str, float]]:
        lowest = self.value(solution)
        return f"the lowest reachable budget is {_rounded_up(lowest):g} GtCO2", {"lowest_budget_gtco2": lowest}

    def findings(self, solution: Solution, baseline: Solution) -> Findings:
        findings = super().findings(solution, baseline)
        findings.add_figure("budget_used_gtco2", self.value(solution), Column(self.label, self.unit))
        return findings


@dataclass(frozen=True)
class NetZero(Target):
    """Net CO2 emissions stay at or below zero from `year` until 2100.

    Example:
        >>> NetZero(2050).title
        'net zero by 2050'
    """

    year: float
    name, unit, scale, limit, verb = "net_zero", "GtCO2/yr", 10.0, 0.0, "reach"

    @property
    def title(self) -> str:
        return f"net zero by {self.year:g}"

    @property
    def label(self) -> str:
        if self.year >= CENTURY:
            return f"Net CO2 in {self.year:g}"
        return f"Highest net CO2, {self.year:g} to {CENTURY}"

    def values(self, solution: Solution) -> np.ndarray:
        return np.interp(_span(solution.years, self.year, CENTURY), solution.years, path_of(solution, "emissions"))

    def nearest(self, solution: Solution) -> tuple[str, dict[str, float]]:
        for year in range(ceil(self.year), CENTURY + 1):
            if NetZero(year).is_met(solution):
                return f"the earliest reachable year of net zero is {year}", {"earliest_net_zero_year": year}
        left = self.value(solution)
        clause = (
            f"net zero is not held in any year until {max(self.year, CENTURY):g}: "
            f"from {self.year:g} on, up to {_rounded_up(left):g} GtCO2 a year remain"
        )
        return clause, {"lowest_net_emissions_gtco2": left}


def targets_of(model: Model, study: Mapping[str, Any]) -> list[Target]:
    """The targets that a study's settings give. `study` maps the names under `study.` to their values."""
    for name in SETTINGS:
        if isinstance(study[name], list):
            raise InputError(f"study.{name} must be one number here. For a list, use study=frontier.")
    for name, needed in (("warming_from", "warming_limit"), ("budget_from", "budget_gtco2")):
        if study[name] is not None and study[needed] is None:
            raise InputError(f"study.{name} has no effect without study.{needed}.")
    years, until = model.grid.years, study["until"]
    first, last = years[0].item(), years[-1].item()

    def year(name: str, latest: float) -> float | None:
        if study[name] is not None and not first <= study[name] <= latest:
            raise InputError(f"study.{name} is {study[name]:g}; it must lie between {first:g} and {latest:g}.")
        return study[name]

    targets: list[Target] = []
    if study["warming_limit"] is not None:
        last_counted = years[years <= (year("until", last) or inf)][-1].item()
        targets.append(WarmingLimit(study["warming_limit"], year("warming_from", until or last), last_counted))
    if study["budget_gtco2"] is not None:
        end = year("until", last) or min(CENTURY, last)
        targets.append(Budget(study["budget_gtco2"], year("budget_from", end - 1) or first, end))
    if study["net_zero_year"] is not None:
        targets.append(NetZero(year("net_zero_year", last) or first))
    if any(not isinstance(target, WarmingLimit) for target in targets) and not roles_of(model).emissions:
        raise InputError(f"A budget or a year of net zero needs emissions. {roles_of(model).lacking('emissions')}")
    return targets


def counting_emissions(model: Model) -> dict[str, str]:
    """The settings under which the solver itself adds up a budget. The trapezoid rule is off by half a percent."""
    if model.grid.discrete or "emissions" not in model:
        return {}
    return {"parts.cumulative_emissions._target_": f"{__name__}.{cumulative_emissions.__name__}"}


def cumulative_emissions(model: Model) -> None:
    """A part that changes nothing, and gives the column EMITTED."""
    emitted = model.state("net CO2 emitted", 0.0, scale=Budget.scale)
    model.grow(emitted, model["emissions"])
    model.output(EMITTED, emitted, f"Net CO2 emissions since {model.grid.first_year:g}", "GtCO2")


def excess(targets: Sequence[Target], solution: Solution) -> np.ndarray:
    """The scaled misses of all targets. With no target it is one that is always met."""
    return np.concatenate([target.excess(solution) for target in targets] or [-np.ones(1)])


def titles(targets: Sequence[Target]) -> str:
    return listed([target.title for target in targets])


def aim_of(targets: Sequence[Target]) -> str:
    """Such as "to hold warming to 2 °C until 2100"."""
    return f"to {targets[0].verb if len(targets) == 1 else Target.verb} {titles(targets)}"


def total(solution: Solution, role: str, first_year: float, last_year: float) -> float:
    """The sum of a yearly flow. The model's own running total, if it has one, also sees the steps between nodes."""
    running = EMITTED if role == "emissions" else f"cumulative_{roles_of(solution.problem.model)[role].column}"
    if running not in solution.columns:
        return cumulative(solution, role, first_year, last_year)
    return solution.at(running, last_year) - solution.at(running, first_year)


def _span(years: np.ndarray, first: float, last: float) -> np.ndarray:
    """Both ends, and the years of the grid between them."""
    last = max(first, min(last, years[-1]))
    return np.unique(np.r_[first, years[(first < years) & (years < last)], last])


def _rounded_up(value: float) -> float:
    """To four digits, so that the number as printed can be met."""
    return float(Context(prec=4, rounding=ROUND_CEILING).create_decimal(value))
