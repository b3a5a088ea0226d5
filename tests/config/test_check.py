import re

import pytest

import madiam
from madiam.config.check import is_descriptive
from madiam.config.schema import GROUPS, PART, Schema

SCHEMA = Schema.of({})


@pytest.mark.parametrize(
    ("overrides", "named"),
    [
        # A mistyped name gets the nearest one, as a question.
        ("tax.usd_per_t=5", "tax.usd_per_tc?"),
        ("+tax.usd_per_t=5", "tax.usd_per_tc?"),
        ("sensitivity=3", "climate.sensitivity?"),
        ("senario=cwb", "scenario?"),
        ("model=dice2016", "dice2016r?"),
        ("warming_limit=2", "limits.warming?"),
        ("cwb", "key=value; scenario=cwb"),
        ("model = netzero", "key=value"),
        # A wrong value is named with its setting, and with what would be right.
        ("time.step=-5", "time.step; -5; (0, 50]"),
        ("time.step=0.01", "60000; 2000"),
        ("time.horizon=1e9", "time.horizon; [150, 1500]"),
        ("time.degree=2.5", "time.degree; 2.5; whole; [1, 5]"),
        ("time.late_step=10", "late_step; late_from"),
        ("tax.reinvest=1.5", "tax.reinvest; 1.5; [0, 1]"),
        ("tax.reinvest=nan", "tax.reinvest; nan"),
        ("tax.reinvest=null", "tax.reinvest; null"),
        ("tax.reinvest=true", "tax.reinvest; True"),
        ("tax.usd_per_tc=inf", "tax.usd_per_tc; inf"),
        ("tax.usd_per_tc=lots", "tax.usd_per_tc; lots"),
        ("tax.usd_per_tc=[1,2]", "tax.usd_per_tc; -m"),
        ("tax.usd_per_tc=27,5", "27,5; -m; point"),
        ("tax.file=nowhere.csv", "tax.file; nowhere.csv"),
        ("report=maybe", "report; maybe; true; false"),
        ("model=netzero tax.growth=2", "tax.growth; 0.02"),
        ("model=netzero tax.growth=2.5%", "tax.growth; 0.025"),
        ("model=dice2016r time.step=1", "time.step; 5; published"),
        ("model=dice2016r time.horizon=503", "time.horizon; multiple"),
        # Settings that clash, or that nothing reads.
        ("tax.usd_per_tc=1 tax.usd_per_tco2=1", "tax.usd_per_tc ; tax.usd_per_tco2"),
        ("tax.ramp_end=1990", "tax.ramp_end; tax.ramp_start"),
        ("tax.factor=2", "tax.factor; no effect"),
        ("model=dice abatement.price_ceiling=3", "abatement.price_ceiling; no effect"),
        ("model=dice climate=niccs forcing.first=0", "forcing.first; no effect"),
        # What belongs to another model, study or part leads there.
        ("model=dice removal.cost=2", "+part=removal"),
        ("scenario=net_zero_2050", "model=netzero"),
        ("subsidy.usd_per_tco2=10", "model=netzero"),
        ("model=dice2023 study.warming_limit=2", "study=; optimal_tax"),
        ("study.samples=10", "study=solve; ensemble"),
        ("model=dice scenario=tax100", "scenario=tax100; model=dice; limit2_5; stern"),
        ("model=dice tax.reinvest=1", "tax.reinvest; model=dice; usd_per_tc"),
        ("model=dice calibration=fitted", "model=dice; calibration"),
        ("model=power_market climate=fair", "model=power_market; climate"),
        ("model=power_market study=sensitivity", "study=sensitivity; model=power_market; solve"),
    ],
)
def test_bad_input_is_refused_by_name(overrides, named):
    with pytest.raises(madiam.InputError) as refusal:
        madiam.run(*overrides.split())
    assert [name for name in named.split("; ") if name not in str(refusal.value)] == []


def test_a_setting_with_no_near_name_gets_those_of_its_section_and_no_guess():
    with pytest.raises(madiam.InputError, match=r"^[^?]*usd_per_tco2"):
        madiam.prepare("model=netzero", "tax.price=100")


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
    for name, message in (("typo", r"tax\.reinvest\?"), ("range", r"\[0, 1\]")):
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
    with pytest.raises(madiam.InputError, match=r"climate\.sensitivity.*\[0.5, 12\]"):
        madiam.prepare("model=dice2016r").solve({"climate.sensitivity": -1})
