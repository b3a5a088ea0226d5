"""Which rows below a header hold data."""

import re
from itertools import accumulate

from madiam.inputs.numerals import as_year, is_number
from madiam.inputs.sheet import HEADER_CELLS, HEADER_ROWS, Row, Sheet, as_text, quoted

COMMENT = re.compile(r"//|#(?!N/A|#|[A-Z/0]+[!?])")  # but not a spreadsheet's #N/A, #REF! or ####
REMARK = re.compile(r"(sources?|notes?|data|comments?|generated|exported|created|(last )?updated)\s*:|[*†©]", re.I)
RULE = re.compile(r"[-=:+_ ]{3,}|```")
TOTAL = re.compile(r"((grand )?totals?|sum|mean|average|sources?|notes?)\s*:?", re.I)


def is_comment(row: Row) -> bool:
    return bool(COMMENT.match(as_text(row[0])))


def possible_headers(sheet: Sheet) -> list[Row]:
    """The first rows, with comments last: NumPy writes its header as one."""
    rows = sheet.rows[:HEADER_ROWS]
    before = accumulate((len(row.filled) for row in rows), initial=0)
    return sorted((row for row, cells in zip(rows, before, strict=False) if cells < HEADER_CELLS), key=is_comment)


def data_rows(sheet: Sheet, header: Row, needed: list[int], *, labelled: bool) -> list[Row]:
    """The rows below the header, without comments, rules, repeats of the header and the footer.

    `needed` are the columns that a row of data fills. If rows are `labelled`, they may start with any text.
    """
    rows, titles = [], header.filled
    for row in sheet.rows:
        if (
            row.number <= header.number
            or (filled := row.filled) == titles
            or all(map(RULE.fullmatch, map(str, filled)))
        ):
            continue
        if not is_comment(row):
            rows.append(row)
        elif labelled and re.match(r"#\d", as_text(row[0])) and _fills(row, needed):
            sheet.refuse(row.number, f"{quoted(row[0])} could be a name or a comment. Drop the #, or add a space to it")
    rows = _without_footer(rows, needed, labelled)
    if not rows:
        sheet.refuse(header.number, "there is no data below this header")
    if sheet.separator:
        _check_widths(sheet, header, rows)
    return rows


def _fills(row: Row, columns: list[int]) -> bool:
    return all(row[column] != "" for column in columns)


def _without_footer(rows: list[Row], needed: list[int], labelled: bool) -> list[Row]:
    """Drop totals and remarks at the end. A last row that may be mistyped data stays, and is refused later."""
    end = len(rows)
    while end and _may_be_footer(rows[end - 1], needed, labelled):
        end -= 1
    for index in range(end, len(rows)):
        row = rows[index]
        first = as_text(row.filled[0])
        after_gap = index > 0 and row.number > rows[index - 1].number + 1
        if after_gap or REMARK.match(first) or TOTAL.fullmatch(first) or _is_prose(row, labelled):
            return rows[:index]
    return rows


def _may_be_footer(row: Row, needed: list[int], labelled: bool) -> bool:
    first = as_text(row.filled[0])
    has_numbers = any(cell == ".." or is_number(cell) for cell in row.filled)
    if labelled and has_numbers and _fills(row, needed):
        return False  # a plant may be called Total
    if not labelled and needed[0] > 0 and as_year(row[needed[0]]) and not REMARK.match(first) and row.filled[2:]:
        return False  # and a scenario Mean
    if REMARK.match(first) or TOTAL.fullmatch(first):
        return not as_year(first)
    return not has_numbers and not re.match(r"=|(?!\d{4}[*†]+:? [a-zA-Z]{2})\d\S*\d", first)


def _is_prose(row: Row, labelled: bool) -> bool:
    words = len(as_text(row.filled[0]).split())
    return words >= 3 or (len(row.filled) == 1 and not labelled)


def _check_widths(sheet: Sheet, header: Row, rows: list[Row]) -> None:
    """A cell too many means that the cells before it may be in the wrong columns."""
    named = max(index for index, cell in enumerate(header.cells) if cell != "") + 1
    for row in rows:
        for column, cell in enumerate(map(as_text, row.cells[named:]), named):
            if cell.startswith("#"):
                break
            if cell and (column >= len(header.cells) or is_number(cell)):
                way = f"A cell that contains {sheet.separator!r} needs quotation marks"
                sheet.refuse(row.number, f"{quoted(cell)} stands beyond the header's {named} columns. {way}")
