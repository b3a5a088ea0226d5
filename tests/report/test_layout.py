"""The pages on a phone and on paper, and the ways in which a reader works them."""

import io

import pandas as pd
import pytest

from madiam.record.record import Column, KeyFigure
from madiam.results.comparison import compare
from tests.browser import browser, laid_out, panel  # noqa: F401
from tests.toy_results import no_pictures

COLUMNS = 22
CLIPPED = """width => [...document.querySelectorAll("th, td, h1, h2, h3, p, li, canvas, summary")]
    .filter(one => one.checkVisibility() && !one.closest(".long") && one.getBoundingClientRect().right > Math.min(
        width, (one.closest(".table")?.getBoundingClientRect().right ?? width) + 1))
    .map(one => one.textContent)"""


def mark(job, column):
    """A number that no other cell has."""
    return 70_000 + 100 * column + job


@pytest.fixture(scope="module")
def site(tmp_path_factory, make_sweep, make_result):
    def run(job, price):
        figures = {f"f{i}": float(mark(job, i)) for i in range(COLUMNS)} | {"consumption_gain_percent": price / 50 - 1}
        wide = pd.DataFrame({f"a_long_column_name_{i}": [mark(50, i)] for i in range(COLUMNS)})
        return make_result(
            1 + job / 10,
            answer=["The finding.", "The rest."],
            key_figures=[KeyFigure("Consumption in 2050", "trillion USD_2025/yr", 1124.7 - job, 1125.4, "-0.5%")],
            figures=figures,
            labels={name: Column(f"Consumption equivalent {name}", "USD/tCO2") for name in figures},
            tables={"wide": wide},
            notes=["A standing caveat."],
            warnings=["A warning."],
        )

    points = [(price, growth) for price in (5, 100, 20, 50) for growth in (0, 0.01, 0.02)]
    jobs = [(f"tax.usd_per_tco2={p} tax.growth={g}", run(i, p + g)) for i, (p, g) in enumerate(points)]
    folder = make_sweep(tmp_path_factory.mktemp("layout"), jobs)
    with no_pictures():
        compare(folder)
        jobs[0][1].save(folder / "run")
    return folder


@pytest.fixture(scope="module")
def opened(browser, site):  # noqa: F811
    """A page is loaded again only if a test asks for another."""
    page = browser.new_page(offline=True)

    def open_page(name, width=1280):
        page.set_viewport_size({"width": width, "height": 800})
        if page.url != (address := (site / name).as_uri()):
            page.goto(address)
        page.evaluate("document.querySelectorAll('details').forEach(one => one.open = false); scrollTo(0, 0)")
        page.wait_for_selector("body[data-drawn]")
        laid_out(page)
        return page

    yield open_page
    page.close()


def test_a_report_leads_with_its_finding_and_folds_the_rest(opened):
    page = opened("run/report.html")
    tops = [page.locator(one).first.bounding_box()["y"] for one in (".finding", "canvas", ".warnings", ".folds")]
    assert tops == sorted(tops) and page.locator(".key").bounding_box()["y"] < tops[1] < 800
    shown = page.inner_text("main")
    assert "Chart.js" in shown and [text for text in ("The rest.", "standing caveat", "optimal") if text in shown] == []
    assert "Permission is hereby granted" in page.text_content("footer")


def test_the_arrow_keys_read_a_chart_and_a_zoom_between_grid_years_shows_its_line(opened):
    page = opened("run/report.html")
    climate = panel(page, "Climate")
    climate.locator("canvas").focus()
    for key in ("End", "PageDown"):
        page.keyboard.press(key)
    assert climate.locator(".tip b").all_inner_texts()[:3] == ["2050", "10", "1"]

    for year, press in ((2032, page.mouse.down), (2038, page.mouse.up)):
        box = climate.locator("canvas").bounding_box()
        x = climate.locator("canvas").evaluate("(c, x) => Chart.getChart(c).scales.x.getPixelForValue(x)", year)
        page.mouse.move(box["x"] + x, box["y"] + 60)
        press()
    scales = "c => ['x', 'y'].map(axis => Chart.getChart(c).scales[axis]).map(({min, max}) => [min, max])"
    years, (low, high) = climate.locator("canvas").evaluate(scales)
    assert years == [2030, 2040] and low <= 7.8 and 9.3 <= high < 12  # the toy has 7.79 and 9.39 in those years


@pytest.mark.parametrize(("name", "jobs"), [("run/report.html", [0, 50]), ("index.html", range(12))])
def test_every_column_reaches_the_paper_and_nothing_is_clipped_on_a_phone(opened, name, jobs):
    page = opened(name, 390)
    page.locator("details").evaluate_all("all => all.forEach(one => one.open = true)")
    laid_out(page)
    assert page.evaluate(CLIPPED, 390) == [] and str(mark(0, COLUMNS - 1)) in page.inner_text("main")

    printed = pytest.importorskip("pypdf").PdfReader(io.BytesIO(opened(name).pdf(format="A4")))
    text = " ".join(sheet.extract_text() for sheet in printed.pages)
    assert [(job, i) for job in jobs for i in range(COLUMNS) if str(mark(job, i)) not in text] == []


@pytest.mark.parametrize("width", [1280, 390])
def test_a_sweeps_table_sorts_by_size_and_not_by_spelling(opened, width):
    table = opened("index.html", width).locator(".sortable").first
    for expected in (["100", "50", "20", "5"], ["5", "20", "50", "100"]):
        table.locator("table:visible th button").nth(1).click()
        assert table.locator("table:visible").first.locator("td:nth-child(2)").all_inner_texts()[::3] == expected
    assert table.locator("tr.best:visible td").first.inner_text().startswith("Run 5")


def test_a_sweeps_heat_map_outlines_the_run_that_its_table_marks(opened):
    cell = opened("index.html").locator(".heat").first.locator("td.chosen")
    assert cell.evaluate("cell => [cell.parentNode.firstChild.textContent, cell.cellIndex]") == ["100", 3]
