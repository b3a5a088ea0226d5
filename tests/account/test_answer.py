"""A policy against its baseline, and the labels that keep a true number from misleading."""

import io
import re

import numpy as np
import pytest
from rich.console import Console

import madiam
from madiam.account import account
from madiam.account.checks import evidence_findings
from madiam.control.analysis.evidence import examine
from madiam.control.problem import Problem
from madiam.record.charts import GREY
from madiam.report.comparison_sections import comparison_fields
from madiam.report.opening import opening
from madiam.report.pages import report_files
from madiam.report.terminal import show
from madiam.report.views import chart_views

TODAY = "model=madiam2025 tax.usd_per_tco2=100 tax.growth=0.02"
DICE = "model=dice2023 tax.usd_per_tco2=100"


def terminal(result):
    show(result, Console(file=(text := io.StringIO()), width=200), details=True)
    return text.getvalue()


def test_a_price_from_today_opens_with_the_prototypes_figures(solved):
    result = solved(TODAY)
    finding, text = result.summary["answer"][0], " ".join(result.summary["answer"])
    assert re.search("100 USD/tCO2.*2.77.*2.25 °C", finding)
    assert re.search("100 USD/tCO2.*2025.* 2%.*households", text)
    assert re.search("2.25 °C.*2.77.*27.3 GtCO2/yr.*41.4", text)
    assert re.search("4.07 trillion USD[^.]*2050", text)  # 100 exp(0.4) times 27.27
    assert "until 2100" in text and "until 2200" in text and "1% a year" in text and "14.19" not in text
    figures = result.summary["figures"]
    assert figures["output_change_2100_percent"] == pytest.approx(100 * (596.8 / 622.5 - 1), abs=0.05)
    assert figures["avoided_warming_2100_k"] == pytest.approx(2.768 - 2.252, abs=0.002)
    lasting = 100 * np.expm1((152.580 - 139.337) * 0.01 / -np.expm1(-6))
    assert figures["consumption_gain_percent"] == pytest.approx(lasting, abs=0.01)
    assert figures["consumption_gain_2100_percent"] < 0


def test_the_terminal_and_the_page_open_with_it_and_no_policy_is_grey(solved, blank_pictures):
    result = solved(TODAY)
    for text in (terminal(result), report_files(result)["report.html"]):
        assert 0 < text.index("lowers warming in 2100") < text.index("With policy") and "Solved" in text
    (grey,) = [one for one in chart_views(result)[0]["panels"][2]["series"] if one["colour"] == GREY]
    assert np.interp(2100, grey["x"], grey["y"]) == pytest.approx(2.768, abs=0.002)


@pytest.mark.parametrize("policy", ["tax.usd_per_tco2=50", "limits.warming=3", "limits.budget_gtco2=3000"])
def test_dices_gain_is_the_rise_in_consumption_that_gives_the_same_welfare(solved, policy):
    result, none = solved(f"model=dice2016r {policy}"), solved("model=dice2016r tax.usd_per_tco2=0")
    figures, paths = result.summary["figures"], none.paths
    c = (
        1000
        * paths["consumption_tn_usd"]
        * (1 + figures["consumption_gain_percent"] / 100)
        / paths["population_millions"]
    )
    utility = paths["population_millions"] * ((c**-0.45 - 1) / -0.45 - 1) / 1.015 ** (paths["year"] - 2015)
    assert 5 * 0.0302455265681763 * utility.sum() - 10993.704 == pytest.approx(result.summary["objective"], abs=1e-3)
    avoided = none.summary["figures"]["warming_2100_k"] - figures["warming_2100_k"]
    assert figures["avoided_warming_2100_k"] == pytest.approx(avoided, abs=1e-6)
    assert (
        none.summary["answer"][0].startswith("With no policy")
        and none.summary["figures"]["consumption_gain_percent"] == 0
    )
    assert any("fossil resources" in note for note in result.summary["notes"])


