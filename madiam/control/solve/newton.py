"""A primal-dual Newton method on the KKT conditions at a fixed barrier parameter, for a start near the optimum.

It has IPOPT's final barrier parameter and IPOPT's test of convergence, but no line search and no restoration phase.
Where it fails, IPOPT takes over from the same start. `kkt.py` solves for each step, and `bounds.py` has the barrier.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from math import inf
from time import monotonic, perf_counter
from typing import Any

import numpy as np

from madiam.clock import is_up, stop_if_up
from madiam.control.nlp.compiled import Nlp
from madiam.control.nlp.evaluation import evaluate
from madiam.control.nlp.layout import Numbers
from madiam.control.nlp.scaling import Scaler, Scaling
from madiam.control.solve.bounds import Bounds
from madiam.control.solve.equilibrium import CoupledStep
from madiam.control.solve.kkt import KktMatrix, KktSolver
from madiam.control.solve.presets import COMMON, FINAL_BARRIER
from madiam.control.solve.solvers import CONVERGED, Iterate, objective_noise

IPOPT_DEFAULTS: dict[str, Any] = {"kappa_d": 1e-5, "constr_viol_tol": 1e-4}
METHOD, GAVE_UP, OUT_OF_STEPS = "Newton's method", "Newton's method gave up", "Newton's method ran out of steps"
MOST_STEPS, MOST_CORRECTED_STEPS = 25, 80
FIRST_CORRECTION, MOST_CORRECTION = 1e-4, 1e3  # delta, which is added to the Hessian until the inertia is correct
# An answer may need so small a delta: it would gain less over a variable's whole scale than the solver's noise.
NEGLIGIBLE_CORRECTION = 1e-7
REGULARISATION = 1e-8, -1e-5  # of variables and rows. Pivots cancel in rounding if the product is under 1e-14
CLOSE = 1e-3  # a start with so small an error is all but the last answer of this search
REUSE_ERROR, REUSE_RATE = 1e-5, 0.1  # a factorisation is reused below this error, while each step cuts it to this share


class Newton:
    """The Newton solves of one search. No other search shares them, so no answer depends on what was solved before."""

    def __init__(self, nlp: Nlp) -> None:
        self._nlp = nlp
        self._last_matrix: KktMatrix | None = None  # the last answer's, for the next iteration of an equilibrium

    @np.errstate(all="ignore")  # a step into the undefined just ends the attempt
    def solve(
        self,
        preferred: Mapping[str, Any],
        numbers: Numbers,
        start: Iterate,
        scaling: Scaling,
        corrects_inertia: bool,
        moves_givens: bool = False,
    ) -> Iterate:
        """Iterate to IPOPT's tolerance, in IPOPT's units. A wrong inertia ends the attempt, unless it is corrected.

        With `moves_givens` each step also solves the linearised equations of the given paths.
        """
        started, since, options = perf_counter(), monotonic(), IPOPT_DEFAULTS | COMMON | dict(preferred)
        point = _PrimalDualPoint(self._nlp, numbers, start, scaling, options)
        system = _NewtonSystem(self._nlp, point, corrects_inertia)
        most_steps = min(MOST_CORRECTED_STEPS if corrects_inertia else MOST_STEPS, options["max_iter"])
        for steps in range(most_steps + 1):
            is_up(f"still solving, at iteration {steps}", since)
            stop_if_up()
            residuals = point.residuals()
            has_converged = residuals.are_small and system.correction <= NEGLIGIBLE_CORRECTION
            if has_converged or not residuals.error < inf or steps == most_steps:
                break
            if steps:
                is_factorised = system.reuses_factorisation(residuals.error)
            else:
                is_factorised = self._adopt_earlier_matrix(system, start, residuals.error, corrects_inertia)
            if not (is_factorised or system.factorise(residuals.jacobian)):
                break
            system.step(residuals, self._nlp.once(CoupledStep) if moves_givens else None)

        found = point.x, point.bound_multipliers(residuals), point.lam, residuals.objective
        status = CONVERGED if has_converged else OUT_OF_STEPS if steps == most_steps else GAVE_UP
        seconds = perf_counter() - started
        ended = Iterate(*found, status, steps, seconds, scaling=scaling, method=METHOD, barrier=start.barrier)
        self._last_matrix = system.matrix if has_converged and not system.correction else None
        return replace(ended, has_correct_inertia=True, kkt_matrix=system.matrix) if has_converged else ended

    def _adopt_earlier_matrix(
        self, system: "_NewtonSystem", start: Iterate, error: float, corrects_inertia: bool
    ) -> bool:
        """With the start's own KKT matrix, the first step is the tangent predictor of parametric sensitivity."""
        if error <= CLOSE:
            return system.adopt(self._last_matrix, is_of_this_problem=True)
        return not (corrects_inertia or start.is_distant) and system.adopt(start.kkt_matrix, is_of_this_problem=False)


