"""A given plan, simulated by the engine and set beside the paper's results."""

from dataclasses import replace

from madiam.account import account
from madiam.control.problem import built
from madiam.control.solution import Solution
from madiam.errors import InputError
from madiam.markets.carbonworld.model import CarbonWorld
from madiam.markets.carbonworld.presentation import without_noise
from madiam.results.result import Findings, Published, Result
from madiam.settings import Settings

# They change how a run is computed or shown, and not what it is.
INCIDENTAL = ("report", "indicators.", "economy.discount_rate", "time.step", "time.degree", "time.late_")


def follow_plan(settings: Settings) -> Result:
    if settings.study.name != "solve":
        raise InputError(
            f"study={settings.study.name} needs scenario=optimal: the other scenarios only follow a plan. "
            "To follow your own, give plan.file."
        )
    model = CarbonWorld(settings)
    _refuse_ignored(settings)
    solution = built(model).simulate(model.planned_controls, model.values)
    solution = replace(
        solution,
        objective=float(without_noise(solution.objective)),
        columns={name: without_noise(path) for name, path in solution.columns.items()},
    )
    note = "Nothing is optimised. The objective is minus the discounted cost of abatement."
    return account(model, solution, Findings(notes=[note], published=_published(settings, solution)))


def _refuse_ignored(settings: Settings) -> None:
    for key in sorted(settings.changed - settings.read):
        if key.startswith("limits."):
            raise InputError(f"{key} has no effect on a given plan. Add scenario=optimal.")
        if key.startswith("plan"):
            raise InputError(f"{key} has no effect on the plan that this run follows.")


def _published(settings: Settings, solution: Solution) -> list[Published]:
    """The paper's text gives two rounded figures. They are shown only for its own settings."""
    if any(not key.startswith(INCIDENTAL) for key in settings.changed):
        return []
    rows = {"early": (450.0, "fitted: the plan's first row"), "none": (800.0, "order of magnitude")}
    if settings.plan.built_in not in rows:
        return []
    (value, status), peak = rows[settings.plan.built_in], solution["co2_ppm"].argmax()
    ours, year = solution["co2_ppm"][peak], solution.years[peak]
    return [Published("Peak CO2", "ppm", value, ours, our_year=year, status=status, column="co2_ppm")]
