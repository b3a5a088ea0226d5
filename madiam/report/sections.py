"""What a summary says, as small tables of text that the terminal, the report and a notebook share."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from madiam.record.formatting import YEAR, amount, meaning, number, objective, peak_year, shown_unit, still_rising, year
from madiam.record.record import Record
from madiam.report.quantities import Summary

MOST_PUBLISHED = 12
MOST_FIGURES_AFTER_PEAKS = 8


@dataclass(frozen=True)
class Section:
    title: str
    header: list[str]
    rows: list[list[str]]
    numeric: list[bool]  # for each column; numbers are set flush right
    footnote: str = ""


def section(
    title: str, header: Sequence[str], rows: Sequence[Sequence[str]], text: Collection[int] = (0,), footnote: str = ""
) -> Section:
    """A section without its empty columns. `text` has the positions of the columns that are not numbers."""
    kept = [i for i in range(len(header)) if any(row[i] for row in rows)]
    cells = [[row[i] for i in kept] for row in rows]
    return Section(title, [header[i] for i in kept], cells, [i not in text for i in kept], footnote)


def status_line(summary: Summary) -> str:
    value = summary["objective"]
    return summary["status"] + ("" if value is None else f", objective {objective(value)}")


def outline(result: Record) -> str:
    if result.failed:
        return f"{result.summary['status']}: {result.summary['message']}"
    parts = [status_line(result.summary), "paths of {} rows x {} columns".format(*result.paths.shape)]
    if result.tables:
        parts.append("tables " + ", ".join(result.tables))
    if warnings := result.summary["warnings"]:
        parts.append(f"warnings: {len(warnings)}")
    return "; ".join(parts)


def headline(summary: Summary) -> list[str]:
    return [name for name in summary["headline"] if name in summary["peaks"]]


def peaks(summary: Summary, *, with_published: bool = True) -> Section:
    published = {row["column"]: row for row in summary["published"] if with_published}
    rows = []
    for name in headline(summary):
        column, peak, theirs = meaning(summary, name), summary["peaks"][name], published.get(name)
        ours = [
            column.label,
            shown_unit(column.unit),
            amount(summary["in_2100"][name], column.unit) if name in summary.get("in_2100", ()) else "",
            amount(peak["value"], column.unit),
            peak_year(peak["value"], peak["year"]) + ", still rising" * still_rising(summary, name),
        ]
        beside = ["", "", ""]
        if theirs:
            # A model may give the published share in percent already.
            beside = [amount(theirs["published"], theirs["unit"]), year(theirs["published_year"]), theirs["status"]]
        rows.append(ours + beside)
    title = "Peaks" if summary["peaks_until"] is None else f"Peaks up to {year(summary['peaks_until'])}"
    return section(title, ["", "Unit", "In 2100", "Peak", "Year", "Published", "Year", ""], rows, text=(0, 1, 7))


def published(summary: Summary, *, skip: Collection[str] = (), limit: int | None = None) -> Section:
    """Published figures beside ours, but for the peaks of the columns in `skip`."""
    chosen = [row for row in summary["published"] if row["column"] not in skip]
    rows = [
        [
            row["label"],
            shown_unit(row["unit"]),
            amount(row["ours"], row["unit"]),
            year(row["our_year"]),
            amount(row["published"], row["unit"]),
            year(row["published_year"]),
            _gap(row["ours"], row["published"], row["unit"]),
            row["status"],
        ]
        for row in chosen[:limit]
    ]
    header = ["", "Unit", "Ours", "Year", "Published", "Year", "Gap", ""]
    return section("Published and ours", header, rows, (0, 1, 7), more(len(chosen) - len(rows)))


def _gap(ours: float | None, theirs: float | None, unit: str) -> str:
    if ours is None or not theirs:
        return ""
    return f"{ours - theirs:+z.0f} yr" if unit == YEAR else f"{ours / theirs - 1:+z.1%}"


def figures(summary: Summary, *, skip: Collection[str] = (), limit: int | None = None) -> Section:
    """The named figures, but for those whose labels are in `skip`."""
    rows = []
    for name, value in summary["figures"].items():
        column = meaning(summary, name)
        if column.label not in skip:
            rows.append([column.label, amount(value, column.unit), shown_unit(column.unit)])
    return section("Figures", ["", "Value", "Unit"], rows[:limit], (0, 2), more(len(rows) - len(rows[:limit])))


def more(count: int, file: str = "summary.json") -> str:
    return f"{count} more in {file}" if count else ""


def is_plain_run(summary: Summary) -> bool:
    return summary.get("study", "solve") in ("solve", "simulate")


def key_sections(summary: Summary) -> list[Section]:
    """The short account of a run. Where the peaks are the answer, only the first few figures follow them."""
    compared = published(summary, skip=headline(summary), limit=MOST_PUBLISHED)
    limit = MOST_FIGURES_AFTER_PEAKS if headline(summary) and is_plain_run(summary) else None
    shown = {label for row in compared.rows for label in (row[0], row[0].partition(" (")[0])}  # "Welfare (Table 8)"
    found = peaks(summary), compared, figures(summary, skip=shown, limit=limit)
    return [part for part in found if part.rows]


def checks(summary: Summary) -> Section:
    rows = [
        [
            check["label"],
            number(check["value"], 3),
            number(check["limit"], 3),
            "passed" if check["passed"] else "failed",
        ]
        for check in summary["checks"].values()
    ]
    return section("Checks", ["", "Value", "Limit", "Verdict"], rows, text=(0, 3))


def verdict(summary: Summary) -> str:
    """One line on the checks; empty if there are none."""
    total = len(summary["checks"])
    failed = sum(not check["passed"] for check in summary["checks"].values())
    if failed:
        return f"Checks: {failed} of {total} failed."
    return f"Checks: {total} of {total} passed." if total else ""


def binding(summary: Summary, *, priced_only: bool = False) -> Section:
    rows = [
        [
            str(row["name"]),
            str(row.get("kind") or ""),
            str(row.get("years") or ""),
            "" if row.get("shadow_price") is None else number(row["shadow_price"]),
            str(row.get("unit") or ""),
        ]
        for row in summary["binding"]
        if row.get("shadow_price") or not priced_only
    ]
    return section("Binding constraints", ["", "Kind", "Years", "Shadow price", "Unit"], rows, text=(0, 1, 2, 4))
