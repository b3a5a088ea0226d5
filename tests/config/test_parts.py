"""Parts as a config group: how they are chosen, checked and named."""

import re
import shlex
import shutil

import pytest

import madiam
from madiam.api.parts import with_parts_joined
from madiam.studies.command import command


@pytest.fixture
def folder(own):
    own("extras.py", "def dam(model): model.settings.dam.height\ndef wall(model): ...\n")
    own("part/dam", "parts: {dam: {_target_: extras.dam}}\ndam:\n  height: 2.0  # m | [0, 10] | Of the dam")
    return own("part/wall", "parts: {wall: {_target_: extras.wall}}")


@pytest.mark.parametrize(
    ("strings", "keywords", "parts"),
    [
        ("+part=dam", {}, ["dam"]),
        ("part=dam", {}, ["dam"]),
        ("+part=wall +part=dam", {}, ["wall", "dam"]),
        ("+part=[dam,wall] +part=dam", {}, ["dam", "wall"]),
        ("+part=[]", {}, []),
        ("", {"part": "dam"}, ["dam"]),
        ("", {"part": None}, []),
        ("", {"part": ["wall", "dam"], "dam": {"height": 2}}, ["wall", "dam"]),
        ("+part=wall", {"part": "dam"}, ["wall", "dam"]),
    ],
)
def test_parts_combine_in_the_order_given(folder, strings, keywords, parts):
    case = madiam.prepare("model=dice2016r", *strings.split(), config_dir=folder, **keywords)
    assert list(case.settings.get("parts", ())) == case.schema.parts == parts
    assert case.settings.changed == set()


def test_a_sweep_of_parts_combines_with_fixed_ones(folder):
    joined = with_parts_joined(["+part=null,dam", "model=dice", "part=wall"], [folder])
    assert joined == ["+part=[wall],[dam,wall]", "model=dice"]


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ("+part=damm", r"dam\?.*dam.*wall"),
        ("+part=[wall,3]", "part '3'"),
        ("+part=dam dam.height=11", r"\[0, 10\] \(m\)"),
        ("+part=dam dam.hight=1", r"dam\.height\?"),
        ("dam.height=1", r"\+part=dam"),
        ("+part=dam,wall", r"\+part=a \+part=b.* -m"),
        ("+part=misnamed", r"misnamed\.yaml.*_target_"),
    ],
)
def test_bad_input_is_refused_by_name(folder, own, overrides, message):
    own("part/misnamed", "parts: {other: {_target_: extras.wall}}")
    with pytest.raises(madiam.InputError, match=message):
        madiam.prepare("model=dice2016r", *overrides.split(), config_dir=folder)


@pytest.mark.parametrize(
    ("key", "parts"),
    [("dam.hight", ["dam"]), ("damage.floods", ["dike"]), ("study.tides", ["dike"]), ("study.samples", [])],
)
def test_an_unknown_setting_leads_to_a_part_only_if_that_part_adds_it(folder, own, key, parts):
    own("part/dike", "parts: {dike: {_target_: extras.wall}}\ndamage: {floods: 1.0}\nstudy: {tides: 2}")
    with pytest.raises(madiam.InputError, match=key) as refusal:
        madiam.prepare("model=dice2016r", f"{key}=1", config_dir=folder)
    assert re.findall(r"\+part=(\w+)", str(refusal.value)) == parts


def test_a_models_own_part_is_no_change_and_combines_with_others(folder, own):
    own("model/mine", "defaults: [dice2016r, {/part: dam}, _self_]\nmodel: {name: mine}")
    case = madiam.prepare("model=mine", "+part=wall", config_dir=folder)
    assert (list(case.settings.parts), case.distinction["changes"]) == (["dam", "wall"], {"part": "wall"})


def test_parts_are_in_the_name_of_a_run_and_in_the_command_that_repeats_it(folder):
    case = madiam.prepare("model=dice2016r", "+part=wall", "+part=dam", "dam.height=3", config_dir=folder)
    assert case.distinction["changes"] == {"part": "[wall,dam]", "dam.height": "3"}
    *overrides, search_path = shlex.split(command(case, {}))[1:]
    assert str(folder) in search_path
    again = madiam.prepare(*overrides, config_dir=folder).settings
    assert (again.to_dict(), list(again.parts)) == (case.settings.to_dict(), ["wall", "dam"])


def test_a_scenario_may_bring_a_part_and_set_it(folder, own):
    own("scenario/high", "dam: {height: 9}")
    with pytest.raises(madiam.InputError, match=r"high\.yaml.*dam\.height.*/part/dam"):
        madiam.prepare("model=dice2016r", "scenario=high", "+part=dam", config_dir=folder)
    own("scenario/high", "defaults: [optimal, /part/dam, _self_]\nscenario: {name: high}\ndam: {height: 9}")
    for again in ("+part=[]", "+part=dam"):
        case = madiam.prepare("model=dice2016r", "scenario=high", again, config_dir=folder)
        assert (case.settings.dam.height, case.schema.warnings) == (9, [])


def test_the_command_sweeps_parts_resumes_and_repeats_a_job_from_its_config(folder, command, tmp_path):
    own = "--config-dir", folder
    sweep = *own, "-m", "model=dice2016r", "time.horizon=100", "+part=null,wall", "+part=dam", "dam.height=3"
    assert command(*sweep, "report=false", "hydra.sweep.dir=s").returncode == 0
    shutil.rmtree(tmp_path / "s/0")
    resumed = command(*sweep, "report=false", "hydra.sweep.dir=s")
    assert resumed.returncode == 0 and "1 of 2" in resumed.stderr
    assert madiam.load(tmp_path / "s").table["part"].tolist() == ["dam", "[wall,dam]"]
    assert "--config-dir" in command("--config-path", "s/1/.hydra").stderr  # a stranger's part is not run
    assert command(*own, "--config-path", "s/1/.hydra", "hydra.run.dir=again").returncode == 0
    assert madiam.load(tmp_path / "again").summary["changes"] == madiam.load(tmp_path / "s/1").summary["changes"]
