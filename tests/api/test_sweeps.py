import re
from itertools import count

import numpy as np
import pandas as pd
import pytest

import madiam
from madiam.api import sweeps

TAX = "tax.usd_per_tco2"


@pytest.fixture(scope="module")
def limits():
    return madiam.sweep(model="dice2016r", limits={"warming": [3, 2, -1, None]})


@pytest.fixture
def cases(monkeypatch, make_result):
    """The cases that a sweep would solve."""
    found = []
    monkeypatch.setattr(sweeps, "run_study", lambda case: found.append(case) or make_result())
    return found


def test_jobs_equal_single_runs_and_failed_ones_keep_their_rows(limits, solved):
    table = limits.table
    assert list(table["status"]) == ["optimal", "infeasible", "failed", "optimal"]
    np.testing.assert_equal(table["limits.warming"].to_numpy(), [3, 2, -1, np.nan])
    assert table["peak_warming_k"][0] == pytest.approx(3)
    assert table["objective"][3] == pytest.approx(solved("model=dice2016r").summary["objective"], abs=1e-6)
    assert "limits.warming=2" in table["message"][1] and limits[1].failed
    assert table.select_dtypes("number").drop(columns=["job", "limits.warming"]).loc[[1, 2]].isna().all(axis=None)


def test_paths_have_a_row_for_each_job_and_year(limits):
    paths = limits.paths
    assert list(paths["job"]) == [0] * 100 + [3] * 100
    own = paths[paths["limits.warming"] == 3].drop(columns=["job", "model", "limits.warming"])
    pd.testing.assert_frame_equal(own, limits[0].paths)


def test_a_saved_sweep_comes_back_and_is_not_overwritten(limits, tmp_path):
    again = madiam.load(limits.save(tmp_path, report=False))
    pd.testing.assert_frame_equal(again.table, limits.table, check_exact=True)
    pd.testing.assert_frame_equal(again.paths, limits.paths, check_exact=True)
    (tmp_path / "comparison.csv").unlink()
    with pytest.raises(madiam.InputError, match=re.escape(str(tmp_path))):
        limits.save(tmp_path, report=False)


def test_the_command_makes_the_same_comparison(command, tmp_path):
    done = command("-m", "model=dice2016r", f"{TAX}=0,50", "report=false", "hydra.sweep.dir=theirs")
    assert done.returncode == 0, done.stderr
    ours = madiam.sweep("model=dice2016r", f"{TAX}=0,50", "report=False")
    pd.testing.assert_frame_equal(madiam.load(tmp_path / "theirs").table, ours.table, rtol=1e-5)
    assert ours[1].summary["solver"]["start"] == "warm"


@pytest.mark.parametrize(
    ("strings", "keywords", "key", "values"),
    [
        ([], {TAX: range(0, 20, 10)}, TAX, [0, 10]),
        ([], {"tax": {"usd_per_tco2": np.linspace(0, 1, 2)}}, TAX, [0, 1]),
        ([], {TAX: "0,10"}, TAX, [0, 10]),
        ([f"{TAX}=range(0,20,10)"], {}, TAX, [0, 10]),
        (["scenario=glob(limit2*)"], {}, "scenario.name", ["limit2", "limit2_5"]),
        ([], {"scenario": "base,stern"}, "scenario.name", ["base", "stern"]),
        ([], {"run_name": "a,b"}, "run_name", ["a,b"]),
        ([], {"tax.knot_years": [2025, 2050]}, "tax.knot_years", [[2025, 2050]]),
        (
            [],
            {"tax.knot_years": np.array([[2025, 2050], [2030, 2060]])},
            "tax.knot_years",
            [[2025, 2050], [2030, 2060]],
        ),
        (["study=calibrate"], {"study": {"targets": {"a": [1, 2]}}}, "study.targets.a", [[1, 2]]),
        (["study=calibrate"], {"study": {"targets": [{"a": 1}, {"a": 2}]}}, "study.targets.a", [1, 2]),
        (["study=ensemble"], {"study": {"columns": ["a", "b"]}}, "study.columns", [["a", "b"]]),
        (["study=ensemble"], {"study": {"correlations": [["a", "b", 1]]}}, "study.correlations", [[["a", "b", 1]]]),
    ],
)
def test_what_is_swept(cases, strings, keywords, key, values):
    madiam.sweep(*strings, model="dice2016r", **keywords)
    assert [case.settings[key] for case in cases] == values
    assert all(case.in_sweep for case in cases)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"tax": {"usd_per_tc02": [0, 50]}}, r"tax\.usd_per_tco?2?\?"),
        ({"scenario": ["base", "optimla"]}, r"optimal\?"),
        ({"model": ["madiam", "dice2016r"], "tax.reinvest": 1}, "tax.reinvest.*model=dice2016r"),
        ({TAX: []}, TAX),
        ({"scenario": []}, "scenario"),
        ({TAX: range(100), "tax.factor": range(100)}, "10,000.*5,000"),
        ({TAX: "range(0,1000000000)"}, "5,000"),
        ({TAX: "range(0,10,0)"}, TAX),
        ({TAX: "range(10,0)"}, TAX),
        ({TAX: "interval(0,10)"}, TAX),
        ({TAX: count()}, f"{TAX}.*100,000"),
    ],
)
def test_a_mistake_is_refused_before_any_job(cases, keywords, message):
    with pytest.raises(madiam.InputError, match=message):
        madiam.sweep(**{"model": "dice2016r"} | keywords)
    assert not cases


def test_progress_and_failures_go_to_stderr_and_any_error_costs_one_job(monkeypatch, make_result, capsys):
    monkeypatch.setattr(sweeps, "run_study", lambda case: make_result(1 / case.settings[TAX]))
    assert list(madiam.sweep(model="dice2016r", **{TAX: [0, 1]}).table["status"]) == ["failed", "optimal"]
    out, err = capsys.readouterr()
    assert not out and "2/2" in err and "ZeroDivisionError" in err
    madiam.sweep(model="dice2016r", progress=False, **{TAX: 0})
    assert capsys.readouterr() == ("", "")
