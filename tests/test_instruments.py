"""What counts as policy, and what its baseline is, in shipped models and in those that users derive from them."""

from pathlib import Path

import pytest

import madiam
from madiam.policy import policies

DERIVED = Path(__file__).with_name("derived")


def run(*overrides):
    return madiam.run(*overrides, config_dir=DERIVED)


@pytest.mark.parametrize("policy", ["tax.usd_per_tco2=0.01", "tax.usd_per_tco2=0.01 limits.warming=19"])
def test_the_baseline_keeps_a_term_that_a_users_function_adds(policy):
    figures = run("model=thrifty", *policy.split()).summary["figures"]
    assert abs(figures["output_change_2100_percent"]) < 0.01 and abs(figures["consumption_gain_percent"]) < 0.02


def test_the_baseline_of_a_derived_optimum_is_its_own_run_with_a_zero_tax():
    baseline, untaxed = run("model=thrifty").tables["no_policy"], run("model=thrifty", "tax.usd_per_tco2=0").paths
    assert baseline["saving"].tolist() == pytest.approx(untaxed["saving"].tolist(), abs=1e-6)


def test_a_parameter_with_a_neutral_value_is_an_instrument():
    summary = run("model=subsidised").summary
    plain = madiam.prepare("model=madiam2025").solve().at("warming_k", 2100)
    assert summary["figures"]["avoided_warming_2100_k"] == pytest.approx(plain - summary["figures"]["warming_2100_k"])
    assert summary["figures"]["avoided_warming_2100_k"] == pytest.approx(0.58, abs=0.01)
    assert summary["solver"]["starts"] == 1  # it adds no control, and MADIAM's own are not worth a distant start
    assert "no policy" not in summary["title"] and "mine.subsidy" in summary["title"] + summary["answer"][0]


def test_a_registered_instrument_is_named_and_taken_out_of_the_baseline(solved):
    result = run("model=levied", "tax.usd_per_tco2=0", "solver.starts=1")
    assert "levy on saving of 100 utils" in result.summary["title"] and "levy" in result.summary["answer"][0]
    plain = solved("model=dice2016r tax.usd_per_tco2=0").paths["saving"]
    assert result.tables["no_policy"]["saving"].tolist() == pytest.approx(plain.tolist(), abs=1e-6)
    assert (result.paths["saving"] < plain)[:20].all()


@pytest.mark.parametrize("model", ["madiam2025", "dice2023"])
def test_a_tax_between_the_grids_years_is_a_policy_and_is_warned_of(tmp_path, model):
    (tmp_path / "spike.csv").write_text("year,price (USD/tCO2)\n2025,0\n2026,500\n2029,500\n2030,0\n")
    grid = {"time": {"horizon": 150, "tolerance": None}} if model == "madiam2025" else {}
    result = madiam.run(model=model, **grid, tax={"file": str(tmp_path / "spike.csv")})
    summary = result.summary
    assert "500 USD/tCO2" in summary["title"] and "no_policy" in result.tables
    assert any("too coarse for tax.file" in text for text in summary["warnings"])
    if model == "madiam2025":
        assert summary["figures"]["avoided_warming_2100_k"] > 0.02 and summary["figures"]["consumption_gain_percent"]


def test_a_smooth_yearly_path_is_not_warned_of():
    years = list(range(2020, 2101))
    prices = [0] * 12 + [50 * 1.05**k for k in range(len(years) - 12)]
    assert not madiam.prepare(model="dice2023", tax={"knot_years": years, "knots_usd_per_tco2": prices}).model.warnings


@pytest.mark.parametrize(("name", "is_held"), [("Capturing", False), ("CapturingAsPolicy", True)])
def test_an_added_control_is_held_in_the_baseline_or_warned_of(solved, name, is_held):
    result = run("model=thrifty", f"model._target_=mine.{name}", "tax.usd_per_tco2=50", "solver.starts=1")
    plain = solved("model=dice2023 tax.usd_per_tco2=0").paths["warming_k"]
    assert (result.tables["no_policy"]["warming_k"].tolist() == pytest.approx(plain.tolist(), rel=1e-5)) == is_held
    assert any("capture" in text and "neutral" in text for text in result.summary["warnings"]) != is_held


