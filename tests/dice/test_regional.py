"""The regional model. Unless a test says otherwise, its figures are from a separate prototype."""

import re

import numpy as np
import pandas as pd
import pytest

import madiam
from dice.regional import drivers, world

PRICE = "carbon_price_usd_per_tco2"
FIVE = ["US", "China", "India", "Russia", "Africa"]
CLUB = "scenario=nash regions.club=[US,Canada,EU,UKEFTA,JapanKorea,AusNZ]"
PER_HEAD = "permits.allocation=per_head"


@pytest.fixture(scope="module")
def run(commanded):
    """A whole run, which the guide has too."""
    return lambda overrides="": commanded(f"model=regional {overrides}".strip())


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    """Overrides for a world of three regions, in long steps."""
    path = tmp_path_factory.mktemp("regional") / "three.csv"
    table = pd.read_csv(world.BUILT_IN).query("region in ['US', 'China', 'Africa']")
    table.assign(emissions_gtco2=2 * table["emissions_gtco2"]).to_csv(path, index=False)
    return ["model=regional", f"regions.file={path}", "time.step=25", "time.tolerance=null", "time.degree=3"]


def at(paths, column, year):
    return float(np.interp(year, paths["year"] if isinstance(paths, pd.DataFrame) else paths.years, paths[column]))


def of_five(table, column):
    return table.set_index("region")[column][FIVE].tolist()


def assert_outcome(paths, gain, expected):
    assert [at(paths, PRICE, 2025), at(paths, PRICE, 2050)] == pytest.approx(expected[:2], abs=0.06)
    assert [at(paths, "emissions_gtco2", year) for year in (2050, 2100)] == pytest.approx(expected[2:4], abs=0.01)
    assert [at(paths, "warming_k", 2100), gain] == pytest.approx(expected[4:], abs=1e-3)


@pytest.mark.parametrize(
    ("overrides", "expected"),
    [
        ("scenario=base", [0, 0, 47.68, 48.21, 3.147, 0]),
        ("scenario=base regions.ssp=5", [0, 0, 57.53, 70.94, 3.693, 0]),
        ("tax.usd_per_tco2=100", [100, 100, 24.10, 20.73, 2.306, 1.536]),
        ("regions.money=ppp", [158.4, 295.2, 12.98, -0.92, 1.770, 2.575]),
        ("damage=quadratic", [48.5, 86.4, 28.01, 13.86, 2.299, 1.120]),
        ("limits.warming=1.7", [196.5, 450.3, 9.11, 0.86, 1.700, 1.502]),
        ("limits.budget_gtco2=500", [265.2, 584.3, 6.69, -0.08, 1.615, 1.237]),
    ],
)
def test_the_prototypes_worlds(overrides, expected):
    case = madiam.prepare("model=regional", *overrides.split())
    solution = case.solve()
    assert_outcome(solution, case.model.figures(solution).figures["consumption_gain_percent"], expected)


@pytest.mark.parametrize(
    ("overrides", "expected", "gains"),
    [
        ("", [87.7, 151.8, 20.85, 6.54, 2.045, 1.848], [2.200, 0.680, 1.439, -2.485, 2.753]),
        (PER_HEAD, [87.7, 151.8, 20.85, 6.54, 2.045, 1.848], [2.061, 0.338, 2.030, -3.869, 6.397]),
        (CLUB, [15.3, 19.1, 41.58, 36.68, 2.886, 0.769], None),
    ],
)
def test_the_prototypes_runs_pass_their_checks(run, overrides, expected, gains):
    result = run(overrides)
    assert_outcome(result.paths, result.summary["figures"]["consumption_gain_percent"], expected)
    assert gains is None or of_five(result.tables["gains"], "gain_percent") == pytest.approx(gains, abs=1e-3)
    assert not result.summary["warnings"] and result.summary["checks"]["transfers"]["passed"]
    assert max(len(sentence.split()) for text in result.summary["answer"] for sentence in text.split(". ")) <= 35


