"""A study's settings as the government's problem: its targets, the policies that it may choose, and their cost."""

from collections.abc import Callable, Sequence
from copy import deepcopy
from itertools import pairwise
from typing import Any

import numpy as np

from madiam.control.problem import Solution
from madiam.errors import InputError
from madiam.game import Game
from madiam.instruments import TAX, Instrument, policies
from madiam.model import baseline_of, path_of, roles_of
from madiam.record.formatting import listed, within_sentence
from madiam.record.record import Findings
from madiam.results.result import Result
from madiam.studies.case import Case
from madiam.studies.checks import refuse_changed
from madiam.studies.response import Response, variant
from madiam.studies.tax.family import Family, Knots, instruments_named, setting_of
from madiam.studies.tax.level import least_level
from madiam.studies.tax.search import Confirmed, Goal, Lever, confirmed
from madiam.studies.tax.society import WELFARE_SCALE, Society
from madiam.studies.tax.targets import MARGIN, Target, counting_emissions, excess
from madiam.units import CO2_PER_C
from madiam.welfare import preferences_of

ROLES = ("consumption", "warming")
RATE = "welfare.discount_rate"
HIGHEST_FOR_WELFARE = 2000 / CO2_PER_C  # USD/tCO2
CEILINGS = {"study.highest_usd_per_tco2": 1.0, "study.highest_usd_per_tc": 1 / CO2_PER_C}  # to USD/tCO2


class Government:
    """The government chooses among `family` to meet `targets`. `start` is the response with its instruments unused.

    Args:
        case: The study's.
        targets: What a policy must achieve.
        lifted: Settings that turn off the model's own policy, such as a planner's limits that the targets replace.
        chooses_growth, knot_years: What is chosen beside one level.
        usual_highest: The highest carbon price to try, in USD/tCO2, unless the study sets one.
        instruments: The instruments to choose, if not those of `study.instruments`.
    """

    def __init__(
        self,
        case: Case,
        targets: Sequence[Target],
        lifted: dict[str, Any] | None = None,
        chooses_growth: bool = False,
        knot_years: Sequence[float] | None = None,
        usual_highest: float | None = None,
        instruments: Sequence[Instrument] = (),
    ) -> None:
        self.study_case, self.targets, study = case, list(targets), case.settings.study
        self.lifted, self.damage_weight = lifted or {}, study.get("damage_weight") or 0.0
        self.last: Response | None = None  # an earlier answer, from which a search may start
        changes = self.lifted | society_settings(case)
        if study.budget_gtco2 is not None:
            changes |= counting_emissions(case.model)
        self.case = variant(case, changes) if changes else case
        instrument, *others = instruments or chosen_instruments(case)
        refuse_limits(self.case)
        highest = highest_level(case, instrument, usual_highest)
        self.family = Family(self.case, instrument, highest, others, chooses_growth)
        years, first_year = case.model.grid.years, self.family.first_year
        until = years[-1] if study.until is None else study.until
        if first_year >= years[-1]:
            raise InputError(f"The policy starts in {first_year:g}, but the run ends in {years[-1]:g}.")
        if not (earliest := years[years > first_year][0]) <= until <= years[-1]:
            raise InputError(f"study.until is {until:g}; it must lie between {earliest:g} and {years[-1]:g}.")
        if knot_years:
            refuse_unfit_knots(self.family, knot_years, self.family.value("ramp_start") or years[0], until)
            self.family = Knots(self.case, instrument, knot_years, lambda: self.society.weights, highest, others)
        case.progress.stage(f"Solving {case.model.title} with no {self.family.name}")
        self.start = self.family.unused()
        baseline = baseline_of(self.start.solution)
        if (rate := preferences_of(baseline)[0]) is None:
            raise InputError(f"The policy search needs society's discount rate: economy.discount_rate or {RATE}.")
        counted_from = case.model.grid.first_year if isinstance(case.model, Game) else first_year  # as its own gains
        self.society = Society(baseline, rate, counted_from, until)

    @property
    def kept(self) -> list[str]:
        """The run's other policies, such as "the cap". The search keeps them, and the baseline lacks them."""
        return [f"the {one.name}" for one in policies(self.start.solution) if one.parameters and not one.is_control]

    def on_top(self, finding: str) -> str:
        """A finding that names the policies kept, or it would credit the chosen one with their work."""
        return f"On top of {listed(self.kept)}, {within_sentence(finding)}" if self.kept else finding

    def gain(self, solution: Solution) -> float:
        """Society's gain, with `damage_weight` times the damage avoided for non-market harm."""
        avoided = self.society.damage_avoided(solution) if self.damage_weight else 0.0
        return self.society.gain(solution) + self.damage_weight * avoided

    def cost(self, solution: Solution) -> float:
        """What a search for the highest welfare minimises."""
        return -self.gain(solution) / WELFARE_SCALE

    def cost_effective(
        self,
        start: Response | None = None,
        targets: Sequence[Target] | None = None,
        family: Family | None = None,
        tried: list[Response] | None = None,
        near: Response | None = None,
        guess: float | None = None,
    ) -> Confirmed:
        """The least level that meets the targets, by default of our own family. `tried` collects the trials.

        `near` and `guess` are those of `least_level`.
        """
        family, targets = family or self.family, self.targets if targets is None else targets

        def seen(response: Response) -> None:
            values = (f"{target.value(response.solution):.5g} {target.shown_unit}" for target in targets)
            self.case.progress.stage(f"  {family.words(response[family.key])}: {', '.join(values)}")
            if tried is not None:
                tried.append(response)

        def search(origin: Response) -> Response:
            hints = (near, guess) if origin is start else ()  # they would lead away from a plain run's plan
            return least_level(family, origin, targets, seen, *hints)

        return confirmed(search, start := start or self.start)

    def goal(self, start: Response, more: Sequence[Lever] = (), family: Family | None = None) -> Goal:
        """Minimise `cost` within the targets, by the family's variables and `more`."""
        family = family or self.family
        levers, targets = [*family.levers(start), *more], self.targets
        return Goal(levers, self.cost, lambda run: excess(targets, run) + MARGIN, describe=family.describe_all)


