"""The forcing of all but CO2, where it follows the use of fossil fuels."""

from typing import Any

from madiam.control.declaration import Expression


def other_forcing_rate(Fx: Expression, e: Expression, e0: Expression, p: Any) -> Expression:
    """dFx/dt = (Flo + (Fhi - Flo) e/e0 - Fx) / tauF.

    Args:
        Fx: The forcing, in W/m2.
        e, e0: Fossil emissions before removal, now and in 2025.
        p: The settings under `forcing`, from /common/today.

    Returns:
        Its change, in W/m2 a year.

    Example:
        >>> round(other_forcing_rate(0.65, 38.1, 38.1, madiam.prepare("model=netzero").settings.forcing), 3)
        0.025
    """
    return (p.without_fossil + (p.with_fossil - p.without_fossil) * e / e0 - Fx) / p.adjustment_time
