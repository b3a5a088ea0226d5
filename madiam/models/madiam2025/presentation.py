"""The columns, figures, words and charts of MADIAM from 2025."""

from typing import Any

import numpy as np

from madiam.control.problem import Solution
from madiam.metrics.indicators import Source
from madiam.model import Model
from madiam.models.madiam.presentation import describe_timing, reinvestment_remarks
from madiam.record.charts import Chart, Line, Panel
from madiam.record.formatting import shown_factor
from madiam.record.record import Column, Findings
from madiam.roles import Roles
from madiam.units import CO2_PER_C

LAST_SHOWN_YEAR, LAST_PEAK_YEAR = 2150, 2300
SHORTEST_HORIZON = 500  # years; a shorter one moves the figures of 2100 by 1% or more
SCC_YEARS = (2025, 2030, 2050, 2100)
PRICE = "carbon_price_usd_per_tco2"
HEADLINE = ("emissions_gtco2", "co2_ppm", "warming_k", "damage_share")
_MT, _MONEY, _BILLIONS = "Mt CO2/yr", "trillion USD/yr", "billion USD_2025/yr"
COLUMNS = {
    PRICE: Column("Carbon price", "USD/tCO2", ("Price|Carbon", "USD_2025/t CO2", 1.0)),
    "emissions_gtco2": Column(
        "Fossil CO2 emissions", "GtCO2/yr", ("Emissions|CO2|Energy and Industrial Processes", _MT, 1e3)
    ),
    "total_emissions_gtco2": Column("CO2 emissions with land use", "GtCO2/yr", ("Emissions|CO2", _MT, 1e3)),
    "gross_output_tn_usd": Column("Output before damage and energy costs", _MONEY),
    "consumption_tn_usd": Column("Consumption", _MONEY, ("Consumption", _BILLIONS, 1e3)),
    "employment": Column("Employment", "share"),
    "nonfossil_share": Column("Non-fossil share of energy", "share"),
    "z": Column("Non-fossil share of business's energy investment", "share"),
    "scc_usd_per_tco2": Column("Social cost of carbon", "USD/tCO2"),
    "revenue_tn_usd": Column("Revenue", _MONEY, ("Revenue|Government|Tax|Carbon", _BILLIONS, 1e3)),
    "tax_share": Column("Revenue against output", "share"),
    "rebate_share": Column("Revenue to households", "share"),
    "refund_share": Column("Revenue to business", "share"),
    "reinvested_share": Column("Revenue reinvested", "share"),
    "wage_share": Column("Wages", "share"),
    "dividend_share": Column("Dividends", "share"),
    "damage_share": Column("Climate damage", "share"),
    "energy_cost_share": Column("Energy cost", "share"),
    "nonfossil_premium_usd_per_tco2": Column("Extra cost of the next non-fossil unit", "USD/tCO2"),
    "nonfossil_cost_index": Column("Non-fossil premium at a given share", "2025 = 1"),
    "business_energy_investment": Column("Energy investment left to business", "1/yr"),
    "energy_use_gtco2": Column("Energy use, as if all fossil", "GtCO2/yr"),
    "fossil_resources_gtc": Column("Fossil resources", "GtC"),
    "productivity_index": Column("Labour productivity", "2025 = 1"),
    "labour_index": Column("Labour supply", "2025 = 1"),
    "welfare_to_date": Column("Discounted utility of consumption since 2025", "1"),
}
ROLES = Roles(
    emissions=Source("total_emissions_gtco2"),
    covered_emissions=Source("emissions_gtco2"),
    output=Source("gross_output_tn_usd"),
    population=Source("labour_index", index=True),
    energy=Source("energy_use_gtco2", index=True),
    carbon_price=Source(PRICE),
    revenue_share=Source("tax_share"),
    warming=Source("warming_k"),
    consumption=Source("consumption_tn_usd"),
    employment=Source("employment"),
    damage=Source("damage_share"),
    abatement=Source("nonfossil_share"),
    social_cost=Source("scc_usd_per_tco2"),
    wages=Source("wage_share"),
    dividends=Source("dividend_share"),
    rebate=Source("rebate_share"),
    welfare=Source("welfare_to_date"),
    price_figure="scc_2025_usd_per_tco2",
    shown_until=LAST_SHOWN_YEAR,
)


def figures(solution: Solution) -> Findings:
    def value(column: str, year: int) -> float:
        return float(np.interp(year, solution.years, solution[column]))

    findings = Findings()
    findings.add_figure("warming_2100_k", value("warming_k", 2100), Column("Warming in 2100", "K"))
    for year in SCC_YEARS:
        label = Column(f"Social cost of carbon in {year}", "USD_2025/tCO2")
        findings.add_figure(f"scc_{year}_usd_per_tco2", value("scc_usd_per_tco2", year), label)
    label = Column("Fossil CO2 emissions in 2050", "GtCO2/yr")
    findings.add_figure("emissions_2050_gtco2", value("emissions_gtco2", 2050), label)
    label = Column("Welfare, the discounted utility of consumption", "1")
    findings.add_figure("welfare", float(solution["welfare_to_date"][-1]), label)
    return findings


