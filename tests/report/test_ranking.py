"""What a sweep says of its jobs, and how it draws their outcomes."""

import io
import re
from pathlib import Path

import numpy as np
import pytest
from rich.console import Console

import madiam
from madiam.record.record import Column, KeyFigure
from madiam.report.comparison_sections import key_fields, problems
from madiam.report.comparison_views import comparison_view, outcome_view
from madiam.report.terminal import show_comparison
from madiam.results.jobs import job_of
from madiam.results.result import Result
from madiam.results.sweep import Sweep

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture
def swept(make_result):
    """The gain is highest at a price of 20 times the sensitivity. The objective falls with the price."""

    def job(number, price, sensitivity, share=None, **findings):
        gain = 1 - (price / (20 * sensitivity) - 1) ** 2
        figures = {"consumption_gain_percent": gain, "consumption_gain_2100_percent": -price / 100}
        rows = [KeyFigure("Warming in 2100", "K", sensitivity - price / 100)]
        own = {"figures": figures | {"baseline_welfare": 9 - sensitivity}, "key_figures": rows}
        result = make_result(1 + price, **own | findings)
        result.summary["overrides"] = [f"price={price}", f"sensitivity={sensitivity}", f"share={share}"]
        return job_of(number, result)

    return lambda points, **findings: Sweep([job(i, *point, **findings) for i, point in enumerate(points)])


def test_in_dice_the_best_job_is_that_with_the_planners_highest_objective():
    sweep = madiam.sweep(model="dice2016r", tax={"usd_per_tco2": [0, 100, 400]})
    assert sweep.best == [sweep.table["objective"].idxmax()] == [1]
    assert "100 USD/tCO2" in sweep.answer[0] and "2510" in sweep.answer[0]
    figures = sweep[1].summary["figures"]
    for until in ("_2100", "_2200", ""):
        assert f"{figures[f'consumption_gain{until}_percent']:+.2f}%" in " ".join(sweep.answer)
    line, ring = sweep.plot_outcomes().axes[0].lines
    np.testing.assert_allclose(line.get_xydata(), sweep.table[["tax.usd_per_tco2", "consumption_gain_percent"]])
    assert ring.get_xydata().tolist() == [[100, figures["consumption_gain_percent"]]]


def test_welfare_ranks_the_jobs_and_a_shorter_view_is_named_where_it_differs(swept):
    sweep = swept([(price, 3) for price in (20, 60, 100)])
    assert sweep.best == [1] and sweep.table["objective"].idxmax() == 0
    assert "60" in sweep.answer[0] and "welfare" in sweep.answer[0]
    assert any("2100" in sentence and "none beats no policy" in sentence for sentence in sweep.answer)


@pytest.mark.parametrize(
    ("prices", "edge"), [((10, 20, 30), "highest"), ((70, 80), "lowest"), ((20, 60, 100), None), ((0, 200), None)]
)
def test_a_best_run_at_the_edge_of_the_sweep_is_pointed_out(swept, prices, edge):
    answer = " ".join(swept([(price, 3) for price in prices]).answer)
    assert re.findall(r"(\w+) price that was tried", answer) == ([edge] if edge else [])


def test_the_best_of_bad_policies_is_not_passed_off_as_good(swept):
    assert "worse than no policy" in swept([(150, 3), (200, 3)]).answer[0]


@pytest.mark.parametrize(
    ("overrides", "heading", "names"),
    [
        (["tax.growth=0.07", "tax.growth=0.01"], "Price growth (% a year)", ["7", "1"]),
        (["limits.warming=null", "limits.warming=2.5"], "Warming limit (°C)", ["none", "2.5"]),
        (["scenario=base", "scenario=limit2"], "Scenario", ["Little or no policy", "Warming held to 2 °C"]),
        (["+part=null", "+part=[tipping,removal]"], "Part", ["No part", "Tipping points and Carbon removal"]),
        (["model=lake lake.outflow=1", "model=lake lake.outflow=2"], "Lake outflow (a year)", ["1", "2"]),
    ],
)
def test_swept_settings_are_shown_by_title_and_unit_and_stored_by_key(make_result, overrides, heading, names):
    results = [make_result(), make_result(2)]
    for result, own in zip(results, overrides, strict=True):
        result.summary |= {"model": "lake" if "lake" in own else "dice2016r", "overrides": own.split()}
        result.summary["scenario"] = None
    sweep = Sweep([job_of(i, result) for i, result in enumerate(results)], [EXAMPLES / "lake"])
    _, setting = key_fields(sweep.comparison)[0]
    key = overrides[0].split()[-1].partition("=")[0].lstrip("+")
    assert (setting.name, setting.cells) == (heading, names) and key in sweep.table
    assert "=" not in " ".join([*sweep.answer, str(comparison_view(sweep.jobs, sweep.comparison)["keys"])])


def test_jobs_with_other_assumptions_are_not_ranked_against_each_other(swept):
    sweep = swept([(60, sensitivity) for sensitivity in (2, 3, 4)])
    assert sweep.best == [] and re.search(r"1\.40 °C.* 2\b.*3\.40 °C.* 4\b", sweep.answer[0])
    assert swept([(price, sensitivity) for price in (40, 60, 80) for sensitivity in (2, 4)]).best == [0, 5]


