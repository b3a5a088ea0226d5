"""The policies that every climate-economy model takes in the same way: a carbon tax, and limits."""

import re
from itertools import pairwise
from typing import TYPE_CHECKING

import casadi as ca
import numpy as np

from madiam.control.declaration import Expression
from madiam.control.grid import ROUNDING
from madiam.control.shapes import through
from madiam.errors import InputError
from madiam.model import Model
from madiam.units import CO2_PER_C

if TYPE_CHECKING:
    from madiam.inputs import Series

TAX_SOURCES = ("usd_per_tc", "usd_per_tco2", "file", "knots_usd_per_tc")
MOST_KNOTS = 2000
NO_LIMIT = {"warming": 100.0, "budget_gtco2": 1e6, "co2_ppm": 1e5}
BUDGET_SCALE = 1000.0
PRICE_PAID = re.compile(r"'(Price\|Carbon|carbon_price_usd_per_tco2)")  # so defined in IAMC files, and in our own


def tax_source(model: Model) -> str | None:
    """Which of the ways to give a tax the user took.

    Args:
        model: A model whose config has /common/policy in its defaults list.

    Returns:
        The setting's name under `tax`, or None if no tax is given.

    Raises:
        InputError: Two settings give the tax.

    Example:
        >>> model = madiam.prepare("model=dice2016r", "tax.usd_per_tco2=50").model
        >>> tax_source(model)
        'usd_per_tco2'
    """
    given = [name for name in TAX_SOURCES if model.settings.tax[name] is not None]
    if len(given) > 1:
        raise InputError(f"tax.{given[0]} and tax.{given[1]} both give the tax. Keep one of them.")
    return given[0] if given else None


def tax_level(model: Model, default: float = 0.0) -> Expression:
    """The level of a tax that is given as one number.

    Args:
        model: A model whose config has /common/policy in its defaults list.
        default: The level if the user gives none, in USD/tC.

    Returns:
        The level in USD/tC, as an expression of a parameter.

    Example:
        >>> model = madiam.prepare("model=dice2016r", "tax.usd_per_tco2=50").model
        >>> print(tax_level(model))
        (3.664*tax.usd_per_tco2)
    """
    tax = model.settings.tax
    if tax_source(model) == "usd_per_tco2":
        return CO2_PER_C * model.parameter("tax.usd_per_tco2", tax.usd_per_tco2, neutral=0.0)
    return model.parameter("tax.usd_per_tc", default if tax.usd_per_tc is None else tax.usd_per_tc, neutral=0.0)


def tax_path(model: Model) -> Expression | None:
    """A tax that is given year by year, by `tax.file` or by knots.

    Args:
        model: A model whose config has /common/policy in its defaults list.

    Returns:
        The tax in USD/tC as an expression of time, linear between its years and constant beyond them. None if the
        tax is not given so.

    Raises:
        InputError: The file cannot be used, the knots do not fit their years, or there are more than 2,000 years.

    Example:
        >>> model = madiam.prepare("model=dice2016r", "tax.knot_years=[2020,2050]", "tax.knots_usd_per_tc=[0,90]").model
        >>> ca.depends_on(tax_path(model), model.t)
        True
    """
    tax, source = model.settings.tax, tax_source(model)
    if source == "file":
        series = _read_tax(model)
        years = series.years.tolist()
        values = [model.parameter("tax.factor", tax.factor, neutral=0.0) * value for value in series.values.tolist()]
    elif source == "knots_usd_per_tc":
        years, levels = tax.knot_years, tax.knots_usd_per_tc
        if not (isinstance(years, list) and isinstance(levels, list) and len(years) == len(levels) > 0):
            raise InputError("tax.knot_years and tax.knots_usd_per_tc must be two lists of the same length.")
        if any(later <= earlier for earlier, later in pairwise(years)):
            raise InputError("tax.knot_years must increase.")
        values = [model.parameter(f"tax.knots_usd_per_tc.{i}", level, neutral=0.0) for i, level in enumerate(levels)]
    else:
        return None
    if len(years) > MOST_KNOTS:
        raise InputError(f"tax.{source} gives the tax in {len(years)} years; the limit is {MOST_KNOTS}.")
    model.tax_path_start = years[0]
    return through(model, years, values)


