"""Keywords mean what the strings of the command line mean."""

import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from hydra.core.override_parser.overrides_parser import OverridesParser
from hypothesis import given, settings
from hypothesis import strategies as st
from omegaconf import OmegaConf

import madiam
from madiam.settings import as_text, unquoted

LAKE = Path(__file__).parents[2] / "examples/lake"


@pytest.mark.parametrize(
    ("keywords", "strings"),
    [
        (
            {
                "scenario": "limit2",
                "limits": {"warming": None},
                "tax": {"usd_per_tco2": np.float32(50)},
                "report": np.False_,
            },
            "scenario=limit2 limits.warming=null tax.usd_per_tco2=50 report=false",
        ),
        (
            {"tax.knot_years": range(2025, 2051, 25), "tax": {"knots_usd_per_tc": np.array([1, 2]), "factor": "1e0"}},
            "tax.knot_years=[2025,2050] tax.knots_usd_per_tc=[1,2]",
        ),
        (
            {"study": {"name": "calibrate", "targets": {"a": (3, 0.1)}, "parameters": {"damage.coefficient": [0, 1]}}},
            "study=calibrate study.targets={a:[3,0.1]} study.parameters={damage.coefficient:[0,1]}",
        ),
    ],
)
def test_keywords_give_the_settings_that_strings_give(keywords, strings):
    ours, theirs = madiam.prepare(model="dice2016r", **keywords), madiam.prepare("model=dice2016r", *strings.split())
    assert (ours.settings.to_dict(), ours.settings.changed) == (theirs.settings.to_dict(), theirs.settings.changed)


def test_a_setting_that_follows_another_follows_a_keyword():
    assert madiam.prepare(calibration={"niccs_sensitivity": 3.3}).settings.climate.sensitivity == 3.3


@pytest.mark.parametrize("text", ["???", "${oc.env:HOME} \\${a \\\\${b} 'é\", [x]=\n\\", "1e3"])
def test_text_stays_text(text):
    assert madiam.prepare(model="dice2016r", run_name=text).settings.run_name == text


@settings(derandomize=True, database=None, deadline=None, max_examples=100)
@given(st.lists(st.sampled_from(["'", '"', "\\", "${", "}", "a", "1", ",", " ", "null", "é", "/", "@"])).map("".join))
def test_a_recorded_override_says_the_same_to_hydra(text):
    parsed = OverridesParser.create().parse_override(f"key={as_text(text)}").value()
    assert OmegaConf.create({"key": parsed}).key == text == unquoted(as_text(text))


@pytest.mark.parametrize(
    ("strings", "keywords", "message"),
    [
        ([], {"tax": {"usd_per_tc02": 1}}, r"tax\.usd_per_tco?2?\?"),
        ([], {"tax": 100}, "tax.*usd_per_tco2"),
        ([], {"tax": {"usd_per_tco2": [0, 50]}}, "usd_per_tco2.*madiam.sweep"),
        ([], {"scenario": ["base", "optimal"]}, "scenario.*madiam.sweep"),
        ([], {"tax": {"usd_per_tco2": object()}}, "tax.usd_per_tco2.*object"),
        ([], {"tax": {"knot_years": range(10**12)}}, "tax.knot_years.*100,000"),
        (["tax.factor=2"], {"tax": {"factor": 3}}, "tax.factor"),
        ([], {"hydra": {"run": {"dir": "a"}}}, "hydra.*result.save"),
        ([{"tax": {}}], {}, r"\*\*"),
    ],
)
def test_a_mistake_is_named(strings, keywords, message):
    with pytest.raises(madiam.InputError, match=message):
        madiam.prepare(*strings, model="dice2016r", **keywords)


@pytest.mark.parametrize("name", ['o\'brien "a", [b]=é\\', "${x", "~draft"])
def test_any_folder_name_works_and_a_tilde_is_home(name, tmp_path, monkeypatch, make_result):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    folder = shutil.copytree(LAKE, tmp_path / name)
    (folder / "tax.csv").write_text("year,tax (USD/tCO2)\n2025,50\n")
    assert madiam.prepare(model="lake", config_dir=f"~/{name}").settings.lake.harm == 2
    case = madiam.prepare(model="dice2016r", tax={"file": Path("~", name, "tax.csv")})
    assert case.settings.tax.file == str(folder / "tax.csv")
    make_result().save(f"{name}/run", report=False)
    madiam.compare(f"~/{name}/run").save(f"~/{name}/sweep", report=False)
    assert list(madiam.load(f"{name}/sweep").table["objective"]) == [100]


def test_each_thread_gets_its_own_answer():
    def work(tax):
        settings = {"model": "dice2016r", "tax": {"usd_per_tco2": tax}}
        if tax == 30:
            case = madiam.prepare(**settings)
            result = case.result(case.solve())
        else:
            result = madiam.sweep(progress=False, **settings)[0] if tax == 40 else madiam.run(**settings)
        (line,) = result.plot("carbon_price_usd_per_tco2", years=(2050, 2050)).axes[0].lines
        return line.get_ydata()[0]

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, [10, 20, 30, 40])) == pytest.approx([10, 20, 30, 40], rel=1e-4)
