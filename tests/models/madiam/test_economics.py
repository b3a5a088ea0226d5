import numpy as np
import pandas as pd
import pytest

import madiam
from madiam.account.checks import evidence_findings
from madiam.climate.niccs import Niccs
from madiam.control.analysis.evidence import examine
from madiam.models.madiam.presentation import remarks

COARSE = "time.step=10"


@pytest.mark.parametrize("policy", ["", "tax.usd_per_tc=100", "tax.usd_per_tc=15 tax.reinvest=0.6"])
def test_money_adds_up(policy):
    run = madiam.prepare(COARSE, *policy.split()).problem.solve()
    p = pd.DataFrame({"year": run.years} | run.columns)
    uses = ["consumption_share", "physical_investment_share", "human_investment_share", "energy_cost_share"]
    assert p[[*uses, "damage_share", "reinvested_share"]].sum(axis=1).to_numpy() == pytest.approx(1, abs=1e-12)
    assert (p[["reinvested_share", "rebate_share"]] > -1e-15).all(axis=None)
    if "reinvest" in policy:
        levied = p[p["year"].between(2005, 2100)]
        assert (levied["reinvested_share"] / levied["tax_share"]).to_numpy() == pytest.approx(0.6, rel=0.01)
    else:
        assert not p["reinvested_share"].any()


def test_carbon_that_leaves_the_ground_is_in_the_air_the_sea_or_the_land():
    case = madiam.prepare(COARSE)
    for state in case.model.states:
        case.model.output(state.name, state.symbol, "", "")
    run = case.solve()
    assert sum(run[name] for name in Niccs.STATES[:8]) == pytest.approx(10000 - run["fossil_resources_gtc"], abs=1e-6)
    assert run["extraction"][-1] == pytest.approx(np.trapezoid(run["emissions_gtc"], run.years), rel=0.01)


def test_more_tax_means_less_warming_and_a_lower_objective():
    case, runs = madiam.prepare(COARSE), [None]
    for tax in (0, 10, 50, 100, 300):
        runs.append(case.solve({"tax.usd_per_tc": tax}, runs[-1]))
    assert (np.diff([run["warming_k"].max() for run in runs[1:]]) < 0).all()
    assert (np.diff([run.objective for run in runs[1:]]) < 0).all()


def test_a_perturbed_policy_does_worse():
    case, random = madiam.prepare(COARSE), np.random.default_rng(7)
    optimum = case.solve()
    early = optimum.years[:-1] < 2100
    for name, controls in 3 * list(optimum.controls.items()):
        moved = np.clip(controls + early * random.normal(0, 0.002, controls.size), 0, 1)
        assert case.simulate(optimum.controls | {name: moved}).objective < optimum.objective - 1e-5


def test_the_shadow_price_is_what_a_pulse_costs_over_what_a_tax_costs():
    """Both by solving again. The pulse has the shape of the taxed tonnes, so the ratio is a mean around 2015."""
    model = madiam.prepare("tax.knot_years=[2010,2015,2020]", "tax.knots_usd_per_tc=[0,0,0]").model
    tonnes = model.outputs["emissions_gtc"].value * madiam.shapes.through(model, [2010, 2015, 2020], [0, 1, 0])
    c0 = next(state for state in model.states if state.name == "c0")
    c0.equation += model.parameter("pulse", 0.0) * tonnes
    problem = madiam.Problem(model)
    base = problem.solve()
    pulse, tax = (
        problem.solve(change, base).objective - base.objective
        for change in ({"pulse": 0.01}, {"tax.knots_usd_per_tc.1": 1})
    )
    assert base["shadow_price_usd_per_tc"][base.years == 2015] == pytest.approx(pulse / 0.01 / tax, rel=0.01)


def test_cies_utility_is_continuous_at_the_logarithm_and_slows_growth():
    case = madiam.prepare(COARSE)
    log = case.solve()
    near = [case.solve({"economy.risk_aversion": eta}, log).objective for eta in (1 - 1e-5, 1 + 1e-5)]
    assert np.mean(near) == pytest.approx(log.objective, abs=1e-6)
    runs = case.solve({"economy.risk_aversion": 0.9}), log, case.solve({"economy.risk_aversion": 1.3})
    assert (np.diff([case.model.figures(run).figures["output_growth"] for run in runs]) < 0).all()


def test_an_impatient_business_switches_late_because_no_bound_forces_it():
    case = madiam.prepare("economy.discount_rate=0.03")
    run = case.solve()
    assert case.model.figures(run).figures["switch_year"] == 2245
    assert run.at("warming_k", 2215) == run["warming_k"][run.years <= 2215].max() == pytest.approx(4.25, abs=0.005)


def test_every_way_to_give_a_tax_gives_the_same_run(tmp_path):
    (tmp_path / "tax.csv").write_text("Year;Tax ($/tCO2)\n2000;0\n2020;27,5\n")
    expected = madiam.prepare(COARSE, f"tax.usd_per_tc={27.5 * 3.664}").solve()["warming_k"]
    for way in (
        "scenario=tax100 tax.usd_per_tco2=27.5",
        f"tax.file={tmp_path / 'tax.csv'}",
        f"tax.knot_years=[2000,2020] tax.knots_usd_per_tc=[0,{27.5 * 3.664}]",
    ):
        assert madiam.prepare(COARSE, *way.split()).solve()["warming_k"] == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(("end", "rates"), [(2055, [0, 0, 25, 50, 50]), (2035, [0, 50, 50, 50, 50])])
