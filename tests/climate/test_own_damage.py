"""A user's damage function may call its parameters what it likes."""

import pytest

import madiam


@pytest.fixture
def run(tmp_path):
    (tmp_path / "damage").mkdir()
    (tmp_path / "own_damage.py").write_text("def form(T, dT_dt, p):\n    return p.scale * T**2\n")
    (tmp_path / "damage/mine.yaml").write_text(
        "# @package _global_\ndamage:\n  name: mine\n  _target_: own_damage.form\n  scale: 0.00236  # 1 | [0, 1] | a\n"
    )
    return lambda overrides: madiam.run("damage=mine", *overrides.split(), "solver.starts=1", config_dir=tmp_path)


@pytest.mark.parametrize(
    "overrides",
    ["time.step=10", "time.step=10 scenario=no_damage", "model=dice scenario=base time.step=10 time.horizon=200"],
)
def test_it_gives_what_the_same_shipped_function_gives(run, solved, overrides):
    ours, shipped = run(overrides).summary, solved(f"damage=quadratic {overrides}").summary
    assert ours["objective"] == pytest.approx(shipped["objective"], abs=1e-5)
    assert ours["title"] == shipped["title"]
    assert ("no damage" in ours["title"]) == ("no_damage" in overrides)


def test_no_damage_is_told_from_the_damage_itself(run):
    assert run("time.step=10 damage.scale=0").summary["title"].endswith("no damage")
    with pytest.raises(madiam.InputError, match="with damage and no policy"):
        run("time.step=10 damage.scale=0 study=calibrate")


def test_it_can_be_calibrated_to_the_published_figures(run):
    figures = run("time.step=10 study=calibrate study.parameters=[damage.scale]").summary["figures"]
    assert figures["misfit"] < figures["start_misfit"]
