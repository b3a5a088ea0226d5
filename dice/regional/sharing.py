"""Who bears the burden: permits among regions, and income quintiles within each. Neither changes any choice.

Arrays have a row for each year, and a column for each region. Quintiles add an axis in front, the poorest first.
"""

from collections.abc import Mapping
from statistics import NormalDist

import numpy as np

from madiam.units import USD_PER_T

ALLOCATIONS = {
    "none": "No permits",
    "grandfathering": "Grandfathering",
    "per_head": "Equal per head",
    "convergence": "Convergence",
    "ability_to_pay": "Ability to pay",
}
QUINTILES = 5
Flows = Mapping[str, np.ndarray]


def permits(allocation: str, flows: Flows, E0: np.ndarray, first_year: float, convergence_year: float) -> np.ndarray:
    """P, each region's share of the world's emissions E, in GtCO2/yr.

    Grandfathering follows the first year's emissions E0, and convergence goes from that to equal per head. Under
    ability to pay, the world's cut is shared by B y^(1/3), after van den Berg et al. (2020; from memory).
    """
    E, B, L = flows["emissions"], flows["baseline_emissions"], flows["population"]
    if allocation == "none":
        return E
    if allocation == "ability_to_pay":
        return B - _world(B - E) * _shares(B * (flows["trend"] / L) ** (1 / 3))
    converged = np.clip((flows["year"] - first_year) / (convergence_year - first_year), 0, 1)
    per_head = converged if allocation == "convergence" else float(allocation == "per_head")
    return _world(E) * (per_head * _shares(L) + (1 - per_head) * E0 / E0.sum())


def transfers(P: np.ndarray, flows: Flows) -> np.ndarray:
    """Z = p (P - E), what a region earns by selling permits, in trillion USD/yr."""
    return flows["price"] * (P - flows["emissions"]) / USD_PER_T


def quintile_shares(gini: np.ndarray) -> np.ndarray:
    """q_j = Phi(Phi^-1(j/5) - sigma) - Phi(Phi^-1((j - 1)/5) - sigma), of a lognormal with this Gini coefficient."""
    normal = NormalDist()
    sigmas = [np.sqrt(2) * normal.inv_cdf((1 + one) / 2) for one in gini]
    lorenz = [[normal.cdf(normal.inv_cdf(j / QUINTILES) - sigma) for sigma in sigmas] for j in range(1, QUINTILES)]
    return np.diff(lorenz, axis=0, prepend=0, append=1)[:, None]


def quintile_incomes(q: np.ndarray, flows: Flows, Z: np.ndarray, xi: float, omega: float, per_head: bool) -> np.ndarray:
    """Y_j = q_j Q - q_j<xi> D - q_j<omega> (X + p E) + r_j (p E + Z), after Dennig et al. and Budolfson et al.

    q<a> is q^a scaled to sum to 1. The refund r is q, or 1/5 if it is paid per head and there is anything to pay out.
    """
    D, X, paid = flows["damage"], flows["cost"], flows["price"] * flows["emissions"] / USD_PER_T
    r = np.where(per_head & (paid + Z > 0), 1 / QUINTILES, q)
    of_damage, of_costs = (q**a / (q**a).sum(axis=0) for a in (xi, omega))
    return q * (flows["consumption"] + D + X) - of_damage * D - of_costs * (X + paid) + r * (paid + Z)


def _world(values: np.ndarray) -> np.ndarray:
    return values.sum(axis=-1, keepdims=True)


def _shares(values: np.ndarray) -> np.ndarray:
    return values / _world(values)
