"""The equations of RICE-2010 (Nordhaus 2010), for one region or a vector of them, as numbers or as symbols.

k counts the decades since 2005. Money is in trillion dollars of 2005, people are in millions, emissions in GtC/yr
and prices in dollars per tonne of carbon. The trends are reconstructed from the series in Nordhaus's workbook.
"""

from typing import Any

import casadi as ca
import numpy as np

from dice.multiregion.table import Regions
from dice.rice.regions import GROWTH_YEARS

PERIOD = 10  # years
FULL_ABATEMENT_FROM = 26  # the period in which the backstop has become almost free
LEADER_INCOME, LEADER_GROWTH = 12.3979 / 296.8426, 0.150932  # output per head of the US, and its first decade's growth


def population(r: Regions, periods: int) -> np.ndarray:
    """By region and period. A rate holds until the next, and goes halfway to it in 2095, 2195 and 2295."""
    given = np.column_stack([*(r.columns[f"n{year}"] for year in GROWTH_YEARS), np.zeros(len(r.names))])
    n = given.repeat([1, 1, 1, 1, 1, 5, 10, 1, 9, periods], axis=1)
    for k in (9, 19, 29):
        n[:, k] = (n[:, k - 1] + n[:, k + 1]) / 2
    return r.L0[:, None] * np.exp((n.cumsum(axis=1) - n)[:, :periods] / 100)


def income_trend(r: Regions, k: Any, p: Any) -> Any:
    """y_k / y_0. After a decade at its own rate, a region closes a share of its gap to J times the US each decade."""
    later, fade, limit = ca.fmax(k - 1, 0), np.exp(-0.1), PERIOD * p.long_run_growth
    leader = limit * later + (LEADER_GROWTH - limit) * _geometric(fade, later)
    gap = ca.DM(np.log(r.J * LEADER_INCOME * r.L0 / r.Q0) + LEADER_GROWTH - r.g / 10)
    return ca.exp((k >= 1) * ca.DM(r.g / 10) + leader + gap * (1 - (1 - p.convergence) ** later))


def gross_output(r: Regions, k: Any, y: Any, L: Any, K: Any, alpha: Any) -> Any:
    """Q = A L^(1 - alpha) K^alpha, where A gives Q0 in 2005 and grows as y^(1 - alpha). Japan's A drops in 2045."""
    level = ca.DM(r.Q0) * (1 + (k >= 4) * ca.DM(r.shift - 1))
    return level * (y * L / ca.DM(r.L0)) ** (1 - alpha) * (K / ca.DM(r.K0)) ** alpha


def carbon_intensity(r: Regions, k: Any, p: Any) -> Any:
    """sigma, in GtC per trillion dollars. Its growth goes from the region's own to a common rate."""
    later, own, limit = ca.fmax(k - 1, 0), ca.DM(r.gamma / 10), PERIOD * p.long_run_intensity_growth
    change = (k >= 1) * (ca.DM(np.log(r.x)) + own) + limit * later + (own - limit) * _geometric(0.9, later)
    return ca.DM(r.e0 / r.Q0) * ca.exp(change)


def backstop_price(r: Regions, k: Any, first: Any, decline: Any) -> Any:
    """B, the marginal cost of full abatement. It falls towards a tenth, and halves each decade from 2255."""
    return first * ca.DM(r.b) * (0.1 + 0.9 * (1 - decline) ** ca.fmin(k, 24)) * 0.5 ** ca.fmax(k - 24, 0)


def abatement_cost(B: Any, sigma: Any, mu: Any, exponent: Any) -> Any:
    """As a share of gross output. Its marginal cost is B mu^(exponent - 1)."""
    return B * sigma / (1000 * exponent) * mu**exponent


def sea_damage(r: Regions, S: Any, Q: Any) -> Any:
    """What a sea level of S metres costs a decade later, in percent of output."""
    return (ca.DM(r.d1) * S + ca.DM(r.d2) * S**2) * (Q / ca.DM(r.Q0)) ** 0.25


def damage_share(r: Regions, k: Any, T: Any, from_sea: Any, factor: Any) -> Any:
    """Omega. The workbook bounds it in another way in the first period."""
    d = factor * (ca.DM(r.a1) * T + ca.DM(r.a2) * T**2 + from_sea) / 100
    return d / (1 + (k < 1) * d + (k >= 1) * d**10)


def land_emissions(k: Any, p: Any) -> Any:
    return p.land * 0.8**k


def negishi_weights(c: Any, c0: Any, K: Any, members: Any, eta: Any) -> Any:
    """The weights of a period that make a dollar count the same in all members, at the baseline's c and K."""
    x = (c / c0) ** eta
    return c**eta * ca.sqrt(ca.dot(members, K / x) / ca.dot(members, K * x))


def _geometric(ratio: float, n: Any) -> Any:
    """ratio + ratio^2 + ... + ratio^n"""
    return ratio * (1 - ratio**n) / (1 - ratio)
