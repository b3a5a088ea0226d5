"""Baseline B, the usual way in Python: DICE-2016R by single shooting, with SciPy's SLSQP and finite differences.

The recursions are written out on their own, in plain floats, which is quicker than NumPy on scalars.
"""

from collections.abc import Callable
from math import exp, log2

import numpy as np
from scipy.optimize import minimize

from madiam import Settings

PERIODS, STEP = 100, 5


def exogenous_trends(settings: Settings) -> list[tuple[float, ...]]:
    """By period: population, Q/K^gamma, intensity, abatement cost, land emissions, next other forcing, discount."""
    p, e, b, f = (dict(settings[name]) for name in ("economy", "emissions", "abatement", "forcing"))
    L, A = p["initial_population"], p["initial_productivity"]
    sigma = e["calibration_emissions"] / (e["calibration_output"] * (1 - e["calibration_abatement"]))
    gamma, power = p["capital_share"], b["cost_exponent"]
    trends = []
    for k in range(PERIODS):
        theta = b["backstop_price"] * (1 - b["backstop_decline"]) ** k * sigma / (1000 * power)
        next_forcing = f["first"] + (f["from_2100"] - f["first"]) * min((k + 1) / 17, 1)
        land, discount = e["land"] * (1 - e["land_decline"]) ** k, (1 + p["discount_rate"]) ** (-STEP * k)
        trends.append((L, A * (L / 1000) ** (1 - gamma), sigma, theta, land, next_forcing, discount))
        L *= (p["final_population"] / L) ** p["population_convergence"]
        A /= 1 - p["productivity_growth"] * exp(-STEP * p["productivity_slowdown"] * k)
        sigma *= exp(STEP * e["intensity_growth"] * (1 - e["intensity_slowdown"]) ** (STEP * k))
    return trends


def welfare_function(settings: Settings) -> Callable[[np.ndarray], float]:
    """W as a function of abatement and saving in every period."""
    p, c, trends = dict(settings.economy), dict(settings.climate), exogenous_trends(settings)
    gamma, eta = p["capital_share"], p["risk_aversion"]
    power, a = settings.abatement.cost_exponent, settings.damage.coefficient
    kept = (1 - p["depreciation"]) ** STEP

    def welfare(controls: np.ndarray) -> float:
        (M, U, V, T, Z), K, total = c["state_2015"], p["initial_capital"], 0.0
        for (mu, s), trend in zip(controls.reshape(2, -1).T.tolist(), trends, strict=True):
            L, labour, sigma, theta, land, next_forcing, discount = trend
            Q = labour * K**gamma
            Y = Q * (1 - a * T**2 - theta * mu**power)
            total += discount * L * (((1000 * (1 - s) * Y / L) ** (1 - eta) - 1) / (1 - eta) - 1)
            K = kept * K + STEP * s * Y
            to_upper = c["upper_transfer"] * (M - c["preindustrial_carbon"] / c["upper_carbon"] * U)
            to_deep = c["deep_transfer"] * (U - c["upper_carbon"] / c["deep_carbon"] * V)
            M += STEP * (sigma * Q * (1 - mu) + land) / c["co2_per_c"] - to_upper
            U, V = U + to_upper - to_deep, V + to_deep
            F = c["doubling_forcing"] * log2(max(M, 10) / c["preindustrial_carbon"]) + next_forcing
            imbalance = F - c["doubling_forcing"] / c["sensitivity"] * T - c["ocean_heat_loss"] * (T - Z)
            T, Z = T + c["surface_speed"] * imbalance, Z + c["deep_speed"] * (T - Z)
        return p["welfare_offset"] + STEP * p["welfare_scale"] * total

    return welfare


def bounds_and_guess(settings: Settings) -> tuple[list[tuple[float, float]], np.ndarray]:
    """Of abatement in every period, then of saving. The guess is the one that madiam starts with."""
    p, k = settings.economy, np.arange(PERIODS)
    g, delta = p.long_run_growth, p.depreciation
    late = p.capital_share * (delta + g) / (delta + g * p.risk_aversion + p.discount_rate)
    first = settings.abatement.first
    bounds = [(first, first), *((0, 1.0 if i < 29 else 1.2) for i in k[1:])]
    bounds += [(0.05, 0.9) if i < PERIODS - 10 else (late, late) for i in k]
    return bounds, np.clip(np.r_[np.minimum(0.05 + 0.05 * k, 1), np.full(PERIODS, 0.25)], *np.array(bounds).T)


def solve_by_shooting(settings: Settings, tolerance: float) -> tuple[float, int]:
    """The objective and the iterations."""
    bounds, guess = bounds_and_guess(settings)
    welfare = welfare_function(settings)
    options = {"maxiter": 5000, "ftol": tolerance}
    found = minimize(lambda controls: -welfare(controls), guess, method="SLSQP", bounds=bounds, options=options)
    return -found.fun, found.nit
