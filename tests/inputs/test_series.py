import re

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from madiam.errors import InputError
from madiam.inputs import CARBON_PRICE, quantity_for, read_series

TAX = {2020: 12.5, 2050: 1250.5}
CLEAN = "year,usd_per_tc\n2020,12.5\n2050,1250.5\n"
IAMC = "Model,Scenario,Region,Variable,Unit"
EMISSIONS = quantity_for("emissions_gtc", "GtC/yr", ("Emissions|CO2", "Mt CO2/yr", 3664.0))
WARMING = quantity_for("warming_k", "K")
ABATEMENT = quantity_for("abatement", "share")


def read(path, quantity=CARBON_PRICE):
    series = read_series(path, {"tax": quantity})["tax"]
    return dict(zip(series.years.tolist(), series.values.tolist(), strict=True))


AS_PEOPLE_SAVE_IT = {
    "clean": CLEAN,
    "windows line ends": CLEAN.replace("\n", "\r\n"),
    "old mac line ends": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.strip(),
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "aligned with spaces": "year   usd_per_tc\n2020   12.5\n2050   1250.5\n",
    "separator line": "sep=;\n" + CLEAN.replace(",", ";"),
    "decimal comma": "year;usd_per_tc\n2020;12,5\n2050;1250,5\n",
    "quoted decimal comma": 'year,usd_per_tc\n2020,"12,5"\n2050,"1250,5"\n',
    "thousands points": "year;usd_per_tc\n2020;12,5\n2050;1.250,5\n",
    "thousands commas": 'year,usd_per_tc\n"2,020",$12.50\n"2,050","$1,250.50"\n',
    "thousands spaces": "year;usd_per_tc\n2020;12,5\n2050;1\u202f250,5\n",
    "full-width digits": "year,usd_per_tc\n2020,\uff11\uff12\uff0e\uff15\n2050,1.2505E+03\n",
    "capitals and spaces": " YEAR , USD per tC \n 2020 , 12.5 \n2050,1250.5\n",
    "blank rows": "\n\nyear,usd_per_tc\n,\n2020,12.5\n  \n2050,1250.5\n,\n\n",
    "title rows": "Tax by year, second draft\nDate,21 December\nAuthor,A. Pigou\n\n" + CLEAN,
    "comments": "# a plan\n" + CLEAN + "# 2100,0\n",
    "numpy header": "# " + CLEAN,
    "footer": CLEAN + "Total,1263\n\nSource: own estimates\n",
    "row of units": "Year,Carbon tax\n,$/tC\n2020,12.5\n2050,1250.5\n",
    "currency below the unit": CLEAN.replace("\n", "\n,$\n", 1),
    "column of units": "year,value,unit\n2020,12.5,$/tC\n2050,1250.5,$/tC\n",
    "index and remarks": ",year,usd_per_tc,remark\n0,2020,12.5,start\n1,2050,1250.5,\n",
    "unsorted, year last": "usd_per_tc,year\n1250.5,2050.0\n12.5,2020.0\n",
    "dates": "date,usd_per_tc\n2020-01-01,12.5\n01/01/2050,1250.5\n",
    "markdown": "```\n| year | $/tC |\n|---|---|\n| 2020 | 12.5 |\n| 2050 | 1250.5 |\n```\n",
    "years across": "year,2020,2050\nusd_per_tc,12.5,1250.5\n",
    "iamc wide": f"{IAMC},2020,2030,2050\nm,s,World,GDP,$,1,2,3\nm,s,World,Price|Carbon,$/tC,12.5,,1250.5\n",
    "iamc from R": f"{IAMC.lower()},X2020,X2050\nm,s,World,price|carbon,$/tC,12.5,1250.5\n",
    "iamc regions": f"{IAMC},2020,2050\nm,s,Asia,Price|Carbon,$/tC,1,2\nm,s,World,Price|Carbon,$/tC,12.5,1250.5\n",
    "iamc long": f"{IAMC},Year,Value\nm,s,World,Price|Carbon,$/tC,2020,12.5\nm,s,World,Price|Carbon,$/tC,2050,1250.5\n",
}


@pytest.mark.parametrize("form", AS_PEOPLE_SAVE_IT)
def test_files_as_people_save_them_read_like_clean_ones(text_file, form):
    assert read(text_file(AS_PEOPLE_SAVE_IT[form])) == TAX


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(text_file, encoding):
    assert read(text_file("Plan für Zürich\n" + CLEAN, encoding)) == TAX


@pytest.mark.parametrize(
    ("header", "per_tc"),
    [
        ("usd_per_tc", 1),
        ("tax in $ per ton carbon", 1),
        ("Carbon tax, $/tC", 1),
        ("$/tCO2", 44 / 12),
        ("tax.usd_per_tco2", 44 / 12),
        ("Tax [USD per tonne of CO₂]", 44 / 12),
        ("US$2010/t CO2", 44 / 12),
        ("Steuer (USD/t CO2)", 44 / 12),
    ],
)
def test_the_unit_comes_from_the_header(text_file, header, per_tc):
    assert read(text_file(f'year,"{header}"\n2020,10\n')) == {2020: pytest.approx(10 * per_tc, rel=1e-3)}


@pytest.mark.parametrize(
    "header", ["tax", "value", "tax ($/t)", "tax (EUR/tCO2)", "k$/tC", "thousand $/tC", "C$/tCO2", "tax ($/tC/yr)"]
)
def test_a_unit_is_never_guessed(text_file, header):
    with pytest.raises(InputError, match=r"data\.csv, row 2: .* unit .*USD/tC"):
        read(text_file(f"My plan\nyear,{header}\n2020,10\n"))


