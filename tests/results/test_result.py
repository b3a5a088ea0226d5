import csv
import json
import subprocess
import sys
from itertools import count
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from madiam.errors import InfeasibleError, InputError, SolveError
from madiam.record.record import Column, Findings
from madiam.results.csv_text import read_table, table_to_csv
from madiam.results.result import Result, load, refuse_used, write_whole

DATA_FILES = {"summary.json", "paths.csv", "iamc.csv", ".hydra/config.yaml"}
FORMULAS = ["=1+1", "+A1", "-A1", "@SUM(A1)", " =1", "\t=1", "'=1", "a;=1"]


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def csv_rows(path):
    return list(csv.reader(path.read_text().splitlines()))


def test_a_result_comes_back_exactly(make_result, tmp_path):
    draws = pd.DataFrame(
        {
            "draw": [0, 1, 2],
            "value": [0.1 + 0.2, np.nan, 5e-324],
            "limit": [np.inf, -1e300, 1.0],
            "name": ["007", "NA", 'a, "b"\r\nü'],
            "message": "",
            "binds": [True, False, True],
        }
    )
    result = make_result(tables={"samples": draws}, files={"fit/best.yaml": "a: 1\r\n"}, figures={"none": np.nan})
    loaded = load(result.save(tmp_path, report=False))
    assert set(contents(tmp_path)) == DATA_FILES | {"samples.csv", "fit/best.yaml"}
    assert (loaded.summary, loaded.config, loaded.files) == (result.summary, result.config, result.files)
    pd.testing.assert_frame_equal(loaded.paths, result.paths, check_exact=True)
    pd.testing.assert_frame_equal(loaded.tables["samples"], draws, check_exact=True)


@settings(derandomize=True, database=None, deadline=None, max_examples=60)
@given(st.lists(st.tuples(st.floats(), st.text("'=+-@ \t\r\n,;\"1.eaé")), min_size=1, max_size=5))
def test_any_number_and_any_text_come_back(tmp_path_factory, rows):
    path = tmp_path_factory.getbasetemp() / "table.csv"
    table = pd.DataFrame(rows, columns=["number", "=text"])
    for part in (table, table[["number"]], table[["=text"]]):
        write_whole(path, table_to_csv(part))
        pd.testing.assert_frame_equal(read_table(path.read_bytes(), ["=text"]), part, check_exact=True)


def test_text_is_no_formula_in_a_spreadsheet(make_result, tmp_path):
    table = pd.DataFrame({"=name": FORMULAS, "value": -1.5})
    result = make_result(tables={"plants": table})
    result.summary["scenario"] = "=1+1"
    result.save(tmp_path, report=False)
    names, values = zip(*csv_rows(tmp_path / "plants.csv"), strict=True)
    assert not any(name.lstrip().startswith(("=", "+", "-", "@")) for name in names)
    assert '"a;=1"' in (tmp_path / "plants.csv").read_text()
    assert set(values[1:]) == {"-1.5"}
    assert csv_rows(tmp_path / "iamc.csv")[1][1] == "'=1+1"


def test_the_iamc_layout(make_result, tmp_path):
    header, *rows = csv_rows(make_result().save(tmp_path, report=False) / "iamc.csv")
    assert header == ["Model", "Scenario", "Region", "Variable", "Unit", *map(str, range(2000, 2201, 10))]
    assert [row[:5] for row in rows] == [
        ["toy", "base", "World", "Emissions|CO2", "Mt CO2/yr"],
        ["toy", "base", "World", "Model-specific|Warming", "K"],
        ["toy", "base", "World", "Model-specific|Damage", "1"],
    ]
    assert float(rows[0][header.index("2050")]) == 36640


def test_iamc_has_whole_years_and_no_variable_twice(tmp_path):
    paths = pd.DataFrame({"year": [2000, 2002.5, 2005], "a": 1.0, "b": 2.0})
    labels = dict.fromkeys("ab", Column("Cost", "USD"))
    Result.build("", "simulated", None, paths, Findings(labels=labels)).save(tmp_path, report=False)
    header, first, second = csv_rows(tmp_path / "iamc.csv")
    assert header[5:] == ["2000", "2005"]
    assert first[3] != second[3]


@pytest.mark.parametrize("name", ["summary.json", "paths.csv", "report.html", "comparison.csv", "samples.csv"])
def test_nothing_is_overwritten(make_result, tmp_path, name):
    (tmp_path / name).write_text("mine")
    with pytest.raises(InputError, match=name):
        make_result(tables={"samples": pd.DataFrame({"a": [1]})}).save(tmp_path, report=False)
    assert contents(tmp_path) == {name: b"mine"}