def remarks(solution: Solution) -> Findings:
    findings, has_price = reinvestment_remarks(solution, PRICE, LAST_PEAK_YEAR), solution[PRICE].any()
    findings.notes += [
        "This model is our own extension of MADIAM, and no published one; see docs/madiam2025.md. Its objective is "
        "that of business, the utility of dividends. Society's is the figure welfare.",
        "The social cost of carbon is the present value of the damage that one more tonne does along this run.",
        "Fossil plant retires only as it wears out, which limits how fast any policy can cut emissions.",
    ]
    if solution["rebate_share"].max() > 1e-6:
        findings.notes.append(
            "Only business invests here, so revenue paid to households lowers growth. That is this model's view, and "
            "no general finding. Compare tax.to_business=1."
        )
    if solution["reinvested_share"].any():
        findings.notes.append("Reinvested revenue partly replaces plant that business would have built anyway.")
    if not has_price and (solution.values["tax.to_business"] or solution.values.get("tax.growth")):
        findings.notes.append("There is no price, so its growth and the use of its revenue have no effect.")
    if solution.problem.model.limits:
        findings.notes.append(
            "Business obeys the limit itself, with no price. For the price that meets it, use study=optimal_tax."
        )
    late = solution["emissions_gtco2"][(solution.years >= 2075) & (solution.years <= LAST_SHOWN_YEAR)]
    if late.size and late[-1] > 1.1 * late.min():
        findings.notes.append("Emissions rise again after 2075, as output outgrows the gains in energy efficiency.")
    if solution.years[-1] - solution.years[0] < SHORTEST_HORIZON:
        findings.warnings.append(
            "Business stops investing near the end of the horizon, and later damage is not counted. That shapes the "
            f"years shown, the social cost of carbon and welfare. Take a time.horizon of {SHORTEST_HORIZON} or more."
        )
    return findings


def subtitle(solution: Solution) -> str:
    values = solution.values
    if not solution[PRICE].any():
        return "a limit, with no price" if solution.problem.model.limits else "no policy"
    parts = [_level(solution)]
    if growth := values.get("tax.growth"):
        parts[0] += f" {'rising' if growth > 0 else 'falling'} {100 * abs(growth):.3g}% a year"
    if (start := values.get("tax.ramp_start", 2025)) > 2025:
        parts.append(f"from {start:g}")
    return ", ".join([*parts, _uses(values, short=True)])


def describe_tax(solution: Solution) -> tuple[str, float] | None:
    values = solution.values
    if not solution[PRICE].any():
        return None
    timing, start = describe_timing(solution, PRICE)
    if (growth := values.get("tax.growth")) and values["tax.growth_until"] > values["tax.ramp_end"]:
        until = min(values["tax.growth_until"], solution.years[-1])
        timing += (
            f" and then {'rising' if growth > 0 else 'falling'} by {100 * abs(growth):.3g}% a year, to "
            f"{np.interp(until, solution.years, solution[PRICE]):,.0f} in {until:g}"
        )
    return f"a carbon price of {_level(solution)} in dollars of 2025, {timing}, with {_uses(values)}", start


def _level(solution: Solution) -> str:
    for key, factor in (("tax.usd_per_tco2", 1), ("tax.usd_per_tc", 1 / CO2_PER_C)):
        if key in solution.values:
            return f"{factor * solution.values[key]:.4g} USD/tCO2"
    return f"up to {solution[PRICE].max():.4g} USD/tCO2"


def _uses(values: dict[str, float], short: bool = False) -> str:
    sigma, business = values["tax.reinvest"], values["tax.to_business"]
    rest = {0.0: "to households", 1.0: "to business"}.get(business, f"{business:.0%} to business")
    if short:
        return f"{sigma:.0%} reinvested" + f", the rest {rest}" * bool(business) if sigma else f"revenue {rest}"
    rest = "paid " + rest + f" and {1 - business:.0%} to households" * (0 < business < 1)
    return (
        f"up to {sigma:.0%} of the revenue put into non-fossil plant and the rest {rest}"
        if sigma
        else f"the revenue {rest}"
    )


def charts(model: Model) -> list[Chart]:
    def panel(title: str, y_label: str, *columns: str, **options: Any) -> Panel:
        outputs = [(name, model.outputs[name]) for name in columns]
        lines = tuple(Line(name, o.label, shown_factor(o.unit), dashed=name.startswith("scc")) for name, o in outputs)
        return Panel(title, y_label, lines, x_max=LAST_SHOWN_YEAR, **options)

    limit = {} if model.settings.limits.warming is None else {"Limit": model.settings.limits.warming}
    since = model.outputs["warming_k"].label.removeprefix("Warming ")
    main = (
        panel("Carbon price", "USD/tCO2", PRICE),
        panel("Fossil CO2 emissions", "GtCO2/yr", "emissions_gtco2"),
        panel("Warming", f"K {since}", "warming_k", marks=limit),
        panel("Non-fossil energy", "% of all energy", "nonfossil_share"),
    )
    detail = (
        panel("Consumption", "Trillion USD a year", "consumption_tn_usd", log=True),
        panel("Employment", "% of labour supply", "employment"),
        panel("Social cost of carbon, and the price", "USD/tCO2", "scc_usd_per_tco2", PRICE, log=True),
        panel("Where the revenue goes", "% of output", "rebate_share", "refund_share", "reinvested_share"),
        panel("Costs", "% of output", "damage_share", "energy_cost_share"),
        panel("Learning", "Non-fossil premium, 2025 = 1", "nonfossil_cost_index"),
    )
    origin = "Our own extension of MADIAM, and no published model."
    return [Chart(model.title, main, origin, columns=2), Chart("The economy", detail, columns=2)]
