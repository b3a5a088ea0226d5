"""What MADIAM net zero adds, with the symbols of docs/netzero.md. The equations take numbers or CasADi symbols.

Energy use E is counted as if all of it were fossil, so in GtCO2/yr, like fossil emissions e. Prices are in USD/tCO2,
so bills are in billion USD/yr. `p` has the settings under `economy`, and `pe` those under `energy`.
"""

from typing import Any

import casadi as ca

from madiam.models.madiam.equations import fossil_price
from madiam.units import USD_PER_T

# Demand


def energy_per_worker(a_relative: Any, pe: Any) -> Any:
    """h = 1 + rise (1 - a0/a): energy use per worker rises with productivity a/a0, and saturates."""
    return 1 + pe.demand_rise * (1 - 1 / a_relative)


def energy_use(E0: Any, y: Any, a_relative: Any, v: Any, pe: Any) -> Any:
    """E = E0 y (a0/a) h exp(-v), where v is the logarithm of energy saving."""
    return E0 * y / a_relative * energy_per_worker(a_relative, pe) * ca.exp(-v)


def investment_need(gk: Any, ga: Any, a_relative: Any, u: Any, p: Any, pe: Any) -> Any:
    """need = gk - ga + rise (a0/a) ga/h - u + lam: the growth of E, plus wear. Per unit of energy capital."""
    return gk - ga + pe.demand_rise / a_relative * ga / energy_per_worker(a_relative, pe) - u + p.depreciation


def saving_bill(E: Any, v: Any, u: Any, pe: Any) -> Any:
    """saving = wf E exp(v) (exp(v (1/el - 1)) - 1)/(1/el - 1) + chiv/2 u^2 E, for the rate of saving u = dv/dt.

    The next unit that is saved costs wf exp(v/el), so in the long run demand has the price elasticity el.
    """
    power = 1 / pe.demand_elasticity - 1
    return (pe.fossil_cost * ca.exp(v) * ca.expm1(v * power) / power + pe.saving_adjustment_cost / 2 * u**2) * E


# Supply


def technology_factor(t: Any, factor: Any, pe: Any) -> Any:
    """tech_factor = exp(-tech t) factor: non-fossil costs fall with time, and with experience."""
    return pe.nonfossil_cost_scale * ca.exp(-pe.technical_progress * t) * factor


def remaining_fossil(e: Any, E: Any, pe: Any) -> Any:
    """w = (1 - s)/(1 - s0): the fossil share of energy, relative to that of 2025."""
    return e / E / (1 - pe.initial_nonfossil_share)


def marginal_nonfossil_cost(w: Any, tech_factor: Any, pe: Any) -> Any:
    """wf tech_factor w^-k: the cost of the next non-fossil unit. The last fossil uses are the dearest to replace."""
    return pe.fossil_cost * tech_factor * w**-pe.cost_exponent


def supply_bill(E: Any, e: Any, c: Any, tech_factor: Any, pe: Any) -> Any:
    """supply = wf (c0/c)^2 e + tech_factor wf E (s0 + (1 - s0) (w^(1-k) - 1)/(k - 1))."""
    s0, k, w = pe.initial_nonfossil_share, pe.cost_exponent, remaining_fossil(e, E, pe)
    return fossil_price(c, pe) * e + tech_factor * pe.fossil_cost * E * (s0 + (1 - s0) * (w ** (1 - k) - 1) / (k - 1))


# Early retirement, at the rate x


def stranded_capital(x: Any, e: Any, E0: Any, p: Any, pe: Any) -> Any:
    """stranded = 1000 (ke0/nu) (Y0/E0) x e: the capital that is written off."""
    return USD_PER_T * pe.initial_capital / p.capital_productivity * p.initial_output / E0 * x * e


def retirement_bill(stranded: Any, x: Any, E: Any, pe: Any) -> Any:
    """retiring = stranded + chix/2 x^2 E."""
    return stranded + pe.retirement_adjustment_cost / 2 * x**2 * E


# The subsidy


def subsidy_bill(subsidy: Any, E: Any, e: Any) -> Any:
    """subsidy (E - e): it is paid on all non-fossil energy, per tonne that fossil energy would emit."""
    return subsidy * (E - e)
