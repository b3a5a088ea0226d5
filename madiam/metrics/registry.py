"""The registry's entries: their facts from registry.yaml, and their formulas from the code."""

import inspect
import pkgutil
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass
from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np
import yaml

from madiam.errors import InputError, did_you_mean
from madiam.metrics import conditions, typeset
from madiam.metrics.variables import Input

PROVENANCE = (
    "Sources, assumptions, uncertainties and weights are those stated by the registry from which these equations "
    "come; we have not checked them against the sources. The notes say where that original is mended."
)


@dataclass(frozen=True)
class Formula:
    """One result of an entry.

    Attributes:
        name, meaning, unit: What the result is.
        symbol: Its name in LaTeX.
        function: Computes it. Its `arguments` are the entry's inputs, or its earlier results.
        condition: Says what is wrong with inputs that do not go together.

    Example:
        >>> formula = find("CLM-001").results["T"]
        >>> formula.unit, formula.arguments
        ('K', ['C', 'C0', 'TCR'])
    """

    name: str
    meaning: str
    unit: str
    symbol: str
    function: Callable[..., Any]
    condition: Callable[..., str | None] | None = None

    @property
    def arguments(self) -> list[str]:
        return list(inspect.signature(self.function).parameters)


@dataclass(frozen=True)
class Entry:
    """One equation of the registry. `evaluate` computes it, and `to_dict` gives it as plain data.

    Attributes:
        id, title, field: What it is.
        weight: How much results depend on it.
        derives_from: The ids of the entries that it builds on.
        sources, assumptions, uncertainty: As the original registry states them.
        notes: Where that original is mended.
        inputs, results: By name, each with its meaning and unit.
        example: Inputs, and the results that they give.

    Example:
        >>> find("FIS-001").evaluate(tau=50, E_covered=20)
        {'R_total': 1.0}
    """

    id: str
    title: str
    field: str
    weight: str
    derives_from: list[str]
    sources: list[str]
    assumptions: list[str]
    uncertainty: str
    notes: list[str]
    inputs: dict[str, Input]
    results: dict[str, Formula]
    example: dict[str, dict[str, Any]]

    def evaluate(self, /, **given: Any) -> dict[str, Any]:
        """Every result whose inputs are given or have defaults. An input that no result uses is refused."""
        values = self.read(given)
        computable = self._computable(set(values), set(given))
        for formula in computable:
            if formula.condition:
                names = inspect.signature(formula.condition).parameters
                if fault := formula.condition(**{name: values[name] for name in names}):
                    raise InputError(f"{self.id}: {fault}.")
            with np.errstate(all="ignore"):
                value = formula.function(**{name: values[name] for name in formula.arguments})
            if not isinstance(value, str) and not np.isfinite(value).all():
                raise InputError(f"{self.id}: these inputs give no finite {formula.name}.")
            values[formula.name] = value
        return {formula.name: np.asarray(values[formula.name]).tolist() for formula in computable}

    def read(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """The given inputs and the defaults, checked."""
        for name in given:
            if name not in self.inputs:
                raise InputError(
                    f"{self.id} has no input {name!r}.{did_you_mean(name, self.inputs)} "
                    f"Its inputs are {', '.join(self.inputs)}."
                )
        return {
            name: variable.read(given.get(name, variable.default))
            for name, variable in self.inputs.items()
            if name in given or variable.default is not None
        }

    def _computable(self, known: set[str], given: set[str]) -> list[Formula]:
        computable = []
        for formula in self.results.values():
            if known.issuperset(formula.arguments):
                computable.append(formula)
                known.add(formula.name)
        unused = given.difference(*(formula.arguments for formula in computable))
        if unused or not computable:
            nearest = max(self.results.values(), key=lambda formula: len(unused.intersection(formula.arguments)))
            missing = [self.inputs[name] for name in nearest.arguments if name not in known]
            needs = "; ".join(f"{variable.name} ({variable.meaning}, unit: {variable.unit})" for variable in missing)
            raise InputError(f"{self.id} needs more to give {nearest.name}: {needs}.")
        return computable

    def to_dict(self) -> dict[str, Any]:
        """Every fact as plain data, with each formula as text and as LaTeX."""
        symbols = {name: variable.symbol for name, variable in (self.inputs | self.results).items()}
        results = []
        for formula in self.results.values():
            lines = typeset.lines(formula.name, formula.function)
            results.append(
                {
                    "name": formula.name,
                    "meaning": formula.meaning,
                    "unit": formula.unit,
                    "symbol": formula.symbol,
                    "formula": [typeset.as_text(line) for line in lines],
                    "latex": [typeset.as_latex(line, symbols) for line in lines],
                    "function": f"{formula.function.__module__}.{formula.function.__name__}",
                }
            )
        inputs = [asdict(variable) | {"allowed": variable.allowed} for variable in self.inputs.values()]
        return vars(self) | {"inputs": inputs, "results": results}


@cache
def entries() -> dict[str, Entry]:
    """The whole registry.

    Returns:
        Each entry by its id.

    Example:
        >>> entries()["EQ-EMI-001"].title
        'Kaya identity'
    """
    facts = yaml.safe_load(files(__package__).joinpath("registry.yaml").read_text(encoding="utf-8"))
    return {id: _entry(id, **entry) for id, entry in facts.items()}


def find(id: str) -> Entry:
    """Look up an equation.

    Args:
        id: Its id in any case, with or without the prefix EQ-.

    Returns:
        The entry.

    Raises:
        InputError: There is no such equation.

    Example:
        >>> find("emi-001").title
        'Kaya identity'
    """
    full = "EQ-" + id.strip().upper().replace("_", "-").removeprefix("EQ-")
    if full not in entries():
        raise InputError(f"There is no equation {id!r}.{did_you_mean(full, entries())} See: madiam-equations list")
    return entries()[full]


def _entry(id: str, inputs: dict[str, Any], results: dict[str, Any], **facts: Any) -> Entry:
    def named(name: str, fields: dict[str, Any]) -> dict[str, Any]:
        return {"name": name, "symbol": typeset.symbol(name)} | fields

    def formula(function: str, condition: str | None = None, **fields: Any) -> Formula:
        check = getattr(conditions, condition) if condition else None
        return Formula(function=pkgutil.resolve_name(function), condition=check, **fields)

    return Entry(
        id=id,
        inputs={name: Input(**named(name, fields)) for name, fields in inputs.items()},
        results={name: formula(**named(name, fields)) for name, fields in results.items()},
        **facts,
    )
