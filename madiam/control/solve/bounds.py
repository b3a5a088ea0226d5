"""The logarithmic barrier of the bounds, in primal-dual form: slacks s and multipliers z, with s z = mu.

The entries `v` are the NLP's variables, and then a slack variable for each row, which bears that row's bounds.
"""

from math import inf

import numpy as np

from madiam.control.nlp.layout import Numbers

# The fraction-to-the-boundary rule: a step leaves this share, 1 - tau, of a slack or a multiplier. From a distant start
# many bounds come and go, and each must cross some ten powers of ten.
LEFT, LEFT_IF_DISTANT = 1e-2, 1e-4
MOST_PUSH = 0.01  # of a start away from a bound, over its scale


class Bounds:
    """Each finite bound that leaves room, with its `slack` and its multiplier `z`, which are both above zero.

    Complementarity is linearised where `linearise` was last called, so that a step agrees with a reused factorisation.
    """

    def __init__(self, numbers: Numbers, scale: np.ndarray, mu: float, damping: float, is_distant: bool) -> None:
        self._left = LEFT_IF_DISTANT if is_distant else LEFT
        lower, upper = np.concatenate([numbers.fence, numbers.lbg]), np.concatenate([numbers.ubx, numbers.ubg])
        self._n, self._scale, self._mu, self.has_interior = numbers.lbx.size, scale, mu, lower < upper
        below, above = self.has_interior & (lower > -inf), self.has_interior & (upper < inf)
        # A fixed variable takes no step, and neither does the multiplier of a row without bounds.
        self.is_free = np.concatenate([self.has_interior[: self._n], (below | above | ~self.has_interior)[self._n :]])
        self._at = np.concatenate([np.flatnonzero(below), np.flatnonzero(above)])
        self._sign = np.repeat([1.0, -1.0], [below.sum(), above.sum()])
        self._bound = np.concatenate([lower[below], upper[above]])
        self._most_push = MOST_PUSH * np.minimum(1 / scale, upper - lower)[self._at]
        self._damping = damping * mu * scale * (1.0 * below - above)  # IPOPT's, against a barrier from one side alone

    def push_inside(self, v: np.ndarray, multipliers: np.ndarray, objective_factor: float) -> None:
        """Move a start into the interior. A constraint that was active stays so, wherever its bound now lies."""
        z, scale = np.maximum(-self._sign * multipliers[self._at], 1e-300), self._scale[self._at]
        slack, centred = self._sign * (v[self._at] - self._bound), np.minimum(self._mu / z, self._most_push)
        was_active = (self._at >= self._n) & (objective_factor * z / scale > slack * scale)
        self._keep_slack(v, centred, was_active)
        self.z = np.maximum(z, self._mu / self.slack)

    def multipliers(self) -> np.ndarray:
        return self._by_entry(-self._sign * self.z)

    def optimality_error(self, gradient: np.ndarray) -> float:
        """The worse of stationarity and complementarity, for this gradient of the Lagrangian without the bounds."""
        stationarity = np.abs((gradient + self.multipliers()) * self.has_interior / self._scale).max()
        return (self.z * self.slack).max(initial=stationarity)

    def linearise(self) -> np.ndarray:
        """Linearise complementarity here, and return the diagonal of the barrier's primal-dual Hessian, z/s."""
        self._z_then, self._slack_then = self.z, self.slack
        return self._by_entry(self.z / self.slack)

    def barrier_gradient(self, gradient: np.ndarray) -> np.ndarray:
        """The gradient of the Lagrangian with the barrier's term."""
        return gradient - self._by_entry(self._sign * self._z_after(0.0)) + self._damping

    def advance(self, v: np.ndarray, step: np.ndarray) -> None:
        """Take a step. Each entry has its own step length, so that many bounds can change at once."""
        self.z = np.maximum(self._z_after(self._sign * step[self._at]), self._left * self.z)
        v += step
        self._keep_slack(v, self._left * self.slack)

    def _z_after(self, slack_step: np.ndarray | float) -> np.ndarray:
        return (self._mu + self.z * (self._slack_then - self.slack) - self._z_then * slack_step) / self._slack_then

    def _keep_slack(self, v: np.ndarray, least: np.ndarray, exactly: np.ndarray | bool = False) -> None:
        least = np.maximum(least, 1e-15 * np.abs(self._bound))  # or rounding would put it on the bound
        is_moved = (self._sign * (v[self._at] - self._bound) < least) | exactly
        v[self._at[is_moved]] = (self._bound + self._sign * least)[is_moved]
        self.slack = self._sign * (v[self._at] - self._bound)

    def _by_entry(self, values: np.ndarray) -> np.ndarray:
        return np.bincount(self._at, values, self._scale.size)
