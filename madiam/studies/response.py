"""An optimum as a step of an outer search: how it moves with the parameters, and the way to the next one."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from madiam.control.analysis.derivatives import Derivatives, Tangent, along
from madiam.control.problem import Solution
from madiam.errors import SolveError
from madiam.studies.case import Case

Measure = Callable[[Solution], Any]  # a number or an array, made of a solution's objective, values and columns
STEP = 1e-5  # relative, along a tangent
TO_BOUND = 0.9  # of the way; IPOPT recovers slowly from a start that is wrongly on a bound


@dataclass
class Response:
    """The optimum of `case` with `changes` to its parameters."""

    case: Case
    changes: dict[str, float]
    solution: Solution
    _tangents: dict[str, Tangent] = field(default_factory=dict)

    def __getitem__(self, key: str) -> float:
        return self.solution.values[key]

    def moved(self, changes: Mapping[str, float]) -> "Response":
        """The optimum after further changes, warm from this one."""
        if all(self[key] == value for key, value in changes.items()):
            return self
        merged = self.changes | {key: float(value) for key, value in changes.items()}
        try:
            return Response(self.case, merged, self.case.solve(merged, self._predicted(merged)))
        except SolveError as error:
            where = ", ".join(f"{key}={value:.6g}" for key, value in merged.items())
            raise SolveError(f"The search stopped at {where}. {error}") from error

    def slopes(self, measure: Measure, keys: Sequence[str]) -> np.ndarray:
        """The derivatives of a measure, with the keys along the last axis. They take no solve."""
        if missing := [key for key in keys if key not in self._tangents]:
            derivatives = Derivatives(self.solution)
            self._tangents |= {key: derivatives.by(key) for key in missing}
        slopes = []
        for key in keys:
            h = STEP * (abs(self[key]) or 1.0)
            above, below = (measure(along(self.solution, self._tangents[key], key, step)) for step in (h, -h))
            slopes.append(np.subtract(above, below) / (2 * h))
        return np.stack(slopes, axis=-1)

    def _predicted(self, changes: Mapping[str, float]) -> Solution:
        """A start for the next solve, moved along the tangents that are known."""
        steps = (self._tangents[key].variables * (changes[key] - self[key]) for key in self._tangents if key in changes)
        iterate, numbers = self.solution.iterate, self.solution.numbers
        room = (TO_BOUND * (bound - iterate.x) for bound in (numbers.lbx, numbers.ubx))
        return replace(self.solution, iterate=replace(iterate, x=iterate.x + np.clip(sum(steps), *room)))


def variant(case: Case, settings: Mapping[str, Any]) -> Case:
    """The case with another structure. A setting that its own model uses is not refused there as unused."""
    other = case.with_settings(settings)
    other.settings.read.update(case.model.settings.read, settings)
    return other