@dataclass(frozen=True)
class _Residuals:
    """The KKT conditions at a point."""

    objective: float
    rows: np.ndarray  # g(x)
    jacobian: np.ndarray  # its nonzeros
    gradient: np.ndarray  # of the Lagrangian without the bounds, by the variables and then the rows' slacks
    constraints: np.ndarray  # g(x) minus its slack variable
    error: float  # the largest scaled residual
    are_small: bool


class _PrimalDualPoint:
    """The variables x, a slack variable for each row g(x), the rows' multipliers `lam`, and the bounds' own."""

    def __init__(
        self, nlp: Nlp, numbers: Numbers, start: Iterate, scaling: Scaling, options: Mapping[str, Any]
    ) -> None:
        self._functions, self._p, self._scaling, self._options = nlp.transcription, numbers.p, scaling, options
        self.variable_factors, self.row_factors = nlp.once(Scaler).factors(numbers, scaling)
        self.objective_factor, n = 1 / scaling.objective, start.x.size
        mu = (start.barrier or FINAL_BARRIER * options["tol"]) / self.objective_factor
        factors = np.concatenate([self.variable_factors, self.row_factors])
        self.bounds = Bounds(numbers, factors, mu, options["kappa_d"], start.is_distant)
        x = np.clip(start.x, numbers.fence, numbers.ubx)
        self.v = np.concatenate([x, np.clip(evaluate(self._functions.rows, x, self._p)[0], numbers.lbg, numbers.ubg)])
        self.x, self.lam = self.v[:n], start.lam_g * self.bounds.is_free[n:]
        self.bounds.push_inside(self.v, np.concatenate([start.lam_x, self.lam]), self.objective_factor)

    def residuals(self) -> _Residuals:
        functions, n = self._functions, self.x.size
        (f,), objective_gradient = evaluate(functions.gradient, self.x, self._p)
        g, jacobian = evaluate(functions.jacobian, self.x, self._p)
        gradient = np.concatenate([functions.lagrangian_gradient(objective_gradient, jacobian, self.lam), -self.lam])
        constraints = (g - self.v[n:]) * self.bounds.is_free[n:]
        infeasibility = np.abs(self.row_factors * constraints).max()
        error = np.max([infeasibility, self.objective_factor * self.bounds.optimality_error(gradient), 0 * f])
        are_small = (
            error <= self._options["tol"]
            and infeasibility <= self._options["constr_viol_tol"]
            # Under a dear limit, residuals that pass IPOPT's test can still show in the objective.
            and abs(self.lam @ constraints) <= objective_noise(f, self._scaling)
        )
        return _Residuals(float(f), g, jacobian, gradient, constraints, error, are_small)

    def hessian(self) -> np.ndarray:
        return evaluate(self._functions.hessian, self.x, self._p, np.ones(1), self.lam)[0]

    def bound_multipliers(self, residuals: _Residuals) -> np.ndarray:
        return np.where(self.bounds.has_interior, self.bounds.multipliers(), -residuals.gradient)[: self.x.size]


