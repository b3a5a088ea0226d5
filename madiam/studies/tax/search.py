"""The outer optimisation over a few variables of a policy: SLSQP, with each trial a whole solve of the model."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from madiam.control.problem import Solution
from madiam.errors import SolveError
from madiam.record.record import Check
from madiam.report.progress import Progress
from madiam.studies.response import Measure, Response

MOST_RESTARTS, MOST_ITERATIONS = 8, 30  # of SLSQP, and within one
FEASIBLE = 1e-5  # the excess that a goal allows for with a margin of its own
# In each lever's scale: a move too small to go on for, the step that tests an answer, and the first trust region.
SETTLED, TEST_STEP, REACH = 1e-3, 0.03, 3.0
AT_BOUND = 1e-6  # likewise; a value next to zero has no usable derivative
MOST_GAIN = 1e-3  # of that step, in units of the cost
MOST_SWITCHES = 3
SAME_OBJECTIVE = 1e-5
GAIN = "The scaled gain from a small change of policy"


@dataclass(frozen=True)
class Lever:
    """A variable of the search."""

    key: str
    lower: float
    upper: float
    scale: float  # a change that matters


@dataclass(frozen=True)
class Goal:
    """Minimise `cost`, whose changes that matter are near 1, and keep each entry of `excess` at or below zero.

    `hessian` estimates the cost's second derivatives by the levers, from which the quasi-Newton method then starts.
    `tolerance` is the fall of the cost that is not worth another iteration.
    """

    levers: Sequence[Lever]
    cost: Measure
    excess: Measure = lambda solution: -np.ones(1)
    hessian: Callable[[Response], np.ndarray] | None = None
    tolerance: float = 1e-6
    describe: Callable[[Response], str] = lambda response: "solved"  # for a line of progress

    def rank(self, response: Response) -> tuple[float, float]:
        """Lower is better: first the excess over the limits, then the cost."""
        return max(self.excess(response.solution).max() - FEASIBLE, 0.0), self.cost(response.solution)


class Confirmed(NamedTuple):
    """A search's answer, beside a plain run of the same policy."""

    response: Response
    has_rival: bool = False  # the model's has_local_optima: another optimum may exist, even if none was found
    rival: Solution | None = None  # the plain run's plan, if that differs
    plain_run_fails: bool = False


class _SettledError(Exception):
    """Ends SLSQP, which would crawl on along a kink."""


def best_policy(goal: Goal, start: Response) -> tuple[Confirmed, Check]:
    """`optimise`, with its answer `confirmed`."""
    checks = []

    def search(start: Response) -> Response:
        best, check = optimise(goal, start, start.case.progress)
        checks.append(check)
        return best

    return confirmed(search, start), checks[-1]


def confirmed(search: Callable[[Response], Response], start: Response) -> Confirmed:
    """Business may have several local optima. Search, and go on from a plain run's plan if business prefers it."""
    plain = None
    for _ in range(MOST_SWITCHES):
        best = search(start)
        case, solution = best.case, best.solution
        if not case.model.may_have_other_optima(solution):
            return Confirmed(best)
        try:
            plain = solution if solution is plain else case.solve(best.parameters)
        except SolveError:
            return Confirmed(best, True, plain_run_fails=True)
        if abs(plain.objective - solution.objective) < SAME_OBJECTIVE:
            return Confirmed(best, case.model.has_local_optima(solution))
        if plain.objective < solution.objective:
            break
        start = replace(best, solution=plain, _tangents={})
    return Confirmed(best, True, plain)


def optimise(goal: Goal, start: Response, progress: Progress) -> tuple[Response, Check]:
    """A local optimum, and its check.

    The cost has kinks wherever a bound of the inner problem starts to bind, so its gradient need not vanish there.
    An answer counts once a real step in the most promising direction gains next to nothing. If such steps are not
    solved, the best trial is returned with a check that fails.
    """
    search = _Search(goal, start, progress)
    x, reach = np.zeros(len(goal.levers)), REACH
    for restarts_left in reversed(range(MOST_RESTARTS)):
        try:
            search.descend(x, reach)
            is_cut_short = np.abs(search.best() - x).max() > reach - SETTLED
        except SolveError:
            progress.stage("  That trial was not solved; stepping back")
            reach, is_cut_short = reach / 4, True
        if not search.is_allowed(x := search.best()) or (is_cut_short and restarts_left):
            continue
        there, promised, prices = search.promising_step(x)
        try:
            gain = max(search.cost(x) - search.cost(there) - prices @ np.maximum(search.excess(there), 0), 0.0)
        except SolveError:
            advice = "The next step was not solved, so a better policy may lie beyond those that can be solved."
            return search.at(x), Check(GAIN, promised, MOST_GAIN, advice)
        if gain <= MOST_GAIN:
            return search.at(x), Check(GAIN, gain, MOST_GAIN)
        x = there
    aim = "the best policy" if search.is_allowed(search.best()) else "a policy that meets the limits"
    raise SolveError(f"The search did not find {aim} in {len(search.tried)} solves.")


