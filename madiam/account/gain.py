"""What a policy does to welfare, as a consumption equivalent."""

import numpy as np

from madiam.control.problem import Solution
from madiam.extensible import ADDED_UTILITY
from madiam.model import Model, roles_of
from madiam.welfare import marginal_welfare, preferences_of


def consumption_gain(model: Model, run: Solution, baseline: Solution, start: float, until: float) -> float | None:
    """The share g for which (1 + g) times the baseline's consumption, from `start` to `until`, is as good as `run`.

    What foresight changes before `start` counts too. None if the model does not say how it weighs the years, and NaN
    if consumption is not positive throughout.
    """
    roles, years, eta = roles_of(model), run.years, preferences_of(run)[1]
    if not roles.consumption or not start < until or (per_unit := marginal_welfare(baseline)) is None:
        return None
    C, C0 = roles.consumption.of(run), roles.consumption.of(baseline)
    worth = per_unit * C0  # of a year's consumption, at the margin
    with np.errstate(invalid="ignore", divide="ignore"):
        if roles.welfare:  # integrated by the solver's own rule, which sees consumption jump between the intervals
            per_year = np.diff(roles.welfare.of(run) - roles.welfare.of(baseline)) / np.diff(years)
            change = _sum(np.diff(np.minimum(years, until)), per_year)
        else:
            added = run.columns.get(ADDED_UTILITY, 0) - baseline.columns.get(ADDED_UTILITY, 0)
            change = _sum(years_per_row(model, years[0], until), worth * _utility(np.log(C / C0) + added, eta))
        level = change / _sum(years_per_row(model, start, until), worth)
        return float(np.expm1(level if eta == 1 else np.log1p((1 - eta) * level) / (1 - eta)))


def years_per_row(model: Model, start: float, until: float) -> np.ndarray:
    """The years that each row of the paths stands for, within a span. A period counts whole."""
    grid, years = model.grid, model.grid.years
    if grid.discrete:
        return grid.steps * (years + grid.steps > start) * (years <= until)
    steps = np.diff(np.clip(years, start, until))
    return (np.r_[0, steps] + np.r_[steps, 0]) / 2


def _sum(weights: np.ndarray, values: np.ndarray) -> float:
    """Years that do not count may be undefined."""
    return weights[weights > 0] @ values[weights > 0]


def _utility(log_ratio: np.ndarray, eta: float) -> np.ndarray:
    return log_ratio if eta == 1 else np.expm1((1 - eta) * log_ratio) / (1 - eta)
