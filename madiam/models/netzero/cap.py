"""Cap and trade: permits for net CO2 emissions are auctioned, and their price is the multiplier of the cap."""

from typing import Any

import casadi as ca

from madiam.control.grid import ROUNDING
from madiam.control.shapes import through
from madiam.errors import InputError
from madiam.model import Model
from madiam.models.madiam.shared import once_announced
from madiam.models.madiam2025.economy import Economy
from madiam.models.netzero.cap_text import BANK, IS_ON, PERMIT_PRICE, PERMITS, cap_findings, register_cap
from madiam.policy.paths import given_knots, warn_of_coarse_grid
from madiam.units import USD_PER_T

LOWEST, HIGHEST = -20.0, 200.0  # GtCO2/yr, as for cap.gtco2
TAX_ALONE = "tax_usd_per_tco2"
BANK_SCALE, PRICE_SCALE, REVENUE_SCALE = 100.0, 100.0, 1000.0


def add_cap(model: Model, economy: Economy) -> tuple[Any, Any]:
    """The permit price in USD/tCO2, and what business pays for permits in billion USD/yr. Both are 0 with no cap.

    The cap's multiplier is business's incentive, so the payment given(price (e - R)) is a lump sum.
    """
    register_cap(model)
    if (cap := _permits_issued(model)) is None:
        return 0.0, 0.0
    holds, extra_permit = once_announced(model, model.parameter(IS_ON, 1.0, neutral=0.0)), model.probe("permit")
    comply = _with_banking if model.settings.cap.banking else _without_banking
    weight_of_last = comply(model, cap - economy.emissions, extra_permit.flow, holds)

    now, last = model.held(
        "value of a permit", model.take_as_given("worth of a permit", extra_permit.price, scale=0.01)
    )
    has_last = model.start_year > (model.surprise_year or model.grid.first_year) + ROUNDING
    value = extra_permit.price + has_last * weight_of_last * (last - now)
    price = model.take_as_given("permit price", -USD_PER_T * value / economy.extra_cost.price, scale=PRICE_SCALE)
    model.output(PERMITS, cap, "Permits issued", "GtCO2/yr")
    model.output(PERMIT_PRICE, ca.fmax(price, 0), "Permit price", "USD/tCO2")
    model.output(TAX_ALONE, economy.tax_rate, "Carbon tax", "USD/tCO2")  # a search must not count permits as its tax
    model.unlisted.add(TAX_ALONE)
    model.report(cap_findings)
    return price, model.take_as_given("auction revenue", price * economy.priced, scale=REVENUE_SCALE)


def _with_banking(model: Model, unused: Any, extra: Any, holds: Any) -> Any:
    """dB/dt = cap - net, with B >= 0 at the end of each interval. Returns the last interval's weight in the price.

    A permit's present value is constant within an interval. Once the bank is empty it falls from one to the next, by
    steps that alternate in size. Business answers to the mean of two neighbours, so the rows of a result show that.
    """
    bank = model.state("permits banked", 0.0, scale=BANK_SCALE)
    model.rate(bank, holds * (unused + extra))
    model.constraint("permit balance", bank, lower=_if_due(model, holds, 0, -ca.inf), unit="GtCO2", scale=BANK_SCALE)
    model.output(BANK, bank, "Permits in the bank", "GtCO2")
    return (model.t < model.t_start + ROUNDING) / 2


def _without_banking(model: Model, unused: Any, extra: Any, holds: Any) -> Any:
    """net <= cap at the end of each interval. Returns the last interval's weight in the price.

    A bound on each interval's sum would make emissions and the price zigzag. The account of extra permits stays at
    zero, and only spreads the multiplier over its interval, so that the price can be linear between the years.
    """
    lower, upper = (_if_due(model, holds, 0, otherwise) for otherwise in (-ca.inf, ca.inf))
    account = model.state("extra permits", 0.0, lower=lower, upper=upper)
    bound = ca.if_else(holds, ca.inf, 0)
    used = model.control("extra permits used", 0.0, lower=-bound, upper=bound)
    model.unlisted.add("extra permits used")
    model.rate(account, holds * extra - used)
    model.constraint("permit balance", unused + used, lower=lower, unit="GtCO2/yr", scale=10)
    return 1 - (model.t - model.t_start) / model.dt


def _if_due(model: Model, holds: Any, then: float, otherwise: float) -> Any:
    return ca.if_else(holds * (model.t > model.t_start + model.dt - ROUNDING), then, otherwise)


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
        source, (years, levels) = "cap.gtco2", given_knots(model, "cap.years", "cap.gtco2")
        values = model.p.cap.gtco2
        model.idle_without_policy |= {f"cap.gtco2.{i}" for i in range(len(levels))}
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
