"""With any reinvestment business may have several local optima. A search follows one; a plain run may find a better."""

from collections.abc import Callable
from typing import NamedTuple

from madiam.control.solution import Solution
from madiam.errors import SolveError
from madiam.studies.response import Response

MOST_SWITCHES = 3
SAME_OBJECTIVE = 1e-5


class Confirmed(NamedTuple):
    """A search's answer, beside a plain run of the same tax."""

    response: Response
    has_rival: bool = False  # the model's has_local_optima: another optimum may exist, even if none was found
    rival: Solution | None = None  # the plain run's plan, if that differs
    plain_run_fails: bool = False


def confirmed(search: Callable[[Response], Response], start: Response) -> Confirmed:
    """Search, and go on from the plain run's plan whenever business prefers that one."""
    for _ in range(MOST_SWITCHES):
        best = search(start)
        case, solution = best.case, best.solution
        if not case.model.has_local_optima(solution):
            return Confirmed(best)
        try:
            plain = case.solve(best.changes)
        except SolveError:
            return Confirmed(best, True, plain_run_fails=True)
        if abs(plain.objective - solution.objective) < SAME_OBJECTIVE:
            return Confirmed(best, True)
        if plain.objective < solution.objective:
            break
        start = Response(case, best.changes, plain)
    return Confirmed(best, True, plain)
