"""What all three MADIAMs share: growth and wages, business's objective, the timing of policy, and their warnings."""

from contextlib import suppress
from typing import Any

import casadi as ca
import numpy as np

from madiam.control.problem import Solution
from madiam.control.shapes import cies, ramp
from madiam.errors import InputError, SolveError
from madiam.instruments import policies
from madiam.model import Model, baseline_of, path_of
from madiam.models.madiam import equations as eq
from madiam.models.madiam import numerics
from madiam.models.madiam.presentation import negative_wages
from madiam.record.record import Column, Findings


class BusinessModel(Model):
    """A model in which business invests to maximise the utility of its dividends, and wages follow employment."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, ipopt=numerics.IPOPT, **options)
        self.further_starts = ("suggested or medium barrier", "baseline")

    def unshifted_controls(self) -> set[str]:
        """Far from balanced growth IPOPT crawls for half a minute and finds nothing. So only users' controls move."""
        return self.own_controls or set()

    def findings(self, solution: Solution, changed: frozenset[str]) -> Findings:
        return Findings(warnings=_wage_warnings(solution) + _preference_warnings(solution, changed))

    def doubts(self, solution: Solution) -> list[str]:
        return negative_wages(solution)

    def has_local_optima(self, solution: Solution) -> bool:
        return bool(solution["reinvested_share"].any())


class Growth:
    """Employment q, productivity a and the wage share w/a, for labour that grows by n a year."""

    def __init__(self, model: Model, n: Any, first_wage_share: Any) -> None:
        p, self._model, self.n = model.p.economy, model, n
        self.log_q, self.log_a, self.wage_share = numerics.growth_states(
            model, -ca.log(p.initial_labour_supply), p.capital_productivity, first_wage_share
        )

    def invest(self) -> tuple[Any, Any]:
        """Declare the shares of output sk and sh. Returns the growth of capital and of productivity, gk and ga."""
        model, p = self._model, self._model.p.economy
        self.sk, self.sh = numerics.investment_controls(model, *numerics.balanced_growth(model, self.n))
        gk, self._ga = eq.capital_growth(self.sk, p), eq.productivity_growth(self.sh, p)
        model.rate(self.log_q, eq.employment_growth(gk, self._ga, self.n))
        model.rate(self.log_a, self._ga)
        return gk, self._ga

    def dividends(self, cost: Any) -> Any:
        """d: what is left of output once wages, investment and `cost` are paid. Wages bear a part of the cost."""
        model, p = self._model, self._model.p.economy
        aw = eq.target_wage_share(self.log_q, cost, p)
        model.rate(self.wage_share, eq.wage_share_rate(self.wage_share, aw, self._ga, p))
        return numerics.positive_dividends(model, eq.dividend_share(self.wage_share, self.sk, self.sh, cost))


def maximise_dividends(model: Model, growth: Growth, log_dividends: Any, z_change: Any) -> None:
    """The discounted utility of dividends, less the costs of changing z, sk and sh."""
    p = model.p.economy
    eta, rho = p.risk_aversion, p.discount_rate
    friction = eq.friction(model.p.energy.switching_cost, z_change / model.dt, log_dividends, eta)
    if model.settings.economy.adjustment_cost:
        for name, share in (("physical investment", growth.sk), ("human investment", growth.sh)):
            now, before = model.held(name, share)
            change = (model.t_start > 0) * (now - before)
            friction += eq.friction(p.adjustment_cost, change / model.dt, log_dividends, eta)
    model.discount = ca.exp(-rho * model.t)
    utility = cies(log_dividends + model.added("utility"), eta)
    model.maximise(model.discount * utility - ca.exp(-rho * model.t_start) * friction)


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
    note = f"Policy comes as a surprise in {year:g}: until then business follows its plan without it."
    if note not in model.notes:
        model.notes.append(note)
    return rate * (model.start_year >= year)


def add_outputs(model: Model, columns: dict[str, Column], values: dict[str, Any]) -> None:
    """Ours come first in the result, then the climate's and the controls."""
    earlier, model.outputs = model.outputs, {}
    for name, column in columns.items():
        model.output(name, values[name], column.label, column.unit, column.iamc)
    model.outputs |= earlier


def _wage_warnings(solution: Solution) -> list[str]:
    """For a run, and for the baseline against which its gains are counted."""
    warnings = negative_wages(solution)
    if solution.status == "optimal" and policies(solution):
        with suppress(SolveError):  # the comparison with the baseline warns of it
            warnings += [f"With no policy: {text}" for text in negative_wages(baseline_of(solution))]
    return warnings


def _preference_warnings(solution: Solution, changed: frozenset[str]) -> list[str]:
    """Users who come from DICE take the preferences under `economy` for society's."""
    names = [name for name in ("discount_rate", "risk_aversion") if f"economy.{name}" in changed]
    if not names:
        return []
    ours, instead = (" and ".join(f"{section}.{name}" for name in names) for section in ("economy", "welfare"))
    year = min(2100, solution.years[-1])
    log_output = np.log(path_of(solution, "output"))
    growth = (np.interp(year, solution.years, log_output) - log_output[0]) / (year - solution.years[0])
    return [
        f"Changing {ours} changes how much business invests, and so the whole economy: output now grows by "
        f"{growth:.1%} a year until {year:g}. To change only how society values the future, use {instead}."
    ]