def study_result(study_case: Case, case: Case, solution: Solution, findings: Findings, title: str) -> Result:
    """The result of a run of `case`, with the config that repeats the study. `title` follows the model's."""
    result = study_case.labelled(case.result(solution, findings, title))
    result.summary |= deepcopy(study_case.distinction) | {"title": f"{study_case.model.title}: {title}"}
    return result


def chosen_instruments(case: Case, choose: Callable[[Case], list[Instrument]] | None = None) -> list[Instrument]:
    """The instruments that the study chooses, with the carbon price first. Settings that give them are refused."""
    # A model with no tax yet does not read the tax's growth, and would refuse it as unused.
    growths = [key for key in case.settings.changed if key.endswith((".growth", ".growth_until"))]
    case.settings.read.update(growths)
    if lacking := roles_of(case.model).lacking(*ROLES):
        raise InputError(
            f"study={case.settings.study.name} needs an economy that responds to a policy, as MADIAM and DICE do. "
            f"model={case.settings.model.name} has none. {lacking}"
        )
    instruments = choose(case) if choose else instruments_named(case, case.settings.study.instruments)
    unused = set(growths) - {key for one in instruments for key in (one.growth, *one.shape)} - case.model.values.keys()
    refuse_changed(case, unused, "has no effect with the other settings of this run")
    for one in instruments:
        scenario = (setting_of(case, one, f"scenario_{key.rpartition('.')[2]}") for key in one.sources)
        given = [*one.parameters, *one.sources, *(one.path or ()), *filter(None, scenario)]
        reason = f"has no effect, because study={case.settings.study.name} chooses the {one.name}"
        refuse_changed(case, [key for key in given if case.settings.get(key) != 0], reason)
    return instruments


def highest_level(case: Case, instrument: Instrument, usual: float | None = None) -> float | None:
    """The study's ceiling in the instrument's unit, for what is priced by the tonne."""
    given = [key for key in CEILINGS if case.settings[key] is not None]
    if len(given) > 1:
        raise InputError(f"{given[0]} and {given[1]} both give the highest price. Keep one of them.")
    if instrument.name != TAX and not instrument.unit.startswith("USD/tC"):
        refuse_changed(case, CEILINGS, f"has no effect, because the {instrument.name} is no price of a tonne")
        return None
    price = case.settings[given[0]] * CEILINGS[given[0]] if given else usual
    return None if price is None else round(price * instrument.per_usd_tco2, 9)


def price_path(family: Family, solution: Solution) -> np.ndarray | None:
    """The family's instrument year by year, in its own unit, if the model has a column for it."""
    roles = roles_of(solution.problem.model)
    if family.column in solution.columns:
        return solution[family.column]
    if family.instrument.name == TAX and (roles.tax or roles.carbon_price):
        return family.instrument.per_usd_tco2 * path_of(solution, "tax" if roles.tax else "carbon_price")
    return None


def refuse_unfit_knots(family: Family, years: Sequence[float], start: float, until: float) -> None:
    step, surprise = family.case.settings.time.step, family.origin.model.surprise_year
    if any(later - earlier < step for earlier, later in pairwise(years)):
        raise InputError(f"study.knot_years must increase, by at least time.step ({step:g} years) each.")
    if years[0] <= start or years[-1] > until:
        first = family.setting("ramp_start") or "the first year"
        raise InputError(f"study.knot_years must lie after {first}, {start:g}, and end by {until:g}.")
    if surprise is not None and years[0] < surprise:
        raise InputError(
            f"study.knot_years cannot start before the {family.instrument.name} is announced, in {surprise:g}."
        )


def society_settings(case: Case) -> dict[str, float]:
    """`study.discount_rate` is society's rate, so the social cost of carbon and all gains must follow it."""
    if (rate := case.settings.study.discount_rate) is None:
        return {}
    if case.settings.get(RATE) not in (None, rate):
        raise InputError(f"study.discount_rate and {RATE} both give society's discount rate. Keep one of them.")
    return {RATE: rate}


def refuse_limits(case: Case) -> None:
    model = case.model
    for limit in model.instruments.values():
        for key in limit.keys(model.neutral_values) if limit.is_limit else ():
            if model.values[key] != model.neutral_values[key]:
                raise InputError(
                    f"{key} binds the economy itself, with no price. For a target that the policy must meet, use "
                    "study.warming_limit, study.budget_gtco2 or study.net_zero_year."
                )
