"""The engine against problems whose optima are known."""

import casadi as ca
import numpy as np
import pytest
from scipy.integrate import quad

from madiam.control.analysis.derivatives import Derivatives
from madiam.control.analysis.evidence import examine
from madiam.control.declaration import Declaration
from madiam.control.grid import Grid
from madiam.control.problem import Problem
from madiam.control.solve.refinement import coarsened, refined


def regulator(grid):
    """Minimise the integral of x^2 + u^2 with x' = u over [0, 1]: x = a cosh(1 - t) / cosh 1."""
    model = Declaration(grid)
    x = model.state("x", model.parameter("a", 1.0), unit="1", scale=3.0)
    u = model.control("u", 0.0, scale=0.5)
    push = model.probe("push")
    model.rate(x, u + push.flow)
    model.maximise(-(x**2 + u**2))
    model.output("price", push.price, "Price", "1")
    return model


@pytest.mark.parametrize("times", [np.linspace(0, 1, 81), np.linspace(0, 1, 81) ** 1.5], ids=["even", "uneven"])
def test_regulator_has_its_closed_form_path_value_and_costate(times):
    solution = Problem(regulator(Grid(0, tuple(times), 3))).solve()
    assert solution.objective == pytest.approx(-np.tanh(1), abs=2e-5)
    assert solution["x"] == pytest.approx(np.cosh(1 - times) / np.cosh(1), abs=2e-5)
    assert solution.costates["x"] == pytest.approx(-2 * np.sinh(1 - times) / np.cosh(1), abs=5e-5)
    assert solution["price"] == pytest.approx(solution.costates["x"])


@pytest.mark.parametrize("degree", [1, 3])
def test_a_fine_grid_starts_from_a_coarse_optimum_with_nearly_the_right_multipliers(degree):
    model = regulator(Grid(0, tuple(np.linspace(0, 1, 701) ** 1.2), degree))
    fine, coarse = Problem(model), Problem(coarsened(model))
    solution = fine.solve()
    assert solution.statistics["start"] == "coarse grid"
    assert solution.objective == pytest.approx(-np.tanh(1), abs=1e-3 if degree == 1 else 1e-6)
    steps, kept = model.grid.steps, coarse.model.grid.steps
    assert len(kept) < 140
    assert np.r_[kept[:4], kept[-4:]] == pytest.approx(np.r_[steps[:4], steps[-4:]])
    start = refined(coarse.solve().iterate, coarse.layout, fine.layout)
    assert start.x == pytest.approx(solution.iterate.x, abs=0.02)
    assert start.lam_g == pytest.approx(solution.iterate.lam_g, abs=0.02 * np.abs(solution.iterate.lam_g).max())


def test_piecewise_constant_controls_cost_the_square_of_the_step():
    errors = [Problem(regulator(Grid.regular(0, 1, h, 3))).solve().objective + np.tanh(1) for h in (0.1, 0.05)]
    assert np.log2(errors[0] / errors[1]) == pytest.approx(2, abs=0.02)


@pytest.mark.parametrize(("degree", "step"), [(1, 0.05), (2, 0.2), (3, 0.5), (4, 1.0), (5, 2.0)])
def test_radau_has_order_two_degrees_less_one(degree, step):
    def error(h):
        model = Declaration(Grid.regular(0, 4, h, degree))
        x, u = model.state("x", 1.0, unit="1"), model.control("u", 0.0)
        model.rate(x, u - x)
        model.maximise(-(u**2))
        return abs(Problem(model).simulate({"u": 0.0})["x"][-1] - np.exp(-4))

    assert np.log2(error(step) / error(step / 2)) == pytest.approx(2 * degree - 1, abs=0.3)


@pytest.mark.parametrize("degree", range(1, 6))
def test_every_degree_gives_the_value_and_the_costate(degree):
    solution = Problem(regulator(Grid.regular(0, 1, 0.01, degree))).solve()
    assert solution.objective == pytest.approx(-np.tanh(1), rel=0.01)
    assert solution["price"][0] == pytest.approx(-2 * np.tanh(1), rel=0.01)


def cake(rho=0.05, horizon=40):
    """Hotelling: eat a stock with log utility. The flow falls at the discount rate."""
    model = Declaration(Grid.regular(2000, horizon, 0.25, 2))
    rate, stock = model.parameter("rho", rho), model.parameter("stock", 10.0)
    eaten, c = model.state("eaten", 0.0, unit="1"), model.control("c", 0.1, lower=1e-9)
    model.rate(eaten, c)
    model.constraint("stock", eaten, upper=stock, at="end", unit="cakes", setting="stock")
    model.maximise(ca.exp(-rate * model.t) * ca.log(c))
    return model


def cake_value(rho, stock=10.0, horizon=40):
    first = stock * rho / -np.expm1(-rho * horizon)
    return quad(lambda t: np.exp(-rho * t) * (np.log(first) - rho * t), 0, horizon)[0]


