"""Newton's method on the optimality conditions, for a start near the optimum.

It has IPOPT's last barrier and IPOPT's test of convergence, but none of its means to recover. Where it fails, IPOPT
takes over from the same start.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from math import inf
from time import monotonic, perf_counter
from typing import Any

import numpy as np

from madiam.clock import is_up, stop_if_up
from madiam.control.nlp.compiled import Nlp
from madiam.control.nlp.evaluation import evaluate
from madiam.control.nlp.layout import Numbers
from madiam.control.nlp.scaling import Scaler, Scaling
from madiam.control.solve.factors import Factors, Matrix
from madiam.control.solve.interior import Interior
from madiam.control.solve.solvers import COMMON, CONVERGED, LAST_BARRIER, Iterate, noise

IPOPTS_OWN: dict[str, Any] = {"kappa_d": 1e-5, "constr_viol_tol": 1e-4}  # its defaults
METHOD = "Newton's method"
MOST_STEPS, MOST_PERSISTENT_STEPS = 25, 80
FIRST_ADDED, MOST_ADDED = 1e-4, 1e3  # of curvature, until it is that of an optimum. Steps that need more are astray
FLAT = 1e-7  # an answer may lack this much: it would gain less over a variable's whole scale than the solver's noise
SHIFTS = 1e-8, -1e-5  # of the diagonal, for variables and rows. Pivots cancel in rounding if the product is under 1e-14
CLOSE = 1e-3  # a start with so small an error is all but the last answer of this search
NEAR, QUICK = 1e-5, 0.1  # factors are kept below this error, while each step cuts it to this share


class Newton:
    """For one search, so that no answer depends on what was solved before it."""

    def __init__(self, nlp: Nlp) -> None:
        self._nlp = nlp
        self._kept: Matrix | None = None  # the last answer's, for the next round of an equilibrium

    @np.errstate(all="ignore")  # a step into the undefined just ends the attempt
    def solve(
        self, preferred: Mapping[str, Any], numbers: Numbers, start: Iterate, scaling: Scaling, persists: bool
    ) -> Iterate:
        """As `Solvers.solve`, whose units it takes. Each row g has a variable v = g that bears the row's bounds.

        Where the curvature is not that of an optimum it gives up, or if it `persists` adds some, as IPOPT does.
        """
        started, since, options = perf_counter(), monotonic(), IPOPTS_OWN | COMMON | dict(preferred)
        nlp, functions, p, n = self._nlp, self._nlp.transcription, numbers.p, start.x.size
        (s, r), k = nlp.once(Scaler).factors(numbers, scaling), 1 / scaling.objective
        mu = start.barrier or LAST_BARRIER * options["tol"]
        bounds = Interior(numbers, np.concatenate([s, r]), mu / k, options["kappa_d"], start.is_distant)
        x, lam = np.clip(start.x, numbers.fence, numbers.ubx), start.lam_g * bounds.moves[n:]
        v = np.concatenate([x, np.clip(evaluate(functions.rows, x, p)[0], numbers.lbg, numbers.ubg)])
        bounds.enter(v, np.concatenate([start.lam_x, lam]), k)
        factors = nlp.once(Factors, not bounds.moves[n + nlp.layout.givens[1]].any())
        stepper = _Stepper(factors, bounds, s**2 / k, k / r**2, persists)
        inherited = None if persists or start.is_distant else start.matrix

        status = "Newton's method gave up"
        most_steps = min(MOST_PERSISTENT_STEPS if persists else MOST_STEPS, options["max_iter"])
        for steps in range(most_steps + 1):
            is_up(f"still solving, at iteration {steps}", since)
            stop_if_up()
            f, gradient = evaluate(functions.gradient, v[:n], p)
            g, jacobian = evaluate(functions.jacobian, v[:n], p)
            slope = np.concatenate([functions.slope(gradient, jacobian, lam), -lam])
            gap = (g - v[n:]) * bounds.moves[n:]
            infeasibility = np.abs(r * gap).max()
            error = np.max([infeasibility, k * bounds.error(slope), 0 * f.item()])
            # Under a dear limit, residuals that pass IPOPT's test can still show in the objective.
            is_feasible = infeasibility <= options["constr_viol_tol"] and abs(lam @ gap) <= noise(f.item(), scaling)
            if error <= options["tol"] and is_feasible and stepper.added <= FLAT:
                status = CONVERGED
            if status == CONVERGED or not error < inf or steps == most_steps:
                break

            if not steps:
                is_ready = stepper.borrow(inherited, False) if error > CLOSE else stepper.borrow(self._kept, True)
            else:
                is_ready = stepper.keeps(error)
            hessian = partial(evaluate, functions.hessian, v[:n], p, np.ones(1), lam)
            if not (is_ready or stepper.factorise(hessian, jacobian)):
                break
            lam = lam + stepper.advance(v, slope, gap, error)

        lam_x = np.where(bounds.is_open, bounds.multipliers(), -slope)[:n]
        found = v[:n], lam_x, lam, f.item(), status, steps, perf_counter() - started
        ended = Iterate(*found, scaling=scaling, method=METHOD, barrier=start.barrier)
        self._kept = factors.matrix if ended.converged and not stepper.added else None
        return replace(ended, is_curved_right=True, matrix=factors.matrix) if ended.converged else ended


class _Stepper:
    """The steps of one solve, by borrowed, kept or new factors. New ones cost twice all the rest of a step.

    `added` is the curvature that the present factors needed, and infinite while they say nothing of this problem's.
    """

    def __init__(
        self, factors: Factors, bounds: Interior, of_variables: np.ndarray, of_rows: np.ndarray, persists: bool
    ) -> None:
        self._factors, self._bounds, self._unit, self._n = factors, bounds, of_variables, of_variables.size
        self._shift = np.concatenate([SHIFTS[0] * of_variables, SHIFTS[1] * of_rows])
        self.added, self._next_added = inf, FIRST_ADDED if persists else MOST_ADDED
        self._last_error, self._is_new, self._may_keep = inf, False, True

    def borrow(self, matrix: Matrix | None, is_of_this_problem: bool) -> bool:
        """Take up those of an earlier answer, if they fit."""
        if not (matrix and np.array_equal(matrix.moves, self._bounds.moves)):
            return False
        self._factors.take(matrix)
        self._bounds.linearise()
        self.added = 0.0 if is_of_this_problem else inf
        return True

    def keeps(self, error: float) -> bool:
        """Whether the present ones will do. Once kept ones have led astray, each step gets its own."""
        self._may_keep &= self._is_new or bool(self.added) or error < self._last_error
        self._is_new = False
        return self._may_keep and not self.added and error <= min(NEAR, QUICK * self._last_error)

    def factorise(self, hessian: Callable[[], list[np.ndarray]], jacobian: np.ndarray) -> bool:
        """Whether the curvature is that of an optimum, or can be made so."""
        bounds, n = self._bounds, self._n
        stiffness, entries = bounds.linearise(), np.concatenate([hessian()[0], jacobian])
        give = np.where(bounds.is_open[n:] & bounds.moves[n:], 1 / stiffness[n:], 0)
        for added in (0.0, *np.exp(np.arange(np.log(self._next_added), np.log(MOST_ADDED), np.log(8)))):
            diagonal = np.concatenate([stiffness[:n] + added * self._unit, -give])
            if self._factors.factorise(entries, diagonal, self._shift, bounds.moves):
                self.added, self._is_new = added, True
                self._next_added = max(added / 3, SHIFTS[0]) if added else self._next_added
                return True
        return False

    def advance(self, v: np.ndarray, slope: np.ndarray, gap: np.ndarray, error: float) -> np.ndarray:
        """Move `v` and the bounds. It returns the step of the rows' multipliers."""
        n, pull, self._last_error = self._n, self._bounds.pull(slope), error
        give = -self._factors.matrix.diagonal[n:]
        step = self._factors.solve(np.concatenate([-pull[:n], -gap - give * pull[n:]]))
        self._bounds.advance(v, np.concatenate([step[:n], give * (step[n:] - pull[n:])]))
        return step[n:]
