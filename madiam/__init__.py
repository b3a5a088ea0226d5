"""Optimal control of climate-economy models. Names are imported on first use, so that the command starts quickly."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from madiam import compat

if TYPE_CHECKING:
    from madiam import policy, welfare
    from madiam.api import prepare, run, sweep
    from madiam.control import shapes
    from madiam.control.problem import Problem, Solution
    from madiam.errors import InfeasibleError, InputError, MadiamError, SolveError
    from madiam.game import Game
    from madiam.instruments import Instrument
    from madiam.metrics.indicators import Source
    from madiam.model import Model
    from madiam.record import formatting
    from madiam.record.charts import Chart, Line, Panel
    from madiam.record.record import Check, Column, Findings, KeyFigure, Published
    from madiam.results.gathering import compare, load
    from madiam.results.result import Result
    from madiam.results.sweep import Sweep
    from madiam.roles import Roles
    from madiam.settings import Settings
    from madiam.studies.case import Case

__all__ = [
    "Case",
    "Chart",
    "Check",
    "Column",
    "Findings",
    "Game",
    "InfeasibleError",
    "InputError",
    "Instrument",
    "KeyFigure",
    "Line",
    "MadiamError",
    "Model",
    "Panel",
    "Problem",
    "Published",
    "Result",
    "Roles",
    "Settings",
    "Solution",
    "SolveError",
    "Source",
    "Sweep",
    "compare",
    "formatting",
    "load",
    "policy",
    "prepare",
    "run",
    "shapes",
    "sweep",
    "welfare",
]

compat.install()

_MODULES = {"formatting": "record.formatting", "policy": "policy", "shapes": "control.shapes", "welfare": "welfare"}
_HOMES = {
    "api": ("prepare", "run", "sweep"),
    "control.problem": ("Problem", "Solution"),
    "errors": ("InfeasibleError", "InputError", "MadiamError", "SolveError"),
    "game": ("Game",),
    "instruments": ("Instrument",),
    "metrics.indicators": ("Source",),
    "model": ("Model",),
    "roles": ("Roles",),
    "record.charts": ("Chart", "Line", "Panel"),
    "record.record": ("Check", "Column", "Findings", "KeyFigure", "Published"),
    "results.gathering": ("compare", "load"),
    "results.result": ("Result",),
    "results.sweep": ("Sweep",),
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
