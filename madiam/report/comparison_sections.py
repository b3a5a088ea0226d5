"""A sweep's comparison table as text, for the terminal and the page."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import pandas as pd

from madiam.record.formatting import BLANK, amount, number, objective, peak_year
from madiam.record.record import FAILURES
from madiam.report.quantities import WARMING, Quantity
from madiam.report.sections import Section

MOST_JOBS_AS_COLUMNS = 4
MOST_FIGURES_SHOWN = {"columns": {"after peaks": 6, "alone": 18}, "rows": {"after peaks": 1, "alone": 6}}
GAP = 2  # characters between columns
# The answer to "what does this policy do?" comes first. The last stands beside the peak of warming.
LEADING_FIGURES = (
    "avoided_warming_2100_k",
    "consumption_gain_percent",
    "consumption_gain_2100_percent",
    "warming_2100_k",
)
TODAYS_SCC = "scc_2025_usd_per_tco2"  # the first of the others, before that of a model's first year
RISING = "*"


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
    attrs, table = table.attrs, pd.DataFrame(table)  # pandas would copy the attrs with every column that is taken
    keys = [Field("Job", [str(job) for job in table["job"]])]
    keys += [Field(key, [number(value, 10) for value in table[key]], numeric=False) for key in attrs["varied"]]
    outcome = [Field("Status", list(table["status"]), numeric=False)]
    figures, peaks = attrs["figures"], attrs["peaks"]
    outcome += [_figure(table, one) for name in LEADING_FIGURES for one in figures if one.name == name]
    outcome += [_peak(table, one) for one in sorted(peaks, key=lambda one: one.name != WARMING)]
    if table["objective"].notna().any():
        outcome.append(Field("Objective", [objective(value) for value in table["objective"]]))
    others = sorted((one for one in figures if one.name not in LEADING_FIGURES), key=lambda one: one.name != TODAYS_SCC)
    return keys, outcome, [_figure(table, one) for one in others]


def _figure(table: pd.DataFrame, one: Quantity) -> Field:
    values = table[one.name].where(table["job"].isin(one.jobs))
    return Field(one.heading, [amount(value, one.column.unit) for value in values])


def _peak(table: pd.DataFrame, one: Quantity) -> Field:
    name, cells = f"peak_{one.name}", []
    rising = table.get(f"{name}_still_rising", [False] * len(table))
    for job, value, year, rises in zip(table["job"], table[name], table[f"{name}_year"], rising, strict=True):
        when = peak_year(value, year)
        cell = amount(value, one.column.unit) + f" ({when})" * bool(when) + RISING * bool(rises)
        cells.append(cell if job in one.jobs else BLANK)
    return Field(f"{one.heading}, peak", cells)


def caveats(table: pd.DataFrame) -> list[str]:
    """What a reader must know of the outcomes."""
    found = []
    if table.filter(regex="_still_rising$").to_numpy().any():
        found.append(f"{RISING} Still rising in the last year searched, so this is no true peak.")
    if table.attrs["models"] > 1 and table["objective"].notna().any():
        found.append("Each model has an objective of its own: compare it only between jobs of one model.")
    return found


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
    notes = [*caveats(table), "The others are in comparison.csv." if figures[len(shown) :] else ""]
    return [*parts[:-1], replace(parts[-1], footnote="\n".join(filter(None, notes)))]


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
