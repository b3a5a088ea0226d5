"""What a sweep says of its jobs, and how it draws their outcomes."""

import io

import numpy as np
import pytest
from rich.console import Console

import madiam
from madiam.record.record import Column, KeyFigure
from madiam.report.comparison_sections import problems
from madiam.report.comparison_views import comparison_view, outcome_view
from madiam.report.terminal import show_comparison
from madiam.results.jobs import job_of
from madiam.results.result import Result
from madiam.results.sweep import Sweep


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
    (line,) = sweep.plot_outcomes().axes[0].lines
    np.testing.assert_allclose(line.get_xydata(), sweep.table[["tax.usd_per_tco2", "consumption_gain_percent"]])


def test_welfare_ranks_the_jobs_and_a_shorter_view_is_named_where_it_differs(swept):
    sweep = swept([(price, 3) for price in (20, 60, 100)])
    assert sweep.best == [1] and sweep.table["objective"].idxmax() == 0
    assert "Job 1 (price=60)" in sweep.answer[0] and "welfare" in sweep.answer[0]
    assert any("2100" in sentence and "job 0 " in sentence for sentence in sweep.answer)
    assert "highest price" in swept([(price, 3) for price in (10, 20, 30)]).answer[-1]


def test_jobs_with_other_assumptions_are_not_ranked_against_each_other(swept):
    sweep = swept([(60, sensitivity) for sensitivity in (2, 3, 4)])
    assert sweep.best == [] and "1.40 °C in job 0" in sweep.answer[0] and "3.40 °C in job 2" in sweep.answer[0]
    assert swept([(price, sensitivity) for price in (40, 60, 80) for sensitivity in (2, 4)]).best == [0, 5]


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
    assert [line.partition(",")[0] for line in problems(sweep.comparison)] == ["Job 199", "Jobs 0-198"]
