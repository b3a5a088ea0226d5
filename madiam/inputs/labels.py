"""What a column of text is: a label that tells series apart, a part of their unit, or a remark."""

import re
from itertools import groupby

from madiam.inputs.names import plain
from madiam.inputs.numerals import as_year, is_gap, is_number
from madiam.inputs.sheet import Row, as_text

# Each is matched against a header without its case, spaces and punctuation.
IAMC = ("model", "scenario", "region", "variable")
NAME_COLUMNS = ("variable", "indicatorname", "seriesname", "variablename", "indicator", "series")
VALUE_COLUMNS = ("value", "values", "obsvalue")
PLACE = re.compile(
    r"(region|country|countryorarea|entity|nation|area|refarea|location|geo|place|jurisdiction|state|province|economy"
    r"|continent|iso\w*|m49)?(name|code|id)?"
)
RUN = re.compile(r"(scenario|case|pathway|ssp|rcp|variant|experiment)(name|id)?")
OTHER_DIMENSION = re.compile(r"(model|run|gas|species|pollutant|sector|fuel|initiative|station)(name|id)?")
REMARK = re.compile(r"\w*(note|comment|remark|source|status|flag|description|reference|annotation|quality)s?")
OF_THE_UNIT = {
    "unit": re.compile(r"units?|unit(of)?measure|uom"),
    "currency": re.compile(r"currency(code|unit|name)?|ccy"),
    "scale": re.compile(r"unitmult(iplier)?|multiplier|scale"),
    "price year": re.compile(r"(price|dollar|usd|currency|pricebase)year|pricebase"),
}
MOST_TRIED = 20  # columns of text, as labels


def is_place(name: str) -> bool:
    return name not in ("", "name", "id") and bool(PLACE.fullmatch(name))


def is_dimension(name: str) -> bool:
    return is_place(name) or bool(RUN.fullmatch(name) or OTHER_DIMENSION.fullmatch(name))


def describes_only(name: str) -> bool:
    """Whether two rows may differ in this column and still belong to one run."""
    return bool(REMARK.fullmatch(name)) or any(kind.fullmatch(name) for kind in OF_THE_UNIT.values())


def unit_columns(header: Row) -> dict[str, int]:
    names = {index: plain(text) for index, text in enumerate(header.texts) if text}
    return {part: index for part, kind in OF_THE_UNIT.items() for index, name in names.items() if kind.fullmatch(name)}


def text_columns(header: Row, rows: list[Row]) -> list[int]:
    """The columns with no numbers, and those whose name says that their numbers are codes."""
    found = []
    for index, text in enumerate(header.texts):
        name = plain(text)
        is_code = name in IAMC or RUN.fullmatch(name) or (is_place(name) and name.endswith(("code", "id")))
        if is_code or not (is_number(rows[0][index]) or any(map(is_number, {row[index] for row in rows}))):
            found.append(index)
    return found


def label_columns(
    header: Row, rows: list[Row], year: int, texts: list[int], name: int | None
) -> tuple[list[int], list[int]]:
    """The columns among `texts` that tell series apart, and those that might.

    `name` is the column of the series' names. Another is a label if its title says so, if it separates rows of one
    year, or if its values take turns over time.
    """
    names = {index: plain(as_text(header[index])) for index in texts}
    labels = [i for i, title in names.items() if i == name or (is_dimension(title) and title != "code")][:MOST_TRIED]
    others = sorted((index for index in texts if index not in labels), key=lambda index: describes_only(names[index]))
    keys: list[object] = [(row[year], *(row[index] for index in labels)) for row in rows]
    doubtful: list[int] = []
    count, by_year, is_one_path = len(set(keys)), None, len({row[year] for row in rows}) == len(rows)
    for index in others[:MOST_TRIED]:
        values = [as_text(row[index]) for row in rows]
        if len(set(values)) == 1 or all(map(as_year, values)) or all(map(is_gap, values)):
            continue
        if count < len(rows):
            finer: list[object] = list(zip(keys, values, strict=True))
            if len(set(finer)) > count and ("source" in names[index] or not REMARK.fullmatch(names[index])):
                labels.append(index)
                keys, count = finer, len(set(finer))
        elif names[index] and not describes_only(names[index]) and all(values) and is_one_path:
            by_year = by_year or sorted(rows, key=lambda row: as_year(row[year]) or 0)
            turns = sum(1 for _ in groupby(row[index] for row in by_year))
            (labels if turns > len(set(values)) else doubtful).append(index)
    return sorted(labels), doubtful
