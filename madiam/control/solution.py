"""A solved or simulated model."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from madiam.control.ipopt import Iterate
    from madiam.control.layout import Numbers
    from madiam.control.problem import Problem


@dataclass(frozen=True, repr=False)
class Solution:
    """Only a converged solve or a completed simulation becomes one. In a tree there is one for each branch."""

    status: str  # "optimal" or "simulated"
    objective: float
    values: dict[str, float]  # of every parameter
    years: np.ndarray
    columns: dict[str, np.ndarray]  # each output at `years`
    costates: dict[str, np.ndarray]
    statistics: dict[str, Any]
    problem: Problem
    numbers: Numbers
    iterate: Iterate
    branch: int = 0
    past: Solution | None = None  # the plan that was followed until a surprise

    def __getitem__(self, column: str) -> np.ndarray:
        return self.columns[column]

    def __repr__(self) -> str:
        return f"<Solution: {self.status}, objective {self.objective:.6g}>"

    @property
    def controls(self) -> dict[str, np.ndarray]:
        """The columns by which the controls are given, for each interval: what `Problem.simulate` takes."""
        model = self.problem.model
        return {control.column: self[control.column][: model.grid.intervals] for control in model.controls}

    def shadow_price(self, constraint: str) -> float:
        """The objective gained per unit by which the bound of a constraint is raised, at all times."""
        site = next(site for site in self.problem.layout.sites if site.item.name == constraint)
        total = self.iterate.lam_g[site.indices[self.branch]].sum() / site.item.scale
        return float(total / self.numbers.probabilities[self.branch])
