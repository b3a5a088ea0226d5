"""A result, or a sweep's comparison, in the terminal."""

import re

import pandas as pd
from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from madiam.record.record import Record
from madiam.report import sections
from madiam.report.comparison_sections import GAP, comparison_sections, problems
from madiam.report.sections import Section

LONGEST_WORD = 28
CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def show(result: Record, console: Console | None = None) -> None:
    console = console or Console()
    summary = result.summary
    _say(console, summary["title"], "bold")
    if answer := summary.get("answer"):
        _say(console, "\n" + "\n".join(answer) + "\n")
    _say(console, f"Status: {sections.status_line(summary)}", "red" if result.failed else "")
    if result.failed:
        _say(console, summary["message"])
    for part in (*sections.key_sections(summary), sections.binding(summary, priced_only=True)):
        _print_section(console, part)
    if summary["checks"] or summary["warnings"] or summary["notes"]:
        console.print()
    if summary["checks"]:
        passed = all(check["passed"] for check in summary["checks"].values())
        _say(console, sections.verdict(summary), "green" if passed else "bold red")
    for warning in summary["warnings"]:
        _say(console, f"Warning: {warning}", "yellow")
    for note in summary["notes"]:
        _say(console, f"Note: {note}")


def show_comparison(table: pd.DataFrame, console: Console | None = None) -> None:
    """Show what `compare` returned, in as many blocks as the terminal's width needs."""
    console = console or Console()
    for part in comparison_sections(table, width=console.width):
        _print_section(console, part)
    if lines := problems(table):
        console.print()
        for line in lines:
            _say(console, line, "yellow")


def _print_section(console: Console, part: Section) -> None:
    if not part.rows:
        return
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, GAP - 1, 0, 0))
    header = [part.header[0] or part.title, *part.header[1:]]
    for name, numeric, width in zip(header, part.numeric, _widths(header, part, console.width), strict=True):
        table.add_column(_plain(console, name), justify="right" if numeric else "left", overflow="fold", width=width)
    for row in part.rows:
        table.add_row(*(_plain(console, cell) for cell in row))
    console.print()
    if part.header[0] and part.title:
        _say(console, part.title, "bold")
    console.print(table)
    if part.footnote:
        _say(console, part.footnote, "dim")


def _widths(header: list[str], part: Section, room: int) -> list[int]:
    """Column widths that fit. Text wraps between words, and numbers stay whole."""
    widths, least = [], []
    for name, numeric, *cells in zip(header, part.numeric, *part.rows, strict=True):
        widths.append(max(map(cell_len, [name, *cells])))
        unbroken = [*name.split(), *(cells if numeric else " ".join(cells).split())]
        least.append(min(LONGEST_WORD, max(map(cell_len, unbroken), default=1)))
    for _ in range(sum(widths) + GAP * (len(widths) - 1) - room):
        slack = [width - floor for width, floor in zip(widths, least, strict=True)]
        if max(slack) > 0:
            widths[slack.index(max(slack))] -= 1
    return widths


def _say(console: Console, text: str, style: str = "") -> None:
    # A pipe gets each message on one line, so that it can be searched.
    console.print(_plain(console, text), style=style, soft_wrap=not console.is_terminal)


def _plain(console: Console, text: str) -> Text:
    """Text that is neither markup for rich nor a command for the terminal, and that its encoding can take."""
    return Text(CONTROL_CHARACTERS.sub("?", text).encode(console.encoding, "replace").decode(console.encoding))
