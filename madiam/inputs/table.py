"""Tables with named columns, such as a market's plants and lines."""

import re
import unicodedata
from collections.abc import Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import NoReturn

import numpy as np

from madiam.errors import InputError
from madiam.inputs.body import data_rows, possible_headers
from madiam.inputs.choice import Choice
from madiam.inputs.files import read_sheets
from madiam.inputs.labels import OF_THE_UNIT, RUN
from madiam.inputs.money import currencies
from madiam.inputs.names import key, plain, words
from madiam.inputs.numerals import Numerals, is_number, why_not_a_number
from madiam.inputs.sheet import Row, Sheet, as_text, listed, quoted, row_span

# What other code pages turn into when they are read as Windows-1252
NOT_WESTERN = re.compile(r"[^\x00-\x7f\xc0-\xff\xa0\u2013\u2019]|[\xc0-\xff]{3}|[a-z][\xc0-\xde]")
SIGNS = {"usd": "$", "eur": "€", "percent": "%"}  # that a cell may carry, by the words of its column's name


class Table:
    """The rows of data that `read_table` found.

    `numbers` and `texts` give a column by its name, and `has` says whether an optional one is there. `refuse` takes
    a row's index, from zero, and raises InputError with the row that the user sees. `place` says where the rows
    are, and `selected_by` which keys of the choice's `select` picked them. `warnings` names the ignored columns.

    Example:
        >>> _ = Path("plants.csv").write_text("Name,Capacity (MW)\\nDoel,2900")
        >>> plants = read_table("plants.csv", ["name"], optional=["owner"])
        >>> len(plants), plants.texts("name"), plants.has("owner")
        (1, ['Doel'], False)
    """

    def __init__(self, sheet: Sheet, rows: list[Row], columns: dict[str, int], selected_by: Sequence[str] = ()) -> None:
        self._sheet, self._rows, self._columns = sheet, rows, columns
        self._numerals = Numerals(sheet, rows)
        self.place, self.selected_by = f"{sheet.name}, {row_span(rows)}", selected_by
        self.warnings: list[str] = []

    def __len__(self) -> int:
        return len(self._rows)

    def has(self, name: str) -> bool:
        return name in self._columns

    def numbers(
        self, name: str, *, blank: float | None = None, share: bool = False, percent: bool = False
    ) -> np.ndarray:
        """An empty cell is refused unless `blank` stands in for it. 1.5% is 0.015 as a `share`, 1.5 in `percent`."""
        signs = {sign: 0 for word, sign in SIGNS.items() if word in name.split("_")}
        signs |= {"%": -2 if share else 0} if share or percent else {}
        read, cells = self._numerals.read, [(row[self._columns[name]], row.number) for row in self._rows]
        return np.array([blank if c == "" and blank is not None else read(c, row, name, signs) for c, row in cells])

    def texts(self, name: str) -> list[str]:
        """The cells with their spaces tidied. An empty cell gives an empty text."""
        texts = [as_text(row[self._columns[name]]) for row in self._rows]
        for index, text in enumerate(texts):
            if self._sheet.legacy_encoding and NOT_WESTERN.search(text):
                self.refuse(index, f"{name} reads as {quoted(text)} in an unknown code page. Save the file as UTF-8")
            if re.search(r"[\x0e-\x1b\x7f]", text):
                self.refuse(index, f"{name} is {quoted(text)}, which has a control character in it")
            if self._sheet.separator is None and str(self._rows[index][self._columns[name]]).startswith("="):
                self.refuse(index, f"{name} {why_not_a_number(text)}")
        return [" ".join(unicodedata.normalize("NFC", text).split()) for text in texts]

    def refuse(self, index: int, cause: str) -> NoReturn:
        self._sheet.refuse(self._rows[index].number, cause)


