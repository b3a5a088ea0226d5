"""A result, or a sweep's comparison, in the terminal."""

import re

import pandas as pd
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from madiam.results import sections
from madiam.results.comparison_sections import comparison_sections, problems
from madiam.results.result import Result
from madiam.results.sections import Section

CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def show(result: Result, console: Console | None = None) -> None:
    console = console or Console()
    summary = result.summary
    _say(console, summary["title"], "bold")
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
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
    for index, (name, numeric) in enumerate(zip(part.header, part.numeric, strict=True)):
        header = _plain(name or part.title * (index == 0))
        # Where room is short, words wrap and numbers stay whole.
        least = max(len(word) for row in (part.header, *part.rows) for word in row[index].split() or [""])
        table.add_column(header, justify="right" if numeric else "left", overflow="fold", min_width=min(least, 18))
    for row in part.rows:
        table.add_row(*map(_plain, row))
    console.print()
    if part.header[0] and part.title:
        _say(console, part.title, "bold")
    console.print(table, crop=False)
    if part.footnote:
        _say(console, part.footnote, "dim")


def _say(console: Console, text: str, style: str = "") -> None:
    # A pipe gets each message on one line, so that it can be searched.
    console.print(_plain(text), style=style, soft_wrap=not console.is_terminal)


def _plain(text: str) -> Text:
    """Text that is neither markup for rich nor a command for the terminal."""
    return Text(CONTROL_CHARACTERS.sub("?", text))
