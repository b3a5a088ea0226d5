"""The settings beside each file, typed as in a shell. Each expected value is read off its file."""

import shlex
from pathlib import Path

import pytest

import madiam
from madiam.inputs import CARBON_PRICE, read_file
from madiam.studies.calibration.series import series_targets
from madiam.units import CO2_PER_C

FILES = Path(__file__).with_name("files")
TAX, CALIBRATE = f"model=dice2016r tax.file={FILES}/", f"study=calibrate study.file={FILES}/"


def run(command):
    return madiam.run(*shlex.split(command))


def said(result, kind="notes"):
    return " ".join(result.summary[kind])


@pytest.mark.parametrize(
    ("words", "price", "note", "is_of_another_year"),
    [
        (
            "iamc.csv 'tax.select={Scenario:Fast}'",
            70,
            "row 3 (Model 'Toy 1.0', Scenario 'Fast', Region 'World')",
            False,
        ),
        ("euro_world.csv tax.exchange_rate=1.25", 87.5, "in EUR/tCO2, at 1.25 USD per EUR, in prices of 2020", True),
        ("""by_gas.csv 'tax.select={gas:CO2}' tax.column="2% rate" """, 150, "'1,200' are read as 1200", False),
    ],
)
def test_a_tax(words, price, note, is_of_another_year):
    result = run(TAX + words)
    assert result.paths.set_index("year")["carbon_price_usd_per_tco2"][2030] == pytest.approx(price)
    assert note in said(result)
    assert ("the model's dollars are of 2010" in said(result, "warnings")) == is_of_another_year


@pytest.mark.parametrize(
    ("words", "column", "values"),
    [
        ("entities.csv 'study.select={Entity:World}'", "emissions_gtc", [11 / CO2_PER_C, 33 / CO2_PER_C]),
        (
            "years_across.csv 'study.select={Country Name:World}'",
            "emissions_gtc",
            [x / CO2_PER_C for x in (11, 22, 33)],
        ),
        ('budget.csv study.column="fossil emissions"', "emissions_gtc", [3, 9]),
        ("station.csv study.column=mean", "co2_ppm", [320, 375]),
    ],
)
def test_a_series_to_calibrate_on(words, column, values):
    (target,), findings = series_targets(madiam.prepare(*shlex.split(f"{CALIBRATE}{words} study.columns=[{column}]")))
    assert (target.name, findings.warnings) == (column, [])
    assert target.wanted == pytest.approx(values)


def test_calibration_asks_what_a_chosen_series_is():
    with pytest.raises(madiam.InputError, match=r"which series 'mean' is.*study.columns=\[NAME\]"):
        series_targets(madiam.prepare(*shlex.split(CALIBRATE + "station.csv study.column=mean")))


def test_calibration_warns_of_an_unused_column_until_it_is_assigned():
    targets, findings = series_targets(madiam.prepare(*shlex.split(CALIBRATE + "misspelt.csv")))
    assert len(targets) == 1
    assert "'warmng_k' of study.file is not used. The nearest name in the model is warming_k" in findings.warnings[0]
    assigned = madiam.prepare(*shlex.split(CALIBRATE + "misspelt.csv study.column={warming_k:warmng_k}"))
    targets, findings = series_targets(assigned)
    assert ({target.name for target in targets}, findings.warnings) == ({"emissions_gtc", "warming_k"}, [])


@pytest.mark.parametrize("name", ["paths.csv", "iamc.csv"])
@pytest.mark.parametrize("model", ["model=dice2016r", "model=carbonworld time.step=10"])
def test_a_runs_own_files_need_no_choice(solved, tmp_path, model, name):
    solved(model).save(tmp_path, report=False)
    reading = read_file(tmp_path / name, {"tax": CARBON_PRICE})
    assert reading.units["tax"].price_year == (2010 if "dice" in model else None)
    assert reading.series["tax"].values / CO2_PER_C == pytest.approx(solved(model).paths["carbon_price_usd_per_tco2"])


