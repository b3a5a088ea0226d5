"""A policy that is given year by year, and how much of it the time grid can show."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from madiam.errors import InputError
from madiam.model import Model

MOST_KNOTS = 2000
MOST_MISSED = 0.1  # of a path's value, or of a tenth of its highest where that is more


def given_knots(model: Model, years_key: str, values_key: str) -> tuple[list[float], list[float]]:
    """The years and the values of a path that two settings give."""
    years, values = model.settings[years_key], model.settings[values_key]
    if not (isinstance(years, list) and isinstance(values, list) and len(years) == len(values) > 0):
        raise InputError(f"{years_key} and {values_key} must be two lists of the same length.")
    if any(later <= earlier for earlier, later in pairwise(years)):
        raise InputError(f"{years_key} must increase.")
    return years, values


def warn_of_coarse_grid(model: Model, setting: str, years: Sequence[float], values: Sequence[float]) -> None:
    """Warn of a path that rises and falls between two years of the time grid, where choices cannot follow it.

    Args:
        model: It gets the warning.
        setting: The key that gives the path.
        years, values: The path, which is linear between these calendar years.

    Raises:
        InputError: The path has more than 2,000 years.

    Example:
        >>> warn_of_coarse_grid(model, "tax.file", [2026, 2026.5, 2027], [0, 100, 0])
        >>> model.warnings
        ["The time grid is too coarse for tax.file: in 2026.5 ..."]
    """
    if len(years) > MOST_KNOTS:
        raise InputError(f"{setting} has {len(years)} years; the limit is {MOST_KNOTS}.")
    nodes, knots, levels = model.grid.first_year + np.array(model.grid.times), np.array(years), np.array(values)
    at_nodes, after = np.interp(nodes, knots, levels), np.searchsorted(nodes, knots).clip(1, len(nodes) - 1)
    ends = at_nodes[after - 1], at_nodes[after]
    missed = (
        np.abs(levels - levels.clip(np.minimum(*ends), np.maximum(*ends))) * (knots > nodes[0]) * (knots < nodes[-1])
    )
    size = np.maximum(np.abs(levels), MOST_MISSED * np.abs(levels).max())
    if (is_missed := missed > MOST_MISSED * size).any():
        worst = (missed * is_missed).argmax()
        advice = (
            "This model reads the path only in the years of its grid."
            if model.grid.discrete
            else "Choices are constant between those years, and the paths show only them. Take a shorter time.step."
        )
        text = (
            f"The time grid is too coarse for {setting}: in {knots[worst]:g} it has a peak or a trough between the "
            f"grid's years {nodes[after[worst] - 1]:g} and {nodes[after[worst]]:g}. {advice}"
        )
        if text not in model.warnings:
            model.warnings.append(text)
