"""Draws against their own baselines, flagged draws, periods, and each model's default draws.

The expected values are those of single runs with a draw's settings.
"""

import json

import numpy as np
import pandas as pd
import pytest

import madiam
from madiam.studies.ensemble.draw import Runner
from madiam.studies.ensemble.inputs import Inputs
from madiam.studies.ensemble.spread import Spread

ENSEMBLE = "study=ensemble study.workers=1"
COMPARED = [
    "avoided_warming_2100_k",
    "gdp_change_2050_percent",
    "consumption_gain_2100_percent",
    "consumption_gain_percent",
]


def assert_like_single_run(result, overrides, row=1, **more):
    draw, keys = result.tables["samples"].iloc[row], result.tables["distributions"]["parameter"]
    single = madiam.run(*overrides.split(), *(f"{key}={draw[key]}" for key in keys), **more).summary["figures"]
    assert draw[COMPARED].tolist() == pytest.approx([single[name] for name in COMPARED], rel=1e-4, abs=1e-5)


def with_table(tmp_path, overrides, columns):
    pd.DataFrame(columns).to_csv(tmp_path / "draws.csv", index=False)
    return madiam.run(*f"{overrides} {ENSEMBLE}".split(), f"study.draws='{tmp_path / 'draws.csv'}'")


def test_a_tax_pays_only_in_the_draws_with_damage(tmp_path):
    taxed = "model=dice2023 damage=bounded tax.usd_per_tco2=60 tax.growth=0.02"
    result = with_table(tmp_path, taxed, {"damage.coefficient": [0, 0.004, 0.006, 0.008]})
    assert_like_single_run(result, taxed)
    figures, summary = result.summary["figures"], result.summary
    assert figures["chance_of_gain"] == figures["chance_of_gain_until_2200"] == 0.75
    assert result.tables["chance_of_gain"]["until"].tolist() == [2100, 2200, 2420]
    assert f"{figures['avoided_warming_2100_k_p50']:.2f}" in summary["answer"][0]
    assert len(summary["key_figures"]) == 6
    fans = result.tables["fans"].set_index("year")
    avoided = (fans["baseline_warming_k_mean"] - fans["warming_k_mean"])[2100]
    assert avoided == pytest.approx(figures["avoided_warming_2100_k_mean"], abs=1e-5)


def test_a_draw_whose_baseline_fails_counts_in_all_but_the_comparison(monkeypatch, tmp_path):
    solve = Runner._baseline

    def failing(runner, solution):
        if solution.values["climate.sensitivity"] > 4:
            raise madiam.SolveError("Ruin.")
        return solve(runner, solution)

    monkeypatch.setattr(Runner, "_baseline", failing)
    result = with_table(tmp_path, "model=dice2016r tax.usd_per_tco2=5 tax.growth=0.02", {"climate.sensitivity": [3, 5]})
    assert result.summary["checks"]["failed_baselines"]["value"] == 1
    counts = result.tables["statistics"].set_index("result")["draws"]
    assert counts[["peak_warming_k", "avoided_warming_2100_k"]].tolist() == [2, 1]
    assert result.tables["chance_of_gain"].iloc[-1][["least", "most"]].tolist() == [0.5, 1]
    assert "50 to 100%" in result.summary["answer"][0]


def test_a_draw_that_meets_its_limit_by_shrinking_the_economy_is_flagged(tmp_path):
    overrides = "model=dice2023 limits.warming=2 damage.coefficient=0.002"
    samples = with_table(tmp_path, overrides, {"climate.sensitivity": [3, 3.6]}).tables["samples"]
    assert (samples["gdp_change_2050_percent"] < -10).tolist() == [False, True]
    assert samples["message"].fillna("").str.contains("shrinking").tolist() == [False, True]


def test_an_optimum_is_compared_on_request_and_no_policy_never():
    common = f"model=dice2016r {ENSEMBLE} study.samples=2".split()
    assert "avoided_warming_2100_k" not in madiam.run(*common).tables["samples"]
    assert_like_single_run(madiam.run(*common, "study.baselines=true"), "model=dice2016r")
    with pytest.raises(madiam.InputError, match=r"study\.baselines"):
        madiam.run(*common, "tax.usd_per_tco2=0", "study.baselines=true")


def test_a_derived_model_with_a_part_keeps_its_familys_draws_in_workers(tmp_path):
    (tmp_path / "model").mkdir()
    (tmp_path / "model/mine.yaml").write_text(
        "# @package _global_\ndefaults: [dice2023, _self_]\nmodel: {name: mine}\n"
        "parts: {leak: {_target_: leaking.leak}}\nsolver: {starts: 1}\n"
    )
    (tmp_path / "leaking.py").write_text(
        "import madiam\n\n"
        "def leak(model):\n"
        "    model.add('other forcing', 0.2)\n"
        "    model.report(lambda run: madiam.Findings({'twice': 2 * run.values['climate.sensitivity']}))\n"
    )
    mine = "model=mine tax.usd_per_tco2=100 tax.growth=0.02"
    result = madiam.run(*mine.split(), "study=ensemble", "study.samples=2", "study.workers=2", config_dir=tmp_path)
    assert_like_single_run(result, mine, config_dir=tmp_path)
    samples = result.tables["samples"]
    assert samples["twice"].tolist() == (2 * samples["climate.sensitivity"]).tolist()
    assert result.tables["distributions"]["distribution"].iloc[-1].startswith("lognormal")
    derivatives = madiam.run(*mine.split(), "study=sensitivity", config_dir=tmp_path).tables["sensitivities"]
    assert derivatives.set_index(["result", "parameter"])["derivative"][
        "twice", "climate.sensitivity"
    ] == pytest.approx(2)
    states = madiam.run("model=mine", "study=hedge", "study.years_earlier=[500]", config_dir=tmp_path).tables["states"]
    assert states["twice"].tolist() == pytest.approx(2 * states["climate.sensitivity"])


