"""Cap and trade: permits for net CO2 emissions are auctioned, and their price is the multiplier of the cap."""

from itertools import pairwise
from typing import Any

import casadi as ca
import numpy as np

from madiam.control.grid import ROUNDING
from madiam.control.problem import Solution
from madiam.control.shapes import through
from madiam.errors import InputError
from madiam.instruments import Instrument
from madiam.metrics.indicators import Source
from madiam.model import Model
from madiam.models.madiam.shared import once_announced
from madiam.models.madiam2025.economy import Economy
from madiam.models.madiam2025.tax_text import use_in_title, use_of_revenue
from madiam.policy import MOST_KNOTS, warn_of_coarse_grid
from madiam.units import USD_PER_T

IS_ON = "the cap is on"  # a parameter, which the baseline has at 0
PERMITS, PERMIT_PRICE = "cap_gtco2", "permit_price_usd_per_tco2"
LOWEST, HIGHEST = -20.0, 200.0  # GtCO2/yr, as for cap.gtco2
BANK_SCALE, PRICE_SCALE, REVENUE_SCALE = 100.0, 100.0, 1000.0


def add_cap(model: Model, economy: Economy) -> tuple[Any, Any]:
    """The permit price in USD/tCO2, and what business pays for permits in billion USD/yr. Both are 0 with no cap.

    dB/dt = cap - net, with B >= 0 at the end of each interval. Without banking, unused permits expire, so that B = 0.
    The cap's multiplier is business's incentive, so the payment given(price (e - R)) is a lump sum.
    """
    _register(model)
    if (cap := _permits_issued(model)) is None:
        return 0.0, 0.0
    holds = once_announced(model, model.parameter(IS_ON, 1.0, neutral=0.0))
    extra_permit, bank = model.probe("permit"), model.state("permits banked", 0.0, scale=BANK_SCALE)
    unused, is_due = (
        cap + extra_permit.flow - economy.emissions,
        holds * (model.t > model.t_start + model.dt - ROUNDING),
    )
    if model.settings.cap.banking:
        most = ca.inf
        model.output("permits_banked_gtco2", bank, "Permits in the bank", "GtCO2")
    else:
        most, expiring = ca.if_else(is_due, 0, ca.inf), ca.if_else(holds, ca.inf, 0)
        unused -= model.control(
            "permits_expired_gtco2", 0.0, lower=0, upper=expiring, unit="GtCO2/yr", label="Permits that expire"
        )
    model.rate(bank, holds * unused)
    model.constraint("cap", bank, lower=ca.if_else(is_due, 0, -ca.inf), upper=most, unit="GtCO2", scale=BANK_SCALE)

    shadow_price = -USD_PER_T * extra_permit.price / economy.extra_cost.price
    price = model.take_as_given("permit price", shadow_price, scale=PRICE_SCALE)
    model.output(PERMITS, cap, "Permits issued", "GtCO2/yr")
    model.output(PERMIT_PRICE, price, "Permit price", "USD/tCO2")
    return price, model.take_as_given("auction revenue", price * economy.priced, scale=REVENUE_SCALE)


def _permits_issued(model: Model) -> Any:
    """In GtCO2/yr, linear between the cap's years and constant beyond them. None if there is no cap."""
    cap = model.settings.cap
    if cap.file is not None:
        if cap.years is not None or cap.gtco2 is not None:
            raise InputError("cap.file gives the cap, and so do cap.years and cap.gtco2. Set one of them to null.")
        source, (years, levels) = "cap.file", _read(model)
        values = levels
    elif cap.years is None and cap.gtco2 is None:
        return None
    else:
        source, years, levels = "cap.gtco2", cap.years, cap.gtco2
        if not (isinstance(years, list) and isinstance(levels, list) and len(years) == len(levels) > 0):
            raise InputError("cap.years and cap.gtco2 must be two lists of the same length.")
        if any(later <= earlier for earlier, later in pairwise(years)):
            raise InputError("cap.years must increase.")
        values = model.p.cap.gtco2
        model.idle_without_policy |= {f"cap.gtco2.{i}" for i in range(len(levels))}
    if len(years) > MOST_KNOTS:
        raise InputError(f"{source} gives the cap in {len(years)} years; the limit is {MOST_KNOTS}.")
    warn_of_coarse_grid(model, source, years, levels)
    if years[0] > (start := model.surprise_year or model.grid.first_year):
        model.warnings.append(
            f"The cap is {levels[0]:g} GtCO2/yr from {start:g} on, because a path is constant before its first year, "
            f"{years[0]:g}. To phase it in, begin it in {start:g}. To start it later, give tax.announcement_year."
        )
    return through(model, years, values)


def _read(model: Model) -> tuple[list[float], list[float]]:
    from madiam.inputs import Choice, Quantity, quantity_for, read_file

    units = quantity_for(PERMITS, "GtCO2/yr").units
    names = ("cap", "permits", "permits issued", "emissions", "net emissions", "Emissions|CO2", "")
    wanted = Quantity(names, units, LOWEST, HIGHEST, any_name=True, column=PERMITS)
    reading = read_file(model.settings.cap.file, {"the cap": wanted}, Choice.of(model.settings.cap))
    model.notes += reading.notes
    model.warnings += reading.warnings()
    return reading.series["the cap"].years.tolist(), reading.series["the cap"].values.tolist()


def _register(model: Model) -> None:
    model.register(
        Instrument(
            "cap",
            (IS_ON,),
            describe=_describe,
            brief=lambda solution: f"a cap on net CO2 {_course(solution)}",
            title=lambda solution: f"cap {_course(solution)}, {use_in_title(solution)}",
            revenue=Source("revenue_tn_usd"),
            unit="GtCO2/yr",
            path=("cap.years", "cap.gtco2"),
            sources=("cap.gtco2", "cap.file"),
            shape=("cap.banking", "tax.reinvest", "tax.to_business", "tax.leverage"),
        )
    )


def _course(solution: Solution) -> str:
    """The cap's last level, and the year from which it holds."""
    cap = solution[PERMITS]
    if not (moves := np.flatnonzero(np.abs(cap - cap[-1]) > ROUNDING)).size:
        return f"of {cap[-1]:z.3g} Gt a year"
    verb = "falling" if cap[-1] < cap[0] else "moving"
    return f"{verb} to {round(cap[-1], 9):z.3g} Gt a year by {solution.years[moves[-1] + 1]:g}"


def _describe(solution: Solution) -> str:
    model: Any = solution.problem.model
    start = model.surprise_year or model.grid.first_year
    first = np.interp(start, solution.years, solution[PERMITS])
    banking = "may be banked" if model.settings.cap.banking else "cannot be banked"
    return (
        f"a cap on net CO2 {_course(solution)}, from {first:z.3g} in {start:g}, whose permits are auctioned and "
        f"{banking}, with {use_of_revenue(solution)}"
    )
