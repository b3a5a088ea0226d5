"""Columns, figures and tables: the world's in paths.csv, and each region's in regions.csv and gains.csv."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import casadi as ca
import numpy as np
import pandas as pd

from dice.multiregion.welfare import UNTIL
from madiam import Column, Findings, Solution, Source
from madiam.units import USD_PER_T

PRICE, TAX, SCC, REVENUE = "carbon_price_usd_per_tco2", "tax_usd_per_tco2", "scc_usd_per_tco2", "revenue_tn_usd"
EMISSIONS, UNABATED, LAND = "industrial_emissions_gtco2", "unabated_emissions_gtco2", "land_emissions_gtco2"
BASELINE_EMISSIONS = "no_policy_emissions_gtco2"
YEAR = 2025  # of the prices that are reported
# A world's rate is the mean of the regions', weighted by this column. Its other columns are sums.
WEIGHTS = {
    "abatement": UNABATED,
    "saving": "net_output_tn_usd",
    PRICE: UNABATED,
    "damage_share": "gross_output_tn_usd",
    "abatement_cost_share": "gross_output_tn_usd",
}


def by_region(model: Any, solution: Solution, column: str) -> np.ndarray:
    """With a row for each region, and a column for each year."""
    return np.array([solution[f"{column}_{name}"] for name in model.players])


def in_year(solution: Solution, paths: np.ndarray, year: float = YEAR) -> np.ndarray:
    """Each region's value, from a row of `paths` for each."""
    return np.array([np.interp(year, solution.years, path) for path in paths])


def last_year(model: Any, until: float) -> float:
    return min(until, model.grid.first_year + model.grid.times[-1])


def gain_label(model: Any, until: float) -> Column:
    return Column(f"Welfare gain until {last_year(model, until):g}", f"% of {model.LIVES_ON}")


def gain_column(until: float) -> str:
    return "gain_percent" if until == np.inf else f"gain_{until}_percent"


def marked_titles(model: Any) -> list[str]:
    return [f"{title} (club member)" if name in model.club else title for name, title in model.titles.items()]


def add_outputs(
    model: Any, columns: Mapping[str, Column], regional: dict[str, Any], world: dict[str, Any], tax_weights: str
) -> None:
    """Give the model the `columns`, in their order. Money is in the dollars of its results.

    The values in `regional` are vectors, and the world's follow from them. `world` has land use and all other columns.
    """
    weights = WEIGHTS | {TAX: tax_weights}
    if model.tax is not None:
        tax = ca.SX.ones(len(model.players)) * model.tax * model.has_started
        regional = regional | {TAX: tax, REVENUE: tax * (regional[EMISSIONS] + model.added("emissions")) / USD_PER_T}
        columns = {**columns, REVENUE: Column("Tax revenue", "trillion USD/yr")}
        model.roles = replace(model.roles, tax=Source(TAX))
    controls = {control.column: model.outputs.pop(control.column, None) for control in model.controls}
    for name, value in regional.items():
        model.output(name, model.each(value), name, "1")
        if name in weights:
            by = regional[weights[name]] + 1e-12  # emissions come to an end
            world = {name: ca.dot(by, value) / ca.sum1(by)} | world
        else:
            world = {name: ca.sum1(value)} | world
    model.unlisted |= {f"{name}_{region}" for name in regional for region in model.players} - set(controls)
    model.regional_columns = {name: column for name, column in columns.items() if name in regional}
    world[UNABATED] += world[LAND]
    for name, column in columns.items():
        label = f"{column.label}, mean of the regions" if name in (PRICE, TAX) else column.label
        model.output(name, world[name], label, column.unit, column.iamc)
    for name, output in controls.items():  # last, and listed so that paths.csv can be simulated again
        if output and name not in columns:
            model.outputs.pop(name, None)
            model.outputs[name] = output


def figures(model: Any, solution: Solution) -> Findings:
    findings, price, gains = Findings(), model.outputs[PRICE], model.gains(solution)
    label = Column(f"{price.label}, in {YEAR}", price.unit)
    findings.add_figure(f"carbon_price_{YEAR}_usd_per_tco2", solution.at(PRICE, YEAR), label)
    findings.add_figure("warming_2100_k", solution.at("warming_k", 2100), Column("Warming in 2100", "K"))
    for until, gain in zip(UNTIL, gains[:, -1], strict=True):
        label = gain_label(model, until)
        label = replace(label, label=f"World: {label.label}")
        findings.add_figure(f"consumption_{gain_column(until)}", known(gain), label)
    if model.policy != "none":
        findings += for_each_region(model, "gain_{}_percent", gains[-1, :-1], gain_label(model, UNTIL[-1]))
        prices, label = in_year(solution, by_region(model, solution, PRICE)), model.regional_columns[PRICE]
        name = f"carbon_price_{YEAR}_{{}}_usd_per_tco2"
        findings += for_each_region(model, name, prices, Column(f"{label.label} in {YEAR}", label.unit))
    return findings


def for_each_region(model: Any, name: str, values: np.ndarray, column: Column) -> Findings:
    findings = Findings()
    for (region, title), value in zip(model.titles.items(), values, strict=True):
        findings.add_figure(name.format(region), known(value), replace(column, label=f"{title}: {column.label}"))
    return findings


def known(value: float) -> float | None:
    return float(value) if np.isfinite(value) else None


def tables(
    model: Any,
    solution: Solution,
    baseline: Solution,
    paths: Mapping[str, tuple[Column, np.ndarray]],
    overview: Mapping[str, tuple[Column, np.ndarray]],
) -> Findings:
    """`paths` are further columns of regions.csv, by region and year, and `overview` those of gains.csv."""
    label = Column(f"{model.regional_columns[EMISSIONS].label} in the baseline", "GtCO2/yr")
    paths = {
        **{name: (column, by_region(model, solution, name)) for name, column in model.regional_columns.items()},
        **paths,
        BASELINE_EMISSIONS: (label, by_region(model, baseline, EMISSIONS)),
    }
    rows = {"year": solution.years.repeat(len(model.players)), "region": model.players * len(solution.years)}
    regions = pd.DataFrame(rows | {name: values.T.ravel() for name, (_, values) in paths.items()})

    gains, (price, prices) = model.gains(solution)[:, :-1], paths[PRICE]
    price = Column(f"{price.label} in {YEAR}", price.unit)
    overview = {
        **{gain_column(UNTIL[i]): (gain_label(model, UNTIL[i]), gains[i]) for i in (-1, *range(len(UNTIL) - 1))},
        f"carbon_price_{YEAR}_usd_per_tco2": (price, in_year(solution, prices)),
        **overview,
    }
    table = pd.DataFrame({"region": model.players, "name": marked_titles(model)})
    table = table.assign(**{name: values for name, (_, values) in overview.items()})
    table = table.sort_values(["gain_percent", table.columns[-1]], ascending=False, ignore_index=True)
    labels = {f"regions.{name}": column for name, (column, _) in paths.items()}
    return Findings(
        labels=labels | {f"gains.{name}": column for name, (column, _) in overview.items()},
        tables={"gains": table, "regions": regions},
        table_titles={"gains": "Who gains and who pays", "regions": "Each region, year by year"},
    )
