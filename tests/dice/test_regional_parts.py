"""Parts that are written for one world, on models of several regions. Each is held against a setting or formula."""

import numpy as np
import pandas as pd
import pytest

import madiam
from dice.regional import world
from dice.rice import regions

PARTS = """
import casadi as ca

def more_land_use(model):
    model.add("natural emissions", 3 * ca.exp(-0.021 * model.t))

def quadratic(model):
    model.replace("damage", 1 - (1 - 0.003467 * model["warming"] ** 2) / (1 - 0.003467 * 1.39**2))

def unchanged(model):
    model.replace("damage", 1.0 * model["damage"])

def doubled(model):
    model.replace("damage", 2 * model["damage"])

def capture(model):
    removal = model.control("removal_gtco2", 1.0, lower=0, unit="GtCO2/yr", neutral=0.0)
    model.add("emissions", -removal)
    model.add("cost", 10 * removal**2 / 1000)

def bonus(model):
    model.add("utility", 0.01 * model["carbon price"] / 50)
"""


@pytest.fixture(scope="module")
def prepare(tmp_path_factory):
    """A case of three regions, with one of these parts or none."""
    folder = tmp_path_factory.mktemp("parts")
    (folder / "part").mkdir()
    (folder / "regional_parts.py").write_text(PARTS)
    for name in ("more_land_use", "quadratic", "unchanged", "doubled", "capture", "bonus"):
        config = f"# @package _global_\nparts: {{{name}: {{_target_: regional_parts.{name}}}}}\n"
        (folder / f"part/{name}.yaml").write_text(config)
    grids = {"regional": "time.step=25 time.degree=3 time.tolerance=null", "rice2010": "time.horizon=200"}
    for model, table in (("regional", world.BUILT_IN), ("rice2010", regions.BUILT_IN)):
        pd.read_csv(table).query("region in ['US', 'China', 'Africa']").to_csv(folder / f"{model}.csv", index=False)

    def case(model, overrides):
        words = f"model={model} regions.file={folder / model}.csv {grids[model]} solver.starts=1 {overrides}"
        return madiam.prepare(*words.split(), config_dir=folder)

    return case


def figures(case):
    return case.model.figures(case.solve()).figures


@pytest.mark.parametrize("scenario", ["optimal", "nash"])
@pytest.mark.parametrize(
    ("part", "setting"), [("more_land_use", "land.emissions=7.1"), ("quadratic", "damage=quadratic")]
)
def test_a_part_does_what_the_setting_does(prepare, scenario, part, setting):
    ours, theirs = (figures(prepare("regional", f"scenario={scenario} {way}")) for way in (f"+part={part}", setting))
    assert ours == pytest.approx(theirs, rel=1e-5)


@pytest.mark.parametrize(
    ("part", "setting", "tolerance"), [("unchanged", "", 1e-5), ("doubled", "damage.factor=2", 5e-3)]
)
def test_rices_own_costs_and_gains_follow_a_part(prepare, part, setting, tolerance):
    """With a part the SCC takes another route. The factor acts before damage is bounded, and the part after."""
    ours, theirs = (figures(prepare("rice2010", f"scenario=nash {way}")) for way in (f"+part={part}", setting))
    assert ours == pytest.approx(theirs, rel=tolerance)


def test_under_cooperation_a_part_that_changes_nothing_moves_only_rices_scc_and_slightly(prepare):
    """Saving is then no region's own optimum, so it matters whether its rate or investment is held."""
    ours, theirs = (figures(prepare("rice2010", way)) for way in ("+part=unchanged", ""))
    moved = {name for name in theirs if ours[name] != pytest.approx(theirs[name], rel=1e-5)}
    assert moved and all(name.startswith("scc_") for name in moved)
    assert ours["scc_2025_usd_per_tco2"] == pytest.approx(theirs["scc_2025_usd_per_tco2"], rel=0.02)


@pytest.mark.parametrize("model", ["regional", "rice2010"])
def test_removal_earns_each_regions_tax_and_is_off_in_the_baseline(prepare, model):
    case = prepare(model, "+part=capture tax.by_region_usd_per_tco2={US:100,China:40}")
    solution = case.solve()
    # The world's marginal cost is 20 R, and each region has its share of that world.
    assert solution["removal_gtco2"][2] == pytest.approx(case.model.shares @ [5, 2, 0], abs=1e-3)
    sources = solution["industrial_emissions_gtco2"] + solution["land_emissions_gtco2"] - solution["removal_gtco2"]
    assert solution["emissions_gtco2"] == pytest.approx(sources)
    assert not madiam.policy.baseline_of(solution)["removal_gtco2"].any()
    assert [one.name for one in madiam.policy.policies(solution)] == ["tax", "removal_gtco2"]


def test_in_a_nash_equilibrium_removal_answers_to_a_regions_own_cost_of_carbon(prepare):
    case = prepare("rice2010", "+part=capture scenario=nash")
    solution = case.solve()
    assert 20 * solution["removal_gtco2_US"][2:6] == pytest.approx(
        solution["carbon_price_usd_per_tco2_US"][2:6], rel=1e-4
    )


def test_added_utility_counts_in_the_gains(prepare):
    plain, with_bonus = (figures(prepare("regional", f"tax.usd_per_tco2=50 {way}")) for way in ("", "+part=bonus"))
    for name in ("gain_China_percent", "consumption_gain_2100_percent"):
        assert 100 + with_bonus[name] == pytest.approx((100 + plain[name]) * np.exp(0.01))
