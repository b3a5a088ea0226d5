import json
import re
import shlex
from xml.etree import ElementTree

import pytest

from madiam.metrics.command import EXAMPLES, main
from madiam.metrics.registry import entries


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(line, status=0):
        assert main(shlex.split(line)) == status
        printed = capsys.readouterr()
        return printed.err if status else printed.out

    return run


def test_the_list_has_every_entry(run):
    assert re.findall(r"EQ-\S+", run("")) == list(entries())
    assert run("list") == run("")


@pytest.mark.parametrize("id", entries())
def test_an_entry_shows_its_facts_and_an_example_that_runs(run, id):
    shown = run(f"show {id.lower().removeprefix('eq-')}")
    assert all(title in shown for title in ("Unit", "Assumptions", "Uncertainty", "Sources", "Derives from", "Notes"))
    example = re.search(r"^madiam-equations (.*)", shown, re.M)[1]
    assert json.loads(run(f"{example} --json"))["results"] == entries()[id].evaluate(**entries()[id].example["inputs"])


def test_the_examples_in_the_help_run(run):
    for line in EXAMPLES.splitlines()[1:]:
        assert run(line.removeprefix("  madiam-equations"))


def test_a_result_comes_with_its_unit_and_the_defaults_used(run):
    printed = run("evaluate CLM-001 C=556")
    assert "T = 1.8 [K]" in printed
    assert "C0 = 278 [ppm]" in printed


def test_json_may_be_asked_for_among_the_inputs(run):
    answer = json.loads(run("evaluate CLM-001 C=556 --json TCR=2"))
    assert (answer["results"], answer["units"]["T"]) == ({"T": 2.0}, "K")


def test_a_series_comes_from_a_column_of_a_file(run, tmp_path):
    (tmp_path / "path.csv").write_text("year,emissions\n2020,40\n2030,30\n")
    assert "B_rem = 150 " in run("evaluate CLM-002 B_total=500 t=path.csv:year E=path.csv:emissions")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("show DAM-01", "Did you mean EQ-DAM-001"),
        ("evaluate CLM-001", "needs more to give T: C"),
        ("evaluate CLM-001 C=420 tcr=2", "has no input 'tcr'"),
        ("evaluate CLM-001 C=420 C=500", "given twice"),
        ("evaluate CLM-001 420", "NAME=VALUE"),
        ("evaluate CLM-001 C=-1", "above 0"),
        ("evaluate CLM-001 C=420,5", "one number"),
        ("evaluate CLM-001 C=nan", "one number"),
        ("evaluate CLM-002 B_total=1 t=1,2 E=1", "in pairs"),
        ("evaluate CLM-002 B_total=1 t=1,1 E=1,2", "repeated"),
        ("evaluate CLM-002 B_total=1 t=none.csv:year E=1,2", "does not exist"),
        ("evaluate DAM-001 T=1e200", "no finite"),
        ("evaluate DAM-002 p=2,0.1 L=1,2", "from 0 to 1"),
        ("evaluate DAM-002 p=0.1,0.01 L=5,2", "smaller loss"),
        ("evaluate ECO-003 D0=1 g_D=0.02 rho=0.015 eta=0 g=0.02", "diverges"),
        ("evaluate ECO-003 D0=1 rho=0.015 eta=1 g=0.02 t=0,1", "needs more to give SCC_path"),
        ("evaluate FIN-001 E=0 D=0 R_e=1 R_d=1 T_c=0 Delta=0", "both be zero"),
        ("evaluate UNC-001 x=1", "two draws"),
        ("evaluate UNC-001 x=1..9999999999", "at most"),
        ("evaluate EMI-002 s1=1 s2=1 s3=1 s4=1 w1=0 w2=0 w3=0 w4=0", "all be zero"),
        ("export equations.txt", "--format"),
    ],
)
def test_bad_input_gets_one_line_with_its_cause(run, line, cause):
    message = run(line, status=1)
    assert cause in message
    assert message.count("\n") == 1


def test_json_export_holds_every_entry_as_it_is_shown(run, tmp_path):
    run("export equations.json")
    exported = json.loads((tmp_path / "equations.json").read_text())
    assert exported == json.loads(run("export"))
    assert exported["equations"] == [json.loads(run(f"show {id} --json")) for id in entries()]


def test_an_export_replaces_a_file_only_when_told_to(run, tmp_path):
    file = tmp_path / "mine.json"
    file.write_text("mine")
    assert "--overwrite" in run("export mine.json", status=1)
    assert file.read_text() == "mine"
    run("export mine.json --overwrite")
    assert len(json.loads(file.read_text())["equations"]) == 15


def test_the_page_is_typeset_and_needs_no_network(run):
    page = run("export --format html")
    assert not re.search(r"<script|<link|src=|url\(|@import", page)
    assert set(re.findall(r'href="(.*?)"', page)) == {f"#{id}" for id in re.findall(r'<section id="(.*?)"', page)}
    formulas = re.findall(r'<math [^>]*display="block".*?</math>', page, re.S)
    assert len(formulas) == sum(len(r["latex"]) for entry in entries().values() for r in entry.to_dict()["results"])
    for formula in formulas:
        assert "\\" not in "".join(ElementTree.fromstring(formula).itertext())
