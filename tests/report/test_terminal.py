import io
import re
from functools import partial
from itertools import count
from pathlib import Path

import pytest
from rich.console import Console

import madiam
from madiam.record.record import Check, KeyFigure, Published
from madiam.report.progress import TerminalProgress
from madiam.report.terminal import show, show_comparison
from madiam.results.comparison import compare
from madiam.results.result import Result

STORED = Path(__file__).parents[1] / "stored/format1"


def printed(function, subject, width=80):
    console = Console(file=io.StringIO(), width=width)
    function(subject, console)
    return [" ".join(line.split()) for line in console.file.getvalue().splitlines()]


def in_full(result, console):
    show(result, console, details=True)


def test_a_result_opens_with_its_finding_its_key_figures_and_its_warnings(make_result):
    rows = [KeyFigure("Warming in 2100", "K", 1.9412, 2.768, "-0.83"), KeyFigure("Net zero", "year", 2051.3, "never")]
    result = make_result(answer=["It cools.", "Second."], key_figures=rows, warnings=["Short."], notes=["Old data."])
    lines = [line for line in printed(show, result) if line.strip("─")]
    assert lines[:6] == [
        "A toy",
        "It cools.",
        "No policy With policy Change",
        "Warming in 2100 (°C) 2.77 1.94 -0.83",
        "Net zero never 2051",
        "Warning: Short.",
    ]
    assert len(lines) == 7 and lines[6].startswith("Solved.") and "--details" in lines[6]
    assert {"Second.", "Note: Old data.", "Switch year 2035"} <= set(printed(in_full, result))


def test_the_command_prints_at_most_thirty_lines_with_its_progress(command, tmp_path):
    done = command("model=dice2016r", "tax.usd_per_tco2=50", "report=false", f"hydra.run.dir={tmp_path / 'run'}")
    assert madiam.load(tmp_path / "run").summary["answer"][0] in done.stdout
    assert len((done.stdout + done.stderr).splitlines()) < 30  # drawing the figures takes one more


def test_a_notebook_does_not_show_what_a_failed_run_could_reach_as_its_result():
    html = Result.failure("infeasible", "Too warm.", {"lowest_limit": 1.75})._repr_html_()
    assert "Too warm." in html and "1.75" not in html


def test_a_result_with_no_finding_opens_with_its_warming(make_result):
    lines = printed(show, make_result())
    assert re.search(r"Warming.* rising.* 2 °C.* 2100", lines[2])
    assert "Damage, in 2100 (%) 3.33" in lines


@pytest.mark.parametrize("name", ["dice", "madiam"])
def test_a_run_of_the_first_release_opens_likewise(name):
    result = madiam.load(STORED / name)
    lines = printed(show, result)
    assert f"{result.summary['peaks']['warming_k']['value']:.2f} °C" in lines[2] and len(lines) < 20


def test_many_warnings_are_counted_and_all_are_in_the_details(make_result):
    result = make_result(warnings=[f"Number {i}." for i in range(30)])
    assert len(lines := printed(show, result)) == 25
    assert re.findall(r"(\d+) more", " ".join(lines)) == [str(30 - sum(line.startswith("Warning") for line in lines))]
    assert "Warning: Number 29." in printed(in_full, result)


@pytest.mark.parametrize("others", [0, 3])
def test_a_warning_longer_than_the_screen_keeps_as_many_whole_sentences_as_fit(make_result, others):
    sentences = [f"Sentence {i} of a long warning has 2.5 words, e.g. these." for i in range(40)]
    result = make_result(warnings=[" ".join(sentences), *(f"Another, {i}." for i in range(others))])

    def on_a_terminal(function):
        console = Console(file=io.StringIO(), width=60, force_terminal=True, color_system=None)
        function(result, console)
        return console.file.getvalue()

    text, everything = on_a_terminal(show), " ".join(on_a_terminal(in_full).split())
    shown = " ".join(text.split())
    kept = shown.count("Sentence")
    assert len(text.splitlines()) == 25  # a sentence is shorter than a line, so no line is left unused
    assert f"{' '.join(sentences[:kept])} ..." in shown and "--details" in shown
    assert re.findall(r"(\d+) more", shown) == ([str(others)] if others else [])
    assert " ".join(sentences) in everything and everything.count("Another") == others


def test_a_warning_of_one_long_sentence_is_never_cut(make_result):
    console = Console(file=io.StringIO(), width=60, force_terminal=True, color_system=None)
    show(make_result(warnings=["word " * 400 + "end."]), console)
    assert console.file.getvalue().count("word") == 400


