"""Each module against check values from an independent Runge-Kutta implementation, and against its own physics."""

from functools import cache
from types import SimpleNamespace

import casadi as ca
import numpy as np
import pytest
from scipy.optimize import brentq

import madiam
from madiam.account.checks import evidence_findings
from madiam.account.outcomes import outcomes
from madiam.climate import add_climate, damage, fair, niccs
from madiam.control.analysis.evidence import examine
from madiam.control.declaration import Declaration
from madiam.control.grid import Grid
from madiam.control.problem import Problem

CLIMATES = ("niccs", "niccs_historical", "linear", "fair", "fair2", "three_box", "cdice")
CLIMATES += ("cdice_mesmo", "cdice_loveclim", "cdice_hadgem", "cdice_giss")


@cache
def settings_of(overrides):
    return madiam.prepare("model=dice", *overrides.split()).settings


def at_start(model, expression):
    known = {model.t: 0.0} | {state.symbol: state.start for state in model.states}
    known |= {parameter.symbol: parameter.value for parameter in model.parameters.values()}
    return float(ca.evalf(ca.substitute(expression, ca.vertcat(*known), ca.SX(list(known.values())))))


def climate_run(overrides, emissions, first_year=2020, years=80, step=1, forcing=0.0, start="spun_up", hold=False):
    """`emissions` are in GtC/yr; the run's columns include every state and its rate."""
    settings = settings_of(overrides)
    model = Declaration(Grid.regular(first_year, years, step, 3))
    climate = add_climate(model, settings, lambda: forcing, start, hold)
    e = model.control("e", 0.0)
    climate.drive(e)
    model.maximise(-(e**2))
    for state in model.states:
        model.output(state.name, state.symbol, "", "")
        model.output(f"d{state.name}", state.equation, "", "")
    model.output("warming_rate", climate.warming_rate, "", "")
    return Problem(model).simulate({"e": emissions})


@pytest.mark.parametrize(
    ("name", "forcing", "ppm_2020", "ppm", "warming", "sea_level"),
    [
        ("niccs", 0, 438.78, 598.48, 1.905, 0.182),
        ("niccs_historical", 0, 412.03, 536.24, 1.631, 0.156),
        ("linear", 0, 457.98, 598.73, 2.483, None),
        ("fair", 0.464, 417.57, 599.58, 2.558, None),
    ],
)
def test_ten_gigatonnes_a_year_until_2100(name, forcing, ppm_2020, ppm, warming, sea_level):
    run = climate_run(f"climate={name}", 10.0, forcing=forcing)
    assert run["co2_ppm"][[0, -1]] == pytest.approx([ppm_2020, ppm], abs=0.1)
    assert run["warming_k"][-1] == pytest.approx(warming, abs=0.002)
    if sea_level:
        assert run["sea_level_m"][-1] == pytest.approx(sea_level, abs=0.001)
    assert run["warming_rate"][20:-1] == pytest.approx(np.gradient(run["warming_k"])[20:-1], rel=2e-3)


@pytest.mark.parametrize(
    ("name", "year", "ppm"),
    [
        ("niccs", 1915, 303.37),
        ("niccs", 2015, 425.55),
        ("niccs_historical", 1915, 299.27),
        ("niccs_historical", 2015, 401.17),
        ("linear", 1915, 309.26),
        ("linear", 2015, 444.52),
        ("fair", 1915, 297.23),
        ("fair", 2015, 406.69),
        ("three_box", 2015, 851 / 2.13),
        ("fair2", 1915, 299.15),
        ("fair2", 2015, 400.72),
        ("fair2", 2020, 411.79),
    ],
)
def test_tabulated_states_have_their_concentration(name, year, ppm):
    model = Declaration(Grid.regular(year, 1, 1, 1))
    climate = add_climate(model, settings_of(f"climate={name}"))
    assert at_start(model, climate.co2_ppm) == pytest.approx(ppm, abs=0.01)


@pytest.mark.parametrize("name", CLIMATES)
def test_a_held_start_warms_at_first_as_with_the_presets_sensitivity(name):
    settings = settings_of(f"climate={name}")

    def first_rate(sensitivity, hold):
        model = Declaration(Grid.regular(2025, 1, 1, 1))
        climate = add_climate(
            model, settings.replace({"climate.sensitivity": sensitivity}), lambda: 0.5, hold_start=hold
        )
        return at_start(model, climate.warming_rate)

    own = settings.climate.sensitivity
    assert first_rate(2 * own, True) == pytest.approx(first_rate(own, False), rel=0.01)
    assert first_rate(2 * own, False) > 1.25 * first_rate(own, False)


