"""The expected numbers are those of CasADi's own `map`, which takes one point after another."""

import casadi as ca
import numpy as np
import pytest

import madiam
from madiam.control.nlp.evaluation import evaluate
from madiam.control.nlp.vectorised import LEAST_POINTS, vectorised

X, Y = ca.SX.sym("x", 3), ca.SX.sym("y")
CASES = {
    "arithmetic": [X[0] * Y - X[1] / X[2], (X + Y) - Y, X[0] ** 3 + 2**Y, ca.fabs(X[1]) ** 0.3],
    "undefined at some points": [ca.log(X), ca.sqrt(Y) * X, 1 / ca.floor(Y)],
    "switches": [ca.if_else(X[0] > 0, ca.log(X[0]), Y), ca.fmax(X, 0), ca.sign(Y), ca.logic_and(X[0] < Y, Y <= 1)],
    "constant, sparse and empty": [ca.vertcat(0, 2.5, Y), ca.jacobian(X * Y, X), ca.SX(2, 2), ca.SX(0, 1)],
    "a call": [ca.interpolant("table", "linear", [[-5, 0, 5]], [1, 3, 2])(Y) * X, ca.jacobian(X * Y, X), ca.SX(2, 2)],
}


def assert_as_mapped(function, *arguments):
    count = len(arguments[0])
    ours, theirs = (evaluate(one, *arguments) for one in (vectorised(function, count), function.map(count)))
    for own, expected in zip(ours, theirs, strict=True):
        np.testing.assert_array_equal(own, expected)


@pytest.mark.parametrize("count", [1, LEAST_POINTS - 1, LEAST_POINTS, 157])
@pytest.mark.parametrize("name", CASES)
def test_each_kind_of_expression_gives_the_numbers_of_map(name, count):
    rng = np.random.default_rng(count)
    function = ca.Function("f", [X, Y, ca.SX(0, 1)], CASES[name])
    assert_as_mapped(function, rng.normal(size=(count, 3)), rng.normal(size=count), np.zeros(0))


@pytest.mark.parametrize("model", ["madiam", "netzero", "dice2016r"])
def test_a_models_derivatives_are_those_of_map_bit_for_bit(model):
    solution = madiam.prepare(f"model={model}").solve()
    for points, constants in zip(solution.problem.layout.all_points, solution.numbers.constants, strict=True):
        v, lam = solution.iterate.x[points.columns[0]], solution.iterate.lam_g[points.rows[0]]
        assert_as_mapped(points.block.rows_and_jacobian, v, constants)
        assert_as_mapped(points.block.hessian, v, constants, np.ones(len(v)), lam)
