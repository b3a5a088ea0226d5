"""The search on the shipped models. The prices and the welfare of netzero are those of an independent prototype."""

import shlex

import numpy as np
import pytest

import madiam
from madiam.errors import InfeasibleError
from madiam.studies.tax.level import cost_effective
from madiam.studies.tax.targets import Budget, WarmingLimit

NET_ZERO = "study.net_zero_year=2050 tax.growth=0.05 tax.growth_until=2050"
COARSE = ("time.step=25", "time.horizon=200")


def rerun(result, words):
    (note,) = [text for text in result.summary["notes"] if words in text]
    return madiam.run(*shlex.split(note.partition(": madiam")[2]))


def test_the_price_of_net_zero_in_2050_opens_its_result(commanded):
    summary = commanded(f"model=netzero study=optimal_tax {NET_ZERO}").summary
    price = summary["figures"]["tax_usd_per_tco2"]
    assert price == pytest.approx(525.28, rel=1e-3)
    assert f"{price:.1f} USD/tCO2" in summary["answer"][0] and len(summary["answer"][0].split()) <= 35
    assert summary["key_figures"][0]["value"] == price and len(summary["key_figures"]) <= 10


@pytest.mark.parametrize(
    ("target", "growth", "price"),
    [(Budget(800, 2025, 2100), 0.03, 142.21), (WarmingLimit(1.5, 2100, 2100), 0.04, 291.04)],
)
def test_the_prices_of_a_budget_and_of_an_overshoot(target, growth, price):
    response = cost_effective(madiam.prepare("model=netzero", f"tax.growth={growth}"), [target])
    assert response.parameters == {"tax.usd_per_tco2": pytest.approx(price, rel=1e-3)}


def test_the_free_path_is_smooth_reaches_the_prototypes_welfare_and_repeats_from_its_file(commanded, tmp_path):
    result = commanded("model=netzero study=optimal_tax study.path=free")
    figures, path = result.summary["figures"], result.tables["tax_path"].query("2030 <= year <= 2200")
    assert figures["welfare"] >= 144.38
    assert 0 <= figures["smoothing_cost"] < figures["gain_over_constant_growth"] / 10
    growth = np.diff(np.log(path["tax_usd_per_tco2"])) / np.diff(path["year"])
    assert growth.min() > 0 and np.abs(np.diff(growth)).max() < 0.02

    result.save(tmp_path, report=False)
    plain = madiam.prepare("model=netzero", f"tax.file={tmp_path / 'tax_path.csv'}").solve()
    assert plain["welfare_to_date"][-1] == pytest.approx(figures["welfare"], abs=1e-3)


def test_a_cap_and_a_tax_reach_net_zero_and_a_subsidy_does_not(commanded):
    result = commanded(f"model=netzero study=compare {NET_ZERO} study.delays=null study.uses_of_revenue=false")
    table, paths = result.tables["policies"], result.tables["policy_paths"].query("2050 <= year <= 2100")
    assert table["meets_target"].tolist() == [True, False, True]
    assert paths.groupby("policy")["emissions_gtco2"].max().tolist() == pytest.approx([0, 0], abs=1e-3)
    assert table["policy"][table["consumption_loss"].idxmin()] in result.summary["answer"][0]


def test_a_late_start_is_not_foreseen_and_costs_more_for_the_same_target(commanded):
    alone = "study.instruments=tax study.delays=[10] study.uses_of_revenue=false"
    result = commanded(f"model=netzero study=compare {NET_ZERO} {alone}")
    on_time, late = (row for _, row in result.tables["policies"].iterrows())
    assert all(late[name] > on_time[name] for name in ("consumption_loss", "stranded_tn_usd", "highest_warming_k"))
    emissions = result.tables["policy_paths"].query("policy == @late.policy").set_index("year")["emissions_gtco2"]
    baseline = result.tables["no_policy"].set_index("year")["emissions_gtco2"]
    assert emissions[2035] == pytest.approx(baseline[2035], rel=1e-4)
    assert emissions[2050] == pytest.approx(0, abs=1e-3)


def test_the_finding_says_that_its_range_leaves_out_a_dearer_late_start():
    choices = ("study.instruments=[tax,cap]", "study.delays=[10]", "study.uses_of_revenue=false")
    result = madiam.run("model=netzero", "study=compare", "study.warming_limit=2", *choices)
    losses, finding = result.tables["policies"]["consumption_loss"], result.summary["answer"][0]
    assert f"{-losses.max():+.2%}" not in finding and "undelayed" in finding