@pytest.mark.parametrize("study", ["simulate", "ensemble study.policy=fixed study.samples=2 study.workers=1"])
def test_controls(text_file, study):
    path = text_file("case,year,s,mu\nA,2015,0.2,3\nB,2015,0.25,50\n")
    choice = "study.select={case:B} study.column={saving:s,abatement:mu} study.unit={abatement:%}"
    result = run(f"model=dice2016r study={study} study.file={path} {choice}")
    assert result.paths[["saving", "abatement"]].iloc[5].tolist() == pytest.approx([0.25, 0.5])
    assert "row 3 (case 'B'): abatement is the column 'mu', in %, as study.unit says" in said(result)


def test_a_plan(text_file):
    path = text_file("plan,year,a,efficiency_rate,credit_rate\nslow,2000,0,0,0\nfast,2000,0.5,0,0\n")
    choice = "plan.select={plan:fast} plan.column={abatement_rate:a} plan.unit={abatement_rate:GtCO2/yr2}"
    result = run(f"model=carbonworld time.step=10 plan.file={path} {choice}")
    assert result.paths["total_abatement_gtco2"].iloc[-1] == pytest.approx(5 + 0.5 * 100)
    assert "(plan 'fast')" in said(result)


def test_the_emissions_modules_drivers_and_their_price_year(text_file):
    rows = ["GDP|PPP,billion US$2010/yr,1e5,2e5", "Fuel,Mt CO2/yr,3e4,1e4", "Emissions|CO2|AFOLU,,1,0"]
    lines = [f"{scenario},{row}" for scenario in "AB" for row in rows]
    path = text_file("\n".join(["Scenario,Variable,Unit,2020,2100", *lines]).replace("B,Fuel,Mt", "B,Fuel,kt"))
    choice = "emissions.select={Scenario:A} emissions.column={energy:Fuel} emissions.unit={land:GtC}"
    result = run(f"model=emissions emissions.file={path} {choice}")
    first = result.paths[["gross_output_tn_usd", "energy_emissions_gtco2", "land_emissions_gtco2"]].iloc[0]
    assert first.tolist() == pytest.approx([100, 30, CO2_PER_C])
    assert result.summary["labels"]["gross_output_tn_usd"]["unit"] == "trillion USD_2010/yr"


def test_a_markets_tables(tmp_path):
    (tmp_path / "demand.csv").write_text("zone,industry_mw,summer_mw,winter_mw\nA,100,20,200\n")
    (tmp_path / "plants.csv").write_text(
        "Scenario,zone,technology,capacity_mw,fuel_cost_eur_per_mwh,emissions_t_per_mwh\n"
        "Cheap,A,gas,1000,20,0.5\nDear,A,gas,1000,50,0.5\n"
    )
    tables = f"market.demand={tmp_path}/demand.csv market.plants={tmp_path}/plants.csv"
    result = run(f"model=power_market {tables} market.select={{Scenario:Dear}}")
    assert result.summary["figures"]["highest_price_eur_per_mwh"] == pytest.approx(50, abs=0.01)
    assert "plants.csv, row 3, Scenario 'Dear'" in said(result)
    assert "price year of the euros is unknown" in said(result)


@pytest.mark.parametrize("model", ["model=emissions", "model=carbonworld time.step=10"])
def test_money_of_an_unknown_year_says_so_once(solved, model):
    assert sum("price year" in note and "unknown" in note for note in solved(model).summary["notes"]) == 1


def test_carbonworlds_revenue_is_its_price_times_its_emissions(solved):
    result = solved("model=carbonworld time.step=10")
    paid = result.paths["carbon_price_usd_per_tco2"] * result.paths["emissions_gtco2"] / 1000
    assert result.tables["indicators"]["carbon_revenue_trillion_usd"].tolist() == pytest.approx(paid.tolist())
    assert "The model levies none" in said(result)


@pytest.mark.parametrize(
    "words",
    [
        "model=dice2016r tax.select={a:b}",
        "model=dice2016r tax.usd_per_tco2=5 tax.exchange_rate=2",
        "model=dice2016r study=simulate study.controls={saving:0.2,abatement:0} study.unit=%",
        "model=dice2016r study=calibrate study.parameters=[damage.coefficient] study.column=a",
        "model=dice2016r study=ensemble study.select={a:b}",
        "model=carbonworld plan.column=a",
        "model=emissions emissions.unit=GtC",
        "model=power_market market.select={a:b}",
    ],
)
def test_a_choice_with_no_file_is_refused(words):
    with pytest.raises(madiam.InputError, match=words.split()[-1].partition("=")[0] + " has no effect"):
        run(words)
