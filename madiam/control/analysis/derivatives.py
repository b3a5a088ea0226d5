"""How an optimum moves with a parameter, from its optimality conditions and with no further solve."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, gmres

from madiam.control.nlp.evaluation import evaluate, sparse_lu, sparse_result
from madiam.control.nlp.layout import Numbers
from madiam.control.problem import Solution
from madiam.errors import SolveError

Direction = str | Mapping[str, float]  # a parameter's key, or how far each of several moves
STEP = 1e-6  # relative; only the explicit dependence on a parameter is differenced, and no solve
ROUNDING, JUMP = 1e-12, 1e-6  # a larger change in a residual is no rounding, and may be a jump
PRICE_STEP, PRICE_TOLERANCE, MOST_PRICE_ITERATIONS = 1e-5, 1e-7, 100


class JumpError(SolveError):
    """The problem jumps with a parameter, as when a limit begins one interval later. There is no derivative."""


def step_at(value: float) -> float:
    return STEP * (abs(value) if abs(value) > STEP else 1.0)


@dataclass(frozen=True)
class Tangent:
    """Derivatives by one parameter, or along one direction."""

    objective: float
    columns: dict[str, np.ndarray]
    variables: np.ndarray
    find_switch: Callable[[], tuple[float, str, float] | None]
    has_kink: bool  # the equations themselves have one here, so this is the mean of two one-sided derivatives
    derived: dict[str, float] = field(default_factory=dict)  # of the parameters that follow from a first solve

    @cached_property
    def switch(self) -> tuple[float, str, float] | None:
        """The smallest change, up or down, at which a bound starts or stops to bind: its size, name and year."""
        return self.find_switch()


def along(solution: Solution, tangent: Tangent, key: Direction, step: float) -> Solution:
    """The solution to first order, after a step along `key`, which has this tangent."""
    return replace(
        solution,
        objective=solution.objective + step * tangent.objective,
        values=_shifted(solution.values, tangent.derived | dict(_weights(key)), step),
        columns={name: path + step * tangent.columns[name] for name, path in solution.columns.items()},
        iterate=replace(solution.iterate, x=solution.iterate.x + step * tangent.variables),
        memo={},
    )


def _weights(direction: Direction) -> Mapping[str, float]:
    return {direction: 1.0} if isinstance(direction, str) else direction


def _shifted(values: dict[str, float], weights: Mapping[str, float], step: float) -> dict[str, float]:
    return values | {key: values[key] + step * weight for key, weight in weights.items()}


class Derivatives:
    """The KKT matrix of the interior-point method at a solution, factorised once for all parameters.

    Variables and rows are treated alike. With value v, multiplier m and slack s to the bound b that m pushes on,
    complementarity gives |m| (dv - db) = s dm. An equation has s = 0, and an entry without bounds has m = 0.
    """

    def __init__(self, solution: Solution, until: float = np.inf) -> None:
        """`until` is the last year in which a change of the active set is looked for."""
        self._solution, self._until = solution, until
        nlp, numbers, iterate = solution.problem.nlp.transcription, solution.numbers, solution.iterate
        w, p, n = iterate.x, numbers.p, iterate.x.size
        self._jacobian = sparse_result(nlp.jacobian, w, p)
        upper_triangle = sparse_result(nlp.hessian, w, p, np.ones(1), iterate.lam_g)
        self._hessian = upper_triangle + sparse.triu(upper_triangle, 1).T
        value, self._lam = np.r_[w, evaluate(nlp.values, w, p)[1]], np.r_[iterate.lam_x, iterate.lam_g]
        lower, upper = np.r_[numbers.lbx, numbers.lbg], np.r_[numbers.ubx, numbers.ubg]
        self._fixed, self._at_upper = lower == upper, upper - value < value - lower
        self._slack = np.maximum(np.where(self._at_upper, upper - value, value - lower), 0)
        push = np.abs(self._lam)
        self._tight = np.where(self._fixed, 1.0, push / (push + self._slack + np.finfo(float).tiny))

        tight_x, tight_g = (sparse.diags_array(part) for part in (self._tight[:n], self._tight[n:]))
        loose_x, loose_g = (sparse.diags_array(1 - part) for part in (self._tight[:n], self._tight[n:]))
        # What is taken as given is chosen by nobody, and does not stay fixed either: it follows its own equation.
        self._given, self._given_rows = (part.ravel() for part in solution.problem.layout.givens)
        ones = np.ones(self._given.size)
        follows = sparse.coo_array((ones, (self._given, self._given_rows)), self._jacobian.shape[::-1]) @ self._jacobian
        follows -= sparse.coo_array((ones, (self._given, self._given)), (n, n))
        matrix = sparse.block_array(
            [
                [loose_x @ self._hessian + tight_x + follows, loose_x @ self._jacobian.T],
                [tight_g @ self._jacobian, -loose_g],
            ]
        )
        try:
            self._factors = sparse_lu(matrix)
        except RuntimeError as error:
            raise SolveError("This optimum is not unique, so it has no derivatives.") from error

    @cached_property
    def _of_past(self) -> "Derivatives | None":
        return Derivatives(self._solution.past) if self._solution.past else None

    @cached_property
    def _of_first(self) -> "Derivatives | None":
        first = self._solution.problem.model.first_solve(self._solution.values)
        return Derivatives(first) if first else None

    @cached_property
    def _residuals_here(self) -> np.ndarray:
        return self._residuals(self._solution.numbers)

    def _residuals(self, numbers: Numbers) -> np.ndarray:
        """What depends on the parameters at a fixed iterate: the Lagrangian's gradient, the rows, the near bounds."""
        nlp, w, lam = self._solution.problem.nlp.transcription, self._solution.iterate.x, self._solution.iterate.lam_g
        g, jacobian = evaluate(nlp.jacobian, w, numbers.p)
        gradient = nlp.lagrangian_gradient(evaluate(nlp.gradient, w, numbers.p)[1], jacobian, lam)
        bounds = np.where(self._at_upper, np.r_[numbers.ubx, numbers.ubg], np.r_[numbers.lbx, numbers.lbg])
        return np.r_[gradient, g, np.where(np.isinf(bounds), 0, bounds)]

    def by(self, key: Direction) -> Tangent:
        """The derivatives by one parameter, or along a direction, which costs no more. Raises JumpError."""
        solution, weights = self._solution, _weights(key)
        problem, iterate = solution.problem, solution.iterate
        nlp, w, lam, n = problem.nlp.transcription, iterate.x, iterate.lam_g, iterate.x.size
        h = min((step_at(solution.values[name]) / abs(own) for name, own in weights.items() if own), default=STEP)
        ends = [problem.layout.frozen(numbers, w) for numbers in self._moved(weights, h)]

        before, here, after = self._residuals(ends[0]), self._residuals_here, self._residuals(ends[1])
        d_gradient, d_g, d_bound = np.split((after - before) / (2 * h), [n, n + lam.size])
        has_kink = np.abs(after - 2 * here + before).max() > 0.01 * np.abs(after - before).max() + ROUNDING
        if has_kink:
            self._refuse_jump(weights, h, after - before)
        tight = self._tight
        right = np.r_[tight[:n] * d_bound[:n] - (1 - tight[:n]) * d_gradient, tight[n:] * (d_bound[n:] - d_g)]
        right[self._given] = -d_g[self._given_rows]
        if problem.model.given_prices:
            right[problem.layout.given_prices[0].ravel()] = -self._price_change(right, ends, h)
        dw, d_lam = np.split(self._factors.solve(right), [n])

        below, above = (
            (evaluate(nlp.values, w + s * dw, end.p)[0][0], problem.nlp.readout(w + s * dw, lam + s * d_lam, end)[0][0])
            for s, end in zip((-h, h), ends, strict=True)
        )
        d_value = np.r_[dw, self._jacobian @ dw + d_g]
        d_multiplier = np.r_[-(self._hessian @ dw + self._jacobian.T @ d_lam + d_gradient), d_lam]
        d_values = ((ends[1].parameters[0] - ends[0].parameters[0]) / (2 * h)).tolist()
        return Tangent(
            float(below[0] - above[0]) / (2 * h),
            dict(zip(solution.columns, ((above[1] - below[1]) / (2 * h)).T, strict=True)),
            dw,
            partial(self._nearest_switch, d_value - d_bound, d_multiplier),
            bool(has_kink),
            {key: change for key, change in zip(solution.values, d_values, strict=True) if change},
        )

    def adjoint(self, gradient: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The transposed solve, for a cost with this gradient. Given prices are held.

        With its results a and b, any parameter moves the cost by a . d(gradient of the Lagrangian) + b . d(rows).
        """
        n = gradient.size
        y = -self._factors.solve(np.r_[gradient, np.zeros(self._tight.size - n)], trans="T")
        by_rows = y[n:] * self._tight[n:]
        by_rows[self._given_rows] += y[self._given]
        return y[:n] * (1 - self._tight[:n]), by_rows

    def _refuse_jump(self, weights: Mapping[str, float], h: float, change: np.ndarray) -> None:
        """Over a quarter of the step, the change across a kink shrinks to a quarter. That across a jump stays."""
        solution = self._solution
        ends = (solution.problem.layout.frozen(numbers, solution.iterate.x) for numbers in self._moved(weights, h / 4))
        before, after = map(self._residuals, ends)
        if np.abs(after - before).max() > 0.9 * np.abs(change).max() > JUMP:
            raise JumpError(f"The results have no derivative by {', '.join(weights)}: the equations jump at its value.")

    def _price_change(self, right: np.ndarray, ends: list[Numbers], h: float) -> np.ndarray:
        """The derivative of the given prices: the change whose effect on the multipliers brings that change about."""
        solution = self._solution
        nlp, w, lam = solution.problem.nlp, solution.iterate.x, solution.iterate.lam_g
        columns, numbers = nlp.layout.given_prices[0].ravel(), solution.numbers

        def effect(right: np.ndarray, ends: list[Numbers], h: float) -> np.ndarray:
            dw, d_lam = np.split(self._factors.solve(right), [w.size])
            below, above = (
                nlp.readout.given_prices(w + step * dw, lam + step * d_lam, end).ravel()
                for step, end in zip((-h, h), ends, strict=True)
            )
            return (above - below) / (2 * h)

        def excess(change: np.ndarray) -> np.ndarray:
            alone = np.zeros(right.size)
            alone[columns] = -change
            step = PRICE_STEP * max(np.abs(w[columns]).max(), 1) / (np.abs(change).max() or 1)
            return change - effect(alone, [numbers, numbers], step)

        at_fixed_prices = right.copy()
        at_fixed_prices[columns] = 0
        operator = LinearOperator((columns.size, columns.size), excess, dtype=float)
        direct = effect(at_fixed_prices, ends, h)
        change, has_failed = gmres(operator, direct, rtol=PRICE_TOLERANCE, restart=MOST_PRICE_ITERATIONS, maxiter=2)
        if has_failed:
            name = nlp.structure.given_prices[0].name
            raise SolveError(f"This equilibrium has no derivatives: '{name}' is not unique here. Compare two runs.")
        return change

    def _moved(self, weights: Mapping[str, float], h: float) -> list[Numbers]:
        """The problem's numbers at -h and +h. A settled past moves with every parameter but the policies."""
        solution = self._solution
        problem, model = solution.problem, solution.problem.model
        settled = d_settled = None
        if self._of_past and solution.past:
            places = solution.past.problem.layout.settled_controls
            settled = solution.past.iterate.x[places]
            others = {key: weight for key, weight in weights.items() if key not in model.neutral_values}
            d_settled = self._of_past.by(others).variables[places] if others else 0 * settled
        return [
            problem.nlp.transcription.numbers(
                problem.parameters([_shifted(solution.values, weights, step) | derived]),
                np.ones(1),
                None if settled is None or d_settled is None else settled + step * d_settled,
            )
            for step, derived in zip((-h, h), self._derived(weights, h), strict=True)
        ]

    def _derived(self, weights: Mapping[str, float], h: float) -> list[dict[str, float]]:
        """The parameters that follow from a first solve, at -h and +h."""
        if not self._of_first:
            return [{}, {}]
        first = self._of_first._solution
        if not (own := {key: weight for key, weight in weights.items() if key in first.values}):
            return [{}, {}]
        tangent, model = self._of_first.by(own), self._solution.problem.model
        return [model.values_from(along(first, tangent, own, step)) for step in (-h, h)]

    def _nearest_switch(self, d_slack: np.ndarray, d_multiplier: np.ndarray) -> tuple[float, str, float] | None:
        with np.errstate(divide="ignore", invalid="ignore"):
            room = np.where(self._tight > 0.5, np.abs(self._lam / d_multiplier), np.abs(self._slack / d_slack))
        room = np.where(self._fixed | np.isnan(room), np.inf, room)
        switches = []
        for site in self._solution.problem.layout.sites:
            own = room[site.indices[0] + site.is_row * self._solution.iterate.x.size][site.years <= self._until]
            if own.size and own.min() < np.inf:
                switches.append((float(own.min()), site.item.name, float(site.years[own.argmin()].round())))
        return min(switches, default=None)
