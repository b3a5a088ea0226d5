"""Warming targets that hold with a chance.

With the sensitivity alone drawn, warming rises with it. So the price for a chance p is the plain search's price for
the sensitivity's quantile p, which takes no draw.
"""

import json
import re

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

import madiam
from madiam.api import run_study
from madiam.studies.ensemble.spread import Spread, draws_to_fit
from madiam.studies.tax.chance import trials
from tests.studies.uncertainty.test_clusters import start_scheduler, start_worker

DICE = "model=dice2016r time.horizon=150"
SEARCH = f"{DICE} study=optimal_tax study.warming_limit=3 study.until=2100 tax.growth=0.03"
SIGMA, MEDIAN = 0.25, 3.1
DRAWN = f"study.distributions={{climate.sensitivity:{{kind:lognormal,sigma:{SIGMA}}}}}"
CHANCE = f"{SEARCH} {DRAWN} study.samples=24"
HERE = "study.workers=1"


def price_at(solved, sensitivity):
    return solved(f"{SEARCH} climate.sensitivity={sensitivity}").summary["figures"]["tax_usd_per_tco2"]


def quantile(chance):
    return MEDIAN * np.exp(SIGMA * stats.norm.ppf(chance))


def in_folder(folder, overrides):
    case = madiam.prepare(*overrides.split())
    case.folder = folder
    return run_study(case)


def test_the_price_for_a_chance_is_that_for_the_sensitivitys_quantile(solved):
    result = solved(f"{CHANCE} {HERE} study.chance=0.67")
    figures, samples = result.summary["figures"], result.tables["samples"]
    assert figures["level_for_chance"] == pytest.approx(price_at(solved, quantile(0.67)), rel=0.01)
    assert figures["tax_usd_per_tco2"] == pytest.approx(figures["level_for_chance"])
    # A Latin hypercube has one draw in each 24th of the probability.
    assert figures["chance_reached"] == (samples["limited_warming_k"] <= 3).mean() == pytest.approx(0.67, abs=1 / 24)
    assert figures["chance_reached_error"] == pytest.approx(np.sqrt(0.67 * 0.33 / 24), rel=0.06)
    assert all(check["passed"] for check in result.summary["checks"].values())
    price, chance = result.summary["key_figures"][:2]
    assert price["baseline"] == pytest.approx(price_at(solved, MEDIAN), rel=1e-3)
    assert chance["baseline"] == pytest.approx(0.5, abs=0.005) and "until 2100" in chance["label"]
    finding, check, *_ = result.summary["answer"]
    assert re.findall(r"([\d.]+)%", finding) == ["3", "67"] and chance["value"] == 0.67  # the growth, and one chance
    assert f"{(samples['limited_warming_k'] <= 3).sum()} of 24" in check


def test_a_frontier_has_each_chance_that_can_be_reached(solved):
    result = solved(f"{CHANCE} {HERE} study.chance=[0.67,0.2,0.99] study.highest_usd_per_tco2=120")
    table = result.tables["chance_frontier"]
    assert table["chance_percent"].tolist() == [20, 67]
    assert table["level"].tolist() == pytest.approx([price_at(solved, quantile(p)) for p in (0.2, 0.67)], rel=0.015)
    assert any("99%" in text for text in result.summary["warnings"])
    assert result.summary["figures"]["level_for_chance"] == table["level"][1]
    assert result.summary["charts"][0]["panels"][0]["table"] == "chance_frontier"


def test_a_chance_out_of_reach_is_refused_with_the_highest(tmp_path):
    with pytest.raises(madiam.InfeasibleError) as refusal:
        in_folder(tmp_path, f"{CHANCE} {HERE} study.chance=0.9 study.highest_usd_per_tco2=30")
    case = madiam.prepare(*DICE.split(), "tax.usd_per_tco2=30", "tax.growth=0.03")
    exact = optimize.brentq(lambda p: case.solve({"climate.sensitivity": quantile(p)})["warming_k"][17] - 3, 0.01, 0.9)
    assert refusal.value.figures["highest_chance"] == pytest.approx(exact, abs=0.005)  # it is told in whole percent
    assert not list(tmp_path.iterdir())


def test_a_chance_that_needs_no_policy_gets_none():
    result = madiam.run(*CHANCE.replace("limit=3", "limit=6").split(), HERE, "study.chance=0.67")
    figures = result.summary["figures"]
    assert figures["level_for_chance"] == 0 and figures["chance_reached"] > 0.9
    assert result.summary["checks"]["chance"]["passed"]


def test_fresh_draws_expose_a_search_that_is_wrong(monkeypatch):
    class TooCool(Spread):
        def quantile(self, chance):
            return super().quantile(chance) - 0.5

    monkeypatch.setattr(trials, "Spread", TooCool)
    summary = madiam.run(*CHANCE.split(), HERE, "study.chance=0.67").summary
    assert summary["figures"]["chance_reached"] < 0.4 and not summary["checks"]["chance"]["passed"]
    assert summary["key_figures"][1]["value"] == summary["figures"]["chance_reached"]
    assert "USD" not in summary["answer"][0]  # that price is not offered as the answer


