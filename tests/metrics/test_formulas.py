"""Each equation against a value worked by hand, a closed form or a second route."""

import casadi as ca
import numpy as np
import pytest
from scipy import integrate, optimize, stats

from madiam.errors import InputError
from madiam.metrics import equations, formulas
from madiam.metrics.registry import entries, find

RAMSEY = {"rho": 0.015, "eta": 1.45, "g": 0.02}
HEAT = {"beta1": 0.02, "beta2": 0.005}
BY_HAND = [
    ("CLM-001", {"C": 420}, "T", 1.07155),
    ("CLM-001", {"C": 4 * 280, "C0": 280, "TCR": 2}, "T", 4),
    ("CLM-002", {"B_total": 500, "E": [40, 30], "t": [2020, 2030]}, "B_rem", 150),
    ("CLM-002", {"B_total": 500, "E": [-10, 40, 30], "t": [2050, 2020, 2030]}, "B_rem", -50),
    ("CLM-003", {"E_target": 33}, "A", 24.4),
    ("CLM-003", {"E_ref": 30, "E_target": 33}, "A", -3),
    ("DAM-001", {"T": 3}, "D", 0.0234661),
    ("DAM-001", {"T": 3, "coefficient": 0.003467}, "D_quadratic", 0.031203),
    ("DAM-002", {"p": [0.1, 0.02, 0.01, 0.002], "L": [10, 50, 80, 200]}, "AAL", 4.17),
    ("DAM-002", {"p": [0.01, 0.002, 0.1, 0.02], "L": [80, 200, 10, 50]}, "AAL", 4.17),
    ("DAM-002", {"p": [0.1, 0.002], "L": [10, 200]}, "AAL_tail", 0.4),
    ("DAM-003", {"WBGT": 30} | HEAT, "H", 0.105),
    ("DAM-003", {"WBGT": 20} | HEAT, "H", 0),
    ("DAM-003", {"WBGT": 50} | HEAT, "H", 1),
    ("ECO-001", {"A": 20, "c": 0.0025, "theta": 2}, "C_star", 100),
    ("ECO-001", {"A": 0, "c": 0.03, "theta": 1}, "C_star", 30),
    ("ECO-002", {"A": 5, "K": 300, "L": 8, "D": 0.023466}, "Y", 138.886),
    ("ECO-003", {"D0": 1} | RAMSEY, "SCC", 22.7273),
    ("ECO-003", {"D0": 1} | RAMSEY | {"eta": 0}, "SCC", 66.6667),
    ("ECO-003", {"D0": 1, "g_D": 0.02} | RAMSEY, "SCC", 41.6667),
    ("ECO-003", {"emissions_price": -0.2, "consumption_price": 4}, "SCC_shadow", 50),
    ("FIS-001", {"tau": 50, "E_covered": 20, "GDP": 100}, "R", 1),
    ("FIS-001", {"tau": 50, "E_covered": 20, "GDP": 25}, "R", 4),
    ("FIS-001", {"tau": 80, "E_covered": 25}, "R_total", 2),
    ("FIN-001", {"E": 60, "D": 40, "R_e": 10, "R_d": 5, "T_c": 25, "Delta": 100}, "WACC", 8.5),
    ("UNC-001", {"x": "1..2000"}, "mean", 1000.5),
    ("UNC-001", {"x": "1..2000"}, "P", [100.95, 1900.05]),
    ("UNC-001", {"x": [1, 3]}, "SE_mean", 1),
    ("UNC-002", {"A_gross": 30}, "A_net", 23.4),
    ("EMI-001", {"P": 8, "g": 12500, "e": 6, "f": 0.06}, "F", 36),
    ("EMI-002", {"s1": 1, "s2": 0.5, "s3": 0.6, "s4": 0}, "I", 0.67),
    ("EMI-002", {"s1": 1, "s2": 0, "s3": 0, "s4": 0, "w1": 0.6}, "I", 0.5),
]


@pytest.mark.parametrize(("id", "inputs", "name", "expected"), BY_HAND)
def test_values_worked_by_hand(id, inputs, name, expected):
    assert find(id).evaluate(**inputs)[name] == pytest.approx(expected, rel=5e-6)


def test_all_fifteen_have_such_a_value():
    assert {f"EQ-{id}" for id, *_ in BY_HAND} == set(entries())
    assert len(entries()) == 15


