"""The base of both MADIAMs that start in 2025: their tax, and the columns, figures and notes that they share."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from madiam.control.problem import Solution
from madiam.extensible import Part
from madiam.instruments import policies, policy_title
from madiam.metrics.indicators import Source
from madiam.model import Model
from madiam.models.madiam import presentation as paper
from madiam.models.madiam.presentation import is_on, reinvestment_remarks
from madiam.models.madiam.shared import BusinessModel
from madiam.models.madiam2025 import tax_text
from madiam.models.madiam2025.social_cost import social_costs
from madiam.policy import early_tax_warnings, register_tax
from madiam.record.charts import Line, Panel
from madiam.record.formatting import shown_factor
from madiam.record.record import Column, Findings
from madiam.settings import Settings

FIRST_YEAR, LAST_SHOWN_YEAR = 2025, 2150
TRANSFERS_UNTIL, LEAST_TRANSFER = 2100, 1e-5  # the second of output
REBOUND = 1.1  # of the lowest emissions
HEADLINE = ("emissions_gtco2", "co2_ppm", "warming_k", "damage_share")
PRICE = "carbon_price_usd_per_tco2"
MT, MONEY, BILLIONS = "Mt CO2/yr", "trillion USD/yr", "billion USD_2025/yr"
FOSSIL = Column("Fossil CO2 emissions", "GtCO2/yr", ("Emissions|CO2|Energy and Industrial Processes", MT, 1e3))
CARBON_PRICE = Column("Carbon price", "USD/tCO2", ("Price|Carbon", "USD_2025/t CO2", 1.0))
COLUMNS = {
    "land_emissions_gtco2": Column("Land-use emissions", "GtCO2/yr", ("Emissions|CO2|AFOLU", MT, 1e3)),
    "gross_output_tn_usd": Column("Gross output, before damage and energy costs", MONEY),
    "gdp_tn_usd": Column("GDP, net of damage and energy costs", MONEY, ("GDP|MER", BILLIONS, 1e3)),
    "consumption_tn_usd": Column("Consumption", MONEY, ("Consumption", BILLIONS, 1e3)),
    **paper.columns("employment", "nonfossil_share"),
    "z": Column("Non-fossil share of business's energy investment", "share"),
    "scc_usd_per_tco2": Column("Social cost of carbon", "USD/tCO2"),
    "revenue_tn_usd": Column("Revenue", MONEY, ("Revenue|Government|Tax|Carbon", BILLIONS, 1e3)),
    "tax_share": Column("Revenue against output", "share"),
    "rebate_share": Column("Revenue to households", "share"),
    "refund_share": Column("Revenue to business", "share"),
    "reinvested_share": Column("Revenue reinvested", "share"),
    **paper.columns("wage_share", "dividend_share", "damage_share", "energy_cost_share", "business_energy_investment"),
    "energy_use_gtco2": Column("Energy use, as if all fossil", "GtCO2/yr"),
    **paper.columns("fossil_resources_gtc"),
    "productivity_index": Column("Labour productivity", "2025 = 1"),
    "labour_index": Column("Labour supply", "2025 = 1"),
    "welfare_to_date": Column("Discounted utility of consumption since 2025", "1"),
}
ROLES = replace(
    paper.ROLES,
    emissions=Source("emissions_gtco2"),
    output=Source("gross_output_tn_usd"),
    gdp=Source("gdp_tn_usd"),
    population=Source("labour_index", index=True),
    energy=Source("energy_use_gtco2", index=True),
    carbon_price=Source(PRICE),
    consumption=Source("consumption_tn_usd"),
    social_cost=Source("scc_usd_per_tco2"),
    welfare=Source("welfare_to_date"),
    price_figure="scc_2025_usd_per_tco2",
    shown_until=LAST_SHOWN_YEAR,
)
CROWDING_OUT = [
    "Business offsets reinvested revenue by building more fossil capacity with its own funds. So that revenue cuts "
    "little until it funds nearly all new capacity, and emissions can even be higher than without it.",
    "Reinvested revenue is spent on top of the energy bill, which it does not lower, so it costs more than other uses.",
]
ORIGIN = "This model is our own extension of MADIAM. It has not been published or refereed."


class SmallFirms(BusinessModel):
    """A MADIAM from the world of 2025, whose firms take damage and technology as given. It declares an `Economy`."""

    SHORTEST_HORIZON: int  # years; a shorter one moves the figures of 2100 noticeably
    FOSSIL_COLUMN: str

    def __init__(self, title: str, settings: Settings, peaks_until: int, parts: Sequence[Part] = ()) -> None:
        super().__init__(title, settings, FIRST_YEAR, headline=HEADLINE, peaks_until=peaks_until, parts=parts)
        self.price_year = FIRST_YEAR
        register_tax(
            self,
            describe=tax_text.describe,
            brief=tax_text.brief,
            title=tax_text.title,
            revenue=Source("revenue_tn_usd"),
        )

    def subtitle(self, solution: Solution) -> str:
        return policy_title(solution) or "no policy"

    def figures(self, solution: Solution) -> Findings:
        findings = Findings()
        findings.add_figure("warming_2100_k", solution.at("warming_k", 2100), Column("Warming in 2100", "K"))
        for year in self.scc_years:
            label = Column(f"Social cost of carbon in {year}", "USD_2025/tCO2")
            findings.add_figure(f"scc_{year}_usd_per_tco2", solution.at("scc_usd_per_tco2", year), label)
        label = Column("Welfare, the discounted utility of consumption", "1")
        findings.add_figure("welfare", float(solution["welfare_to_date"][-1]), label)
        label = Column(f"{self.outputs['emissions_gtco2'].label} in 2050", "GtCO2/yr")
        findings.add_figure("emissions_2050_gtco2", solution.at("emissions_gtco2", 2050), label)
        return findings

    def findings(self, solution: Solution, changed: frozenset[str]) -> Findings:
        findings = reinvestment_remarks(solution, self.peaks_until or np.inf)
        findings.notes += [
            "This model is our own extension of MADIAM, and no published one; see docs/netzero.md.",
            "Firms maximise the utility of their dividends, which is reported as the objective. Social welfare, the "
            "utility of all consumption, is reported as welfare.",
            *_policy_notes(solution),
            *_rebound_notes(solution, self.FOSSIL_COLUMN),
        ]
        if solution["reinvested_share"].max() > LEAST_TRANSFER:
            findings.answer += CROWDING_OUT
        if is_on(solution, "tax"):
            findings.warnings += early_tax_warnings(self, solution[PRICE][0])
        if solution.years[-1] - solution.years[0] < self.SHORTEST_HORIZON:
            findings.warnings.append(
                "Business stops investing near the end of the horizon, and later damage is not counted. That shapes "
                "the years shown, the social cost of carbon and welfare. Take a time.horizon of "
                f"{self.SHORTEST_HORIZON} or more."
            )
        return findings + _transfer(solution) + social_costs(solution) + super().findings(solution, changed)


def _rebound_notes(solution: Solution, fossil: str) -> list[str]:
    """Say from when the column of fossil emissions rises again, if it does so in the years that are shown."""
    shown = solution.years <= LAST_SHOWN_YEAR
    years, e = solution.years[shown], solution[fossil][shown]
    falls = np.flatnonzero(np.diff(e) < 0)
    if not falls.size or e[-1] < max(REBOUND * e[trough := falls[-1] + 1], e[trough] + 0.1):
        return []
    return [
        f"Fossil emissions rise again after {years[trough]:g}, from {e[trough]:.1f} to {e[-1]:.1f} GtCO2/yr "
        f"in {years[-1]:g}."
    ]


def panel(model: Model, title: str, y_label: str, *columns: str, **options: Any) -> Panel:
    outputs = [(name, model.outputs[name]) for name in columns]
    lines = tuple(Line(name, o.label, shown_factor(o.unit), dashed=name.startswith("scc")) for name, o in outputs)
    return Panel(title, y_label, lines, x_max=LAST_SHOWN_YEAR, **options)


def warming_panel(model: Model) -> Panel:
    return panel(model, "Warming", f"°C since {model.warming_since}", "warming_k", marks=paper.limit_mark(model))


def economy_panels(model: Model) -> tuple[Panel, ...]:
    return (
        panel(model, "GDP and consumption", "Trillion USD a year", "gdp_tn_usd", "consumption_tn_usd", log=True),
        panel(model, "Employment", "% of labour supply", "employment"),
        panel(model, "Social cost of carbon, and the price", "USD/tCO2", "scc_usd_per_tco2", PRICE, log=True),
        panel(model, "Where the revenue goes", "% of output", "rebate_share", "refund_share", "reinvested_share"),
        panel(model, "Costs", "% of output", "damage_share", "energy_cost_share"),
    )


def _transfer(solution: Solution) -> Findings:
    """Money that moves between business and households changes growth, and can outweigh all that the climate does."""
    rebate = solution["rebate_share"][solution.years <= TRANSFERS_UNTIL]
    if rebate.mean() > LEAST_TRANSFER:
        text = (
            "Only business invests here, so revenue paid to households lowers growth, and the gains with it. That is "
            "this model's view, and no general finding. To leave it out, set tax.to_business=1."
        )
        return Findings(answer=[text])
    if rebate.mean() < -LEAST_TRANSFER:
        text = (
            f"Households pay business up to {-rebate.min():.1%} of output a year. Only business invests here, so that "
            "transfer raises growth, and can be most of the gain. To leave it out, set tax.to_business=1."
        )
        return Findings(warnings=[text])
    return Findings()


def _policy_notes(solution: Solution) -> list[str]:
    notes, on = [], policies(solution)
    model: Any = solution.problem.model
    idle = [key for key in ("tax.growth", "tax.to_business") if key in model.settings.changed]
    if idle and not on:
        notes.append(f"There is no price, so {' and '.join(idle)} can have no effect.")
    if any(instrument.is_limit for instrument in on):
        notes.append("Business obeys the limit by itself. For the price that meets it, use study=optimal_tax.")
    return notes
