"""CarbonWorld's plans against an adaptive integration and closed forms, and its optimum against theory."""

from functools import cache

import numpy as np
import pytest
from scipy.integrate import cumulative_trapezoid, simpson

import madiam
from madiam.errors import InfeasibleError, InputError

KAPPA, TO_PPM, SINK = 40 / 411, 0.127365 * 0.5, 0.006725
HEADER = "year,abatement_rate,efficiency_rate,credit_rate\n"
OPTIMAL = "scenario=optimal"
DIGITS = {
    "co2_ppm": 2,
    "emissions_gtco2": 3,
    "zero_co2_energy_ej": 2,
    "energy_use_ej": 1,
    "carbon_price_usd_per_tco2": 3,
    "relative_price": 5,
    "scaled_price": 5,
}
START = {2000: (384.00, 40.000, 0.00, 411.0, 0.000, 1.00000, 1.00000)}
# From a separate prototype: adaptive integration at a tolerance of 1e-11, restarted each decade
PROTOTYPE = {
    "late": {
        2020: (405.41, 73.642, 1.03, 757.7, 8.964, 1.03605, 0.96796),
        2050: (461.49, 65.494, 203.45, 876.4, 24.526, 1.10666, 0.68737),
        2100: (438.19, 42.917, 382.23, 823.2, 15.826, 1.07042, 0.36548),
    },
    "early": {
        2020: (403.66, 68.007, -40.07, 658.7, 10.908, 1.04397, 0.84792),
        2050: (444.11, 55.648, 67.82, 639.6, 23.642, 1.10294, 0.49996),
        2100: (404.73, 42.917, 382.23, 823.2, 15.840, 1.07055, 0.36552),
    },
    "none": {
        2020: (407.06, 78.929, 0.00, 811.0, 0.000, 1.00000, 1.00000),
        2050: (521.46, 137.324, 0.00, 1411.0, 0.000, 1.00000, 1.00000),
        2100: (882.83, 234.647, 0.00, 2411.0, 0.000, 1.00000, 1.00000),
    },
}


@cache
def run(*overrides):
    return madiam.run("model=carbonworld", *overrides)


def paths(*overrides):
    return run(*overrides).paths.set_index("year")


def cost(*overrides):
    return run(*overrides).summary["figures"]["discounted_cost_tn_usd"]


@pytest.fixture
def plan(tmp_path):
    def write(rows, header=HEADER):
        (tmp_path / "plan.csv").write_text(header + rows)
        return f"plan.file={tmp_path / 'plan.csv'}"

    return write


@pytest.mark.parametrize("name", PROTOTYPE)
def test_plans_give_the_prototypes_values_to_every_digit(name):
    expected = START | PROTOTYPE[name]
    gaps = paths(f"scenario={name}").loc[list(expected), list(DIGITS)] - np.array(list(expected.values()))
    in_last_digit = gaps.abs() * [10**digits for digits in DIGITS.values()]
    assert in_last_digit.round(6).max(axis=None) <= 0.5  # 203.445 is exactly on the half
    assert run(f"scenario={name}").summary["status"] == "simulated"


@pytest.mark.parametrize(
    ("name", "row", "credit", "peak", "lowest"),
    [
        ("early", 3, 0, 384.0, 51.4),
        ("early", 2, 5, 397.1, -40.1),
        ("early", 1, 0, 431.0, 11.3),
        ("late", 2, 5, 413.7, 0),
    ],
)
def test_other_readings_of_the_listing(name, row, credit, peak, lowest):
    result = run(f"scenario={name}", f"plan.first_row={row}", f"abatement.initial_credit={credit}")
    assert result.summary["peaks"]["co2_ppm"]["value"] == pytest.approx(peak, abs=0.05)
    assert result.summary["figures"]["lowest_zero_co2_energy_ej"] == pytest.approx(lowest, abs=0.05)
    assert result.summary["published"] == []


