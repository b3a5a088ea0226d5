"""From a file to the layouts of those sheets that the user's choice leaves."""

from collections.abc import Mapping
from pathlib import Path

from madiam.errors import InputError
from madiam.inputs import headers
from madiam.inputs.choice import Choice, NoSuchRows, offered
from madiam.inputs.files import read_sheets
from madiam.inputs.layouts import Layout, layout_of
from madiam.inputs.matching import named_as
from madiam.inputs.naming import advice
from madiam.inputs.quantities import Quantity
from madiam.inputs.sheet import MAX_COLUMNS, quoted


def open_layouts(path: str | Path, choice: Choice, wanted: Mapping[str, Quantity]) -> list[Layout]:
    choice.refuse_unknown_series(wanted)
    sheets = choice.sheets(read_sheets(path, headers.likeness))
    headed = [(sheet, header) for sheet in sheets if (header := headers.find_header(sheet))]
    headed = [pair for pair in headed if pair[1].likeness > headers.Likeness.UNNAMED] or headed
    if not headed:
        cause = "has no header row with a column 'year' beside the values, or with a column for each year"
        raise InputError(f"{path} {cause}. {advice(next(iter(wanted.values())))}.")
    fitting = [(sheet, header) for sheet, header in headed if None not in choice.positions(sheet, header.row).values()]
    if not fitting:
        sheet, header = headed[0]
        key = next(key for key, column in choice.positions(sheet, header.row).items() if column is None)
        titles = [text for index, text in enumerate(header.row.texts) if text and index not in header.across]
        raise InputError(f"{choice.prefix}select: {sheet.name} has no column {quoted(key)}. {offered(key, titles)}")
    if isinstance(choice.column, str):  # a fault in another sheet is then of no concern
        fitting = [pair for pair in fitting if pair[1].across or named_as(choice.column, pair[1].row.texts)] or fitting
    layouts, misses = [], []
    for sheet, header in fitting:
        try:
            layouts.append(layout_of(sheet, header, choice))
        except NoSuchRows as miss:
            misses.append(miss)
    if not layouts:
        raise InputError(str(misses[0]))
    if sum(len(layout.named) for layout in layouts) > MAX_COLUMNS:
        raise InputError(f"{path} has more than {MAX_COLUMNS:,} names of series. Narrow it with {choice.prefix}select.")
    return layouts
