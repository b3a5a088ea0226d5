"""What studies of many runs share: reading uncertain parameters, each run's figures and warnings, and showing one."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from sys import float_info
from typing import Any

import numpy as np
import yaml

from madiam import horizon
from madiam.account.checks import evidence_findings
from madiam.account.outcomes import beyond_damage_function, counts_for_peaks, limit_met_by_shrinking, outcome_figures
from madiam.config.scalars import Loader, refuse_misread
from madiam.control.analysis.evidence import examine
from madiam.control.problem import Solution
from madiam.errors import InputError, did_you_mean
from madiam.model import Model, figures_of, roles_of
from madiam.record.record import Column, Findings
from madiam.results.result import Result
from madiam.studies.case import Case
from madiam.studies.wording import naming_the_run

SETS = "uncertainty"  # the config folder of named distributions and states
CENTURY = 2100
PEAK, PEAK_THIS_CENTURY = "peak_warming_k", f"peak_warming_until_{CENTURY}_k"
MOST_BYTES = 1_000_000
MOST_SPREAD = 0.1  # K, in today's warming. Chosen: about as much as the world now warms in five years


def given(case: Case, name: str) -> Any:
    """A study's free-form setting as plain dicts and lists."""
    return case.settings.study.to_dict()[name]


def read_set(case: Case, name: str, setting: str) -> Any:
    """The content of a named set in the config folders, or of a YAML file."""
    is_file = name.endswith((".yaml", ".yml", ".json"))
    known = case.schema.options(SETS)
    path = Path(name).expanduser() if is_file else case.schema.find(f"{SETS}/{name}") if name in known else None
    if path is None:
        raise InputError(
            f"{setting}: there is no set '{name}'.{did_you_mean(name, known)} Give the path of a .yaml file, "
            f"or one of: {', '.join(known)}."
        )
    try:
        if path.stat().st_size > MOST_BYTES:
            raise InputError(f"{setting}: {path} is larger than {MOST_BYTES:,} bytes, which is the limit.")
        refuse_misread(yaml.compose(data := path.read_bytes(), Loader), path)
        return yaml.load(data, Loader)
    except OSError as error:
        raise InputError(f"{setting}: cannot read {path}: {error.strerror}.") from error
    except yaml.YAMLError as error:
        raise InputError(f"{setting}: {path} is not valid YAML: {' '.join(str(error).split())}") from error


def by_key(tree: Mapping[Any, Any], fields: Collection[str] = (), prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Entries by their dotted keys, written either dotted or nested. A mapping with one of `fields` is one entry."""
    for name, value in tree.items():
        if isinstance(value, Mapping) and value and not set(fields) & set(value):
            yield from by_key(value, fields, f"{prefix}{name}.")
        else:
            yield f"{prefix}{name}", value


def as_number(value: Any, what: str) -> float:
    try:
        if not isinstance(value, bool) and abs(float(value)) <= float_info.max:
            return float(value)
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"{what} is {'null' if value is None else value}; it must be a finite number.")


def as_flag(value: Any, what: str) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"{what} is {value}; it must be true or false.")
    return value


def run_figures(solution: Solution, peaked: Collection[str]) -> Findings:
    """One run as a row of a table: its objective, the peaks of some columns, and the model's and its parts' figures."""
    model: Any = solution.problem.model
    objective = Findings({"objective": solution.objective}, {"objective": Column("Objective", "")})
    found = objective + peak_figures(solution, peaked) + figures_of(model, solution) + outcome_figures(model, solution)
    return found + Findings(labels={name: Column(name, "") for name in found.figures})


def peak_figures(solution: Solution, peaked: Collection[str] = ()) -> Findings:
    """The peaks of warming and of some columns. Each label names its period."""
    model: Any = solution.problem.model
    findings, counted, last = Findings(), counts_for_peaks(model), last_counted_year(model)
    for name in peaked:
        output = model.outputs[name]
        label = Column(f"{output.label}, peak until {last:g}", output.unit)
        findings.add_figure(f"peak_{name}", solution[name][counted].max(), label)
    if source := roles_of(model).warming:
        warming = source.of(solution)
        findings.add_figure(PEAK, warming[counted].max(), Column(f"Peak warming until {last:g}", "K"))
        if solution.years[0] < CENTURY <= last:
            peak = peak_until(CENTURY, solution.years, warming)
            findings.add_figure(PEAK_THIS_CENTURY, peak, Column(f"Peak warming until {CENTURY}", "K"))
    return findings


def peak_until(year: float, years: np.ndarray, path: np.ndarray) -> float:
    return float(max(path[years <= year].max(), np.interp(year, years, path)))


def last_counted_year(model: Model) -> float:
    """The last year of the grid in which a peak may lie."""
    return model.grid.years[counts_for_peaks(model)][-1].item()


def last_shown_year(model: Model) -> float:
    """Where the model's own figure ends: later years feel the end of the horizon."""
    ends = [panel.x_max for chart in model.charts()[:1] for panel in chart.panels if panel.x_max is not None]
    return min([*ends, model.grid.years[-1].item()])


def doubts_of(solution: Solution) -> list[str]:
    """The warnings of a single run that are quick to find."""
    model: Any = solution.problem.model
    doubts = [*model.doubts(solution), *horizon.doubts(solution), *beyond_damage_function(model, solution)]
    return list(dict.fromkeys(doubts + limit_met_by_shrinking(model, solution)))


def evidence_of(runs: Mapping[str, Solution], shown: Solution | None = None) -> Findings:
    """Each check at its worst over some runs, and the warnings that only some have, by name. `shown` gives its own."""
    doubts = {name: doubts_of(run) for name, run in runs.items()}
    of_all = [text for text in next(iter(doubts.values()), []) if all(text in own for own in doubts.values())]
    findings = Findings(warnings=of_all)
    for name, run in runs.items():
        evidence = evidence_findings(run, examine(run))
        if run is not shown:
            findings.warnings += [
                f"{name}: {text}" for text in doubts[name] + evidence.warnings if text not in findings.warnings
            ]
        for key, check in evidence.checks.items():
            if key not in findings.checks or not check.value <= findings.checks[key].value:
                findings.checks[key] = replace(check, advice=check.advice and f"{name}: {check.advice}")
    return findings


def result_around(case: Case, solution: Solution, findings: Findings, title: str, prefix: str, run: str) -> Result:
    """A study's findings with one of its runs. What describes only that run is named so, and reproduces no paper.

    `prefix` goes before that run's labels, checks and warnings, and `run` names it within a sentence.
    """
    result = case.result(solution, replace(findings, shown_run=run), title)
    summary, of_run = result.summary, figures_of(case.model, solution).figures
    summary["figures"] = {name: summary["figures"][name] for name in findings.figures | of_run}
    summary["published"] = []
    return naming_the_run(case, result, findings, prefix)
