"""The word "optimal" is earned: whatever the units, never at a saddle, and with every constraint as it was meant."""

import pickle
from itertools import islice

import casadi as ca
import numpy as np
import pytest

import madiam
from madiam.account.checks import evidence_findings
from madiam.control.analysis.evidence import examine
from madiam.control.declaration import Declaration
from madiam.control.grid import Grid
from madiam.control.nlp.scaling import Scaler
from madiam.control.problem import Problem


def verdicts(solution):
    findings = evidence_findings(solution, examine(solution))
    return {name: check.value <= check.limit for name, check in findings.checks.items()}, [
        (row["name"], row["kind"]) for row in findings.binding
    ]


def ramsey(objective=1.0, state=1.0, constraint=1.0, degree=3):
    """Capital grows from below its steady state, up to a ceiling. No `scale` is given for any unit."""
    model = Declaration(Grid.regular(2000, 60, 2 if degree else 1, degree))
    k = model.state("capital", 2 * state, lower=1e-3 * state) / state
    s = model.control("saving", 0.5, lower=0, upper=0.99)
    change = state * (s * k**0.3 - 0.07 * k)
    (model.rate if degree else model.next)(model.states[0].symbol, change + (0 if degree else state * k))
    model.constraint("ceiling", constraint * k, upper=constraint * 4)
    model.maximise(model.parameter("unit", objective) * ca.exp(-0.03 * model.t) * ((1 - s) * k**0.3) ** -3 / -3)
    return model


def forest(objective=1.0, state=1.0, constraint=1.0, degree=2):
    """All starts at zero, so the guess says nothing of the sizes. The permit allows half of what is wanted."""
    model = Declaration(Grid.regular(2020, 20, 1, degree))
    area, u = model.state("area", 0.0), model.control("planting", 0.0, lower=-1, upper=1)
    (model.rate if degree else model.next)(area, state * u + (0 if degree else area))
    model.constraint("permit", constraint * area / state, upper=constraint * 8, at="end")
    model.maximise(-objective * (u - 0.8) ** 2)
    return model


@pytest.mark.parametrize("declare", [ramsey, forest])
@pytest.mark.parametrize("degree", [3, None])
def test_no_unit_changes_the_plan_or_a_verdict(declare, degree):
    plain = Problem(declare(degree=degree)).solve()
    (control,), (passed, binding) = plain.controls, verdicts(plain)
    assert all(passed.values()) and binding
    for powers in [*8 * np.eye(3), *-8 * np.eye(3), *np.random.default_rng(13).uniform(-8, 8, (5, 3))]:
        solution = Problem(declare(*10**powers, degree=degree)).solve()
        assert solution[control] == pytest.approx(plain[control], abs=2e-4), powers
        assert solution.objective / 10 ** powers[0] == pytest.approx(plain.objective, rel=1e-6), powers
        assert verdicts(solution) == (passed, binding), powers


def test_a_warm_start_is_not_fooled_by_an_objective_that_has_shrunk():
    problem = Problem(ramsey())
    plain, start = problem.solve(), problem.simulate({"saving": 0.1})
    assert problem.solve({"unit": 1e-14}, start)["saving"] == pytest.approx(plain["saving"], abs=2e-4)
    assert problem.solve({"unit": 1e-14}, plain)["saving"] == pytest.approx(plain["saving"], abs=2e-4)


def test_the_checks_see_through_a_tiny_objective():
    problem = Problem(ramsey(objective=1e-14))
    run = problem.simulate({"saving": 0.1})
    assert examine(problem.solutions("optimal", run.iterate, run.numbers, {})[0]).complementarity > 1e-6


def toy(reward, lower=-1.0, upper=1.0, constraints=()):
    model = Declaration(Grid.regular(2020, 20, 1, 2))
    area = model.state("area", 0.0, unit="Mha")
    u, v = (model.control(name, 0.0, lower=lower, upper=upper) for name in "uv")
    model.rate(area, u)
    model.maximise(reward(area, u, v, model))
    for name, options in constraints:
        model.constraint(name, area, unit="Mha", **options)
    return model


