"""One draw, from parameter values to plain data."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import isfinite
from typing import Any

import numpy as np

from madiam.account import main_columns
from madiam.account.checks import binding_safeguards
from madiam.account.comparison import GAIN_YEARS, compare
from madiam.account.outcomes import first_year_without_consumption
from madiam.control.analysis.barrier import unsettled_from
from madiam.control.analysis.improvement import within_tolerance
from madiam.control.problem import Solution
from madiam.errors import InfeasibleError, InputError, SolveError
from madiam.model import baseline_of, roles_of
from madiam.record.formatting import within_sentence
from madiam.record.record import Findings
from madiam.signals import signals_passed_on
from madiam.studies.case import Case
from madiam.studies.solve import as_single_run
from madiam.studies.uncertainty import doubts_of, last_shown_year, peak_figures, run_figures

# draw, status and message. With an answer: results and paths by name, fails_check, and where they apply
# unsettled_from, baseline_message and baseline_failed.
Draw = dict[str, Any]
PATH_DIGITS = 7  # they only serve the fans
OF_BASELINE = "baseline_"  # before the name of a baseline's result or path


@dataclass
class Runner:
    """A draw depends on its own values alone, so neither the order nor the number of workers changes a result."""

    case: Case
    keys: list[str]
    columns: list[str]  # that get a fan
    controls: dict[str, np.ndarray] | None  # of a fixed policy
    compares: bool = False  # whether each draw is set against its own baseline

    @cached_property
    def central(self) -> Solution:
        """The run at the settings' own values."""
        return self.case.solve() if self.controls is None else self.case.simulate(self.controls)

    @cached_property
    def central_baseline(self) -> Solution:
        return baseline_of(self.central)

    @cached_property
    def central_figures(self) -> Findings:
        """The central run's results, with the labels of every draw's."""
        return self.figures(self.central, self.central_baseline if self.compares else None)

    @cached_property
    def baseline_columns(self) -> list[str]:
        """The fans that have the baselines' beside them: those of warming and emissions."""
        both = roles_of(self.case.model).columns("warming", "emissions") if self.compares else []
        return [name for name in self.columns if name in both]

    @cached_property
    def recorded(self) -> list[str]:
        """The columns whose paths are kept: those of the fans, and warming."""
        return list(dict.fromkeys(self.columns + roles_of(self.case.model).columns("warming")))

    @cached_property
    def years(self) -> np.ndarray:
        years = self.case.model.grid.years
        return years[years <= last_shown_year(self.case.model)]

    def __call__(self, draw: int, values: list[float], with_paths: bool) -> Draw:
        try:
            with signals_passed_on():
                solution = self.solve(dict(zip(self.keys, values, strict=True)))
        except (SolveError, InputError) as error:
            return failure(draw, str(error), "infeasible" if isinstance(error, InfeasibleError) else "failed")
        record = {"draw": draw, "status": solution.status} | _flags(solution)
        baseline = self._baseline_or_none(solution, record) if self.compares else None
        figures = dict.fromkeys(self.central_figures.figures) | self.figures(solution, baseline).figures
        record["results"] = {name: _plain(value) for name, value in figures.items()}
        if with_paths:
            paths = {name: solution[name] for name in self.recorded}
            paths |= {OF_BASELINE + name: baseline[name] for name in self.baseline_columns if baseline}
            record["paths"] = {name: _rounded(path[: len(self.years)]) for name, path in paths.items()}
        return record

    def figures(self, solution: Solution, baseline: Solution | None) -> Findings:
        model = self.case.model
        findings = run_figures(solution, roles_of(model).columns("warming") + main_columns(model))
        if baseline is None:
            return findings
        theirs = peak_figures(baseline)
        for name in theirs.figures:
            column = theirs.labels[name]
            label = replace(column, label=f"{column.label}, in the baseline")
            findings.add_figure(OF_BASELINE + name, theirs.figures[name], label)
        return findings + compare(solution, baseline)

    def solve(self, changes: dict[str, float]) -> Solution:
        if self.controls is not None:
            return self.case.simulate(self.controls, changes)
        return as_single_run(self.case, changes, distant(self.central))

    def _baseline_or_none(self, solution: Solution, record: Draw) -> Solution | None:
        """A draw whose baseline has no answer still counts in all that is no comparison."""
        try:
            with signals_passed_on():
                baseline = self._baseline(solution)
        except (SolveError, InputError) as error:
            record["baseline_message"], record["baseline_failed"] = f"The baseline has no answer. {error}", True
            return None
        if (flags := _flags(baseline))["message"]:
            record["baseline_message"] = f"In the baseline, {within_sentence(flags['message'])}"
            record["fails_check"] |= flags["fails_check"]
        return baseline

    def _baseline(self, solution: Solution) -> Solution:
        """Warm from the central run's baseline, wherever that gives what `baseline_of` would."""
        start = self.central_baseline
        model: Any = start.problem.model
        own = start.values.keys() - model.neutral_values.keys()
        shared = {key for key in own if start.values[key] == self.central.values.get(key)}
        is_plain = start.status == "optimal" and start.problem.layout.elements.max() == 1 and solution.past is None
        needs_cold_start = model.may_have_other_optima if model.starts > 1 else model.has_local_optima
        if not is_plain or (own - shared) & {*self.keys} or needs_cold_start(start):
            return baseline_of(solution)
        values = start.values | {key: solution.values[key] for key in shared}
        with self.case.timed():
            found = within_tolerance(start.problem.solve(values, distant(start)), model.tolerance)
        return baseline_of(solution) if needs_cold_start(found) else found


def distant(solution: Solution) -> Solution:
    """A solution as the start for parameters that may be far from its own."""
    return replace(solution, iterate=replace(solution.iterate, is_distant=True))


def failure(draw: int, message: str, status: str = "failed") -> Draw:
    return {"draw": draw, "status": status, "message": message}


def _flags(solution: Solution) -> Draw:
    """Reasons to distrust a draw: a single run's checks and warnings, as far as those are quick to find."""
    model: Any = solution.problem.model
    failures, last_counted = binding_safeguards(solution), np.inf if model.peaks_until is None else model.peaks_until
    if (year := first_year_without_consumption(model, solution)) is not None:
        failures[f"Consumption is negative from {year:g}."] = year
    doubts = [*failures, *doubts_of(solution)]
    flags: Draw = {"fails_check": any(year <= last_counted for year in failures.values())}
    if (year := unsettled_from(solution)) is not None and year <= max(last_counted, GAIN_YEARS[-1]):
        flags["unsettled_from"] = year
        doubts.append(f"From {year} on, part of this draw's plan matters too little for the solver to find it.")
    return {"message": " ".join(doubts)} | flags


def _rounded(path: np.ndarray) -> list[float | None]:
    return [_plain(float(f"{value:.{PATH_DIGITS}g}")) for value in path.tolist()]


def _plain(value: float | None) -> float | None:
    return float(value) if value is not None and isfinite(value) else None
