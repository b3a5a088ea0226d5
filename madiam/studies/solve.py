"""The plain study: one optimum."""

from collections.abc import Mapping
from contextlib import suppress

from madiam.control.analysis.improvement import within_tolerance
from madiam.control.problem import Solution
from madiam.errors import SolveError
from madiam.results.result import Result
from madiam.studies.case import Case

LAST_IN_SWEEP, LAST_SWEEP = "last solution of the sweep", "sweep of that solution"


def solve(case: Case) -> Result:
    """The answer follows from the settings alone. A sweep's job starts from the last one only where that is so."""
    if isinstance(case.declared, Result):
        return case.labelled(case.declared)
    case.progress.stage(f"Building {case.model.title} on {case.model.grid.intervals} intervals")
    kept, sweep = case.problem.nlp.kept, case.sweep or (case.folder and case.folder.parent)
    start = kept.get(LAST_IN_SWEEP) if case.in_sweep and kept.get(LAST_SWEEP) == sweep else None
    case.progress.stage(f"Solving for {case.problem.layout.width:,} variables")
    solution = (case.in_sweep and _as_baseline(case)) or as_single_run(case, {}, start)
    if case.in_sweep:
        kept[LAST_IN_SWEEP], kept[LAST_SWEEP] = solution, sweep
    case.progress.stage("Checking the solution")
    return case.result(solution)


def as_single_run(case: Case, changes: Mapping[str, float], start: Solution | None) -> Solution:
    """The optimum that a single run gets: warm from `start`, but cold where the answer may depend on the start."""
    model, needs_cold_start = case.model, case.model.may_have_other_optima
    if start and start.iterate.is_distant and model.starts == 1:
        # An ensemble's draws share one start, so their order cannot matter, and the user wants no further starts.
        needs_cold_start = model.has_local_optima
    if start and (needs_cold_start(start) or start.problem.layout.elements.max() > 1):
        start = None  # it would also hand on a mesh that was refined for other values
    solution = case.solve(changes, start)
    return case.solve(changes) if start and needs_cold_start(solution) else solution


def _as_baseline(case: Case) -> Solution | None:
    """The kept baseline, if this job has no policy. The other jobs are compared with that very run."""
    model, values = case.model, case.values()
    if model.has_own_equations or not model.neutral_values or values | model.neutral_values != values:
        return None
    with suppress(SolveError):  # a plain solve then fails with its advice
        return within_tolerance(case.problem.baseline(values), model.tolerance)
    return None
