"""The registry's equations, but for those in `equations` and `climate.damage`. Their units are in registry.yaml.

The formulas that users see are printed from this source, so each body is assignments and one return.
Functions of single numbers also take CasADi symbols.
"""

from collections.abc import Callable
from typing import Any

import casadi as ca
import numpy as np

from madiam.metrics.calculus import derivative, integral
from madiam.metrics.equations import gross_output
from madiam.units import USD_PER_T

BILLIONS_PER_TRILLION = 1000.0
LOW_PRESSURE, HIGH_PRESSURE = 0.4, 0.7


def warming(C: Any, C0: Any, TCR: Any) -> Any:
    """The warming that a CO2 concentration brings (CLM-001).

    Args:
        C, C0: The concentration and its pre-industrial level, in ppm.
        TCR: The transient climate response to a doubling, in K.

    Returns:
        Warming, in K.

    Example:
        >>> round(warming(556, 278, TCR=1.8), 6)
        1.8
    """
    return TCR * ca.log(C / C0) / ca.log(2)


def budget_left(B_total: Any, emitted: Any) -> Any:
    """What is left of a carbon budget (CLM-002).

    Args:
        B_total: The budget, in GtCO2.
        emitted: Cumulative emissions, or a path of them, in GtCO2.

    Returns:
        The rest, in GtCO2. It is negative once the budget is passed.

    Example:
        >>> budget_left(500, 350)
        150
    """
    return B_total - emitted


def remaining_budget(B_total: Any, E: Any, t: Any) -> float:
    """What a path of emissions leaves of a carbon budget (CLM-002).

    Args:
        B_total: The budget in the first year, in GtCO2.
        E: Emissions in GtCO2/yr, which are linear between the years.
        t: Those years.

    Returns:
        The rest in the last year, in GtCO2.

    Example:
        >>> print(remaining_budget(500, np.array([40, 30]), np.array([2020, 2030])))
        150.0
    """
    return budget_left(B_total, integral(E, t))


def abatement(E_ref: Any, E_target: Any) -> Any:
    """The cut in emissions that a target needs (CLM-003).

    Args:
        E_ref, E_target: Emissions in the reference and at the target, in GtCO2e/yr.

    Returns:
        Abatement, in GtCO2e/yr.

    Example:
        >>> abatement(57, 33)
        24
    """
    return E_ref - E_target


def average_annual_loss(p: Any, L: Any) -> float:
    """The expected yearly loss from events between the given probabilities (DAM-002).

    Args:
        p: The yearly probability that each loss is exceeded.
        L: Those losses, in any money.

    Returns:
        That money per year.

    Example:
        >>> print(round(average_annual_loss(np.array([0.1, 0.02]), np.array([10, 50])), 6))
        2.4
    """
    return integral(L, p)


def rare_tail_loss(p: Any, L: Any) -> float:
    """The least that events rarer than the given ones add to the yearly loss (DAM-002).

    Args:
        p: The yearly probability that each loss is exceeded.
        L: Those losses, in any money.

    Returns:
        That money per year.

    Example:
        >>> print(rare_tail_loss([0.1, 0.02], [10, 50]))
        1.0
    """
    return np.min(p) * np.max(L)


def heat_stress(WBGT: Any, threshold: Any, beta1: Any, beta2: Any) -> Any:
    """The labour that is lost to heat (DAM-003).

    The excess is clamped before it is squared, or cool weather would cost labour too.

    Args:
        WBGT: The wet-bulb globe temperature, in °C.
        threshold: The temperature at which work slows, in °C.
        beta1, beta2: The linear and the quadratic coefficient, in 1/K and 1/K².

    Returns:
        A share of labour, from 0 to 1.

    Example:
        >>> round(heat_stress(30, 27, 0.02, 0.005), 6)
        0.105
    """
    x = ca.fmax(WBGT - threshold, 0)
    return ca.fmin(beta1 * x + beta2 * x**2, 1)


def smooth_max(a: Any, b: Any, epsilon: Any) -> Any:
    """The larger of two values, with the kink rounded for an optimiser.

    Args:
        a, b: The values.
        epsilon: The width of the rounding, in their unit.

    Returns:
        A value at most epsilon / 2 above the larger.

    Example:
        >>> smooth_max(3, 3, epsilon=1)
        3.5
    """
    return (a + b + ca.sqrt((a - b) ** 2 + epsilon**2)) / 2


