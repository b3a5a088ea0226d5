"""The pure equations against the formulas of docs/madiam.md, worked out here in the paper's own variables."""

from math import exp, log

import pytest

import madiam
from madiam.models.madiam import equations as eq

SETTINGS = madiam.prepare().settings
p, pe = SETTINGS.economy, SETTINGS.energy


def test_the_wage_share_follows_the_equation_of_the_wage():
    w, a, q, cost, sh = 0.5, 1.1, 0.95, 0.07, 0.15
    aw = (1 - 0.05 / 0.4 - cost) * (0.66 + 0.34 * q**60)
    dw, da = 0.15 * (aw * a - w), 0.1 * sh * a
    ours = eq.wage_share_rate(w / a, eq.target_wage_share(log(q), cost, p), eq.productivity_growth(sh, p), p)
    assert ours == pytest.approx((dw * a - w * da) / a**2)


def test_the_need_to_invest_is_the_growth_of_energy_use_plus_wear():
    gk, ga, h = eq.capital_growth(0.2, p), 0.015, 1e-4

    def log_E(t):
        return gk * t + log(1 + exp(-(3 * exp(ga * t) / 0.1 - 25) / 27.5))

    gap = eq.efficiency_gap(3, p, pe)
    assert eq.investment_need(gk, 3 * ga, gap, p, pe) == pytest.approx((log_E(h) - log_E(-h)) / (2 * h) + 0.05)
    assert eq.log_energy_use(1, gk * 10, eq.efficiency_gap(3 * exp(ga * 10), p, pe), gap) == pytest.approx(
        log_E(10) - log_E(0)
    )


def test_all_revenue_is_reinvested_until_it_funds_all_new_capacity():
    def reinvested(tax):
        x = eq.business_investment(0.08, 3, 1, tax, 2.0, 0.4)
        return eq.reinvested_share(0.08, eq.positive_part(x), 3, 2.0, 0.4)

    assert reinvested(0.002) == pytest.approx(0.002, rel=1e-3)
    assert reinvested(0.1) == pytest.approx(0.08 * 0.4 / (3 * 2.0), rel=1e-3)
