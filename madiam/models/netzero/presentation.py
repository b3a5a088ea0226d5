"""The columns, figures, notes and charts of MADIAM net zero."""

from dataclasses import replace
from typing import Any

from madiam.control.problem import Solution
from madiam.metrics.indicators import Source
from madiam.model import Model
from madiam.models.madiam.presentation import is_on
from madiam.models.madiam2025 import small_firms
from madiam.models.madiam2025.small_firms import MONEY, PRICE, economy_panels, panel, warming_panel
from madiam.models.netzero.cap_text import PERMITS
from madiam.record.charts import Chart, Line, Panel
from madiam.record.record import Column, Findings

MOST_WASTE = 0.5  # of energy use at unchanged prices. From about there on a higher subsidy emits more
COLUMNS = {
    PRICE: small_firms.CARBON_PRICE,
    "emissions_gtco2": Column("Net CO2 emissions", "GtCO2/yr", ("Emissions|CO2", small_firms.MT, 1e3)),
    "fossil_emissions_gtco2": small_firms.FOSSIL,
    **small_firms.COLUMNS,
    "priced_emissions_gtco2": Column("Fossil CO2 less removal, which pays the price", "GtCO2/yr"),
    "stranded_tn_usd": Column("Stranded capital", MONEY),
    "cumulative_stranded_tn_usd": Column("Capital stranded since 2025", "trillion USD"),
    "retirement_rate": Column("Early retirement of fossil capacity", "1/yr"),
    "energy_saving_rate": Column("Rate of energy saving", "1/yr"),
    "energy_saved_share": Column("Energy saved", "share"),
    "subsidy_usd_per_tco2": Column("Subsidy for non-fossil energy", "USD/tCO2"),
    "subsidy_tn_usd": Column("Subsidy paid", MONEY),
    "nonfossil_cost_usd_per_tco2": Column("Cost of the next non-fossil unit", "USD/tCO2"),
    "nonfossil_cost_index": Column("Cost of non-fossil energy at a given share", "2025 = 1"),
}
ROLES = replace(
    small_firms.ROLES,
    covered_emissions=Source("priced_emissions_gtco2"),
    removal=Source("removal_gtco2"),
    stranded=Source("stranded_tn_usd"),
)


def figures(solution: Solution) -> Findings:
    # Retirement moves in steps, so a sum over the rows of stranded_tn_usd would be off by a tenth.
    findings, label = Findings(), Column("Capital stranded until 2100", "trillion USD")
    findings.add_figure("stranded_capital_2100_tn_usd", solution.at("cumulative_stranded_tn_usd", 2100), label)
    return findings


def remarks(solution: Solution) -> Findings:
    findings = Findings(warnings=wasted_energy(solution))
    if is_on(solution, "subsidy"):
        findings.notes.append("A subsidy makes energy cheaper, so more of it is used, and it pays for no removal.")
    if solution.at("revenue_tn_usd", 2050) < -0.005:
        findings.answer.append("Removal earns the price, and by 2050 it exceeds fossil CO2. So revenue is negative.")
    return findings


def wasted_energy(solution: Solution) -> list[str]:
    """A subsidy is paid on every unit of non-fossil energy, and so can take the price of energy to zero."""
    waste = -solution.at("energy_saved_share", small_firms.LAST_SHOWN_YEAR)
    if waste < MOST_WASTE or not is_on(solution, "subsidy"):
        return []
    return [
        f"The subsidy makes energy so cheap that {1 + waste:.1f} times as much is used in "
        f"{small_firms.LAST_SHOWN_YEAR} as at today's prices. Fossil use grows with it, so a higher subsidy can emit "
        "more. Lower the subsidy, or add a carbon price."
    ]


def charts(model: Model) -> list[Chart]:
    def briefly(title: str, y_label: str, labels: dict[str, str], **options: Any) -> Panel:
        lines = tuple(Line(name, label, dashed=name == PERMITS) for name, label in labels.items())
        return Panel(title, y_label, lines, x_max=small_firms.LAST_SHOWN_YEAR, **options)

    prices, emissions = {PRICE: "Price"}, {"emissions_gtco2": "Net CO2"}
    if model.settings.subsidy.usd_per_tco2:
        prices["subsidy_usd_per_tco2"] = "Subsidy"
    if PERMITS in model.outputs:
        emissions[PERMITS] = "Cap"
    main = (
        briefly("Carbon price", "USD/tCO2", prices),
        briefly("Net CO2 emissions", "GtCO2/yr", emissions, marks={"Net zero": 0}),
        warming_panel(model),
        briefly("Fossil CO2 and removal", "GtCO2/yr", {"fossil_emissions_gtco2": "Fossil", "removal_gtco2": "Removal"}),
    )
    energy = (
        panel(model, "Energy use", "GtCO2/yr, as if all fossil", "energy_use_gtco2"),
        panel(model, "Non-fossil energy", "% of all energy", "nonfossil_share"),
        panel(model, "Stranded capital", "Trillion USD a year", "stranded_tn_usd"),
        panel(model, "Learning", "Cost of non-fossil energy, 2025 = 1", "nonfossil_cost_index"),
    )
    return [
        Chart(model.title, main, small_firms.ORIGIN, columns=2),
        Chart("The energy sector", energy, columns=2),
        Chart("The economy", economy_panels(model), columns=2),
    ]
