"""The series that a sheet offers, in whichever layout, before any is chosen or converted."""

from dataclasses import dataclass, field
from enum import IntEnum

from madiam.inputs.body import data_rows, possible_headers
from madiam.inputs.names import plain, split_brackets
from madiam.inputs.numerals import Numerals, as_year, is_number
from madiam.inputs.sheet import Cell, Row, Sheet, as_text, quoted

LABELS = ("model", "scenario", "region", "variable", "unit")
YEAR_NAMES = ("year", "years", "yr", "calendaryear", "date", "time")


@dataclass(frozen=True)
class Point:
    row: Row
    year: Cell
    value: Cell


@dataclass
class Offer:
    """One series. `unit` comes from a unit row or column; the name may hold one too."""

    numerals: Numerals
    row: int  # where its name stands
    name: str
    unit: str = ""
    region: str = ""
    points: list[Point] = field(default_factory=list)

    @property
    def place(self) -> str:
        return f"{quoted(self.name)} in {self.numerals.sheet.place(self.row)}"


class Likeness(IntEnum):
    """How much a row looks like the header of a known layout."""

    NONE = 0
    YEAR_ALONE = 1
    DATED = 2  # a header with a column "date", unless it is a title row that gives the file's date
    HEADER = 3


def likeness(row: Row) -> Likeness:
    year = _year_column(row)
    if year is None:
        return Likeness.HEADER if "variable" in _columns(row) and _years_across(row) else Likeness.NONE
    if sum(not is_number(cell) for cell in row.filled) < 2 and len(_years_across(row)) < 2:
        return Likeness.YEAR_ALONE
    return Likeness.DATED if plain(row.texts[year]) == "date" else Likeness.HEADER


def offers(sheet: Sheet) -> list[Offer]:
    header = max(possible_headers(sheet), key=likeness, default=None)
    if header is None or likeness(header) < Likeness.DATED:
        return []
    year = _year_column(header)
    if year is None:
        return _in_rows(sheet, header, _columns(header)["variable"])
    if len(_years_across(header)) > 1:
        return _in_rows(sheet, header, year)
    return _in_columns(sheet, header, year)


def _columns(header: Row) -> dict[str, int]:
    return {plain(text).replace("units", "unit"): index for index, text in enumerate(header.texts)}


def _year_column(header: Row) -> int | None:
    names = [plain(split_brackets(text)[0]) for text in header.texts]
    return next((names.index(name) for name in YEAR_NAMES if name in names), None)


def _years_across(header: Row) -> dict[int, Cell]:
    """R writes the year 2020 as the column X2020."""
    cells = (cell.lstrip("XY") if isinstance(cell, str) else cell for cell in header.cells)
    return {index: cell for index, cell in enumerate(cells) if as_year(cell) is not None}


def _label(row: Row, columns: dict[str, int], name: str) -> str:
    return as_text(row[columns[name]]) if name in columns else ""


def _in_rows(sheet: Sheet, header: Row, name: int) -> list[Offer]:
    """The IAMC wide layout: a row for each series and a column for each year. An empty cell is a year left out."""
    columns, years = _columns(header), _years_across(header)
    for index, text in enumerate(header.texts):
        if index not in years and sum(map(str.isdigit, text)) > len(text) / 2:
            sheet.refuse(header.number, f"{quoted(text)} is not a calendar year")
    rows = data_rows(sheet, header, [name], labelled=True)
    numerals = Numerals(sheet, rows)
    return [
        Offer(
            numerals,
            row.number,
            as_text(row[name]),
            _label(row, columns, "unit"),
            _label(row, columns, "region"),
            [Point(row, year, row[index]) for index, year in years.items() if row[index] != ""],
        )
        for row in rows
    ]


def _in_columns(sheet: Sheet, header: Row, year: int) -> list[Offer]:
    """A row for each year and a column for each series, or the IAMC long layout with its Variable column."""
    columns = _columns(header)
    if list(map(plain, header.texts)).count(plain(header.texts[year])) > 1:
        sheet.refuse(header.number, f"the column {quoted(header[year])} appears more than once")
    rows = data_rows(sheet, header, [year], labelled=False)
    has_unit_row = len(rows) > 1 and _is_unit_row(rows[0], year)
    units = rows.pop(0) if has_unit_row else Row(0, [])
    labels = {columns[name] for name in LABELS if name in columns}
    values = [index for index, cell in enumerate(header.cells) if cell != "" and index not in {year, *labels}]
    if len(values) > 1:  # leave out columns of remarks
        values = [index for index in values if any(is_number(row[index]) for row in rows)] or values
    numerals = Numerals(sheet, rows)
    found: dict[tuple[int | str, ...], Offer] = {}
    for row in rows:
        *run, region, variable, unit = (_label(row, columns, name) for name in LABELS)
        for index in values:
            name = variable or as_text(header[index])
            number = row.number if variable or any(run) else header.number
            new = Offer(numerals, number, name, unit or as_text(units[index]), region)
            offer = found.setdefault((index, *run, region, variable), new)
            if unit and unit != offer.unit:
                sheet.refuse(row.number, f"the unit changes from {quoted(offer.unit)} to {quoted(unit)}")
            # Beside other values an empty cell is a gap. Alone it may be an oversight or a zero, and is refused.
            if row[index] != "" or not any(is_number(row[other]) for other in values):
                offer.points.append(Point(row, row[year], row[index]))
    return list(found.values())


def _is_unit_row(row: Row, year: int) -> bool:
    words = all(not is_number(cell) or as_text(cell) == "1" for cell in row.filled)
    return words and plain(as_text(row[year])) in ("", "unit", "units", "a", "ad", "ce", "yyyy", *YEAR_NAMES)
