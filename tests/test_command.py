"""The command and the Python API, as users meet them."""

import json
import re
import shutil
import signal
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path
from types import SimpleNamespace

import hydra
import numpy as np
import pandas as pd
import pytest
from scipy.optimize import brentq

import madiam
from madiam.config import CONFIG_DIR
from madiam.studies import command as printed

QUICK = ("model=dice2013r", "report=false")
EXAMPLES = Path(__file__).parents[1] / "examples"


def test_a_run_leaves_its_files_shows_its_peaks_and_can_be_repeated_from_its_config(command, tmp_path):
    done = command("tax.usd_per_tc=100", "--details")
    assert done.returncode == 0, done.stderr
    (folder,) = tmp_path.glob("outputs/*/*")
    assert {"summary.json", "paths.csv", "iamc.csv", "figure.png", "report.html", ".hydra"} <= {
        p.name for p in folder.iterdir()
    }
    assert "Solving" in done.stderr and "Published" in done.stdout and "2.138" in done.stdout
    assert command("--config-path", folder / ".hydra", "hydra.run.dir=again", "report=false").returncode == 0
    pd.testing.assert_frame_equal(madiam.load(tmp_path / "again").paths, madiam.load(folder).paths)


def test_a_sweep_survives_failed_jobs_and_equals_single_runs(command, tmp_path, solved):
    done = command("model=dice2016r", "-m", "limits.warming=3,2,-1,2.6", "report=false", "hydra.sweep.dir=sweep")
    assert done.returncode == 1
    assert "Traceback" not in done.stderr
    table = pd.read_csv(tmp_path / "sweep/comparison.csv")
    assert table["status"].tolist() == ["optimal", "infeasible", "failed", "optimal"]
    assert table["limits.warming"].tolist() == [3, 2, -1, 2.6]
    assert table["objective"][3] == pytest.approx(
        solved("model=dice2016r limits.warming=2.6").summary["objective"], abs=1e-6
    )
    assert not (tmp_path / "sweep/1/paths.csv").exists()


def test_a_sweep_of_models_takes_a_setting_that_the_default_model_lacks(command, tmp_path, solved):
    models = "-m", "model=dice2013r,dice2016r", "report=false"
    done = command(*models, "abatement.backstop_price=500", "hydra.sweep.dir=sweep")
    assert done.returncode == 0, done.stderr
    alone = solved("model=dice2016r abatement.backstop_price=500").summary["objective"]
    assert madiam.load(tmp_path / "sweep/1").summary["objective"] == pytest.approx(alone, abs=1e-6)
    refused = command(*models, "abatement.backstop_prise=500", "hydra.sweep.dir=typo")
    assert (refused.returncode, "abatement.backstop_price?" in refused.stderr) == (2, True)


