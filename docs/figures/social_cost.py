"""The two pictures of social-cost.md."""

import pandas as pd
from matplotlib.figure import Figure

import madiam
from madiam import Chart, Findings, Line, Panel, Result

STEPS = {
    "DICE-2016R": "model=dice2016r",
    "Newer climate and limits": "model=dice_hansel2020 damage=quadratic scenario=nordhaus",
    "Newer damages": "model=dice_hansel2020 scenario=nordhaus",
    "Experts' discounting": "model=dice_hansel2020 scenario=median_expert",
    "Tipping, illustrative": "model=dice_hansel2020 scenario=median_expert +part=tipping",
}
PRICE_OF_2C = "model=netzero study=optimal_tax study.warming_limit=2 study.until=2100 tax.growth=0.02"
CLIMATES = ("fair2", "fair", "cdice", "cdice_hadgem", "niccs")


def steps() -> Figure:
    rows, before = [], 0.0
    for name, overrides in STEPS.items():
        after = madiam.run(*overrides.split(), price_year=2025).summary["figures"]["scc_2025_usd_per_tco2"]
        label = f"{name}: {after - before:+.0f}, to {after:.0f}" if rows else f"{name}: {after:.0f}"
        rows.append({"year": 2025, "step": label, "before": before, "after": after})
        before = after
    bar = Line("after", "SCC", band=("before", "after"))
    panel = Panel("One change at a time", "USD of 2025 per tCO2", (bar,), "bars", x="step")
    return _bars("The social cost of carbon in 2025", panel, pd.DataFrame(rows))


def prices_by_climate() -> Figure:
    rows = []
    for climate in CLIMATES:
        result = madiam.run(*PRICE_OF_2C.split(), climate=climate)
        label = f"{climate}, sensitivity {result.config['climate']['sensitivity']:.2f} °C"
        rows.append({"year": 2030, "climate": label, "price": result.summary["figures"]["tax_usd_per_tco2"]})
    unit = "USD of 2025 per tCO2 in 2030, then rising by 2% a year"
    panel = Panel("MADIAM net zero, by climate", unit, (Line("price", "Price"),), "bars", x="climate")
    return _bars("The cost-effective price of 2 °C until 2100", panel, pd.DataFrame(rows).sort_values("price"))


def _bars(title: str, panel: Panel, table: pd.DataFrame) -> Figure:
    return Result.build(title, "optimal", None, table, Findings(charts=[Chart(title, (panel,))])).plot()
