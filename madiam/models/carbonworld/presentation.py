"""CarbonWorld's columns, figures and charts."""

from typing import Any

import numpy as np

from madiam.control.problem import Solution
from madiam.metrics.indicators import Source
from madiam.record.charts import Chart, Line, Panel
from madiam.record.record import Column, Findings, KeyFigure
from madiam.roles import Roles

NOISE = 1e-9  # what floating point leaves of an exact zero
ON_PEAK = 1e-6  # ppm; the years on a ceiling differ by less
HEADLINE = ("co2_ppm", "emissions_gtco2", "carbon_price_usd_per_tco2", "relative_price")
ROLES = Roles(Source("emissions_gtco2"), carbon_price=Source("carbon_price_usd_per_tco2"))
SINK_NOTE = (
    "CarbonWorld's sink acts on all CO2 in the air, not on the excess, so it absorbs far too much. "
    "Its concentrations are not a guide to policy."
)
MONEY_NOTES = (
    "The price year of CarbonWorld's dollars is unknown: its listing gives none.",
    "Carbon revenue is the carbon price times emissions: what a tax at that price would raise. The model levies none.",
)
COLUMNS = {
    "co2_ppm": Column("CO2 concentration", "ppm", ("Concentration|CO2", "ppm", 1.0)),
    "emissions_gtco2": Column("CO2 emissions", "GtCO2/yr", ("Emissions|CO2", "Mt CO2/yr", 1e3)),
    "unabated_emissions_gtco2": Column("Emissions with no mitigation", "GtCO2/yr"),
    "energy_demand_ej": Column("Energy demand before efficiency gains", "EJ/yr"),
    "energy_use_ej": Column("Energy use", "EJ/yr", ("Primary Energy", "EJ/yr", 1.0)),
    "emitting_energy_ej": Column("Emitting energy", "EJ/yr"),
    "zero_co2_energy_ej": Column("Zero-CO2 energy", "EJ/yr"),
    "saved_energy_ej": Column("Energy saved by efficiency", "EJ/yr"),
    "total_abatement_gtco2": Column("Total abatement", "GtCO2/yr"),
    "efficiency_credit_gtco2": Column("Abatement credited to efficiency", "GtCO2/yr"),
    "marginal_cost_usd_per_tco2": Column("Marginal abatement cost", "USD/tCO2"),
    "abatement_cost_tn_usd": Column("Abatement cost", "trillion USD/yr"),
    "carbon_price_usd_per_tco2": Column("Carbon price", "USD/tCO2", ("Price|Carbon", "USD/t CO2", 1.0)),
    "energy_price_usd_per_gj": Column("Energy price", "USD/GJ"),
    "relative_price": Column("Relative energy price", "1"),
    "scaled_price": Column("Relative price scaled by efficiency", "1"),
    "cost_trend": Column("Relative price scaled by demand", "1"),
    "carbon_intensity_tco2_per_gj": Column("Emissions per energy demand", "tCO2/GJ"),
}


def without_noise(values: Any) -> np.ndarray:
    return np.where(np.abs(values) > NOISE, values, 0.0)


def figures(solution: Solution) -> Findings:
    findings = Findings()
    for name, value, label, unit in (
        ("discounted_cost_tn_usd", -solution.objective, "Discounted abatement cost", "trillion USD"),
        ("final_co2_ppm", solution["co2_ppm"][-1], f"CO2 in {solution.years[-1]:g}", "ppm"),
        ("lowest_zero_co2_energy_ej", solution["zero_co2_energy_ej"].min(), "Least zero-CO2 energy", "EJ/yr"),
    ):
        findings.add_figure(name, float(without_noise(value)), Column(label, unit))
    return findings


def opening(solution: Solution, abatement: str) -> Findings:
    """`abatement` says which it is, as the subject of a sentence."""
    years, co2, price = solution.years, solution["co2_ppm"], solution["carbon_price_usd_per_tco2"].max()
    peak_year, dearer = years[(co2 > co2.max() - ON_PEAK).argmax()], solution["relative_price"].max() - 1
    top = "is still rising in the last year, at" if peak_year == years[-1] else f"peaks in {peak_year:g} at"
    answer = [
        f"{abatement} costs {-solution.objective:z,.2f} trillion USD from {years[0]:g} to {years[-1]:g}, discounted "
        f"at {100 * solution.values['economy.discount_rate']:.3g}% a year.",
        "Efficiency has no cost in this model.",
        f"CO2 {top} {co2.max():,.0f} ppm.",
        f"The carbon price reaches {price:z,.1f} USD/tCO2, and energy becomes up to {dearer:z.1%} dearer.",
    ]
    rows = [
        KeyFigure("Discounted cost of abatement", "trillion USD", float(without_noise(-solution.objective))),
        KeyFigure("Highest CO2 concentration", "ppm", co2.max()),
        KeyFigure("Highest carbon price", "USD/tCO2", price),
        KeyFigure("Largest rise in the price of energy", "share", float(without_noise(dearer))),
    ]
    return Findings(answer=answer, key_figures=rows)


def charts(title: str, ceiling: dict[str, float]) -> list[Chart]:
    mix = (
        Line("emitting_energy_ej", "Emitting"),
        Line("zero_co2_energy_ej", "Zero-CO2"),
        Line("saved_energy_ej", "Saved"),
        Line("energy_demand_ej", "Demand", dashed=True),
    )
    emissions = Line("emissions_gtco2", "Emissions"), Line("unabated_emissions_gtco2", "No mitigation", dashed=True)
    main = (
        Panel("CO2 concentration", "ppm", (Line("co2_ppm", "Concentration"),), marks=ceiling),
        Panel("Relative energy price", "No mitigation = 1", (Line("relative_price", "Price"),)),
        Panel("CO2 emissions", "GtCO2/yr", emissions),
        Panel("Energy mix", "EJ/yr", mix),
    )
    abated = Line("total_abatement_gtco2", "Total"), Line("efficiency_credit_gtco2", "Credited to efficiency")
    prices = (
        Line("carbon_price_usd_per_tco2", "Price"),
        Line("marginal_cost_usd_per_tco2", "Marginal cost", dashed=True),
    )
    costs = (
        Panel("Abatement", "GtCO2/yr", abated),
        Panel("Carbon price", "USD/tCO2", prices),
        Panel("Abatement cost", "trillion USD/yr", (Line("abatement_cost_tn_usd", "Cost"),)),
        Panel("Price scaled by efficiency", "No mitigation = 1", (Line("scaled_price", "Scaled price"),)),
    )
    return [Chart(title, main, columns=2), Chart("Abatement and its cost", costs, columns=2)]
