"""A market and an outcome in it, as arrays in MW, EUR/MWh and t/MWh, named as in Oggioni and Smeers (2009).

Indices: t season, i zone, u plant, l line. Group 1 is electricity-intensive industry, and group 2 everyone else.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from madiam.models.power.network import Network
from madiam.units import HOURS_PER_YEAR

LEAST_CONGESTION = 0.01  # EUR/MWh. Less can come from the slight slope that each plant's cost is given
MT_PER_YEAR = HOURS_PER_YEAR / 1e6  # of one tonne an hour; also TWh a year of one MW


@dataclass(frozen=True)
class Demand:
    """Inverse demand a - b d, which passes through `reference` MW at `price` with the given elasticity."""

    reference: np.ndarray
    price: float
    elasticity: float

    @property
    def a(self) -> float:
        return self.price * (1 + 1 / abs(self.elasticity))

    @property
    def b(self) -> np.ndarray:
        """Zero where there are no such consumers; d is held at zero there."""
        return self.price / (abs(self.elasticity) * np.where(self.reference > 0, self.reference, np.inf))

    def at(self, price: np.ndarray) -> np.ndarray:
        """MW demanded at a price."""
        return self.reference * abs(self.elasticity) * np.maximum(self.a - price, 0) / self.price


@dataclass(frozen=True)
class Plants:
    technology: list[str]
    zone: np.ndarray  # index of the zone
    G: np.ndarray  # available capacity
    c: np.ndarray  # fuel cost
    e: np.ndarray  # emission factor
    F: np.ndarray  # fixed cost of a reserved MW for an hour


@dataclass(frozen=True)
class Market:
    zones: list[str]
    seasons: list[str]
    w: np.ndarray  # [t] share of the year
    v: np.ndarray  # [t] weights with which industry averages marginal prices
    plants: Plants
    network: Network
    industry: Demand  # [i]
    others: Demand  # [t, i]
    cap: float | None  # Mt a year
    tax: float  # a given allowance price, EUR/t
    pricing: str  # what industry pays: marginal, regional or zonal

    @property
    def has_contracts(self) -> bool:
        return self.pricing != "marginal"

    @cached_property
    def located(self) -> np.ndarray:
        """[u, i]: one where the plant is in the zone."""
        return np.eye(len(self.zones))[self.plants.zone]

    @cached_property
    def pools(self) -> np.ndarray:
        """[pool, i]: one where the zone belongs to the pool, an area whose industry pays one price."""
        if self.pricing == "regional":
            return np.ones((1, len(self.zones)))
        return np.eye(len(self.zones))[self.industry.reference > 0]

    @cached_property
    def pool_industry(self) -> Demand:
        return replace(self.industry, reference=self.pools @ self.industry.reference)

    @cached_property
    def pool_shares(self) -> np.ndarray:
        """[pool, i]: the zone's share of the pool's demand. With one price and one elasticity it never changes."""
        return self.pools * self.industry.reference / self.pool_industry.reference[:, None]

    @cached_property
    def pool_plants(self) -> np.ndarray:
        """[pool, u]: one where the plant stands in the pool."""
        return self.pools @ self.located.T

    @property
    def pool_capacity(self) -> np.ndarray:
        return self.pool_plants @ self.plants.G

    @cached_property
    def pool_names(self) -> list[str]:
        return ["all zones"] if self.pricing == "regional" else [self.zones[pool.argmax()] for pool in self.pools]

    @property
    def ptdf(self) -> np.ndarray:
        """[l, i]: transit nodes inject nothing, so only the zones' columns count."""
        return self.network.ptdf[:, : len(self.zones)]

    @property
    def power_unit(self) -> float:
        """The MW in which the solvers count: a hundredth of mean demand, or about a GW in the paper's market."""
        return float(self.industry.reference.sum() + self.w @ self.others.reference.sum(axis=1)) / 100

    @property
    def negligible_mw(self) -> float:
        """Less than this is the solver's noise."""
        return self.power_unit * 1e-6


@dataclass(frozen=True)
class Dispatch:
    """Quantities and marginal prices."""

    market: Market
    y: np.ndarray  # [t, u] output
    d1: np.ndarray  # [i]
    d2: np.ndarray  # [t, i]
    p: np.ndarray  # [t, i] zonal price
    mu: np.ndarray  # [t, l] value of one more MW of the line: mu+ less mu-
    lam: float  # allowance price
    pi: np.ndarray  # [pool] premium on power that must come from the pool's own plant all year; zero without contracts

    @property
    def m(self) -> np.ndarray:
        """[u] marginal cost, allowances included."""
        return self.market.plants.c + self.lam * self.market.plants.e

    @property
    def pbar(self) -> np.ndarray:
        """[i] price averaged over the hours of the year."""
        return self.market.w @ self.p

    @property
    def beta(self) -> np.ndarray:
        """[i] marginal cost of serving industry."""
        return self.pbar + self.pi @ self.market.pools

    @property
    def nu(self) -> np.ndarray:
        """[t, u] scarcity rent of capacity on the spot market."""
        return np.maximum(self.p[:, self.market.plants.zone] - self.m, 0)

    @property
    def V(self) -> np.ndarray:
        """[u] value of capacity in its better use, reserved or not."""
        return np.maximum(self.beta[self.market.plants.zone] - self.m, self.market.w @ self.nu)

    @property
    def n(self) -> np.ndarray:
        """[t, i] net injection."""
        return self.y @ self.market.located - self.d1 - self.d2

    @property
    def flow(self) -> np.ndarray:
        """[t, l] positive from the line's start to its end."""
        return self.n @ self.market.ptdf.T

    @property
    def congested(self) -> np.ndarray:
        """[t, l] whether the line is at its limit, and more capacity would be worth something."""
        is_full = self.market.network.limit - abs(self.flow) < 10 * self.market.negligible_mw
        return is_full & (abs(self.mu) >= LEAST_CONGESTION)

    @property
    def emissions(self) -> float:
        """Mt a year."""
        return float(self.market.w @ self.y @ self.market.plants.e) * MT_PER_YEAR


@dataclass(frozen=True)
class Contracts:
    """The plant that is labelled as industry's, and what industry pays for it."""

    q: np.ndarray  # [u] output for industry, the same all year
    G1: np.ndarray  # [u] reserved capacity
    p1: np.ndarray  # [pool] contract price


@dataclass(frozen=True)
class Equilibrium:
    dispatch: Dispatch
    contracts: Contracts | None = None
    imposed: bool = False  # the contract prices were given, not found

    @property
    def industry_price(self) -> np.ndarray:
        """[i] what industry is billed for a MWh. A zone in no pool has no industry, and shows zero."""
        return self.dispatch.pbar if self.contracts is None else self.contracts.p1 @ self.dispatch.market.pools
