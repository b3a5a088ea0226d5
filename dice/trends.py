"""DICE's exogenous series in closed form. At t = 5k they equal the published recursions."""

from dataclasses import dataclass
from typing import Any

import casadi as ca

from madiam import Model, shapes, welfare
from madiam.units import USD_PER_T

PERIOD = 5.0  # years
SERIES_TERMS = 16  # of -ln(1 - x); the rest is below 1e-12 for any allowed growth
LAST_RAMP_YEAR = 2100
BACKSTOP_YEAR = 2050


@dataclass(frozen=True)
class Trends:
    L: Any  # population, millions
    A: Any  # productivity
    sigma: Any  # carbon intensity, GtCO2 per trillion dollars
    B: Any  # backstop price, $/tCO2
    theta: Any  # cost of full abatement, a share of gross output
    E_land: Any  # GtCO2/yr
    D: Any  # discount factor


def trends_2016(model: Model) -> Trends:
    """DICE-2013R, DICE-2016R and the continuous form."""
    t, p = model.t, model.p
    slowing = 1 - p.emissions.intensity_slowdown
    log_sigma = PERIOD * p.emissions.intensity_growth * (1 - slowing**t) / (1 - slowing**PERIOD)
    B = p.abatement.backstop_price * (1 - p.abatement.backstop_decline) ** (t / PERIOD)
    return _trends(model, log_sigma, B, 1.0, (1 + welfare.preferences(model)[0]) ** -t)


def trends_2023(model: Model) -> Trends:
    k, p = model.t / PERIOD, model.p
    first, final = p.emissions.intensity_growth, p.emissions.final_intensity_growth
    slowing = 1 - p.emissions.intensity_slowdown
    fast = shapes.clip(ca.ceil(ca.log(final / first) / ca.log(slowing)), 0, k)  # periods before the final rate holds
    log_sigma = PERIOD * (first * (1 - slowing**fast) / (1 - slowing) + final * (k - fast))
    periods = (model.year - BACKSTOP_YEAR) / PERIOD
    decline = ca.if_else(periods <= 0, p.abatement.early_backstop_decline, p.abatement.backstop_decline)
    B = p.abatement.backstop_price * ca.exp(-decline * periods)
    gases = until_2100(model, p.abatement.gas_factor, p.abatement.gas_factor_2100)
    return _trends(model, log_sigma, B, gases, _discount_2023(model))


def until_2100(model: Model, first: Any, last: Any) -> Any:
    return shapes.through(model, [model.grid.first_year, LAST_RAMP_YEAR], [first, last])


def other_forcing(model: Model) -> Any:
    return until_2100(model, model.p.forcing.first, model.p.forcing.from_2100)


def _trends(model: Model, log_sigma: Any, B: Any, gases: Any, D: Any) -> Trends:
    t, p, e = model.t, model.p.economy, model.p.emissions
    k = t / PERIOD
    L = p.final_population * (p.initial_population / p.final_population) ** ((1 - p.population_convergence) ** k)
    gA, dA = p.productivity_growth, p.productivity_slowdown
    m = ca.DM(range(1, SERIES_TERMS + 1))
    log_A = ca.sum1(gA**m / m * ca.expm1(-m * dA * t) / ca.expm1(-m * dA * PERIOD))
    sigma = e.calibration_emissions / (e.calibration_output * (1 - e.calibration_abatement)) * ca.exp(log_sigma)
    theta = B * sigma * gases / (USD_PER_T * model.p.abatement.cost_exponent)
    return Trends(L, p.initial_productivity * ca.exp(log_A), sigma, B, theta, e.land * (1 - e.land_decline) ** k, D)


def _discount_2023(model: Model) -> Any:
    t, p, economy = model.t, model.p.economy, model.settings.economy
    rho, eta = welfare.preferences(model)
    if economy.constant_discounting:
        return (1 + rho) ** -ca.fmin(t, economy.discount_until - model.grid.first_year)
    variance = p.growth_deviation**2 * ca.fmin(t, economy.precaution_until - model.grid.first_year)
    precaution = (1 - eta**2 * variance / 2) ** -t
    return ca.exp(-t * (rho + p.climate_beta * p.risk_premium)) * precaution
