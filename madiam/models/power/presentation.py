"""A market's charts."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from madiam.models.power.accounts import MONEY, PRICE
from madiam.models.power.answer import question, who_is_who
from madiam.models.power.equations import Dispatch
from madiam.models.power.tables import MARGINAL
from madiam.record.charts import Chart, Line, Panel

MOST_NETWORKS = 4
MOST_BARS = 30  # more rows than this are drawn as a histogram
NAMES = {
    "selections": {
        "cheapest": "The cheapest plants",
        "pro_rata": "A slice of each plant",
        "published": "As in the paper",
        "dearest": "The dearest plants",
        MARGINAL: "None: marginal prices",
    }
}


def build_charts(case: str, d: Dispatch, tables: Mapping[str, pd.DataFrame]) -> list[Chart]:
    def bars(title: str, unit: str, table: str, columns: Mapping[str, str], factor: float = 1.0) -> Panel:
        lines = tuple(Line(column, label, factor) for column, label in columns.items())
        if len(tables[table]) > MOST_BARS:
            return Panel(title, unit, lines, "histogram", table)
        return Panel(title, unit, lines, "bars", table, x=tables[table].columns[0], names=NAMES.get(table, {}))

    if "flows" in tables:
        main, caption = _networks(d)
    else:
        main, caption = (bars("Price by season", PRICE, "prices", {"price_eur_per_mwh": "Price"}),), ""
    title = f"{question(d.market)} ({case})"
    caption = " ".join(filter(None, [caption, *who_is_who(d.market)]))
    demand = {"industry_demand_mw": "Industry", "other_demand_mw": "Others"}
    prices = {"industry_price_eur_per_mwh": "Industry pays", "mean_price_eur_per_mwh": "Mean zonal price"}
    outcome = (
        bars("Prices", PRICE, "zones", prices),
        bars("Mean demand", "GW", "zones", demand, factor=1e-3),
        bars("Generation", "TWh/yr", "technologies", {"generation_twh": "Generation"}),
        bars("Emissions", "Mt CO2/yr", "technologies", {"emissions_mt": "Emissions"}),
    )
    charts = [
        Chart("Prices, demand and generation", outcome, columns=2),
        Chart("Welfare accounts", (bars("Who gains what", MONEY, "welfare", {"bn_eur": "Surplus"}),)),
    ]
    if not d.market.has_contracts:
        return [Chart(title, main, caption), *charts]

    parts = ["fuel", "emission", "capacity", *(["transmission"] if d.market.pricing == "regional" else [])]
    ends = {
        "cheapest_eur_per_mwh": "cheapest",
        "contract_price_eur_per_mwh": "reported",
        "dearest_eur_per_mwh": "dearest",
    }
    contracts = (
        bars("Parts of the price", PRICE, "contracts", {f"{part}_eur_per_mwh": part for part in parts}),
        bars("Price by selection rule", PRICE, "contracts", ends),
    )
    by_rule = bars(
        "Industry's demand, by the plants reserved for it", "MW", "selections", {"industry_demand_mw": "Demand"}
    )
    own = "demand" if d.market.cap is None else "demand and allowance price"
    remark = f"Each rule has its own {own}, so a contract's price may lie outside those of cheapest and dearest."
    return [Chart(title, (*main, by_rule), caption), Chart("Contract prices", contracts, remark, 2), *charts]


def _networks(d: Dispatch) -> tuple[tuple[Panel, ...], str]:
    """A panel for each season, or for the most congested ones, and their caption."""
    seasons, rent = d.market.seasons, abs(d.mu) @ d.market.network.limit
    shown = [seasons[t] for t in sorted(np.argsort(-rent, kind="stable")[:MOST_NETWORKS])]
    caption = (
        "Each zone has its price of electricity, and the arrows are flows. A congested line is full, so prices differ."
    )
    if len(shown) < len(seasons):
        caption += f" These are the {len(shown)} most congested seasons; prices.csv and flows.csv have them all."
    price = (Line("price_eur_per_mwh", "Price"),)
    panels = (
        Panel(f"Prices and flows in {name}", PRICE, price, "network", "network", where={"season": name}, edges="flows")
        for name in shown
    )
    return tuple(panels), caption
