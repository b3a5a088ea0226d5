"""Average-cost contracts: what they cost, and the rules that choose among their equilibria.

Given industry's demand, the market settles prices and total cost. It does not settle which of the running plants are
called industry's, and that label changes the average cost.
"""

import numpy as np

from madiam.models.power.equations import Contracts, Dispatch

RULES = {
    "pro_rata": "industry takes the same slice of every plant that runs all year (our rule, not the paper's)",
    "cheapest": "industry takes the plants that run all year in rising order of full cost, congestion included",
    "dearest": "industry takes the plants that run all year in falling order of full cost, congestion included",
    "published": "the contract prices are imposed, and a linear programme finds reserved plant that justifies them",
}


def part_rates(dispatch: Dispatch) -> dict[str, np.ndarray]:
    """[u] what a MWh from each plant adds to each part of its pool's bill."""
    market, plants = dispatch.market, dispatch.market.plants
    delivered = market.pool_shares @ dispatch.pbar @ market.pool_plants
    return {
        "fuel": plants.c,
        "emission": dispatch.lam * plants.e,
        "capacity": plants.F,
        "transmission": delivered - dispatch.pbar[plants.zone],  # zero in a pool of one zone
    }


def cost_parts(dispatch: Dispatch, q: np.ndarray, G1: np.ndarray) -> dict[str, np.ndarray]:
    """[pool] the parts of the average cost in EUR/MWh. Capacity is paid for whether it runs or not."""
    market = dispatch.market
    return {
        part: market.pool_plants @ (rate * (G1 if part == "capacity" else q)) / (market.pools @ dispatch.d1)
        for part, rate in part_rates(dispatch).items()
    }


def average_cost(dispatch: Dispatch, q: np.ndarray, G1: np.ndarray) -> np.ndarray:
    return np.sum(list(cost_parts(dispatch, q, G1).values()), axis=0)


def select(dispatch: Dispatch, rule: str) -> Contracts:
    """Label plant as industry's by `rule`, reserving none that stays idle, and price it at average cost."""
    market, base = dispatch.market, dispatch.y.min(axis=0)
    full_cost = np.sum(list(part_rates(dispatch).values()), axis=0)
    order = np.argsort(-full_cost if rule == "dearest" else full_cost, kind="stable")
    q = np.zeros_like(base)
    for inside, needed in zip(market.pool_plants > 0, market.pools @ dispatch.d1, strict=True):
        u = order[inside[order]]
        if rule == "pro_rata":
            q[u] = base[u] * needed / base[u].sum()
        else:
            q[u] = np.diff(np.minimum(np.cumsum(base[u]), needed), prepend=0)
    return Contracts(q, q, average_cost(dispatch, q, q))
