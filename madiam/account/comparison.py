"""A run beside its baseline, in numbers: avoided warming, the cost in GDP and consumption, revenue and welfare."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from madiam.account.gain import consumption_gain
from madiam.control.problem import Solution
from madiam.game import Game
from madiam.instruments import TAX, policies
from madiam.metrics import formulas
from madiam.metrics.indicators import Source
from madiam.model import Model, roles_of
from madiam.record.record import Column, Findings

TODAY, NEAR, FAR = 2025, 2050, 2100
GAIN_YEARS = (2100, 2200)
ECONOMY = {"gdp": "GDP", "consumption": "Consumption", "output": "Gross output", "employment": "Employment"}
AVOIDED = Column(f"Warming avoided in {FAR}", "K")


@dataclass(frozen=True)
class Pair:
    """A run and its baseline."""

    run: Solution
    baseline: Solution

    @property
    def model(self) -> Model:
        model: Any = self.run.problem.model
        return model

    def at(self, source: Source | None, year: float) -> tuple[float, float] | None:
        """Both runs' `value_in`, or None."""
        ours, theirs = (value_in(solution, source, year) for solution in (self.run, self.baseline))
        return None if ours is None or theirs is None else (ours, theirs)


def value_in(solution: Solution, source: Source | None, year: float) -> float | None:
    """In the unit of a role. None if the model lacks the role or the year."""
    if source is None or not solution.years[0] <= year <= solution.years[-1]:
        return None
    return source.factor * solution.at(source.column, year)


def compare(solution: Solution, baseline: Solution) -> Findings:
    """The figures that set a run against its baseline. It takes no solve, so an ensemble may ask it of each draw."""
    pair, findings = Pair(solution, baseline), Findings()
    roles = roles_of(pair.model)
    if warming := pair.at(roles.warming, FAR):
        findings.add_figure(f"avoided_warming_{FAR}_k", warming[1] - warming[0], AVOIDED)
    if not isinstance(pair.model, Game):  # one figure would hide that some players gain and others pay
        _add_gains(pair, findings)
    if (money := revenue(solution, NEAR)) is not None:
        findings.add_figure(f"revenue_{NEAR}_tn_usd", money, Column(f"Revenue in {NEAR}", "trillion USD/yr"))
    for year in (NEAR, FAR):
        for role, name in ECONOMY.items():
            if (values := pair.at(getattr(roles, role), year)) and values[1] > 0:
                label = Column(f"{name} in {year}, against the baseline", "%")
                findings.add_figure(f"{role}_change_{year}_percent", 100 * (values[0] / values[1] - 1), label)
    return findings


def as_own_baseline(solution: Solution) -> Findings:
    """A run with every instrument off changes nothing, and its row in a sweep should say so."""
    figures = compare(solution, solution)
    figures.figures = {name: value for name, value in figures.figures.items() if "_change_" not in name}
    figures.labels = {name: figures.labels[name] for name in figures.figures}
    return figures


def gain_name(until: float | None) -> str:
    return "consumption_gain_percent" if until is None else f"consumption_gain_{until:g}_percent"


def revenue(solution: Solution, year: float) -> float | None:
    """Of all instruments that are on, in trillion USD/yr. A tax that names no column raises price times emissions."""
    roles, amounts = roles_of(solution.problem.model), {}
    for instrument in policies(solution):
        if instrument.revenue:  # instruments may share a budget
            amounts[instrument.revenue.column] = value_in(solution, instrument.revenue, year)
        elif instrument.name == TAX:
            price = value_in(solution, roles.tax or roles.carbon_price, year)
            taxed = value_in(solution, roles.covered_emissions or roles.emissions, year)
            if price is not None and taxed is not None:
                amounts[TAX] = float(formulas.carbon_revenue(price, taxed))
    known = [amount for amount in amounts.values() if amount is not None]
    return sum(known) if known else None


def _add_gains(pair: Pair, findings: Findings) -> None:
    model, end = pair.model, pair.run.years[-1].item()
    # From today at the latest, or a delayed policy's gain would be spread over fewer years, and look larger.
    start = min([TODAY, *(instrument.first_year(pair.run) for instrument in policies(pair.run))])
    for until in (*(year for year in GAIN_YEARS if year < end), None):
        gain = consumption_gain(model, pair.run, pair.baseline, max(start, model.grid.first_year), until or end)
        if gain is not None:
            label = Column(f"Welfare gain until {until or end:g}, as a consumption equivalent", "%")
            findings.add_figure(gain_name(until), 100 * gain if np.isfinite(gain) else None, label)
    if findings.figures.get(gain_name(None)) is not None:
        welfare = roles_of(model).welfare
        level = float(welfare.of(pair.baseline)[-1]) if welfare else pair.baseline.objective
        findings.add_figure("baseline_welfare", level, Column("Welfare of the baseline", "1"))
