"""Our loader gives what stock Hydra gives, a config that was merged before never stands in for another, and a
caller's own Hydra is left as it was."""

import os
import sys
from concurrent.futures import ThreadPoolExecutor
from copy import deepcopy
from dataclasses import dataclass, field
from functools import wraps

import hydra
import pytest
import yaml
from hydra._internal.config_loader_impl import ConfigLoaderImpl
from hydra._internal.utils import create_config_search_path
from hydra.core.config_store import ConfigStore
from hydra.types import RunMode
from omegaconf import OmegaConf

import madiam
from madiam.api import hydra_internals as internals
from madiam.api.composing import composed
from madiam.config import CONFIG_DIR

HEAD = "# @package _global_\n"
MINE = ("model=dice2016r", "scenario=mine")
LINKED = "scenario: {name: mine}\nlimits:\n  warming: ${climate.sensitivity}\n"


@pytest.fixture
def write(tmp_path):
    def write(name, text):
        (path := tmp_path / f"{name}.yaml").parent.mkdir(parents=True, exist_ok=True)
        path.write_text(HEAD + text)
        os.utime(path, (0, 0))  # so only its text shows an edit
        return path

    return write


def test_files_are_merged_once_for_any_values_and_no_value_is_left_behind(monkeypatch, tmp_path):
    merges, merge = [], ConfigLoaderImpl._compose_config_from_defaults_list
    counted = wraps(merge)(lambda *arguments: merges.append(1) or merge(*arguments))
    monkeypatch.setattr(ConfigLoaderImpl, "_compose_config_from_defaults_list", counted)
    first = composed([], [tmp_path])
    usual = OmegaConf.to_container(first)
    first.time.step = 99
    other = composed(["time.horizon=100", "+extra=[1]"], [tmp_path])
    assert (other.time.horizon, other.extra, other.time.step) == (100, [1], usual["time"]["step"])
    assert OmegaConf.to_container(composed([], [tmp_path])) == usual
    with pytest.raises(madiam.InputError, match=r"Did you mean time\.step"):
        composed(["time.stepp=1"], [tmp_path])
    assert len(merges) == 1


def test_a_file_that_is_edited_added_or_removed_between_two_calls_is_seen(write, tmp_path):
    def step():
        return composed(["scenario=mine"], [tmp_path]).time.step

    write("scenario/mine", "defaults: [_self_, {optional /extra: more}]\ntime: {step: 2}")
    assert step() == 2
    write("scenario/mine", "defaults: [_self_, {optional /extra: more}]\ntime: {step: 3}")
    assert step() == 3
    more = write("extra/more", "time: {step: 4}")
    assert step() == 4
    more.unlink()
    assert step() == 3


@pytest.mark.parametrize("option", ["${oc.env:EXTRA}", "one"])
def test_a_file_that_the_environment_chooses_is_chosen_anew(write, tmp_path, monkeypatch, option):
    write("scenario/mine", f"defaults:\n  - _self_\n  - /extra: {option}\n")
    overrides = ["scenario=mine", *(["extra=${oc.env:EXTRA}"] if option == "one" else [])]
    for step, name in enumerate(("one", "two"), 1):
        write(f"extra/{name}", f"time: {{step: {step}}}")
        monkeypatch.setenv("EXTRA", name)
        assert composed(overrides, [tmp_path]).time.step == step


def test_a_config_that_code_stores_again_is_seen(monkeypatch):
    store = ConfigStore.instance()
    monkeypatch.setitem(store.repo, "extra", {})
    for step in (1, 2):
        store.store("mine", {"time": {"step": step}}, group="extra", package="_global_")
        assert composed(["+extra=mine"], []).time.step == step


def test_the_time_is_that_of_each_call(write, tmp_path):
    write("extra/first", "run_name: ${now:%S-%f}")  # which is read when the next is merged over it
    write("scenario/mine", "defaults: [/extra/first, _self_]\nrun_name: ${now:%S-%f}")
    first, second = (madiam.prepare("scenario=mine", config_dir=tmp_path).settings.run_name for _ in range(2))
    assert first != second


def test_a_link_follows_the_swept_key(write, tmp_path):
    write("scenario/mine", LINKED)
    for value in (3, 4):
        by_string = madiam.prepare(*MINE, f"climate.sensitivity={value}", config_dir=tmp_path)
        by_keyword = madiam.prepare(*MINE, climate={"sensitivity": value}, config_dir=tmp_path)
        assert by_string.settings.limits.warming == by_keyword.settings.limits.warming == value


def test_each_job_of_the_command_has_its_own_files_and_links(command, write, tmp_path):
    write("mine/scenario/mine", LINKED)
    swept = "model=dice2016r,dice2013r", "climate.sensitivity=3,4"
    done = command("-m", *swept, "scenario=mine", "report=false", "hydra.sweep.dir=s", "--config-dir=mine")
    assert done.returncode == 0, done.stderr
    saved = [yaml.safe_load((tmp_path / f"s/{job}/.hydra/config.yaml").read_text()) for job in range(4)]
    found = [(config["model"]["name"], config["limits"]["warming"]) for config in saved]
    assert found == [("dice2016r", 3), ("dice2016r", 4), ("dice2013r", 3), ("dice2013r", 4)]


