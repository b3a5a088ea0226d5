"""Controls to start a solve from. They are rules of thumb: they set the number of iterations, not the answer."""

from typing import Any

import casadi as ca

from madiam.model import Model
from madiam.policy import limit

SURPLUS = 0.25  # of output: what a patient business puts into human capital
EMPLOYMENT = 0.92  # low enough to keep wages down
LAST_YEARS = 10  # in which no capital is worth building
SWITCH_GROWTH, SWITCH_WIDTH = 4.0, 0.3  # in ln(y/y0)
SWITCH_WARMING, SWITCH_BUDGET = 3.2, 5500.0  # K and GtCO2 that such a switch leads to
EMISSIONS_ELASTICITY = 0.8  # to output
SWITCH_TAX = 40.0  # $/tC that bring the switch forward by one width


def first_guess(model: Model, rebated_tax: Any) -> tuple[Any, Any, Any]:
    """sk, sh and z: balanced growth, which slows as the horizon nears, and a switch once output is large."""
    p, t, left = model.p.economy, model.t, model.grid.times[-1] - model.t
    mu, n, eta, rho = p.human_capital_efficiency, p.population_growth, p.risk_aversion, p.discount_rate + 1e-6

    def human_investment(years_left: Any) -> Any:
        impatience = -rho / ca.expm1(-rho * years_left) + (eta - 1) * n
        return ca.fmin(ca.fmax((SURPLUS - impatience / mu) / eta, 0), SURPLUS)

    sh = human_investment(left)
    layoffs = (t == 0) * ca.log(EMPLOYMENT * p.initial_labour_supply) / ca.fmax(model.dt, 5)
    sk = (left > LAST_YEARS) * (p.depreciation + n + mu * sh + layoffs) / p.capital_productivity
    growth = (n + mu * human_investment(model.grid.times[-1])) * t
    room = ca.fmin(ca.fmin(limit(model, "warming") / SWITCH_WARMING, limit(model, "budget_gtco2") / SWITCH_BUDGET), 1)
    switch = SWITCH_GROWTH + ca.log(room) / EMISSIONS_ELASTICITY
    return sk, sh, 1 / (1 + ca.exp((switch - growth) / SWITCH_WIDTH - rebated_tax / SWITCH_TAX))
