import re
import zipfile
from datetime import datetime

import pytest

from madiam.errors import InputError
from madiam.inputs import CARBON_PRICE, quantity_for, read_series, read_table
from madiam.inputs.sheet import MAX_CELLS, MAX_MEGABYTES, MAX_ROWS

TAX = [["Year", "Tax ($/tC)"], [2020, 12.5], [2050, 100]]


def read(path, quantity=CARBON_PRICE):
    series = read_series(path, {"tax": quantity})["tax"]
    return series.years.tolist(), series.values.tolist()


@pytest.mark.parametrize(
    "sheets",
    [
        {"tax": TAX},
        {"about": [["Our plan"]], "empty": [], "tax": [["A title"], [], *([None, *row] for row in TAX)]},
        {"tax": [TAX[0], ["2020", "12,5"], [datetime(2050, 1, 1), " 100 "]]},
        {"data": [["Region", "Variable", "Unit", 2020, 2050], ["World", "Price|Carbon", "$/tC", 12.5, 100]]},
    ],
)
def test_workbooks(workbook, sheets):
    assert read(workbook(**sheets)) == ([2020, 2050], [12.5, 100])


def test_the_content_decides_the_format(workbook, text_file, tmp_path):
    assert read(workbook(tax=TAX).rename(tmp_path / "book.csv"))[1] == [12.5, 100]
    assert read(text_file("year,$/tC\n2020,3\n").rename(tmp_path / "text.xlsx"))[1] == [3]


def test_only_hidden_sheets_may_disagree(workbook):
    sheets = {"new": TAX, "old": [TAX[0], [2020, 1]]}
    assert read(workbook(lambda book: setattr(book["old"], "sheet_state", "hidden"), **sheets))[1] == [12.5, 100]
    with pytest.raises(InputError, match=r"sheet 'new'.*sheet 'old'"):
        read(workbook(**sheets))
    with pytest.raises(InputError, match=r"sheet 'new'.*sheet 'old'"):
        read_table(workbook(**sheets), ["year"])


def test_a_cell_shown_in_percent_is_not_scaled_twice(workbook):
    rows = [["year", "abatement (%)"], [2020, 0.25], [2030, 40]]
    path = workbook(lambda book: setattr(book["a"]["B2"], "number_format", "0%"), a=rows)
    assert read(path, quantity_for("abatement", "share"))[1] == [0.25, 0.4]


def test_a_formula_gives_its_saved_value_or_is_refused(workbook, tmp_path):
    path = workbook(tax=[*TAX, [2060, "=B3*2"]])
    with pytest.raises(InputError, match=r"data\.xlsx, sheet 'tax', row 4: .*=B3\*2"):
        read(path)
    with zipfile.ZipFile(path) as unsaved, zipfile.ZipFile(tmp_path / "saved.xlsx", "w") as saved:
        for name in unsaved.namelist():
            saved.writestr(name, re.sub(rb"</f><v ?(/>|></v>)", b"</f><v>200</v>", unsaved.read(name)))
    assert read(tmp_path / "saved.xlsx")[1] == [12.5, 100, 200]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b" \n", "empty"),
        (b"2020,1\n2030,2\n", "header"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0", "xls "),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "text"),
        (b"\xff\xfey\x00e", "UTF-16"),
    ],
)
def test_what_is_no_table_is_refused(text_file, content, cause):
    with pytest.raises(InputError, match=rf"data\.csv .*{cause}"):
        read(text_file(content))


def test_a_missing_file_and_a_folder(tmp_path):
    with pytest.raises(InputError, match=r"nowhere\.csv"):
        read(tmp_path / "nowhere.csv")
    with pytest.raises(InputError, match=re.escape(str(tmp_path))):
        read(tmp_path)


@pytest.mark.parametrize(
    ("line", "count", "limit"),
    [
        (" " * 10**6, MAX_MEGABYTES, "20 MB"),
        ("2020,1\n", MAX_ROWS, "100,000 rows"),
        ("," * 999 + "\n", MAX_CELLS // 1000, "2,000,000 cells"),
    ],
    ids=["bytes", "rows", "cells"],
)
def test_size_limits(text_file, line, count, limit):
    with pytest.raises(InputError, match=limit):
        read(text_file("year,$/tC\n" + line * count))


def test_a_small_workbook_that_unpacks_past_the_limit(workbook):
    path = workbook(tax=TAX)
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("padding", bytes(MAX_MEGABYTES * 10**6))
    with pytest.raises(InputError, match=r"unpacked.*20 MB"):
        read(path)
