"""What the government's three goals minimise, and the search for it."""

from collections.abc import Sequence

from madiam.results.result import Check
from madiam.studies.response import Measure, Response
from madiam.studies.tax.government import MARGIN, Government
from madiam.studies.tax.rivals import Confirmed, confirmed
from madiam.studies.tax.search import Goal, Lever, optimise

FLAT = 0.001  # of consumption: a policy that is worse by less is nearly as good
WELFARE_SCALE = 0.01  # of consumption
LEAST_TAX_SCALE = 5.0  # USD/tC


def tax_goal(
    government: Government, start: Response, cost: Measure, limit: float | None, more: Sequence[Lever] = ()
) -> Goal:
    """Choose the level or the knots, and `more`."""
    scale = max(government.level(start.solution) / 2, LEAST_TAX_SCALE)
    levers = [*(Lever(key, 0.0, government.highest, scale) for key in government.keys), *more]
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
