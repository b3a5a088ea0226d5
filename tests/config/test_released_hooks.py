"""A subclass that overrides a hook of a release is obeyed. Each of these tests passes on release 57692b1 too."""

import json
import sys
from pathlib import Path

import pytest

import madiam

OWN = Path(__file__).parents[1] / "stored/57692b1/own"


def run(*overrides):
    return madiam.run("model=hooked", *overrides, config_dir=OWN)


def test_the_hooks_of_one_run():
    result = run("tax.rate=3")
    said = json.dumps(result.summary, default=str)
    assert result.paths["emissions_gtco2"][0] == pytest.approx(10 * 4 * 0.5 - 3)  # values_from, derived_values
    assert result.tables["no_policy"]["emissions_gtco2"][0] == pytest.approx(15 * 4 * 0.5)  # without_policy
    assert result.tables["indicators"]["abatement_gtco2"][0] == pytest.approx(7)  # baseline
    assert result.summary["figures"]["rounded"] == 17
    marks = "the subtitle", "The chart", "The finding.", "the described levy", "The note on no policy."
    assert [mark for mark in marks if mark not in said] == []
    assert {"has_local_optima", "other_guesses", "cold_options"} <= sys.modules["hooks"].CALLED


def test_the_doubts_of_each_draw():
    drawn = "study.distributions={hooked.level:{kind:uniform,min:5,max:15}}"
    assert "The doubt." in str(run("study=ensemble", "study.samples=2", "study.workers=1", drawn).summary["warnings"])


def test_the_hooks_of_a_calibration():
    assert run("study=calibrate").paths["emissions_gtco2"][0] == pytest.approx(24.4, abs=0.01)


def test_the_standing_of_players():
    assert any(table.isin([12345.0]).any().any() for table in run("model._target_=hooks.Standing").tables.values())


@pytest.mark.parametrize(
    "model",
    ["model=dice2016r model._target_=hooks.Dice", "model=madiam2025 model._target_=hooks.Madiam time.step=10"],
)
def test_the_policy_hooks_of_a_shipped_model(model):
    summary = madiam.run(*model.split(), "time.horizon=200", "tax.usd_per_tco2=50", config_dir=OWN).summary
    assert "the described levy" in " ".join(summary["answer"])
    assert summary["figures"]["avoided_warming_2100_k"] == 0
