"""MADIAM net zero, against a separate prototype of the same equations and against second routes."""

import re
from functools import cache
from pathlib import Path

import numpy as np
import pytest

import madiam
from madiam.config.schema import Schema
from madiam.control.analysis.barrier import unsettled_from

G2 = {"tax.usd_per_tco2": 100, "tax.growth": 0.02}
STEEP = {"tax.usd_per_tco2": 300, "tax.growth": 0.05, "tax.growth_until": 2055}
# The prototype's objective and welfare; net CO2 in 2050 and 2100, and removal in 2050; warming in 2100; and energy use
# in 2050, consumption in 2050 and gross output in 2100.
PROTOTYPE = [
    ({}, (-34.091, 136.950, 39.11, 34.51, 0, 2.767, 61.11, 125.41, 615.2)),
    ({"tax.usd_per_tco2": 50}, (-31.603, 140.264, 27.98, 26.39, 0, 2.427, 58.05, 125.44, 624.2)),
    (G2, (-29.065, 144.086, 16.92, 6.42, 2.09, 1.939, 54.23, 124.73, 628.0)),
    (G2 | {"tax.to_business": 0}, (-31.787, 141.879, 16.87, 6.40, 2.09, 1.938, 54.03, 123.38, 607.5)),
    (G2 | {"tax.reinvest": 0.5}, (-30.796, 142.068, 16.52, 5.07, 2.09, 1.918, 53.92, 122.80, 615.0)),
    (G2 | {"climate.sensitivity": 4.5}, (-33.155, 139.231, 16.91, 6.40, 2.09, 2.604, 54.19, 124.05, 614.1)),
    (STEEP, (-31.770, 141.292, 3.43, -0.80, 6.62, 1.554, 47.86, 121.41, 601.4)),
    ({"subsidy.usd_per_tco2": 40}, (-32.836, 137.987, 32.14, 30.77, 0, 2.576, 64.77, 125.36, 614.6)),
    (
        G2 | {"tax.usd_per_tco2": 50, "subsidy.usd_per_tco2": 50},
        (-29.611, 142.442, 21.59, 12.88, 0.61, 2.119, 61.18, 124.92, 621.5),
    ),
    (
        {"economy.own_damage": 1, "economy.own_learning": 1},
        (-28.751, 144.063, 18.95, 8.05, 0.98, 1.998, 56.44, 124.73, 624.7),
    ),
]
PAGE = (Path(__file__).parents[3] / "docs/netzero.md").read_text("utf-8")
COARSE = ("model=netzero", "time.step=15", "time.horizon=150", "time.tolerance=null", "solver.starts=1")


@cache
def case():
    return madiam.prepare("model=netzero", "solver.starts=1")


def at(solution, column, year):
    return np.interp(year, solution.years, solution[column])


@pytest.mark.parametrize(("changes", "wanted"), PROTOTYPE)
def test_it_meets_the_prototypes_figures(scenario_run, changes, wanted):
    run = case().solve(changes, scenario_run("rising_price" if "tax.growth" in changes else "no_policy"))
    assert (run.objective, run["welfare_to_date"][-1]) == pytest.approx(wanted[:2], abs=0.01)
    flows = *at(run, "emissions_gtco2", [2050, 2100]), at(run, "removal_gtco2", 2050)
    assert flows == pytest.approx(wanted[2:5], abs=0.1)
    assert at(run, "warming_k", 2100) == pytest.approx(wanted[5], abs=0.005)
    rest = ("energy_use_gtco2", 2050), ("consumption_tn_usd", 2050), ("gross_output_tn_usd", 2100)
    assert [at(run, *one) for one in rest] == pytest.approx(wanted[6:], rel=0.003)


def test_the_budgets_of_government_and_of_the_economy_close():
    policy = "tax.usd_per_tco2=600", "subsidy.usd_per_tco2=30", "tax.to_business=0.5", "tax.reinvest=0.1"
    run = madiam.prepare(*COARSE, *policy).solve()
    Y, e, R = run["gross_output_tn_usd"], run["fossil_emissions_gtco2"], run["removal_gtco2"]
    assert run["emissions_gtco2"] == pytest.approx(e + run["land_emissions_gtco2"] - R)
    taken = run["carbon_price_usd_per_tco2"] * (e - R) - run["subsidy_usd_per_tco2"] * (run["energy_use_gtco2"] - e)
    assert taken.min() < 0 < taken.max()
    used = run["rebate_share"] + run["refund_share"] + run["reinvested_share"]
    assert used * Y == pytest.approx(taken / 1000)
    invested = run["physical_investment_share"] + run["human_investment_share"] + run["reinvested_share"]
    assert run["consumption_tn_usd"] + invested * Y == pytest.approx(run["gdp_tn_usd"])
    assert run["stranded_tn_usd"] == pytest.approx(0.622 * run["retirement_rate"] * e, rel=1e-3)  # the prototype's


