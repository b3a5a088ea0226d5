"""What earlier releases wrote still opens and runs. Never write the folders in stored/ again."""

from pathlib import Path

import pandas as pd
import pytest

import madiam

FOLDERS = sorted(Path(__file__).with_name("stored").glob("*/*"))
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
