"""Each goal against a brute-force grid of plain solves, with welfare worked out here."""

import re
import shlex
from functools import cache
from itertools import product

import numpy as np
import pytest

import madiam
from madiam.errors import InfeasibleError, InputError

COARSE = ("time.step=10", "time.horizon=400")
ONE_START = "solver.starts=1"  # where other optima are not the point
KNOTS = ("tax.knot_years=[2000,2025,2065]", "tax.knots_usd_per_tc=[0,0,0]")


@cache
def study(*overrides):
    return madiam.run("study=optimal_tax", *COARSE, *overrides)


def solves(points, *overrides):
    case, solution = madiam.prepare(*COARSE, *overrides), None
    return [solution := case.solve(point, solution) for point in points]


@cache
def by_level():
    levels = np.arange(0, 205, 5.0)
    return levels, solves([{"tax.usd_per_tc": level} for level in levels])


def welfare(run, weight=0.0, rate=0.01):
    years = np.array(run["year"] if hasattr(run, "iloc") else run.years)
    flow = np.log(run["consumption"]) - weight * run["damage_share"]
    return np.trapezoid(np.exp(-rate * (years - 2000)) * flow, years)


def note(result, words):
    (found,) = [text for text in result.summary["notes"] + result.summary["warnings"] if words in text]
    return found


def rerun(result, words):
    return madiam.run(*shlex.split(note(result, words).partition(": madiam")[2]))


def test_the_least_tax_for_two_degrees_is_that_of_an_independent_prototype():
    summary = madiam.run("study=optimal_tax", "study.warming_limit=2", "economy.adjustment_cost=0").summary
    assert summary["figures"]["tax_usd_per_tc"] == pytest.approx(120.9, abs=0.05)
    assert 1.9999 < summary["peaks"]["warming_k"]["value"] <= 2
    assert not summary["warnings"]


def test_the_least_rebated_tax_for_two_degrees_is_the_readmes(commanded):
    """Our own figure, with the cost of changing investment that the prototype above lacks."""
    figures = commanded("study=optimal_tax study.warming_limit=2").summary["figures"]
    assert figures["tax_usd_per_tc"] == pytest.approx(121.0, abs=0.05)


def test_the_least_reinvested_tax_for_two_degrees_is_the_readmes():
    """Our own figure. The second route to it is a plain run on either side."""
    summary = madiam.run("study=optimal_tax", "study.warming_limit=2", "tax.reinvest=1", ONE_START).summary
    assert summary["figures"]["tax_usd_per_tc"] == pytest.approx(10.8, abs=0.05)
    case = madiam.prepare("tax.reinvest=1", ONE_START)
    below = case.solve({"tax.usd_per_tc": 10.7})
    assert below["warming_k"].max() > 2 > case.solve({"tax.usd_per_tc": 10.9}, below)["warming_k"].max()


@pytest.mark.parametrize("limit", [1.8, 2.5])
def test_the_least_tax_lies_where_the_grid_first_meets_the_limit(limit):
    levels, runs = by_level()
    first = next(level for level, run in zip(levels, runs, strict=True) if run["warming_k"].max() <= limit)
    assert first - 5 < study(f"study.warming_limit={limit}").summary["figures"]["tax_usd_per_tc"] <= first


@pytest.mark.parametrize(
    "other", [("tax.announcement_year=2025",), ("climate=linear",), ("tax.reinvest=0.5", "tax.leverage=2", ONE_START)]
)
def test_the_printed_command_meets_the_limit_and_a_lower_tax_does_not(other):
    result = study("study.warming_limit=2.2", *other)
    assert rerun(result, "To run this tax").paths["warming_k"].max() == pytest.approx(2.2, abs=1e-4)
    lower = 0.99 * result.summary["figures"]["tax_usd_per_tc"]
    assert solves([{"tax.usd_per_tc": lower}], *other)[0]["warming_k"].max() > 2.2


