"""Rows of cells, whatever file they came from, and the limits on their size."""

from dataclasses import dataclass
from typing import NoReturn

from madiam.errors import InputError

MAX_MEGABYTES = 20  # of a file, and of a workbook once unpacked
MAX_ROWS = 100_000
MAX_CELLS = 2_000_000
HEADER_ROWS = 200  # the header is looked for in this many filled rows

Cell = str | float  # a float only where a workbook stores a number


@dataclass(frozen=True)
class Row:
    number: int  # as an editor or a spreadsheet shows it
    cells: list[Cell]

    def __getitem__(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if cell != ""]

    @property
    def texts(self) -> list[str]:
        return [as_text(cell) for cell in self.cells]


@dataclass(frozen=True)
class Sheet:
    """The filled rows of a worksheet, or of a text file split at `separator`."""

    name: str  # the file, and the worksheet if there is one
    rows: list[Row]
    separator: str | None = None
    legacy_encoding: bool = False

    def place(self, row: int) -> str:
        return f"{self.name}, row {row}"

    def refuse(self, row: int, cause: str) -> NoReturn:
        raise InputError(f"{self.place(row)}: {cause.rstrip('.')}{'' if cause.endswith('?') else '.'}")


def as_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else repr(cell).removesuffix(".0")


def quoted(cell: Cell) -> str:
    """A cell as a message shows it: short, and with control characters escaped."""
    text = as_text(cell)
    return repr(text if len(text) <= 60 else text[:57] + "...")


def listed(cells: list[str], most: int = 8) -> str:
    return ", ".join(quoted(cell) for cell in cells[:most]) + (", ..." if len(cells) > most else "")


def check_size(name: str, *, size: int = 0, rows: int = 0, cells: int = 0) -> None:
    for found, limit, unit in (
        (size / 1e6, MAX_MEGABYTES, "MB"),
        (rows, MAX_ROWS, "rows"),
        (cells, MAX_CELLS, "cells"),
    ):
        if found > limit:
            raise InputError(f"{name} is too large: the limit is {limit:,} {unit}.")
