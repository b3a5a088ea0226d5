"""RICE-2010. Unless a test names Nordhaus, its figures are from a separate prototype that used best responses."""

import numpy as np
import pandas as pd
import pytest

import madiam
from dice.rice.regions import BUILT_IN

PER_TC = 3.666
PRICE, SCC = "carbon_price_usd_per_tco2", "scc_usd_per_tco2"
NAMES = pd.read_csv(BUILT_IN)["region"].tolist()
SIZES = ["population_millions", "output_tn_usd", "capital_tn_usd", "emissions_gtc"]


def by_region(result, column, year):
    table = result.tables["regions"]
    return table[table["year"] == year].set_index("region")[column]


def gains(result):
    return result.tables["gains"].set_index("region")["gain_percent"]


def world(result, column, years):
    return result.paths.set_index("year")[column][years].to_numpy()


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    """Overrides for a world of three regions and 300 years."""
    path = tmp_path_factory.mktemp("rice") / "three.csv"
    pd.read_csv(BUILT_IN).query("region in ['US', 'EU', 'China']").to_csv(path, index=False)
    return f"model=rice2010 regions.file={path} time.horizon=300"


@pytest.mark.parametrize(
    ("overrides", "warming", "prices", "us_china_africa"),
    [
        ("scenario=nash", [3.4089, 5.1506], [5.36, 22.48, 60.03], [0.242, 0.253, 0.321]),
        ("scenario=optimal", [2.7897, 2.9002], [40.82, 164.18, 489.82], [0.071, -0.040, 0.416]),
        ("economy.saving=base", [2.7880, 2.8974], [39.99, 163.86, 493.76], [0.462, 0.586, 0.823]),
        ("scenario=limit2", [1.9997, 2.0000], [82.28, 517.99, 661.60], [-0.113, -0.340, 0.427]),
    ],
)
def test_the_prototypes_solutions(solved, overrides, warming, prices, us_china_africa):
    result = solved(f"model=rice2010 {overrides}")
    assert [*world(result, "warming_k", [2105]), result.paths["warming_k"].max()] == pytest.approx(warming, abs=1e-4)
    assert PER_TC * world(result, PRICE, [2015, 2055, 2105]) == pytest.approx(prices, abs=0.01)
    assert gains(result)[["US", "China", "Africa"]].tolist() == pytest.approx(us_china_africa, abs=1e-3)
    assert gains(result).is_monotonic_decreasing
    # Negishi weights shift saving, which the world's pooled consumption counts as a gain that no region has.
    world_gain = result.summary["figures"]["consumption_gain_2100_percent"]
    is_beyond_all = world_gain > result.tables["gains"]["gain_2100_percent"].max()
    assert is_beyond_all or overrides != "scenario=optimal"
    assert [f"{world_gain:+.2f}%" in text for text in result.summary["warnings"]] == [True] * int(is_beyond_all)


def test_the_workbooks_scenario_is_near_nordhauss_prices(solved):
    """It lacks his saving rates, whose first is not optimised."""
    rows = solved("model=rice2010 scenario=workbook").summary["published"]
    assert [row["published"] for row in rows[:3]] == [37.70, 153.46, 430.58]
    assert [row["ours"] / row["published"] for row in rows] == pytest.approx([1.03, 1, 1, 1, 1], abs=0.004)


def test_a_lone_region_prices_carbon_at_its_own_social_cost_and_would_not_deviate(solved):
    result = solved("model=rice2010 scenario=nash")
    for year in (2015, 2105):  # the optimiser's choice, against a pulse through the climate
        assert by_region(result, PRICE, year).tolist() == pytest.approx(by_region(result, SCC, year).tolist(), rel=1e-5)
    assert PER_TC * world(result, SCC, [2015]) == pytest.approx([45.79], abs=0.01)
    assert result.summary["checks"]["deviation_gain"]["value"] < 1e-9
    finding, who_gains, *_ = result.summary["answer"]
    assert f"{np.interp(2100, result.paths['year'], result.paths['warming_k']):.2f} °C" in finding
    assert all(words in who_gains for words in ("all 12 regions gain", "Africa (+0.32%)"))


