"""Tables as CSV: numbers come back exactly, and text stays text in a spreadsheet."""

import re
from collections.abc import Iterable, Sequence
from io import BytesIO
from numbers import Real
from typing import Any

import pandas as pd

from madiam.record.formatting import protected, unprotected
from madiam.record.record import find_text_columns

# From 3.1 on, pandas reads floats exactly by default and warns of this option.
EXACT_FLOATS = {"float_precision": "round_trip"} if pd.__version__.startswith(("2.", "3.0.")) else {}


def table_to_csv(table: pd.DataFrame) -> str:
    return rows_to_csv([table.columns, *table.to_numpy(dtype=object).tolist()])


def rows_to_csv(rows: Iterable[Iterable[Any]]) -> str:
    # csv.writer takes twice as long over numbers, and some of its versions leave a carriage return unquoted.
    lines = ([repr(cell) if type(cell) is float and cell == cell else _cell(cell) for cell in row] for row in rows)
    return "".join((",".join(cells) or '""') + "\n" for cells in lines)


def read_table(data: bytes, text_columns: Sequence[str] = ()) -> pd.DataFrame:
    """Read what `table_to_csv` wrote. `text_columns` stay text even where they look like numbers."""
    try:
        table = pd.read_csv(
            BytesIO(data),
            keep_default_na=False,
            na_values=[""],
            dtype={protected(name): str for name in text_columns},
            **EXACT_FLOATS,
        )
    except pd.errors.EmptyDataError:
        return pd.DataFrame()
    for name in {*find_text_columns(table), *map(protected, text_columns)} & set(table):
        table[name] = table[name].fillna("").map(unprotected)
    return table.rename(columns=unprotected)


def _cell(value: Any) -> str:
    if type(value) is int:
        return str(value)
    if isinstance(value, Real) or pd.isna(value) is True:
        return "" if pd.isna(value) else str(value)
    text = protected(str(value))
    # A semicolon or a tab is quoted too: a spreadsheet that splits there would start a new cell, perhaps a formula.
    return '"' + text.replace('"', '""') + '"' if re.search(r'[",;\t\r\n]|^ | $', text) else text
