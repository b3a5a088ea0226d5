"""The integrals and derivatives that the registry's formulas are written with."""

from collections.abc import Callable
from typing import Any

import casadi as ca
import numpy as np


def running_integral(y: Any, x: Any) -> np.ndarray:
    """The trapezoid rule from the smallest x up to each of the others, in increasing order of x."""
    order = np.argsort(x)
    x, y = np.asarray(x, dtype=float)[order], np.asarray(y, dtype=float)[order]
    return np.concatenate([[0.0], np.cumsum(np.diff(x) * (y[1:] + y[:-1]) / 2)])


def integral(y: Any, x: Any) -> float:
    return float(running_integral(y, x)[-1])


def derivative(function: Callable[[Any], Any], at: Any) -> Any:
    """Exact, by algorithmic differentiation, at a number or at a CasADi expression."""
    kind = ca.MX if isinstance(at, ca.MX) else ca.SX
    x = kind.sym("x")
    slope = ca.substitute(ca.jacobian(function(x), x), x, kind(at))
    return slope if ca.symvar(slope) else float(ca.evalf(slope))
