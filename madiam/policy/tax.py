"""The carbon tax: the ways in which users give it, and its entry among a model's instruments."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from madiam.control.declaration import Expression
from madiam.control.problem import Solution
from madiam.control.shapes import through
from madiam.errors import InputError
from madiam.instruments import TAX, Instrument
from madiam.model import Model
from madiam.policy.paths import given_knots, warn_of_coarse_grid
from madiam.units import CO2_PER_C

if TYPE_CHECKING:
    from madiam.inputs import Series

TAX_SOURCES = ("usd_per_tc", "usd_per_tco2", "file", "knots_usd_per_tc", "knots_usd_per_tco2")
LEVELS = {"tax.usd_per_tco2": "USD/tCO2", "tax.usd_per_tc": "USD/tC"}
KNOTS = {"knots_usd_per_tc": 1.0, "knots_usd_per_tco2": CO2_PER_C}  # and the factor to USD/tC
SHAPE = ("growth", "growth_until", "ramp_start", "ramp_end", "reinvest", "to_business", "leverage")
HIGHEST = 3000.0  # USD/tCO2
TOLD_UNTIL = 2100  # a later peak says little of a policy
PRICES_PAID = ("price|carbon", "carbon_price_usd_per_tco2")  # so defined in IAMC files, and in our own
INDEXED_RATE, ITS_SHADOW_PRICE = "tax_usd_per_tc", "shadow_price_usd_per_tc"  # columns of MADIAM's paths.csv
INDEXED_VARIABLE = "tax at the output of"  # in its iamc.csv


def register_tax(model: Model, **fields: Any) -> None:
    """Enter the tax among a model's instruments. `tax_source`, `tax_level` and `tax_path` do so with the usual words.

    Args:
        model: A model whose config has /common/policy in its defaults list.
        fields: Those of `Instrument` that differ from the usual, such as `describe`.

    Example:
        >>> register_tax(case.model, unit="USD_2010/tCO2")
        >>> case.model.instruments["tax"].level
        'tax.usd_per_tco2'
    """
    names = list(model.settings.tax)  # a config of an earlier release has fewer
    usual = Instrument(
        TAX,
        (*LEVELS, "tax.factor", *(f"tax.{name}" for name in KNOTS)),
        describe=_described,
        brief=lambda solution: f"a carbon tax of {tax_size(solution)}{_growth(solution)}",
        title=lambda solution: f"tax of {tax_size(solution)}",
        start=tax_start,
        level="tax.usd_per_tco2",
        unit="USD/tCO2",
        highest=HIGHEST,
        growth="tax.growth" if "growth" in names else None,
        path=("tax.knot_years", "tax.knots_usd_per_tco2"),
        sources=tuple(f"tax.{name}" for name in TAX_SOURCES if name in names),
        shape=tuple(f"tax.{name}" for name in SHAPE if name in names),
    )
    model.register(replace(usual, **fields))


def tax_size(solution: Solution, unit: str | None = None) -> str:
    """A run's tax with its unit, as its settings give it.

    Args:
        solution: The run.
        unit: "USD/tCO2" or "USD/tC". By default that in which a level is given, and USD/tCO2 for a path.

    Returns:
        The level, or the highest value of a path until 2100. For a path that starts later, its highest of all.

    Example:
        >>> tax_size(madiam.prepare("model=dice2016r", "tax.usd_per_tc=366.4").solve(), "USD/tCO2")
        '100 USD/tCO2'
    """
    factors = {"USD/tC": 1.0, "USD/tCO2": CO2_PER_C}
    for key, own in LEVELS.items():
        if key in solution.values:
            return f"{solution.values[key] * factors[own] / factors[unit or own]:.4g} {unit or own}"
    (years, levels), unit = _knots(solution), unit or "USD/tCO2"
    early = max(np.interp(TOLD_UNTIL, years, levels), *levels[years <= TOLD_UNTIL], 0.0)
    highest, when = (early, f" by {TOLD_UNTIL}") if 0 < early < levels.max() else (levels.max(), "")
    return f"up to {highest / factors[unit]:.4g} {unit}{when}"


def tax_start(solution: Solution) -> float:
    """The calendar year in which a run's tax begins, as its settings give it.

    Args:
        solution: The run.

    Returns:
        The start of its ramp, or the year from which its path rises above zero, but no year before it is announced.

    Example:
        >>> late = madiam.prepare("model=dice", "tax.knot_years=[2030,2040]", "tax.knots_usd_per_tco2=[0,90]")
        >>> tax_start(late.solve())
        2030.0
    """
    model: Any = solution.problem.model
    start = solution.values.get("tax.ramp_start", -np.inf)
    if model.tax_knots:
        years, levels = _knots(solution)
        first = (levels > 0).argmax()
        start = years[first - 1] if first else -np.inf
        if model.grid.discrete:  # the first period that it reaches
            start = model.grid.years[min(np.searchsorted(model.grid.years, start, "right"), model.grid.intervals - 1)]
    return float(max(start, model.surprise_year or model.grid.first_year))


def _knots(solution: Solution) -> tuple[np.ndarray, np.ndarray]:
    """A tax path's years, and its values in USD/tC."""
    years, terms = getattr(solution.problem.model, "tax_knots", None) or ([0.0], [])
    return np.array(years), np.array([solution.values[key] * factor for key, factor in terms] or [0.0])


