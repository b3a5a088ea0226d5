"""A solution as a result: its paths, what its model says of it, and the evidence for it."""

from dataclasses import asdict

import numpy as np
import pandas as pd

from madiam.control.analysis.evidence import Evidence, examine
from madiam.control.problem import Solution
from madiam.metrics.indicators import indicators
from madiam.model import Model
from madiam.record.charts import MOST_DEFAULT_PANELS
from madiam.record.record import Check, Column, Findings
from madiam.results.result import Result

MOST_RESIDUAL = 1e-6
MOST_GAP = 0.02
MOST_EXCESS = 0.005  # of a limit's scale: 0.005 K, or 5 GtCO2
FINER = "Take a shorter time.step or a higher time.degree."


def account(model: Model, solution: Solution, study: Findings, title: str = "") -> Result:
    paths = paths_of(solution)
    labels = {name: Column(output.label, output.unit, output.iamc) for name, output in model.outputs.items()}
    changed = model.settings.changed | {key for key, value in model.values.items() if solution.values[key] != value}
    changed = frozenset(key for key in changed if "." in key and not key.startswith(("study.", "indicators.")))
    findings = (
        study
        + model.figures(solution)
        + model.findings(solution, changed)
        + Findings(labels=labels, notes=model.notes, charts=model.charts())
        + evidence_findings(solution, examine(solution))
        + _indicators(model, solution, paths)
    )
    name = ", ".join(filter(None, [model.title, model.subtitle(solution)]))
    return Result.build(
        f"{name}: {title}" if title else name,
        solution.status,
        solution.objective,
        paths,
        findings,
        headline=main_columns(model),
        peaks_until=model.peaks_until,
        solver=solution.statistics,
    )


def main_columns(model: Model) -> list[str]:
    return model.headline or list(model.outputs)[:MOST_DEFAULT_PANELS]


def counts_for_peaks(model: Model) -> np.ndarray:
    """Whether each year of the grid is one in which a peak may lie."""
    return model.grid.years <= (np.inf if model.peaks_until is None else model.peaks_until)


def paths_of(solution: Solution) -> pd.DataFrame:
    paths = pd.DataFrame(np.column_stack(list(solution.columns.values())), columns=list(solution.columns))
    paths.insert(0, "year", solution.years)
    return paths


def evidence_findings(solution: Solution, evidence: Evidence) -> Findings:
    findings = Findings()
    residuals = {
        "feasibility": ("The largest residual of the equations", evidence.feasibility),
        "stationarity": ("The largest gradient of the Lagrangian", evidence.stationarity),
        "complementarity": ("The largest product of a multiplier and its slack", evidence.complementarity),
        "equilibrium": ("The relative gap between what is taken as given and what comes about", evidence.equilibrium),
    }
    for name, (label, value) in residuals.items():
        if value is not None:
            findings.checks[name] = Check(label, value, MOST_RESIDUAL, "Do not trust this run.")
    if found := evidence.integration:
        where = f"It is largest for '{found.state}' in {found.year:g}. {FINER}"
        label = "The relative gap to an adaptive integration of the controls"
        findings.checks["integration_gap"] = Check(label, found.state_gap, MOST_GAP, where)
        findings.checks["objective_gap"] = Check("That gap in the objective", found.objective_gap, MOST_GAP, FINER)
    if solution.status == "optimal":
        for name, excess in (found.limit_excess if found else {}).items():
            label = f"The scaled excess over the {name} between grid points"
            findings.checks[f"{name.replace(' ', '_')}_excess"] = Check(label, excess, MOST_EXCESS, FINER)
        touched = [f"{contact.name} in {contact.years}" for contact in evidence.binding if contact.safeguard]
        advice = f"A bound that only keeps the equations defined shapes this solution: {'; '.join(touched)}."
        label = "The number of artificial bounds that bind"
        findings.checks["safeguards"] = Check(label, len(touched), 0, advice if touched else "")
        for limit in solution.problem.model.limits:
            name = f"{limit.name.replace(' ', '_')}_shadow_price"
            binds = any(contact.name == limit.name for contact in evidence.binding)
            meaning = Column(f"Shadow price of the {limit.name}", f"objective per {limit.unit}")
            findings.add_figure(name, solution.shadow_price(limit.name) if binds else 0.0, meaning)
    findings.binding = [asdict(contact) for contact in evidence.binding]
    findings.warnings = [f"The given controls break the {c.kind} '{c.name}' in {c.years}." for c in evidence.broken]
    return findings


def _indicators(model: Model, solution: Solution, paths: pd.DataFrame) -> Findings:
    if "indicators" not in model.settings:
        return Findings()
    settings, columns = model.settings.indicators, model.baseline(solution)
    baseline = None if columns is None else pd.DataFrame({"year": solution.years} | columns)
    return indicators(
        paths, model.roles, baseline, budget_gtco2=settings.budget_gtco2, budget_year=settings.budget_year
    )
