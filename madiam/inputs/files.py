"""From a file to sheets. The content decides the format, since extensions are often wrong."""

import csv
import io
import re
from codecs import BOM_UTF8, BOM_UTF16_BE, BOM_UTF16_LE, BOM_UTF32_BE, BOM_UTF32_LE
from collections.abc import Callable
from pathlib import Path

from madiam.errors import InputError
from madiam.inputs.sheet import HEADER_ROWS, MAX_COLUMNS, Cell, Row, Sheet, check_size
from madiam.inputs.workbook import read_workbook

SEPARATORS = ",;\t| "
BYTE_ORDER_MARKS = {
    "utf-32": (BOM_UTF32_LE, BOM_UTF32_BE),
    "utf-16": (BOM_UTF16_LE, BOM_UTF16_BE),
    "utf-8": (BOM_UTF8,),
}
INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\x1a"))
TRIAL = 500_000  # characters on which each separator is tried
END = "\x00"  # a last line of our own, which an unclosed quote swallows


def read_sheets(path: str | Path, likeness: Callable[[Sheet], float]) -> list[Sheet]:
    """A workbook's visible sheets, or a text file split at the separator that gives the row most like a header."""
    name, data = str(path), _read_bytes(path)
    if data.startswith(b"PK\x03\x04"):
        return read_workbook(name, data)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{name} is an old xls workbook or has a password. Save it as xlsx or CSV, with no password.")
    text, legacy = _decode(name, data)
    text = re.sub(r"(?<!\r)\r++\n", "\n", text).replace("\r", "\n").translate(INVISIBLE)
    if not text.strip():
        raise InputError(f"{name} is empty.")
    check_size(name, rows=text.count("\n"))

    def best_row(separator: str) -> float:
        return likeness(Sheet(name, _split(name, text[:TRIAL], separator, HEADER_ROWS)[0], separator))

    separator = max(SEPARATORS, key=best_row)
    rows, unclosed = _split(name, text, separator)
    if unclosed:
        Sheet(name, rows).refuse(unclosed, "a quotation mark opens here and never closes")
    return [Sheet(name, rows, separator, legacy)]


def _read_bytes(path: str | Path) -> bytes:
    try:
        file = Path(path).expanduser()
        if not file.is_file():
            raise InputError(f"{path} is not a file." if file.exists() else f"{path} does not exist.")
        check_size(str(path), size=file.stat().st_size)
        return file.read_bytes()
    except (OSError, RuntimeError) as error:
        raise InputError(f"{path} cannot be read: {getattr(error, 'strerror', error)}.") from None


def _decode(name: str, data: bytes) -> tuple[str, bool]:
    """The text, and whether its encoding had to be assumed."""
    encoding = next((encoding for encoding, marks in BYTE_ORDER_MARKS.items() if data.startswith(marks)), None)
    if encoding is None and data.count(0) > len(data) / 4:
        encoding = "utf-16-be" if data[::2].count(0) > data[1::2].count(0) else "utf-16-le"
    try:
        text, legacy = data.decode(encoding or "utf-8"), False
    except UnicodeDecodeError:
        if encoding:
            raise InputError(f"{name} is not valid {encoding.upper()} text.") from None
        text, legacy = data.decode("cp1252", errors="replace"), True
    if re.search(r"[\x00-\x08]", text):
        raise InputError(f"{name} is neither text nor an xlsx workbook.")
    return text, legacy


def _split(name: str, text: str, separator: str, most: int | None = None) -> tuple[list[Row], int | None]:
    """The filled rows, and the row of a quote that is never closed."""
    reader = csv.reader(io.StringIO(f"{text}\n{END}"), delimiter=separator, skipinitialspace=True)
    rows: list[Row] = []
    number, count = 1, 0
    try:
        for fields in reader:
            if fields and fields[-1].endswith(END):
                return rows, None if fields == [END] else number
            count += len(fields)
            width = len(fields) if len(fields) <= MAX_COLUMNS or any(fields[MAX_COLUMNS:]) else 0
            if most is None:
                check_size(name, columns=width, cells=count)
            elif width > MAX_COLUMNS:
                break
            cells: list[Cell] = [field.strip() for field in fields]
            if any(cells):
                rows.append(Row(number, cells))
            if len(rows) == most:
                break
            number = reader.line_num + 1
    except csv.Error:
        if most is None:
            check_size(name, columns=max(map(text[:TRIAL].partition("\n")[0].count, SEPARATORS)))
            Sheet(name, rows).refuse(number, "a cell is too long, or a quotation mark never closes")
    return rows, None
