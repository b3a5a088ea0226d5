"""Runs side by side: each number keeps its own label."""

from pathlib import Path

import pandas as pd
import pytest
from matplotlib.figure import Figure

import madiam
from madiam import Column, InputError

STORED = Path(__file__).parents[1] / "stored/format1"


@pytest.fixture(scope="module")
def unlike(make_result):
    def run(scale, since, dollars):
        labels = {
            "warming_k": Column(f"Warming since {since}", "K"),
            "warming_2100_k": Column("Warming in 2100", "K"),
            "scc": Column("SCC", f"USD_{dollars}/tCO2"),
        }
        return make_result(scale, labels=labels, figures={"scc": 10 * scale, "warming_2100_k": 2 * scale})

    return madiam.compare({"old": run(1, 1915, 2010), "new": run(2, 1750, 2019)})


def rows(sweep):
    return [" ".join(line.split()) for line in repr(sweep).splitlines()]


def test_unlike_quantities_have_rows_of_their_own_and_a_rising_peak_is_marked(unlike):
    assert rows(unlike)[6:10] == [
        "Warming in 2100, since 1915 (°C) 2 -",
        "Warming in 2100, since 1750 (°C) - 4",
        "Warming since 1915 (°C), peak 2 (2100)* -",
        "Warming since 1750 (°C), peak - 4 (2100)*",
    ]
    assert {"SCC (USD_2010/tCO2) 10 -", "Emissions (GtC/yr), peak 10 (2050) 20 (2050)"} <= set(rows(unlike))
    assert "* Still rising" in repr(unlike) and "* Still rising" in unlike._repr_html_()


def test_unlike_quantities_are_labelled_in_the_tables(unlike):
    both = ["Warming since 1915 (K)", "Warming since 1750 (K)"]
    assert list(unlike.table["peak_warming_k_label"]) == list(unlike.paths["warming_k_label"].unique()) == both
    assert list(unlike.table["scc_label"]) == ["SCC (USD_2010/tCO2)", "SCC (USD_2019/tCO2)"]
    assert list(unlike.table["peak_warming_k_still_rising"]) == [True, True]
    assert "emissions_gtc_label" not in unlike.paths
    assert list(unlike.labels.query("name == 'scc'")["unit"]) == ["USD_2010/tCO2", "USD_2019/tCO2"]


def test_unlike_quantities_share_no_panel_and_no_label(unlike):
    panels = {ax.get_title("left")[4:]: [max(line.get_ydata()) for line in ax.lines] for ax in unlike.plot().axes}
    assert {"Warming since 1915": [2], "Warming since 1750": [4], "Emissions": [10, 20]}.items() <= panels.items()
    ax = Figure().add_subplot()
    unlike.plot(ax=ax)
    assert ax.get_legend_handles_labels()[1] == ["old: Warming since 1915 (°C)", "new: Warming since 1750 (°C)"]
    assert ax.lines[0].get_marker() != ax.lines[1].get_marker()


def test_unlike_figures_share_no_bars():
    def run(unit):
        findings = madiam.Findings(figures={"price": 24.0}, labels={"price": Column("Price", unit)})
        return madiam.Result.build("", "optimal", None, pd.DataFrame(), findings)

    figure = madiam.compare(run("EUR/t"), run("USD/t")).plot()
    assert [ax.get_xlabel() for ax in figure.axes] == ["EUR/t", "USD/t"]


def test_what_a_policy_does_comes_first(make_result):
    figures = {"other": 1.0, "consumption_gain_percent": 0.5, "avoided_warming_2100_k": 0.7}
    assert rows(madiam.compare(make_result(figures=figures)))[5:7] == [
        "avoided_warming_2100_k 0.7",
        "consumption_gain_percent 0.5",
    ]


def test_names_survive_saving(unlike, tmp_path):
    again = madiam.load(unlike.save(tmp_path, report=False))
    pd.testing.assert_frame_equal(again.table, unlike.table)
    assert again["new"].summary["objective"] == again[-1].summary["objective"] == 50
    assert list(madiam.compare(tmp_path).table["name"]) == ["old", "new"]
    with pytest.raises(InputError, match=r"new\?"):
        again["neww"]


def test_a_setting_that_one_run_changed_is_shown_for_all(solved):
    case = madiam.prepare(model="dice2016r", climate={"sensitivity": 2.5})
    plain, cooler = solved("model=dice2016r"), case.result(case.solve())
    assert list(madiam.compare([plain, cooler]).table["climate.sensitivity"]) == [3.1, 2.5]
    assert "job" not in plain.summary


def test_folders_of_the_first_release_are_compared():
    both = madiam.compare(STORED / "madiam", str(STORED / "dice"))
    assert list(both.table["peak_warming_k_label"]) == ["Warming since 1915 (K)", "Warming since 1750 (K)"]


def test_a_sweeps_folder_opens_with_its_dead_jobs_but_not_with_a_cut_one(mixed_sweep):
    assert [result.failed for result in madiam.load(mixed_sweep)] == [False, True, False, True, True]
    path = mixed_sweep / "2/paths.csv"
    path.write_text(path.read_text()[:300])
    with pytest.raises(InputError, match=r"2.paths\.csv"):
        madiam.load(mixed_sweep)


@pytest.mark.parametrize(("runs", "message"), [([], "compare"), ([3], r"\bint\b"), (["nowhere"], "nowhere")])
def test_only_runs_are_compared(runs, message):
    with pytest.raises(InputError, match=message):
        madiam.compare(runs)
