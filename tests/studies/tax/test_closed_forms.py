"""The search on a user's own instruments, in a model whose every answer has a closed form. See toy/abater.py."""

import json
from functools import cache
from pathlib import Path

import numpy as np
import pytest

import madiam
from madiam.errors import InfeasibleError, InputError

TOY = Path(__file__).with_name("toy")
EMISSIONS, BACKSTOP, FIRST_WARMING, WARMING_PER_GT = 40.0, 500.0, 1.4, 0.0005


@cache
def run(overrides, study="optimal_tax", instruments="fee"):
    words = ["model=abater", f"study={study}", *overrides.split()]
    return madiam.run(*words, *([f"study.instruments=[{instruments}]"] if instruments else []), config_dir=TOY)


def fee(overrides):
    return run(overrides).summary["figures"]["fee_level"]


def constant_fee(budget, years=75):
    return BACKSTOP * (1 - budget / (years * EMISSIONS))


def test_each_target_has_its_cost_effective_price():
    assert fee("study.budget_gtco2=900") == pytest.approx(constant_fee(900), rel=1e-4)
    late = "study.budget_gtco2=900 study.budget_from=2032 study.until=2083"
    assert fee(late) == pytest.approx(constant_fee(900, 51), rel=1e-4)
    assert fee("study.warming_limit=2 study.until=2100") == pytest.approx(constant_fee(1200), rel=1e-4)
    assert fee("study.net_zero_year=2060 fee.growth=0.03") == pytest.approx(BACKSTOP * np.exp(-0.03 * 35), rel=1e-4)


def test_net_zero_must_last_until_2100():
    assert fee("study.net_zero_year=2060 fee.growth=-0.01") == pytest.approx(BACKSTOP * np.exp(0.75), rel=1e-4)


def test_warming_may_overshoot_before_its_first_year():
    result = run("study.warming_limit=1.5 study.warming_from=2100 study.until=2100 fee.growth=0.02")
    budget, mean_factor = 0.1 / WARMING_PER_GT, np.exp(0.02 * np.arange(0, 75, 5)).mean()
    assert result.summary["figures"]["fee_level"] == pytest.approx(constant_fee(budget) / mean_factor, rel=1e-4)
    assert result.paths["warming_k"].max() > 1.6


@pytest.mark.parametrize("budget", [100, 1500])
def test_of_two_targets_the_stricter_sets_the_price(budget):
    both = f"study.budget_gtco2={budget} study.net_zero_year=2090 fee.growth=0.02"
    alone = (fee(f"{target} fee.growth=0.02") for target in both.split()[:2])
    assert fee(both) == pytest.approx(max(alone), rel=1e-4)


def test_an_unreachable_target_gives_the_nearest_that_can_be_met():
    with pytest.raises(InfeasibleError) as error:
        run("study.budget_gtco2=900 study.highest_usd_per_tco2=100")
    assert error.value.figures == {"lowest_budget_gtco2": pytest.approx(75 * EMISSIONS * 0.8)}
    with pytest.raises(InfeasibleError) as error:
        run("study.net_zero_year=2040 fee.growth=0.03 study.highest_usd_per_tco2=100")
    assert error.value.figures == {"earliest_net_zero_year": np.ceil(2025 + np.log(5) / 0.03)}


def test_an_instrument_that_turns_gives_its_best_and_meets_what_it_can():
    with pytest.raises(InfeasibleError) as error:
        run("study.budget_gtco2=900", instruments="grant")
    assert error.value.figures["lowest_budget_gtco2"] == pytest.approx(75 * EMISSIONS * 0.9, rel=1e-3)
    grant = run("study.budget_gtco2=2712", instruments="grant").summary["figures"]["grant_level"]
    assert grant == pytest.approx(80, rel=1e-3)  # the lower root of g (1 - g / 200) = 48


def test_the_search_steps_back_from_a_trial_with_no_solution():
    """From below, Newton's step in ln(fee) overshoots a response that is linear in the fee."""
    assert fee("study.budget_gtco2=900 economy.ruin=380") == pytest.approx(constant_fee(900), rel=1e-4)
    with pytest.raises(InfeasibleError) as error:
        run("study.budget_gtco2=900 economy.ruin=300")
    assert constant_fee(error.value.figures["lowest_budget_gtco2"]) <= 300


def test_the_best_fee_is_the_harm_of_a_tonne_and_gets_no_warning():
    summary = run("economy.harm=80").summary
    assert summary["figures"]["fee_level"] == pytest.approx(80, rel=2e-3)
    assert summary["warnings"] == []


@pytest.mark.parametrize(
    ("overrides", "level", "named"),
    [
        ("study.highest_usd_per_tco2=50", 50, "50"),  # welfare still rises at the bound
        ("economy.windfall=3.3", 80, "two optima"),
        ("economy.windfall=3.3 study.highest_usd_per_tco2=340", 80, "340"),  # it rises again there
        ("economy.ruin=60", None, "no solution"),
    ],
)
def test_a_best_fee_that_may_not_be_the_best_is_warned_of(overrides, level, named):
    summary = run(f"economy.harm=80 {overrides}").summary
    assert any(named in warning for warning in summary["warnings"])
    assert (
        summary["figures"]["fee_level"] == pytest.approx(level, rel=5e-3)
        if level
        else summary["figures"]["fee_level"] <= 60
    )


