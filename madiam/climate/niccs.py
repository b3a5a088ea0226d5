"""NICCS, the nonlinear impulse-response model of Hooss et al. (2001)."""

from collections.abc import Sequence

import casadi as ca

from madiam.climate.interface import CARBON_SCALE, DOUBLING_FORCING, Climate, declare_boxes, relax
from madiam.control.declaration import Declaration, Expression
from madiam.control.parameters import Parameters
from madiam.units import GTC_PER_PPM, PREINDUSTRIAL_PPM

LOWEST_CARBON = -300.0  # GtC; both logarithms are defined above it


def mixed_layer_carbon(c0: Expression) -> Expression:
    """Our cubic fit to the carbonate equilibrium. It holds from 230 to 2800 ppm, and for 278 ppm before industry.

    Args:
        c0: The carbon added to air and mixed layer together, in GtC.

    Returns:
        The mixed layer's part of it, in GtC.

    Example:
        >>> round(mixed_layer_carbon(500.0), 1)
        33.9
    """
    u = ca.log1p(c0 / 1000)
    return 96.074 * u - 33.767 * u**2 + 7.153 * u**3


def concentration(c0: Expression) -> Expression:
    """The CO2 concentration when air and mixed layer are in equilibrium.

    Args:
        c0: The carbon added to both together, in GtC.

    Returns:
        The concentration, in ppm.

    Example:
        >>> round(concentration(500.0), 1)
        497.6
    """
    return PREINDUSTRIAL_PPM + (c0 - mixed_layer_carbon(c0)) / GTC_PER_PPM


class Niccs(Climate):
    """`climate=niccs`: ocean chemistry, a land response and thermal sea level. It takes the arguments of `Climate`.

    c0 is the carbon in air and mixed layer, c1-c3 in deeper layers, and b1-b4 in the modes of the land response, all
    in GtC above 1750. T1 and T2 add up to warming (K), and s1 and s2 to sea-level rise (m).

    Example:
        >>> climate = madiam.climate.add_climate(model, madiam.prepare("model=dice", "climate=niccs").settings)
        >>> isinstance(climate, Niccs), climate.HAS_FORCING
        (True, False)
    """

    STATES = ("c0", "c1", "c2", "c3", "b1", "b2", "b3", "b4", "T1", "T2", "s1", "s2")

    def __init__(self, model: Declaration, p: Parameters, initial: Sequence[float], other_forcing: Expression) -> None:
        self._model, self._p = model, p
        c0 = model.state("c0", initial[0], lower=LOWEST_CARBON, safeguard=True, scale=CARBON_SCALE)
        rest = declare_boxes(model, self.STATES[1:], initial[1:])
        self._c, self._b, T, s = [c0, *rest[:3]], rest[3:7], rest[7:9], rest[9:]
        self.co2_ppm = concentration(c0)
        self._L = ca.log(self.co2_ppm / PREINDUSTRIAL_PPM)
        doublings = self._L / ca.log(2)
        forcing = doublings + other_forcing / DOUBLING_FORCING

        weights, times = (p.slow_share, 1 - p.slow_share), p.warming_times
        self.warming, self.warming_rate = sum(T), relax(model, T, [w * p.sensitivity * forcing for w in weights], times)
        relax(model, s, [z * doublings for z in p.sea_level_rise], p.sea_level_times)
        model.output("sea_level_m", sum(s), "Thermal sea-level rise", "m")

    def drive(self, emissions_gtc: Expression) -> None:
        p, c, b = self._p, self._c, self._b
        density = [amount / h for amount, h in zip([mixed_layer_carbon(c[0]), *c[1:]], p.layer_depths, strict=True)]
        q1, q2, q3 = (eta * (density[i] - density[i + 1]) for i, eta in enumerate(p.exchange_speeds))
        growth = p.primary_production * p.fertilisation * self._L
        db_dt = [A * tau * growth - b_i / tau for A, tau, b_i in zip(p.land_amplitudes, p.land_times, b, strict=True)]
        dc_dt = [emissions_gtc - q1 - sum(db_dt), q1 - q2, q2 - q3, q3]
        for state, rate in zip([*c, *b], [*dc_dt, *db_dt], strict=True):
            self._model.rate(state, rate)
