import matplotlib
import numpy as np
import pandas as pd
import pytest
from matplotlib.text import Text

from madiam.errors import InputError, SolveError
from madiam.record.charts import Chart, Line, Panel
from madiam.record.record import Findings
from madiam.report.figures import draw_chart
from madiam.report.labels import label_sides
from madiam.results.result import Result

ROWS = pd.DataFrame(
    {
        "year": [2000, 2010, 2020, 2030],
        "name": ["a", "b", "c", "d"],
        "case": ["low", "low", "high", "high"],
        "value": [1.0, 2.0, 4.0, 8.0],
        "low": [0.5, 1.0, 2.0, 4.0],
        "high": [2.0, 4.0, 8.0, 16.0],
    }
)
VALUE = Line("value", "Value")


def draw(*lines, tables=None, **panel):
    figure = draw_chart(Chart("Title", (Panel("Panel", "Unit", lines, **panel),)), tables or {"paths": ROWS})
    figure.draw_without_rendering()
    return figure.axes


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def visible_ticks(ax):
    low, high = ax.get_ylim()
    return {
        y: label.get_text() for y, label in zip(ax.get_yticks(), ax.get_yticklabels(), strict=True) if low <= y <= high
    }


def test_lines_with_a_factor_a_band_a_mark_and_a_last_year():
    (ax,) = draw(Line("value", "Value", 100, steps=True, band=("low", "high")), x_max=2020, marks={"Limit": 300})
    line, mark = ax.lines
    assert line.get_xydata().tolist() == [[2000, 100], [2010, 200], [2020, 400]]
    assert (line.get_drawstyle(), mark.get_ydata()[0]) == ("steps-post", 300)
    assert tuple(ax.collections[0].get_paths()[0].get_extents().intervaly) == (50, 800)
    assert legend(ax) == ["Value", "Limit"]


def test_groups_and_filters():
    (ax,) = draw(VALUE, group="case")
    assert dict(zip(legend(ax), (list(line.get_ydata()) for line in ax.lines), strict=True)) == {
        "low": [1, 2],
        "high": [4, 8],
    }
    assert list(draw(VALUE, where={"case": "high"})[0].lines[0].get_ydata()) == [4, 8]
    assert draw(VALUE, where={"case": "other"})[0].texts[0].get_text() == "No data"


@pytest.mark.parametrize("right", [[0, 0.7, 3.2, 2.9], [-40, -3, 0, 7], [278, 300, 900, 850], [2, 2, 2, 2], [0] * 4])
def test_two_axes_share_one_grid_and_hide_no_data(right):
    axes = draw(VALUE, Line("right", "Right", right_axis=True), tables={"paths": ROWS.assign(right=right)})
    heights = [(ax.get_yticks() - ax.get_ylim()[0]) / np.ptp(ax.get_ylim()) for ax in axes]
    np.testing.assert_allclose(*heights)
    assert axes[1].get_ylim()[0] < min(right) <= max(right) < axes[1].get_ylim()[1]


@pytest.mark.parametrize(
    ("values", "labels"),
    [
        ([1, 10, 1e3, 1e5], {1: "10⁰", 1e5: "10⁵"}),
        ([1, 3, 10, 30], {2: "2", 20: "20"}),
        ([0, 2, 2.5, 3], {2: "2", 3: "3"}),
    ],
)
def test_log_axes_are_labelled_at_any_range(values, labels):
    (ax,) = draw(VALUE, log=True, tables={"paths": ROWS.assign(value=values)})
    assert ax.get_yscale() == "log"
    assert labels.items() <= visible_ticks(ax).items()


@pytest.mark.parametrize(("step", "least_height"), [(1e-13, 0.05), (1e-6, 3e-6)])
def test_noise_on_a_constant_is_drawn_flat_but_a_small_change_is_not(step, least_height):
    (ax,) = draw(VALUE, tables={"paths": ROWS.assign(value=1 + step * np.arange(4))})
    assert least_height < np.ptp(ax.get_ylim()) < 3 * least_height


def test_a_power_of_ten_stands_at_each_tick_and_not_under_the_legend():
    (ax,) = draw(Line("value", "Value", 1e9), tables={"paths": ROWS.assign(value=[0, 2, 4, 8])})
    assert {0: "0", 4e9: "4e9"}.items() <= visible_ticks(ax).items()
    assert ax.yaxis.get_offset_text().get_text() == ""