def test_the_holding_forcing_fades_over_fifty_years():
    settings = madiam.prepare("model=dice", "climate.sensitivity=4.5").settings

    def warming(forcing, hold):
        model = Declaration(Grid.regular(2025, 100, 10, 3))
        add_climate(model, settings, lambda: forcing(model.t), hold_start=hold).drive(e := model.control("e", 0.0))
        model.maximise(-(e**2))
        return Problem(model).simulate({"e": 10.0})["warming_k"]

    written_out = warming(lambda t: 0.5 + (3.00252 / 4.5 - 1) * 2.991 * ca.exp(-t / 50), False)
    assert warming(lambda t: 0.5, True) == pytest.approx(written_out, abs=1e-10)


@pytest.mark.parametrize(
    ("emissions", "ppm", "warming"),
    [(10.0, [561.73, 1018.87], [2.4210, 5.0328]), (0.0, [383.49, 361.32], [1.4112, 1.5005])],
)
def test_fair2_follows_fair_itself(emissions, ppm, warming):
    """The values for 2100 and 2300 are from FaIR 2.2.5 with the same parameters, which takes explicit annual steps."""
    run = climate_run("climate=fair2", emissions, 2025, 275, 5, forcing=0.65)
    assert run["co2_ppm"][[15, -1]] == pytest.approx(ppm, rel=1e-3)
    assert run["warming_k"][[15, -1]] == pytest.approx(warming, abs=0.003)


def test_rates_at_the_2020_states():
    run = climate_run("climate=niccs", 10.0, years=1)
    expected = [4.7865, 1.4742, 1.2138, 0.3659, -0.3602, 0.6062, 0.4944, 1.4191, 0.0009, 0.0139]
    assert [run[f"d{name}"][0] for name in niccs.Niccs.STATES[:10]] == pytest.approx(expected, abs=1e-4)
    run = climate_run("climate=fair", 10.0, years=1, forcing=0.464)
    expected = [2.17266, 1.65767, 0.403738, -0.451505, 0.003207, 0.0316834, 10]
    assert [run[f"d{name}"][0] for name in fair.Fair.STATES] == pytest.approx(expected, abs=1e-5)
    assert run["lifetime_factor"][0] == pytest.approx(0.44716, abs=1e-5)


@pytest.mark.parametrize(
    ("c0", "exact_ppm"), [(-100, 235.838), (100, 320.930), (500, 497.549), (1000, 724.185), (5000, 2583.748)]
)
def test_the_cubic_follows_exact_carbonate_chemistry(c0, exact_ppm):
    assert float(niccs.concentration(c0)) == pytest.approx(exact_ppm, abs=0.01)


def test_a_small_pulse_leaves_the_air_as_the_ocean_alone_takes_it():
    pulse = "climate.state_1915=[0.01,0,0,0,0,0,0,0,0,0,0,0]"
    run = climate_run(f"climate=niccs climate.fertilisation=0 {pulse}", 0.0, 1915, 1000, 5)
    assert (run["co2_ppm"][[4, 20, 200]] - 278) * 2.123 / 0.01 == pytest.approx([0.636, 0.380, 0.135], abs=1e-3)


@pytest.mark.parametrize(("name", "boxes"), [("niccs", niccs.Niccs.STATES[:8]), ("three_box", "MUV")])
def test_carbon_is_conserved(name, boxes):
    emissions = np.random.default_rng(3).uniform(-2, 20, 40)
    run = climate_run(f"climate={name}", emissions, 2015, 200, 5)
    assert np.diff(sum(run[box] for box in boxes)) == pytest.approx(5 * emissions, abs=1e-8)


@pytest.mark.parametrize(
    ("name", "carbon", "air"),
    [("niccs", "c0", None), ("linear", "m0", 278 * 2.123), ("fair", "R0", 588), ("three_box", "M", 2 * 588)],
)
def test_sensitivity_is_the_equilibrium_warming_for_doubled_co2_in_every_module(name, carbon, air):
    settings = settings_of(f"climate={name}").replace({"climate.sensitivity": 4.2})
    model = Declaration(Grid.regular(2015, 1, 1, 1))
    climate = add_climate(model, settings)
    heat = [state for state in model.states if state.name[0] in "TZ"]
    T = ca.vertcat(*(state.symbol for state in heat))
    known = {state.symbol: 0.0 for state in model.states if state not in heat}
    known |= {parameter.symbol: parameter.value for parameter in model.parameters.values()}
    doubled = air or brentq(lambda c0: float(niccs.concentration(c0)) - 556, 0, 2000)
    known[next(state.symbol for state in model.states if state.name == carbon)] = doubled
    both = ca.vertcat(*(state.equation for state in heat), climate.warming)
    both = ca.substitute(both, ca.vertcat(*known), ca.SX(list(known.values())))
    matrix, offset = (ca.evalf(part).full() for part in ca.linear_coeff(both, T))
    equilibrium = np.linalg.solve(matrix[:-1], -offset[:-1])
    assert (matrix[-1] @ equilibrium).item() == pytest.approx(4.2)


