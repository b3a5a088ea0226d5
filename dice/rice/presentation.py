"""RICE's columns, tables, figures and charts: the world's in paths.csv, and each region's in regions.csv."""

from dataclasses import replace
from typing import Any

import casadi as ca
import pandas as pd

from dice import presentation as dice
from dice.economy import DICE_GTC_PER_PPM
from dice.rice.accounts import by_region, gains, own_social_costs
from dice.rice.climate import Climate
from madiam import Chart, Column, Findings, Line, Panel, Solution, Source

HEADLINE = ("emissions_gtco2", "warming_k", "sea_level_m", "damage_share")
PRICE, TAX, SCC = "carbon_price_usd_per_tco2", dice.TAX, dice.SCC
EMISSIONS, UNABATED = "industrial_emissions_gtco2", "unabated_emissions_gtco2"
ROLES = replace(dice.ROLES, social_cost=None, marginal_welfare=None)
GAIN = Column("Lasting gain", "% of consumption")
YEAR, LAST_SHOWN_YEAR = 2025, 2205
PANELS, ACROSS = 12, 3  # in a chart of the regions
# A world's rate is the mean of the regions', weighted by this column. Its other columns are sums.
WEIGHTS = {
    "abatement": UNABATED,
    "saving": "net_output_tn_usd",
    PRICE: UNABATED,
    TAX: EMISSIONS,
    "damage_share": "gross_output_tn_usd",
    "abatement_cost_share": "gross_output_tn_usd",
}


def regional_columns(model: Any) -> dict[str, Column]:
    columns = {"abatement": Column("Abatement rate", "share"), "saving": Column("Saving rate", "share")}
    columns |= dice.columns(model.price_year, is_taxed=model.tax is not None)
    return {name: column for name, column in columns.items() if f"{name}_{model.players[0]}" in model.outputs}


def add_outputs(model: Any, values: dict[str, Any], now: Climate, land: Any) -> None:
    """`values` are vectors in dollars of 2005, and `land` is the world's emissions from land use."""
    values = {name: value * (model.inflation if "usd" in name else 1) for name, value in values.items()}
    if model.tax is not None:
        values[TAX] = ca.SX.ones(len(model.players)) * model.tax * (model.year >= model.policy_start)
        model.roles = replace(model.roles, tax=Source(TAX))
    controls = {control.name: model.outputs.pop(control.name) for control in model.controls}
    for name, value in values.items():
        model.output(name, model.each(value), name, "1")
    model.unlisted = {f"{name}_{region}" for name in values for region in model.players} - set(controls)
    columns, world = regional_columns(model), {}
    for name in columns:
        weights = values[WEIGHTS[name]] + 1e-12 if name in WEIGHTS else None  # emissions come to an end
        world[name] = ca.sum1(values[name]) if weights is None else ca.dot(weights, values[name]) / ca.sum1(weights)
    world[UNABATED] += land
    world |= {"emissions_gtco2": world[EMISSIONS] + land, "co2_ppm": now.carbon[0] / DICE_GTC_PER_PPM}
    world |= {"warming_k": now.warming[0], "sea_level_m": now.sea_level[0]}
    columns = {
        "emissions_gtco2": dice.columns(model.price_year, False)["emissions_gtco2"],
        "co2_ppm": Column("CO2 concentration", "ppm", ("Concentration|CO2", "ppm", 1.0)),
        "warming_k": Column("Warming since 1900", "K", ("Temperature|Global Mean", "K", 1.0)),
        "sea_level_m": Column("Sea-level rise", "m"),
    } | columns
    for name, column in columns.items():
        label = f"{column.label}, mean of the regions" if name in (PRICE, TAX) else column.label
        model.output(name, world[name], label, column.unit, column.iamc)
    for name, output in controls.items():  # last, and listed so that paths.csv can be simulated again
        del model.outputs[name]
        model.outputs[name] = output


def figures(model: Any, solution: Solution) -> Findings:
    findings, unit, k = Findings(), f"USD_{model.price_year}/tCO2", solution.years.tolist().index(YEAR)
    costs, prices = own_social_costs(model, solution)[:, k], by_region(model, solution, PRICE)[:, k]
    label = Column(f"SCC in {YEAR}, the sum of the regions' own", unit)
    findings.add_figure(f"scc_{YEAR}_usd_per_tco2", float(costs.sum()), label)
    label = Column(f"{model.outputs[PRICE].label}, in {YEAR}", unit)
    findings.add_figure(f"carbon_price_{YEAR}_usd_per_tco2", float(solution[PRICE][k]), label)
    findings.add_figure("warming_2100_k", dice.value_in(solution, "warming_k", 2100), Column("Warming in 2100", "K"))
    for name, values, column in (
        ("gain_{}_percent", gains(model, solution), GAIN),
        (f"carbon_price_{YEAR}_{{}}_usd_per_tco2", prices, Column(f"{_price_label(model)} in {YEAR}", unit)),
        (f"scc_{YEAR}_{{}}_usd_per_tco2", costs, Column(f"Own SCC in {YEAR}", unit)),
    )[2 * (model.policy == "none") :]:
        for region, value in zip(model.players, values.tolist(), strict=True):
            findings.add_figure(name.format(region), value, replace(column, label=f"{region}: {column.label}"))
    return findings