@pytest.mark.parametrize(("score", "tier"), [(0.39, "low"), (0.4, "medium"), (0.7, "medium"), (0.71, "high")])
def test_pressure_tiers_and_their_boundaries(score, tier):
    assert find("EMI-002").evaluate(s1=score, s2=score, s3=score, s4=score)["tier"] == tier


def test_social_cost_is_damage_weighted_by_marginal_utility():
    def weighted_damage(t):
        consumption = np.exp(0.02 * t)
        return np.exp(0.01 * t) * consumption**-1.45 * np.exp(-0.015 * t)

    expected = integrate.quad(weighted_damage, 0, 2000)[0]
    t = np.linspace(0, 1000, 20001)
    results = find("ECO-003").evaluate(D0=1, g_D=0.01, D=np.exp(0.01 * t), t=t, **RAMSEY)
    assert results == pytest.approx({"SCC": expected, "SCC_path": expected}, rel=1e-6)


def test_annual_loss_is_the_expected_loss():
    p = np.geomspace(1e-9, 1, 4000)
    assert formulas.average_annual_loss(p, stats.expon(scale=7).isf(p)) == pytest.approx(7, rel=1e-4)


def test_carbon_price_differentiates_any_cost_curve():
    assert formulas.carbon_price(lambda A: ca.exp(A / 10), 5.0) == pytest.approx(100 * np.exp(0.5))


def test_smooth_heat_stress_is_close_bounded_and_has_no_kink():
    heat = ca.SX.sym("heat")
    smooth = formulas.smooth_heat_stress(heat, 27, 0.02, 0.005, 0.01)
    function = ca.Function(
        "f", [heat], [smooth, formulas.heat_stress(heat, 27, 0.02, 0.005), ca.gradient(smooth, heat)]
    )
    rounded, exact, _ = (values.full() for values in function(np.linspace(10, 60, 501)[None]))
    assert abs(rounded - exact).max() <= 0.005
    assert 0 <= rounded.min() <= rounded.max() <= 1
    cap = optimize.brentq(lambda x: 0.02 * x + 0.005 * x**2 - 1, 0, 30, xtol=1e-13)
    for kink in (27, 27 + cap):
        assert float(function(kink - 1e-7)[2]) == pytest.approx(float(function(kink + 1e-7)[2]), rel=1e-3)


@pytest.mark.parametrize("kind", [ca.SX, ca.MX])
def test_functions_of_single_numbers_take_symbols(kind):
    tried = set()
    for entry in entries().values():
        values = entry.read(entry.example["inputs"])
        for name, expected in entry.evaluate(**entry.example["inputs"]).items():
            formula = entry.results[name]
            if name != "tier" and not any(entry.inputs[argument].series for argument in formula.arguments):
                symbols = [kind.sym(argument) for argument in formula.arguments]
                function = ca.Function("f", symbols, [formula.function(*symbols)])
                assert float(function(*map(values.get, formula.arguments))) == pytest.approx(expected)
                tried.add(entry.id)
    assert set(entries()) - tried == {"EQ-CLM-002", "EQ-DAM-002", "EQ-UNC-001"}


def test_kaya_factors_invert_the_identity():
    assert formulas.kaya_factors(8, 100, 600, 36) == pytest.approx((8, 12500, 6, 0.06))


def test_sampling_errors_match_normal_theory():
    draws = stats.norm.ppf((np.arange(2000) + 0.5) / 2000)
    summary = equations.monte_carlo_summary(draws)
    assert summary.mean.error == pytest.approx(2000**-0.5, rel=1e-3)
    assert summary.percentiles[95].value == pytest.approx(1.645, abs=0.005)
    assert summary.percentiles[5].error == pytest.approx(0.047, abs=0.001)
    assert summary.percentiles[50].error == pytest.approx(np.sqrt(np.pi / 2 / 2000), rel=1e-2)


def test_one_draw_has_no_sampling_error_and_none_is_refused():
    summary = equations.monte_carlo_summary([3.0])
    assert summary.mean.value == 3
    assert np.isnan(summary.mean.error)
    for draws in ([], [1, np.nan]):
        with pytest.raises(InputError, match="finite numbers"):
            equations.monte_carlo_summary(draws)
