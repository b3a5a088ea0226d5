import re
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

import madiam
from madiam.studies.ensemble.distributions import distributions_of
from madiam.studies.ensemble.indices import design, indices
from madiam.studies.ensemble.sampling import sample
from madiam.studies.ensemble.today import unsure_of_today

WEIGHT, PERIODS = 3, 4
BEST_STEP = WEIGHT / (1 + WEIGHT * PERIODS)  # for each unit of the target


def test_optimised_draws_and_their_statistics_are_the_closed_forms(ensemble, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = ensemble("study.samples=200", "study.warming_levels=[1,3.5,9]")
    samples, figures = result.tables["samples"], result.summary["figures"]
    assert samples["draw"].tolist() == list(range(200)) and set(samples["status"]) == {"optimal"}
    np.testing.assert_allclose(samples["objective"], -BEST_STEP * samples["tracker.target"] ** 2 / 2, atol=1e-8)

    # Warming is uniform on [0, 4], and a Latin hypercube has one draw in each 0.02 of it.
    for name, value in {"mean": 2, "p5": 0.2, "p50": 2, "p95": 3.8}.items():
        assert figures[f"peak_warming_k_{name}"] == pytest.approx(value, abs=0.03)
        assert result.tables["fans"][f"warming_k_{name}"].tolist() == pytest.approx([value] * PERIODS, abs=0.03)
    assert figures["peak_warming_k_mean_error"] == pytest.approx(4 / np.sqrt(12 * 200), rel=0.01)
    assert figures["peak_warming_k_p50_error"] == pytest.approx(4 * np.sqrt(0.25 / 200), rel=0.1)
    assert [figures[f"chance_above_{level}_k"] for level in ("1", "3_5", "9")] == [0.75, 0.125, 0]
    errors = result.tables["exceedance"]["error"]
    assert errors[0] == pytest.approx(np.sqrt(0.75 * 0.25 / 200), rel=0.01) and errors[2] > 0
    assert not result.summary["warnings"] and not list(tmp_path.iterdir())
    finding, (peak, chance) = result.summary["answer"][0], result.summary["key_figures"]
    numbers = [float(word) for word in re.findall(r"(?<![\w.])\d+(?:\.\d+)?", finding)]
    assert numbers == pytest.approx([200, 2003, 2, 0.2, 3.8, 1, 2003, 75], abs=0.03)
    assert (peak["baseline"], peak["value"], chance["value"]) == (2, figures["peak_warming_k_p50"], 0.75)


@pytest.mark.parametrize(("overrides", "step"), [((), 2 * BEST_STEP), (("study.controls={step:0.25}",), 0.25)])
def test_a_fixed_policy_is_the_same_in_every_draw(ensemble, overrides, step):
    result = ensemble("study.policy=fixed", *overrides)
    samples = result.tables["samples"]
    expected = -PERIODS * step**2 / 2 - WEIGHT * (PERIODS * step - samples["tracker.target"]) ** 2 / 2
    np.testing.assert_allclose(samples["objective"], expected, atol=1e-7)
    assert set(samples["status"]) == {result.summary["status"]} == {"simulated"}


def test_draws_with_no_answer_are_counted_and_listed(ensemble):
    result = ensemble("tracker.limit=1", "study.distributions={tracker.target:{kind:uniform,min:2,max:6}}")
    samples, failures = result.tables["samples"], result.tables["failures"]
    out_of_reach = samples["tracker.target"] > PERIODS + 1
    assert len(samples) == 40 and out_of_reach.sum() == result.summary["figures"]["failed_draws"] == 10
    assert failures["draw"].tolist() == samples["draw"][out_of_reach].tolist()
    assert set(failures["status"]) == {"infeasible"} and failures["message"].str.contains("tracker.limit=1").all()
    assert samples["objective"].isna().equals(out_of_reach)
    assert not result.summary["checks"]["failed_draws"]["passed"] and "failures.csv" in result.summary["warnings"][0]
    assert result.tables["exceedance"].iloc[-1][["chance", "least", "most"]].tolist() == [1 / 3, 0.25, 0.5]
    least = 100 * result.tables["exceedance"].set_index("warming_k").filter(like="least").loc[2].iloc[0]
    assert result.summary["key_figures"][-1]["change"].endswith(f"{least:.0f} to {least + 25:.0f}")  # 10 of 40 draws


def test_an_ensemble_with_no_answer_at_all_is_an_error(ensemble, tmp_path):
    beyond = "study.distributions={tracker.target:{kind:uniform,min:6,max:7}}"
    with pytest.raises(madiam.InfeasibleError, match=r"3 draws.*tracker\.limit=1"):
        ensemble("tracker.limit=1", "study.samples=3", beyond, folder=tmp_path)
    assert not list(tmp_path.iterdir())


CUBE = ",".join(f"tracker.{name}:{{kind:uniform,min:{-np.pi},max:{np.pi}}}" for name in "abc")
ISHIGAMI = f"study.distributions={{{CUBE}}}", "study.sampling=sobol"


def ishigami_indices(toy, count):
    """From the study's design and estimator, but with the function itself in place of the solver."""
    laws = distributions_of(toy("study=ensemble", *ISHIGAMI))
    a, b, c = design(*sample(laws, count, "sobol", 0)).T
    y = np.sin(a) * (1 + 0.1 * c**4) + 7 * np.sin(b) ** 2
    keys = [law.key for law in laws]
    outcomes = SimpleNamespace(keys=keys, names=["peak_ishigami"], results=y[:, None], count=count, solved=y == y)
    return indices(outcomes, 0).tables["sobol"]


def test_sobol_indices_are_those_of_ishigami(toy):
    pytest.importorskip("SALib")
    table = ishigami_indices(toy, 8192)
    assert table["first_order"].tolist() == pytest.approx([0.3139, 0.4424, 0], abs=0.01)
    assert table["total"].tolist() == pytest.approx([0.5576, 0.4424, 0.2437], abs=0.01)


def test_the_study_gives_those_indices_and_keeps_its_draws(toy, ensemble):
    pytest.importorskip("SALib")
    common = *ISHIGAMI, "study.policy=fixed", "study.samples=32"
    result = ensemble(*common, "study.sobol_indices=true")
    pd.testing.assert_frame_equal(result.tables["sobol"], ishigami_indices(toy, 32))  # no other result varies
    pd.testing.assert_frame_equal(result.tables["samples"], ensemble(*common).tables["samples"])
    assert "sobol.csv" in result.summary["warnings"][0]


@pytest.mark.parametrize(
    ("overrides", "named"),
    [
        ("study.controls={step:0}", "study.controls.*study.policy"),
        ("study.unit=1", "study.unit.*study.policy"),
        ("study.policy=fixed study.column=a", "study.column.*study.file"),
        ("study.select={a:b}", "study.select"),
        ("study.worker_wait=5", "study.worker_wait.*study.scheduler"),
        ("study.scheduler=8786 study.workers=2", "study.workers.*study.scheduler"),
        ("study.scheduler=8786", "study.scheduler.* 8786"),
        ("study.columns=[stok]", "stok.*stock"),
        ("study.columns=stock", "study.columns"),
        ("study.sobol_indices=true study.samples=4", " 8 .*study.samples"),
        ("study.samples=0", "study.samples.* 0"),
        (
            "study.sobol_indices=true study.correlations=[[tracker.a,tracker.b,0.5]] "
            "study.distributions={tracker.a:{kind:normal,sd:1},tracker.b:{kind:normal,sd:1}}",
            "study.correlations",
        ),
    ],
)
def test_settings_that_cannot_work_are_refused(ensemble, overrides, named):
    with pytest.raises(madiam.InputError, match=named):
        ensemble(*overrides.split())


def test_a_single_draw_has_no_sampling_error(ensemble):
    figures = ensemble("study.samples=1").summary["figures"]
    assert figures["peak_warming_k_p5"] == figures["peak_warming_k_mean"]
    assert figures["peak_warming_k_mean_error"] is None


@pytest.mark.parametrize(
    ("model", "price"), [("dice2016r", "scc_2025_usd_per_tco2"), ("madiam", "shadow_price_2020_usd_per_tc")]
)
def test_a_draw_equals_a_single_run_and_beats_the_fixed_policy(model, price):
    common = f"model={model}", "study=ensemble", "study.samples=3", "study.workers=1"
    result, fixed = madiam.run(*common), madiam.run(*common, "study.policy=fixed")
    samples = result.tables["samples"]
    assert (samples["objective"] > fixed.tables["samples"]["objective"]).all()
    row = samples.iloc[1]
    keys = result.tables["distributions"]["parameter"]
    single = madiam.run(f"model={model}", *(f"{key}={row[key]}" for key in keys)).summary
    assert row["objective"] == pytest.approx(single["objective"], rel=1e-7)
    assert row["peak_warming_k"] == pytest.approx(single["peaks"]["warming_k"]["value"], rel=1e-5)
    assert row[price] == pytest.approx(single["figures"][price], rel=1e-5)
    assert f"{price}_p95" in result.summary["figures"] and not result.summary["published"]


def test_every_draw_of_nordhaus_has_an_answer_and_is_saved(tmp_path):
    overrides = "model=dice2016r", "study=ensemble", "study.distributions=nordhaus2018", "study.workers=1"
    result = madiam.run(*overrides, "study.samples=16")
    samples = result.tables["samples"]
    assert set(samples["status"]) == {"optimal"} and samples["economy.productivity_growth"].max() > 0.15
    # A rich world removes so much carbon that it meets the official program's floor on carbon in the air.
    assert "safeguard" in samples["message"][samples["economy.productivity_growth"].idxmax()]
    assert not result.summary["checks"]["doubtful_draws"]["passed"]
    assert len(result.plot().axes) == 8
    pd.testing.assert_frame_equal(madiam.load(result.save(tmp_path, report=False)).tables["samples"], samples)


@pytest.mark.parametrize(
    ("model", "drawn", "is_artefact"),
    [
        ("dice2023", "climate.sensitivity", True),
        ("dice2023", "damage.coefficient", False),
        ("dice2016r", "climate.sensitivity", True),
    ],
)
def test_draws_that_disagree_on_todays_warming_say_so(model, drawn, is_artefact):
    law = f"study.distributions={{{drawn}:{{kind:lognormal,sigma:0.3}}}}"
    result = madiam.run(f"model={model}", "study=ensemble", law, "study.samples=8", "study.workers=1")
    low, high = result.tables["fans"].set_index("year").loc[2025, ["warming_k_p5", "warming_k_p95"]]
    warnings = [text for text in result.summary["warnings"] if "artefact" in text]
    assert len(warnings) == is_artefact == (high - low > 0.1)
    assert all(f"{low:.2f} to {high:.2f} °C" in text and drawn.replace(".", " ") in text for text in warnings)


@pytest.mark.parametrize(("jump", "is_artefact"), [(0.02, False), (0.3, True)])
def test_a_model_that_starts_today_is_judged_by_its_first_years(jump, is_artefact):
    paths = 1.3 + np.outer(np.linspace(-1, 1, 21), [0, jump, 1.0])
    outcomes = SimpleNamespace(years=np.array([2025, 2030, 2100]), keys=["a"], paths_of_draws=lambda _: paths)
    assert bool(unsure_of_today(outcomes, madiam.Source("warming_k"), paths[10]).warnings) == is_artefact
