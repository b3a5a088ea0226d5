"""Each region's own social cost of carbon, which is worked out from a solution."""

from functools import cache
from typing import Any

import casadi as ca
import numpy as np

from dice.economy import DICE_CO2_PER_C as CO2_PER_C
from dice.multiregion.presentation import by_region
from dice.rice import climate, equations
from madiam import Solution, welfare
from madiam.units import USD_PER_T

responses = cache(climate.responses)


def own_social_costs(model: Any, solution: Solution) -> np.ndarray:
    """The harm that a tonne of CO2 does to each region itself, in its own consumption of the year of the emission.

    Gross output, abatement and investment are held as they are. The shadow price of a limit is no part of it.
    """
    if "own social costs" not in solution.memo:
        solution.memo["own social costs"] = (_from_damage if model.pulse is None else _with_parts)(model, solution)
    return solution.memo["own social costs"].copy()


def _from_damage(model: Any, solution: Solution) -> np.ndarray:
    values, periods = solution.values, len(solution.years)
    numbers = values["climate.sensitivity"], values.get("sea.threshold_width", 0.0)
    dT, dS = (m.full() for m in responses(periods, numbers[1] > 0)(solution["emissions_gtco2"] / CO2_PER_C, numbers))
    Q, C = (by_region(model, solution, name) for name in ("gross_output_tn_usd", "consumption_tn_usd"))
    by_warming, by_sea = _damage_derivatives(model, solution, Q / model.inflation)
    worth = _marginal_welfare(model, solution, C)
    harm = (worth * Q * by_warming) @ dT + (worth * Q * by_sea)[:, 1:] @ dS[:-1]
    return USD_PER_T * harm / worth / CO2_PER_C


def _with_parts(model: Any, solution: Solution) -> np.ndarray:
    """A part may change any equation, so the pulse goes through the model itself. Saving rates are held."""
    harm, worth = -model.marginal_payoffs(solution, model.pulse), model.flows(solution)[1]["marginal_payoff"]
    return (USD_PER_T * model.inflation * harm / worth / CO2_PER_C).T


def _damage_derivatives(model: Any, solution: Solution, Q: np.ndarray) -> list[np.ndarray]:
    """Of each period's damage share: by its warming, and by the sea level of the period before."""
    (k, T, S), Q_before = ca.vertsplit(ca.SX.sym("x", 3)), ca.SX.sym("Q", len(Q))
    from_sea = (k >= 1) * equations.sea_damage(model.regions, S, Q_before)
    share = equations.damage_share(model.regions, k, T, from_sea, solution.values["damage.factor"])
    derivatives = ca.Function("damage", [k, T, S, Q_before], [ca.jacobian(share, T), ca.jacobian(share, S)])
    paths = np.arange(Q.shape[1]), solution["warming_k"], np.roll(solution["sea_level_m"], 1)
    return [part.full() for part in derivatives(*(path[None] for path in paths), np.roll(Q, 1, axis=1))]


def _marginal_welfare(model: Any, solution: Solution, C: np.ndarray) -> np.ndarray:
    (rho, eta), c = welfare.preferences_of(solution), C / by_region(model, solution, "population_millions")
    return (1 + (rho or 0.0)) ** (solution.years[0] - solution.years) * c**-eta
