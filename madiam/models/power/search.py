"""Finding the equilibrium.

Left alone, the programme charges industry the marginal cost of serving it. In the market it pays something else: a
plain mean of seasonal prices, or an average cost. So the programme charges a tariff, s + theta * marginal cost, and the
search moves s until that is the price due. A theta near zero fixes industry's demand, as a contract does. A theta above
zero keeps every trial feasible, and lets prices settle where supply is vertical.
"""

import numpy as np

from madiam.errors import InfeasibleError, SolveError
from madiam.models.power.contracts import select
from madiam.models.power.equations import Equilibrium, Market
from madiam.models.power.program import Program

TOLERANCE = 1e-5  # EUR/MWh
GROWTH, SHRINKAGE = 1.2, 0.5  # of a pool's step, when its gap keeps or changes its sign
STRIDE = 0.25  # of reference demand: the most that one pass moves a contract, lest it leap over an equilibrium
# Industry's elasticity to marginal cost within a trial. Each is tried if those before it find no equilibrium.
RESPONSES = (0.02, 0.2, 1.0)


def find_equilibrium(program: Program, rule: str, passes: int) -> Equilibrium:
    """`rule` chooses among the equilibria of a market with contracts. `passes` limits each attempt."""
    market = program.market
    if not market.has_contracts:
        return _search(program, rule, passes, theta=1.0)
    failures = []
    for theta in sorted({min(1.0, response / abs(market.industry.elasticity)) for response in RESPONSES}):
        try:
            return _search(program, rule, passes, theta)
        except SolveError as failure:
            failures.append(failure)
    raise failures[0]


def refuse_shortage(market: Market, p1: np.ndarray) -> None:
    """A contract price does not rise with scarcity, so a pool may want more than its plant can give."""
    wanted, capacity = market.pool_industry.at(p1), market.pool_capacity
    for k in np.flatnonzero(wanted > capacity + market.negligible_mw):
        raise InfeasibleError(
            f"No equilibrium was found, because the contract for {market.pool_names[k]} cannot be met: at {p1[k]:.2f} "
            f"EUR/MWh industry wants {wanted[k]:,.1f} MW, and the plant there has {capacity[k]:,.1f} MW.",
            {"contract_demand_mw": float(wanted[k]), "contract_capacity_mw": float(capacity[k])},
        )


def _search(program: Program, rule: str, passes: int, theta: float) -> Equilibrium:
    """Start at the reference price, and close each pool's gap with a step of its own."""
    market, industry = program.market, program.market.industry
    longest = STRIDE * industry.price / abs(industry.elasticity) if market.has_contracts else np.inf
    s = np.full(len(market.pools), (1 - theta) * industry.price)
    last_gap, step = np.zeros_like(s), np.ones_like(s)
    for _ in range(passes):
        equilibrium, gap = _trial(program, rule, s, theta)
        if abs(gap).max(initial=0) < TOLERANCE:
            if equilibrium.contracts is not None:
                refuse_shortage(market, equilibrium.contracts.p1)
            return equilibrium
        step *= np.select([gap * last_gap > 0, gap * last_gap < 0], [GROWTH, SHRINKAGE], 1.0)
        step = np.minimum(step, longest / np.maximum(abs(gap), TOLERANCE))
        s, last_gap = s + step * gap, gap
    worst = abs(gap).argmax()
    raise SolveError(
        f"No equilibrium was found in {passes} passes: industry's price in {market.pool_names[worst]} "
        f"is still {abs(gap[worst]):.2g} EUR/MWh out. A larger market.passes may find one."
    )


def _trial(program: Program, rule: str, s: np.ndarray, theta: float) -> tuple[Equilibrium, np.ndarray]:
    """The outcome under a tariff, and how much more each pool should pay: zero if that could not move its demand."""
    market, dispatch = program.market, program.with_tariff(s, theta)
    contracts = select(dispatch, rule) if market.has_contracts else None
    due = market.pools @ (market.v @ dispatch.p) if contracts is None else contracts.p1
    paid = s + theta * market.pool_shares @ dispatch.beta
    priced_out = np.minimum(due, paid) >= market.industry.a
    sold_out = market.has_contracts & (market.pools @ dispatch.d1 > market.pool_capacity - market.negligible_mw)
    return Equilibrium(dispatch, contracts), np.where(priced_out | (sold_out & (due < paid)), 0.0, due - paid)
