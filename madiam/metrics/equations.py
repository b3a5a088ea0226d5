"""The registry's equations that models and studies share. The first two also take CasADi symbols."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from madiam.errors import InputError
from madiam.units import USD_PER_T


def gross_output(A: Any, K: Any, L: Any, alpha: Any) -> Any:
    """Cobb-Douglas output before damage, with constant returns to scale.

    Args:
        A: Total factor productivity, in the unit that the others imply.
        K: Capital, in trillion USD.
        L: Labour, in billion people.
        alpha: Capital's share.

    Returns:
        Output, in trillion USD/yr.

    Example:
        >>> gross_output(A=2, K=400, L=9, alpha=0.5)
        120.0
    """
    return A * K**alpha * L ** (1 - alpha)


def social_cost_of_carbon(emissions_price: Any, consumption_price: Any) -> Any:
    """The social cost of carbon, from the shadow prices of an optimum.

    Args:
        emissions_price: The welfare that a gigatonne of emissions adds, which is negative.
        consumption_price: The welfare that a trillion dollars of consumption add.

    Returns:
        The cost, in dollars per tonne.

    Example:
        >>> social_cost_of_carbon(emissions_price=-0.1, consumption_price=2)
        50.0
    """
    return -USD_PER_T * (emissions_price / consumption_price)


def mean(x: Any) -> Any:
    """The mean of draws.

    Args:
        x: The outcome of each draw, in any unit.

    Returns:
        The mean, in their unit.

    Example:
        >>> print(mean([1, 2, 6]))
        3.0
    """
    return np.mean(x)


def mean_error(x: Any) -> Any:
    """The standard error of the mean of two or more independent draws.

    Args:
        x: The outcome of each draw, in any unit.

    Returns:
        The error, in their unit.

    Example:
        >>> print(mean_error([1, 3]))
        1.0
    """
    return np.std(x, ddof=1) / np.sqrt(np.size(x))


def percentile(x: Any, q: Any) -> Any:
    """A percentile, linear between the sorted draws.

    Args:
        x: The outcome of each draw, in any unit.
        q: The level, or an array of levels, in percent.

    Returns:
        The percentile, in the unit of the draws.

    Example:
        >>> print(percentile([0, 10, 20], 75))
        15.0
    """
    return np.percentile(x, q)


def percentile_error(x: Any, q: Any) -> Any:
    """The standard error of a percentile, for any distribution: the number of draws below it is binomial.

    Args:
        x: The outcome of each draw, in any unit.
        q: The level, or an array of levels, in percent.

    Returns:
        The error, in the unit of the draws.

    Example:
        >>> print(round(percentile_error(np.linspace(0, 1, 100), 50), 6))
        0.05
    """
    h = np.sqrt(q * (100 - q) / np.size(x))
    return (np.percentile(x, np.fmin(q + h, 100)) - np.percentile(x, np.fmax(q - h, 0))) / 2


@dataclass(frozen=True)
class Estimate:
    """A statistic of random draws.

    Attributes:
        value: The statistic, in the unit of the draws.
        error: One standard error from sampling; NaN for a single draw.

    Example:
        >>> monte_carlo_summary([1, 3]).mean
        Estimate(value=2.0, error=1.0)
    """

    value: float
    error: float


@dataclass(frozen=True)
class MonteCarloSummary:
    """What `monte_carlo_summary` gives.

    Attributes:
        count: The number of draws.
        mean: Their mean.
        percentiles: By their level in percent. They are the spread of outcomes, not a confidence interval.

    Example:
        >>> summary = monte_carlo_summary([0, 10, 20])
        >>> summary.count, summary.percentiles[50].value
        (3, 10.0)
    """

    count: int
    mean: Estimate
    percentiles: dict[float, Estimate]


def monte_carlo_summary(draws: Any, percentiles: Sequence[float] = (5, 50, 95)) -> MonteCarloSummary:
    """The mean and percentiles of draws, with their sampling errors.

    The errors assume independent draws. Stratified ones do better.

    Args:
        draws: The outcome of each draw, in any unit.
        percentiles: The levels, in percent.

    Returns:
        The summary, in the unit of the draws.

    Raises:
        InputError: There are no draws, or one is not a finite number.

    Example:
        >>> monte_carlo_summary(range(101), [95]).percentiles[95].value
        95.0
    """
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
