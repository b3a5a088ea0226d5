"""Newton's method on the optimality conditions, for a start near the optimum.

It has IPOPT's last barrier and IPOPT's test of convergence, but none of its means to recover. Where it fails, IPOPT
takes over from the same start.
"""

from collections.abc import Mapping
from dataclasses import replace
from math import inf
from time import monotonic, perf_counter
from typing import Any

import numpy as np

from madiam.clock import is_up, stop_if_up
from madiam.control.nlp.compiled import Nlp
from madiam.control.nlp.evaluation import evaluate
from madiam.control.nlp.layout import Numbers
from madiam.control.nlp.scaling import Scaler, Scaling
from madiam.control.solve.factors import Factors
from madiam.control.solve.solvers import COMMON, CONVERGED, LAST_BARRIER, Iterate

IPOPTS_OWN: dict[str, Any] = {"kappa_d": 1e-5, "constr_viol_tol": 1e-4}  # its defaults
METHOD = "Newton's method"
MOST_STEPS, MOST_PERSISTENT_STEPS = 25, 80
FIRST_ADDED, MOST_ADDED = 1e-4, 1e3  # of curvature, until it is that of an optimum. Steps that need more are astray
FLAT = 1e-7  # an answer may lack this much: it would gain less over a variable's whole scale than the solver's noise
KEPT = 0.01  # of a distance to a bound or of its multiplier, where a step would take more
MOST_PUSH = 0.01  # of a start away from a bound, over its scale
SHIFTS = 1e-8, -1e-5  # of the diagonal, for variables and rows. Pivots cancel in rounding if the product is under 1e-14
CLOSE, QUICK = 1e-3, 0.1  # factors from a point with so small an error are kept, while each step cuts it to this share


class Newton:
    """For one search, so that no answer depends on what was solved before it."""

    def __init__(self, nlp: Nlp) -> None:
        self._nlp, self._kept_for = nlp, np.zeros(0, bool)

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
        bounds = _Bounds(numbers, np.concatenate([s, r]), mu / k, options["kappa_d"])
        factors = nlp.once(Factors, not bounds.moves[n + nlp.layout.givens[1]].any())
        shift = np.concatenate([SHIFTS[0] * s**2 / k, SHIFTS[1] * k / r**2])

        x, lam = np.clip(start.x, numbers.fence, numbers.ubx), start.lam_g * bounds.moves[n:]
        v = np.concatenate([x, np.clip(evaluate(functions.rows, x, p)[0], numbers.lbg, numbers.ubg)])
        bounds.enter(v, np.concatenate([start.lam_x, lam]), k)
        status, last_error, added, next_added = "Newton's method gave up", inf, 0.0, FIRST_ADDED
        most_steps = min(MOST_PERSISTENT_STEPS if persists else MOST_STEPS, options["max_iter"])
        inherited = None if persists or start.is_distant else start.matrix
        for steps in range(most_steps + 1):
            is_up(f"still solving, at iteration {steps}", since)
            stop_if_up()
            f, (g, jacobian) = evaluate(functions.gradient, v[:n], p)[0], evaluate(functions.jacobian, v[:n], p)
            slope = np.concatenate([functions.slope(v[:n], lam, numbers), -lam])
            gap = (g - v[n:]) * bounds.moves[n:]
            infeasibility = np.abs(r * gap).max()
            error = np.max([infeasibility, k * bounds.error(slope), 0 * f.item()])
            if steps and error <= options["tol"] and infeasibility <= options["constr_viol_tol"] and added <= FLAT:
                status = CONVERGED
            if status == CONVERGED or not error < inf or steps == most_steps:
                break

            stiffness, pull = bounds.barrier(slope)
            if not steps and error > CLOSE and inherited and np.array_equal(inherited.moves, bounds.moves):
                factors.take(inherited)
                self._kept_for, added = np.zeros(0, bool), inf  # it says nothing of this problem's curvature
            elif error > min(CLOSE, QUICK * last_error) or not np.array_equal(self._kept_for, bounds.moves):
                give = np.where(bounds.is_open[n:] & bounds.moves[n:], 1 / stiffness[n:], 0)
                entries = np.concatenate([evaluate(functions.hessian, v[:n], p, np.ones(1), lam)[0], jacobian])
                raised = np.exp(np.arange(np.log(next_added), np.log(MOST_ADDED), np.log(8))) if persists else ()
                for added in (0.0, *raised):
                    diagonal = np.concatenate([stiffness[:n] + added * s**2 / k, -give])
                    if is_right := factors.factorise(entries, diagonal, shift, bounds.moves):
                        break
                next_added = max(added / 3, SHIFTS[0]) if added else next_added
                self._kept_for = bounds.moves if is_right and error < CLOSE and not added else np.zeros(0, bool)
                if not is_right:
                    break
            give = -factors.matrix.diagonal[n:]  # as kept factors have it
            step = factors.solve(np.concatenate([-pull[:n], -gap - give * pull[n:]]))
            lam, last_error = lam + step[n:], error
            step[n:] = give * (step[n:] - pull[n:])
            bounds.advance(v, step)

        lam_x = np.where(bounds.is_open, bounds.multipliers(), -slope)[:n]
        found = v[:n], lam_x, lam, f.item(), status, steps, perf_counter() - started
        ended = Iterate(*found, scaling=scaling, method=METHOD, barrier=start.barrier)
        return replace(ended, is_curved_right=True, matrix=factors.matrix) if ended.converged else ended


