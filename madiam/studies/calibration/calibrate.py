"""study=calibrate: fit chosen parameters to targets, and leave a config that has them."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from madiam.config.wording import Wording
from madiam.control.problem import Solution
from madiam.errors import InputError
from madiam.inputs import refuse_without_file
from madiam.record.charts import Chart, Line, Panel
from madiam.record.formatting import counted, listed, shown_factor, shown_unit
from madiam.record.record import Column, Findings, KeyFigure
from madiam.results.result import Result
from madiam.studies.calibration.config import as_settings, config_file
from madiam.studies.calibration.fit import Fit, Unknown, fit, misfit, unknowns
from madiam.studies.calibration.series import series_targets
from madiam.studies.calibration.targets import Target, figure_target, given_figures
from madiam.studies.case import Case
from madiam.studies.checks import refuse_changed
from madiam.studies.command import as_override
from madiam.studies.response import Response, variant

NEAR_BOUND = 1e-3  # of a parameter's size
MOST_SERIES_SHOWN, MOST_MARKERS, MOST_NAMED, MOST_KEY_PARAMETERS = 6, 30, 3, 5


def calibrate(case: Case) -> Result:
    study = case.settings.study
    parameters = unknowns(case, case.model.default_unknowns() if study.parameters is None else study.parameters)
    if study.columns is not None and study.file is None:
        raise InputError("study.columns has no effect without study.file.")
    refuse_without_file(study)
    figures = {} if study.targets is None else given_figures(study.targets)
    notes: list[str] = []
    series, of_the_file = series_targets(case) if study.file else ([], Findings())

    case.progress.stage(f"Solving {case.model.title} at the starting values")
    changes = {unknown.key: unknown.start for unknown in parameters}
    first = Response(case, changes, case.solve(changes))
    if not figures and not series:
        figures, notes = _default_figures(case, first.solution)
    targets = [figure_target(case, first.solution, name, *wanted) for name, wanted in figures.items()] + series
    _refuse_unused_tolerances(case, figures, targets)
    case.progress.stage(f"Fitting {', '.join(changes)}")
    found = fit(first, parameters, targets)

    best, fitted = found.response.solution, {key: found.response[key] for key in changes}
    values = as_settings(case, fitted)
    variant(case, values).model  # noqa: B018  (the model refuses values that do not go together)
    path, text, command = config_file(case, values)
    where = "" if case.folder else " Save this result first, and put its folder for FOLDER."
    notes += [
        f"These values are fitted, in {found.solves} solves. The search is local: another start may fit better.",
        f"Their config is {path}.{where} To use them: {command}",
        f"As overrides: {' '.join(f'{key}={as_override(value)}' for key, value in values.items())}",
    ]
    findings = of_the_file + _parameters(case, parameters, found) + _targets(targets, first.solution, best)
    findings += _opening(case, parameters, targets, first.solution, best)
    case.progress.stage("Checking the solution")
    return case.result(best, findings + Findings(notes=notes, files={path: text}), "calibration")


def _default_figures(case: Case, start: Solution) -> tuple[dict[str, tuple[float, float | None]], list[str]]:
    targets, words = case.model.default_targets(start)
    if not targets:
        raise InputError(
            f"{words or 'study=calibrate needs something to fit.'} Give study.targets, as in "
            "'study.targets={peak_warming_k:3}', or series in study.file."
        )
    return given_figures(targets), [words]


def _refuse_unused_tolerances(
    case: Case, figures: dict[str, tuple[float, float | None]], targets: Sequence[Target]
) -> None:
    defaulted = [target for target in targets if target.years is not None or figures[target.name][1] is None]
    used = {"study.year_tolerance" if target.slack else "study.tolerance" for target in defaulted}
    unused = sorted({"study.year_tolerance", "study.tolerance"} - used)
    refuse_changed(case, unused, "has no effect: no target takes its tolerance from it")


def _opening(
    case: Case, parameters: Sequence[Unknown], targets: Sequence[Target], start: Solution, best: Solution
) -> Findings:
    wording, keys = Wording(case.schema.folders), [unknown.key for unknown in parameters]
    titles = wording.titles_of(keys)
    missed = sum(np.linalg.norm(target.residuals(best)) > 1 for target in targets)
    outcome = "meets every target within its tolerance"
    if missed:
        outcome = f"misses {missed} of {counted(len(targets), 'target')} by more than the tolerance"
    rows = [KeyFigure("Misfit", "tolerances", misfit(targets, best), misfit(targets, start))]
    for unknown in parameters[:MOST_KEY_PARAMETERS]:
        value = best.values[unknown.key]
        change = f"{value / unknown.start - 1:+.1%}" if unknown.start > 0 else None
        rows.append(KeyFigure(titles[unknown.key], case.schema.entry(unknown.key).unit, value, unknown.start, change))
    answer = [f"The best fit that was found for {wording.named(keys, MOST_NAMED)} {outcome}."]
    if not missed and sum(np.size(target.wanted) for target in targets) == len(parameters):
        answer.append("There are as many parameters as targets, so meeting them is no test of the model.")
    return Findings(answer=answer, key_figures=rows, key_headings=("At the start", "Fitted", "Change"))


def _parameters(case: Case, parameters: Sequence[Unknown], found: Fit) -> Findings:
    findings, rows = Findings(), []
    for unknown, spread in zip(parameters, found.spreads, strict=True):
        key, value = unknown.key, found.response[unknown.key]
        unit = case.schema.entry(key).unit
        findings.add_figure(key, value, Column(f"{key}, from {unknown.start:.4g}", unit))
        rows.append((key, unit, unknown.start, value, spread, unknown.lower, unknown.upper))
        if min(value - unknown.lower, unknown.upper - value) < NEAR_BOUND * unknown.size:
            findings.warnings.append(f"{key} ends at a bound, {value:.4g}. The targets would take it further.")
        elif spread > max(abs(value), unknown.size):
            findings.warnings.append(
                f"The targets hardly determine {key}: it could move by {spread:.2g} within their tolerances."
            )
    columns = ["parameter", "unit", "start", "fitted", "spread", "lower", "upper"]
    findings.add_table("parameters", pd.DataFrame(rows, columns=columns), "The fitted parameters")
    return findings


def _targets(targets: Sequence[Target], start: Solution, best: Solution) -> Findings:
    parts = [
        pd.DataFrame(
            {
                "target": target.name,
                "year": np.nan if target.years is None else target.years,
                "unit": target.unit,
                "wanted": target.wanted,
                "start": target.measure(start),
                "fitted": target.measure(best),
                "tolerance": target.tolerance,
                "start_miss": target.misses(start),
                "miss": target.misses(best),
            }
        )
        for target in targets
    ]
    findings = Findings(
        {"misfit": misfit(targets, best), "start_misfit": misfit(targets, start)},
        {"misfit": Column("Misfit", "tolerances"), "start_misfit": Column("Misfit at the start", "tolerances")},
    )
    panels = []
    if figures := [part for part, target in zip(parts, targets, strict=True) if target.years is None]:
        findings.add_table("targets", pd.concat(figures, ignore_index=True).drop(columns="year"), "The target figures")
        lines = Line("start_miss", "At the start"), Line("miss", "Fitted")
        axis, names = "Miss, as a multiple of the target's tolerance", {target.name: target.label for target in targets}
        panels.append(Panel("Misses", axis, lines, "bars", "targets", "target", names=names))
    if series := [target for target in targets if target.years is not None]:
        findings.add_table("series", pd.concat(parts[-len(series) :], ignore_index=True), "The target series")
        panels += [_series_panel(target) for target in series[:MOST_SERIES_SHOWN]]
    caption = "The misfit is the root mean square of the misses. A whole series counts as much as one figure."
    findings.charts.append(Chart("The fit", tuple(panels), caption, columns=min(len(panels), 2)))
    misses = {target.name: float(np.linalg.norm(target.residuals(best))) for target in targets}
    if missed := [f"{name} by {miss:.2g}" for name, miss in misses.items() if miss > 1]:
        findings.warnings.append(f"The fit misses by more than one tolerance: {listed(missed, MOST_NAMED)}.")
    return findings


def _series_panel(target: Target) -> Panel:
    factor = shown_factor(target.unit)
    lines = (
        Line("wanted", "Target", factor, markers=target.wanted.size <= MOST_MARKERS),
        Line("fitted", "Fitted", factor, dashed=True),
        Line("start", "At the start", factor),
    )
    return Panel(target.label, shown_unit(target.unit), lines, table="series", where={"target": target.name})
