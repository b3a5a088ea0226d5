import re
from functools import cache

import numpy as np
import pytest

import madiam
from madiam.errors import InfeasibleError, InputError

COARSE = ("time.step=10", "time.horizon=400")


@cache
def frontier(*overrides):
    return madiam.run("study=frontier", *COARSE, *overrides)


def usual():
    return frontier("study.lowest_warming=2.1", "study.warming_step=0.5", "solver.starts=1")


def test_each_curve_starts_at_the_baseline_and_meets_its_limits():
    table = usual().tables["frontier"]
    assert list(table["revenue"].unique()) == ["Rebated", "Reinvested"]
    for _, curve in table.groupby("revenue"):
        assert curve.iloc[0][["tax_usd_per_tc", "consumption_loss", "delay_years"]].abs().max() < 1e-6
        assert curve["peak_warming_k"].iloc[-2:].tolist() == pytest.approx([2.6, 2.1], abs=1e-4)
        assert curve["tax_usd_per_tc"].is_monotonic_increasing
    assert table["has_local_optima"].equals(table["reinvest"] * table["tax_usd_per_tc"] > 0)
    parts = table["borne_by_wage_earners"] + table["borne_by_shareholders"]
    assert parts.tolist() == pytest.approx(table["consumption_loss"].tolist(), abs=1e-7)


@pytest.mark.parametrize("revenue", ["Rebated", "Reinvested"])
def test_a_row_agrees_with_two_plain_solves(revenue):
    row = usual().tables["frontier"].query("revenue == @revenue").iloc[-1]
    case = madiam.prepare(*COARSE, "solver.starts=1")
    free, taxed = case.solve(), case.solve({"tax.usd_per_tc": row["tax_usd_per_tc"], "tax.reinvest": row["reinvest"]})
    years = free.years

    def mean(path):
        return np.trapezoid(np.exp(-0.01 * (years - 2000)) * path, years) * 0.01 / (1 - np.exp(-3.15))

    def loss(*shares):
        before, after = (sum(run[share] for share in shares) * run["output"] for run in (free, taxed))
        return 1 - np.exp(mean(np.log(after / before)))

    assert row["consumption_loss"] == pytest.approx(loss("consumption_share"), rel=1e-3)
    assert row["wage_loss_before_rebate"] == pytest.approx(loss("wage_share"), rel=1e-3)
    assert row["wage_loss"] == pytest.approx(loss("wage_share", "rebate_share"), rel=1e-3)
    assert row["dividend_loss"] == pytest.approx(loss("dividend_share"), rel=1e-3)

    # To first order, the shareholders' part is their lost dividends as a share of all consumption.
    lost = free["dividend_share"] * free["output"] - taxed["dividend_share"] * taxed["output"]
    assert row["borne_by_shareholders"] == pytest.approx(mean(lost / free["consumption"]), rel=0.05)

    # The year in which the untaxed economy consumed what the taxed one does in 2100.
    level = np.interp(2100, years, np.log(taxed["consumption"]))
    assert row["delay_2100_years"] == pytest.approx(
        2100 - np.interp(level, np.log(free["consumption"]), years), rel=0.1
    )
    assert row["delay_years"] == pytest.approx(row["consumption_loss"] / 0.027, rel=0.1)  # growth is near 2.7%


def test_a_gain_over_the_whole_run_stands_beside_the_cost_that_a_plain_run_has_until_2100():
    model = ("model=netzero", "tax.growth=0.03")
    result = madiam.run(*model, "study=frontier", "study.net_zero_year=[2065]", "study.reinvest=[0]")
    row = result.tables["frontier"].iloc[-1]
    plain = madiam.run(*model, f"tax.usd_per_tco2={row['tax_usd_per_tco2']}").summary["figures"]
    gain = plain["consumption_gain_2100_percent"]
    assert row["consumption_loss"] < 0 and -100 * row["consumption_loss_until_2100"] == pytest.approx(gain, rel=1e-3)
    assert result.summary["key_figures"][0]["change"].startswith(f"{gain:.2f}%; +")


def test_the_figures_of_the_run_with_no_tax_are_not_taken_for_the_frontiers():
    summary = usual().summary
    assert summary["labels"]["consumption_gain_percent"]["label"].startswith("With no policy: ")
    assert summary["shown_run"] and "no tax" not in summary["title"] and "no policy" not in summary["title"]
    assert summary["key_figures"][0]["value"] == summary["figures"]["rebated_tax_usd_per_tc"]
    assert "2.1 °C until 2315" in summary["answer"][0]
    assert f"{-summary['figures']['rebated_consumption_loss']:.2%}" in summary["answer"][1]