class _Bounds:
    """Each finite bound that leaves room: its distance `slack` and its multiplier `z`, which are both above zero."""

    def __init__(self, numbers: Numbers, scale: np.ndarray, mu: float, damping: float) -> None:
        lower, upper = np.concatenate([numbers.fence, numbers.lbg]), np.concatenate([numbers.ubx, numbers.ubg])
        self._n, self._scale, self._mu, self.is_open = numbers.lbx.size, scale, mu, lower < upper
        below, above = self.is_open & (lower > -inf), self.is_open & (upper < inf)
        # A fixed variable takes no step, and neither does the multiplier of a row without bounds.
        self.moves = np.concatenate([self.is_open[: self._n], (below | above | ~self.is_open)[self._n :]])
        self._at = np.concatenate([np.flatnonzero(below), np.flatnonzero(above)])
        self._sign = np.repeat([1.0, -1.0], [below.sum(), above.sum()])
        self._bound = np.concatenate([lower[below], upper[above]])
        self._room = MOST_PUSH * np.minimum(1 / scale, upper - lower)[self._at]
        self._damping = damping * mu * scale * (1.0 * below - above)  # IPOPT's, against a barrier from one side alone

    def enter(self, v: np.ndarray, multipliers: np.ndarray, k: float) -> None:
        """Move a start inside. A constraint that was binding stays so, wherever its bound now lies."""
        z, scale = np.maximum(-self._sign * multipliers[self._at], 1e-300), self._scale[self._at]
        slack, centred = self._sign * (v[self._at] - self._bound), np.minimum(self._mu / z, self._room)
        was_binding = (self._at >= self._n) & (k * z / scale > slack * scale)
        self._place(v, centred, was_binding)
        self.z = np.maximum(z, self._mu / self.slack)

    def multipliers(self) -> np.ndarray:
        return self._total(-self._sign * self.z)

    def error(self, slope: np.ndarray) -> float:
        """The worse of stationarity and complementarity, for this gradient of the Lagrangian without the bounds."""
        stationarity = np.abs((slope + self.multipliers()) * self.is_open / self._scale).max()
        return (self.z * self.slack).max(initial=stationarity)

    def barrier(self, slope: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The curvature that the barrier adds, and the gradient with it."""
        return self._total(self.z / self.slack), slope - self._total(self._sign * self._mu / self.slack) + self._damping

    def advance(self, v: np.ndarray, step: np.ndarray) -> None:
        """Each entry stops short of its own bound, and holds up no other. So many bounds can change at once."""
        change = self._sign * step[self._at]
        self.z = np.maximum((self._mu - self.z * change) / self.slack, KEPT * self.z)
        v += step
        self._place(v, KEPT * self.slack)

    def _place(self, v: np.ndarray, least: np.ndarray, exactly: np.ndarray | bool = False) -> None:
        least = np.maximum(least, 1e-15 * np.abs(self._bound))  # or rounding would put it on the bound
        is_moved = (self._sign * (v[self._at] - self._bound) < least) | exactly
        v[self._at[is_moved]] = (self._bound + self._sign * least)[is_moved]
        self.slack = self._sign * (v[self._at] - self._bound)

    def _total(self, values: np.ndarray) -> np.ndarray:
        return np.bincount(self._at, values, self._scale.size)
