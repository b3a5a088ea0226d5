"""The plain study: one optimum."""

from madiam.results.result import Result
from madiam.studies.case import Case

LAST_IN_SWEEP = "last solution of the sweep"


def solve(case: Case) -> Result:
    """The jobs of a sweep start from each other's solutions. A single run starts cold, so it is always the same."""
    if isinstance(case.declared, Result):
        return case.labelled(case.declared)
    case.progress.stage(f"Building {case.model.title} on {case.model.grid.intervals} intervals")
    kept = case.problem.kept
    start = kept.get(LAST_IN_SWEEP) if case.in_sweep else None
    case.progress.stage(f"Solving for {case.problem.layout.width:,} variables")
    solution = case.solve(start=start)
    if start and solution.statistics["start"] == "warm" and case.model.has_local_optima(solution):
        solution = case.solve()
    if case.in_sweep:
        kept[LAST_IN_SWEEP] = None if case.model.has_local_optima(solution) else solution
    case.progress.stage("Checking the solution")
    return case.result(solution)
