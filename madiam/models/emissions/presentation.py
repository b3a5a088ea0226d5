"""What the module's columns mean, and how they are drawn."""

from dataclasses import replace

from madiam.metrics.indicators import IndicatorInputs, Source
from madiam.record.charts import Chart, Line, Panel
from madiam.record.record import Column, Findings


def _flow(label: str, iamc: str) -> Column:
    return Column(label, "GtCO2/yr", (f"Emissions|CO2{iamc}", "Mt CO2/yr", 1000.0))


LABELS = {
    "gross_output_tn_usd": Column("Gross output", "trillion USD/yr", ("GDP|PPP", "billion USD/yr", 1000.0)),
    "intensity_growth_per_yr": Column("Growth of carbon intensity", "1/yr"),
    "carbon_intensity_kgco2_per_usd": Column("Carbon intensity", "kgCO2/USD"),
    "energy_emissions_gtco2": _flow("Net energy emissions", "|Energy"),
    "non_energy_emissions_gtco2": _flow("Non-energy emissions", "|Industrial Processes"),
    "industrial_emissions_gtco2": _flow("Industrial emissions", "|Energy and Industrial Processes"),
    "land_emissions_gtco2": _flow("Land emissions", "|AFOLU"),
    "emissions_gtco2": _flow("Total emissions", ""),
    "cumulative_industrial_gtc": Column("Cumulative industrial emissions", "GtC"),
    "cumulative_land_gtc": Column("Cumulative land emissions", "GtC"),
    "cumulative_gtc": Column("Cumulative emissions", "GtC"),
    "mean_emissions_gtco2": Column("Mean emissions", "GtCO2/yr"),
    "added_carbon_gtc": Column("Emitted during the run", "GtC"),
    "final_cumulative_gtc": Column("Cumulative emissions at the end", "GtC"),
}

INDICATOR_INPUTS = IndicatorInputs(
    Source("emissions_gtco2"), Source("gross_output_tn_usd"), covered_emissions=Source("industrial_emissions_gtco2")
)

SOURCES = (
    Line("emissions_gtco2", "Total"),
    Line("energy_emissions_gtco2", "Energy", dashed=True),
    Line("non_energy_emissions_gtco2", "Non-energy"),
    Line("land_emissions_gtco2", "Land"),
)
STOCKS = (
    Line("cumulative_gtc", "Total"),
    Line("cumulative_industrial_gtc", "Industry", dashed=True),
    Line("cumulative_land_gtc", "Land"),
)
CHART = Chart(
    "WITNESS carbon emissions",
    (
        Panel("Emissions", "GtCO2/yr", SOURCES),
        Panel("Cumulative emissions", "GtC", STOCKS),
        Panel("Carbon intensity of output", "kgCO2/USD", (Line("carbon_intensity_kgco2_per_usd", "Intensity"),)),
        Panel("Gross output", "trillion USD/yr", (Line("gross_output_tn_usd", "Output"),)),
    ),
    "Output, energy and land are given. Only non-energy emissions follow from the carbon intensity.",
    columns=2,
)


def with_price_year(findings: Findings, year: int | None) -> Findings:
    """Output is in the dollars of its file. The intensity is in those of emissions.calibration_output."""
    if year is None:
        return findings + Findings(notes=["The price year of the dollars in output and carbon intensity is unknown."])
    labels = {
        name: replace(column, unit=column.unit.replace("USD", f"USD_{year}"))
        for name, column in findings.labels.items()
        if name != "carbon_intensity_kgco2_per_usd"
    }
    output = replace(CHART.panels[-1], y_label=f"trillion USD of {year}/yr")
    charts = [replace(CHART, panels=(*CHART.panels[:-1], output)), *findings.charts[1:]]
    note = (
        f"Output is in US dollars of {year}, written USD_{year}. The carbon intensity is calibrated on "
        "emissions.calibration_output, whose price year is unknown, and nothing is converted between the two."
    )
    return replace(findings, labels=findings.labels | labels, charts=charts, notes=[*findings.notes, note])