def test_the_prototypes_club():
    case = madiam.prepare("model=rice2010", "scenario=nash", "regions.club=[us,EU,Japan,OHI]")
    solution = case.solve()
    prices = [PER_TC * solution[f"{PRICE}_{name}"][1] for name in ("US", "EU", "China")]
    assert prices == pytest.approx([24.25, 24.03, 5.65], abs=0.01)
    assert case.model.standing(solution)[:3] == pytest.approx([0.241, 0.276, 0.182], abs=1e-3)


def test_who_leaves_a_club_of_two_is_in_the_nash_equilibrium(solved, small):
    club = solved(f"{small} scenario=nash regions.club=[US,EU]")
    table, alone = club.tables["club"].set_index("player"), gains(solved(f"{small} scenario=nash"))
    after = table["after_changing_sides"]
    assert after[["US", "EU"]].tolist() == pytest.approx(alone[["US", "EU"]].tolist(), abs=1e-5)
    assert after["China"] == pytest.approx(gains(solved(small))["China"], abs=1e-5)  # joining makes all cooperate
    assert club.summary["checks"]["deviation_gain"]["passed"]
    assert ("unstable" in club.summary["answer"][0]) == table["would_change"].any()


def test_equal_weights_make_marginal_utility_times_price_equal(solved, small):
    result = solved(f"{small} scenario=utilitarian")
    c = by_region(result, "consumption_tn_usd", 2025) / by_region(result, "population_millions", 2025)
    worth = by_region(result, PRICE, 2025) * c**-1.5
    assert worth.tolist() == pytest.approx([worth.mean()] * 3, rel=1e-6)


def test_a_horizon_that_cuts_the_scc_is_warned_of(solved, small):
    warnings = solved(f"{small} time.horizon=200 economy.discount_rate=0.001").summary["warnings"]
    assert any("time.horizon" in text and "SCC" in text for text in warnings)


def test_a_budget_is_kept(small):
    assert 10 * madiam.prepare(*small.split(), "limits.budget_gtco2=1200").solve()[
        "emissions_gtco2"
    ].sum() == pytest.approx(1200, rel=1e-6)


# Negishi weights come from the base run, in which a smaller region heeds its own damage less when it saves.
@pytest.mark.parametrize(("scenario", "tolerance"), [(" scenario=utilitarian", 1e-6), ("", 1e-3)])
def test_splitting_regions_leaves_the_worlds_totals(solved, small, tmp_path, scenario, tolerance):
    table = pd.read_csv(BUILT_IN).query("region in ['US', 'EU', 'China']")
    halves = pd.concat([table, table.assign(region=table["region"] + " 2")])[::-1]
    halves.assign(**halves[SIZES] / 2).to_csv(tmp_path / "six.csv", index=False)
    split = madiam.prepare(*f"{small}{scenario} regions.file={tmp_path / 'six.csv'}".split()).solve()
    whole = solved(small + scenario)
    for column in ("warming_k", "emissions_gtco2", "consumption_tn_usd"):
        assert (split[column] - whole.paths[column]).abs().max() < tolerance * whole.paths[column].max()


def test_a_tax_by_region_is_the_same_from_a_setting_and_from_a_file(solved, small, tmp_path):
    (tmp_path / "tax.csv").write_text("Region;Year;Tax (USD/tCO2)\nUS;2015;50,0\neu;2015;80,0\n")
    given = madiam.run(*small.split(), "tax.by_region_usd_per_tco2={US:50,EU:80}", "price_year=2020")
    read = madiam.prepare(*small.split(), f"tax.file={tmp_path / 'tax.csv'}", "price_year=2020")
    assert by_region(given, PRICE, 2045).tolist() == pytest.approx([50, 80, 0])
    assert read.model.standing(read.solve()) == pytest.approx(gains(given)[read.model.players].tolist(), abs=1e-6)
    assert any("0 to 80 USD/tCO2" in text and "2020" in text for text in given.summary["answer"])
    revenue = [by_region(given, "industrial_emissions_gtco2", year) @ [50, 80, 0] / 1000 for year in (2045, 2055)]
    assert given.summary["figures"]["revenue_2050_tn_usd"] == pytest.approx(np.mean(revenue), rel=0.01)


