"""Cap and trade, against a separate prototype and against a tax at the permit price."""

import numpy as np
import pytest

import madiam

PRICE = "carbon_price_usd_per_tco2"
SHORT = ("model=netzero", "time.step=10", "time.horizon=150", "time.tolerance=null", "solver.starts=1")
CAP = ("cap.years=[2025,2075]", "cap.gtco2=[42.2,0]")


def within_intervals(solution):
    """The years of the collocation points, and the permit price in them."""
    [site] = [site for site in solution.problem.layout.sites if site.item.name == "permit price"]
    years, price = site.years.ravel(), solution.iterate.x[site.indices[0].ravel()] * site.item.scale
    count = 2 * solution.problem.model.grid.intervals
    return years[-count:], price[-count:]


def test_it_meets_the_prototypes_figures(scenario_run):
    run = scenario_run("cap")
    assert (run.objective, run["welfare_to_date"][-1]) == pytest.approx((-29.234, 144.086), abs=0.01)
    in_2050, in_2100 = np.searchsorted(run.years, [2050, 2100])
    assert run["emissions_gtco2"][in_2050] == pytest.approx(14.81, abs=0.1)
    assert run["permits_banked_gtco2"][in_2050] == pytest.approx(141, abs=0.5)
    assert run["warming_k"][in_2100] == pytest.approx(1.801, abs=0.005)
    at_ends = np.interp([2030, 2050, 2070, 2100], *within_intervals(run))
    assert at_ends == pytest.approx([94.7, 189.1, 364.1, 950], rel=0.003)


def test_the_price_in_the_paths_is_smooth_and_repeats_the_run_as_a_tax_file(scenario, tmp_path):
    cap = scenario("cap").paths.query("year <= 2150")
    assert cap.query("year > 2100")[PRICE].pct_change().abs().max() < 0.03
    assert not any("peaks" in text for text in scenario("cap").summary["answer"])
    scenario("cap").paths[["year", PRICE]].to_csv(tmp_path / "paths.csv", index=False)
    tax = madiam.prepare("model=netzero", f"tax.file={tmp_path / 'paths.csv'}").solve()
    assert tax["emissions_gtco2"][: len(cap)] == pytest.approx(cap["emissions_gtco2"].to_numpy(), abs=0.2)


@pytest.mark.parametrize("use", ["tax.to_business=1", "tax.to_business=0", "tax.reinvest=0.1"])
def test_a_tax_at_the_permit_price_gives_the_same_run(use):
    cap = madiam.prepare(*SHORT, *CAP, use).solve()
    untaxed = madiam.prepare(*SHORT, use)
    tax = untaxed.with_settings(untaxed.model.instruments["tax"].along(*within_intervals(cap))).solve()
    assert tax.objective == pytest.approx(cap.objective, rel=1e-5)
    for name in ("fossil_emissions_gtco2", "removal_gtco2", "gross_output_tn_usd", "welfare_to_date"):
        assert tax[name] == pytest.approx(cap[name], rel=1e-5, abs=1e-5), name


def test_without_banking_each_year_keeps_to_its_cap_at_a_cost():
    banked, strict = (madiam.prepare(*SHORT, *CAP, f"cap.banking={flag}").solve() for flag in (True, False))
    slack = (strict["cap_gtco2"] - strict["emissions_gtco2"])[1:]
    assert slack.min() > -1e-6 and np.abs(slack * strict[PRICE][1:]).max() < 1e-2  # only a cap that binds has a price
    assert (banked["emissions_gtco2"] - banked["cap_gtco2"]).max() > 1 and banked["permits_banked_gtco2"].min() > -1e-6
    assert strict["welfare_to_date"][-1] < banked["welfare_to_date"][-1]


@pytest.mark.parametrize("banking", [True, False])
def test_the_table_has_a_peak_that_the_price_of_2050_would_hide(banking):
    result = madiam.run("model=netzero", "cap.years=[2025,2035]", "cap.gtco2=[42.2,30]", f"cap.banking={banking}")
    prices, shown = result.paths.set_index("year")[PRICE], result.summary["key_figures"]
    assert prices.loc[:2050].idxmax() == 2035 and prices[2035] > 3 * prices[2050]
    assert [one["value"] for one in shown if "2035" in one["label"]] == [pytest.approx(prices[2035])]


def test_the_table_has_a_later_spike_too():
    result = madiam.run("model=netzero", "scenario=cap", "cap.banking=false")
    prices, shown = result.paths.set_index("year")[PRICE], result.summary["key_figures"]
    assert prices[2070] > 5 * prices[2050]
    assert [one["value"] for one in shown if "2070" in one["label"]] == [pytest.approx(prices[2070])]


