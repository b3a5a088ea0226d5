"""A user's table of draws: a row for each, and a column for each setting."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from difflib import get_close_matches

import numpy as np

from madiam.errors import InputError
from madiam.inputs import Table, read_table
from madiam.inputs.body import possible_headers
from madiam.inputs.files import read_sheets
from madiam.inputs.names import key as spelled
from madiam.inputs.names import plain, split_brackets
from madiam.inputs.numerals import is_number
from madiam.inputs.sheet import Row, Sheet, listed, quoted
from madiam.studies.case import Case
from madiam.studies.checks import example_parameter
from madiam.studies.uncertainty import by_key, given

SETTING, NAMES = "study.draws", "study.draw_columns"
WEIGHTS = ("weight", "weights", "probability", "prob")
COUNTERS = ("", "draw", "id", "index", "member", "no", "run", "runid", "sample", "config", "unnamed0")
SUMMARY = re.compile(r"((grand )?totals?|sum|mean|average|median|min|max|sd|std)\s*:?", re.IGNORECASE)
NO_UNIT = ("", "1")


@dataclass(frozen=True)
class DrawTable:
    """The rows are equally likely."""

    keys: list[str]
    values: np.ndarray
    place: str  # the file, and its rows
    unused: list[str]  # the titles of columns that are no setting


def table_of(case: Case) -> DrawTable | None:
    if (path := case.settings.study.draws) is None:
        return None
    renamed = _renamed(case)
    wanted = {plain(key): key for key in case.parameters if key not in renamed}
    wanted |= {plain(title): key for key, title in renamed.items()}

    def setting_of(title: str) -> str | None:
        return wanted.get(plain(title)) or wanted.get(plain(split_brackets(title)[0]))

    def likeness(row: Row) -> int:
        return sum(setting_of(title) is not None for title in row.texts)

    def best_header(sheet: Sheet) -> Row:
        return max(possible_headers(sheet), key=likeness)

    sheets = read_sheets(path, lambda sheet: likeness(best_header(sheet)) if sheet.rows else 0)
    headers = [(sheet, best_header(sheet)) for sheet in sheets if sheet.rows]
    if not any(likeness(header) for _, header in headers):
        key = example_parameter(case)
        raise InputError(
            f"{SETTING}: no column of {path} is named after a setting of this model, such as {key}. Rename the "
            f"columns, or say which is which, as in '{NAMES}={{{key}:mine}}'."
        )
    sheet, header = max(headers, key=lambda pair: likeness(pair[1]))
    titles = _titles(case, sheet, header, [setting_of(title) for title in header.texts], renamed)
    others = [title for title in header.texts if title not in titles.values() and plain(title) not in COUNTERS]
    weights = [title for title in others if plain(title) in WEIGHTS]
    for row in sheet.rows:
        if row.number > header.number and SUMMARY.fullmatch(row.texts[0]) and any(map(is_number, row.filled)):
            sheet.refuse(row.number, f"{quoted(row.texts[0])} looks like a summary, and no draw. Delete that row")
    table = read_table(path, [*titles.values(), *weights])
    for title in weights:
        if np.ptp(table.numbers(title, share=True)) > 0:
            sheet.refuse(header.number, f"rows count equally, but {quoted(title)} differs. Resample them by it first")
    keys = sorted(titles)
    values = np.column_stack([_column(case, table, key, titles[key]) for key in keys])
    return DrawTable(keys, values, table.place, [title for title in others if title not in weights])


def _renamed(case: Case) -> dict[str, str]:
    names = given(case, "draw_columns")
    if names is None:
        return {}
    pairs = dict(by_key(names)) if isinstance(names, Mapping) else {}
    if not pairs or not all(isinstance(title, str | int) and plain(str(title)) for title in pairs.values()):
        raise InputError(f"{NAMES} gives a column for each setting, as in '{NAMES}={{climate.sensitivity:ECS}}'.")
    for key in pairs:
        case.refuse_unknown(key)
    if len({plain(str(title)) for title in pairs.values()}) < len(pairs):
        raise InputError(f"{NAMES} gives one column to two settings. Copy it in the file, under another name.")
    return {key: str(title) for key, title in pairs.items()}


def _titles(
    case: Case, sheet: Sheet, header: Row, settings: list[str | None], renamed: Mapping[str, str]
) -> dict[str, str]:
    """The title of each setting's column. A title that may have been meant as a setting is never passed over."""
    titles: dict[str, str] = {}
    for title, key in zip(header.texts, settings, strict=True):
        name, unit = split_brackets(title)
        if key is None:
            if (name := name.strip().lower()) not in renamed:
                _refuse_near_miss(case, sheet, header, name)
        elif key in titles:
            sheet.refuse(header.number, f"two columns give {key}: {quoted(titles[key])} and {quoted(title)}")
        elif unit and not _is_same_unit(unit, own := case.schema.entry(key).unit):
            sheet.refuse(header.number, f"{quoted(title)} must be in the unit of {key}, which is {own}")
        else:
            titles[key] = title
    for key in renamed.keys() - titles.keys():
        has = listed([title for title in header.texts if title])
        sheet.refuse(header.number, f"there is no column {quoted(renamed[key])} for {key}. The header has {has}")
    return titles


def _refuse_near_miss(case: Case, sheet: Sheet, header: Row, name: str) -> None:
    section, dot, _ = name.partition(".")
    near = get_close_matches(name, case.parameters, n=1, cutoff=0.85)
    if near or (dot and section in case.settings):
        hint = f" Is it meant to be {near[0]}?" if near else ""
        cause = f"{quoted(name)} is no continuous parameter of the model with these settings.{hint}"
        sheet.refuse(header.number, f"{cause} Rename or delete that column")


def _is_same_unit(stated: str, own: str) -> bool:
    ours, theirs = (spelled(unit).replace("degc", "k") for unit in (own, stated))
    return ours == theirs or {ours, theirs} <= {*NO_UNIT}


def _column(case: Case, table: Table, key: str, title: str) -> np.ndarray:
    entry = case.schema.entry(key)
    values = table.numbers(title, share=entry.unit in ("1", "1/yr"))
    for row, value in enumerate(values.tolist()):
        if not entry.admits(value):
            table.refuse(row, f"{key} is {value:g}; its allowed range is {entry.allowed}")
    return values
