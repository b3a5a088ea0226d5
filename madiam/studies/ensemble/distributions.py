"""The distributions of uncertain parameters, and their correlations, from what the user gave."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from math import inf
from typing import Any

import numpy as np
import scipy  # it loads scipy.stats on first use, which takes a second

from madiam.errors import InputError, did_you_mean
from madiam.studies.case import Case
from madiam.studies.checks import example_parameter
from madiam.studies.uncertainty import SETS, as_flag, as_number, by_key, given, read_set

SETTING = "study.distributions"
# For each kind: the number that is the run's own value unless given, and those that must be given.
KINDS = {
    "normal": ("mean", ("sd",)),
    "lognormal": ("median", ("sigma",)),
    "triangular": ("mode", ("min", "max")),
    "uniform": (None, ("min", "max")),
}
WORDS = ("kind", "relative", "optional", "source")
FIELDS = (*WORDS, "mean", "sd", "median", "sigma", "mode", "min", "max")
EXAMPLE = "'study.distributions={climate.sensitivity:{kind:uniform,min:2,max:4}}'"
LEAST_IN_RANGE = 0.1  # a distribution that lies almost wholly outside its setting's range is a slip of units
LEAST_IN_BOUNDS = 1e-9


@dataclass(frozen=True)
class Distribution:
    """A parameter is `factor` times a variable that follows `law`, cut to the range of probabilities `kept`."""

    key: str
    law: Any
    factor: float
    kept: tuple[float, float]
    allowed: tuple[float, float]
    description: str
    source: str
    cut: float  # the probability lost to the setting's range, beyond the distribution's own bounds

    def quantile(self, u: np.ndarray) -> np.ndarray:
        first, last = self.kept if self.factor > 0 else self.kept[::-1]
        return np.clip(self.factor * self.law.ppf(first + u * (last - first)), *self.allowed)


def distributions_of(case: Case, own_sets: bool = True) -> list[Distribution]:
    """In the order of their keys, so that the order of writing does not change the draws.

    Without `own_sets`, the set `default` leaves out those that are named after the model and its parts.
    """
    entries: dict[str, Any] = {}
    for tree in _mappings(case, given(case, "distributions"), own_sets):
        for key, entry in by_key(tree, FIELDS):
            if entry is None and key not in entries:
                raise InputError(f"{SETTING}: null removes {key} from an earlier set in a list, and none has it.")
            entries[key] = entry
    found = [_distribution(case, key, entries[key]) for key in sorted(entries) if entries[key] is not None]
    if not any(found):
        example = f"'{SETTING}={{{example_parameter(case)}:{{kind:uniform,min:0.9,max:1.1,relative:true}}}}'"
        raise InputError(f"{SETTING} has no parameter of this model. Give some, as in {example}.")
    return list(filter(None, found))


def _mappings(case: Case, item: Any, own_sets: bool, within: tuple[str, ...] = ()) -> Iterator[Mapping[str, Any]]:
    """A mapping, a set's name, a file, or a list of these, as mappings in their order. A set may be a list too."""
    if isinstance(item, Mapping):
        yield item
    elif isinstance(item, list):
        for part in item:
            yield from _mappings(case, part, own_sets, within)
    elif not isinstance(item, str):
        raise InputError(f"{SETTING} must give a distribution for each parameter, as in {EXAMPLE}.")
    elif item in within:
        raise InputError(f"{SETTING}: the set {item} includes itself.")
    elif item.lower().endswith((".csv", ".xlsx")):
        raise InputError(f"{SETTING} takes distributions. Give a table of draws as study.draws.")
    else:
        more = _sets_of_the_run(case, own_sets) if item == "default" else []
        yield from _mappings(case, [read_set(case, item, SETTING), *more], own_sets, (*within, item))


def _sets_of_the_run(case: Case, own_sets: bool) -> list[str]:
    """The sets named after the run's climate, damage function, model and parts. What the user chose comes later."""
    schema = case.schema
    modules = [group for group in ("climate", "damage") if group in schema.choices]
    chosen = [group for group in modules if schema.choices[group] != schema.usual.get(group)]
    groups = [*(group for group in modules if group not in chosen), "model", *chosen] if own_sets else modules
    names = [name for group in groups for name in reversed(schema.lineage(group))]
    names += case.model.part_names if own_sets else []
    return [name for name in names if name in schema.options(SETS) and name != "default"]


