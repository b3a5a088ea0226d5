"""A given plan, simulated by the engine and set beside the paper's results."""

import pandas as pd

from madiam.control.evidence import examine
from madiam.control.problem import built
from madiam.control.solution import Solution
from madiam.errors import InputError
from madiam.markets.carbonworld.model import CarbonWorld
from madiam.markets.carbonworld.presentation import without_noise
from madiam.metrics.indicators import indicators
from madiam.results.result import Check, Column, Findings, Published, Result
from madiam.settings import Settings

MOST_GAP = 0.02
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
    paths = pd.DataFrame(
        {"year": solution.years} | {name: without_noise(path) for name, path in solution.columns.items()}
    )
    labels = {name: Column(output.label, output.unit, output.iamc) for name, output in model.outputs.items()}
    notes = ["Nothing is optimised. The objective is minus the discounted cost of abatement.", *model.notes]
    findings = (
        model.figures(solution)
        + Findings(labels=labels, notes=notes, charts=model.charts(), published=_published(settings, solution))
        + _evidence(solution)
        + indicators(paths, model.indicator_inputs, paths.assign(**model.baseline(solution)), **settings.indicators)
    )
    title, objective = f"{model.title}, {model.subtitle(solution)}", float(without_noise(solution.objective))
    return Result.build(
        title, solution.status, objective, paths, findings, headline=model.headline, solver=solution.statistics
    )


def _refuse_ignored(settings: Settings) -> None:
    for key in sorted(settings.changed - settings.read):
        if key.startswith("limits."):
            raise InputError(f"{key} has no effect on a given plan. Add scenario=optimal.")
        if key.startswith("plan"):
            raise InputError(f"{key} has no effect on the plan that this run follows.")


def _evidence(solution: Solution) -> Findings:
    evidence = examine(solution)
    findings = Findings(
        warnings=[f"The plan breaks the {broken.name} in {broken.years}." for broken in evidence.broken]
    )
    if gap := evidence.integration:
        advice = f"It is largest for the {gap.state} in {gap.year:g}. Shorten time.step."
        label = "The relative gap to an adaptive integration"
        findings.checks["integration_gap"] = Check(label, gap.state_gap, MOST_GAP, advice)
    return findings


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
