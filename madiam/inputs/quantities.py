"""What a series is called, and the units it may come in."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from madiam.inputs.names import key
from madiam.units import CO2_PER_C


@dataclass(frozen=True)
class Quantity:
    """What to look for in a file: a series' names, and the units that it may come in.

    Attributes:
        names: Those of columns or IAMC variables, without their unit.
        units: For each accepted unit, the factor that converts it to the wanted one. "" allows a header with no unit.
        lower, upper: The bounds of the converted values.
        any_name: Whether a file's only series needs just a unit.
        column: The header that a run's paths.csv gives it, which stands for the wanted unit.

    Example:
        >>> from pathlib import Path
        >>> _ = Path("forest.csv").write_text("year,Area (kha)\\n2020,1500")
        >>> area = Quantity(("area",), {"Mha": 1.0, "kha": 0.001}, lower=0)
        >>> madiam.inputs.read_series("forest.csv", {"area": area})["area"].values
        array([1.5])
    """

    names: tuple[str, ...]
    units: Mapping[str, float] = field(hash=False)
    lower: float = -math.inf
    upper: float = math.inf
    any_name: bool = False
    column: str | None = None

    @cached_property
    def spellings(self) -> dict[str, str]:
        """The accepted units by their keys."""
        return {key(unit): unit for unit in reversed(list(self.units))}

    @cached_property
    def factors(self) -> dict[str, float]:
        return {unit: self.units[spelling] for unit, spelling in self.spellings.items()}

    @cached_property
    def name_keys(self) -> list[str]:
        """The keys of the names, shortest first, which leaves the longest unit."""
        return sorted({key(name) for name in self.names}, key=len)

    @cached_property
    def is_money(self) -> bool:
        return any("usd" in unit for unit in self.spellings)


def _carbon(suffix: str) -> dict[str, float]:
    masses = {"Gt": 1.0, "Pg": 1.0, "Mt": 1e-3, "Tg": 1e-3, "kt": 1e-6}
    gases = {"C": 1.0, "CO2": 1 / CO2_PER_C}
    return {f"{mass}{gas}{suffix}": masses[mass] * gases[gas] for mass in masses for gas in gases}


def _money(suffix: str) -> dict[str, float]:
    scales = {"trillion": 1.0, "billion": 1e-3, "million": 1e-6, "tn": 1.0, "trn": 1.0, "T": 1.0, "bn": 1e-3}
    return {form.format(scale) + suffix: size for form in ("{} USD", "USD {}") for scale, size in scales.items()}


SHARE = {"share": 1.0, "%": 0.01, "": 1.0, "1": 1.0, "fraction": 1.0, "dimensionless": 1.0}
PRICE = {"USD/tC": 1.0, "USD/tCO2": CO2_PER_C, "USD/tCO2e": CO2_PER_C, "USD/tCO2eq": CO2_PER_C}
# Each family gives its units' sizes. A yearly flow may leave out "/yr", as column names do; a stock may not add it.
FAMILIES = (
    SHARE,
    PRICE,
    {"K": 1.0, "°C": 1.0, "kelvin": 1.0},  # of warming, so there is no offset
    {"ppm": 1.0, "ppmv": 1.0, "ppb": 1e-3},
    _carbon(""),
    _carbon("/yr") | _carbon(""),
    _money(""),
    _money("/yr") | _money(""),
)
# Publishers also count in single tonnes and dollars. Each family with one of these units gains the small one.
SMALL = {"GtC": ("tC", 1e-9), "GtCO2": ("tCO2", 1e-9), "trillion USD": ("USD", 1e-12)}
UNSCALED = re.compile(r"(tc|tco2|usd)(peryr)?")
KNOWN_UNITS = {key(unit) for family in FAMILIES for unit in family}
SHARE_LIMIT = 2.0  # abatement may pass 1, but 25 is a percentage that lost its sign

CARBON_PRICE = Quantity(
    names=("tax", "carbon tax", "carbon price", "Price|Carbon", "CO2 price", "CO2 tax", "tax rate", "price", ""),
    units=PRICE,
    lower=0.0,
    upper=1e6,
    any_name=True,
)


def quantity_for(column: str, unit: str, iamc: str | tuple[str, str, float] | None = None) -> Quantity:
    """The quantity in a model's output column, with all the units of its kind.

    Args:
        column: The column's name.
        unit: Its unit, to which a file's values are converted.
        iamc: Its IAMC variable, or that with its unit and the factor that converts to it.

    Returns:
        What `read_series` takes.

    Example:
        >>> quantity_for("emissions_gtc", "GtC/yr").units["MtC/yr"]
        0.001
    """
    units, is_share = {unit: 1.0}, key(unit) in ("share", "fraction")
    for family in FAMILIES:
        size = next((size for name, size in family.items() if key(name) == key(unit)), None)
        if size is not None:
            units |= {name: other / size for name, other in family.items()}
            break
    names = [column]
    if not is_share:  # the wage share is not the wage
        endings = {key(name) for name in units} | {key(unit).removesuffix("peryr")}
        names += [column[: cut.start()] for cut in re.finditer("_", column) if key(column[cut.end() :]) in endings][:1]
    for large, (small, ratio) in SMALL.items() if size is not None else ():
        units |= {small + per: units[large + per] * ratio for per in ("", "/yr") if large + per in units}
    if isinstance(iamc, tuple):
        iamc, iamc_unit, factor = iamc
        if key(iamc_unit) not in map(key, units):
            units[iamc_unit] = 1 / factor
    # A bare name is taken at its word only where it has a unit in it, or where there is no other unit to mistake.
    own = column if len(names) > 1 or size is None else None
    limit = SHARE_LIMIT if is_share else math.inf
    return Quantity((*names, *([iamc] if iamc else [])), units, -limit, limit, column=own)
