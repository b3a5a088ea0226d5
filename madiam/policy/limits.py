"""Limits that the optimiser obeys: a ceiling on warming or concentration, and a carbon budget."""

import casadi as ca
import numpy as np

from madiam.control.declaration import Expression
from madiam.control.grid import ROUNDING
from madiam.control.problem import Solution
from madiam.errors import InputError
from madiam.instruments import Instrument, article
from madiam.model import Model

NO_LIMIT = {"warming": 100.0, "budget_gtco2": 1e6, "co2_ppm": 1e5, "net_zero_year": 1e4}
BUDGET_SCALE = 1000.0
# GtCO2/yr. At exactly zero the limit would coincide with a cap of 100% on abatement, and leave the SCC undetermined.
NET_ZERO = 1e-3


def limit(model: Model, name: str) -> Expression:
    """The level of a limit, as for a first guess that depends on it.

    Args:
        model: A model whose config has /common/policy in its defaults list.
        name: Its setting under `limits`: "warming" (K), "budget_gtco2" or "co2_ppm".

    Returns:
        Its parameter. If it is not set, its neutral value: a number that no run comes near.

    Example:
        >>> model = madiam.prepare("model=dice2016r", "limits.warming=3").model
        >>> print(limit(model, "warming"), limit(model, "budget_gtco2"))
        limits.warming 1000000.0
    """
    value = model.settings.limits[name]
    return NO_LIMIT[name] if value is None else model.parameter(f"limits.{name}", value, neutral=NO_LIMIT[name])


def add_limits(model: Model, warming: Expression, emissions_gtco2: Expression, has_removal: bool = True) -> None:
    """Hold a model to `limits.warming`, `limits.budget_gtco2` and `limits.net_zero_year`, if they are set.

    Warming may pass its limit only before `limits.warming_from`. The budget is as in `add_budget`.

    Args:
        model: A model whose config has /common/policy in its defaults list.
        warming: The model's warming, in K.
        emissions_gtco2: The model's CO2 emissions, in GtCO2/yr.
        has_removal: Whether they can be negative. If not, a budget needs checking only at the end.

    Raises:
        InputError: A year of a limit is not on the time grid, the budget ends before it starts, or net zero is
            asked of a model with no removal.

    Example:
        >>> model.settings = model.settings.replace({"limits": {"warming": 2, "budget_gtco2": 500}})
        >>> add_limits(model, warming=x, emissions_gtco2=u)
        >>> [constraint.name for constraint in model.limits]
        ['warming limit', 'carbon budget']
    """
    if model.settings.limits.warming is not None:
        add_ceiling(model, "warming limit", warming, "warming", "warming_from", unit="K")
    if model.settings.limits.budget_gtco2 is not None:
        add_budget(model, emissions_gtco2, has_removal)
    if (year := _grid_year(model, "net_zero_year", model.grid.years)) is not None:
        if not has_removal:
            raise InputError("limits.net_zero_year needs a model that can remove carbon, such as model=netzero.")
        _add_net_zero(model, emissions_gtco2, year)


def add_ceiling(
    model: Model, name: str, value: Expression, level: str, start: str, *, unit: str, scale: float = 1.0
) -> None:
    """Hold a value under a limit that the user has set, at all times or from a given year on.

    Args:
        model: A model whose config has /common/policy in its defaults list.
        name: The constraint's name in messages.
        value: What is limited.
        level, start: The settings under `limits` that give the ceiling, as for `limit`, and its first year.
        unit, scale: The unit of the value, and its typical size.

    Raises:
        InputError: The year is not on the time grid.

    Example:
        >>> model.settings = model.settings.replace({"limits": {"co2_ppm": 450, "co2_from": 2030}})
        >>> add_ceiling(model, "CO2 ceiling", x, "co2_ppm", "co2_from", unit="ppm", scale=100)
        >>> model.notes
        ['The CO2 ceiling holds from 2030 on, and may be passed before then.']
    """
    upper = limit(model, level)
    if (first_year := _grid_year(model, start, model.grid.years)) is not None:
        upper = ca.if_else(model.year >= first_year - ROUNDING, upper, NO_LIMIT[level])
        model.notes.append(f"The {name} holds from {first_year:g} on, and may be passed before then.")
    model.constraint(name, value, upper=upper, unit=unit, scale=scale, setting=f"limits.{level}")
    _register(model, name, level, unit, first_year)


