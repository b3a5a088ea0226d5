"""A result's paths in the IAMC wide layout. Files of several runs can be joined, and each row stands alone."""

from collections.abc import Iterator, Mapping
from hashlib import sha256
from typing import Any

import numpy as np
import pandas as pd

from madiam.config.changes import identity, with_changes
from madiam.record.formatting import SHARE, meaning
from madiam.record.record import Record
from madiam.report.quantities import MONEY, price_year, reference_period, with_price_year
from madiam.settings import RUN_NAME

IAMC_KEYS = ("Model", "Scenario", "Region", "Variable", "Unit")
REGIONS = "regions"
LONGEST_SCENARIO = 200  # characters; scenario databases take 255
ADDITIVE = ("Emissions|", "Primary Energy", "Secondary Energy", "Final Energy", "Capacity", "Carbon Removal")
ROUNDING = 1e-9  # of a total

Variables = dict[str, tuple[str, np.ndarray]]  # each with its unit and values


def iamc_rows(record: Record) -> Iterator[list[Any]]:
    """The header, then a row for each numeric column. The layout has whole years only, so others are left out.

    A table "regions", with a row for each `year` and `region`, adds the rows of those regions.
    """
    summary, paths = record.summary, record.paths
    if paths.empty:
        yield list(IAMC_KEYS)
        return
    years = paths["year"].to_numpy(dtype=float)
    years = years[abs(years - years.round()) < 1e-9]
    yield [*IAMC_KEYS, *years.round().astype(int).tolist()]

    table = record.tables.get(REGIONS, pd.DataFrame())
    regions = dict(iter(table.groupby("region", sort=False))) if {"year", "region"} <= set(table) else {}
    repeated = [f"{column}_{region}" for region in regions for column in table]
    world = {summary.get("region") or "World": paths.drop(columns=repeated, errors="ignore")}
    run = [summary.get("model") or "madiam", scenario_name(record)]
    totals: list[str] = []
    for region, rows in (world | regions).items():
        numeric = rows.select_dtypes("number")
        numeric = numeric[numeric["year"].isin(years)].drop(columns="year")
        variables = _series(summary, numeric, is_regional=region in regions)
        totals = totals or [name for name in variables if name.startswith(ADDITIVE)]
        for variable, (unit, values) in _adding_up(variables, totals).items():
            yield [*run, region, variable, unit, *values.tolist()]


def _series(summary: Mapping[str, Any], columns: pd.DataFrame, is_regional: bool) -> Variables:
    found: Variables = {}
    for name, values in zip(columns, columns.to_numpy(dtype=float).T, strict=True):
        if is_regional and f"{REGIONS}.{name}" in summary["labels"]:  # where it means more than the world's column
            name = f"{REGIONS}.{name}"
        column = meaning(summary, name)
        own_unit = "1" if column.unit == SHARE else column.unit or "unspecified"
        variable, unit, factor = column.iamc or (f"Model-specific|{column.label}", own_unit, 1.0)
        unit = _full_unit(summary, name, variable, unit)
        if variable in found:
            variable = f"Model-specific|{column.label} ({name})"
        found[variable] = unit, values * factor
    return found


def _adding_up(variables: Variables, totals: list[str]) -> Variables:
    """Make each of the world's totals the sum of the variables one level below it, as pyam's check_aggregate asks.

    What a model's components leave over, such as removal or a user's own source, becomes the component "Other".
    A region that has only components gets their sum.
    """
    variables = {_off_the_tree(name, variables): row for name, row in variables.items()}
    for total in sorted(totals, key=len, reverse=True):
        components = {name: row for name, row in variables.items() if name.rpartition("|")[0] == total}
        if len(units := {unit for unit, _ in components.values()}) != 1:
            continue
        other, summed = f"{total}|Other", np.sum([values for _, values in components.values()], axis=0)
        unit, values = variables.setdefault(total, (min(units), summed))
        if unit in units and (abs(values - summed) > ROUNDING * np.nanmax(abs(values), initial=0)).any():
            variables[other] = unit, values - summed + (components[other][1] if other in components else 0)
    return variables


def _off_the_tree(name: str, variables: Variables) -> str:
    """A subtotal such as "Energy and Industrial Processes" would count twice beside both of its own components."""
    total, _, last = name.rpartition("|")
    is_subtotal = " and " in last and all(f"{total}|{one}" in variables for one in last.split(" and "))
    return f"Model-specific|{name}" if is_subtotal and name.startswith(ADDITIVE) else name


def identity_of(record: Record) -> Mapping[str, Any]:
    """A result of an older release, or one made by hand from a case, has only its config to tell."""
    return record.summary if "changes" in record.summary else identity(record.config)


def scenario_name(record: Record) -> str:
    """The user's name for the run, or else its scenario's with all that differs from that."""
    found = identity_of(record)
    name = found.get(RUN_NAME) or with_changes(record.summary.get("scenario") or "default", found["changes"])
    if len(name) <= LONGEST_SCENARIO:
        return name
    return f"{name[: LONGEST_SCENARIO - 16]}... {sha256(name.encode(errors='replace')).hexdigest()[:12]}"


def _full_unit(summary: Mapping[str, Any], name: str, variable: str, unit: str) -> str:
    """The layout has no other place for what a number is counted from."""
    if MONEY.search(unit):
        year = price_year(summary, name)
        return with_price_year(unit, year) if year or "unknown" in unit else f"{unit} (price year unknown)"
    if "since" in unit:
        return unit
    if since := reference_period(summary, name):
        return f"{unit} {since}"
    return f"{unit} (baseline unknown)" if variable.startswith("Temperature|") else unit
