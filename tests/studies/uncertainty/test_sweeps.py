"""Sweeps are stopped for real, and taken up again by the same command."""

import json
import os
import shutil
import signal

import pandas as pd
import pytest
import yaml

import madiam
from tests.studies.uncertainty.conftest import UNIFORM

SWEEP = "-m", "study=ensemble", UNIFORM, "study.workers=1", "report=false", "hydra.sweep.dir=s"


def files_of(folder):
    return {path: (path.read_bytes(), path.stat().st_mtime_ns) for path in folder.rglob("*") if path.is_file()}


def test_a_killed_sweep_keeps_its_finished_jobs_and_resumes_the_rest(processes, ensemble, tmp_path):
    processes.close_gate()
    sweep = *SWEEP, "study.samples=1,40,2"  # the gate stops only the second job
    run = processes.madiam(*sweep)
    processes.until(lambda: processes.marks("stopped"))
    run.kill()
    processes.ended(run)
    processes.open_gate()
    before = files_of(tmp_path / "s")

    other = processes.madiam(*sweep, "tracker.weight=4")
    assert processes.ended(other) == 2 and "differs in tracker.weight=4" in other.output()
    assert files_of(tmp_path / "s") == before
    again = processes.madiam(*sweep)
    assert processes.ended(again) == 0 and "1 of 3" in again.output(), again.output()
    assert files_of(tmp_path / "s/0").items() <= before.items()
    assert (tmp_path / "s/1/draws.jsonl").read_bytes().startswith(before[tmp_path / "s/1/draws.jsonl"][0])
    assert pd.read_csv(tmp_path / "s/comparison.csv")["draws"].tolist() == [1, 40, 2]
    pd.testing.assert_frame_equal(madiam.load(tmp_path / "s/1").tables["samples"], ensemble().tables["samples"])
    once_more = processes.madiam(*sweep)
    assert processes.ended(once_more) == 2 and "It is finished" in once_more.output()


def test_a_sweep_does_not_resume_with_changed_files_and_keeps_an_older_releases_model(forks, command, tmp_path):
    (tmp_path / "mine/scenario").mkdir(parents=True)
    scenario, tax = tmp_path / "mine/scenario/mine.yaml", tmp_path / "tax.csv"
    scenario.write_text("# @package _global_\ndamage: {coefficient: 0.003}\n")
    tax.write_text("year,tax (USD/tCO2)\n2015,5\n2600,5\n")
    sweep = "-m -cd mine model=dice2016r scenario=mine tax.file=tax.csv tax.factor=1,2 report=false hydra.sweep.dir=s"
    assert command(*sweep.split()).returncode == 0
    second = madiam.load(tmp_path / "s/1")
    shutil.rmtree(tmp_path / "s/1")
    for file, old, new, named in ((scenario, "0.003", "0.004", "damage.coefficient"), (tax, ",5", ",6", "tax.csv")):
        file.write_text((text := file.read_text()).replace(old, new))
        refused = command(*sweep.split())
        assert refused.returncode == 2 and f"{named} has changed" in refused.stderr
        file.write_text(text)

    # As if the first job were of a release that lacked damage.coefficient, and ran with 0.003.
    scenario.write_text("# @package _global_\n{}\n")
    config = yaml.safe_load((stored := tmp_path / "s/0/.hydra/config.yaml").read_text())
    del config["damage"]["coefficient"]
    stored.write_text(yaml.safe_dump(config))
    code = "import madiam.cli; madiam.compat.BEFORE['damage.coefficient'] = 0.003; madiam.cli.main()"
    done = forks.run(["-c", code, *sweep.split()], tmp_path)
    assert done.returncode == 0 and "goes on with damage.coefficient=0.003" in done.stderr, done.stderr
    assert madiam.load(tmp_path / "s/1").summary["objective"] == pytest.approx(second.summary["objective"], abs=1e-6)


def test_a_job_that_fails_leaves_no_summary_beside_its_draws_and_is_tried_again(processes, tmp_path):
    sweep = *SWEEP, "study.samples=40", "study.seed=1,2"
    (tmp_path / "stopped").mkdir()  # the toy cannot leave its mark at the gate, and raises
    processes.close_gate()
    assert processes.ended(processes.madiam(*sweep)) == 1
    assert len(list(tmp_path.glob("s/*/draws.jsonl"))) == 2 and not list(tmp_path.glob("s/*/summary.json"))
    failure = madiam.Result.failure("failed", "as the first release left it")
    failure.summary["job"] = 1
    failure.save(tmp_path / "s/1")
    processes.open_gate()
    assert processes.ended(again := processes.madiam(*sweep)) == 0, again.output()
    assert pd.read_csv(tmp_path / "s/comparison.csv")["draws"].tolist() == [40, 40]


def test_a_job_that_the_queue_stops_and_requeues_ends_with_all_draws(processes, tmp_path):
    pytest.importorskip("hydra_plugins.hydra_submitit_launcher")
    processes.close_gate()
    run = processes.madiam(*SWEEP, "study.samples=40", "hydra/launcher=submitit_local", "hydra.launcher.timeout_min=10")
    (first,) = processes.until(lambda: processes.marks("stopped"))
    os.kill(first, signal.SIGUSR2)  # as Slurm does
    processes.until(lambda: len(processes.marks("built")) > 1)
    processes.open_gate()
    assert processes.ended(run) == 0, run.output()
    draws = [json.loads(line).get("draw") for line in (tmp_path / "s/0/draws.jsonl").read_text().splitlines()]
    assert draws[1:] == list(range(40)) and madiam.load(tmp_path / "s/0").summary["figures"]["draws"] == 40
