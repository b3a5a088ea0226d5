"""A row of iamc.csv says which run it is from, and what its numbers are counted from."""

from pathlib import Path

import pandas as pd
import pytest

import madiam
from madiam import Column
from madiam.config.changes import identity
from madiam.results.iamc import iamc_rows, scenario_name

STORED = Path(__file__).parents[1] / "stored/format1"


@pytest.fixture
def name_of(make_result):
    """The Scenario of a run with these settings, with no solve."""

    def name(*strings, in_sweep=False, **keywords):
        case = madiam.prepare(*strings, **keywords)
        result = case.labelled(make_result())
        result.summary |= identity(result.config, case.schema, in_sweep)
        return scenario_name(result)

    return name


@pytest.mark.parametrize(
    ("overrides", "name"),
    [
        ("report=false", "cwb"),
        ("model=dice2023 scenario=base", "base"),
        ("tax.usd_per_tco2=50.0 climate=fair", "cwb with climate=fair tax.usd_per_tco2=50"),
        ("model=dice study=ensemble study.seed=7 study.workers=1", "optimal with study=ensemble study.seed=7"),
        ("tax.usd_per_tco2=50 run_name=Fifty", "Fifty"),
    ],
)
def test_a_plain_scenario_keeps_its_name_and_any_other_run_says_how_it_differs(name_of, overrides, name):
    assert name_of(*overrides.split()) == name


def test_jobs_given_one_name_still_differ(name_of):
    assert name_of("tax.factor=2", run_name="Mine", in_sweep=True) == "Mine with tax.factor=2"


def test_a_name_is_no_change_to_the_model(solved):
    named = madiam.run(model="dice2016r", run_name="Mine")
    assert named.summary["published"] == solved("model=dice2016r").summary["published"] != []
    assert list(iamc_rows(named))[1][:2] == ["dice2016r", "Mine"]


def test_a_users_own_scenario_is_plain(name_of, tmp_path):
    (tmp_path / "scenario").mkdir()
    (tmp_path / "scenario/mine.yaml").write_text("# @package _global_\nscenario: {name: mine}\ntax: {usd_per_tc: 9}\n")
    assert name_of(scenario="mine", config_dir=tmp_path) == "mine"


def test_runs_differ_by_a_files_content_and_by_the_end_of_a_long_list(name_of, tmp_path):
    names = set()
    for last in (1, 2):
        (tmp_path / "tax.csv").write_text(f"year,tax (USD/tCO2)\n2025,{last}\n")
        names.add(name_of(tax={"file": tmp_path / "tax.csv"}))
        names.add(name_of(tax={"knots_usd_per_tc": [1000] * 100 + [last]}))
    assert len(names) == 4 and max(map(len, names)) <= 200


def test_a_result_with_no_record_of_its_changes_is_named_by_its_config(make_result):
    result = madiam.prepare(model="dice2016r").labelled(make_result())
    assert scenario_name(result) == "optimal"
    result.config["damage"]["coefficient"] = 0.004
    assert scenario_name(result) == "optimal with damage.coefficient=0.004"


@pytest.mark.parametrize(
    ("column", "unit"),
    [
        (Column("Price", "USD_2010/tC", ("Price|Carbon", "USD/t CO2", 1)), "USD_2010/t CO2"),
        (Column("Price", "bn EUR/yr"), "bn EUR/yr (price year unknown)"),
        (Column("Price", "USD/tC at the output of 2000"), "USD/tC at the output of 2000 (price year unknown)"),
        (Column("Intensity", "kgCO2/USD_2019"), "kgCO2/USD_2019"),
        (Column("Warming since 1850-1900", "K", ("Temperature|Global Mean", "K", 1)), "K since 1850-1900"),
        (Column("Warming", "K", ("Temperature|Global Mean", "K", 1)), "K (baseline unknown)"),
    ],
)
def test_a_unit_says_what_it_is_counted_from(column, unit):
    paths = pd.DataFrame({"year": [2000], "a": 1.0})
    result = madiam.Result.build("", "simulated", None, paths, madiam.Findings(labels={"a": column}))
    assert list(iamc_rows(result))[1][4] == unit


def test_results_of_the_first_release_get_their_baselines_and_price_years():
    old, dice = ({row[3]: row[4] for row in iamc_rows(madiam.load(STORED / name))} for name in ("madiam", "dice"))
    assert (old["Temperature|Global Mean"], dice["Temperature|Global Mean"]) == ("K since 1915", "K since 1750")
    assert old["Price|Carbon"] == "USD/t CO2 (price year unknown)"
    assert dice["Model-specific|Social cost of carbon"] == dice["Price|Carbon"].replace("t CO2", "tCO2") != "USD/tCO2"


def components_and_total(result):
    """Summed as pyam's check_aggregate does: all variables one level down, in each region."""
    header, *rows = iamc_rows(result)
    table = pd.DataFrame(rows, columns=header).set_index("Region")
    chosen = (table["Variable"].str.fullmatch(rf"Emissions\|CO2{level}") for level in (r"\|[^|]+", ""))
    return [table[rows].set_index("Variable", append=True).iloc[:, 3:] for rows in chosen]


@pytest.mark.parametrize("model", ["dice2016r", "dice2023", "emissions", "madiam2025", "netzero", "rice2010"])
def test_emissions_add_up(solved, model):
    components, total = (table.groupby("Region").sum() for table in components_and_total(solved(f"model={model}")))
    pd.testing.assert_frame_equal(components, total, rtol=1e-9, atol=1e-4)


@pytest.mark.parametrize(("total", "other"), [(30.0, [-5000]), (35.0, [])])
def test_what_a_users_model_leaves_over_is_called_other(total, other):
    paths = pd.DataFrame({"year": [2050], "net": total, "fuels": 35.0})
    variables = {"net": "Emissions|CO2", "fuels": "Emissions|CO2|Energy"}
    labels = {name: Column(name, "GtCO2/yr", (variable, "Mt CO2/yr", 1e3)) for name, variable in variables.items()}
    components, _ = components_and_total(
        madiam.Result.build("", "simulated", None, paths, madiam.Findings(labels=labels))
    )
    assert components.query("Variable == 'Emissions|CO2|Other'")[2050].tolist() == other
