"""The figures that Oggioni and Smeers (2009) print, beside ours."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from madiam.models.power.accounts import LABELS, PRICE, by_pool, totals
from madiam.models.power.equations import MT_PER_YEAR, Equilibrium, Market
from madiam.models.power.files import BUILT_IN
from madiam.record.record import Column, Published

CASES = ("nets_r", "ets_r", "ets_rac", "ets_zac")
PARTS = ("fuel", "emission", "capacity", "transmission")
WHOLE = "all"  # the column for the whole market; the others are zones
NAMES = LABELS | {
    "contract_price_eur_per_mwh": Column("Contract price", PRICE),
    "marginal_cost_eur_per_mwh": Column("Marginal cost of serving industry", PRICE),
    **{f"{part}_eur_per_mwh": Column(f"{part.title()} part", PRICE) for part in PARTS},
    **{f"{season}_price_eur_per_mwh": Column(f"{season.title()} price", PRICE) for season in ("summer", "winter")},
    **{f"other_{season}_twh": Column(f"Other consumption, {season}", "TWh") for season in ("summer", "winter")},
}


def published_contracts(case: str, market: Market) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    """[pool] the paper's contract prices, and their parts."""
    rows = _read(case)[_places(market)].dropna()
    parts = {part: rows.loc[name].to_numpy() for part in PARTS if (name := f"{part}_eur_per_mwh") in rows.index}
    return rows.loc["contract_price_eur_per_mwh"].to_numpy(), parts


def published_rows(case: str, equilibrium: Equilibrium) -> list[Published]:
    """Figures for the whole market come first. Beside another equilibrium, zones show only their contract prices."""
    table, ours = _read(case), dict(_ours(equilibrium))
    same_point = equilibrium.contracts is None or equilibrium.imposed
    cells = table.drop(columns=["source", "status"]).stack().dropna()
    rows = []
    for (name, place), value in sorted(cells.items(), key=lambda cell: cell[0][1] != WHOLE):
        if not (same_point or place == WHOLE or name == "contract_price_eur_per_mwh"):
            continue
        source, status = table.loc[name, ["source", "status"]]
        label = (
            NAMES[name].label + ("" if place == WHOLE else f", {place}") + ("" if source == "text" else f" ({source})")
        )
        status = status if same_point else "another equilibrium"
        rows.append(Published(label, NAMES[name].unit, value, ours[name, place], status=status))
    return rows


def _read(case: str) -> pd.DataFrame:
    table = pd.read_csv(BUILT_IN / "published.csv", index_col="quantity")
    return table[table.pop("case") == case]


def _places(market: Market) -> list[str]:
    return [WHOLE] if market.pricing == "regional" else market.pool_names


def _ours(equilibrium: Equilibrium) -> Iterator[tuple[tuple[str, str], float | None]]:
    d, market = equilibrium.dispatch, equilibrium.dispatch.market
    whole, zonal = totals(equilibrium), {"industry_demand_mw": d.d1, "marginal_cost_eur_per_mwh": d.beta}
    for t, season in enumerate(market.seasons):
        whole[f"other_{season}_twh"] = market.w[t] * d.d2[t].sum() * MT_PER_YEAR
        zonal[f"{season}_price_eur_per_mwh"] = d.p[t]
    yield from (((name, WHOLE), value) for name, value in whole.items())
    for places, columns in ((market.zones, zonal), (_places(market), by_pool(equilibrium))):
        for name, values in columns.items():
            yield from (((name, place), value) for place, value in zip(places, values, strict=True))
