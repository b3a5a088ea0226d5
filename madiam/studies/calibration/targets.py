"""What a calibration aims at: figures of a run, and series from a user's file."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from madiam.account.outcomes import counts_for_peaks, outcomes
from madiam.control.problem import Solution
from madiam.errors import InputError, did_you_mean
from madiam.model import Model, figures_of
from madiam.record.formatting import YEAR
from madiam.record.record import Column, Findings
from madiam.studies.case import Case
from madiam.studies.checks import is_number

MOST_FIGURES = 100
# A run reports years on its grid. A year within this share of a step is a hit, so those of a run can be met exactly.
YEAR_SLACK = 0.49
FORMS = "peak_<column>, peak_<column>_year, <column>_in_<year>, objective"


@dataclass(frozen=True)
class Target:
    """`measure` moves smoothly with the parameters. A series has `years`, and an array for each number here."""

    name: str
    label: str
    unit: str
    wanted: Any
    tolerance: Any
    measure: Callable[[Solution], Any]
    slack: float = 0.0
    years: np.ndarray | None = None

    def misses(self, solution: Solution) -> np.ndarray:
        """In tolerances."""
        gap = np.atleast_1d(self.measure(solution) - self.wanted)
        return (gap - np.clip(gap, -self.slack, self.slack)) / self.tolerance

    def residuals(self, solution: Solution) -> np.ndarray:
        """A whole series counts as much as one figure."""
        misses = self.misses(solution)
        return misses / np.sqrt(misses.size)


def given_figures(given: Any) -> dict[str, tuple[float, float | None]]:
    """Each target's value and its own tolerance, if it has one."""
    if not isinstance(given, Mapping) or not 0 < len(given) <= MOST_FIGURES:
        raise InputError(
            f"study.targets gives 1 to {MOST_FIGURES} figures, as in 'study.targets={{peak_warming_k:3}}'."
        )
    figures = {}
    for name, entry in given.items():
        value, tolerance = entry if isinstance(entry, list) and len(entry) == 2 else (entry, None)
        if not is_number(value) or not (tolerance is None or (is_number(tolerance) and tolerance > 0)):
            raise InputError(f"study.targets.{name} is {entry}; it must be a number, or [value,tolerance above 0].")
        figures[str(name)] = value, tolerance
    return figures


def figure_target(case: Case, start: Solution, name: str, value: float, tolerance: float | None) -> Target:
    study, years = case.settings.study, start.years
    label, unit, measure = _measure(case.model, start, name)
    if unit == YEAR:
        if not years[0] <= value <= years[-1]:
            raise InputError(f"study.targets.{name} is {value:g}; the run's years are {years[0]:g} to {years[-1]:g}.")
        slack = YEAR_SLACK * _step(years, value)
        return Target(name, label, unit, value, tolerance or study.year_tolerance, measure, slack)
    if value == 0 and tolerance is None:
        raise InputError(f"study.targets.{name} is 0, so it needs a tolerance of its own, as in [0,0.1].")
    if unit == "share" and abs(value) > 2:
        raise InputError(f"study.targets.{name} is {value:g}, but a share is a fraction: 3% is 0.03.")
    return Target(name, label, unit, value, tolerance or study.tolerance * abs(value), measure)


def _measure(model: Model, start: Solution, name: str) -> tuple[str, str, Callable[[Solution], float]]:
    """A figure's label and unit, and how to take it from a solution."""
    outputs, years, own = model.outputs, start.years, _figures(model, start)
    shown = counts_for_peaks(model)
    if name == "objective":
        return "Objective", "1", lambda solution: solution.objective
    meaning = own.labels.get(name, Column(name, ""))
    if name in model.smooth_figures(start):
        return meaning.label, meaning.unit, lambda solution: model.smooth_figures(solution)[name]
    if name in own.figures:
        if own.figures[name] is None:
            raise InputError(f"study.targets: {name} does not exist at the starting values. Start from others.")
        return meaning.label, meaning.unit, lambda run: np.array(_figures(model, run).figures[name], dtype=float).item()
    if name.startswith("peak_") and (column := name.removeprefix("peak_")) in outputs:
        return f"{outputs[column].label}: peak", outputs[column].unit, lambda run: run[column][shown].max()
    if (match := re.fullmatch(r"peak_(.+)_year", name)) and match[1] in outputs:
        column = match[1]
        return f"{outputs[column].label}: peak year", YEAR, lambda run: _peak_year(years[shown], run[column][shown])
    if (match := re.fullmatch(r"(.+)_in_(\d+)", name)) and match[1] in outputs:
        column, year = match[1], int(match[2])
        if not years[0] <= year <= years[-1]:
            raise InputError(f"study.targets: {name} lies outside the run's years, {years[0]:g} to {years[-1]:g}.")
        return f"{outputs[column].label}: {year}", outputs[column].unit, lambda run: np.interp(year, years, run[column])
    known = [*own.figures, "objective", *(f"peak_{column}{end}" for column in outputs for end in ("", "_year"))]
    forms = ", ".join([FORMS, *own.figures])
    raise InputError(f"study.targets: {name} cannot be a target.{did_you_mean(name, known)} Choose from: {forms}.")


def _figures(model: Model, solution: Solution) -> Findings:
    """The figures that one solution gives by itself, with no second run."""
    return figures_of(model, solution) + outcomes(model, solution)


def _peak_year(years: np.ndarray, values: np.ndarray) -> float:
    """The top of the parabola through the highest point and its neighbours."""
    k = int(values.argmax())
    if k in (0, len(years) - 1):
        return float(years[k])
    middles = (years[k - 1 : k + 1] + years[k : k + 2]) / 2
    rise, fall = np.diff(values[k - 1 : k + 2]) / np.diff(years[k - 1 : k + 2])
    return float(middles[0] + (middles[1] - middles[0]) * rise / (rise - fall))


def _step(years: np.ndarray, year: float) -> float:
    return float(np.diff(years)[max(int(np.searchsorted(years, year)) - 1, 0)])
