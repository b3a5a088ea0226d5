"""How a result opens, in the terminal, on its page and in the explorer: one sentence, and a small table."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from madiam.record.formatting import (
    alike,
    label_with_unit,
    meaning,
    still_rising,
    unit_in_words,
    with_unit,
    within_sentence,
    year,
)
from madiam.record.record import Column, KeyFigure, Record
from madiam.report.quantities import WARMING, Summary
from madiam.report.sections import Section, headline, is_plain_run, section

BASELINE_TABLE = "no_policy"
HEADINGS = ("No policy", "With policy", "Change")
FIRST_CALENDAR_YEAR = 1000
MOST_KEY_FIGURES = 6  # of those that are chosen here, for a result that names none


@dataclass(frozen=True)
class Opening:
    finding: str
    table: Section
    rest: list[str]  # the answer's other sentences
    rows: list[KeyFigure]  # those of the table

    @property
    def own_column(self) -> int:
        """The place in the table of the run's own values."""
        return 2 if any(row.baseline is not None for row in self.rows) else 1


def opening(result: Record) -> Opening:
    """A user's model, or a run of an earlier release, may have no finding or no key figures of its own."""
    summary = result.summary
    if result.failed:  # its figures are what could be reached instead
        return Opening(summary["message"], key_table([]), [], [])
    rows, answer = key_figures(result), list(summary.get("answer", ()))
    if "key_figures" not in summary and is_plain_run(summary) and answer[1:] and (found := _from_peaks(summary)):
        answer.insert(0, found)  # an earlier release opened with the policy, and not with its effect
    finding, *rest = answer or [_from_peaks(summary) or _from_figures(rows)]
    return Opening(finding, key_table(rows, summary.get("key_headings", ())), rest, rows)


def key_figures(result: Record) -> list[KeyFigure]:
    """The result's own; or else its main paths in 2100 or at their peaks, or its first named figures."""
    summary = result.summary
    if "key_figures" in summary:
        return [KeyFigure(**row) for row in summary["key_figures"]]
    if is_plain_run(summary) and (names := headline(summary)):
        return [_of_path(result, name) for name in names[:MOST_KEY_FIGURES]]
    named = [(meaning(summary, name), value) for name, value in summary["figures"].items() if value is not None]
    return [KeyFigure(column.label, column.unit, value) for column, value in named[:MOST_KEY_FIGURES]]


def headings(rows: list[KeyFigure], given: Sequence[str]) -> list[str]:
    """The headings above the baseline, the value and the change."""
    is_compared = any(row.baseline is not None for row in rows)
    return [*(given or (HEADINGS if is_compared else ("", "This run", HEADINGS[2]))), "", ""][:3]


def cells_of(row: KeyFigure) -> list[str]:
    """The baseline, the value and the change."""
    return [*alike([row.baseline, row.value], row.unit), row.change or ""]


def key_table(rows: list[KeyFigure], given: Sequence[str] = ()) -> Section:
    cells = [[label_with_unit(Column(row.label, unit_in_words(row.unit))), *cells_of(row)] for row in rows]
    return section("", ["", *headings(rows, given)], cells)


def _of_path(result: Record, name: str) -> KeyFigure:
    summary, column = result.summary, meaning(result.summary, name)
    if name not in summary.get("in_2100", ()):
        peak = summary["peaks"][name]
        return KeyFigure(f"{column.label}, highest value", column.unit, peak["value"])
    table = result.tables.get(BASELINE_TABLE)
    baseline = float(np.interp(2100, table["year"], table[name])) if table is not None and name in table else None
    return KeyFigure(f"{column.label}, in 2100", column.unit, summary["in_2100"][name], baseline)


def _from_peaks(summary: Summary) -> str:
    if not is_plain_run(summary) or not (names := headline(summary)):
        return ""
    name = WARMING if WARMING in names else names[0]
    column, peak = meaning(summary, name), summary["peaks"][name]
    subject, late = column.label, summary.get("in_2100", {}).get(name, peak["value"])
    highest, at_2100 = (with_unit(value, column.unit) for value in (peak["value"], late))
    if name != WARMING:  # the label may be a plural, and the unit any words
        subject = f"The path of {within_sentence(label_with_unit(column))}"
        highest, at_2100 = alike([peak["value"], late], column.unit)
    course = f"{'is still rising at' if still_rising(summary, name) else 'peaks at'} {highest} {_when(peak['year'])}"
    if name not in summary.get("in_2100", ()) or peak["year"] == 2100:
        return f"{subject} {course}."
    return f"{subject} is at {at_2100} in 2100{'' if at_2100 == highest else f', and {course}'}."


def _when(value: float) -> str:
    """A model may count its years from zero."""
    return f"in {year(value)}" if value >= FIRST_CALENDAR_YEAR else f"in year {year(value)}"


def _from_figures(rows: list[KeyFigure]) -> str:
    if not rows or rows[0].value is None:
        return ""
    return f"{rows[0].label}: {with_unit(rows[0].value, rows[0].unit)}."
