"""The outer optimisation over a few parameters of a policy: SLSQP, with each point an inner optimum."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from madiam.errors import SolveError
from madiam.record.record import Check
from madiam.report.progress import Progress
from madiam.studies.response import Measure, Response

TOLERANCE = 1e-6
MOST_ROUNDS, MOST_ITERATIONS = 8, 30
FEASIBLE = 1e-5  # the excess that a goal allows for with a margin of its own
# In each lever's scale: a move too small to go on for, the step that tests an answer, and the reach of a round.
SETTLED, TEST_STEP, REACH = 1e-3, 0.03, 3.0
AT_BOUND = 1e-6  # likewise; a value next to zero has no usable derivative
MOST_GAIN = 1e-3  # of that step, in units of the cost


@dataclass(frozen=True)
class Lever:
    key: str
    lower: float
    upper: float
    scale: float  # a change that matters


@dataclass(frozen=True)
class Goal:
    """Minimise `cost`, whose changes that matter are near 1, and keep each entry of `excess` at or below zero."""

    levers: Sequence[Lever]
    cost: Measure
    excess: Measure = lambda solution: -np.ones(1)

    def rank(self, response: Response) -> tuple[float, float]:
        """Lower is better: first the excess over the limits, then the cost."""
        return max(self.excess(response.solution).max() - FEASIBLE, 0.0), self.cost(response.solution)


class _SettledError(Exception):
    """Ends SLSQP, which would crawl on along a kink."""


def optimise(goal: Goal, start: Response, progress: Progress) -> tuple[Response, Check]:
    """A local optimum, and the check that it passed.

    The cost has kinks wherever a bound of the inner problem starts to bind, so a slope need not vanish there.
    An answer counts once a real step in the most promising direction gains next to nothing.
    """
    search = _Search(goal, start, progress)
    x, reach = np.zeros(len(goal.levers)), REACH
    for _ in range(MOST_ROUNDS):
        try:
            search.descend(x, reach)
        except SolveError:
            progress.stage("  That trial found no optimum; taking shorter steps")
            reach /= 4
        if search.is_allowed(x := search.best()):
            there, gain = search.test(x)
            if gain <= MOST_GAIN:
                return search.at(x), Check("The scaled gain from a small change of policy", gain, MOST_GAIN)
            x = there
    aim = "the best policy" if search.is_allowed(search.best()) else "a policy that meets the limits"
    raise SolveError(f"The search did not find {aim} in {len(search.tried)} solves.")


class _Search:
    """Its variable x is the distance from the start, in units of each lever's scale."""

    def __init__(self, goal: Goal, start: Response, progress: Progress) -> None:
        self.goal, self.progress, self.keys = goal, progress, [lever.key for lever in goal.levers]
        self.lower, self.upper, self.scales = np.array([(v.lower, v.upper, v.scale) for v in goal.levers]).T
        self.origin = np.array([start[key] for key in self.keys])
        self.bounds = np.column_stack([(edge - self.origin) / self.scales for edge in (self.lower, self.upper)])
        self.tried: dict[tuple[float, ...], Response] = {(0.0,) * len(self.keys): start}

    def at(self, x: np.ndarray) -> Response:
        if (point := tuple(x.round(9))) not in self.tried:
            on_bounds = [x < self.bounds[:, 0] + AT_BOUND, x > self.bounds[:, 1] - AT_BOUND]
            values = np.select(on_bounds, [self.lower, self.upper], self.origin + x * self.scales)
            nearest = min(self.tried, key=lambda known: np.abs(x - known).sum())
            self.tried[point] = self.tried[nearest].moved(dict(zip(self.keys, values, strict=True)))
            self.progress.stage(f"  Trial {len(self.tried) - 1}: {', '.join(f'{value:.5g}' for value in values)}")
        return self.tried[point]

    def cost(self, x: np.ndarray) -> float:
        return self.goal.cost(self.at(x).solution)

    def excess(self, x: np.ndarray) -> np.ndarray:
        return self.goal.excess(self.at(x).solution)

    def slopes(self, measure: Measure, x: np.ndarray) -> np.ndarray:
        return self.at(x).slopes(measure, self.keys) * self.scales

    def is_allowed(self, x: np.ndarray) -> bool:
        return self.goal.rank(self.at(x))[0] == 0

    def best(self) -> np.ndarray:
        return np.array(min(self.tried, key=lambda point: self.goal.rank(self.tried[point])))

    def descend(self, x: np.ndarray, reach: float) -> None:
        from scipy.optimize import minimize

        iterates = [x]
        size = max(np.abs(self.slopes(self.goal.cost, x)).max(), 1.0)  # so that the first step is at most one scale

        def stop_if_settled(x: np.ndarray) -> None:
            iterates.append(x.copy())
            if np.abs(x - iterates[-2]).max() < SETTLED and self.is_allowed(x):
                raise _SettledError

        slack = {"type": "ineq", "fun": lambda x: -self.excess(x), "jac": lambda x: -self.slopes(self.goal.excess, x)}
        with suppress(_SettledError):
            minimize(
                lambda x: self.cost(x) / size,
                x,
                jac=lambda x: self.slopes(self.goal.cost, x) / size,
                bounds=np.clip(self.bounds, x[:, None] - reach, x[:, None] + reach),
                constraints=slack,
                method="SLSQP",
                callback=stop_if_settled,
                options={"ftol": TOLERANCE / size, "maxiter": MOST_ITERATIONS},
            )

    def test(self, x: np.ndarray) -> tuple[np.ndarray, float]:
        """The small step that a linear programme finds best, and its true gain, less the price of any excess."""
        from scipy.optimize import linprog

        room = np.clip(self.bounds - x[:, None], -TEST_STEP, TEST_STEP)
        slack = np.maximum(-self.excess(x), 0)
        step = linprog(self.slopes(self.goal.cost, x), self.slopes(self.goal.excess, x), slack, bounds=room)
        there = x + step.x
        penalty = -step.ineqlin.marginals @ np.maximum(self.excess(there), 0)
        return there, max(self.cost(x) - self.cost(there) - penalty, 0.0)