def test_adaptation_in_the_baseline_is_not_taken_for_a_policy(solved):
    result = solved("model=dice2023 +part=adaptation scenario=limit2")
    assert result.tables["no_policy"]["adaptation"][16] > 0.3 and not result.summary["warnings"]


@pytest.mark.parametrize("settings", ["model=dice2016r scenario=stern", "model=dice2023 damage.coefficient=0.0045"])
def test_a_baseline_that_saves_less_to_emit_less_is_warned_of_or_left_out(solved, settings):
    optimum, taxed = solved(settings), solved(f"{settings} tax.usd_per_tco2=100 tax.growth=0.02")
    assert "no_policy" not in optimum.tables and any("saves less" in text for text in optimum.summary["notes"])
    assert taxed.summary["figures"]["output_change_2050_percent"] > 5
    assert any("saves less" in text for text in taxed.summary["warnings"])


def test_another_models_instrument_is_not_taken_for_a_mistyped_tax():
    with pytest.raises(madiam.InputError, match="model=netzero") as caught:
        madiam.prepare("model=dice2023", "subsidy.usd_per_tco2=30")
    assert "Did you mean" not in str(caught.value)


def test_knots_per_tonne_of_co2_are_those_per_tonne_of_carbon():
    per_co2, per_c = (
        madiam.prepare("model=dice2016r", "tax.knot_years=[2020,2050]", knots).solve()
        for knots in ("tax.knots_usd_per_tco2=[0,100]", "tax.knots_usd_per_tc=[0,366.4]")
    )
    assert per_co2["tax_usd_per_tco2"] == pytest.approx(per_c["tax_usd_per_tco2"])
    assert [one.first_year(per_co2) for one in policies(per_co2)] == [2025]


def test_a_limit_of_net_zero_holds_from_its_year_on(solved):
    result = solved("model=dice2023 limits.net_zero_year=2070")
    assert result.paths.query("year >= 2070")["emissions_gtco2"].max() < 1.01e-3
    paths = result.paths.set_index("year")  # so the SCC stays the marginal cost of abatement
    assert paths["scc_usd_per_tco2"][2100] == pytest.approx(paths["carbon_price_usd_per_tco2"][2100], rel=0.3)
    assert 2065 < result.summary["figures"]["net_zero_year"] <= 2070
    with pytest.raises(madiam.InputError, match="remove carbon"):
        madiam.run("model=madiam2025", "limits.net_zero_year=2070")
    with pytest.raises(madiam.InfeasibleError, match=r"\+part=removal"):  # it cannot abate land use
        madiam.run("model=dice2016r", "limits.net_zero_year=2100", "solver.diagnose=false")


@pytest.mark.parametrize(
    ("overrides", "shrinks"),
    [
        ("limits.warming=1.635", True),
        ("limits.warming=2", False),
        ("limits.warming=2 climate.sensitivity=3.6", True),  # whose baseline has no answer
        ("limits.warming=2.3 study=hedge", True),  # in each of its states
    ],
)
def test_a_limit_that_is_met_by_shrinking_the_economy_says_so(solved, overrides, shrinks):
    result = solved(f"model=dice2023 {overrides}")
    assert (result.paths.query("year <= 2100")["saving"].min() < 0.125) == shrinks  # it is usually 0.25
    assert sum("shrinking the economy" in text for text in result.summary["warnings"]) == shrinks


def test_a_slack_limit_is_not_blamed_for_what_a_tax_costs(solved):
    result = solved("tax.usd_per_tco2=500 limits.warming=9")
    assert result.summary["figures"]["gdp_change_2100_percent"] < -10
    assert not any("shrinking" in text for text in result.summary["warnings"])
    assert not solved("model=dice2023 scenario=limit2").summary["warnings"]
    with pytest.raises(madiam.InfeasibleError, match=r"economy\.capital_disposal"):
        madiam.prepare("model=dice2023", "limits.warming=1.5").solve()


@pytest.mark.parametrize("model", ["dice2016r", "dice2023"])
def test_a_planner_follows_societys_preferences(model):
    society, own = (
        madiam.prepare(f"model={model}", f"{group}.discount_rate=0.005", f"{group}.risk_aversion=1.2").solve()
        for group in ("welfare", "economy")
    )
    assert society["scc_usd_per_tco2"] == pytest.approx(own["scc_usd_per_tco2"])
