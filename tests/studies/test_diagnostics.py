"""The cuts against a prototype of netzero, and against closed forms. The page's tables are what the study gives."""

import re
from pathlib import Path

import numpy as np
import pytest

import madiam
from madiam.studies.diagnostics.experiment import Experiment

TOY = Path(__file__).with_name("toy_priced")
PAGE = (Path(__file__).parents[2] / "docs/diagnostics.md").read_text("utf-8")
YEARS = np.array([2040, 2050, 2070, 2100])
PRICES = np.array([30 * 1.05 ** (YEARS - 2040), 80 * 1.05 ** (YEARS - 2040), [30] * 4, [80] * 4, [80, 105, 155, 230]])
DEFLATOR = {2010: 89.632, 2019: 103.979, 2020: 105.377}  # of US GDP
PROTOTYPE = [  # a separate program, written from the model's equations
    [0.238, 0.347, 0.601, 0.970],
    [0.452, 0.610, 0.859, 1.142],
    [0.231, 0.259, 0.236, 0.211],
    [0.449, 0.507, 0.480, 0.458],
    [0.456, 0.567, 0.664, 0.764],
]


def cuts(result):
    return result.tables["diagnostics"]["cut"].to_numpy().reshape(-1, 4)


def toy(*overrides):
    return madiam.run("model=priced", "study=diagnostics", "study.ar6=false", *overrides, config_dir=TOY)


def test_netzero_gives_the_prototypes_values_and_marks_what_was_fitted(commanded):
    result = commanded("model=netzero study=diagnostics")
    table, ar6 = result.tables["diagnostics"], result.tables["ar6"].groupby("quantity")["value"].apply(list)
    assert cuts(result) == pytest.approx(np.array(PROTOTYPE), abs=0.0015)  # its dollar was 1.435, and ours is 1.438
    assert result.summary["figures"]["values_inside"] == 17
    assert table["role"].tolist() == ["fitted"] * 8 + ["check"] * 12
    assert ar6["emissions"] == pytest.approx([27.2, 3.6, -2.4, 32.7, 10.2, 0.7], abs=0.1)
    assert ar6["gdp"] == pytest.approx([4.2, 7.1, 1.3, 3.0], abs=0.05)
    assert ar6["warming"] == pytest.approx([1.64, 1.74], abs=0.01)
    assert all(check["passed"] for check in result.summary["checks"].values())
    assert len(result.summary["warnings"]) == 1  # of the fit


def test_regional_gives_its_prototypes_values():
    result = madiam.run("model=regional", "study=diagnostics", "study.ar6=false")
    percent = [[22, 34, 62, 101], [43, 59, 87, 112], [26, 29, 31, 34], [48, 53, 57, 61], [44, 56, 72, 88]]
    assert (100 * cuts(result)).round().tolist() == percent
    assert (result.summary["figures"]["values_inside"], result.tables["diagnostics"]["role"][0]) == (14, "fitted")


def test_dice_cuts_what_its_cost_curve_says_in_any_dollars(commanded):
    """Barrage and Nordhaus (2024): abatement is (price / backstop)^(1/1.6), with 515 USD of 2019 in 2050."""
    result = commanded("model=dice2023 study=diagnostics")
    abatement = (PRICES[:, 1] * DEFLATOR[2019] / DEFLATOR[2010] / 515) ** (1 / 1.6)
    assert cuts(result)[:, 1] == pytest.approx(abatement, abs=0.003)  # the cost of abating lowers output a little
    assert set(result.tables["diagnostics"]["role"]) == {"check"}
    other = madiam.run("model=dice2023", "study=diagnostics", "study.ar6=false", "price_year=2025", "+part=tipping")
    assert cuts(other) == pytest.approx(cuts(result), abs=1e-6)


@pytest.mark.parametrize("model", ["netzero", "madiam2025", "dice2023"])
def test_the_page_has_the_studys_numbers(commanded, model):
    result, column = commanded(f"model={model} study=diagnostics"), ["netzero", "madiam2025", "dice2023"].index(model)
    cells = [line.split(" | ")[-3:] for line in PAGE.splitlines() if re.search(r"\d\) \| \S+ \| \S+ \| \S+ \|$", line)]
    shown = [row[column].strip(" |") for row in cells]
    table, ar6 = result.tables["diagnostics"], result.tables["ar6"].dropna(subset="lower_quartile")
    values = [f"{100 * cut:.1f}" for cut in table["cut"]] + [f"{value:z.1f}" for value in ar6["value"]]
    verdicts = [*table["verdict"], *ar6["verdict"]]
    assert shown == [v if verdict == "inside" else f"**{v}**" for v, verdict in zip(values, verdicts, strict=True)]


@pytest.mark.parametrize(
    ("overrides", "year"),
    [("", 2020), ("toy.tax=indexed", 2020), ("toy.price_year=null study.price_year=2019", 2019)],
)
def test_a_users_model_gets_each_price_in_its_own_dollars_with_no_damage(overrides, year):
    result = toy(*overrides.split())
    assert cuts(result) == pytest.approx(PRICES * DEFLATOR[year] / DEFLATOR[2010] / 400, rel=1e-5)
    assert result.summary["warnings"] == []
    verdicts = result.tables["diagnostics"]["verdict"]
    assert (verdicts == "below").sum() > 10 and f" {(verdicts == 'below').sum()} " in result.summary["answer"][0]
    assert "less" in result.summary["answer"][0]


def test_a_model_with_a_constant_tax_gets_the_constant_prices():
    result = toy("toy.tax=level")
    assert cuts(result) == pytest.approx(PRICES[2:4] * DEFLATOR[2020] / DEFLATOR[2010] / 400)
    assert (result.summary["figures"]["values_compared"], len(result.summary["warnings"])) == (8, 1)


@pytest.mark.parametrize(
    ("override", "word"), [("toy.price_year=null", "price_year"), ("toy.names_damage=false", "amage")]
)
def test_what_spoils_the_comparison_is_warned_of(override, word):
    (warning,) = toy(override).summary["warnings"]
    assert word in warning


def test_a_price_that_is_not_solved_is_left_out_and_named(monkeypatch):
    solve = Experiment.solve

    def failing(self, path, start):
        if path.name == "c80_growing":
            raise madiam.SolveError("No optimum.")
        return solve(self, path, start)

    monkeypatch.setattr(Experiment, "solve", failing)
    result = toy()
    assert "c80_growing" not in set(result.tables["diagnostics"]["price"])
    assert (result.summary["figures"]["values_compared"], len(result.summary["warnings"])) == (16, 1)


@pytest.mark.parametrize(
    ("overrides", "named"),
    [
        ("model=priced toy.tax=none", "instrument"),
        ("model=priced time.horizon=50", "time.horizon"),
        ("model=priced study.price_year=2010", "study.price_year"),
        ("model=dice2023 tax.usd_per_tco2=50", "tax.usd_per_tco2"),
        ("model=dice2023 damage.coefficient=0.01", "damage.coefficient"),
        ("model=dice2023 scenario=limit2", "limits.warming"),
        ("model=netzero scenario=cap", r"cap\.\w+"),
        ("model=netzero scenario=subsidy", "subsidy.usd_per_tco2"),
    ],
)
def test_refusals_name_the_cause(overrides, named):
    with pytest.raises(madiam.InputError, match=named):
        madiam.run("study=diagnostics", *overrides.split(), config_dir=TOY)