def test_the_table_of_scenarios_is_what_they_give(scenario):
    rows = re.findall(r"^\| `(\w+)` \|[^|]+\|((?:[-\d. ]+\|){5})$", PAGE, re.MULTILINE)
    assert {name for name, _ in rows} | {"today", "to_business"} == set(Schema.of({"model": "netzero"}).scenarios())
    for name, cells in rows:
        summary = scenario(name).summary
        figures, year = summary["figures"], summary["figures"]["net_zero_year"]
        digits = 1 if name == "reinvest" else 2  # its local optima lie 0.03 K apart
        assert [cell.strip() for cell in cells.split("|")[:-1]] == [
            f"{figures['warming_2100_k']:.{digits}f}",
            f"{figures['emissions_2050_gtco2']:z.1f}",
            f"{year:.0f}" if year else "",
            *(f"{figures[f'consumption_gain_{until}_percent']:z.1f}" for until in (2100, 2200)),
        ], name
        assert all(check["passed"] for check in summary["checks"].values()), name
        assert name == "reinvest" or not summary["warnings"], name


def test_an_optimum_that_zigzags_is_warned_of_and_a_smooth_one_is_not(scenario, solved):
    for result, zigzags in (
        (scenario("reinvest"), True),
        (solved("model=netzero scenario=reinvest solver.starts=1"), False),
    ):
        signs = np.sign(result.paths.query("year <= 2150")["business_energy_investment"])
        assert (np.count_nonzero(np.diff(signs)) > 2) == zigzags
        assert any("zigzag" in text for text in result.summary["warnings"]) == zigzags


@pytest.mark.parametrize("year", [2050, 2070])
def test_a_net_zero_scenario_stays_at_or_just_below_zero_from_its_year_on(scenario, year):
    net = scenario(f"net_zero_{year}").paths.set_index("year")["emissions_gtco2"]
    assert -0.02 < net.loc[year:2100].max() <= 0


def test_stranded_capital_is_the_rate_of_retirement_times_each_intervals_emissions(scenario):
    result = scenario("net_zero_2050")
    paths = result.paths.query("year <= 2100")
    emitted = -3.664 * np.diff(paths["fossil_resources_gtc"])
    total = result.summary["figures"]["stranded_capital_2100_tn_usd"]
    assert total > 1 and total == pytest.approx(0.622 * paths["retirement_rate"][:-1] @ emitted, rel=1e-3)


@pytest.mark.parametrize("changes", [G2 | {"tax.usd_per_tco2": 83.2}, {"tax.usd_per_tco2": 50.2}])
def test_a_price_at_which_a_control_barely_pays_leaves_no_part_of_the_plan_open(changes):
    assert (unsettled_from(case().solve(changes)) or np.inf) > 2150


def test_the_social_costs_are_the_prototypes(scenario):
    """It found them by differences of whole equilibria, and we by one adjoint solve."""
    names = "scc_output_usd_per_tco2", "scc_consumption_usd_per_tco2", "scc_2025_usd_per_tco2"
    runs = [scenario(name).summary["figures"] for name in ("no_policy", "rising_price")]
    assert [figures[name] for figures in runs for name in names[:2]] == pytest.approx([76.2, 250, 55.8, 184.7], abs=0.1)
    for name in names:
        assert re.search(rf"`{name}`.*\| {runs[0][name]:.0f} \| {runs[1][name]:.0f} \|", PAGE), name


def test_a_subsidy_that_households_pay_is_warned_of_as_a_transfer():
    """The same subsidy gains far less if business pays for it."""
    by_households, by_business = (
        madiam.run(*COARSE, "subsidy.usd_per_tco2=60", f"tax.to_business={share}").summary for share in (0, 1)
    )
    gains = [summary["figures"]["consumption_gain_2100_percent"] for summary in (by_households, by_business)]
    assert gains[0] > gains[1] + 0.3 and by_households["title"] != by_business["title"]
    assert any("tax.to_business=1" in text for text in by_households["warnings"])
    assert not any("tax.to_business" in text for text in by_business["warnings"] + by_business["answer"])


def test_revenue_that_households_get_is_told_beside_the_gain(scenario):
    assert any("tax.to_business=1" in text for text in scenario("to_households").summary["answer"])


def test_a_subsidy_that_is_so_high_that_it_emits_more_is_warned_of(scenario_run):
    lower = case().solve({"subsidy.usd_per_tco2": 75}, scenario_run("subsidy"))
    higher = case().solve({"subsidy.usd_per_tco2": 100}, lower)
    assert higher.at("emissions_gtco2", 2100) > lower.at("emissions_gtco2", 2100)
    assert [len(case().model.doubts(run)) for run in (lower, higher)] == [0, 1]


def test_reinvestment_that_raises_emissions_is_explained():
    case = madiam.prepare(*COARSE, "time.step=5", "tax.usd_per_tco2=50")
    plain = case.solve()
    reinvested = case.solve({"tax.reinvest": 1}, plain)
    assert reinvested.at("emissions_gtco2", 2030) > plain.at("emissions_gtco2", 2030)
    answers = (case.model.findings(run, frozenset()).answer for run in (plain, reinvested))
    assert [any("offsets" in text for text in answer) for answer in answers] == [False, True]