@pytest.mark.parametrize(
    ("reward", "best"),
    [
        (lambda x, u, v, m: u**2 + v**2, 40),  # a minimum
        (lambda x, u, v, m: 1e-9 * (u**2 - v**2), 2e-8),  # a saddle
        (lambda x, u, v, m: u * v, 20),
        (lambda x, u, v, m: -((u - 1) ** 2) + v**2 * (u - 0.5), 10),  # a saddle that the first steps lead to
        (lambda x, u, v, m: u**4 - v**2, 20),  # no curvature shows this one
    ],
)
def test_a_minimum_or_a_saddle_is_left(reward, best):
    assert Problem(toy(reward)).solve().objective == pytest.approx(best, rel=1e-4)


def test_a_warm_start_that_has_become_a_minimum_is_left():
    problem = Problem(toy(lambda x, u, v, m: m.parameter("sign", -1) * u**2 - v**2))
    assert problem.solve({"sign": 1}, problem.solve()).objective == pytest.approx(20, rel=1e-6)


def test_a_saddle_with_no_maximum_is_a_failure_and_a_flat_optimum_is_none():
    with pytest.raises(madiam.SolveError, match="a minimum or a saddle"):
        Problem(toy(lambda x, u, v, m: u**2 - v**2, -np.inf, np.inf)).solve()
    assert Problem(toy(lambda x, u, v, m: -((u - 0.5) ** 2))).solve()["u"] == pytest.approx(0.5)


def wants_one(x, u, v, m):
    return -((u - 1) ** 2) - v**2


def test_a_constraint_in_one_year_binds_then_alone():
    solution = Problem(toy(wants_one, upper=2, constraints=[("permit", {"upper": 2, "at": 2025})])).solve()
    assert (solution["area"][5], solution["area"][20], solution.objective) == pytest.approx((2, 17, -1.8))
    assert solution.shadow_price("permit") == pytest.approx(1.2)  # the slope of -(5 - b)^2/5
    assert [(c.name, c.years) for c in examine(solution).binding] == [("permit", "2025")]


@pytest.mark.parametrize(
    ("constraints", "message"),
    [
        ([("lease", {"upper": 2, "at": "final"})], "at='final'; it must be"),
        ([("lease", {"upper": 2, "at": 2025.5})], "no year of the grid"),
        ([("lease", {"upper": 2, "at": 2050})], "The nearest is 2040"),
        ([("permit", {"lower": -50}), ("permit", {"upper": 2})], "constraint permit twice"),
    ],
)
def test_a_constraint_that_could_be_misread_is_refused(constraints, message):
    with pytest.raises(madiam.InputError, match=message):
        toy(wants_one, constraints=constraints)


@pytest.mark.parametrize(
    ("constraints", "message", "figures"),
    [
        ([("pledge", {"lower": 30, "at": "end"})], "pledge is missed by 10 Mha in 2040", {"highest_limit": 20}),
        (
            [("pledge", {"lower": 9, "at": 2025, "setting": "a.b"})],
            "a.b=9 .*missed by 4 Mha in 2025",
            {"highest_limit": 5},
        ),
        ([("cap", {"upper": -25, "at": "end"})], "cap is exceeded by 5 Mha in 2040", {"lowest_limit": -20}),
        ([("band", {"lower": 0.5, "upper": 3})], "band is missed by 0.5 Mha in 2020", {"highest_limit": 0}),
        ([("cap", {"upper": 4}), ("pledge", {"lower": 7, "at": 2030})], "together with the cap.* by 3 Mha", {}),
        (
            [("cap", {"upper": 4, "setting": "a.cap"}), ("pledge", {"lower": 7, "at": "end", "setting": "a.pledge"})],
            "a.pledge=7 cannot be met together with the cap",
            {"highest_limit": 4},
        ),
    ],
)
def test_any_constraint_that_cannot_be_met_is_named(constraints, message, figures):
    with pytest.raises(madiam.InfeasibleError, match=message) as caught:
        Problem(toy(wants_one, constraints=constraints)).solve()
    assert {name: caught.value.figures[name] for name in figures} == pytest.approx(figures, abs=0.011)


@pytest.mark.parametrize("units", [(1e-8, 1, 1), (1, 1e8, 1e-8), (1e8, 1e-8, 1e8)])
def test_no_unit_hides_that_a_constraint_cannot_be_met(units):
    model = forest(*units)
    model.constraint("pledge", units[2] * model.states[0].symbol / units[1], lower=units[2] * 9, at="end")
    with pytest.raises(madiam.InfeasibleError) as caught:
        Problem(model).solve()
    assert caught.value.figures["limit_excess"] == pytest.approx(units[2], rel=1e-3)


