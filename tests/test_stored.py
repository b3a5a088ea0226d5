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
    "journal1/madiam": "study.samples=4 time.horizon=300 time.step=10",
}
each_folder = pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: f"{folder.parent.name}-{folder.name}")


@each_folder
def test_a_stored_result_opens_whole_and_can_be_drawn(folder, tmp_path):
    result = madiam.load(folder)
    pd.testing.assert_frame_equal(result.paths, pd.read_csv(folder / "paths.csv"))
    assert "indicators" in result.tables
    assert (result.save(tmp_path / "copy") / "report.html").exists()


@each_folder
def test_a_stored_config_gives_its_result_again(folder, command, tmp_path):
    done = command("--config-path", folder / ".hydra", "hydra.run.dir=again")
    assert done.returncode == 0, done.stderr
    stored, again = madiam.load(folder), madiam.load(tmp_path / "again")
    assert again.summary["objective"] == pytest.approx(stored.summary["objective"], abs=1e-6)
    assert set(again.paths) >= set(stored.paths)


@pytest.mark.parametrize("name", ENSEMBLES)
def test_a_stored_ensemble_resumes_with_its_draws(name, command, tmp_path):
    shutil.copytree(STORED / name, tmp_path / "run")
    header, *draws = map(json.loads, (STORED / name / "draws.jsonl").read_text().splitlines())
    done = command("study=ensemble", *ENSEMBLES[name].split(), "study.workers=1", "report=false", "hydra.run.dir=run")
    assert done.returncode == 0, done.stderr
    assert f"Resuming: {len(draws)} of {2 * len(draws)}" in done.stderr
    result = madiam.load(tmp_path / "run")
    assert result.summary["objective"] == pytest.approx(header["central_objective"], rel=1e-9)
    objectives = result.tables["samples"]["objective"]
    assert objectives[: len(draws)].tolist() == [draw["results"]["objective"] for draw in draws]
    assert objectives.notna().all()
