"""study.path=free: the smooth path of the price with the highest welfare, within any targets."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from math import log
from typing import Any

import numpy as np
import pandas as pd

from madiam.account.gain import years_per_row
from madiam.control.problem import Solution
from madiam.errors import SolveError
from madiam.instruments import TAX
from madiam.model import path_of, roles_of
from madiam.record.charts import Line, Panel
from madiam.record.formatting import listed, within_sentence
from madiam.record.record import Column, Findings
from madiam.studies.case import Case
from madiam.studies.checks import short_list
from madiam.studies.response import Response
from madiam.studies.tax.answer import Answer, bound_warnings, ceiling_advice, in_year
from madiam.studies.tax.family import INSTANT, Family, PathFamily, rounded
from madiam.studies.tax.government import Government, highest_level, price_path, refuse_unfit_knots
from madiam.studies.tax.planner import consumption_value, free_from_the_start, has_planner, prescribed_abatement
from madiam.studies.tax.search import Confirmed, Goal, Lever, best_policy, optimise
from madiam.studies.tax.society import WELFARE_SCALE
from madiam.studies.tax.targets import CENTURY, NetZero, WarmingLimit, aim_of
from madiam.studies.tax.welfare import binding_notes, highest_welfare, within_targets
from madiam.studies.wording import is_capped
from madiam.units import USD_PER_T
from madiam.welfare import marginal_welfare

KNOT_YEARS = (2030, 2040, 2050, 2070, 2100, 2150, 2200, 2300)
PLANNERS_KNOT_YEARS = (*range(2030, 2130, 10), 2150, 2200, 2250, 2300)  # its trials are cheap
SHOWN_YEARS = (2050, CENTURY)
MOST_KNOTS = 16
END_YEARS = 100  # of the horizon, which weigh too little for a knot
LOWEST = 5e-5  # of the highest level: the logarithm needs a floor
FIRST_GROWTH, FIRST_LEVEL = 0.02, 0.04  # per year, and of the highest level
# Of the cost, in percent of consumption. A planner's has exact gradients, and business's has kinks.
TOLERANCE, PLANNERS_TOLERANCE = 5e-4, 1e-7
# Investors see only the present value of a price, so their best path zigzags. A planner's does not.
SMOOTHING, PLANNERS_SMOOTHING = 1.0, 0.01
GROWTH_MULTIPLIER = 3.0  # where growth is endogenous, a dollar of output is worth about this many of consumption
BACK_LOADED = (10.0, 100.0)  # the prices of SHOWN_YEARS over the first, beyond which a path works by its promise
PUSHES = 1e-4  # the gradient of the cost by ln(price) beyond which a bound matters


class FreePath(PathFamily):
    """ln(level) is chosen in `knots`, and is linear between them. The path is phased in as `simple`'s level is.

    A bend in one of the years `peaks` does not count as curvature.
    """

    def __init__(
        self, case: Case, simple: Family, knots: Sequence[float], highest: float, peaks: Sequence[float] = ()
    ) -> None:
        grid, self.knots = case.model.grid.years, np.array(knots, dtype=float)
        self.names = [f"ln price in {year:g}" for year in knots]
        years = np.unique(np.r_[self.knots, grid[(knots[0] < grid) & (grid < knots[-1])]])
        ramp = [min(simple.value("ramp_start") or knots[0], knots[0] - INSTANT)] if knots[0] > grid[0] else []

        def path(variables: Mapping[str, float]) -> np.ndarray:
            logs = np.interp(years, self.knots, [variables[name] for name in self.names])
            return np.r_[np.zeros(len(ramp)), np.exp(logs)]

        super().__init__(case, simple.instrument, [*ramp, *years], path, highest, simple.others)
        self.highest = min(self.highest, self.allowed)
        self.bounds = log(LOWEST * self.highest), log(self.highest)
        gaps = np.diff(self.knots)
        growth = np.diff(np.eye(len(knots)), axis=0) / gaps[:, None]
        self._bends = np.diff(growth, axis=0) / np.sqrt((gaps[1:] + gaps[:-1]) / 2)[:, None]
        self._bends[np.isin(self.knots[1:-1], peaks)] = 0

    @property
    def full_year(self) -> float:
        return float(self.knots[0])

    def _own_levers(self, start: Response) -> list[Lever]:
        return [Lever(name, *self.bounds, 1.0) for name in self.names]

    def in_years(self, solution: Solution, years: Any) -> np.ndarray:
        return np.interp(years, self.years, self.levels(solution))

    def level(self, response: Response) -> float:
        return float(self.in_years(response.solution, self.full_year))

    def describe(self, response: Response) -> str:
        later = [year for year in SHOWN_YEARS if year > self.full_year]
        rest = (f"{rounded(float(self.in_years(response.solution, year)))} in {year:g}" for year in later)
        return ", ".join([f"{rounded(self.level(response))} {self.unit} in {self.full_year:g}", *rest])

    def smoothed(self, goal: Goal, weight: float) -> Goal:
        """The goal with a penalty on the integral of (d^2 ln(level) / dt^2)^2, by differences between the knots."""

        def cost(run: Solution) -> float:
            curvature = np.sum((self._bends @ np.log(self.in_years(run, self.knots))) ** 2)
            return goal.cost(run) + weight * float(curvature)

        economic = goal.hessian
        penalty = weight * np.pad(2 * self._bends.T @ self._bends, (0, len(goal.levers) - len(self.knots)))
        return replace(goal, cost=cost, hessian=economic and (lambda response: economic(response) + penalty))

    def following(self, simple: Family, response: Response) -> Response:
        """The response to the path of a policy of `simple`."""
        prices = price_path(simple, response.solution)
        levels = simple.level(response) if prices is None else np.interp(self.knots, response.solution.years, prices)
        levels = np.broadcast_to(levels, self.knots.shape).copy()
        levels[0] = simple.level(response) if self.full_year == simple.full_year else levels[0]
        logs = np.log(np.clip(levels, *np.exp(self.bounds)))
        others = {str(other.level): response[str(other.level)] for other in self.others}
        return self.at(dict(zip(self.names, logs.tolist(), strict=True)) | others)


def free_path(government: Government) -> FreePath:
    instrument, peaks = government.family.instrument, [t.year for t in government.targets if isinstance(t, NetZero)]
    highest = highest_level(government.study_case, instrument) or instrument.highest or government.family.highest
    return FreePath(government.case, government.family, _knot_years(government), highest, peaks)


def best_path(family: FreePath, government: Government) -> Answer:
    study, society, progress = government.study_case.settings.study, government.society, government.case.progress
    simple, cost = government.family, government.cost
    progress.stage(
        "Searching for the best constant growth" if simple.chooses_growth else "Searching for the best level"
    )
    rival = _best_simple(government)
    progress.stage(f"Searching for the best path, with {len(family.knots)} knots")
    start = family.following(simple, rival.response)
    usual = PLANNERS_SMOOTHING if has_planner(government.case) else SMOOTHING
    smoothing = usual if study.smoothing is None else study.smoothing
    goal = family.smoothed(_goal(government, family, start), smoothing / WELFARE_SCALE)
    found, check = best_policy(goal, start)
    findings = Findings(checks={"policy_optimality": check})

    unsmoothed = found.response
    if smoothing:
        progress.stage("Searching on with no penalty on curvature, to see what it costs")
        with suppress(SolveError):
            unsmoothed = optimise(replace(goal, cost=cost), unsmoothed, progress)[0]
    # The draws of study.chance need every policy from one family.
    if cost(found.response.solution) > cost(rival.response.solution) and study.chance is None:
        findings.notes.append("No smooth path beats the simple one, so that is the answer.")
        found, family_found = rival, simple
        findings.warnings += bound_warnings(government, rival.response, "welfare still rises there")
    else:
        family_found = family
        findings.warnings += _bound_warnings(government, family, found.response)
        for text in bound_warnings(government, rival.response, "the gain over it may be overstated"):
            findings.notes.append(f"In the simple policy that the path is compared with, {within_sentence(text)}")
    best = found.response
    findings += _comparisons(government, rival.response, best, unsmoothed)
    findings += _against_the_planner(government, best.solution) + _path_findings(government, family_found, best)
    findings.notes += binding_notes(government, best)
    aim = aim_of(government.targets) if government.targets else f"for welfare until {society.until:g}"
    title = f"the best path of the {simple.name} {aim}"
    return Answer(family_found, found, title, findings, _panel(government, findings.tables["price_and_scc"]))


def _knot_years(government: Government) -> list[float]:
    """The usual years, and those in which a target begins. A knot after `study.until` would be a threat for free."""
    case, family, years = government.study_case, government.family, government.case.model.grid.years
    first, until = family.full_year, government.society.until
    if case.settings.study.knot_years:
        own = [year for year in short_list(case, "study.knot_years", MOST_KNOTS) if year != first]
        if own:
            refuse_unfit_knots(family, own, first, until)
        return [first, *own]
    last = max(min(until, years[-1] - END_YEARS), first)
    # The price peaks sharply in the year of net zero.
    step = case.settings.time.step
    turns = [t.year + shift for t in government.targets if isinstance(t, NetZero) for shift in (0, -step, step)]
    turns += [t.first_year for t in government.targets if isinstance(t, WarmingLimit) and t.first_year]
    usual = [*([until] if until == last else []), *(PLANNERS_KNOT_YEARS if has_planner(case) else KNOT_YEARS)]
    knots = [first]
    for year in (*turns, *usual):
        if first < year <= last and min(abs(year - knot) for knot in knots) >= step:
            knots.append(year)
    return sorted(knots)


def _best_simple(government: Government) -> Confirmed:
    """The best level and constant growth, or the best level if the model has no growth."""
    family, start = government.family, government.start
    if not family.chooses_growth:
        return highest_welfare(government)[1]
    start = start.moved({str(family.instrument.growth): FIRST_GROWTH})
    if government.targets:
        start = within_targets(government, start)
    start = start.moved({family.key: max(start[family.key], FIRST_LEVEL * family.highest)})
    return best_policy(_goal(government, family, start), start)[0]


def _goal(government: Government, family: Family, start: Response) -> Goal:
    goal = government.goal(start, family=family)
    tolerance = PLANNERS_TOLERANCE if has_planner(government.case) else TOLERANCE
    return replace(goal, hessian=_hessian(government, family, goal), tolerance=tolerance)


def _hessian(government: Government, family: Family, goal: Goal) -> Callable[[Response], np.ndarray] | None:
    """An estimate of the cost's Hessian from first derivatives alone, or None if the model lacks what it takes.

    Near the optimum a wrong price loses Harberger's triangle: half of -d(emissions) d(price), valued in welfare.
    """
    society, model, keys = government.society, government.case.model, [lever.key for lever in goal.levers]
    roles, worth = roles_of(model), marginal_welfare(society.baseline)
    is_in_money = roles.emissions and not roles["consumption"].index
    if worth is None or not is_in_money or price_path(family, society.baseline) is None:
        return None
    worth = worth * years_per_row(model, society.policy_year, society.until)
    worth /= worth @ path_of(society.baseline, "consumption") * USD_PER_T * WELFARE_SCALE
    worth *= GROWTH_MULTIPLIER if roles.wages else 1.0

    def hessian(response: Response) -> np.ndarray:
        emissions = response.slopes(lambda run: path_of(run, "emissions"), keys)
        prices = response.slopes(lambda run: price_path(family, run), keys) / family.instrument.per_usd_tco2
        prices[:, len(keys) - len(family.others) :] = 1.0
        triangles = -emissions.T @ (worth[:, None] * prices)
        return (triangles + triangles.T) / 2

    return hessian


def _bound_warnings(government: Government, family: FreePath, best: Response) -> list[str]:
    shown = government.case.model.roles.shown_until or np.inf
    years = [
        f"{year:g}"
        for year, name in zip(family.knots, family.names, strict=True)
        if year <= shown and best[name] == family.bounds[1]
        if government.targets or best.slopes(government.cost, [name])[0] < -PUSHES
    ]
    if not years:
        return []
    return [
        f"In {', '.join(years)} the {family.name} is at the bound of the search, {family.words(family.highest)}, and "
        f"welfare still rises there. {ceiling_advice(family)}"
    ]


def _comparisons(government: Government, rival: Response, best: Response, unsmoothed: Response) -> Findings:
    family, period, findings = government.family, government.society.period, Findings()
    costs = [government.cost(response.solution) for response in (rival, best, unsmoothed)]
    gain, smoothing_cost = np.expm1(WELFARE_SCALE * np.maximum(-np.diff(costs), 0.0)).tolist()
    simple = "constant growth" if family.chooses_growth else "level"
    label = Column(f"Welfare gain over the best {simple}, {period}", "share")
    findings.add_figure("gain_over_constant_growth", gain, label)
    findings.add_figure("smoothing_cost", smoothing_cost, Column(f"Welfare lost to smoothing, {period}", "share"))
    findings.answer += [
        f"The best {simple} is {family.describe_all(rival)}.",
        f"The path gains {_percent(gain)} of consumption over that.",
        f"Smoothing costs {_percent(smoothing_cost)} of consumption: a search with no penalty goes on to gain that.",
    ]
    return findings


def _percent(share: float) -> str:
    return f"{100 * share:z.2g}%" if abs(share) > 1e-6 else "under 0.0001%"


def _against_the_planner(government: Government, solution: Solution) -> Findings:
    """A planner's own optimum is a second route to the answer, if the question is the planner's."""
    case, findings = government.study_case, Findings()
    study, has_own_targets = case.settings.study, len(government.targets) > len(government.lifted)
    is_other_question = has_own_targets or study.until is not None or study.discount_rate is not None
    if is_other_question or not has_planner(case) or prescribed_abatement(case):
        return findings
    with suppress(SolveError):
        optimum = free_from_the_start(case).solve()
        loss = (optimum.objective - solution.objective) / consumption_value(optimum)
        findings.add_figure("loss_against_planner", loss, Column("Welfare lost against the planner's optimum", "share"))
        findings.answer.append(f"Against the planner's optimum it loses {_percent(loss)} of consumption.")
    return findings


def _path_findings(government: Government, family: Family, best: Response) -> Findings:
    solution, roles, findings = best.solution, roles_of(government.case.model), Findings()
    years, levels = solution.years, price_path(family, solution)
    if isinstance(family, FreePath):
        years, levels = np.array(family.years), family.levels(solution)
    assert levels is not None
    for year in sorted({family.full_year, 2030, *SHOWN_YEARS}):
        label = Column(f"{family.name.capitalize()} in {year:g}", family.instrument.unit)
        findings.add_figure(in_year(family, year), float(np.interp(year, years, levels)), label)
    if capped := [f"{year:g}" for year in (family.full_year, *SHOWN_YEARS) if is_capped(solution, year)]:
        findings.warnings.append(
            f"In {listed(capped)} abatement is at the model's cap. Any higher price does the same there, so the path "
            "only continues that of other years."
        )
    first, *later = np.interp([family.full_year, *SHOWN_YEARS], years, levels)
    if government.case.model.givens and (np.divide(later, BACK_LOADED) > first).any():
        findings.warnings.append(
            f"This path works by the promise of a high price: {family.words(max(later))} in "
            f"{SHOWN_YEARS[np.argmax(later)]}. Business believes it, and invests long before it pays. If it doubts "
            "the promise, the price must start higher."
        )
    table = f"{family.instrument.name}_path"
    findings.add_table(table, pd.DataFrame({"year": years, family.column: levels}), "The best path")
    if key := family.setting("file"):
        findings.notes.append(f"To run this path, give {table}.csv as {key}.")
    beside = {"year": solution.years, family.column: np.interp(solution.years, years, levels)}
    if family.instrument.name == TAX and roles.social_cost:
        beside["social_cost"] = family.instrument.per_usd_tco2 * path_of(solution, "social_cost")
    findings.add_table("price_and_scc", pd.DataFrame(beside), "The best path beside the social cost of carbon")
    return findings


def _panel(government: Government, table: pd.DataFrame) -> Panel:
    family, roles = government.family, roles_of(government.case.model)
    lines = [Line(family.column, "The best path")]
    if "social_cost" in table:
        lines.append(Line("social_cost", "Social cost of carbon", dashed=True))
    return Panel("The price and the SCC", family.unit, tuple(lines), table="price_and_scc", x_max=roles.shown_until)
