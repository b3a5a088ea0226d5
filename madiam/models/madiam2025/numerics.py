"""Where a solve starts. The other devices are those of the paper's model."""

from typing import Any

import casadi as ca

from madiam.climate import damage_share
from madiam.model import Model
from madiam.models.madiam.numerics import human_investment
from madiam.policy import limit

HALF_WAY_PRICE = 300.0  # USD/tCO2 at which half of today's fossil investment goes
SWITCH_GROWTH, SWITCH_WIDTH = 2.7, 0.35  # in ln(productivity), with no policy
SWITCH_WARMING, SWITCH_BUDGET, SWITCH_RESOURCES = 7.0, 12_000.0, 9500.0  # K, GtCO2 and GtC that suit such a switch
SWITCH_PRICE = 200.0  # USD/tCO2 that bring it forward by one unit
RUIN_WARMING, RUIN_SHARE, RUIN_SHIFT = 8.0, 0.8, 0.7  # a guess that would lose so much output switches so much earlier
RUIN_SENSITIVITY, RUIN_YEARS = 4.0, 25.0  # above so many K, time alone brings the switch, however slow growth is
LASTING_EMISSIONS = 25.0  # GtC a year: without growth, fossil use halves when so much would have burnt all resources
TIE_BREAK = 2e-7  # of the objective, per GtCO2 a year that new capacity emits
OUTGROWN = 0.5  # GtCO2 a year of energy use, per GtC of resources: it would burn them all in seven years
# Near the optimum IPOPT's line search cuts good steps short. By default it tries a full one only after ten of those.
FULL_STEPS = {"watchdog_shortened_iter_trigger": 1}


def tie_break(model: Model, new_emissions: Any, E: Any) -> Any:
    """A trace of a cost of new fossil capacity, once energy use E has outgrown fossil resources.

    So large an economy loses less by it than a solver can see, and the solver's barrier would bring it back.
    """
    return TIE_BREAK * new_emissions / (1 + (OUTGROWN * model.p.energy.fossil_resources / E) ** 4)


def nonfossil_guess(model: Model, price: Any) -> Any:
    """z: today's share at first, and a switch before fossil resources or a limit are used up."""
    p, pe = model.p.economy, model.p.energy
    growth = p.human_capital_efficiency * human_investment(model, 0, model.grid.times[-1]) * model.t + model.t / 1000
    room = ca.fmin(limit(model, "warming") / SWITCH_WARMING, limit(model, "budget_gtco2") / SWITCH_BUDGET)
    room = ca.fmin(ca.fmin(room, pe.fossil_resources / SWITCH_RESOURCES), 1)
    switch = SWITCH_GROWTH + ca.log(room) - price / SWITCH_PRICE - p.own_damage
    switch -= RUIN_SHIFT * (damage_share(model, model.settings, RUIN_WARMING, 0.0) > RUIN_SHARE)
    if sensitivity := model.parameters.get("climate.sensitivity"):
        switch -= ca.log(ca.fmax(sensitivity.symbol / RUIN_SENSITIVITY, 1)) * model.t / RUIN_YEARS
    remaining = 1 / (1 + ca.exp(ca.fmin((growth - switch) / SWITCH_WIDTH, 30)))
    remaining /= 1 + (LASTING_EMISSIONS * model.t / pe.fossil_resources) ** 2
    return 1 - (1 - pe.initial_nonfossil_share) * remaining / (1 + price / HALF_WAY_PRICE)
