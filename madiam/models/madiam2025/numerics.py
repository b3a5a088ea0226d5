"""Where a solve starts. The other devices are those of the paper's model."""

from typing import Any

import casadi as ca

from madiam.model import Model
from madiam.policy import limit

HALF_WAY_PRICE = 150.0  # USD/tCO2 at which about half of the remaining fossil investment goes
HIGHEST_GUESS = 0.97
UNLIMITED_WARMING, UNLIMITED_BUDGET = 12.0, 40_000.0  # K and GtCO2 from which a limit hardly binds


def nonfossil_guess(model: Model, price: Any) -> Any:
    """z: today's share, and more under a price, under a limit, or if firms weigh their own damage."""
    s0 = model.p.energy.initial_nonfossil_share
    tightness = ca.fmax(UNLIMITED_WARMING / limit(model, "warming"), UNLIMITED_BUDGET / limit(model, "budget_gtco2"))
    push = price / HALF_WAY_PRICE + ca.fmax(tightness - 1, 0) + model.p.economy.own_damage * model.t / 25
    return ca.fmin(s0 + (1 - s0) * push / (1 + push), HIGHEST_GUESS)
