"""Removal in DICE, against its first-order condition and its accounts."""

import numpy as np
import pytest

import madiam

LIMITED = "model=dice2023 +part=removal scenario=limit2"
DEFLATOR = 103.979 / 128.893  # dollars of 2019 in one of 2025 (Bureau of Economic Analysis)


def test_under_a_constant_tax_the_next_tonne_costs_the_tax_in_the_models_dollars():
    """With endless storage and no cost of building, r0 exp(R/Rs) = tax."""
    easy = "removal.storage_scale=100000", "removal.adjustment_cost=10"
    case = madiam.prepare("model=dice2023", "+part=removal", "tax.usd_per_tco2=200", *easy)
    run = case.solve()
    R, Q = (run[name][np.searchsorted(run.years, 2060)] for name in ("removal_gtco2", "stored_gtco2"))
    assert 50 * DEFLATOR * np.exp(R / 2.65 + Q / 1e5) == pytest.approx(200, rel=0.005)


def test_removal_makes_a_limit_cheaper_and_the_baseline_has_none(solved):
    ours, plain = solved(LIMITED), solved("model=dice2023 scenario=limit2")
    assert ours.summary["objective"] > plain.summary["objective"] and ours.paths["removal_gtco2"].max() > 1
    assert ours.paths["warming_k"].max() == pytest.approx(2, abs=1e-4)
    assert ours.tables["no_policy"]["removal_gtco2"].abs().max() < 1e-9
    assert ours.tables["no_policy"]["warming_k"].tolist() == pytest.approx(plain.tables["no_policy"]["warming_k"], 1e-5)
    stored = ours.paths.set_index("year").loc[2100, "stored_gtco2"]
    assert ours.summary["figures"]["cumulative_removal_2100_gtco2"] == pytest.approx(stored)


def test_another_price_year_restates_the_cost_and_changes_no_choice(solved):
    ours = solved(LIMITED).paths
    restated = madiam.prepare("model=dice2023", "+part=removal", "scenario=limit2", "price_year=2025").solve()
    assert restated["removal_gtco2"] == pytest.approx(ours["removal_gtco2"].to_numpy(), abs=1e-5)
    R, Q, m = (restated[name] for name in ("removal_gtco2", "stored_gtco2", "removal_built_gtco2"))
    bill = 50 * 2.65 * np.exp(Q / 1000) * np.expm1(R / 2.65) + 1000 * m**2
    assert restated["removal_cost_tn_usd"] == pytest.approx(bill / 1000)
    assert ours["removal_cost_tn_usd"].to_numpy() == pytest.approx(DEFLATOR * bill / 1000, rel=1e-4)


def test_with_no_price_nothing_is_removed_and_the_run_says_so(solved):
    idle, busy = solved("model=dice2023 +part=removal tax.usd_per_tco2=10"), solved(LIMITED)
    assert idle.paths.query("year <= 2100")["removal_gtco2"].max() < 1e-4
    assert [any("Nothing is removed" in text for text in run.summary["answer"]) for run in (idle, busy)] == [
        True,
        False,
    ]


def test_removal_that_escapes_a_price_ceiling_is_warned_of(solved):
    result = solved("model=dice2016r +part=removal scenario=base")
    first = result.paths.set_index("year").loc[2050]
    assert first["removal_gtco2"] > 1 and first["carbon_price_usd_per_tco2"] < 5
    assert any("ceiling" in text and "removal" in text for text in result.summary["warnings"])
