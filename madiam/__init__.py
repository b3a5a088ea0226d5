"""Optimal control of climate-economy models. Names are imported on first use, so that the command starts quickly."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from madiam import compat

if TYPE_CHECKING:
    from madiam import policy
    from madiam.api import prepare, run
    from madiam.control import shapes
    from madiam.control.problem import Problem
    from madiam.control.solution import Solution
    from madiam.errors import InfeasibleError, InputError, MadiamError, SolveError
    from madiam.model import Model
    from madiam.results.charts import Chart, Line, Panel
    from madiam.results.result import Column, Findings, Published, Result
    from madiam.results.storage import load
    from madiam.settings import Settings
    from madiam.studies.case import Case

__all__ = [
    "Case",
    "Chart",
    "Column",
    "Findings",
    "InfeasibleError",
    "InputError",
    "Line",
    "MadiamError",
    "Model",
    "Panel",
    "Problem",
    "Published",
    "Result",
    "Settings",
    "Solution",
    "SolveError",
    "load",
    "policy",
    "prepare",
    "run",
    "shapes",
]

compat.install()

_MODULES = {"policy": "policy", "shapes": "control.shapes"}
_HOMES = {
    "api": ("prepare", "run"),
    "control.problem": ("Problem",),
    "control.solution": ("Solution",),
    "errors": ("InfeasibleError", "InputError", "MadiamError", "SolveError"),
    "model": ("Model",),
    "results.charts": ("Chart", "Line", "Panel"),
    "results.result": ("Column", "Findings", "Published", "Result"),
    "results.storage": ("load",),
    "settings": ("Settings",),
    "studies.case": ("Case",),
}


def __getattr__(name: str) -> Any:
    if name in _MODULES:
        return import_module(f"madiam.{_MODULES[name]}")
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"madiam.{home}"), name)
    raise AttributeError(f"module 'madiam' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
