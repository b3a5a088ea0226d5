"""The series that a sheet offers, in whichever layout, before any is chosen or converted."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from madiam.inputs import labels
from madiam.inputs.body import data_rows, is_comment
from madiam.inputs.choice import ANY, SHEET, Choice
from madiam.inputs.headers import YEAR_NAMES, Header
from madiam.inputs.names import SCALE, plain, split_brackets, tidy, words
from madiam.inputs.numerals import Numerals, is_gap, is_number
from madiam.inputs.sheet import HEADER_ROWS, Cell, Row, Sheet, as_text, listed, quoted

ACROSS = -1  # an empty column that stands in for that of the values, where each year has its own


@dataclass
class Layout:
    """A sheet's chosen rows, in `groups` with the same labels. Each group has a series in each column of `values`."""

    numerals: Numerals
    header: Header
    labels: list[int]
    groups: list[list[Row]]
    values: list[int]
    name: int | None = None  # the column with the series' names, if they are not those of `values`
    unit_row: Row = field(default_factory=lambda: Row(0, []))
    doubts: list[str] = field(default_factory=list)

    @property
    def sheet(self) -> Sheet:
        return self.numerals.sheet

    def title(self, column: int) -> str:
        return as_text(self.header.row[column])

    @cached_property
    def named(self) -> dict[str, tuple[list[list[Row]], list[int]]]:
        """For each name, the groups and the columns that have a series of that name."""
        found: dict[str, tuple[list[list[Row]], list[int]]] = {}
        if self.name is None:
            for column in self.values:
                found.setdefault(self.title(column), (self.groups, []))[1].append(column)
        else:
            for group in self.groups:
                found.setdefault(as_text(group[0][self.name]), ([], self.values))[0].append(group)
        return found

    def offers(self, name: str) -> Iterator["Offer"]:
        groups, columns = self.named[name]
        return (Offer(self, name, rows, column) for rows in groups for column in columns)

    @cached_property
    def unit_columns(self) -> dict[str, int]:
        return {part: index for part, index in labels.unit_columns(self.header.row).items() if index not in self.values}

    @cached_property
    def prose(self) -> list[str]:
        """The titles, comments and footnotes."""
        first, last = self.header.row.number, self.numerals.rows[-1].number
        rows = [row for row in self.sheet.rows if not first <= row.number <= last or is_comment(row)]
        return [" ".join(map(as_text, row.filled[:100])) for row in rows[:HEADER_ROWS] if row.number != first]


@dataclass(frozen=True, eq=False)
class Offer:
    """One series that a sheet offers."""

    layout: Layout
    name: str
    rows: list[Row]
    column: int

    @property
    def row(self) -> int:
        """The row in which the series' name or labels stand."""
        layout = self.layout
        is_labelled = layout.name is not None or self.column == ACROSS or len(layout.groups) > 1
        return self.rows[0].number if is_labelled else layout.header.row.number

    @property
    def place(self) -> str:
        return f"{quoted(self.name or 'the series')} in {self.layout.sheet.place(self.row)}"

    @cached_property
    def labels(self) -> dict[str, str]:
        """The labels by which `select` can pick the series."""
        layout = self.layout
        own = {layout.title(index): as_text(self.rows[0][index]) for index in layout.labels if index != layout.name}
        return own if layout.sheet.title is None else {SHEET: layout.sheet.title} | own

    def unit_part(self, part: str) -> str:
        """A part of the series' unit, from the column for that."""
        if (column := self.layout.unit_columns.get(part)) is None:
            return ""
        first = as_text(self.rows[0][column])
        for row in self.rows:
            if (text := as_text(row[column])) and tidy(text) != tidy(first):
                self.layout.sheet.refuse(row.number, f"the {part} changes from {quoted(first)} to {quoted(text)}")
        return first

    @cached_property
    def unit(self) -> str:
        """The unit in a row or a column of units. The name may hold one too."""
        unit, scale = self.unit_part("unit"), self.unit_part("scale")
        if not unit:
            in_title = "" if self.layout.name is None else split_brackets(self.layout.title(self.column))[1]
            unit = as_text(self.layout.unit_row[self.column]) or in_title
        is_scaled = any(map(SCALE.fullmatch, words(scale))) or (is_number(scale) and scale != "0")
        return f"{scale} {unit}".strip() if is_scaled else unit

    def points(self) -> Iterator[tuple[Row, Cell, Cell]]:
        """Rows, years and values. An empty cell is a gap beside other values; alone it may be an oversight."""
        header, values = self.layout.header, self.layout.values
        for row in self.rows:
            if self.column == ACROSS:
                yield from ((row, year, row[i]) for i, year in header.across.items() if not is_gap(row[i]))
            elif not is_gap(cell := row[self.column]) or (cell != ".." and not any(is_number(row[i]) for i in values)):
                yield row, row[header.year or 0], cell


