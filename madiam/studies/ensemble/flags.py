"""Reasons to distrust a draw. They are a single run's checks and warnings, as far as those are quick to find."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from madiam import horizon
from madiam.account.checks import binding_safeguards
from madiam.account.comparison import GAIN_YEARS
from madiam.account.outcomes import beyond_damage_function, first_year_without_consumption
from madiam.control.analysis.barrier import unsettled_from
from madiam.control.problem import Solution


@dataclass(frozen=True)
class Flags:
    message: str  # empty if there is no reason for doubt
    fails_check: bool  # within the years that the statistics cover
    unsettled_from: int | None  # the first year that weighs too little to be solved


def flags_of(solution: Solution) -> Flags:
    model: Any = solution.problem.model
    failures = binding_safeguards(solution)
    if (year := first_year_without_consumption(model, solution)) is not None:
        failures[f"Consumption is negative from {year:g}."] = year
    doubts = [*failures, *model.doubts(solution), *horizon.doubts(solution), *beyond_damage_function(model, solution)]
    last_counted, unsettled = np.inf if model.peaks_until is None else model.peaks_until, unsettled_from(solution)
    if unsettled is not None and unsettled > max(last_counted, GAIN_YEARS[-1]):
        unsettled = None  # a single run only notes it
    if unsettled is not None:
        doubts.append(f"From {unsettled} on, part of this draw's plan matters too little for the solver to find it.")
    return Flags(" ".join(dict.fromkeys(doubts)), any(year <= last_counted for year in failures.values()), unsettled)