def test_each_use_of_revenue_repeats_by_its_own_command():
    grid = ("time.step=20", "time.horizon=400", "solver.starts=1")
    result = madiam.run("study=compare", "study.warming_limit=2.6", "study.until=null", "study.delays=null", *grid)
    for name, reinvested in zip(result.tables["policies"]["policy"], (0, 1), strict=True):
        plain = rerun(result, f"To run '{name}'")
        assert plain.config["tax"]["reinvest"] == reinvested
        assert plain.paths["warming_k"].max() == pytest.approx(2.6, abs=1e-3)


def test_the_studys_discount_rate_is_that_of_the_printed_social_cost():
    model = ("model=netzero", *COARSE)
    result = madiam.run(
        *model, "study=optimal_tax", "study.warming_limit=2.5", "study.until=2100", "study.discount_rate=0.03"
    )
    figures = result.summary["figures"]
    plain = madiam.run(*model, f"tax.usd_per_tco2={figures['tax_usd_per_tco2']}", "welfare.discount_rate=0.03")
    assert figures["scc_2025_usd_per_tco2"] == pytest.approx(
        plain.summary["figures"]["scc_2025_usd_per_tco2"], rel=1e-4
    )
    assert -100 * figures["consumption_loss"] == pytest.approx(
        plain.summary["figures"]["consumption_gain_2100_percent"], abs=1e-4
    )


def test_on_dice_the_free_path_is_the_planners_optimum():
    result = madiam.run("model=dice2016r", "study=optimal_tax", "study.path=free")
    figures = result.summary["figures"]
    ours = [figures[f"tax_{year}_usd_per_tco2"] for year in (2030, 2050, 2100)]
    assert ours == pytest.approx([51.17, 91.04, 271.3], rel=3e-3)  # Nordhaus's own program
    assert 0 <= figures["loss_against_planner"] < 1e-7

    # GDP is weighed over the years as consumption is, which grows, so that the two losses compare.
    baseline, changes = result.tables["no_policy"], result.tables["against_baseline"]["gdp_change"]
    worth = baseline["welfare_per_tn_usd"] * baseline["consumption_tn_usd"]
    assert figures["gdp_loss"] == pytest.approx(-np.expm1(np.average(np.log1p(changes), weights=worth)), rel=1e-6)


def test_dice_reaches_net_zero_at_its_backstop_price_and_no_earlier_than_its_cap_allows():
    settings = ("model=dice2023", "study=optimal_tax", "tax.growth=0.03")
    with pytest.raises(InfeasibleError) as error:
        madiam.run(*settings, "study.net_zero_year=2050")
    year = error.value.figures["earliest_net_zero_year"]
    paths = madiam.run(*settings, f"study.net_zero_year={year}").paths.set_index("year")
    assert paths["abatement_cap"][year - 5] < 1 <= paths["abatement_cap"][year]
    assert paths["tax_usd_per_tco2"][year] == pytest.approx(paths["carbon_price_usd_per_tco2"][year], rel=1e-4)
    assert paths["emissions_gtco2"][year] == pytest.approx(0, abs=1e-3)


def test_a_search_for_welfare_steps_back_from_a_subsidy_that_takes_all_consumption():
    settings = ("model=netzero", *COARSE, "time.tolerance=null", "tax.to_business=0")
    result = madiam.run(*settings, "study=optimal_tax", "study.instruments=[subsidy]")
    gains = result.tables["levels"]["welfare_gain"]
    assert gains.notna().all() and result.summary["figures"]["welfare_gain"] == gains.max() > 0


def test_the_key_figure_of_a_late_taxs_gain_is_that_of_a_plain_run():
    late = ("model=netzero", *COARSE, "time.tolerance=null", "tax.ramp_start=2050", "tax.ramp_end=2050")
    summary = madiam.run(*late, "study=optimal_tax", "study.warming_limit=2.4", "study.until=2100").summary
    (gain,) = [row["value"] for row in summary["key_figures"] if row["label"] == "Welfare gain until 2100"]
    assert gain == pytest.approx(summary["figures"]["consumption_gain_2100_percent"])