@pytest.mark.parametrize("rows", [9, 40])
def test_a_table_of_draws_gives_the_price_for_its_own_quantile(solved, tmp_path, rows):
    values = np.linspace(2.5, 4, rows)
    pd.DataFrame({"climate.sensitivity": values}).to_csv(tmp_path / "draws.csv", index=False)
    result = madiam.run(*SEARCH.split(), HERE, "study.chance=0.66", f"study.draws='{tmp_path / 'draws.csv'}'")
    expected = price_at(solved, np.quantile(values, 0.66, method="inverted_cdf" if rows == 9 else "hazen"))
    assert result.summary["figures"]["level_for_chance"] == pytest.approx(expected, rel=0.01)
    # Twelve rows serve the search, and confirm nothing, unless the table is too short to spare them.
    assert result.tables["samples"]["climate.sensitivity"].nunique() == {9: 9, 40: 28}[rows]


def test_a_stopped_search_resumes_on_a_cluster_with_the_same_answer(processes, solved, tmp_path):
    folder, overrides = tmp_path / "run", f"{CHANCE} study.chance=0.67"
    whole = in_folder(folder, f"{overrides} {HERE}")
    lines = (folder / "draws.jsonl").read_text().splitlines(keepends=True)
    (folder / "draws.jsonl").write_text("".join(lines[:18]) + lines[18][:40])
    with pytest.raises(madiam.InputError, match=r"study\.chance was 0\.67"):
        in_folder(folder, f"{CHANCE} {HERE} study.chance=0.5")
    _, address = start_scheduler(processes)
    start_worker(processes, address)
    again = in_folder(folder, f"{overrides} study.scheduler={address}")
    pd.testing.assert_frame_equal(again.tables["samples"], whole.tables["samples"], check_exact=True)
    saved = [json.loads(line) for line in (folder / "draws.jsonl").read_text().splitlines()[1:]]
    assert len({(draw["set"], draw["draw"]) for draw in saved}) == len(saved) == len(lines) - 1


@pytest.mark.parametrize(
    ("overrides", "cause"),
    [
        (f"{SEARCH} study.chance=67", "study.chance"),
        (f"{SEARCH} study.chance=[0.5,0.5]", "study.chance"),
        (f"{SEARCH} study.samples=100", "study.samples.*study.chance"),
        ("model=dice2016r study=optimal_tax study.budget_gtco2=2000 study.chance=0.67", "study.warming_limit"),
    ],
)
def test_settings_that_cannot_work_are_refused(overrides, cause):
    with pytest.raises(madiam.InputError, match=cause):
        madiam.run(*overrides.split())


def test_two_in_three_for_two_degrees_takes_the_price_of_the_prototype(commanded):
    """About 101 USD, from a separate prototype of model=netzero with the two distributions of the climate."""
    search = "model=netzero study=optimal_tax study.warming_limit=2 study.until=2100 tax.growth=0.03 study.chance=0.67"
    summary = commanded(f"{search} study.distributions=climate study.samples=20 {HERE}").summary
    assert summary["figures"]["level_for_chance"] == pytest.approx(101, rel=0.03)
    assert all(check["passed"] for check in summary["checks"].values()) and not summary["figures"]["flagged_draws"]


@pytest.mark.parametrize("chance", [0.1, 0.67, 0.95])
def test_few_draws_give_the_quantile_of_a_product_of_lognormals(chance):
    rng, sigmas = np.random.default_rng(0), np.array([0.2, 0.1, 0.05])
    draws, population = (np.exp(sigmas * rng.normal(size=(count, 3))) for count in (draws_to_fit(3), 200_000))
    spread = Spread(draws, draws.prod(axis=1), population)
    exact = np.exp(np.linalg.norm(sigmas) * stats.norm.ppf(chance))
    assert spread.quantile(chance) == pytest.approx(exact, rel=0.003)
    assert spread.chance(exact) == pytest.approx(chance, abs=0.005)


def test_a_surface_that_fits_badly_is_corrected_and_failures_count_as_misses():
    draws = (np.arange(1000)[:, None] + 0.5) / 1000
    results = np.sin(20 * np.pi * draws[:, 0])  # whose quantile p is -cos(pi p)
    assert Spread(draws, results, draws).quantile(0.67) == pytest.approx(-np.cos(0.67 * np.pi), abs=0.01)
    results[:200] = np.nan
    assert Spread(draws, results, draws).quantile(0.4) == pytest.approx(0, abs=0.01)
    assert Spread(draws, results, draws).quantile(0.81) == np.inf
