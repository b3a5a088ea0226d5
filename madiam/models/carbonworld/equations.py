"""The equations of the listing CarbonWorldXIIa, with the symbols of docs/companions.md. They take numbers or symbols.

The last argument of each has one section of the settings.
"""

from typing import Any

import casadi as ca

from madiam.units import USD_PER_T

GJ_PER_MWH = 3.6


def emission_factor(demand: Any) -> Any:
    """kappa = E0/U0, in GtCO2/EJ."""
    return demand.initial_emissions / demand.initial


def demand_rate(U: Any, demand: Any) -> Any:
    """dU/dt, in EJ/yr per year: a share of demand U, and a fixed step."""
    return demand.growth * U + demand.increase


def zero_co2_energy(A: Any, B: Any, kappa: Any) -> Any:
    """Z = (A - B)/kappa: abatement A, less the part B that is credited to efficiency, in EJ/yr."""
    return (A - B) / kappa


def emissions(U: Any, F: Any, Z: Any, kappa: Any) -> Any:
    """E = kappa (U - F - Z), in GtCO2/yr, where F is the energy saved."""
    return kappa * (U - F - Z)


def marginal_cost(A: Any, V: Any, abatement: Any) -> Any:
    """m = V (sqrt(A/A0) - 1), in USD/tCO2."""
    return V * (ca.sqrt(A / abatement.initial) - 1)


def abatement_cost(A: Any, V: Any, abatement: Any) -> Any:
    """The integral of m from A0 to A, in trillion USD/yr. The paper has no such cost."""
    A0 = abatement.initial
    return V * (2 / 3 * A0 * ((A / A0) ** 1.5 - 1) - (A - A0)) / USD_PER_T


def cost_scale_rate(V: Any, abatement: Any) -> Any:
    """dV/dt: abatement gets cheaper at a fixed rate."""
    return -abatement.cost_decline * V


def base_price(prices: Any) -> Any:
    """pL, the price of energy with no price of carbon, in USD/GJ."""
    return prices.base_usd_per_mwh / GJ_PER_MWH


def carbon_price_rate(pc: Any, m: Any, prices: Any) -> Any:
    """dpc/dt: the carbon price follows the marginal cost with a lag."""
    return prices.carbon_adjustment * (m - pc)


def energy_price_rate(pe: Any, pc: Any, kappa: Any, prices: Any) -> Any:
    """dpe/dt: the energy price follows pL and the carbon price that is passed on, with a lag."""
    return prices.energy_adjustment * (base_price(prices) + prices.pass_through * kappa * pc - pe)


def concentration_rate(C: Any, E: Any, carbon: Any) -> Any:
    """dC/dt, in ppm per year. The sink acts on all CO2 in the air, as in the listing."""
    return carbon.ppm_per_gtco2 * carbon.airborne_share * E - carbon.sink_rate * C
