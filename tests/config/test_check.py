import re

import pytest

import madiam
from madiam.config.check import is_descriptive
from madiam.config.schema import GROUPS, PART, Schema

SCHEMA = Schema.of({})


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ("tax.usd_per_t=5", r"Did you mean tax\.usd_per_tc\?"),
        ("+tax.usd_per_t=5", r"Did you mean tax\.usd_per_tc\?"),
        ("sensitivity=3", r"Did you mean climate\.sensitivity\?"),
        ("senario=cwb", r"Did you mean scenario\?"),
        ("model=dice2016", r"Did you mean dice2016r\?"),
        ("time.step=-5", r"time\.step is -5.*\(0, 50\]"),
        ("time.step=0.01", "60000 intervals; the allowed range is 1 to 2000"),
        ("time.horizon=1e9", r"time\.horizon.*\[150, 1500\]"),
        ("time.degree=2.5", r"a whole number in the range \[1, 5\]"),
        ("time.late_step=10", "needs both"),
        ("tax.reinvest=1.5", r"tax\.reinvest is 1\.5.*\[0, 1\]"),
        ("tax.reinvest=nan", r"tax\.reinvest is nan"),
        ("tax.reinvest=null", r"tax\.reinvest is null"),
        ("tax.reinvest=true", r"tax\.reinvest is True"),
        ("tax.usd_per_tc=inf", r"tax\.usd_per_tc is inf"),
        ("tax.usd_per_tc=lots", r"tax\.usd_per_tc is lots"),
        ("tax.usd_per_tc=[1,2]", "must be one number"),
        ("tax.usd_per_tc=27,5", "needs -m.*takes a point"),
        ("tax.usd_per_tc=1 tax.usd_per_tco2=1", "both give the tax"),
        ("tax.file=nowhere.csv", "there is no file nowhere.csv"),
        ("tax.ramp_end=1990", "cannot be before"),
        ("tax.factor=2", r"tax\.factor has no effect"),
        ("report=maybe", "true or false"),
        ("warming_limit=2", r"limits\.warming\?"),
        ("model=dice removal.cost=2", r"\+part=removal"),
        ("cwb", "key=value.*scenario=cwb"),
        ("model = netzero", "key=value"),
        ("scenario=net_zero_2050", "model=netzero"),
        ("model=netzero tax.growth=2", r"0\.02"),
        ("model=netzero tax.growth=2.5%", r"0\.025"),
        ("model=netzero tax.price=100", "^[^?]*usd_per_tco2"),  # and no guess at tax.file
        ("subsidy.usd_per_tco2=10", "model=netzero"),
        ("model=dice2023 study.warming_limit=2", "study=.*optimal_tax"),
        ("study.samples=10", "study=solve.*ensemble"),
        ("model=dice scenario=tax100", "Choose from: base, limit2, limit2_5, median_expert, nordhaus, optimal, stern"),
        ("model=dice tax.reinvest=1", "not a setting of model=dice.*usd_per_tc"),
        ("model=dice calibration=fitted", "has no calibration"),
        ("model=dice abatement.price_ceiling=3", "has no effect"),
        ("model=dice climate=niccs forcing.first=0", "has no effect"),
        ("model=dice2016r time.step=1", "must be 5. The published equations"),
        ("model=dice2016r time.horizon=503", "multiple"),
        ("model=power_market climate=fair", "has no climate"),
        ("model=power_market study=sensitivity", "Choose from: solve"),
    ],
)
def test_bad_input_is_refused_by_name(overrides, message):
    with pytest.raises(madiam.InputError, match=message):
        madiam.run(*overrides.split())


@pytest.mark.parametrize("model", SCHEMA.options("model"))
def test_every_setting_is_documented_and_every_scenario_counts_as_unchanged(model):
    for scenario in (
        Schema.of({"model": model}).scenarios() if "scenario" in Schema.of({"model": model}).choices else [None]
    ):
        case = madiam.prepare(f"model={model}", *([f"scenario={scenario}"] if scenario else []))
        assert case.settings.changed == frozenset()
    for key, entry in case.schema.entries.items():
        assert entry.meaning or is_descriptive(key), key


def test_the_help_lists_every_option_of_every_group(command):
    words = set(re.findall(r"\w+", command("--help").stdout))
    assert [option for group in (*GROUPS, PART) for option in SCHEMA.options(group) if option not in words] == []


def test_a_users_scenario_is_checked_like_the_command_line(tmp_path):
    (tmp_path / "scenario").mkdir()
    for name, body in {
        "good": "tax: {usd_per_tc: 5e1}",
        "typo": "tax: {reinvset: 1}",
        "range": "tax: {reinvest: 3}",
    }.items():
        (tmp_path / f"scenario/{name}.yaml").write_text(f"# @package _global_\n{body}\n")
    case = madiam.prepare("scenario=good", config_dir=tmp_path)
    assert (case.settings.tax.usd_per_tc, case.settings.changed) == (50, {"tax.usd_per_tc"})
    for name, message in (("typo", r"Did you mean tax\.reinvest"), ("range", r"\[0, 1\]")):
        with pytest.raises(madiam.InputError, match=message):
            madiam.prepare(f"scenario={name}", config_dir=tmp_path)


@pytest.mark.parametrize("given", ["", "mine/part"])
@pytest.mark.parametrize("choice", ["model=pond", "+part=dam"])
def test_a_folder_one_level_off_is_named(tmp_path, given, choice):
    for name in ("model/pond", "part/dam"):
        (path := tmp_path / f"mine/{name}.yaml").parent.mkdir(parents=True)
        path.touch()
    with pytest.raises(madiam.InputError, match=re.escape(str(tmp_path / "mine"))):
        madiam.prepare(choice, config_dir=tmp_path / given)


def test_a_changed_parameter_is_checked_against_its_range():
    with pytest.raises(madiam.InputError, match=r"allowed range is \[0.5, 12\]"):
        madiam.prepare("model=dice2016r").solve({"climate.sensitivity": -1})