def add_budget(model: Model, emissions_gtco2: Expression, has_removal: bool = True) -> None:
    """Hold cumulative emissions under `limits.budget_gtco2`, and add them as the column `budget_spent_gtco2`.

    Emissions count from `limits.budget_from` until the start of `limits.budget_until`, by default over the whole run.
    The budget holds in every year of that window, so later removal cannot make up for passing it.

    Args:
        model: A model whose config has /common/policy in its defaults list.
        emissions_gtco2: The model's CO2 emissions, in GtCO2/yr.
        has_removal: Whether they can be negative. If not, a budget needs checking only at the end.

    Raises:
        InputError: A year is not on the time grid, or the window ends before it starts.

    Example:
        >>> model.settings = model.settings.replace({"limits": {"budget_gtco2": 500, "budget_until": 2030}})
        >>> add_budget(model, emissions_gtco2=u)
        >>> model.outputs["budget_spent_gtco2"].label
        'Emissions from 2025 until 2030'
    """
    grid = model.grid
    first_year = _grid_year(model, "budget_from", grid.years) or grid.first_year
    last_year = _grid_year(model, "budget_until", grid.first_year + np.array(grid.times))
    if last_year is not None and last_year <= first_year:
        raise InputError(f"limits.budget_until is {last_year:g}; it must be after the budget's start, {first_year:g}.")
    is_open = 1 if last_year is None else model.start_year < last_year - ROUNDING
    counted = emissions_gtco2 * (model.start_year >= first_year - ROUNDING) * is_open
    spent = model.state("budget spent", 0.0, scale=BUDGET_SCALE)
    since = f"since {first_year:g}" if last_year is None else f"from {first_year:g} until {last_year:g}"
    model.output("budget_spent_gtco2", spent, f"Emissions {since}", "GtCO2")
    if grid.discrete:
        model.next(spent, spent + model.dt * counted)
        spent = spent + model.dt * counted  # so that the last period counts too
    else:
        model.rate(spent, counted)
    # Hundreds of nearly equal rows would stall the solver. Without removal the last year implies all others, and
    # the years after the window only repeat its end.
    budget, at_all_times = limit(model, "budget_gtco2"), has_removal or grid.discrete
    if last_year is not None:
        holds = is_open if at_all_times else is_open * (model.year >= last_year - ROUNDING)
        budget = ca.if_else(holds, budget, NO_LIMIT["budget_gtco2"])
    model.constraint(
        "carbon budget",
        spent,
        upper=budget,
        unit="GtCO2",
        scale=BUDGET_SCALE,
        at="always" if at_all_times or last_year is not None else "end",
        setting="limits.budget_gtco2",
    )
    _register(model, "carbon budget", "budget_gtco2", "GtCO2", first_year, last_year)
    end = "on" if last_year is None else f"until the start of {last_year:g}. Later ones are not limited by it"
    model.notes.append(f"The carbon budget counts all of the model's CO2 emissions from {first_year:g} {end}.")


def _add_net_zero(model: Model, emissions_gtco2: Expression, year: float) -> None:
    key = "limits.net_zero_year"
    holds = model.year >= model.parameter(key, year, neutral=NO_LIMIT["net_zero_year"]) - ROUNDING
    upper = ca.if_else(holds, NET_ZERO, NO_LIMIT["budget_gtco2"])
    model.constraint("limit of net zero", emissions_gtco2, upper=upper, unit="GtCO2/yr", scale=10)

    def words(solution: Solution) -> str:
        return f"a limit of net zero CO2 from {solution.values[key]:g} on"

    model.register(Instrument("net zero", (key,), words, is_limit=True))


def _grid_year(model: Model, name: str, years: np.ndarray) -> float | None:
    year = model.settings.limits.get(name)  # a user's own config may not have the setting
    if year is not None and abs((nearest := years[abs(years - year).argmin()]) - year) > ROUNDING:
        raise InputError(f"limits.{name} must be a year of the time grid, such as {nearest:g}.")
    return year


def _register(model: Model, name: str, level: str, unit: str, first: float | None, last: float | None = None) -> None:
    key, shown = f"limits.{level}", "°C" if unit == "K" else unit
    span = f"from {first or model.grid.first_year:g} " + (f"until {last:g}" if last else "on")

    def size(solution: Solution) -> str:
        return f"{article(name)}{name} of {solution.values[key]:,g} {shown}"

    def brief(solution: Solution) -> str:
        return f"{size(solution)} {span}" if last or (first or 0) > model.grid.first_year else size(solution)

    model.register(
        Instrument(name, (key,), lambda run: f"{size(run)} {span}", brief, level=key, unit=unit, is_limit=True)
    )
