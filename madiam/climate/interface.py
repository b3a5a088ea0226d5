"""What an economy sees of a climate module, and how it gets the one that the settings name."""

from collections.abc import Callable, Sequence
from typing import Any

import casadi as ca

from madiam.control.declaration import Declaration, Expression
from madiam.control.parameters import Parameters
from madiam.errors import InputError
from madiam.plugins import target
from madiam.settings import Settings
from madiam.units import CO2_PER_C, GTC_PER_PPM

CARBON_SCALE = 100.0  # GtC
DOUBLING_FORCING = 3.93  # W/m2 (IPCC AR6), for the modules that count in doublings of CO2
PREINDUSTRIAL_YEAR = 1750
PARIS_REFERENCE = "1850-1900"
LATEST_ZERO_START = 1915
HOLD_YEARS = 50.0  # in which the forcing that holds the start falls by a factor of e


class Climate:
    """The base of a climate module, which turns CO2 emissions into concentration and warming.

    A module declares its states when it is made, and sets `warming` (K), `warming_rate` (K/yr) and `co2_ppm`.
    `drive` then gives it the emissions. `STATES` names the states in the order of the config's `state_<year>`, and
    `HAS_FORCING` says whether it takes the model's other forcing. Its setting `sensitivity` is the equilibrium warming
    for doubled CO2.

    Args:
        model: Where the states are declared.
        p: The `climate` settings, as parameters.
        initial: The states' first values.
        other_forcing: Of all but CO2, in W/m2.

    Example:
        >>> class Cumulative(Climate):
        ...     STATES = ("G",)
        ...     def __init__(self, model, p, initial, other_forcing):
        ...         self.model, self.G = model, model.state("G", initial[0], scale=1000)
        ...         self.warming, self.warming_rate, self.co2_ppm = 0.00165 * self.G, 0.0, 278 + 0.2 * self.G
        ...     def drive(self, emissions_gtc):
        ...         self.model.rate(self.G, emissions_gtc)
        >>> Cumulative(model, None, [700.0], 0.0).warming
        SX((0.00165*G))
    """

    STATES: tuple[str, ...]
    HAS_FORCING = False
    co2_per_c: Expression = CO2_PER_C
    gtc_per_ppm: Expression = GTC_PER_PPM
    warming: Expression  # K
    warming_rate: Expression  # K/yr
    co2_ppm: Expression
    note = ""  # from when warming is measured, and what the run leaves out

    def __init__(self, model: Declaration, p: Parameters, initial: Sequence[float], other_forcing: Expression) -> None:
        raise NotImplementedError

    @classmethod
    def equilibrium(cls, climate: Settings) -> list[float]:
        """The states before any emissions, for these `climate` settings. By default they are all zero."""
        return [0.0] * len(cls.STATES)

    def drive(self, emissions_gtc: Expression) -> None:
        """Give the carbon states their rates, for all CO2 emissions in GtC/yr."""
        raise NotImplementedError


def declare_boxes(model: Declaration, names: Sequence[str], initial: Sequence[float]) -> list[Expression]:
    """A module's states. Those of warming (T) and of sea level (s) are of order one, and all others are carbon."""
    pairs = zip(names, initial, strict=True)
    return [model.state(name, value, scale=1.0 if name[0] in "Ts" else CARBON_SCALE) for name, value in pairs]


def relax(model: Declaration, boxes: Sequence[Expression], targets: Sequence[Expression], times: Any) -> Expression:
    """dx_j/dt = (target_j - x_j)/time_j for each box. Returns the rate of their sum."""
    rates = [(target - box) / time for box, target, time in zip(boxes, targets, times, strict=True)]
    for box, rate in zip(boxes, rates, strict=True):
        model.rate(box, rate)
    return sum(rates)


