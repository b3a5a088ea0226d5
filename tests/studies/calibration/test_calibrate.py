"""Known parameters come back from targets that they made, and the written config gives the fitted run."""

import json
import shlex
from pathlib import Path

import pytest

import madiam
from madiam.errors import InputError, SolveError

COARSE = ("time.step=10", "time.horizon=300")


def calibrate(*overrides, **options):
    return madiam.run("study=calibrate", *overrides, **options)


def targets(**figures):
    return "study.targets={" + ",".join(f"{name}:{value}" for name, value in figures.items()) + "}"


def command(summary):
    (note,) = [note for note in summary["notes"] if "To use them" in note]
    return shlex.split(note.partition("To use them: madiam")[2])


@pytest.fixture
def cli(forks):
    def run(*arguments, folder):
        done = forks.run(["-m", "madiam", *arguments, "report=false", f"hydra.run.dir='{folder}'"], folder.parent)
        assert done.returncode == 0, done.stderr
        return json.loads((folder / "summary.json").read_text())

    return run


def use(result, folder, *more):
    """The printed command, from Python."""
    result.save(folder, report=False)
    return madiam.run(*command(result.summary)[:-2], *more, config_dir=folder)


def test_peaks_their_years_and_the_switch_give_back_madiams_parameters(tmp_path):
    truth = {"climate.sensitivity": 2.8, "energy.cost_scale": 1.4, "energy.switching_cost": 150.0}
    made = madiam.run(*COARSE, *(f"{key}={value}" for key, value in truth.items())).summary
    wanted = {"switch_year": made["figures"]["switch_year"]}
    for column in ("emissions_gtc", "warming_k", "damage_share", "energy_cost_share"):
        wanted |= {
            f"peak_{column}": made["peaks"][column]["value"],
            f"peak_{column}_year": made["peaks"][column]["year"],
        }
    result = calibrate(*COARSE, targets(**wanted))
    assert {key: result.summary["figures"][key] for key in truth} == pytest.approx(truth, rel=1e-3)
    assert result.summary["figures"]["misfit"] < 1e-3 < 1 < result.summary["figures"]["start_misfit"]

    assert use(result, tmp_path).summary["objective"] == pytest.approx(made["objective"], abs=1e-3)
    taxed = madiam.prepare("calibration=calibrated", "scenario=tax100", config_dir=tmp_path)
    assert taxed.parameters["energy.cost_scale"] == pytest.approx(1.4, rel=1e-3)
    assert taxed.parameters["tax.leverage"] == 3  # from the calibration that it adds to
    other = madiam.prepare("calibration=calibrated", "climate=linear", config_dir=tmp_path)
    assert other.parameters["climate.sensitivity"] == 2.5  # a sensitivity fitted in NICCS stays there


def test_years_alone_lead_to_a_run_that_reports_them():
    result = calibrate(*COARSE, "study.parameters=[energy.nonfossil_cost]", targets(switch_year=2065))
    assert result.summary["figures"]["switch_year"] == 2065


def test_series_in_other_units_give_back_a_parameter_and_an_item_of_a_list(tmp_path):
    paths = madiam.run(*COARSE, "damage.coefficient=0.012", "climate.warming_times=[448,20]").paths[5:25:2]
    rows = [f"{row.year},{row.emissions_gtc * 3664},{row.warming_k}" for row in paths.itertuples()]
    file = tmp_path / "record.csv"
    file.write_text("\n".join(["year,emissions (MtCO2/yr),warming (K)", "1850,200,0", *rows]))
    result = calibrate(*COARSE, "study.parameters=[damage.coefficient,climate.warming_times.1]", f"study.file={file}")
    assert result.tables["parameters"]["fitted"].tolist() == pytest.approx([0.012, 20], rel=1e-3)
    assert set(result.tables["series"]["target"]) == {"emissions_gtc", "warming_k"}
    assert any("outside the run's years" in note for note in result.summary["notes"])
    assert use(result, tmp_path / "run").config["climate"]["warming_times"] == pytest.approx([448, 20], rel=1e-3)


