"""What is taken as given, against closed forms."""

from pathlib import Path

import casadi as ca
import numpy as np
import pytest

import madiam
from madiam.control.analysis.derivatives import Derivatives, along
from madiam.control.analysis.evidence import examine
from madiam.control.declaration import Declaration
from madiam.control.grid import Grid
from madiam.control.problem import Problem
from madiam.control.solve import attempts, equilibrium
from madiam.studies.ensemble.draw import distant

COMMONS = Path(__file__).parents[3] / "examples/commons"
each_grid = pytest.mark.parametrize("degree", [None, 1, 3])


def market(degree, slope=0.5, unit=1.0, steps=10):
    """A price-taker with the cost q^2/2 faces the demand P = 1 - slope q, so q = 1/(1 + slope)."""
    model = Declaration(Grid.regular(2000, 10, 10 / steps, degree))
    q, sold = model.control("q", 0.1), model.state("sold", 0.0, unit="1")
    extra = model.probe("sales")
    (model.rate(sold, q) if degree else model.next(sold, sold + q))
    slope = model.parameter("slope", slope)
    price = model.take_as_given("price", unit * (1 - slope * (q + extra.flow)), scale=unit) / unit
    profit = price * (q + extra.flow) - q**2 / 2
    model.maximise(profit)
    model.output("welfare", model.measure_welfare(profit), "Profit so far", "1")
    model.output("private", extra.price, "Price", "1")
    model.output("social", extra.social_price, "Marginal revenue", "1")
    return model


@each_grid
@pytest.mark.parametrize("slope", [0.5, 5.0])  # at 5, replies in turn would swing ever wider
def test_a_price_taker_sells_where_the_price_is_its_marginal_cost(degree, slope):
    solution, q = Problem(market(degree, slope)).solve(), 1 / (1 + slope)
    assert solution["q"] == pytest.approx(q, abs=1e-7)
    assert solution["private"] == pytest.approx(q, abs=1e-7)
    assert solution["social"] == pytest.approx(1 - 2 * slope * q, abs=1e-6)
    assert solution["welfare"] == pytest.approx((solution.years - 2000) * q**2 / 2, abs=1e-6)
    assert examine(solution).equilibrium < 1e-7


@pytest.mark.parametrize(("unit", "steps"), [(1e-8, 10), (1e8, 10), (1, 300)])
def test_neither_its_unit_nor_a_fine_grid_changes_it(unit, steps):
    assert Problem(market(2, unit=unit, steps=steps)).solve()["q"] == pytest.approx(2 / 3, abs=1e-7)


@each_grid
@pytest.mark.parametrize("slope", [0.2, 5.0])
def test_from_a_warm_start_newtons_method_finds_the_price_with_the_reply(degree, slope):
    problem = Problem(market(degree))
    solution = problem.solve({"slope": slope}, distant(problem.solve()))
    assert solution["q"] == pytest.approx(1 / (1 + slope), abs=1e-7)
    assert examine(solution).equilibrium < 1e-7
    assert [solution.statistics[key] for key in ("start", "rounds")] == ["warm", 1]


@each_grid
def test_the_fixed_point_iteration_finds_the_same_where_the_coupled_step_gives_up(degree, monkeypatch):
    monkeypatch.setattr(equilibrium, "MOST_SWEEPS", 0)
    solution = Problem(market(degree, 5.0)).solve()
    assert solution["q"] == pytest.approx(1 / 6, abs=1e-7)
    assert solution.statistics["rounds"] > 2


@each_grid
def test_derivatives_follow_the_equilibrium(degree):
    tangent = Derivatives(Problem(market(degree)).solve()).by("slope")
    assert tangent.columns["q"] == pytest.approx(-1 / 1.5**2, rel=1e-5)  # with the price frozen it would be 0
    assert tangent.objective == pytest.approx(-10 / 1.5**3, rel=1e-5)
    assert not tangent.has_kink


def test_a_direction_weighs_the_derivatives_of_its_parameters():
    model = market(2)
    model.reward -= model.parameter("tax", 0.1) * model.controls[0].symbol  # so q = (1 - tax)/(1 + slope)
    solution, direction = Problem(model).solve(), {"slope": 2.0, "tax": -300.0}
    tangent = Derivatives(solution).by(direction)
    assert tangent.columns["q"] == pytest.approx(-2 * 0.9 / 1.5**2 + 300 / 1.5, rel=1e-6)
    moved = along(solution, tangent, direction, 1e-6)
    assert moved.iterate.x == pytest.approx(solution.problem.solve(moved.values).iterate.x, abs=1e-6)


@each_grid
def test_a_simulation_has_the_price_that_its_controls_bring_about(degree):
    run = Problem(market(degree)).simulate({"q": 1.0})
    assert run.objective == pytest.approx(0, abs=1e-12)
    assert run["private"] == pytest.approx(0.5)


def test_rounds_that_do_not_settle_are_a_failed_run():
    model = Declaration(Grid.regular(2000, 3, 1, 1))
    u = model.control("u", 0.0)
    model.rate(model.state("x", 0.0), u)
    others = model.take_as_given("the others' choice", u)
    model.maximise(-((u - others - 2 - ca.sin(others)) ** 2))  # each wants more than the others have
    with pytest.raises(madiam.SolveError, match=r"No equilibrium was found.*the others' choice"):
        Problem(model).solve()


def test_a_reply_that_led_to_no_equilibrium_is_not_followed_again_from_another_start(monkeypatch):
    searches = []
    monkeypatch.setattr(equilibrium, "MOST_ITERATIONS", 1)
    monkeypatch.setattr(attempts, "FixedPoint", lambda *a: searches.append(equilibrium.FixedPoint(*a)) or searches[-1])
    with pytest.raises(madiam.SolveError, match="price"):
        Problem(market(2)).solve()
    assert len(searches) == 1


def test_a_warm_start_reaches_an_equilibrium_in_which_a_given_path_has_vanished():
    """At this cost nothing is removed."""
    case = madiam.prepare("model=dice2016r", "+part=removal", "removal.first_cost=20", "tax.usd_per_tco2=100")
    dear = {"removal.first_cost": 200}
    assert case.solve(dear, case.solve()).objective == pytest.approx(case.solve(dear).objective, rel=1e-9)


def test_the_check_fails_if_the_rounds_stop_early(monkeypatch):
    monkeypatch.setattr(equilibrium, "TOLERANCE", 10.0)
    summary = madiam.run("model=commons", "commons.tax=0.2", config_dir=COMMONS).summary
    assert not summary["checks"]["equilibrium"]["passed"]


def test_the_commons_is_overgrazed_and_its_pigouvian_tax_mends_that():
    case = madiam.prepare("model=commons", config_dir=COMMONS)
    pigou = 0.1 / (0.05 + 0.2)  # harm/(discount rate + recovery)
    free, taxed = case.solve(), case.solve({"commons.tax": pigou})
    assert free["herd"][:50] == pytest.approx(1, abs=1e-5)
    assert taxed["herd"][:50] == pytest.approx(1 - pigou, abs=1e-5)
    # Present income is (h - h^2/2 - pigou h)/rho for a constant herd h, less a tail of exp(-10).
    assert [free.objective, taxed.objective] == pytest.approx([2.0, 3.6], abs=1e-3)
    assert np.all([check["passed"] for check in case.result(taxed).summary["checks"].values()])
