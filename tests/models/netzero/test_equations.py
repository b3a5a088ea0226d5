"""The equations of MADIAM net zero, against the derivatives and closed forms that their docstrings state."""

import casadi as ca
import numpy as np
import pytest

import madiam
from madiam.models.netzero import equations as eq


@pytest.fixture(scope="module")
def settings():
    return madiam.prepare("model=netzero").settings


def slope(function, at):
    x = ca.SX.sym("x")
    return float(ca.Function("slope", [x], [ca.gradient(function(x), x)])(at))


@pytest.mark.parametrize("e", [45.0, 20.0, 0.5])
def test_a_tonne_less_swaps_a_fossil_unit_for_the_next_nonfossil_one(settings, e):
    pe, E = settings.energy, 60.0
    dearer = -slope(lambda e: eq.supply_bill(E, e, pe.fossil_resources, 0.7, pe), e)
    assert dearer == pytest.approx(eq.marginal_nonfossil_cost(eq.remaining_fossil(e, E, pe), 0.7, pe) - pe.fossil_cost)


def test_all_energy_costs_the_same_in_2025(settings):
    pe = settings.energy
    E0 = pe.initial_emissions / (1 - pe.initial_nonfossil_share)
    assert eq.supply_bill(E0, pe.initial_emissions, pe.fossil_resources, 1, pe) == pytest.approx(pe.fossil_cost * E0)


def test_the_need_for_investment_is_the_growth_of_energy_use_plus_wear(settings):
    p, pe, (gk, ga, u) = settings.economy, settings.energy, (0.03, 0.02, 0.004)
    growth = slope(lambda t: ca.log(eq.energy_use(47, ca.exp(gk * t), 2 * ca.exp(ga * t), u * t, pe)), 0)
    assert eq.investment_need(gk, ga, 2, u, p, pe) == pytest.approx(growth + p.depreciation)


def test_demand_has_its_elasticity_in_the_long_run(settings):
    """At four times the price, the cheapest use of energy is 4^-el of what it was."""
    pe, v = settings.energy, settings.energy.demand_elasticity * np.log(4)
    assert slope(lambda v: 4 * pe.fossil_cost * ca.exp(-v) + eq.saving_bill(ca.exp(-v), v, 0, pe), v) == pytest.approx(
        0, abs=1e-9
    )