@pytest.mark.parametrize(
    ("rows", "message"),
    [("World,2015,5\nEU,2015,9", "tax.file.*world.*US"), ("Mars,2015,9", "tax.file.*Mars")],
)
def test_a_tax_file_whose_regions_do_not_fit_is_refused(rows, message, tmp_path):
    (tmp_path / "tax.csv").write_text(f"region,year,tax (USD/tCO2)\n{rows}\n")
    with pytest.raises(madiam.InputError, match=message):
        madiam.run("model=rice2010", f"tax.file={tmp_path / 'tax.csv'}")


def test_a_tax_of_zero_is_the_base_run_and_a_late_tax_waits(small):
    case = madiam.prepare(*small.split(), "tax.usd_per_tco2=30", "abatement.first_year=2035")
    taxed = case.solve()
    assert taxed[f"{PRICE}_China"][:4] == pytest.approx([0, 0, 0, 30])
    assert case.model.standing(case.solve({"tax.usd_per_tco2": 0}, taxed)) == pytest.approx([0] * 3, abs=1e-5)


def test_the_files_have_the_regions_and_can_be_run_again(solved, small, tmp_path):
    result = solved(f"{small} scenario=nash")
    result.save(tmp_path / "run", report=False)
    regions, iamc = (pd.read_csv(tmp_path / "run" / f"{name}.csv") for name in ("regions", "iamc"))
    assert len(regions) == 30 * 3 and not iamc.duplicated(["Region", "Variable"]).any()
    gdp = iamc[iamc["Variable"] == "GDP|PPP"].set_index("Region")["2055"]
    assert gdp["World"] == pytest.approx(gdp[["US", "EU", "China"]].sum())
    assert not any("China" in variable for variable in iamc["Variable"])

    again = madiam.run(*small.split(), "study=simulate", f"study.file={tmp_path / 'run/paths.csv'}")
    held = madiam.prepare(*small.split(), "scenario=nash", f"economy.saving_file={tmp_path / 'run/regions.csv'}")
    for warming in (again.paths["warming_k"], held.solve()["warming_k"]):
        assert warming.tolist() == pytest.approx(result.paths["warming_k"].tolist(), rel=1e-6)


@pytest.mark.parametrize("scenario", ["optimal", "nash"])
def test_derivatives_follow_the_baseline(small, scenario):
    overrides, key, h = [*small.split(), f"scenario={scenario}"], "economy.risk_aversion", 1e-3
    table = madiam.run(*overrides, "study=sensitivity").tables["sensitivities"].set_index(["parameter", "result"])
    case = madiam.prepare(*overrides)
    lower = case.solve({key: 1.5 - h})
    below, above = (case.model.figures(run).figures for run in (lower, case.solve({key: 1.5 + h}, lower)))
    for name in ("gain_China_percent", "carbon_price_2025_US_usd_per_tco2"):
        assert table["derivative"][key, name] == pytest.approx((above[name] - below[name]) / (2 * h), rel=1e-3)


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ("scenario=nash regions.club=[US,Chine]", f"Chine is no region.*China.*{', '.join(NAMES)}"),
        ("scenario=nash regions.club=[US,us]", "names US twice"),
        ("regions.club=[US,EU]", "add scenario=nash"),
        ("scenario=nash limits.warming=2", "limits.warming.*scenario=optimal"),
        ("tax.by_region_usd_per_tco2={Mars:5}", "Mars is no region"),
        ("tax.by_region_usd_per_tco2={US:-5}", "US.*-5.*3000"),
        ("tax.by_region_usd_per_tco2={US:5} tax.usd_per_tco2=5", "by_region_usd_per_tco2.*tax.usd_per_tco2"),
    ],
)
def test_bad_settings_are_refused(overrides, message):
    with pytest.raises(madiam.InputError, match=message):
        madiam.run("model=rice2010", *overrides.split())


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda t: t.replace("EU", "us"), "row 3.*repeated"),
        (lambda t: t.replace("EU", "World"), "row 3.*sum of all regions"),
        (lambda t: t.assign(output_tn_usd=1000 * t["output_tn_usd"]), "row 2.*output_tn_usd of US"),
        (lambda t: t.drop(columns="emissions_gtc"), "no column emissions_gtc"),
        (lambda t: pd.concat([t] * 13), "156 regions; the limit is 150"),
    ],
)
def test_a_bad_table_is_refused(change, message, tmp_path):
    change(pd.read_csv(BUILT_IN)).to_csv(tmp_path / "mine.csv", index=False)
    with pytest.raises(madiam.InputError, match=message):
        madiam.run("model=rice2010", f"regions.file={tmp_path / 'mine.csv'}")