class Copies(Climate):
    """A climate as each player of a game sees it. Its quantities are vectors, whose items agree in a solution."""

    def __init__(self, copies: Sequence[Climate]) -> None:
        self._copies, self.co2_per_c, self.gtc_per_ppm = copies, copies[0].co2_per_c, copies[0].gtc_per_ppm
        self.STATES, self.HAS_FORCING = copies[0].STATES, copies[0].HAS_FORCING
        for name in ("warming", "warming_rate", "co2_ppm"):
            setattr(self, name, ca.vertcat(*(getattr(copy, name) for copy in copies)))

    def drive(self, emissions_gtc: Expression) -> None:
        for i, copy in enumerate(self._copies):
            copy.drive(item_of(emissions_gtc, i))


def item_of(value: Expression, player: int) -> Expression:
    """A player's item of a vector, or a value that holds for all."""
    return value[player] if isinstance(value, ca.SX | ca.DM) and value.numel() > 1 else value


def in_first_year(model: Declaration, value: Expression) -> Expression:
    """The value that an expression of time and states has at the start of a run.

    Args:
        model: It has declared those states, with their initial values.
        value: The expression.

    Returns:
        An expression of parameters alone.

    Example:
        >>> in_first_year(model, 2 * model.state("forest", 5.0) + model.t)
        SX(10)
    """
    states = [state for state in model.states if state.start is not None]
    symbols, values = (ca.vertcat(*(getattr(state, name) for state in states)) for name in ("symbol", "start"))
    return ca.substitute(ca.SX(value), ca.vertcat(model.t, symbols), ca.SX(ca.vertcat(0, values)))


def add_climate(
    model: Declaration,
    settings: Settings,
    other_forcing: Callable[[], Expression] | None = None,
    start: str = "spun_up",
    hold_start: bool = False,
    warming_today: Expression | None = None,
) -> Climate:
    """Put the climate that the settings name into a model, with the columns `co2_ppm` and `warming_k`.

    Args:
        model: A model in continuous time. The climate starts from its state for that model's first year. In a `Game`
            each player gets a copy, so that warming is a vector, and forcing and emissions may be.
        settings: The run's settings, with their `climate` group.
        other_forcing: Gives the forcing of all but CO2, in W/m2. Only a module with `HAS_FORCING` calls it.
        start: What `climate.start=auto` means: "spun_up" from 1750, or "zero".
        hold_start: Today's warming is known, whatever the sensitivity S. If true, a forcing of
            (S0/S - 1) F exp(-t/50) keeps the first rate of warming what it is at the preset's sensitivity S0.
            S0 and F are the settings `state_sensitivity` and `forcing_<year>`.
        warming_today: The observed warming of the first year since 1850-1900, in K. If it is given, `warming` is that
            plus the module's warming since the first year. The carbon cycle keeps the module's own.

    Returns:
        The module. Call its `drive`, and show its `note`.

    Raises:
        InputError: The climate has no state for the first year, or a start from zero would be too late.

    Example:
        >>> climate = add_climate(model, madiam.prepare("model=dice").settings, lambda: 0.5, hold_start=True)
        >>> climate.drive(10 * (1 - u))
        >>> list(model.outputs)[-2:]
        ['co2_ppm', 'warming_k']
    """
    climate, year = settings.climate, model.grid.first_year
    module, p = target(climate), Parameters(model, climate)
    starts_at_zero = "start" in climate and (start if climate.start == "auto" else climate.start) == "zero"
    if starts_at_zero and year > LATEST_ZERO_START:
        raise InputError(f"climate.start=zero would ignore all carbon emitted before {year:g}. Take spun_up.")
    initial = [0.0] * len(module.STATES) if starts_at_zero else tabulated_state(climate, year, module.STATES)
    forcing = other_forcing() if other_forcing and module.HAS_FORCING else 0.0
    is_held = hold_start and "state_sensitivity" in climate and f"forcing_{year:g}" in climate
    if is_held:
        gap = (climate.state_sensitivity / p.sensitivity - 1) * climate[f"forcing_{year:g}"]
        forcing = forcing + gap * ca.exp(-model.t / HOLD_YEARS)
    made = _declared(model, lambda owner, player: module(owner, p, initial, item_of(forcing, player)))
    since = f"{year:g}" if starts_at_zero else reference_period(climate, year)
    if warming_today is not None:
        made.warming, since = made.warming + (warming_today - in_first_year(model, made.warming)), PARIS_REFERENCE
    add_climate_outputs(model, item_of(made.warming, 0), item_of(made.co2_ppm, 0), since)

    made.note = f"Warming is measured from {since}."
    if warming_today is not None:
        made.note += f" It starts from the observed warming of {year:g}, and changes as in climate={climate.name}."
    elif starts_at_zero and year > PREINDUSTRIAL_YEAR:
        made.note += " That is about 0.13 to 0.25 °C less than warming since 1750."
    if other_forcing and not module.HAS_FORCING:
        made.note += f" climate={climate.name} has CO2 only, so the model's other forcing is left out."
    if not starts_at_zero and "climate.fertilisation" in settings.changed:
        made.note += " The initial state was spun up with the preset's fertilisation, not with yours."
    if is_held:
        made.note += (
            f" With a sensitivity other than {climate.state_sensitivity:.3g} °C, a forcing that fades over "
            f"{HOLD_YEARS:g} years keeps the warming of {year:g} from jumping. It stands for the doubt about how much "
            "aerosols cool today."
        )
    elif hold_start:
        made.note += (
            f" climate={climate.name} lacks state_sensitivity or forcing_{year:g}, so with another sensitivity its "
            "warming may jump in the first years."
        )
    return made


