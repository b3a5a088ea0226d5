"""An equilibrium as named numbers: for the whole market, and for each contract."""

import numpy as np

from madiam.models.power.contracts import cost_parts
from madiam.models.power.equations import MT_PER_YEAR, Equilibrium
from madiam.record.record import Column

BN_EUR_PER_YEAR = MT_PER_YEAR / 1000  # of one EUR an hour
PRICE, MONEY = "EUR/MWh", "bn EUR/yr"

LABELS = {
    "allowance_price_eur_per_t": Column("Allowance price", "EUR/t", ("Price|Carbon", "EUR/t CO2", 1.0)),
    "emissions_mt": Column("Emissions", "Mt CO2/yr", ("Emissions|CO2|Energy|Supply|Electricity", "Mt CO2/yr", 1.0)),
    "industry_demand_mw": Column("Industry's demand", "MW"),
    "welfare_bn_eur": Column("Welfare", MONEY),
    "industry_price_eur_per_mwh": Column("Industry's mean price", PRICE),
    "other_price_eur_per_mwh": Column("Other consumers' mean price", PRICE),
    "lowest_price_eur_per_mwh": Column("Lowest zonal price", PRICE),
    "highest_price_eur_per_mwh": Column("Highest zonal price", PRICE),
    "industry_twh": Column("Industry's consumption", "TWh/yr"),
    "other_twh": Column("Other consumption", "TWh/yr"),
    "total_twh": Column("All consumption", "TWh/yr", ("Secondary Energy|Electricity", "EJ/yr", 0.0036)),
    "industry_surplus_bn_eur": Column("Industry's surplus", MONEY),
    "other_surplus_bn_eur": Column("Other consumers' surplus", MONEY),
    "generator_profit_bn_eur": Column("Generators' profit", MONEY),
    "congestion_rent_bn_eur": Column("Congestion rent", MONEY),
    "allowance_value_bn_eur": Column("Allowances, part of profit", MONEY),
}


def totals(equilibrium: Equilibrium) -> dict[str, float | None]:
    """The figures that LABELS names. A group with no demand has no mean price.

    The accounts are the paper's Table 8, which deducts neither fixed costs nor allowances from profit.
    """
    d, market = equilibrium.dispatch, equilibrium.dispatch.market
    w, industry = market.w, market.industry
    mw1, mw2 = d.d1.sum(), w @ d.d2.sum(axis=1)
    bill1, bill2 = equilibrium.industry_price @ d.d1, w @ (d.p * d.d2).sum(axis=1)
    surplus1 = (industry.a - industry.b * d.d1 / 2) @ d.d1 - bill1
    surplus2 = w @ (market.others.b * d.d2**2 / 2).sum(axis=1)
    rent = -w @ (d.p * d.n).sum(axis=1)
    profit = bill1 + bill2 - rent - w @ d.y @ market.plants.c
    traces = market.negligible_mw * len(market.zones)
    figures = {
        "allowance_price_eur_per_t": d.lam,
        "emissions_mt": d.emissions,
        "industry_demand_mw": mw1,
        "welfare_bn_eur": (surplus1 + surplus2 + profit + rent) * BN_EUR_PER_YEAR,
        "industry_price_eur_per_mwh": bill1 / mw1 if mw1 > traces else None,
        "other_price_eur_per_mwh": bill2 / mw2 if mw2 > traces else None,
        "lowest_price_eur_per_mwh": d.p.min(),
        "highest_price_eur_per_mwh": d.p.max(),
        "industry_twh": mw1 * MT_PER_YEAR,
        "other_twh": mw2 * MT_PER_YEAR,
        "total_twh": (mw1 + mw2) * MT_PER_YEAR,
        "industry_surplus_bn_eur": surplus1 * BN_EUR_PER_YEAR,
        "other_surplus_bn_eur": surplus2 * BN_EUR_PER_YEAR,
        "generator_profit_bn_eur": profit * BN_EUR_PER_YEAR,
        "congestion_rent_bn_eur": rent * BN_EUR_PER_YEAR,
        "allowance_value_bn_eur": d.lam * d.emissions / 1000,
    }
    return {name: None if value is None else float(value) for name, value in figures.items()}


def by_pool(equilibrium: Equilibrium) -> dict[str, np.ndarray]:
    """[pool] each contract's price and its parts. Empty without contracts."""
    d, contracts = equilibrium.dispatch, equilibrium.contracts
    if contracts is None:
        return {}
    parts = cost_parts(d, contracts.q, contracts.G1)
    return {
        "contract_price_eur_per_mwh": contracts.p1,
        **{f"{part}_eur_per_mwh": cost for part, cost in parts.items()},
        "demand_mw": d.market.pools @ d.d1,
        "reserved_mw": d.market.pool_plants @ contracts.G1,
    }
