"""The report and the comparison page, as text and in a real browser."""

import shutil

import pandas as pd
import pytest

from madiam.record.charts import Chart, Line, Panel
from madiam.record.record import Column
from madiam.results.comparison import compare
from madiam.results.result import Result
from tests.browser import browser, laid_out  # noqa: F401

MARKUP = '"><i/id=injected>'
LONG_NAME = "a_long_name_" * 12
PAGES = ["run/report.html", "index.html"]


@pytest.fixture(scope="module")
def marked_up(make_result):
    """A result with markup in every place where a user's text can stand."""
    result = make_result(
        title=MARKUP,
        figures={MARKUP: 1.0},
        labels={"warming_k": Column(MARKUP, MARKUP)},
        warnings=[MARKUP],
        notes=[LONG_NAME],
        binding=[{"name": MARKUP, "kind": "bound", "years": "2000-2050", "shadow_price": 1.5}],
        charts=[Chart(MARKUP, (Panel(MARKUP, "K", (Line("warming_k", "Warming"),)),), MARKUP)],
        tables={"wide": pd.DataFrame({f"{MARKUP}{i}": [MARKUP, "b"] for i in range(20)})},
    )
    result.config = {MARKUP: MARKUP, "file": LONG_NAME}
    result.summary["overrides"] = [f"file={LONG_NAME}", f"name={MARKUP}"]
    return result


@pytest.fixture(scope="module")
def site(tmp_path_factory, make_sweep, marked_up):
    folder = tmp_path_factory.mktemp("site")
    make_sweep(folder, [(f"file={LONG_NAME} name=b", Result.failure("failed", MARKUP)), ("name=c", None)])
    marked_up.save(folder / "run")
    compare(folder)
    return folder


def test_a_run_and_a_sweep_leave_their_files(site):
    assert {path.name for path in site.glob("*.*")} == {
        "comparison.csv",
        "comparison.png",
        "comparison.pdf",
        "index.html",
    }
    assert {"figure.png", "figure.pdf", "report.html"} < {path.name for path in (site / "run").iterdir()}
    assert (site / "run/report.html").stat().st_size < 500_000


def test_markup_is_escaped(site, marked_up):
    for html in (marked_up._repr_html_(), *((site / name).read_text() for name in PAGES)):
        assert "<i/id" not in html
        assert "&lt;i/id=injected&gt;" in html


@pytest.mark.parametrize(("name", "figures"), [(PAGES[0], 3), (PAGES[1], 1)])  # the third is of the past
def test_a_page_stands_alone_and_fits_the_screen(browser, site, tmp_path, name, figures):  # noqa: F811
    alone = tmp_path / "page.html"
    shutil.copy(site / name, alone)
    page = browser.new_page(viewport={"width": 360, "height": 800}, offline=True)
    complaints, requests = [], []
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", complaints.append)
    page.on("request", lambda request: requests.append(request.url))
    page.goto(alone.as_uri())
    page.wait_for_selector("body[data-drawn]")
    page.locator("details").evaluate_all("all => all.forEach(one => one.open = true)")
    decoded = page.locator("img").evaluate_all(
        "all => Promise.all(all.map(i => i.decode().then(() => i.naturalWidth)))"
    )

    assert page.locator("figure:has(canvas)").count() == figures and all(pixels > 1000 for pixels in decoded)
    for width in (360, 1280):
        page.set_viewport_size({"width": width, "height": 800})
        laid_out(page)
        assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert page.locator("#injected").count() == 0
    assert MARKUP in page.inner_text("main")
    assert (complaints, requests) == ([], [alone.as_uri()])
    page.close()


def test_without_scripts_the_main_figure_is_a_picture(browser, site):  # noqa: F811
    page = browser.new_page(offline=True, java_script_enabled=False)
    page.goto((site / PAGES[0]).as_uri())
    assert page.locator("figure img").evaluate("image => image.naturalWidth") > 1000
    page.get_by_text("More charts").click()
    assert "needs a browser that runs JavaScript" in page.inner_text("main")
    page.close()


def test_the_comparison_marks_failures_and_leads_to_each_report(browser, site):  # noqa: F811
    page = browser.new_page(offline=True)
    page.goto((site / "index.html").as_uri())
    assert page.locator("tr.bad td:first-child:visible").all_inner_texts() == ["Run 0", "Run 1"]
    page.get_by_role("link", name="Run 1").click()
    assert "stopped before it left a result" in page.inner_text(":target")
    page.get_by_role("link", name="Run 2").click()
    assert page.locator("summary").filter(has_text="Published and ours").is_visible()
    assert page.url.endswith("run/report.html")
