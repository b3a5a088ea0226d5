"""Competitive dispatch as one convex quadratic programme, built once and solved many times."""

from typing import Any

import casadi as ca
import numpy as np

from madiam.control.solve.solvers import Ipopt, Iterate
from madiam.errors import InfeasibleError, SolveError
from madiam.models.power.equations import MT_PER_YEAR, Dispatch, Market
from madiam.models.power.stack import Stack, times

EPSILON = 1e-3  # EUR/MWh by which a plant's cost rises from idle to full, so that equal plants share the load
# Of the power unit. A trace of demand, or of room on a line, stands in for none: a price is then that of the next MW
# rather than undefined, and a contract that nobody buys still has an average cost.
TRACE = 2e-7

COLD = {
    "tol": 1e-10,
    "mu_strategy": "adaptive",
    "hessian_constant": "yes",
    "jac_c_constant": "yes",
    "jac_d_constant": "yes",
    "nlp_scaling_method": "none",
    "mumps_pivot_order": 6,  # QAMD, which copes with dense rows: many seasons are several times slower without it
    "mumps_pivtol": 1e-10,  # five times as fast with contracts and many seasons; IPOPT raises it if a step is inexact
    "max_iter": 500,
}
WARM = COLD | {
    "warm_start_init_point": "yes",
    "warm_start_bound_push": 1e-9,
    "warm_start_slack_bound_push": 1e-9,
    "warm_start_mult_bound_push": 1e-9,
    "max_iter": 40,
}


class Program:
    """Maximises consumers' benefit less the cost of generation. Its multipliers are the market's prices."""

    def __init__(self, market: Market) -> None:
        self.market = market
        self.solves = self.iterations = 0
        self._x, self._g = Stack(), Stack()
        self._last: Iterate | None = None
        nlp = self._declare()
        jacobian = ca.Function("jacobian", [nlp["x"], nlp["p"]], [nlp["g"], self._g.jacobian(nlp["x"])])
        self._cold, self._warm = (Ipopt(nlp, options, jac_g=jacobian) for options in (COLD, WARM))
        self._least = TRACE * market.power_unit if market.has_contracts else 0.0

    def with_tariff(self, s: np.ndarray, theta: float) -> Dispatch:
        """The dispatch if each pool's industry pays s[pool] plus theta times the marginal cost of serving it."""
        return self._solve(np.append(s, theta), self._least, np.inf)

    def with_demand(self, mw: np.ndarray) -> Dispatch:
        """The dispatch that serves each pool's industry with mw[pool]."""
        mw = np.maximum(mw, self._least)
        return self._solve(np.append(np.zeros_like(mw), 1.0), mw, mw)

    def _declare(self) -> dict[str, ca.SX]:
        market, x, g = self.market, self._x, self._g
        plants, network, w, unit = market.plants, market.network, market.w, market.power_unit
        industry, others = market.pool_industry, market.others
        T, U, I, N, K = len(w), len(plants.G), len(market.zones), len(network.nodes), len(market.pools)
        G, limit = plants.G / unit, np.maximum(network.limit / unit, TRACE / 2)

        y = x.variable("y", (U, T), upper=G)
        pooled = x.variable("pooled", (K, 1))
        d1 = times(market.pool_shares.T, pooled)
        d2 = x.variable("d2", (I, T), upper=np.where(others.reference > 0, np.inf, TRACE))
        angle = x.variable("angle", (N - 1, T), lower=-np.inf)

        # Angles keep a large network sparse. The residuals check the answer against the PTDF form.
        flow = g.add("lines", times(network.flow_per_angle, angle), -limit, limit)
        n = ca.vertcat(times(market.located.T, y) - ca.repmat(d1, 1, T) - d2, ca.SX(N - I, T))
        g.add("balance", times(network.incidence.T, flow) - n, 0, 0)
        if market.cap is not None:
            g.add("cap", times(plants.e, y @ w), -np.inf, market.cap / MT_PER_YEAR / unit)
        if market.has_contracts:
            reservable = np.flatnonzero(market.pool_plants.any(axis=0)).tolist()
            q = x.variable("q", (len(reservable), 1))
            g.add("all year", ca.repmat(q, 1, T) - y[reservable, :], -np.inf, 0)
            g.add("pools", pooled - times(market.pool_plants[:, reservable], q), 0, 0)

        s, theta = ca.SX.sym("s", K), ca.SX.sym("theta")
        cost = times(plants.c + market.tax * plants.e, y) + times(EPSILON / (2 * G), y**2)
        benefit1 = ca.dot(industry.a - s - ca.DM(industry.b * unit) * pooled / 2, pooled) / theta
        benefit2 = ca.sum1((others.a - ca.DM(others.b.T * unit) * d2 / 2) * d2)
        return {"x": x.vector, "p": ca.vertcat(s, theta), "f": (cost - benefit2) @ w - benefit1, "g": g.vector}

    def _solve(self, tariff: np.ndarray, least: Any, most: Any) -> Dispatch:
        x, g, last = self._x, self._g, self._last
        x.lower[x.rows["pooled"]] = least / self.market.power_unit
        x.upper[x.rows["pooled"]] = most / self.market.power_unit
        problem = {"p": tariff, "lbx": x.lower, "ubx": x.upper, "lbg": g.lower, "ubg": g.upper}
        found = None
        if last is not None:
            found = self._warm(x0=last.x, lam_x0=last.lam_x, lam_g0=last.lam_g, **problem)
            self.iterations += found.iterations
        if found is None or not found.converged:
            found = self._cold(**problem)
            self.iterations += found.iterations
        if found.status == "Infeasible_Problem_Detected":
            raise InfeasibleError("Industry's demand at these contract prices breaks the cap or the lines' limits.")
        # Rounding can stop IPOPT just short of its tolerance. The residuals judge the answer in the end.
        if not found.converged and found.status != "Solved_To_Acceptable_Level":
            raise SolveError(f"The market's dispatch could not be solved: IPOPT stopped with {found.status}.")
        self.solves += 1
        self._last = found
        return self._read(found)

    def _read(self, found: Iterate) -> Dispatch:
        market, T = self.market, len(self.market.w)
        mw, price = self._x.split(found.x * market.power_unit), self._g.split(found.lam_g)
        return Dispatch(
            market,
            y=mw["y"].reshape(T, -1),
            d1=mw["pooled"] @ market.pool_shares,
            d2=mw["d2"].reshape(T, -1),
            p=price["balance"].reshape(T, -1)[:, : len(market.zones)] / market.w[:, None],
            mu=price["lines"].reshape(T, -1) / market.w[:, None],
            lam=market.tax if market.cap is None else max(price["cap"].item(), 0.0),
            pi=price.get("pools", np.zeros(len(market.pools))),
        )
