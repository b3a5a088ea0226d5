import pandas as pd
import pytest

import madiam


@pytest.mark.parametrize(
    "overrides", ["time.step=10 tax.usd_per_tc=100", "model=dice", "model=dice2016r", "model=dice2023 scenario=paris"]
)
def test_a_runs_own_paths_give_that_run_back(solved, tmp_path, overrides):
    optimum = solved(overrides)
    optimum.save(tmp_path, report=False)
    again = madiam.run(*overrides.split(), "study=simulate", f"study.file={tmp_path / 'paths.csv'}")
    assert (again.summary["status"], again.summary["warnings"]) == ("simulated", [])
    assert ", optimal" not in again.summary["title"]
    assert again.summary["objective"] == pytest.approx(optimum.summary["objective"], abs=1e-6)
    pd.testing.assert_frame_equal(again.paths[:40], optimum.paths[:40], rtol=1e-5, atol=1e-8)


def test_a_tax_that_the_given_abatement_overrides_gets_a_warning():
    case = madiam.prepare("model=dice2016r", "tax.usd_per_tco2=100", "time.horizon=200")
    own = case.solve().controls
    for controls, is_overridden in ((own, False), (own | {"abatement": 0.1}, True)):
        warnings = case.result(case.simulate(controls)).summary["warnings"]
        assert any("does not show the tax's effect" in warning for warning in warnings) == is_overridden


def test_controls_are_linear_between_their_years_and_constant_beyond(tmp_path):
    (tmp_path / "plan.csv").write_text("Year;Abatement (%)\n2020;10\n2060;90\n")
    result = madiam.run(
        "model=dice2016r", "study=simulate", f"study.file={tmp_path / 'plan.csv'}", "study.controls={saving:0.25}"
    )
    paths = result.paths.set_index("year")
    assert paths["abatement"][[2015, 2040, 2200]].tolist() == pytest.approx([0.1, 0.5, 0.9])
    assert paths["capital_tn_usd"][2020] == pytest.approx(0.9**5 * 223 + 5 * 0.25 * paths["net_output_tn_usd"][2015])
    assert any("'abatement' in 2015" in warning for warning in result.summary["warnings"])


@pytest.mark.parametrize(
    ("controls", "error", "named"),
    [
        ("null", madiam.InputError, "abatement, saving.*study.file"),
        ("{savng:0.2}", madiam.InputError, "savng.*saving"),
        pytest.param(f"{{saving:{10**400}}}", madiam.InputError, "study.controls.saving", id="beyond a float"),
        ("{saving:0.2,abatement:-1}", madiam.InputError, "abatement.* -1"),
        ("{saving:1.0,abatement:0}", madiam.SolveError, "2015 consumption"),
    ],
)
def test_controls_that_cannot_be_followed(controls, error, named):
    with pytest.raises(error, match=named):
        madiam.run("model=dice2016r", "study=simulate", f"study.controls={controls}")
