"""The names that earlier releases had, and what they are called now. This is the only place that knows them."""

import sys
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


def current_name(name: str) -> str:
    """Today's name of a module, or of a `_target_` in one. Any other text comes back as it is."""
    old = max((old for old in RENAMED if f"{name}.".startswith(f"{old}.")), key=len, default=None)
    return name if old is None else RENAMED[old] + name.removeprefix(old)


def current_value(key: str, value: Any) -> Any:
    """A stored setting as this release writes it."""
    return current_name(value) if key.endswith("._target_") and isinstance(value, str) else value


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
