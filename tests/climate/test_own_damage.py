"""A user's damage function may call its parameters what it likes."""

import pytest

import madiam


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "damage").mkdir()
    (tmp_path / "own_damage.py").write_text("def form(T, dT_dt, p):\n    return p.scale * T**2\n")
    (tmp_path / "damage/mine.yaml").write_text(
        "# @package _global_\ndamage:\n  name: mine\n  _target_: own_damage.form\n  scale: 0.00236  # 1 | [0, 1] | a\n"
    )
    return tmp_path


@pytest.fixture
def run(folder):
    return lambda overrides: madiam.run("damage=mine", *overrides.split(), "solver.starts=1", config_dir=folder)


@pytest.mark.parametrize("overrides", ["", "scenario=no_damage", "model=dice scenario=base time.horizon=200"])
def test_it_gives_what_the_same_shipped_function_gives(folder, overrides):
    words = "time.step=10", "solver.starts=1", *overrides.split()
    runs = [madiam.prepare(f"damage={name}", *words, config_dir=folder).solve() for name in ("mine", "quadratic")]
    assert runs[0].objective == pytest.approx(runs[1].objective, abs=1e-5)
    ours, shipped = (run.problem.model.subtitle(run) for run in runs)
    assert ours == shipped and ("no damage" in ours) == ("no_damage" in overrides)


def test_no_damage_is_told_from_the_damage_itself(run):
    assert run("time.step=10 damage.scale=0").summary["title"].endswith("no damage")
    with pytest.raises(madiam.InputError, match=r"baseline.*damage"):
        run("time.step=10 damage.scale=0 study=calibrate")


def test_it_can_be_calibrated_to_the_published_figures(run):
    figures = run("time.step=10 study=calibrate study.parameters=[damage.scale]").summary["figures"]
    assert figures["misfit"] < figures["start_misfit"]