def test_flagged_draws_are_checked_and_given_with_and_without(tmp_path):
    """The last planner sees next to no damage, and emits more than DICE-2023's carbon cycle can take."""
    columns = {"climate.sensitivity": [3, 2.5, 3.5, 2.4], "damage.coefficient": [0.003, 0.004, 0.002, 0.00024]}
    result = with_table(tmp_path, "model=dice2023", columns)
    samples, summary = result.tables["samples"], result.summary
    assert samples["flagged"].tolist() == [False, False, False, True]
    moved = result.tables["flagged"].set_index("statistic")[["all_draws", "unflagged"]]
    emissions, warming = samples["peak_emissions_gtco2"], samples["peak_warming_k"]
    assert moved.loc["peak_emissions_gtco2_mean"].tolist() == pytest.approx([emissions.mean(), emissions[:3].mean()])
    assert summary["figures"]["peak_warming_k_p95_unflagged"] == pytest.approx(np.percentile(warming[:3], 95))
    assert summary["figures"]["chance_above_4_k"] == 0.25 and summary["figures"]["chance_above_4_k_unflagged"] == 0
    assert (result.tables["fans"]["emissions_gtco2_mean_unflagged"] < emissions[:3].max()).all()
    checks = summary["checks"]
    assert checks["doubtful_draws"]["value"] == 1 and checks["safeguards"]["value"] == 0
    assert checks["safeguards"]["label"].startswith("Central run") and summary["shown_run"]
    assert not checks["doubtful_draws"]["label"].startswith("Central run")


@pytest.mark.parametrize("model", ["dice2013r", "dice2016r", "dice2023", "dice_hansel2020"])
def test_the_most_extreme_of_the_default_draws_pass_their_checks(model):
    case = madiam.prepare(f"model={model}", "study=ensemble")
    study, inputs = case.settings.study, Inputs.of(case)
    draws = pd.DataFrame(inputs.sample(study.samples, study.sampling, study.seed), columns=inputs.keys)
    harm = draws["damage.coefficient"] * draws["climate.sensitivity"] ** 2 / draws["abatement.backstop_price"]
    runner = Runner(case, inputs.keys, [], None)
    for row in {*harm.nsmallest(3).index, *harm.nlargest(3).index, *draws.idxmin(), *draws.idxmax()}:
        record = runner(row, draws.loc[row].tolist(), False)
        assert record["status"] == "optimal" and not record["fails_check"], record["message"]


def test_each_chance_is_given_by_2100_and_by_its_last_year(solved):
    result = solved(f"model=dice2016r {ENSEMBLE} study.samples=6 study.warming_levels=[3.6]")
    samples, summary = result.tables["samples"], result.summary
    case, keys = madiam.prepare("model=dice2016r"), result.tables["distributions"]["parameter"]
    paths = np.array([case.solve(row)["warming_k"] for row in samples[keys].to_dict("records")])
    chances = {year: (paths[:, case.model.grid.years <= year].max(axis=1) > 3.6).mean() for year in (2100, 2460)}
    assert chances[2100] < chances[2460]
    for name, year in {"chance_above_3_6_k_until_2100": 2100, "chance_above_3_6_k": 2460}.items():
        assert summary["figures"][name] == chances[year] and str(year) in summary["labels"][name]["label"]
    row = result.tables["exceedance"].iloc[0]
    assert row[["chance_until_2100", "chance", "until"]].tolist() == [*chances.values(), 2460]


def test_an_ensemble_that_began_with_the_general_default_goes_on_with_it(tmp_path):
    def run(*overrides):
        case = madiam.prepare(*f"model=dice2023 {ENSEMBLE} study.samples=3".split(), *overrides)
        case.folder = tmp_path
        return madiam.api.run_study(case)

    whole = run(f"study.distributions='{madiam.config.CONFIG_DIR / 'uncertainty/default.yaml'}'")
    header, first, *_ = map(json.loads, (tmp_path / "draws.jsonl").read_text().splitlines())
    header["settings"]["study.distributions"] = "default"
    del first["fails_check"], first["results"]["peak_warming_until_2100_k"]
    (tmp_path / "draws.jsonl").write_text(f"{json.dumps(header)}\n{json.dumps(first)}\n")
    pd.testing.assert_frame_equal(run().tables["samples"], whole.tables["samples"], rtol=1e-6)


def test_the_spread_of_warming_is_that_of_the_prototype():
    """P5, P50 and P95 in 2100, from a separate prototype of model=netzero: under this price, and with no policy."""
    overrides = (
        f"model=netzero tax.usd_per_tco2=140 tax.growth=0.03 {ENSEMBLE} study.distributions=climate study.samples=8"
    )
    samples, inputs = madiam.run(*overrides.split()).tables["samples"], Inputs.of(madiam.prepare(*overrides.split()))
    population, warming = inputs.sample(4096, "sobol", 0), samples["warming_2100_k"].to_numpy()
    for results, expected in (
        (warming, [1.28, 1.74, 2.42]),
        (warming + samples["avoided_warming_2100_k"].to_numpy(), [1.96, 2.78, 4.08]),
    ):
        spread = Spread(samples[inputs.keys].to_numpy(), results, population)
        assert [spread.quantile(p) for p in (0.05, 0.5, 0.95)] == pytest.approx(expected, rel=0.02)
