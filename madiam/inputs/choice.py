"""The settings beside `X.file` that say which of a file's series is meant."""

import json
import re
import shlex
import unicodedata
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from madiam.errors import InputError, did_you_mean
from madiam.inputs.names import plain, tidy
from madiam.inputs.numerals import readings
from madiam.inputs.sheet import Row, Sheet, as_text, listed, quoted
from madiam.settings import Settings

SETTINGS = ("select", "column", "unit", "exchange_rate")
SHEET = "sheet"  # in `select`, a workbook's sheet counts as a column
ANY = "*"  # in `select`: the rows are one series, whatever this column says
MOST_LISTED = 20
CODE = re.compile(r"code|iso")  # groups of countries have none


@dataclass(frozen=True)
class Choice:
    """Which rows and column of a file to read, and in what unit. `Choice.of(settings.tax)` takes it from a run.

    Attributes:
        select: The value that each of some columns must have, or "*" to join rows that differ in it. The key
            "sheet" picks a workbook's sheet.
        column: The column of values, or the name of a series that has a row. For several series, a mapping from
            their names.
        unit: The unit, if the file states none. For several series, a mapping from their names.
        exchange_rate: USD per unit of the file's currency.
        prefix: How messages name these settings, such as "tax.".
        takes_currency: Whether the user can give an exchange rate.

    Example:
        >>> from pathlib import Path
        >>> _ = Path("scc.csv").write_text("gas,year,low,high\\nCO2,2030,50,100\\nCH4,2030,900,2000")
        >>> choice = Choice({"gas": "CO2"}, column="high", unit="USD/tC")
        >>> madiam.inputs.read_series("scc.csv", {"tax": madiam.inputs.CARBON_PRICE}, choice=choice)["tax"].values
        array([100.])
    """

    select: Mapping[str, Any] = field(default_factory=dict)
    column: str | Mapping[str, str] | None = None
    unit: str | Mapping[str, str] | None = None
    exchange_rate: float | None = None
    prefix: str = ""
    takes_currency: bool = True

    @classmethod
    def of(cls, section: Settings) -> "Choice":
        """The choice in the section that has `file`. A user's own config may lack any of the settings."""
        select, column, unit = (_texts(section, name) for name in SETTINGS[:3])
        if not isinstance(select, dict | None):
            raise InputError(f"{section.prefix}select maps columns to values, as in {{Region:World}}.")
        return cls(select or {}, column, unit, section.get("exchange_rate"), section.prefix, "exchange_rate" in section)

    def refuse_unknown_series(self, names: Collection[str]) -> None:
        for setting, given in (("column", self.column), ("unit", self.unit)):
            for name in given if isinstance(given, Mapping) else ():
                if name not in names:
                    hint = f"{did_you_mean(name, names)} The series are: {', '.join(names)}."
                    raise InputError(f"{self.prefix}{setting} names {name}, which is not read from this file.{hint}")

    def override(self, setting: str, value: str | Mapping[str, str]) -> str:
        """A setting as it is typed in a shell."""
        if isinstance(value, Mapping):  # Hydra cannot quote a key, but keys are matched by their letters and digits
            keys = {key: " ".join(re.findall(r"[\w.%-]+", _ascii(key))) for key in value}
            items = ",".join(f"{keys[key]}:{_word(str(item))}" for key, item in value.items())
            return shlex.quote(f"{self.prefix}{setting}={{{items}}}")
        return shlex.quote(f"{self.prefix}{setting}={_word(value)}")

    def sheets(self, sheets: list[Sheet]) -> list[Sheet]:
        """The sheet that `select` names, or all."""
        titles = [sheet.title for sheet in sheets if sheet.title is not None]
        wanted = next((value for key, value in self.select.items() if plain(key) == SHEET), None)
        if wanted is None or not titles:
            return sheets
        if not (found := same_as(wanted, titles)):
            raise InputError(f"{self.prefix}select: there is no sheet '{wanted}'. {offered(str(wanted), titles)}")
        return [sheet for sheet in sheets if sheet.title in found]

    def positions(self, sheet: Sheet, header: Row) -> dict[str, int | None]:
        """The column of each key of `select`; None if the header lacks it."""
        columns = {plain(_ascii(text)) or plain(text): index for index, text in enumerate(header.texts) if text}
        keys = [key for key in self.select if sheet.title is None or plain(key) != SHEET]
        return {key: columns.get(plain(_ascii(key)) or plain(key)) for key in keys}

    def rows(self, sheet: Sheet, header: Row, rows: list[Row]) -> list[Row]:
        """The rows that `select` picks, by the columns that the header has."""
        so_far = ""
        for key, column in self.positions(sheet, header).items():
            if column is not None and self.select[key] != ANY:
                wanted, values = str(self.select[key]), list(dict.fromkeys(as_text(row[column]) for row in rows))
                if not (found := set(same_as(self.select[key], values))):
                    cause = f"no row of {sheet.name} has {so_far}{key} {quoted(wanted)}"
                    raise NoSuchRows(f"{self.prefix}select: {cause}. {offered(wanted, values)}")
                for above, row in pairwise(rows) if "" in values and not CODE.search(plain(key)) else ():
                    if row[column] == "" and as_text(above[column]) in found - {""}:  # as below a merged cell
                        sheet.refuse(row.number, f"{key} is empty, and could be {quoted(wanted)} as above. Fill it in")
                rows = [row for row in rows if as_text(row[column]) in found]
                so_far += f"{key} {quoted(wanted)} and "
        return rows


