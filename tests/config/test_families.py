"""A derived model inherits what goes with its parent, and a study says what it needs of a model."""

import pytest

import madiam
from madiam.config.check import fitting, is_descriptive
from madiam.config.schema import Schema
from madiam.settings import flatten

MODELS = Schema.of({}).options("model")


def derived(parent, name="mine", more=""):
    return f"model/{name}", f"defaults: [{parent}, _self_]\nmodel:\n  name: {name}\n{more}"


def values(case):
    return {key: value for key, value in flatten(case.settings.to_dict()).items() if not is_descriptive(key)}


@pytest.mark.parametrize(
    ("parent", "choice"),
    [
        ("dice2023", "scenario=base"),
        ("dice2023", "scenario=limit1_5"),
        ("dice2023", "damage=bounded"),
        ("dice2013r", "scenario=stern"),
        ("rice2010", "scenario=base"),
        ("carbonworld", "scenario=optimal"),
        ("madiam2025", "scenario=delay10"),
        ("dice2016r", "climate=cdice"),
    ],
)
def test_a_derived_model_and_its_own_child_have_the_settings_of_the_parent(own, parent, choice):
    own(*derived(parent))
    folder = own(*derived("mine", "child"))
    case = madiam.prepare("model=child", choice, config_dir=folder)
    assert values(case) == values(madiam.prepare(f"model={parent}", choice))
    assert (case.settings.model.family, case.settings.changed) == (parent, set())


@pytest.mark.parametrize("more", ["", "scenario: {models: [mine]}"])
def test_a_derived_dice_2023_gives_the_base_run_of_nordhaus(own, more):
    result = madiam.run("model=mine", "scenario=base", config_dir=own(*derived("dice2023", more=more)))
    assert result.summary["figures"]["warming_2100_k"] == pytest.approx(3.55492, abs=1e-4)


@pytest.mark.parametrize("parent", MODELS)
def test_a_derived_model_has_the_options_of_its_parent(own, parent):
    mine, theirs = Schema.of({"model": "mine"}, [own(*derived(parent))]), Schema.of({"model": parent})
    for group in theirs.choices.keys() - {"model"}:
        assert fitting(mine, group) == fitting(theirs, group) != []


def test_a_variant_of_a_derived_model_adds_to_that_of_its_family_and_is_never_lost(own):
    own(*derived("dice2023"))
    own(*derived("mine", "child"))
    folder = own("variant/base/mine", "abatement: {price_ceiling: 9.0}")
    abatement = madiam.prepare("model=mine", "scenario=base", config_dir=folder).settings.abatement
    assert (abatement.price_ceiling, abatement.has_price_ceiling) == (9, True)
    with pytest.raises(madiam.InputError, match=r"variant/base/child\.yaml"):
        madiam.prepare("model=child", "scenario=base", config_dir=folder)
    own("variant/base/child", "defaults: [mine]")
    assert madiam.prepare("model=child", "scenario=base", config_dir=folder).settings.abatement.price_ceiling == 9


def test_a_derived_model_that_overrules_the_chosen_scenario_is_warned_of(own):
    folder = own(*derived("dice2016r", more="economy: {discount_rate: 0.02}"))
    assert not madiam.prepare("model=mine", config_dir=folder).schema.warnings
    with pytest.warns(UserWarning, match=r"economy\.discount_rate.*scenario=stern"):
        madiam.prepare("model=mine", "scenario=stern", config_dir=folder)


def test_a_derived_model_may_have_another_default_scenario(own):
    folder = own("model/mine", "defaults: [dice2023, _self_, {override /scenario: base}]\nmodel: {name: mine}")
    case = madiam.prepare("model=mine", config_dir=folder)
    assert values(case) == values(madiam.prepare("model=dice2023", "scenario=base"))
    assert case.settings.changed == set()


def test_a_users_study_runs_on_every_model_that_has_what_it_needs(own):
    own("study/any", "study: {name: any, _target_: madiam.studies.solve.solve}")
    folder = own("study/one", "study: {name: one, _target_: madiam.studies.solve.solve, needs: [single_region]}")
    assert madiam.prepare("model=rice2010", "study=any", config_dir=folder).settings.study.name == "any"
    assert madiam.prepare("model=dice2016r", "study=one", config_dir=folder).settings.study.name == "one"
    with pytest.raises(madiam.InputError, match=r"study=one.*single region.*any"):
        madiam.prepare("model=rice2010", "study=one", config_dir=folder)


def test_a_users_list_of_studies_still_decides(own):
    folder = own(*derived("dice2016r", more="  studies: [solve, simulate]"))
    assert fitting(Schema.of({"model": "mine"}, [folder]), "study") == ["simulate", "solve"]
    with pytest.raises(madiam.InputError, match=r"study=ensemble.*model=mine"):
        madiam.prepare("model=mine", "study=ensemble", config_dir=folder)


def test_a_derived_damage_function_that_misses_the_models_coefficient_is_warned_of(own):
    folder = own("damage/mine", "defaults: [quadratic, _self_]\ndamage: {name: mine}")
    with pytest.warns(UserWarning, match=r"variant/dice2023/mine\.yaml"):
        madiam.prepare("model=dice2023", "damage=mine", config_dir=folder)
    own("variant/dice2023/mine", "defaults: [quadratic]")
    case = madiam.prepare("model=dice2023", "damage=mine", config_dir=folder)
    assert values(case) == values(madiam.prepare("model=dice2023")) and not case.schema.warnings


def test_a_derived_scenario_is_offered_to_the_models_of_its_parent(own):
    folder = own("scenario/mine", "defaults: [paris, _self_]\nscenario: {name: mine}")
    assert [model for model in MODELS if "mine" in Schema.of({"model": model}, [folder]).scenarios()] == ["dice2023"]


@pytest.mark.parametrize("choice", ["model=dice2023", "scenario=base", "part=adaptation"])
def test_a_users_file_that_a_shipped_one_would_hide_is_refused(own, choice):
    with pytest.raises(madiam.InputError, match=choice.replace("=", ".") + r"\.yaml"):
        madiam.prepare("model=dice2016r", choice, config_dir=own(choice.replace("=", "/"), "report: false"))


def test_a_derived_model_with_new_settings_and_no_name_is_told_so(own):
    folder = own("model/mine", "defaults: [dice2023, _self_]\nmine: {size: 1.0}")
    with pytest.raises(madiam.InputError, match=r"mine\.yaml.*model\.name"):
        madiam.prepare("model=mine", config_dir=folder)
