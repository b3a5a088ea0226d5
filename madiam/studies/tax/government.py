"""The government's side of both MADIAMs: the tax that it can set, and the least level that meets a limit."""

from collections.abc import Callable, Mapping
from decimal import ROUND_CEILING, Context
from itertools import pairwise
from math import inf
from typing import Any

import numpy as np

from madiam.control.problem import Solution
from madiam.errors import InfeasibleError, InputError, SolveError
from madiam.model import path_of, roles_of
from madiam.policy import TAX_SOURCES
from madiam.studies.case import Case
from madiam.studies.checks import refuse_changed
from madiam.studies.response import Response, variant
from madiam.studies.tax.society import Society
from madiam.units import CO2_PER_C

ROLES = ("consumption", "output", "wages", "dividends", "rebate", "damage", "warming")
USES, GROWTH = ("tax.reinvest", "tax.to_business"), "tax.growth"
MOST_ITEMS = 8  # knots, leverages or curves
MARGIN = 1e-5  # K. A search aims this far below a limit, and may miss its aim by as much
NARROWEST = 1e-5  # relative width of a bracket, at which warming is taken to jump
MOST_STEPS, MOST_FAILURES = 80, 2
LONGEST_STEP = 0.3  # of the tax that halves warming; a warm start often fails beyond it
FIRST_LEVEL = 100.0  # USD/tC, if the first dollar has no effect on the peak


def has_business(case: Case) -> bool:
    return not roles_of(case.model).lacking(*ROLES) and "tax.reinvest" in case.model.values


def refuse_given_tax(case: Case) -> None:
    keys = [
        f"tax.{name}" for name in (*TAX_SOURCES, "knot_years", "factor", "scenario_usd_per_tc", "scenario_usd_per_tco2")
    ]
    refuse_changed(case, keys, f"has no effect, because study={case.settings.study.name} chooses the tax")


def short_list(case: Case, key: str) -> list[float]:
    items = case.settings[key]
    if len(items) > MOST_ITEMS:
        raise InputError(f"{key} has {len(items)} items; the limit is {MOST_ITEMS}.")
    if len(set(items)) < len(items):
        raise InputError(f"{key} has a value twice.")
    return items


