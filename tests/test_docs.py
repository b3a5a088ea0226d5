"""Every command and example in the manual and the help runs, the generated files are current, and the site builds."""

import json
import re
import runpy
import shlex
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import madiam
from madiam.config.reference import reference
from tests.test_public_names import NAMES

ROOT = Path(__file__).parents[1]
README = ROOT / "README.md"
PAGES = [README, ROOT / "CHANGELOG.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
TUTORIAL, NOTEBOOK = ROOT / "docs/tutorial.md", ROOT / "docs/tutorial.ipynb"
BLOCK = re.compile(r"^```(bash|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)
SCRIPTS = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["scripts"]
STARTS = {"python": []} | {
    name: ["-c", "import sys, {0}; sys.exit({0}.{1}())".format(*entry.split(":"))] for name, entry in SCRIPTS.items()
}
SEARCHES = {  # what a reader types, and the guide that must be found
    "own model": "own-model",
    "discount rate": "social-cost",
    "carbon budget": "targets",
    "cap and trade": "netzero",
    "monte carlo": "uncertainty",
    "parallel": "clusters",
}
# What a page's text quotes from the figures of its own commands.
QUOTES = {
    "madiam": [
        "to {peak_warming_k:.1f} °C",
        "It takes {tax_usd_per_tc:.1f} USD/tC",
        "loss is {consumption_loss:.1%} as",
        "or {delay_years:.1f} years",
        "Dividends fall by {dividend_loss:.1%},",
        "rebate by {wage_loss:.1%}.",
    ],
    "change-a-model": ["reach zero in {net_zero_year:.0f}."],
    "companions": ["it reaches {final_co2_ppm:.0f} ppm"],
    "dice": [
        "warms by {warming_2100_k:.1f} °C",
        "does {scc_2025_usd_per_tco2:.0f} dollars",
        "the ratio is {scc_2020_usd_per_tco2:.2f}.",
        "here {rule_usd_per_tco2:.1f} USD",
        "growing by {rule_growth:.2%} a year",
        "loses only {rule_consumption_loss:.3%} of",
    ],
    "power-market": [
        "to {industry_demand_mw:,.0f} MW",
        "all year | {cheapest_industry_demand_mw:,.0f} |",
        "of them | {dearest_industry_demand_mw:,.0f} |",
    ],
    "regions": [
        "All together | {carbon_price_2025_usd_per_tco2:.1f} |",
        "only to {warming_2100_k:.2f} °C",
        "for itself | {warming_2100_k:.2f} | 0.14",
    ],
    "social-cost": ["by 2100 is {tipping_probability_2100:.0%},"],
    "targets": [
        "It takes {tax_usd_per_tco2:.0f} USD/tCO2",
        "It costs {cap_without_banking_consumption_loss:.1%} of",
        "against {tax_revenue_to_business_consumption_loss:.1%} for",
        "rises to {tax_10_years_late_consumption_loss:.1%} of",
        "to {tax_10_years_late_stranded_tn_usd:.1f} trillion",
        "starts at {tax_usd_per_tco2:.0f} USD",
    ],
    "studies": [
        "sensitivity is {elasticity of scc_2025_usd_per_tco2 to climate.sensitivity:.2f},",
        "is then {warming_2100_k:.2f} °C",
        "expected {warming_2100_k:.2f} °C",
        "to {damage.coefficient:.5f},",
        "to {climate.sensitivity:.2f} °C",
    ],
    "uncertainty": [
        "It takes {tax_usd_per_tco2:.0f} USD",
        "is then {near_term_carbon_price_usd_per_tco2:.1f} USD",
        "worth {value_of_perfect_information_tn_usd:.1f} trillion",
        "cost {value_of_learning_tn_usd:.1f} trillion",
    ],
}


def blocks(page):
    return BLOCK.findall(page.read_text("utf-8"))


def quoted_findings(page):
    paragraphs = re.findall(r"(?:^> .*\n)+", page.read_text("utf-8"), re.MULTILINE)
    return {" ".join(paragraph.replace("> ", "").split()) for paragraph in paragraphs}


def commands(*pages):
    return {line for page in pages for kind, code in blocks(page) if kind == "bash" for line in code.splitlines()}


def calls(page):
    """A command that stands on several pages runs for the first of them."""
    earlier = commands(*PAGES[: PAGES.index(page)])
    for language, code in blocks(page):
        if language == "python":
            yield ["python", "-c", code]
        lines = [line for line in code.splitlines() if language == "bash" and line not in earlier]
        for name, *arguments in map(shlex.split, lines):
            # Figures and the start of workers take most of the time, and have tests of their own.
            quick = ["report=false"] * (name == "madiam") + ["study.workers=1"] * ("study=ensemble" in arguments)
            if any(word.startswith("study.chance=") for word in arguments):  # hundreds of draws have a benchmark
                quick += ["study.distributions=climate", "study.samples=20", "study.workers=1"]
            if "study=ensemble" in arguments:
                arguments = [re.sub(r"study.samples=\d+", "study.samples=3", word) for word in arguments]
            given = {word.partition("=")[0] for word in arguments}
            yield [name, *arguments, *(word for word in quick if word.partition("=")[0] not in given)]


def is_plain(name, arguments):
    """One run that reads no file of the page's, and leaves none for a later command."""
    return name == "madiam" and all(re.fullmatch(r"(?!hydra|\S*file=)\w\S*", word) for word in arguments)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if page != TUTORIAL and any(calls(page))], ids=lambda p: p.stem
)
def test_examples_run(page, forks, commanded, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    results = []
    for number, (name, *arguments) in enumerate(calls(page)):
        if (page, number) == (README, 0) or name not in STARTS:  # as installed, and as a new user meets it
            call = [Path(sys.executable).with_name(name), *arguments]
            done = subprocess.run(call, cwd=tmp_path, capture_output=True, text=True, check=False)
        elif is_plain(name, arguments):
            results.append(commanded(" ".join(word for word in arguments if word != "report=false")))
            continue
        else:
            done = forks.run([*STARTS[name], *arguments], tmp_path)
        assert done.returncode == 0, (name, arguments, done.stderr)

    text = " ".join(page.read_text("utf-8").split())
    summaries = [json.loads(file.read_text("utf-8")) for file in tmp_path.rglob("summary.json")]
    summaries += [result.summary for result in results]
    findings = {summary["answer"][0] for summary in summaries if summary.get("answer")}
    assert quoted_findings(page) - findings <= (set() if page == README else quoted_findings(README))
    runs = [summary["figures"] for summary in summaries]
    for quote in QUOTES.get(page.stem, ()):
        before, name, form, after = re.split("[{:}]", quote)
        given = [f"{before}{figures[name]:{form}}{after}" for figures in runs if name in figures]
        assert any(words in text for words in given), given


def test_the_notebook_is_the_tutorial():
    assert NOTEBOOK.read_text("utf-8") == runpy.run_path(ROOT / "docs/notebook.py")["notebook"](), "run `make docs`"
    cells = json.loads(NOTEBOOK.read_text("utf-8"))["cells"]
    in_cells = [("python", "".join(cell["source"]) + "\n") for cell in cells if cell["cell_type"] == "code"]
    assert in_cells == blocks(TUTORIAL)


def test_the_tutorial_prints_what_it_shows_and_leaves_its_figure(forks, tmp_path):
    cells = [cell for cell in json.loads(NOTEBOOK.read_text("utf-8"))["cells"] if cell["cell_type"] == "code"]
    done = forks.run(["-c", "\n".join("".join(cell["source"]) for cell in cells)], tmp_path)
    assert done.returncode == 0, done.stderr
    shown = "".join(line for cell in cells for output in cell["outputs"] for line in output["text"])
    assert done.stdout.split() == shown.split()
    assert (tmp_path / "revenue.pdf").read_bytes().startswith(b"%PDF")
    assert len(madiam.load(tmp_path / "revenue_runs")) == 3


def test_the_examples_in_the_help_are_among_those_that_run():
    examples = re.findall(r"^  (madiam .*)$", (ROOT / "madiam/help.txt").read_text(), re.MULTILINE)
    assert examples and set(examples) <= commands(*PAGES)


def test_the_table_of_dice_runs_is_what_its_commands_give(solved):
    rows = re.findall(r"^\| `madiam (.*?)` \|(.*)\|$", (ROOT / "docs/dice.md").read_text(), re.MULTILINE)
    assert len(rows) == 7
    for overrides, cells in rows:
        summary = solved(overrides).summary
        figures, peak = summary["figures"], summary["peaks"]["warming_k"]
        assert [cell.strip() for cell in cells.split("|")] == [
            f"{figures['scc_2025_usd_per_tco2']:.2f}",
            f"{figures['scc_2050_usd_per_tco2']:.2f}",
            f"{figures['warming_2100_k']:.3f}",
            f"{peak['value']:.3f} in {peak['year']}",
            f"{summary['objective']:.4f}",
        ]


def test_every_picture_is_shown_and_make_figures_draws_it(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "docs/figures")
    drawn = set(runpy.run_path(ROOT / "docs/figures/__main__.py")["NAMES"])
    shown = {
        name for page in PAGES for name in re.findall(r'(?:src="|\]\()(?:docs/)?([\w-]+)\.png', page.read_text("utf-8"))
    }
    assert drawn == shown == {file.stem for file in (ROOT / "docs").glob("*.png")}


def build_site(forks, source, site):
    """As `make docs` does. A link to a missing page, heading or picture fails it, and so does a page with no link."""
    return forks.run(["-m", "sphinx", "--quiet", "--fail-on-warning", "--conf-dir", ROOT / "docs", source, site], ROOT)


def test_the_site_builds_with_every_public_name_and_needs_no_internet(forks, tmp_path):
    done = build_site(forks, ROOT, tmp_path)
    assert done.returncode == 0, done.stderr
    pages = {file.stem: file.read_text("utf-8") for file in tmp_path.rglob("*.html")}
    assert {"index", "search", *(page.stem for page in PAGES)} <= set(pages)
    assert [name for name, html in pages.items() if re.search(r'(src|<link[^>]*href)="(https?:)?//', html)] == []
    assert "<mfrac>" in pages["madiam"] and "<mtable" in pages["companions"]
    described = set(re.findall(r'<dt class="sig[^>]* id="([\w.]+)"', "".join(pages.values())))
    inherited = {name.replace(".Model.", ".Game.") for name in described}
    assert set(NAMES) - described - inherited == set()

    searched = (tmp_path / "_static/search-data.js").read_text("utf-8")
    sections = json.loads(searched[searched.index("[") : -1])
    for words, guide in SEARCHES.items():
        assert any(f"/{guide}.html" in one[2] and words in str(one).lower() for one in sections), words
    assert not any("\\frac" in text for _, _, _, text, _ in sections)


def test_a_broken_link_fails_the_site(forks, tmp_path):
    (tmp_path / "README.md").write_text("# Home\n\n[A page](gone.md), and [a heading](README.md#lost).\n")
    done = build_site(forks, tmp_path, tmp_path / "site")
    assert done.returncode == 1 and "gone.md" in done.stderr and "lost" in done.stderr


def test_the_settings_reference_is_current():
    assert (ROOT / "docs/settings.md").read_text() == reference(), "run `make docs`"
