"""Textbook problems of optimal control, against their known answers."""

import casadi as ca
import numpy as np
import pytest

from madiam.control.analysis.improvement import within_tolerance
from madiam.control.analysis.integration import integrate
from madiam.control.declaration import Declaration
from madiam.control.grid import Grid
from madiam.control.problem import Problem


def declared(horizon, intervals=100, degree=3):
    return Declaration(Grid.regular(0, horizon, horizon / intervals, degree))


def test_bang_bang_in_the_least_time():
    """A mass is moved by 1 from rest to rest, with a force of at most 1: it takes 2, and the force turns half way."""
    model = declared(1)
    x, v, T = model.state("x", 0.0), model.state("v", 0.0), model.state("duration", None, lower=0.1, unit="1")
    u = model.control("u", 0.0, lower=-1, upper=1)
    model.rate(ca.vertcat(x, v, T), ca.vertcat(T * v, T * u, 0))
    model.constraint("arrival", ca.vertcat(x, v), lower=[1, 0], upper=[1, 0], at="end")
    model.maximise(0, at_end=-T)
    solution = Problem(model).solve()
    assert solution.objective == pytest.approx(-2, abs=1e-6)
    assert solution["u"][:100] == pytest.approx(np.repeat([1, -1], 50), abs=1e-4)


def test_bang_bang_investment():
    """Invest all until one period before the end, then consume all: the total is exp(T - 1)."""
    model = declared(3, 60)
    x, u = model.state("x", 1.0), model.control("u", 0.5, lower=0, upper=1)
    model.rate(x, u * x)
    model.maximise((1 - u) * x)
    solution = Problem(model).solve()
    assert solution.objective == pytest.approx(np.exp(2), rel=1e-6)
    assert solution["u"][:60] == pytest.approx(np.repeat([1, 0], [40, 20]), abs=1e-4)


def test_a_singular_arc_in_the_fishery():
    """Clark's: the stock goes as fast as it can to where its marginal growth is the discount rate, and stays."""
    model = declared(40)
    x, h = model.state("x", 0.2, lower=0, unit="1"), model.control("h", 0.1, lower=0, upper=0.5)
    model.rate(x, x * (1 - x) - h)
    model.maximise(ca.exp(-0.1 * model.t) * h)
    solution = Problem(model).solve()
    assert solution["h"][:2] == pytest.approx(0, abs=1e-5)
    # Controls that are constant over a step can only follow the arc to the square of that step.
    assert solution["x"][15:70] == pytest.approx(0.45, abs=2e-3)
    assert solution["h"][15:70] == pytest.approx(0.45 * 0.55, abs=2e-3)


def test_the_state_constraint_of_bryson_and_denham():
    """The least effort that turns a mass round within the distance l is 4/(9 l)."""
    model, l = declared(1, 120), 1 / 9
    x, v, u = model.state("x", 0.0, unit="1"), model.state("v", 1.0), model.control("u", -2.0)
    model.rate(ca.vertcat(x, v), ca.vertcat(v, u))
    model.constraint("wall", x, upper=l)
    model.constraint("return", ca.vertcat(x, v), lower=[0, -1], upper=[0, -1], at="end")
    model.maximise(-(u**2) / 2)
    solution = Problem(model).solve()
    assert solution.objective == pytest.approx(-4 / (9 * l), rel=3e-4)
    assert solution["x"][40:81] == pytest.approx(l, abs=3e-5)  # on the wall from 3 l to 1 - 3 l
    assert solution.shadow_price("wall") == pytest.approx(4 / (9 * l**2), rel=1e-3)


def test_the_brachistochrone():
    """The fastest way to a point pi across, under a gravity of 1, takes pi and ends 2 down."""
    model = declared(1)
    x, y, v = model.state("x", 0.0), model.state("y", 0.0, unit="1"), model.state("v", 0.0)
    T, angle = model.state("duration", None, lower=1), model.control("angle", 0.8, lower=0, upper=np.pi)
    model.rate(ca.vertcat(x, y, v, T), T * ca.vertcat(v * ca.sin(angle), v * ca.cos(angle), ca.cos(angle), 0))
    model.constraint("arrival", x, lower=np.pi, at="end")
    model.maximise(0, at_end=-T)
    solution = Problem(model).solve()
    assert (solution.objective, solution["y"][-1]) == pytest.approx((-np.pi, 2), rel=1e-4)


def test_the_growth_model_of_brock_and_mirman():
    """With log utility and full depreciation, the share saved is alpha beta."""
    model = declared(80, 80, None)
    k, s = model.state("k", 0.05, lower=1e-9), model.control("s", 0.5, lower=0, upper=0.99)
    model.next(k, s * k**0.3)
    model.maximise(0.95**model.t * ca.log((1 - s) * k**0.3))
    assert Problem(model).solve()["s"][:60] == pytest.approx(0.3 * 0.95, abs=1e-6)


def pulse():
    """A fast stock, stirred in one interval alone, with a cost of changing the control."""
    model = declared(20, 10, 2)
    x, u = model.state("x", 0.0, unit="1"), model.control("u", 0.0)
    now, before = model.held("u held", u)
    extra = model.probe("inflow")
    model.rate(x, u + 5 * ca.exp(-(((model.t - 9) / 0.3) ** 2)) - 0.2 * x + extra.flow)
    model.maximise(-(x**2) - u**2 - (now - before) ** 2)
    model.output("price", extra.price, "Price", "1")
    return model


@pytest.mark.parametrize("tolerance", [1e-2, 1e-4])
def test_states_are_refined_where_the_gap_arises_and_controls_keep_their_steps(tolerance):
    rough = Problem(pulse()).solve()
    fine = within_tolerance(rough, tolerance)
    assert integrate(rough).state_gap > 0.1 > tolerance >= integrate(fine).state_gap
    elements = fine.problem.layout.elements
    assert elements.argmax() == 4 and (tolerance < 1e-2 or (elements > 1).sum() == 1)
    assert fine.years.tolist() == rough.years.tolist() and len(fine.controls["u"]) == 10
    even = rough.problem.split(rough, [32] * 10)
    for column in ("x", "u", "price")[: 3 if tolerance < 1e-2 else 2]:  # the tolerance is one for the states
        assert fine[column] == pytest.approx(even[column], abs=3 * tolerance * np.abs(even[column]).max())
    assert within_tolerance(fine, tolerance) is fine
    simulated = fine.problem.simulate(fine.controls)
    assert simulated.objective == pytest.approx(fine.objective) and simulated["x"] == pytest.approx(fine["x"], abs=1e-9)
    assert within_tolerance(rough.problem.simulate(fine.controls), tolerance)["x"] == pytest.approx(
        fine["x"], abs=5 * tolerance
    )