def test_negative_revenue_is_explained(scenario):
    for name, is_negative in (("net_zero_2050", True), ("net_zero_2070", False)):
        summary = scenario(name).summary
        assert (summary["figures"]["revenue_2050_tn_usd"] < 0) == is_negative
        assert any("Removal" in text for text in summary["answer"]) == is_negative


def pulses(model):
    """A part: extra flows in the interval from 2040 on."""
    now = model.start_year == 2040
    for name in ("natural emissions", "cost", "consumption"):
        model.add(name, now * model.parameter(f"extra {name}", 0.0))


def test_after_a_surprise_the_social_costs_equal_differences_of_whole_equilibria():
    late = "tax.usd_per_tco2=200", "tax.to_business=0.5", "tax.announcement_year=2040", "welfare.risk_aversion=1.5"
    case = madiam.prepare(*COARSE, *late).with_settings(
        {"parts.pulses._target_": "tests.models.netzero.test_netzero.pulses"}
    )
    run = case.solve()

    def welfare_per(name):  # as a policy the pulse is a surprise too
        case.model.parameters[key := f"extra {name}"].neutral = 0.0
        above, below = (case.problem.solve({key: size}, run)["welfare_to_date"][-1] for size in (0.05, -0.05))
        return (above - below) / 0.1

    tonne, figures = 1000 * welfare_per("natural emissions"), case.model.findings(run, frozenset()).figures
    assert figures["scc_output_usd_per_tco2"] == pytest.approx(tonne / welfare_per("cost"), rel=1e-3)
    assert figures["scc_consumption_usd_per_tco2"] == pytest.approx(-tonne / welfare_per("consumption"), rel=1e-3)


@pytest.mark.parametrize("model", ["netzero", "madiam2025", "madiam"])
def test_societys_preferences_change_the_gains_and_no_path(model):
    words = *COARSE, f"model={model}", "time.horizon=300", "tax.usd_per_tco2=50"
    usual, ours = madiam.run(*words), madiam.run(*words, "welfare.discount_rate=0.03", "welfare.risk_aversion=1.5")
    moved = {name for name in usual.paths if not np.allclose(usual.paths[name], ours.paths[name], atol=1e-9)}
    assert moved == (set() if model == "madiam" else {"welfare_to_date", "scc_usd_per_tco2"})
    before, after = usual.summary["figures"], ours.summary["figures"]
    assert after["consumption_gain_2200_percent"] != pytest.approx(before["consumption_gain_2200_percent"], abs=0.05)
    for name in ("scc_2025", "scc_output", "scc_consumption") if model != "madiam" else ():
        assert 0 < after[f"{name}_usd_per_tco2"] < before[f"{name}_usd_per_tco2"] / 2
    assert not any("welfare.discount_rate" in text for text in ours.summary["warnings"])


@pytest.mark.parametrize(
    ("model", "name", "value"), [("netzero", "discount_rate", 0.02), ("madiam", "risk_aversion", 2)]
)
def test_a_change_in_businesss_preferences_is_warned_of(model, name, value):
    result = madiam.run(*COARSE, f"model={model}", f"economy.{name}={value}")
    assert sum(f"welfare.{name}" in text for text in result.summary["warnings"]) == 1


@pytest.mark.parametrize(
    ("climate", "damage"),
    [("fair", "weitzman"), ("linear", "howard_sterner"), ("niccs", "level_and_rate"), ("cdice", "kalkuhl_wenz")],
)
def test_every_kind_of_climate_starts_from_the_observed_warming(climate, damage):
    run = madiam.prepare(*COARSE, f"climate={climate}", f"damage={damage}", "scenario=rising_price").solve()
    assert run["warming_k"][0] == pytest.approx(1.39) and 1.5 < at(run, "warming_k", 2100) < 2.6


def test_the_papers_model_takes_a_part_that_needs_no_dollars():
    words = *COARSE, "model=madiam", "tax.usd_per_tc=50"
    ours = madiam.prepare(*words, "+part=steeper_damage").solve()
    T = ours["warming_k"]
    assert ours["damage_share"] == pytest.approx(0.002 * T**3 / (1 + 0.002 * T**3))
    assert ours["gdp"] == pytest.approx((1 - ours["damage_share"] - ours["energy_cost_share"]) * ours["output"])
    with pytest.raises(madiam.InputError, match="cost"):
        madiam.run(*words, "+part=removal")


def test_a_social_cost_that_a_limit_sets_is_told_from_the_tonnes_damage():
    summary = madiam.run("model=netzero", "time.step=10", "time.tolerance=null", "limits.warming=1.7").summary
    damage, with_limit = (summary["figures"][f"scc_{name}_usd_per_tco2"] for name in ("2025", "output"))
    assert with_limit > 2 * damage
    assert any("limit" in text and f"{damage:.0f} USD" in text for text in summary["answer"])
