"""A high reinvested tax turns emissions round within a step, and gives several local optima."""

import madiam
from madiam.control.analysis.evidence import examine

HARD = "tax.usd_per_tc=500", "tax.reinvest=0.7"


def test_the_best_of_several_starts_is_kept_on_a_mesh_that_meets_the_tolerance():
    case = madiam.prepare(*HARD)
    first = case.problem.solve()
    best = case.result(case.solve())
    assert examine(first).integration.state_gap > 0.02
    assert (
        best.summary["checks"]["integration_gap"]["value"] <= best.summary["checks"]["integration_gap"]["limit"] == 0.01
    )
    solver = best.summary["solver"]
    assert solver["starts"] == 3 and 0 < solver["intervals_split"] < 20
    assert best.paths["year"].tolist() == first.years.tolist()
    one_start = case.solve({}, first).objective
    assert 1e-3 < best.summary["objective"] - one_start <= solver["objective_spread"] + 1e-9
    assert any(f"{solver['objective_spread']:.2g} apart" in note for note in best.summary["notes"])


def test_a_gap_just_over_the_tolerance_is_refined_too():
    policy = "tax.usd_per_tc=240.6", "tax.reinvest=0.7814", "energy.fossil_resources=9723"
    world = "climate.sensitivity=3.144", "economy.discount_rate=0.006077", "time.step=6", "time.horizon=321"
    coarse, refined = (madiam.prepare(*policy, *world, f"time.tolerance={gap}").solve() for gap in ("null", 0.01))
    assert examine(refined).integration.state_gap < 0.01 < examine(coarse).integration.state_gap < 0.011


def test_the_models_other_guess_finds_a_later_switch_that_is_better():
    settings = "tax.usd_per_tc=430", "tax.reinvest=0.9", "economy.discount_rate=0.015", "solver.starts=2"
    guessed = madiam.prepare(*settings).solve()
    first = madiam.prepare(*settings[:-1], "solver.starts=1").solve()
    assert guessed.statistics["start"] == "from the model's other guess"
    assert guessed.objective > first.objective + 1e-4
    assert (guessed["z"] < 0.999).sum() > (first["z"] < 0.999).sum()


def test_scarce_resources_and_slow_growth_solve_from_the_first_guess():
    """Slow growth delays the guess's switch, until it would have used up nearly all resources."""
    case = madiam.prepare("economy.discount_rate=0.0207", "energy.fossil_resources=2900", "time.horizon=700")
    assert case.solve().statistics["start"] == "cold"


def test_a_fine_grid_starts_from_the_best_of_the_suggested_switches():
    """Scarce resources favour a shorter switch than the first plan's, from which a solver creeps a year at a time."""
    policy = "tax.usd_per_tc=470", "tax.reinvest=0.6756", "climate.sensitivity=4.097", "energy.fossil_resources=2014"
    solution = madiam.prepare(
        *policy, "economy.discount_rate=0.01541", "time.step=1", "time.horizon=856"
    ).problem.solve()
    # From the first plan alone our solver takes 315 iterations, and ends at -90.8418216.
    assert solution.statistics["iterations"] < 250 and solution.objective > -90.84182
