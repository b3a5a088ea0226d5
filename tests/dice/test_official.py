"""The published vintages against the output of Nordhaus's programs, and the continuous form against a prototype."""

from functools import cache

import numpy as np
import pandas as pd
import pytest

import madiam
from madiam.account.checks import evidence_findings
from madiam.account.outcomes import outcomes
from madiam.control.analysis.evidence import examine

SCC_YEARS = (2020, 2025, 2030, 2050, 2100)
# SCC in the first year and in SCC_YEARS, where the official file has it; warming in 2100; peak warming and its year; W.
OFFICIAL = {
    "dice2013r optimal": ((14.7429, 21.1558, 25.0217, 29.3478, 51.5213, 142.7549), 3.08778, 3.34605, 2130, 2689.17621),
    "dice2013r base": ((15.4744, 22.1471, 26.1534, 30.6183, 53.1540, 140.3956), 3.85461, 6.49031, 2235, 2668.21189),
    "dice2016r optimal": ((30.6967, 36.7175, 43.5264, 51.1702, 91.0385, 271.3201), 3.48348, 4.07613, 2165, 4517.31468),
    "dice2016r base": ((), 4.10411, 7.19841, 2270, 4485.74345),
    "dice2016r r2": ((), 3.50308, 4.11826, 2165, 4520.55777),
    "dice2023 optimal": ((50.2066, 50.2066, 59.0665, 69.4916, 124.5398, 393.3679), 2.58054, 2.60113, 2110, 6659.47686),
    "dice2023 base": ((66.0274, 66.0274, 77.6793, 92.4574, 175.0252, 644.8396), 3.55492, 6.05447, 2420, 6539.78282),
}


def run(solved, model, scenario="optimal"):
    result = solved(f"model={model} scenario={scenario}".removesuffix(" scenario=optimal"))
    return result.summary, result.paths.set_index("year")


@cache
def solution(model, scenario):
    return madiam.prepare(f"model={model}", f"scenario={scenario}").solve()


def paths_of(model, scenario):
    return pd.DataFrame(solution(model, scenario).columns, index=solution(model, scenario).years)


@pytest.mark.parametrize("name", OFFICIAL)
def test_official_figures(solved, name):
    scc, warming_2100, peak, peak_year, welfare = OFFICIAL[name]
    summary, paths = run(solved, *name.split())
    assert summary["objective"] == pytest.approx(welfare, abs=1e-4)
    assert paths["warming_k"][2100] == pytest.approx(warming_2100, rel=1e-5)
    assert summary["peaks"]["warming_k"] == {"value": pytest.approx(peak, rel=1e-5), "year": peak_year}
    assert summary["warnings"] == []
    assert summary["published"][0]["published"] == peak

    ours = paths["scc_usd_per_tco2"].copy()
    if not name.startswith("dice2013r"):
        ours /= 1 + 1e-5 / (5 * paths["welfare_per_tn_usd"])  # these programs add 1e-5 to the denominator
    if name.startswith("dice2023"):
        ours[2020] = 0.85 * ours[2025]
    assert ours[[paths.index[0], *SCC_YEARS]].tolist()[: len(scc)] == pytest.approx(scc, rel=1e-5)


def test_the_base_scc_of_2016r_is_that_of_table_1_in_nordhaus_2017(solved):
    scc = run(solved, "dice2016r", "base")[1]["scc_usd_per_tco2"]
    assert scc[[2015, 2020, 2025, 2030]].round(1).tolist() == [31.2, 37.3, 44.0, 51.6]


def test_the_base_scc_of_2016r_is_that_of_a_prototype(solved):
    """These figures are not official: the official file of this run has no social cost of carbon."""
    paths = run(solved, "dice2016r", "base")[1]
    scc = paths["scc_usd_per_tco2"] / (1 + 1e-5 / (5 * paths["welfare_per_tn_usd"]))  # as the official programs have it
    prototype = [31.231, 37.254, 44.039, 51.620, 90.493, 254.697]
    assert scc[[2015, *SCC_YEARS]].tolist() == pytest.approx(prototype, rel=1e-5, abs=5e-4)


def test_the_2020_convention_is_explained(solved):
    summary, paths = run(solved, "dice2023")
    assert paths["scc_usd_per_tco2"][2020] == pytest.approx(9.22, abs=0.005)
    assert summary["figures"]["official_scc_2020_usd_per_tco2"] == pytest.approx(50.21, abs=0.005)
    assert any("$9.22" in note and "$50" in note for note in summary["notes"])


def test_the_2050_column_of_the_2017_paper_is_the_models_2055(solved):
    assert run(solved, "dice2016r", "base")[1]["scc_usd_per_tco2"][2055] == pytest.approx(102.5, abs=0.05)


