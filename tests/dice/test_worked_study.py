"""The numbers in docs/social-cost.md are what its commands give."""

import re
from pathlib import Path

import pytest

import madiam

PAGE = (Path(__file__).parents[2] / "docs/social-cost.md").read_text()
COSTS = re.findall(r"^\| `(dice\w+)` \| `(\w+)` \| (\d+) \((\d+)\) \| (\d+) \((\d+)\) \|$", PAGE, re.MULTILINE)
PRICES = re.findall(r"^\| `(\w+)` \| ([\d.]+) \| ([\d.]+) \| ([\d.]+) \|$", PAGE, re.MULTILINE)


def test_the_tables_are_found():
    assert (len(COSTS), len(PRICES)) == (4, 5)


@pytest.mark.parametrize("row", COSTS, ids=lambda row: "-".join(row[:2]))
def test_social_costs(row):
    """With no hazard the part changes nothing, which the tests of the part show."""
    case = madiam.prepare("+part=tipping", model=row[0], damage=row[1], scenario="median_expert", price_year=2025)
    nordhaus, safe = {"economy.discount_rate": 0.015, "economy.risk_aversion": 1.45}, {"tipping.hazard": 0}
    first, last = case.solve(nordhaus), case.solve()
    runs = case.solve(nordhaus | safe, first), first, case.solve(safe, last), last
    costs = [run["scc_usd_per_tco2"][2] for run in runs]
    assert tuple(f"{cost:.0f}" for cost in costs) == row[2:]


@pytest.mark.parametrize(("climate", "price", "sensitivity", "highest"), PRICES)
def test_each_price_just_holds_the_limit(climate, price, sensitivity, highest):
    """Warming falls as the price rises, so the price that leads to 2 K is the lowest that holds it."""
    case = madiam.prepare("model=netzero", f"climate={climate}", f"tax.usd_per_tco2={price}", "tax.growth=0.02")
    solution = case.solve()
    assert solution["warming_k"][solution.years <= 2100].max() == pytest.approx(2, abs=0.001)
    assert solution["warming_k"].max() == pytest.approx(float(highest), abs=0.006)
    assert f"{case.parameters['climate.sensitivity']:.2f}" == sensitivity
