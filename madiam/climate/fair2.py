"""The CO2 cycle of FaIR 2 (Leach et al. 2021), with three thermal boxes. Unlike `fair` it has no implicit equation."""

from collections.abc import Sequence

import casadi as ca

from madiam.climate.fair import Fair, wanted_response
from madiam.climate.interface import declare_boxes, relax
from madiam.control.declaration import Declaration, Expression
from madiam.control.parameters import Parameters

RESPONSE_CAP = 100.0  # years
LIFETIME_FACTOR, LIFETIME_YEARS = 0.010178, 11.4126  # g0 and g1, which follow from FaIR's own a_i and tau_i
LOG_FORCING, ROOT_FORCING = 4.57, 0.086  # W/m2, and W/m2 per root of ppm


def _lifetime_factor(uptake: Expression, airborne: Expression, T: Expression, p: Parameters) -> Expression:
    """alpha = g0 exp(min(r0 + rU uptake + rT T + rA airborne, 100) / g1), with a smooth minimum."""
    response = wanted_response(uptake, T, p) + p.response_per_airborne_gtc * airborne
    return LIFETIME_FACTOR * ca.exp(-ca.logsumexp(-ca.vertcat(response, RESPONSE_CAP)) / LIFETIME_YEARS)


def _forcing(P: Expression, p: Parameters) -> Expression:
    P0 = p.preindustrial_ppm
    return p.forcing_scale * (LOG_FORCING * ca.log(P / P0) + ROOT_FORCING * (ca.sqrt(P) - ca.sqrt(P0)))


class Fair2(Fair):
    """`climate=fair2`: sinks that weaken as they fill and warm. It takes the arguments of `Climate`.

    R0-R3 are the reservoirs of excess carbon in the air, and G is all carbon ever emitted (GtC). T1-T3 add up to
    warming (K).

    Example:
        >>> climate = madiam.climate.add_climate(model, madiam.prepare("model=dice", "climate=fair2").settings)
        >>> isinstance(climate, Fair2), climate.HAS_FORCING
        (True, True)
    """

    STATES = ("R0", "R1", "R2", "R3", "T1", "T2", "T3", "G")
    gtc_per_ppm = 2.1291

    def __init__(self, model: Declaration, p: Parameters, initial: Sequence[float], other_forcing: Expression) -> None:
        self._model, self._p = model, p
        states = declare_boxes(model, self.STATES, initial)
        self._R, T, self._G = states[:4], states[4:7], states[7]
        airborne = sum(self._R)
        self.co2_ppm = p.preindustrial_ppm + airborne / self.gtc_per_ppm
        F = _forcing(self.co2_ppm, p) + other_forcing
        scale = p.sensitivity / (sum(p.warming_weights) * _forcing(2 * p.preindustrial_ppm, p))
        self.warming_rate = relax(model, T, [scale * q * F for q in p.warming_weights], p.warming_times)
        self.warming = sum(T)
        self._alpha = _lifetime_factor(self._G - airborne, airborne, self.warming, p)
        model.output("lifetime_factor", self._alpha, "Carbon lifetime scaling factor", "1")
