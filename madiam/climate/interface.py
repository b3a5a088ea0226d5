"""What an economy sees of a climate module, and how it gets the one that the settings name."""

from collections.abc import Callable, Sequence

import casadi as ca

from madiam.control.declaration import Declaration, Expression
from madiam.control.parameters import Parameters
from madiam.errors import InputError
from madiam.plugins import target
from madiam.settings import Settings
from madiam.units import CO2_PER_C

CARBON_SCALE = 100.0  # GtC
PREINDUSTRIAL_YEAR = 1750
LATEST_ZERO_START = 1915


class Climate:
    """A module declares its states when it is made, from their initial values. `drive` then gives their rates.

    In every module `sensitivity` is the equilibrium warming for doubled CO2.
    """

    STATES: tuple[str, ...]
    HAS_FORCING = False
    co2_per_c: Expression = CO2_PER_C
    warming: Expression  # K
    warming_rate: Expression  # K/yr
    co2_ppm: Expression
    note = ""  # from when warming is measured, and what the run leaves out

    def __init__(self, model: Declaration, p: Parameters, initial: Sequence[float], other_forcing: Expression) -> None:
        raise NotImplementedError

    def drive(self, emissions_gtc: Expression) -> None:
        raise NotImplementedError


def add_climate(
    model: Declaration,
    settings: Settings,
    other_forcing: Callable[[], Expression] | None = None,
    start: str = "spun_up",
) -> Climate:
    """`other_forcing` gives W/m2, and is called by the modules that have forcing. `start` is what `auto` means."""
    climate, year = settings.climate, model.grid.first_year
    module = target(climate)
    starts_at_zero = "start" in climate and (start if climate.start == "auto" else climate.start) == "zero"
    if starts_at_zero and year > LATEST_ZERO_START:
        raise InputError(f"climate.start=zero would ignore all carbon emitted before {year:g}. Take spun_up.")
    initial = [0.0] * len(module.STATES) if starts_at_zero else tabulated_state(climate, year, module.STATES)
    forcing = other_forcing() if other_forcing and module.HAS_FORCING else 0.0
    made = module(model, Parameters(model, climate), initial, forcing)
    since = year if starts_at_zero else PREINDUSTRIAL_YEAR
    add_climate_outputs(model, made.warming, made.co2_ppm, since)

    made.note = f"Warming is measured from {since:g}."
    if since > PREINDUSTRIAL_YEAR:
        made.note += " That is about 0.13 to 0.25 K less than warming since 1750, to which climate targets refer."
    if other_forcing and not module.HAS_FORCING:
        made.note += f" climate={climate.name} has CO2 only, so the model's other forcing is left out."
    if not starts_at_zero and "climate.fertilisation" in settings.changed:
        made.note += " The initial state was spun up with the preset's fertilisation, not with yours."
    return made


def tabulated_state(climate: Settings, year: float, names: Sequence[str]) -> list[float]:
    key = f"state_{year:g}"
    if key not in climate:
        years = ", ".join(name.removeprefix("state_") for name in climate if name.startswith("state_"))
        raise InputError(
            f"climate={climate.name} has no state for {year:g}, where this model starts; it has one for {years}. "
            "Choose another climate."
        )
    if len(climate[key]) != len(names):
        raise InputError(f"climate.{key} needs {len(names)} numbers: {', '.join(names)}.")
    return climate[key]


def add_climate_outputs(
    model: Declaration, warming: Expression, co2_ppm: Expression, since: float = PREINDUSTRIAL_YEAR
) -> None:
    model.output("co2_ppm", co2_ppm, "CO2 concentration", "ppm", ("Concentration|CO2", "ppm", 1.0))
    model.output("warming_k", warming, f"Warming since {since:g}", "K", ("Temperature|Global Mean", "K", 1.0))


def damage_share(model: Declaration, settings: Settings, warming: Expression, warming_rate: Expression) -> Expression:
    """The share of output that the chosen damage function destroys."""
    share = target(settings.damage)(warming, warming_rate, Parameters(model, settings.damage))
    if settings.get("scenario.has_damage", True):
        return share
    # Where a coefficient of zero does it, the equations stay those of other scenarios, and share their build.
    coefficient = model.parameters.get("damage.coefficient")
    return share if coefficient and ca.substitute(ca.SX(share), coefficient.symbol, ca.SX(0)).is_zero() else 0.0
