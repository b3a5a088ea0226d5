"""Functions that many models need, for numbers and symbols alike."""

from collections.abc import Sequence
from itertools import pairwise

import casadi as ca

from madiam.control.declaration import Declaration, Expression

TINY = 1e-12
WIDTH = 1e-3


def cies(log_c: Expression, eta: Expression) -> Expression:
    """Utility with a constant elasticity of marginal utility: (c^(1 - eta) - 1) / (1 - eta), and ln c at eta = 1.

    Args:
        log_c: The logarithm of consumption.
        eta: That elasticity, which is also the relative risk aversion.

    Returns:
        The utility. It is smooth in eta, also at 1.

    Example:
        >>> round(madiam.shapes.cies(np.log(2), 2), 6)
        0.5
    """
    power = 1 - eta + TINY * (ca.fabs(1 - eta) < TINY / 2)
    return ca.expm1(power * log_c) / power


def clip(x: Expression, lower: Expression, upper: Expression) -> Expression:
    """Hold a value between two bounds. It has kinks, so use it on time and parameters, and not on choices.

    Args:
        x: The value.
        lower, upper: The bounds, in its unit.

    Returns:
        The nearest value within them.

    Example:
        >>> madiam.shapes.clip(3, 0, 1)
        1.0
    """
    return ca.fmin(ca.fmax(x, lower), upper)


def smooth_abs(x: Expression, width: Expression = WIDTH) -> Expression:
    """The absolute value with its kink rounded, for states and controls: sqrt(x^2 + width^2).

    Args:
        x: The value.
        width: How far the rounding reaches, in the unit of `x`. About a thousandth of its typical size will do.

    Returns:
        At most `width` more than the absolute value of `x`.

    Example:
        >>> model.maximise(x - 3 * madiam.shapes.smooth_abs(u))
    """
    return ca.sqrt(x**2 + width**2)


def smooth_max(a: Expression, b: Expression, width: Expression = WIDTH) -> Expression:
    """The larger of two values with the kink rounded: (a + b + sqrt((a - b)^2 + width^2))/2.

    Args:
        a, b: The values.
        width: As in `smooth_abs`.

    Returns:
        At most half of `width` more than the larger.

    Example:
        >>> model.maximise(u - 10 * madiam.shapes.smooth_max(x - 3, 0))
    """
    return (a + b + smooth_abs(a - b, width)) / 2


def smooth_min(a: Expression, b: Expression, width: Expression = WIDTH) -> Expression:
    """The smaller of two values with the kink rounded: (a + b - sqrt((a - b)^2 + width^2))/2.

    Args:
        a, b: The values.
        width: As in `smooth_abs`.

    Returns:
        At most half of `width` less than the smaller.

    Example:
        >>> sold = madiam.shapes.smooth_min(u, x)
    """
    return (a + b - smooth_abs(a - b, width)) / 2


def smooth_step(x: Expression, width: Expression) -> Expression:
    """A smooth form of `x > 0`, for a threshold: (1 + tanh(x/width))/2.

    Args:
        x: The distance beyond the threshold.
        width: That of the step, in the unit of `x`. It should span what `x` moves in a time step: a narrower one gives
            a local optimum for each interval in which the threshold may be crossed.

    Returns:
        From 0 to 1. It is 0.12 at -width, and 0.88 at width.

    Example:
        >>> damage = 0.05 * madiam.shapes.smooth_step(x - 3, 0.25)
    """
    return (1 + ca.tanh(x / width)) / 2


def ramp(model: Declaration, first_year: Expression, last_year: Expression) -> Expression:
    """Phase something in, along a straight line.

    Args:
        model: Whose time it is a function of.
        first_year, last_year: Calendar years. If they are equal, it steps up in the first interval from that year on.

    Returns:
        An expression that goes from 0 to 1.

    Example:
        >>> tax = 100 * madiam.shapes.ramp(model, 2025, 2030)
    """
    slope = clip((model.year - first_year) / ca.fmax(last_year - first_year, TINY), 0, 1)
    return ca.if_else(last_year > first_year, slope, model.start_year >= first_year)


def through(model: Declaration, years: Sequence[float], values: Sequence[Expression]) -> Expression:
    """Draw a path through given points: straight between them, and constant before the first and after the last.

    Args:
        model: Whose time it is a function of.
        years: Calendar years, in order. A repeated year makes a step.
        values: The path in those years.

    Returns:
        An expression of time.

    Example:
        >>> tax = madiam.shapes.through(model, [2025, 2030, 2050], [0, 100, 250])
    """
    pieces = zip(pairwise(years), pairwise(values), strict=True)
    return values[0] + sum((after - before) * ramp(model, *span) for span, (before, after) in pieces)
