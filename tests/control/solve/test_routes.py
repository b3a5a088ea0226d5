"""Each start after the first has a draw of benchmarks/convergence.py that needs it.

The coarse grid's is in tests/models/madiam/test_hard_runs.py. The shifted guess's is a toy in test_earned.py.
"""

import pytest

import madiam


def solve(draw):
    return madiam.prepare(*draw.split()).problem.solve()


def test_it_takes_the_small_and_the_large_barrier_to_call_this_draw_infeasible():
    """The cold start runs out of iterations, and the verdict needs two searches that end at local infeasibility."""
    with pytest.raises(madiam.InfeasibleError):
        solve(
            "model=dice2023 climate.sensitivity=5.552 economy.discount_rate=0.01298 damage.coefficient=0.007264 "
            "economy.risk_aversion=1.314 abatement.backstop_price=483.1 tax.usd_per_tco2=210.3"
        )


def test_after_the_iteration_limit_the_models_other_guess_finds_the_better_optimum():
    """The objective is that of the release before. The next start, a small barrier, ends 5e-4 lower."""
    solution = solve(
        "tax.usd_per_tc=163.2 tax.reinvest=0.6178 climate.sensitivity=3.334 economy.discount_rate=0.01972 "
        "energy.fossil_resources=3030 time.step=6 time.horizon=904"
    )
    assert solution.statistics["start"] == "from the model's other guess"
    assert solution.objective == pytest.approx(-84.598558, abs=1e-5)
