"""The module's difference equations, as its code has them.

A path has one value for each point of the grid. Paths and parameters may be numbers or CasADi symbols, and the
results are CasADi columns.
"""

from dataclasses import dataclass, fields
from typing import Any

import casadi as ca
import numpy as np

from madiam.settings import Settings
from madiam.units import C_PER_CO2


@dataclass(frozen=True)
class Parameters:
    """The settings under `emissions`, as numbers or CasADi symbols. `Parameters.of` takes them from that section.

    Attributes:
        intensity_growth: The first growth rate of carbon intensity, in 1/yr.
        growth_change: The relative change of that rate, in 1/yr.
        calibration_emissions, calibration_output: In GtCO2/yr and trillion USD/yr. Their ratio is the first intensity.
        energy_share, land_share: The parts of the intensity that are due to energy and to land.
        initial_cumulative: Industrial emissions before the run, in GtC.
        alpha, beta: The objective is weighted by beta (1 - alpha).
        reference: The emissions that the objective is relative to, in GtCO2/yr.

    Example:
        >>> p = Parameters.of(madiam.prepare("model=emissions").settings.emissions)
        >>> p.energy_share
        0.9
    """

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
    """Add the non-energy emissions of an economy to its two other sources.

    Args:
        Y: The path of gross output, in trillion USD/yr.
        E_energy, E_land: Net emissions from energy and from land in GtCO2/yr: paths, or constants.
        dt: The years between the points of a path.
        p: The parameters.

    Returns:
        The paths "E_non", "E_ind" and "E": non-energy, industrial and total emissions, in GtCO2/yr.

    Example:
        >>> p = Parameters.of(madiam.prepare("model=emissions").settings.emissions)
        >>> round(float(flows(Y=[130, 150], E_energy=30, E_land=4, dt=5, p=p)["E"][0]), 2)
        35.24
    """
    E_non = non_energy(Y, dt, p)
    E_ind = ca.vec(E_energy) + E_non
    return {"E_non": E_non, "E_ind": E_ind, "E": E_ind + ca.vec(E_land)}


def cumulative(E: Any, first: Any, dt: Any) -> Any:
    """In GtC. Each step adds the emissions at its end."""
    return first + (ca.cumsum(E) - E[0]) * dt * C_PER_CO2


def objective(E: Any, p: Parameters) -> Any:
    """The module's CO2 objective: mean emissions against the reference, weighted and undiscounted.

    Args:
        E: The path of total emissions, in GtCO2/yr.
        p: The parameters.

    Returns:
        The objective, which has no unit. Less is better.

    Example:
        >>> p = Parameters.of(madiam.prepare("model=emissions").settings.emissions)
        >>> float(objective([p.reference, p.reference], p))
        0.25
    """
    E = ca.vec(E)
    return p.beta * (1 - p.alpha) * ca.sum1(E) / (p.reference * E.numel())


def continuous_log_intensity(t: float, p: Parameters) -> float:
    """The limit of ln(sigma(t) / sigma(0)) as the step shrinks."""
    k = np.log1p(p.growth_change)
    return p.intensity_growth * (np.expm1(k * t) / k if k else t)
