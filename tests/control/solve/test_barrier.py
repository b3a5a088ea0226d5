"""A plan that the solver's barrier has set, in years that hardly count, is never passed off as the optimum."""

import casadi as ca
import pytest

import madiam
from madiam.control.analysis.evidence import examine
from madiam.control.declaration import Declaration
from madiam.control.grid import Grid
from madiam.control.problem import Problem


def pure_waste(discount_rate, degree):
    """Waste only costs, so the optimum is zero in every year, however little the year weighs."""
    model = Declaration(Grid.regular(2000, 100, 1, degree))
    heap, waste = model.state("heap", 1.0), model.control("waste", 0.3, lower=0, upper=1)
    (model.rate if degree else model.next)(heap, waste - 0.5 * heap + (0 if degree else heap))
    model.maximise(-ca.exp(-discount_rate * model.t) * (waste + heap))
    return Problem(model).solve()


@pytest.mark.parametrize("degree", [2, None])
def test_the_years_that_are_named_are_those_in_which_the_plan_is_wrong(degree):
    assert examine(pure_waste(0.05, degree)).unsettled == {}
    solution = pure_waste(0.4, degree)
    wrong = solution.years[:100][solution["waste"][:100] > 0.02]
    assert wrong.size > 30
    assert examine(solution).unsettled == {"waste": f"{wrong[0]:.0f}-2099"}


def test_neither_a_tiny_push_nor_terms_that_cancel_are_taken_for_one():
    """The waste is zero but for the barrier, and so is its guess. The harvest's cost and revenue cancel at 5."""
    model = Declaration(Grid.regular(2000, 100, 1, 2))
    waste, harvest = model.control("waste", 1e-12, lower=0, upper=1), model.control("harvest", 1.0, lower=0)
    model.rate(model.state("heap", 1.0), waste)
    model.maximise(ca.exp(-0.15 * model.t) * (5 * harvest - harvest**2 / 2) - ca.exp(-0.05 * model.t) * waste)
    solution = Problem(model).solve()
    assert solution["harvest"] == pytest.approx(5, abs=1e-3) and solution["waste"].max() < 1e-6
    assert examine(solution).unsettled == {}


def test_a_singular_arc_is_not_taken_for_one():
    """The state falls to zero at full speed and stays there, where its costate is zero too."""
    model = Declaration(Grid.regular(2000, 20, 1, 2))
    x, u = model.state("x", 5.0), model.control("u", 0.5, lower=-1, upper=3)
    model.rate(x, u)
    model.maximise(-(x**2))
    solution = Problem(model).solve()
    assert solution["u"][:20] == pytest.approx([-1] * 5 + [0] * 15, abs=1e-3)
    assert examine(solution).unsettled == {}


@pytest.mark.parametrize(
    "settings",
    [
        ("tax.usd_per_tc=500", "economy.discount_rate=0.05", "time.step=10"),
        ("model=madiam2025", "tax.usd_per_tco2=200", "economy.discount_rate=0.03"),
        ("model=dice2016r", "economy.discount_rate=0.08"),
    ],
)
def test_a_run_tells_of_them(settings):
    summary = madiam.run(*settings).summary
    assert any("matters too little to the objective" in text for text in summary["warnings"] + summary["notes"])


def test_dice_under_a_tax_and_heavy_discounting_solves_from_its_first_start():
    """The objective is that of the release before, which took over a thousand iterations and a large barrier."""
    solution = madiam.prepare("model=dice", "economy.discount_rate=0.08", "tax.usd_per_tco2=50").solve()
    assert solution.objective == pytest.approx(-9161.454957, abs=1e-6) and solution.statistics["iterations"] < 60
