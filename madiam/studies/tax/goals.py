"""What the government's three goals minimise, and the search for it."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from madiam.control.problem import Solution
from madiam.errors import SolveError
from madiam.record.record import Check
from madiam.studies.response import Measure, Response
from madiam.studies.tax.government import GROWTH, MARGIN, Government
from madiam.studies.tax.search import Goal, Lever, optimise

FLAT = 0.001  # of consumption: a policy that is worse by less is nearly as good
WELFARE_SCALE = 0.01  # of consumption
GROWTH_SCALE = 0.01  # per year
LEAST_TAX_SCALE = 5.0  # USD/tC
MOST_SWITCHES = 3
SAME_OBJECTIVE = 1e-5


class Confirmed(NamedTuple):
    """A search's answer, beside a plain run of the same tax."""

    response: Response
    has_rival: bool = False  # the model's has_local_optima: another optimum may exist, even if none was found
    rival: Solution | None = None  # the plain run's plan, if that differs
    plain_run_fails: bool = False


def confirmed(search: Callable[[Response], Response], start: Response) -> Confirmed:
    """Business may have several local optima. Search, and go on from a plain run's plan if business prefers it."""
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


def tax_goal(
    government: Government, start: Response, cost: Measure, limit: float | None, more: Sequence[Lever] = ()
) -> Goal:
    """Choose the level, with its growth or as knots, and `more`."""
    scale = max(government.level(start.solution) / 2, LEAST_TAX_SCALE)
    levers = [*(Lever(key, 0.0, government.highest, scale) for key in government.keys), *more]
    if government.chooses_growth:
        levers.append(Lever(GROWTH, *government.case.schema.entry(GROWTH).interval, GROWTH_SCALE))
    if limit is None:
        return Goal(levers, cost)
    return Goal(levers, cost, lambda solution: government.society.warming(solution) - (limit - MARGIN))


def best_policy(goal: Goal, start: Response) -> tuple[Confirmed, Check]:
    checks = []

    def search(start: Response) -> Response:
        best, check = optimise(goal, start, start.case.progress)
        checks.append(check)
        return best

    return confirmed(search, start), checks[-1]


def welfare_cost(government: Government, damage_weight: float = 0.0) -> Measure:
    return lambda solution: -government.society.gain(solution, damage_weight) / WELFARE_SCALE