@pytest.mark.parametrize("model", ["dice2016r", "madiam2025"])
def test_a_sweep_solves_no_policy_once(model, monkeypatch):
    untaxed, optimise = [], Problem._optimise

    def counted(self, values, *arguments):
        untaxed.append(values[0]["tax.usd_per_tco2"] == 0)
        return optimise(self, values, *arguments)

    monkeypatch.setattr(Problem, "_optimise", counted)
    grid = {"horizon": 185} | ({"step": 15, "tolerance": None} if model == "madiam2025" else {})
    table = madiam.sweep(model=model, time=grid, tax={"usd_per_tco2": [20, 0], "growth": [0, 0.01]}).table
    assert sum(untaxed) == 1
    assert ((table["avoided_warming_2100_k"] > 0) == (table["tax.usd_per_tco2"] > 0)).all()


@pytest.mark.parametrize("overrides", ["model=dice2016r tax.usd_per_tco2=50", "time.step=20 tax.usd_per_tc=50"])
def test_the_result_stands_if_no_policy_has_no_answer(overrides, monkeypatch):
    def fail(*_):
        raise madiam.SolveError("No optimum was found.")

    monkeypatch.setattr(Problem, "baseline", fail)
    summary = madiam.run(*overrides.split()).summary
    assert summary["status"] == "optimal" and "avoided_warming_2100_k" not in summary["figures"]
    assert any("baseline" in warning and "No optimum was found." in warning for warning in summary["warnings"])


@pytest.mark.parametrize("tax", ["tax.usd_per_tco2=100", "tax.knot_years=[2000,2020] tax.knots_usd_per_tc=[0,366.4]"])
def test_the_papers_tax_is_shown_as_what_a_tonne_pays_and_as_a_change_to_the_past(solved, tax):
    result = solved(tax)
    summary, paths = result.summary, result.paths.set_index("year")
    paid = paths["carbon_price_usd_per_tco2"][[2030, 2100]]
    assert paid.tolist() == pytest.approx((100 * paths["output"][[2030, 2100]] / paths["output"][2000]).tolist())
    assert paid.tolist() == pytest.approx([212, 1314], rel=0.005)
    assert [name for name, label in summary["labels"].items() if (label["iamc"] or [""])[0] == "Price|Carbon"] == [
        paid.name
    ]
    indexed = [label["label"] for label in summary["labels"].values() if label["unit"] == "USD/tC"]
    assert len(indexed) == 3 and all("at the output of 2000" in text for text in [summary["title"], *indexed])
    assert re.search("from 2000.*foreseen since 1915.*before 2025 are counterfactual", " ".join(summary["answer"]))
    assert "model=netzero" in summary["notes"][0]


def test_a_slump_is_reported_and_a_policy_from_today_leaves_the_past_alone(solved):
    summary = solved(
        "tax.usd_per_tco2=100 tax.ramp_start=2025 tax.ramp_end=2026 tax.announcement_year=2025 "
        "economy.adjustment_cost=0"
    ).summary
    figures = summary["figures"]
    assert (
        figures["lowest_employment"] == pytest.approx(0.63, abs=0.02)
        and 2025 < figures["lowest_employment_year"] <= 2040
    )
    assert any(re.search(f"employment.*92%.*{figures['lowest_employment']:.0%}", text) for text in summary["warnings"])
    assert "counterfactual" not in (text := " ".join(summary["answer"])) and "surprise in 2025" in text
    assert solved().summary["warnings"] == [] and "Lowest employment" in terminal(solved())


def test_a_peak_in_the_last_year_is_marked_and_2100_stands_beside_it(solved):
    assert re.search(r"Warming since 1765 +°C +3\.07\d +13\.88 +2420, still rising", terminal(solved(DICE)))
    assert not re.search(r"  \d{4}, still rising", terminal(solved("model=dice2023")))


