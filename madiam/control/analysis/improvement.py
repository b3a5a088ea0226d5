"""From a first answer to one that can be trusted: the best of several starts, on a mesh that is fine enough."""

from dataclasses import replace
from functools import partial

import numpy as np

from madiam.control.analysis.integration import integrate, own_gaps
from madiam.control.problem import SAME_OBJECTIVE, Solution
from madiam.errors import SolveError

__all__ = ["SAME_OBJECTIVE", "best_of_starts", "within_tolerance"]

MOST_PASSES, MOST_ELEMENTS = 6, 64
NOTABLE = 0.1  # of the largest gap that an interval adds, or of the tolerance
TOTALS = ("attempts", "iterations", "seconds")


def best_of_starts(first: Solution, tolerance: float | None) -> Solution:
    """The best optimum from the model's number of starts, if it may have several."""
    model = first.problem.model
    if model.starts == 1 or not model.may_have_other_optima(first):
        return first
    return first.problem.best_of_starts(first, partial(within_tolerance, tolerance=tolerance))


def within_tolerance(solution: Solution, tolerance: float | None) -> Solution:
    """Split the intervals in which the states stray from an exact integration, until their gap is within `tolerance`.

    The controls keep their steps. If a finer mesh cannot be solved, the last one stands, and its check fails.
    """
    if tolerance is None or solution.problem.model.grid.discrete:
        return solution
    for _ in range(MOST_PASSES):
        if integrate(solution).state_gap <= tolerance:
            break
        gaps, elements = own_gaps(solution), solution.problem.layout.elements
        notable = gaps > NOTABLE * min(gaps.max(), tolerance)
        counts = np.minimum(elements * np.where(gaps > 4 * tolerance, 4, 1 + notable), MOST_ELEMENTS)
        try:
            finer = solution.problem.split(solution, counts.tolist()) if (counts > elements).any() else None
        except SolveError:
            break
        if finer is None:
            break
        totals = {key: value + finer.statistics[key] for key, value in solution.statistics.items() if key in TOTALS}
        mesh = {key: finer.statistics[key] for key in ("variables", "constraints", "intervals_split")}
        solution = replace(finer, statistics=solution.statistics | totals | mesh).with_rivals_of(solution)
    return solution