@pytest.mark.parametrize(("response", "alpha"), [(32.4, 0.119678), (52, 0.969532), (70, 4.504814), (95, 65.41685)])
def test_fair_stretches_lifetimes_by_the_exact_factor(response, alpha):
    p = settings_of("climate=fair").climate
    assert float(fair.integrated_response(alpha, p)) == pytest.approx(response, rel=1e-6)


def test_fair_stays_solvable_past_its_cap():
    run = climate_run("climate=fair", 60.0, years=300, step=5)
    p = settings_of("climate=fair").climate
    assert fair.wanted_response(run["G"][-1] - sum(run[f"R{i}"][-1] for i in range(4)), run["warming_k"][-1], p) > 110
    assert float(fair.integrated_response(run["lifetime_factor"][-1], p)) == pytest.approx(97, abs=1e-4)


def test_damage_functions():
    p = SimpleNamespace(coefficient=0.01, benchmark_warming=2.0, benchmark_rate=0.02)
    assert damage.quadratic_form(3.0, None, p) == pytest.approx(0.09)
    assert damage.bounded_form(10.0, None, p) == pytest.approx(0.5)
    assert damage.level_and_rate_form(4.0, 0.02, p) == pytest.approx(0.05)


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ("climate=three_box", "no state for 1915"),
        ("model=dice climate.start=zero", "climate.start=zero.*2015"),
        ("model=dice2023 climate=niccs", "Choose from: fair"),
        ("model=dice2016r damage=level_and_rate", "Choose from: bounded.*quadratic"),
        ("model=dice2016r climate=cdice_giss", "cdice_giss.* -2.06.*model=dice"),
        ("model=dice2016r climate=cdice climate.sensitivity=1.4", "cdice.*model=dice"),
        ("model=dice2023 scenario=high_damage damage=kalkuhl_wenz", "damage.coefficient.*kalkuhl_wenz"),
        ("model=dice2016r damage=howard_sterner damage.variant=catastrophes damage.coefficient=0.01", "no effect"),
    ],
)
def test_a_pairing_that_makes_no_sense_is_refused(overrides, message):
    with pytest.raises(madiam.InputError, match=message):
        madiam.run(*overrides.split())


def test_the_fitted_sensitivity_belongs_to_niccs_in_madiam_alone():
    def sensitivity(*overrides):
        return madiam.prepare(*overrides).settings.climate.sensitivity

    assert sensitivity() == sensitivity("climate=niccs_historical") == 3.5
    assert sensitivity("calibration=unfitted") == sensitivity("model=dice", "climate=niccs") == 2.39
    assert sensitivity("climate=fair") == pytest.approx(3.003, abs=1e-3)


@pytest.mark.parametrize(
    ("overrides", "since"),
    [
        ("climate=niccs_historical", 1915),
        ("climate=fair damage=quadratic", 1750),
        ("climate=linear damage=bounded", 1750),
        ("climate.start=spun_up", 1750),
        ("model=dice climate=niccs damage=level_and_rate", 1750),
        ("model=dice climate=niccs_historical", 1750),
        ("model=dice climate=linear damage=bounded", 1750),
    ],
)
def test_any_climate_and_damage_serve_either_model(overrides, since):
    case = madiam.prepare(*overrides.split(), "time.step=10", "time.horizon=500")
    run = case.solve()
    findings = evidence_findings(run, examine(run)) + outcomes(case.model, run)
    assert not findings.warnings and all(check.value <= check.limit for check in findings.checks.values())
    assert case.model.warming_since == str(since) and any(str(since) in note for note in case.model.notes)
    assert (run["warming_k"][0] == 0) == (since == 1915)


@pytest.mark.parametrize(
    ("name", "year", "since"),
    [("three_box", 2015, "1900"), ("cdice_giss", 2025, "1850"), ("cdice", 1915, "1750"), ("fair", 2020, "1765")],
)
def test_warming_is_measured_from_where_the_states_source_measures_it(name, year, since):
    """The sources are the comments in Nordhaus's programs and in CDICE's code. We spun up the states of 1915."""
    model = Declaration(Grid.regular(year, 10, 5, 2))
    add_climate(model, settings_of(f"climate={name}"))
    assert model.warming_since == since and model.outputs["warming_k"].label.endswith(since)


@pytest.mark.parametrize("name", ["fair2", "niccs", "three_box"])
def test_a_pinned_climate_starts_at_todays_warming(name):
    model = Declaration(Grid.regular(2025, 10, 5, 2))
    climate = add_climate(model, settings_of(f"climate={name}"), warming_today=1.39)
    assert at_start(model, climate.warming) == pytest.approx(1.39) and model.warming_since == "1850-1900"
