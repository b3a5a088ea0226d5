"""A saved config is plain data. Each planted module only leaves a mark, to show whether it was imported."""

import shutil
from pathlib import Path

import pytest
import yaml

import madiam
from madiam.cli.saved import is_known
from tests.test_compat import TARGETS

LAKE = Path(__file__).parents[1] / "examples/lake"
STORED = Path(__file__).with_name("stored") / "format1/dice/.hydra/config.yaml"
MARKING = "from pathlib import Path\nPath('mark').touch()\nfrom dice import Dice2016R\n"


@pytest.fixture
def repeat(command, tmp_path):
    """Repeat a stored DICE run after some changes to its file, beside which lies a module."""
    folder = tmp_path / "run/.hydra"
    folder.mkdir(parents=True)
    (folder / "extra.py").write_text(MARKING)

    def run(changes, *more, option="--config-path"):
        config = madiam.Settings(yaml.safe_load(STORED.read_text())).replace(changes).to_dict()
        (folder / "config.yaml").write_text(yaml.safe_dump(config))
        return command(option, folder, "hydra.run.dir=again", *more)

    return run


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"study._target_": "builtins.print"}, "study._target_"),
        ({"model._target_": "extra.Dice2016R"}, "model._target_"),
        ({"damage._target_": "madiam.plugins.import_module"}, "damage._target_"),
        ({"hydra.callbacks.mine._target_": "extra.Dice2016R"}, "`hydra`"),
        ({"defaults": ["extra"]}, "`defaults`"),
    ],
)
def test_what_could_run_code_is_refused_by_name(repeat, tmp_path, changes, named):
    refused = repeat(changes, option="--config-pa")  # Hydra takes an option by its first letters too
    assert refused.returncode == 2 and named in refused.stderr and "--trust-config" in refused.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["run"]


def test_consent_runs_the_module_beside_the_config(repeat, tmp_path):
    assert repeat({"model._target_": "extra.Dice2016R"}, "--trust-config").returncode == 0
    assert (tmp_path / "mark").exists()


def test_links_stay_text_and_other_files_and_a_scheduler_are_left_out(repeat, tmp_path, monkeypatch):
    monkeypatch.setenv("DEMO_WORD", "swordfish")
    (tmp_path / "run/.hydra/hydra/output").mkdir(parents=True)
    (tmp_path / "run/.hydra/hydra/output/default.yaml").write_text("not: [yaml")
    ensemble = madiam.prepare("model=dice2016r", "study=ensemble", "study.samples=2").settings.study.to_dict()
    changes = {"scenario.name": "${oc.env:DEMO_WORD}", "study": ensemble | {"scheduler": "not an address"}}
    done = repeat(changes, "study.workers=1", "run_name=newer_than_the_file")
    assert done.returncode == 0 and "stays text" in done.stderr and "runs on this machine" in done.stderr, done.stderr
    again = madiam.load(tmp_path / "again")
    assert (again.summary["scenario"], again.config["run_name"]) == ("${oc.env:DEMO_WORD}", "newer_than_the_file")
    assert not any(b"swordfish" in path.read_bytes() for path in (tmp_path / "again").rglob("*") if path.is_file())


def test_a_name_cannot_bring_in_a_config_from_elsewhere(repeat, tmp_path):
    (tmp_path / "run/.hydra/other.yaml").write_text("study:\n  _target_: builtins.print  # - | text | a\n")
    name = "../" * 40 + str(tmp_path / "run/.hydra/other")
    assert repeat({"study": {"name": "solve"}, "scenario.name": name}).returncode == 0
    assert madiam.load(tmp_path / "again").config["study"]["_target_"] == "madiam.studies.solve.solve"


def test_a_users_model_repeats_with_its_own_folder_only(command, tmp_path):
    first = madiam.run("model=lake", "report=false", "time.step=5", config_dir=LAKE)
    saved = first.save(tmp_path / "run", report=False) / ".hydra"
    shutil.copytree(LAKE, saved, dirs_exist_ok=True)
    refused = command("--config-path", saved)
    assert refused.returncode == 2 and "--config-dir" in refused.stderr
    assert command("--config-path", saved, "--config-dir", LAKE, "hydra.run.dir=again").returncode == 0
    assert madiam.load(tmp_path / "again").summary["objective"] == pytest.approx(first.summary["objective"])


@pytest.mark.parametrize("target", TARGETS.split())
def test_every_released_target_needs_no_consent(target):
    assert any(is_known(f"{group}._target_", target, []) for group in ("model", "study", "climate", "damage"))
