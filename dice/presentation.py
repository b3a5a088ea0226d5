"""DICE's columns, figures and charts."""

from dataclasses import replace
from typing import Any

import numpy as np

from madiam import Chart, Column, Findings, Line, Model, Panel, Roles, Solution, Source
from madiam.units import USD_PER_T

HEADLINE = ("emissions_gtco2", "co2_ppm", "warming_k", "damage_share")
TAX, SCC = "tax_usd_per_tco2", "scc_usd_per_tco2"
LAST_SHOWN_YEAR = 2200  # the last periods' controls have no benefit, and are arbitrary
SCC_YEARS = (2020, 2025, 2030, 2050, 2100)
ROLES = Roles(
    emissions=Source("emissions_gtco2"),
    output=Source("gross_output_tn_usd"),
    gdp=Source("net_output_tn_usd"),
    population=Source("population_millions", 1e-3),
    carbon_price=Source("carbon_price_usd_per_tco2"),
    covered_emissions=Source("industrial_emissions_gtco2"),
    warming=Source("warming_k"),
    consumption=Source("consumption_tn_usd"),
    damage=Source("damage_share"),
    abatement=Source("abatement"),
    social_cost=Source(SCC),
    marginal_welfare=Source("welfare_per_tn_usd"),
    price_figure="scc_2025_usd_per_tco2",
    shown_until=LAST_SHOWN_YEAR,
)


def columns(price_year: int | None, is_taxed: bool) -> dict[str, Column]:
    dollars, flow, mt = f"USD_{price_year}", "trillion USD/yr", "Mt CO2/yr"
    found = {
        "abatement_cap": Column("Cap on abatement", "share"),
        "emissions_gtco2": Column("CO2 emissions", "GtCO2/yr", ("Emissions|CO2", mt, 1e3)),
        "industrial_emissions_gtco2": Column(
            "Industrial emissions", "GtCO2/yr", ("Emissions|CO2|Energy and Industrial Processes", mt, 1e3)
        ),
        "land_emissions_gtco2": Column("Land-use emissions", "GtCO2/yr", ("Emissions|CO2|AFOLU", mt, 1e3)),
        "unabated_emissions_gtco2": Column("Emissions before abatement", "GtCO2/yr"),
        "carbon_price_usd_per_tco2": Column("Carbon price", "USD/tCO2", ("Price|Carbon", f"{dollars}/t CO2", 1.0)),
        SCC: Column("Social cost of carbon", "USD/tCO2"),
        "population_millions": Column("Population", "million", ("Population", "million", 1.0)),
        "capital_tn_usd": Column("Capital", "trillion USD", ("Capital Stock", f"billion {dollars}", 1e3)),
        "gross_output_tn_usd": Column("Gross output", flow),
        "net_output_tn_usd": Column(
            "GDP, net of damage and abatement", flow, ("GDP|PPP", f"billion {dollars}/yr", 1e3)
        ),
        "consumption_tn_usd": Column("Consumption", flow, ("Consumption", f"billion {dollars}/yr", 1e3)),
        "damage_share": Column("Climate damage", "share"),
        "abatement_cost_share": Column("Abatement cost", "share"),
        "welfare_per_tn_usd": Column("Welfare gained per trillion dollars", "1/trillion USD"),
    }
    if not is_taxed:
        return found
    # Where abatement is at its cap, its marginal cost is below the price that a tonne pays.
    tax = replace(found["carbon_price_usd_per_tco2"], label="Carbon tax")
    return {TAX: tax} | found | {"carbon_price_usd_per_tco2": Column("Marginal abatement cost", "USD/tCO2")}


def add_outputs(model: Model, values: dict[str, Any], inflation: float, tax: Any) -> None:
    """`values` are in the model's own dollars. `tax` is the given tax, or None."""
    if tax is not None:
        model.roles = replace(model.roles, tax=Source(TAX))
    for name, column in columns(model.price_year, tax is not None).items():
        factor = 1 / inflation if name == "welfare_per_tn_usd" else inflation if "USD" in column.unit else 1
        model.output(name, tax if name == TAX else factor * values[name], column.label, column.unit, column.iamc)