@pytest.mark.parametrize(
    ("content", "row", "cause"),
    [
        (CLEAN + "\n2020,3\n", 5, "2020.*row 2"),
        (f"{IAMC},2020,2020\nm,s,World,Price|Carbon,$/tC,1,2\n", 2, "2020"),
        (f"{IAMC},2020\nm,s,World,Price|Carbon,,1\n", 2, "unit"),
        (f"{IAMC},2020,203\nm,s,World,Price|Carbon,$/tC,1,2\n", 1, "'203'"),
        (CLEAN + "2060,about 5\n", 4, "'about 5'"),
        (CLEAN + "2060,NaN\n", 4, "NaN"),
        (CLEAN + "2060,#DIV/0!\n", 4, "#DIV/0!"),
        (CLEAN + "2060,10²\n", 4, "10²"),
        (CLEAN + "2060,1e999\n", 4, "1e999"),
        (CLEAN + "2060,\n", 4, "2060.*empty"),
        (CLEAN + "2060,-1\n", 4, "-1.* 0"),
        (CLEAN + "2060,€5\n", 4, "€"),
        (CLEAN + "2O60,5\n", 4, "2O60"),
        (CLEAN + "later on then,5\n", 4, "later on then"),
        (CLEAN + ",5\n", 4, "year.*empty"),
        (CLEAN + "2060,1,5\n", 4, "'5'.*2 columns"),
        (CLEAN + '2060,"5\n2070,6\n', 4, "quot"),
        ("year;$/tC\n2020;1.200\n", 2, r"1\.2 .*1200"),
        ('year,$/tC\n2020,"1,500"\n', 2, r"1\.5 .*1500"),
        ("year,usd_per_tc\n,$/tCO2\n2020,1\n", 1, "usd_per_tc.*/tCO2"),
        ("year,value,unit\n2020,1,$/tC\n2030,1,$/tCO2\n", 3, "/tC.*/tCO2"),
        ("year,low ($/tC),high ($/tC)\n2020,1,2\n", 1, "tax.*low.*high"),
        ("year,usd_per_tc\n", 1, "no data"),
    ],
)
def test_a_refusal_names_the_file_the_row_and_the_cause(text_file, content, row, cause):
    path = text_file(content)
    with pytest.raises(InputError) as refusal:
        read(path)
    assert str(refusal.value).startswith(f"{path}, row {row}: ")
    assert re.search(cause, str(refusal.value).removeprefix(str(path)))


def test_other_cells_settle_a_number_that_reads_two_ways(text_file):
    assert read(text_file("year;$/tC\n2020;1,5\n2030;1.200\n")) == {2020: 1.5, 2030: 1200}
    assert read(text_file("year;$/tC\n2020;1.5\n2030;1.200\n")) == {2020: 1.5, 2030: 1.2}


@pytest.mark.parametrize(
    "content",
    [
        f"{IAMC},2020\nm,low,World,Price|Carbon,$/tC,1\nm,high,World,Price|Carbon,$/tC,2\n",
        f"{IAMC},Year,Value\nm,low,World,Price|Carbon,$/tC,2020,1\nm,high,World,Price|Carbon,$/tC,2030,2\n",
        "scenario,year,levy ($/tC)\nlow,2020,1\nhigh,2030,2\n",
    ],
)
def test_two_scenarios_are_not_spliced_or_chosen_between(text_file, content):
    with pytest.raises(InputError, match=r"row 2.*row 3"):
        read(text_file(content))


def test_values_are_linear_between_the_years_and_constant_beyond(text_file):
    series = read_series(text_file("year,$/tC\n2020,10\n2040,30\n"), {"tax": CARBON_PRICE})["tax"]
    assert series.at([1900, 2020, 2025, 2040, 2500]).tolist() == [10, 10, 15, 30, 30]


@pytest.mark.parametrize(
    ("quantity", "content", "expected"),
    [
        (EMISSIONS, "year,emissions_gtc\n2020,10\n", 10),
        (EMISSIONS, "year,Emissions (Gt CO2/yr)\n2020,36.64\n", 10),
        (EMISSIONS, f"{IAMC},2020\nm,s,World,Emissions|CO2,Mt CO2/yr,36640\n", 10),
        (WARMING, "year,Warming (°C)\n2020,\u22120.2\n", -0.2),
        (ABATEMENT, "year,abatement\n2020,0.25\n", 0.25),
        (ABATEMENT, "year,abatement\n2020,25%\n", 0.25),
        (ABATEMENT, "year,abatement (%)\n2020,25\n", 0.25),
        (ABATEMENT, "year,abatement (%)\n2020,25%\n", 0.25),
    ],
)
def test_a_models_outputs_are_converted_to_its_units(text_file, quantity, content, expected):
    assert read(text_file(content), quantity) == {2020: pytest.approx(expected)}


def test_a_percentage_that_lost_its_sign_is_refused(text_file):
    with pytest.raises(InputError, match=r"25.*%"):
        read(text_file("year,abatement\n2020,25\n"), ABATEMENT)


def test_optional_series_with_gaps(text_file):
    path = text_file("year,warming_k,emissions_gtc\n2000,0.6,7\n2010,,9\n2020,1.1,10\n")
    wanted = {"warming": WARMING, "emissions": EMISSIONS, "abatement": ABATEMENT}
    found = read_series(path, wanted, optional=True)
    assert {name: len(series.years) for name, series in found.items()} == {"warming": 2, "emissions": 3}
    with pytest.raises(InputError, match="abatement"):
        read_series(path, wanted)


@settings(derandomize=True, database=None, deadline=None, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.dictionaries(st.integers(1800, 2600), st.floats(0, 1e6), min_size=1, max_size=6))
def test_what_python_writes_comes_back_exactly(text_file, tax):
    assert read(text_file("year,$/tC\n" + "".join(f"{year},{value!r}\n" for year, value in tax.items()))) == tax