def test_a_price_that_alternates_is_put_down_to_the_grid(scenario):
    summary, prices = scenario("cap").summary, scenario("cap").paths.set_index("year")[PRICE]
    assert prices[2110] < prices[2115] > prices[2120] < prices[2125]
    assert any("2110" in note and "grid" in note for note in summary["notes"])


def test_a_loose_cap_is_the_baseline_and_has_no_price():
    loose, none = madiam.prepare(*SHORT, CAP[0], "cap.gtco2=[90,90]").solve(), madiam.prepare(*SHORT).solve()
    assert loose[PRICE] == pytest.approx(0, abs=1e-3) and loose.objective == pytest.approx(none.objective, abs=1e-6)
    assert loose[PRICE].min() >= 0  # or its paths.csv could be no tax.file


def test_a_cap_that_adds_nothing_to_a_tax_is_warned_of_and_one_that_binds_undoes_the_tax(scenario):
    loose = madiam.run(*SHORT, CAP[0], "cap.gtco2=[90,90]", "tax.usd_per_tco2=50").summary
    assert any("cap binds in no year" in text for text in loose["warnings"])
    both, alone = madiam.run("model=netzero", "scenario=cap", "tax.usd_per_tco2=50").summary, scenario("cap").summary
    assert both["figures"]["warming_2100_k"] == pytest.approx(alone["figures"]["warming_2100_k"], abs=0.005)
    assert [any("lowers the permit price" in text for text in run["answer"]) for run in (both, alone)] == [True, False]


def test_a_cap_that_starts_below_emissions_is_warned_of_with_the_level_to_start_at(scenario):
    warnings = madiam.run(*SHORT, "cap.years=[2025]", "cap.gtco2=[35]").summary["warnings"]
    assert any("time.step" in text and "42.2" in text for text in warnings)
    assert not scenario("cap").summary["warnings"]


def test_a_search_under_a_cap_names_it_and_does_not_count_its_permits_as_the_tax():
    result = madiam.run(*SHORT, *CAP, "study=optimal_tax", "study.warming_limit=2.2", "study.until=2095")
    assert "the cap" in result.summary["answer"][0] and result.paths[PRICE].max() > 100
    assert not result.tables["against_baseline"]["tax_usd_per_tco2"].any()


def test_a_cap_that_is_relaxed_again_is_told_by_its_lowest_level_and_the_peak_of_its_price():
    result = madiam.run(*SHORT, "cap.years=[2025,2055,2065]", "cap.gtco2=[42.2,10,60]")
    price, answer = result.paths.set_index("year")[PRICE], result.summary["answer"]
    assert "10 Gt a year by 2055" in answer[0]
    assert any(f"{price.max():,.0f} USD/tCO2 in {price.idxmax()}" in text for text in answer)


def test_a_late_cap_from_a_file_leaves_the_years_before_it_alone(tmp_path):
    (tmp_path / "cap.csv").write_text("Year;Cap (MtCO2/yr)\n2035;40000,5\n2075;0\n")
    result = madiam.run(*SHORT, f"cap.file={tmp_path / 'cap.csv'}", "tax.announcement_year=2035")
    ours, baseline = result.paths.set_index("year"), result.tables["no_policy"].set_index("year")
    assert ours.loc[[2035, 2055], "cap_gtco2"].tolist() == pytest.approx([40.0005, 20.00025])
    assert ours.loc[2035, "emissions_gtco2"] == pytest.approx(baseline.loc[2035, "emissions_gtco2"], rel=1e-6)
    assert ours.loc[2025, PRICE] == 0 and ours.loc[2035, PRICE] > 50 and not baseline[PRICE].any()
    assert result.summary["figures"]["permit_price_2050_usd_per_tco2"] == np.interp(2050, ours.index, ours[PRICE])


def test_a_cap_that_falls_faster_than_emissions_can_is_infeasible():
    with pytest.raises(madiam.InfeasibleError, match="permit"):
        madiam.prepare(*SHORT, "time.step=15", "cap.years=[2050]", "cap.gtco2=[-10]").solve()


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ("cap.years=[2025,2050] cap.gtco2=[40]", "same length"),
        ("cap.gtco2=[40]", "same length"),
        ("cap.years=[2050,2025] cap.gtco2=[0,40]", "increase"),
        (f"scenario=cap cap.file={__file__}", "cap.years"),
        ("cap.banking=false", "no effect"),
    ],
)
def test_refusals(overrides, message):
    with pytest.raises(madiam.InputError, match=message):
        madiam.run("model=netzero", *overrides.split())
