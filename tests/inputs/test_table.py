import pytest

from madiam.errors import InputError
from madiam.inputs import read_table

HEADER = "name,capacity_mw,cost_eur_per_mwh,availability\n"
ROWS = "Liège,1200.5,14.25,0.85\nTotal,640,36,0.9\n"
PLANTS = (["Liège", "Total"], [1200.5, 640], [14.25, 36], [0.85, 0.9])


def table(path):
    return read_table(path, ["name", "capacity_mw", "cost_eur_per_mwh"], optional=["availability"])


def read(path):
    plants = table(path)
    numbers = [plants.numbers(name) for name in ("capacity_mw", "cost_eur_per_mwh")]
    return (plants.texts("name"), *map(list, numbers), list(plants.numbers("availability", share=True)))


@pytest.mark.parametrize(
    "content",
    [
        HEADER + ROWS,
        (HEADER + ROWS).encode("cp1252"),
        (HEADER + ROWS).replace("è", "e\u0300"),
        (HEADER + ROWS).replace(",", ";").replace(".", ","),
        "Plants\n\nName,Capacity (MW),Cost [€/MWh],AVAILABILITY\n" + ROWS + "\nSource: annual reports\n",
        HEADER + ",MW,EUR/MWh,-\n" + ROWS,
        HEADER + ROWS + "Sum,1840.5,,\n",
        "```csv\n" + HEADER + ROWS + "```\n",
        "owner,availability,cost_eur_per_mwh,capacity_mw,name\nA,85%,€14.25,1200.5,Liège\nB,90 %,36,640,Total\n",
    ],
)
def test_tables_as_people_save_them(text_file, content):
    assert read(text_file(content)) == PLANTS


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("name,capacity_mw\nA,1\n", "row 1: .*cost_eur_per_mwh"),
        (HEADER.replace("availability", "availabilty") + ROWS, "row 1: .*availability.*'availabilty'"),
        (HEADER.replace("_mw,", "_gw,") + ROWS, "row 1: .*capacity_mw"),
        (HEADER.replace("availability", "Name") + ROWS, "row 1: .* name "),
        (HEADER + ",GW,EUR/MWh,-\n" + ROWS, "row 2: capacity_mw.*'GW'"),
        (HEADER + ROWS + "Doel,many,1,1\n", "row 4: capacity_mw.*'many'"),
        (HEADER + ROWS + "Doel,,1,1\n", "row 4: capacity_mw"),
        (HEADER + ROWS + "Doel,1,$1,1\n", r"row 4: cost_eur_per_mwh.*\$"),
        (HEADER + ROWS + "#2,1,1,1\n", "row 4: '#2'"),
        (HEADER + "\x1b[32mDoel,1,1,1\n", "row 2: .* control character"),
        ((HEADER + "Кола,1,1,1\n").encode("cp1251"), "row 2: .*UTF-8"),
        ("a,b\n1,2\n", ".*name, capacity_mw"),
    ],
)
def test_refusals(text_file, content, cause):
    with pytest.raises(InputError, match=rf"data\.csv,? {cause}"):
        read(text_file(content))


def test_optional_columns_and_blank_cells(text_file):
    plants = table(text_file("name,capacity_mw,cost_eur_per_mwh\nA,,1\nB,2,1\n"))
    assert (len(plants), plants.has("availability")) == (2, False)
    assert plants.numbers("capacity_mw", blank=9).tolist() == [9, 2]


def test_a_callers_refusal_gives_the_row_that_the_user_sees(text_file):
    with pytest.raises(InputError, match=r"data\.csv, row 6: no such node\."):
        table(text_file("Title\n\n" + HEADER + "\n" + ROWS)).refuse(1, "no such node")
