"""Energy use, its plant and its cost. Energy is counted in GtC/yr, as if all of it were fossil."""

from typing import Any

import casadi as ca

SMOOTHING = 1e-6  # of max(x, 0), in 1/yr^2


def efficiency_gap(human_capital: Any, p: Any) -> Any:
    """fmax/fe - 1, for an efficiency fe that is logistic in human capital per head. That argument is our choice."""
    return ca.exp(-(human_capital - p.efficiency_midpoint) / p.efficiency_width)


def log_energy_use(log_y_over_y0: Any, gap: Any, first_gap: Any, p: Any) -> Any:
    """E = E0 (y/y0) fe(a0)/fe(a). The highest efficiency fmax cancels."""
    return ca.log(first_energy_use(p)) + log_y_over_y0 + ca.log((1 + gap) / (1 + first_gap))


def first_energy_use(p: Any) -> Any:
    return p.initial_emissions / (1 - p.initial_nonfossil_capital / p.initial_capital)


def investment_need(gk: Any, human_capital_rate: Any, gap: Any, depreciation: Any, p: Any) -> Any:
    """Gross energy investment per unit of energy capital: growth, less gains in efficiency, plus wear."""
    return gk - gap / (1 + gap) * human_capital_rate / p.efficiency_width + depreciation


def positive_part(x: Any) -> Any:
    return (x + ca.sqrt(x**2 + SMOOTHING)) / 2


def energy_cost(E: Any, e: Any, c: Any, p: Any) -> Any:
    """Fossil energy e gets dearer as the resources c run down."""
    return p.cost_scale * (p.fossil_cost * (p.fossil_resources / c) ** 2 * e + p.nonfossil_cost * (E - e))