def smooth_heat_stress(WBGT: Any, threshold: Any, beta1: Any, beta2: Any, epsilon: Any) -> Any:
    """`heat_stress` with both kinks rounded, for an optimiser (DAM-003).

    Args:
        WBGT: The wet-bulb globe temperature, in °C.
        threshold: The temperature at which work slows, in °C.
        beta1, beta2: The linear and the quadratic coefficient, in 1/K and 1/K².
        epsilon: The width of the rounding: in K at the threshold, and as a share at the cap.

    Returns:
        A share of labour, from 0 to 1.

    Example:
        >>> round(smooth_heat_stress(30, 27, 0.02, 0.005, epsilon=0.001), 4)
        0.105
    """
    x = smooth_max(WBGT - threshold, 0, epsilon)
    u = beta1 * x + beta2 * x**2
    v = smooth_max(u, 1, epsilon)
    return u / v


def carbon_price(TC: Callable[[Any], Any], A: Any) -> Any:
    """The carbon price as the marginal cost of abatement (ECO-001).

    Args:
        TC: A function from abatement to its cost, in trillion USD/yr. It must take a CasADi symbol.
        A: Abatement, in GtCO2/yr.

    Returns:
        The price, in USD/tCO2.

    Example:
        >>> round(float(carbon_price(lambda A: 0.0025 * A**2, 20)), 6)
        100.0
    """
    return USD_PER_T * derivative(TC, A)


def power_curve_price(A: Any, c: Any, theta: Any) -> Any:
    """`carbon_price` for a cost that is a power of abatement (ECO-001).

    Args:
        A: Abatement, in GtCO2/yr.
        c: The cost of abating 1 GtCO2/yr, in trillion USD/yr.
        theta: The exponent.

    Returns:
        The price, in USD/tCO2.

    Example:
        >>> round(float(power_curve_price(20, c=0.0025, theta=2)), 6)
        100.0
    """
    return carbon_price(lambda A: c * A**theta, A)


def net_output(A: Any, K: Any, L: Any, alpha: Any, D: Any) -> Any:
    """Cobb-Douglas output after damage (ECO-002).

    Args:
        A: Total factor productivity, in the unit that the others imply.
        K: Capital, in trillion USD.
        L: Labour, in billion people.
        alpha: Capital's share.
        D: The share of output that is lost to damage.

    Returns:
        Output, in trillion USD/yr.

    Example:
        >>> net_output(A=2, K=400, L=9, alpha=0.5, D=0.25)
        90.0
    """
    Omega = 1 - D
    return gross_output(A, K, L, alpha) * Omega


def ramsey_rate(rho: Any, eta: Any, g: Any) -> Any:
    """The rate at which Ramsey's rule discounts goods.

    Args:
        rho: Pure time preference, in 1/yr.
        eta: The elasticity of marginal utility.
        g: The growth of consumption per person, in 1/yr.

    Returns:
        The rate, in 1/yr.

    Example:
        >>> round(ramsey_rate(rho=0.015, eta=1.45, g=0.02), 6)
        0.044
    """
    return rho + eta * g


def steady_social_cost(D0: Any, g_D: Any, rho: Any, eta: Any, g: Any) -> Any:
    """The social cost of carbon, for damage that grows at a constant rate for ever (ECO-003).

    Args:
        D0: The damage from one tonne at the start, in USD/tCO2 per year.
        g_D: Its growth, in 1/yr. It must be below `ramsey_rate`.
        rho: Pure time preference, in 1/yr.
        eta: The elasticity of marginal utility.
        g: The growth of consumption per person, in 1/yr.

    Returns:
        The cost, in USD/tCO2.

    Example:
        >>> round(steady_social_cost(D0=1, g_D=0, rho=0.01, eta=2, g=0.02), 6)
        20.0
    """
    return D0 / (ramsey_rate(rho, eta, g) - g_D)


def path_social_cost(D: Any, t: Any, rho: Any, eta: Any, g: Any) -> float:
    """The social cost of carbon, for a given path of damage (ECO-003).

    Args:
        D: An array of the damage from one tonne, in USD/tCO2 per year.
        t: An array of the years since the emission.
        rho: Pure time preference, in 1/yr.
        eta: The elasticity of marginal utility.
        g: The growth of consumption per person, in 1/yr.

    Returns:
        The cost, in USD/tCO2.

    Example:
        >>> round(path_social_cost(np.ones(1000), np.arange(1000.0), rho=0.01, eta=2, g=0.02))
        20
    """
    return integral(D * np.exp(-ramsey_rate(rho, eta, g) * t), t)


