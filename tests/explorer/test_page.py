"""The explorer in a real browser. Expected numbers are those of the command that it offers to copy."""

import shlex
import shutil
from urllib.parse import parse_qs
from zipfile import ZipFile

import pandas as pd
import pytest

import madiam
from tests.browser import browser, drawn, laid_out, panel, point_at  # noqa: F401

DESKTOP = {"width": 1400, "height": 900}


@pytest.fixture(scope="module")
def tab(browser, explorer):  # noqa: F811
    page = browser.new_page(viewport=DESKTOP, permissions=["clipboard-read", "clipboard-write"], has_touch=True)
    page.set_default_timeout(120_000)
    page.errors, page.requests = [], []
    page.on("pageerror", lambda error: page.errors.append(error))
    page.on("request", lambda request: page.requests.append(request.url))
    page.goto(f"http://127.0.0.1:{explorer.port}/")
    settled(page)
    return page


@pytest.fixture
def any_page(tab, explorer):
    yield tab
    assert tab.errors == []
    assert [url for url in tab.requests if not url.startswith(f"http://127.0.0.1:{explorer.port}/")] == []


@pytest.fixture
def page(any_page):
    """With DICE-2016R as it comes."""
    assert go(any_page, "model=dice2016r") == "solved"
    return any_page


def settled(page):
    return page.wait_for_selector("body:is([data-state=solved], [data-state=problem])").get_attribute("data-state")


def go(page, address):
    page.evaluate("hash => { history.replaceState(null, '', hash); return openAddress(); }", f"#{address}")
    return settled(page)


def address(page):
    return {key: values[-1] for key, values in parse_qs(page.evaluate("location.hash.slice(1)")).items()}


def agreed(page, key, power=0):
    """The value in the box, once it is seen to be that of the address and of the run that the server solved."""
    box = float(field(page, key).input_value()) / 10**power
    assert float(address(page).get(key, box)) == pytest.approx(box)
    assert page.evaluate("key => shown.shown.values[key]", key) == pytest.approx(box)
    return box


def downloaded(page, button, folder):
    with page.expect_download() as download:
        page.click(button)
    ZipFile(download.value.path()).extractall(folder)
    return next(folder.glob("madiam_*"))


def field(page, key):
    return page.locator(f"[id='set-{key}']")


def enter(page, key, text):
    field(page, key).clear()
    field(page, key).press_sequentially(text)
    field(page, key).press("Enter")
    return settled(page)


def copied_overrides(page):
    page.click("#copy")
    page.get_by_role("button", name="Copied").wait_for()
    name, *arguments = shlex.split(page.evaluate("navigator.clipboard.readText()"))
    assert name == "madiam"
    return arguments


def test_a_dragged_slider_draws_what_its_command_gives(page):
    box, asked = page.locator("[name='tax.usd_per_tco2']").bounding_box(), len(page.requests)
    page.mouse.move(box["x"] + 8, box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] / 5, box["y"] + box["height"] / 2, steps=8)
    assert not page.is_visible("#finding") and page.is_disabled("#copy")  # they belong to the old price
    page.mouse.up()
    assert settled(page) == "solved"
    assert sum(url.endswith("/solve") for url in page.requests[asked:]) == 1

    result = madiam.run(*(word for word in copied_overrides(page) if "=" in word))
    assert result.config["tax"]["usd_per_tco2"] == float(field(page, "tax.usd_per_tco2").input_value()) > 50
    assert page.inner_text("#finding") == result.summary["answer"][0]
    lines = drawn(warming := panel(page, "Warming"))
    for label, table in (("With the policy", result.paths), ("No policy", result.tables["no_policy"])):
        assert lines[label] == pytest.approx(table.set_index("year")["warming_k"].loc[:2200].to_dict(), rel=1e-6)
    point_at(warming, 2100)
    assert f"{result.summary['figures']['warming_2100_k']:.4g}" in warming.locator(".tip").inner_text()


def test_after_quick_steps_the_last_one_is_drawn(page):
    page.locator("[name='climate.sensitivity']").focus()
    for _ in range(4):
        page.keyboard.press("ArrowRight")
    assert settled(page) == "solved"
    assert agreed(page, "climate.sensitivity") == 3.18
    expected = madiam.run("model=dice2016r", "climate.sensitivity=3.18").summary["figures"]["warming_2100_k"]
    assert drawn(panel(page, "Warming"))["With the policy"][2100] == pytest.approx(expected, rel=1e-6)


