"""The equations of the regional model, for a vector of regions. t is in years since 2025.

Money is in trillion dollars of 2025, people are in millions, emissions in GtCO2/yr and prices in dollars per tCO2.
"""

from typing import Any

import casadi as ca
import numpy as np

from madiam.units import USD_PER_T

KNOT_YEARS = (2025, 2040, 2060, 2080, 2100)
CENTURY = KNOT_YEARS[-1] - KNOT_YEARS[0]
GROWTH_FADES, INTENSITY_SETTLES = 50.0, 30.0  # years; both are chosen
WORLD_EMISSIONS = 38.1  # from fossil fuels in 2025


def driver(knots: np.ndarray, t: Any, long_run_growth: Any) -> Any:
    """Population or income per head. Its logarithm is the quartic through the knots, which have a row for each region.

    With g its mean growth from 2080 to 2100, and s the years since 2100, it then rises by
    g_inf s + 50 (g - g_inf) (1 - exp(-s/50)).
    """
    logs, s, quartic = np.log(knots), ca.fmax(t - CENTURY, 0), 0
    for coefficients in np.polyfit((np.array(KNOT_YEARS) - KNOT_YEARS[0]) / CENTURY, logs.T, len(KNOT_YEARS) - 1):
        quartic = quartic * (t - s) / CENTURY + ca.DM(coefficients)
    g = ca.DM(logs[:, -1] - logs[:, -2]) / (KNOT_YEARS[-1] - KNOT_YEARS[-2])
    return ca.exp(quartic + long_run_growth * s - GROWTH_FADES * (g - long_run_growth) * ca.expm1(-s / GROWTH_FADES))


def baseline_emissions(E0: Any, growth: Any, t: Any, gamma0: Any, gamma: Any, late_gamma: Any) -> Any:
    """B = E0 (Q/Q0) exp[gamma (t - s) + late_gamma s + 30 (gamma0 - gamma) (1 - exp(-t/30))] for `growth` = Q/Q0."""
    s, settling = ca.fmax(t - CENTURY, 0), -INTENSITY_SETTLES * ca.expm1(-t / INTENSITY_SETTLES)
    return E0 * growth * ca.exp(gamma * (t - s) + late_gamma * s + (gamma0 - gamma) * settling)


def cost_level(f: Any, t: Any, p: Any) -> Any:
    """h = h0 f exp(-b t), the price at which a region makes half of the deepest cut."""
    return p.cost * f * ca.exp(-p.cost_decline * t)


def cut(price: Any, h: Any, M: Any) -> Any:
    """m = M x/(1 + x) with x = price/h, so that its marginal cost is h m/(M - m). Above 1 it is net removal."""
    return M * price / (h + price)


def abatement_cost(price: Any, h: Any, M: Any, B: Any) -> Any:
    """X = M h B [ln(1 + x) - x/(1 + x)], the area under that marginal cost."""
    x = price / h
    return M * h * B * (ca.log1p(x) - x / (1 + x)) / USD_PER_T


def land_emissions(t: Any, p: Any) -> Any:
    return p.emissions * ca.exp(-p.decline * t)