def test_a_study_says_whose_peaks_and_objective_it_shows(make_result):
    lines = printed(in_full, make_result(shown_run="the central run"), width=140)
    marked = [line.split()[0] for line in lines if "the central run" in line]
    assert marked == ["Peaks", "Solved."]


def test_peaks_stand_beside_the_published_ones(make_result):
    lines = printed(in_full, make_result(), width=120)
    assert {"Warming °C 2 2 2100, still rising 2.5 2110 fitted", "Damage % 3.333 3.333 2100, still rising"} < set(lines)


def test_gaps_are_in_percent_but_between_years_in_years(make_result):
    published = [Published("Switch", "year", 2035, 2030), Published("Growth", "share", 0.02, 0.025)]
    lines = printed(in_full, make_result(published=published))
    assert {"Switch 2030 2035 -5 yr", "Growth % 2.5 2 +25.0%"} <= set(lines)


def test_a_figure_that_stands_beside_its_published_one_is_not_repeated(make_result):
    lines = printed(in_full, make_result(published=[Published("Switch year (Table 2)", "year", 2030, 2035)]))
    assert [line for line in lines if "Switch year" in line] == ["Switch year (Table 2) 2035 2030 +5 yr"]


def test_a_failed_check_says_what_to_change(make_result):
    lines = printed(show, make_result(checks={"drift": Check("Drift", 0.5, 0.1, "Halve time.step.")}))
    assert "Warning: Drift is 0.5, above 0.1. Halve time.step." in lines and "1 of 2 checks failed" in lines[-1]


def test_a_failure_shows_its_cause_as_plain_text():
    lines = printed(show, Result.failure("infeasible", "[/bold] \x1b[2J"))
    assert lines == ["No result", "Infeasible. [/bold] ?[2J"]


def test_an_ascii_terminal_gets_the_result_too(make_result):
    data = io.BytesIO()
    console = Console(file=io.TextIOWrapper(data, encoding="ascii"))
    show(make_result(title="CO₂ tax"), console)
    assert data.getvalue().startswith(b"CO? tax") and b"at 2 C in 2100" in data.getvalue()


@pytest.mark.parametrize("width", [50, 80, 200])
def test_a_comparison_keeps_numbers_whole_and_explains_failures(mixed_sweep, width):
    text = "\n".join(printed(partial(show_comparison, details=True), compare(mixed_sweep, report=False), width))
    for part in ("10 (2050)", "3.333 (2100)", "1 10 Infeasible", "(tax 40), failed: No convergence."):
        assert part in text


def test_what_a_failed_job_could_reach_is_not_shown_as_its_result(make_sweep, make_result, tmp_path):
    failure = Result.failure("infeasible", "Too warm.", {"lowest_k": 1.7, "switch_year": 1999})
    table = compare(make_sweep(tmp_path, [("limit=1", failure), ("limit=3", make_result())]), report=False)
    lines = printed(partial(show_comparison, details=True), table)
    assert "Switch year - 2035" in lines and "lowest_k" not in "".join(lines)
    assert table["lowest_k"][0] == 1.7


def test_progress_in_a_log_is_a_line_now_and_then():
    log = io.StringIO()
    progress = TerminalProgress(log, clock=count(0, 3).__next__)
    assert list(progress.track("abcd", total=6, text="Draws", done=2)) == list("abcd")
    assert re.findall(r"\d/6|\d:\d\d:\d\d", log.getvalue()) == ["2/6", "4/6", "0:00:06", "6/6", "0:00:15"]


def test_the_steps_of_a_long_search_take_a_few_lines():
    log = io.StringIO()
    progress = TerminalProgress(log, clock=count().__next__)
    for text in ["Searching", *(f"  Trial {i}" for i in range(1, 61)), "Checking"]:
        progress.stage(text)
    first, *trials, last = log.getvalue().splitlines()
    assert (first, last, [int(line.split()[1]) for line in trials]) == ("Searching", "Checking", [5, 10, 20, 40])


def test_progress_on_a_terminal_is_a_bar():
    screen = io.StringIO()
    screen.isatty = lambda: True
    assert list(TerminalProgress(screen).track("abc", 3, "[Draws]")) == list("abc")
    assert "[Draws]" in screen.getvalue() and "3/3" in screen.getvalue()


def test_a_run_from_python_prints_nothing(capfd):
    madiam.run("model=dice2016r", "time.horizon=100")
    assert capfd.readouterr() == ("", "")