def test_bars_and_a_tornado():
    (ax,) = draw(VALUE, kind="bars", x="name")
    assert [bar.get_width() for bar in ax.patches] == [1, 2, 4, 8]
    assert list(visible_ticks_downwards(ax)) == ["a", "b", "c", "d"]
    (ax,) = draw(Line("value", "Value", band=("low", "high")), kind="bars", x="name")
    assert [(bar.get_x(), bar.get_x() + bar.get_width()) for bar in ax.patches] == [(0.5, 2), (1, 4), (2, 8), (4, 16)]


def visible_ticks_downwards(ax):
    return (label.get_text() for label in sorted(ax.get_yticklabels(), key=lambda text: -text.get_window_extent().y0))


@pytest.mark.parametrize("values", [[1, 2, np.nan, 8], [2, 2, np.inf, 2 + 1e-12]])
@pytest.mark.parametrize("log", [False, True])
def test_a_histogram_counts_every_finite_draw(values, log):
    (ax,) = draw(VALUE, kind="histogram", log=log, tables={"paths": ROWS.assign(value=values)})
    assert ax.patches[0].get_data().values.sum() == 3


def test_a_network_shows_values_and_the_direction_of_flow():
    nodes = pd.DataFrame({"name": ["A", "B"], "x": [0, 1], "y": [0, 0], "value": [31.25, np.nan]})
    edges = pd.DataFrame({"from_node": ["A"], "to_node": ["B"], "flow_mw": [-500.0], "congested": [True]})
    ax, _ = draw(VALUE, kind="network", edges="lines", tables={"paths": nodes, "lines": edges})
    arrow, *names = ax.texts
    assert arrow.xy[0] < arrow.xyann[0]
    assert [name.get_text() for name in names] == ["A\n31.2", "B"]
    assert legend(ax) == ["Flow (widest: 500 MW)", "Congested", "Transit node"]


def test_a_mistyped_column_gets_the_nearest():
    with pytest.raises(InputError, match=r"valeu.*paths.*value\?"):
        draw(Line("valeu", "Value"))


@pytest.mark.parametrize("kind", ["lines", "bars"])
def test_dollar_signs_are_not_mathematics(kind):
    text = r"$\frac$ a"  # mathtext would fail on this
    panel = Panel(text, text, (Line("value", text), Line("low", "Low")), kind, x="name", x_label=text)
    figure = draw_chart(Chart(text, (panel,)), {"paths": ROWS.assign(name=[text + name for name in "abcd"])})
    figure.draw_without_rendering()
    assert text in [found.get_text() for found in figure.findobj(Text)]


def test_a_result_with_no_chart_gets_one():
    over_time = Result.build("", "simulated", None, ROWS, Findings(), headline=["value"])
    assert list(over_time.plot().axes[0].lines[0].get_ydata()) == [1, 2, 4, 8]
    timeless = Result.build("", "optimal", None, pd.DataFrame(), Findings(figures={"price": 24.0}))
    assert timeless.plot().axes[0].patches[0].get_width() == 24


def test_there_is_no_figure_of_a_failure():
    with pytest.raises(SolveError, match="No convergence"):
        Result.failure("failed", "No convergence.").plot()


def test_files_are_fit_for_print_and_leave_matplotlibs_settings_alone(make_result):
    before = matplotlib.rcParams["pdf.fonttype"]
    png, pdf = make_result().plot().to_png_and_pdf()
    assert int.from_bytes(png[16:20]) == 7.2 * 300
    assert b"/CIDFontType2" in pdf and b"/Type3" not in pdf
    assert matplotlib.rcParams["pdf.fonttype"] == before


def test_a_label_keeps_clear_of_the_lines_and_of_its_neighbours_label():
    places = np.array([[0.5, 0.5], [0.5, 1.0], [0.5, 0.0], [1.0, 0.5], [0.56, 1.0]])
    sides = label_sides(places, [["Long name"]] * 5, [(0, 1), (0, 2), (0, 3)])
    assert sides[0] == (-1, 0) and sides[1] != sides[4]
