"""How MADIAM is made solvable, and why. Nothing here is economics: it sets the number of iterations, not the answer."""

from typing import Any

import casadi as ca
import numpy as np

from madiam.control.solve.refinement import FINE
from madiam.model import Model
from madiam.policy import limit

TYPICAL_NEED = 0.08  # per year; it only scales the control of fossil build
FINAL_YEARS = 40  # in which business lets capital run down
LOWEST_DIVIDEND = 1e-6
MOST_EXTRACTION = 0.999  # of the resources
# Late fossil build hardly touches the objective. kappa_d keeps the barrier from driving it far off, and fades with it.
IPOPT = {
    "tol": 1e-8,
    "constr_viol_tol": 1e-9,
    "bound_mult_init_method": "mu-based",
    "kappa_d": 1.0,
    "constr_mult_init_max": 0,
}

# Rules of thumb for the first guess
SURPLUS = 0.25  # of output: what a patient business puts into human capital
EMPLOYMENT = 0.92  # low enough to keep wages down
LAST_YEARS = 10  # in which no capital is worth building
SWITCH_GROWTH, SWITCH_WIDTH = 4.0, 0.3  # in ln(y/y0)
SWITCH_WARMING, SWITCH_BUDGET = 3.2, 5500.0  # K and GtCO2 that such a switch leads to
EMISSIONS_ELASTICITY = 0.8  # to output
SWITCH_TAX = 40.0  # $/tC that bring the switch forward by one width
SWITCH_EMISSIONS = 40.0  # GtC a year: over the rate of growth, it is all that such a switch extracts
USED_RESOURCES = 0.4  # the share beyond which their price brings the switch forward

# Rules of thumb for the other guess, fitted to optima under reinvestment
NO_INVESTMENT, NO_EMISSIONS = 0.01, 1e-3  # the second in GtC a year
SWITCH_GAIN = 0.021  # of one more year of emissions, which the best length of a switch sets against its cost
UNSEEN_GAIN = 3e8  # once energy use is so large, a switch that is later still gains less than the solver can see
NEVER = 200  # years after the horizon
SHORTER = 0.9, 0.8, 0.7, 0.6, 0.5  # of the first plan's length


def growth_states(model: Model, log_q0: Any, a0: Any, first_wage_share: Any) -> tuple[Any, Any, Any]:
    """ln q, ln a and w/a. Output grows twenty-million-fold, so the states are logarithms and shares."""
    log_q = model.state("ln employment", log_q0, upper=0.0)
    # A slump of one interval is a local optimum, and a poor one: wage demands fall no further below q^aq = e^-10.
    is_early = model.grid.times[-1] - model.t > FINAL_YEARS
    model.fence(log_q, ca.if_else(is_early, -10 / model.p.economy.wage_pressure, -ca.inf))
    return log_q, model.state("ln productivity", ca.log(a0)), model.state("wage share", first_wage_share)


def fossil_states(model: Model, least: float = -np.inf) -> tuple[Any, Any]:
    """Emissions, and the carbon extracted. Some must be left, because its price divides by what is left."""
    pe = model.p.energy
    e = model.state("emissions", pe.initial_emissions, lower=least, safeguard=least > -np.inf, scale=10)
    return e, model.state("extraction", 0, upper=MOST_EXTRACTION * pe.fossil_resources, safeguard=True, scale=1e3)


def investment_controls(model: Model, sk_guess: Any, sh_guess: Any) -> tuple[Any, Any]:
    return (
        model.control("physical_investment_share", sk_guess, lower=0, unit="share", label="Physical investment"),
        model.control("human_investment_share", sh_guess, lower=0, unit="share", label="Human investment"),
    )


def fossil_control(model: Model, log_E: Any, z_guess: Any, log_E0: Any = 0.0) -> tuple[Any, Any, Any, Any]:
    """Two factors whose product is (1 - z) E; then z, and the z of the interval before.

    E grows so large that a tiny error in z would matter. So the solver chooses 1 - z times the E of the interval's
    start, and the second factor is E relative to that. The first guess starts its search from `log_E0`.
    """
    E = ca.exp(log_E)
    b = model.control("fossil build", z_guess, lower=0, given_as=("z", lambda z: (1 - z) * TYPICAL_NEED * E))
    log_E_start, _ = model.held("ln energy use", log_E, before=log_E0)
    z, z_before = model.held("z", 1 - b / (TYPICAL_NEED * E), lower=0)
    return b / TYPICAL_NEED, ca.exp(log_E - log_E_start), z, z_before