@dataclass
class Typed:
    either: int | str = 1
    numbers: list[int] = field(default_factory=lambda: [1, 2])
    link: int = "${typed.numbers.0}"


def test_a_copy_is_as_omegaconfs_own_and_shares_nothing():
    config = OmegaConf.create({"typed": Typed})
    OmegaConf.set_struct(config, True)
    before, twin = deepcopy(config), internals.copied(config)
    assert twin == config and twin.typed._metadata == before.typed._metadata
    twin.typed.numbers[0], twin.typed.either = 7, "text"
    assert twin.typed.link == 7 and OmegaConf.is_struct(twin.typed)
    OmegaConf.set_struct(twin, False)
    assert config == before and config.typed.link == 1 and OmegaConf.is_struct(config)


def test_the_installed_hydra_is_as_expected_and_a_changed_one_is_noticed(monkeypatch):
    check = internals.is_as_expected.__wrapped__
    assert check()
    monkeypatch.setattr(ConfigLoaderImpl, "_apply_overrides_to_config", lambda overrides, cfg, more: None)
    assert not check()
    monkeypatch.delattr(ConfigLoaderImpl, "_apply_overrides_to_config")
    assert not check()


@pytest.mark.parametrize(
    ("overrides", "mode"),
    [
        ("tax.reinvest=1 model=madiam2025 report=false hydra.run.dir=x hydra.job.env_copy=[PATH]", RunMode.RUN),
        ("model=dice2023 tax={factor:2} tax.factor=3 scenario=base ~report +extra.a=[1]", RunMode.RUN),
        ("model=dice2016r tax.factor=1,2 hydra/launcher=basic hydra.sweeper.max_batch_size=3", RunMode.MULTIRUN),
    ],
)
def test_our_loader_gives_all_that_hydras_gives(overrides, mode):
    path = create_config_search_path(str(CONFIG_DIR))
    theirs, ours, kept = (
        OmegaConf.to_yaml(loader(path).load_configuration("config", overrides.split(), mode))
        for loader in (ConfigLoaderImpl, internals.Loader, internals.Loader)
    )
    assert theirs == ours == kept


def test_stock_hydra_gives_python_the_same_settings(monkeypatch, write, tmp_path):
    write("scenario/mine", LINKED)

    def settings():
        return madiam.prepare(*MINE, "+part=adaptation", climate={"sensitivity": 4}, config_dir=tmp_path).settings

    ours = settings().to_dict()
    monkeypatch.setattr(internals, "is_as_expected", lambda: False)
    monkeypatch.delattr(internals, "Loader")
    assert settings().to_dict() == ours


def test_stock_hydra_runs_the_commands_sweep(forks, solved, tmp_path):
    code = (
        "import madiam.cli, madiam.api.hydra_internals as h; h.is_as_expected = bool; del h.Loader; madiam.cli.main()"
    )
    words = "-m model=dice2016r tax.usd_per_tco2=0,50 report=false hydra.sweep.dir=s"
    done = forks.run(["-c", code, *words.split()], tmp_path)
    assert done.returncode == 0, done.stderr
    expected = solved("model=dice2016r tax.usd_per_tco2=50").summary["objective"]
    assert madiam.load(tmp_path / "s/1").summary["objective"] == pytest.approx(expected, abs=1e-6)


HOST = """
import os, sys, hydra, madiam
from hydra.core.config_store import ConfigStore
from hydra.core.utils import JobRuntime
from omegaconf import DictConfig, OmegaConf
from madiam.api import hydra_internals

if sys.argv.pop() == "stock":
    hydra_internals.is_as_expected = bool
else:
    ConfigStore.instance().store("config", {"theirs": 1})

def state():
    now = OmegaConf.create({"now": "${now:x}"}).now
    return hydra.version.getbase(), JobRuntime().get("name"), now, DictConfig.__deepcopy__

@hydra.main(version_base="1.1", config_path=None)
def app(config):
    OmegaConf.register_new_resolver("now", lambda pattern: "the host's", replace=True)
    before = state()
    madiam.prepare("model=dice2016r")
    print(state() == before, os.path.basename(os.getcwd()))

app()
"""


@pytest.mark.skipif(sys.version_info >= (3, 14), reason="the host's own hydra.main fails there in Hydra 1.3.8")
@pytest.mark.parametrize("way", ["ours", "stock"])
def test_a_hosts_jobs_keep_their_version_name_resolvers_and_folders(forks, tmp_path, way):
    done = forks.run(
        ["-c", HOST, "-m", "+job=0,1", "hydra/hydra_logging=disabled", "hydra/job_logging=disabled", way], tmp_path
    )
    assert done.stdout.split() == ["True", "0", "True", "1"], done.stderr


def test_a_host_composes_while_another_thread_prepares(tmp_path):
    with hydra.initialize_config_dir(str(tmp_path), version_base="1.3"), ThreadPoolExecutor(1) as pool:
        ours = pool.submit(lambda: [composed([f"time.step={step}"], [tmp_path]).time.step for step in range(1, 9)])
        while not ours.done():
            assert hydra.compose(overrides=["+mine=1"]) == {"mine": 1}
        assert ours.result() == list(range(1, 9))
