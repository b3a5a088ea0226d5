"""The names that releases offered, as literal text. Add to these lists, and never change a line.

Those of 24cad23 stand here. Those of 57692b1 are in stored/57692b1, with their arguments, and with its settings.
"""

import inspect
import subprocess
import sys
from pathlib import Path
from pkgutil import resolve_name

import pytest

import madiam
from madiam.config.check import fits
from madiam.config.schema import Schema
from madiam.plugins import target

RELEASED = Path(__file__).with_name("stored") / "57692b1"
TARGETS = """
dice.Continuous
dice.Dice2013R
dice.Dice2016R
dice.Dice2023
madiam.climate.damage.bounded_form
madiam.climate.damage.level_and_rate_form
madiam.climate.damage.quadratic_form
madiam.climate.fair.Fair
madiam.climate.linear.Linear
madiam.climate.niccs.Niccs
madiam.climate.three_box.ThreeBox
madiam.economy.business.Madiam
madiam.markets.carbonworld.run
madiam.markets.emissions.run
madiam.markets.power.run
madiam.studies.calibration.calibrate.calibrate
madiam.studies.ensemble.study.ensemble
madiam.studies.hedge.study.hedge
madiam.studies.sensitivity.sensitivity
madiam.studies.simulate.simulate
madiam.studies.solve.solve
madiam.studies.tax.frontier.frontier
madiam.studies.tax.optimal.optimal_tax
dice.Hansel2020
dice.Rice2010
madiam.climate.damage.kalkuhl_wenz_form
madiam.climate.damage.weitzman_form
madiam.climate.fair2.Fair2
madiam.models.carbonworld.run
madiam.models.emissions.run
madiam.models.madiam.model.Madiam
madiam.models.madiam2025.Madiam2025
madiam.models.power.run
madiam.studies.climate_tests.study.climate_tests
"""
MODEL_ATTRIBUTES = """
t year t_start start_year dt p grid title settings headline peaks_until roles price_year notes warnings unlisted
discount reward outputs tax_basis no_policy_note other_policy to_start_today idle_without_policy
"""

IMPORTS = """
from madiam import Case, Chart, Column, Findings, InfeasibleError, InputError, Line, MadiamError, Model, Panel
from madiam import Problem, Published, Result, Settings, Solution, SolveError, load, policy, prepare, run, shapes
from madiam.cli import Sweep, main
from madiam.climate import Climate, add_climate, add_climate_outputs, damage_share, tabulated_state
from madiam.climate import damage, fair, linear, niccs, three_box
from madiam.economy.business import Madiam
from madiam.inputs import CARBON_PRICE, Quantity, Series, Table, quantity_for, read_series, read_table
from madiam.markets.carbonworld import CarbonWorld, LeastCost, run
from madiam.markets.emissions import Parameters, flows, objective, run
from madiam.markets.power import run
from madiam.metrics import equations, formulas, indicators, registry
from madiam.metrics.command import main
from madiam.metrics.indicators import IndicatorInputs, Source
from madiam.policy import add_limits, early_tax_warnings, limit, tax_level, tax_path, tax_source
from madiam.results import storage
from madiam.results.storage import load, read_summary, refuse_used, save, write_whole
from madiam.units import CO2_PER_C, GTC_PER_PPM, HOURS_PER_YEAR, PREINDUSTRIAL_PPM, USD_PER_T
from dice import Continuous, Dice2013R, Dice2016R, Dice2023
import madiam.economy.business
import madiam.markets.power
assert madiam.economy.business.Madiam is Madiam is type(prepare().model)
"""


@pytest.mark.parametrize("name", TARGETS.split())
def test_a_released_target_is_found(name):
    assert callable(target(madiam.Settings({"_target_": name})))


def test_released_imports_work_in_a_new_process_without_a_warning():
    done = subprocess.run([sys.executable, "-W", "error", "-c", IMPORTS], capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr) == (0, "")


def test_a_name_that_never_existed_is_still_missing():
    with pytest.raises(ModuleNotFoundError):
        import madiam.markets.bananas  # noqa: F401


def test_an_old_name_is_the_new_module_itself():
    import madiam.markets.power.network as old

    import madiam.models.power.network as new

    assert old is new and new.__name__ == new.__spec__.name == "madiam.models.power.network"


def test_an_old_target_becomes_the_new_one_and_is_no_change():
    settings = madiam.prepare("model._target_=madiam.economy.business.Madiam").settings
    assert (settings.model["_target_"], settings.changed) == (madiam.prepare().settings.model["_target_"], set())


def broken_promises(line):
    """How today's object fails a caller of `module:name(arguments)`. A default of ... was no literal."""
    name, bracket, arguments = line.partition("(")
    try:
        found = resolve_name(name)
    except (ImportError, AttributeError):
        return [f"{name} is missing"]
    if not bracket:
        return []
    then = inspect.signature(eval(f"lambda {arguments[:-1]}: 0")).parameters
    now = {key: one for key, one in inspect.signature(found).parameters.items() if key != "self"}
    faults = []
    for place, (key, old) in enumerate(then.items()):
        new = now.get(key)
        if new is None and old.kind is old.KEYWORD_ONLY and any(one.kind is one.VAR_KEYWORD for one in now.values()):
            continue  # handed on to a base class
        if new is None or (
            old.kind is old.POSITIONAL_OR_KEYWORD and (list(now).index(key), new.kind) != (place, old.kind)
        ):
            faults.append(f"{key} is missing or has moved")
        elif old.default is not old.empty and (new.default is new.empty or old.default not in (..., new.default)):
            faults.append(f"{key} has another default")
    needed = (key for key, new in now.items() if new.default is new.empty and "VAR" not in new.kind.name)
    faults += [f"{key} is new, and has no default" for key in needed if key not in then]
    return [f"{name}: {fault}" for fault in faults]


def test_released_names_take_the_released_arguments():
    assert [
        fault for line in (RELEASED / "names.txt").read_text().splitlines() for fault in broken_promises(line)
    ] == []


@pytest.mark.parametrize(
    "line", ["madiam:gone", "madiam:load(path)", "madiam:load()", "madiam:Source(column, factor=2)"]
)
def test_a_broken_promise_is_noticed(line):
    assert broken_promises(line)


def test_a_model_has_the_released_attributes():
    model = madiam.prepare("model=madiam2025").model
    assert [name for name in MODEL_ATTRIBUTES.split() if not hasattr(model, name)] == []


def test_released_choices_still_go_together_and_have_the_released_settings():
    for line in (RELEASED / "settings.txt").read_text().splitlines():
        choices, _, keys = line.partition(":")
        chosen = dict(word.split("=") for word in choices.split())
        schema = Schema.of(chosen)
        assert all(schema.find(f"{group}/{option}") and fits(schema, group) for group, option in chosen.items()), line
        assert set(keys.split()) <= set(schema.entries), choices
