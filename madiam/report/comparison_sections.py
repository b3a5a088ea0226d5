"""A sweep's comparison table as text, for the terminal and the page."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import groupby

import pandas as pd

from madiam.record.formatting import BLANK, amount, number, objective, peak_year
from madiam.record.record import FAILURES
from madiam.report.quantities import WARMING, Quantity
from madiam.report.sections import Section, status_word
from madiam.report.swept import Swept, shown_settings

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
MOST_JOBS_PRINTED = 16
MOST_RANGES_NAMED = 8
NUMBER = re.compile(r"-?\d[\d.,]*(?:e[-+]?\d+)?")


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
    keys, outcome = _keys(table, attrs["swept"]), [_status(table)]
    figures, peaks = attrs["figures"], attrs["peaks"]
    outcome += [_figure(table, one) for name in LEADING_FIGURES for one in figures if one.name == name]
    outcome += [_peak(table, one) for one in sorted(peaks, key=lambda one: one.name != WARMING)]
    if table["objective"].notna().any():
        outcome.append(Field("Optimiser's objective", [objective(value) for value in table["objective"]]))
    others = sorted((one for one in figures if one.name not in LEADING_FIGURES), key=lambda one: one.name != TODAYS_SCC)
    return keys, outcome, [_figure(table, one) for one in others]


def key_fields(table: pd.DataFrame) -> tuple[list[Field], list[Field]]:
    """The fields that say which job a row is, and its key figures. The status comes first if any job failed."""
    attrs, table = table.attrs, pd.DataFrame(table)
    outcome = [Field(one.heading, [c or BLANK for c in one.cells(table["job"])]) for one in attrs["ranking"].measures]
    if table["status"].isin(FAILURES).any() or not outcome:
        outcome.insert(0, _status(table))
    return _keys(table, attrs["swept"]), outcome


def _keys(table: pd.DataFrame, swept: Mapping[str, Swept]) -> list[Field]:
    shown = shown_settings(table, swept)
    values = [
        Field(one.heading, [number(value, 10) for value in shown[key]], shown[key].dtype.kind in "fiu")
        for key, one in swept.items()
    ]
    return [Field("Run", [str(job) for job in table["job"]], numeric=False), *values]


def _status(table: pd.DataFrame) -> Field:
    return Field("Status", list(map(status_word, table["status"])), numeric=False)


def _figure(table: pd.DataFrame, one: Quantity) -> Field:
    values = table[one.name].where(table["job"].isin(one.jobs))
    return Field(one.heading, [amount(value, one.column.unit) for value in values])


def _peak(table: pd.DataFrame, one: Quantity) -> Field:
    name, cells = f"peak_{one.name}", []
    rising = table.get(f"{name}_still_rising", [False] * len(table))
    for job, value, year, rises in zip(table["job"], table[name], table[f"{name}_year"], rising, strict=True):
        when = peak_year(value, year)
        cell = amount(value, one.column.unit) + (f" ({when})" if when else "") + (RISING if rises else "")
        cells.append(cell if job in one.jobs else BLANK)
    return Field(f"{one.heading}, peak", cells)


def caveats(table: pd.DataFrame) -> list[str]:
    """What a reader must know of the outcomes."""
    found = []
    if table.filter(regex="_still_rising$").to_numpy().any():
        found.append(f"{RISING} Still rising in the last year searched, so this is no true peak.")
    if table["objective"].notna().any():
        found.append("The objective is what the model maximises. Where that is business's, it does not rank policies.")
        if table.attrs["models"] > 1:
            found.append("Each model has an objective of its own: compare it only between runs of one model.")
    return found


def key_section(table: pd.DataFrame, width: int) -> Section:
    """The key figures that fit into `width` characters. Of many jobs, the best and some others, evenly spread."""
    best, count = table.attrs["ranking"].best, len(table)
    spread = table.index.isin(table.index[:: -(-count // MOST_JOBS_PRINTED)])
    table = table[spread | table["job"].isin(best[:MOST_JOBS_AS_COLUMNS])]
    keys, outcome = key_fields(table)
    keys[0] = replace(
        keys[0], cells=[f"best: {job}" if job in best else str(job) for job in table["job"]], numeric=True
    )
    if count <= MOST_JOBS_AS_COLUMNS and count * max(key.width for key in keys) < 0.7 * width:
        return columns_of_jobs(keys + outcome)
    part = rows_of_jobs(keys + next(_blocks(outcome, width - sum(key.width for key in keys))))
    return replace(part, footnote=f"These are {len(table)} of {count} runs." if len(table) < count else "")


def comparison_sections(table: pd.DataFrame, width: int, *, whole: bool = False) -> list[Section]:
    """The peaks and figures: a few jobs as columns, or a row for each job in blocks of at most `width` characters."""
    keys, outcome, figures = comparison_fields(table)
    as_columns = len(table) <= MOST_JOBS_AS_COLUMNS
    most = MOST_FIGURES_SHOWN["columns" if as_columns else "rows"]["after peaks" if table.attrs["peaks"] else "alone"]
    differing_first = sorted(figures, key=lambda field: len(set(field.cells)) == 1)
    shown = differing_first if whole else differing_first[:most]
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
    """Why each failed job failed, and then the warnings. Those that differ only in their numbers share a line."""
    attrs, table = table.attrs, pd.DataFrame(table)
    found: dict[tuple[str, str], dict[int, str]] = {}
    for job, status, message in table[["job", "status", "message"]].itertuples(index=False):
        kind, texts = (status, [message]) if status in FAILURES else ("warning", attrs["warnings"].get(job, ()))
        for text in texts:
            found.setdefault((kind, NUMBER.sub("", text)), {}).setdefault(job, text)
    lines = []
    for (kind, _), texts in sorted(found.items(), key=lambda item: item[0][0] not in FAILURES):
        first, *others = texts
        name = attrs["titles"][first]
        who = job_numbers(texts) if others or name == f"run {first}" else f"Run {first} ({name})"
        example = f" (with the numbers of run {first})" if len(set(texts.values())) > 1 else ""
        lines.append(f"{who}, {kind}{example}: {texts[first]}")
    return lines


def job_numbers(jobs: Iterable[int]) -> str:
    """Such as "Runs 0-3, 7"."""
    jobs = sorted(jobs)
    runs = [[job for _, job in run] for _, run in groupby(enumerate(jobs), lambda pair: pair[1] - pair[0])]
    names = [f"{run[0]}-{run[-1]}" if run[2:] else ", ".join(map(str, run)) for run in runs[:MOST_RANGES_NAMED]]
    rest = f" and {more} more" if (more := sum(map(len, runs[MOST_RANGES_NAMED:]))) else ""
    return f"{'Runs' if jobs[1:] else 'Run'} {', '.join(names)}{rest}"


def _blocks(fields: list[Field], room: int) -> Iterator[list[Field]]:
    block: list[Field] = []
    for field in fields:
        if block and sum(other.width for other in block) + field.width > room:
            yield block
            block = []
        block.append(field)
    yield block
