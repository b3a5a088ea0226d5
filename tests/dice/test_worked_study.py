"""The numbers in docs/social-cost.md are what its commands give."""

import re
from pathlib import Path

import pytest

import madiam

PAGE = (Path(__file__).parents[2] / "docs/social-cost.md").read_text()
COSTS = re.findall(r"^\| `(dice\w+)` \| `(\w+)` \| (\d+) \| (\d+) \|$", PAGE, re.MULTILINE)
PRICES = re.findall(r"^\| `(\w+)` \| ([\d.]+) \| ([\d.]+) \| ([\d.]+) \|$", PAGE, re.MULTILINE)


def test_the_tables_are_found():
    assert (len(COSTS), len(PRICES)) == (4, 5)


@pytest.mark.parametrize(("model", "damage", "nordhaus", "expert"), COSTS)
def test_social_costs(model, damage, nordhaus, expert):
    case = madiam.prepare(model=model, damage=damage, scenario="median_expert", price_year=2025)
    for changes, shown in (({"economy.discount_rate": 0.015, "economy.risk_aversion": 1.45}, nordhaus), ({}, expert)):
        solution = case.solve(changes)
        assert f"{solution['scc_usd_per_tco2'][2]:.0f}" == shown


@pytest.mark.parametrize(("climate", "price", "today", "highest"), PRICES)
def test_each_price_just_holds_the_limit_or_fails_to(climate, price, today, highest):
    """Warming falls as the price rises, so the price that leads to 2 K is the least."""
    case = madiam.prepare("model=madiam2025", f"climate={climate}", f"tax.usd_per_tco2={price}", "tax.growth=0.02")
    solution = case.solve()
    warming = solution["warming_k"][solution.years <= 2100]
    assert f"{warming[0]:.2f}" == today
    assert warming.max() == pytest.approx(float(highest), abs=0.001 if highest == "2.00" else 0.005)