def layout_of(sheet: Sheet, header: Header, choice: Choice) -> Layout:
    return _in_rows(sheet, header, choice) if header.across else _in_columns(sheet, header, header.year or 0, choice)


def _name_column(header: Row, candidates: tuple[str, ...]) -> int | None:
    names = list(map(plain, header.texts))
    return next((names.index(name) for name in candidates if name in names), None)


def _in_rows(sheet: Sheet, header: Header, choice: Choice) -> Layout:
    """A row for each series and a column for each year, as the IAMC and the World Bank have it."""
    others = {index: text for index, text in enumerate(header.row.texts) if index not in header.across}
    for text in others.values():
        if sum(map(str.isdigit, text)) > len(text) / 2:
            sheet.refuse(header.row.number, f"{quoted(text)} is not a calendar year")
    name = _name_column(header.row, labels.NAME_COLUMNS) if header.year is None else header.year
    first = min(others)
    if name is None and not labels.is_dimension(plain(others[first])):
        name = first
    every = data_rows(sheet, header.row, [first if name is None else name], labelled=True)
    rows = choice.rows(sheet, header.row, every)
    named = [index for index, text in others.items() if text][: labels.MOST_TRIED]
    return Layout(Numerals(sheet, every), header, named, [[row] for row in rows], [ACROSS], name)


def _in_columns(sheet: Sheet, header: Header, year: int, choice: Choice) -> Layout:
    """A row for each year and a column for each series, perhaps with labels such as a country or a Variable."""
    top, titles = header.row, header.row.texts
    if titles[year] and list(map(plain, titles)).count(plain(titles[year])) > 1:
        sheet.refuse(top.number, f"the column {quoted(top[year])} appears more than once")
    every = data_rows(sheet, top, [year], labelled=False)
    units = every.pop(0) if len(every) > 1 and _is_unit_row(every[0], year) else Row(0, [])
    rows = choice.rows(sheet, top, every)

    positions = {key: index for key, index in choice.positions(sheet, top).items() if index is not None}
    picked, joined = set(positions.values()), {index for key, index in positions.items() if choice.select[key] == ANY}
    of_unit = {index for part, index in labels.unit_columns(top).items() if titles[index] != "scale"}
    texts = sorted({*labels.text_columns(top, every), *picked, *of_unit} - {year})
    others = [index for index, text in enumerate(titles) if text and index != year]
    values = sorted(set(others) - set(texts)) or [index for index in others if plain(titles[index]) not in labels.IAMC]
    is_long = any(plain(split_brackets(titles[index])[0]) in labels.VALUE_COLUMNS for index in values)
    name = _name_column(top, labels.NAME_COLUMNS if is_long else ("variable",))

    found, doubtful = labels.label_columns(top, rows, year, sorted(set(texts) - set(values) - joined), name)
    found = sorted({*found, *picked} - {year} - joined)
    groups: dict[tuple[str, ...], list[Row]] = {}
    for row in rows:
        groups.setdefault(tuple(tidy(as_text(row[index])) for index in found), []).append(row)
    doubts = [
        f"The rows of {sheet.name} differ in {quoted(top[index])} "
        f"({listed(list(dict.fromkeys(as_text(row[index]) for row in rows)), 3)}), and are read as one path. "
        f"If they are several, choose one with {choice.prefix}select."
        for index in doubtful
    ]
    return Layout(Numerals(sheet, every), header, found, list(groups.values()), values, name, units, doubts)


def _is_unit_row(row: Row, year: int) -> bool:
    is_text = all(not is_number(cell) or as_text(cell) == "1" for cell in row.filled)
    return is_text and plain(as_text(row[year])) in ("", "unit", "units", "a", "ad", "ce", "yyyy", *YEAR_NAMES)
