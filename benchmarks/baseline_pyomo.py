"""An optional baseline: DICE-2016R in Pyomo, solved by the IPOPT program with its default options.

It needs `pip install pyomo`, and `ipopt` on the PATH: `micromamba install -c conda-forge ipopt`. It shares baseline B's
trends, bounds and first controls. As in the official GAMS code, each stock and flow is a variable with an equation.
"""

from typing import Any

import pyomo.environ as pyo
from baseline_shooting import PERIODS, STEP, bounds_and_guess, exogenous_trends

from madiam import Settings, prepare

STOCKS = ("M", "U", "V", "T", "Z", "K")  # carbon in air, upper and deep ocean; warming of air and ocean; capital
LOWEST = {"M": 10, "K": 1, "C": 2}  # keeps logarithms and powers defined


def build(settings: Settings) -> pyo.ConcreteModel:
    """The model. Each variable starts from the value that its equation gives, so the first guess is a simulation."""
    p, c = dict(settings.economy), dict(settings.climate)
    gamma, eta = p["capital_share"], p["risk_aversion"]
    power, a = settings.abatement.cost_exponent, settings.damage.coefficient
    bounds, guess = bounds_and_guess(settings)

    m = pyo.ConcreteModel()
    m.controls = pyo.Var(range(2 * PERIODS), bounds=lambda _, i: bounds[i], initialize=lambda _, i: guess[i])
    m.x = pyo.Var((*STOCKS, "Y", "C"), range(PERIODS), bounds=lambda _, name, k: (LOWEST.get(name), None), dense=False)
    m.equations = pyo.ConstraintList()

    def define(name: str, k: int, value: Any) -> Any:
        m.x[name, k].value = pyo.value(value)
        m.equations.add(m.x[name, k] == value)
        return m.x[name, k]

    stocks, total = (*c["state_2015"], p["initial_capital"]), 0
    for k, (L, labour, sigma, theta, land, next_forcing, discount) in enumerate(exogenous_trends(settings)):
        (M, U, V, T, Z, K), mu, s = stocks, m.controls[k], m.controls[PERIODS + k]
        Q = labour * K**gamma
        Y = define("Y", k, Q * (1 - a * T**2 - theta * mu**power))
        C = define("C", k, (1 - s) * Y)
        total += discount * L * (((1000 / L * C) ** (1 - eta) - 1) / (1 - eta) - 1)
        if k + 1 == PERIODS:
            break
        to_upper = c["upper_transfer"] * (M - c["preindustrial_carbon"] / c["upper_carbon"] * U)
        to_deep = c["deep_transfer"] * (U - c["upper_carbon"] / c["deep_carbon"] * V)
        M = define("M", k + 1, M + STEP * (sigma * Q * (1 - mu) + land) / c["co2_per_c"] - to_upper)
        F = c["doubling_forcing"] / pyo.log(2) * pyo.log(M / c["preindustrial_carbon"]) + next_forcing
        imbalance = F - c["doubling_forcing"] / c["sensitivity"] * T - c["ocean_heat_loss"] * (T - Z)
        stocks = (
            M,
            define("U", k + 1, U + to_upper - to_deep),
            define("V", k + 1, V + to_deep),
            define("T", k + 1, T + c["surface_speed"] * imbalance),
            define("Z", k + 1, Z + c["deep_speed"] * (T - Z)),
            define("K", k + 1, (1 - p["depreciation"]) ** STEP * K + STEP * s * Y),
        )
    m.welfare = pyo.Objective(expr=p["welfare_offset"] + STEP * p["welfare_scale"] * total, sense=pyo.maximize)
    return m


def solve_with_pyomo(settings: Settings) -> float:
    """The welfare, from the settings of `model=dice2016r`."""
    model = build(settings)
    pyo.assert_optimal_termination(pyo.SolverFactory("ipopt").solve(model))
    return pyo.value(model.welfare)


if __name__ == "__main__":
    print(f"welfare {solve_with_pyomo(prepare('model=dice2016r').settings):.6f}")