def test_the_prototypes_nash_equilibrium():
    case = madiam.prepare("model=regional", "scenario=nash")
    solution = case.solve()
    figures = case.model.figures(solution).figures
    assert_outcome(solution, figures["consumption_gain_percent"], [9.3, 13.8, 42.83, 37.84, 2.927, 0.695])
    prices = [figures[f"carbon_price_2025_{name}_usd_per_tco2"] for name in FIVE]
    assert prices == pytest.approx([22.38, 12.37, 4.674, 0.137, 3.932], rel=5e-4, abs=5e-4)
    gains = [figures[f"gain_{name}_percent"] for name in FIVE]
    assert gains == pytest.approx([0.698, 0.360, 0.788, 0.163, 0.888], abs=1e-3)


def test_the_prototypes_club_and_its_page(run):
    result = run(CLUB)
    club, gains = result.tables["club"].set_index("player"), result.tables["gains"].set_index("region")
    assert gains.loc[club["is_member"], "carbon_price_2025_usd_per_tco2"].tolist() == pytest.approx(
        [35.11] * 6, rel=1e-3
    )
    assert (club["after_changing_sides"] - club["now"])[["Canada", "US"]].tolist() == pytest.approx(
        [0.092, -0.027], abs=1e-3
    )
    assert not club["would_change"][~club["is_member"]].any() and result.summary["checks"]["deviation_gain"]["passed"]
    assert gains["name"].str.contains("member").to_dict() == club["is_member"].to_dict()
    assert gains.loc["MENA", "name"] == "Middle East and North Africa"
    assert "unstable" in result.summary["answer"][0]


def test_the_prototypes_allocations_and_quintiles(run):
    table, quintiles = run().tables["permits"], run().tables["quintiles"]
    for rule, gains in {
        "grandfathering": [2.453, 1.350, 0.166, -1.537, 2.126],
        "per_head": [2.061, 0.338, 2.030, -3.869, 6.397],
        "convergence": [2.182, 0.709, 1.112, -3.041, 4.842],
        "ability_to_pay": [1.815, 0.749, 2.293, -1.245, 3.186],
    }.items():
        assert of_five(table, f"gain_{rule}_percent") == pytest.approx(gains, abs=1e-3)
        assert table[f"transfer_2050_{rule}_bn_usd"].sum() == pytest.approx(0, abs=1e-6)
    assert of_five(table, "transfer_2030_per_head_bn_usd") == pytest.approx([-212, -390, 206, -80, 417], abs=0.5)
    poorest = quintiles[quintiles["quintile"] == "poorest"]
    assert of_five(poorest, "gain_percent") == pytest.approx([2.020, -0.009, -0.843, -4.067, 1.621], abs=2e-3)
    per_head = of_five(poorest, "gain_with_refund_per_head_percent")
    assert per_head == pytest.approx([2.731, 2.991, 11.637, 1.603, 8.554], abs=2e-3)
    assert run().summary["figures"]["quintiles_that_lose"] == (quintiles["gain_percent"] < 0).sum()


def test_the_regions_in_iamc_csv_add_up_to_the_world(run, tmp_path):
    run(PER_HEAD).save(tmp_path / "run", report=False)
    iamc = pd.read_csv(tmp_path / "run/iamc.csv").set_index(["Variable", "Region"])["2050"].unstack()
    for variable in (
        "GDP|MER",
        "Population",
        "Emissions|CO2|Energy and Industrial Processes",
        "Model-specific|Permits",
    ):
        assert iamc.loc[variable].drop("World").sum(skipna=False) == pytest.approx(iamc.loc[variable, "World"])


def test_gains_against_a_closed_form(small):
    """With logarithmic utility a gain is the discounted mean of log income ratios."""
    changes = [
        *small[:2],
        "time.step=2.5",
        "tax.usd_per_tco2=50",
        "welfare.risk_aversion=1",
        "welfare.discount_rate=0.03",
    ]
    case = madiam.prepare(*changes)
    solution = case.solve()
    ratio = np.log(solution["gdp_tn_usd_China"] / madiam.policy.baseline_of(solution)["gdp_tn_usd_China"])
    weight = np.exp(-0.03 * (solution.years - 2025)) * solution["population_millions_China"]
    for row, until in enumerate((2100, 2200, 2300)):
        counts = solution.years <= until
        mean = np.trapezoid((weight * ratio)[counts]) / np.trapezoid(weight[counts])
        assert case.model.gains(solution)[row, 1] == pytest.approx(100 * np.expm1(mean), abs=2e-3)


