"""What a summary says, as small tables of text that the terminal, the report and a notebook share."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from madiam.record.formatting import YEAR, amount, meaning, number, objective, peak_year, shown_unit, still_rising, year
from madiam.record.record import Record
from madiam.report.quantities import Summary

# On screen "optimal" would read as a verdict on the policy, though it speaks of the solve.
STATUS_WORDS = {"simulated": "Simulated", "infeasible": "Infeasible", "failed": "Failed"}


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


def status_word(status: str) -> str:
    return STATUS_WORDS.get(status, "Solved")


def status_line(summary: Summary) -> str:
    """Such as "Solved. All 7 numerical checks passed."."""
    return f"{status_word(summary['status'])}. {verdict(summary)}".strip()


def of_shown_run(summary: Summary, title: str) -> str:
    """A study of many runs has the paths and peaks of only one."""
    return f"{title}, for {summary['shown_run']}" if summary.get("shown_run") else title


def outline(result: Record) -> str:
    if result.failed:
        return f"{result.summary['status']}: {result.summary['message']}"
    value = result.summary["objective"]
    status = result.summary["status"] + ("" if value is None else f", objective {objective(value)}")
    parts = [status, "paths of {} rows x {} columns".format(*result.paths.shape)]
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
        when = peak_year(peak["value"], peak["year"])
        ours = [
            column.label,
            shown_unit(column.unit),
            amount(summary["in_2100"][name], column.unit) if name in summary.get("in_2100", ()) else "",
            amount(peak["value"], column.unit),
            when + ", still rising" if still_rising(summary, name) else when,
        ]
        beside = ["", "", ""]
        if theirs:
            # A model may give the published share in percent already.
            beside = [amount(theirs["published"], theirs["unit"]), year(theirs["published_year"]), theirs["status"]]
        rows.append(ours + beside)
    title = "Peaks" if summary["peaks_until"] is None else f"Peaks up to {year(summary['peaks_until'])}"
    header = ["", "Unit", "In 2100", "Peak", "Year", "Published", "Year", ""]
    return section(of_shown_run(summary, title), header, rows, text=(0, 1, 7))


def published(summary: Summary, *, skip: Collection[str] = ()) -> Section:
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
        for row in chosen
    ]
    header = ["", "Unit", "Ours", "Year", "Published", "Year", "Gap", ""]
    return section("Published and ours", header, rows, (0, 1, 7))


def _gap(ours: float | None, theirs: float | None, unit: str) -> str:
    if ours is None or not theirs:
        return ""
    return f"{ours - theirs:+z.0f} yr" if unit == YEAR else f"{ours / theirs - 1:+z.1%}"


def figures(summary: Summary, *, skip: Collection[str] = ()) -> Section:
    """The named figures, but for those whose labels are in `skip`."""
    rows = []
    for name, value in summary["figures"].items():
        column = meaning(summary, name)
        row = [column.label, amount(value, column.unit), shown_unit(column.unit)]
        if column.label not in skip and row not in rows:
            rows.append(row)
    return section("Figures", ["", "Value", "Unit"], rows, (0, 2))


def is_plain_run(summary: Summary) -> bool:
    return summary.get("study", "solve") in ("solve", "simulate")


def number_sections(summary: Summary) -> list[Section]:
    """The peaks, the published figures and the named ones, with none twice."""
    compared = published(summary, skip=headline(summary))
    shown = {label for row in compared.rows for label in (row[0], row[0].partition(" (")[0])}  # "Welfare (Table 8)"
    return [part for part in (peaks(summary), compared, figures(summary, skip=shown)) if part.rows]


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
        return f"{failed} of {total} checks failed."
    return {0: "", 1: "The numerical check passed."}.get(total, f"All {total} numerical checks passed.")


def binding(summary: Summary) -> Section:
    rows = [
        [
            str(row["name"]),
            str(row.get("kind") or ""),
            str(row.get("years") or ""),
            "" if row.get("shadow_price") is None else number(row["shadow_price"]),
            str(row.get("unit") or ""),
        ]
        for row in summary["binding"]
    ]
    title = of_shown_run(summary, "Binding constraints")
    return section(title, ["", "Kind", "Years", "Shadow price", "Unit"], rows, text=(0, 1, 2, 4))