def test_the_cheapest_path_for_a_budget_rises_at_the_discount_rate():
    """Hotelling's rule. Utility is linear in costs here, so no growth of consumption adds to that rate."""
    result = run("study.budget_gtco2=1500 study.path=free study.knot_years=[2060,2095,2100] study.smoothing=0")
    path, t = result.tables["fee_path"].set_index("year")["fee_level"], np.arange(0, 75, 5)
    hotelling = constant_fee(1500) * np.exp(0.02 * t) / np.exp(0.02 * t).mean()
    assert path[2025 + t].to_numpy() == pytest.approx(hotelling, rel=0.02)


def test_the_free_path_follows_the_harm_whatever_its_start():
    result = run("economy.harm=80 study.path=free study.knot_years=[2050,2075]")
    assert result.tables["against_baseline"]["fee_level"].to_numpy() == pytest.approx(80, rel=0.02)


def test_a_comparison_holds_each_policy_to_the_same_target():
    result = run("study.budget_gtco2=1500 study.delays=[10,50] study.highest_usd_per_tco2=600", "compare", "")
    table = result.tables["policies"].set_index("policy")
    on_time, grant, late, too_late = (row for _, row in table.iterrows())
    assert table["meets_target"].tolist() == [True, False, True, False]
    assert on_time["price_2050_usd_per_tco2"] == pytest.approx(constant_fee(1500), rel=1e-4)
    assert late["price_2050_usd_per_tco2"] == pytest.approx(constant_fee(1500 - 10 * EMISSIONS, 65), rel=1e-4)
    assert late["cumulative_net_gtco2"] == pytest.approx(1500, rel=1e-4)
    assert all(any(row.name in text for text in result.summary["warnings"]) for row in (grant, too_late))


def test_a_frontier_follows_the_target_that_is_a_list_and_keeps_the_others():
    table = run("study.budget_gtco2=[600,1200,2400] study.warming_limit=2.15 study.until=2100", "frontier").tables[
        "frontier"
    ]
    assert table["budget_gtco2"].tolist()[1:] == [2400, 1200, 600]
    assert table["fee_level"].tolist() == pytest.approx([0, *map(constant_fee, (1500, 1200, 600))], rel=1e-4)


def test_a_late_start_that_looks_cheaper_is_warned_of():
    """A year of net zero does not limit what is emitted before it, and here that does no harm."""
    result = run("study.net_zero_year=2060 study.delays=[10]", "compare")
    on_time, late = (row for _, row in result.tables["policies"].iterrows())
    assert late["consumption_loss"] < on_time["consumption_loss"]
    assert any(late["policy"] in text for text in result.summary["warnings"])


def test_a_saved_result_names_its_policy_and_repeats_the_study(tmp_path):
    result = run("study.budget_gtco2=900")
    result.save(tmp_path, report=False)
    policy = json.loads((tmp_path / "summary.json").read_text())["policy"]
    plain = madiam.run("model=abater", *(f"{key}={value}" for key, value in policy.items()), config_dir=TOY)
    assert 5 * plain.paths.query("year < 2100")["emissions_gtco2"].sum() == pytest.approx(900, rel=1e-4)
    assert result.config["fee"]["level"] is None


@pytest.mark.parametrize(
    ("study", "overrides", "named"),
    [
        ("optimal_tax", "fee.level=5", "fee.level"),
        ("optimal_tax", "study.budget_gtco2=[900,1000]", "study=frontier"),
        ("optimal_tax", "study.warming_from=2100", "study.warming_limit"),
        ("optimal_tax", "study.net_zero_year=2500", "between 2025 and 2120"),
        ("optimal_tax", "study.warming_limit=2 study.warming_from=2110 study.until=2100", "study.warming_from"),
        ("optimal_tax", "study.highest_usd_per_tc=9 study.highest_usd_per_tco2=9", "study.highest_usd_per_tco2"),
        ("optimal_tax", "study.path=free fee.growth=0.01", "fee.growth"),
        ("optimal_tax", "study.smoothing=2", "study.path=free"),
        ("optimal_tax", "study.chance=0.67", "study.warming_limit"),
        ("optimal_tax", "study.goal=best_mix study.warming_limit=2", "reinvest"),
        ("compare", "", "study.warming_limit"),
        ("compare", "study.warming_limit=5", "5 °C"),
        ("compare", "study.warming_limit=2 study.delays=[3]", "study.delays"),
    ],
)
def test_what_cannot_be_meant_is_refused(study, overrides, named):
    with pytest.raises(InputError, match=named):
        run(overrides, study)


@pytest.mark.parametrize("instruments", ["", "tax", "fee,fee"])
def test_the_instruments_must_be_the_models(instruments):
    with pytest.raises(InputError, match=r"study\.instruments"):
        run("study.warming_limit=2", instruments=instruments)
