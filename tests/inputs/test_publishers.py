"""Files in the shapes that publishers use. All numbers are made up, and each expected value is read off its file."""

import re
import shlex
from pathlib import Path

import pytest
from hydra.core.override_parser.overrides_parser import OverridesParser

from madiam.errors import InputError
from madiam.inputs import CARBON_PRICE, Choice, quantity_for, read_file, read_table
from madiam.inputs.sheet import MAX_COLUMNS
from madiam.units import CO2_PER_C

FILES = Path(__file__).with_name("files")
IAMC = "Model,Scenario,Region,Variable,Unit"
EMISSIONS = quantity_for("emissions_gtco2", "GtCO2/yr", "Emissions|CO2")
CO2, WARMING = quantity_for("co2_ppm", "ppm"), quantity_for("warming_k", "K")
OUTPUT = quantity_for("output_tn_usd", "trillion USD/yr")


@pytest.fixture
def read(text_file):
    def reading(content, quantity=CARBON_PRICE, **choice):
        path = content if isinstance(content, Path) else FILES / content if "\n" not in content else text_file(content)
        return read_file(path, {"it": quantity}, Choice(**choice, prefix="x."), any_name=quantity is not CARBON_PRICE)

    return reading


def per_tco2(reading, year=2030):
    return reading.series["it"].at(year) / CO2_PER_C


PRICES = {
    "ngfs": (
        f"{IAMC},2030\nm,s,World,Price|Carbon,US$2010/t CO2,70\nm,s,World,Price|Carbon|Supply,US$2010/t CO2,9\n"
        "m,s,m|Asia,Price|Carbon,US$2010/t CO2,5\n© A network,,,,,\n",
        {},
    ),
    "a sector's price": (
        f"{IAMC},2030\nm,s,World,Price|Carbon,$/tCO2,9\nm,s,World,Price|Carbon|Supply,$/tCO2,70\n",
        {"column": "Price|Carbon|Supply"},
    ),
    "a scenario that is a number": ("scenario,year,$/tCO2\n1.5,2030,70\n2.0,2030,9\n", {"select": {"scenario": 1.5}}),
    "a rate that picks rows": ("rate,year,$/tCO2\n2.0,2030,70\n3.0,2030,9\n", {"select": {"Rate": 2}}),
    "a last scenario called Mean": (
        "scenario,year,$/tCO2\nLow,2030,9\nMean,2030,70\n",
        {"select": {"scenario": "mean"}},
    ),
    "epa": (
        "Social costs (2020 dollars per metric ton)\ngas,emission.year,2.5% Ramsey,2.0% Ramsey\nCO2,2030,9,70\n"
        'CO2,2040,20,980\nCO2,2050,30,"1,012"\nN2O,2030,"35,232","54,139"\n',
        {"select": {"gas": "CO2"}, "column": "2.0% Ramsey"},
    ),
    "a column without its brackets": ("year,low ($/tCO2),high ($/tCO2)\n2030,9,70\n", {"column": "High"}),
    "labels typed in two ways": ("case,year,$/tCO2\nNet zero,2020,1\nNET\u00a0ZERO.,2030,70\n", {}),
    "labels that are joined": ("scenario,year,$/tCO2\npast,2020,0\nplan,2040,140\n", {"select": {"scenario": "*"}}),
    "rates as headers": ("In 2020$/metric ton CO2\nEmission Year,2.5%,2.0%\n2030,9,70\n", {"column": "2.0%"}),
    "a conversion in brackets": ("# In $/tCO2 (multiply by 3.7 for $/tC)\nyear,tax,rate\n2030,70,2\n", {}),
    "no unit": ("year,price\n2030,70\n", {"unit": "$/tCO2"}),
    "half a unit": ("year,carbon price (USD/t)\n2030,70\n", {"unit": "USD/tCO2"}),
    "the gas in the name": ("year,CO2 price (USD/t)\n2030,70\n", {}),
    "a remark in brackets": ("Prices in US dollars per tonne of CO2\nyear,price (central)\n2030,70\n", {}),
    "a unit in the footer": ("year,price\n2030,70\n\nNote: all in $/tCO2\n", {}),
    "pounds": ("year,Price (£/tCO2e)\n2030,£56\n", {"exchange_rate": 1.25}),
    "euros of a year": (f"{IAMC},2030\nm,s,World,Price|Carbon,EUR_2020/t CO2,56\n", {"exchange_rate": 1.25}),
    "a column for the currency": ("year,currency,price per tCO2\n2030,SEK,700\n", {"exchange_rate": 0.1}),
    "a given currency": ("year,price ($/tCO2)\n2030,100\n", {"unit": "CAD/tCO2", "exchange_rate": 0.7}),
    "scenarios down, years across": ("In USD/tCO2\nCase,2020,2030\nA,1,9\nB,2,70\n", {"select": {"case": "B"}}),
    "beside other things": ("year,tax ($/tCO2),tax (% of GDP),SCC ($/tCO2),GDP\n2030,70,1,9,100\n", {}),
    "the world among countries": ("country,iso_code,year,$/tCO2\nChile,CHL,2030,5\nWorld,,2030,70\n", {}),
    "a source for each row": ("year,$/tCO2,source\n2020,1,law\n2030,70,plan\n2040,90,law\n", {}),
}