def test_what_the_paper_says_of_its_plans():
    early, late = run("scenario=early").summary, run("scenario=late").summary
    assert early["published"][0]["ours"] == pytest.approx(445.4, abs=0.05)
    assert "fitted" in early["published"][0]["status"]
    assert late["peaks"]["co2_ppm"] == pytest.approx({"value": 466.1, "year": 2059}, abs=0.05)
    (warning,) = early["warnings"]
    assert "zero-CO2 energy" in warning and "2010-2041" in warning
    assert late["warnings"] == []
    fine = "time.step=0.25"  # the gap peaks between whole years
    gap = paths("scenario=early", fine)["relative_price"] - paths("scenario=late", fine)["relative_price"]
    assert (round(gap.idxmax()), round(gap.max(), 4), round(gap[2100], 4)) == (2021, 0.0084, 0.0001)


def test_demand_that_grows_a_millionfold_is_followed_in_spite_of_rounding():
    result = run("demand.growth=0.05", "demand.increase=500", "time.horizon=300")
    demand = result.paths["energy_demand_ej"]
    assert demand.iloc[-1] == pytest.approx((demand.iloc[0] + 500 / 0.05) * np.exp(0.05 * 300) - 500 / 0.05, rel=1e-6)
    assert result.summary["checks"]["feasibility"]["passed"]


def test_exponential_demand_has_its_closed_form():
    ours = paths("scenario=none", "demand.increase=0", "demand.growth=0.02")
    t = np.arange(101)
    co2 = 384 * np.exp(-SINK * t) + TO_PPM * 40 * (np.exp(0.02 * t) - np.exp(-SINK * t)) / (0.02 + SINK)
    np.testing.assert_allclose(ours["co2_ppm"], co2, rtol=1e-9)
    np.testing.assert_allclose(ours["cost_trend"], np.exp(0.02 * t), rtol=1e-9)
    np.testing.assert_allclose(ours["carbon_intensity_tco2_per_gj"], KAPPA)


def test_the_cost_is_the_discounted_area_under_the_marginal_cost():
    ours, t = paths("scenario=late"), np.arange(101)
    A = np.linspace(5, 120, 20001)
    area = np.interp(ours["total_abatement_gtco2"], A, cumulative_trapezoid(np.sqrt(A / 5) - 1, A, initial=0))
    yearly = 31.06 * np.exp(-0.02 * t) * area / 1000
    np.testing.assert_allclose(ours["abatement_cost_tn_usd"], yearly, atol=1e-7)
    assert cost("scenario=late") == pytest.approx(simpson(yearly * np.exp(-0.03 * t)), rel=1e-5)


def test_a_step_that_misses_the_decades_still_changes_the_plan_on_them():
    coarse = paths("scenario=late", "time.step=7")
    decades = list(range(2000, 2101, 10))
    np.testing.assert_allclose(
        coarse.loc[decades, "co2_ppm"], paths("scenario=late").loc[decades, "co2_ppm"], rtol=1e-8
    )


def test_a_users_plan_holds_each_row_until_the_next(plan):
    ours = paths(plan("2012.5,1,8,0.5\n2050,-0.2,0,0\n"))
    added = ours[["total_abatement_gtco2", "saved_energy_ej", "efficiency_credit_gtco2"]] - [5, 0, 5]
    np.testing.assert_allclose(
        added.loc[[2012.5, 2050, 2100]], [[0, 0, 0], [37.5, 300, 18.75], [27.5, 300, 18.75]], atol=1e-9
    )


def test_abatement_is_counted_against_no_mitigation():
    abated = run("scenario=late").summary["figures"]["abatement_2050_gtco2"]
    assert abated == pytest.approx(137.324 - 65.494, abs=1e-3)


def test_no_mitigation_costs_and_abates_exactly_nothing():
    result = run("scenario=none")
    assert result.summary["objective"] == 0
    assert not result.paths[["carbon_price_usd_per_tco2", "abatement_cost_tn_usd"]].any(axis=None)
    assert not result.tables["indicators"][["abatement_gtco2", "carbon_revenue_trillion_usd"]].any(axis=None)


