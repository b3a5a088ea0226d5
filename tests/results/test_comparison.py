import re

import pandas as pd
import pytest

from madiam.errors import InputError
from madiam.record.record import Findings
from madiam.report.comparison_figure import comparison_figure
from madiam.results.comparison import compare, comparison_table
from madiam.results.jobs import find_jobs
from madiam.results.result import Result


def figure_of(sweep):
    jobs = find_jobs(sweep)
    figure = comparison_figure(jobs, comparison_table(jobs))
    figure.draw_without_rendering()
    return figure


def test_failed_and_dead_jobs_keep_their_rows_and_get_no_numbers(mixed_sweep):
    compare(mixed_sweep, report=False)
    table = pd.read_csv(mixed_sweep / "comparison.csv")
    assert list(table["tax"]) == [0, 10, 20, 30, 40]
    assert list(table["status"]) == ["optimal", "infeasible", "optimal", "failed", "failed"]
    assert table["peak_warming_k"].dropna().to_dict() == {0: 2, 2: 1}
    assert table["objective"].dropna().to_dict() == {0: 100, 2: 200}
    assert "0.2 K in 2060" in table["message"][1]
    assert "stopped before it left a result" in table["message"][3]
    assert not (mixed_sweep / "index.html").exists()


def test_a_job_that_left_only_its_folder_has_failed(mixed_sweep, blank_pictures):
    (mixed_sweep / "5").mkdir()
    table = compare(mixed_sweep)
    assert (table["status"][5], list(table.attrs["swept"])) == ("failed", ["tax"])


def test_a_damaged_job_costs_no_other_its_place(mixed_sweep):
    (mixed_sweep / "0" / "summary.json").write_text("{")
    assert list(compare(mixed_sweep, report=False)["status"][:3]) == ["failed", "infeasible", "optimal"]


def test_the_figure_names_the_jobs_that_it_leaves_out(mixed_sweep):
    figure = figure_of(mixed_sweep)
    assert [max(line.get_ydata()) for line in figure.axes[0].lines] == [10, 5]
    assert figure.get_supxlabel().endswith(" 1, 3, 4.")


def test_a_few_scenarios_stand_side_by_side_on_one_scale(make_sweep, make_result, tmp_path):
    scales = {"a": 0.5, "b": 2.0, "c": 1.0}
    figure = figure_of(make_sweep(tmp_path, [(f"scenario={name}", make_result(s)) for name, s in scales.items()]))
    heads, left, right = figure.axes[:3], figure.axes[3:6], figure.axes[6:]
    assert [ax.get_title() for ax in heads] == ["A", "B", "C"]
    for row, peaks in ((left, [5, 20, 10]), (right, [1, 4, 2])):
        assert [max(ax.lines[0].get_ydata()) for ax in row] == peaks
        ((_, top),) = {ax.get_ylim() for ax in row}
        assert top > max(peaks)


def test_scenarios_go_by_their_titles(make_sweep, make_result, tmp_path):
    jobs = [("scenario=a", make_result(title="Toy, no tax")), ("scenario=b", make_result(title="Toy, a tax, rebated"))]
    assert [ax.get_title() for ax in figure_of(make_sweep(tmp_path, jobs)).axes[:2]] == ["no tax", "a tax, rebated"]


def test_a_grid_of_jobs_is_told_apart_and_kept_in_order(make_sweep, make_result, tmp_path):
    jobs = [(f"tax={tax} reinvest={share}", make_result(1 + tax + share / 2)) for tax in range(9) for share in (0, 1)]
    lines = figure_of(make_sweep(tmp_path, jobs)).axes[0].lines
    assert [max(line.get_ydata()) for line in lines] == list(range(10, 100, 5))
    assert len({(line.get_color(), line.get_linestyle()) for line in lines}) == len(jobs)


def test_jobs_with_no_time_paths_are_compared_by_their_figures(make_sweep, tmp_path):
    results = [Result.build("", "optimal", None, pd.DataFrame(), Findings(figures={"price": p})) for p in (24.0, 30.0)]
    figure = figure_of(make_sweep(tmp_path, zip(["cap=1", "cap=2"], results, strict=True)))
    assert [bar.get_width() for bar in figure.axes[0].patches] == [24, 30]


def test_a_sweep_with_no_result_at_all_still_gets_its_page(make_sweep, tmp_path):
    compare(make_sweep(tmp_path, [("name==1+1", None), ("name=b", Result.failure("failed", "No convergence."))]))
    assert "No convergence." in (tmp_path / "index.html").read_text()
    assert "0,'=1+1,failed" in (tmp_path / "comparison.csv").read_text()


def test_a_page_that_is_not_ours_is_not_replaced(mixed_sweep):
    (mixed_sweep / "index.html").write_text("mine")
    with pytest.raises(InputError, match=r"index\.html"):
        compare(mixed_sweep)
    assert (mixed_sweep / "index.html").read_text() == "mine"


def test_a_folder_with_no_jobs_is_refused(tmp_path):
    with pytest.raises(InputError, match=re.escape(str(tmp_path))):
        compare(tmp_path)
