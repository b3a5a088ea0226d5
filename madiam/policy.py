"""The policies that every climate-economy model takes in the same way: a carbon tax, and limits."""

from itertools import pairwise
from typing import Literal

from madiam.control.declaration import Expression
from madiam.control.shapes import through
from madiam.errors import InputError
from madiam.model import Model
from madiam.units import CO2_PER_C

TAX_SOURCES = ("usd_per_tc", "usd_per_tco2", "file", "knots_usd_per_tc")
MOST_KNOTS = 2000
NO_LIMIT = {"warming": 100.0, "budget_gtco2": 1e6}
BUDGET_SCALE = 1000.0


def tax_source(model: Model) -> str | None:
    """Which of the ways to give a tax the user took."""
    given = [name for name in TAX_SOURCES if model.settings.tax[name] is not None]
    if len(given) > 1:
        raise InputError(f"tax.{given[0]} and tax.{given[1]} both give the tax. Keep one of them.")
    return given[0] if given else None


def tax_level(model: Model, default: float = 0.0) -> Expression:
    """The level of a tax that is given as one number, in $/tC."""
    tax = model.settings.tax
    if tax_source(model) == "usd_per_tco2":
        return CO2_PER_C * model.parameter("tax.usd_per_tco2", tax.usd_per_tco2, neutral=0.0)
    return model.parameter("tax.usd_per_tc", default if tax.usd_per_tc is None else tax.usd_per_tc, neutral=0.0)


def tax_path(model: Model) -> Expression | None:
    """A tax that is given year by year, in $/tC; None if it is not given so."""
    tax, source = model.settings.tax, tax_source(model)
    if source == "file":
        from madiam.inputs import CARBON_PRICE, read_series

        series = read_series(tax.file, {"the tax": CARBON_PRICE})["the tax"]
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


def early_tax_warnings(model: Model, first_tax: float) -> list[str]:
    """For a path that starts later than the model, and not at zero. `first_tax` is that of the model's first year."""
    first_year, start = model.grid.first_year, model.tax_path_start
    if start is None or start <= first_year or first_tax <= 0:
        return []
    return [
        f"The tax is levied from {first_year:g} on, because a path is constant before its first year, {start:g}. "
        "To start it later, begin the path with a zero."
    ]


def limit(model: Model, name: str) -> Expression:
    """The parameter `limits.warming` or `limits.budget_gtco2`; a number that no run comes near if it is not set."""
    value = model.settings.limits[name]
    return NO_LIMIT[name] if value is None else model.parameter(f"limits.{name}", value, neutral=NO_LIMIT[name])


def add_limits(model: Model, warming: Expression, emissions_gtco2: Expression, has_removal: bool = True) -> None:
    """`limits.warming` and `limits.budget_gtco2`, if they are set. Both hold at all times, with no overshoot."""
    limits = model.settings.limits
    if limits.warming is not None:
        model.constraint("warming limit", warming, upper=limit(model, "warming"), unit="K", setting="limits.warming")
    if limits.budget_gtco2 is not None:
        first_year = model.grid.first_year if limits.budget_from is None else limits.budget_from
        if first_year not in model.grid.years:
            nearest = min(model.grid.years, key=lambda year: abs(year - first_year))
            raise InputError(f"limits.budget_from must be a year of the time grid, such as {nearest:g}.")
        spent = model.state("budget spent", 0.0, scale=BUDGET_SCALE)
        counted = emissions_gtco2 * (model.start_year >= first_year)
        model.output("budget_spent_gtco2", spent, f"Emissions since {first_year:g}", "GtCO2")
        if model.grid.discrete:
            model.next(spent, spent + model.dt * counted)
            spent = spent + model.dt * counted  # so that the last period counts too
        else:
            model.rate(spent, counted)
        budget = limit(model, "budget_gtco2")
        # Without removal the last year implies all others, and hundreds of nearly equal rows would stall the solver.
        at: Literal["always", "end"] = "always" if has_removal or model.grid.discrete else "end"
        model.constraint(
            "carbon budget", spent, upper=budget, unit="GtCO2", scale=BUDGET_SCALE, at=at, setting="limits.budget_gtco2"
        )
        model.notes.append(f"The carbon budget counts all of the model's CO2 emissions from {first_year:g} on.")
