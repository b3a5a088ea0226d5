"""What the search does for a planner's model such as DICE, whose optimum is the best that any price can do."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from madiam.control.problem import Solution
from madiam.errors import InputError
from madiam.game import Game
from madiam.model import path_of, roles_of
from madiam.policy import BUDGET_SCALE, NO_LIMIT
from madiam.studies.case import Case
from madiam.studies.response import variant
from madiam.studies.tax.targets import Budget, Target, WarmingLimit

PLANNER_ROLES = ("carbon_price", "social_cost", "marginal_welfare", "consumption", "abatement", "warming")
LIMITS = ("limits.warming", "limits.budget_gtco2")
THEIR_YEARS = ("limits.warming_from", "limits.budget_from", "limits.budget_until")
FIRST_PERIOD = "abatement.first_rule"
PRESCRIBING = ("abatement.has_price_ceiling", "abatement.lowest", "abatement.full_from")


@dataclass(frozen=True)
class BudgetInEveryYear(Budget):
    """`limits.budget_gtco2`, which later removal cannot make up for."""

    scale = BUDGET_SCALE

    def values(self, solution: Solution) -> np.ndarray:
        return solution["budget_spent_gtco2"]


def has_planner(case: Case) -> bool:
    """One decision maker, who chooses abatement and maximises society's welfare."""
    model = case.model
    return not (
        roles_of(model).lacking(*PLANNER_ROLES) or roles_of(model).wages or model.givens or isinstance(model, Game)
    )


def limits_as_targets(case: Case, others: Sequence[Target]) -> tuple[list[Target], dict[str, float]]:
    """The planner's limits as targets, and the settings that lift them from the model.

    A price must meet them by itself: left in the model, they would be met by saving less.
    """
    get, years = case.settings.get, case.model.grid.years
    targets: list[Target] = []
    if get("limits.warming") is not None:
        targets.append(WarmingLimit(case.settings.limits.warming, get("limits.warming_from"), years[-1].item()))
    if get("limits.budget_gtco2") is not None:
        span = get("limits.budget_from") or years[0].item(), get("limits.budget_until") or years[-1].item()
        targets.append(BudgetInEveryYear(case.settings.limits.budget_gtco2, *span))
    for target in targets:
        if any(other.name == target.name for other in others):
            raise InputError(f"The study sets a target that the model's limits set too, {target.title}. Keep one.")
    return targets, {key: NO_LIMIT[key.removeprefix("limits.")] for key in LIMITS if get(key) is not None}


def free_from_the_start(planner: Case) -> Case:
    """A tax also sets the first period's abatement, so a fair rival is free to do the same."""
    return planner if planner.settings.get(FIRST_PERIOD, "free") == "free" else variant(planner, {FIRST_PERIOD: "free"})


def prescribed_abatement(case: Case) -> str | None:
    """The setting by which a scenario takes abatement from the planner, if there is one."""
    return next((key for key in PRESCRIBING if case.settings.get(key)), None)


def consumption_value(solution: Solution) -> float:
    """The welfare that all consumption is worth at the margin."""
    grid = solution.problem.model.grid
    worth = path_of(solution, "marginal_welfare") * path_of(solution, "consumption")
    return float(worth[: grid.intervals] @ grid.steps)
