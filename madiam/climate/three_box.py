"""DICE's own climate: three carbon boxes and two layers of warming, with its five-year transfers as rates."""

from collections.abc import Sequence

from madiam.climate.fair import forcing
from madiam.climate.interface import Climate
from madiam.control.declaration import Declaration, Expression
from madiam.control.parameters import Parameters
from madiam.settings import Settings

PERIOD = 5.0  # years; the coefficients are per period
BOX_SCALE = 1000.0  # GtC
LOWEST_CARBON = 10.0  # GtC


def carbon_transfers(M: Expression, U: Expression, V: Expression, p: Parameters) -> list[Expression]:
    """What air, upper ocean and deep ocean gain from each other in one period of five years.

    Args:
        M, U, V: Their carbon, in GtC.
        p: The `climate` settings or parameters.

    Returns:
        The three gains in GtC, which add up to zero.

    Example:
        >>> [round(gain, 2) for gain in carbon_transfers(851, 460, 1740, settings.climate)]
        [-11.96, 11.29, 0.67]
    """
    to_upper = p.upper_transfer * (M - p.preindustrial_carbon / p.upper_carbon * U)
    to_deep = p.deep_transfer * (U - p.upper_carbon / p.deep_carbon * V)
    return [-to_upper, to_upper - to_deep, to_deep]


def heat_transfers(T: Expression, Z: Expression, F: Expression, p: Parameters) -> list[Expression]:
    """The warming of surface and deep ocean in one period of five years.

    Args:
        T, Z: Their warming so far, in K.
        F: All forcing, in W/m2.
        p: The `climate` settings or parameters.

    Returns:
        The two changes, in K.

    Example:
        >>> [round(change, 3) for change in heat_transfers(0.85, 0.0068, 2.74, settings.climate)]
        [0.166, 0.021]
    """
    imbalance = F - p.doubling_forcing / p.sensitivity * T - p.ocean_heat_loss * (T - Z)
    return [p.surface_speed * imbalance, p.deep_speed * (T - Z)]


class ThreeBox(Climate):
    """`climate=three_box` and `climate=cdice`, in continuous time. It takes the arguments of `Climate`.

    M, U and V are all carbon in the air, the upper and the deep ocean (GtC). T and Z are the warming of the surface and
    the deep ocean (K).

    Example:
        >>> climate = madiam.climate.add_climate(model, madiam.prepare("model=dice", "climate=three_box").settings)
        >>> isinstance(climate, ThreeBox), climate.HAS_FORCING
        (True, True)
    """

    STATES = ("M", "U", "V", "T", "Z")
    HAS_FORCING = True

    def __init__(self, model: Declaration, p: Parameters, initial: Sequence[float], other_forcing: Expression) -> None:
        self._model, self._p, self.co2_per_c, self.gtc_per_ppm = model, p, p.co2_per_c, p.gtc_per_ppm
        self._boxes = [
            model.state(name, value, lower=LOWEST_CARBON, safeguard=True, scale=BOX_SCALE)
            for name, value in zip("MUV", initial[:3], strict=True)
        ]
        M, T, Z = self._boxes[0], model.state("T", initial[3]), model.state("Z", initial[4])
        dT, dZ = heat_transfers(T, Z, forcing(M, p) + other_forcing, p)
        model.rate(T, dT / PERIOD)
        model.rate(Z, dZ / PERIOD)
        self.warming, self.warming_rate, self.co2_ppm = T, dT / PERIOD, M / p.gtc_per_ppm

    @classmethod
    def equilibrium(cls, climate: Settings) -> list[float]:
        return [climate.preindustrial_carbon, climate.upper_carbon, climate.deep_carbon, 0.0, 0.0]

    def drive(self, emissions_gtc: Expression) -> None:
        M, U, V = self._boxes
        for box, gain, inflow in zip(
            self._boxes, carbon_transfers(M, U, V, self._p), [emissions_gtc, 0, 0], strict=True
        ):
            self._model.rate(box, gain / PERIOD + inflow)
