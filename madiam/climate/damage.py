"""Damage functions: the share of output that warming destroys."""

from typing import Any


def quadratic(T: Any, coefficient: Any) -> Any:
    """DICE since 2013."""
    return coefficient * T**2


def bounded_quadratic(T: Any, coefficient: Any) -> Any:
    """The form that never reaches the whole of output."""
    return quadratic(T, coefficient) / (1 + quadratic(T, coefficient))