def tables(model: Any, solution: Solution, base: Solution) -> Findings:
    labels, costs = regional_columns(model), own_social_costs(model, solution)
    columns = {name: by_region(model, solution, name) for name in labels} | {SCC: costs}
    columns["no_policy_emissions_gtco2"] = by_region(model, base, EMISSIONS)
    consumption = by_region(model, base, "consumption_tn_usd")
    columns["consumption_change_percent"] = 100 * (columns["consumption_tn_usd"] / consumption - 1)
    labels = {name: labels[name] for name in (PRICE, TAX) if name in labels} | {
        SCC: Column("Own social cost of carbon", "USD/tCO2"),
        "no_policy_emissions_gtco2": Column("Industrial emissions with no policy", "GtCO2/yr"),
        "consumption_change_percent": Column("Consumption against no policy", "%"),
    }
    rows = {"year": solution.years.repeat(len(costs)), "region": model.players * len(solution.years)}
    regions = pd.DataFrame(rows | {name: values.T.ravel() for name, values in columns.items()})

    now = regions[regions["year"] == YEAR]
    overview = pd.DataFrame({"region": model.players, "gain_percent": gains(model, solution)})
    overview[f"carbon_price_{YEAR}_usd_per_tco2"] = now[PRICE].to_numpy()
    overview[f"own_scc_{YEAR}_usd_per_tco2"] = now[SCC].to_numpy()
    overview = overview.sort_values([overview.columns[1], overview.columns[3]], ascending=False, ignore_index=True)
    findings = Findings(
        labels={f"regions.{name}": column for name, column in labels.items()},
        tables={"gains": overview, "regions": regions},
        table_titles={"gains": "Who gains and who pays", "regions": "Each region, year by year"},
    )
    findings.add_column(SCC, costs.sum(axis=0), Column("Sum of the regions' own SCC", "USD/tCO2"))
    return findings


def charts(model: Any) -> list[Chart]:
    last = min(LAST_SHOWN_YEAR, model.peaks_until)

    def panel(title: str, y_label: str, *lines: Line, **options: Any) -> Panel:
        return Panel(title, y_label, lines, x_max=last, **options)

    bars: Any = {"kind": "bars", "table": "gains", "x": "region", "x_label": ""}
    lines = [Line(EMISSIONS, "Emissions")]
    if model.policy == "none":
        line = Line(f"own_scc_{YEAR}_usd_per_tco2", "Own SCC")
        first = Chart("Who is harmed", (panel(f"Own social cost of carbon in {YEAR}", "USD/tCO2", line, **bars),))
        lines.append(Line(SCC, "Own SCC", right_axis=True))
    else:
        axis, line = "Lasting change in consumption (%)", Line("gain_percent", "Gain")
        first = Chart("Who gains and who pays", (panel("Against no policy", axis, line, **bars),))
        lines.append(Line("no_policy_emissions_gtco2", "Emissions with no policy", dashed=True))
        lines.append(Line(PRICE, _price_label(model), right_axis=True))
    small = [
        panel(name, "GtCO2/yr", *lines, table="regions", where={"region": name}, right_label="USD/tCO2")
        for name in model.players
    ]
    regions = [
        Chart("The regions" + ", continued" * bool(i), tuple(small[i : i + PANELS]), columns=min(ACROSS, len(small)))
        for i in range(0, len(small), PANELS)
    ]
    limit = model.settings.limits.warming
    losses = Line("damage_share", "Climate damage", 100), Line("abatement_cost_share", "Abatement cost", 100)
    world = (
        panel("CO2 emissions", "GtCO2/yr", Line("emissions_gtco2", "Emissions")),
        panel("Warming", "K since 1900", Line("warming_k", "Warming"), marks={} if limit is None else {"Limit": limit}),
        panel("Prices", "USD/tCO2", Line(PRICE, model.outputs[PRICE].label), Line(SCC, "Sum of their own SCC")),
        panel("Losses", "% of gross output", *losses),
    )
    return [first, *regions, Chart("The world", world, columns=2)]


def _price_label(model: Any) -> str:
    return regional_columns(model)[PRICE].label
