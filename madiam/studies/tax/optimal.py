"""study=optimal_tax: which question the settings ask, and of which kind of model."""

from madiam.errors import InputError
from madiam.model import roles_of
from madiam.results.result import Result
from madiam.studies.case import Case
from madiam.studies.checks import refuse_changed
from madiam.studies.tax.government import Government, has_business, refuse_given_tax, short_list
from madiam.studies.tax.least import least_tax
from madiam.studies.tax.mix import best_mix
from madiam.studies.tax.rule import PLANNER_ROLES, has_planner, path_and_rule
from madiam.studies.tax.welfare import best_welfare

GOALS = {"least_tax": least_tax, "best_mix": best_mix, "welfare": best_welfare}


def optimal_tax(case: Case) -> Result:
    refuse_given_tax(case)
    if "tax.ramp_end" not in case.settings:  # a planner's rule chooses the growth too
        refuse_changed(case, ["tax.growth"], "has no effect, because study=optimal_tax chooses the tax")
    if has_planner(case) and not has_business(case):
        return path_and_rule(case)
    if not has_business(case):
        raise InputError(
            f"study=optimal_tax needs an economy that responds to a carbon tax, as MADIAM and DICE do. "
            f"model={case.settings.model.name} has none. "
            f"{roles_of(case.model).lacking(*PLANNER_ROLES)}"
        )
    return GOALS[_goal(case)](case, Government(case))


def _goal(case: Case) -> str:
    study = case.settings.study
    goal = study.goal
    if goal == "auto":
        is_plain_limit = study.warming_limit is not None and study.damage_weight is None and not study.choose_growth
        goal = "least_tax" if is_plain_limit else "welfare"
    if goal != "welfare":
        if study.warming_limit is None:
            raise InputError(f"study.goal={goal} needs a limit, as in study.warming_limit=2.")
        refuse_changed(case, ["study.damage_weight"], f"has no effect with study.goal={goal}, only with welfare")
    if goal == "best_mix":
        refuse_changed(case, ["tax.reinvest"], "has no effect, because study.goal=best_mix chooses it")
        short_list(case, "study.leverages")
    else:
        refuse_changed(case, ["study.leverages"], "has an effect only with study.goal=best_mix")
    return goal
