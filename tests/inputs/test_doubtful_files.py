"""Marks, remarks and odd spellings. All numbers are made up, and each expected value is read off its file."""

import csv
import re
import shlex

import pandas as pd
import pytest
from hydra.core.override_parser.overrides_parser import OverridesParser

from madiam import InputError, Settings
from madiam.inputs import CARBON_PRICE, Choice, OutOfRange, quantity_for, read_by_place, read_file, read_table
from madiam.results.csv_text import table_to_csv
from madiam.units import CO2_PER_C

IAMC = "Model,Scenario,Region,Variable,Unit"
EMISSIONS = quantity_for("emissions_gtc", "GtC/yr")
HISTORY = "year,emissions (GtC/yr)\n1990,6\n2000,7\n"


@pytest.fixture(params=["csv", "semicolons in utf-16", "xlsx"])
def saved(request, text_file, workbook):
    """Write CSV text in one of the ways that people save it."""

    def write(content):
        rows = list(csv.reader(content.splitlines()))
        if request.param == "xlsx":
            return workbook(Data=[[int(cell) if cell.isdigit() else cell for cell in row] for row in rows])
        if request.param == "csv":
            return text_file(content)
        return text_file("\r\n".join(";".join(f'"{cell}"' for cell in row) for row in rows), "utf-16")

    return write


def read(path, quantity=CARBON_PRICE, **choice):
    return read_file(path, {"it": quantity}, Choice(**choice, prefix="x."), any_name=quantity is not CARBON_PRICE)


def last_price(reading):
    return reading.series["it"].values[-1] / CO2_PER_C


def advice(path, quantity=CARBON_PRICE):
    """The settings that a refusal suggests, in its order, as Hydra would read them."""
    with pytest.raises(InputError) as refusal:
        read(path, quantity)
    found = re.findall(r"'x\.\w+=.*?'|x\.\w+=\S+", str(refusal.value).rstrip("."))
    overrides = OverridesParser.create().parse_overrides([shlex.split(text)[0] for text in found])
    return [{one.key_or_group[2:]: one.value()} for one in overrides]


@pytest.mark.parametrize(
    ("ending", "last"),
    [
        ("2020*,10\n*projected", 10),
        ("2020*,~9.3\n\n*2020 is a projection", 9.3),
        ("*2020,10", 10),
        ("2020†,10\n† provisional", 10),
        ("2020*,10\n2020* is not yet observed", 10),
        ("2020 (est.),10", 10),
        ("2020p,10", 10),
        ("2020 (preliminary data),10", 10),
        ("2020(1),10\n(1) estimate", 10),
        ("2020,9.3*", 9.3),
        ("2020*,9.3 ± 0.5", None),
        ("2020*,", None),
    ],
)
def test_a_marked_row_spoils_no_other_and_is_reported(saved, ending, last):
    reading = read(saved(HISTORY + ending), EMISSIONS)
    assert reading.series["it"].values.tolist() == ([6, 7] if last is None else [6, 7, last])
    (warning,) = reading.warnings()
    assert "2020" in warning and ("left out" in warning) == (last is None)


def test_a_marked_year_in_a_header(saved):
    reading = read(saved(f"{IAMC},2030,2050*\nm,s,World,Price|Carbon,$/tCO2,70,250"))
    assert (last_price(reading), len(reading.warnings())) == (pytest.approx(250), 1)


@pytest.mark.parametrize("row", ["2020s,10", "2020-21,10", "2020,10b", "2020,<10", "2000*,8"])
def test_what_is_no_mere_mark_is_refused(text_file, row):
    with pytest.raises(InputError, match="row 4"):
        read(text_file(HISTORY + row), EMISSIONS)


@pytest.mark.parametrize(
    "comment",
    [
        "Per tonne of CO2, not USD/tC",
        "Not in USD/tC",
        "Converted from USD/tC",
        "The first draft was in USD/tC",
        "In USD/tC; since converted to CO2",
        "Compare Nordhaus (USD/tC)",
        "Per tonne of CO2 and not\n# in USD/tC",
        "Nicht in USD/tC",
        "Unit: USD/tC is wrong",
    ],
)
def test_a_unit_that_is_only_mentioned_is_asked_for(saved, comment):
    path = saved(f"# {comment}\nyear,tax\n2030,100")
    assert advice(path) == [{"unit": "USD/tCO2"}, {"unit": "USD/tC"}]
    assert last_price(read(path, unit="USD/tCO2")) == pytest.approx(100)


@pytest.mark.parametrize(
    "top", ["Unit: USD/tCO2", "$/tCO2", "Carbon tax (USD/tCO2)", "All prices in $/tCO2. Converted from USD/tC"]
)
def test_a_declared_unit_counts(saved, top):
    assert last_price(read(saved(f"{top}\nyear,tax\n2030,100"))) == pytest.approx(100)


def test_a_currency_that_is_only_mentioned_is_asked_for(text_file):
    path = text_file("# Converted from CAD\nyear,$/tCO2\n2030,100")
    assert advice(path) == [{"unit": "CAD/tCO2"}, {"unit": "USD/tCO2"}]
    assert last_price(read(path, unit="USD/tCO2")) == pytest.approx(100)
    with pytest.raises(InputError, match="CAD"):
        read(text_file("# In Canadian dollars\nyear,$/tCO2\n2030,100"), unit="USD/tCO2")


@pytest.mark.parametrize(
    "series", ["Price|Carbon,$ per Tn CO2", "Carbon pricing ; $ per Tn CO2(transition),Abs. difference"]
)
def test_the_ngfs_spelling_of_a_tonne(saved, series):
    assert last_price(read(saved(f"{IAMC},2030,2050\nToy,Fast,World,{series},70,250"))) == pytest.approx(250)