class _NewtonSystem:
    """The KKT system of one solve, by an adopted, a reused or a new factorisation. A new one is two thirds of a step.

    `correction` is the delta that the present matrix needed, and infinite while its inertia is another problem's.
    """

    def __init__(self, nlp: Nlp, point: _PrimalDualPoint, corrects_inertia: bool) -> None:
        self._point, self._bounds, self._n = point, point.bounds, point.x.size
        self._solver = nlp.once(KktSolver, not point.bounds.is_free[self._n + nlp.layout.givens[1]].any())
        self._identity = point.variable_factors**2 / point.objective_factor  # that of the scaled problem
        of_rows = point.objective_factor / point.row_factors**2
        self._regularisation = np.concatenate([REGULARISATION[0] * self._identity, REGULARISATION[1] * of_rows])
        self.correction, self._next_correction = inf, FIRST_CORRECTION if corrects_inertia else MOST_CORRECTION
        self._last_error, self._is_new, self._may_reuse = inf, False, True

    @property
    def matrix(self) -> KktMatrix:
        return self._solver.matrix

    def adopt(self, matrix: KktMatrix | None, is_of_this_problem: bool) -> bool:
        """Factorise the KKT matrix of an earlier answer, if the same variables are free in it."""
        if not (matrix and np.array_equal(matrix.is_free, self._bounds.is_free)):
            return False
        self._solver.factorise(matrix)
        self._bounds.linearise()
        self.correction = 0.0 if is_of_this_problem else inf
        return True

    def reuses_factorisation(self, error: float) -> bool:
        """Whether to reuse the KKT factorisation. Once that has raised the error, each step gets its own."""
        self._may_reuse &= self._is_new or bool(self.correction) or error < self._last_error
        self._is_new = False
        return self._may_reuse and not self.correction and error <= min(REUSE_ERROR, REUSE_RATE * self._last_error)

    def factorise(self, jacobian: np.ndarray) -> bool:
        """Factorise the KKT matrix here, with inertia correction. False if its inertia stays wrong."""
        bounds, solver, n = self._bounds, self._solver, self._n
        barrier_hessian, entries = bounds.linearise(), np.concatenate([self._point.hessian(), jacobian])
        inverse_slack_hessian = np.where(bounds.has_interior[n:] & bounds.is_free[n:], 1 / barrier_hessian[n:], 0)
        for delta in (0.0, *np.exp(np.arange(np.log(self._next_correction), np.log(MOST_CORRECTION), np.log(8)))):
            diagonal = np.concatenate([barrier_hessian[:n] + delta * self._identity, -inverse_slack_hessian])
            solver.factorise(solver.assemble(entries, diagonal, self._regularisation, bounds.is_free))
            if solver.has_correct_inertia():
                self.correction, self._is_new = delta, True
                self._next_correction = max(delta / 3, REGULARISATION[0]) if delta else self._next_correction
                return True
        return False

    def step(self, residuals: _Residuals, coupled: CoupledStep | None) -> None:
        """Move the point. The rows' slack variables are eliminated from the system, and recovered afterwards."""
        n, point, self._last_error = self._n, self._point, residuals.error
        gradient, inverse_slack_hessian = self._bounds.barrier_gradient(residuals.gradient), -self.matrix.diagonal[n:]
        right = np.concatenate([-gradient[:n], -residuals.constraints - inverse_slack_hessian * gradient[n:]])
        solver = self._solver
        step = coupled.solve(solver, right, residuals.rows, residuals.jacobian) if coupled else solver.solve(right)
        dx, d_lam = np.split(step, [n])
        self._bounds.advance(point.v, np.concatenate([dx, inverse_slack_hessian * (d_lam - gradient[n:])]))
        point.lam = point.lam + d_lam
