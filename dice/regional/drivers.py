"""Population and income per head in the knot years: from a table like our drivers.csv, or from time series."""

from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

import numpy as np

from dice.multiregion.table import MOST_REGIONS, WORLD, Field, Regions, checked_numbers
from dice.regional.equations import KNOT_YEARS, driver
from madiam import InputError, Settings
from madiam.dollars import inflation
from madiam.inputs import Choice, Quantity, Reading, Series, Table, quantity_for, read_by_place, read_table

BUILT_IN = Path(__file__).with_name("drivers.csv")
FIRST, LAST = KNOT_YEARS[0], KNOT_YEARS[-1]
POPULATION, INCOME = Field("L0", 1e-3, 2e4), Field("y0", 100, 5e6)
QUANTITIES = {"population_millions": POPULATION, "income_usd_per_head": INCOME}
COLUMNS = [f"{name}_{year}" for name in QUANTITIES for year in KNOT_YEARS[1:]]
MOST_GROWTH = 0.15  # a year, between two knots; more suggests a wrong unit
MOST_GAP = 0.05  # between a file's series and our curve through its knots

PEOPLE = Quantity(("Population",), {"million": 1.0, "millions": 1.0, "billion": 1e3, "thousand": 1e-3}, 0)
OUTPUT = {
    basis: Quantity((f"GDP|{basis}",), quantity_for("gdp_tn_usd", "trillion USD/yr").units, 0)
    for basis in ("PPP", "MER")
}
FOSSIL = [
    Quantity((name,), quantity_for("emissions_gtco2", "GtCO2/yr").units)
    for name in ("Emissions|CO2|Energy and Industrial Processes", "Emissions|CO2")
]


@dataclass(frozen=True)
class Drivers:
    """`population` (millions) and `income` (dollars of 2025 per head) are by region and by knot year."""

    names: list[str]
    population: np.ndarray
    income: np.ndarray
    is_ppp: bool = True
    emissions: np.ndarray | None = None  # in the first year, in GtCO2/yr
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def first_output(self) -> np.ndarray:
        """In trillion USD/yr."""
        return self.population[:, 0] * self.income[:, 0] / 1e6


def read_drivers(settings: Settings, regions: Regions) -> Drivers:
    """For these regions. If the run has no table of its own, time series may bring other regions."""
    if (path := settings.drivers.file) is None:
        return _checked(_from_table(settings, regions, *_built_in()))
    try:
        table = read_table(path, ["region"], ["ssp", *COLUMNS])
    except InputError as error:
        try:
            return _checked(_from_series(settings, regions))
        except InputError as other:
            raise InputError(f"As a table of drivers: {error} As time series: {other}") from None
    if any(map(table.has, COLUMNS)):
        return _checked(_from_table(settings, regions, *_read_rows(path)))
    return _checked(_from_series(settings, regions))


def _read_rows(path: str | Path) -> tuple[Table, dict[str, np.ndarray]]:
    """The table, and each of QUANTITIES by row and by knot year after the first."""
    table = read_table(path, ["region", *COLUMNS], ["ssp"])
    codes = table.texts("region")
    return table, {
        name: np.column_stack([checked_numbers(table, f"{name}_{year}", limits, codes) for year in KNOT_YEARS[1:]])
        for name, limits in QUANTITIES.items()
    }


@cache
def _built_in() -> tuple[Table, dict[str, np.ndarray]]:
    return _read_rows(BUILT_IN)


def _from_table(settings: Settings, regions: Regions, table: Table, numbers: dict[str, np.ndarray]) -> Drivers:
    ssp, codes, rows = settings.regions.ssp, table.texts("region"), {}
    is_chosen = [True] * len(table)
    if table.has("ssp"):
        is_chosen = [text.upper().removeprefix("SSP").strip() in (f"{ssp}", f"{ssp}.0") for text in table.texts("ssp")]
    for row in np.flatnonzero(is_chosen).tolist():
        if (name := regions.find(codes[row])) in rows:
            table.refuse(row, f"the region {name} is repeated")
        if name:
            rows[name] = row
    if missing := [name for name in regions.names if name not in rows]:
        where = "Our drivers have" if settings.drivers.file is None else "drivers.file has"
        raise InputError(
            f"{where} no row for {', '.join(missing)}{f' in SSP{ssp}' if table.has('ssp') else ''}. Give each region's "
            f"population and income until {LAST} in drivers.file."
        )
    order, paths = [rows[name] for name in regions.names], []
    for name, limits in QUANTITIES.items():
        if not regions.knows(limits.symbol):
            raise InputError(f"regions.file needs the column {name}, unless drivers.file has time series from {FIRST}.")
        paths.append(np.column_stack([regions.columns[limits.symbol], numbers[name][order]]))
    return Drivers(regions.names, paths[0], paths[1], warnings=list(table.warnings))


