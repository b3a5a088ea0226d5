"""Society's preferences: `welfare.discount_rate` and `welfare.risk_aversion`, by default those under `economy`."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from madiam.control.declaration import Expression
from madiam.control.problem import Solution
from madiam.extensible import ADDED_UTILITY
from madiam.model import Model, roles_of

__all__ = ["discounting", "preferences", "preferences_of"]

NAMES = ("discount_rate", "risk_aversion")


def preferences(model: Model) -> tuple[Expression, Expression]:
    """Society's preferences, for the equation of welfare.

    Args:
        model: A model whose config has /common/welfare in its defaults list, or neither of its settings.

    Returns:
        The pure rate of time preference and the elasticity of marginal utility, as parameters.

    Example:
        >>> preferences(madiam.prepare("model=dice2016r", "welfare.discount_rate=0.001").model)
        (SX(welfare.discount_rate), SX(economy.risk_aversion))
    """
    rho, eta = (
        getattr(model.p.economy if model.settings.get(f"welfare.{name}") is None else model.p.welfare, name)
        for name in NAMES
    )
    return rho, eta


def preferences_of(solution: Any) -> tuple[float | None, float]:
    """Society's preferences in a run.

    Args:
        solution: A `Solution`, or its values.

    Returns:
        The pure rate of time preference, or None if the model names none, and the elasticity of marginal utility.

    Example:
        >>> preferences_of(solution)
        (0.015, 1.45)
    """
    values = solution if isinstance(solution, Mapping) else solution.values
    rho, eta = (values.get(f"welfare.{name}", values.get(f"economy.{name}")) for name in NAMES)
    return rho, 1.0 if eta is None else eta


def discounting(solution: Solution, short: bool = False) -> str:
    """How a run discounts utility, in words.

    Args:
        solution: The run.
        short: Whether they are for a table.

    Returns:
        Words that follow "with utility"; none if the model names no rate.

    Example:
        >>> discounting(solution)
        'discounted at 1.5% a year'
    """
    rate, model = preferences_of(solution)[0], solution.problem.model
    if rate is None:
        return ""
    premium = getattr(model, "risk_premium", lambda _: 0.0)(solution.values)
    if short:
        return f"discounted at {100 * (rate + premium):.3g}%"
    extra = f" and a risk premium of {100 * premium:.3g}%" if premium else ""
    return f"discounted at {100 * rate:.3g}% a year{extra}"


def marginal_welfare(solution: Solution) -> np.ndarray | None:
    """The welfare gained per unit of each year's consumption. None if the model gives the years no weights."""
    model = solution.problem.model
    if isinstance(model, Model) and (own := model.marginal_welfare(solution)) is not None:
        return own
    roles, (rho, eta) = roles_of(model), preferences_of(solution)
    if rho is None or not roles.consumption:
        return None
    C, unit = roles.consumption.of(solution), roles.output.of(solution)[0] if roles.output else 1.0
    with np.errstate(invalid="ignore", divide="ignore"):
        effective = C / unit * np.exp(solution.columns.get(ADDED_UTILITY, 0))
        return np.exp(-rho * (solution.years - solution.years[0])) * effective ** (1 - eta) / C
