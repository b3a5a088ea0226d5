"""The social cost of carbon by second routes, and policies that are given."""

import casadi as ca
import numpy as np
import pytest

import madiam


def with_pulses(overrides, year):
    """The model with two more parameters: emissions and a gift of money, over the interval that starts in `year`."""
    model = madiam.prepare(*overrides.split()).model
    emissions, consumption, investment = model.probes
    money = consumption if model.grid.discrete else investment
    flows = ca.vertcat(emissions.flow, money.flow)
    pulses = ca.vertcat(model.parameter("pulse", 0), model.parameter("gift", 0)) * (model.start_year == year)
    for variable in model.variables:
        if variable.equation is not None:
            variable.equation = ca.substitute(ca.SX(variable.equation), flows, flows + pulses)
    return madiam.Problem(model)


@pytest.mark.parametrize(
    "overrides",
    ["model=dice2013r", "model=dice2016r scenario=limit2_5", "model=dice2023", "model=dice time.horizon=300"],
)
def test_the_scc_is_what_a_pulse_costs(overrides):
    problem = with_pulses(overrides, 2050)
    base = problem.solve()
    by_pulse, by_gift = (
        problem.solve({key: 0.05}, base).objective - problem.solve({key: -0.05}, base).objective
        for key in ("pulse", "gift")
    )
    scc, k = base["scc_usd_per_tco2"], list(base.years).index(2050)
    if problem.model.grid.discrete:
        assert scc[k] == pytest.approx(-1000 * by_pulse / by_gift, rel=1e-4)
    else:  # the pulse lasts from one node to the next
        assert np.sqrt(scc[k] * scc[k + 1]) == pytest.approx(-1000 * by_pulse / by_gift, rel=0.01)


@pytest.mark.parametrize("model", ["dice2013r", "dice2016r"])
def test_the_scc_is_the_marginal_abatement_cost_where_abatement_is_free(solved, model):
    paths = solved(f"model={model}").paths.set_index("year").loc[2020:2100]
    assert paths["scc_usd_per_tco2"].to_numpy() == pytest.approx(paths["carbon_price_usd_per_tco2"], rel=1e-6)


@pytest.mark.parametrize("model", ["dice", "dice2016r", "dice2023"])
def test_a_given_tax_sets_abatement(model):
    grid = ["time.step=10", "time.horizon=300"] if model == "dice" else []
    case = madiam.prepare(f"model={model}", *grid, "tax.usd_per_tco2=40", "tax.growth=0.02")
    run = case.solve()
    shown, elapsed = (run.years >= 2040) & (run.years <= 2090), run.years - run.years[0]
    assert run["carbon_price_usd_per_tco2"][shown] == pytest.approx(40 * 1.02 ** elapsed[shown])
    assert not case.solve({"tax.usd_per_tco2": 0}, run)["abatement"].any()


@pytest.mark.parametrize("model", ["dice", "dice2023"])
def test_a_tax_stops_growing_in_its_year(model):
    run = madiam.prepare(f"model={model}", "tax.usd_per_tco2=40", "tax.growth=0.02", "tax.growth_until=2080").solve()
    assert run["tax_usd_per_tco2"] == pytest.approx(40 * 1.02 ** (np.minimum(run.years, 2080) - run.years[0]))


def test_a_search_that_endless_growth_defeats_names_the_setting_that_ends_it():
    target = ("model=dice2023", "+part=removal", "tax.growth=0.04", "study=optimal_tax", "study.warming_limit=2")
    with pytest.raises(madiam.SolveError, match=r"tax\.growth_until=2100"):
        madiam.run(*target, "study.until=2100")
    paths = madiam.run(*target, "study.until=2100", "tax.growth_until=2100").paths
    assert paths.query("year <= 2100")["warming_k"].max() == pytest.approx(2, abs=1e-4)


@pytest.mark.parametrize(
    "given", ["study=optimal_tax tax.growth_until=2100", "tax.usd_per_tco2=9 tax.growth_until=2010"]
)
def test_an_end_of_growth_is_refused_for_the_endless_rule_and_before_the_start(given):
    with pytest.raises(madiam.InputError, match=r"tax\.growth_until"):
        madiam.run("model=dice2023", *given.split())


def test_of_taxes_that_all_reach_the_cap_on_abatement_a_sweep_names_the_first_and_says_that_they_tie():
    taxes = madiam.sweep("model=dice2023", "tax.usd_per_tco2=300,600,1000,2000")
    assert taxes.best == [1] and "2 others" in taxes.answer[0]


def test_the_optimal_carbon_price_as_a_tax_gives_the_optimum(solved, tmp_path):
    optimum = solved("model=dice2016r")
    optimum.paths[["year", "carbon_price_usd_per_tco2"]].to_csv(tmp_path / "tax.csv", index=False)
    taxed = solved(f"model=dice2016r tax.file={tmp_path / 'tax.csv'}")
    assert taxed.summary["objective"] == pytest.approx(optimum.summary["objective"], abs=1e-6)


@pytest.mark.parametrize(
    "overrides", ["model=dice2016r", "model=dice2023", "model=dice time.step=2 time.late_from=2055 time.late_step=15"]
)
def test_a_budget_holds_on_any_grid_at_its_shadow_price(overrides):
    case = madiam.prepare(*overrides.split(), "limits.budget_gtco2=1800", "limits.budget_from=2025")
    run = case.solve()
    emissions, years = run["emissions_gtco2"][run.years >= 2025], run.years[run.years >= 2025]
    if case.model.grid.discrete:
        assert 5 * np.cumsum(emissions).max() == pytest.approx(1800)
    else:  # abatement steps up at each node, so the nodes see the lowest emissions of each interval
        assert 0.9 * 1800 < np.cumsum(emissions[:-1] * np.diff(years)).max() < 1800
        assert run["budget_spent_gtco2"].max() == pytest.approx(1800, rel=1e-3)
    tighter, looser = (case.solve({"limits.budget_gtco2": budget}, run).objective for budget in (1799, 1801))
    figures = case.result(run).summary["figures"]
    assert figures["carbon_budget_shadow_price"] == pytest.approx((looser - tighter) / 2, rel=1e-3)


def test_the_warming_limit_costs_the_same_on_any_grid():
    grids = ("time.step=5", "time.step=2.5 time.degree=2", "time.step=5 time.late_from=2200 time.late_step=20")
    cases = (madiam.prepare("model=dice", "limits.warming=2.5", "time.horizon=400", *grid.split()) for grid in grids)
    prices = [case.solve().shadow_price("warming limit") for case in cases]
    assert prices[0] > 1
    assert prices[1:] == pytest.approx([prices[0]] * 2, rel=0.03)


def test_scarce_fossil_carbon_lifts_the_base_price_to_its_rent():
    scarce = "model=dice2016r energy.fossil_resources=2000"
    base, rent = (
        madiam.prepare(*f"{scarce} {rest}".split()).solve()
        for rest in ("scenario=base", "damage.coefficient=0 abatement.first_rule=free")
    )
    assert rent["carbon_price_usd_per_tco2"][10] > 2 * 1.02**50
    assert base["carbon_price_usd_per_tco2"][10] == pytest.approx(rent["carbon_price_usd_per_tco2"][10], rel=1e-5)
