"""Building once, failing honestly, and the evidence that comes with an answer."""

from dataclasses import replace

import casadi as ca
import numpy as np
import pytest

from madiam import InfeasibleError, InputError, SolveError
from madiam.account.checks import evidence_findings
from madiam.control.analysis.derivatives import Derivatives
from madiam.control.analysis.evidence import examine
from madiam.control.declaration import Declaration
from madiam.control.grid import Grid
from madiam.control.nlp.evaluation import sparse_result
from madiam.control.problem import Problem


def tank(step=1.0, degree=2, leak=0.2, limit=None, safeguard=np.inf, power=2):
    model = Declaration(Grid.regular(2000, 20, step, degree))
    x = model.state("level", 1.0, upper=safeguard, safeguard=True, unit="m")
    u = model.control("inflow", 0.5, lower=0.4, upper=2)
    model.rate(x, u - model.parameter("leak", leak) * x**power)
    model.maximise(ca.log(u) - model.parameter("tax", 0.1, neutral=0.0) * x**2)
    if limit:
        model.constraint("rim", x, upper=model.parameter("rim", limit, neutral=50.0), unit="m", setting="rim")
    return model


def test_assembled_derivatives_equal_those_that_casadi_takes_of_the_whole_problem():
    problem = Problem(tank(limit=3), branches=2, learn_year=2005)
    nlp, random = problem.transcription, np.random.default_rng(1)
    numbers = nlp.numbers(problem.parameters([{"leak": 0.1}, {"leak": 0.3}]), np.array([0.4, 0.6]))
    w, lam = random.uniform(0.5, 1.5, problem.layout.width), random.normal(size=problem.layout.height)
    x, p, f, g = (nlp.nlp[name] for name in "xpfg")
    whole = ca.Function(
        "whole", [x, p], [ca.gradient(f, x), ca.jacobian(g, x), ca.hessian(2 * f + ca.dot(lam, g), x)[0]]
    )
    gradient, jacobian, hessian = (part.full() for part in whole(w, numbers.p))
    assert nlp.gradient(w, numbers.p)[1].full() == pytest.approx(gradient)
    assert sparse_result(nlp.jacobian, w, numbers.p).toarray() == pytest.approx(jacobian)
    assert sparse_result(nlp.hessian, w, numbers.p, np.array([2.0]), lam).toarray() == pytest.approx(np.triu(hessian))


def test_a_warm_solve_finds_the_cold_answer_in_fewer_iterations():
    problem = Problem(tank())
    warm, cold = problem.solve({"tax": 0.11}, problem.solve()), problem.solve({"tax": 0.11})
    assert warm.statistics["start"] == "warm"
    assert warm.statistics["iterations"] < cold.statistics["iterations"]
    assert warm["level"] == pytest.approx(cold["level"], abs=1e-7)


def test_a_kept_program_serves_new_values_but_never_new_equations():
    first, other = Problem.shared(tank()), tank(leak=0.3)
    assert Problem.shared(other).nlp is first.nlp and Problem.shared(other).model is other
    assert Problem.shared(other).solve().objective == pytest.approx(Problem(other).solve().objective)
    assert np.isnan(list(first.nlp.structure.values.values())).all()
    for changed in (tank(power=1.5), tank(degree=3), tank(step=2), tank(safeguard=9)):
        assert Problem.shared(changed).nlp is not Problem.shared(tank()).nlp


def test_solver_options_come_from_each_model_and_not_from_the_kept_program():
    exact, loose = tank(), tank()
    loose.ipopt = {"tol": 1e-2}
    problems = Problem.shared(exact), Problem.shared(loose)
    assert problems[0].nlp is problems[1].nlp
    many, few = (problem.solve().statistics["iterations"] for problem in problems)
    assert few < many


def test_an_unbounded_problem_is_an_error_and_not_a_result():
    model = Declaration(Grid.regular(0, 2, 1, 1))
    x, u = model.state("x", 0.0), model.control("u", 0.0)
    model.rate(x, u)
    model.maximise(x)
    with pytest.raises(SolveError, match="No optimum was found"):
        Problem(model).solve()


def test_an_impossible_limit_gets_the_lowest_one_that_can_be_met():
    # The least inflow of 0.4 fills the tank towards sqrt(0.4 / 0.2).
    with pytest.raises(InfeasibleError, match=r"rim=1\.2 cannot be met.*by 0\.214 m in 20") as caught:
        Problem(tank(limit=1.2)).solve()
    lowest = caught.value.figures["lowest_limit"]
    assert lowest == pytest.approx(np.sqrt(2), abs=1e-3)
    assert Problem(tank(limit=lowest)).solve()["level"].max() <= lowest + 1e-8


def test_a_tree_that_one_branch_makes_infeasible_names_the_safeguard():
    tree = Problem(tank(safeguard=2), branches=2, learn_year=2005)
    with pytest.raises(SolveError, match="level"):
        tree.solve_tree([{"leak": 0.2}, {"leak": 0.0}], [0.5, 0.5])


