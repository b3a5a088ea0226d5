"""A plot of chosen columns and years, on our figure or on a user's axis."""

import pytest
from matplotlib.figure import Figure

import madiam


def test_a_column_by_its_name_in_the_years_asked_for(make_result):
    (ax,) = make_result().plot("warming_k", years=(2100, 2120)).axes
    assert ax.lines[0].get_xydata().tolist() == [[2100, 2], [2110, 2.2], [2120, 2.4]]
    assert (ax.get_title("left"), ax.get_ylabel()) == ("Warming", "°C")


def test_years_apply_to_a_chart_too_and_pass_its_own_end(make_result):
    assert {tuple(ax.lines[0].get_xdata()) for ax in make_result().plot(years=(2190, 2300)).axes} == {(2190, 2200)}


def test_runs_share_a_users_axis(make_result):
    figure = Figure()
    ax = figure.add_subplot()
    for scale in (1, 3):
        assert make_result(scale, title=f"${scale} or $").plot(columns=["damage_share"], ax=ax) is figure
    assert [max(line.get_ydata()) for line in ax.lines] == pytest.approx([10 / 3, 10])
    assert ax.lines[0].get_color() != ax.lines[1].get_color()
    assert (ax.get_ylabel(), ax.get_legend_handles_labels()[1]) == ("Damage (%)", [r"\$1 or \$", r"\$3 or \$"])
    make_result().plot(ax=ax)
    assert ax.get_legend_handles_labels()[1][1:] == [r"\$3 or \$: Damage (%)", "A toy: Warming (°C)"]


def test_a_sweep_fills_an_axis_for_each_column(mixed_sweep):
    axes = Figure().subplots(2)
    madiam.load(mixed_sweep).plot(["warming_k", "emissions_gtc"], years=(None, 2050), ax=axes)
    assert [[line.get_ydata()[-1] for line in ax.lines] for ax in axes] == [[1, 0.5], [10, 5]]
    assert axes[0].get_legend_handles_labels()[1] == ["tax 0", "tax 20"]


def test_a_further_chart_goes_on_a_users_axis(make_result):
    first = madiam.Chart("First", (madiam.Panel("Damage", "1", (madiam.Line("damage_share", "Damage"),)),))
    ax = Figure().add_subplot()
    make_result(charts=[first]).plot(1, ax=ax)
    assert (ax.get_title(), max(ax.lines[0].get_ydata())) == ("Climate", 10)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"columns": "warming"}, r"warming_k\?"),
        ({"columns": []}, "column"),
        ({"years": 2100}, "years.*2100"),
        ({"years": (2100, 2025)}, r"years.*\(2100, 2025\)"),
        ({"years": (1800, 1900)}, "2000.*2200"),
        ({"ax": "left"}, "^ax "),
        ({"chart": 5}, "chart 5"),
    ],
)
def test_a_mistake_is_named(make_result, arguments, message):
    with pytest.raises(madiam.InputError, match=message):
        make_result().plot(**arguments)
