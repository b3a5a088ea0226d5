"""A shadow price that is taken as given, against closed forms."""

import casadi as ca
import numpy as np
import pytest

import madiam
from madiam.control.analysis.derivatives import Derivatives
from madiam.control.analysis.evidence import examine
from madiam.control.declaration import Declaration
from madiam.control.grid import Grid
from madiam.control.problem import Problem

RATE, YEARS, FEEDBACK = 0.05, 10, 0.5
each_grid = pytest.mark.parametrize("degree", [None, 1, 3])


def permits(degree, banking=False, cap=0.6, steps=YEARS):
    """Firms earn (1 + FEEDBACK revenue) e - e^2/2, where the revenue is that of the permits' auction, p e.

    So p = 1 + FEEDBACK p e - e, which gives p = (1 - e)/(1 - FEEDBACK e).
    """
    model = Declaration(Grid.regular(2000, YEARS, YEARS / steps, degree))
    e, bank, cap = model.control("e", 0.5), model.state("bank", 0.0), model.parameter("cap", cap)
    permit, dollar = model.probe("permit"), model.probe("dollar")
    price = model.take_as_given("permit price", permit.price / dollar.price)
    revenue = model.take_as_given("revenue", price * e)
    unused = cap + permit.flow - e
    model.rate(bank, unused) if degree else model.next(bank, bank + model.dt * unused)
    model.constraint("cap", bank if banking else unused, lower=0, at="end" if banking else "always")
    model.maximise(ca.exp(-RATE * model.t) * ((1 + FEEDBACK * revenue) * e - e**2 / 2 + dollar.flow))
    model.output("price", price, "Permit price", "1")
    model.output("ratio", permit.price / dollar.price, "The same as an output", "1")
    return model


@each_grid
def test_under_a_yearly_cap_the_price_is_the_marginal_profit(degree):
    solution = Problem(permits(degree)).solve()
    assert solution["e"] == pytest.approx(0.6, abs=1e-7)
    # In continuous time the multiplier at a node is reconstructed, to second order in the step.
    assert solution["price"] == pytest.approx(0.4 / (1 - FEEDBACK * 0.6), rel=2 * RATE**2 if degree else 1e-6)


@each_grid
def test_banked_permits_gain_value_at_the_rate_of_interest(degree):
    solution = Problem(permits(degree, banking=True)).solve()
    price, evidence = solution["price"], examine(solution)
    assert np.diff(np.log(price)) == pytest.approx(RATE, abs=1e-6)  # Hotelling's rule
    assert price[:YEARS] == pytest.approx(solution["ratio"][:YEARS], abs=1e-6)
    assert solution["e"][:YEARS].sum() == pytest.approx(0.6 * YEARS)
    when = {None: 0, 1: 1, 3: 0.5}[degree]  # the moment of its year that a choice answers to
    felt = price[:YEARS] * np.exp(RATE * when)
    assert solution["e"][:YEARS] == pytest.approx((1 - felt) / (1 - FEEDBACK * felt), abs=1e-6 if degree != 3 else 2e-4)
    assert evidence.equilibrium < 1e-7
    assert degree != 3 or evidence.integration.objective_gap < 1e-6


@each_grid
def test_a_cap_that_does_not_bind_has_no_price(degree):
    solution = Problem(permits(degree, banking=True, cap=2)).solve()
    assert solution["price"] == pytest.approx(0, abs=1e-8)
    assert examine(solution).equilibrium < 1e-7


def test_a_fine_grid_and_a_split_mesh_give_the_same_price():
    solution = Problem(permits(2, banking=True)).solve()
    split = solution.problem.split(solution, [1, 3] * 5)
    assert split["price"] == pytest.approx(solution["price"], rel=1e-5)
    assert examine(split).integration.objective_gap < 1e-5
    assert Problem(permits(2, banking=True, steps=250)).solve()["price"][::25] == pytest.approx(split["price"], 1e-3)


def test_derivatives_follow_the_price():
    tangent = Derivatives(Problem(permits(None)).solve()).by("cap")
    assert tangent.columns["price"] == pytest.approx((FEEDBACK - 1) / (1 - FEEDBACK * 0.6) ** 2, rel=1e-5)


@each_grid
def test_derivatives_agree_with_two_more_solves(degree):
    problem = Problem(permits(degree, banking=True))
    tangent, (below, above) = (
        Derivatives(problem.solve()).by("cap"),
        (problem.solve({"cap": c}) for c in (0.599, 0.601)),
    )
    assert tangent.columns["price"] == pytest.approx((above["price"] - below["price"]) / 0.002, rel=1e-3)
    assert tangent.objective == pytest.approx((above.objective - below.objective) / 0.002, rel=1e-3)


@each_grid
def test_a_tax_at_the_social_cost_gives_the_planners_optimum(degree):
    """Each herder takes the crowding as given. Society values u - u^2, whose maximum is at 1/2."""
    model = Declaration(Grid.regular(2000, 3, 1, degree))
    u, stock, extra = model.control("u", 0.1), model.state("stock", 0.0), model.probe("crowding")
    model.rate(stock, u) if degree else model.next(stock, stock + u)
    harm = model.take_as_given("crowding", u + extra.flow) ** 2 / 2
    model.maximise(u - u**2 / 2 - harm - model.take_as_given("tax", -extra.social_price) * u)
    model.measure_welfare(u - u**2 / 2 - harm)
    assert Problem(model).solve()["u"] == pytest.approx(0.5, abs=1e-6)


def test_a_simulation_is_refused_by_the_name_of_the_price():
    with pytest.raises(madiam.InputError, match="permit price"):
        Problem(permits(2)).simulate({"e": 0.5})
