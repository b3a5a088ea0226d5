"""The explorer in a real browser. Expected numbers are those of the command that it offers to copy."""

import shlex
from zipfile import ZipFile

import pytest

import madiam
from tests.browser import browser, drawn, panel, point_at  # noqa: F401


@pytest.fixture(scope="module")
def tab(browser, explorer):  # noqa: F811
    page = browser.new_page(viewport={"width": 1400, "height": 900}, permissions=["clipboard-read", "clipboard-write"])
    page.set_default_timeout(120_000)
    page.errors, page.requests = [], []
    page.on("pageerror", lambda error: page.errors.append(error))
    page.on("request", lambda request: page.requests.append(request.url))
    page.goto(f"http://127.0.0.1:{explorer.port}/")
    settled(page)
    return page


@pytest.fixture
def page(tab, explorer):
    """With DICE-2016R as it comes."""
    if tab.inner_text("#title") != "DICE-2016R, optimal" or tab.is_visible("#reset"):
        tab.select_option("#model", "dice2016r")
    assert settled(tab) == "solved"
    yield tab
    assert tab.errors == []
    assert [url for url in tab.requests if not url.startswith(f"http://127.0.0.1:{explorer.port}/")] == []


def settled(page):
    return page.wait_for_selector("body:is([data-state=solved], [data-state=problem])").get_attribute("data-state")


def field(page, key):
    return page.locator(f"[id='set-{key}']")


def enter(page, key, text):
    field(page, key).fill(text)
    field(page, key).press("Enter")
    return settled(page)


def run_the_command(page, command, folder):
    page.click("#copy")
    page.get_by_role("button", name="Copied").wait_for()
    name, *arguments = shlex.split(page.evaluate("navigator.clipboard.readText()"))
    done = command(*arguments, "report=false", f"hydra.run.dir={folder}")
    assert (name, done.returncode) == ("madiam", 0), done.stderr
    return madiam.load(folder)


def test_a_dragged_slider_draws_what_its_command_gives(page, command, tmp_path):
    box, asked = page.locator("[name='tax.usd_per_tco2']").bounding_box(), len(page.requests)
    page.mouse.move(box["x"] + 8, box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] / 5, box["y"] + box["height"] / 2, steps=8)
    assert not page.is_visible("#answer") and page.is_disabled("#copy")  # they belong to the old price
    page.mouse.up()
    assert settled(page) == "solved"
    assert sum(url.endswith("/solve") for url in page.requests[asked:]) == 1

    result = run_the_command(page, command, tmp_path / "run")
    assert result.config["tax"]["usd_per_tco2"] == float(field(page, "tax.usd_per_tco2").input_value()) > 50
    assert page.inner_text("#answer") == " ".join(result.summary["answer"])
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
    assert page.inner_text("#command").endswith("climate.sensitivity=3.5")
    expected = madiam.run("model=dice2016r", "climate.sensitivity=3.5").summary["figures"]["warming_2100_k"]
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
    assert "A: dice2016r <script>" in page.inner_text("#pins")
    assert "<i id=injected>Our plan</i>" in page.inner_text("aside")
    assert (page.locator("script").count(), page.locator("#injected").count()) == (scripts, 0)
    assert field(page, "economy.discount_rate").input_value() == "0.02"
    page.get_by_role("button", name="Unpin A").click()

    with page.expect_download() as download:
        page.click("#download")
    ZipFile(download.value.path()).extractall(tmp_path)
    theirs, ours = run_the_command(page, command, tmp_path / "run"), madiam.load(tmp_path / "madiam_run")
    assert ours.summary["figures"] == pytest.approx(theirs.summary["figures"], rel=1e-5)
    assert ours.config == theirs.config | {"report": True}
    assert (tmp_path / "madiam_run/report.html").exists()


def test_a_saved_run_is_pinned_only_beside_the_same_quantities(page, explorer):
    page.click("#browse")
    page.locator(".run").filter(has=page.get_by_text("dice", exact=True)).click()
    assert settled(page) == "solved"
    assert page.input_value("#model") == "dice2013r"
    page.click("#pin")
    page.select_option("#model", "dice2016r")
    assert settled(page) == "solved"

    saved = madiam.load(explorer.home / "runs/dice").paths.set_index("year")
    assert drawn(panel(page, "Warming"))["A: dice"][2050] == pytest.approx(saved["warming_k"][2050], rel=1e-7)
    prices = drawn(panel(page, "Social cost of carbon"))  # its dollars are those of 2005, and ours of 2010
    assert [label for label in prices if label.startswith("A:")] == []
    assert page.locator("#figures th").all_inner_texts() == ["", "This run", "A"]
    page.get_by_role("button", name="Unpin A").click()
    assert "A: dice" not in drawn(panel(page, "Warming"))


def test_a_users_own_model_works_on_a_narrow_screen(page, explorer):
    page.set_viewport_size({"width": 360, "height": 740})
    page.select_option("#model", "lake")
    assert settled(page) == enter(page, "lake.harm", "5") == "solved"
    expected = madiam.run("model=lake", "lake.harm=5", config_dir=explorer.home / "own").paths.iloc[10]
    (line,) = drawn(panel(page, "Phosphorus")).values()
    assert line[expected["year"]] == pytest.approx(expected["phosphorus"], rel=1e-5)
    assert page.evaluate("[...document.querySelectorAll('html, main, aside')].every(e => e.scrollWidth <= 360)")
    page.set_viewport_size({"width": 1400, "height": 900})