@pytest.mark.parametrize("form", PRICES)
def test_prices(read, form):
    content, choice = PRICES[form]
    reading = read(content, **choice)
    assert per_tco2(reading) == pytest.approx(70)
    assert reading.warnings() == []


OBSERVED = {
    "owid with no unit": (
        "Entity,Code,Year,Annual CO₂ emissions\nChad,TCD,2000,1\nWorld,OWID_WRL,2000,25000000000\n",
        (EMISSIONS, {"unit": "tonnes"}, 25),
    ),
    "owid's many columns": (
        "country,year,iso_code,population,co2\nWorld,1990,,5,\nWorld,2000,,6,25000\nChad,2000,TCD,1,1\n",
        (EMISSIONS, {"column": "co2", "unit": "million tonnes"}, 25),
    ),
    "databank": (
        "Series Name,Series Code,Country Name,Country Code,1990 [YR1990],2000 [YR2000]\n"
        "CO2 emissions (kt),A,World,WLD,..,25000000\nGDP (current US$),B,World,WLD,1,2\n,,,,,\n"
        "Data from database: Made up,,,,,\nLast Updated: 01/02/2003,,,,,\n",
        (EMISSIONS, {"select": {"Series Code": "A"}}, 25),
    ),
    "databank with years down": (
        "Time,Time Code,Country Name,Country Code,CO2 emissions (kt) [X.CO2]\n1990,YR1990,World,WLD,..\n"
        "2000,YR2000,World,WLD,25000000\n2000,YR2000,Chad,TCD,1\n",
        (EMISSIONS, {}, 25),
    ),
    "the world bank's long names": (
        "Country Name,Indicator Name,1990,2000\nWorld,Carbon dioxide (CO2) emissions (total) (Mt CO2e),,25000\n",
        (EMISSIONS, {}, 25),
    ),
    "output in single dollars": (
        'Country Name,Indicator Name,1990,2000\nWorld,"GDP, PPP (constant 2021 international $)",,6E+13\n',
        (OUTPUT, {}, 60),
    ),
    "countries across": (
        "In million tonnes of CO2 per year\n,Chad,World\n2000,1,25000\n",
        (EMISSIONS, {"column": "World"}, 25),
    ),
    "noaa's text": (
        "# The data for the last year may change.\n# CO2 as a mole fraction, abbreviated as ppm\n#\n"
        "# year     mean      unc\n  1990   -99.99     0.12\n  2000   370.25     0.12\n",
        (CO2, {"column": "mean"}, 370.25),
    ),
    "noaa's months": (
        "# In parts per million (ppm)\nyear,month,average\n2000,1,369\n2000,7,370\n",
        (CO2, {"select": {"month": 7}}, 370),
    ),
    "anomalies": (
        "Land and Ocean\nUnits: Degrees Celsius\nMissing: -999\nYear,Anomaly\n2000,0.4\n",
        (WARMING, {}, 0.4),
    ),
    "our own iamc.csv": (f"{IAMC},2000\nm,s,World,Temperature,K since 1750,0.4\n", (WARMING, {}, 0.4)),
}


@pytest.mark.parametrize("form", OBSERVED)
def test_observations(read, form):
    content, (quantity, choice, expected) = OBSERVED[form]
    series = read(content, quantity, **choice).series["it"]
    assert (series.years.tolist(), series.values.tolist()) == ([2000], [pytest.approx(expected)])


def test_a_workbook_with_prose_and_several_sheets(read, workbook):
    prose = [
        ["Values are in billion tonnes of carbon per year (GtC/yr). For GtCO2/yr, multiply them by 3.664."],
        ["1 billion tonnes C = 3.664 billion tonnes of CO2"],
        ["Cite as: Nobody (2001)", "year unknown"],
    ]
    table = [["Year", "fossil emissions", "ocean sink"], [2000, 7.0, 2.0]]
    path = workbook(Summary=[["About"]], Budget=[*prose, [], *table], History=[*prose, table[0], [2000, 6.0, 2.0]])
    with pytest.raises(InputError, match=r"select=\{sheet:Budget\}.*'Budget', 'History'"):
        read(path, EMISSIONS, column="fossil emissions")
    reading = read(path, EMISSIONS, column="fossil emissions", select={"sheet": "budget"})
    assert reading.series["it"].values == pytest.approx([7 * CO2_PER_C])
    assert "sheet 'Budget', row 6: it is the column 'fossil emissions', in GtC/yr, as the file's" in reading.notes[0]


