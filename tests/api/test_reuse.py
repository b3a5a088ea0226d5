"""A config that was merged before never stands in for another."""

import os
from copy import deepcopy
from dataclasses import dataclass, field

import pytest
import yaml
from hydra.core.config_store import ConfigStore
from omegaconf import DictConfig, OmegaConf

import madiam
from madiam.api import reuse
from madiam.api.composing import composed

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
    merges, merge = [], reuse._merge
    monkeypatch.setattr(reuse, "_merge", lambda *arguments: merges.append(1) or merge(*arguments))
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
    overrides = ["scenario=mine", *["extra=${oc.env:EXTRA}"] * (option == "one")]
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
    first, second = (composed(["scenario=mine"], [tmp_path]).run_name for _ in range(2))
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
    before, twin = deepcopy(config), reuse.copied(config)
    assert twin == config and twin.typed._metadata == before.typed._metadata
    twin.typed.numbers[0], twin.typed.either = 7, "text"
    assert twin.typed.link == 7 and OmegaConf.is_struct(twin.typed)
    OmegaConf.set_struct(twin, False)
    assert config == before and config.typed.link == 1 and OmegaConf.is_struct(config)


def test_a_callers_own_omegaconf_is_left_as_it_is():
    composed([], [])
    assert DictConfig.__deepcopy__ is not reuse.copied
