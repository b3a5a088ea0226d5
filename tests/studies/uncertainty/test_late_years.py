"""Hedges and ensembles warn of years that weigh too little to be solved. The expected years are a single run's."""

import re
from functools import cache

import pytest

import madiam
from madiam.studies import JOURNAL

RATE, WORDS = "economy.discount_rate", "matters too little to the objective"
ENSEMBLE = "model=dice2016r", "study=ensemble", "study.samples=4", "study.workers=1"


def warned(result):
    return [text for text in result.summary["warnings"] if WORDS in text]


@cache
def single(rate):
    return warned(madiam.run("model=dice2016r", f"{RATE}={rate}"))


def first_year(text):
    return min(map(int, re.findall(r"\b2\d\d\d\b", text)))


def hedge(*states):
    listed = ",".join(f"{{name:{name},{RATE}:{rate},probability:{odds}}}" for name, rate, odds in states)
    return madiam.run("model=dice2016r", "study=hedge", f"study.states=[{listed}]", "study.years_earlier=[500]")


@pytest.mark.parametrize("odds", [0.4, 0.6])
def test_a_hedge_names_the_state_whether_or_not_it_is_the_one_shown(odds):
    result = hedge(("patient", 0.015, 1 - odds), ("hasty", 0.08, odds))
    (ours,), (alone,) = warned(result), single(0.08)
    assert not single(0.015)
    assert re.sub(r"it: .*?\. ", "", ours) == "If hasty: " + re.sub(r"it: .*?\. ", "", alone)
    # A probability p weighs like ln(1 / p) / rate more years of discounting: under 12 here, or three periods.
    assert 0 <= first_year(alone) - first_year(ours) <= 15


def test_a_hedge_says_why_an_unlikely_state_is_warned_of_though_its_single_run_is_not():
    result = hedge(("likely", 0.04, 0.99), ("rare", 0.04, 0.01))
    assert not single(0.04) and [text.partition(":")[0] for text in warned(result)] == ["If rare"]
    assert "only by its probability" in " ".join(result.summary["notes"])


def test_an_ensemble_warns_of_the_draws_that_a_single_run_warns_of_and_still_does_when_resumed(tmp_path):
    def run():
        case = madiam.prepare(*ENSEMBLE, f"study.distributions={{{RATE}:{{kind:uniform,min:0.01,max:0.09}}}}")
        case.folder = tmp_path
        return madiam.api.run_study(case)

    result = run()
    samples, years = result.tables["samples"], []
    for rate, message in zip(samples[RATE], samples["message"], strict=True):
        alone = [first_year(text) for text in single(rate)]
        assert [int(year) for year in re.findall(r"From (\d+) on", message)] == alone
        years += alone
    (ours,) = warned(result)
    assert 0 < len(years) < 4 and f"In {len(years)} of the 4 draws" in ours and f"from {min(years)} on" in ours
    assert (tmp_path / JOURNAL).exists() and warned(run()) == [ours]


def test_an_ensemble_says_whose_warning_it_passes_on():
    (alone,) = single(0.08)
    assert f"Central run: {alone}" in warned(madiam.run(*ENSEMBLE, f"{RATE}=0.08"))
    fixed = madiam.run(*ENSEMBLE, f"{RATE}=0.08", "study.policy=fixed")
    assert warned(fixed) == [f"The policy that every draw follows: {alone}"]
