"""A folder holds one whole result, or is refused."""

import re
import shutil
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext, suppress
from pathlib import Path
from threading import Barrier, BrokenBarrierError

import pandas as pd
import pytest

import madiam
from madiam.results import folder as storage

STORED = Path(__file__).parents[1] / "stored/format1"
TABLES = ["paths.csv", "iamc.csv"]


def cuts(data):
    lines = data.splitlines(keepends=True)
    return [b"", lines[0], b"".join(lines[:-1]), data[: len(data) // 2], data[:-2]]


def assert_refused(folder, name, contents):
    for data in contents:
        (folder / name).write_bytes(data)
        with pytest.raises(madiam.InputError, match=re.escape(str(folder / name))):
            madiam.load(folder)


@pytest.fixture
def saved(make_result, tmp_path):
    table = pd.DataFrame({"name": ["a", 'two\nlines, "é"'], "value": [1.5, 2.25]})
    return make_result(tables={"plants": table}, files={"fit.yaml": "a: 1\nb: 25\n"}).save(tmp_path, report=False)


@pytest.mark.parametrize("name", [*TABLES, "plants.csv", "fit.yaml", ".hydra/config.yaml", "summary.json"])
def test_a_cut_file_is_named(saved, name):
    assert_refused(saved, name, cuts((saved / name).read_bytes()))


def test_other_line_endings_are_no_cut(saved, make_result):
    for name in [*TABLES, "plants.csv", "fit.yaml"]:
        (saved / name).write_bytes(b"\xef\xbb\xbf" + (saved / name).read_bytes().rstrip().replace(b"\n", b"\r\n"))
    pd.testing.assert_frame_equal(madiam.load(saved).paths, make_result().paths)


@pytest.mark.parametrize("name", [*TABLES, "indicators.csv"])
@pytest.mark.parametrize("run", ["dice", "madiam"])
def test_a_cut_table_of_the_first_release_is_named(tmp_path, run, name):
    folder = shutil.copytree(STORED / run, tmp_path / "run")
    assert_refused(folder, name, cuts((folder / name).read_bytes()))


def save_together(monkeypatch, results, folder, **options):
    """Both pass the test for a used folder before either writes, unless a lock makes one wait."""
    meeting, write = Barrier(2), storage.write_together

    def write_after_meeting(*arguments, **keywords):
        with suppress(BrokenBarrierError):
            meeting.wait(0.2)
        write(*arguments, **keywords)

    monkeypatch.setattr(storage, "write_together", write_after_meeting)
    with ThreadPoolExecutor(2) as pool:
        saves = [pool.submit(result.save, folder, report=False, **options) for result in results]
    return [save.exception() for save in saves], meeting.broken


@pytest.mark.parametrize("has_locks", [True, False])
def test_of_two_saves_one_wins_whole(make_result, tmp_path, monkeypatch, has_locks):
    if not has_locks:
        monkeypatch.setattr(storage, "locked", nullcontext)
    results = [make_result(1.0), make_result(2.0)]
    errors, _ = save_together(monkeypatch, results, tmp_path)
    assert {type(error) for error in errors} == {type(None), madiam.InputError}
    loaded, winner = madiam.load(tmp_path), results[errors.index(None)]
    assert loaded.summary == winner.summary and loaded.paths.equals(winner.paths)
    assert not list(tmp_path.rglob("*.tmp"))


def test_two_saves_that_overwrite_take_turns(make_result, tmp_path, monkeypatch):
    errors, never_met = save_together(monkeypatch, [make_result(1.0), make_result(2.0)], tmp_path, overwrite=True)
    assert (errors, never_met) == ([None, None], True)