def test_a_plan_that_business_prefers_is_not_overlooked():
    """Rising from zero, this search first ends on a local optimum that a plain run beats, at 0.06 K more."""
    result = study("study.warming_limit=2.1", "tax.reinvest=1")
    plain = rerun(result, "To run this tax").summary
    assert -1e-5 < plain["objective"] - result.summary["objective"] <= 1e-6
    assert plain["peaks"]["warming_k"]["value"] <= 2.1 + 1e-4
    assert note(result, "local optima under this policy")


def test_the_limit_covers_the_whole_run_unless_told_otherwise():
    whole, early = study("study.warming_limit=1.8"), study("study.warming_limit=1.8", "study.until=2055")
    assert early.paths.query("year <= 2055")["warming_k"].max() == pytest.approx(1.8, abs=1e-4)
    assert early.paths["warming_k"].max() > 1.9
    top = early.paths.loc[early.paths["warming_k"].idxmax()]
    assert "study.until" in note(early, f"{top['warming_k']:.2f} °C in {top['year']:g}")
    assert whole.paths["warming_k"].max() == pytest.approx(1.8, abs=1e-4)
    assert not any("study.until" in text for text in whole.summary["warnings"])


def test_a_limit_that_is_met_anyway_gives_a_zero_tax_and_says_why():
    result = study("study.warming_limit=5")
    assert result.summary["figures"]["tax_usd_per_tc"] == 0
    assert "5 °C" in result.summary["answer"][1]


def test_a_limit_out_of_reach_gets_the_lowest_reachable_warming():
    with pytest.raises(InfeasibleError) as error:
        study("study.warming_limit=1", "study.highest_usd_per_tc=200")
    lowest = min(run["warming_k"].max() for run in by_level()[1])
    assert error.value.figures["lowest_limit"] == pytest.approx(lowest, abs=1e-5)


def test_the_loss_is_the_lasting_cut_that_is_as_bad():
    result, baseline = study("study.warming_limit=1.8"), by_level()[1][0]
    annuity = (1 - np.exp(-0.01 * 315)) / 0.01
    expected = 1 - np.exp((welfare(result.paths) - welfare(baseline)) / annuity)
    assert result.summary["figures"]["consumption_loss"] == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(("weight", "rate"), [(5, 0.01), (4, 0.003)])
def test_no_level_of_the_grid_gives_more_welfare(weight, rate):
    result, (levels, runs) = study(f"study.damage_weight={weight}", f"study.discount_rate={rate}"), by_level()
    values = [welfare(run, weight, rate) for run in runs]
    assert 0 < np.argmax(values) < len(levels) - 1
    assert welfare(result.paths, weight, rate) >= max(values) - 1e-4
    assert result.summary["figures"]["tax_usd_per_tc"] == pytest.approx(levels[np.argmax(values)], abs=5)
    low, high = map(float, re.search(r"about (\d+) to (\d+)", note(result, "flat")).groups())
    annuity = -np.expm1(-rate * 315) / rate
    within = np.array(values)[(low <= levels) & (levels <= high)]
    assert within.min() > welfare(result.paths, weight, rate) - 0.001 * annuity


def test_without_a_weight_on_damage_the_best_tax_is_zero_and_the_grid_agrees_on_the_break_even():
    result, (baseline, *taxed) = study(), by_level()[1]
    assert result.summary["figures"]["tax_usd_per_tc"] == 0
    threshold = result.summary["figures"]["break_even_damage_weight"]
    assert any(f"{threshold:.2g}" in text and "study.damage_weight" in text for text in result.summary["answer"])
    for weight, pays in ((0.9 * threshold, False), (1.1 * threshold, True)):
        assert (max(welfare(run, weight) for run in taxed) > welfare(baseline, weight)) == pays


