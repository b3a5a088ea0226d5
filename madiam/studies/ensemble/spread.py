"""The distribution of a result over all possible draws, from a few solved ones.

A quadratic response surface through the solved draws is evaluated on many more. Its quantile is then corrected by
the gap between the solved draws' own quantile and the surface's on those same draws: it serves as a control variate.
So a good surface removes nearly all sampling error, and a poor one adds no bias that more draws would not cure.
"""

from itertools import combinations_with_replacement

import numpy as np
import scipy

MOST_WITH_INTERACTIONS = 8  # parameters; beyond that the surface has only their squares
SKEWED = 0.5  # the skewness of a lognormal with a sigma of 0.16
DRAWS_PER_TERM = 2
CHANCES = np.linspace(0.001, 0.999, 500)


def draws_to_fit(parameters: int) -> int:
    return DRAWS_PER_TERM * _terms(np.zeros((1, parameters))).shape[1]


class Spread:
    """`results` belong to the rows of `draws`. A draw with no answer has NaN, and counts as hotter than any other.

    With no `population` the draws are all that there are, and the quantiles are exactly theirs.
    """

    def __init__(self, draws: np.ndarray, results: np.ndarray, population: np.ndarray | None) -> None:
        known = np.isfinite(results)
        self._share_known = known.mean()
        self._solved = np.sort(np.where(known, results, results[known].max(initial=-np.inf)))
        self._surface: np.ndarray | None = None
        if population is not None and known.any():
            # Warming is nearly linear in the logarithm of a sensitivity, but another result need not be.
            is_skewed = (population.min(axis=0) > 0) & (draws.min(axis=0) > 0) & _is_skewed(population)
            fits = (_fit(draws, results, population, logged) for logged in (is_skewed, np.zeros_like(is_skewed)))
            ours, every = min(fits, key=lambda fit: np.sum((fit[0] - results)[known] ** 2))
            self._surface, self._misfit = np.sort(every), self._solved - np.sort(ours)

    def quantile(self, chance: float) -> float:
        """The level that the result stays within with this chance; infinite if too many draws have no answer."""
        p, n = chance, self._solved.size
        if p > self._share_known:
            return np.inf
        if self._surface is None:
            return float(self._solved[max(int(np.ceil(p * n - 1e-9)), 1) - 1])
        # Harrell and Davis's weights of the order statistics, with which the estimate moves smoothly with the policy.
        weights = np.diff(scipy.special.betainc(p * (n + 1), (1 - p) * (n + 1), np.arange(n + 1) / n))
        size = self._surface.size
        return float(np.interp(p * size - 0.5, np.arange(size), self._surface) + weights @ self._misfit)

    def chance(self, level: float) -> float:
        """The probability that the result stays within this level."""
        if self._surface is None:
            return float(min(np.mean(self._solved <= level), self._share_known))
        chances = CHANCES * self._share_known
        levels = np.maximum.accumulate([self.quantile(chance) for chance in chances])
        return float(np.interp(level, levels, chances, left=0.0, right=self._share_known))


def _fit(
    draws: np.ndarray, results: np.ndarray, population: np.ndarray, logged: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The least-squares surface on the draws and on the population. Some parameters enter by their logarithm."""
    ours, every = (np.log(x, out=x.astype(float), where=logged) for x in (draws, population))
    centre, size, known = every.mean(axis=0), every.std(axis=0), np.isfinite(results)
    ours, every = (_terms((x - centre) / np.where(size > 0, size, 1)) for x in (ours, every))
    coefficients = np.linalg.lstsq(ours[known], results[known], rcond=None)[0]
    return ours @ coefficients, every @ coefficients


def _is_skewed(x: np.ndarray) -> np.ndarray:
    return np.mean((x - x.mean(axis=0)) ** 3, axis=0) > SKEWED * x.std(axis=0) ** 3


def _terms(x: np.ndarray) -> np.ndarray:
    count = x.shape[1]
    pairs = [
        (i, j) for i, j in combinations_with_replacement(range(count), 2) if i == j or count <= MOST_WITH_INTERACTIONS
    ]
    return np.column_stack([np.ones(len(x)), x, *(x[:, i] * x[:, j] for i, j in pairs)])