class _Search:
    """The trials of one optimisation. The variable x is the distance from the start, in each lever's scale."""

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
            self.progress.stage(f"  Trial {len(self.tried) - 1}: {self.goal.describe(self.tried[point])}")
        return self.tried[point]

    def cost(self, x: np.ndarray) -> float:
        return self.goal.cost(self.at(x).solution)

    def excess(self, x: np.ndarray) -> np.ndarray:
        return self.goal.excess(self.at(x).solution)

    def jacobian(self, measure: Measure, x: np.ndarray) -> np.ndarray:
        return self.at(x).slopes(measure, self.keys) * self.scales

    def is_allowed(self, x: np.ndarray) -> bool:
        return self.goal.rank(self.at(x))[0] == 0

    def best(self) -> np.ndarray:
        return np.array(min(self.tried, key=lambda point: self.goal.rank(self.tried[point])))

    def descend(self, start: np.ndarray, reach: float) -> None:
        """SLSQP starts from a unit Hessian, so it gets variables z in which ours is one: x = start + basis z."""
        from scipy.optimize import minimize

        goal, basis = self.goal, self._basis(start)
        lower, upper = np.clip(self.bounds - start[:, None], -reach, reach).T
        iterates = [start]
        weight = max(4 * goal.tolerance / FEASIBLE, 1.0)  # SLSQP has one tolerance for the cost and the constraints

        def x(z: np.ndarray) -> np.ndarray:
            return start + np.clip(basis @ z, lower, upper)

        def stop_if_settled(z: np.ndarray) -> None:
            iterates.append(x(z))
            if np.abs(iterates[-1] - iterates[-2]).max() < SETTLED and self.is_allowed(iterates[-1]):
                raise _SettledError

        slack = {
            "type": "ineq",
            "fun": lambda z: np.r_[-weight * self.excess(x(z)), basis @ z - lower, upper - basis @ z],
            "jac": lambda z: np.vstack([-weight * self.jacobian(goal.excess, x(z)) @ basis, basis, -basis]),
        }
        with suppress(_SettledError):
            minimize(
                lambda z: self.cost(x(z)),
                np.zeros_like(start),
                jac=lambda z: self.jacobian(goal.cost, x(z)) @ basis,
                constraints=slack,
                method="SLSQP",
                callback=stop_if_settled,
                options={"ftol": goal.tolerance, "maxiter": MOST_ITERATIONS},
            )

    def _basis(self, x: np.ndarray) -> np.ndarray:
        """The inverse square root of the Hessian. Without one, the first step is at most one scale long."""
        if self.goal.hessian is None:
            return np.eye(x.size) / np.sqrt(max(np.abs(self.jacobian(self.goal.cost, x)).max(), 1.0))
        curvatures, axes = np.linalg.eigh(self.goal.hessian(self.at(x)) * np.outer(self.scales, self.scales))
        return axes / np.sqrt(np.maximum(np.abs(curvatures), self.goal.tolerance))

    def promising_step(self, x: np.ndarray) -> tuple[np.ndarray, float, np.ndarray]:
        """Where a linear programme would take a small step, the gain that it expects, and the limits' multipliers."""
        from scipy.optimize import linprog

        room = np.clip(self.bounds - x[:, None], -TEST_STEP, TEST_STEP)
        slack = np.maximum(-self.excess(x), 0)
        step = linprog(self.jacobian(self.goal.cost, x), self.jacobian(self.goal.excess, x), slack, bounds=room)
        return x + step.x, -step.fun, -step.ineqlin.marginals
