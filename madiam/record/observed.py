"""A few observed figures, to stand behind a model's past. Each is in the unit and the reference period of the run."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from madiam.record.formatting import meaning
from madiam.record.record import Column
from madiam.units import CO2_PER_C

YEARS = (1900, 1915, 1930, 1950, 1960, 1970, 1980, 1990, 2000, 2010, 2015, 2020, 2024)
FOSSIL_GTC = (0.54, 0.86, 1.08, 1.62, 2.56, 4.07, 5.32, 6.20, 6.96, 9.10, 9.66, 9.59, 10.40)
LAND_USE_GTC = (1.23, 1.25, 1.37, 1.69, 1.83, 1.55, 1.36, 1.36, 1.45, 1.50, 1.51, 0.94, 1.10)
PPM = (296.5, 302.6, 307.2, 313.2, 316.9, 325.0, 338.9, 354.1, 369.0, 388.8, 399.7, 412.4, 422.8)
# K above 1850-1900, in the ten years around each of these. From memory, and so rounded to 0.05 K.
WARMING = {
    1895: -0.05, 1905: -0.1, 1915: -0.05, 1925: 0.1, 1935: 0.25, 1945: 0.35, 1955: 0.3, 1965: 0.25, 1975: 0.3,
    1985: 0.5, 1995: 0.7, 2005: 0.9, 2015: 1.1, 2020: 1.25,
}  # fmt: skip
WARMING_BEFORE_1850 = 0.1  # K since 1750: IPCC AR6, from memory

EMISSIONS_SOURCE = "Observed emissions are those of the Global Carbon Project (2024)."
PPM_SOURCE = "Observed CO2 is the annual global mean of the Climate Indicator Project."
WARMING_SOURCE = (
    "Observed warming is in ten-year means, from memory of HadCRUT5 and IPCC AR6, and good to about 0.1 °C."
)
ALL_CO2, FOSSIL, LAND = "Emissions|CO2", "Emissions|CO2|Energy and Industrial Processes", "Emissions|CO2|AFOLU"
SINCE = re.compile(r"\b(?:since|above|relative to) (\d{4}(?:[-\N{EN DASH}]\d{4})?)")


@dataclass(frozen=True)
class Observed:
    label: str
    years: np.ndarray
    values: np.ndarray  # in the unit of the run's column
    source: str


def observed(summary: Mapping[str, Any], name: str) -> Observed | None:
    """What was observed of a column. Its IAMC variable says what it is; one that has none gets nothing."""
    column = meaning(summary, name)
    if not (column.iamc and column.iamc[2]):
        return None
    variable, unit, factor = column.iamc
    if (variable, unit) == ("Concentration|CO2", "ppm"):
        return Observed("Observed CO2", np.array(YEARS), np.array(PPM) / factor, PPM_SOURCE)
    if (variable, unit) == ("Temperature|Global Mean", "K") and (base := _zero_of(column)):
        values = (np.array(list(WARMING.values())) - base[0]) / factor
        return Observed("Observed warming", np.array(list(WARMING)), values, WARMING_SOURCE + base[1])
    if variable in (ALL_CO2, FOSSIL) and unit == "Mt CO2/yr":
        # A model that does not tell land use from fuels, as MADIAM does not, has fuels alone.
        variables = {label["iamc"][0] for label in summary["labels"].values() if label.get("iamc")}
        with_land = variable == ALL_CO2 and bool(variables & {FOSSIL, LAND})
        gtc = np.array(FOSSIL_GTC) + (np.array(LAND_USE_GTC) if with_land else 0)
        label = "Observed, with land use" if with_land else "Observed fossil emissions"
        return Observed(label, np.array(YEARS), gtc * CO2_PER_C * 1000 / factor, EMISSIONS_SOURCE)
    return None


def _zero_of(column: Column) -> tuple[float, str] | None:
    """The zero of a run's warming, in K above 1850-1900, and a sentence on it. None if it is none that we know."""
    in_label = SINCE.search(column.label)  # stored runs and users' models may have it only there
    since = (column.since or (in_label[1] if in_label else "")).replace("\N{EN DASH}", "-")
    if since == "1850-1900":
        return 0.0, ""
    if since == "1750":
        return -WARMING_BEFORE_1850, f" It includes {WARMING_BEFORE_1850} °C for the time from 1750 to 1850-1900."
    if since.isdigit() and min(WARMING) <= int(since) <= max(WARMING):
        level = float(np.interp(int(since), list(WARMING), list(WARMING.values())))
        return level, f" It is counted from the ten years around {since}."
    return None
