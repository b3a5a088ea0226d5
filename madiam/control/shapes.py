"""Functions that many models need, for numbers and symbols alike."""

from collections.abc import Sequence
from itertools import pairwise

import casadi as ca

from madiam.control.declaration import Declaration, Expression

TINY = 1e-12


def cies(log_c: Expression, eta: Expression) -> Expression:
    """The utility (c^(1 - eta) - 1) / (1 - eta), which is ln c at eta = 1."""
    power = 1 - eta + TINY * (ca.fabs(1 - eta) < TINY / 2)
    return ca.expm1(power * log_c) / power


def clip(x: Expression, lower: Expression, upper: Expression) -> Expression:
    return ca.fmin(ca.fmax(x, lower), upper)


def ramp(model: Declaration, first_year: Expression, last_year: Expression) -> Expression:
    """From 0 to 1 between two years. If they are equal, it is 1 in the intervals that start from that year on."""
    slope = clip((model.year - first_year) / ca.fmax(last_year - first_year, TINY), 0, 1)
    return ca.if_else(last_year > first_year, slope, model.start_year >= first_year)


def through(model: Declaration, years: Sequence[float], values: Sequence[Expression]) -> Expression:
    """A path that is linear between the given years and constant beyond them. A repeated year makes a step."""
    pieces = zip(pairwise(years), pairwise(values), strict=True)
    return values[0] + sum((after - before) * ramp(model, *span) for span, (before, after) in pieces)
