"""The outer search on closed forms, where the answer is known and the inner problem can be made to fail."""

from dataclasses import dataclass

import numpy as np
import pytest

from madiam.errors import SolveError
from madiam.report.progress import Progress
from madiam.studies.tax.search import Goal, Lever, optimise

LEVERS = [Lever("x", 0, 100, 1), Lever("y", 0, 100, 1)]


@dataclass
class Point:
    """Stands in for a Response. It has no solution beyond `edge`."""

    solution: dict
    edge: float = np.inf

    def __getitem__(self, key):
        return self.solution[key]

    def moved(self, changes):
        if changes["x"] > self.edge:
            raise SolveError("beyond the edge")
        return Point(changes, self.edge)

    def slopes(self, measure, keys):
        ends = [[measure(self.solution | {key: self[key] + h}) for key in keys] for h in (1e-7, -1e-7)]
        return np.subtract(*ends).T / 2e-7


def found(goal, edge=np.inf):
    best, _ = optimise(goal, Point({"x": 1.0, "y": 1.0}, edge), Progress())
    return best["x"], best["y"]


def test_an_interior_optimum_on_a_limit():
    goal = Goal(LEVERS, lambda v: v["x"] + 4 * v["y"], lambda v: np.array([2 - np.log(v["x"] * v["y"] + 1e-9)]))
    assert found(goal) == pytest.approx((2 * np.e, np.e / 2), rel=0.01)


def test_an_optimum_at_a_kink_and_far_from_the_start():
    assert found(Goal(LEVERS, lambda v: abs(v["x"] - 9) + v["y"])) == pytest.approx((9, 0), abs=0.02)


def test_a_trial_without_a_solution_shortens_the_step():
    goal = Goal(LEVERS, lambda v: 5 * (v["x"] - 1.5) ** 2 + (v["y"] - 1) ** 2)
    assert found(goal, edge=1.8) == pytest.approx((1.5, 1), abs=0.01)


def test_a_limit_that_no_policy_meets_is_an_error():
    with pytest.raises(SolveError, match="meets the limits"):
        found(Goal(LEVERS, lambda v: v["x"], lambda v: np.array([1 + v["y"]])))
