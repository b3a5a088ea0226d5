"""A cold start from its guess's prices. The expected values are a closed form, or the plain cold start's."""

import casadi as ca
import numpy as np
import pytest

import madiam
from madiam.control.declaration import Declaration
from madiam.control.grid import Grid
from madiam.control.problem import Problem
from madiam.control.solve.initial_point import with_multipliers
from madiam.control.solve.simulation import Simulator


class Saver(Declaration):
    """It earns its stock at every date, so a unit added at t is worth 10 - t. The best effort is a tenth of that."""

    def __init__(self, guess=0.5, gain=lambda x: x):
        super().__init__(Grid.regular(0, 10, 1, 2))
        x, u = self.state("x", 0.0), self.control("u", guess, lower=0, unit="1")
        self.rate(x, u)
        self.maximise(gain(x) - 5 * u**2)

    def cold_options(self, values):
        return {"warm_start_init_point": "yes"}


def start_of(model):
    problem = Problem(model)
    numbers = problem.nlp.transcription.numbers(problem.parameters([{}]), np.ones(1))
    return problem, numbers, problem.nlp.once(Simulator).guess(numbers)


def test_the_prices_of_a_guess_are_what_its_stock_will_earn():
    problem, numbers, guess = start_of(Saver())
    start = with_multipliers(problem.nlp, numbers, guess, 1e-4)
    (solution,) = problem.solutions("simulated", start, numbers, {})
    assert solution.costates["x"] == pytest.approx(10 - np.arange(11), abs=1e-9)
    assert problem.solve()["u"][:10] == pytest.approx((9.5 - np.arange(10)) / 10, abs=1e-6)


def test_a_guess_that_breaks_the_equations_has_no_prices():
    problem, numbers, guess = start_of(Saver())
    guess[problem.layout.nodes[0, 3]] += 1
    assert with_multipliers(problem.nlp, numbers, guess, 1e-4) is None


def test_a_guess_with_an_undefined_slope_is_solved_from_without_prices(capfd):
    problem, numbers, guess = start_of(Saver(0.0, ca.sqrt))
    assert with_multipliers(problem.nlp, numbers, guess, 1e-4) is None
    assert problem.solve().objective == pytest.approx(Problem(Saver(0.5, ca.sqrt)).solve().objective, rel=1e-7)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("overrides", [[], ["tax.usd_per_tc=50"], ["limits.warming=2.5"]])
def test_madiam_gets_the_same_answer_in_fewer_iterations(overrides):
    model = madiam.prepare(*overrides).model
    problem = Problem.shared(model)
    ours = problem.solve()
    model.ipopt = model.ipopt | {"warm_start_init_point": "no"}
    plain = problem.solve()
    assert ours.statistics["iterations"] < plain.statistics["iterations"]
    assert ours.objective == pytest.approx(plain.objective, rel=1e-11)
    assert ours["warming_k"] == pytest.approx(plain["warming_k"], abs=1e-6)
