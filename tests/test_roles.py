"""Studies find a model's columns by their roles, whatever their names and units."""

import shutil
from pathlib import Path

import pytest

import madiam
from madiam.metrics.indicators import IndicatorInputs
from madiam.model import roles_of

LAKE = Path(__file__).parents[1] / "examples/lake"
ROLES = """
    model.output("millikelvin", 1000 * x, "Warming", "mK")
    model.roles = madiam.Roles(warming=madiam.Source("millikelvin", 1e-3), social_cost=madiam.Source("loading_price"))
    return model
"""
ENSEMBLE = "study=ensemble study.samples=8 study.workers=1 study.distributions={lake.harm:{kind:uniform,min:1,max:30}}"


@pytest.fixture
def run(tmp_path):
    shutil.copytree(LAKE / "model", tmp_path / "model")
    (tmp_path / "lake_roles.py").write_text((LAKE / "lake.py").read_text().replace("\n    return model\n", ROLES))
    own = ("model=lake", "model._target_=lake_roles.declare", "time.step=5", "time.horizon=150")
    return lambda overrides: madiam.run(*own, *overrides.split(), config_dir=tmp_path)


def test_an_ensemble_takes_warming_from_its_role_and_converts_it(run):
    result = run(f"{ENSEMBLE} study.warming_levels=[0.28]")
    chance = (result.tables["samples"]["peak_phosphorus"] > 0.28).mean()
    assert 0 < chance < 1 and result.summary["figures"]["chance_above_0_28_k"] == chance
    assert "loading_price_p50" in result.tables["fans"]


def test_a_hedge_takes_its_price_from_the_role(run):
    assert run("study=hedge study.states={lake.harm:[1,3]}").summary["figures"]["near_term_loading_price"] > 0


@pytest.mark.parametrize("study", ["frontier", "optimal_tax"])
def test_a_study_names_the_roles_that_it_lacks(run, study):
    with pytest.raises(madiam.InputError, match=r"model\.roles has no .*consumption"):
        run(f"study={study}")


def test_an_unset_role_goes_to_the_usual_column_and_indicator_inputs_still_count():
    model = madiam.prepare("model=dice2016r").model
    model.roles = madiam.Roles()
    model.indicator_inputs = IndicatorInputs(emissions=madiam.Source("industrial_emissions_gtco2"))
    assert roles_of(model).columns("warming", "emissions", "wages") == ["warming_k", "industrial_emissions_gtco2"]
    model.roles = madiam.Roles(warming=madiam.Source("temp"))
    with pytest.raises(madiam.InputError, match="role warming to temp"):
        roles_of(model)