def _read_tax(model: Model) -> "Series":
    from madiam.inputs import CARBON_PRICE, Choice, read_file

    tax = model.settings.tax
    try:
        reading = read_file(tax.file, {"the tax": CARBON_PRICE}, Choice.of(tax))
    except InputError as error:  # what MADIAM's late tonnes pay is beyond any tax
        if "outside the range" in str(error) and (doubts := _of_another_basis(model, str(error), [])):
            raise InputError(f"{error} {doubts[0]}") from error
        raise
    doubts = reading.warnings(model.price_year) + _of_another_basis(model, " ".join(reading.notes), reading.unused)
    model.notes += [note for note in reading.notes if note not in model.notes]
    model.warnings += [text for text in doubts if text not in model.warnings]
    return reading.series["the tax"]


def _of_another_basis(model: Model, said: str, other_series: list[str]) -> list[str]:
    """MADIAM's tax is a rate that grows with output, and no price paid. `said` names the series that was read."""
    if model.tax_basis and PRICE_PAID.search(said):
        return [
            f"tax.file gives the price that a tonne pays, but this model takes it as a rate {model.tax_basis} and lets "
            "it grow with output, so a tonne pays another price. To repeat one of its own runs, give that run's "
            "paths.csv. For a plain price, use model=madiam2025."
        ]
    is_madiams_paths = "'tax_usd_per_tc'" in said and "shadow_price_usd_per_tc" in other_series
    if not model.tax_basis and (is_madiams_paths or "tax at the output of" in said):
        return [
            "tax.file gives MADIAM's rate at the output of 2000, which there grows with output. This model takes it as "
            "a plain price, so it is another policy. The price that was paid is carbon_price_usd_per_tco2."
        ]
    return []


def early_tax_warnings(model: Model, first_tax: float, first_year: float | None = None) -> list[str]:
    """Warn of a tax path that starts later than the model and not at zero.

    Args:
        model: A model that has called `tax_path`.
        first_tax: The tax in the first year, in any unit.
        first_year: The first in which a tax acts; by default the model's first.

    Returns:
        The warnings, if there are any.

    Example:
        >>> model = madiam.prepare("model=dice2016r", "tax.knot_years=[2030]", "tax.knots_usd_per_tc=[100]").model
        >>> early_tax_warnings(model, first_tax=100)
        ['The tax is levied from 2015 on, ...']
    """
    first_year, start = first_year or model.grid.first_year, model.tax_path_start
    if start is None or start <= first_year or first_tax <= 0:
        return []
    return [
        f"The tax is levied from {first_year:g} on, because a path is constant before its first year, {start:g}. "
        "To start it later, begin the path with a zero.",
    ]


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
    """Hold a model to `limits.warming` and `limits.budget_gtco2`, if they are set.

    Warming may pass its limit only before `limits.warming_from`. The budget is as in `add_budget`.

    Args:
        model: A model whose config has /common/policy in its defaults list.
        warming: The model's warming, in K.
        emissions_gtco2: The model's CO2 emissions, in GtCO2/yr.
        has_removal: Whether they can be negative. If not, a budget needs checking only at the end.

    Raises:
        InputError: A year of a limit is not on the time grid, or the budget ends before it starts.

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
    end = "on" if last_year is None else f"until the start of {last_year:g}. Later ones are not limited by it"
    model.notes.append(f"The carbon budget counts all of the model's CO2 emissions from {first_year:g} {end}.")


def _grid_year(model: Model, name: str, years: np.ndarray) -> float | None:
    year = model.settings.limits.get(name)  # a user's own config may not have the setting
    if year is not None and abs((nearest := years[abs(years - year).argmin()]) - year) > ROUNDING:
        raise InputError(f"limits.{name} must be a year of the time grid, such as {nearest:g}.")
    return year