def _growth(solution: Solution) -> str:
    growth, until = (solution.values.get(f"tax.{name}") for name in ("growth", "growth_until"))
    end = f" until {until:g}" if until and until < solution.years[-1] else ""
    return f", {'rising' if growth > 0 else 'falling'} by {100 * abs(growth):.3g}% a year{end}" if growth else ""


def _described(solution: Solution) -> str:
    year = getattr(solution.problem.model, "price_year", None)
    dollars = f" in dollars of {year}" if year else ""
    return f"a tax of {tax_size(solution)}{dollars}, from {tax_start(solution):g} on{_growth(solution)}"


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
    if not model.has_registered(TAX):
        register_tax(model)
    given = [name for name in TAX_SOURCES if model.settings.tax.get(name) is not None]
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
    source = tax_source(model)
    if source == "file":
        series = _read_tax(model)
        years, terms = series.years.tolist(), [("tax.factor", value) for value in series.values.tolist()]
    elif source in KNOTS:
        years, levels = given_knots(model, "tax.knot_years", f"tax.{source}")
        terms = [(f"tax.{source}.{i}", KNOTS[source]) for i in range(len(levels))]
    else:
        return None
    model.tax_knots, model.tax_path_start, settings = (years, terms), years[0], model.settings
    warn_of_coarse_grid(model, f"tax.{source}", years, [settings[key] * factor for key, factor in terms])
    return through(model, years, [model.parameter(key, settings[key], neutral=0.0) * factor for key, factor in terms])


def _read_tax(model: Model) -> "Series":
    from madiam.inputs import CARBON_PRICE, Choice, OutOfRange, read_file

    tax = model.settings.tax
    try:
        reading = read_file(tax.file, {"the tax": CARBON_PRICE}, Choice.of(tax))
    except OutOfRange as error:  # what MADIAM's late tonnes pay is beyond any tax
        if doubts := _of_another_basis(model, error.title, []):
            raise InputError(f"{error} {doubts[0]}") from error
        raise
    doubts = reading.warnings(model.price_year) + _of_another_basis(model, reading.titles["the tax"], reading.unused)
    model.notes += [note for note in reading.notes if note not in model.notes]
    model.warnings += [text for text in doubts if text not in model.warnings]
    return reading.series["the tax"]


def _of_another_basis(model: Model, series: str, other_series: list[str]) -> list[str]:
    """MADIAM's tax is a rate that grows with output, and no price paid. `series` is the name in the file."""
    if model.tax_basis and series.lower().startswith(PRICES_PAID):
        return [
            f"tax.file gives the price that a tonne pays, but this model takes it as a rate {model.tax_basis} and lets "
            "it grow with output, so a tonne pays another price. To repeat one of its own runs, give that run's "
            "paths.csv. For a plain price, use model=netzero."
        ]
    is_madiams_paths = series == INDEXED_RATE and ITS_SHADOW_PRICE in other_series
    if not model.tax_basis and (is_madiams_paths or INDEXED_VARIABLE in series):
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
