"""The best plan for each year in which the state of the world may be learnt, and what learning sooner is worth."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from madiam.control.problem import Problem, Solution
from madiam.errors import SolveError
from madiam.model import Model, roles_of
from madiam.record.record import Check, Column, Findings
from madiam.studies.case import Case
from madiam.studies.hedge.states import State

MOST_DISORDER = 1e-7  # of the objective's size


@dataclass(frozen=True)
class Plan:
    branches: list[Solution]  # one for each state
    probabilities: np.ndarray

    @property
    def objective(self) -> float:
        return float(self.probabilities @ [branch.objective for branch in self.branches])

    def expected(self, column: str) -> np.ndarray:
        return self.probabilities @ self._paths(column)

    def expected_price(self, column: str) -> np.ndarray:
        """A price in money, with each state weighted also by what a dollar is worth in it, if the model says so."""
        if not (money := roles_of(self.branches[0].problem.model).marginal_welfare):
            return self.expected(column)
        worth = self._paths(money.column)
        return self.probabilities @ (worth * self._paths(column)) / (self.probabilities @ worth)

    def _paths(self, column: str) -> np.ndarray:
        return np.array([branch[column] for branch in self.branches])


def plan(case: Case, states: Sequence[State], learn_year: float) -> Plan:
    """One NLP for all states, whose intervals before `learn_year` have the same controls."""
    values, probabilities = [case.values(state.changes) for state in states], [state.probability for state in states]
    branches = Problem(case.model, len(values), learn_year).solve_tree(values, probabilities)
    return Plan(branches, np.array(probabilities))


def informed_plan(case: Case, states: Sequence[State]) -> Plan:
    """With perfect information the states have nothing in common, and each is a plain solve."""
    branches = []
    for state in states:
        try:
            branches.append(case.problem.solve(case.values(state.changes)))
        except SolveError as error:
            raise SolveError(f"If {state.name}: {error}") from error
    return Plan(branches, np.array([state.probability for state in states]))


def price_columns(model: Model) -> list[str]:
    """The price of carbon that a plan implies, if any: the model's carbon price, or else its social cost."""
    return roles_of(model).columns("carbon_price", "social_cost")[:1]


def known_from(model: Model, learn_year: float) -> float:
    """The start of the first interval with a policy for each state; infinite if there is none."""
    grid = model.grid
    shared = grid.intervals_before(learn_year)
    return np.inf if shared == grid.intervals else grid.first_year + grid.times[shared]


def timing(model: Model, year: float) -> str:
    return "Never" if year == np.inf else "From the start" if year == model.grid.first_year else f"In {year:g}"


def learning(
    model: Model, plans: Mapping[float, Plan], chosen: float, earlier: Mapping[float, float], price_year: float
) -> Findings:
    """`plans` are by the year of learning. `earlier` gives that year for each number of years sooner than `chosen`."""
    hedge, years, first = plans[chosen], sorted(plans), model.grid.first_year
    table = pd.DataFrame(
        {
            "learning": [timing(model, year) for year in years],
            "learn_year": [np.nan if year == np.inf else year for year in years],
            "objective": [plans[year].objective for year in years],
            "gain": [plans[year].objective - hedge.objective for year in years],
        },
        index=years,
    )
    units = {"": "objective"}
    if money := roles_of(model).marginal_welfare:
        table["gain_tn_usd"] = table["gain"] / (money.factor * hedge.expected(money.column)[0])
        units["_tn_usd"] = f"trillion USD in {first:g}"

    findings = Findings()
    for price in price_columns(model):
        table[price] = [np.interp(price_year, model.grid.years, plans[year].expected_price(price)) for year in years]
        label, unit = f"{model.outputs[price].label} in {price_year:g}", model.outputs[price].unit
        findings.add_figure(f"near_term_{price}", table[price][chosen], Column(f"{label}, hedging", unit))
        if first in plans:
            informed = Column(f"{label}, mean with perfect information", unit)
            findings.add_figure(f"informed_{price}", table[price][first], informed)
    for cost in set(roles_of(model).columns("social_cost")) - set(price_columns(model)):
        value = np.interp(price_year, model.grid.years, hedge.expected_price(cost))
        expected = Column(f"{model.outputs[cost].label} in {price_year:g}, expected", model.outputs[cost].unit)
        findings.add_figure(f"near_term_{cost}", value, expected)

    gains = {
        f"learning_{lead:g}_years_earlier": (year, chosen, f"learning {lead:g} years earlier")
        for lead, year in earlier.items()
    }
    gains["perfect_information"] = (first, chosen, "knowing from the start")
    gains["learning"] = (chosen, np.inf, "learning, against never learning")
    for suffix, unit in units.items():
        gain = table[f"gain{suffix}"]
        for name, (sooner, later, words) in gains.items():
            if sooner in plans and later in plans:
                key = f"value_of_{name.replace('.', '_')}{suffix}"
                findings.add_figure(key, gain[sooner] - gain[later], Column(f"Value of {words}", unit))

    disorder = max((later - sooner for sooner, later in pairwise(table["objective"])), default=0.0)
    findings.checks["information"] = Check(
        "The largest relative gain from learning later",
        max(disorder, 0.0) / max(abs(hedge.objective), 1.0),
        MOST_DISORDER,
        "Information cannot do harm, so one of these plans is only a local optimum.",
    )
    title = "The expected objective by the time of learning, and the gain over this hedge"
    findings.add_table("learning", table.reset_index(drop=True), title)
    return findings
