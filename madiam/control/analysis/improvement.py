"""From a first answer to one that can be trusted: the best of several starts, on a mesh that is fine enough."""

from dataclasses import replace

import numpy as np

from madiam.control.analysis.integration import integrate, own_gaps
from madiam.control.problem import RIVAL_ITERATIONS, Solution
from madiam.errors import SolveError

MOST_PASSES, MOST_PARTS = 6, 64
NOTABLE = 0.1  # of the largest gap that an interval adds, or of the tolerance
MOST_WORK = 2.5e6  # iterations times variables, about 15 s, after which no further start is tried
TOTALS = ("attempts", "iterations", "seconds")
SAME_OBJECTIVE = 1e-6  # relative


def best_of_starts(first: Solution, starts: int, tolerance: float | None) -> Solution:
    """Its statistics say how many starts led to an optimum, and how far apart those lie."""
    found, rivals = [first], first.problem.rivals(first)
    work = first.statistics["iterations"] * first.statistics["variables"]
    for _ in range(starts - 1):
        if work > MOST_WORK:
            break
        if rival := next(rivals, None):
            found.append(rival)
        work += RIVAL_ITERATIONS * first.statistics["variables"]
    least = first.objective + SAME_OBJECTIVE * abs(first.objective)
    # A rival may owe its lead to an interval in which the mesh is too coarse for it.
    found = [within_tolerance(one, tolerance) if one.objective > least else one for one in found]
    best = max(found, key=lambda one: one.objective if one is first or one.objective > least else -np.inf)
    spread = {"starts": len(found), "objective_spread": float(np.ptp([one.objective for one in found]))}
    paths = {"rivals": [one.columns for one in found]}
    return replace(best, statistics=best.statistics | spread, memo=best.memo | paths)


def within_tolerance(solution: Solution, tolerance: float | None) -> Solution:
    """Split the intervals in which the states stray from an exact integration, until their gap is within `tolerance`.

    The controls keep their steps. If a finer mesh cannot be solved, the last one stands, and its check fails.
    """
    if tolerance is None or solution.problem.model.grid.discrete:
        return solution
    for _ in range(MOST_PASSES):
        if integrate(solution).state_gap <= tolerance:
            break
        gaps, parts = own_gaps(solution), solution.problem.layout.parts
        notable = gaps > NOTABLE * min(gaps.max(), tolerance)
        finer_parts = np.minimum(parts * np.where(gaps > 4 * tolerance, 4, 1 + notable), MOST_PARTS)
        try:
            finer = solution.problem.split(solution, finer_parts.tolist()) if (finer_parts > parts).any() else None
        except SolveError:
            break
        if finer is None:
            break
        totals = {key: value + finer.statistics[key] for key, value in solution.statistics.items() if key in TOTALS}
        mesh = {key: finer.statistics[key] for key in ("variables", "constraints", "intervals_split")}
        solution = replace(finer, statistics=solution.statistics | totals | mesh)
    return solution