class Government:
    """It sets one level, or the tax in each of `study.knot_years`. A path's level is its discounted mean."""

    def __init__(self, case: Case) -> None:
        study, tax, years = case.settings.study, case.settings.tax, case.model.grid.years
        for key in ("limits.warming", "limits.budget_gtco2"):
            if case.settings[key] is not None:
                own = "study.warming_limit" if "warming_limit" in study else "study.lowest_warming"
                raise InputError(
                    f"{key} binds business itself, with no tax. For a limit that the tax must meet, use {own}."
                )
        policy_year = max(tax.ramp_start, case.model.surprise_year or -np.inf)
        until = years[-1] if study.until is None else study.until
        if policy_year >= years[-1]:
            raise InputError(f"The tax starts in {policy_year:g}, but the run ends in {years[-1]:g}.")
        if not (earliest := years[years > policy_year][0]) <= until <= years[-1]:
            raise InputError(f"study.until is {until:g}; it must lie between {earliest:g} and {years[-1]:g}.")

        self.highest: float = study.highest_usd_per_tc
        self.knot_years = _knot_years(case, until)
        self._ramp_start = tax.ramp_start
        self.keys = [f"tax.knots_usd_per_tc.{i + 1}" for i in range(len(self.knot_years))] or ["tax.usd_per_tc"]
        self.chooses_growth = _chooses_growth(case)
        # Levels are in USD/tC here. They are shown in the unit in which the model takes its tax by default.
        self.per_tco2 = "tax.usd_per_tco2" in case.model.values
        self.column, self.unit = ("tax_usd_per_tco2", "USD/tCO2") if self.per_tco2 else ("tax_usd_per_tc", "USD/tC")
        self.basis = f" {case.model.tax_basis}".rstrip()
        zero = self.settings(dict.fromkeys(self.keys, 0.0)) if self.knot_years else {"tax.usd_per_tc": 0.0}
        self.case = variant(case, zero) if self.knot_years or self.per_tco2 else case
        case.progress.stage(f"Solving {case.model.title} without a tax")
        baseline = self.case.problem.neutral(self.case.values())
        rate = case.settings.economy.discount_rate if study.discount_rate is None else study.discount_rate
        self.society = Society(baseline, rate, policy_year, until)
        self._knot_weights = self._weigh_knots() if self.knot_years else np.ones(1)
        untaxed = Response(self.case, dict.fromkeys(self.keys, 0.0), baseline)
        self.untaxed = untaxed.moved({key: case.settings[key] for key in USES if key in case.model.values})

    @property
    def is_shaped(self) -> bool:
        """Whether there is more to choose than one level."""
        return bool(self.knot_years) or self.chooses_growth

    def in_unit(self, level: float) -> float:
        return level / CO2_PER_C if self.per_tco2 else level

    def words(self, level: float) -> str:
        return f"{self.in_unit(level):.4g} {self.unit}"

    def describe(self, solution: Solution) -> str:
        """A run's tax, with how it moves over time. A level alone would pass for the best of all paths."""
        level, growth = self.level(solution), solution.values.get(GROWTH)
        what = f"{self.words(level)}{self.basis}"
        if not level:
            return "zero"
        if self.knot_years:
            return f"a path with a discounted mean of {what}"
        if growth is None:
            return what
        course = f"growing by {100 * growth:.3g}% a year" if growth else "and constant from then on"
        if growth and (until := solution.values.get("tax.growth_until", inf)) < solution.years[-1]:
            course += f" until {until:g}"
        return f"{what} in {solution.values['tax.ramp_end']:g}, {course}"

    def settings(self, values: Mapping[str, float]) -> dict[str, Any]:
        """The settings that give a plain run the tax of these parameter values."""
        if not self.knot_years:
            level = {self.column.replace("_", ".", 1): self.in_unit(values["tax.usd_per_tc"])}
            return level | ({GROWTH: values[GROWTH]} if self.chooses_growth else {})
        return {
            "tax.knot_years": [self._ramp_start, *self.knot_years],
            "tax.knots_usd_per_tc": [0.0, *(values[k] for k in self.keys)],
        }

    def level(self, solution: Solution) -> float:
        return float(self._knot_weights @ [solution.values[key] for key in self.keys])

    def mean_level(self, solution: Solution) -> float:
        """The discounted mean of a tax that changes over time."""
        if not self.chooses_growth:
            return self.level(solution)
        return CO2_PER_C * float(self.society.weights @ path_of(solution, "carbon_price"))

    def at_level(self, start: Response, level: float) -> Response:
        return start.moved(dict.fromkeys(self.keys, level))

    def halving_level(self, response: Response) -> float:
        """The further tax that would halve peak warming, whose inverse is nearly linear in the tax."""
        slope = response.slopes(self.society.peak, self.keys).sum()
        return self.society.peak(response.solution) / -slope if slope < 0 else np.inf

    def least_level(
        self,
        start: Response,
        limit: float,
        seen: Callable[[Response], Any] = lambda _: None,
        near: Response | None = None,
    ) -> Response:
        """The least even tax, from that of `start` up, that holds warming to the limit. `seen` gets each step.

        It takes Newton steps on the inverse of peak warming, and bisects when they stall or leave the bracket.
        `near` is the answer for another reinvested share, which is a better start for the first solve.
        """
        peak, key = self.society.peak, self.keys[0]
        if peak(start.solution) <= limit:
            return start
        latest = coolest = too_low = start
        enough: Response | None = None
        highest, failed, misses = self.highest, [], [np.inf, np.inf]
        for _ in range(MOST_STEPS):
            misses.append(abs(peak(latest.solution) - limit))
            halvings = peak(latest.solution) / (limit - MARGIN) - 1
            level = latest[key] + self.halving_level(latest) * (halvings if near else min(halvings, LONGEST_STEP))
            if enough is None:
                level = min(level, 4 * latest[key] + 2 * FIRST_LEVEL, highest)
            elif enough[key] - too_low[key] < NARROWEST * enough[key]:
                return enough
            elif not too_low[key] < level < enough[key] or misses[-1] > misses[-3] / 2:
                level = (too_low[key] + enough[key]) / 2
            changes, origin, near = dict.fromkeys(self.keys, level), near or latest, None
            try:
                seen(latest := origin.moved(changes | {"tax.reinvest": start["tax.reinvest"]}))
            except SolveError:
                # A surprise can cost business more than it earns, so the taxes that it can bear may end here.
                failed.append(level)
                if enough or (len(failed) == MOST_FAILURES and too_low is start):
                    raise
                if len(failed) == MOST_FAILURES:
                    break
                highest = (too_low[key] + level) / 2
                continue
            if peak(latest.solution) > limit:
                too_low, coolest = latest, min(coolest, latest, key=lambda tried: peak(tried.solution))
                if level == highest:
                    break
            elif peak(latest.solution) >= limit - 2 * MARGIN:
                return latest
            else:
                enough = latest
        else:
            raise SolveError(f"The search for the least tax did not settle in {MOST_STEPS} steps.")
        why = f"at {self.in_unit(failed[-1]):.4g}, business finds no plan" if failed else "study.highest_usd_per_tc"
        raise self._out_of_reach(f"{self.words(too_low[key])}{self.basis} ({why})", limit, coolest.solution)

    def _out_of_reach(self, highest: str, limit: float, coolest: Solution) -> InfeasibleError:
        lowest, level, year = self.society.peak(coolest), self.level(coolest), self.society.peak_year(coolest)
        rounded_up = float(Context(prec=4, rounding=ROUND_CEILING).create_decimal(lowest))
        return InfeasibleError(
            f"No tax up to {highest} holds warming to {limit:g} K. The lowest reachable peak is {rounded_up:g} K, "
            f"in {year:g}, with {self.words(level)} and tax.reinvest={coolest.values['tax.reinvest']:g}.",
            {"lowest_limit": lowest, "limit_excess": lowest - limit, "limit_excess_year": year},
        )

    def _weigh_knots(self) -> np.ndarray:
        society = self.society
        years, units = society.baseline.years, np.eye(len(self.keys) + 1)[1:]
        shapes = np.array([np.interp(years, [self._ramp_start, *self.knot_years], unit) for unit in units])
        weights = shapes @ (society.weights * (years >= society.policy_year))
        return weights / weights.sum()


