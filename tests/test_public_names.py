"""Every public name says what it does, takes and returns, and has an example that runs.

Examples may use `madiam`, `ca` and `np`; the DICE-2016R `case` with its `solution` and `result`; and a small `model`
with a state `x` and a control `u`.
"""

import doctest
import inspect
import re
from functools import cache
from importlib import import_module

import casadi as ca
import numpy as np
import pytest

import madiam

MODULES = """
madiam madiam.policy madiam.welfare madiam.control.shapes madiam.inputs
madiam.climate madiam.climate.damage madiam.climate.fair madiam.climate.fair2 madiam.climate.linear madiam.climate.niccs
madiam.climate.three_box madiam.metrics.equations madiam.metrics.formulas madiam.metrics.indicators
madiam.metrics.registry madiam.models.madiam madiam.models.madiam2025 madiam.models.netzero
madiam.models.carbonworld madiam.models.emissions madiam.models.power
madiam.record.formatting madiam.results.result dice
"""
SEARCH = [
    f"madiam.studies.tax.{name}"
    for name in ("level.cost_effective", "targets.Target", "targets.WarmingLimit", "targets.Budget", "targets.NetZero")
]
INTERNAL = ("For the engine:", "For studies:")  # how the docstring of a method that users never call begins


def public_names():
    found = {}
    for module in map(import_module, MODULES.split()):
        own = [name for name, item in vars(module).items() if getattr(item, "__module__", None) == module.__name__]
        for name in getattr(module, "__all__", [name for name in own if not name.startswith("_")]):
            if inspect.isclass(item := getattr(module, name)) or inspect.isfunction(inspect.unwrap(item)):
                found.setdefault(item, f"{module.__name__}.{name}")
    for name in SEARCH:
        module, _, attribute = name.rpartition(".")
        found[getattr(import_module(module), attribute)] = name
    # The methods of the main classes count too. A subclass that overrides one shares its description.
    for cls in (getattr(madiam, name) for name in madiam.__all__):
        for name, method in inspect.getmembers(cls, inspect.isroutine) if inspect.isclass(cls) else ():
            is_ours = str(getattr(method, "__module__", "")).startswith("madiam") and not name.startswith("_")
            if is_ours and callable(method) and not (method.__doc__ or "").startswith(INTERNAL):
                found.setdefault(method, f"madiam.{cls.__name__}.{name}")
    return {name: item for item, name in found.items()}


NAMES = public_names()


@cache
def dice():
    case = madiam.prepare("model=dice2016r")
    solution = case.solve()
    return {"case": case, "solution": solution, "result": case.result(solution), "settings": case.settings}


def toy():
    settings = madiam.Settings({"time": {"step": 1, "horizon": 10, "degree": 2}, "toy": {"harm": 2.0}})
    model = madiam.Model("Toy", settings, first_year=2025)
    return {"model": model, "x": model.state("x", 1.0, unit="1"), "u": model.control("u", 0.0)}


@pytest.mark.parametrize("name", NAMES)
def test_it_explains_itself_and_its_example_runs(name, tmp_path, monkeypatch):
    item = NAMES[name]
    text = inspect.cleandoc(item.__doc__ or "")
    described, _, example = text.partition("Example:")
    assert described.strip() and ">>>" in example
    if inspect.isroutine(item):
        signature = inspect.signature(item)
        assert [
            word for word in signature.parameters if word != "self" and not re.search(rf"\b{word}\b", described)
        ] == []
        assert signature.return_annotation in (None, "None") or "Returns:" in described
        assert "Raises:" in described or not re.search(r"^\s*raise \w+Error\(", inspect.getsource(item), re.MULTILINE)

    monkeypatch.chdir(tmp_path)
    names = vars(inspect.getmodule(item)) | {"madiam": madiam, "ca": ca, "np": np} | dice() | toy()
    test = doctest.DocTestParser().get_doctest(text, names, name, None, 0)
    assert doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS).run(test).failed == 0