def test_an_impossible_limit_shows_the_lowest_and_no_lines(page):
    assert enter(page, "limits.warming", "1.5") == "problem"
    assert "The lowest limit that can be met is 2.3" in page.inner_text("#problem")
    assert page.locator("canvas:visible").count() == 0 and page.is_disabled("#download")

    page.get_by_role("button", name="Use the lowest limit").click()
    assert settled(page) == "solved"
    lowest = float(field(page, "limits.warming").input_value())
    assert max(drawn(panel(page, "Warming"))["With the policy"].values()) == pytest.approx(lowest, abs=1e-3)
    assert enter(page, "limits.warming", "2,5") == "problem"
    assert "limits.warming is '2,5'" in page.inner_text("#problem")


def test_a_scenario_named_like_markup_stays_text_and_can_be_taken_away(page, command, tmp_path):
    scripts = page.locator("script").count()
    page.select_option("#scenario", "<script>")
    assert settled(page) == "solved"
    page.click("#pin")
    assert page.inner_text("#title") == "DICE-2016R, <script>"
    assert "A: <script>" in page.inner_text("#pins")
    assert "<i id=injected>Our plan</i>" in page.inner_text("aside")
    assert (page.locator("script").count(), page.locator("#injected").count()) == (scripts, 0)
    assert agreed(page, "economy.discount_rate", power=2) == 0.02
    page.get_by_role("button", name="Unpin A").click()

    page.evaluate("shown.id = 'forgotten'")  # as after a restart of the server
    ours = madiam.load(downloaded(page, "#download", tmp_path))
    done = command(*copied_overrides(page), "report=false", "hydra.run.dir=run")
    assert done.returncode == 0, done.stderr
    theirs = madiam.load(tmp_path / "run")
    assert ours.summary["answer"][0] == page.inner_text("#finding") and "no_policy" in ours.tables
    assert ours.summary["figures"] == pytest.approx(theirs.summary["figures"], rel=1e-5)
    assert ours.config == theirs.config | {"report": True}
    assert (tmp_path / "madiam_run/report.html").exists()


def test_a_saved_run_is_pinned_only_beside_the_same_quantities(page, explorer, solved):
    folder = solved("model=dice2013r").save(explorer.home / "runs/older", report=False)
    page.click("#browse")
    page.locator(".run").filter(has=page.get_by_text("older", exact=True)).click()
    assert settled(page) == "solved"
    assert page.input_value("#model") == "dice2013r"
    page.click("#pin")
    page.select_option("#model", "dice2016r")
    assert settled(page) == "solved"

    saved = madiam.load(folder).paths.set_index("year")
    (pinned,) = [line for label, line in drawn(panel(page, "Abatement")).items() if label.startswith("A:")][:1]
    assert pinned[2050] == pytest.approx(100 * saved["abatement"][2050], rel=1e-7)
    for title in ("Warming", "Social cost of carbon"):  # since 1750 and 1900, and in dollars of 2005 and 2010
        assert [label for label in drawn(panel(page, title)) if label.startswith("A:")] == []
    assert page.locator("#figures th").all_text_contents() == ["", "This run", "A"]
    page.get_by_role("button", name="Unpin A").click()
    assert [label for label in drawn(panel(page, "Abatement")) if label.startswith("A:")] == []


def test_an_edited_config_file_reaches_the_boxes(any_page, explorer):
    page, file = any_page, explorer.home / "own/model/lake.yaml"
    go(page, "model=lake")
    file.write_text((text := file.read_text()).replace("outflow: 0.65", "outflow: 1.2"))
    try:
        assert enter(page, "lake.harm", "5") == "solved" and agreed(page, "lake.outflow") == 1.2
        assert enter(page, "lake.outflow", "0.65") == "solved" and agreed(page, "lake.outflow") == 0.65
    finally:
        file.write_text(text)
    expected = madiam.run("model=lake", "lake.harm=5", config_dir=explorer.home / "own").paths.iloc[10]
    (line,) = drawn(panel(page, "Phosphorus")).values()
    assert line[expected["year"]] == pytest.approx(expected["phosphorus"], rel=1e-5)


def test_a_saved_tax_in_another_unit_is_shown_and_can_be_moved(any_page, explorer, solved):
    page = any_page
    folder = solved("model=dice2016r tax.usd_per_tc=366.4").save(explorer.home / "runs/per_tc", report=False)
    go(page, "saved=per_tc")
    assert field(page, "tax.usd_per_tco2").input_value() == "100"
    assert enter(page, "tax.usd_per_tco2", "50") == "solved" and agreed(page, "tax.usd_per_tco2") == 50
    shutil.rmtree(folder)


def test_a_scenario_comes_as_it_is_defined_and_changes_can_be_put_back(page):
    enter(page, "economy.discount_rate", "3 %")
    assert agreed(page, "economy.discount_rate", power=2) == 0.03
    page.select_option("#scenario", "stern")
    assert settled(page) == "solved" and agreed(page, "economy.discount_rate", power=2) == 0.001
    page.get_by_role("button", name="Put them back").click()
    assert settled(page) == "solved" and agreed(page, "economy.discount_rate", power=2) == 0.03
    assert "3% a year" in page.inner_text("#changes")


