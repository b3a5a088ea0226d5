"""A plan: the best controls when the state of the world is learnt in a given year."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from madiam.control.problem import Problem
from madiam.control.solution import Solution
from madiam.studies.case import Case

MARGINAL_WELFARE = "welfare_per_tn_usd"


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
        if MARGINAL_WELFARE not in self.branches[0].columns:
            return self.expected(column)
        worth = self._paths(MARGINAL_WELFARE)
        return self.probabilities @ (worth * self._paths(column)) / (self.probabilities @ worth)

    def _paths(self, column: str) -> np.ndarray:
        return np.array([branch[column] for branch in self.branches])


def plan(case: Case, values: Sequence[dict[str, float]], probabilities: Sequence[float], learn_year: float) -> Plan:
    """One NLP for all states, whose intervals before `learn_year` have the same controls."""
    branches = Problem(case.model, len(values), learn_year).solve_tree(values, probabilities)
    return Plan(branches, np.array(probabilities))


def informed_plan(case: Case, values: Sequence[dict[str, float]], probabilities: Sequence[float]) -> Plan:
    """With perfect information the states have nothing in common, and each is a plain solve."""
    return Plan([case.problem.solve(own) for own in values], np.array(probabilities))