def read_table(
    path: str | Path, columns: Sequence[str], optional: Sequence[str] = (), choice: Choice | None = None
) -> Table:
    """Read the one table in a CSV or xlsx file that has the wanted columns. Unrelated columns are ignored.

    Args:
        path: The file.
        columns: The names that it must have, with their units: `Cost (EUR/MWh)` is cost_eur_per_mwh.
        optional: Further names that it may have.
        choice: Its `select` picks rows, by those of its columns that the table has. With a choice, rows of several
            scenarios are refused.

    Returns:
        The table. No unit is converted.

    Raises:
        InputError: The file cannot be read, lacks a column, or has two such tables.

    Example:
        >>> _ = Path("plants.csv").write_text("Name,Capacity (MW)\\nDoel,2900")
        >>> read_table("plants.csv", ["name", "capacity_mw"]).numbers("capacity_mw")
        array([2900.])
    """

    def likeness(row: Row) -> int:
        return len(_positions(row, columns))

    sheets = read_sheets(path, lambda sheet: max(map(likeness, possible_headers(sheet)), default=0))
    sheets = choice.sheets(sheets) if choice else sheets
    headers = [(sheet, max(possible_headers(sheet), key=likeness)) for sheet in sheets if sheet.rows]
    complete = [sheet.name for sheet, header in headers if likeness(header) == len(columns)]
    if len(complete) > 1:
        raise InputError(f"Both {complete[0]} and {complete[1]} have the columns. Hide or delete one of them.")
    if not any(likeness(header) for _, header in headers):
        raise InputError(f"{path} has no header row with the columns {', '.join(columns)}.")
    sheet, header = max(headers, key=lambda pair: likeness(pair[1]))
    found = _check_header(sheet, header, columns, optional)
    rows = data_rows(sheet, header, [found[name] for name in columns], labelled=True)
    rows = rows[1:] if rows[1:] and _repeats_units(rows[0], found) else rows
    positions = choice.positions(sheet, header) if choice else {}
    if choice:
        rows = choice.rows(sheet, header, rows)
        _check_labels(sheet, header, rows, found, choice)
    table = Table(sheet, rows, found, [k for k in choice.select if positions.get(k, 0) is not None] if choice else ())
    absent = {name: set(words(name)) - {"per", "usd", "eur"} for name in optional if name not in found}
    for index, title in enumerate(header.texts):
        if title and index not in {*found.values(), *positions.values()} and any(is_number(row[index]) for row in rows):
            shared = {name: len(said & set(words(title))) for name, said in absent.items()}
            likely = [name for name, count in shared.items() if 0 < count == max(shared.values())]
            hint = f" Is it {' or '.join(likely[:3])}? Then give it that name." if likely else ""
            table.warnings.append(f"The column {quoted(title)} of {sheet.name} is not used.{hint}")
    return table


def _check_labels(sheet: Sheet, header: Row, rows: list[Row], columns: dict[str, int], choice: Choice) -> None:
    """An unrelated column may show that the rows are alternatives, or that their money is another."""
    wanted = {code for name in columns for code in currencies(name)}
    for index, title in enumerate(header.texts):
        if RUN.fullmatch(plain(title)) and index not in {*columns.values(), *choice.positions(sheet, header).values()}:
            if len(values := list(dict.fromkeys(as_text(row[index]) for row in rows))) > 1:
                example = choice.override("select", {**choice.select, title: values[0]})
                sheet.refuse(header.number, f"the rows differ in {title} ({listed(values)}). Choose, as in {example}")
        elif wanted and OF_THE_UNIT["currency"].fullmatch(plain(title)):
            for row in rows:
                if row[index] != "" and currencies(as_text(row[index])[:200]) != wanted:
                    sheet.refuse(row.number, f"the currency is {quoted(row[index])}, and must be {min(wanted)}")


def _repeats_units(row: Row, columns: dict[str, int]) -> bool:
    """Whether this is a row of units that agree with the names: MW below capacity_mw, but not GW."""
    said = {name: set(words(as_text(row[index]))) - {"unit", "units"} for name, index in columns.items()}
    return all(units <= set(words(name)[1:]) for name, units in said.items()) and any(said.values())


def _positions(header: Row, names: Sequence[str]) -> dict[str, list[int]]:
    """Where each name stands. `Cost (EUR/MWh)` is cost_eur_per_mwh."""
    wanted = {spell(name): name for name in names for spell in (plain, key)}
    positions: dict[str, list[int]] = {}
    for index, text in enumerate(header.texts):
        if name := text and (wanted.get(key(text)) or ("%" not in text and wanted.get(plain(text)))):
            positions.setdefault(name, []).append(index)
    return positions


def _check_header(sheet: Sheet, header: Row, columns: Sequence[str], optional: Sequence[str]) -> dict[str, int]:
    positions = _positions(header, [*columns, *optional])
    used = {index for indices in positions.values() for index in indices}
    others = {key(text): text for index, text in enumerate(header.texts) if index not in used and text}
    for name in [*columns, *optional]:
        if len(positions.get(name, ())) > 1:
            sheet.refuse(header.number, f"the column {name} appears more than once")
        if name in positions:
            continue
        near = get_close_matches(key(name), others, n=1, cutoff=0.8)
        if near:  # also for an optional column, which a typing error would otherwise drop in silence
            sheet.refuse(header.number, f"there is no column {name}. Is {quoted(others[near[0]])} meant to be it?")
        if name in columns:
            has = listed([text for text in header.texts if text])
            sheet.refuse(header.number, f"there is no column {name}. The header has {has}")
    return {name: indices[0] for name, indices in positions.items()}
