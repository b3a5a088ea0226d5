"""Runs are stopped for real, while their workers stand at the toy model's gate."""

import json
import multiprocessing
import os
import pickle
import signal

import pandas as pd
import pytest

import madiam
from madiam.studies.ensemble import engines, locks, worker
from madiam.studies.ensemble.draw import Runner

psutil = pytest.importorskip("psutil")


def is_gone(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def saved_draws(folder):
    return [json.loads(line)["draw"] for line in (folder / "draws.jsonl").read_text().splitlines()[1:]]


def assert_same_tables(found, expected):
    for name in ("samples", "statistics", "fans"):
        pd.testing.assert_frame_equal(found.tables[name], expected.tables[name], check_exact=True)


@pytest.mark.parametrize("way", ["kill -9", "Ctrl-C"])
def test_a_stopped_run_leaves_no_worker_and_resumes(processes, ensemble, tmp_path, way):
    processes.close_gate()
    run = processes.ensemble("study.workers=2")
    processes.stopped(run, 2)
    with pytest.raises(madiam.InputError, match="still writing"):
        ensemble(folder=tmp_path / "run")
    children = psutil.Process(run.pid).children(recursive=True)
    if way == "Ctrl-C":
        os.killpg(run.pid, signal.SIGINT)  # as a terminal does
        assert processes.ended(run) == 130
        assert "To resume" in run.output() and "Traceback" not in run.output()
    else:
        run.kill()
        processes.ended(run)
    processes.until(lambda: all(map(is_gone, children)))
    before = saved_draws(tmp_path / "run")
    assert 3 <= len(before) < 40 and not (tmp_path / "run" / "summary.json").exists()

    processes.open_gate()
    again = processes.ensemble("study.workers=1")
    assert processes.ended(again) == 0, again.output()
    assert f"Resuming: {len(before)} of 40" in again.output()
    assert sorted(saved_draws(tmp_path / "run")) == list(range(40))  # none twice
    assert_same_tables(madiam.load(tmp_path / "run"), ensemble())


def test_a_killed_worker_costs_no_draw(processes, ensemble, tmp_path):
    processes.close_gate()
    run = processes.ensemble("study.workers=2")
    workers = processes.stopped(run, 2)
    assert sorted(processes.marks("built")) == sorted([run.pid, *workers])  # once each, for several draws
    os.kill(workers[0], signal.SIGKILL)
    processes.open_gate()
    assert processes.ended(run) == 0, run.output()
    assert "Traceback" not in run.output()
    assert_same_tables(madiam.load(tmp_path / "run"), ensemble())


def test_a_draw_that_kills_every_worker_fails_alone_though_it_travels_with_others(ensemble, monkeypatch):
    samples = ensemble().tables["samples"]
    monkeypatch.setattr(engines, "BATCH_SECONDS", 1e6)
    monkeypatch.setattr(engines, "MOST_DEATHS", 2)  # each costs a new Python
    monkeypatch.setenv("TRACKER_FATAL_TARGET", str(samples["tracker.target"].nlargest(2).mean()))
    found = ensemble("study.workers=2").tables["samples"]
    fatal = samples["tracker.target"].idxmax()
    assert found["message"][fatal] == engines.KILLED_ITS_WORKER
    pd.testing.assert_frame_equal(found.drop(fatal), samples.drop(fatal), check_exact=True)


def test_a_run_stops_if_its_workers_keep_dying(ensemble, monkeypatch):
    monkeypatch.setattr(engines, "MOST_DEATHS_IN_A_ROW", 1)  # each costs a new Python
    monkeypatch.setenv("TRACKER_FATAL_TARGET", "3")  # the central run's is 2
    with pytest.raises(madiam.SolveError, match=r"study\.workers"):
        ensemble("study.workers=2", "study.distributions={tracker.target:{kind:uniform,min:3,max:4}}")
    assert not multiprocessing.active_children()


def test_a_refusal_leaves_no_worker(ensemble):
    with pytest.raises(madiam.InputError, match=r"study\.correlations"):
        ensemble("study.workers=2", "study.correlations=[[a,b,0.5]]")
    assert not multiprocessing.active_children()


def test_damaged_lines_are_computed_again(ensemble, tmp_path):
    expected, path = ensemble(folder=tmp_path), tmp_path / "draws.jsonl"
    lines = path.read_bytes().splitlines(keepends=True)
    path.write_bytes(
        b"".join([*lines[:5], b"\0\0\n", b'{"draw":7,"status":"optimal"}\n', *lines[9:20], lines[20][:-9]])
    )
    assert_same_tables(ensemble(folder=tmp_path), expected)
    assert path.read_bytes().endswith(b"".join(lines[20:]))


@pytest.mark.parametrize("override", ["study.seed=1", "study.samples=41", "tracker.weight=4", "study.policy=fixed"])
def test_other_settings_on_the_folder_are_refused(ensemble, tmp_path, override):
    ensemble(folder=tmp_path)
    before = (tmp_path / "draws.jsonl").read_bytes()
    with pytest.raises(madiam.InputError, match=override.partition("=")[0]):
        ensemble(override, folder=tmp_path)
    assert (tmp_path / "draws.jsonl").read_bytes() == before


def test_changed_input_files_are_refused(ensemble, tmp_path):
    laws, steps = tmp_path / "laws.yaml", tmp_path / "steps.csv"
    overrides = f"study.distributions='{laws}'", "study.policy=fixed", f"study.file='{steps}'"

    def run(sd, step):
        laws.write_text(f"tracker.target: {{kind: normal, sd: {sd}}}")
        steps.write_text(f"year,step\n2000,{step}\n2004,{step}\n")
        ensemble(*overrides, folder=tmp_path / "run")

    run(1, 0.5)
    with pytest.raises(madiam.InputError, match="other draws"):
        run(2, 0.5)
    with pytest.raises(madiam.InputError, match="another central run"):
        run(1, 0.4)


def test_a_foreign_file_is_left_alone(ensemble, tmp_path):
    (tmp_path / "draws.jsonl").write_text("mine")
    with pytest.raises(madiam.InputError, match=r"draws\.jsonl"):
        ensemble(folder=tmp_path)
    assert (tmp_path / "draws.jsonl").read_text() == "mine"


def test_a_worker_with_other_files_or_code_stops_the_run(tmp_path):
    tax = tmp_path / "tax.csv"
    tax.write_text("year,tax (USD/tCO2)\n2015,5\n2600,5\n")
    case = madiam.prepare("model=dice2016r", "study=ensemble", f"tax.file='{tax}'")
    parcel = pickle.loads(worker.packed(Runner(case, ["climate.sensitivity"], ["warming_k"], None)))
    parcel.packages["dice"] = "of another release"
    with pytest.raises(madiam.InputError, match="code of dice"):
        worker.run_packed(pickle.dumps(parcel), 0, [3.0], True)
    tax.write_text("year,tax (USD/tCO2)\n2015,5\n2600,6\n")
    with pytest.raises(madiam.InputError, match=r"tax\.csv"):
        worker.run_packed(pickle.dumps(parcel), 0, [3.0], True)


def test_a_lock_keeps_others_out_until_its_file_is_closed(tmp_path):
    path = tmp_path / "draws.jsonl"
    with path.open("ab", buffering=0) as second:
        with path.open("ab", buffering=0) as first:
            assert locks.try_to_lock(first) and not locks.try_to_lock(second)
            first.write(b"a draw")
            assert path.read_bytes() == b"a draw"  # it may still be read
        assert locks.try_to_lock(second)
