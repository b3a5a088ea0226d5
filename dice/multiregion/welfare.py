"""Welfare, and gains against the baseline as consumption equivalents, for each region and for the world.

    W = integral of w u(C/R) dt ,        u(z) = (z^(1 - eta) - 1)/(1 - eta) ,        w = discount R (r/r0)^(-eta)

C is what a region has to live on, R its trend, and r that trend per head. For the world C, R and w are the sums over
the regions, so that a dollar of the first year counts alike in all, and no transfer among them changes its welfare.
"""

from dataclasses import dataclass

import numpy as np

UNTIL = (2100, 2200, np.inf)  # the last years that a gain may count; the last stands for the whole run
RUINED = -1e30  # the utility of a path that reaches zero. It is finite, since the baseline's become parameters


@dataclass(frozen=True)
class Welfare:
    """Arrays have a row for each point of the solver's quadrature, and a column for each region."""

    weights: np.ndarray  # w, times the years that the point stands for
    trend: np.ndarray  # R
    counted: np.ndarray  # for each of UNTIL, the share of each point's interval that lies before it
    eta: float

    def utilities(self, consumption: np.ndarray) -> np.ndarray:
        """The mean of u, weighted by w, with a row for each of UNTIL."""
        log_z = np.log(np.where(is_positive := consumption > 0, consumption / self.trend, 1))
        u = log_z if self.eta == 1 else np.expm1((1 - self.eta) * log_z) / (1 - self.eta)
        means = self.counted @ (self.weights * u) / (self.counted @ self.weights)
        return np.where(self.counted @ ~is_positive > 0, RUINED, means)

    def of_world(self) -> "Welfare":
        weights, trend = (values.sum(axis=1, keepdims=True) for values in (self.weights, self.trend))
        return Welfare(weights, trend, self.counted, self.eta)

    def gains(self, utilities: np.ndarray, baseline: np.ndarray) -> np.ndarray:
        """The percentage of the baseline's consumption that is worth as much. It is NaN where either is ruined."""
        is_defined = (utilities > RUINED / 2) & (baseline > RUINED / 2)
        level = np.where(is_defined, (utilities - baseline) / (1 + (1 - self.eta) * baseline), np.nan)
        return 100 * np.expm1(level if self.eta == 1 else np.log1p((1 - self.eta) * level) / (1 - self.eta))