def test_net_zero_is_kept_from_its_year_and_a_late_start_waits(small):
    solution = madiam.prepare(*small, "limits.net_zero_year=2100", "abatement.first_year=2050").solve()
    assert solution["emissions_gtco2"][solution.years >= 2100].max() < 1.01e-3 < at(solution, "emissions_gtco2", 2075)
    assert solution[PRICE][0] == 0 < solution[PRICE][1]


def test_a_tax_by_region_is_the_same_from_a_setting_and_from_a_file(small, tmp_path):
    (tmp_path / "tax.csv").write_text("Region;Year;Tax (USD/tCO2)\nUnited States;2025;50,0\nchina;2025;80,0\n")
    given, read = (
        madiam.prepare(*small, way).solve()
        for way in ("tax.by_region_usd_per_tco2={US:50,China:80}", f"tax.file={tmp_path / 'tax.csv'}")
    )
    assert [given[f"{PRICE}_{name}"][2] for name in ("US", "China", "Africa")] == [50, 80, 0]
    assert read["warming_k"] == pytest.approx(given["warming_k"])


@pytest.mark.parametrize("policy", [PER_HEAD, "scenario=nash"])
def test_derivatives_are_those_of_two_solves(small, policy):
    from madiam.control.analysis.derivatives import Derivatives, along

    case, key = madiam.prepare(*small, policy), "damage.factor"
    solution = case.solve()
    tangent = Derivatives(solution).by(key)
    linear = [case.model.figures(along(solution, tangent, key, step)).figures for step in (-1e-3, 1e-3)]
    solved = [case.model.figures(case.solve({key: 1 + step}, solution)).figures for step in (-1e-3, 1e-3)]
    for name in ("gain_China_percent", "carbon_price_2025_US_usd_per_tco2", "lowest_quintile_gain_percent"):
        assert linear[1][name] - linear[0][name] == pytest.approx(solved[1][name] - solved[0][name], rel=2e-3)


def test_a_ruined_quintile_gets_a_warning_and_no_gain(small):
    result = madiam.run(*small, "inequality.damage_elasticity=-1", "tax.usd_per_tco2=10")
    gains = result.tables["quintiles"].set_index(["region", "quintile"])["gain_percent"]
    assert np.isnan(gains["Africa", "poorest"]) and np.isfinite(gains["Africa", "richest"])
    assert any("Sub-Saharan Africa" in text for text in result.summary["warnings"])
    assert not re.search(r"\bnan\b", " ".join(result.summary["answer"]))


def test_a_quintile_that_the_policy_ruins_is_the_worst_off(small):
    result = madiam.run(*small, "inequality.cost_elasticity=-1", "tax.usd_per_tco2=500")
    gains, figures = result.tables["quintiles"]["gain_percent"], result.summary["figures"]
    assert gains.notna().all() and figures["lowest_quintile_gain_percent"] == -100
    assert figures["quintiles_that_lose"] == (gains < 0).sum()
    assert any("China" in text and "-100%" in text for text in result.summary["warnings"])


def test_cooperation_beats_a_club_and_a_tax_and_a_club_beats_none(small):
    def worlds_gain(*policy):
        case = madiam.prepare(*small, *policy)
        return case.model.gains(case.solve())[-1, -1]

    nash, club = worlds_gain("scenario=nash"), worlds_gain("scenario=nash", "regions.club=[US,China]")
    assert 0 < nash < club < worlds_gain() > worlds_gain("tax.usd_per_tco2=100", "tax.growth=0.02")


def test_a_late_start_is_in_the_finding_and_the_title(small):
    summary = madiam.run(*small, "abatement.first_year=2050").summary
    assert "2050" in summary["answer"][0] and "2050" in summary["title"]


def test_a_tax_that_grows_out_of_bounds_says_where_it_ends_and_what_it_pays_out(small):
    result = madiam.run(*small, "tax.usd_per_tco2=50", "tax.growth=0.1")
    assert f"{50 * 1.1**75:,.0f}" in " ".join(result.summary["answer"])
    share = -at(result.paths, "revenue_tn_usd", 2100) / at(result.paths, "gdp_tn_usd", 2100)
    assert any(f"{share:.0%} of GDP" in text for text in result.summary["warnings"])


def test_a_horizon_that_cuts_the_scc_is_warned_of(small):
    warnings = madiam.run(*small, "time.horizon=175", "economy.discount_rate=0.001").summary["warnings"]
    assert any("time.horizon" in text and "SCC" in text for text in warnings)