def test_hotelling_rule_with_its_shadow_price_and_derivatives():
    solution = Problem(cake()).solve()
    price = -np.expm1(-0.05 * 40) / (0.05 * 10)
    assert solution.objective == pytest.approx(cake_value(0.05), rel=1e-5)
    assert np.diff(np.log(solution["c"][:-1])) == pytest.approx(-0.05 * 0.25, rel=1e-4)
    assert solution.shadow_price("stock") == pytest.approx(price, rel=1e-6)
    assert [contact.name for contact in examine(solution).binding] == ["stock"]
    derivatives = Derivatives(solution)
    assert derivatives.by("stock").objective == pytest.approx(price, rel=1e-6)
    assert derivatives.by("stock").columns["c"] == pytest.approx(solution["c"] / 10, rel=1e-5)
    assert derivatives.by("rho").objective == pytest.approx((cake_value(0.0501) - cake_value(0.0499)) / 2e-4, rel=1e-4)


def test_state_constraint_of_bryson_and_denham():
    model = Declaration(Grid.regular(0, 1, 1 / 120, 3))
    x, v, u = model.state("x", 0.0, unit="1"), model.state("v", 1.0), model.control("u", 0.0)
    model.rate(x, v)
    model.rate(v, u)
    model.constraint("wall", x, upper=1 / 9)
    model.constraint("return", x, lower=0, upper=0, at="end")
    model.constraint("speed", v, lower=-1, upper=-1, at="end")
    model.maximise(-(u**2) / 2)
    solution = Problem(model).solve()
    assert solution.objective == pytest.approx(-4, rel=3e-4)  # 4 / (9 l)
    assert solution.shadow_price("wall") == pytest.approx(36, rel=1e-3)  # 4 / (9 l^2)


def test_difference_equations_of_brock_and_mirman():
    alpha, beta, periods = 0.3, 0.9, 12
    model = Declaration(Grid.regular(0, periods, 1, None))
    k, s = model.state("k", 0.1, unit="1"), model.control("s", 0.5, lower=0, upper=1)
    gift = model.probe("gift")
    c = model.lifted("c", (1 - s) * k**alpha + gift.flow, lower=1e-9)
    model.next(k, s * k**alpha)
    model.maximise(beta**model.t * ca.log(c))
    model.output("marginal_utility", gift.price * c, "", "1")
    solution = Problem(model).solve()
    left = periods - np.arange(periods)
    ab = alpha * beta
    assert solution["s"] == pytest.approx(ab * (1 - ab ** (left - 1)) / (1 - ab**left), abs=1e-7)
    assert solution["marginal_utility"] == pytest.approx(beta ** np.arange(periods), rel=1e-6)


def test_an_algebraic_variable_gives_the_optimum_and_prices_of_its_explicit_form():
    grid = Grid.regular(0, 1, 0.1, 3)
    model = Declaration(grid)
    x, u, push = model.state("x", 1.0, unit="1"), model.control("u", 0.0), model.probe("push")
    speed = model.algebraic("speed", 0.0)
    model.equation(speed, ca.sinh(speed) - ca.sinh(u + push.flow))
    model.rate(x, speed)
    model.maximise(-(x**2 + speed**2))
    model.output("price", push.price, "", "1")
    implicit, explicit = Problem(model).solve(), Problem(regulator(grid)).solve()
    assert implicit["x"] == pytest.approx(explicit["x"], abs=1e-8)
    # The push now also costs what the speed that it adds costs.
    assert implicit["price"] == pytest.approx(explicit["price"] - 2 * explicit["u"], abs=1e-7)
    assert examine(implicit).integration.state_gap < 1e-6


def test_a_held_value_prices_changes_between_intervals():
    model = Declaration(Grid.regular(0, 4, 1, 1))
    x, u = model.state("x", 0.0), model.control("u", 0.0)
    now, before = model.held("last u", u, before=0.0)
    model.rate(x, u)
    model.maximise(u - (now - before) ** 2 / 2)
    assert Problem(model).solve()["u"][:-1] == pytest.approx(np.cumsum([4, 3, 2, 1]))


def test_a_tree_follows_the_mean_until_it_learns():
    model = Declaration(Grid.regular(2000, 4, 1, 2))
    x, u, goal = model.state("x", 0.0), model.control("u", 0.0), model.parameter("goal", 0.0)
    model.rate(x, u)
    model.maximise(-((u - goal) ** 2))
    low, high = Problem(model, 2, learn_year=2002).solve_tree([{"goal": 1}, {"goal": 5}], [0.75, 0.25])
    assert low["u"][:-1] == pytest.approx([2, 2, 1, 1])
    assert high["u"][:-1] == pytest.approx([2, 2, 5, 5])
    assert (low.objective, high.objective) == pytest.approx((-2, -18))