class NoSuchRows(InputError):
    """`select` matches nothing in one sheet. Another may have it."""


def refuse_without_file(section: Settings, file: str = "file") -> None:
    """Refuse `select`, `column`, `unit` and `exchange_rate` in a run that reads no file.

    Args:
        section: The settings that have them, such as `settings.study`.
        file: The setting that names the file.

    Raises:
        InputError: One of them is given, and the file is not.

    Example:
        >>> refuse_without_file(madiam.Settings({"study": {"file": None, "unit": "ppm"}}).study)
        Traceback (most recent call last):
        madiam.errors.InputError: study.unit has no effect without study.file.
    """
    for name in SETTINGS if section[file] is None else ():
        if section.get(name) is not None:
            raise InputError(f"{section.prefix}{name} has no effect without {section.prefix}{file}.")


def same_as(wanted: str | float, texts: Iterable[str]) -> list[str]:
    """The texts that are the wanted one but for case and spaces; or else, for 2, the one that says 2.0."""
    texts, typed, number = list(texts), str(wanted), readings(str(wanted)).get(".")
    equal = [text for text in texts if number is not None and number in readings(text).values()]
    if len(set(equal)) > 1 and not isinstance(wanted, str):  # it may have been typed as 1.1 or as 1.10
        raise InputError(f'{typed} could be any of {listed(equal)}. Give it quotes of its own: {{NAME:"{equal[0]}"}}.')
    found = [text for text in texts if tidy(text) == tidy(typed)] or [t for t in equal if t.replace(",", ".") == typed]
    return found or (equal if len(set(equal)) == 1 and typed in (repr(number), as_text(number or 0.0)) else [])


def offered(wanted: str, texts: list[str]) -> str:
    """What there is, for a choice that matches nothing."""
    hint = did_you_mean(wanted[:60], [text for text in texts[:2000] if len(text) <= 60 and text.isprintable()])
    return f"There {'are' if texts[1:] else 'is'}: {listed(texts, MOST_LISTED)}.{hint}"


def _texts(section: Settings, name: str) -> Any:
    value, key = section.get(name), section.prefix + name
    section.read.add(key)

    def text(item: Any) -> Any:
        if item is None or isinstance(item, list | dict):
            raise InputError(f'{key} takes one word or number for each name. Put other text in quotes: "a, b".')
        return item if name == "select" and isinstance(item, int | float) else str(item)

    if isinstance(value, Settings):
        return {str(label): text(item) for label, item in value.to_dict().items()}
    return None if value is None else text(value)


def _ascii(text: str) -> str:
    return unicodedata.normalize("NFKD", text[:200]).encode("ascii", "ignore").decode()


def _word(text: str) -> str:
    is_plain = re.fullmatch(r"[A-Za-z][\w/|.%-]*", text, re.ASCII) and text.lower() not in ("null", "nan", "inf")
    return text if is_plain else json.dumps(text[:200], ensure_ascii=False)
