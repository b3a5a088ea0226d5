import io
from itertools import count

import pytest
from rich.console import Console

from madiam.record.record import Check, Published
from madiam.report.progress import Progress, TerminalProgress
from madiam.report.terminal import show, show_comparison
from madiam.results.comparison import compare
from madiam.results.result import Result


def printed(function, subject, width=80):
    console = Console(file=io.StringIO(), width=width)
    function(subject, console)
    return [" ".join(line.split()) for line in console.file.getvalue().splitlines()]


def test_peaks_stand_beside_the_published_ones(make_result):
    lines = printed(show, make_result(), width=120)
    assert {"Warming K 2 2 2100, still rising 2.5 2110 fitted", "Checks: 1 of 1 passed."} <= set(lines)
    assert "Damage % 3.333 3.333 2100, still rising" in lines


def test_gaps_are_in_percent_but_between_years_in_years(make_result):
    published = [Published("Switch", "year", 2035, 2030), Published("Growth", "share", 0.02, 0.025)]
    assert {"Switch 2030 2035 -5 yr", "Growth % 2.5 2 +25.0%"} <= set(printed(show, make_result(published=published)))


def test_a_figure_that_stands_beside_its_published_one_is_not_repeated(make_result):
    lines = printed(show, make_result(published=[Published("Switch year (Table 2)", "year", 2030, 2035)]))
    assert [line for line in lines if "Switch year" in line] == ["Switch year (Table 2) 2035 2030 +5 yr"]


def test_a_failed_check_says_what_to_change(make_result):
    lines = printed(show, make_result(checks={"drift": Check("Drift", 0.5, 0.1, "Halve time.step.")}))
    assert lines[-2:] == ["Checks: 1 of 2 failed.", "Warning: Drift is 0.5, above 0.1. Halve time.step."]


def test_a_failure_shows_its_cause_as_plain_text():
    lines = printed(show, Result.failure("infeasible", "[/bold] \x1b[2J"))
    assert lines == ["No result", "Status: infeasible", "[/bold] ?[2J"]


def test_an_ascii_terminal_gets_the_result_too(make_result):
    data = io.BytesIO()
    console = Console(file=io.TextIOWrapper(data, encoding="ascii"))
    show(make_result(title="CO₂ tax"), console)
    assert data.getvalue().startswith(b"CO? tax")


@pytest.mark.parametrize("width", [50, 80, 200])
def test_a_comparison_keeps_numbers_whole_and_explains_failures(mixed_sweep, width):
    text = "\n".join(printed(show_comparison, compare(mixed_sweep, report=False), width))
    for part in ("10 (2050)", "3.333 (2100)", "1 10 infeasible", "Job 4 (tax=40), failed: No convergence."):
        assert part in text


def test_the_account_is_short_and_says_where_the_rest_is(make_result):
    figures = {"Growth": 2.0} | {f"figure_{i}": 1.0 for i in range(10)}
    lines = printed(show, make_result(figures=figures, published=[Published("Growth", "1", 2.0, 2.0)]))
    assert sum(line.startswith("Growth") for line in lines) == 1
    assert "figure_7 1" in lines and "3 more in summary.json" in lines


def test_what_a_failed_job_could_reach_is_not_shown_as_its_result(make_sweep, make_result, tmp_path):
    failure = Result.failure("infeasible", "Too warm.", {"lowest_k": 1.7, "switch_year": 1999})
    table = compare(make_sweep(tmp_path, [("limit=1", failure), ("limit=3", make_result())]), report=False)
    lines = printed(show_comparison, table)
    assert "Switch year - 2035" in lines and "lowest_k" not in "".join(lines)
    assert table["lowest_k"][0] == 1.7


def test_progress_in_a_log_is_a_line_now_and_then():
    log = io.StringIO()
    progress = TerminalProgress(log, clock=count(0, 3).__next__)
    assert list(progress.track("abcd", total=6, text="Draws", done=2)) == list("abcd")
    assert log.getvalue().splitlines() == ["Draws: 2/6", "Draws: 4/6, 0:00:06 left", "Draws: 6/6 in 0:00:15"]


def test_progress_on_a_terminal_is_a_bar():
    screen = io.StringIO()
    screen.isatty = lambda: True
    assert list(TerminalProgress(screen).track("abc", 3, "[Draws]")) == list("abc")
    assert "[Draws]" in screen.getvalue() and "3/3" in screen.getvalue()


def test_python_users_get_silence(capsys):
    Progress().stage("Solving")
    assert list(Progress().track("ab", 2, "Draws")) == ["a", "b"]
    assert capsys.readouterr() == ("", "")
