"""The same settings give the same answer by every route, and it is the best optimum that there is to find."""

from pathlib import Path

import numpy as np
import pytest

import madiam
from madiam.explorer import solving

LAKE = Path(__file__).parents[1] / "examples/lake"


def lake(**settings):
    return madiam.prepare(model="lake", lake=settings, config_dir=LAKE)


def value_iteration(outflow, harm, step=2.0, periods=100, rate=0.03):
    """The lake by Bellman's equation, with no code of madiam's: a grid of states, their values and next states."""
    grid, u = np.linspace(0, 4, 801), np.geomspace(1e-3, 1.5, 300)
    y, h = np.stack(np.broadcast_arrays(grid[:, None], 0 * u)), step / 8

    def motion(t, y):
        x = y[0]
        return np.stack([u - outflow * x + x**2 / (1 + x**2), np.exp(-rate * t) * (np.log(u) - harm * x**2)])

    for t in np.arange(0, step, h):  # Runge and Kutta's classical rule
        k1 = motion(t, y)
        k2 = motion(t + h / 2, y + h / 2 * k1)
        k3 = motion(t + h / 2, y + h / 2 * k2)
        y = y + h / 6 * (k1 + 2 * k2 + 2 * k3 + motion(t + h, y + h * k3))
    value = np.zeros(grid.size)
    for _ in range(periods):
        choices = y[1] + np.exp(-rate * step) * np.interp(y[0], grid, value)
        value = choices.max(axis=1)
    return grid, value, y[0][np.arange(grid.size), choices.argmax(axis=1)]


@pytest.mark.parametrize(("outflow", "harm"), [(0.65, 0.5), (0.55, 0.6)])
def test_the_lake_turns_murky_at_the_skiba_point_of_value_iteration(outflow, harm):
    grid, value, following = value_iteration(outflow, harm)
    jump = np.diff(following).argmax()
    skiba, case = grid[jump : jump + 2].mean(), lake(outflow=outflow, harm=harm)
    assert np.diff(following)[jump] > 0.1
    for start in (skiba - 0.01, skiba + 0.01):
        solution = case.solve({"lake.initial_phosphorus": start})
        assert (solution["phosphorus"][37] > 1) == (start > skiba)
        assert solution.objective == pytest.approx(np.interp(start, grid, value), abs=0.02)


@pytest.mark.parametrize(("outflow", "harm", "best"), [(0.65, 0.5, -77.30), (0.55, 0.6, -106.81)])
def test_the_better_of_the_lakes_optima_is_kept_and_the_result_says_so(outflow, harm, best):
    case = lake(outflow=outflow, harm=harm, initial_phosphorus=1.0)
    summary, first = case.result(case.solve()).summary, case.problem.solve().objective
    assert summary["objective"] == pytest.approx(best, abs=0.005) and first < best - 0.9
    assert summary["solver"]["objective_spread"] == pytest.approx(summary["objective"] - first)
    assert any(f"{summary['objective'] - first:.2g} apart" in note for note in summary["notes"] + summary["warnings"])


def test_the_baseline_is_the_best_optimum_too():
    case = lake(harm=0.5, initial_phosphorus=1.0)
    case.model.parameters["lake.harm"].neutral = 0.5
    assert madiam.Problem(case.model).baseline({"lake.harm": 2.0}).objective == pytest.approx(-77.30, abs=0.005)


def test_an_author_may_vouch_for_a_single_optimum():
    class Convex(madiam.Model):
        def has_local_optima(self, solution):
            return False

    case = lake()
    assert case.solve().statistics["starts"] == 3
    case.model.__class__ = Convex
    assert "starts" not in case.solve().statistics


def assert_routes_agree(settings, key, values, config_dir=None, explored=1):
    """Sweeps in both orders, and the explorer for the first values, give the objectives of single runs."""
    cases = [madiam.prepare(*settings, f"{key}={value}", config_dir=config_dir) for value in values]
    alone = [case.solve().objective for case in cases]
    for order in (1, -1):
        sweep = madiam.sweep(*settings, f"{key}={','.join(map(str, values[::order]))}", config_dir=config_dir)
        assert sweep.comparison["objective"].tolist() == pytest.approx(alone[::order], rel=1e-8)
    for case, expected in zip(cases[:explored], alone, strict=False):
        assert solving.solve(case, lambda *_: None).summary["objective"] == pytest.approx(expected, rel=1e-8)


def test_every_route_gives_the_lake_the_same_answer():
    random = np.random.default_rng(1)
    settings = (
        "model=lake",
        f"lake.outflow={random.uniform(0.55, 0.65):.3f}",
        f"lake.harm={random.uniform(0.5, 0.6):.3f}",
    )
    starts = random.uniform([0.5, 1.4], [1.0, 2.0]).round(2).tolist()
    assert_routes_agree(settings, "lake.initial_phosphorus", starts, LAKE, explored=2)


def test_rice_gets_the_best_answer_at_a_narrow_threshold_alone_and_after_another_run():
    """A sweep's first run is a single run. The objectives are the best that the release before found, by any route."""
    sweeps = (
        madiam.sweep("model=rice2010", "sea.threshold_width=0.01", f"damage.factor={factors}")
        for factors in ("0.7,0.5", "0.5,0.7")
    )
    falling, rising = (sweep.comparison["objective"].tolist() for sweep in sweeps)
    assert falling == pytest.approx(rising[::-1], rel=1e-8)
    assert falling == pytest.approx([685.3254, 687.2384], abs=5e-4)


@pytest.mark.parametrize(
    ("model", "key", "highest"),
    [("madiam", "tax.usd_per_tc", 400), ("madiam2025", "tax.usd_per_tco2", 150), ("netzero", "tax.usd_per_tco2", 300)],
)
def test_every_route_gives_a_madiam_the_same_answer(model, key, highest):
    random = np.random.default_rng(highest)
    reinvest = f"tax.reinvest={random.uniform(0.3, 0.7) if model == 'madiam' else 0:.2f}"
    settings = f"model={model}", "time.step=10", "time.horizon=200", reinvest
    assert_routes_agree(settings, key, random.uniform(0, highest, 2).round().tolist())


def test_a_sweeps_last_solution_does_not_start_the_next_sweep():
    for _ in range(2):
        sweep = madiam.sweep("model=dice2016r", "climate.sensitivity=2.5,2.6")
        assert [result.summary["solver"]["start"] for result in sweep] == ["cold", "warm"]


def test_changing_what_a_solve_returns_changes_no_later_run():
    def avoided():
        return madiam.run("model=dice2016r", "tax.usd_per_tco2=50").summary["figures"]["avoided_warming_2100_k"]

    before, problem = avoided(), madiam.prepare("model=dice2016r", "tax.usd_per_tco2=50").problem
    for solution in (problem.neutral(), problem.baseline(), problem.solve()):  # the first is the released name
        for array in (solution.years, *solution.columns.values(), *solution.costates.values()):
            array -= 1
        solution.values.clear()
        solution.statistics.clear()
        for array in (solution.iterate.x, solution.iterate.lam_g, solution.numbers.lbx, problem.model.grid.years):
            with pytest.raises(ValueError, match="read-only"):
                array -= 1
    assert avoided() == before == pytest.approx(0.429, abs=0.001)
