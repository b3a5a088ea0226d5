"""Damage functions: the share of output that warming destroys."""

from typing import Any

import casadi as ca

from madiam.errors import InputError

COLDEST = 1e-9  # K; a fractional power of a negative number is not defined


def quadratic(T: Any, coefficient: Any) -> Any:
    """a T^2, as in DICE since 2013.

    Args:
        T: Warming, in K.
        coefficient: a, in 1/K^2.

    Returns:
        The share of output lost.

    Example:
        >>> round(quadratic(3.0, 0.00236), 4)
        0.0212
    """
    return coefficient * T**2


def bounded_quadratic(T: Any, coefficient: Any) -> Any:
    """a T^2 / (1 + a T^2), which never reaches the whole of output.

    Args:
        T: Warming, in K.
        coefficient: a, in 1/K^2.

    Returns:
        The share of output lost.

    Example:
        >>> round(bounded_quadratic(3.0, 0.00236), 4)
        0.0208
    """
    return quadratic(T, coefficient) / (1 + quadratic(T, coefficient))


# The forms that configs name. Each takes warming, its rate and the `damage` parameters.


def quadratic_form(T: Any, dT_dt: Any, p: Any) -> Any:
    """`damage=quadratic` and `damage=howard_sterner`: a T^2.

    Args:
        T: Warming, in K.
        dT_dt: Not used.
        p: The `damage` settings or parameters.

    Returns:
        The share of output lost.

    Example:
        >>> round(quadratic_form(3.0, None, settings.damage), 4)
        0.0212
    """
    return quadratic(T, p.coefficient)


def bounded_form(T: Any, dT_dt: Any, p: Any) -> Any:
    """`damage=bounded`: a T^2 / (1 + a T^2).

    Args:
        T: Warming, in K.
        dT_dt: Not used.
        p: The `damage` settings or parameters.

    Returns:
        The share of output lost.

    Example:
        >>> round(bounded_form(3.0, None, settings.damage), 4)
        0.0208
    """
    return bounded_quadratic(T, p.coefficient)


def level_and_rate_form(T: Any, dT_dt: Any, p: Any) -> Any:
    """`damage=level_and_rate`: D ((T/Tb)^2 + (dT_dt/Rb)^2). In MADIAM fast warming does harm of its own.

    Args:
        T: Warming, in K.
        dT_dt: Its rate, in K/yr.
        p: The `damage` settings or parameters.

    Returns:
        The share of output lost.

    Example:
        >>> round(level_and_rate_form(3.0, 0.02, madiam.prepare().settings.damage), 4)
        0.026
    """
    return p.coefficient * ((T / p.benchmark_warming) ** 2 + (dT_dt / p.benchmark_rate) ** 2)


def kalkuhl_wenz_form(T: Any, dT_dt: Any, p: Any) -> Any:
    """`damage=kalkuhl_wenz`: a T + b T^2, REMIND's global curve for Kalkuhl and Wenz (2020).

    Args:
        T: Warming, in K.
        dT_dt: Not used.
        p: The `damage` parameters.

    Returns:
        The share of output lost.

    Example:
        >>> p = {"coefficient": 0.0373, "quadratic_coefficient": 0.0009}
        >>> round(kalkuhl_wenz_form(3.0, None, madiam.Settings(p)), 4)
        0.12
    """
    return p.coefficient * T + p.quadratic_coefficient * T**2


def weitzman_form(T: Any, dT_dt: Any, p: Any) -> Any:
    """`damage=weitzman`: 1 - 1/(1 + a T^2 + (T/Tc)^n), after Weitzman (2012). It turns steep at about 4 K.

    Args:
        T: Warming, in K.
        dT_dt: Not used.
        p: The `damage` parameters.

    Returns:
        The share of output lost.

    Example:
        >>> p = {"coefficient": 1 / 20.46**2, "tipping_warming": 6.081, "exponent": 6.754}
        >>> round(weitzman_form(6.0, None, madiam.Settings(p)), 4)
        0.4999
    """
    return 1 - 1 / (1 + quadratic(T, p.coefficient) + (ca.fmax(T, COLDEST) / p.tipping_warming) ** p.exponent)


def local_output_factor(local_warming: Any, temperature: Any, p: Any) -> Any:
    """Omega = exp[factor d (k1 + k2 (theta + d/2))], the level effect of Kalkuhl and Wenz (2020) on one region.

    Args:
        local_warming: d, the region's warming from today, in K.
        temperature: theta, its mean temperature today, in °C.
        p: The settings or parameters of `damage=by_region`.

    Returns:
        Output, as a share of what it would be with no further warming.

    Example:
        >>> p = {"factor": 1, "warming_coefficient": 0.00986, "temperature_coefficient": -0.001808}
        >>> round(local_output_factor(2.0, 25.0, madiam.Settings(p)), 4)
        0.9284
    """
    d = local_warming
    return ca.exp(p.factor * d * (p.warming_coefficient + p.temperature_coefficient * (temperature + d / 2)))


def by_region_form(T: Any, dT_dt: Any, p: Any) -> None:
    """`damage=by_region` has no form for the world. A model of regions calls `local_output_factor` instead.

    Args:
        T, dT_dt, p: As in the other forms.

    Raises:
        InputError: Always.

    Example:
        >>> try:
        ...     by_region_form(3.0, None, None)
        ... except madiam.InputError as error:
        ...     print(error)
        damage=by_region needs regions with temperatures. ...
    """
    raise InputError("damage=by_region needs regions with temperatures. Use model=regional, or damage=kalkuhl_wenz.")