def iamc_file(path, basis="PPP", names=None):
    """Our own tables for three regions as time series, with GDP in dollars of 2017."""
    first = pd.read_csv(world.BUILT_IN).set_index("region").loc[["US", "China", "Africa"]]
    later, years, rows = pd.read_csv(drivers.BUILT_IN).query("ssp == 2").set_index("region"), drivers.KNOT_YEARS, []
    for name, row in first.iterrows():
        L, y = (np.array([row[one], *(later.loc[name, f"{one}_{t}"] for t in years[1:])]) for one in drivers.QUANTITIES)
        gdp = L * y / 1e3 / 1.28893 * (row["price_level"] if basis == "MER" else 1)
        start = ["m", "s", (names or {}).get(name, name)]
        rows += [[*start, "Population", "million", *L], [*start, f"GDP|{basis}", "billion USD_2017/yr", *gdp]]
        rows += [[*start, "Emissions|CO2", "Mt CO2/yr", *[2e3 * row["emissions_gtco2"]] * 5]]
    rows.append(["m", "s", "World", "Temperature|Global Mean", "K", *[1.5] * 5])
    pd.DataFrame(rows, columns=["Model", "Scenario", "Region", "Variable", "Unit", *years]).to_csv(path, index=False)
    return f"drivers.file={path}"


@pytest.mark.parametrize(("basis", "money"), [("PPP", "ppp"), ("PPP", "market"), ("MER", "market"), ("MER", "ppp")])
def test_drivers_from_an_iamc_file_give_the_same_world(small, tmp_path, basis, money):
    changes = [*small, f"regions.money={money}"]
    ours, read = (
        madiam.prepare(*changes, *more).model.drivers for more in ([], [iamc_file(tmp_path / "i.csv", basis)])
    )
    assert read.income == pytest.approx(ours.income) and read.population == pytest.approx(ours.population)


def test_an_iamc_file_alone_brings_its_regions(tmp_path):
    own = iamc_file(tmp_path / "i.csv", "MER", {"US": "West", "China": "East", "Africa": "South"})
    with pytest.raises(madiam.InputError, match="temperature_c"):
        madiam.run("model=regional", own)
    result = madiam.run(
        "model=regional", own, "damage=quadratic", "time.step=25", "time.degree=3", "time.tolerance=null"
    )
    first = result.tables["regions"].query("year == 2025").set_index("region")["industrial_emissions_gtco2"]
    assert first.to_dict() == pytest.approx({"West": 9.99, "East": 25.1, "South": 1.79})
    assert "quintiles" not in result.tables and result.summary["checks"]["transfers"]["passed"]


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        (f"scenario=nash {PER_HEAD}", "permits.allocation.*scenario=optimal"),
        ("scenario=nash limits.net_zero_year=2070", "needs regions that cooperate"),
        ("scenario=nash regions.club=[US,Chine]", "Chine is no region"),
        ("abatement.first_year=2032", "abatement.first_year"),
        ("regions.money=ppp economy.initial_output=100", "economy.initial_output"),
    ],
)
def test_bad_settings_are_refused(overrides, message):
    with pytest.raises(madiam.InputError, match=message):
        madiam.run("model=regional", *overrides.split())


@pytest.mark.parametrize(
    ("setting", "change", "message"),
    [
        ("regions", lambda t: t.replace("EU", "Europe"), "no row for Europe"),
        ("regions", lambda t: t.assign(gini=100 * t["gini"]), "row 2.*gini of US"),
        ("regions", lambda t: t.drop(columns="price_level"), "price_level"),
        ("regions", lambda t: t.assign(population_millions=t["population_millions"] / 1e3), "Check the units"),
        ("drivers", lambda t: t.query("ssp != 2"), "no row for US.*SSP2"),
        ("drivers", lambda t: t.drop(columns="ssp"), "repeated"),
        ("drivers", lambda t: t.drop(columns="population_millions_2080"), "population_millions_2080"),
    ],
)
def test_a_bad_table_is_refused(setting, change, message, tmp_path):
    change(pd.read_csv((world if setting == "regions" else drivers).BUILT_IN)).to_csv(tmp_path / "t.csv", index=False)
    with pytest.raises(madiam.InputError, match=message):
        madiam.run("model=regional", f"{setting}.file={tmp_path / 't.csv'}")


