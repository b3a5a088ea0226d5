import numpy as np
import pandas as pd
import pytest

from madiam.record.formatting import number, within_sentence
from madiam.record.record import Check, Findings, peaks
from madiam.results.result import Result


def test_peaks_are_taken_up_to_the_stated_year(make_result):
    found = make_result().summary["peaks"]
    assert found["emissions_gtc"] == {"value": 10, "year": 2050}
    assert found["warming_k"] == {"value": 2, "year": 2100}


def test_peaks_pass_over_gaps_and_text():
    paths = pd.DataFrame({"year": [2000, 2010], "gap": [np.nan, -1], "none": np.nan, "text": "a"})
    assert peaks(paths) == {"gap": {"value": -1, "year": 2010}}
    assert peaks(paths, until=1990) == {}


@pytest.mark.parametrize("value", [0.5, np.nan])
def test_a_check_that_fails_becomes_a_warning_with_its_advice(make_result, value):
    summary = make_result(checks={"drift": Check("Drift", value, 0.1, "Halve time.step.")}).summary
    assert [check["passed"] for check in summary["checks"].values()] == [False, True]
    assert summary["warnings"] == [f"Drift is {value}, above 0.1. Halve time.step."]


def test_findings_add_up_with_the_first_winning():
    both = Findings(figures={"a": 1}, notes=["x"]) + Findings(figures={"b": 2, "a": 3}, notes=["y"])
    assert (list(both.figures.items()), both.notes) == ([("a", 1), ("b", 2)], ["x", "y"])


def test_a_failure_has_no_numbers_to_mistake_for_an_answer():
    result = Result.failure("failed", "No convergence.")
    assert (result.failed, result.paths.empty, result.summary["objective"]) == (True, True, None)
    assert "failed: No convergence." in repr(result)


@pytest.mark.parametrize(
    ("value", "text"),
    [(3.14159, "3.142"), (123456.7, "123457"), (99999.7, "100000"), (1.234e-7, "1.23e-07"), (-0.0, "0"), (None, "-")],
)
def test_numbers_as_people_read_them(value, text):
    assert number(value) == text


def test_a_name_keeps_its_capitals_within_a_sentence():
    texts = "CO2 price", "Price of CO2", "A tax"
    assert list(map(within_sentence, texts)) == ["CO2 price", "price of CO2", "a tax"]
