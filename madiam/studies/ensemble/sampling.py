"""The draws: points in the unit cube, given their correlations, then taken through each quantile function."""

import warnings
from collections.abc import Sequence

import numpy as np
import scipy  # it loads scipy.stats on first use, which takes a second

from madiam.studies.ensemble.distributions import Distribution

EDGE = 1e-12  # keeps every quantile finite


def sample(
    distributions: Sequence[Distribution], count: int, method: str, seed: int, correlations: np.ndarray | None = None
) -> tuple[np.ndarray, np.ndarray]:
    """The draws, a row each, and a second, independent set that only Sobol indices use."""
    cube = np.clip(_unit_cube(count, 2 * len(distributions), method, seed), EDGE, 1 - EDGE)
    first, second = np.hsplit(cube, 2)
    if correlations is not None:
        first = _correlated(first, correlations, keep_values=method == "latin_hypercube")
    draws, others = (
        np.column_stack([law.quantile(u) for law, u in zip(distributions, half.T, strict=True)])
        for half in (first, second)
    )
    return draws, others


def _unit_cube(count: int, dimensions: int, method: str, seed: int) -> np.ndarray:
    rng = np.random.default_rng(seed)
    if method == "random":
        return rng.random((count, dimensions))
    if method == "latin_hypercube":
        return scipy.stats.qmc.LatinHypercube(dimensions, rng=rng).random(count)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "The balance properties")  # any count is valid; a power of two is best
        return scipy.stats.qmc.Sobol(dimensions, rng=rng).random(count)


def _correlated(u: np.ndarray, correlations: np.ndarray, keep_values: bool) -> np.ndarray:
    """A Gaussian copula. A Latin hypercube only takes its ranks, and so keeps its strata (Iman and Conover 1982)."""
    scores = scipy.stats.norm.ppf(u) @ np.linalg.cholesky(correlations).T
    if keep_values:
        return np.take_along_axis(np.sort(u, axis=0), scores.argsort(axis=0).argsort(axis=0), axis=0)
    return np.clip(scipy.stats.norm.cdf(scores), EDGE, 1 - EDGE)