def test_welfare_within_a_limit_takes_the_least_tax_if_the_limit_binds():
    result = study("study.goal=welfare", "study.warming_limit=1.8", "study.highest_usd_per_tc=250")
    least = study("study.warming_limit=1.8").summary["figures"]["tax_usd_per_tc"]
    assert result.summary["figures"]["tax_usd_per_tc"] == pytest.approx(least, rel=1e-4)
    assert note(result, "1.8 °C until 2315 binds")


def test_no_mix_of_the_grid_meets_the_limit_with_less_loss():
    result = study("study.goal=best_mix", "study.warming_limit=2.4", "study.leverages=[1]", ONE_START)
    points = [
        {"tax.reinvest": share, "tax.usd_per_tc": level / (1 + 10 * share)}
        for share in (0, 0.1, 0.4, 0.9, 1)
        for level in (78, 84, 90)
    ]
    within = [run for run in solves(points, ONE_START) if run["warming_k"].max() <= 2.4]
    assert 5 <= len(within) < len(points)
    assert result.paths["warming_k"].max() <= 2.4
    assert 0 <= welfare(result.paths) - max(map(welfare, within)) < 0.3

    weak, own = (row for _, row in result.tables["leverage"].iterrows())
    assert (weak["leverage"], own["leverage"]) == (1, 3)
    assert weak["consumption_loss"] > own["consumption_loss"] == result.summary["figures"]["consumption_loss"]
    point = {"tax.usd_per_tc": weak["tax_usd_per_tc"], "tax.reinvest": weak["reinvest"], "tax.leverage": 1}
    assert solves([point], ONE_START)[0]["warming_k"].max() == pytest.approx(2.4, abs=1e-4)


@cache
def by_knots():
    pairs = list(product(range(0, 161, 40), range(40, 281, 40)))
    return solves([{"tax.knots_usd_per_tc.1": early, "tax.knots_usd_per_tc.2": late} for early, late in pairs], *KNOTS)


def test_no_path_of_the_grid_meets_the_limit_with_a_lower_mean():
    def mean(years, tax):
        return np.trapezoid(np.exp(-0.01 * (years - 2000)) * tax, years)

    result = study("study.warming_limit=2.2", "study.knot_years=[2025,2065]")
    grid = min(mean(run.years, run["tax_usd_per_tc"]) for run in by_knots() if run["warming_k"].max() <= 2.2)
    assert 0.75 * grid < mean(result.paths["year"], result.paths["tax_usd_per_tc"]) <= grid
    assert rerun(result, "To run this tax").paths["warming_k"].max() == pytest.approx(2.2, abs=1e-4)


def test_no_path_of_the_grid_gives_more_welfare():
    result = study("study.damage_weight=5", "study.knot_years=[2025,2065]", "study.highest_usd_per_tc=280")
    assert 0 <= welfare(result.paths, 5) - max(welfare(run, 5) for run in by_knots()) + 1e-4 < 0.3
    assert "2315" in result.summary["key_figures"][-1]["label"]  # the period that is maximised


@pytest.mark.parametrize(
    ("overrides", "named"),
    [
        ("tax.usd_per_tc=50", "tax.usd_per_tc"),
        ("limits.warming=2", "limits.warming.*study.warming_limit"),
        ("study.goal=best_mix", "study.warming_limit"),
        ("study.goal=least_tax study.warming_limit=2 study.damage_weight=1", "study.damage_weight"),
        ("study.goal=best_mix study.warming_limit=2 tax.reinvest=1", "tax.reinvest"),
        ("study.warming_limit=2 study.leverages=[4]", "study.leverages"),
        ("study.until=1990", "study.until.*2005.*2315"),
        ("study.knot_years=[2050,2020]", "study.knot_years.*time.step"),
        ("study.knot_years=[1990,2020]", "study.knot_years.*tax.ramp_start"),
        ("study.knot_years=[2020] tax.ramp_end=2030", "tax.ramp_end"),
        ("study.knot_years=[2020] tax.announcement_year=2035", "study.knot_years.*2035"),
        ("study.knot_years=[2010,2020,2030,2040,2050,2060,2070,2080,2090]", "study.knot_years.*8"),
    ],
)
def test_settings_that_would_be_ignored_are_refused(overrides, named):
    with pytest.raises(InputError, match=named):
        study(*overrides.split())