def test_a_fence_guides_the_search_but_never_shapes_the_answer():
    def double_well(fence):
        model = Declaration(Grid.regular(0, 1, 1, 1))
        x, u = model.state("x", 0.0, unit="1"), model.control("u", -1.0)
        model.rate(x, u)
        model.fence(x, fence)
        model.maximise(0.0, at_end=0.1 * x - (x**2 - 1) ** 2)
        return Problem(model).solve()["x"][-1]

    poor, _, best = np.sort(np.roots([-4, 0, 4, 0.1]))
    assert double_well(-np.inf) == pytest.approx(poor, abs=1e-6)
    assert double_well(0.5) == pytest.approx(best, abs=1e-6)
    assert double_well(2.0) == pytest.approx(best, abs=1e-6)


def test_evidence_sees_a_coarse_grid_a_safeguard_and_a_point_that_is_no_optimum():
    fine = Problem(tank(degree=3)).solve()
    assert examine(fine).integration.state_gap < 1e-4
    assert examine(Problem(tank(step=5, degree=1)).solve()).integration.state_gap > 0.02
    assert not any(contact.safeguard for contact in examine(fine).binding)
    assert [c.name for c in examine(Problem(tank(safeguard=1.5)).solve()).binding if c.safeguard] == ["level"]
    moved = examine(replace(fine, iterate=replace(fine.iterate, x=fine.iterate.x * 1.01)))
    assert max(examine(fine).feasibility, examine(fine).stationarity) < 1e-8
    assert min(moved.feasibility, moved.stationarity) > 1e-3


def test_simulating_the_optimal_controls_gives_back_paths_and_costates():
    problem = Problem(tank())
    optimum = problem.solve()
    again = problem.simulate(optimum.controls)
    assert again.objective == pytest.approx(optimum.objective, abs=1e-7)  # 40 rows, each solved to 1e-9
    assert again.costates["level"] == pytest.approx(optimum.costates["level"], abs=1e-7)


def test_a_simulation_reports_broken_bounds_and_refuses_to_pass_a_safeguard():
    assert [c.name for c in examine(Problem(tank()).simulate({"inflow": 3.0})).broken] == ["inflow"]
    with pytest.raises(SolveError, match="in 2001 level reaches"):
        Problem(tank(safeguard=2)).simulate({"inflow": 2.0})


@pytest.mark.parametrize(("goal", "room"), [(0.5, 0.5), (1.0, 0.0), (1.25, 0.25)])
def test_a_tangent_knows_how_far_it_is_from_a_change_of_the_active_set(goal, room):
    model = Declaration(Grid.regular(0, 1, 1, 1))
    x, u = model.state("x", 0.0), model.control("u", 0.0, upper=1)
    model.rate(x, u)
    model.maximise(-((u - model.parameter("goal", goal)) ** 2))
    size, name, _ = Derivatives(Problem(model).solve()).by("goal").switch
    assert (size, name) == (pytest.approx(room, abs=1e-3), "u")


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda m: m.state("orphan", 0.0), "no equation for orphan"),
        (lambda m: m.state("level", 0.0), "declares level twice"),
        (lambda m: m.rate(m.states[0].symbol, 0), "two equations"),
        (lambda m: m.next(m.states[0].symbol, 0), "continuous time"),
        (lambda m: m.control("v", 0.0, upper=m.states[0].symbol), "A bound.*depends on level"),
        (lambda m: m.control("v", 0.0, lower=1, upper=0), "bounds on v leave no value in 2000"),
        (lambda m: m.maximise(ca.SX.sym("stranger")), "depends on stranger"),
        (lambda m: m.maximise(0.0), "no objective"),
    ],
)
def test_a_faulty_declaration_is_refused_by_name(mistake, message):
    model = tank()
    with pytest.raises(InputError, match=message):
        mistake(model)
        Problem(model).solve()


def test_grids_end_on_the_horizon_and_have_a_size_limit():
    assert Grid.regular(2000, 10, 4, 2).years.tolist() == [2000, 2004, 2008, 2010]
    assert Grid.regular(2000, 25, 2, 2, late=(2005, 10)).years.tolist() == [2000, 2002, 2004, 2005, 2015, 2025]
    with pytest.raises(InputError, match="1 to 2000"):
        Grid.regular(2000, 600, 1e-9, 2)


def test_the_years_of_a_contact_are_joined_unless_a_whole_year_lies_between():
    inflow = np.ones(80)
    inflow[[8, 12, 13, 16, 40, 41, 42, 43, 44]] = 3.0  # in quarters: 2002, 2003, 2003.25, 2004; 2010 to 2011
    (broken,) = examine(Problem(tank(step=0.25)).simulate({"inflow": inflow})).broken
    assert broken.years == "2002-2004, 2010-2011"


def test_an_integration_that_breaks_off_is_not_taken_for_a_gap():
    """The reward is defined at the solver's points, which are whole years, but not in the first half of a year."""
    model = Declaration(Grid.regular(0, 5, 1, 1))
    x, u = model.state("x", 1.0), model.control("u", 0.5, lower=0, upper=1)
    model.rate(x, u)
    model.maximise(ca.sqrt(model.t - model.t_start - 0.5) - (u - 0.3) ** 2)
    solution = Problem(model).solve()
    check = evidence_findings(solution, examine(solution)).checks["integration_gap"]
    assert check.value == np.inf and "broke off" in check.advice
