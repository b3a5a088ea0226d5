"""The WITNESS emissions module against a separate prototype, closed forms and its recursion written as a loop."""

import casadi as ca
import numpy as np
import pandas as pd
import pytest

import madiam
from madiam.errors import InputError
from madiam.models.emissions import Parameters, flows, objective
from madiam.results.result import Result

HEADER = "year,gross_output_tn_usd,energy_emissions_gtco2,land_emissions_gtco2\n"
TABLE = HEADER + "2020,130,35,4\n2050,250,10,0\n2100,500,-8,-3\n"


def run(*overrides):
    return madiam.run("model=emissions", *overrides)


@pytest.fixture(scope="module")
def default():
    return run()


@pytest.fixture
def file(tmp_path):
    def write(text):
        (tmp_path / "table.csv").write_text(text)
        return f"emissions.file={tmp_path / 'table.csv'}"

    return write


@pytest.mark.parametrize(
    ("step", "J", "rows"),
    [
        (
            1,
            0.150422,
            {
                2020: (0.261163, 1.15027, 24.37027, 577.310),
                2021: (0.257223, 1.12940, 24.34940, 583.940),
                2050: (0.166616, 0.66562, 23.88562, 774.145),
                2100: (0.081122, 0.26871, 23.48871, 1096.148),
            },
        ),
        (5, 0.150452, {2025: (0.242050, 1.04956, 24.26956, 610.350), 2100: (0.080932, 0.26808, 23.48808, 1095.664)}),
    ],
)
def test_the_example_gives_a_separate_prototypes_values(step, J, rows):
    result = run(f"time.step={step}")
    digits = {
        "carbon_intensity_kgco2_per_usd": 6,
        "non_energy_emissions_gtco2": 5,
        "emissions_gtco2": 5,
        "cumulative_industrial_gtc": 3,
    }
    ours = result.paths.set_index("year")[list(digits)].round(digits)
    assert {year: tuple(ours.loc[year]) for year in rows} == rows
    assert round(result.summary["objective"], 6) == J
    assert (result.summary["status"], result.summary["warnings"]) == ("simulated", [])


def test_short_steps_reach_the_continuous_form_and_long_ones_are_flagged():
    fine, coarse = run("time.step=0.01"), run("time.step=40")
    limit = 0.081169
    assert fine.paths["carbon_intensity_kgco2_per_usd"].iloc[-1] == pytest.approx(limit, abs=1e-6)
    error = 1 - coarse.paths["carbon_intensity_kgco2_per_usd"].iloc[-1] / limit
    assert coarse.summary["checks"]["step_error"]["value"] == pytest.approx(error, rel=0.02)
    assert "Shorten time.step" in coarse.summary["warnings"][0]


def test_constant_growth_is_exact_at_any_step():
    result = run("emissions.growth_change=0", "time.step=16")
    assert result.paths["carbon_intensity_kgco2_per_usd"].iloc[-1] == pytest.approx(34 / 130.187 * np.exp(-0.0152 * 80))
    assert result.summary["checks"]["step_error"]["value"] < 1e-12


@pytest.mark.parametrize(("step", "last"), [(0.1, 2100), (2.5, 2100), (7, 2097)])
def test_a_table_with_removals_follows_the_recursion(file, step, last):
    result = run(file(TABLE), f"time.step={step}", "emissions.alpha=0.2", "emissions.beta=0.9")
    g, sigma, stock, emitted = -0.0152, 34 / 130.187, 577.31 + 4 * 12 / 44, []
    for year in np.arange(2020, 2100.001, step):
        Y, energy, land = (np.interp(year, [2020, 2050, 2100], v) for v in ([130, 250, 500], [35, 10, -8], [4, 0, -3]))
        emitted.append(energy + sigma * Y * (1 - 0.9 - 0.0636) + land)
        stock += (year > 2020) * emitted[-1] * step * 12 / 44
        g, sigma = g * 0.999**step, sigma * np.exp(g * step)
    assert result.paths["year"].iloc[-1] == last
    assert result.paths["emissions_gtco2"].tolist() == pytest.approx(emitted)
    assert result.summary["figures"]["final_cumulative_gtc"] == pytest.approx(stock)
    assert result.summary["objective"] == pytest.approx(0.9 * 0.8 * np.mean(emitted) / 39.6)
    assert any("time.step" in note for note in result.summary["notes"]) == (last != 2100)


def test_an_iamc_table_in_other_units_gives_the_same(file):
    iamc = (
        "Model,Scenario,Region,Variable,Unit,2020,2050,2100\n"
        "m,s,World,GDP|PPP,billion US$2020/yr,130000,250000,500000\n"
        "m,s,World,Emissions|CO2|Energy,Mt CO2/yr,35000,10000,-8000\n"
        "m,s,World,Emissions|CO2|AFOLU,Mt CO2/yr,4000,0,-3000\n"
    )
    pd.testing.assert_frame_equal(run(file(iamc)).paths, run(file(TABLE)).paths)


