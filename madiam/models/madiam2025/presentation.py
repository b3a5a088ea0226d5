"""The columns, figures, notes and charts that only MADIAM from 2025 has."""

from dataclasses import replace

from madiam.control.problem import Solution
from madiam.metrics.indicators import Source
from madiam.model import Model
from madiam.models.madiam2025 import small_firms
from madiam.models.madiam2025.small_firms import PRICE, economy_panels, panel, warming_panel
from madiam.record.charts import Chart
from madiam.record.observed import WARMING_BEFORE_1850
from madiam.record.record import Column, Findings

LAST_PEAK_YEAR = 2300
WARMING_TODAY, MOST_WARMING_GAP = 1.39 + WARMING_BEFORE_1850, 0.25  # K since 1750, from memory
SUCCESSOR = (
    "MADIAM net zero (model=netzero) has replaced this model. This one cuts about half as much as the large assessment "
    "models at a moderate price, and cannot reach net zero in this century."
)
COLUMNS = {
    PRICE: small_firms.CARBON_PRICE,
    "emissions_gtco2": small_firms.FOSSIL,
    "total_emissions_gtco2": Column("CO2 emissions with land use", "GtCO2/yr", ("Emissions|CO2", small_firms.MT, 1e3)),
    **small_firms.COLUMNS,
    "nonfossil_premium_usd_per_tco2": Column("Extra cost of the next non-fossil unit", "USD/tCO2"),
    "nonfossil_cost_index": Column("Non-fossil premium at a given share", "2025 = 1"),
}
ROLES = replace(
    small_firms.ROLES, emissions=Source("total_emissions_gtco2"), covered_emissions=Source("emissions_gtco2")
)


def remarks(solution: Solution) -> Findings:
    note = "Fossil capacity retires only as it wears out, which limits how fast any policy can cut."
    findings = Findings(notes=[note])
    if abs(gap := solution["warming_k"][0] - WARMING_TODAY) > MOST_WARMING_GAP:
        findings.warnings.append(
            f"This climate starts at {solution['warming_k'][0]:.2f} °C in 2025, which is {abs(gap):.1f} °C "
            f"{'above' if gap > 0 else 'below'} the observed warming. Later warming, damage and the price "
            "that meets a limit are all off in that direction. model=netzero starts every climate from the observed."
        )
    return findings


def charts(model: Model) -> list[Chart]:
    main = (
        panel(model, "Carbon price", "USD/tCO2", PRICE),
        panel(model, "Fossil CO2 emissions", "GtCO2/yr", "emissions_gtco2"),
        warming_panel(model),
        panel(model, "Non-fossil energy", "% of all energy", "nonfossil_share"),
    )
    detail = (*economy_panels(model), panel(model, "Learning", "Non-fossil premium, 2025 = 1", "nonfossil_cost_index"))
    return [Chart(model.title, main, small_firms.ORIGIN, columns=2), Chart("The economy", detail, columns=2)]
