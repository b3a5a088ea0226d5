"""What both MADIAMs join in the same way: business's objective, the timing of the tax, and their columns."""

from contextlib import suppress
from typing import Any

import casadi as ca

from madiam.control.problem import Solution
from madiam.control.shapes import cies, ramp
from madiam.errors import InputError, SolveError
from madiam.model import Model
from madiam.models.madiam import equations as eq
from madiam.models.madiam.presentation import negative_wages
from madiam.record.record import Column


def maximise_dividends(model: Model, log_dividends: Any, sk: Any, sh: Any, z_change: Any) -> None:
    """The discounted utility of dividends, less the costs of changing z, sk and sh."""
    p = model.p.economy
    eta, rho = p.risk_aversion, p.discount_rate
    friction = eq.friction(model.p.energy.switching_cost, z_change / model.dt, log_dividends, eta)
    if model.settings.economy.adjustment_cost:
        for name, share in (("physical investment", sk), ("human investment", sh)):
            now, before = model.held(name, share)
            change = (model.t_start > 0) * (now - before)
            friction += eq.friction(p.adjustment_cost, change / model.dt, log_dividends, eta)
    model.discount = ca.exp(-rho * model.t)
    model.maximise(model.discount * cies(log_dividends, eta) - ca.exp(-rho * model.t_start) * friction)


def phase_in(model: Model) -> Any:
    """From 0 in tax.ramp_start to 1 in tax.ramp_end."""
    tax = model.settings.tax
    if tax.ramp_end < tax.ramp_start:
        raise InputError(f"tax.ramp_end is {tax.ramp_end:g}; it cannot be before tax.ramp_start, {tax.ramp_start:g}.")
    model.idle_without_policy |= {"tax.ramp_start", "tax.ramp_end"}
    return ramp(model, model.p.tax.ramp_start, model.p.tax.ramp_end)


def once_announced(model: Model, rate: Any) -> Any:
    """The rate, and zero until business learns of it."""
    announced, years = model.settings.tax.announcement_year, model.grid.years
    if announced is None:
        return rate
    if announced > years[-2]:
        raise InputError(f"tax.announcement_year is {announced:g}; the allowed range ends in {years[-2]:g}.")
    year = model.surprise_year = float(years[model.grid.intervals_before(announced)])
    model.notes.append(f"Policy comes as a surprise in {year:g}: until then business follows its plan without it.")
    return rate * (model.start_year >= year)


def wage_warnings(model: Model, solution: Solution) -> list[str]:
    """For a run, and for the one with no policy against which its gains are counted."""
    warnings = negative_wages(solution)
    if solution.status == "optimal" and (solution["tax_share"].any() or model.limits):
        with suppress(SolveError):  # the comparison with no policy warns of it
            twin = solution.problem.neutral(solution.values)  # kept from that comparison
            warnings += [f"With no policy: {text}" for text in negative_wages(twin)]
    return warnings


def add_outputs(model: Model, columns: dict[str, Column], values: dict[str, Any]) -> None:
    """Ours come first in the result, then the climate's and the controls."""
    earlier, model.outputs = model.outputs, {}
    for name, column in columns.items():
        model.output(name, values[name], column.label, column.unit, column.iamc)
    model.outputs |= earlier
