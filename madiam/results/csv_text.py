"""Tables as CSV: numbers come back exactly, and text stays text in a spreadsheet."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

# Text that already has apostrophes before a formula gets one more, so that it comes back with its own.
NEEDS_APOSTROPHE = re.compile(r"'*(\s*[=+\-@]|[\t\r])")


def table_to_csv(table: pd.DataFrame) -> str:
    return rows_to_csv([table.columns, *table.to_numpy(dtype=object).tolist()])


def rows_to_csv(rows: Iterable[Iterable[Any]]) -> str:
    text = io.StringIO()
    csv.writer(text).writerows(map(_cell, row) for row in rows)
    return text.getvalue()


def read_table(path: Path, text_columns: Sequence[str] = ()) -> pd.DataFrame:
    """Read what `table_to_csv` wrote. `text_columns` stay text even where they look like numbers."""
    try:
        table = pd.read_csv(
            path,
            float_precision="round_trip",
            keep_default_na=False,
            na_values=[""],
            dtype={_cell(name): str for name in text_columns},
        )
    except pd.errors.EmptyDataError:
        return pd.DataFrame()
    for name in find_text_columns(table):
        table[name] = table[name].fillna("").map(_restore)
    return table.rename(columns=_restore)


def find_text_columns(table: pd.DataFrame) -> list[str]:
    return [
        name
        for name, dtype in table.dtypes.items()
        if dtype.kind == "O" and any(isinstance(cell, str) for cell in table[name])
    ]


def _cell(value: Any) -> Any:
    if type(value) is float:
        return value if value == value else None
    if isinstance(value, str):
        return f"'{value}" if NEEDS_APOSTROPHE.match(value) else value
    return None if pd.isna(value) is True else value


def _restore(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and NEEDS_APOSTROPHE.match(cell) else cell
