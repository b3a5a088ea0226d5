"""What a policy does to welfare, as the lasting change in consumption that would do the same."""

import numpy as np

from madiam.control.problem import Solution
from madiam.model import Model, roles_of


def consumption_gain(model: Model, run: Solution, base: Solution, start: float, until: float) -> float | None:
    """The share g for which (1 + g) times the consumption of `base`, from `start` to `until`, is as good as `run`.

    What foresight changes before `start` counts too. None if the model does not say how it weighs the years.
    """
    roles, years, eta = roles_of(model), run.years, run.values.get("economy.risk_aversion", 1.0)
    if not roles.consumption or not start < until:
        return None
    C, C0 = roles.consumption.of(run), roles.consumption.of(base)
    # The welfare that a year's consumption is worth at the margin.
    if roles.marginal_welfare:
        worth = roles.marginal_welfare.of(base) * C0
    elif "economy.discount_rate" in run.values:
        unit = roles.output.of(base)[0] if roles.output else 1.0
        worth = np.exp(-run.values["economy.discount_rate"] * (years - years[0])) * (C0 / unit) ** (1 - eta)
    else:
        return None
    if roles.welfare:  # integrated by the solver's own rule, which sees consumption jump between the intervals
        slope = np.diff(roles.welfare.of(run) - roles.welfare.of(base)) / np.diff(years)
        change = slope @ np.diff(np.minimum(years, until))
    else:
        change = _weights(model, years[0], until) @ (worth * _utility(np.log(C / C0), eta))
    level = change / (_weights(model, start, until) @ worth)
    return float(np.expm1(level if eta == 1 else np.log1p((1 - eta) * level) / (1 - eta)))


def _utility(log_ratio: np.ndarray, eta: float) -> np.ndarray:
    return log_ratio if eta == 1 else np.expm1((1 - eta) * log_ratio) / (1 - eta)


def _weights(model: Model, start: float, until: float) -> np.ndarray:
    """The years that each row of the paths stands for, within a span. A period counts whole."""
    grid, years = model.grid, model.grid.years
    if grid.discrete:
        return grid.steps * (years + grid.steps > start) * (years <= until)
    steps = np.diff(np.clip(years, start, until))
    return (np.r_[0, steps] + np.r_[steps, 0]) / 2
