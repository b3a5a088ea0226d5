"""US dollars of one year in those of another."""

from madiam.errors import InputError

# The implicit price deflator of US GDP, 2017 = 100: Bureau of Economic Analysis, series A191RD3A086NBEA in FRED, as
# quoted at second hand in 2026. The last years are still revised.
FIRST_YEAR = 2005
DEFLATOR = (
    *(81.556, 84.071, 86.349, 88.013, 88.556, 89.632, 91.481, 93.185, 94.771, 96.421, 97.316),
    *(98.241, 100.0, 102.291, 103.979, 105.377, 110.159, 118.026, 122.451, 125.587, 128.893),
)


def inflation(own_year: int, year: int) -> float:
    """The dollars of `year` that buy as much as one of `own_year`."""
    if not 0 <= year - FIRST_YEAR < len(DEFLATOR):
        raise InputError(f"price_year is {year}; the deflator covers {FIRST_YEAR} to {FIRST_YEAR + len(DEFLATOR) - 1}.")
    return DEFLATOR[year - FIRST_YEAR] / DEFLATOR[own_year - FIRST_YEAR]
