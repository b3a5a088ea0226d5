"""The charts of both pages, used as a reader uses them. Expected numbers are those of the tables behind them."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest

import madiam
from madiam.record.charts import Chart, Line, Panel
from madiam.record.formatting import alike
from madiam.report import comparison_views
from madiam.results.comparison import compare
from tests.browser import browser, drawn, panel, point_at  # noqa: F401

MARKUP = "=</script><script>document.title='run'</script>"
TAXED = "model=dice2016r tax.usd_per_tco2={}"


@pytest.fixture
def opened(browser):  # noqa: F811
    page, errors = browser.new_page(viewport={"width": 1280, "height": 900}, offline=True), []
    page.on("pageerror", lambda error: errors.append(error))

    def open_page(path):
        page.goto(path.as_uri())
        page.wait_for_selector("body[data-drawn]")
        return page

    yield open_page
    page.close()
    assert errors == []


def csv_of(figure):
    with figure.page.expect_download() as download:
        figure.get_by_role("button", name="CSV").click()
    return pd.read_csv(download.value.path())


def by_year(table, column):
    return table.set_index("year")[column].loc[:2200].to_dict()


def test_a_report_can_be_read_zoomed_switched_and_saved(opened, solved, blank_pictures, tmp_path):
    result = solved(TAXED.format(100))
    page = opened(result.save(tmp_path / "run") / "report.html")
    warming, figure = panel(page, "Warming"), page.locator("figure").first
    ours, theirs = (by_year(table, "warming_k") for table in (result.paths, result.tables["no_policy"]))
    assert drawn(warming) == {
        "With the policy": pytest.approx(ours),
        "No policy": pytest.approx(theirs),
        "Observed warming": {2015: 1.175, 2020: 1.325},
    }
    assert "from memory" in figure.inner_text()
    page.get_by_text("More charts").click()
    assert drawn(panel(page, "CO2 concentration"))["Observed CO2"] == {2015: 399.7, 2020: 412.4, 2024: 422.8}
    assert (tmp_path / "run/report.html").stat().st_size < 500_000  # with no picture

    point_at(warming, 2101)
    assert warming.locator(".tip b").all_inner_texts() == ["2100", f"{ours[2100]:.4g}", f"{theirs[2100]:.4g}"]

    def years():
        return panel(page, "Abatement").locator("canvas").evaluate("c => Chart.getChart(c).scales.x.max")

    point_at(warming, 2030)
    page.mouse.down()
    point_at(warming, 2080)
    page.mouse.up()
    assert years() == pytest.approx(2080, abs=1.5)
    figure.get_by_role("button", name="Reset zoom").click()
    assert years() == 2200

    figure.get_by_role("button", name="No policy", exact=True).first.click()
    assert list(drawn(warming)) == ["With the policy", "Observed warming"]
    rows = csv_of(figure).query("panel == 'Warming' and series == 'With the policy'")
    assert dict(zip(rows["x"], rows["value"], strict=True)) == pytest.approx(ours)
    assert set(rows["unit"]) == {"°C since 1900"}


def test_bars_fans_and_histograms_keep_their_numbers_and_their_text(opened, make_result, blank_pictures, tmp_path):
    table = pd.DataFrame({"name": [MARKUP, "b"], "x": [1, 2], "mid": [2, np.nan], "low": [1, 3], "high": [4, 5]})
    fan = Line("mid", MARKUP, factor=10, band=("low", "high"))
    panels = (
        Panel("Bars", "K", (fan,), "bars", "own", "name"),
        Panel("Fan", "K", (fan,), table="own", x="x", log=True),
        Panel("Counts", "K", (Line("warming_k", "Warming"),), "histogram", marks={"Median": 2}),
    )
    warning = "It is 2.5 °C, e.g. with study.until=2100. Raise time.horizon."
    result = make_result(charts=[Chart("Kinds", panels)], tables={"own": table}, warnings=[warning])
    page = opened(result.save(tmp_path / "run") / "report.html")
    point_at(panel(page, "Fan"), 1.1)
    assert panel(page, "Fan").locator(".tip div").inner_text().split("\n") == [MARKUP, "20 (10 to 40)"]
    assert page.title() == "A toy"

    rows = csv_of(page.locator("figure").first).set_index("panel")
    assert rows.loc["Bars", ["x", "value", "lower", "upper"]].iloc[0].tolist() == [f"'{MARKUP}", 20, 10, 40]
    assert rows.loc["Fan", "value"].isna().tolist() == [False, True]
    assert rows.loc["Counts", "value"].sum() == len(result.paths)
    assert page.locator(".warnings code").all_inner_texts() == ["study.until=2100", "time.horizon"]
    numbers = [40.246, 1.114, -0.04]  # a bar's number is rounded as in the tables
    assert page.evaluate("all => all.map(barDigits(all))", numbers) == alike(numbers, "")


def test_a_sweep_draws_each_job_and_one_line_for_no_policy(opened, solved, make_sweep, blank_pictures, tmp_path):
    jobs = [(TAXED.format(tax), solved(TAXED.format(tax))) for tax in (0, 100)]
    free, taxed = (f"carbon price {tax} USD/tCO2" for tax in (0, 100))
    results = {free: jobs[0][1], taxed: jobs[1][1]}
    compare(make_sweep(tmp_path, jobs))
    page = opened(tmp_path / "index.html")
    lines = drawn(warming := panel(page, "Warming since 1900"))
    for name, result in (results | {"No policy": results[free]}).items():
        assert lines[name][2100] == pytest.approx(result.summary["figures"]["warming_2100_k"])
    gain = results[taxed].summary["figures"]["consumption_gain_percent"]
    _, ring = drawn(page.locator(".panel").first).values()
    assert ring == {100: pytest.approx(gain)}
    page.get_by_role("button", name=taxed).click()
    assert set(drawn(warming)) == {free, "No policy", "Observed warming"}
    assert set(results) < set(csv_of(page.locator("figure.chart").last)["series"])


def test_jobs_with_other_assumptions_share_no_grey_line_and_many_are_thinned(monkeypatch):
    monkeypatch.setattr(comparison_views, "MOST_JOBS_DRAWN", 2)
    sweep = madiam.sweep(model="dice2016r", tax={"usd_per_tco2": 100}, climate={"sensitivity": [2, 3, 4]})
    view = comparison_views.comparison_view(sweep.jobs, sweep.comparison)
    (warming,) = [one["series"] for one in view["panels"] if one["title"].startswith("Warming")]
    assert [one["label"] for one in warming] == [*(f"climate sensitivity {s} °C" for s in (2, 4)), "Observed warming"]
    assert view["caption"].startswith("2 of 3 ")


def test_the_power_market_names_who_pays_and_its_map_has_a_key_and_clear_labels(
    opened, blank_pictures, solved, tmp_path
):
    result = solved("model=power_market")
    (others,) = [row for row in result.summary["key_figures"] if "other consumers" in row["label"]]
    assert f"other consumers pay {others['change'][1:]} more" in result.summary["answer"][0]
    page = opened(result.save(tmp_path / "run") / "report.html")
    page.set_viewport_size({"width": 390, "height": 800})
    summer, prices = panel(page, "Prices and flows in summer"), result.tables["prices"]["price_eur_per_mwh"]
    assert all(f"{end:.3g}" in summer.locator("span:has(.ramp)").inner_text() for end in (prices.min(), prices.max()))
    boxes = summer.locator("text").evaluate_all("all => all.map(one => one.getBoundingClientRect().toJSON())")
    assert len(boxes) > 20 and all(box["left"] >= 0 and box["right"] <= 390 for box in boxes)
    for a, b in combinations(boxes, 2):  # the boxes of a label's two lines share their leading
        assert a["right"] <= b["left"] or b["right"] <= a["left"] or abs(a["top"] - b["top"]) > 10