def test_the_printed_command_runs_a_calibrated_dice(cli, tmp_path):
    run = "model=dice2013r", "scenario=stern", "economy.depreciation=0.08"
    made = madiam.run(*run, "damage.coefficient=0.002", "climate.sensitivity=2.5").summary["figures"]
    wanted = targets(**{name: made[name] for name in ("scc_2050_usd_per_tco2", "warming_2100_k")})
    parameters = "study.parameters=[damage.coefficient,climate.sensitivity]"
    fitted = cli("study=calibrate", *run, parameters, wanted, folder=tmp_path / "my fit")
    assert fitted["figures"]["damage.coefficient"] == pytest.approx(0.002, rel=1e-3)
    assert fitted["figures"]["climate.sensitivity"] == pytest.approx(2.5, rel=1e-3)
    assert cli(*command(fitted), folder=tmp_path / "again")["objective"] == pytest.approx(fitted["objective"], rel=1e-8)


def test_a_calibration_can_be_built_on_an_earlier_one(tmp_path):
    first = calibrate(*COARSE, "study.parameters=[climate.sensitivity]", targets(warming_k_in_2000=0.5))
    first.save(tmp_path / "first", report=False)
    again = "calibration=calibrated", "study.parameters=[energy.cost_scale]", targets(emissions_gtc_in_2050=21)
    second = calibrate(*COARSE, *again, config_dir=tmp_path / "first")
    used = use(second, tmp_path / "second")
    assert used.config["climate"]["sensitivity"] == first.summary["figures"]["climate.sensitivity"]
    assert used.paths.set_index("year").loc[[2045, 2055], "emissions_gtc"].mean() == pytest.approx(21, rel=1e-4)


def test_a_fitted_policy_is_written_as_a_scenario(tmp_path):
    result = calibrate(*COARSE, "scenario=tax100", "study.parameters=[tax.usd_per_tc]", targets(peak_warming_k=2))
    assert list(result.files) == ["scenario/calibrated.yaml"]
    assert use(result, tmp_path).summary["peaks"]["warming_k"]["value"] == pytest.approx(2, abs=1e-4)


def test_a_parameter_that_starts_at_zero_leaves_its_bound():
    result = calibrate(*COARSE, "study.parameters=[tax.usd_per_tc]", targets(peak_warming_k=2.5))
    assert result.summary["peaks"]["warming_k"]["value"] == pytest.approx(2.5, abs=1e-4)
    assert any("no test" in sentence for sentence in result.summary["answer"])  # one parameter for one target


def test_a_users_own_model_is_calibrated_too(cli, tmp_path):
    lake = Path(__file__).parents[3] / "examples" / "lake"
    made = madiam.run("model=lake", "lake.harm=3", config_dir=lake).summary
    wanted = targets(objective=made["objective"])
    fitted = cli(
        "study=calibrate",
        "model=lake",
        "study.parameters=[lake.harm]",
        wanted,
        "--config-dir",
        lake,
        folder=tmp_path / "fit",
    )
    assert fitted["figures"]["lake.harm"] == pytest.approx(3, rel=1e-4)
    assert cli(*command(fitted), folder=tmp_path / "again")["objective"] == pytest.approx(made["objective"], rel=1e-6)


def test_by_default_it_fits_the_published_baseline_and_lands_near_the_shipped_values(commanded):
    result = commanded("study=calibrate")
    table, figures = result.tables["targets"].set_index("target"), result.summary["figures"]
    assert table.loc[["peak_emissions_gtc", "peak_warming_k", "switch_year"], "wanted"].tolist() == [18, 3, 2035]
    assert len(table) == 11
    assert figures["misfit"] < figures["start_misfit"]
    for row in result.tables["parameters"].itertuples():
        assert abs(row.fitted - row.start) < 2 * row.spread


