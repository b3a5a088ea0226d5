"""The registry's equations, but for those in `equations` and `climate.damage`. Their units are in registry.yaml.

The formulas that users see are printed from this source, so each body is assignments and one return.
Functions of single numbers also take CasADi symbols.
"""

from collections.abc import Callable
from typing import Any

import casadi as ca
import numpy as np

from madiam.metrics.calculus import derivative, integral
from madiam.metrics.equations import gross_output
from madiam.units import USD_PER_T

BILLIONS_PER_TRILLION = 1000.0
LOW_PRESSURE, HIGH_PRESSURE = 0.4, 0.7


def warming(C: Any, C0: Any, TCR: Any) -> Any:
    """CLM-001."""
    return TCR * ca.log(C / C0) / ca.log(2)


def budget_left(B_total: Any, emitted: Any) -> Any:
    """CLM-002, for cumulative emissions or a path of them."""
    return B_total - emitted


def remaining_budget(B_total: Any, E: Any, t: Any) -> float:
    """CLM-002, in the last of the years t."""
    return budget_left(B_total, integral(E, t))


def abatement(E_ref: Any, E_target: Any) -> Any:
    """CLM-003."""
    return E_ref - E_target


def average_annual_loss(p: Any, L: Any) -> float:
    """DAM-002, between the given probabilities."""
    return integral(L, p)


def rare_tail_loss(p: Any, L: Any) -> float:
    """DAM-002: the least that rarer events add."""
    return np.min(p) * np.max(L)


def heat_stress(WBGT: Any, threshold: Any, beta1: Any, beta2: Any) -> Any:
    """DAM-003. The excess is clamped before it is squared, or cool weather would cost labour too."""
    x = ca.fmax(WBGT - threshold, 0)
    return ca.fmin(beta1 * x + beta2 * x**2, 1)


def smooth_max(a: Any, b: Any, epsilon: Any) -> Any:
    """At most epsilon / 2 above the larger of the two."""
    return (a + b + ca.sqrt((a - b) ** 2 + epsilon**2)) / 2


def smooth_heat_stress(WBGT: Any, threshold: Any, beta1: Any, beta2: Any, epsilon: Any) -> Any:
    """DAM-003 with both kinks rounded, for an optimiser. It stays between 0 and 1."""
    x = smooth_max(WBGT - threshold, 0, epsilon)
    u = beta1 * x + beta2 * x**2
    v = smooth_max(u, 1, epsilon)
    return u / v


def carbon_price(TC: Callable[[Any], Any], A: Any) -> Any:
    """ECO-001, for any yearly cost TC(A) in trillion dollars."""
    return USD_PER_T * derivative(TC, A)


def power_curve_price(A: Any, c: Any, theta: Any) -> Any:
    """ECO-001, for a cost that is a power of abatement."""
    return carbon_price(lambda A: c * A**theta, A)


def net_output(A: Any, K: Any, L: Any, alpha: Any, D: Any) -> Any:
    """ECO-002."""
    Omega = 1 - D
    return gross_output(A, K, L, alpha) * Omega


def ramsey_rate(rho: Any, eta: Any, g: Any) -> Any:
    return rho + eta * g


def steady_social_cost(D0: Any, g_D: Any, rho: Any, eta: Any, g: Any) -> Any:
    """ECO-003, for damage that grows at a constant rate for ever."""
    return D0 / (ramsey_rate(rho, eta, g) - g_D)


def path_social_cost(D: Any, t: Any, rho: Any, eta: Any, g: Any) -> float:
    """ECO-003, for a given path of damage. D and t are arrays."""
    return integral(D * np.exp(-ramsey_rate(rho, eta, g) * t), t)


def carbon_revenue(tau: Any, E_covered: Any) -> Any:
    """FIS-001, in trillion dollars a year."""
    return tau * E_covered / USD_PER_T


def revenue_percent(tau: Any, E_covered: Any, GDP: Any) -> Any:
    """FIS-001."""
    return 100 * carbon_revenue(tau, E_covered) / GDP


def cost_of_capital(E: Any, D: Any, R_e: Any, R_d: Any, T_c: Any, Delta: Any) -> Any:
    """FIN-001. Rates are in percent, and the premium in basis points."""
    V = E + D
    return E / V * R_e + D / V * R_d * (1 - T_c / 100) + Delta / 100


def net_abatement(A_gross: Any, delta: Any) -> Any:
    """UNC-002."""
    return A_gross * (1 - delta)


def kaya_emissions(P: Any, g: Any, e: Any, f: Any) -> Any:
    """EMI-001."""
    return P * g * e * f / BILLIONS_PER_TRILLION


def kaya_factors(P: Any, GDP: Any, energy: Any, F: Any) -> tuple[Any, Any, Any, Any]:
    """EMI-001 backwards: the arguments of `kaya_emissions` that give the emissions F."""
    return P, BILLIONS_PER_TRILLION * GDP / P, energy / GDP, F / energy


def transition_pressure(s1: Any, s2: Any, s3: Any, s4: Any, w1: Any, w2: Any, w3: Any, w4: Any) -> Any:
    """EMI-002, with the weights rescaled to sum to 1."""
    return (w1 * s1 + w2 * s2 + w3 * s3 + w4 * s4) / (w1 + w2 + w3 + w4)


def pressure_tier(I: float) -> str:
    """EMI-002. Rounding keeps an index that is exactly on a boundary in the middle tier."""
    return "low" if round(I, 12) < LOW_PRESSURE else "high" if round(I, 12) > HIGH_PRESSURE else "medium"