@pytest.mark.parametrize(
    ("header", "quantity", "units"),
    [
        ("tax (USD pro Tonne CO2)", CARBON_PRICE, ["USD/tCO2"]),
        ("tax ($/t CO2-Äq)", CARBON_PRICE, ["USD/tCO2"]),
        ("tax (USD/mtCO2e)", CARBON_PRICE, ["USD/tCO2"]),
        ("tax (not USD/tC)", CARBON_PRICE, ["USD/tCO2", "USD/tC"]),
        ("tax converted from USD/tC", CARBON_PRICE, ["USD/tCO2", "USD/tC"]),
        ("tax (USD/t)", CARBON_PRICE, ["USD/tCO2", "USD/tC"]),
        ("tax (thousand $/tC)", CARBON_PRICE, []),
        ("tax ($ per short ton CO2)", CARBON_PRICE, []),
        ("tax ($/kg CO2)", CARBON_PRICE, []),
        ("tax ($/barrel)", CARBON_PRICE, []),
        ("Ausstoss (Milliarden t CO2)", EMISSIONS, ["GtCO2/yr", "MtCO2/yr", "ktCO2/yr", "tCO2"]),
        ("Carbon emissions (Mt)", EMISSIONS, ["MtC/yr", "MtCO2/yr"]),
    ],
)
def test_only_units_that_fit_the_file_are_suggested_and_each_works(text_file, header, quantity, units):
    path = text_file(f"year,{header}\n2030,100")
    assert advice(path, quantity) == [{"unit": unit} for unit in units]
    for unit in units:
        assert read(path, quantity, unit=unit).series["it"].values == pytest.approx(100 * quantity.units[unit])
    if not units:
        with pytest.raises(InputError):
            read(path, quantity, unit="USD/tCO2")


def test_the_likeliest_of_many_series_is_suggested(saved):
    rows = [f"Unemployment rate {n},%,5" for n in range(12)] + ["Oil price,$/barrel,80", "Levy,$ per Tn CO2,250"]
    path = saved("\n".join(["Variable,Unit,2050", *rows]))
    (choice,) = advice(path)
    assert last_price(read(path, **choice)) == pytest.approx(250)
    assert "Unemployment" not in advice(saved("\n".join(["Variable,Unit,2050", *rows[:2]])))[0]["column"]


def test_names_that_are_equal_as_numbers_stay_apart(saved):
    path = saved(f"{IAMC},2050\nm,1.10,World,Price|Carbon,$/tCO2,250\nm,1.1,World,Price|Carbon,$/tCO2,25")
    prices = [last_price(read(path, select={"Scenario": name})) for name in ("1.10", "1.1")]
    assert prices == pytest.approx([250, 25])
    choice = Choice.of(Settings({"tax": {"select": {"Scenario": 1.10}}}).tax)
    with pytest.raises(InputError, match=r"'1\.10', '1\.1'"):
        read_file(path, {"it": CARBON_PRICE}, choice)


@pytest.mark.parametrize(("typed", "only"), [("1.10", "1.1"), ("007", "7"), ("1e3", "1000")])
def test_a_typed_name_is_not_taken_for_another(text_file, typed, only):
    with pytest.raises(InputError, match="no row"):
        read(text_file(f"scenario,year,$/tCO2\n{only},2030,25"), select={"scenario": typed})


def test_a_percent_sign_in_a_column_of_percent(saved):
    table = read_table(saved("name,growth_percent,damage\nA,1.5%,0.2%\nB,7,0.1"), ["growth_percent", "damage"])
    assert table.numbers("growth_percent").tolist() == [1.5, 7]
    assert table.numbers("damage", percent=True).tolist() == [0.2, 0.1]
    with pytest.raises(InputError, match="row 2"):
        table.numbers("damage")


def test_an_ignored_column_of_numbers_is_named_with_the_likely_one(saved):
    optional = ["backstop_factor", "intensity_factor", "sea_damage_linear", "sea_damage_quadratic"]
    table = read_table(saved("name,Backstop,sea_damage,area,remark\nA,3,5,1,new"), ["name"], optional)
    assert [[name for name in optional if name in text] for text in table.warnings] == [optional[:1], optional[2:], []]


def test_names_that_a_run_protects_from_spreadsheets_come_back(saved):
    names = ["=1+1", "-North", "'@home", "'t Zand"]
    path = saved(table_to_csv(pd.DataFrame({"year": 2030, "region": names, "usd_per_tc": [1, 2, 3, 4]})))
    readings = read_by_place(path, "it", CARBON_PRICE)
    assert {name: one.series["it"].values[0] for name, one in readings.items()} == dict(
        zip(names, [1, 2, 3, 4], strict=True)
    )
    assert read_table(path, ["region"]).texts("region") == names


def test_a_caller_learns_a_series_name_from_fields(text_file):
    top = f"{IAMC},2030\nm,s,World,Price|Carbon,$/tCO2,"
    assert read(text_file(top + "70")).titles == {"it": "Price|Carbon"}
    with pytest.raises(OutOfRange) as refusal:
        read(text_file(top + "1e9"))
    assert refusal.value.title == "Price|Carbon"


def test_a_place_that_lacks_an_optional_series_is_left_out(text_file):
    path = text_file(f"{IAMC},2030\nm,s,North,Price|Carbon,$/tC,70\nm,s,South,GDP,$,1\nm,s,South,Population,1,2")
    assert list(read_by_place(path, "it", CARBON_PRICE, optional=True)) == ["North"]
    with pytest.raises(InputError):
        read_by_place(path, "it", CARBON_PRICE)
