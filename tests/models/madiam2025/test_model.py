"""MADIAM from 2025, against a separate prototype of the same equations and against second routes."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import madiam
from madiam.control.analysis.derivatives import Derivatives
from madiam.models.madiam2025 import equations
from madiam.studies.tax.society import Society

G2 = {"tax.usd_per_tco2": 100, "tax.growth": 0.02}
BACK = {"tax.to_business": 1}
# The prototype's objective, welfare, emissions in 2050 and 2100, warming in 2100, its peak to 2300, output in 2100.
PROTOTYPE = [
    ({}, (-35.902, 139.337, 41.44, 46.87, 2.768, 7.307, 622.5)),
    ({"economy.own_damage": 1, "economy.own_learning": 1}, (-23.383, 155.728, 27.70, 5.74, 2.223, 2.443, 623.1)),
    ({"tax.usd_per_tco2": 100} | BACK, (-32.627, 144.237, 30.97, 35.89, 2.510, 6.703, 631.1)),
    (G2, (-27.873, 152.580, 27.27, 9.61, 2.252, 2.575, 596.8)),
    (G2 | BACK, (-23.497, 156.062, 27.18, 9.86, 2.253, 2.573, 630.1)),
    (G2 | BACK | {"energy.learning_rate": 0}, (-33.234, 144.073, 29.67, 20.77, 2.376, 6.783, 631.3)),
    (G2 | BACK | {"tax.reinvest": 0.5}, (-25.778, 153.507, 18.77, 10.12, 2.085, 2.522, 610.8)),
    (G2 | BACK | {"tax.usd_per_tco2": 200}, (-24.311, 155.657, 14.32, 1.24, 1.885, 2.035, 616.5)),
    ({"tax.usd_per_tco2": 10, "tax.reinvest": 1}, (-36.018, 139.320, 39.99, 45.72, 2.737, 7.258, 620.5)),
    ({"climate.sensitivity": 4.5}, (-59.273, 109.760, 41.43, 45.50, 3.947, 11.026, 595.3)),
]
COARSE = ("model=madiam2025", "time.step=15", "time.horizon=300", "time.tolerance=null")


@cache
def case():
    return madiam.prepare("model=madiam2025", "solver.starts=1")


@cache
def rising():
    return case().solve(G2)


@cache
def coarse():
    case = madiam.prepare(*COARSE, "scenario=rising_price", "tax.to_business=0.5")
    return case, case.solve()


def at(solution, column, year):
    return np.interp(year, solution.years, solution[column])


def test_it_meets_the_prototypes_figures():
    for changes, (objective, welfare, e2050, e2100, T2100, peak, Y2100) in PROTOTYPE:
        run = case().solve(changes, rising() if "tax.growth" in changes else None)
        ours = run.objective, case().model.figures(run).figures["welfare"]
        assert ours == pytest.approx((objective, welfare), abs=0.005), changes
        assert at(run, "emissions_gtco2", [2050, 2100]) == pytest.approx([e2050, e2100], rel=0.01), changes
        warming = at(run, "warming_k", 2100), run["warming_k"][run.years <= 2300].max()
        assert warming == pytest.approx((T2100, peak), abs=0.005), changes
        assert at(run, "gross_output_tn_usd", 2100) == pytest.approx(Y2100, rel=0.003), changes


def test_a_good_tax_recovers_nearly_all_that_small_firms_lose():
    taxed = case().solve(BACK | {"tax.usd_per_tco2": 75, "tax.growth": 0.03}, rising()).objective
    small, large = PROTOTYPE[0][1][0], PROTOTYPE[1][1][0]
    assert 0.99 < (taxed - small) / (large - small) < 1


def test_the_revenue_is_all_used_and_output_is_all_spent():
    run = coarse()[1]
    assert run["revenue_tn_usd"] == pytest.approx(run["carbon_price_usd_per_tco2"] * run["emissions_gtco2"] / 1000)
    assert run["refund_share"] == pytest.approx(run["tax_share"] / 2, abs=1e-8)
    used = ("physical_investment_share", "human_investment_share", "energy_cost_share", "damage_share")
    assert run["consumption_tn_usd"] / run["gross_output_tn_usd"] + sum(map(run.columns.get, used)) == pytest.approx(1)


@pytest.mark.parametrize("year", [2030, 2100])
def test_the_social_cost_of_carbon_is_the_present_value_of_a_pulses_damage(year, monkeypatch):
    run, width, land = rising(), 5, equations.land_emissions

    def with_pulse(t, p):  # 0.1 GtCO2, spread evenly over the years around `year`
        return land(t, p) + 0.1 / (2 * width) * (t > year - 2025 - width) * (t <= year - 2025 + width)

    monkeypatch.setattr(equations, "land_emissions", with_pulse)
    pulsed = madiam.prepare("model=madiam2025").simulate(run.controls, G2)
    C = run["consumption_tn_usd"]
    lost = (pulsed["damage_share"] - run["damage_share"]) * run["gross_output_tn_usd"]
    present = np.trapezoid(
        lost * np.exp(-0.01 * (run.years - year)) * at(run, "consumption_tn_usd", year) / C, run.years
    )
    assert at(run, "scc_usd_per_tco2", year) == pytest.approx(1000 * present / 0.1, rel=0.005)


@pytest.mark.parametrize("key", ["tax.usd_per_tco2", "damage.coefficient", "energy.learning_rate", "tax.to_business"])
def test_derivatives_equal_differences_of_whole_equilibria(key):
    case, run = coarse()
    tangent, h = Derivatives(run).by(key), 1e-3 * run.values[key]
    above, below = (case.solve({key: run.values[key] + step}, run) for step in (h, -h))
    assert tangent.objective == pytest.approx((above.objective - below.objective) / (2 * h), rel=2e-3)
    for column in ("emissions_gtco2", "scc_usd_per_tco2", "welfare_to_date"):
        difference = (above[column] - below[column])[:10] / (2 * h)
        assert tangent.columns[column][:10] == pytest.approx(difference, abs=5e-3 * np.abs(difference).max())


def test_the_cost_effective_price_for_two_degrees_is_the_prototypes():
    """Warming falls as the price rises, so it lies within 0.1% of 159.2. The frontier below tests the search."""
    lower = case().solve(G2 | {"tax.usd_per_tco2": 0.999 * 159.2}, rising())
    higher = case().solve(G2 | {"tax.usd_per_tco2": 1.001 * 159.2}, lower)
    assert lower.at("warming_k", 2100) > 2 > higher["warming_k"][higher.years <= 2100].max()


def test_the_best_price_is_the_prototypes():
    """Welfare rises 0.2% below it, and falls 0.2% above it. The next test is of the search."""
    run, signs = rising(), []
    for factor in (0.998, 1.002):
        run = case().solve(G2 | BACK | {"tax.usd_per_tco2": factor * 125.5}, run)
        signs.append(np.sign(Derivatives(run).by("tax.usd_per_tco2").columns["welfare_to_date"][-1]))
    assert signs == [1, -1]


def test_no_neighbour_beats_the_chosen_level_and_growth():
    overrides = *COARSE, "time.step=25", "tax.to_business=1"
    figures = madiam.run(*overrides, "study=optimal_tax", "study.choose_growth=true").summary["figures"]
    level, growth, case = figures["tax_usd_per_tco2"], figures["tax_growth"], madiam.prepare(*overrides)
    for factor, more in ((1.2, 0), (0.8, 0), (1, 0.004), (1, -0.004)):
        other = case.solve({"tax.usd_per_tco2": factor * level, "tax.growth": growth + more})
        assert other["welfare_to_date"][-1] < figures["welfare"]
    borne = figures["borne_by_wage_earners"] + figures["borne_by_shareholders"]
    assert borne == pytest.approx(figures["consumption_loss"])


def test_calibration_finds_the_value_that_made_its_target():
    wanted = at(coarse()[0].solve({"energy.learning_rate": 0.2}), "emissions_gtco2", 2100)
    fit = (
        "study=calibrate",
        "study.parameters=[energy.learning_rate]",
        f"study.targets={{emissions_gtco2_in_2100:{wanted}}}",
    )
    figures = madiam.run(*COARSE, "scenario=rising_price", "tax.to_business=0.5", *fit).summary["figures"]
    assert figures["energy.learning_rate"] == pytest.approx(0.2, rel=1e-3)


def test_a_draw_and_a_point_of_the_frontier_are_the_equilibria_of_single_runs():
    draws = madiam.run(*COARSE, "study=ensemble", "study.samples=2", "study.workers=1").tables["samples"].iloc[1]
    case = madiam.prepare(*COARSE)
    single = case.solve({key: draws[key] for key in draws.index if key in case.parameters})
    assert draws["welfare"] == pytest.approx(single["welfare_to_date"][-1], rel=1e-6)
    limits = "study.until=2100", "study.lowest_warming=2.5", "study.warming_step=1", "study.reinvest=[0]"
    point = madiam.run(*COARSE, "study=frontier", *limits).tables["frontier"].iloc[-1]
    assert at(case.solve({"tax.usd_per_tco2": point["tax_usd_per_tco2"]}), "warming_k", 2100) == pytest.approx(
        2.5, abs=1e-4
    )


def test_a_delay_leaves_the_first_ten_years_as_they_are_with_no_policy(solved):
    result = solved(f"{' '.join(COARSE)} time.step=10 scenario=delay10")
    ours, none = (table["emissions_gtco2"] for table in (result.paths, result.tables["no_policy"]))
    assert ours[:2].tolist() == pytest.approx(none[:2].tolist(), rel=1e-6) and ours[3] < 0.9 * none[3]
    assert "surprise in 2035" in " ".join(result.summary["answer"])
    assert any("our own extension" in note for note in result.summary["notes"])


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ("model=madiam2025 study=hedge", "needs one planner.*as given"),
        ("model=madiam2025 study=optimal_tax study.choose_growth=true tax.growth=0.01", "chooses it"),
        ("model=madiam2025 tax.ramp_start=2000", r"\[2025, 3000\]"),
        ("study=optimal_tax study.choose_growth=true", "needs a model with tax.growth"),
    ],
)
def test_refusals(overrides, message):
    with pytest.raises(madiam.InputError, match=message):
        madiam.run(*overrides.split())


def test_each_run_names_the_successor_and_says_when_emissions_rise_again(solved):
    for scenario in ("no_policy", "delay10"):
        result = solved(f"{' '.join(COARSE)} time.step=10 scenario={scenario}")
        assert sum("model=netzero" in text for text in result.summary["warnings"]) == 1
        e = result.paths.set_index("year")["emissions_gtco2"].loc[:2150]
        [note] = [text for text in result.summary["notes"] if "rise again" in text] or [None]
        trough = e.loc[2055:].idxmin()
        assert (note is not None) == (e.iloc[-1] > 1.1 * e[trough])
        assert note is None or str(trough) in note


def test_a_climate_that_starts_far_from_the_observed_warming_is_warned_of():
    def warnings(case, solution):
        return [text for text in case.model.findings(solution, frozenset()).warnings if "observed warming" in text]

    cool = madiam.prepare(*COARSE, "climate=niccs")
    assert "1.05 °C" in warnings(cool, cool.solve())[0] and warnings(*coarse()) == []


def test_the_social_cost_in_consumption_is_about_three_times_that_in_output():
    run = rising()
    figures = case().model.findings(run, frozenset()).figures
    assert figures["scc_output_usd_per_tco2"] == pytest.approx(run["scc_usd_per_tco2"][0], rel=0.05)
    assert 2.5 < figures["scc_consumption_usd_per_tco2"] / figures["scc_output_usd_per_tco2"] < 3.5


def test_negative_consumption_fails_a_check():
    case, solution = coarse()
    consumption = np.where(solution.years < 2300, solution["consumption_tn_usd"], -1.0)
    ruined = replace(solution, columns=solution.columns | {"consumption_tn_usd": consumption})
    assert not case.result(ruined).summary["checks"]["consumption"]["passed"]


def test_negative_wages_are_warned_of_and_have_no_lasting_loss():
    case, solution = coarse()
    assert case.model.doubts(solution) == []
    year = solution.years[-3]
    wages = np.where(solution.years < year, solution["wage_share"], -0.01)
    ruined = replace(solution, columns=solution.columns | {"wage_share": wages})
    [doubt] = case.model.doubts(ruined)
    assert f"negative from {year:g}" in doubt and doubt in case.model.findings(ruined, frozenset()).warnings
    losses = [Society(ruined, 0.01, 2025, until).burden(solution)["wage_loss"] for until in (2100, year)]
    assert losses == [0, None]


def test_a_sensitive_climate_solves_from_the_first_guess():
    """With no policy, a guess that switches as late as usual would lose nine tenths of output."""
    solution = madiam.prepare("model=madiam2025", "climate.sensitivity=5.5", "economy.discount_rate=0.025").solve()
    assert solution.statistics["start"] == "cold" and solution.statistics["iterations"] < 300


def test_emissions_do_not_come_back_in_a_large_and_distant_economy():
    """Resources are dear by then and nothing favours fossil capacity, so only the barrier could build it."""
    solution = madiam.prepare("model=madiam2025", "time.horizon=1000").solve()
    assert solution["emissions_gtco2"][solution.years > 2500].max() < 0.05


def test_a_long_run_without_growth_solves_from_the_first_guess():
    """Today's use of fossil carbon would exhaust it before the end."""
    solution = madiam.prepare("model=madiam2025", "time.horizon=1000", "economy.discount_rate=0.03").solve()
    assert solution.statistics["start"] == "cold"


def test_a_price_that_outgrows_the_run_is_stated_for_the_runs_last_year():
    price = "tax.usd_per_tco2=50", "tax.growth=0.01", "tax.growth_until=2300"
    answer = madiam.run(*COARSE, *price, "time.horizon=150").summary["answer"][1]
    assert f"to {50 * np.exp(0.01 * (2175 - 2030)):.0f} in 2175," in answer
