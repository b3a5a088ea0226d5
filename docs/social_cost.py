"""Draws the two figures of social-cost.md, and prints its numbers. `make figures` runs it."""

from itertools import pairwise
from pathlib import Path

import pandas as pd

import madiam
from madiam import Chart, Findings, Line, Panel, Result

SCC = "scc_2025_usd_per_tco2"
SWEEP = (
    "model=dice2016r,dice_hansel2020",
    "damage=quadratic,howard_sterner",
    "scenario=nordhaus,median_expert",
    "price_year=2025",
)
STEPS = {
    "DICE-2016R": ("dice2016r", "quadratic", "nordhaus"),
    "Newer climate and limits": ("dice_hansel2020", "quadratic", "nordhaus"),
    "Newer damages": ("dice_hansel2020", "howard_sterner", "nordhaus"),
    "Experts' discounting": ("dice_hansel2020", "howard_sterner", "median_expert"),
}
LAST_STEP = (
    "model=dice_hansel2020",
    "damage=howard_sterner",
    "scenario=median_expert",
    "price_year=2025",
    "+part=tipping",
)
PRICE_OF_2C = ("model=netzero", "study=optimal_tax", "study.warming_limit=2", "study.until=2100", "tax.growth=0.02")
CLIMATES = ("fair2", "fair", "cdice", "cdice_hadgem", "niccs")


def social_costs() -> pd.Series:
    return madiam.sweep(*SWEEP, progress=False).table.set_index(["model", "damage", "scenario"])[SCC]


def cost_effective_price(climate: str) -> tuple[str, float]:
    """The label of a climate's bar, and its length."""
    result = madiam.run(*PRICE_OF_2C, f"climate={climate}")
    label = f"{climate}, sensitivity {result.config['climate']['sensitivity']:.2f} °C"
    return label, result.summary["figures"]["tax_usd_per_tco2"]


def draw(name: str, title: str, panel: Panel, table: pd.DataFrame) -> None:
    result = Result.build(title, "optimal", None, table, Findings(charts=[Chart(title, (panel,))]))
    result.plot().savefig(Path(__file__).with_name(name), dpi=110)
    print(table.round(2).to_string(index=False))


def main() -> None:
    costs = social_costs()
    print(costs.round(1).to_string())
    levels = {name: costs[choice] for name, choice in STEPS.items()}
    levels["Tipping, illustrative"] = madiam.run(*LAST_STEP).summary["figures"][SCC]
    rows = [
        (f"{name}: {after - before:+.0f}, to {after:.0f}" if before else f"{name}: {after:.0f}", before, after)
        for name, (before, after) in zip(levels, pairwise([0.0, *levels.values()]), strict=True)
    ]
    steps = pd.DataFrame(rows, columns=["step", "before", "after"]).assign(year=2025)
    bar = Line("after", "SCC", band=("before", "after"))
    panel = Panel("One change at a time", "USD of 2025 per tCO2", (bar,), "bars", x="step")
    draw("social-cost.png", "The social cost of carbon in 2025", panel, steps)

    prices = pd.DataFrame(map(cost_effective_price, CLIMATES), columns=["climate", "price"]).assign(year=2030)
    unit = "USD of 2025 per tCO2 in 2030, then rising by 2% a year"
    panel = Panel("MADIAM net zero, by climate", unit, (Line("price", "Price"),), "bars", x="climate")
    draw("social-cost-climates.png", "The cost-effective price of 2 °C until 2100", panel, prices.sort_values("price"))


if __name__ == "__main__":
    main()
