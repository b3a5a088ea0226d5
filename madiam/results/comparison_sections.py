"""A sweep's comparison table as text, for the terminal and the page."""

from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from madiam.results.formatting import amount, label_with_unit, number, objective, year
from madiam.results.sections import Section

MOST_JOBS_AS_COLUMNS = 4
GAP = 2  # characters between columns


@dataclass(frozen=True)
class Field:
    """One quantity, for every job."""

    name: str
    cells: list[str]
    numeric: bool = True

    @property
    def width(self) -> int:
        return GAP + max(len(text) for text in (*self.name.split(), *self.cells))


def comparison_fields(table: pd.DataFrame) -> tuple[list[Field], list[Field]]:
    """The fields that say which job a row is, and those that say what came of it."""
    keys = [Field("Job", [str(job) for job in table["job"]])]
    keys += [Field(key, [number(value, 10) for value in table[key]], numeric=False) for key in table.attrs["varied"]]
    results = [Field("Status", list(table["status"]), numeric=False)]
    if table["objective"].notna().any():
        results.append(Field("Objective", [objective(value) for value in table["objective"]]))
    for name, column in table.attrs["peaks"].items():
        peaks = zip(table[f"peak_{name}"], map(year, table[f"peak_{name}_year"]), strict=True)
        cells = [amount(value, column.unit) + f" ({when})" * bool(when) for value, when in peaks]
        results.append(Field(f"{label_with_unit(column)}, peak", cells))
    for name, column in table.attrs["figures"].items():
        results.append(Field(label_with_unit(column), [amount(value, column.unit) for value in table[name]]))
    return keys, results


def comparison_sections(table: pd.DataFrame, width: int) -> list[Section]:
    """A few jobs as columns; otherwise a row for each job, in blocks of at most `width` characters."""
    keys, results = comparison_fields(table)
    if len(table) <= MOST_JOBS_AS_COLUMNS:
        header, *rows = ([field.name, *field.cells] for field in keys + results)
        return [Section("", header, rows, [False, *[True] * len(table)])]
    return [rows_of_jobs(keys + block) for block in _blocks(results, width - sum(key.width for key in keys))]


def rows_of_jobs(fields: list[Field]) -> Section:
    rows = [list(row) for row in zip(*(field.cells for field in fields), strict=True)]
    return Section("", [field.name for field in fields], rows, [field.numeric for field in fields])


def problems(table: pd.DataFrame) -> list[str]:
    """Why each failed job failed, and what the others warn of. Jobs that say the same share a line."""
    lines = []
    for (status, message), group in table[table["message"] != ""].groupby(["status", "message"], sort=False):
        first, *others = group["job"]
        name = table.attrs["names"][first]
        who = f"Jobs {', '.join(map(str, group['job']))}" if others else f"Job {first} ({name})"
        lines.append(f"{who}, {status}: {message}")
    return lines


def _blocks(fields: list[Field], room: int) -> Iterator[list[Field]]:
    block: list[Field] = []
    for field in fields:
        if block and sum(other.width for other in block) + field.width > room:
            yield block
            block = []
        block.append(field)
    yield block
