"""The controls of the energy sector, and where a solve starts. The other devices are those of the paper's model."""

from typing import Any

import casadi as ca

from madiam.model import Model
from madiam.models.madiam import numerics as paper
from madiam.models.madiam2025.numerics import FULL_STEPS

LEAST_EMISSIONS = 0.004  # GtCO2/yr: the cost of non-fossil energy divides by what is left of fossil energy
FASTEST_SAVING, FASTEST_RETIREMENT = 0.05, 0.3  # 1/yr
# Late energy costs are a trace of output. At the usual tolerance the barrier would lift idle controls off zero there.
IPOPT = paper.IPOPT | {"tol": 1e-10}
FOSSIL_SHARE, FOSSIL_DECLINE = 0.75, 0.007  # of new capacity with no price, and its fall a year


def energy_controls(model: Model, price: Any) -> tuple[Any, Any, Any]:
    """z, u and x. Energy use stays bounded here, so z itself is a good control."""
    fossil = FOSSIL_SHARE * ca.exp(-FOSSIL_DECLINE * model.t)
    z = model.control("z", 1 - fossil, lower=0, upper=1)
    u = model.control("energy_saving_rate", 0.0, lower=-FASTEST_SAVING, upper=FASTEST_SAVING, scale=0.01)
    x = model.control("retirement_rate", 0.0, lower=0, upper=FASTEST_RETIREMENT, scale=0.1)
    return z, u, x


def cold_options(model: Model, values: dict[str, float]) -> dict[str, Any]:
    return paper.cold_options(model, values) | ({} if values["tax.reinvest"] else FULL_STEPS)
