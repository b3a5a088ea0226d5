"""A result's paths in the IAMC wide layout."""

from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from madiam.record.formatting import SHARE, meaning

IAMC_KEYS = ("Model", "Scenario", "Region", "Variable", "Unit")


def iamc_rows(summary: Mapping[str, Any], paths: pd.DataFrame) -> Iterator[list[Any]]:
    """The header, then a row for each numeric column. The layout has whole years only, so others are left out."""
    if paths.empty:
        yield list(IAMC_KEYS)
        return
    numeric = paths.select_dtypes("number")
    series = dict(zip(numeric.columns, numeric.to_numpy(dtype=float).T, strict=True))
    years = series.pop("year")
    whole = abs(years - years.round()) < 1e-9
    yield [*IAMC_KEYS, *years[whole].round().astype(int).tolist()]

    run = [summary.get("model") or "madiam", summary.get("scenario") or "default", summary.get("region") or "World"]
    taken = set()
    for name, values in series.items():
        column = meaning(summary, name)
        own_unit = "1" if column.unit == SHARE else column.unit or "unspecified"
        variable, unit, factor = column.iamc or (f"Model-specific|{column.label}", own_unit, 1.0)
        if variable in taken:
            variable = f"Model-specific|{column.label} ({name})"
        taken.add(variable)
        yield [*run, variable, unit, *(values[whole] * factor).tolist()]