def figures(solution: Solution, price_year: int) -> Findings:
    findings, unit = Findings(), f"USD_{price_year}/tCO2"
    for year in dict.fromkeys((int(solution.years[0]), *SCC_YEARS)):
        scc = solution.at(SCC, year)
        findings.add_figure(f"scc_{year}_usd_per_tco2", scc, Column(f"SCC in {year}", unit))
    findings.add_figure("warming_2100_k", solution.at("warming_k", 2100), Column("Warming in 2100", "K"))
    return findings


def remarks(solution: Solution, price_year: int) -> Findings:
    findings = Findings()
    findings.notes.append(
        f"The social cost of carbon (SCC) is the consumption that society would give up, in that year, to avoid one "
        f"tonne of CO2: positive is harm, in dollars of {price_year}. It includes the shadow price of any limit."
    )
    cap = solution["abatement_cap"]
    if (capped := solution.years[(abs(solution["abatement"] - cap) < 1e-6) & (cap < 1)]).size:
        findings.notes.append(
            f"From {capped[0]:g} to {capped[-1]:g} abatement is at the model's cap (abatement.caps). There the "
            "cap sets the marginal cost of abatement, and neither the SCC nor a tax does."
        )
    if solution.status == "simulated" and TAX in solution.columns:
        cost, tax = solution["carbon_price_usd_per_tco2"], solution[TAX]
        if not (np.isclose(cost, tax, 1e-3, 1e-3) | (solution["abatement"] > cap - 1e-6))[:-1].all():
            findings.warnings.append(
                "The given abatement replaces what the tax would bring about, so this run does not show the tax's "
                "effect. For that, leave out study=simulate."
            )
    if "limits.budget_gtco2" in solution.values and solution.status == "optimal":
        price = USD_PER_T * solution.shadow_price("carbon budget") / float(solution["welfare_per_tn_usd"][0])
        label = Column(f"Shadow price of the budget in {solution.years[0]:g}", f"USD_{price_year}/tCO2")
        findings.add_figure("budget_price_usd_per_tco2", price, label)
    return findings


def losses(model: Model) -> tuple[Line, Line]:
    cost = "abatement_cost_share"
    return Line("damage_share", "Climate damage", 100), Line(cost, model.outputs[cost].label, 100)


def charts(model: Model) -> list[Chart]:
    price_year = model.price_year

    def panel(title: str, y_label: str, *lines: Line, **options: Any) -> Panel:
        return Panel(title, y_label, lines, x_max=min(LAST_SHOWN_YEAR, model.grid.years[-1] - 50), **options)

    limit, since = model.settings.limits.warming, model.warming_since
    prices = (
        Line(SCC, "Social cost of carbon"),
        Line("carbon_price_usd_per_tco2", model.outputs["carbon_price_usd_per_tco2"].label, dashed=True),
        *([Line(TAX, "Carbon tax")] if TAX in model.outputs else []),
    )
    emissions = Line("emissions_gtco2", "Emissions"), Line("unabated_emissions_gtco2", "Before abatement", dashed=True)
    main = (
        panel("Abatement", "% of emissions", Line("abatement", "Abatement rate", 100, steps=True)),
        panel("CO2 emissions", "GtCO2/yr", *emissions),
        panel(
            "Warming", f"K since {since}", Line("warming_k", "Warming"), marks={} if limit is None else {"Limit": limit}
        ),
        panel("Social cost of carbon", f"USD of {price_year} per tCO2", *prices),
    )
    money = Line("net_output_tn_usd", "GDP"), Line("consumption_tn_usd", "Consumption")
    economy = (
        panel("Output", f"Trillion USD of {price_year} a year", *money, log=True),
        panel("Losses", "% of gross output", *losses(model)),
        panel("Saving", "% of net output", Line("saving", "Saving rate", 100, steps=True)),
        panel("CO2 concentration", "ppm", Line("co2_ppm", "Concentration")),
    )
    return [Chart(model.title, main, columns=2), Chart("The economy", economy, columns=2)]
