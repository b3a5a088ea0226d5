"""The equilibrium conditions of Oggioni and Smeers (2009), evaluated at an answer with no help from the solver."""

import numpy as np

from madiam.errors import SolveError
from madiam.models.power.equations import MT_PER_YEAR, Contracts, Dispatch, Equilibrium
from madiam.models.power.program import EPSILON
from madiam.record.record import Check

LIMIT = 2 * EPSILON  # the tie-breaking slope alone leaves one EPSILON
ROUNDING = 0.02  # EUR/MWh: an imposed price is the sum of four parts, each printed to a cent
QUANTITY_UNIT = 1e-3  # of the market's power unit: 1.3 MW in the paper's market


def verify(equilibrium: Equilibrium) -> dict[str, Check]:
    """The checks of an answer that passes them all."""
    checks = residuals(equilibrium)
    for check in checks.values():
        if not check.value <= check.limit:
            raise SolveError(
                f"The solver's answer is not an equilibrium. {check.label}: {check.value:.3g}, above {check.limit:g}."
            )
    return checks


def residuals(equilibrium: Equilibrium) -> dict[str, Check]:
    """Prices count in EUR, and quantities in hundred-thousandths of mean demand."""
    d, contracts = equilibrium.dispatch, equilibrium.contracts
    market = d.market
    plants, limit, industry, others = market.plants, market.network.limit, market.industry, market.others
    mw = QUANTITY_UNIT * market.power_unit
    q, G1 = (np.zeros_like(plants.G),) * 2 if contracts is None else (contracts.q, contracts.G1)
    g2, G2 = d.y - q, plants.G - G1
    p1 = market.v @ d.p if contracts is None else equilibrium.industry_price

    checks = {
        "balance": _check("supply less demand", d.n.sum(axis=1) / mw),
        "lines": _check(
            "line limits and congestion prices",
            _pair(np.maximum(d.mu, 0), (limit - d.flow) / mw),
            _pair(np.maximum(-d.mu, 0), (limit + d.flow) / mw),
        ),
        "prices": _check("zonal prices less hub price and congestion", d.p - d.p[:, :1] + d.mu @ market.ptdf),
        "generation": _check(
            "output and scarcity rents",
            _pair(g2 / mw, d.m + d.nu - d.p[:, plants.zone]),
            _pair(d.nu, (G2 - g2) / mw),
        ),
        "industry_demand": _check(
            "industry's demand curve", _pair(d.d1 / mw, p1 - industry.a + industry.b * d.d1)[industry.reference > 0]
        ),
        "other_demand": _check(
            "other consumers' demand curve", _pair(d.d2 / mw, d.p - others.a + others.b * d.d2)[others.reference > 0]
        ),
    }
    if market.cap is not None:
        checks["cap"] = _check("cap and allowance price", _pair(d.lam, (market.cap - d.emissions) / MT_PER_YEAR / mw))
    return checks if contracts is None else checks | _contract_checks(d, contracts, mw, equilibrium.imposed)


def _contract_checks(d: Dispatch, contracts: Contracts, mw: float, imposed: bool) -> dict[str, Check]:
    market, q, G1 = d.market, contracts.q, contracts.G1
    production = market.pool_plants @ (d.m * q + market.plants.F * G1)
    transmission = market.pools @ (d.pbar * (d.d1 - q @ market.located))
    return {
        "reserved_plant": _check(
            "reserved plant and its value",
            _pair(q / mw, d.m + d.V - d.beta[market.plants.zone]),
            _pair(d.V, (G1 - q) / mw),
            _pair((market.plants.G - G1) / mw, d.V - market.w @ d.nu),
        ),
        "pools": _check("reserved output less industry's demand", (market.pool_plants @ q - market.pools @ d.d1) / mw),
        "average_cost": _check(
            "contract price less average cost",
            contracts.p1 - (production + transmission) / (market.pools @ d.d1),
            limit=ROUNDING if imposed else LIMIT,
        ),
    }


def _pair(x: np.ndarray | float, f: np.ndarray | float) -> np.ndarray:
    """Zero exactly when x >= 0, f >= 0 and x f = 0."""
    return np.minimum(x, f)


def _check(label: str, *conditions: np.ndarray, limit: float = LIMIT) -> Check:
    return Check(f"Residual of {label}", float(abs(np.concatenate(conditions, axis=None)).max(initial=0)), limit)
