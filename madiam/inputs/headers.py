"""Which row of a sheet heads its time series, and where the years are."""

from dataclasses import dataclass
from enum import IntEnum
from itertools import islice, pairwise

from madiam.inputs.body import is_comment, possible_headers
from madiam.inputs.labels import NAME_COLUMNS, is_dimension
from madiam.inputs.names import plain, split_brackets
from madiam.inputs.numerals import as_year, is_number
from madiam.inputs.sheet import HEADER_ROWS, Cell, Row, Sheet, as_text

YEAR_NAMES = (
    *("year", "years", "yr", "calendaryear", "date", "time"),
    *("emissionyear", "emissionsyear", "yearofemission", "yearofemissions", "timeperiod", "fiscalyear"),
)
LOOK_AHEAD = 3  # rows below a header, of which one must be data


class Likeness(IntEnum):
    """How much a row looks like the header of a known layout."""

    NONE = 0
    YEAR_ALONE = 1
    UNNAMED = 2  # nothing but the years themselves says where they are
    DATED = 3  # a header with a column "date", unless it is a title row that gives the file's date
    HEADER = 4


@dataclass(frozen=True)
class Header:
    """The years are in the column `year`, or `across` the header. With both, the column holds the series' names."""

    row: Row
    year: int | None
    across: dict[int, Cell]
    likeness: Likeness
    has_data: bool  # a title may have the word "year" in it, but has no years below that

    @property
    def rank(self) -> int:
        return self.likeness + len(Likeness) * self.has_data


def find_header(sheet: Sheet) -> Header | None:
    best = max(_headers(sheet), key=lambda header: header.rank, default=None)
    return best if best and best.likeness >= Likeness.UNNAMED else None


def likeness(sheet: Sheet) -> int:
    return max((header.rank for header in _headers(sheet)), default=0)


def _headers(sheet: Sheet) -> list[Header]:
    rows = possible_headers(sheet)
    if sheet.separator == " ":  # NOAA's "# year mean"
        rows += [Row(row.number, row.cells[1:]) for row in rows if row[0] == "#"]
    data = [row for row in sheet.rows[: HEADER_ROWS + LOOK_AHEAD] if not is_comment(row)]
    return [_as_header(sheet, row, data) for row in rows]


def _as_header(sheet: Sheet, row: Row, data: list[Row]) -> Header:
    names = {index: plain(split_brackets(as_text(cell))[0]) for index, cell in enumerate(row.cells) if cell != ""}
    year = next((index for wanted in YEAR_NAMES for index, name in names.items() if name == wanted), None)
    across = _years_across(row)
    below = list(islice((other for other in data if other.number > row.number), LOOK_AHEAD))
    if year is None and not across:
        is_index = row[0] == "" and bool(below) and as_year(below[0][0]) is not None
        return Header(row, 0, {}, Likeness.UNNAMED if is_index else Likeness.NONE, is_index)
    if year is None:
        like = _likeness_across(row, names, across, data)
        return Header(row, None, across, like, like > Likeness.NONE and bool(below))
    if len(across) > 1:
        return Header(row, year, across, Likeness.DATED if names[year] == "date" else Likeness.HEADER, bool(below))
    if sum(not is_number(cell) or as_text(cell).endswith("%") for cell in row.filled) < 2:  # 2% may head a column
        return Header(row, year, {}, Likeness.YEAR_ALONE, False)
    if sheet.separator == " ":  # any sentence splits at spaces
        below = [other for other in below if len(other.filled) == len(names)]
    has_data = any(as_year(other[year]) is not None for other in below)
    return Header(row, year, {}, Likeness.DATED if names[year] == "date" else Likeness.HEADER, has_data)


def _likeness_across(row: Row, names: dict[int, str], across: dict[int, Cell], data: list[Row]) -> Likeness:
    """A row of data may have numbers that look like years too, so a header needs more than that."""
    if "variable" in names.values():
        return Likeness.HEADER
    years = [as_year(cell) or 0.0 for cell in across.values()]
    in_order = sorted(years) in (years, years[::-1]) and all(a != b for a, b in pairwise(years))
    if len(years) < 2 or 0 in across or not in_order or any(year % 1 for year in years):
        return Likeness.NONE
    if any(other.number < row.number and all(other[index] != "" for index in across) for other in data):
        return Likeness.NONE
    is_known = any(name in NAME_COLUMNS or is_dimension(name) for name in names.values())
    return Likeness.HEADER if is_known else Likeness.UNNAMED


def _years_across(header: Row) -> dict[int, Cell]:
    """R writes the year 2020 as the column X2020, and the IMF as F2020."""
    cells = ((index, cell) for index, cell in enumerate(header.cells) if cell != "")
    bare = ((index, cell if as_year(cell) else as_text(cell).lstrip("XYFxy_")) for index, cell in cells)
    return {index: cell for index, cell in bare if as_year(cell) is not None}