def test_a_bound_and_a_miss_are_reported():
    result = calibrate(*COARSE, "study.parameters={energy.cost_scale:[1,2]}", targets(peak_warming_k=[2, 0.01]))
    assert result.summary["figures"]["energy.cost_scale"] == pytest.approx(1, abs=1e-3)
    bound, miss = [text for text in result.summary["warnings"] if "energy.cost_scale" in text or "peak_warm" in text]
    assert "bound" in bound and "peak_warming_k" in miss and "1 of 1" in result.summary["answer"][0]


def test_parameters_that_only_act_as_a_product_are_called_undetermined():
    wanted = targets(peak_warming_k=2.5, peak_emissions_gtc=14)
    result = calibrate(*COARSE, "scenario=tax100", "study.parameters=[tax.usd_per_tc,tax.conversion]", wanted)
    assert sum("hardly determine" in warning for warning in result.summary["warnings"]) == 2


def test_a_fit_that_has_not_settled_is_no_result():
    with pytest.raises(SolveError, match=r"study\.most_solves"):
        calibrate(*COARSE, "study.most_solves=2")


@pytest.mark.parametrize(
    ("overrides", "named"),
    [
        ("study.parameters=[damage.coeficient]", "damage.coeficient.*damage.coefficient"),
        ("study.parameters=[time.step]", "time.step"),
        ("study.parameters=[damage.coefficient,damage.coefficient]", "study.parameters"),
        ("study.parameters={damage.coefficient:[0,5]}", "damage.coefficient.*0, 5"),
        ("study.parameters={damage.coefficient:3}", "damage.coefficient.* 3"),
        ("study.parameters=[tax.leverage]", "tax.leverage"),
        ("study.targets={peak_warming_k:3}", "3 parameters.* 1 "),
        ("study.targets={peak_warming:3}", "peak_warming .*peak_warming_k"),
        ("study.targets={peak_warming_k:hot}", "peak_warming_k.* hot"),
        ("study.targets={peak_damage_share:2.7}", "peak_damage_share.* 2.7"),
        ("study.targets={peak_warming_k:0}", "peak_warming_k.*tolerance"),
        ("study.targets={warming_k_in_1800:1}", "warming_k_in_1800.* 1915"),
        ("study.targets={peak_warming_k:3} study.year_tolerance=5", "study.year_tolerance"),
        ("study.columns=[warming_k]", "study.columns.*study.file"),
        ("scenario=tax100", "baseline.*study.targets"),
        ("model=dice", "study.parameters"),
        ("model=dice study.parameters=[damage.coefficient]", "study.targets.*study.file"),
    ],
)
def test_a_refusal_names_the_setting(overrides, named):
    with pytest.raises(InputError, match=named):
        calibrate(*COARSE, *overrides.split())


def test_madiams_warming_in_2100_is_a_target_by_the_name_that_its_summary_gives_it():
    made = madiam.run(*COARSE, "climate.sensitivity=2.8").summary["figures"]["warming_2100_k"]
    result = calibrate(*COARSE, "study.parameters=[climate.sensitivity]", targets(warming_2100_k=made))
    assert result.summary["figures"]["climate.sensitivity"] == pytest.approx(2.8, rel=1e-3)


def test_a_parts_setting_is_fitted_to_its_figure_and_the_command_repeats_the_fit(tmp_path):
    parameters = "study.parameters=[tipping.hazard,damage.coefficient]"
    wanted = {"tipping_probability_2100": 0.1, "scc_2025_usd_per_tco2": 70}
    result = calibrate("model=dice2016r", "+part=tipping", parameters, targets(**wanted))
    figures = use(result, tmp_path).summary["figures"]
    assert {name: figures[name] for name in wanted} == pytest.approx(wanted, rel=1e-3)
    assert result.summary["key_figures"][1]["value"] == result.summary["figures"]["tipping.hazard"]
