"""Showing that given contract prices are an equilibrium. This verifies them; it does not predict them."""

from collections.abc import Mapping
from dataclasses import replace

import casadi as ca
import numpy as np

from madiam.errors import InfeasibleError, SolveError
from madiam.models.power.contracts import average_cost, part_rates
from madiam.models.power.equations import Contracts, Dispatch, Equilibrium
from madiam.models.power.program import EPSILON, Program
from madiam.models.power.residuals import ROUNDING
from madiam.models.power.search import refuse_shortage
from madiam.models.power.stack import Stack, times

IDLE_PENALTY = 1e-5  # of two labellings that fit equally well, take the one that reserves less idle plant
HIGHS = {"highs": {"output_flag": False, "primal_feasibility_tolerance": 1e-8, "threads": 1}, "error_on_fail": False}


def impose(program: Program, p1: np.ndarray, parts: Mapping[str, np.ndarray]) -> Equilibrium:
    """The equilibrium at the prices p1[pool], with reserved plant whose costs come closest to them and to `parts`."""
    market = program.market
    refuse_shortage(market, p1)
    dispatch, q, G1 = _label(program.with_demand(market.pool_industry.at(p1)), p1, parts)
    cost = average_cost(dispatch, q, G1)
    k = abs(cost - p1).argmax()
    if abs(cost[k] - p1[k]) > ROUNDING:
        raise InfeasibleError(
            f"A contract price of {p1[k]:g} EUR/MWh in {market.pool_names[k]} is not an equilibrium: at the demand "
            f"that it brings, the nearest average cost of any reserved plant is {cost[k]:.2f}.",
            {"nearest_average_cost_eur_per_mwh": float(cost[k])},
        )
    return Equilibrium(dispatch, Contracts(q, G1, p1), imposed=True)


def _label(d: Dispatch, p1: np.ndarray, parts: Mapping[str, np.ndarray]) -> tuple[Dispatch, np.ndarray, np.ndarray]:
    """A linear programme over every dispatch and labelling that the same prices support."""
    market, x, g = d.market, Stack(), Stack()
    plants, unit, limit, (T, U) = market.plants, market.power_unit, market.network.limit, d.y.shape
    y0, G, pooled = d.y / unit, plants.G / unit, market.pools @ d.d1 / unit

    # Plants on the margin may trade output, unless their pool needs all that they give all year.
    tied = (abs(d.p[:, plants.zone] - d.m) < 1.5 * EPSILON) & (d.pi @ market.pool_plants < EPSILON)
    shift = x.variable("shift", (U, T), np.where(tied, -y0, 0), np.where(tied, G - y0, 0))
    y = y0.T + shift
    g.add("balance", ca.sum1(shift).T, 0, 0)
    free = abs(d.mu) < EPSILON
    room = [np.where(free, np.maximum(limit + sign * d.flow, 0) / unit, 0) for sign in (1, -1)]
    g.add("lines", times(market.ptdf, times(market.located.T, shift)), -room[0], room[1])
    if market.cap is not None:
        g.add("emissions", times(plants.e, shift @ market.w), 0 if d.lam > EPSILON else -np.inf, 0)

    reservable = np.where(market.pool_plants.any(axis=0), G, 0)
    q, idle = x.variable("q", (U, 1), upper=reservable), x.variable("idle", (U, 1), upper=reservable)
    g.add("all year", y - ca.repmat(q, 1, T), 0, np.inf)
    g.add("capacity", y + ca.repmat(idle, 1, T), -np.inf, G)
    g.add("pools", times(market.pool_plants / pooled[:, None], q), 1, 1)

    costs = {
        part: times(market.pool_plants * rate / pooled[:, None], q + idle if part == "capacity" else q)
        for part, rate in part_rates(d).items()
    }
    costs["price"] = sum(costs.values())
    distance = IDLE_PENALTY * ca.sum1(idle)
    for part, target in {"price": p1, **parts}.items():
        over, under = (x.variable(f"{part} {side}", (len(p1), 1)) for side in ("over", "under"))
        g.add(part, costs[part] - over + under, target, target)
        distance += ca.sum1(over + under)

    solver = ca.qpsol("labelling", "highs", {"x": x.vector, "f": distance, "g": g.vector}, HIGHS)
    found = solver(lbx=x.lower, ubx=x.upper, lbg=g.lower, ubg=g.upper)
    if not solver.stats()["success"]:
        raise SolveError(f"The contract prices could not be verified: HiGHS reports {solver.stats()['return_status']}.")
    mw = x.split(found["x"].full().ravel() * unit)
    return replace(d, y=d.y + mw["shift"].reshape(T, U)), mw["q"], mw["q"] + mw["idle"]
