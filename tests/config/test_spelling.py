"""A name or a padded number stays what was typed, or is refused."""

import pytest

import madiam
from madiam.api.spelling import as_typed
from madiam.results.folder import config_text

NAMES = ["2.10", "007", "1e3", "1_000", "TRUE", "1.", "-0", "nan"]


@pytest.mark.parametrize("name", NAMES)
def test_a_name_on_the_command_line_stays_as_typed(name):
    words = f"run_name={name}", f"tax.select={{Scenario:{name},Year:2030}}", f"tax.column={name}"
    settings = madiam.prepare("model=dice2016r", *words).settings
    assert (settings.run_name, settings.tax.column) == (name, name)
    assert dict(settings.tax.select) == {"Scenario": name, "Year": 2030}


@pytest.mark.parametrize(
    ("typed", "spelt"),
    [
        ("run_name=2.1,2.10", "run_name='2.1','2.10'"),
        ("tax.select={A:1.10},{A: [1.0, x1.0]}", "tax.select={A:'1.10'},{A: ['1.0', x1.0]}"),
        ("+tax.select.A=1.10", "+tax.select.A='1.10'"),
        ("scenario=2030", "scenario='2030'"),
        *((same, same) for same in ["tax.factor=1.10", "run_name='a,1.10,b'", "run_name=1.5:2.0", "run_name=v1.10"]),
        *((same, same) for same in ["tax.column=null", "study.controls={saving:0.250}", "run_name=${a.1.0}"]),
    ],
)
def test_only_names_are_put_in_quotes(typed, spelt):
    assert as_typed([typed], []) == [spelt]


def test_a_key_that_hydra_would_change_is_refused():
    with pytest.raises(madiam.InputError, match=r"1\.10"):
        madiam.prepare("model=rice2010", "tax.by_region_usd_per_tco2={US:5,1.10:50}")


def test_a_sweep_keeps_names_apart():
    jobs = madiam.sweep("run_name=2.1,2.10", model="emissions", progress=False)
    assert [result.config["run_name"] for result in jobs.results] == ["2.1", "2.10"]


def test_a_file_may_be_named_like_a_number(own):
    folder = own("scenario/2.10", "scenario: {name: '2.10'}")
    assert madiam.prepare("scenario=2.10", config_dir=folder).schema.choices["scenario"] == "2.10"


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("tax: {usd_per_tco2: 050}", "050"),
        ("tax: {knot_years: [2020, 02030]}", "02030"),
        ("tax: {usd_per_tco2: 1:30}", "1:30"),
        ("run_name: 2.10", "2.10"),
        ("run_name: 1e3", "1e3"),
        ("tax: {select: {Region: NO}}", "NO"),
        ("tax: {select: {1.10: a}}", "1.10"),
        ("scenario: {name: 2.10}", "2.10"),
    ],
)
def test_a_word_that_yaml_would_change_is_refused(own, text, word):
    with pytest.raises(madiam.InputError, match=rf"mine\.yaml.* {word} "):
        madiam.prepare("model=dice2016r", "scenario=mine", config_dir=own("scenario/mine", text))


def test_spellings_that_mean_what_they_say_are_read(own):
    folder = own("scenario/mine", "report: no\nrun_name: '2.10'\ntax: {usd_per_tco2: 05, factor: 1.10, growth: 1e-2}")
    settings = madiam.prepare("model=dice2016r", "scenario=mine", config_dir=folder).settings
    assert [settings[key] for key in ("report", "run_name", "tax.usd_per_tco2", "tax.growth")] == [
        False,
        "2.10",
        5,
        0.01,
    ]


@pytest.mark.parametrize("name", [*NAMES, "NO", "2020-01-01"])
def test_a_saved_name_is_read_back_by_hydra_as_it_was(own, name):
    folder = own("scenario/mine", config_text({"run_name": name}))
    assert madiam.prepare("scenario=mine", config_dir=folder).settings.run_name == name