def positive_dividends(model: Model, d: Any) -> Any:
    """Their logarithm must be defined at every step of the solver."""
    return model.lifted("dividend share", d, lower=LOWEST_DIVIDEND, scale=0.1)


def cold_options(model: Model, values: dict[str, float]) -> dict[str, Any]:
    """Under reinvestment a large barrier lifts late emissions to the kink at x = 0, which is slow to leave."""
    if not values["tax.reinvest"]:
        return {"mu_init": 1e-4, "bound_push": 1e-4, "fast_step_computation": "yes", "warm_start_init_point": "yes"}
    if values["economy.discount_rate"] * model.grid.times[-1] < 14:  # the last years weigh more than 1e-6
        return {"mu_init": 1e-8, "bound_push": 1e-7}
    return {"mu_init": 1e-10, "bound_push": 1e-10}


def nonfossil_guess(model: Model, rebated_tax: Any) -> Any:
    """z: a switch once output is large."""
    p = model.p.economy
    lasting_sh = human_investment(model, p.population_growth, model.grid.times[-1])
    g = p.population_growth + p.human_capital_efficiency * lasting_sh
    room = ca.fmin(ca.fmin(limit(model, "warming") / SWITCH_WARMING, limit(model, "budget_gtco2") / SWITCH_BUDGET), 1)
    room = ca.fmin(room, USED_RESOURCES * model.p.energy.fossil_resources * ca.fmax(g, 1e-3) / SWITCH_EMISSIONS)
    switch = SWITCH_GROWTH + ca.log(room) / EMISSIONS_ELASTICITY
    return 1 / (1 + ca.exp((switch - g * model.t) / SWITCH_WIDTH - rebated_tax / SWITCH_TAX))


def slow_switches(model: Model, values: dict[str, float], paths: dict[str, np.ndarray]) -> list[dict[str, np.ndarray]]:
    """Later switches than that of a first optimum, if reinvested revenue pays for all of that one's.

    Business then lets emissions last, for the revenue that they bring. The solver finds the year in which they end
    only by moving it an interval at a time, and often stops on the way. The first plan leaves out the price of scarce
    fossil carbon, so shorter ones follow it.
    """
    year, rate, z, E = paths["year"], paths["tax_usd_per_tc"], paths["z"], paths["energy_use_gtc"]
    gamma, rho = values["energy.switching_cost"], values["economy.discount_rate"] + 1e-6
    is_paid_for = (paths["business_energy_investment"] < NO_INVESTMENT) & (paths["reinvested_share"] > 0)
    if not gamma or not (is_paid_for & (z < 1 - 1e-9) & (year < year[-1] - FINAL_YEARS)).any():
        return []
    start = year[(rate > 0).argmax()]
    ratio = rho * (gamma * values["tax.reinvest"] * values["tax.leverage"] / SWITCH_GAIN) ** 0.5
    years = -np.log1p(-ratio) / rho if ratio < 1 else np.inf
    step = model.grid.steps[-2] if model.grid.intervals > FINE else 1.0
    if (is_unseen := E * rate * step**2 > UNSEEN_GAIN * rho).any():
        years = min(years, year[is_unseen.argmax()] - start)
    longest = year[-1] - FINAL_YEARS - start
    if years > longest:
        years = year[-1] - start + NEVER
    is_over = (1 - z) * E < NO_EMISSIONS
    if is_over.any() and start + years <= year[is_over.argmax()]:
        return []
    lengths = [years, *(share * min(years, longest) for share in SHORTER)]
    # The cheapest path of each length
    return [{"z": np.clip(np.expm1(rho * (year - start)) / np.expm1(rho * length), 0, 1)} for length in lengths]


def balanced_growth(model: Model, n: Any) -> tuple[Any, Any]:
    """A guess of sk and sh, for labour that grows by n a year. Growth slows as the horizon nears."""
    p, left = model.p.economy, model.grid.times[-1] - model.t
    sh = human_investment(model, n, left)
    layoffs = (model.t == 0) * ca.log(EMPLOYMENT * p.initial_labour_supply) / ca.fmax(model.dt, 5)
    needed = p.depreciation + n + p.human_capital_efficiency * sh + layoffs
    return (left > LAST_YEARS) * needed / p.capital_productivity, sh


def human_investment(model: Model, n: Any, years_left: Any) -> Any:
    p = model.p.economy
    eta, rho = p.risk_aversion, p.discount_rate + 1e-6
    impatience = -rho / ca.expm1(-rho * years_left) + (eta - 1) * n
    return ca.fmin(ca.fmax((SURPLUS - impatience / p.human_capital_efficiency) / eta, 0), SURPLUS)