def test_a_saved_run_reads_back_and_has_its_report(default, tmp_path):
    default.save(tmp_path / "run")
    assert "Mean emissions" in (tmp_path / "run" / "report.html").read_text()
    for name in ("", "iamc.csv"):
        pd.testing.assert_frame_equal(run(f"emissions.file={tmp_path / 'run' / name}").paths, default.paths)


@pytest.mark.parametrize("model", ["dice2016r", "dice2023"])
def test_a_dice_run_keeps_its_totals(solved, model, tmp_path):
    dice = solved(f"model={model}")
    dice.save(tmp_path / "dice", report=False)
    kept = ["gross_output_tn_usd", "industrial_emissions_gtco2", "emissions_gtco2"]
    for name in ("", "paths.csv"):
        result = run(f"emissions.file={tmp_path / 'dice' / name}", "time.step=5")
        paths = result.paths.set_index("year")
        assert list(paths.index) == list(range(2020, 2101, 5))
        np.testing.assert_allclose(paths[kept], dice.paths.set_index("year").loc[paths.index, kept], atol=1e-9)
        assert (paths["energy_emissions_gtco2"] < paths["industrial_emissions_gtco2"]).all()
        assert result.summary["warnings"] == []


def test_a_failed_run_is_not_used(tmp_path):
    Result.failure("infeasible", "No.").save(tmp_path / "failed")
    with pytest.raises(InputError, match="found no answer"):
        run(f"emissions.file={tmp_path / 'failed'}")


def test_the_default_years_give_way_to_a_short_table(file):
    result = run(file(HEADER + "2025,130,35,4\n2050,250,10,0\n"))
    assert result.paths["year"].iloc[[0, -1]].tolist() == [2025, 2050]
    assert "starts in 2025" in result.summary["warnings"][0]
    assert "emissions.initial_cumulative" in result.summary["warnings"][1]


def test_output_in_the_wrong_unit_is_flagged(file):
    assert "Check its unit" in run(file(HEADER + "2020,130000,35,4\n2100,250000,10,0\n")).summary["warnings"][0]


@pytest.mark.parametrize(
    ("table", "overrides", "cause"),
    [
        (None, ["time.horizon=81"], "cannot end in 2101"),
        (None, ["time.start=2010"], "cannot start in 2010"),
        (None, ["time.step=100"], "time.step.*100.*80"),
        (None, ["emissions.energy_share=0.95"], "more than 1"),
        (None, ["emissions.intensity_growth=0.5", "emissions.growth_change=0.1"], "overflows"),
        (None, ["example.energy=[1,2,3]"], "one for each"),
        (None, ["example.years=[2100,2020]"], "increasing"),
        (None, ["study=sensitivity"], "sensitivity"),
        (TABLE, ["example.land=[1]"], "no effect"),
        (HEADER + "2020,130,35,4\n", [], "two or more years"),
        (HEADER + "1990,130,35,4\n2000,130,35,4\n", [], "Set time.start"),
        (TABLE.replace("250", "-250"), [], "outside the range"),
        (TABLE.replace("land_emissions_gtco2", "other"), [], "no land emissions"),
        (TABLE.replace("energy_emissions_gtco2", "other"), [], "no energy emissions"),
        (TABLE.replace("gross_output_tn_usd", "GDP"), [], "no unit"),
    ],
)
def test_bad_input_is_refused_with_its_cause(file, table, overrides, cause):
    with pytest.raises(InputError, match=cause):
        run(*overrides, *([file(table)] if table else []))


@pytest.mark.parametrize("kind", [ca.SX, ca.MX])
def test_the_objective_and_its_gradient_on_symbols(default, kind):
    paths = default.paths
    Y, energy, share = kind.sym("Y", 81), kind.sym("energy", 81), kind.sym("share")
    p = Parameters.of(default.config["emissions"] | {"energy_share": share})
    J = objective(flows(Y, energy, paths["land_emissions_gtco2"].to_numpy(), 1, p)["E"], p)
    function = ca.Function(
        "J", [Y, energy, share], [J, ca.gradient(J, Y), ca.gradient(J, energy), ca.gradient(J, share)]
    )
    output, sigma = paths["gross_output_tn_usd"].to_numpy(), paths["carbon_intensity_kgco2_per_usd"].to_numpy()
    value, by_output, by_energy, by_share = (item.full().ravel() for item in function(output, 23.18, 0.9))
    weight = 0.25 / (39.6 * 81)
    assert value == pytest.approx(default.summary["objective"])
    assert by_energy == pytest.approx(weight)
    assert by_output == pytest.approx(weight * sigma * (1 - 0.9 - 0.0636))
    assert by_share == pytest.approx(-weight * sigma @ output)
