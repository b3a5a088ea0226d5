"""With reinvestment business has several local optima. A search follows one, and a plain run may find a better."""

from collections.abc import Callable
from typing import NamedTuple

from madiam.control.solution import Solution
from madiam.errors import SolveError
from madiam.studies.response import Response

MOST_SWITCHES = 3
SAME_OBJECTIVE = 1e-5


class Confirmed(NamedTuple):
    """`has_rival` if business may have another optimum under this tax. `rival` is the plain run's, if that differs."""

    response: Response
    has_rival: bool = False
    rival: Solution | None = None


def confirmed(search: Callable[[Response], Response], start: Response) -> Confirmed:
    """Search, and go on from the plain run's plan whenever business prefers that one."""
    for _ in range(MOST_SWITCHES):
        best = search(start)
        case, solution = best.case, best.solution
        if not solution["reinvested_share"].max() > 1e-9:
            return Confirmed(best)
        try:
            plain = case.solve(best.changes)
        except SolveError:
            return Confirmed(best, True)
        if abs(plain.objective - solution.objective) < SAME_OBJECTIVE:
            return Confirmed(best, case.model.has_local_optima(solution))
        if plain.objective < solution.objective:
            break
        start = Response(case, best.changes, plain)
    return Confirmed(best, True, plain)
