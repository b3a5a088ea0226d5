"""Every command and example in the README, the docs and the help runs, and the generated page is current."""

import re
import shlex
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

import madiam
from madiam.config.reference import reference

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(bash|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)
SCRIPTS = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["scripts"]
STARTS = {"python": []} | {
    name: ["-c", "import sys, {0}; sys.exit({0}.{1}())".format(*entry.split(":"))] for name, entry in SCRIPTS.items()
}


def calls(text):
    for language, code in BLOCK.findall(text):
        if language == "python":
            yield ["python", "-c", code]
        for name, *arguments in map(shlex.split, code.splitlines() if language == "bash" else []):
            # Figures take most of the time, and have tests of their own.
            quick = ["report=false"] if name == "madiam" and "report=false" not in arguments else []
            yield [name, *arguments, *quick]


@pytest.mark.parametrize("page", [page for page in PAGES if BLOCK.search(page.read_text())], ids=lambda page: page.stem)
def test_examples_run(page, forks, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    for name, *arguments in calls(page.read_text()):
        if page.name == "README.md" or name not in STARTS:  # the installed commands, as a new user meets them
            call = [Path(sys.executable).with_name(name), *arguments]
            done = subprocess.run(call, cwd=tmp_path, capture_output=True, text=True, check=False)
        else:
            done = forks.run([*STARTS[name], *arguments], tmp_path)
        assert done.returncode == 0, (name, arguments, done.stderr)


def test_the_examples_in_the_help_are_among_those_that_run():
    examples = re.findall(r"^  (madiam .*)$", (ROOT / "madiam/help.txt").read_text(), re.MULTILINE)
    documented = {line for page in PAGES for _, code in BLOCK.findall(page.read_text()) for line in code.splitlines()}
    assert examples and set(examples) <= documented


def test_the_table_of_dice_runs_is_what_its_commands_give():
    rows = re.findall(r"^\| `madiam (.*?)` \|(.*)\|$", (ROOT / "docs/dice.md").read_text(), re.MULTILINE)
    assert len(rows) == 7
    for overrides, cells in rows:
        summary = madiam.run(*overrides.split()).summary
        figures, peak = summary["figures"], summary["peaks"]["warming_k"]
        assert [cell.strip() for cell in cells.split("|")] == [
            f"{figures['scc_2025_usd_per_tco2']:.2f}",
            f"{figures['scc_2050_usd_per_tco2']:.2f}",
            f"{figures['warming_2100_k']:.3f}",
            f"{peak['value']:.3f} in {peak['year']}",
            f"{summary['objective']:.4f}",
        ]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([\w./-]+)(?:#[\w-]*)?\)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []
    assert page.name == "README.md" or f"docs/{page.name}" in PAGES[0].read_text()


def test_the_settings_reference_is_current():
    assert (ROOT / "docs/settings.md").read_text() == reference(), "run `make docs`"
