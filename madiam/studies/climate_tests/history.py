"""An outline of the observed record: a few figures, with smooth curves through them.

Emissions are the Global Carbon Project's (2024) from fossil fuels and land use. Concentrations are annual global means.
Both are as the Climate Indicator Project gives them.
"""

from dataclasses import dataclass

import numpy as np

# GtC emitted before 1 January of each year
CUMULATIVE = {
    1750: 0.0, 1800: 7.7, 1850: 31.2, 1900: 86.7, 1930: 151.1, 1950: 205.1, 1960: 244.0, 1970: 290.7, 1980: 352.1,
    1990: 421.4, 2000: 501.2, 2010: 594.3, 2020: 704.3, 2025: 759.8,
}  # fmt: skip
PPM = {
    1750: 278.4, 1850: 285.6, 1900: 296.5, 1930: 307.2, 1950: 313.2, 1960: 316.9, 1970: 325.0, 1980: 338.9,
    1990: 354.1, 2000: 369.0, 2010: 388.8, 2020: 412.4, 2024: 422.8,
}  # fmt: skip
YEARS = np.arange(1750, 2025)


@dataclass(frozen=True)
class History:
    """A value for each of YEARS."""

    emissions: np.ndarray  # GtC/yr
    ppm: np.ndarray


def outline() -> History:
    from scipy.interpolate import PchipInterpolator

    cumulative, ppm = (PchipInterpolator(list(table), list(table.values())) for table in (CUMULATIVE, PPM))
    return History(cumulative(YEARS + 1) - cumulative(YEARS), ppm(YEARS))
