"""The names that earlier releases had, and what they are called now. This is the only place that knows them."""

import sys
from dataclasses import replace
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType
from typing import Any

# A row covers every name below it, and the longest match wins.
RENAMED = {
    "madiam.economy": "madiam.models.madiam",
    "madiam.economy.business": "madiam.models.madiam.model",
    "madiam.markets": "madiam.models",
    "madiam.results.storage": "madiam.results.result",
}
# Settings whose default is not what earlier releases did without them. A stored file that lacks one gets this value.
BEFORE: dict[str, Any] = {
    "economy.adjustment_cost": 0.0,
    "solver.starts": 1,
    "time.tolerance": None,
}
MOVED_TO_NLP = ("blocks", "kept", "learn_year", "readout", "symbols", "transcription")  # from Problem
# Words in the comment of a user's setting that stood for the tokens "or null" and "or list" of its range.
RANGE_PHRASES = {"; null ": "null", "or a list": "list"}
FREE_RANGE_PHRASES = {"[[": "list of lists", "a list": "list"}
PROBLEM_METHODS = {"neutral": "baseline"}
STUDY_LIST = "model.studies"  # the studies that a model allows; now study.needs and model.lacks
BASELINE_HOOK = "without_policy"  # it leads to `solve_baseline`, so a call by this name obeys an override of either


def current_name(name: str) -> str:
    """Today's name of a module, or of a `_target_` in one. Any other text comes back as it is."""
    old = max((old for old in RENAMED if f"{name}.".startswith(f"{old}.")), key=len, default=None)
    return name if old is None else RENAMED[old] + name.removeprefix(old)


def current_value(key: str, value: Any) -> Any:
    """A stored setting as this release writes it."""
    return current_name(value) if key.endswith("._target_") and isinstance(value, str) else value


class ReleasedHooks:
    """What `Model` had before it had instruments."""

    def without_policy(self: Any, solution: Any) -> Any:
        """For studies: the old name of `solve_baseline`."""
        return self.solve_baseline(solution)

    def describe_tax(self: Any, solution: Any) -> tuple[str, float] | None:
        """For studies: a run's tax in words and its first year, or None. An override replaces the tax's own words."""
        tax = self._registered.get("tax")
        if tax is None:
            is_on = any(solution.values[key] for key in self.neutral_values if key.startswith("tax."))
            return ("a carbon tax", self.grid.first_year) if is_on else None
        return (tax.in_words(solution), tax.first_year(solution)) if tax.is_on(solution) else None


def with_described_tax(model: Any, instruments: dict[str, Any], kind: type) -> dict[str, Any]:
    """A model's instruments, with the words of its `describe_tax` if it overrides that. `kind` is `Instrument`."""
    if getattr(model.describe_tax, "__func__", None) is ReleasedHooks.describe_tax:
        return instruments
    loose = [name for name in instruments if name.startswith("tax.")]
    tax = instruments.get("tax") or kind("tax", (*loose, "tax"))

    class Described(kind):
        def is_on(self, solution: Any) -> bool:
            return model.describe_tax(solution) is not None or tax.is_on(solution)

    def said(solution: Any) -> tuple[str, float]:
        return model.describe_tax(solution) or (tax.in_words(solution), tax.first_year(solution))

    words = {"describe": lambda solution: said(solution)[0], "start": lambda solution: said(solution)[1], "brief": None}
    others = {name: one for name, one in instruments.items() if name not in ("tax", *loose)}
    return {"tax": replace(Described(**vars(tax)), **words)} | others


class _OldNames:
    """An import hook. An old name gives the very module that has the new one, so no class exists twice."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        new = current_name(name)
        return ModuleSpec(name, self) if new != name and find_spec(new) else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(current_name(module.__name__))


def install() -> None:
    """The hook goes first: Python would otherwise find the files below an old package, and load them a second time."""
    sys.meta_path.insert(0, _OldNames())
