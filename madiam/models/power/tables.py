"""The tables of a result."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from madiam.models.power.accounts import LABELS, by_pool, totals
from madiam.models.power.equations import MT_PER_YEAR, Dispatch, Equilibrium

TITLES = {
    "selections": "The equilibrium under each selection rule, and with marginal prices in place of contracts",
    "contracts": "Contract prices and their parts",
    "zones": "Zones over the year. The marginal cost is that of one more MW all year",
    "prices": "Prices, demand and generation by zone and season",
    "technologies": "Generation and emissions by technology",
    "dispatch": "Output by plant and season. Output includes what goes to industry",
    "flows": "Line flows, positive from the first node to the second",
    "welfare": "Welfare accounts",
    "network": "Nodes as the figure draws them",
}
ACCOUNTS = ("industry_surplus", "other_surplus", "generator_profit", "congestion_rent", "welfare", "allowance_value")
COMPARED = ["industry_demand_mw", "industry_price_eur_per_mwh", "allowance_price_eur_per_t", "emissions_mt"]
MARGINAL = "marginal prices"


def build_tables(
    equilibrium: Equilibrium, alternatives: Mapping[str, Equilibrium], rule: str, positions: np.ndarray
) -> dict[str, pd.DataFrame]:
    """`alternatives` has the equilibrium of each rule, this one's included; it is empty without contracts."""
    d, tables = equilibrium.dispatch, {}
    if alternatives:
        tables = {"selections": _selections(alternatives, rule), "contracts": _contracts(alternatives, rule)}
    tables |= {
        "zones": _zones(equilibrium),
        "prices": _prices(d),
        "technologies": _technologies(d),
        "dispatch": _dispatch(equilibrium),
        "flows": _flows(d),
        "welfare": _welfare(equilibrium),
        "network": _network(d, positions),
    }
    return {name: without_noise(table, d.market.negligible_mw) for name, table in tables.items() if len(table)}


def without_noise(table: pd.DataFrame, negligible_mw: float) -> pd.DataFrame:
    """An interior-point solver leaves 1e-9 where the answer is zero. Quantities and money scale with the market."""
    noise = {"mw": negligible_mw, "twh": negligible_mw * MT_PER_YEAR, "mt": negligible_mw * MT_PER_YEAR}
    noise["eur"] = noise["mt"]
    table = table.copy()
    for name in table.select_dtypes(float).columns.difference(["x", "y"]):
        table[name] = table[name].mask(table[name].abs() < noise.get(name.rpartition("_")[2], 1e-6), 0.0)
    return table


def _by_season(d: Dispatch, columns: Mapping[str, object]) -> pd.DataFrame:
    """A row for each season and item, from columns that are [item] or [t, item]."""
    seasons = np.array(d.market.seasons, dtype=object)[:, None]
    arrays = np.broadcast_arrays(seasons, *map(np.asarray, columns.values()))
    return pd.DataFrame({name: array.ravel() for name, array in zip(["season", *columns], arrays, strict=True)})


def _selections(alternatives: Mapping[str, Equilibrium], rule: str) -> pd.DataFrame:
    figures = pd.DataFrame([totals(other) for other in alternatives.values()], dtype=float)
    names = pd.DataFrame({"selection": list(alternatives), "reported": [name == rule for name in alternatives]})
    return names.join(figures[[*COMPARED, "welfare_bn_eur"]])


def _contracts(alternatives: Mapping[str, Equilibrium], rule: str) -> pd.DataFrame:
    chosen = alternatives[rule]
    table = pd.DataFrame({"area": chosen.dispatch.market.pool_names, "selection": rule} | by_pool(chosen))
    for end in ("cheapest", "dearest"):
        price = by_pool(alternatives[end])["contract_price_eur_per_mwh"] if end in alternatives else np.nan
        table[f"{end}_eur_per_mwh"] = price
    return table


def _zones(equilibrium: Equilibrium) -> pd.DataFrame:
    d, market = equilibrium.dispatch, equilibrium.dispatch.market
    return pd.DataFrame(
        {
            "zone": market.zones,
            "industry_demand_mw": d.d1,
            "industry_price_eur_per_mwh": np.where(market.industry.reference > 0, equilibrium.industry_price, np.nan),
            "mean_price_eur_per_mwh": d.pbar,
            "marginal_cost_eur_per_mwh": d.beta,
            "other_demand_mw": market.w @ d.d2,
            "net_export_mw": market.w @ d.n,
            "emissions_mt": (market.w @ d.y * market.plants.e) @ market.located * MT_PER_YEAR,
        }
    )


def _prices(d: Dispatch) -> pd.DataFrame:
    columns = {
        "zone": d.market.zones,
        "price_eur_per_mwh": d.p,
        "industry_demand_mw": d.d1,
        "other_demand_mw": d.d2,
        "generation_mw": d.y @ d.market.located,
        "net_export_mw": d.n,
    }
    return _by_season(d, columns)


def _technologies(d: Dispatch) -> pd.DataFrame:
    plants, twh = d.market.plants, d.market.w @ d.y * MT_PER_YEAR
    columns = {"capacity_mw": plants.G, "generation_twh": twh, "emissions_mt": twh * plants.e}
    return pd.DataFrame(columns).groupby(np.array(plants.technology), sort=False).sum().reset_index(names="technology")


def _dispatch(equilibrium: Equilibrium) -> pd.DataFrame:
    d, plants, contracts = equilibrium.dispatch, equilibrium.dispatch.market.plants, equilibrium.contracts
    columns = {
        "zone": np.array(d.market.zones)[plants.zone],
        "technology": plants.technology,
        "capacity_mw": plants.G,
        "output_mw": d.y,
        "marginal_cost_eur_per_mwh": d.m,
    }
    if contracts is not None:
        columns |= {"for_industry_mw": contracts.q, "reserved_mw": contracts.G1}
    return _by_season(d, columns)


def _flows(d: Dispatch) -> pd.DataFrame:
    network = d.market.network
    columns = {
        "line": network.lines,
        "from_node": np.array(network.nodes)[network.start],
        "to_node": np.array(network.nodes)[network.end],
        "flow_mw": d.flow,
        "limit_mw": network.limit,
        "congested": d.congested,
        "shadow_price_eur_per_mwh": np.where(d.congested, abs(d.mu), 0.0),
    }
    return _by_season(d, columns)


def _welfare(equilibrium: Equilibrium) -> pd.DataFrame:
    figures, names = totals(equilibrium), [f"{account}_bn_eur" for account in ACCOUNTS]
    return pd.DataFrame([(LABELS[name].label, figures[name]) for name in names], columns=["account", "bn_eur"])


def _network(d: Dispatch, positions: np.ndarray) -> pd.DataFrame:
    nodes = d.market.network.nodes
    prices = np.pad(d.p, [(0, 0), (0, len(nodes) - len(d.market.zones))], constant_values=np.nan)
    return _by_season(d, {"name": nodes, "x": positions[:, 0], "y": positions[:, 1], "price_eur_per_mwh": prices})
