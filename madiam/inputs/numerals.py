"""Numbers as people write them. A cell that reads two ways is settled by the rest of its sheet, or refused."""

import math
import re
from collections.abc import Mapping
from decimal import Decimal
from functools import cached_property
from itertools import islice, pairwise

from madiam.inputs.sheet import Cell, Row, Sheet, as_text, quoted

FIRST_YEAR, LAST_YEAR = 1000, 9999
SIGNS = "%$€£"
SPACES = " \u00a0\u202f\u2009"
# Minus signs, and the full-width forms of East Asian keyboards. NFKC would also turn 10² into 102.
TO_ASCII = {0x2212: "-", 0x2013: "-"} | {code + 0xFEE0: chr(code) for code in b"0123456789.,+-"}
NEW_YEARS_DAY = re.compile(r"(\d{4})([-/.])0?1\2(?:0?1)(?:[ T]00:00(?::00)?Z?)?|0?1([-/.])0?1\3(\d{4})")
WORLD_BANK_YEAR = re.compile(r"(?:(\d{4}) ?\[YR\1\]|YR(\d{4}))")
SYMBOLS = r"^[*~\u2248] *| *([*\u2020\u2021]+|\[\w\]|\([a-z]\))$"  # of an estimate, or of a footnote
NOTE = r"[a-fp¹²³?#]|(est|proj|prov|prel|fore)[a-z]*\.?|\((\d|[a-z. ]+)\)"
YEAR_MARK = re.compile(rf"{SYMBOLS}|(?<=^\d{{4}}) *({NOTE})$", re.I)
PLAIN = re.compile(r"-?[0-9]+(\.[0-9]+)?")
DIGIT = re.compile(r"\d")
LETTER = re.compile(r"[a-df-zA-DF-Z]")  # no number has one, which saves trying the patterns
GAPS = {"", "..", "...", "\u2026", ":", "***", "na", "n/a", "n.a.", "nan"}
LONGEST = 400  # characters of a number
MOST_SCANNED = 50_000  # cells with a point or a comma, for the decimal mark
PATTERNS = {
    mark: re.compile(
        rf"[+-]?(?:(?:\d+|[1-9]\d{{0,2}}([{group}'\u2019{SPACES}])\d{{3}}(?:\1\d{{3}})*)(?:[{mark}]\d*)?|[{mark}]\d+)"
        r"(?:[eE][+-]?\d{1,3})?"
    )
    for mark, group in (".,", ",.")
}


def readings(cell: Cell) -> dict[str, float]:
    """A cell's value under each decimal mark that fits it, leaving aside a percent or currency sign."""
    if isinstance(cell, float):
        return {".": cell, ",": cell}
    if len(cell) > LONGEST or LETTER.search(cell) or not DIGIT.search(cell):
        return {}
    if (plain := PLAIN.fullmatch(cell)) and len(plain[1] or "") != len(".000"):  # most cells, and quickly
        return dict.fromkeys("." if plain[1] else ".,", float(cell))
    text = cell.removeprefix("'").translate(TO_ASCII)
    text = re.sub(r'^="(.*)"$', r"\1", text)  # how exports keep a spreadsheet from reformatting a cell
    text = re.sub(rf"^([+-]?)[{SIGNS}]\s*|\s*[{SIGNS}]$", r"\1", text, count=1)
    return {
        mark: float(re.sub(rf"[^\deE+{mark}-]", "", text).replace(mark, "."))
        for mark, pattern in PATTERNS.items()
        if pattern.fullmatch(text)
    }


def is_number(cell: Cell) -> bool:
    return cell != "" and (isinstance(cell, float) or (not LETTER.search(cell) and bool(readings(cell))))


def is_gap(cell: Cell) -> bool:
    """Whether a cell is empty, or has a publisher's mark for a missing value."""
    return isinstance(cell, str) and len(cell) <= 4 and cell.lower() in GAPS


