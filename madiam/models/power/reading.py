"""Building a market from its settings and tables, and refusing by name what cannot be one."""

import numpy as np

from madiam.errors import InputError, did_you_mean
from madiam.inputs import Table
from madiam.inputs.names import plain
from madiam.models.power.equations import Demand, Market, Plants
from madiam.models.power.files import Files
from madiam.models.power.network import Network
from madiam.settings import Settings
from madiam.units import HOURS_PER_YEAR

MOST_SEASONS = 100
MOST_NODES = 1000
MOST_ROWS_BY_SEASONS = 20_000  # plants, zones and lines together, times seasons
# The largest value of a column. Beyond these a wrong unit is likelier than a real market.
MOST_MW, MOST_EUR_PER_MWH, MOST_T_PER_MWH, MOST_REACTANCE_RATIO = 1e8, 1e5, 10.0, 1e6
FIXED_COST = "fixed_cost_eur_per_mwh"


def read_market(settings: Settings, files: Files | None = None) -> Market:
    """`settings` is the `market` group."""
    files = files or Files(settings)
    has_contracts = settings.industry_pricing != "marginal"
    seasons, w = _read_seasons(files)
    demand = files.read("demand", ["zone", "industry_mw", *(f"{season}_mw" for season in seasons)])
    columns = ["zone", "technology", "capacity_mw", "fuel_cost_eur_per_mwh", "emissions_t_per_mwh"]
    plants = files.read("plants", [*columns, FIXED_COST] if has_contracts else columns)
    # A node with plant and no consumers is a zone too.
    zones = list(dict.fromkeys(_names(demand, "zone", unique=True) + _names(plants, "zone")))
    lines = None
    if len(demand) > 1 or settings.lines is not None or settings.demand is None:
        lines = files.read("lines", ["from_node", "to_node", "reactance", "limit_mw"], ["line"])
    _refuse_size(len(plants) + len(zones) + len(lines or ()), len(seasons))
    _refuse_unknown_zones(demand, plants, lines, settings)

    def reference(column: str) -> np.ndarray:
        return np.pad(_amounts(demand, column, demand.texts("zone"), MOST_MW), (0, len(zones) - len(demand)))

    others = np.array([reference(f"{season}_mw") for season in seasons])
    market = Market(
        zones,
        seasons,
        w,
        v=w if settings.season_weights == "hours" else np.full_like(w, 1 / len(w)),
        plants=_read_plants(plants, zones),
        network=_read_network(lines, zones),
        industry=Demand(reference("industry_mw"), settings.reference_price, settings.industry_elasticity),
        others=Demand(others, settings.reference_price, settings.other_elasticity),
        cap=settings.cap_mt if settings.capped and settings.allowance_price is None else None,
        tax=settings.allowance_price or 0.0,
        pricing=settings.industry_pricing,
    )
    _refuse_empty(market)
    return market


def read_positions(settings: Settings, network: Network, files: Files) -> np.ndarray:
    """[node, (x, y)] for the figure: the user's, the built-in map for the built-in lines, or a computed layout."""
    if settings.nodes is None and (settings.lines is not None or not network.lines):
        return network.layout()
    path, table = files.path("nodes"), files.read("nodes", ["node", "x", "y"])
    rows = {name: row for row, name in enumerate(_names(table, "node", unique=True))}
    for node in network.nodes:
        if node not in rows:
            raise InputError(f"{path} has no position for the node {node}.{did_you_mean(node, rows)}")
    return np.column_stack([table.numbers("x"), table.numbers("y")])[[rows[node] for node in network.nodes]]


def _read_seasons(files: Files) -> tuple[list[str], np.ndarray]:
    path, table = files.path("seasons"), files.read("seasons", ["season", "hours"])
    if len(table) > MOST_SEASONS:
        raise InputError(f"{path} has {len(table)} seasons, and the limit is {MOST_SEASONS}.")
    seasons = _names(table, "season")
    hours = _amounts(table, "hours", seasons, HOURS_PER_YEAR, least=1)
    taken = {"industry"}  # each season heads a column of the demand table, where case and spaces do not count
    for row, season in enumerate(seasons):
        if plain(season) in taken:
            table.refuse(row, f"the season {season} needs a name of its own: the column {season}_mw is taken")
        taken.add(plain(season))
    if abs(hours.sum() - HOURS_PER_YEAR) > 1:
        raise InputError(f"The hours in {path} add up to {hours.sum():g}, and a year has {HOURS_PER_YEAR:g}.")
    return seasons, hours / hours.sum()


def _read_plants(table: Table, zones: list[str]) -> Plants:
    technology, zone = _names(table, "technology"), table.texts("zone")
    names = [f"{kind} in {place}" for kind, place in zip(technology, zone, strict=True)]
    G = _amounts(table, "capacity_mw", names, MOST_MW)
    c = _amounts(table, "fuel_cost_eur_per_mwh", names, MOST_EUR_PER_MWH)
    e = _amounts(table, "emissions_t_per_mwh", names, MOST_T_PER_MWH)
    F = _amounts(table, FIXED_COST, names, MOST_EUR_PER_MWH) if table.has(FIXED_COST) else np.zeros_like(G)
    u = np.flatnonzero(G)
    return Plants([technology[row] for row in u], _indices(zone, zones)[u], G[u], c[u], e[u], F[u])