def test_the_optimum_keeps_its_limits_and_passes_its_checks():
    summary, ours = run(OPTIMAL).summary, paths(OPTIMAL)
    assert (summary["status"], summary["warnings"]) == ("optimal", [])
    assert ours["co2_ppm"].max() == pytest.approx(450, abs=1e-5)
    assert ours["zero_co2_energy_ej"].min() > -1e-6
    # On the ceiling, emissions are what the sink takes.
    np.testing.assert_allclose(ours.loc[2065:, "emissions_gtco2"], SINK * 450 / TO_PPM, rtol=1e-4)
    assert "no_dearer_than_plan" not in summary["checks"]  # the late plan passes 450 ppm


def test_the_optimum_costs_less_than_the_late_plan_under_a_ceiling_that_it_meets():
    optimal = OPTIMAL, "limits.co2_ppm=466.2"
    assert paths("scenario=late")["co2_ppm"].max() < 466.2
    assert cost(*optimal) < cost("scenario=late")
    assert run(*optimal).summary["figures"]["plan_cost_tn_usd"] == pytest.approx(cost("scenario=late"))
    assert run(*optimal).summary["checks"]["no_dearer_than_plan"]["passed"]


def test_no_feasible_path_near_the_optimum_is_cheaper():
    case, rng = madiam.prepare("model=carbonworld", OPTIMAL), np.random.default_rng(0)
    best, tighter = case.solve(), case.solve({"limits.co2_ppm": 440, "limits.abatement_rate": 1.8})
    for _ in range(5):
        share = rng.uniform(0.05, 0.3)
        rate = (1 - share) * best.controls["abatement_rate"] + share * tighter.controls["abatement_rate"]
        other = case.simulate({"abatement_rate": rate + share * rng.uniform(-0.02, 0.02, 100)})
        assert other["co2_ppm"].max() < 450
        assert other["zero_co2_energy_ej"].min() > -1e-6
        assert other.objective < best.objective


def test_zero_co2_energy_stays_at_zero_where_the_early_plan_makes_it_negative():
    zero_co2 = paths(OPTIMAL, "plan.built_in=early")["zero_co2_energy_ej"]
    assert zero_co2.min() > -1e-6
    assert zero_co2[2020] == pytest.approx(0, abs=1e-4)


def test_marginal_cost_follows_hotellings_rule_and_gives_the_shadow_price():
    """A ceiling that binds only at the end is a budget: its price grows at the discount rate plus the sink rate."""
    overrides = OPTIMAL, "plan.built_in=none", "limits.co2_ppm=800", "limits.abatement_rate=100"
    ours, price = paths(*overrides), run(*overrides).summary["figures"]["CO2_ceiling_shadow_price"]
    t = np.arange(10, 91)
    expected = 1000 * price * TO_PPM * np.exp(0.03 * t - SINK * (100 - t))
    np.testing.assert_allclose(ours.loc[2000 + t, "marginal_cost_usd_per_tco2"], expected, rtol=1e-3)


def test_a_saved_optimum_can_be_followed_as_a_plan_or_simulated(tmp_path):
    folder = run(OPTIMAL).save(tmp_path / "optimal")
    assert "Against the late plan" in (folder / "report.html").read_text()
    file = folder / "paths.csv"
    for overrides in ([f"plan.file={file}"], [OPTIMAL, "study=simulate", f"study.file={file}"]):
        assert run(*overrides).summary["status"] == "simulated"
        assert "least-cost" not in run(*overrides).plot().get_suptitle()
        np.testing.assert_allclose(paths(*overrides), paths(OPTIMAL), atol=1e-5)


def test_the_cost_is_proportional_to_its_scale_in_the_sensitivity_study():
    table = run(OPTIMAL, "time.step=5", "study=sensitivity").tables["sensitivities"].set_index(["parameter", "result"])
    assert table.loc[("abatement.cost_scale", "objective"), "derivative"] == pytest.approx(
        -cost(OPTIMAL, "time.step=5") / 31.06
    )


