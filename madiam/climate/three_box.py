"""DICE's own climate: three carbon boxes and two layers of warming, with its five-year transfers as rates."""

from collections.abc import Sequence

from madiam.climate.fair import forcing
from madiam.climate.interface import Climate
from madiam.control.declaration import Declaration, Expression
from madiam.control.parameters import Parameters

PERIOD = 5.0  # years; the coefficients are per period
BOX_SCALE = 1000.0  # GtC
LOWEST_CARBON = 10.0  # GtC


def carbon_transfers(M: Expression, U: Expression, V: Expression, p: Parameters) -> list[Expression]:
    """What air, upper ocean and deep ocean gain from each other in one period."""
    to_upper = p.upper_transfer * (M - p.preindustrial_carbon / p.upper_carbon * U)
    to_deep = p.deep_transfer * (U - p.upper_carbon / p.deep_carbon * V)
    return [-to_upper, to_upper - to_deep, to_deep]


def heat_transfers(T: Expression, Z: Expression, F: Expression, p: Parameters) -> list[Expression]:
    """The warming of surface and deep ocean in one period."""
    imbalance = F - p.doubling_forcing / p.sensitivity * T - p.ocean_heat_loss * (T - Z)
    return [p.surface_speed * imbalance, p.deep_speed * (T - Z)]


class ThreeBox(Climate):
    STATES = ("M", "U", "V", "T", "Z")
    HAS_FORCING = True

    def __init__(self, model: Declaration, p: Parameters, initial: Sequence[float], other_forcing: Expression) -> None:
        self._model, self._p, self.co2_per_c = model, p, p.co2_per_c
        self._boxes = [
            model.state(name, value, lower=LOWEST_CARBON, safeguard=True, scale=BOX_SCALE)
            for name, value in zip("MUV", initial[:3], strict=True)
        ]
        M, T, Z = self._boxes[0], model.state("T", initial[3]), model.state("Z", initial[4])
        dT, dZ = heat_transfers(T, Z, forcing(M, p) + other_forcing, p)
        model.rate(T, dT / PERIOD)
        model.rate(Z, dZ / PERIOD)
        self.warming, self.warming_rate, self.co2_ppm = T, dT / PERIOD, M / p.gtc_per_ppm

    def drive(self, emissions_gtc: Expression) -> None:
        M, U, V = self._boxes
        for box, gain, inflow in zip(
            self._boxes, carbon_transfers(M, U, V, self._p), [emissions_gtc, 0, 0], strict=True
        ):
            self._model.rate(box, gain / PERIOD + inflow)