SEVERAL = {
    "cases.csv": (40, "Low tax"),
    "scenarios_by_region.csv": (10, "'Slow', 'Fast'"),
    "countries.csv": (90, "'Northland', 'Southland'"),
    "iamc.csv": (10, "'Slow', 'Fast'"),
    "year,tax ($/tCO2),low,high\n2030,7,1,9\n": (7, "'low', 'high'"),
    "year,tax_usd_per_tco2,ssp5_usd_per_tco2\n2030,7,9\n": (7, "ssp5"),
    "year,price (USD/tCO2),price (EUR/tCO2)\n2030,7,9\n": (7, "EUR"),
    'Région,year,$/tCO2\n"Côte d\'Or, est",2030,7\nB,2030,9\n': (7, "'B'"),
    "who,year,$/tCO2\nA,2020,7\nB,2025,9\nA,2030,7\n": (7, "'A', 'B'"),
    "state,year,$/tCO2\nA,2020,7\nB,2040,9\n": (7, "'A', 'B'"),
    f"{IAMC},2030\na (v1),s,World,Price|Carbon,$/tCO2,7\nb,s,Asia,Price|Carbon,$/tCO2,9\n": (7, "'b'"),
    f"{IAMC},Year,Value,Upper\nm,s,World,Price|Carbon,$/tCO2,2030,7,9\n": (7, "'Upper'"),
}


@pytest.mark.parametrize("content", SEVERAL)
def test_several_series_are_listed_and_the_advice_picks_one(read, content):
    first, listing = SEVERAL[content]
    with pytest.raises(InputError, match=f"They differ in .*{listing}") as refusal:
        read(content)
    advice = shlex.split(re.search(r"choose as in (.*)\. They differ", str(refusal.value))[1])
    choice = {one.key_or_group[2:]: one.value() for one in OverridesParser.create().parse_overrides(advice)}
    assert per_tco2(read(content, **choice)) == pytest.approx(first)


