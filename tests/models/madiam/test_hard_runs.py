"""A high reinvested tax turns emissions round within a step, and gives several local optima."""

import madiam

HARD = "tax.usd_per_tc=500", "tax.reinvest=0.7"


def test_the_best_of_several_starts_is_kept_on_a_mesh_that_meets_the_tolerance():
    first = madiam.run(*HARD, "solver.starts=1", "time.tolerance=null")
    best = madiam.run(*HARD)
    assert not first.summary["checks"]["integration_gap"]["passed"]
    assert (
        best.summary["checks"]["integration_gap"]["value"] <= best.summary["checks"]["integration_gap"]["limit"] == 0.01
    )
    solver = best.summary["solver"]
    assert solver["starts"] == 3 and 0 < solver["intervals_split"] < 20
    assert best.paths["year"].equals(first.paths["year"])
    one_start = madiam.prepare(*HARD, "solver.starts=1").solve().objective
    assert 1e-3 < best.summary["objective"] - one_start <= solver["objective_spread"] + 1e-9
    assert any(f"{solver['objective_spread']:.2g} apart in the objective" in note for note in best.summary["notes"])
