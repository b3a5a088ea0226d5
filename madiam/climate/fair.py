"""FaIR (Millar et al. 2017): carbon stays in the air longer as sinks fill and warm."""

from collections.abc import Sequence

import casadi as ca

from madiam.climate.interface import Climate, declare_boxes, relax
from madiam.control.declaration import Declaration, Expression
from madiam.control.parameters import Parameters
from madiam.units import GTC_PER_PPM

RESPONSE_YEARS = 100.0
LOG_ALPHA_BOUNDS = (-12.0, 12.0)  # far beyond what the capped response can ask for


def integrated_response(alpha: Expression, p: Parameters) -> Expression:
    """The years that a pulse spends in the air within a century: sum a_i alpha tau_i (1 - exp(-100/(alpha tau_i))).

    Args:
        alpha: The carbon lifetime scaling factor.
        p: The `climate` settings or parameters.

    Returns:
        Years, from 0 to 100.

    Example:
        >>> p = madiam.prepare("model=dice").settings.climate
        >>> round(integrated_response(1.0, p), 1)
        52.4
    """
    pairs = zip(p.carbon_shares, p.carbon_times, strict=True)
    return sum(-a * alpha * tau * ca.expm1(-RESPONSE_YEARS / (alpha * tau)) for a, tau in pairs)


def wanted_response(uptake: Expression, T: Expression, p: Parameters) -> Expression:
    """The integrated response that the state of the sinks asks for: r0 + rC uptake + rT T.

    Args:
        uptake: The carbon that land and ocean have taken up, in GtC.
        T: Warming, in K.
        p: The `climate` settings or parameters.

    Returns:
        Years.

    Example:
        >>> p = madiam.prepare("model=dice").settings.climate
        >>> round(wanted_response(335.0, 1.25, p), 1)
        44.0
    """
    return p.preindustrial_response + p.response_per_gtc * uptake + p.response_per_k * T


def capped_equation(alpha: Expression, response: Expression, p: Parameters) -> Expression:
    """The equation that defines alpha. No alpha gives 100 years or more, so the response is capped, smoothly.

    Args:
        alpha: The carbon lifetime scaling factor.
        response: The wanted response, in years.
        p: The `climate` settings or parameters.

    Returns:
        A residual, which is zero at the right alpha.

    Example:
        >>> p = madiam.prepare("model=dice").settings.climate
        >>> abs(float(capped_equation(1.0, integrated_response(1.0, p), p))) < 1e-12
        True
    """
    capped = -ca.logsumexp(-ca.vertcat(response, p.response_cap))
    # In log odds the response is close to linear in ln alpha, which keeps Newton's steps short.
    return _log_odds(integrated_response(alpha, p)) - _log_odds(capped)


def forcing(M: Expression, p: Parameters) -> Expression:
    """The forcing of CO2: F2x log2(M/M*).

    Args:
        M: All carbon in the air, in GtC.
        p: The `climate` settings or parameters.

    Returns:
        W/m2.

    Example:
        >>> round(forcing(2 * 588.0, settings.climate), 4)
        3.6813
    """
    return p.doubling_forcing * ca.log(M / p.preindustrial_carbon) / ca.log(2)


def warming_per_forcing(p: Parameters) -> list[Expression]:
    """The boxes' q_j, scaled together so that doubled CO2 gives the sensitivity.

    Args:
        p: The `climate` settings or parameters.

    Returns:
        Each box's equilibrium warming, in K per W/m2.

    Example:
        >>> p = madiam.prepare("model=dice").settings.climate
        >>> [round(q, 3) for q in warming_per_forcing(p)]
        [0.324, 0.44]
    """
    return [q / sum(p.warming_weights) * p.sensitivity / p.doubling_forcing for q in p.warming_weights]


class Fair(Climate):
    """`climate=fair`: sinks that weaken as they fill and warm. It takes the arguments of `Climate`.

    R0-R3 are the reservoirs of excess carbon in the air, and G is all carbon ever emitted (GtC). T1 and T2 add up to
    warming (K).

    Example:
        >>> climate = madiam.climate.add_climate(model, madiam.prepare("model=dice", "climate=fair").settings)
        >>> isinstance(climate, Fair), climate.HAS_FORCING
        (True, True)
    """

    STATES: tuple[str, ...] = ("R0", "R1", "R2", "R3", "T1", "T2", "G")
    HAS_FORCING = True

    def __init__(self, model: Declaration, p: Parameters, initial: Sequence[float], other_forcing: Expression) -> None:
        self._model, self._p = model, p
        states = declare_boxes(model, self.STATES, initial)
        self._R, T, self._G = states[:4], states[4:6], states[6]
        M = p.preindustrial_carbon + sum(self._R)
        F = forcing(M, p) + other_forcing
        self.warming_rate = relax(model, T, [q * F for q in warming_per_forcing(p)], p.warming_times)
        self.warming, self.co2_ppm = sum(T), M / GTC_PER_PPM

        lower, upper = LOG_ALPHA_BOUNDS
        log_alpha = model.algebraic("ln alpha", -1.0, lower=lower, upper=upper, safeguard=True)
        self._alpha = ca.exp(log_alpha)
        response = wanted_response(self._G - sum(self._R), self.warming, p)
        model.equation(log_alpha, capped_equation(self._alpha, response, p))
        model.output("lifetime_factor", self._alpha, "Carbon lifetime scaling factor", "1")

    def drive(self, emissions_gtc: Expression) -> None:
        for R, a, tau in zip(self._R, self._p.carbon_shares, self._p.carbon_times, strict=True):
            self._model.rate(R, a * emissions_gtc - R / (self._alpha * tau))
        self._model.rate(self._G, emissions_gtc)


def _log_odds(response: Expression) -> Expression:
    return ca.log(response / (RESPONSE_YEARS - response))
