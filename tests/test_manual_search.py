"""The manual's search, on a small site that is opened from its folder."""

from pathlib import Path

from tests.browser import browser  # noqa: F401

PAGES = {
    "README": "# Home\n\n| **Guides** | [A](docs/own.md), [B](docs/many.md), [C](docs/costs.md) |\n",
    "docs/own": "# Your own model\n\nWrite its equations.\n",
    "docs/many": "# Models\n\n" + "Each model has its own year. " * 20,
    "docs/costs": "# Social costs\n\n## Why do they differ?\n\nLow discount rates lift them <b>most</b>: `<i id=x>`.\n",
}


def test_a_title_and_a_phrase_come_first_and_each_result_has_an_excerpt(browser, forks, tmp_path):  # noqa: F811
    (tmp_path / "docs").mkdir()
    for name, text in PAGES.items():
        (tmp_path / f"{name}.md").write_text(text)
    docs = Path(__file__).parents[1] / "docs"
    assert forks.run(["-m", "sphinx", "--conf-dir", docs, tmp_path, tmp_path / "site"], tmp_path).returncode == 0
    page = browser.new_page(offline=True)

    def found(words):
        page.goto(f"{(tmp_path / 'site/search.html').as_uri()}?q={words}")
        return page.locator("ul.search a").evaluate_all("all => all.map(one => one.getAttribute('href'))")

    assert found("own model") == ["docs/own.html", "docs/many.html"]
    assert found("lighthouse") == []
    assert found("discount rate") == ["docs/costs.html#why-do-they-differ"]
    assert "Low discount rates" in page.inner_text(".context") and page.locator("#x").count() == 0
