"""The standard tests, against a Runge-Kutta prototype on the full record and against a module with closed forms."""

import re
from pathlib import Path

import numpy as np
import pytest

import madiam
from madiam.studies.climate_tests import history
from madiam.studies.climate_tests.stepper import Stepper

# Airborne after 20, 100 and 1000 years, its integral, warming after 20 years, ECS, TCR, TCRE, ZEC, ppm in 2024.
PROTOTYPE = {
    "niccs": (0.620, 0.375, 0.179, 51.8, 0.155, 2.39, 1.409, 1.380, 0.035, 450.3),
    "niccs_historical": (0.529, 0.298, 0.161, 43.4, 0.139, 2.39, 1.409, 1.196, -0.044, 421.4),
    "linear": (0.641, 0.365, 0.143, 52.5, 0.220, 2.5, 1.873, 1.962, -0.343, 469.6),
    "three_box": (0.727, 0.599, 0.402, 67.2, 0.158, 3.1, 1.557, 1.908, 0.838, 519.7),
    "fair": (0.549, 0.428, 0.297, 50.1, 0.177, 3.003, 1.809, 1.564, 0.005, 430.7),
    "fair2": (0.483, 0.362, 0.222, 44.0, 0.149, 3.012, 1.749, 1.415, -0.020, 421.5),
    "cdice": (0.581, 0.429, 0.256, 53.3, 0.206, 3.25, 1.959, 1.920, -0.036, 477.4),
}
# The record's is 0.05 for the prototype's rounding, and 0.1 for our outline of the emissions.
TOLERANCES = (0.002, 0.002, 0.002, 0.1, 0.002, 0.002, 0.002, 0.002, 0.002, 0.15)
DOCS = (Path(__file__).parents[2] / "docs/climate.md").read_text()
OWN = """
from madiam.climate import Climate

class Half(Climate):
    STATES = ("M",)

    def __init__(self, model, p, initial, other_forcing):
        self.model, self.M = model, model.state("M", initial[0], scale=100)
        self.co2_ppm = model.lifted("ppm", self.M / 2.123, lower=1, scale=300)
        self.warming, self.warming_rate = p.sensitivity * (self.M / 600 - 1), 0.0

    def drive(self, emissions_gtc):
        self.model.rate(self.M, emissions_gtc / 2)
"""


@pytest.mark.parametrize("name", PROTOTYPE)
def test_each_module_and_its_row_in_the_docs(name):
    result = madiam.run("study=climate_tests", f"climate={name}")
    table = result.tables["climate_tests"]
    assert (abs(table["value"].to_numpy() - PROTOTYPE[name]) <= TOLERANCES).all(), table["value"].tolist()
    assert result.summary["figures"] == dict(zip(table["test"], table["value"], strict=True))

    cells = re.findall(rf"^\| `{name}` \| ([*\d].*\d\**) \|$", DOCS, re.MULTILINE)[0].split(" | ")
    shown = [cell.strip("*") for cell in cells]
    assert shown == [
        f"{value:z.{len(text.partition('.')[2])}f}" for value, text in zip(table["value"], shown, strict=True)
    ]
    assert ["*" in cell for cell in cells] == (table["verdict"] != "inside").tolist()
    assert len(result.summary["warnings"]) == sum("*" in cell for cell in cells)


@pytest.mark.parametrize(("name", "years"), [("niccs", (1915, 2025)), ("linear", (2025,)), ("cdice_mesmo", (1915,))])
def test_tabulated_states_are_where_the_record_leads(name, years):
    climate = madiam.prepare("model=dice", f"climate={name}").settings.climate
    stepper = Stepper(climate)
    run = stepper.emit(stepper.start, history.outline().emissions)
    for year in years:
        there = climate[f"state_{year}"]
        warming = {"niccs": there[8:10], "linear": there[5:], "cdice_mesmo": there[3:4]}[name]
        assert run[year - 1750].warming == pytest.approx(sum(warming), abs=0.005)


@pytest.fixture
def own(tmp_path):
    (tmp_path / "climate").mkdir()
    (tmp_path / "half_stays.py").write_text(OWN)

    def run(state):
        config = (
            f"# @package _global_\nclimate:\n  name: half\n  _target_: half_stays.Half\n  sensitivity: 3.0\n  {state}"
        )
        (tmp_path / "climate/half.yaml").write_text(config)
        return madiam.run("study=climate_tests", "climate=half", config_dir=tmp_path)

    return run


def test_a_users_module_gives_its_closed_forms(own):
    """Half of each tonne stays for good, and warming is linear in it."""
    result = own("state_1750: [600.0]")
    expected = [0.5, 0.5, 0.5, 50, 0.25, 3, 3 * (1.01**70 - 1), 2.5, 0]
    assert list(result.summary["figures"].values())[:9] == pytest.approx(expected, abs=1e-6)
    assert np.diff(result.tables["one_percent"]["emitted_gtc"])[-50:] == pytest.approx(0, abs=1e-6)
    assert len(result.plot().axes) == 1


def test_a_module_that_is_not_at_rest_is_asked_for_its_equilibrium(own):
    with pytest.raises(madiam.InputError, match=r"does not rest at M=0.*climate\.state_1750"):
        own("")


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ("model=dice_hansel2020", "model=dice_hansel2020.*climate="),
        ("tax.usd_per_tco2=50", r"tax\.usd_per_tco2"),
    ],
)
def test_what_plays_no_part_is_refused(overrides, message):
    with pytest.raises(madiam.InputError, match=message):
        madiam.run("study=climate_tests", overrides)