def test_warming_beyond_the_damage_function_is_not_called_a_peak_where_the_years_shown_end(solved):
    result = solved("model=regional scenario=base")
    assert result.paths["warming_k"].max() > 5.5
    assert any("4.02 °C by 2150, still rising" in text for text in result.summary["warnings"])


def test_an_optimum_that_loses_its_baseline_says_so_in_its_first_words(solved):
    compared, alone = (solved(f"model=dice2023 climate.sensitivity={s}") for s in (3.3, 3.4))
    assert "no_policy" in compared.tables and "baseline" not in compared.summary["answer"][0]
    assert "no_policy" not in alone.tables and "baseline" in alone.summary["answer"][0]


@pytest.mark.parametrize(
    "tax", ["tax.usd_per_tco2=100", "tax.usd_per_tc=366.4", "tax.knot_years=[2020] tax.knots_usd_per_tc=[366.4]"]
)
def test_dices_revenue_is_the_tax_times_the_emissions_taxed(solved, tax):
    result = solved(f"model=dice2023 {tax}")
    revenue = result.tables["indicators"]["carbon_revenue_trillion_usd"]
    assert revenue.tolist() == pytest.approx((0.1 * result.paths["industrial_emissions_gtco2"]).tolist())
    assert revenue[1] == pytest.approx(3.81, abs=0.005)


@pytest.mark.parametrize(("overrides", "year"), [(TODAY, 2025), (DICE, 2019), ("model=dice2013r", 2005)])
def test_all_money_has_its_price_year(solved, overrides, year):
    summary = solved(overrides).summary
    units = [row["unit"] for row in [*summary["labels"].values(), *summary["published"]] if "USD" in row["unit"]]
    axes = [panel["y_label"] for chart in summary["charts"] for panel in chart["panels"] if "USD" in panel["y_label"]]
    assert (
        units and axes and all(f"USD_{year}" in unit for unit in units) and all(f"of {year}" in axis for axis in axes)
    )


@pytest.mark.parametrize("scenario", ["scenario=base", "tax.usd_per_tco2={}"])
def test_another_price_year_changes_the_dollars_and_nothing_else(solved, scenario):
    factor = 128.893 / 89.632  # the BEA's deflator of 2025 over that of 2010
    own, today = (
        solved(f"model=dice2016r {scenario.format(50)}"),
        solved(f"model=dice2016r price_year=2025 {scenario.format(50 * factor)}"),
    )
    for name in own.paths.columns[1:]:
        unit = today.summary["labels"][name]["unit"]
        power = -1 if unit.startswith("1/trillion") else "USD_2025" in unit
        assert today.paths[name].tolist() == pytest.approx(
            (own.paths[name] * factor**power).tolist(), rel=1e-5, abs=1e-7
        ), name
    for before, after in zip(own.summary["published"], today.summary["published"], strict=True):
        assert after["ours"] / after["published"] == pytest.approx(before["ours"] / before["published"])
    with pytest.raises(madiam.InputError, match=r"price_year is 2040.*\[2005, 2025\]"):
        madiam.prepare("model=dice2016r", "price_year=2040")


def test_the_cost_is_told_in_gdp_which_falls_while_gross_output_rises(solved):
    result = solved("model=dice2023 tax.usd_per_tco2=200")
    ours, theirs = (table.set_index("year").loc[2050] for table in (result.paths, result.tables["no_policy"]))
    change = ours["gross_output_tn_usd"] / theirs["gross_output_tn_usd"] - 1
    loss, text = 1 - ours["net_output_tn_usd"] / theirs["net_output_tn_usd"], " ".join(result.summary["answer"])
    assert loss > 0 < change and re.search(f"2050 GDP[^.]* {loss:.1%} lower", text) and "gross output" not in text
    assert result.summary["figures"]["output_change_2050_percent"] == pytest.approx(100 * change)
    assert result.summary["labels"]["output_change_2050_percent"]["label"].startswith("Gross output")


