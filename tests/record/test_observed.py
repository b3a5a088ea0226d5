"""Observations in a run's own unit and from its own baseline. Expected values are well-known figures, by hand."""

import pytest

from madiam.record.observed import PPM, YEARS, observed
from madiam.studies.climate_tests import history

ALL, FOSSIL = "Emissions|CO2", "Emissions|CO2|Energy and Industrial Processes"


def seen(label, unit, iamc, **others):
    labels = {"it": {"label": label, "unit": unit, "iamc": iamc}}
    labels |= {
        name: {"label": name, "unit": "", "iamc": [variable, "Mt CO2/yr", 1]} for name, variable in others.items()
    }
    found = observed({"labels": labels}, "it")
    return found and dict(zip(found.years.tolist(), found.values.tolist(), strict=True))


def test_emissions_are_in_the_unit_and_the_scope_of_the_column():
    """In 2010 fuels gave 9.1 GtC, which is 33.3 GtCO2, and land use 5.5 GtCO2 more."""
    assert seen("Emissions", "GtC/yr", [ALL, "Mt CO2/yr", 3664])[2010] == pytest.approx(9.1)
    assert seen("Fossil", "GtCO2/yr", [FOSSIL, "Mt CO2/yr", 1000])[2010] == pytest.approx(33.3, abs=0.05)
    assert seen("All", "GtCO2/yr", [ALL, "Mt CO2/yr", 1000], fuels=FOSSIL)[2010] == pytest.approx(38.8, abs=0.05)
    assert seen("Power", "Mt CO2/yr", [f"{ALL}|Energy|Supply|Electricity", "Mt CO2/yr", 1]) is None
    assert seen("Emissions", "GtC/yr", None) is None


def test_warming_is_counted_from_the_baseline_of_the_run():
    """IPCC AR6 has 1.09 K for 2011-2020 above 1850-1900, and 0.1 K more since 1750."""

    def warming(label):
        return seen(label, "K", ["Temperature|Global Mean", "K", 1])

    assert warming("Warming since 1850-1900")[2015] == pytest.approx(1.09, abs=0.025)
    assert warming("Warming since 1750")[2015] == pytest.approx(1.19, abs=0.025)
    assert warming("Warming since 1915")[1915] == 0
    assert warming("Warming") is warming("Warming since 1600") is None


def test_concentrations_are_those_that_the_climates_are_tested_on():
    both = {year: ppm for year, ppm in zip(YEARS, PPM, strict=True) if year in history.PPM}
    assert len(both) > 8 and both.items() <= history.PPM.items()
