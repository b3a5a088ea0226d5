"""What differs from the paper's MADIAM, with the symbols of docs/netzero.md. They take numbers or CasADi symbols.

Time t is in years since 2025, output Y in trillion USD/yr, emissions e and energy use E in GtCO2/yr, and prices in
USD/tCO2. `p` has the settings under `economy`, and `pe` those under `energy`.
"""

from typing import Any

import casadi as ca

from madiam.models.madiam.equations import fossil_price, positive_part
from madiam.units import USD_PER_T


def population_growth(t: Any, p: Any) -> Any:
    """n = n0 exp(-t/taun)."""
    return p.population_growth * ca.exp(-t / p.population_time)


def log_labour_growth(t: Any, p: Any) -> Any:
    """ln(L/L0) = n0 taun (1 - exp(-t/taun))."""
    return -p.population_growth * p.population_time * ca.expm1(-t / p.population_time)


def first_energy_use(pe: Any) -> Any:
    """E0 = e0/(1 - s0)."""
    return pe.initial_emissions / (1 - pe.initial_nonfossil_share)


def marginal_premium(s: Any, factor: Any, pe: Any) -> Any:
    """B factor (s^(b-1) - s0^(b-1)): what the next unit of non-fossil energy costs more than fossil."""
    b = pe.cost_exponent
    return pe.backstop_price * factor * (s ** (b - 1) - pe.initial_nonfossil_share ** (b - 1))


def premium(s: Any, factor: Any, pe: Any) -> Any:
    """premium = B factor ((s^b - s0^b)/b - s0^(b-1) (s - s0)), per tCO2 of all energy: the integral of the above."""
    s0, b = pe.initial_nonfossil_share, pe.cost_exponent
    return pe.backstop_price * factor * ((s**b - s0**b) / b - s0 ** (b - 1) * (s - s0))


def energy_bill(E: Any, e: Any, c: Any, premium: Any, pe: Any) -> Any:
    """wf (c0/c)^2 e + wf (E - e) + premium E, in billion USD/yr. Over 1000 Y it is the share `energy`."""
    return fossil_price(c, pe) * e + pe.fossil_cost * (E - e) + premium * E


def experience_rate(need: Any, E: Any, fossil_built: Any, E0: Any, pe: Any) -> Any:
    """dN/dt = ([need]+ E - (1 - z) ie E)/(N0 s0 E0), for all non-fossil capacity ever built N, 1 in 2025."""
    return (positive_part(need) * E - fossil_built) / (pe.initial_experience * pe.initial_nonfossil_share * E0)


def cost_factor(log_N: Any, pe: Any) -> Any:
    """floor + (1 - floor) N^log2(1 - lr): each doubling of N cuts the cost above the floor by the share lr."""
    return pe.cost_floor + (1 - pe.cost_floor) * ca.exp(log_N * ca.log(1 - pe.learning_rate) / ca.log(2))


def as_firms_see(own: Any, given: Any, weight: Any) -> Any:
    """weight own + (1 - weight) given, for damage with phi and the cost factor with psi. In equilibrium it is `own`."""
    return weight * own + (1 - weight) * given


def land_emissions(t: Any, land: Any) -> Any:
    """land exp(-landfall t), in GtCO2/yr. They pay no tax."""
    return land.emissions * ca.exp(-land.decline * t)


def price_growth(year: Any, pt: Any) -> Any:
    """exp(growth max(0, min(year, until) - ramp_end)). `pt` has the settings under `tax`."""
    return ca.exp(pt.growth * ca.fmax(0, ca.fmin(year, pt.growth_until) - pt.ramp_end))


def tax_share(price: Any, e: Any, Y: Any) -> Any:
    """tax = price e/(1000 Y)."""
    return price * e / (USD_PER_T * Y)