def as_year(cell: Cell) -> float | None:
    """The calendar year in a cell, if there is one. Only one reading of "2,020" is a year."""
    if isinstance(cell, str):
        if len(cell) > LONGEST or not DIGIT.search(cell):
            return None
        cell = YEAR_MARK.sub("", cell)
        if coded := WORLD_BANK_YEAR.fullmatch(cell):
            return float(coded[1] or coded[2])
        if date := NEW_YEARS_DAY.fullmatch(cell):
            return float(date[1] or date[4])
        if set(cell) & set(SIGNS):
            return None
    return next((year for year in readings(cell).values() if FIRST_YEAR <= year <= LAST_YEAR), None)


class Numerals:
    """Reads the numbers in some rows of a sheet."""

    def __init__(self, sheet: Sheet, rows: list[Row]) -> None:
        self.sheet, self.rows = sheet, rows
        self.remark = ""  # for the user, if a mark was settled by the numbers beside it

    @cached_property
    def decimal_mark(self) -> str | None:
        """The mark that the clear cells agree on. Semicolon files come from both conventions, so they need one."""
        texts = (cell for row in self.rows for cell in row.cells if isinstance(cell, str))
        found = map(readings, islice((text for text in texts if "." in text or "," in text), MOST_SCANNED))
        marks = {next(iter(reading)) for reading in found if len(reading) == 1}
        return marks.pop() if len(marks) == 1 else "both" if marks else None

    @cached_property
    def has_thousands(self) -> bool:
        """Whether the cells that read two ways are thousands, by the whole number above or below one of them.

        No format writes 1.2 as 1,200 and 150 with no decimals, and no series goes from 980 to 1.012.
        """
        pairs = (pair for rows in pairwise(self.rows) for pair in zip(*(row.cells for row in rows), strict=False))
        sides = [(as_text(a), as_text(b)) for pair in islice(pairs, MOST_SCANNED) for a, b in (pair, pair[::-1])]
        beside = [(cell, int(other)) for cell, other in sides if re.fullmatch(r"[1-9]\d{0,2}", other)]
        beside = [(cell, whole) for cell, whole in beside if len(set(readings(cell).values())) > 1]
        is_small = any(whole < 10 for _, whole in beside)
        return not is_small and any(whole >= 100 or cell.endswith("0") for cell, whole in beside)

    def read(self, cell: Cell, row: int, name: str, signs: Mapping[str, int]) -> float:
        """The number in a cell of the column `name`. `signs` are those it may carry, each with its power of ten."""
        values = readings(cell)
        sign = next((sign for sign in SIGNS if isinstance(cell, str) and sign in cell), None)
        if not values:
            self.sheet.refuse(row, f"{name} {why_not_a_number(cell)}")
        if sign and sign not in signs:
            self.sheet.refuse(row, f"{name} is written with {sign}, which does not fit its unit")
        value = self._settle(values, cell, row, name)
        if not math.isfinite(value):
            self.sheet.refuse(row, f"{name} is {quoted(cell)}, which is too large")
        return float(Decimal(repr(value)).scaleb(signs[sign])) if sign else value

    def _settle(self, values: dict[str, float], cell: Cell, row: int, name: str) -> float:
        if len(set(values.values())) == 1:
            return next(iter(values.values()))
        plain_point = "." in str(cell) and self.sheet.separator != ";"
        if plain_point and self.decimal_mark in (None, "both") and self.sheet.separator == ",":
            return values["."]
        mark = self.decimal_mark or ("." if plain_point else None)
        is_decimal_by_custom = "," in str(cell) and self.sheet.separator == ";"
        if mark is None and not is_decimal_by_custom and self.has_thousands:
            large = max(values.values(), key=abs)
            self.remark = f"Numbers such as {quoted(cell)} are read as {large:g}, since those beside them are whole."
            return large
        if mark not in values:
            small, large = sorted(values.values(), key=abs)
            way = f"Write {large:g} with no thousands separator, or {small:.4f} with a fourth decimal"
            self.sheet.refuse(row, f"{name} is {quoted(cell)}, which could be {small:g} or {large:g}. {way}")
        return values[mark]


def why_not_a_number(cell: Cell) -> str:
    if cell == "":
        return "is empty"
    if str(cell).startswith("="):
        return f"is the formula {quoted(cell)}, with no saved value. Open the file in a spreadsheet program and save it"
    return f"is {quoted(cell)}, which is not a number"
