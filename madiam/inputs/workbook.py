"""From an xlsx workbook to sheets."""

import io
import re
import warnings
import zipfile
from contextlib import closing
from datetime import datetime, time
from decimal import Decimal
from typing import Any

from madiam.errors import InputError
from madiam.inputs.sheet import Cell, Row, Sheet, check_size


def read_workbook(name: str, data: bytes) -> list[Sheet]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            check_size(f"{name}, once unpacked,", size=sum(member.file_size for member in archive.infolist()))
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which we do not read
            cells, has_formulas = _read_cells(name, data, saved_values=False)
            if has_formulas:
                cells |= _read_cells(name, data, saved_values=True)[0]
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML parsers raise
        raise InputError(f"{name} is damaged, or is not an xlsx workbook. Save it as xlsx or CSV.") from error

    sheets: dict[str, dict[int, list[Cell]]] = {}
    for (title, number, column), cell in cells.items():
        row = sheets.setdefault(title, {}).setdefault(number, [])
        row += [""] * (column - len(row))
        row[column - 1] = cell
    if not sheets:
        raise InputError(f"{name} has no visible sheet with anything in it.")
    return [
        Sheet(name, [Row(number, row) for number, row in rows.items() if set(row) != {""}], title=title)
        for title, rows in sheets.items()
    ]


def _read_cells(name: str, data: bytes, saved_values: bool) -> tuple[dict[tuple[str, int, int], Cell], bool]:
    """Cells by sheet, row and column, and whether any is a formula. One with no saved value stays as its text."""
    from openpyxl import load_workbook

    cells: dict[tuple[str, int, int], Cell] = {}
    has_formulas, count = False, 0
    with closing(load_workbook(io.BytesIO(data), read_only=True, data_only=saved_values)) as book:
        for sheet in book.worksheets:
            if sheet.sheet_state != "visible":
                continue
            sheet.reset_dimensions()  # some programs store a wrong size
            for row in sheet.iter_rows():
                count += max(len(row), 1)
                check_size(name, cells=count)
                for cell in row:
                    if cell.value is not None or cell.data_type == "str":  # "str": a formula that gives ""
                        check_size(name, rows=cell.row, columns=cell.column)
                        has_formulas |= cell.data_type == "f"
                        cells[sheet.title, cell.row, cell.column] = _content(cell)
    return cells, has_formulas


def _content(cell: Any) -> Cell:
    value = cell.value
    if cell.data_type == "f":
        return str(getattr(value, "text", value))
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value).strip()
    if "%" in re.sub(r'"[^"]*"|[\\_].', "", cell.number_format):  # a quoted % is a label and scales nothing
        return f"{Decimal(repr(value)).scaleb(2):e}%"
    return float(value)
