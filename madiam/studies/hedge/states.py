"""The states of the world, from what the user gave."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product
from math import prod
from typing import Any

from madiam.errors import InputError
from madiam.record.formatting import listed
from madiam.studies.case import Case
from madiam.studies.uncertainty import as_flag, as_number, by_key, given, read_set

SETTING = "study.states"
WORDS = ("name", "probability", "relative")
EXAMPLE = "'study.states=[{climate.sensitivity:2,probability:0.6},{climate.sensitivity:5,probability:0.4}]'"
MOST_STATES = 50
LEAST_PROBABILITY = 1e-4  # a lighter branch is lost in the solver's tolerance
ROUNDING = 2e-3  # lets 0.333 stand for a third


@dataclass(frozen=True)
class State:
    name: str
    probability: float
    changes: dict[str, float]  # parameters that differ from the run's own

    def __str__(self) -> str:
        values = listed([f"{key}={value:.4g}" for key, value in self.changes.items()], most=6)
        return f"{self.name} ({values})" if values else self.name


def states_of(case: Case) -> list[State]:
    entries = given(case, "states")
    if isinstance(entries, str):
        entries = read_set(case, entries, SETTING)
    if isinstance(entries, Mapping):
        entries = _combinations(dict(by_key(entries)))
    if not (isinstance(entries, list) and entries and all(isinstance(entry, Mapping) for entry in entries)):
        raise InputError(f"{SETTING} must be a list of states, as in {EXAMPLE}.")
    _refuse_too_many(len(entries))
    lacking = {key for entry in entries for key, _ in by_key(entry)} - {*WORDS, *case.parameters}
    if lacking and SETTING not in case.settings.changed:
        key = "climate.sensitivity" if "climate.sensitivity" in case.parameters else next(iter(case.parameters), "KEY")
        values = ",".join(f"{factor * case.parameters.get(key, 1):.3g}" for factor in (0.75, 1, 1.25))
        raise InputError(
            f"The default {SETTING} vary {min(lacking)}, which this model lacks. Give your own states, as in "
            f"'{SETTING}={{{key}:[{values}]}}'."
        )
    names = [str(entry.get("name", f"state {i}")) for i, entry in enumerate(entries, 1)]
    if len(set(names)) < len(names):
        raise InputError(f"{SETTING}: two states are called {max(names, key=names.count)}.")
    return [
        State(name, probability, _changes(case, name, entry))
        for name, probability, entry in zip(names, _probabilities(entries), entries, strict=True)
    ]


def _combinations(values: dict[str, Any]) -> list[dict[str, Any]]:
    if not values or set(values) & set(WORDS) or not all(isinstance(v, list) and v for v in values.values()):
        raise InputError(
            f"{SETTING} as a mapping gives equally likely values, as in "
            f"'study.states={{climate.sensitivity:[2,3,5]}}'. For other probabilities give a list, as in {EXAMPLE}."
        )
    _refuse_too_many(prod(map(len, values.values())))
    return [dict(zip(values, combination, strict=True)) for combination in product(*values.values())]


def _refuse_too_many(count: int) -> None:
    if count > MOST_STATES:
        raise InputError(f"{SETTING} gives {count} states of the world; the limit is {MOST_STATES}.")


def _probabilities(entries: list[Mapping[str, Any]]) -> list[float]:
    found = [
        as_number(entry["probability"], f"{SETTING}: a probability") for entry in entries if "probability" in entry
    ]
    if not found:
        return [1 / len(entries)] * len(entries)
    if len(found) < len(entries):
        raise InputError(f"{SETTING}: give a probability for every state, or for none to make them equally likely.")
    if min(found) < LEAST_PROBABILITY:
        raise InputError(f"{SETTING}: a probability is {min(found):g}; each must be at least {LEAST_PROBABILITY:g}.")
    if abs(sum(found) - 1) > ROUNDING:
        raise InputError(f"{SETTING}: the probabilities add up to {sum(found):g}, not to 1.")
    return [probability / sum(found) for probability in found]


def _changes(case: Case, name: str, entry: Mapping[str, Any]) -> dict[str, float]:
    relative, changes = as_flag(entry.get("relative", False), f"{SETTING}, {name}: relative"), {}
    for key, value in by_key({key: value for key, value in entry.items() if key not in WORDS}):
        try:
            case.refuse_unknown(key)
            changes[key] = as_number(value, key) * (case.parameters[key] if relative else 1)
            case.refuse_unfit(key, changes[key])
        except InputError as error:
            raise InputError(f"{SETTING}, {name}: {error}") from None
    return changes