def test_a_start_outside_its_bounds_is_refused_with_its_setting():
    model = Declaration(Grid.regular(2020, 5, 1, 2))
    area, u = model.state("area", model.parameter("forest.first", 5), upper=10), model.control("u", 0.0)
    model.rate(area, u)
    model.maximise(-(u**2))
    problem, message = Problem(model), r"area starts at 10\.5, outside its upper bound of 10\. See forest\.first"
    assert problem.solve({"forest.first": 10}).status == "optimal"
    with pytest.raises(madiam.InputError, match=message):
        problem.solve({"forest.first": 10.5})
    with pytest.raises(madiam.InputError, match=message):
        problem.simulate({"u": -1}, {"forest.first": 10.5})


def test_a_root_at_zero_is_left_and_what_stays_undefined_is_named():
    guessed = toy(lambda x, u, v, m: ca.sqrt(x) - u**2 - v**2)
    guessed.controls[0].start = 0.5
    solution = Problem(toy(lambda x, u, v, m: ca.sqrt(x) - u**2 - v**2)).solve()
    assert solution.objective == pytest.approx(Problem(guessed).solve().objective)
    with pytest.raises(madiam.SolveError, match="NaN at the first guess: in 2020, the objective is undefined"):
        Problem(toy(lambda x, u, v, m: ca.log(x - 100) - u**2)).solve()


def test_a_solution_travels_with_its_numbers():
    problem = Problem(toy(wants_one))
    solution = problem.solve()
    again = pickle.loads(pickle.dumps(solution))
    assert (again.status, again.objective, list(again.years)) == ("optimal", solution.objective, list(solution.years))
    assert problem.simulate(again.controls)["area"] == pytest.approx(again["area"])
    assert problem.solve(start=again).objective == solution.objective


def test_vectors_become_named_columns():
    model = Declaration(Grid.regular(2020, 20, 1, 3))
    plots = model.state("plots", [0.0, 5.0], unit="Mha")
    u = model.control("planting", {"north": 0.0, "south": 0.0}, upper=[1, 0.2])
    model.rate(plots, u - ca.vertcat(0, 0.1 * plots[1]))
    model.constraint("room", plots, upper=100)
    model.output("double", 2 * plots, "Double", "Mha")
    model.maximise(-ca.sumsqr(u - ca.vertcat(0, 1)), at_end=plots[0])
    solution = Problem(model).solve()
    assert (solution["planting_north"][0], solution["planting_south"][0]) == pytest.approx((0.5, 0.2))
    assert solution["double_1"][-1] == pytest.approx(2 * (2 + 3 * np.exp(-2)))
    with pytest.raises(madiam.InputError, match=r"initial has 2 item.*but lower has 3"):
        model.state("more", [1, 2], lower=[0, 0, 0])
    with pytest.raises(madiam.InputError, match="objective must be one number"):
        model.maximise(plots)


def test_difference_equations_have_rival_starts_too():
    problem = Problem(ramsey(degree=None))
    first = problem.solve()
    assert [rival.objective for rival in islice(problem.rivals(first), 3)] == pytest.approx([first.objective] * 3)


@pytest.mark.parametrize("noise", [1e-30, 1e-12])
def test_rounding_in_a_state_that_nothing_moves_is_not_taken_for_its_size(noise):
    model = forest()
    still, tiny = model.state("still", 0.0), model.state("tiny", 0.0)
    model.rate(still, 0)
    model.rate(tiny, 1e-12)
    solution = Problem(model).solve()
    scaler, w = solution.problem.nlp.once(Scaler), solution.iterate.x.copy()
    w[solution.problem.layout.inner_states[..., 1]] = noise
    scales = scaler.fitted(scaler.plain, w, solution.numbers).variables
    assert scales[1] == 1 and scales[2] == pytest.approx(2e-11, rel=0.5)


def test_rounding_in_an_algebraic_variable_at_zero_is_not_taken_for_its_size():
    model = forest()
    pulse = model.algebraic("pulse", 0.0)
    model.equation(pulse, pulse)
    solution = Problem(model).solve()
    scaler, w = solution.problem.nlp.once(Scaler), solution.iterate.x.copy()
    w[solution.problem.layout.inner_algebraics[..., 0]] = 1e-21
    assert scaler.fitted(scaler.plain, w, solution.numbers).variables[-1] == 1