def test_a_folder_is_refused_before_the_work(make_result, tmp_path):
    refuse_used(tmp_path / "new" / "run")
    assert not list(tmp_path.iterdir())
    make_result().save(tmp_path, report=False)
    with pytest.raises(InputError, match=r"summary\.json"):
        refuse_used(tmp_path)
    with pytest.raises(InputError, match=r"paths\.csv is a file"):
        refuse_used(tmp_path / "paths.csv" / "run")


def test_overwriting_removes_the_old_result_and_nothing_else(make_result, tmp_path):
    make_result(tables={"samples": pd.DataFrame({"a": [1]})}).save(tmp_path, report=False)
    (tmp_path / "notes.txt").write_text("mine")
    make_result(2.0).save(tmp_path, report=False, overwrite=True)
    assert set(contents(tmp_path)) == DATA_FILES | {"notes.txt"}
    assert load(tmp_path).summary["objective"] == 50


@pytest.mark.parametrize("name", ["../outside.txt", "paths.csv"])
def test_further_files_stay_in_the_folder_and_replace_none(make_result, tmp_path, name):
    with pytest.raises(InputError, match=name):
        make_result(files={name: ""}).save(tmp_path / "run", report=False)
    assert not contents(tmp_path)


def break_call(monkeypatch, method, call, error):
    """Make one call of a Path method do its work and then raise."""
    real, calls = getattr(Path, method), count()

    def broken(*arguments):
        real(*arguments)
        if next(calls) == call:
            raise error

    monkeypatch.setattr(Path, method, broken)


@pytest.mark.parametrize("call", range(len(DATA_FILES)))
@pytest.mark.parametrize("earlier", [False, True])
@pytest.mark.parametrize("method", ["write_bytes", "replace"])
def test_ctrl_c_leaves_the_old_state_or_the_whole_new_one(make_result, tmp_path, monkeypatch, method, earlier, call):
    new = contents(make_result(2.0).save(tmp_path / "whole", report=False))
    old = contents(make_result().save(tmp_path / "run", report=False)) if earlier else {}
    break_call(monkeypatch, method, call, KeyboardInterrupt)
    with pytest.raises(KeyboardInterrupt):
        make_result(2.0).save(tmp_path / "run", report=False, overwrite=earlier)
    assert contents(tmp_path / "run") == (old if method == "write_bytes" else new)


@pytest.mark.parametrize("method", ["write_bytes", "replace"])
def test_a_full_disk_is_named_and_leaves_nothing(make_result, tmp_path, monkeypatch, method):
    break_call(monkeypatch, method, 1, OSError(28, "No space left on device"))
    with pytest.raises(InputError, match=r"paths\.csv: No space left"):
        make_result().save(tmp_path, report=False)
    assert not contents(tmp_path)


def test_loading_a_failure_raises_its_error(tmp_path):
    Result.failure("infeasible", "Too warm.", {"lowest_k": 1.7}).save(tmp_path / "a")
    assert set(contents(tmp_path / "a")) == {"summary.json", ".hydra/config.yaml"}
    with pytest.raises(InfeasibleError, match="Too warm") as raised:
        load(tmp_path / "a")
    assert raised.value.figures == {"lowest_k": 1.7}
    with pytest.raises(SolveError, match="No convergence"):
        load(Result.failure("failed", "No convergence.").save(tmp_path / "b"))


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("summary.json", None, "summary.json"),
        ("summary.json", '{"format": 1, "sta', "summary.json"),
        ("summary.json", "[]", "summary.json"),
        ("summary.json", '{"format": 1}', "summary.json.* status"),
        ("summary.json", '{"format": 2}', "format 2.*format 1"),
        ("paths.csv", None, "paths.csv"),
        ("paths.csv", "year,warming_k\n2000,1\n", "paths.csv.*emissions_gtc"),
    ],
)
def test_a_damaged_folder_is_refused(make_result, tmp_path, name, content, cause):
    make_result().save(tmp_path, report=False)
    (tmp_path / name).unlink()
    if content:
        (tmp_path / name).write_text(content)
    with pytest.raises(InputError, match=cause):
        load(tmp_path)


def test_without_a_report_no_slow_library_is_imported(mixed_sweep):
    script = """
import json, sys
from madiam.report import terminal
from madiam.results import comparison, result as storage
result = storage.load("0")
result.save("5", report=False)
terminal.show(result)
terminal.show_comparison(comparison.compare(".", report=False))
print(json.dumps([name for name in ("matplotlib", "jinja2") if name in sys.modules]))
"""
    run = subprocess.run([sys.executable, "-c", script], cwd=mixed_sweep, capture_output=True, check=True)
    assert json.loads(run.stdout.splitlines()[-1]) == []
