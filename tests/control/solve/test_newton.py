"""Newton's method from a near start. The expected values are a closed form, or IPOPT's from a cold start."""

from dataclasses import replace

import numpy as np
import pytest

import madiam
from madiam.control.analysis.evidence import examine
from madiam.control.declaration import Declaration
from madiam.control.grid import Grid
from madiam.control.problem import Problem
from madiam.control.solve import newton
from madiam.control.solve.kkt import KktSolver


def follower():
    """The best control is the target, clipped to its bounds and to a constraint."""
    model = Declaration(Grid.regular(0, 10, 1, 1))
    x, u = model.state("x", model.parameter("start", 0.0)), model.control("u", 0.5, lower=0, upper=1, unit="1")
    model.rate(x, u)
    model.constraint("cap", u**2, upper=model.parameter("cap", 4.0))
    target = model.parameter("slope", 0.1) * model.held("time", model.t)[0] + model.parameter("level", 0.05)
    model.maximise(-model.parameter("weight", 1.0) * (u - target) ** 2)
    return Problem(model)


@pytest.mark.parametrize(
    ("slope", "level", "cap"), [(0.11, 0.05, 4), (0.3, -0.55, 4), (-0.2, 1.5, 4), (0.1, 0.05, 0.25)]
)
def test_bounds_and_constraints_may_begin_to_bind(slope, level, cap):
    problem = follower()
    found = problem.solve({"slope": slope, "level": level, "cap": cap}, problem.solve())
    assert found.statistics["name"] == newton.METHOD
    assert found["u"][:10] == pytest.approx(np.clip(slope * np.arange(10) + level, 0, min(1, cap**0.5)), abs=1e-7)


def test_a_warm_start_does_not_keep_the_scale_of_a_trace_that_has_grown():
    """It would make the tolerance hundreds of times tighter than a cold solve's, for all later trials of a search."""
    problem, solution, scales = follower(), None, []
    for level in (0.002, 0.4, 0.5):
        solution = problem.solve({"slope": 0.0, "level": level}, solution)
        scales.append(solution.iterate.scaling.variables.min())
    assert scales[0] < 0.01 and scales[-1] == 1
    assert solution["u"] == pytest.approx(0.5, abs=1e-7)


def test_a_minimum_is_handed_to_ipopt():
    problem = follower()
    found = problem.solve({"weight": -1.0}, problem.solve())
    assert "IPOPT" in found.statistics["name"]
    assert np.minimum(found["u"], 1 - found["u"]).max() < 1e-6


def test_the_factors_of_an_earlier_answer_never_vouch_for_a_maximum():
    """One step with them mends the state and meets every first-order condition, at what is now a minimum."""
    problem = follower()
    start = problem.solve({"level": 0.06}, problem.solve()).iterate
    start = replace(start, barrier=1e-10)  # as it was, though the tolerance below is looser
    assert start.kkt_matrix
    for weight in (1.0, -1.0):
        values = problem.parameters([{"level": 0.06, "start": 0.002, "weight": weight}])
        numbers = problem.transcription.numbers(values, np.ones(1))
        found = newton.Newton(problem.nlp).solve({"tol": 1e-5}, numbers, start, start.scaling, corrects_inertia=False)
        assert found.converged == (weight > 0)


def test_with_inertia_correction_it_leaves_a_minimum_by_itself():
    problem = follower()
    start = problem.solve().iterate
    numbers = problem.transcription.numbers(problem.parameters([{"weight": -1.0, "level": 0.06}]), np.ones(1))
    found = newton.Newton(problem.nlp).solve({}, numbers, start, start.scaling, corrects_inertia=True)
    u = found.x[problem.layout.controls]
    assert found.converged and np.minimum(u, 1 - u).max() < 1e-6


def test_where_it_gives_up_ipopt_goes_on_from_the_same_start(monkeypatch):
    problem = follower()
    start = problem.solve()
    monkeypatch.setattr(newton, "MOST_STEPS", 0)
    found = problem.solve({"level": 0.02}, start)
    assert (found.statistics["name"], found.statistics["start"]) == ("IPOPT", "warm")
    assert found["u"][:10] == pytest.approx(0.1 * np.arange(10) + 0.02, abs=1e-7)


@pytest.mark.parametrize(
    ("model", "key", "before", "after"),
    [
        ("model=madiam", "tax.usd_per_tc", 100, 105),
        ("model=dice2016r", "climate.sensitivity", 3.1, 4.0),
        ("model=dice2023", "limits.warming", 2.2, 2.1),
    ],
)
def test_it_gives_ipopts_answer_whatever_was_solved_in_between(model, key, before, after):
    case = madiam.prepare(model, f"{key}={before}")
    start, cold = case.solve(), case.solve({key: after})
    warm = case.solve({key: after}, start)
    assert (warm.statistics["name"], cold.statistics["name"]) == (newton.METHOD, "IPOPT")
    assert warm.objective == pytest.approx(cold.objective, rel=1e-9)
    assert warm["warming_k"][:60] == pytest.approx(cold["warming_k"][:60], abs=1e-5)
    assert examine(warm).stationarity < 1e-6

    case.solve({key: 1.02 * after}, warm)
    assert np.array_equal(case.solve({key: after}, start).iterate.x, warm.iterate.x)
    # The first of these finds the factors of its start still there, and the second makes them again.
    assert np.array_equal(*(case.solve({key: 1.02 * after}, warm).iterate.x for _ in range(2)))


def test_residuals_under_a_dear_limit_do_not_show_in_the_objective():
    case = madiam.prepare("model=dice2016r", "limits.warming=3")
    warm = case.solve({"limits.warming": 2.6}, case.solve())
    assert warm.statistics["name"] == newton.METHOD
    assert warm.objective == pytest.approx(case.solve({"limits.warming": 2.6}).objective, abs=2e-7)


def test_kept_factors_that_lead_astray_are_given_up(monkeypatch):
    case = madiam.prepare("model=dice2016r")
    start, solve, used = case.solve(), KktSolver.solve, []

    def spoilt_if_kept(factors, right):
        used.append(factors.matrix)
        return solve(factors, right) + 1e-3 * factors.matrix.is_free * (used.count(factors.matrix) > 1)

    monkeypatch.setattr(KktSolver, "solve", spoilt_if_kept)
    found = case.solve({"climate.sensitivity": 3.5}, start)
    assert len(used) - len(set(used)) == 1
    assert (found.statistics["name"], found.statistics["attempts"]) == (newton.METHOD, 1)
    assert found.objective == pytest.approx(case.solve({"climate.sensitivity": 3.5}).objective, rel=1e-9)
