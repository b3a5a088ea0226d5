"""What users write that a solver cannot work with is refused by its cause, and the remedy solves it."""

import math
import sys
from pathlib import Path

import casadi as ca
import pytest

import madiam
from madiam.control.declaration import Declaration
from madiam.control.grid import Grid
from madiam.control.problem import Problem

TANK = Path(__file__).parent / "tank"


def tank(case):
    return madiam.prepare("model=tank", f"tank.case={case}", config_dir=TANK)


@pytest.mark.parametrize(
    ("case", "remedy"),
    [
        *((case, "ca.sqrt") for case in ("math_max", "math_if", "math_bound", "math_branch", "array")),
        ("max", "ca.fmax"),
        ("if", "ca.if_else"),
        ("int", "settings"),
    ],
)
def test_python_on_a_symbol_is_refused_with_the_users_line(case, remedy):
    lines = (TANK / "own_tank.py").read_text().splitlines()
    number, line = next((i, line) for i, line in enumerate(lines, 1) if line.startswith(f'    "{case}":'))
    with pytest.raises(madiam.InputError) as caught:
        tank(case).solve()
    assert all(text in str(caught.value) for text in (f"own_tank.py, line {number}", line.strip(), remedy))
    assert sys.getprofile() is None


@pytest.mark.parametrize(
    ("mistake", "place"),
    [
        (lambda m, u: m.maximise(-((u - (m.t < math.sqrt(m.t))) ** 2)), "the objective"),
        (lambda m, u: m.rate(m.state("y", 0.0), ca.fmax(u, math.nan)), "equation of y"),
        (lambda m, u: m.constraint("cap", u, upper=math.nan), "constraint cap"),
        (lambda m, u: m.control("v", math.nan), "guess of v"),
    ],
)
def test_a_nan_constant_is_refused_with_its_place(mistake, place):
    model = Declaration(Grid.regular(2000, 3, 1, 1))
    u = model.control("u", 0.0)
    model.rate(model.state("x", 0.0), u)
    model.maximise(-(u**2))
    mistake(model, u)
    with pytest.raises(madiam.InputError, match=f"NaN in .*{place}"):
        Problem(model)


@pytest.mark.parametrize(
    ("case", "named"),
    [
        ("abs", "fabs.*smooth_abs"),
        ("fmax", "fmax.*smooth_max"),
        ("fmin", "fmin.*smooth_min"),
        ("if_else", "comparison"),
    ],
)
def test_an_optimum_on_a_kink_names_it(case, named):
    with pytest.raises(madiam.SolveError, match=f"the objective.*{named}"):
        tank(case).solve()


@pytest.mark.parametrize(
    ("case", "inflow", "objective"), [("smooth_abs", 0, -10), ("smooth_max", 0.3, -4.9), ("smooth_min", 0.5, -2.5)]
)
def test_the_smooth_forms_give_the_closed_forms(case, inflow, objective):
    """Under smooth_max the level rises evenly to its kink at 3, and passes it only in the last weeks."""
    solution = tank(case).solve()
    assert solution["inflow"][:9] == pytest.approx(inflow, abs=0.02)
    assert solution.objective == pytest.approx(objective, abs=0.06)


def test_a_plan_that_crosses_a_jump_is_warned_of():
    def warns(case):
        case = tank(case)
        return any("smooth_step" in text for text in case.result(case.solve()).summary["warnings"])

    assert warns("jump") and not warns("harmless")
    assert tank("smooth_step").solve()["level"].max() < 3.1
