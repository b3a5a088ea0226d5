"""RICE-2010's own columns, figures, tables and charts, beside those that all regional models have."""

from dataclasses import replace
from typing import Any

from dice import presentation as dice
from dice.economy import DICE_GTC_PER_PPM
from dice.multiregion import charts as shared_charts
from dice.multiregion import presentation as shared
from dice.multiregion.presentation import EMISSIONS, LAND, SCC, YEAR, by_region, in_year
from dice.rice.climate import Climate
from dice.rice.social_cost import own_social_costs
from madiam import Chart, Column, Findings, Line, Solution

HEADLINE = ("emissions_gtco2", "warming_k", "sea_level_m", "damage_share")
ROLES = replace(dice.ROLES, social_cost=None, marginal_welfare=None)
LAST_SHOWN_YEAR, WARMING_SINCE = 2205, "1900"
OWN_SCC = f"own_scc_{YEAR}_usd_per_tco2"
NEGISHI = (
    "Those who cooperate add up their welfare with Negishi weights, which make a dollar count the same in each of "
    "them, so that none abates just because it is rich."
)


def add_outputs(model: Any, values: dict[str, Any], now: Climate, land: Any, emissions: Any) -> None:
    """`values` are vectors in dollars of 2005. `land` and `emissions` are the world's, in GtCO2/yr."""
    values = {name: value * (model.inflation if "usd" in name else 1) for name, value in values.items()}
    known = dice.columns(model.price_year, is_taxed=model.tax is not None)
    columns = {
        "emissions_gtco2": known["emissions_gtco2"],
        "co2_ppm": Column("CO2 concentration", "ppm", ("Concentration|CO2", "ppm", 1.0)),
        "warming_k": Column(f"Warming since {WARMING_SINCE}", "K", ("Temperature|Global Mean", "K", 1.0)),
        "sea_level_m": Column("Sea-level rise", "m"),
        "abatement": Column("Abatement rate", "share"),
        "saving": Column("Saving rate", "share"),
    } | {name: column for name, column in known.items() if name in (*values, LAND, shared.TAX)}
    world = {"emissions_gtco2": emissions, LAND: land, "co2_ppm": now.carbon[0] / DICE_GTC_PER_PPM}
    world |= {"warming_k": now.warming[0], "sea_level_m": now.sea_level[0]}
    shared.add_outputs(model, columns, values, world, tax_weights=EMISSIONS)


def figures(model: Any, solution: Solution) -> Findings:
    findings, costs = Findings(), in_year(solution, own_social_costs(model, solution))
    label = Column(f"SCC in {YEAR}, the sum of the regions' own", "USD/tCO2")
    findings.add_figure(f"scc_{YEAR}_usd_per_tco2", float(costs.sum()), label)
    own = shared.for_each_region(
        model, f"scc_{YEAR}_{{}}_usd_per_tco2", costs, Column(f"Own SCC in {YEAR}", "USD/tCO2")
    )
    findings += shared.figures(model, solution) + own
    dollars = f"USD_{model.price_year}"
    findings.labels = {key: replace(one, unit=one.unit.replace("USD", dollars)) for key, one in findings.labels.items()}
    return findings


def tables(model: Any, solution: Solution, baseline: Solution) -> Findings:
    costs = own_social_costs(model, solution)
    ours, theirs = (by_region(model, run, "consumption_tn_usd") for run in (solution, baseline))
    paths = {
        SCC: (Column("Own social cost of carbon", "USD/tCO2"), costs),
        "consumption_change_percent": (Column("Consumption against the baseline", "%"), 100 * (ours / theirs - 1)),
    }
    overview = {OWN_SCC: (Column(f"Own SCC in {YEAR}", "USD/tCO2"), in_year(solution, costs))}
    findings = shared.tables(model, solution, baseline, paths, overview)
    findings.add_column(SCC, costs.sum(axis=0), Column("Sum of the regions' own SCC", "USD/tCO2"))
    return findings


def charts(model: Any) -> list[Chart]:
    if model.policy == "none":
        panel = shared_charts.bars(f"Own social cost of carbon in {YEAR}", "USD/tCO2", [Line(OWN_SCC, "Own SCC")])
        first = Chart("Who is harmed", (panel,))
    else:
        first = shared_charts.gains(model, NEGISHI if model.has_negishi_weights else "")
    own = [Line(SCC, "Own SCC", right_axis=True)]
    return [first, *shared_charts.world_and_regions(model, LAST_SHOWN_YEAR, "Sum of their own SCC", own)]