def test_dice_reports_the_published_optimum_and_no_rule_of_the_grid_is_better(commanded, tmp_path):
    result = commanded("study=optimal_tax model=dice2016r")
    figures = result.summary["figures"]
    assert figures["tax_2050_usd_per_tco2"] == pytest.approx(91.04, abs=0.01)  # Nordhaus's own program
    assert "91.0 in 2050" in result.summary["answer"][0] and "cap" not in str(result.summary["answer"])

    case = madiam.prepare("model=dice2016r", "tax.usd_per_tco2=30")
    rules = list(product(np.arange(25, 50, 3.0), np.arange(0.015, 0.035, 0.002)))
    run = None
    values = [(run := case.solve({"tax.usd_per_tco2": x, "tax.growth": g}, run)).objective for x, g in rules]
    best = rerun(result, "To run the rule").summary["objective"]
    assert 0 <= best - max(values) < 0.02
    level, growth = rules[np.argmax(values)]
    assert figures["rule_usd_per_tco2"] == pytest.approx(level, abs=3)
    assert figures["rule_growth"] == pytest.approx(growth, abs=0.002)
    free = madiam.prepare("model=dice2016r", "abatement.first_rule=free").solve().objective
    assert figures["rule_welfare_loss"] == pytest.approx(free - best, rel=1e-4)
    assert figures["rule_welfare_loss"] > 0

    result.save(tmp_path, report=False)
    taxed = madiam.prepare("model=dice2016r", f"tax.file={tmp_path / 'tax_path.csv'}").solve()
    assert taxed.objective == pytest.approx(result.summary["objective"], abs=1e-4)


def test_a_rule_for_dice_meets_the_limit_by_itself():
    result = madiam.run("study=optimal_tax", "model=dice2023", "scenario=limit2")
    paths = rerun(result, "To run the rule").paths
    assert 1.999 < paths["warming_k"].max() <= 2
    assert paths["saving"].min() > 0.2  # and not by starving the economy
    assert 0 < result.summary["figures"]["rule_consumption_loss"] < 0.001

    # The cap holds 2025's marginal cost far below the social cost, and the reader must not take it for the tax.
    figures, answer = result.summary["figures"], result.summary["answer"]
    assert figures["tax_usd_per_tco2"] < figures["scc_2025_usd_per_tco2"] / 3
    assert "the least that reaches the cap" in result.summary["labels"]["tax_usd_per_tc"]["label"]
    assert f"social cost of carbon is {figures['scc_2025_usd_per_tco2']:.1f} in 2025" in answer[1]


@pytest.mark.parametrize(
    ("overrides", "named"),
    [
        ("model=dice2016r study.damage_weight=2", "study.damage_weight"),
        ("model=dice2016r study.goal=best_mix", "study.goal=best_mix"),
        ("model=dice2016r tax.growth=0.02", "tax.growth"),
        ("model=dice2016r scenario=base", "scenario=optimal"),
        ("model=dice2023 scenario=limit2 study.warming_limit=3", "2 °C"),
        ("model=carbonworld scenario=optimal", "optimal_tax"),
    ],
)
def test_other_models_refuse_what_they_cannot_serve(overrides, named):
    with pytest.raises(InputError, match=named):
        madiam.run("study=optimal_tax", *overrides.split())


def test_dices_rule_may_overshoot_before_the_limit_starts(solved):
    stored = "study.highest_usd_per_tc=2000"  # as in the configs that earlier releases saved
    result = solved(f"model=dice2016r study=optimal_tax limits.warming=2.4 limits.warming_from=2200 {stored}")
    warming = result.tables["rule"].set_index("year")["rule_warming_k"]
    assert warming.max() > 2.5 and warming.loc[2200:].max() <= 2.4
