"""What earlier releases wrote still opens and runs. Never write the folders in stored/ again."""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest

import madiam

STORED = Path(__file__).with_name("stored")
FOLDERS = sorted(STORED.glob("format*/*"))
# The commands that were interrupted.
ENSEMBLES = {
    "journal1/dice": "model=dice2016r study.samples=6",
    "journal1/dice2023": "model=dice2023 study.samples=6 time.horizon=200",
    "journal1/madiam": "study.samples=4 time.horizon=300 time.step=10",
    "journal1/madiam2025": "model=madiam2025 tax.usd_per_tco2=100 time.step=10 time.horizon=300 study.samples=2",
}
each_folder = pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: f"{folder.parent.name}-{folder.name}")


@each_folder
def test_a_stored_result_opens_whole_and_can_be_drawn(folder, tmp_path):
    result = madiam.load(folder)
    pd.testing.assert_frame_equal(result.paths, pd.read_csv(folder / "paths.csv"))
    assert {path.stem for path in folder.glob("*.csv")} - {"paths", "iamc"} <= set(result.tables)
    assert (result.save(tmp_path / "copy") / "report.html").exists()


@each_folder
def test_a_stored_config_gives_its_result_again(folder, command, tmp_path):
    done = command("--config-path", folder / ".hydra", "report=false", "hydra.run.dir=again")
    assert done.returncode == 0, done.stderr
    stored, again = madiam.load(folder), madiam.load(tmp_path / "again")
    assert again.summary["objective"] == pytest.approx(stored.summary["objective"], abs=1e-6)
    assert set(again.paths) >= set(stored.paths)
    assert set(again.summary["figures"]) >= set(stored.summary["figures"])
    assert set(again.summary) >= set(stored.summary)
    for name, table in stored.tables.items():
        assert set(again.tables[name]) >= set(table), name


def test_a_stored_sweep_resumes_and_keeps_its_finished_job(command, tmp_path):
    shutil.copytree(STORED / "sweep1", tmp_path / "sweep")
    swept = "-m model=dice2016r time.horizon=100 tax.usd_per_tco2=20,40,60 report=false hydra.sweep.dir=sweep"
    done = command(*swept.split())
    assert done.returncode == 0 and "1 of 3" in done.stderr, done.stderr
    assert (tmp_path / "sweep/0/summary.json").read_bytes() == (STORED / "sweep1/0/summary.json").read_bytes()
    objectives = pd.read_csv(tmp_path / "sweep/comparison.csv")["objective"]
    assert objectives.tolist() == pytest.approx(
        [-692.3166534, -691.95491, -693.1129417], abs=1e-6
    )  # as 57692b1 finished it


@pytest.mark.parametrize("name", ENSEMBLES)
def test_a_stored_ensemble_resumes_with_its_draws(name, command, tmp_path):
    shutil.copytree(STORED / name, tmp_path / "run")
    header, *draws = map(json.loads, (STORED / name / "draws.jsonl").read_text().splitlines())
    done = command("study=ensemble", *ENSEMBLES[name].split(), "study.workers=1", "report=false", "hydra.run.dir=run")
    assert done.returncode == 0, done.stderr
    assert f"Resuming: {len(draws)} of {2 * len(draws)}" in done.stderr
    result = madiam.load(tmp_path / "run")
    tolerance = 1e-7 if "madiam2025" in name else 1e-9  # an equilibrium is known only to that of its fixed point
    assert result.summary["objective"] == pytest.approx(header["central_objective"], rel=tolerance)
    objectives = result.tables["samples"]["objective"]
    assert objectives[: len(draws)].tolist() == [draw["results"]["objective"] for draw in draws]
    assert objectives.notna().all()


@pytest.fixture
def newer_default(forks, tmp_path):
    """The command, as if DICE-2016R's damage coefficient were a new setting, without which it was 0.003."""
    code = "import madiam.cli; madiam.compat.BEFORE['damage.coefficient'] = 0.003; madiam.cli.main()"
    return lambda *arguments: forks.run(["-c", code, *arguments], tmp_path)


