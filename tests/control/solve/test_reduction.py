"""Variables that feed nothing back are left out of a best reply. Checked against closed forms, and the whole NLP."""

from math import inf

import casadi as ca
import numpy as np
import pytest

import madiam
from madiam.control.declaration import Declaration
from madiam.control.grid import Grid
from madiam.control.nlp import reduction
from madiam.control.problem import Problem

HARM, YEARS = 0.01, 10


def polluter(degree=2, stock_below=inf, safeguard=True, limit=None):
    """It emits q at the cost q^2/2, for a price of 1. The stock harms it, and it weighs the share `own` of that."""
    model = Declaration(Grid.regular(2000, YEARS, 1, degree))
    q, own = model.control("q", 0.1), model.parameter("own", 0.0)
    stock = model.state("stock", model.parameter("first", 1.0), upper=stock_below, safeguard=safeguard, unit="1")
    (model.rate(stock, q) if degree else model.next(stock, stock + q))
    root = model.algebraic("root", 1.0)
    model.equation(root, root**2 - stock)
    model.output("root", root, "Root of the stock", "1")
    harm = HARM * root**2
    model.maximise(q - q**2 / 2 - own * harm - (1 - own) * model.take_as_given("harm", harm))
    if limit:
        model.constraint("limit", stock, upper=limit)
    return model


def left_out(solution):
    problem = solution.problem
    reduced = reduction.reduction(problem.nlp, solution.numbers)
    sites = [site for site in problem.layout.sites if not site.is_row]
    return {site.item.name for site in sites if reduced and np.isin(site.indices, reduced.columns).all()}


@pytest.mark.parametrize("degree", [None, 1, 3])
def test_what_is_left_out_still_follows_its_equation(degree):
    problem = Problem(polluter(degree))
    first = problem.solve()
    for stock, solution in ((1, first), (4, problem.solve({"first": 4.0}, first))):
        assert left_out(solution) == {"stock", "root"}
        assert solution["q"] == pytest.approx(1, abs=1e-7)
        assert solution["root"] == pytest.approx(np.sqrt(stock + solution.years - 2000), abs=1e-7)


def test_with_any_weight_on_the_feedback_nothing_is_left_out():
    problem = Problem(polluter())
    problem.solve()
    solution = problem.solve({"own": 0.5})
    assert not left_out(solution)
    years_left = 2000 + YEARS - (solution.years[:-1] + 0.5)
    assert solution["q"][:-1] == pytest.approx(1 - 0.5 * HARM * years_left, abs=1e-7)


@pytest.mark.parametrize("bound", [{"limit": 6}, {"stock_below": 6, "safeguard": False}, {"stock_below": 6}])
def test_a_bound_on_the_stock_holds_even_if_it_is_only_a_safeguard(bound):
    assert Problem(polluter(**bound)).solve()["q"] == pytest.approx((6 - 1) / YEARS, abs=1e-6)


def test_an_equation_that_limits_the_controls_by_having_no_solution_is_kept():
    model = polluter()
    room = model.algebraic("room", 1.0)
    model.equation(room, room**2 - (0.25 - model.controls[0].symbol))
    assert Problem(model).solve()["q"] == pytest.approx(0.25, abs=1e-6)


def test_a_safeguard_may_be_all_that_bounds_the_objective():
    model = polluter(stock_below=6)
    q = model.controls[0]
    model.reward, q.lower = model.reward + q.symbol**2 / 2 + q.symbol * ca.exp(-model.t), 0.0
    assert Problem(model).solve()["q"][:2] == pytest.approx([6 - 1, 0], abs=1e-6)  # all of it, when it pays most


def test_a_huge_variable_does_not_hide_the_residual_of_another():
    model = polluter()
    model.rate(model.state("tally", 1e12), 1e12 * model.controls[0].symbol)
    solution = Problem(model).solve()
    assert left_out(solution) == {"stock", "root", "tally"}
    assert solution["root"] == pytest.approx(np.sqrt(1 + solution.years - 2000), abs=1e-7)


def test_small_firms_reach_the_equilibrium_of_the_whole_nlp(monkeypatch):
    model = madiam.prepare("model=netzero", "scenario=rising_price").model
    quick = Problem(model).solve()
    assert {"T1", "R0", "ln experience"} <= left_out(quick)
    assert not {"emissions", "extraction", "removal"} & left_out(quick)
    monkeypatch.setattr(reduction, "LEAST_SHARE", inf)
    whole = Problem(model).solve()
    assert not left_out(whole)
    assert quick.objective == pytest.approx(whole.objective, rel=1e-9)
    for column in ("warming_k", "emissions_gtco2", "scc_usd_per_tco2"):
        assert quick[column] == pytest.approx(whole[column], rel=1e-5), column
