"""The names that release 24cad23 offered, as literal text. Add to these lists, and never change a line."""

import subprocess
import sys

import pytest

import madiam
from madiam.plugins import target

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