def _chooses_growth(case: Case) -> bool:
    study = case.settings.study
    if study.get("knot_years") is not None:
        refuse_changed(case, [GROWTH, "tax.growth_until", "study.choose_growth"], "has no effect with study.knot_years")
    elif study.get("choose_growth"):
        if GROWTH not in case.model.values:
            raise InputError(f"study.choose_growth needs a model with {GROWTH}, such as model=madiam2025.")
        refuse_changed(case, [GROWTH], "has no effect, because study.choose_growth=true chooses it")
    return bool(study.get("choose_growth"))


def _knot_years(case: Case, until: float) -> list[float]:
    if case.settings.study.get("knot_years") is None:
        return []
    refuse_changed(case, ["tax.ramp_end"], "has no effect with study.knot_years: the tax rises to the first knot")
    years, surprise = short_list(case, "study.knot_years"), case.model.surprise_year
    start, step = case.settings.tax.ramp_start, case.settings.time.step
    if any(later - earlier < step for earlier, later in pairwise(years)):
        raise InputError(f"study.knot_years must increase, by at least time.step ({step:g} years) each.")
    if years[0] <= start or years[-1] > until:
        raise InputError(f"study.knot_years must lie after tax.ramp_start, {start:g}, and end by {until:g}.")
    if surprise is not None and years[0] < surprise:
        raise InputError(f"study.knot_years cannot start before the tax is announced, in {surprise:g}.")
    return years