def test_a_curve_ends_at_the_lowest_reachable_warming():
    limits = "study.lowest_warming=2.1", "study.warming_step=0.5", "study.reinvest=[0]"
    result = frontier(*limits, "study.highest_usd_per_tc=70")
    assert result.tables["frontier"]["warming_limit_k"].min() == 2.6
    assert any("2.1 °C" in warning and "70 USD/tC" in warning for warning in result.summary["warnings"])
    with pytest.raises(InfeasibleError) as error:
        frontier("study.warming_step=2", "study.highest_usd_per_tc=1")
    assert error.value.figures["lowest_limit"] > 1.5


def test_it_leaves_a_table_a_figure_and_a_report(tmp_path):
    usual().save(tmp_path)
    assert {"frontier.csv", "figure.png", "report.html"} <= {path.name for path in tmp_path.iterdir()}
    assert "Who bears it" in str(madiam.load(tmp_path).summary["charts"][1])


@pytest.mark.parametrize(
    ("override", "named"),
    [
        ("tax.reinvest=1", "study.reinvest"),
        ("tax.usd_per_tco2=10", "tax.usd_per_tco2"),
        ("study.lowest_warming=6", "study.lowest_warming"),
        ("study.warming_step=0.01", "study.warming_step"),
        ("study.reinvest=[0,0]", "study.reinvest"),
        ("study.warming_limit=[2,3] study.budget_gtco2=[900,1000]", "study.budget_gtco2"),
        ("study.warming_limit=[2,3] study.warming_step=1", "study.warming_step"),
    ],
)
def test_a_refusal_names_the_setting(override, named):
    with pytest.raises(InputError, match=named):
        frontier(*override.split())


def test_a_point_is_warned_of_the_years_that_its_plain_run_cannot_solve():
    settings, words = ("time.step=10", "economy.discount_rate=0.04"), "matters too little"
    result = madiam.run("study=frontier", *settings, study={"lowest_warming": 2.5, "warming_step": 5, "reinvest": [0]})
    of_points, *_ = (text for text in result.summary["warnings"] if words in text)
    taxes = result.tables["frontier"]["tax_usd_per_tc"].tolist()[1:]
    # Solved warm, as the points are: a cold solve ends at a barrier that is a tenth larger.
    cases = [madiam.prepare(*settings, tax={"usd_per_tc": tax}) for tax in taxes]
    summaries = [case.result(case.solve(start=case.solve())).summary for case in cases]
    plain = [summary["warnings"] + summary["notes"] for summary in summaries]
    years = [int(re.search(r" in (\d{4})", text)[1]) for texts in plain for text in texts if words in text]
    assert f" {len(years)} of the points" in of_points and f"study.until={min(years)}" in of_points
    others = [text for text in result.summary["warnings"] if words in text and text != of_points]
    assert all(text.startswith("With no policy: ") for text in others)


def test_a_frontier_says_where_a_milder_limit_gives_less_welfare_and_that_warming_goes_on():
    result = madiam.run("model=dice2023", "study=frontier", "study.until=2100", "tax.growth=0.03")
    table, summary = result.tables["frontier"].dropna(subset="warming_limit_k"), result.summary
    best = table["warming_limit_k"][table["consumption_loss"].idxmin()]
    assert table["warming_limit_k"].min() < best < table["warming_limit_k"].max()
    assert any(f"{best:g} °C" in text for text in summary["answer"])
    assert any("study.until" in text for text in summary["warnings"])


def test_a_frontier_warns_of_peaks_at_the_end_of_the_run_and_of_reinvestment_that_takes_a_higher_price():
    grid = "time.step=25", "time.horizon=300", "solver.starts=1"
    result = madiam.run("model=netzero", "study=frontier", "study.warming_limit=[4]", *grid)
    (_, rebated), (_, reinvested) = result.tables["frontier"].dropna(subset="warming_limit_k").iterrows()
    assert rebated["peak_year"] > 2150 and reinvested["tax_usd_per_tco2"] > rebated["tax_usd_per_tco2"]
    assert all(any(words in text for text in result.summary["warnings"]) for words in ("until=2150", "displace"))
    assert "to business" in result.summary["answer"][0]  # which is where this model's rebate goes