def carbon_revenue(tau: Any, E_covered: Any) -> Any:
    """What a carbon price raises (FIS-001).

    Args:
        tau: The carbon price, in USD/tCO2.
        E_covered: The emissions that pay it, in GtCO2/yr.

    Returns:
        Revenue, in trillion USD/yr.

    Example:
        >>> carbon_revenue(50, 20)
        1.0
    """
    return tau * E_covered / USD_PER_T


def revenue_percent(tau: Any, E_covered: Any, GDP: Any) -> Any:
    """What a carbon price raises, against output (FIS-001).

    Args:
        tau: The carbon price, in USD/tCO2.
        E_covered: The emissions that pay it, in GtCO2/yr.
        GDP: Output, in trillion USD/yr.

    Returns:
        Revenue, in percent of output.

    Example:
        >>> revenue_percent(50, 20, GDP=200)
        0.5
    """
    return 100 * carbon_revenue(tau, E_covered) / GDP


def cost_of_capital(E: Any, D: Any, R_e: Any, R_d: Any, T_c: Any, Delta: Any) -> Any:
    """The weighted average cost of capital, with a climate premium (FIN-001).

    Args:
        E, D: Equity and debt, in any one unit.
        R_e, R_d: Their costs, in percent a year.
        T_c: The corporate tax rate, in percent.
        Delta: The premium, in basis points.

    Returns:
        The cost, in percent a year.

    Example:
        >>> cost_of_capital(E=60, D=40, R_e=10, R_d=5, T_c=25, Delta=100)
        8.5
    """
    V = E + D
    return E / V * R_e + D / V * R_d * (1 - T_c / 100) + Delta / 100


def net_abatement(A_gross: Any, delta: Any) -> Any:
    """The abatement of measures that overlap (UNC-002).

    Args:
        A_gross: The sum of their abatement, in GtCO2e/yr.
        delta: The share of it that is counted twice.

    Returns:
        Abatement, in GtCO2e/yr.

    Example:
        >>> net_abatement(30, delta=0.25)
        22.5
    """
    return A_gross * (1 - delta)


def kaya_emissions(P: Any, g: Any, e: Any, f: Any) -> Any:
    """Emissions by the Kaya identity (EMI-001).

    Args:
        P: Population, in billions.
        g: Output per person, in USD/yr.
        e: Energy per output, in EJ per trillion USD.
        f: Emissions per energy, in GtCO2/EJ.

    Returns:
        Emissions, in GtCO2/yr.

    Example:
        >>> kaya_emissions(P=8, g=12500, e=6, f=0.06)
        36.0
    """
    return P * g * e * f / BILLIONS_PER_TRILLION


def kaya_factors(P: Any, GDP: Any, energy: Any, F: Any) -> tuple[Any, Any, Any, Any]:
    """The Kaya identity backwards (EMI-001).

    Args:
        P: Population, in billions.
        GDP: Output, in trillion USD/yr.
        energy: Energy use, in EJ/yr.
        F: Emissions, in GtCO2/yr.

    Returns:
        The four arguments of `kaya_emissions` that give those emissions.

    Example:
        >>> kaya_factors(P=8, GDP=100, energy=600, F=36)
        (8, 12500.0, 6.0, 0.06)
    """
    return P, BILLIONS_PER_TRILLION * GDP / P, energy / GDP, F / energy


def transition_pressure(s1: Any, s2: Any, s3: Any, s4: Any, w1: Any, w2: Any, w3: Any, w4: Any) -> Any:
    """An index of the pressure on a sector to decarbonise (EMI-002).

    Args:
        s1, s2, s3, s4: Scores from 0 to 1 for the pathway, policy, the sector's emissions and shocks.
        w1, w2, w3, w4: Their weights, which are rescaled to sum to 1.

    Returns:
        The index, from 0 to 1.

    Example:
        >>> transition_pressure(1, 0.5, 0.5, 0, 4, 3, 2, 1)
        0.65
    """
    return (w1 * s1 + w2 * s2 + w3 * s3 + w4 * s4) / (w1 + w2 + w3 + w4)


def pressure_tier(I: float) -> str:
    """The tier of a `transition_pressure` (EMI-002). An index that is exactly on a boundary is in the middle tier.

    Args:
        I: The index, from 0 to 1.

    Returns:
        "low" below 0.4, "high" above 0.7, and otherwise "medium".

    Example:
        >>> pressure_tier(0.7)
        'medium'
    """
    return "low" if round(I, 12) < LOW_PRESSURE else "high" if round(I, 12) > HIGH_PRESSURE else "medium"
