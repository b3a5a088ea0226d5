"""The controls of the energy sector, and where a solve starts. The other devices are those of the paper's model."""

from typing import Any

import casadi as ca

from madiam.model import Model
from madiam.models.madiam import numerics as paper
from madiam.models.madiam2025.equations import cost_factor
from madiam.models.netzero.equations import technology_factor

LEAST_EMISSIONS = 0.004  # GtCO2/yr: the cost of non-fossil energy divides by what is left of fossil energy
FASTEST_SAVING, FASTEST_RETIREMENT = 0.05, 0.3  # 1/yr
# Late energy costs are a trace of output. At the usual tolerance the barrier would lift idle controls off zero there.
IPOPT = paper.IPOPT | {"tol": 1e-10}
# The first guess is close, so IPOPT starts from its multipliers. An adaptive barrier saves a third of the iterations.
COLD = {"mu_strategy": "adaptive", "mu_init": 1e-4, "bound_push": 1e-4, "warm_start_init_point": "yes"}
COLD |= {"fast_step_computation": "yes"}
TIE_BREAK, TIE_BREAK_YEARS = 1e-4, 300.0  # of the objective, per unit of the rate of retirement after so long

# Rules of thumb for the first guess
EXPERIENCE_GROWTH = 0.15  # of the experience of 2025, each year
FOSSIL_PRICE_GROWTH = 0.002  # 1/yr, as resources run down
LEAST_FOSSIL_SHARE = 0.002
LOOK_AHEAD = 5.0  # years: investment answers to the price to come
RETIREMENT_PRICE, RETIREMENT_SLOPE, RETIREMENT_YEARS = 270.0, 0.052, 10.0  # USD/tCO2; 1/yr per ln(price); its decay
LEAST_RETIREMENT, LEAST_REMOVAL = 0.005, 0.5  # 1/yr, and GtCO2/yr
REMOVAL_YEARS = 5.0  # in which removal nears the level that pays


def price_ahead(model: Model, price: Any) -> Any:
    return ca.substitute(ca.SX(price), model.t, model.t + LOOK_AHEAD)


def energy_controls(model: Model, price: Any) -> tuple[Any, Any, Any]:
    """z, u and x, with guesses for a price on fossil energy. Energy use is bounded, so z itself is a good control."""
    price, since = price_ahead(model, price), ca.fmax(model.year - (model.surprise_year or model.grid.first_year), 0)
    x_guess = RETIREMENT_SLOPE * ca.log(ca.fmax(price / RETIREMENT_PRICE, 1)) * ca.exp(-since / RETIREMENT_YEARS)
    z = model.control("z", 1 - _fossil_share(model, price), lower=0, upper=1)
    u = model.control("energy_saving_rate", 0.0, lower=-FASTEST_SAVING, upper=FASTEST_SAVING, scale=0.01)
    x = model.control(
        "retirement_rate", _zero_below(LEAST_RETIREMENT, x_guess), lower=0, upper=FASTEST_RETIREMENT, scale=0.1
    )
    return z, u, x


def tie_break(model: Model, x: Any) -> Any:
    """A trace of a cost of early retirement in late centuries, when its own is too small for a solver to see."""
    return TIE_BREAK * x * (model.t / TIE_BREAK_YEARS) ** 4


def removal_guess(model: Model, price: Any) -> Any:
    """New capacity that takes removal to where its next tonne costs the price, as storage fills."""
    p, price = model.p.removal, price_ahead(model, price)
    R = p.flow_scale * ca.log(ca.fmax(price / p.first_cost, 1)) / (1 + p.flow_scale * model.t / p.storage_scale)
    return _zero_below(LEAST_REMOVAL, R) * (p.depreciation + ca.exp(-model.t / REMOVAL_YEARS) / (2 * REMOVAL_YEARS))


def _zero_below(least: float, guess: Any) -> Any:
    """The solver takes the size of an idle control from its guess, so a trace of one would magnify rounding."""
    return ca.if_else(guess > least, guess, 0)


def _fossil_share(model: Model, price: Any) -> Any:
    """Of new capacity: the share at which non-fossil energy costs as much as fossil, and less until that is reached."""
    t, pe = model.t, model.p.energy
    nonfossil = technology_factor(t, cost_factor(ca.log1p(EXPERIENCE_GROWTH * t), pe), pe)
    fossil = 1 + FOSSIL_PRICE_GROWTH * t + price / pe.fossil_cost
    w = ca.fmin(nonfossil / fossil, 1) ** (1 / pe.cost_exponent)
    excess = (1 - w) * ca.exp(-t / RETIREMENT_YEARS)
    return ca.fmax((1 - pe.initial_nonfossil_share) * (w - 2 * excess), LEAST_FOSSIL_SHARE)
