"""Damage functions: the share of output that warming destroys."""

from typing import Any


def quadratic(T: Any, coefficient: Any) -> Any:
    """DICE since 2013."""
    return coefficient * T**2


def bounded_quadratic(T: Any, coefficient: Any) -> Any:
    """The form that never reaches the whole of output."""
    return quadratic(T, coefficient) / (1 + quadratic(T, coefficient))


# The forms that configs name. Each takes warming, its rate and the `damage` parameters.


def quadratic_form(T: Any, dT_dt: Any, p: Any) -> Any:
    return quadratic(T, p.coefficient)


def bounded_form(T: Any, dT_dt: Any, p: Any) -> Any:
    return bounded_quadratic(T, p.coefficient)


def level_and_rate_form(T: Any, dT_dt: Any, p: Any) -> Any:
    """MADIAM: fast warming does harm of its own."""
    return p.coefficient * ((T / p.benchmark_warming) ** 2 + (dT_dt / p.benchmark_rate) ** 2)