def test_a_cost_that_only_the_policy_meets_is_an_assumption_too():
    sweep = madiam.sweep("model=dice2016r", "+part=removal", "removal.first_cost=20,30", "tax.usd_per_tco2=100")
    assert sweep.table["baseline_welfare"].std() < 1e-3 < sweep.table["consumption_gain_percent"].std()
    assert sweep.best == []


def test_the_gain_of_a_studys_central_run_ranks_nothing(swept):
    assert swept([(20, 3), (60, 3)], shown_run="the central run").best == []


def test_key_figures_on_other_baselines_of_warming_are_kept_apart(make_result):
    def run(since):
        labels = {"warming_k": Column("Warming", "K", since=since)}
        return make_result(labels=labels, key_figures=[KeyFigure("Warming in 2100", "K", 2.0)])

    measures = madiam.compare(run("1750"), run("1915")).comparison.attrs["ranking"].measures
    assert [list(one.values) for one in measures] == [[0], [1]]


def test_two_settings_make_a_heat_map_with_each_job_in_its_cell(swept):
    sweep = swept([(price, sensitivity) for price in (80, 40, 60) for sensitivity in (2, 4)])
    (warming,) = [panel for panel in outcome_view(sweep.comparison)["panels"] if panel["title"] == "Warming in 2100"]
    assert {row["row"]: dict(zip(row["x"], row["y"], strict=True)) for row in warming["series"]} == {
        str(price): {"2": pytest.approx(2 - price / 100), "4": pytest.approx(4 - price / 100)} for price in (40, 60, 80)
    }
    assert [text.get_text() for text in sweep.plot_outcomes().axes[2].texts][:2] == ["1.60", "3.60"]


def test_every_panel_of_a_heat_map_outlines_the_best_run_under_each_sensitivity(swept):
    sweep = swept([(price, sensitivity) for price in (80, 40, 60) for sensitivity in (4, 2)])
    for ax in sweep.plot_outcomes().axes:
        across, down = ([label.get_text() for label in axis.get_ticklabels()] for axis in (ax.xaxis, ax.yaxis))
        cells = {(down[round(y)], across[round(x)]) for x, y in (patch.get_center() for patch in ax.patches)}
        assert cells == {("40", "2"), ("80", "4")}


def test_bars_name_the_best_run(swept):
    sweep = swept([(20, 3, "a"), (60, 3, "b"), (100, 4, "c")])
    (bars,) = outcome_view(sweep.comparison)["panels"][0]["series"]
    assert [name.startswith("Best") for name in bars["x"]] == [False, True, False]


def test_a_missing_bar_is_not_left_to_read_as_zero(swept):
    points = [(20, 3, "a"), (60, 3, "b"), (100, 4, "c")]
    whole, lacking = swept(points), swept(points, key_figures=[])
    assert "zero" not in outcome_view(whole.comparison)["caption"]
    assert "zero" in outcome_view(Sweep([*whole.jobs[:2], lacking.jobs[2]]).comparison)["caption"]


def test_no_chart_marks_a_run_where_none_is_best(swept):
    sweep = swept([(60, sensitivity) for sensitivity in (2, 3, 4)])
    assert {(len(ax.lines), ax.get_legend()) for ax in sweep.plot_outcomes().axes} == {(1, None)}


def test_a_refused_value_does_not_stretch_the_axis(swept):
    sweep = swept([(20, 3), (60, 3)])
    (failure := Result.failure("failed", "Too high.")).summary["overrides"] = [
        "price=7000",
        "sensitivity=3",
        "share=None",
    ]
    view = outcome_view(Sweep([*sweep.jobs, job_of(2, failure)]).comparison)
    assert view["panels"][0]["series"][0]["x"] == [20, 60]


def test_three_settings_make_bars_and_equal_jobs_nothing(swept):
    sweep = swept([(price, 3, share) for price in range(10, 90, 10) for share in "ab"] + [(10, 4, "a")])
    assert {panel["kind"] for panel in outcome_view(sweep.comparison)["panels"]} == {"bars"}
    with pytest.raises(madiam.InputError):
        swept([(60, 3, "a"), (60, 3, "b")]).plot_outcomes()


@pytest.mark.parametrize(("prices", "sensitivities"), [(4, 4), (8, 5)])
def test_each_job_of_a_grid_has_its_own_key_in_the_terms_of_its_settings(swept, prices, sensitivities):
    sweep = swept([(price, 1 + sensitivity) for price in range(prices) for sensitivity in range(sensitivities)])
    view = comparison_view(sweep.jobs, sweep.comparison)
    lines = [one for one in view["panels"][0]["series"] if "tags" in one]
    assert len({(one["colour"], str(one.get("dashes"))) for one in lines}) == len(sweep)
    assert len(view["keys"]) == prices + sensitivities and all("job" not in key["label"] for key in view["keys"])


def test_a_large_sweep_with_a_warning_in_each_job_fits_one_screen(swept):
    sweep = swept([(price, 3) for price in range(1, 200)])
    for job in sweep.jobs:
        job.summary["warnings"] = [f"Warming passes {job.number / 7:.2f} K."]
    sweep.jobs.append(job_of(199, Result.failure("failed", "No convergence.")))
    show_comparison(sweep.comparison, Console(file=(text := io.StringIO()), width=100))
    assert len(text.getvalue().splitlines()) < 40 and "best: 59" in text.getvalue()
    assert [line.partition(",")[0] for line in problems(sweep.comparison)] == ["Run 199", "Runs 0-198"]