def test_the_continuous_form_with_its_own_climate(solved):
    result = solved("model=dice climate=three_box")
    paths = result.paths.set_index("year")
    assert paths["scc_usd_per_tco2"][[2015, 2020, 2050, 2100]].tolist() == pytest.approx(
        [28.452, 34.903, 88.440, 264.84], rel=1e-3
    )
    ours = [
        paths["warming_k"][2100],
        2.13 * paths["co2_ppm"][2100],
        paths["capital_tn_usd"][2100],
        paths["abatement"][2050],
    ]
    assert ours == pytest.approx([3.4023, 1346.9, 1969.1, 0.3739], rel=1e-3)
    assert result.summary["peaks"]["warming_k"] == {"value": pytest.approx(4.0742, rel=1e-3), "year": 2170}
    assert result.summary["objective"] == pytest.approx(4302.004, rel=1e-6)


@pytest.mark.parametrize("model", ["dice", "dice2013r", "dice2016r", "dice2023"])
def test_every_scenario_solves_cleanly(model):
    for scenario in madiam.prepare(f"model={model}").schema.scenarios():
        if (model, scenario) != ("dice2016r", "limit2"):
            run = solution(model, scenario)
            findings = evidence_findings(run, examine(run)) + outcomes(run.problem.model, run)
            assert all(check.value <= check.limit for check in findings.checks.values()), scenario
            assert findings.warnings + run.problem.model.warnings + run.problem.model.doubts(run) == [], scenario


def test_scenarios_follow_their_definitions():
    assert paths_of("dice2013r", "limit2")["abatement"][2010] > 0.039
    assert paths_of("dice2013r", "stern")["saving"][2260:].dropna().to_numpy() == pytest.approx(0.258278, abs=1e-6)
    first = paths_of("dice2013r", "stern_recalibrated").iloc[0]
    assert (first["abatement"], first["warming_k"]) == pytest.approx((0.038976, 0.83))
    assert paths_of("dice2016r", "stern")["saving"][2465] == pytest.approx(0.3 * 0.104 / (0.1 + 0.00404 + 0.001))

    k = np.arange(81)
    paris = np.minimum(0.05 + 0.04 * k - 0.01 * np.maximum(k - 4, 0), 1)
    assert paths_of("dice2023", "paris")["abatement"].to_numpy()[:70] == pytest.approx(paris[:70], abs=1e-6)
    caps = np.r_[0.05, 0.1, 0.12 * k[2:8], 0.9, 0.95, [1] * 10, [1.1] * 17, [1.05] * 20, [1] * 24]
    assert paths_of("dice2023", "discount1")["abatement"].to_numpy()[:30] == pytest.approx(caps[:30], abs=1e-6)
    five = paths_of("dice2023", "discount5")
    assert five["carbon_price_usd_per_tco2"].max() <= 500 + 1e-6
    assert (five["abatement"].loc[2305:] == 1).all()
    per_head = (1000 * five["consumption_tn_usd"] / five["population_millions"]) ** 0.001
    assert (five["welfare_per_tn_usd"] * per_head).to_numpy() == pytest.approx(
        8.91061 * 1.05 ** (-5.0 * np.minimum(k, 51)), rel=1e-4
    )


def test_one_and_a_half_degrees_need_capital_to_be_scrapped(solved):
    summary, paths = run(solved, "dice2023", "limit1_5")
    assert len(summary["warnings"]) == 1  # that it shrinks the economy
    assert paths["warming_k"].max() == pytest.approx(1.5)
    assert paths["scrapping_tn_usd"].max() > 1


def test_dice2016r_cannot_hold_two_degrees_and_says_what_it_can():
    case = madiam.prepare("model=dice2016r", "scenario=limit2")
    with pytest.raises(madiam.InfeasibleError, match=r"limits\.warming=2.*2160") as caught:
        case.solve()
    lowest = caught.value.figures["lowest_limit"]
    assert 2.3 < lowest < 2.4 and case.solve({"limits.warming": lowest})["warming_k"].max() < lowest + 1e-6
    with pytest.raises(madiam.InfeasibleError):
        case.solve({"limits.warming": lowest - 0.002})


def test_a_tax_under_which_damage_takes_all_output_is_infeasible():
    overrides = "model=dice2023 tax.usd_per_tco2=297 abatement.backstop_price=933 damage.coefficient=0.0055"
    with pytest.raises(madiam.InfeasibleError, match="consumption"):
        madiam.prepare(*overrides.split(), "climate.sensitivity=3.84").solve()


def test_a_tax_under_which_warming_passes_the_programs_own_bound_is_infeasible():
    """Even a saving rate of 1% would lead to 21.6 K, by simulation."""
    overrides = "model=dice2023 tax.usd_per_tco2=57.25 abatement.backstop_price=830.2 damage.coefficient=0.001578"
    with pytest.raises(madiam.InfeasibleError, match=r"warming.*\b20\b"):
        madiam.prepare(*overrides.split(), "climate.sensitivity=4.534").solve()