@pytest.mark.parametrize("scenario", ["optimal", "nash"])
def test_a_draw_has_the_gains_and_the_doubts_of_its_single_run(small, scenario):
    overrides, key = [*small.split(), f"scenario={scenario}"], "economy.discount_rate"
    drawn = f"study.distributions={{{key}:{{kind:uniform,min:0.045,max:0.05}}}}"
    draw = (
        madiam.run(*overrides, "study=ensemble", drawn, "study.samples=2", "study.workers=1").tables["samples"].loc[0]
    )
    case = madiam.prepare(*overrides)
    alone = case.solve({key: draw[key]})
    assert draw["gain_US_percent"] == pytest.approx(case.model.standing(alone)[0], abs=1e-5)
    assert case.model.doubts(alone)[0] in draw["message"]


def test_a_table_may_have_percent_signs_and_is_warned_of_a_column_that_is_not_used(tmp_path):
    table = pd.read_csv(BUILT_IN).head(2)
    signed = {name: table[name].astype(str) + "%" for name in ("income_growth_percent", "damage_quadratic")}
    table.assign(**signed).rename(columns={"backstop_factor": "backstop"}).to_csv(tmp_path / "mine.csv", index=False)
    model = madiam.prepare("model=rice2010", f"regions.file={tmp_path / 'mine.csv'}").model
    assert [*model.regions.g, *model.regions.a2] == [*table["income_growth_percent"], *table["damage_quadratic"]]
    assert len(model.warnings) == 1 and "backstop_factor" in model.warnings[0]


def test_a_runs_regions_csv_is_a_tax_file_whatever_the_regions_are_called(tmp_path):
    pd.read_csv(BUILT_IN).head(2).assign(region=["=1+1", "<b>A&B</b>"]).to_csv(tmp_path / "odd.csv", index=False)
    overrides = "model=rice2010", f"regions.file={tmp_path / 'odd.csv'}", "time.horizon=200"
    first = madiam.run(*overrides, "scenario=nash")
    first.save(tmp_path / "run", report=False)
    again = madiam.prepare(*overrides, f"tax.file={tmp_path / 'run/regions.csv'}").solve()
    assert again["warming_k"] == pytest.approx(first.paths["warming_k"].to_numpy(), rel=1e-6)


def test_the_baseline_keeps_what_a_derived_model_adds(small, tmp_path):
    (tmp_path / "model").mkdir()
    (tmp_path / "model/thrifty.yaml").write_text(
        "# @package _global_\ndefaults: [rice2010, _self_]\nmodel: {name: thrifty, _target_: thrifty_rice.declare}\n"
    )
    (tmp_path / "thrifty_rice.py").write_text(
        "from dice import Rice2010\n\ndef declare(settings):\n    model = Rice2010(settings)\n"
        "    for control in model.controls[len(model.players):]:\n        control.upper = 0.1\n    return model\n"
    )
    case = madiam.prepare("model=thrifty", *small.split()[1:], "tax.usd_per_tco2=0.01", config_dir=tmp_path)
    assert case.model.standing(case.solve()) == pytest.approx([0] * 3, abs=0.02)


def test_the_page_spells_regions_out_marks_members_and_explains_the_weights(solved, small):
    summary, names = (result := solved(f"{small} scenario=nash regions.club=[US,EU]")).summary, result.tables["gains"]
    marked = names.set_index("region")["name"]
    assert marked.to_dict() == {
        "US": "United States (club member)",
        "EU": "European Union (club member)",
        "China": "China",
    }
    assert summary["charts"][0]["panels"][0]["x"] == "name" and "Negishi" in summary["charts"][0]["caption"]
    assert (
        sum("2100" in row["label"] or "2200" in row["label"] for row in summary["key_figures"] if "1.5%" in row["unit"])
        == 2
    )
