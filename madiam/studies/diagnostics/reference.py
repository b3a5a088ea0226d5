"""The standard price paths, and what the large integrated assessment models do under them.

The statistics are ours. Those of `DIAGNOSTICS` are over the runs of Harmsen et al. (2021), with the newest version of
each model: 11 to 15 models a run. Those of `AR6` are from the AR6 Scenarios Database (Byers et al. 2022).
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

PRICE_YEAR = 2010  # of the dollars of every price here
START, END = 2025, 2100  # a price is zero before, and flat after
YEARS = (2040, 2050, 2070, 2100)
WARMING_SINCE = "1850-1900"
ROUNDING = 1e-6  # so that a verdict on emissions of exactly zero does not hang on the solver


class Quartiles(NamedTuple):
    lower: float
    median: float
    upper: float

    def beside(self, value: float) -> dict[str, float | str]:
        """For a table's row. A median alone gives no verdict."""
        verdict = "below" if value < self.lower - ROUNDING else "above" if value > self.upper + ROUNDING else "inside"
        row = {"lower_quartile": self.lower, "median": self.median, "upper_quartile": self.upper}
        return row | {"verdict": "" if np.isnan(self.lower) else verdict}


@dataclass(frozen=True)
class PricePath:
    name: str
    label: str
    price: Callable[[np.ndarray], np.ndarray]  # USD/tCO2, in calendar years from START to END

    def at(self, years: np.ndarray) -> np.ndarray:
        return np.where(years < START, 0.0, self.price(np.clip(years, START, END)))

    @property
    def is_constant(self) -> bool:
        return np.ptp(self.at(np.array([START, END]))) == 0


def _through(*prices: float) -> Callable[[np.ndarray], np.ndarray]:
    return lambda years: np.interp(years, (2025, 2030, 2040, 2050, 2070, 2100), prices)


# The share of CO2 emissions that is cut in each of YEARS, against the same model with no price.
DIAGNOSTICS = {
    PricePath("c30_growing", "30 USD in 2040, +5% a year", lambda year: 30 * 1.05 ** (year - 2040)): (
        Quartiles(0.17, 0.21, 0.26),
        Quartiles(0.26, 0.33, 0.41),
        Quartiles(0.53, 0.62, 0.70),
        Quartiles(0.89, 1.01, 1.03),
    ),
    PricePath("c80_growing", "80 USD in 2040, +5% a year", lambda year: 80 * 1.05 ** (year - 2040)): (
        Quartiles(0.38, 0.42, 0.47),
        Quartiles(0.50, 0.59, 0.64),
        Quartiles(0.75, 0.89, 0.96),
        Quartiles(1.05, 1.10, 1.14),
    ),
    PricePath("c30_constant", "30 USD, constant", lambda year: np.full(len(year), 30.0)): (
        Quartiles(0.19, 0.20, 0.24),
        Quartiles(0.20, 0.23, 0.29),
        Quartiles(0.20, 0.25, 0.29),
        Quartiles(0.20, 0.24, 0.26),
    ),
    PricePath("c80_constant", "80 USD, constant", lambda year: np.full(len(year), 80.0)): (
        Quartiles(0.39, 0.43, 0.51),
        Quartiles(0.44, 0.47, 0.55),
        Quartiles(0.44, 0.49, 0.62),
        Quartiles(0.45, 0.51, 0.64),
    ),
    PricePath("c80_linear", "80 USD in 2040, +2.5 a year", lambda year: 80 + 2.5 * (year - 2040)): (
        Quartiles(0.36, 0.41, 0.44),
        Quartiles(0.46, 0.52, 0.56),
        Quartiles(0.53, 0.68, 0.77),
        Quartiles(0.68, 0.78, 0.86),
    ),
}

# Each category's median price, and its pathways' outcomes by role and year. Of peak warming we have only the median.
AR6 = {
    PricePath("ar6_c1", "C1, 1.5 °C", _through(129, 198, 355, 572, 703, 967)): {
        ("emissions", 2030): Quartiles(17.8, 21.5, 23.7),
        ("emissions", 2050): Quartiles(-0.5, 1.4, 3.5),
        ("emissions", 2100): Quartiles(-11.3, -6.8, 0.0),
        ("gdp", 2050): Quartiles(2.6, 3.7, 4.3),
        ("gdp", 2100): Quartiles(0.9, 1.8, 2.6),
        ("warming", 2100): Quartiles(np.nan, 1.58, np.nan),
    },
    PricePath("ar6_c3", "C3, likely below 2 °C", _through(40, 57, 140, 216, 413, 572)): {
        ("emissions", 2030): Quartiles(28.4, 32.3, 37.3),
        ("emissions", 2050): Quartiles(8.2, 11.2, 13.7),
        ("emissions", 2100): Quartiles(-8.5, -2.1, 0.0),
        ("gdp", 2050): Quartiles(1.1, 1.65, 2.7),
        ("gdp", 2100): Quartiles(1.1, 1.6, 2.7),
        ("warming", 2100): Quartiles(np.nan, 1.75, np.nan),
    },
}