def test_a_number_that_is_still_being_typed_is_pinned_and_a_reload_repeats_the_view(page, tmp_path):
    field(page, "tax.usd_per_tco2").fill("70")
    assert not page.is_visible("#finding")
    page.click("#pin")
    page.get_by_role("button", name="Unpin A").wait_for()
    assert "70 USD/tCO2" in page.inner_text("#pins") and page.evaluate("document.activeElement.id") == "pin"
    pinned = drawn(panel(page, "Warming"))["With the policy"]
    enter(page, "tax.usd_per_tco2", "20")
    page.get_by_role("button", name="No policy", exact=True).first.click()

    page.reload()
    page.locator("#pins", has_text="70 USD/tCO2").wait_for()
    assert agreed(page, "tax.usd_per_tco2") == 20
    lines = drawn(panel(page, "Warming"))
    assert "No policy" not in lines
    assert [line for label, line in lines.items() if label.startswith("A:")] == [pytest.approx(pinned, rel=1e-6)]
    page.get_by_text("More charts").click()
    assert "A: Consumption" in drawn(page.locator("#more-charts .panel").filter(has_text="Change (%)"))

    table = pd.read_csv(downloaded(page, "#compare", tmp_path) / "comparison.csv")
    assert list(table["tax.usd_per_tco2"]) == [20, 70]
    assert table["warming_2100_k"][1] == pytest.approx(pinned[2100], rel=1e-6)


def test_the_status_says_when_the_server_is_down_and_the_page_recovers(page):
    page.context.set_offline(True)
    assert enter(page, "climate.sensitivity", "2") == "problem"
    assert page.is_visible("#offline") and not page.is_visible("#status")
    page.context.set_offline(False)
    page.wait_for_selector("body[data-state=solved]:not(.offline)")
    assert agreed(page, "climate.sensitivity") == 2


def test_the_search_finds_main_controls_and_others(page):
    for words, key in (("carbon price", "tax.usd_per_tco2"), ("capital share", "economy.capital_share")):
        page.fill("#filter", words)
        assert field(page, key).is_visible() and not field(page, "climate.sensitivity").is_visible()
    page.fill("#filter", "")


def test_a_refused_year_keeps_the_phase_in(any_page):
    go(page := any_page, "model=madiam2025&scenario=rising_price&time.horizon=200")
    field(page, "tax.ramp_start").fill("2040")
    field(page, "tax.ramp_start").press("Enter")
    assert enter(page, "tax.ramp_start", "204") == "problem"
    assert enter(page, "tax.ramp_start", "2045") == "solved" and agreed(page, "tax.ramp_end") == 2050


def test_a_target_sets_the_price(page):
    page.fill("#target-level", "3")
    page.click("#find")
    page.wait_for_selector("#notice:visible")
    assert settled(page) == "solved" and agreed(page, "tax.usd_per_tco2") > 0
    assert 2.998 < drawn(panel(page, "Warming"))["With the policy"][2100] <= 3


def test_on_a_phone_figures_and_a_chart_are_in_sight_and_scrolling_moves_no_slider(page):
    page.set_viewport_size({"width": 390, "height": 800})
    page.evaluate("document.querySelector('main').scrollTo(0, 0)")
    laid_out(page)
    chart = page.locator("canvas").first.bounding_box()
    assert chart["y"] + chart["height"] < page.locator("aside").bounding_box()["y"]
    rows = page.locator("#key-figures tbody tr:visible")
    assert rows.count() == 3 and rows.last.bounding_box()["y"] < chart["y"]
    page.click("#all-figures")
    assert rows.count() == page.evaluate("shown.key_figures.length") > 3
    page.click("#all-figures")
    assert page.evaluate("[...document.querySelectorAll('html, main, aside')].every(e => e.scrollWidth <= 390)")
    page.touchscreen.tap(200, chart["y"] + 50)
    assert page.locator(".tip:visible").bounding_box()["y"] >= chart["y"] + chart["height"]

    slider, touch = page.locator("[name='climate.sensitivity']"), page.context.new_cdp_session(page)

    def swipe(dx, dy):
        slider.scroll_into_view_if_needed()
        box = slider.bounding_box()
        for kind, step in [("touchStart", 0), *(("touchMove", step) for step in range(1, 6)), ("touchEnd", None)]:
            points = [] if step is None else [{"x": 250 + step * dx, "y": box["y"] + 12 + step * dy}]
            touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        settled(page)
        return agreed(page, "climate.sensitivity")

    assert swipe(10, 0) > 4
    go(page, "model=dice2016r")
    assert swipe(0, -10) == 3.1
    page.set_viewport_size(DESKTOP)