def _declared(model: Any, declare: Callable[[Any, int], Climate]) -> Climate:
    if not hasattr(model, "copies"):
        return declare(model, 0)
    copies = model.copies(declare)
    return Copies(copies) if copies[1:] else copies[0]


def reference_period(climate: Settings, year: float) -> str:
    """The year or period from which a climate's state for a year measures warming: its `since_<year>`, or 1750.

    Args:
        climate: The `climate` group of the settings.
        year: That of the state.

    Returns:
        Such as "1900" or "1850-1900".

    Example:
        >>> reference_period(settings.climate, 2015)
        '1900'
    """
    return str(climate.get(f"since_{year:g}", PREINDUSTRIAL_YEAR))


def tabulated_state(climate: Settings, year: float, names: Sequence[str]) -> list[float]:
    """A climate's state on 1 January of a year, from its config.

    Args:
        climate: The `climate` group of the settings.
        year: A calendar year.
        names: The module's states.

    Returns:
        A value for each name, in that state's unit.

    Raises:
        InputError: The config has no such state, or one of another length.

    Example:
        >>> tabulated_state(settings.climate, 2015, "MUVTZ")
        [851.0, 460.0, 1740.0, 0.85, 0.0068]
    """
    key = f"state_{year:g}"
    if key not in climate:
        years = ", ".join(name[-4:] for name in climate if name.startswith("state_") and name[-4:].isdigit())
        raise InputError(
            f"climate={climate.name} has no state for {year:g}, where this model starts; it has one for "
            f"{years or 'no year'}. Choose another climate."
        )
    if len(climate[key]) != len(names):
        raise InputError(f"climate.{key} needs {len(names)} numbers: {', '.join(names)}.")
    return climate[key]


def add_climate_outputs(
    model: Declaration, warming: Expression, co2_ppm: Expression, since: float | str = PREINDUSTRIAL_YEAR
) -> None:
    """Give a model that writes its own climate the usual columns, `co2_ppm` and `warming_k`.

    Args:
        model: The model. It gets `warming_since` too.
        warming: In K.
        co2_ppm: The concentration, in ppm.
        since: The year from which warming is measured, or years such as "1850-1900".

    Example:
        >>> add_climate_outputs(model, x, 278 + 100 * x, since=1900)
        >>> model.outputs["warming_k"].label
        'Warming since 1900'
    """
    model.output("co2_ppm", co2_ppm, "CO2 concentration", "ppm", ("Concentration|CO2", "ppm", 1.0))
    period = since if isinstance(since, str) else f"{since:g}"
    vars(model)["warming_since"] = period
    model.output("warming_k", warming, f"Warming since {period}", "K", ("Temperature|Global Mean", "K", 1.0))