def test_a_tornado_shows_that_a_higher_ceiling_raises_a_negative_objective_and_leaves_noise_out():
    result = run(OPTIMAL, "time.step=5", "study=sensitivity")
    assert cost(OPTIMAL, "time.step=5", "limits.co2_ppm=460") < cost(OPTIMAL, "time.step=5")
    objective, peak = (rows for _, rows in result.tables["tornado"].groupby("result"))
    up = result.summary["charts"][0]["panels"][0]["lines"][0]
    assert objective["parameter"].iloc[0] == "limits.co2_ppm" and up["factor"] * objective["elasticity"].iloc[0] > 0
    assert "raises" in result.summary["answer"][0]
    assert peak["parameter"].tolist() == ["limits.co2_ppm"]


def test_a_run_opens_with_its_cost_and_its_peak():
    plan, optimum = (" ".join(one.summary["answer"]) for one in (run(), run(OPTIMAL, "time.step=5")))
    assert all(fact in plan for fact in ("early", f"{cost():.2f} trillion USD", "2055", "445 ppm"))
    assert all(fact in optimum for fact in ("ceiling", "450 ppm", f"{cost(OPTIMAL, 'time.step=5'):.2f} trillion"))


def test_a_hedge_over_demand_solves():
    result = run(
        OPTIMAL, "time.step=10", "study=hedge", "study.learn_year=2030", "study.states={demand.increase:[19,21]}"
    )
    assert result.summary["status"] == "optimal"
    assert result.paths["co2_ppm"].max() == pytest.approx(450, abs=1e-4)


def test_a_ceiling_that_cannot_be_met_says_what_can():
    overrides = OPTIMAL, "plan.built_in=none", "time.step=5", "limits.abatement_rate=1"
    with pytest.raises(InfeasibleError, match="cannot be met") as caught:
        run(*overrides, "limits.co2_ppm=400")
    fastest = run(*overrides, "study=simulate", "study.controls={abatement_rate:1}")
    assert caught.value.figures["limit_excess"] == pytest.approx(fastest.paths["co2_ppm"].max() - 400, abs=1e-3)


@pytest.mark.parametrize(
    ("override", "cause"),
    [
        ("limits.abatement_rate=0.3", "2022.*limits.abatement_rate"),
        ("abatement.initial_credit=6", "2000.*abatement.initial_credit"),
        ("demand.increase=0", "2045.*demand"),
    ],
)
def test_a_plan_that_no_abatement_can_mend_is_infeasible(override, cause):
    with pytest.raises(InfeasibleError, match=cause):
        run(OPTIMAL, override)


@pytest.mark.parametrize(
    ("rows", "overrides", "cause"),
    [
        (None, ["limits.co2_ppm=450"], "Add scenario=optimal"),
        (None, ["study=simulate"], "needs scenario=optimal"),
        (None, ["scenario=none", "plan.first_row=2"], "plan.first_row has no effect"),
        (None, ["plans.late.credit_rate=[0,0,0,0,0,0,0,0,0,0]"], "no effect"),
        (None, [OPTIMAL, "study=optimal_tax"], "needs an economy"),
        (None, ["scenario=tax100"], "does not apply"),
        (None, ["limits.warming=2"], "not a setting"),
        ("2010,1,1,1\n", ["plan.built_in=late"], "plan.built_in has no effect"),
        ("2010,1,1,1\n", [OPTIMAL, "plan.first_row=2"], "plan.first_row has no effect"),
        ("2010,1,0,0\n2020,-1,0,0\n", [], "2031.*abatement.initial"),
        ("1990,1,1,1\n", [], "outside the run"),
        ("2010,1,x,1\n", [], "efficiency_rate"),
    ],
)
def test_bad_input_is_refused_with_its_cause(plan, rows, overrides, cause):
    with pytest.raises(InputError, match=cause):
        run(*overrides, *([plan(rows)] if rows else []))


def test_a_misspelt_column_is_not_taken_as_zero(plan):
    with pytest.raises(InputError, match="credit_rate"):
        run(plan("2010,1,1,1\n", HEADER.replace("credit", "credt")))
