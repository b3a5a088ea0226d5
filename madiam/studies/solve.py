"""The plain study: one optimum."""

from collections.abc import Mapping

from madiam.control.analysis.improvement import within_tolerance
from madiam.control.problem import Solution
from madiam.results.result import Result
from madiam.studies.case import Case

LAST_IN_SWEEP = "last solution of the sweep"


def solve(case: Case) -> Result:
    """The jobs of a sweep start from each other's solutions. A single run starts cold, so it is always the same."""
    if isinstance(case.declared, Result):
        return case.labelled(case.declared)
    case.progress.stage(f"Building {case.model.title} on {case.model.grid.intervals} intervals")
    kept = case.problem.nlp.kept
    start = kept.get(LAST_IN_SWEEP) if case.in_sweep else None
    case.progress.stage(f"Solving for {case.problem.layout.width:,} variables")
    values, neutral = case.values(), case.model.neutral_values
    if case.in_sweep and neutral and values | neutral == values:
        # The other jobs are compared with this very run.
        solution = within_tolerance(case.problem.neutral(values), case.model.tolerance)
    else:
        solution = as_single_run(case, {}, start)
    if case.in_sweep:
        kept[LAST_IN_SWEEP] = solution
    case.progress.stage("Checking the solution")
    return case.result(solution)


def as_single_run(case: Case, changes: Mapping[str, float], start: Solution | None) -> Solution:
    """The optimum that a single run gets: warm from `start`, but cold where the answer may depend on the start."""
    if start and (case.model.has_local_optima(start) or start.problem.layout.parts.max() > 1):
        start = None  # it would also hand on a mesh that was refined for other values
    solution = case.solve(changes, start)
    if start and case.model.has_local_optima(solution):
        return case.solve(changes)
    return solution
