"""Rows of cells, whatever file they came from, and the limits on their size."""

from dataclasses import dataclass
from typing import NoReturn

from madiam.errors import InputError
from madiam.record.formatting import unprotected

MAX_MEGABYTES = 20  # of a file, and of a workbook once unpacked
MAX_ROWS = 100_000
MAX_COLUMNS = 5_000
MAX_CELLS = 2_000_000
HEADER_ROWS = 200  # the header is looked for in this many filled rows ...
HEADER_CELLS = 10_000  # ... and no further than the row that passes this many filled cells

Cell = str | float  # a float only where a workbook stores a number


@dataclass(frozen=True)
class Row:
    number: int  # as an editor or a spreadsheet shows it
    cells: list[Cell]

    def __getitem__(self, column: int) -> Cell:
        return self.cells[column] if 0 <= column < len(self.cells) else ""

    @property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if cell != ""]

    @property
    def texts(self) -> list[str]:
        return [as_text(cell) for cell in self.cells]


@dataclass(frozen=True)
class Sheet:
    """The filled rows of a worksheet, or of a text file split at `separator`."""

    file: str
    rows: list[Row]
    separator: str | None = None
    legacy_encoding: bool = False
    title: str | None = None  # of a worksheet

    @property
    def name(self) -> str:
        return self.file if self.title is None else f"{self.file}, sheet {self.title!r}"

    def place(self, row: int) -> str:
        return f"{self.name}, row {row}"

    def refuse(self, row: int, cause: str) -> NoReturn:
        raise InputError(f"{self.place(row)}: {cause.rstrip('.')}{'' if cause.endswith('?') else '.'}")


def as_text(cell: Cell) -> str:
    return unprotected(cell) if isinstance(cell, str) else repr(cell).removesuffix(".0")


def quoted(cell: Cell) -> str:
    """A cell as a message shows it: short, and with control characters escaped."""
    text = as_text(cell)
    return repr(text if len(text) <= 60 else text[:57] + "...")


def listed(cells: list[str], most: int = 8) -> str:
    return ", ".join(quoted(cell) for cell in cells[:most]) + (", ..." if len(cells) > most else "")


def row_span(rows: list[Row]) -> str:
    first, last = rows[0].number, rows[-1].number
    if first == last:
        return f"row {first}"
    return f"rows {first} to {last}" if last - first + 1 == len(rows) else f"{len(rows)} of the rows {first} to {last}"


def check_size(name: str, *, size: int = 0, rows: int = 0, columns: int = 0, cells: int = 0) -> None:
    for found, limit, unit in (
        (size / 1e6, MAX_MEGABYTES, "MB"),
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (cells, MAX_CELLS, "cells"),
    ):
        if found > limit:
            raise InputError(f"{name} is too large: the limit is {limit:,} {unit}.")
