"""What a formula requires of several inputs together. Each function gives the fault, or None."""

import numpy as np

from madiam.metrics.formulas import ramsey_rate


def _curve(x: np.ndarray, y: np.ndarray, x_name: str, y_name: str) -> str | None:
    if x.size != y.size:
        return f"{x_name} has {x.size} values and {y_name} has {y.size}; they go in pairs"
    if x.size < 2:
        return f"{x_name} and {y_name} need at least two values each"
    return f"a value of {x_name} is repeated" if np.unique(x).size < x.size else None


def emissions_path(E: np.ndarray, t: np.ndarray) -> str | None:
    return _curve(t, E, "t", "E")


def damage_path(D: np.ndarray, t: np.ndarray) -> str | None:
    return _curve(t, D, "t", "D")


def exceedance_curve(p: np.ndarray, L: np.ndarray) -> str | None:
    if fault := _curve(p, L, "p", "L"):
        return fault
    return "a rarer event cannot have a smaller loss L" if (np.diff(L[np.argsort(p)]) > 0).any() else None


def convergence(g_D: float, rho: float, eta: float, g: float) -> str | None:
    rate = ramsey_rate(rho, eta, g)
    if rate - g_D > 1e-12:
        return None
    return f"the integral diverges, as damage grows at g_D = {g_D:g} and is discounted at only rho + eta g = {rate:g}"


def some_capital(E: float, D: float) -> str | None:
    return None if E + D > 0 else "equity E and debt D cannot both be zero"


def several_draws(x: np.ndarray) -> str | None:
    return None if x.size > 1 else "x needs at least two draws"


def some_weight(w1: float, w2: float, w3: float, w4: float) -> str | None:
    return None if w1 + w2 + w3 + w4 > 0 else "the weights cannot all be zero"