def _from_series(settings: Settings, regions: Regions) -> Drivers:
    people = _series(settings, "population", [PEOPLE])[1]
    has_own_regions = settings.regions.file is None and not all(map(regions.find, people))
    if has_own_regions and len(people) > MOST_REGIONS:
        raise InputError(f"drivers.file has {len(people)} regions; the limit is {MOST_REGIONS}.")
    names = list(people) if has_own_regions else regions.named(list(people), "drivers.file")
    if not has_own_regions and (missing := [name for name in regions.names if name not in names]):
        raise InputError(f"drivers.file has no population for {', '.join(missing)}.")
    places = dict(zip(names, people, strict=True))
    places = places if has_own_regions else {name: places[name] for name in regions.names}

    bases = ["PPP", "MER"] if settings.regions.money == "ppp" else ["MER", "PPP"]
    gdp, output = _series(settings, "GDP", [OUTPUT[basis] for basis in bases])
    notes = [_first(people).notes[0], _first(output).notes[0]]
    warnings: list[str] = []
    L = _at_knots(people, places, "population", warnings)
    Q = _at_knots(output, places, "GDP", warnings) * _to_dollars_of_2025(output, places, warnings)[:, None]
    emissions = None
    if has_own_regions or not regions.knows("E0"):
        fossil = _series(settings, "CO2 emissions", FOSSIL)[1]
        emissions = np.array([_of(fossil, place, "CO2 emissions", FIRST).at(FIRST) for place in places.values()])
        if (emissions <= 0).any():
            raise InputError(f"drivers.file: {list(places)[emissions.argmin()]} must emit more than 0 in {FIRST}.")
        notes.append(f"{_first(fossil).notes[0]} Only {FIRST} is used, and it is taken as fossil CO2.")
    notes = [f"drivers.file is read region by region. {note}" for note in notes]
    notes.append("The GDP in drivers.file is taken as output with no further warming and no policy.")
    return Drivers(list(places), L, 1e6 * Q / L, gdp is OUTPUT["PPP"], emissions, notes, warnings)


def _series(settings: Settings, name: str, quantities: list[Quantity]) -> tuple[Quantity, dict[str, Reading]]:
    """The first of these quantities that the file has for any region."""
    for quantity in quantities:
        readings = read_by_place(settings.drivers.file, name, quantity, Choice.of(settings.drivers), optional=True)
        readings.pop(WORLD, None)
        if readings:
            return quantity, readings
    raise InputError(
        f"drivers.file has no series by region for {' or '.join(one.names[0] for one in quantities)}. Give an IAMC "
        "file with Population, and GDP|PPP or GDP|MER, or a table with the columns of dice/regional/drivers.csv."
    )


def _first(readings: dict[str, Reading]) -> Reading:
    return next(iter(readings.values()))


def _of(readings: dict[str, Reading], place: str, name: str, last: float = LAST) -> Series:
    if place not in readings:
        raise InputError(f"drivers.file has no {name} for {place}.")
    series = readings[place].series[name]
    if not (series.years[0] <= FIRST and last <= series.years[-1]):
        raise InputError(
            f"drivers.file has the {name} of {place} from {series.years[0]:g} to {series.years[-1]:g}. It must cover "
            f"{FIRST if last == FIRST else f'{FIRST} to {last:g}'}."
        )
    return series


def _at_knots(readings: dict[str, Reading], places: dict[str, str], name: str, warnings: list[str]) -> np.ndarray:
    """Growth is constant between a file's years."""
    rows, gaps = [], {}
    for region, place in places.items():
        series = _of(readings, place, name)
        if not (series.values > 0).all():
            raise InputError(f"drivers.file: the {name} of {place} must be above zero in every year.")
        rows.append(np.exp(np.interp(KNOT_YEARS, series.years, np.log(series.values))))
        for year, value in zip(series.years.tolist(), series.values.tolist(), strict=True):
            if FIRST <= year <= LAST:
                gaps[region, year] = abs(float(driver(rows[-1][None], year - FIRST, 0.0)) / value - 1)
    if gaps and gaps[worst := max(gaps, key=gaps.__getitem__)] > MOST_GAP:
        warnings.append(
            f"The model draws a smooth curve through {', '.join(map(str, KNOT_YEARS))}. For the {name} of {worst[0]} "
            f"in {worst[1]:g} that is {gaps[worst]:.0%} off drivers.file."
        )
    return np.array(rows)


def _to_dollars_of_2025(readings: dict[str, Reading], places: dict[str, str], warnings: list[str]) -> np.ndarray:
    units = [readings[place].units["GDP"] for place in places.values()]
    if any(unit.is_nominal for unit in units):
        raise InputError("drivers.file gives GDP in current prices. Give it in constant dollars.")
    if not all(unit.price_year for unit in units):
        warnings.append(f"drivers.file states no price year for GDP, so its dollars are taken as those of {FIRST}.")
    return np.array([inflation(unit.price_year or FIRST, FIRST) for unit in units])


def _checked(drivers: Drivers) -> Drivers:
    for (column, limits), knots in zip(QUANTITIES.items(), (drivers.population, drivers.income), strict=True):
        for name, values in zip(drivers.names, knots, strict=True):
            if not limits.lower <= values.min() <= values.max() <= limits.upper:
                raise InputError(
                    f"{column} of {name} goes from {values.min():.3g} to {values.max():.3g}, outside the range "
                    f"{limits.lower:g} to {limits.upper:g}. Check the units in drivers.file."
                )
            if (growth := np.abs(np.diff(np.log(values)) / np.diff(KNOT_YEARS))).max() > MOST_GROWTH:
                k = growth.argmax()
                raise InputError(
                    f"{column} of {name} goes from {values[k]:.4g} in {KNOT_YEARS[k]} to {values[k + 1]:.4g} in "
                    f"{KNOT_YEARS[k + 1]}, which is over {MOST_GROWTH:.0%} a year. Check the units."
                )
    return drivers
