"""A result, or a sweep's comparison, in the terminal."""

import re
from collections.abc import Callable
from functools import partial
from io import StringIO

import pandas as pd
from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table
from rich.text import Text

from madiam.record.formatting import counted, objective
from madiam.record.record import FAILURES, Record
from madiam.report import sections
from madiam.report.comparison_sections import GAP, comparison_sections, key_section, problems
from madiam.report.opening import opening
from madiam.report.sections import Section

LONGEST_WORD = 28
MOST_LINES = 25  # of a result. With its progress and its folder, the command prints 30
MOST_WARNINGS = 4  # of a sweep
MORE = "--details shows all numbers and notes."
MORE_OF_SWEEP = "comparison.csv has all runs and numbers, and --details prints them."
CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def show(result: Record, console: Console | None = None, *, details: bool = False) -> None:
    """The finding, the key figures and the warnings. With `details`, all other sentences, tables and notes too."""
    console, summary = console or Console(), result.summary
    _say(console, summary["title"], "dim")
    if result.failed:
        _say(console, f"{sections.status_line(summary)} {summary['message']}", "red")
        return
    first, warnings = opening(result), [f"Warning: {warning}" for warning in summary["warnings"]]
    status = sections.status_line(summary)
    style = "" if all(check["passed"] for check in summary["checks"].values()) else "bold red"

    def begin() -> None:
        _paragraph(console, [first.finding], "bold")
        _print_section(console, first.table)

    def end(shown: list[str]) -> None:
        _paragraph(console, shown, "yellow")
        _paragraph(console, [f"{status} {MORE}"], style)

    begin()
    if not details:
        room = MOST_LINES - _height(console, begin) - _height(console, partial(_say, console, summary["title"]))
        choices = _ever_shorter(warnings)
        end(next((shown for shown in choices if _height(console, partial(end, shown)) <= room), choices[-1]))
        return
    _paragraph(console, first.rest)
    for part in (*sections.number_sections(summary), sections.binding(summary), sections.checks(summary)):
        _print_section(console, part)
    _paragraph(console, [f"Note: {note}" for note in summary["notes"]])
    _paragraph(console, warnings, "yellow")
    if summary["objective"] is not None:
        status += f" {sections.of_shown_run(summary, 'Objective')}: {objective(summary['objective'])}."
    _paragraph(console, [status], style)


def show_comparison(table: pd.DataFrame, console: Console | None = None, *, details: bool = False) -> None:
    """The finding and key figures of what `compare` returned. With `details`, all its peaks and figures too."""
    console = console or Console()
    finding, *rest = table.attrs["ranking"].answer
    has_results = not table["status"].isin(FAILURES).all()
    _paragraph(console, [finding], "bold")
    for sentence in rest:
        _say(console, sentence)
    if details:
        for part in comparison_sections(table, console.width, whole=True):
            _print_section(console, part)
    elif has_results:
        _print_section(console, key_section(table, console.width))
    _paragraph(console, problems(table) if details else _first_warnings(problems(table), MOST_WARNINGS), "yellow")
    if has_results and not details:
        _paragraph(console, [MORE_OF_SWEEP])


def comparison_text(table: pd.DataFrame) -> str:
    """The peaks and the first figures of a comparison, for a prompt in Python."""
    console = Console(file=(text := StringIO()), width=110, force_terminal=False, force_jupyter=False)
    for part in comparison_sections(table, console.width):
        _print_section(console, part)
    _paragraph(console, problems(table))
    return text.getvalue().rstrip()


def _first_warnings(lines: list[str], count: int) -> list[str]:
    return [*lines[:count], f"And {counted(len(lines) - count, 'more warning')}."] if lines[count:] else lines


def _ever_shorter(warnings: list[str]) -> list[list[str]]:
    """Ever fewer warnings, and then ever fewer sentences of the first."""
    if not warnings:
        return [[]]
    sentences = re.split(r"(?<=\.) (?=[A-Z])", warnings[0])
    fewer = [_first_warnings(warnings, count) for count in range(min(len(warnings), MOST_LINES), 0, -1)]
    starts = (" ".join([*sentences[:count], "..."]) for count in range(len(sentences) - 1, 0, -1))
    return fewer + [_first_warnings([start, *warnings[1:]], 1) for start in starts]


def _height(console: Console, write: Callable[[], None]) -> int:
    with console.capture() as captured:
        write()
    return captured.get().count("\n")


def _paragraph(console: Console, lines: list[str], style: str = "") -> None:
    if any(lines):
        console.print()
        for line in lines:
            _say(console, line, style)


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
    """Column widths that fit. Headings wrap first, as that costs the fewest lines. Words and numbers stay whole."""
    widths, of_cells, least = [], [], []
    for name, numeric, *cells in zip(header, part.numeric, *part.rows, strict=True):
        widths.append(max(map(cell_len, [name, *cells])))
        of_cells.append(max(cell_len(name) // 3 + 2, *map(cell_len, [*name.split(), *cells])))
        unbroken = [*name.split(), *(cells if numeric else " ".join(cells).split())]
        least.append(min(LONGEST_WORD, max(map(cell_len, unbroken), default=1)))
    for floors in (of_cells, least):
        for _ in range(sum(widths) + GAP * (len(widths) - 1) - room):
            slack = [width - floor for width, floor in zip(widths, floors, strict=True)]
            if max(slack) > 0:
                widths[slack.index(max(slack))] -= 1
    return widths


def _say(console: Console, text: str, style: str = "") -> None:
    # A pipe gets each message on one line, so that it can be searched.
    console.print(_plain(console, text), style=style, soft_wrap=not console.is_terminal)


def _plain(console: Console, text: str) -> Text:
    """Text that is neither markup for rich nor a command for the terminal, and that its encoding can take."""
    if not "°".encode(console.encoding, "ignore"):
        text = text.replace("°", "")
    return Text(CONTROL_CHARACTERS.sub("?", text).encode(console.encoding, "replace").decode(console.encoding))