def test_a_config_that_is_older_than_a_setting_runs_as_it_did(newer_default, solved, tmp_path):
    then = solved("model=dice2016r damage.coefficient=0.003")
    path = then.save(tmp_path / "run", report=False) / ".hydra/config.yaml"
    path.write_text(path.read_text().replace("  coefficient: 0.003\n", ""))
    assert "coefficient: 0.003" not in path.read_text()
    done = newer_default("--config-path", path.parent, "report=false", "hydra.run.dir=again")
    assert done.returncode == 0, done.stderr
    again = madiam.load(tmp_path / "again")
    assert again.summary["objective"] == pytest.approx(then.summary["objective"], abs=1e-8)
    assert again.summary["published"] and again.config["damage"]["coefficient"] == 0.003


def test_a_journal_that_is_older_than_a_setting_and_some_results_resumes_and_says_so(newer_default, tmp_path):
    words = "model=dice2016r study=ensemble study.samples=4 study.workers=1 report=false"
    words = [*words.split(), "study.distributions={climate.sensitivity:{kind:uniform,min:2,max:4}}"]
    assert newer_default(*words, "damage.coefficient=0.003", "hydra.run.dir=whole").returncode == 0
    header, *draws = map(json.loads, (tmp_path / "whole/draws.jsonl").read_text().splitlines())
    del header["settings"]["damage.coefficient"]
    newer, *older = last = draws[3]["paths"]
    for draw in draws:  # as the first release wrote them: without names, and here in another order
        draw["paths"] = [draw["paths"][name] for name in reversed(older)]
        del draw["results"]["scc_2025_usd_per_tco2"]
    (tmp_path / "run").mkdir()
    (tmp_path / "run/draws.jsonl").write_text("".join(json.dumps(line) + "\n" for line in [header, *draws[:3]]))

    refused = newer_default(*words, "damage.coefficient=0.00236", "hydra.run.dir=run")  # the default, but given
    assert refused.returncode == 2 and "damage.coefficient was 0.003, and is now 0.00236" in refused.stderr
    done = newer_default(*words, "hydra.run.dir=run")
    assert done.returncode == 0 and "Resuming: 3 of 4" in done.stderr, done.stderr
    whole, resumed = madiam.load(tmp_path / "whole"), madiam.load(tmp_path / "run")
    assert resumed.config == whole.config
    assert any("goes on with damage.coefficient=0.003" in note for note in resumed.summary["notes"])
    kept = [f"{name}_mean" for name in older]
    pd.testing.assert_frame_equal(resumed.tables["fans"][kept], whole.tables["fans"][kept])
    assert resumed.tables["fans"][f"{newer}_mean"].tolist() == pytest.approx(last[newer])
    (warning,) = [text for text in resumed.summary["warnings"] if "earlier release" in text]
    assert "scc_2025_usd_per_tco2 (1 of 4)" in warning and f"{newer} (1 of 4)" in warning


def test_a_calibration_that_is_older_than_a_setting_says_how_to_run_what_was_fitted(tmp_path):
    shutil.copytree(STORED / "format1/madiam/.hydra", tmp_path / ".hydra")
    (tmp_path / "calibration").mkdir()
    (tmp_path / "calibration/calibrated.yaml").write_text(
        "# @package _global_\ndefaults: [fitted, _self_]\ncalibration: {name: calibrated}\nenergy: {cost_scale: 1.2}\n"
    )
    with pytest.warns(UserWarning, match=r"economy\.adjustment_cost=0\.0") as caught:
        madiam.prepare("calibration=calibrated", config_dir=tmp_path)
    advised = str(caught[0].message).rpartition("give ")[2].removesuffix(".").split()
    assert not madiam.prepare("calibration=calibrated", *advised, config_dir=tmp_path).schema.warnings
