"""study=optimal_tax: which question the settings ask, and of which kind of model."""

from collections.abc import Callable
from functools import partial

from madiam.errors import InputError
from madiam.instruments import Instrument
from madiam.results.result import Result
from madiam.studies.case import Case
from madiam.studies.checks import refuse_changed, refuse_without_chance, short_list
from madiam.studies.tax.answer import Answer, result_of
from madiam.studies.tax.chance import with_a_chance
from madiam.studies.tax.family import setting_of
from madiam.studies.tax.government import HIGHEST_FOR_WELFARE, Government, chosen_instruments
from madiam.studies.tax.least import least_tax
from madiam.studies.tax.mix import best_mix
from madiam.studies.tax.path import best_path, free_path
from madiam.studies.tax.planner import has_planner, limits_as_targets
from madiam.studies.tax.rule import path_and_rule
from madiam.studies.tax.targets import Target, targets_of
from madiam.studies.tax.welfare import best_welfare

GOALS = {"least_tax": least_tax, "best_mix": best_mix, "welfare": best_welfare}
SHAPES = ("study.path", "study.knot_years", "study.choose_growth", "study.instruments")
NEW_TO_A_PLANNER = ("until", "warming_from", "budget_gtco2", "net_zero_year", "chance")


def optimal_tax(case: Case) -> Result:
    study, instruments = case.settings.study, chosen_instruments(case)
    refuse_without_chance(case)
    if study.chance is not None and study.warming_limit is None:
        raise InputError("study.chance is the probability of holding a limit on warming. Add study.warming_limit.")
    targets = targets_of(case.model, study)
    lifted: dict[str, float] = {}
    if has_planner(case):
        reason = f"has no effect with model={case.settings.model.name}, whose planner maximises the model's own welfare"
        refuse_changed(case, ["study.damage_weight", "study.leverages"], reason)
        if study.goal == "best_mix":
            raise InputError(f"study.goal=best_mix {reason}.")
        limits, lifted = limits_as_targets(case, targets)
        targets += limits
        if _asks_for_the_planner(case, instruments[0], targets):
            return path_and_rule(case, instruments[0], targets, lifted)
    goal, is_free = _goal(case, instruments, targets), study.path == "free"
    _refuse_unfit_shape(case, instruments[0])
    if is_free:
        government = Government(case, targets, lifted, chooses_growth=bool(instruments[0].growth))
        search: Callable[[Government], Answer] = partial(best_path, free_path(government))
    else:
        knots = short_list(case, "study.knot_years") if study.knot_years else None
        highest = None if targets else HIGHEST_FOR_WELFARE
        government, search = Government(case, targets, lifted, study.choose_growth, knots, highest), GOALS[goal]
    return result_of(government, search(government)) if study.chance is None else with_a_chance(government, search)


def _asks_for_the_planner(case: Case, tax: Instrument, targets: list[Target]) -> bool:
    """Unless the settings say how a price is to meet a target, a planner's model gives its own optimum."""
    study, changed = case.settings.study, case.settings.changed
    if study.goal == "least_tax" or changed.intersection(SHAPES) or not tax.growth:
        return False
    return not (targets and changed.intersection([tax.growth, *(f"study.{name}" for name in NEW_TO_A_PLANNER)]))


def _goal(case: Case, instruments: list[Instrument], targets: list[Target]) -> str:
    study, goal = case.settings.study, case.settings.study.goal
    chooses_more = study.path == "free" or len(instruments) > 1
    if goal == "auto":
        is_plain = targets and study.damage_weight is None and not study.choose_growth and not chooses_more
        goal = "least_tax" if is_plain else "welfare"
    if goal != "welfare":
        if not targets:
            raise InputError(f"study.goal={goal} needs a limit or another target, as in study.warming_limit=2.")
        if chooses_more:
            raise InputError(
                f"study.goal={goal} does not go with study.path=free or several instruments. With no goal, they meet "
                "the targets with the highest welfare."
            )
        refuse_changed(case, ["study.damage_weight"], f"has no effect with study.goal={goal}, only with welfare")
    if goal == "best_mix":
        reinvest, leverage = (setting_of(case, instruments[0], name) for name in ("reinvest", "leverage"))
        if not (reinvest and leverage):
            raise InputError(f"study.goal=best_mix needs revenue to reinvest, and the {instruments[0].name} has none.")
        refuse_changed(case, [reinvest], "has no effect, because study.goal=best_mix chooses it")
        short_list(case, "study.leverages")
    else:
        refuse_changed(case, ["study.leverages"], "has an effect only with study.goal=best_mix")
    return goal


def _refuse_unfit_shape(case: Case, instrument: Instrument) -> None:
    study = case.settings.study
    growth = [instrument.growth] if instrument.growth else []
    if study.path == "free" or study.knot_years:
        how = "study.path=free" if study.path == "free" else "study.knot_years"
        if instrument.path is None:
            raise InputError(
                f"{how} needs an instrument that can be given year by year, and the {instrument.name} cannot."
            )
        fixed = ["growth_until"] if study.path == "free" else ["growth_until", "ramp_end"]
        keys = filter(None, (setting_of(case, instrument, name) for name in fixed))
        refuse_changed(
            case, [*growth, *keys, "study.choose_growth"], f"has no effect with {how}, which chooses the path"
        )
    elif study.choose_growth:
        if not growth:
            raise InputError(f"study.choose_growth needs a model with {instrument.name}.growth, such as model=netzero.")
        refuse_changed(case, growth, "has no effect, because study.choose_growth=true chooses it")
    if study.path != "free":
        refuse_changed(case, ["study.smoothing"], "has an effect only with study.path=free")
