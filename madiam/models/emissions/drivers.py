"""The paths that drive the module, and the years that they cover."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from madiam.control.grid import ROUNDING
from madiam.errors import InputError
from madiam.inputs import Choice, Quantity, Reading, Series, quantity_for, read_file, refuse_without_file
from madiam.inputs.reading import series_in
from madiam.record.record import FAILURES, Findings
from madiam.results.result import read_summary
from madiam.settings import Settings


def _quantity(column: str, unit: str, largest: float, *names: str, signed: bool = True) -> Quantity:
    own = quantity_for(column, unit)
    return replace(own, names=(*own.names, *names), lower=-largest if signed else 0.0, upper=largest)


def _emissions(column: str, *names: str) -> Quantity:
    return _quantity(column, "GtCO2/yr", 1e5, *names)


OUTPUT = _quantity("gross_output_tn_usd", "trillion USD/yr", 1e12, "output", "GDP", "GDP|PPP", "GDP|MER", signed=False)
SOURCES = {
    "energy": _emissions("energy_emissions_gtco2", "energy", "net energy emissions", "Emissions|CO2|Energy"),
    "land": _emissions("land_emissions_gtco2", "land", "land use", "land use emissions", "Emissions|CO2|AFOLU"),
    "industry": _emissions("industrial_emissions_gtco2", "Emissions|CO2|Energy and Industrial Processes"),
    "total": _emissions("emissions_gtco2", "total emissions", "Emissions|CO2"),
}
SUFFICIENT = (("energy", "land"), ("industry", "land"), ("industry", "total"))  # in order of preference


@dataclass(frozen=True)
class Drivers:
    """`series` holds `output` and one of the `SUFFICIENT` pairs."""

    origin: str
    series: dict[str, Series]
    said: Findings = field(default_factory=Findings)  # of a user's file
    price_year: int | None = None  # of output

    @property
    def span(self) -> tuple[float, float]:
        """The years that every series covers."""
        return max(s.years[0] for s in self.series.values()), min(s.years[-1] for s in self.series.values())


def read_drivers(settings: Settings) -> Drivers:
    refuse_without_file(settings.emissions)
    if settings.emissions.file is None:
        return _example(settings.example)
    if unused := sorted(key for key in settings.changed if key.startswith("example.")):
        raise InputError(f"{unused[0]} has no effect, because emissions.file replaces the example.")
    path, choice = Path(settings.emissions.file).expanduser(), Choice.of(settings.emissions)
    if path.is_dir():
        if read_summary(path)["status"] in FAILURES:
            raise InputError(f"The run in {path} found no answer, so it has no paths to use.")
        path /= "paths.csv"
    reading = _read(path, choice)
    said = Findings(notes=reading.notes, warnings=reading.warnings())
    return Drivers(str(path), reading.series, said, reading.units["output"].price_year)


def _read(path: Path, choice: Choice) -> Reading:
    """Output and one sufficient pair. A pair with the series that the user names comes first."""
    every = {"output": OUTPUT} | SOURCES
    found = series_in(path, every, choice)
    named = {name for given in (choice.column, choice.unit) if isinstance(given, Mapping) for name in given}
    pairs = [pair for pair in SUFFICIENT if set(pair) <= found]
    if not pairs:
        missing = "land" if {"energy", "industry"} & found else "energy"
        raise InputError(
            f"{path} has no {missing} emissions. Add a column {SOURCES[missing].column}, with zeros if there are "
            f"none, or say which it is, as in {choice.override('column', {missing: 'NAME'})}."
        )
    pair = max(pairs, key=lambda pair: len(named & set(pair)))
    return read_file(path, {name: every[name] for name in ("output", *pair)}, choice)


def _example(example: Settings) -> Drivers:
    years = np.array(example.years, dtype=float)
    if years.size < 2 or (np.diff(years) <= 0).any():
        raise InputError("example.years must be two or more increasing years.")
    series = {}
    for name in ("output", "energy", "land"):
        values = np.array(example[name], dtype=float)
        if values.size not in (1, years.size):
            raise InputError(f"example.{name} needs one value, or one for each of the {years.size} example.years.")
        series[name] = Series(years, np.broadcast_to(values, years.shape))
    return Drivers("the built-in example", series)


def grid(settings: Settings, drivers: Drivers) -> tuple[np.ndarray, Findings]:
    """The years of the run. Nothing is extrapolated: a default gives way to the data, and a user's value is refused."""
    time, (first, last), said = settings.time, drivers.span, Findings()
    if last <= first:
        raise InputError(f"The series of {drivers.origin} need two or more years in common.")
    covered = f"The series of {drivers.origin} cover {first:g} to {last:g}"
    start = time.start if "time.start" in settings.changed else max(time.start, first)
    if not first <= start < last:
        raise InputError(f"{covered}, so the run cannot start in {start:g}. Set time.start.")
    if start != time.start:
        said.warnings.append(f"{covered}, so the run starts in {start:g}, not {time.start:g}.")
    end = start + time.horizon
    if end > last + ROUNDING:
        if "time.horizon" in settings.changed:
            raise InputError(f"{covered}, so the run cannot end in {end:g}. Set time.horizon to {last - start:g}.")
        said.notes.append(f"{covered}, so the run is shorter than time.horizon.")
    elif end < last - ROUNDING:
        said.notes.append(f"{covered}. The run uses {start:g} to {end:g}; time.start and time.horizon choose that.")
    length = min(end, last) - start
    steps = int((length + ROUNDING) / time.step)
    if steps == 0:
        raise InputError(f"time.step is {time.step:g} years, and the whole run is only {length:g}.")
    years = np.round(start + time.step * np.arange(steps + 1.0), 9)
    if years[-1] < start + length - ROUNDING:
        said.notes.append(f"time.step does not divide the {length:g} years, so the run ends in {years[-1]:g}.")
    return years, said
