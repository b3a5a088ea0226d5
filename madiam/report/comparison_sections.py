"""A sweep's comparison table as text, for the terminal and the page."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import pandas as pd

from madiam.record.formatting import amount, label_with_unit, number, objective, peak_year
from madiam.record.record import FAILURES
from madiam.report.sections import Section, more

MOST_JOBS_AS_COLUMNS = 4
MOST_FIGURES_SHOWN = {"columns": {"after peaks": 6, "alone": 18}, "rows": {"after peaks": 1, "alone": 6}}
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


def comparison_fields(table: pd.DataFrame) -> tuple[list[Field], list[Field], list[Field]]:
    """The fields that say which job a row is, those of its outcome and peaks, and those of its named figures."""
    keys = [Field("Job", [str(job) for job in table["job"]])]
    keys += [Field(key, [number(value, 10) for value in table[key]], numeric=False) for key in table.attrs["varied"]]
    outcome = [Field("Status", list(table["status"]), numeric=False)]
    if table["objective"].notna().any():
        outcome.append(Field("Objective", [objective(value) for value in table["objective"]]))
    for name, column in table.attrs["peaks"].items():
        values = table[f"peak_{name}"]
        peaks = zip(values, map(peak_year, values, table[f"peak_{name}_year"]), strict=True)
        cells = [amount(value, column.unit) + f" ({when})" * bool(when) for value, when in peaks]
        outcome.append(Field(f"{label_with_unit(column)}, peak", cells))
    solved = ~table["status"].isin(FAILURES)
    figures = [
        Field(label_with_unit(column), [amount(value, column.unit) for value in table[name].where(solved)])
        for name, column in table.attrs["figures"].items()
    ]
    return keys, outcome, figures


def comparison_sections(table: pd.DataFrame, width: int) -> list[Section]:
    """The short account: a few jobs as columns, or a row for each job in blocks of at most `width` characters."""
    keys, outcome, figures = comparison_fields(table)
    as_columns = len(table) <= MOST_JOBS_AS_COLUMNS
    most = MOST_FIGURES_SHOWN["columns" if as_columns else "rows"]["after peaks" if table.attrs["peaks"] else "alone"]
    shown = sorted(figures, key=lambda field: len(set(field.cells)) == 1)[:most]  # first those that differ
    if as_columns:
        parts = [columns_of_jobs(keys + outcome + shown)]
    else:
        parts = [rows_of_jobs(keys + block) for block in _blocks(outcome + shown, width - sum(k.width for k in keys))]
    return [*parts[:-1], replace(parts[-1], footnote=more(len(figures) - len(shown), "comparison.csv"))]


def columns_of_jobs(fields: list[Field]) -> Section:
    header, *rows = ([field.name, *field.cells] for field in fields)
    return Section("", header, rows, [False, *[True] * len(fields[0].cells)])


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
        lines.append(f"{who}, {status if status in FAILURES else 'warning'}: {message}")
    return lines


def _blocks(fields: list[Field], room: int) -> Iterator[list[Field]]:
    block: list[Field] = []
    for field in fields:
        if block and sum(other.width for other in block) + field.width > room:
            yield block
            block = []
        block.append(field)
    yield block
