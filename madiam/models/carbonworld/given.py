"""A given plan, simulated by the engine and set beside the paper's results."""

from dataclasses import replace

from madiam.account import account
from madiam.control.problem import Problem
from madiam.errors import InputError
from madiam.models.carbonworld.model import CarbonWorld
from madiam.models.carbonworld.presentation import without_noise
from madiam.models.carbonworld.published import published_rows
from madiam.record.record import Findings
from madiam.results.result import Result
from madiam.settings import Settings


def follow_plan(settings: Settings) -> Result:
    if settings.study.name != "solve":
        raise InputError(
            f"study={settings.study.name} needs scenario=optimal: the other scenarios only follow a plan. "
            "To follow your own, give plan.file."
        )
    model = CarbonWorld(settings)
    _refuse_ignored(settings)
    solution = Problem.shared(model).simulate(model.planned_controls)
    solution = replace(
        solution,
        objective=float(without_noise(solution.objective)),
        columns={name: without_noise(path) for name, path in solution.columns.items()},
    )
    note = "Nothing is optimised. The objective is minus the discounted cost of abatement."
    return account(model, solution, Findings(notes=[note], published=published_rows(settings, solution)))


def _refuse_ignored(settings: Settings) -> None:
    for key in sorted(settings.changed - settings.read):
        if key.startswith("limits."):
            raise InputError(f"{key} has no effect on a given plan. Add scenario=optimal.")
        if key.startswith("plan"):
            raise InputError(f"{key} has no effect on the plan that this run follows.")