@pytest.mark.parametrize(("late", "rebounds"), [(-0.0146, True), (-0.0393, False)])
def test_a_rebound_after_the_pathways_end_is_put_down_to_its_setting(late, rebounds):
    result = madiam.run("model=regional", "regions.ssp=1", f"emissions.late_intensity_growth={late}")
    emissions = result.paths.set_index("year")["emissions_gtco2"]
    assert (emissions[2110] > emissions[2100] + 1) == rebounds
    assert any("emissions.late_intensity_growth" in text for text in result.summary["warnings"]) == rebounds


def test_ssp3_warns_that_it_is_cooler_than_ssp2(solved):
    usual, third = solved("model=regional scenario=base"), solved("model=regional scenario=base regions.ssp=3")
    assert third.summary["figures"]["warming_2100_k"] < usual.summary["figures"]["warming_2100_k"]
    assert [any("SSP3" in text for text in run.summary["warnings"]) for run in (usual, third)] == [False, True]


def test_the_opening_has_the_end_of_a_taxs_growth(solved):
    answer = solved("model=regional tax.usd_per_tco2=50 tax.growth=0.03 tax.growth_until=2060").summary["answer"]
    assert "2060" in answer[0]


def test_a_sweep_of_permit_rules_leads_with_the_region_that_fares_worst():
    rules = madiam.sweep("model=regional", "permits.allocation=none,per_head")
    assert all(f"{run.summary['figures']['gain_Russia_percent']:.2f}%" in rules.answer[0] for run in rules.results)


def test_damage_by_region_is_refused_where_there_are_no_regions():
    with pytest.raises(madiam.InputError, match="model=regional"):
        madiam.run("model=dice", "damage=by_region")


def test_a_run_stands_without_gains_where_no_policy_would_ruin_the_world(small):
    result = madiam.run(*small, "damage=quadratic", "damage.coefficient=0.03", "climate.sensitivity=5")
    assert result.summary["figures"]["gain_US_percent"] is None and result.summary["figures"]["warming_2100_k"] < 2.5
    assert any("baseline" in text for text in result.summary["warnings"])


@pytest.mark.parametrize("policy", ["scenario=nash", "tax.usd_per_tco2=45"])
def test_a_run_can_be_simulated_from_its_paths(small, tmp_path, policy):
    result = madiam.run(*small, policy)
    result.save(tmp_path / "run", report=False)
    again = madiam.run(*small, policy, "study=simulate", f"study.file={tmp_path / 'run/paths.csv'}")
    assert again.summary["figures"]["gain_US_percent"] == pytest.approx(result.summary["figures"]["gain_US_percent"])


def test_a_tax_leaves_the_untaxed_idle_even_under_nash_and_the_run_warns_of_it(small):
    result = madiam.run(*small, "scenario=nash", "tax.by_region_usd_per_tco2={US:50}")
    prices = result.tables["gains"].set_index("region")["carbon_price_2025_usd_per_tco2"]
    assert prices[["US", "China"]].tolist() == pytest.approx([50, 0])
    assert any("Nash" in text for text in result.summary["warnings"])


def test_a_search_dates_its_price_and_its_delays_from_the_year_in_which_regions_can_abate(small):
    late = (*small, "abatement.first_year=2050", "tax.growth=0.03", "study.warming_limit=2.6", "study.until=2100")
    result = madiam.run(*late, "study=optimal_tax")
    level = result.summary["key_figures"][0]
    assert "2050" in level["label"] and at(result.paths, "tax_usd_per_tco2", 2050) == pytest.approx(level["value"])
    paths = madiam.run(*late, "study=compare", "study.delays=[25]").tables["policy_paths"]
    assert paths.query("price_usd_per_tco2 > 0").groupby("policy")["year"].min().tolist() == [2050, 2075]


def test_a_rush_before_a_deadline_is_told_by_the_peak_of_the_price():
    def spikes(run):
        return [text for text in run.summary["answer"] if "peaks" in text]

    run = madiam.run("model=regional", "limits.net_zero_year=2050")
    prices = run.paths.set_index("year")["carbon_price_usd_per_tco2"]
    (sentence,) = spikes(run)
    assert prices[2045] > 10 * prices[2025] and f"{prices[2045]:,.0f}" in sentence and "2045" in sentence
    assert not spikes(madiam.run("model=regional", "limits.warming=2"))
