"""The time limit, on a clock that the test moves."""

from itertools import count

import pytest

import madiam
from madiam import clock
from madiam.control.solve import solvers
from madiam.report.progress import Progress


@pytest.fixture(autouse=True)
def a_second_at_each_look(monkeypatch):
    ticks = count()
    for module in (clock, solvers):
        monkeypatch.setattr(module, "monotonic", lambda: float(next(ticks)))


@pytest.mark.parametrize(
    "overrides",
    [
        "model=dice2016r",
        "model=power_market",
        "model=dice2016r study=optimal_tax",
        "model=dice2016r study=ensemble study.workers=1",
    ],
)
def test_any_run_ends_at_its_limit(overrides):
    seconds = 100 if "study" in overrides else 8
    with pytest.raises(madiam.SolveError, match=f"solver.max_seconds={seconds}"):
        madiam.run(*overrides.split(), f"solver.max_seconds={seconds}")


def test_a_long_solve_shows_that_it_is_alive_and_a_wide_limit_changes_nothing(solved):
    lines, case = [], madiam.prepare("model=dice2016r", "solver.max_seconds=1000")
    case.progress = type("Lines", (Progress,), {"stage": staticmethod(lines.append)})()
    result = case.result(case.solve())
    assert len(lines) > 1 and all("iteration" in line for line in lines)
    assert result.summary["published"] == solved("model=dice2016r").summary["published"]
