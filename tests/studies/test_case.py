"""Cases with the same equations share a compiled program, and nothing else."""

import pytest

import madiam


def test_a_case_never_gets_the_values_of_an_earlier_one():
    first = madiam.prepare("model=dice2016r")
    assert first.problem.solve().objective == pytest.approx(4517.31468, abs=1e-4)  # Nordhaus's program
    other = madiam.prepare("model=dice2016r", "damage.coefficient=0.004")
    assert other.problem.nlp is first.problem.nlp and other.problem.model is other.model
    alone = madiam.Problem(other.model).solve().objective
    assert alone == pytest.approx(4462.91, abs=0.005)
    for solution in (other.problem.solve(), other.solve(), other.problem.baseline(), other.solve(start=first.solve())):
        assert solution.objective == pytest.approx(alone, abs=1e-6)
        assert solution.problem.model is other.model
    controls = first.solve().controls
    assert other.problem.simulate(controls).objective == madiam.Problem(other.model).simulate(controls).objective


def test_a_solution_of_another_case_is_a_warm_start():
    start = madiam.prepare("model=dice2016r").solve()
    assert madiam.prepare("model=dice2016r", "climate.sensitivity=3.2").solve(start=start).statistics["start"] == "warm"


def test_a_trial_near_a_solution_fails_with_no_verdict_on_feasibility():
    case = madiam.prepare("model=dice2016r", "limits.warming=3")
    near = case.solve_near({"limits.warming": 2.9}, case.solve())
    assert near["warming_k"].max() == pytest.approx(2.9) and not near.iterate.is_only_start
    with pytest.raises(madiam.SolveError) as caught:
        case.solve_near({"limits.warming": 1.5}, near)
    assert not isinstance(caught.value, madiam.InfeasibleError)  # only a full solve can tell


def test_taxes_share_their_run_without_policy():
    low, high = (madiam.prepare("time.step=20", f"tax.usd_per_tc={tax}").problem for tax in (10, 50))
    assert low.baseline().iterate is high.baseline().iterate
    assert high.baseline().problem is high


def test_a_study_may_be_the_users_own(tmp_path):
    (tmp_path / "study").mkdir()
    (tmp_path / "my_study.py").write_text("def ask(case):\n    return case.result(case.solve(), title='mine')\n")
    (tmp_path / "study/mine.yaml").write_text("# @package _global_\nstudy:\n  name: mine\n  _target_: my_study.ask\n")
    assert madiam.run("model=dice2016r", "study=mine", config_dir=tmp_path).summary["title"].endswith(": mine")


def test_damage_that_takes_all_output_is_given_a_remedy_that_works():
    """The default hedge's severe state. Even a saving rate of 2% until 2200 leaves no consumption in 2330."""
    severe = "model=dice2023", "tax.usd_per_tco2=45", "climate.sensitivity=4.113", "damage.coefficient=0.0052"
    with pytest.raises(madiam.InfeasibleError, match="damage=bounded"):
        madiam.prepare(*severe).solve()
    assert madiam.prepare(*severe, "damage=bounded").solve()["damage_share"].max() < 1