def test_a_reader_that_stops_early_is_no_failure(tmp_path):
    call = [sys.executable, "-m", "madiam", *QUICK, "hydra.run.dir=run"]
    with subprocess.Popen(call, cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        process.stdout.close()
        assert "Error" not in process.stderr.read()
    assert process.returncode == 0 and madiam.load(tmp_path / "run").summary["status"] == "optimal"


@pytest.mark.parametrize("launcher", ["joblib", "slurm"])
def test_a_missing_launcher_names_the_library_to_install(tmp_path, launcher):
    code = "import sys, hydra_plugins; hydra_plugins.__path__ = []; import madiam.cli; madiam.cli.main()"
    call = [sys.executable, "-c", code, "-m", f"hydra/launcher={launcher}"]
    done = subprocess.run(call, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.returncode == 2 and "pip install" in done.stderr and "hydra-submitit-launcher" in done.stderr


def test_a_shipped_folder_is_copied_but_never_over_another(command, tmp_path):
    assert command("--copy", "configs", "model=dice").returncode == 2 and not list(tmp_path.iterdir())
    assert command("--copy", "configs").returncode == 0
    file = tmp_path / "configs/config.yaml"
    assert file.read_text() == (CONFIG_DIR / "config.yaml").read_text()
    file.write_text("mine")
    assert command("--copy", "configs").returncode == 2 and file.read_text() == "mine"


def test_a_mistyped_choice_anywhere_in_a_sweep_is_refused_before_the_first_job(command, tmp_path):
    refused = command(*QUICK, "-m", "scenario=base,optimla,optimal", "climate.sensitivity=2,3")
    assert (refused.returncode, "optimal?" in refused.stderr) == (2, True)
    assert not any(tmp_path.rglob("summary.json"))


@pytest.mark.parametrize("place", [["hydra.run.dir=used"], ["-m", "hydra.sweep.dir=used"]], ids=["run", "sweep"])
def test_a_result_is_never_overwritten(command, tmp_path, place):
    assert command(*QUICK, *place).returncode == 0
    before = {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}
    refused = command(*QUICK, "scenario=base", *place)
    assert (refused.returncode, "used" in refused.stderr) == (2, True)
    assert {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()} == before


@pytest.mark.parametrize(
    "mistake", ["tax.reinvset=1", "time.step=-1", "model=dic", "tax.usd_per_tc=1,2", "a b=(", "--model=dice"]
)
def test_bad_input_gets_one_line_and_leaves_no_file(command, tmp_path, mistake):
    refused = command(mistake)
    assert refused.returncode == 2
    assert refused.stderr.startswith("Error: ") and refused.stderr.count("\n") == 1
    assert not any(path.is_file() for path in tmp_path.rglob("*"))


@pytest.mark.parametrize("flags", ["-m --cfg=job", "--resolve"])
def test_flags_that_do_not_go_together_are_refused(command, flags):
    refused = command(*flags.split())
    assert refused.returncode == 2 and "--cfg" in refused.stderr


def test_a_refusal_loads_no_numerical_library(tmp_path):
    call = [sys.executable, "-X", "importtime", "-m", "madiam", "time.step=-1"]
    imports = subprocess.run(call, cwd=tmp_path, capture_output=True, text=True, check=False).stderr
    assert "hydra" in imports
    assert not any(name in imports for name in ("numpy", "casadi", "pandas", "matplotlib"))


def test_an_impossible_limit_says_which_by_how_much_and_when(command, tmp_path):
    done = command("limits.warming=0.01", "time.step=10", "hydra.run.dir=run")
    assert done.returncode == 1
    assert re.search(r"limits\.warming=0\.01.* 0\.03\d* °C.* 19\d\d", done.stderr)
    assert json.loads((tmp_path / "run/summary.json").read_text())["status"] == "infeasible"
    assert not (tmp_path / "run/paths.csv").exists()


@pytest.mark.parametrize("stage", ["Solving", "Drawing"])
def test_ctrl_c_leaves_no_file(tmp_path, stage):
    call = [sys.executable, "-m", "madiam", "time.step=1" if stage == "Solving" else "model=dice2013r"]

    def hear_ctrl_c():
        signal.signal(signal.SIGINT, signal.SIG_DFL)  # a test run in the background ignores it

    with subprocess.Popen(call, cwd=tmp_path, stderr=subprocess.PIPE, text=True, preexec_fn=hear_ctrl_c) as process:
        assert any(line.startswith(stage) for line in process.stderr)
        process.send_signal(signal.SIGINT)
        assert "Traceback" not in process.stderr.read()
    assert process.returncode == 130
    assert not any(path.is_file() for path in tmp_path.rglob("*"))


def test_python_runs_write_nothing_and_leave_the_callers_hydra_alone(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with hydra.initialize_config_dir(str(tmp_path), version_base="1.3"):
        first, second = madiam.run("model=dice2013r"), madiam.run("model=dice2013r")
        assert hydra.compose(overrides=["+mine=1"]) == {"mine": 1}
    pd.testing.assert_frame_equal(first.paths, second.paths, check_exact=True)
    assert list(tmp_path.iterdir()) == []
    assert madiam.load(first.save("kept", report=False)).summary == first.summary


def test_a_users_model_gets_sweeps_and_reports_and_finds_its_steady_state(command, tmp_path):
    assert "--copy examples" in command("--config-dir", "examples/lake").stderr
    assert command("--copy", "examples").returncode == 0
    done = command("--config-dir", "examples/lake", "-m", "model=lake", "lake.harm=2,4", "hydra.sweep.dir=sweep")
    assert done.returncode == 0, done.stderr
    assert all((tmp_path / "sweep" / name).exists() for name in ("1/report.html", "comparison.png", "index.html"))

    def pontryagin(x):
        return 2 * 2.0 * x * (0.65 * x - x**2 / (1 + x**2)) - (0.03 + 0.65 - 2 * x / (1 + x**2) ** 2)

    paths = madiam.load(tmp_path / "sweep/0").paths.set_index("year")
    assert paths["phosphorus"][2125] == pytest.approx(brentq(pontryagin, 0.1, 0.4), rel=1e-3)
    assert paths["loading_price"][2125] == pytest.approx(1 / paths["loading"][2125], rel=0.01)
    assert np.isfinite(paths.to_numpy()).all()


@pytest.mark.parametrize("step", [0.5, 10])
def test_a_limit_that_the_initial_state_breaks_is_infeasible_on_any_grid(step):
    with pytest.raises(madiam.InfeasibleError, match=r"by 0\.02 relative in 2025.* 0\.2 relative"):
        madiam.run(
            "model=lake", "lake.limit=0.18", f"time.step={step}", "time.horizon=50", config_dir=EXAMPLES / "lake"
        )


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("model/lake.yaml", "  - /common/time\n", "", "/common/time"),
        ("model/lake.yaml", "[0, 100]", "[0 100]", "[0 100]"),
        ("model/lake.yaml", "lake.declare", "pond.declare", "pond"),
        ("lake.py", "ca.log(u)", "__import__('math').log(u) * u", "ca.log"),
    ],
)
def test_mistakes_in_a_users_model_are_named(command, tmp_path, name, old, new, message):
    path = shutil.copytree(EXAMPLES / "lake", tmp_path / "mine") / name
    path.write_text(path.read_text().replace(old, new))
    done = command("--config-dir", "mine", "model=lake")
    assert done.returncode and message in done.stderr and "Traceback" not in done.stderr


def test_a_run_folder_that_is_a_file_and_a_stored_config_in_the_wrong_place(command, tmp_path):
    (tmp_path / "config.yaml").write_text("report: false\n")
    assert command(*QUICK, "hydra.run.dir=config.yaml").returncode == 2
    assert "--config-path" in command("--config-dir", ".").stderr


def test_both_commands_give_madiams_version(command, forks, tmp_path):
    other = forks.run(["-c", "from madiam.metrics.command import main; main()", "--version"], tmp_path)
    assert command("--version").stdout == other.stdout == f"madiam {version('madiam')}\n"


def test_a_tilde_is_home_and_any_legal_name_is_a_path(command, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(home := tmp_path / "o'brien (home)"))
    home.mkdir()
    (home / "tax (1).csv").write_text("year,tax (USD/tCO2)\n2010,5\n2600,5\n")
    for words, folder in {
        ("hydra.run.dir='~/a'", "tax.file=~/tax (1).csv"): home / "a",
        ("-m", "hydra.sweep.dir=~/s"): home / "s/0",
        ("hydra.run.dir=it's 1,5 °C",): tmp_path / "it's 1,5 °C",
        ("hydra.run.dir=1e3",): tmp_path / "1e3",
    }.items():
        done = command(*QUICK, *words)
        assert done.returncode == 0 and (folder / "summary.json").exists(), done.stderr
    assert not (tmp_path / "~").exists()


@pytest.mark.parametrize(
    ("override", "message"),
    [
        ("tax.usd_per_tco2=range(100,0,10)", "tax.usd_per_tco2=range(100,0,10)"),
        ("scenario=glob(zz*)", "scenario=glob(zz*)"),
        ("tax.usd_per_tco2=range(0,10,0)", "range(0,10,0)"),
        ("tax.usd_per_tco2=interval(0,10)", "interval(0,10)"),
        ("tax.usd_per_tco2=range(0,1000000000)", "100,000"),
    ],
)
def test_a_sweep_with_no_jobs_or_too_many_is_refused(command, tmp_path, override, message):
    refused = command("-m", "time.step=5,10", override)
    assert refused.returncode == 2 and message in refused.stderr and refused.stderr.count("\n") == 1
    assert not list(tmp_path.iterdir())


def test_what_hydra_misreads_when_python_drops_its_asserts_is_refused(tmp_path):
    call = [sys.executable, "-O", "-m", "madiam", *QUICK, "run_name='a (b)'", "-m", "climate.sensitivity=range(2,4)"]
    done = subprocess.run(call, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.returncode == 2 and "range(2,4)" in done.stderr and "PYTHONOPTIMIZE" in done.stderr


SCENARIO = "# @package _global_\nscenario: {name: mine}\ndamage:\n  coefficient: 0.004  # at 1 °C\n"
AS_SAVED = {
    "comment": ("# Higher damage\n" * 50 + "\n" + SCENARIO).encode(),
    "dashes": f"%YAML 1.1\n---\n{SCENARIO}".encode(),
    "bom": SCENARIO.encode("utf-8-sig"),
    "notepad": SCENARIO.replace("\n", "\r\n").encode("utf-16"),
    "ansi": SCENARIO.replace("global_", "global_  # needed").encode("cp1252"),
}


def test_a_users_config_is_read_however_it_was_saved_and_a_missing_first_line_is_named(command, solved, tmp_path):
    (tmp_path / "scenario").mkdir()
    for name, data in (AS_SAVED | {"bare": SCENARIO.partition("\n")[2].encode()}).items():
        (tmp_path / f"scenario/{name}.yaml").write_bytes(data)
    common = "--config-dir", ".", "model=dice2016r", "report=false"
    done = command(*common, "-m", f"scenario={','.join(AS_SAVED)}", "hydra.sweep.dir=s")
    assert done.returncode == 0, done.stderr
    expected = solved("model=dice2016r damage.coefficient=0.004").summary["objective"]
    assert pd.read_csv(tmp_path / "s/comparison.csv")["objective"].tolist() == pytest.approx([expected] * len(AS_SAVED))
    assert re.search(r"bare\.yaml.*# @package _global_", command(*common, "scenario=bare").stderr)


@pytest.mark.parametrize(
    ("system", "expected"),
    [("linux", """'tax.file="/my files/a.csv"' a=1"""), ("win32", """"tax.file='/my files/a.csv'" a=1""")],
)
def test_a_printed_command_is_quoted_for_the_systems_shell(monkeypatch, system, expected):
    monkeypatch.setattr(printed, "sys", SimpleNamespace(platform=system))
    assert printed.for_the_shell([f"tax.file={printed.as_override('/my files/a.csv')}", "a=1"]) == expected


@pytest.mark.parametrize("name", AS_SAVED)
def test_python_reads_a_users_config_however_it_was_saved(tmp_path, name):
    (tmp_path / "scenario").mkdir()
    (tmp_path / "scenario/mine.yaml").write_bytes(AS_SAVED[name])
    assert madiam.prepare("model=dice2016r", "scenario=mine", config_dir=tmp_path).settings.damage.coefficient == 0.004
