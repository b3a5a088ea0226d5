"""A linear impulse response in the style of Hasselmann et al. (1997). It is for tests, not for policy numbers."""

from collections.abc import Sequence

from madiam.climate.interface import DOUBLING_FORCING, Climate, declare_boxes, relax
from madiam.control.declaration import Declaration, Expression
from madiam.control.parameters import Parameters
from madiam.units import GTC_PER_PPM, PREINDUSTRIAL_PPM


class Linear(Climate):
    """`climate=linear`: warming is linear in emissions. It takes the arguments of `Climate`.

    m0-m4 add up to the carbon added to the air (GtC), and T1-T3 to warming (K).

    Example:
        >>> climate = madiam.climate.add_climate(model, madiam.prepare("model=dice", "climate=linear").settings)
        >>> isinstance(climate, Linear), climate.HAS_FORCING
        (True, False)
    """

    STATES = ("m0", "m1", "m2", "m3", "m4", "T1", "T2", "T3")

    def __init__(self, model: Declaration, p: Parameters, initial: Sequence[float], other_forcing: Expression) -> None:
        self._model, self._p = model, p
        states = declare_boxes(model, self.STATES, initial)
        self._m, T = states[:5], states[5:]
        self.co2_ppm = PREINDUSTRIAL_PPM + sum(self._m) / GTC_PER_PPM
        equilibrium = p.sensitivity * (self.co2_ppm / PREINDUSTRIAL_PPM - 1 + other_forcing / DOUBLING_FORCING)
        shares = [weight / sum(p.warming_weights) for weight in p.warming_weights]
        self.warming, self.warming_rate = sum(T), relax(model, T, [w * equilibrium for w in shares], p.warming_times)

    def drive(self, emissions_gtc: Expression) -> None:
        decay = [0.0, *(1 / tau for tau in self._p.carbon_times)]
        for m, a, rate in zip(self._m, self._p.carbon_shares, decay, strict=True):
            self._model.rate(m, a * emissions_gtc - rate * m)