def test_the_effect_of_cooperation_is_not_put_down_to_a_limit(solved):
    answer = " ".join(solved("model=rice2010 limits.warming=2.5 time.horizon=200").summary["answer"])
    assert re.search("cooperation[^.]*under[^.]*2.5 °C", answer)


def test_a_baseline_whose_consumption_turns_negative_gives_no_gain_for_those_years(solved):
    result = solved("model=madiam2025 damage=weitzman climate.sensitivity=5 tax.usd_per_tco2=500 time.step=20")
    summary, baseline = result.summary, result.tables["no_policy"]
    year = baseline["year"][baseline["consumption_tn_usd"] < 0].iloc[0]
    assert (
        summary["figures"]["consumption_gain_percent"] is None
        and summary["figures"]["consumption_gain_2100_percent"] < 0
    )
    assert any("consumption" in text and str(year) in text for text in summary["warnings"])
    assert not re.search(r"\bnan\b", " ".join(summary["answer"] + summary["warnings"] + summary["notes"]))


def test_negative_consumption_fails_a_check():
    settings = madiam.Settings({"time": {"step": 1, "horizon": 10, "degree": 2}})
    model = madiam.Model("Spendthrift", settings, first_year=2025)
    model.rate(x := model.state("x", 4.5), -1)
    model.maximise(-((model.control("u", 0.0) - 1) ** 2))
    model.output("consumption_tn_usd", x, "Consumption", "trillion USD/yr")
    check = account(model, Problem(model).solve(), madiam.Findings()).summary["checks"]["consumption"]
    assert not check["passed"] and check["value"] == 6 and "2030" in check["advice"]


@pytest.mark.parametrize(
    "overrides", [TODAY, DICE, "model=dice2023", "model=dice2023 scenario=limit2", "model=dice2023 scenario=base", ""]
)
def test_a_run_opens_with_a_finding_that_rounds_as_its_table_does(solved, overrides):
    first = opening(solved(overrides))
    levels = first.table.rows[0][1 : first.own_column + 1]
    assert 2 <= len(first.rows) <= 7 and re.findall(r"\d\.\d+", first.finding) == levels
    if levels[1:]:
        assert float(first.table.rows[0][-1]) == pytest.approx(float(levels[1]) - float(levels[0]))


def test_a_year_that_feels_the_end_of_the_horizon_is_no_headline(solved):
    short, whole = solved("model=dice2016r time.horizon=100").summary, solved("model=dice2016r").summary
    assert short["peaks_until"] < 2100 < whole["peaks_until"]
    assert "in_2100" in whole and "in_2100" not in short


def test_bounds_that_are_broken_alike_share_one_warning():
    model = madiam.prepare("model=rice2010", "scenario=base", "time.horizon=200").model
    problem = Problem.shared(model)
    controls = {name: path.copy() for name, path in problem.solve().controls.items()}
    for name in (name for name in controls if name.startswith("abatement")):
        controls[name][0] = 0.01
    run = problem.simulate(controls)
    (warning,) = evidence_findings(run, examine(run)).warnings
    assert warning.count("'abatement") == 3 and re.search("upper.* 9 .*2005", warning)


def test_a_sweep_shows_todays_social_cost_before_that_of_a_models_first_year():
    table = madiam.sweep("model=dice2016r", "climate.sensitivity=2,3", progress=False).comparison
    assert comparison_fields(table)[2][0].name.startswith("SCC in 2025")


def test_damage_from_a_climate_that_starts_out_of_balance_is_called_an_artefact(solved):
    short = "model=dice damage=level_and_rate time.horizon=100"
    jolted = solved(f"{short} climate=fair climate.sensitivity=4")
    (warning,) = [text for text in jolted.summary["warnings"] if text.startswith("Damage is")]
    assert f"{jolted.paths['damage_share'][0]:.0%} of output in 2015" in warning
    assert "Damage is" not in str(solved(f"{short} climate=niccs").summary["warnings"])
