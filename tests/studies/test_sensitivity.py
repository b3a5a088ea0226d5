import numpy as np
import pytest

import madiam
from madiam.api import run_study


def results(case, solution):
    shown = solution.years <= (case.model.peaks_until or np.inf)
    peaks = {f"peak_{name}": solution[name][shown].max() for name in case.model.headline}
    return {"objective": solution.objective} | peaks | case.model.figures(solution).figures


@pytest.mark.parametrize(
    ("overrides", "every"),
    [
        ("time.step=10 time.horizon=350 tax.usd_per_tc=20 tax.reinvest=0.3", 1),
        ("time.step=10 time.horizon=350 tax.usd_per_tc=50 tax.announcement_year=2025", 8),
        ("model=dice2016r", 1),
        ("model=dice2023 scenario=limit2", 1),
        ("model=dice time.step=10 time.horizon=200", 2),
    ],
)
def test_derivatives_equal_central_differences_of_new_solves(overrides, every):
    table = madiam.run(*overrides.split(), "study=sensitivity").tables["sensitivities"]
    case = madiam.prepare(*overrides.split())
    base, compared = case.solve(), 0
    assert list(table["parameter"].unique()) == list(case.parameters)
    for key, value in list(case.parameters.items())[::every]:
        rows = table[(table["parameter"] == key) & (table["one_sided"] == "")]
        if rows.empty:
            continue
        size = 1.0 if case.schema.entry(key).unit == "year" else abs(value)
        down, up = (results(case, case.solve({key: value + step * size}, base)) for step in (-2e-4, 2e-4))
        for row in rows.itertuples():
            difference = (up[row.result] - down[row.result]) / (4e-4 * size)
            # An elasticity below 1e-4 is zero to the accuracy of two solves.
            assert row.derivative == pytest.approx(difference, rel=0.01, abs=1e-4 * abs(row.result_value) / size), row
            assert row.elasticity == pytest.approx(row.derivative * value / row.result_value)
            compared += 1
    assert compared > 0.7 * len(table) / every


def test_a_figure_may_be_made_of_the_objective_and_the_parameters():
    def figures(solution):
        return madiam.Findings({"twice": 2 * solution.objective, "square": solution.values["climate.sensitivity"] ** 2})

    case = madiam.prepare("model=dice2013r", "study=sensitivity")
    case.model.figures = figures
    rows = run_study(case).tables["sensitivities"].set_index(["parameter", "result"]).loc["climate.sensitivity"]
    assert rows["derivative"]["twice"] == pytest.approx(2 * rows["derivative"]["objective"], rel=1e-5)
    assert rows["elasticity"]["square"] == pytest.approx(2)


def test_no_derivative_takes_a_solve(monkeypatch):
    from madiam.control.solve.solvers import Ipopt

    calls, solve = [], Ipopt.__call__
    monkeypatch.setattr(Ipopt, "__call__", lambda *args, **kwargs: calls.append(1) or solve(*args, **kwargs))
    result = madiam.run("model=dice2016r", "study=sensitivity")
    assert len(calls) <= 2  # the run, and its baseline unless that is kept
    assert [panel["where"]["result"] for panel in result.summary["charts"][0]["panels"]] == [
        "peak_warming_k",
        "scc_2015_usd_per_tco2",
    ]


def test_a_limit_that_is_about_to_bind_makes_derivatives_one_sided(solved):
    peak = solved("model=dice2016r").summary["peaks"]["warming_k"]["value"]
    result = madiam.run("model=dice2016r", f"limits.warming={peak}", "study=sensitivity")
    table = result.tables["sensitivities"].set_index(["parameter", "result"])
    assert "warming limit in 2165" in table["one_sided"]["climate.sensitivity", "peak_warming_k"]
    assert any("one-sided" in warning for warning in result.summary["warnings"])


def test_a_parameter_at_which_the_problem_jumps_gets_a_warning_and_no_derivative():
    """A little later than 2200, the limit would first hold in 2205."""
    result = madiam.run("model=dice2016r", "limits.net_zero_year=2200", "study=sensitivity")
    parameters = set(result.tables["sensitivities"]["parameter"])
    assert "climate.sensitivity" in parameters and "limits.net_zero_year" not in parameters
    assert any("limits.net_zero_year" in warning for warning in result.summary["warnings"])
