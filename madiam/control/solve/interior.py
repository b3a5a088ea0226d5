"""The bounds of a problem as Newton's method sees them: a distance and a multiplier, whose product is the barrier."""

from math import inf

import numpy as np

from madiam.control.nlp.layout import Numbers

# What is kept of a distance to a bound or of its multiplier, where a step would take more. From a distant start many
# bounds come and go, and each must cross some ten powers of ten.
KEPT, KEPT_IF_DISTANT = 1e-2, 1e-4
MOST_PUSH = 0.01  # of a start away from a bound, over its scale


class Interior:
    """Each finite bound that leaves room: its distance `slack` and its multiplier `z`, which are both above zero.

    A step linearises z slack = mu where `linearise` was last called, so that it agrees with factors that are kept.
    """

    def __init__(self, numbers: Numbers, scale: np.ndarray, mu: float, damping: float, is_distant: bool) -> None:
        self._kept = KEPT_IF_DISTANT if is_distant else KEPT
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

    def linearise(self) -> np.ndarray:
        """The curvature that the barrier adds here."""
        self._z_then, self._slack_then = self.z, self.slack
        return self._total(self.z / self.slack)

    def pull(self, slope: np.ndarray) -> np.ndarray:
        """The gradient with the barrier."""
        return slope - self._total(self._sign * self._z_after(0.0)) + self._damping

    def advance(self, v: np.ndarray, step: np.ndarray) -> None:
        """Each entry stops short of its own bound, and holds up no other. So many bounds can change at once."""
        self.z = np.maximum(self._z_after(self._sign * step[self._at]), self._kept * self.z)
        v += step
        self._place(v, self._kept * self.slack)

    def _z_after(self, change: np.ndarray | float) -> np.ndarray:
        """For this change of the slack."""
        return (self._mu + self.z * (self._slack_then - self.slack) - self._z_then * change) / self._slack_then

    def _place(self, v: np.ndarray, least: np.ndarray, exactly: np.ndarray | bool = False) -> None:
        least = np.maximum(least, 1e-15 * np.abs(self._bound))  # or rounding would put it on the bound
        is_moved = (self._sign * (v[self._at] - self._bound) < least) | exactly
        v[self._at[is_moved]] = (self._bound + self._sign * least)[is_moved]
        self.slack = self._sign * (v[self._at] - self._bound)

    def _total(self, values: np.ndarray) -> np.ndarray:
        return np.bincount(self._at, values, self._scale.size)
