"""A solution as a result: its paths, what its model says of it, and the evidence for it."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd

from madiam.account.answer import against_no_policy, beside_no_policy
from madiam.account.checks import evidence_findings
from madiam.account.money import with_price_year
from madiam.account.outcomes import outcomes
from madiam.account.players import game_findings
from madiam.control.analysis.evidence import examine
from madiam.control.problem import Solution
from madiam.errors import SolveError
from madiam.metrics.indicators import indicators
from madiam.model import Model
from madiam.record.charts import MOST_DEFAULT_PANELS
from madiam.record.record import Column, Findings
from madiam.results.result import Result


def account(model: Model, solution: Solution, study: Findings, title: str = "") -> Result:
    paths = paths_of(solution)
    labels = {name: Column(output.label, output.unit, output.iamc) for name, output in model.outputs.items()}
    labels = {name: column for name, column in labels.items() if name not in model.unlisted}
    changed = model.settings.changed | {key for key, value in model.values.items() if solution.values[key] != value}
    changed = frozenset(
        key for key in changed if "." in key and not key.startswith(("study.", "indicators.", "solver."))
    )
    against = against_no_policy(model, solution)
    findings = (
        study
        + model.figures(solution)
        + outcomes(model, solution)
        + against
        + model.findings(solution, changed)
        + game_findings(model, solution)
        + Findings(labels=labels, notes=model.notes, warnings=model.warnings, charts=beside_no_policy(model, against))
        + evidence_findings(solution, examine(solution))
        + _indicators(model, solution, paths)
    )
    findings = with_price_year(model, findings)
    name = ", ".join(filter(None, [model.title, model.subtitle(solution)]))
    return Result.build(
        f"{name}: {title}" if title else name,
        solution.status,
        solution.objective,
        paths.drop(columns=list(model.unlisted)),
        findings,
        headline=main_columns(model),
        peaks_until=model.peaks_until,
        solver=solution.statistics,
    )


def main_columns(model: Model) -> list[str]:
    return model.headline or list(model.outputs)[:MOST_DEFAULT_PANELS]


def paths_of(solution: Solution) -> pd.DataFrame:
    paths = pd.DataFrame(np.column_stack(list(solution.columns.values())), columns=list(solution.columns))
    paths.insert(0, "year", solution.years)
    return paths


def _indicators(model: Model, solution: Solution, paths: pd.DataFrame) -> Findings:
    if "indicators" not in model.settings:
        return Findings()
    settings, roles, columns = model.settings.indicators, model.roles, None
    with suppress(SolveError):  # the comparison with no policy warns of it
        columns = model.baseline(solution)
    if roles.tax:
        roles = replace(roles, carbon_price=roles.tax)
    used = {name: columns[name] for name in roles.columns("emissions")} if columns else {}
    baseline = pd.DataFrame({"year": solution.years} | used) if columns else None
    return indicators(paths, roles, baseline, budget_gtco2=settings.budget_gtco2, budget_year=settings.budget_year)
