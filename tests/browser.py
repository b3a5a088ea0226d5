"""A real Chromium, and what a chart in it has drawn. A test module imports the fixture."""

import shutil

import pytest

OFFLINE = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
# By the label of each line. It is what Chart.js holds, and not what the page was sent.
DRAWN = """canvas => Object.fromEntries(
    Chart.getChart(canvas).data.datasets.filter(set => !set.silent).map(set => [set.of.label, set.data]))"""
PLACE = """(canvas, x) => {
    const chart = Chart.getChart(canvas), box = canvas.getBoundingClientRect();
    return [box.left + chart.scales.x.getPixelForValue(x), box.top + chart.chartArea.top + chart.chartArea.height / 2];
}"""


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    chromium = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if not chromium:
        pytest.skip("there is no Chromium on the PATH")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=chromium, args=OFFLINE)


def panel(page, title):
    return page.locator(".panel").filter(has=page.get_by_role("heading", name=title, exact=True)).first


def drawn(box):
    """Each line's values, by year."""
    lines = box.locator("canvas").evaluate(DRAWN)
    return {label: {point["x"]: point["y"] for point in points} for label, points in lines.items()}


def point_at(box, x):
    box.locator("canvas").scroll_into_view_if_needed()
    box.page.mouse.move(*box.locator("canvas").evaluate(PLACE, x))


def laid_out(page):
    """Wait for the frames in which charts and tables follow a change of size."""
    page.evaluate("async () => { for (let i = 0; i < 4; i++) await new Promise(requestAnimationFrame); }")