def _read_network(table: Table | None, zones: list[str]) -> Network:
    if table is None:
        return Network(zones, [], _indices([], zones), _indices([], zones), np.empty(0), np.empty(0))
    start, end = _names(table, "from_node"), _names(table, "to_node")
    lines = _names(table, "line", unique=True) if table.has("line") else [str(row + 1) for row in range(len(table))]
    names = [f"the line from {a} to {b}" for a, b in zip(start, end, strict=True)]
    reactance, limit = _amounts(table, "reactance", names, np.inf), _amounts(table, "limit_mw", names, MOST_MW)
    for row, name in enumerate(names):
        if start[row] == end[row]:
            table.refuse(row, f"{name} ends where it starts")
        if reactance[row] <= reactance.max() / MOST_REACTANCE_RATIO:
            table.refuse(row, f"reactance of {name} is {reactance[row]:g}. It must exceed a millionth of the largest")
    nodes = list(dict.fromkeys(zones + start + end))
    if len(nodes) > MOST_NODES:
        raise InputError(f"The network has {len(nodes)} nodes, and the limit is {MOST_NODES}.")
    network = Network(nodes, lines, _indices(start, nodes), _indices(end, nodes), reactance, limit)
    reached = np.isfinite(network.hops)
    main = reached.sum(axis=1).argmax()
    if cut_off := [node for node, joined in zip(nodes, reached[main], strict=True) if not joined]:
        more = f" and {len(cut_off) - 5} more" if len(cut_off) > 5 else ""
        raise InputError(f"The network is disconnected: no path joins {nodes[main]} to {', '.join(cut_off[:5])}{more}.")
    return network


def _refuse_unknown_zones(demand: Table, plants: Table, lines: Table | None, settings: Settings) -> None:
    consumers = demand.texts("zone")
    nodes = set(consumers if lines is None else lines.texts("from_node") + lines.texts("to_node"))
    has_built_in_lines = settings.lines is None and settings.plants is not None
    hint = " These are the built-in lines: set market.lines." if has_built_in_lines else ""
    for row, zone in enumerate(consumers):
        if zone not in nodes:
            cause = f"the zone {zone} is unknown to the network or disconnected from it: no line ends there."
            demand.refuse(row, cause + (did_you_mean(zone, nodes) or hint))
    hint = " These are the built-in plants: set market.plants." if settings.plants is None else ""
    for row, zone in enumerate(plants.texts("zone")):
        if zone not in nodes:
            cause = f"unknown zone {zone}: it is neither in the demand table nor on a line."
            plants.refuse(row, cause + (did_you_mean(zone, nodes) or hint))


def _refuse_size(rows: int, seasons: int) -> None:
    if rows * seasons > MOST_ROWS_BY_SEASONS:
        raise InputError(
            f"The market is too large: {rows} plants, zones and lines times {seasons} seasons is more than "
            f"{MOST_ROWS_BY_SEASONS}. Merge similar plants or seasons."
        )


def _refuse_empty(market: Market) -> None:
    if not market.plants.technology:
        raise InputError("The market has no plant: every capacity_mw is zero.")
    if market.power_unit == 0:
        raise InputError("The market has no consumers: every demand is zero.")
    if market.has_contracts and not market.industry.reference.any():
        raise InputError("Average-cost contracts need industry, and every industry_mw is zero. Use scenario=ets_r.")
    if market.has_contracts and not market.pool_capacity.all():
        zone = market.pool_names[market.pool_capacity.argmin()]
        raise InputError(f"{zone} has industry but no plant to reserve for a zonal contract. Use scenario=ets_rac.")


def _names(table: Table, column: str, *, unique: bool = False) -> list[str]:
    names = table.texts(column)
    seen = set()
    for row, name in enumerate(names):
        if not name:
            table.refuse(row, f"{column} is empty")
        if unique and name in seen:
            table.refuse(row, f"the {column} {name} appears more than once")
        seen.add(name)
    return names


def _amounts(table: Table, column: str, names: list[str], most: float, least: float = 0) -> np.ndarray:
    values = table.numbers(column)
    for row in np.flatnonzero((values < least) | (values > most)):
        value = values[row]
        fault = "negative" if value < 0 else f"below {least:g}" if value < least else f"above {most:g}. Check its unit"
        table.refuse(int(row), f"{column} of {names[row]} is {value:g}, which is {fault}")
    return values


def _indices(names: list[str], among: list[str]) -> np.ndarray:
    index = {name: i for i, name in enumerate(among)}
    return np.array([index[name] for name in names], dtype=int)
