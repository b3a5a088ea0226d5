"""A run uses the present code of the folder that it was given."""

import os
import pickle
import sys
from importlib import import_module

import pytest

import madiam

MODEL = """
import madiam
from {helper} import LEVEL

def declare(settings):
    model = madiam.Model("Pond", settings, 2025)
    u = model.control("u", 0.0)
    model.rate(model.state("x", 0.0), u)
    model.maximise(settings.pond.size * LEVEL - (u - 1) ** 2)
    return model
"""
CONFIG = """# @package _global_
model: {name: pond, _target_: pond.declare}
time: {step: 1, horizon: 1, degree: 1}
pond: {size: 1.0}
"""


@pytest.fixture(params=["levels", "tables.levels"])
def pond(request, tmp_path):
    """Write a folder with a model whose objective is a number in a helper module."""

    def write(name, level):
        helper = f"{request.param.replace('.', '/')}.py"
        files = {"pond.py": MODEL.format(helper=request.param), helper: f"LEVEL = {level}", "model/pond.yaml": CONFIG}
        for file, text in files.items():
            (path := tmp_path / name / file).parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text)
            os.utime(path, (0, 0))  # so only its text shows an edit
        return tmp_path / name

    yield write
    madiam.prepare("model=dice2016r").target("model")
    for name in ("pond", "levels", "tables", "tables.levels"):
        sys.modules.pop(name, None)


def objective(case):
    return round(case.solve().objective, 6)


def prepare(folder):
    return madiam.prepare("model=pond", config_dir=folder)


def test_each_folder_runs_its_own_code_in_any_order(pond):
    first, second = prepare(pond("a", 1)), prepare(pond("b", 2))
    assert [objective(second), objective(first)] == [2, 1]
    assert round(madiam.Problem(second.model.rebuilt({})).solve().objective, 6) == 2
    assert objective(pickle.loads(pickle.dumps(first))) == 1


def test_an_edit_is_seen_by_the_next_call_and_not_by_an_earlier_case(pond):
    earlier = prepare(pond("a", 1))
    assert objective(earlier) == 1
    assert objective(prepare(pond("a", 2))) == 2
    assert objective(earlier.with_settings({"pond.size": 10})) == 10


def test_unedited_code_is_imported_once(pond):
    folder = pond("a", 1)
    assert prepare(folder).target("model") is prepare(folder).target("model")


def test_a_sweep_keeps_the_code_that_it_began_with(pond):
    folder = pond("a", 1)
    file = next(folder.rglob("levels.py"))
    file.write_text("LEVEL = 1\nimport pathlib\npathlib.Path(__file__).write_text('LEVEL = 2')")
    jobs = madiam.sweep("model=pond", "pond.size=1,10", config_dir=folder, progress=False)
    assert jobs.table["objective"].tolist() == pytest.approx([1, 10])
    assert objective(prepare(folder)) == 2


def test_a_module_of_the_same_name_that_the_caller_imported_neither_wins_nor_is_lost(pond, monkeypatch):
    monkeypatch.syspath_prepend(pond("notebook", 1))
    theirs = import_module("pond")
    assert objective(prepare(pond("b", 2))) == 2
    madiam.prepare("model=dice2016r").target("model")
    assert import_module("pond") is theirs


def test_the_callers_import_from_the_folder_is_used_until_it_is_edited(pond, monkeypatch):
    monkeypatch.syspath_prepend(folder := pond("a", 1))
    import_module("pond").LEVEL = 5
    assert objective(prepare(folder)) == 5
    assert objective(prepare(pond("a", 2))) == 2


def test_each_folder_runs_its_own_part(tmp_path):
    for name in ("first", "second"):
        (folder := tmp_path / name).joinpath("part").mkdir(parents=True)
        (folder / "part/noted.yaml").write_text("# @package _global_\nparts: {noted: {_target_: noted.part}}")
        (folder / "noted.py").write_text(f"def part(model):\n    model.notes.append('{name}')")
        assert name in madiam.prepare(model="dice2016r", part="noted", config_dir=folder).model.notes


def test_a_module_that_a_library_hides_is_named(tmp_path):
    (tmp_path / "random.py").write_text("def declare(settings): ...")
    with pytest.raises(madiam.InputError, match="Rename"):
        madiam.run("model=dice2016r", "model._target_=random.declare", config_dir=tmp_path)
