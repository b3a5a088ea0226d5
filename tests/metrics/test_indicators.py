"""Indicators of paths whose answers have a closed form."""

import numpy as np
import pandas as pd
import pytest

from madiam.metrics.indicators import IndicatorInputs, Source, indicators
from madiam.results.result import Result

YEARS = np.arange(2000, 2101, 10)
PATHS = pd.DataFrame(
    {
        "year": YEARS,
        "emissions": 40 - 0.4 * (YEARS - 2020),
        "output": 100 * np.exp(0.03 * (YEARS - 2020)),
        "people": 8000 * np.exp(0.01 * (YEARS - 2020)),
        "energy": 600.0,
        "price": 50.0,
        "take": 0.02,
    }
)
EMISSIONS = Source("emissions")
ALL = IndicatorInputs(EMISSIONS, Source("output"), Source("people", 1e-3), Source("energy"), Source("price"))


def found(inputs=ALL, paths=PATHS, baseline=None, budget=500, start=2020):
    return indicators(paths, inputs, baseline, budget_gtco2=budget, budget_year=start)


def table(findings):
    return findings.tables["indicators"].set_index("year")


@pytest.mark.parametrize("start", [2020, 2023.5])
def test_the_budget_of_a_linear_decline(start):
    def emitted(year):
        return 40 * (year - start) - 0.2 * ((year - 2020) ** 2 - (start - 2020) ** 2)

    findings = found(start=start)
    assert emitted(findings.figures["budget_exhausted_year"]) == pytest.approx(500)
    assert findings.figures["remaining_budget_2050_gtco2"] == pytest.approx(500 - emitted(2050))
    left = table(findings)["remaining_budget_gtco2"]
    assert left[2100] == pytest.approx(500 - emitted(2100))
    assert np.isnan(left[2010])


def test_a_budget_that_lasts_has_no_year():
    assert found(budget=5000).figures["budget_exhausted_year"] is None


def test_a_budget_that_runs_out_and_recovers_within_a_step_is_seen():
    paths = pd.DataFrame({"year": [2020, 2040], "emissions": [20.0, -20.0]})
    assert found(IndicatorInputs(EMISSIONS), paths, budget=75).figures["budget_exhausted_year"] == pytest.approx(2025)


def test_a_run_that_misses_the_budgets_start_has_no_budget():
    assert "budget_exhausted_year" not in found(start=1990).figures


def test_abatement_against_a_baseline_on_another_grid():
    findings = found(baseline=pd.DataFrame({"year": [2020, 2080], "emissions": [40.0, 100.0]}))
    assert findings.figures["abatement_2050_gtco2"] == pytest.approx(70 - 28)
    assert table(findings).loc[2050, "abated_share"] == pytest.approx(0.6)
    assert np.isnan(table(findings).loc[2090, "abatement_gtco2"])


def test_kaya_factors_multiply_to_emissions_and_their_growth_rates_add():
    findings = found()
    factors = table(findings).filter(like="kaya")
    assert factors.loc[2020].tolist() == pytest.approx([8, 12500, 6, 40 / 600])
    assert factors.prod(axis=1).to_numpy() / 1000 == pytest.approx(PATHS["emissions"])
    rates = [value for name, value in findings.figures.items() if name.startswith("kaya")]
    assert rates == pytest.approx([1, 2, -3, 100 * np.log(28 / 40) / 30])


def test_factors_that_rest_on_an_index_are_indices():
    factors = table(found(IndicatorInputs(EMISSIONS, Source("output", 7, index=True)))).filter(like="kaya")
    expected = {"kaya_output_index": np.exp(0.9), "kaya_carbon_intensity_index": 0.7 / np.exp(0.9)}
    assert factors.loc[2050].to_dict() == pytest.approx(expected)


def test_revenue_from_a_price_on_the_covered_emissions():
    inputs = IndicatorInputs(
        EMISSIONS, Source("output"), carbon_price=Source("price"), covered_emissions=Source("emissions", 0.5)
    )
    revenue = table(found(inputs)).filter(like="revenue").loc[2020].to_dict()
    assert revenue == pytest.approx({"carbon_revenue_trillion_usd": 1, "carbon_revenue_share": 0.01})


def test_an_output_index_gives_no_revenue_in_dollars():
    inputs = IndicatorInputs(EMISSIONS, Source("output", index=True), revenue_share=Source("take"))
    assert table(found(inputs)).filter(like="revenue").loc[2020].to_dict() == {"carbon_revenue_share": 0.02}


def test_a_model_without_emissions_gets_nothing():
    assert not any(vars(found(IndicatorInputs(output=Source("output")))).values())


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("emissions", [PATHS["emissions"], 0.0, 20 - 0.5 * (YEARS - 2000)])
def test_everything_is_labelled_and_drawn_even_where_emissions_end(emissions):
    paths = PATHS.assign(emissions=emissions)
    findings = found(paths=paths, baseline=PATHS)
    assert {*findings.figures, *table(findings)} == set(findings.labels)
    figure = Result.build("", "simulated", None, paths, findings).plot()
    assert sum(bool(axes.get_title("left")) for axes in figure.axes) == 4