@pytest.mark.parametrize(
    ("content", "choice", "cause"),
    [
        ("euro_world.csv", {}, "row 2: .* in EUR.* x.exchange_rate"),
        ("currency_column.csv", {}, "in CAD.* x.exchange_rate"),
        ("# In Canadian dollars\nyear,$/tCO2\n2030,1\n", {}, "in CAD"),
        ("year,price in AUD ($/tCO2)\n2030,1\n", {}, "in AUD"),
        ("year,currency,$/tCO2\n2030,peso,1\n", {}, "in PESO"),
        ("year,currency,$/tCO2\n2030,USD,1\n2040,CAD,2\n", {}, "row 3: .*USD.*CAD"),
        ("# USD and CAD\nyear,$/tCO2\n2030,1\n", {}, "CAD.*USD"),
        (f"{IAMC},2030\nm,s,World,Price|Carbon,?,1\nm,s,Asia,Price|Carbon,$/tC,1\n", {}, "row 2: .* no unit"),
        ("case,year,$/tC\nA,2020,1\n,2030,2\nB,2020,3\n", {"select": {"case": "A"}}, "row 3: case is empty"),
        ("euro.csv", {"unit": "USD/tCO2"}, "EUR.*x.unit"),
        ("cases.csv", {"column": "tax", "unit": "USD/tC"}, "'USD/tCO2'.*x.unit"),
        ("year,tax (thousand $/tC)\n2030,1\n", {"unit": "USD/tC"}, "thousand.*x.unit"),
        ("# In USD/tC\nyear,tax\n2030,1\n", {"unit": "USD/tCO2"}, "'USD/tC'.*x.unit"),
        ("year,tax\n2030,1\n", {"unit": "ppm"}, "x.unit is 'ppm'"),
        ("year,tax\n2030,1\n", {}, "no unit .* x.unit=USD/tC"),
        ("# Left in USD/tC, right in USD/tCO2\nyear,tax\n2030,1\n", {}, "x.unit=USD/tCO2 or x.unit=USD/tC"),
        ("# It was 50 USD/tCO2 before\nyear,tax\n2030,1\n", {}, "no unit"),
        ("# In thousand USD/tCO2\nyear,tax\n2030,1\n", {}, "no unit"),
        ("by_gas.csv", {"select": {"gas": "CH4"}, "column": "2% rate"}, "no unit"),
        ("by_gas.csv", {"select": {"gas": "CO2"}}, "only '3% rate', '2% rate'.* x.column="),
        ("by_gas.csv", {"column": "2.5% rate"}, "'2.5% rate'.*'3% rate', '2% rate'"),
        ("iamc.csv", {"select": {"Scenario": "Fats"}}, "'Fats'.*'Slow', 'Fast'.*Fast[?]"),
        ("iamc.csv", {"select": {"Scenario": "Slow", "Region": "North"}}, "'Slow'.*'North'.*'World'"),
        ("iamc.csv", {"select": {"Scenaro": "Fast"}}, "'Scenaro'.*Scenario[?]"),
        ("iamc.csv", {"select": {"Scenario": "Fast"}, "exchange_rate": 2}, "x.exchange_rate.*USD"),
        ("iamc.csv", {"unit": {"other": "USD/tC"}}, "x.unit.*other"),
        ('year,$/tC\n2020,1\n2030,"1,250"\n2040,2\n', {}, "1.25 .*1250"),
        ("year," + "a," * 400_000 + "\n2030,1\n", {}, f"{MAX_COLUMNS:,} columns"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_refusals(read, content, choice, cause):
    with pytest.raises(InputError, match=cause):
        read(content, **choice)


@pytest.mark.parametrize(
    ("content", "quantity"),
    [
        ("year,Per capita CO2 emissions (tonnes)\n2000,4\n", EMISSIONS),
        ("year,Carbon emissions (Mt)\n2000,4\n", EMISSIONS),
        ("year,Greenhouse gases (Mt CO2e)\n2000,4\n", EMISSIONS),
        ("In tonnes of CO2 per person\nyear,emissions\n2000,4\n", EMISSIONS),
        ("In billions\nyear,GDP (USD)\n2000,4\n", OUTPUT),
        ("year,GDP mln (USD)\n2000,4\n", OUTPUT),
        ("TIME_PERIOD,Unit,UNIT_MULT,OBS_VALUE\n2000,USD,6,4\n", OUTPUT),
    ],
)
def test_a_unit_that_other_words_change_is_not_taken(read, content, quantity):
    with pytest.raises(InputError, match="unit"):
        read(content, quantity)


@pytest.mark.parametrize(
    ("top", "year"),
    [
        ("year,USD_2010/tCO2", 2010),
        ("year,tax (US$2005/t CO2)", 2005),
        ("year,tax (2020$/tCO2)", 2020),
        ("# In 2020 dollars, from 2025 to 2050\nyear,$/tCO2", 2020),
        ("# Price year: 2019\nyear,$/tCO2", 2019),
        ("# It rises to $2000 in 2100\nyear,$/tCO2", None),
        ("# Carbon prices 2020-2050, USD\nyear,$/tCO2", None),
    ],
)
def test_a_price_year_is_reported_and_compared(read, top, year):
    reading = read(f"{top}\n2030,70\n")
    assert per_tco2(reading) == pytest.approx(70)
    assert f"in prices of {year or 'no stated year'}" in reading.notes[0]
    assert len(reading.warnings(price_year=2010)) == (year not in (2010, None))


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        ("year,tax (current US$/tCO2)\n2030,70\n", "in current prices"),
        ("year,$/tCO2,phase\n2020,1,pilot\n2030,70,full\n", "differ in 'phase'"),
    ],
)
def test_what_is_doubtful_is_read_with_a_warning(read, content, warning):
    reading = read(content)
    assert per_tco2(reading) == pytest.approx(70)
    assert warning in reading.warnings()[0]


def test_series_of_different_places_warn(text_file):
    path = text_file(f"{IAMC},2000\nm,s,World,co2,ppm,370\nm,s,Asia,Emissions|CO2,Gt CO2/yr,9\n")
    (warning,) = read_file(path, {"co2": CO2, "emissions": EMISSIONS}).warnings()
    assert "co2 is for 'World', emissions is for 'Asia'" in warning


def test_a_table_of_several_scenarios_or_another_currency(text_file):
    path, columns = text_file("Scenario,cost_eur,currency\nLow,1,EUR\nHigh,2,€\nOld,3,USD\n"), ["cost_eur"]
    assert read_table(path, columns, choice=Choice({"scenario": "High"})).numbers("cost_eur").tolist() == [2]
    with pytest.raises(InputError, match=r"select=\{Scenario:Low\}"):
        read_table(path, columns, choice=Choice())
    with pytest.raises(InputError, match=r"row 4: .*'USD'"):
        read_table(path, columns, choice=Choice({"scenario": "Old"}))
