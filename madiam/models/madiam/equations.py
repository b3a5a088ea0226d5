"""MADIAM's equations, in the order and with the symbols of docs/madiam.md. They take numbers or CasADi symbols.

They are reconstructed from the text of Barth and Hasselmann. R1 to R7 mark the choices that the text leaves open.
Money flows are shares of output y, and rates are per year. `p` has the settings under `economy`, and `pe` those
under `energy`.
"""

from typing import Any

import casadi as ca

SMOOTHING = 1e-6  # of max(x, 0), in 1/yr^2

# Growth and wages


def log_output(log_q: Any, log_a: Any, log_L0: Any, log_labour_growth: Any) -> Any:
    """y = q a L, for employment q, productivity a and labour supply L = L0 exp(n t)."""
    return log_q + log_a + log_L0 + log_labour_growth


def capital_growth(sk: Any, p: Any) -> Any:
    """gk = nu sk - lam. As y = nu k, this is also the growth of output."""
    return p.capital_productivity * sk - p.depreciation


def productivity_growth(sh: Any, p: Any) -> Any:
    """ga = mu sh."""
    return p.human_capital_efficiency * sh


def employment_growth(gk: Any, ga: Any, n: Any) -> Any:
    """(dq/dt)/q = gk - ga - n, which follows from q = y/(a L)."""
    return gk - ga - n


def target_wage_share(log_q: Any, cost: Any, p: Any) -> Any:
    """aw = (1 - lam/nu - cost) (amin + (1 - amin) q^aq) (R1). Wage earners ask for more as employment nears 1."""
    amax = 1 - p.depreciation / p.capital_productivity - cost  # leaves no profit and no growth
    amin = p.lowest_wage_fraction
    return amax * (amin + (1 - amin) * ca.exp(p.wage_pressure * log_q))


def wage_share_rate(wage_share: Any, aw: Any, ga: Any, p: Any) -> Any:
    """dw/dt = lamw (aw a - w), written for the wage share w/a."""
    return p.wage_adjustment * (aw - wage_share) - ga * wage_share


def dividend_share(wage_share: Any, sk: Any, sh: Any, cost: Any) -> Any:
    """d = 1 - w/a - sk - sh - cost."""
    return 1 - wage_share - sk - sh - cost


# Energy. Its use E is counted as if all of it were fossil, so in the unit of the emissions e.


def efficiency_gap(a: Any, p: Any, pe: Any) -> Any:
    """1/f - 1, for the efficiency f = 1/(1 + exp(-(a/mu - h1)/h2)) (R2)."""
    return ca.exp(-(a / p.human_capital_efficiency - pe.efficiency_midpoint) / pe.efficiency_width)


def first_energy_use(pe: Any) -> Any:
    """E0 = e0/(1 - kn0/ke0)."""
    return pe.initial_emissions / (1 - pe.initial_nonfossil_capital / pe.initial_capital)


def log_energy_use(E0: Any, log_y_over_y0: Any, gap: Any, first_gap: Any) -> Any:
    """E = E0 (y/y0) (f0/f)."""
    return ca.log(E0) + log_y_over_y0 + ca.log((1 + gap) / (1 + first_gap))


def energy_capital(E: Any, E0: Any, pe: Any) -> Any:
    """ke = ke0 E/E0."""
    return pe.initial_capital * E / E0


def investment_need(gk: Any, da_dt: Any, gap: Any, p: Any, pe: Any) -> Any:
    """need = gk - (1 - f) (da/dt)/(mu h2) + lam: growth, less gains in efficiency, plus wear. Per unit of ke."""
    return gk - gap / (1 + gap) * (da_dt / p.human_capital_efficiency) / pe.efficiency_width + p.depreciation


def business_investment(need: Any, lev: Any, sigma: Any, tax: Any, y: Any, ke: Any) -> Any:
    """x = need - lev sigma tax y/ke (R4): what reinvested revenue leaves for business to fund."""
    return need - lev * sigma * tax * y / ke


def positive_part(x: Any) -> Any:
    """[x]+ = (x + sqrt(x^2 + 1e-6))/2, a smooth max(x, 0). Business invests ie = [x]+."""
    return (x + ca.sqrt(x**2 + SMOOTHING)) / 2


def emissions_rate(e: Any, fossil_added: Any, p: Any) -> Any:
    """de/dt = (1 - z) ie E - lam e. The first term is the fossil capacity that is added, and old capacity wears out."""
    return fossil_added - p.depreciation * e


def nonfossil_share(e: Any, E: Any) -> Any:
    """s = 1 - e/E. The smoothing of max(x, 0) could let it dip below zero."""
    return ca.fmax(1 - e / E, 0)


def fossil_price(c: Any, pe: Any) -> Any:
    """wf (c0/c)^2. Fossil energy gets dearer as the resources c run down, at the rate dc/dt = -e."""
    return pe.fossil_cost * (pe.fossil_resources / c) ** 2


def energy_share(E: Any, e: Any, c: Any, y: Any, pe: Any) -> Any:
    """energy = es (wf (c0/c)^2 e + wn (E - e))/y (R3)."""
    return pe.cost_scale * (fossil_price(c, pe) * e + pe.nonfossil_cost * (E - e)) / y


# Tax and consumption. Damage is in madiam/climate/damage.py.


def tax_share(rate: Any, e: Any, ctau: Any, y0: Any) -> Any:
    """tax = ctau rate e/y0, for a rate in USD/tC. It is a share of output, so a tonne pays more as output grows."""
    return rate * (ctau / y0) * e


def reinvested_share(need: Any, ie: Any, lev: Any, y: Any, ke: Any) -> Any:
    """reinvested = ([need]+ - ie) ke/(lev y): the revenue that the energy sector absorbs."""
    return (positive_part(need) - ie) * ke / (lev * y)


def consumption_share(wage_share: Any, d: Any, tax: Any, reinvested: Any) -> Any:
    """consumption = w/a + d + tax - reinvested."""
    return wage_share + d + tax - reinvested


# Objective: the integral of exp(-rho t) (u(d y) - friction), where u is CIES utility


def friction(weight: Any, rate: Any, log_dividends: Any, eta: Any) -> Any:
    """weight (d y)^(1 - eta) rate^2: the cost of changing z, with gam (R6), or sk and sh, with kappa (R7)."""
    return weight * rate**2 * ca.exp((1 - eta) * log_dividends)
