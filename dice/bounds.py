"""The bounds on abatement and saving. Scenarios and a given tax act through them."""

from itertools import pairwise
from typing import Any

import casadi as ca

from dice.trends import PERIOD
from madiam import InputError, Model, policy, shapes, welfare
from madiam.units import CO2_PER_C

RENT = "scarcity rent {}"  # a parameter for each interval


def abatement_bounds(model: Model, B: Any, tax: Any) -> tuple[Any, Any, Any]:
    """The lowest and the highest rate, and the part of the latter that is a cap on how fast abatement can grow.

    `B` is the backstop price and `tax` the given tax or None, both in the model's own dollars.
    """
    settings, p = model.settings.abatement, model.p.abatement

    def at_price(price: Any) -> Any:
        return (ca.fmax(price, 0) / B) ** (1 / (p.cost_exponent - 1))

    years, caps = settings.cap_years, settings.caps
    if len(years) != len(caps) or any(later < earlier for earlier, later in pairwise(years)):
        raise InputError("abatement.cap_years must not decrease, and abatement.caps needs a value for each of them.")
    upper = cap = shapes.through(model, years, caps)
    if tax is not None:
        model.notes.append(
            "The tax sets abatement in every period, where its marginal cost equals the tax or it reaches its cap. "
            "Saving is still optimised."
        )
        rate = ca.fmin(at_price(tax), cap)
        return rate, rate, cap

    # A lowest rate of zero is a plain number: below it mu^b is undefined, so it has no derivative.
    lower = p.lowest if settings.lowest else 0.0
    if settings.has_price_ceiling:
        ceiling = p.price_ceiling * (1 + p.ceiling_growth) ** model.t
        if settings.scarcity_rent:
            rents = [model.parameter(RENT.format(k), 0.0) for k in range(model.grid.intervals)]
            ceiling = ca.fmax(
                ceiling, sum((model.t == t) * rent for t, rent in zip(model.grid.times, rents, strict=False))
            )
        upper = ca.if_else(model.year < settings.ceiling_before, ca.fmin(upper, at_price(ceiling)), upper)
    if settings.first_rule != "free":
        upper = ca.if_else(model.t < PERIOD, p.first, upper)
    if settings.first_rule == "fixed":
        lower = ca.if_else(model.t < PERIOD, p.first, lower)
    if settings.full_from is not None:
        lower, upper = (ca.if_else(model.year >= settings.full_from, 1, bound) for bound in (lower, upper))
    return lower, upper, cap


def given_tax(model: Model) -> Any:
    """In dollars of the run's price year per tCO2, or None if abatement is to be optimised."""
    if policy.tax_source(model) is None:
        return None
    path = policy.tax_path(model)
    if path is not None:
        return path / CO2_PER_C
    start, until = model.grid.first_year, model.settings.tax.get("growth_until")
    if until is not None and until <= start:
        raise InputError(f"tax.growth_until is {until:g}, but the tax starts in {start:g}.")
    return policy.tax_level(model) * tax_growth(model, model.t, start) / CO2_PER_C


def tax_growth(model: Model, t: Any, start: float) -> Any:
    """(1 + g)^min(t, until - start), for a tax that is t years past its start."""
    model.idle_without_policy |= {"tax.growth", "tax.growth_until"}
    if model.settings.tax.get("growth_until") is not None:
        t = ca.fmin(t, ca.fmax(model.p.tax.growth_until - start, 0))
    return (1 + model.p.tax.growth) ** t


def late_saving(model: Model) -> tuple[float, Any]:
    """There is no terminal value. Instead saving is fixed from some year on: that year, and the rate."""
    economy, p = model.settings.economy, model.p.economy
    if "late_saving_from" in economy:
        year = economy.late_saving_from
    else:
        year = model.grid.first_year + model.grid.times[-1] - economy.late_saving_years
    if economy.late_saving is not None:
        return year, p.late_saving
    g, delta, (rho, eta) = p.long_run_growth, p.depreciation, welfare.preferences(model)
    return year, p.capital_share * (delta + g) / (delta + g * eta + rho)
