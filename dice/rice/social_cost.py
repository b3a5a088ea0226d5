"""Each region's own social cost of carbon, which is worked out from a solution.

There are two routes, since they hold different things. The published model holds investment, so that lost output is
all lost consumption. That takes its climate and its damage alone. A part may change any equation, so with one the pulse
goes through the whole model, where only the controls can be held: the saving rates.

Both give the same where each region saves for its own good alone. Regions that cooperate do not: in the optimal run
the second route gives a sum that is 1% higher.
"""

from typing import Any

import casadi as ca
import numpy as np

from dice.economy import DICE_CO2_PER_C as CO2_PER_C
from dice.rice import climate, equations
from madiam import Solution
from madiam.units import USD_PER_T


def own_social_costs(model: Any, solution: Solution) -> np.ndarray:
    """The harm that a tonne of CO2 does to each region itself, in its own consumption of the year of the emission.

    The shadow price of a limit is no part of it.
    """
    if "own social costs" not in solution.memo:
        flows = model.flows(solution)[1]
        worth = flows["marginal_payoff"]
        if model.pulse is None:
            harm = _holding_investment(model, solution, flows["gross_output"], worth)
        else:
            harm = -model.marginal_payoffs(solution, model.pulse)
        solution.memo["own social costs"] = (USD_PER_T * model.inflation * harm / worth / CO2_PER_C).T
    return solution.memo["own social costs"].copy()


def _holding_investment(model: Any, solution: Solution, Q: np.ndarray, worth: np.ndarray) -> np.ndarray:
    """The payoff lost per GtC/yr, by period and region, as gross output Q and the `worth` of a dollar are laid out."""
    values, width = solution.values, solution.values.get("sea.threshold_width", 0.0)
    E, responses = solution["emissions_gtco2"] / CO2_PER_C, climate.responses(len(Q), width > 0)
    dT, dS = (one.full() for one in responses(E, [values["climate.sensitivity"], width]))

    (k, T, S), Q_before = ca.vertsplit(ca.SX.sym("x", 3)), ca.SX.sym("Q", len(model.players))
    from_sea = (k >= 1) * equations.sea_damage(model.regions, S, Q_before)  # S is that of the period before, too
    share = equations.damage_share(model.regions, k, T, from_sea, values["damage.factor"])
    derivatives = ca.Function("damage", [k, T, S, Q_before], [ca.jacobian(share, T), ca.jacobian(share, S)])
    paths = np.arange(len(Q)), solution["warming_k"], np.roll(solution["sea_level_m"], 1), np.roll(Q, 1, axis=0).T
    by_warming, by_sea = (worth * Q * one.full().T for one in derivatives(*map(np.atleast_2d, paths)))
    return dT.T @ by_warming + dS[:-1].T @ by_sea[1:]
