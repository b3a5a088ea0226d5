"""Runs whose numbers are right for their equations, and still mislead."""

import pytest

import madiam


@pytest.mark.parametrize(
    "setting", ["economy.risk_aversion=2.5", "economy.risk_aversion=4", "economy.growth_deviation=0.02"]
)
def test_runaway_precaution_is_refused(setting):
    with pytest.raises(madiam.InputError, match=r"precautionary term.*Lower economy\.growth_deviation"):
        madiam.run("model=dice2023", setting)


def test_strong_precaution_is_warned_of(solved):
    warning = solved("model=dice2023 economy.risk_aversion=2").summary["warnings"][0]
    assert "economy.growth_deviation" in warning


def test_a_studys_draws_are_refused_too_but_not_without_the_term():
    case = madiam.prepare("model=dice2023")
    with pytest.raises(madiam.InputError, match="precautionary term"):
        case.solve({"economy.risk_aversion": 3})
    assert case.values({"economy.risk_aversion": 3, "economy.growth_deviation": 0})["economy.risk_aversion"] == 3


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        ("model=dice2016r time.horizon=200", "218.4 against 271.6 USD/tCO2 in 2100"),  # both from plain runs of 0.1.0
        ("model=dice2023 time.horizon=200", "cuts the SCC"),
        ("model=dice climate=three_box time.step=10 time.degree=2 time.horizon=150", "cuts the SCC"),
        ("model=dice_hansel2020 time.horizon=100", "cuts the SCC"),
        ("model=dice2016r time.horizon=200 tax.usd_per_tco2=20", "may cut the SCC"),
        ("model=dice2016r time.horizon=200 study=simulate study.controls={saving:0.25,abatement:0.5}", "may cut"),
    ],
)
def test_a_horizon_that_cuts_the_scc_is_warned_of(solved, overrides, words):
    assert any(words in text and "time.horizon" in text for text in solved(overrides).summary["warnings"])


def test_a_short_horizon_that_cuts_nothing_is_not(solved):
    """Warming is undone before the end, which the quick estimate does not know."""
    short, full = (solved(f"model=dice_hansel2020 scenario=median_expert{end}") for end in (" time.horizon=300", ""))
    ours, theirs = ({k: v for k, v in run.summary["figures"].items() if k.startswith("scc_")} for run in (short, full))
    assert ours and ours == pytest.approx(theirs, rel=0.005)
    assert short.summary["warnings"] == []


def test_warming_beyond_a_damage_functions_range_is_warned_of(solved):
    result = solved("model=dice2016r damage=howard_sterner abatement.caps=[0.1,0.1] damage.valid_to=5")
    year = result.paths["year"][result.paths["warming_k"] > 5].iloc[0]
    assert any(" 5 °C" in text and str(year) in text for text in result.summary["warnings"])


def test_a_run_without_damage_is_not_warned_of_the_range_of_its_damage_function(solved):
    result = solved("model=dice2016r damage.coefficient=0 damage.valid_to=3")
    assert result.paths["warming_k"].max() > 3 and not result.summary["warnings"]


def test_draws_get_their_own_doubts():
    draws = "study.distributions={economy.risk_aversion:{kind:uniform,min:1.8,max:1.9}}"
    result = madiam.run("model=dice2023", "study=ensemble", "study.samples=2", "study.workers=1", draws)
    assert any("economy.growth_deviation" in text for text in result.summary["warnings"])
