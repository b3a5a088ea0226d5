"""The registry's equations that models and studies share. The first two also take CasADi symbols."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from madiam.errors import InputError
from madiam.units import USD_PER_T


def gross_output(A: Any, K: Any, L: Any, alpha: Any) -> Any:
    """Cobb-Douglas output before damage, with constant returns to scale."""
    return A * K**alpha * L ** (1 - alpha)


def social_cost_of_carbon(emissions_price: Any, consumption_price: Any) -> Any:
    """Dollars per tonne, from the welfare that a gigatonne of emissions and a trillion dollars of consumption add."""
    return -USD_PER_T * (emissions_price / consumption_price)


def mean(x: Any) -> Any:
    return np.mean(x)


def mean_error(x: Any) -> Any:
    """The standard error of the mean of independent draws."""
    return np.std(x, ddof=1) / np.sqrt(np.size(x))


def percentile(x: Any, q: Any) -> Any:
    """Linear between the sorted draws."""
    return np.percentile(x, q)


def percentile_error(x: Any, q: Any) -> Any:
    """The standard error of a percentile, for any distribution: the number of draws below it is binomial."""
    h = np.sqrt(q * (100 - q) / np.size(x))
    return (np.percentile(x, np.fmin(q + h, 100)) - np.percentile(x, np.fmax(q - h, 0))) / 2


@dataclass(frozen=True)
class Estimate:
    value: float
    error: float  # one standard error from sampling; NaN for a single draw


@dataclass(frozen=True)
class MonteCarloSummary:
    """The percentiles are the spread of outcomes, not a confidence interval for the mean."""

    count: int
    mean: Estimate
    percentiles: dict[float, Estimate]  # by their level in percent


def monte_carlo_summary(draws: Any, percentiles: Sequence[float] = (5, 50, 95)) -> MonteCarloSummary:
    """Mean and percentiles with sampling errors. The errors assume independent draws: stratified ones do better."""
    x = np.asarray(draws, dtype=float)
    if x.ndim != 1 or x.size == 0 or not np.isfinite(x).all():
        raise InputError("A Monte Carlo summary needs a list of one or more finite numbers.")
    several = x.size > 1
    return MonteCarloSummary(
        x.size,
        Estimate(float(mean(x)), float(mean_error(x)) if several else np.nan),
        {
            q: Estimate(float(percentile(x, q)), float(percentile_error(x, q)) if several else np.nan)
            for q in percentiles
        },
    )
