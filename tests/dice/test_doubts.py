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
    assert "undoes the discounting" in warning and "economy.growth_deviation" in warning


def test_a_studys_draws_are_refused_too_and_run_without_the_term():
    case = madiam.prepare("model=dice2023")
    with pytest.raises(madiam.InputError, match="precautionary term"):
        case.solve({"economy.risk_aversion": 3})
    without = case.solve({"economy.risk_aversion": 3, "economy.growth_deviation": 0})
    assert without["scc_usd_per_tco2"][1] == pytest.approx(17.3, abs=0.05)  # as release 0.1.0 gives it
