"""The module's difference equations, as its code has them.

A path has one value for each point of the grid. Paths and parameters may be numbers or CasADi symbols, and the
results are CasADi columns.
"""

from dataclasses import dataclass, fields
from typing import Any

import casadi as ca
import numpy as np

from madiam.settings import Settings

C_PER_CO2 = 12 / 44  # the module's own ratio, 0.07% below 1 / units.CO2_PER_C


@dataclass(frozen=True)
class Parameters:
    """The settings under `emissions`, where their units are given."""

    intensity_growth: Any  # g0
    growth_change: Any  # delta
    calibration_emissions: Any  # E0
    calibration_output: Any  # Y0
    energy_share: Any  # sE
    land_share: Any  # sL
    initial_cumulative: Any  # G0
    alpha: Any
    beta: Any
    reference: Any  # Eref

    @classmethod
    def of(cls, section: Settings | dict[str, Any]) -> "Parameters":
        return cls(**{field.name: section[field.name] for field in fields(cls)})


def intensity(points: int, dt: Any, p: Parameters) -> tuple[Any, Any]:
    """The growth rate g of carbon intensity, and the intensity sigma. WITNESS's documentation leaves out the dt."""
    g = p.intensity_growth * (1 + p.growth_change) ** (ca.DM(np.arange(points)) * dt)
    sigma = p.calibration_emissions / p.calibration_output * ca.exp((ca.cumsum(g) - g) * dt)
    return g, sigma


def non_energy(Y: Any, dt: Any, p: Parameters) -> Any:
    Y = ca.vec(Y)
    _, sigma = intensity(Y.numel(), dt, p)
    return sigma * Y * (1 - p.energy_share - p.land_share)


def flows(Y: Any, E_energy: Any, E_land: Any, dt: Any, p: Parameters) -> dict[str, Any]:
    """Non-energy, industrial and total emissions, from gross output and the two other sources."""
    E_non = non_energy(Y, dt, p)
    E_ind = ca.vec(E_energy) + E_non
    return {"E_non": E_non, "E_ind": E_ind, "E": E_ind + ca.vec(E_land)}


def cumulative(E: Any, first: Any, dt: Any) -> Any:
    """In GtC. Each step adds the emissions at its end."""
    return first + (ca.cumsum(E) - E[0]) * dt * C_PER_CO2


def objective(E: Any, p: Parameters) -> Any:
    """Mean emissions over the grid's points against the reference, weighted and undiscounted."""
    E = ca.vec(E)
    return p.beta * (1 - p.alpha) * ca.sum1(E) / (p.reference * E.numel())


def continuous_log_intensity(t: float, p: Parameters) -> float:
    """The limit of ln(sigma(t) / sigma(0)) as the step shrinks."""
    k = np.log1p(p.growth_change)
    return p.intensity_growth * (np.expm1(k * t) / k if k else t)