def test_the_tax_follows_its_ramp(end, rates):
    run = madiam.prepare(COARSE, "tax.usd_per_tc=50", "tax.ramp_start=2035", f"tax.ramp_end={end}").solve()
    assert [run.at("tax_usd_per_tc", year) for year in range(2025, 2066, 10)] == pytest.approx(rates)


def test_a_surprise_leaves_the_past_alone_and_foresight_does_not(solved):
    policies = ("", " tax.usd_per_tc=100", " tax.usd_per_tc=100 tax.announcement_year=2025")
    base, foreseen, surprise = (solved(COARSE + policy).paths.set_index("year") for policy in policies)
    economy = base.columns.drop("shadow_price_usd_per_tc")
    pd.testing.assert_frame_equal(surprise.loc[:2015, economy], base.loc[:2015, economy], rtol=1e-7, atol=1e-8)
    assert foreseen["output"][1995] != pytest.approx(base["output"][1995], rel=1e-3)
    assert foreseen["warming_k"].max() < surprise["warming_k"].max() < base["warming_k"].max()


def test_a_surprise_of_no_tax_is_the_baseline(solved):
    base, surprise = solved(COARSE), solved(f"{COARSE} tax.announcement_year=2025")
    assert surprise.summary["objective"] == pytest.approx(base.summary["objective"], abs=1e-6)
    assert surprise.paths["warming_k"][:31].to_numpy() == pytest.approx(base.paths["warming_k"][:31], abs=1e-5)


@pytest.mark.parametrize("grid", [COARSE, "time.step=7 time.late_from=2150 time.late_step=15 time.degree=3"])
@pytest.mark.parametrize(
    ("key", "limit", "name"), [("warming", 2, "warming limit"), ("budget_gtco2", 3000, "carbon budget")]
)
def test_limits_hold_and_their_shadow_prices_are_what_relaxing_them_gains(grid, key, limit, name):
    case = madiam.prepare(*grid.split(), f"limits.{key}={limit}")
    run = case.solve()
    reached = run["warming_k"].max() if key == "warming" else (10000 - run["fossil_resources_gtc"][-1]) * 3.664
    assert limit * 0.998 < reached < limit * (1 + 1e-7)
    tighter, looser = (case.solve({f"limits.{key}": limit * factor}, run).objective for factor in (0.999, 1.001))
    assert run.shadow_price(name) == pytest.approx((looser - tighter) / (0.002 * limit), rel=5e-3)


def test_an_impossible_budget_gets_what_the_first_capacity_emits_until_it_is_worn_out():
    with pytest.raises(madiam.InfeasibleError) as caught:
        madiam.prepare(COARSE, "limits.budget_gtco2=10").solve()
    assert caught.value.figures["lowest_limit"] == pytest.approx(0.9 / 0.05 * 3.664, rel=1e-3)


def test_a_coarse_grid_that_may_not_be_refined_gets_a_warning_that_says_what_to_change(solved):
    summary = solved("time.degree=1 time.step=10 time.tolerance=null").summary
    assert not summary["checks"]["integration_gap"]["passed"]
    assert "time.step" in summary["warnings"][0] and "time.degree" in summary["warnings"][0]


@pytest.mark.parametrize(
    "overrides",
    [
        "tax.usd_per_tc=1000 time.step=5 time.horizon=300",
        "tax.usd_per_tc=1000 tax.reinvest=1 time.step=10 time.horizon=500",
        "climate.sensitivity=6 economy.discount_rate=0.005 energy.fossil_resources=2000 time.step=10 time.horizon=1000",
        "tax.usd_per_tc=635.9 tax.reinvest=0.7527 economy.discount_rate=0.02565 time.step=5 time.horizon=537",
        "climate.sensitivity=1.5 time.step=1 time.horizon=300",
    ],
)
def test_it_converges_in_the_corners_with_no_binding_safeguard_and_no_slump(overrides):
    run = madiam.prepare(*overrides.split()).problem.solve()
    checks = evidence_findings(run, examine(run)).checks
    assert all(checks[name].value <= checks[name].limit for name in ("feasibility", "stationarity", "safeguards"))
    assert run["employment"][run.years < 1990].min() > 0.85  # a slump to meet a huge tax is no artefact
    assert any("local optima" in warning for warning in remarks(run).warnings) == ("reinvest" in overrides)


@pytest.mark.parametrize(("tax", "share", "noted"), [(20, 0.1, True), (20, 0, False), (0, 0.1, False)])
def test_a_run_that_reinvests_a_little_notes_that_its_optimum_is_local(tax, share, noted):
    summary = madiam.run(COARSE, f"tax.usd_per_tc={tax}", f"tax.reinvest={share}", "solver.starts=1").summary
    assert any("local optima" in note for note in summary["notes"]) == noted
    assert summary["warnings"] == []


def test_the_papers_tax_says_why_it_costs_more_than_in_netzero(solved):
    def notes(result):
        return [note for note in result.summary["notes"] if "model=netzero" in note and "GDP" in note]

    result = solved("scenario=tax100")
    ours, theirs = (table.set_index("year").loc[2050] for table in (result.paths, result.tables["no_policy"]))
    (note,), lost = notes(result), 1 - ours["output"] / theirs["output"]
    energy = (f"{row['energy_cost_share']:.1%}" for row in (ours, theirs))
    assert all(fact in note for fact in (f"{ours['carbon_price_usd_per_tco2']:.0f} USD", f"{lost:.1%}", *energy))
    # The two causes explain all of the loss in GDP, and only avoided damage offsets them.
    dearer = ours["energy_cost_share"] - theirs["energy_cost_share"]
    assert lost + dearer > 1 - ours["gdp"] / theirs["gdp"] > max(lost, dearer)
    assert not notes(solved())
