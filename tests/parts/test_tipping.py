"""The part against a separate prototype of its equations, an exact event tree, and a second integration."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.interpolate import CubicSpline

import madiam

SCC = "scc_2025_usd_per_tco2"


@pytest.mark.parametrize(
    ("overrides", "scc", "chances", "of_tree", "gap"),
    [
        ("model=dice2016r tipping.hazard=0", 43.527, [0, 0], 43.527, 1e-4),
        ("model=dice2016r", 61.873, [0.2140, 0.5995], 62.004, 0.02),
        ("model=dice2016r tipping.hazard=0.01 tipping.threshold=3", 72.272, [0.0017, 0.2189], 72.876, 0.02),
        ("model=dice2016r tipping.loss=0.2 tipping.years=5", 105.564, [0.1972, 0.5425], 111.392, 0.06),
        ("model=dice2023", 96.417, [0.1618, 0.3194], 96.818, 0.02),
    ],
)
def test_the_prototypes_values(solved, overrides, scc, chances, of_tree, gap):
    figures = solved(f"{overrides} +part=tipping").summary["figures"]
    assert figures[SCC] == pytest.approx(scc, rel=0.002)
    assert [figures[f"tipping_probability_{year}"] for year in (2100, 2200)] == pytest.approx(chances, abs=0.002)
    assert figures[SCC] == pytest.approx(of_tree, rel=gap)


def test_in_continuous_time_firms_take_the_loss_as_given_and_bear_it():
    """SciPy integrates the equations again, along the run's own warming."""
    case = madiam.prepare("model=netzero", "+part=tipping", "time.horizon=200", "time.step=10")
    run = case.solve()
    safe = case.solve({"tipping.hazard": 0}, run)
    warming = CubicSpline(run.years, run["warming_k"])

    def rates(year, y):
        x = warming(year) - 1
        return [0.0025 * (x + np.hypot(x, 0.05)) / 2, (1 - np.exp(-y[0]) - y[1]) * 4 / 50, (y[1] - y[2]) * 4 / 50]

    H, _, d2 = solve_ivp(rates, run.years[[0, -1]], [0, 0, 0], t_eval=run.years, rtol=1e-9, atol=1e-12).y
    assert run["tipping_probability"] == pytest.approx(1 - np.exp(-H), abs=2e-4)
    smooth = case.parameters["damage.coefficient"] * run["warming_k"] ** 2
    assert 1 - run["damage_share"] == pytest.approx((1 - smooth) * (1 - 0.1 * d2), abs=2e-5)
    # No firm abates for its sake, although a tonne now does far more harm.
    assert run["emissions_gtco2"][:4] == pytest.approx(safe["emissions_gtco2"][:4], rel=0.002)
    assert run["scc_usd_per_tco2"][0] > 1.2 * safe["scc_usd_per_tco2"][0]


def test_regions_abate_more_for_it():
    case = madiam.prepare("model=regional", "+part=tipping", "time.step=25", "time.degree=3", "time.tolerance=null")
    risky = case.solve()
    safe = case.solve({"tipping.hazard": 0}, risky)
    assert risky["carbon_price_usd_per_tco2"][1] > 1.03 * safe["carbon_price_usd_per_tco2"][1]
    assert (np.diff(risky["tipping_probability"]) > 0).all() and abs(safe["tipping_loss_share"]).max() < 1e-9


def test_abatement_lowers_the_chance_and_the_opening_shows_it(solved):
    (row,) = [
        row for row in solved("model=dice2016r +part=tipping").summary["key_figures"] if "tipping" in row["label"]
    ]
    assert 0 < row["value"] < row["baseline"] < 1


def test_only_a_model_with_a_risk_premium_is_told_of_it(solved):
    notes = [solved(f"model={model} +part=tipping").summary["notes"] for model in ("dice2016r", "dice2023")]
    assert [any("premium" in note and "tipping" in note for note in own) for own in notes] == [False, True]


def test_a_year_beyond_the_run_has_no_chance():
    case = madiam.prepare("model=dice2016r", "+part=tipping").with_settings({"time.horizon": 150})
    figures = case.model.reports[0](case.solve()).figures
    assert figures["tipping_probability_2100"] > 0 and figures["tipping_probability_2200"] is None


def test_a_tip_so_likely_that_more_hazard_lowers_the_scc_is_warned_of():
    case = madiam.prepare("model=dice2023", "+part=tipping")
    runs = [case.solve({"tipping.hazard": hazard}) for hazard in (0.0025, 0.01, 0.02)]
    usual, high, higher = (run.at("scc_usd_per_tco2", 2025) for run in runs)
    assert usual < high > higher and runs[0].objective > runs[1].objective > runs[2].objective
    assert [len(case.model.reports[0](run).warnings) for run in runs] == [0, 0, 1]
