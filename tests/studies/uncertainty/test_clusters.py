"""Real engines, all on this machine's loopback address."""

import json
import os
import shutil
import signal
import socket
from pathlib import Path

import pandas as pd
import pytest

import madiam

TOY = Path(__file__).with_name("toy")
LOOPBACK = "127.0.0.1"


def start_scheduler(processes):
    pytest.importorskip("distributed")
    file = processes.folder / "scheduler.json"
    options = f"--host {LOOPBACK} --port 0 --no-dashboard --dashboard-address {LOOPBACK}:0 --scheduler-file {file}"
    scheduler = processes.start("distributed.cli.dask_scheduler", *options.split())
    processes.until(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
    return scheduler, json.loads(file.read_text())["address"]


def start_worker(processes, address):
    options = f"--host {LOOPBACK} --nthreads 1 --no-nanny --no-dashboard --dashboard-address {LOOPBACK}:0"
    worker = processes.start("distributed.cli.dask_worker", address, *options.split(), "--local-directory", "scratch")
    processes.until(lambda: "Registered to" in worker.output())
    return worker


def start_unanswered(processes, address):
    """A run that gets no answer from this address, and gives up sooner than a user's would."""
    code = "import madiam.cli, madiam.studies.ensemble.cluster as c; c.CONNECT_SECONDS = 0.3; madiam.cli.main()"
    words = "model=dice2016r", "study=ensemble", f"study.scheduler={address}", "hydra.run.dir=unanswered"
    return processes.start(code, *words, option="-c")


def test_dask_gives_the_same_table_though_a_worker_is_killed(processes, ensemble, tmp_path):
    _, address = start_scheduler(processes)
    workers = [start_worker(processes, address).pid for _ in range(2)]
    processes.close_gate()
    run = processes.ensemble(f"study.scheduler={address}")
    assert sorted(processes.stopped(run, 2)) == sorted(workers)
    os.kill(workers[0], signal.SIGKILL)
    processes.open_gate()
    assert processes.ended(run) == 0, run.output()
    assert sorted(processes.marks("built")) == sorted([run.pid, *workers])
    pd.testing.assert_frame_equal(madiam.load(tmp_path / "run").tables["samples"], ensemble().tables["samples"])


def test_a_cluster_that_is_empty_or_lost_stops_the_run_which_resumes_here(processes, ensemble, tmp_path):
    scheduler, address = start_scheduler(processes)
    with pytest.raises(madiam.SolveError, match=r"study\.worker_wait"):
        ensemble(f"study.scheduler={address}", "study.worker_wait=0.1")
    start_worker(processes, address)
    processes.close_gate()
    run = processes.ensemble(f"study.scheduler={address}")
    processes.stopped(run, 1)
    scheduler.kill()
    assert processes.ended(run) == 1
    assert "was lost" in run.output() and "Traceback" not in run.output()
    pd.testing.assert_frame_equal(ensemble(folder=tmp_path / "run").tables["samples"], ensemble().tables["samples"])


def test_a_frozen_scheduler_stops_the_run_which_says_how_to_resume(processes):
    scheduler, address = start_scheduler(processes)
    start_worker(processes, address)
    processes.close_gate()
    run = processes.ensemble(f"study.scheduler={address}", "study.worker_wait=1")
    processes.stopped(run, 1)
    scheduler.send_signal(signal.SIGSTOP)
    late = start_unanswered(processes, address)
    assert (processes.ended(run), processes.ended(late)) == (1, 2)
    assert "study.worker_wait" in run.output() and "resume" in run.output()
    assert address in late.output() and "Traceback" not in run.output() + late.output()


def test_a_worker_that_stays_alive_uses_each_runs_own_files_and_code(processes, tmp_path):
    _, address = start_scheduler(processes)
    start_worker(processes, address)
    tax, on_cluster = tmp_path / "tax.csv", f"study.scheduler={address}"
    for level in (5, 150):
        tax.write_text(f"year,tax (USD/tCO2)\n2015,{level}\n2600,{level}\n")
        common = "model=dice2016r", "time.horizon=100", "study=ensemble", "study.samples=2", f"tax.file='{tax}'"
        there, here = (madiam.run(*common, where).tables["samples"] for where in (on_cluster, "study.workers=1"))
        pd.testing.assert_frame_equal(there, here)

    def peaks(folder, warming):
        code = shutil.copytree(TOY, tmp_path / folder, dirs_exist_ok=True) / "tracker.py"
        code.write_text(code.read_text().replace("p.target + 0 * p.drift", warming))
        out = tmp_path / f"run{len(processes.started)}"
        run = processes.ensemble(on_cluster, "study.samples=3", f"hydra.run.dir={out.name}", "--config-dir", folder)
        if processes.ended(run):
            return run.output()
        samples = madiam.load(out).tables["samples"]
        return (samples["peak_warming_k"] - samples["tracker.target"]).round(6).tolist()

    assert peaks("mine", "p.target + 1") == [1] * 3
    assert peaks("mine", "p.target + 20") == [20] * 3  # edited
    assert peaks("other", "p.target + 3") == [3] * 3  # another module of that name
    assert "central run differs from this run's in warming_k" in peaks("mine", "p.target + ('dask' in os.sys.argv[0])")


def test_a_closed_port_is_a_short_error_and_leaves_nothing(processes, tmp_path):
    pytest.importorskip("distributed")
    with socket.socket() as closed:
        closed.bind((LOOPBACK, 0))  # ours, and not listening
        address = f"tcp://{LOOPBACK}:{closed.getsockname()[1]}"
        run = start_unanswered(processes, address)
        assert processes.ended(run) == 2
    (line,) = run.output().splitlines()
    assert line.startswith("Error: ") and address in line
    assert not (tmp_path / "unanswered").exists()


@pytest.mark.parametrize(("launcher", "plugin"), [("joblib", "joblib"), ("submitit_local", "submitit")])
def test_a_sweep_is_compared_under_each_launcher(processes, tmp_path, launcher, plugin):
    pytest.importorskip(f"hydra_plugins.hydra_{plugin}_launcher")
    overrides = f"hydra/launcher={launcher}", "hydra.sweep.dir=sweep", "tracker.limit=1", "tracker.target=2,6"
    run = processes.madiam("-m", *overrides, "hydra.launcher.n_jobs=2" if launcher == "joblib" else "report=false")
    assert processes.ended(run) == 1, run.output()  # the second job is impossible
    table = pd.read_csv(tmp_path / "sweep" / "comparison.csv")
    assert table["status"].tolist() == ["optimal", "infeasible"]
    assert table["objective"][0] == pytest.approx(-6 / 13)
    assert run.pid not in processes.marks("built")
    if launcher == "joblib":  # a job draws its report in the same way under either
        assert '0/report.html"' in (tmp_path / "sweep/index.html").read_text()
        assert (tmp_path / "sweep/comparison.png").exists() and (tmp_path / "sweep/0/report.html").exists()


def test_the_slurm_config_composes(processes):
    pytest.importorskip("hydra_plugins.hydra_submitit_launcher")
    run = processes.madiam("hydra/launcher=slurm", "hydra.launcher.partition=short", "--cfg", "hydra")
    assert processes.ended(run) == 0, run.output()
    for line in ("submitit_launcher.SlurmLauncher", "partition: short", "max_num_timeout: 3"):
        assert line in run.output()
