"""A solution as a result: its paths, what its model says of it, and the evidence for it."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd

from madiam import horizon
from madiam.account.answer import TABLE, against_baseline, alone, beside_baseline
from madiam.account.checks import evidence_findings
from madiam.account.money import with_price_year
from madiam.account.outcomes import limit_met_by_shrinking, outcomes
from madiam.account.players import game_findings
from madiam.control.analysis.evidence import examine
from madiam.control.problem import Solution
from madiam.errors import SolveError
from madiam.metrics.indicators import indicators
from madiam.model import Model, baseline_of, roles_of
from madiam.record.charts import MOST_DEFAULT_PANELS
from madiam.record.formatting import listed
from madiam.record.record import Column, Findings
from madiam.results.result import Result


def account(model: Model, solution: Solution, study: Findings, title: str = "") -> Result:
    paths = paths_of(solution)
    changed = model.settings.changed | {key for key, value in model.values.items() if solution.values[key] != value}
    changed = frozenset(
        key for key in changed if "." in key and not key.startswith(("study.", "indicators.", "solver."))
    ) | {f"parts.{name}" for name in model.part_names}
    against, own = against_baseline(model, solution), model.findings(solution, changed)
    if not (against.answer or own.key_figures or study.answer or study.key_figures):
        against += alone(model, solution)
    if TABLE not in against.tables:  # a comparison measures the loss of output itself
        against.warnings += limit_met_by_shrinking(model, solution)
    findings = (
        study
        + model.figures(solution)
        + outcomes(model, solution)
        + (own + against if own.key_figures else against + own)  # a model may bring its own opening
        + horizon.remarks(solution, changed)
        + game_findings(model, solution)
        + Findings(
            labels=_labels(model), notes=model.notes, warnings=model.warnings, charts=beside_baseline(model, against)
        )
        + evidence_findings(solution, examine(solution))
        + _indicators(model, solution, paths)
    )
    findings = _with_reports(findings, model, solution, is_compared=TABLE in against.tables and not study.key_figures)
    findings = with_price_year(model, findings)
    parts = listed(model.part_titles)
    name = ", ".join(filter(None, [f"{model.title} with {parts}" if parts else model.title, model.subtitle(solution)]))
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


def _with_reports(findings: Findings, model: Model, solution: Solution, is_compared: bool) -> Findings:
    """What parts report comes last. Their key figures extend the table, beside the baseline's."""
    for report in model.reports:
        own = report(solution)
        rows = own.key_figures
        if rows and is_compared:
            theirs = {row.label: row.value for row in report(baseline_of(solution)).key_figures}
            rows = [replace(row, baseline=theirs.get(row.label)) for row in rows]
        findings = replace(findings + own, key_figures=findings.key_figures + rows)
    return findings


def _labels(model: Model) -> dict[str, Column]:
    since = dict.fromkeys(roles_of(model).columns("warming"), model.warming_since or None)
    outputs = {name: output for name, output in model.outputs.items() if name not in model.unlisted}
    return {name: Column(output.label, output.unit, output.iamc, since.get(name)) for name, output in outputs.items()}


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
    with suppress(SolveError):  # the comparison with the baseline warns of it
        columns = model.baseline(solution)
    if roles.tax:
        roles = replace(roles, carbon_price=roles.tax)
    used = {name: columns[name] for name in roles.columns("emissions")} if columns else {}
    baseline = pd.DataFrame({"year": solution.years} | used) if columns else None
    return indicators(paths, roles, baseline, budget_gtco2=settings.budget_gtco2, budget_year=settings.budget_year)
