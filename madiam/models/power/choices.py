"""Settings that only make sense together."""

import numpy as np

from madiam.errors import InputError
from madiam.models.power.equations import Market
from madiam.models.power.published import CASES, published_contracts
from madiam.settings import Settings

# Changing one of these leaves the paper's market as it is.
COSMETIC = {"market.selection", "market.nodes", "market.year", "market.passes"}
TABLES = ("plants", "demand", "lines", "seasons")


def refuse_idle_settings(settings: Settings) -> None:
    """A setting that the other choices leave without effect is an error."""
    market = settings.market
    priced, marginal = market.allowance_price is not None, market.industry_pricing == "marginal"
    needs_contracts = "industry pays marginal prices. Choose scenario=ets_rac or ets_zac"
    idle = [
        ("cap_mt", priced, "market.allowance_price takes the cap's place. Give one of the two"),
        ("capped", priced and market.capped, "market.allowance_price takes the cap's place. Give one of the two"),
        ("cap_mt", not market.capped, "emissions are not capped. Choose scenario=ets_r, or set market.capped=true"),
        ("selection", marginal, needs_contracts),
        ("contract_prices", marginal, needs_contracts),
        ("contract_prices", market.selection != "published", "only market.selection=published imposes prices"),
    ]
    for name, without_effect, reason in idle:
        if without_effect and f"market.{name}" in settings.changed:
            raise InputError(f"market.{name} has no effect here: {reason}.")


def papers_case(settings: Settings) -> str | None:
    """The name of the paper's case that the settings describe, if they describe one."""
    changed = {key for key in settings.changed if key.startswith("market.")} - COSMETIC
    has_own_tables = any(settings.market[name] is not None for name in TABLES)
    return settings.scenario.name if settings.scenario.name in CASES and not (changed or has_own_tables) else None


def imposed_prices(settings: Settings, market: Market) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    """[pool] the prices for selection=published, and their parts where those are known."""
    if settings.market.contract_prices is not None:
        prices, areas = np.array(settings.market.contract_prices, dtype=float, ndmin=1), market.pool_names
        if prices.shape != (len(areas),):
            wanted = f"{len(areas)} prices" if areas[1:] else "one price"
            raise InputError(f"market.contract_prices needs {wanted}, not {prices.size} ({', '.join(areas)}).")
        return prices, {}
    case = papers_case(settings)
    if case is None:
        raise InputError(
            "market.selection=published imposes the paper's contract prices, which belong to its own market and "
            "settings. Choose pro_rata, cheapest or dearest, or give market.contract_prices to be verified."
        )
    return published_contracts(case, market)