def correlations_of(case: Case, keys: list[str]) -> np.ndarray | None:
    """The correlation matrix of the normal scores that have the given rank correlations."""
    triples = given(case, "correlations")
    if triples in (None, []):
        return None
    if not (isinstance(triples, list) and all(isinstance(item, list) and len(item) == 3 for item in triples)):
        raise InputError(
            "study.correlations lists two parameters and a number for each pair, as in "
            "'study.correlations=[[climate.sensitivity,damage.coefficient,0.5]]'."
        )
    matrix, seen = np.eye(len(keys)), set()
    for first, second, value in triples:
        for key in (first, second):
            if key not in keys:
                raise InputError(f"study.correlations: {key} is not drawn. Those drawn are: {', '.join(keys)}.")
        pair, rank = frozenset((first, second)), as_number(value, f"The correlation of {first} and {second}")
        if len(pair) == 1 or pair in seen:
            raise InputError(f"study.correlations: {first} and {second} must be two parameters, and paired only once.")
        if not -1 < rank < 1:
            raise InputError(f"The correlation of {first} and {second} is {rank:g}; it must be in the range (-1, 1).")
        seen.add(pair)
        i, j = keys.index(first), keys.index(second)
        matrix[i, j] = matrix[j, i] = 2 * np.sin(np.pi * rank / 6)
    if np.linalg.eigvalsh(matrix)[0] < 1e-12:
        raise InputError("study.correlations contradict each other: their matrix is not positive definite.")
    return matrix


def _distribution(case: Case, key: str, entry: Any) -> Distribution | None:
    where = f"{SETTING}: {key}"
    if not isinstance(entry, Mapping) or str(entry.get("kind")) not in KINDS:
        raise InputError(f"{where} needs a kind ({', '.join(KINDS)}) and its numbers, as in {EXAMPLE}.")
    if as_flag(entry.get("optional", False), f"{where}: optional") and not case.parameters.get(key):
        return None
    case.refuse_unknown(key)
    own, relative = case.parameters[key], as_flag(entry.get("relative", False), f"{where}: relative")
    if relative and own == 0:
        raise InputError(f"{where} is relative to this run's value, which is zero.")
    numbers = _numbers(entry, 1.0 if relative else own, where)
    law, factor = _law(entry["kind"], numbers, where), own if relative else 1.0

    setting = case.schema.entry(key)
    own_bounds = law.cdf([numbers.get("min", -inf), numbers.get("max", inf)])
    if np.ptp(own_bounds) < LEAST_IN_BOUNDS:
        raise InputError(f"{where} has almost no probability between its min and max.")
    kept = np.clip(law.cdf(np.sort(np.array(setting.interval) / factor)), *own_bounds)
    share = np.ptp(kept) / np.ptp(own_bounds)
    if share < LEAST_IN_RANGE:
        raise InputError(f"{where} lies mostly outside the setting's range, {setting.allowed}. Check its unit.")
    inside = np.nextafter(setting.interval, setting.interval[::-1])  # an end of the range may be open
    description = f"{entry['kind']}({', '.join(f'{name} {value:g}' for name, value in numbers.items())})"
    description += f" times {own:g}" if relative else ""
    source = str(entry.get("source", "Given by the user"))
    return Distribution(key, law, factor, tuple(kept), tuple(inside), description, source, float(1 - share))


def _numbers(entry: Mapping[str, Any], own: float, where: str) -> dict[str, float]:
    centre, needed = KINDS[entry["kind"]]
    known = list(dict.fromkeys(filter(None, (centre, *needed, "min", "max"))))
    for name in map(str, entry):
        if name not in (*known, *WORDS):
            hint = did_you_mean(name, [*known, *WORDS])
            raise InputError(f"{where}: a {entry['kind']} has no {name}.{hint} Its numbers are: {', '.join(known)}.")
    if missing := [name for name in needed if name not in entry]:
        raise InputError(f"{where}: a {entry['kind']} needs {' and '.join(missing)}.")
    values = {str(centre): own} | dict(entry)
    return {name: as_number(values[name], f"{where}: {name}") for name in known if name in values}


def _law(kind: str, numbers: Mapping[str, float], where: str) -> Any:
    low, high = numbers.get("min", -inf), numbers.get("max", inf)
    if low >= high:
        raise InputError(f"{where}: min must be less than max.")
    for name in ("sd", "sigma", "median"):
        if numbers.get(name, 1) <= 0:
            raise InputError(f"{where}: {name} is {numbers[name]:g}; it must be above zero.")
    if kind == "normal":
        return scipy.stats.norm(numbers["mean"], numbers["sd"])
    if kind == "lognormal":
        return scipy.stats.lognorm(numbers["sigma"], scale=numbers["median"])
    if kind == "uniform":
        return scipy.stats.uniform(low, high - low)
    if not low <= numbers["mode"] <= high:
        raise InputError(f"{where}: the mode is {numbers['mode']:g}; give one between min and max.")
    return scipy.stats.triang((numbers["mode"] - low) / (high - low), low, high - low)
