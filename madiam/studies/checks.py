"""Checks of the settings that several studies have."""

from collections.abc import Collection
from sys import float_info
from typing import Any

from madiam.errors import InputError, did_you_mean
from madiam.model import Model
from madiam.studies.case import Case

MOST_ITEMS = 8  # knots, leverages or curves
OF_THE_DRAWS = (
    *("samples", "seed", "sampling", "distributions", "correlations", "draws", "draw_columns"),
    *("workers", "scheduler", "worker_wait"),
)


def refuse_changed(case: Case, keys: Collection[str], reason: str) -> None:
    for key in keys:
        if key in case.settings.changed:
            raise InputError(f"{key} {reason}.")


def refuse_without_chance(case: Case) -> None:
    if case.settings.study.get("chance") is None:
        refuse_changed(case, [f"study.{name}" for name in OF_THE_DRAWS], "has no effect without study.chance")


def short_list(case: Case, key: str, most: int = MOST_ITEMS) -> list[float]:
    """A setting's values, each of which costs solves. One number counts as a list."""
    items = given if isinstance(given := case.settings[key], list) else [given]
    if len(items) > most:
        raise InputError(f"{key} has {len(items)} items; the limit is {most}.")
    if len(set(items)) < len(items):
        raise InputError(f"{key} has a value twice.")
    return items


def example_parameter(case: Case) -> str:
    """For a refusal's example: a parameter that this model has, and not at zero."""
    keys = [key for key, value in case.parameters.items() if value]
    return "damage.coefficient" if "damage.coefficient" in keys or not keys else keys[0]


def is_number(value: Any) -> bool:
    """Finite, and no flag."""
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) <= float_info.max


def as_columns(model: Model, names: Any) -> list[str]:
    """The columns that study.columns names, each once."""
    if not (isinstance(names, list) and names):
        example = f"'study.columns=[{next(iter(model.outputs))}]'"
        raise InputError(f"study.columns must be a list of columns of paths.csv, as in {example}.")
    columns = list(dict.fromkeys(map(str, names)))
    for name in columns:
        if name not in model.outputs:
            hint = did_you_mean(name, model.outputs)
            raise InputError(f"study.columns: there is no {name}.{hint} The columns are: {', '.join(model.outputs)}.")
    return columns
