"""A solution as a trial of an outer search: its derivatives by the search's variables, and the next trial."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from madiam.control.analysis.derivatives import Derivatives, Tangent, along
from madiam.control.problem import Solution
from madiam.errors import SolveError
from madiam.studies.case import Case

Measure = Callable[[Solution], Any]  # a number or an array, made of a solution's objective, values and columns
STEP = 1e-5  # relative, along a tangent


@dataclass
class Response:
    """The economy's response to `changes`, the values of a search's variables.

    The variables are parameters of `case`, or `rule` turns them into some, as a few knots give a path of prices.
    """

    case: Case
    changes: dict[str, float]
    solution: Solution
    rule: Callable[[dict[str, float]], dict[str, float]] = dict
    _tangents: dict[str, Tangent] = field(default_factory=dict)

    def __getitem__(self, key: str) -> float:
        return self.changes[key] if key in self.changes else self.solution.values[key]

    @property
    def parameters(self) -> dict[str, float]:
        """What `case.solve` takes to repeat this trial."""
        return self.rule(self.changes)

    def moved(self, changes: Mapping[str, float], *, persists: bool = True) -> "Response":
        """The response after further changes, from a warm start. Unless it `persists`, a hard solve fails soon."""
        if all(self[key] == value for key, value in changes.items()):
            return self
        merged = self.changes | {key: float(value) for key, value in changes.items()}
        solve = self.case.solve if persists else self.case.solve_near
        try:
            return Response(self.case, merged, solve(self.rule(merged), self.solution), self.rule)
        except SolveError as error:
            where = ", ".join(f"{key}={value:.6g}" for key, value in merged.items())
            raise SolveError(f"The search stopped at {where}. {error}") from error

    def slopes(self, measure: Measure, keys: Sequence[str]) -> np.ndarray:
        """The Jacobian of a measure, with the keys along the last axis. It takes no solve."""
        directions = {key: self._direction(key) for key in keys}
        if missing := [key for key in keys if key not in self._tangents]:
            derivatives = Derivatives(self.solution)
            self._tangents |= {key: derivatives.by(directions[key]) for key in missing}
        columns = []
        for key, direction in directions.items():
            h = self._step(key)
            above, below = (measure(along(self.solution, self._tangents[key], direction, step)) for step in (h, -h))
            columns.append(np.subtract(above, below) / (2 * h))
        return np.stack(columns, axis=-1)

    def _step(self, key: str) -> float:
        return STEP * (abs(self[key]) or 1.0)

    def _direction(self, key: str) -> str | dict[str, float]:
        """The derivatives of the parameters by one variable, or its key if it is a parameter itself."""
        if self.rule is dict:
            return key
        h = self._step(key)
        above, below = (self.rule(self.changes | {key: self[key] + step}) for step in (h, -h))
        return {name: (above[name] - below[name]) / (2 * h) for name in above if above[name] != below[name]}


def variant(case: Case, settings: Mapping[str, Any]) -> Case:
    """The case with another structure. A setting that its own model uses is not refused there as unused."""
    other = case.with_settings(settings)
    other.settings.read.update(case.model.settings.read, settings)
    return other
