"""RICE-2010's climate and sea level. The workbook gives both for 2005 and 2015, so emissions count from 2015."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import casadi as ca

PREINDUSTRIAL_GTC, DOUBLING_FORCING = 596.4, 3.8
CARBON_2005, WARMING_2005, SEA_LEVEL_2005 = 787.0, 0.83, 0.1217066
# Each stock in 2015, and its typical size. A period finds its own carbon, and the last period's heat and water.
STOCKS = {
    "carbon in the air": (829.0, 1000.0),
    "carbon in the upper ocean": (1618.684, 2000.0),
    "carbon in the deep ocean": (10010.4925, 10000.0),
    "surface warming": (0.98, 1.0),
    "deep warming": (0.04796, 1.0),
    "thermal expansion": (0.1092352, 1.0),
    "glaciers": (0.0220385, 1.0),
    "Greenland": (0.012, 1.0),
    "Antarctica": (0.0012791, 1.0),
}


@dataclass(frozen=True)
class Climate:
    """One period."""

    carbon: Any  # GtC in the air
    warming: Any  # K since 1900
    sea_level: Any  # m
    stocks: list[Any]  # for the next period


def other_forcing(k: Any) -> Any:
    """Of all but CO2, in W/m2."""
    return -0.06 + 0.036 * ca.fmin(k, 10)


def step(
    stocks: list[Any], E: Any, k: Any, sensitivity: Any, width: Any, lift: Any = lambda _, x: x, added: Any = 0.0
) -> Climate:
    """`E` is the world's emissions in GtC/yr, and `added` a forcing beyond the workbook's.

    `width` is as in `antarctic_melt`, and `lift` may name a value.
    """
    M, U, V, T_before, Z, H, G, R, N = stocks
    M_next = 0.88 * M + 0.04704 * U + 10 * E
    carbon = [M_next, 0.12 * M + 0.94796 * U + 0.00075 * V, 0.005 * U + 0.99925 * V]
    F = DOUBLING_FORCING * ca.log((M + M_next) / (2 * PREINDUSTRIAL_GTC)) / ca.log(2) + other_forcing(k) + added

    moves = k >= 2
    T = T_before + moves * 0.208 * (F - DOUBLING_FORCING / sensitivity * T_before - 0.31 * (T_before - Z))
    T = lift("warming", T)
    water = [
        H + moves * 0.0240761 * (0.5 * T - H),
        G + moves * 0.008 * (1 - G / 0.26) * T,
        R + moves * 0.01 * (1.118601 * T + 0.6) * (1 - (k >= 3) * R / 7.3),
        N + moves * 0.01 * (antarctic_melt(T, width) + ca.if_else(k <= 10, 0.770333, 0.21)),
    ]

    def from_2015(value: Any, before: Any) -> Any:
        return (k >= 1) * value + (k < 1) * before

    return Climate(
        from_2015(M, CARBON_2005),
        from_2015(T, WARMING_2005),
        lift("sea level", from_2015(sum(water), SEA_LEVEL_2005)),
        [*map(from_2015, carbon, (M, U, V)), T, Z + moves * 0.05 * (T_before - Z), *water],
    )


def antarctic_melt(T: Any, width: Any) -> Any:
    """In mm/yr. The workbook's jumps at 3 K, as with a `width` of None. We spread the jump over about `width` K."""
    h = T > 3 if width is None else (1 + ca.tanh((T - 3) / width)) / 2
    return -0.780529 * T * (1 - h) + 2.22542 * (T - 3) * h


@cache
def responses(periods: int, is_smooth: bool) -> ca.Function:
    """From the path of emissions, the sensitivity and the width: dT_j/dE_k and dS_j/dE_k, with a row for each j."""
    x, (E, k, sensitivity, width) = ca.SX.sym("x", len(STOCKS)), ca.vertsplit(given := ca.SX.sym("given", 4))
    now = step(ca.vertsplit(x), E, k, sensitivity, width if is_smooth else None)
    march = ca.Function("step", [x, given], [ca.vertcat(*now.stocks), now.warming, now.sea_level]).mapaccum(periods)
    path, numbers = ca.MX.sym("E", periods), ca.MX.sym("numbers", 2)
    inputs = ca.vertcat(path.T, ca.DM(range(periods)).T, ca.repmat(numbers, 1, periods))
    _, T, S = march([start for start, _ in STOCKS.values()], inputs)
    return ca.Function("responses", [path, numbers], ca.vertsplit(ca.jacobian(ca.horzcat(T, S), path), periods))
