"""A declaration, built once and solved for any values of its parameters."""

from __future__ import annotations

import time
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from madiam.control.blocks import build_blocks
from madiam.control.declaration import Declaration
from madiam.control.evaluation import at_points
from madiam.control.ipopt import Iterate
from madiam.control.layout import Layout, Numbers
from madiam.control.readout import Readout
from madiam.control.search import Search
from madiam.control.simulation import Simulator
from madiam.control.solution import Solution
from madiam.control.solvers import Solvers
from madiam.control.symbols import Symbols
from madiam.control.transcription import Transcription
from madiam.errors import InputError, did_you_mean

Values = Mapping[str, float]
KEPT_PROBLEMS = 3
_built: dict[str, Problem] = {}


def built(model: Declaration) -> Problem:
    """The problem for this declaration, or the one kept from an equal declaration. Pass it all of `model.values`."""
    key = Symbols(model).fingerprint()
    _built[key] = _built.pop(key) if key in _built else Problem(model)
    while len(_built) > KEPT_PROBLEMS:
        del _built[next(iter(_built))]
    return _built[key]


class Problem:
    """With several `branches` it is a scenario tree, whose branches have the same controls before `learn_year`."""

    def __init__(self, model: Declaration, branches: int = 1, learn_year: float = -np.inf) -> None:
        if branches > 1 and model.surprise_year is not None:
            raise InputError("A policy that comes as a surprise cannot be combined with several states of the world.")
        self.model, self.learn_year = model, learn_year
        self.symbols = Symbols(model)
        self.symbols.checked()
        self.blocks = build_blocks(self.symbols)
        self.layout = Layout(self.symbols, self.blocks, branches, model.grid.intervals_before(learn_year))
        self.transcription = Transcription(self.symbols, self.layout)
        self.readout = Readout(self.symbols, self.layout)
        self.solvers = Solvers(self.symbols, self.transcription)
        self.kept: dict[str, Any] = {}  # what other modules build once for this problem
        self._neutral: Solution | None = None

    @cached_property
    def simulator(self) -> Simulator:
        return Simulator(self.symbols, self.blocks, self.transcription)

    def solve(self, values: Values | None = None, start: Solution | None = None) -> Solution:
        """The optimum for these parameter values, warm from `start` if that is given. Raises SolveError."""
        return self.solve_tree([values or {}], [1.0], start)[0]

    def solve_tree(
        self, values: Sequence[Values], probabilities: Sequence[float], start: Solution | None = None
    ) -> list[Solution]:
        """Maximise the expected objective. Each branch has its parameter values and a probability above zero."""
        weights = np.array(probabilities, dtype=float)
        if not len(values) == len(weights) == self.layout.branches:
            raise InputError(f"This problem needs values and a probability for {self.layout.branches} branches.")
        if not ((weights > 0).all() and abs(weights.sum() - 1) < 1e-9):
            raise InputError("The probabilities must be above zero and add up to 1.")
        past = None if self.model.surprise_year is None else self.neutral(values[0])
        return self._optimise(values, weights, start, past)

    def neutral(self, values: Values | None = None) -> Solution:
        """The optimum with every policy turned off. It is always solved cold, and the last one is kept."""
        wanted = self.model.values | dict(values or {}) | self.model.neutral_values
        if self._neutral is None or self._neutral.values != wanted:
            count = self.layout.branches
            self._neutral = self._optimise([wanted] * count, np.full(count, 1 / count), None, None)[0]
        return self._neutral

    def simulate(self, controls: Mapping[str, Any], values: Values | None = None) -> Solution:
        """Follow given controls: for each control's column a number, or one for each interval. Raises SolveError."""
        from madiam.control.given import follow

        started = time.perf_counter()
        numbers = self.transcription.numbers(self.parameters([values or {}]), np.ones(1))
        iterate = follow(self, numbers, controls)
        statistics = {"name": "Newton, interval by interval", "seconds": time.perf_counter() - started}
        return self.solutions("simulated", iterate, numbers, statistics)[0]

    def parameters(self, values: Sequence[Values]) -> np.ndarray:
        declared = self.model.values
        for key, value in (item for branch in values for item in branch.items()):
            if key not in declared:
                raise InputError(f"{key} is not a continuous parameter of this model.{did_you_mean(key, declared)}")
            if not np.isfinite(value):
                raise InputError(f"{key} is {value}; it must be a finite number.")
        return np.array([list((declared | dict(branch)).values()) for branch in values], dtype=float)

    def solutions(
        self, status: str, iterate: Iterate, numbers: Numbers, statistics: dict[str, Any], past: Solution | None = None
    ) -> list[Solution]:
        model, layout = self.model, self.layout
        outputs, costates = self.readout(iterate.x, iterate.lam_g, numbers)
        costs = sum(
            at_points(points.block.cost, iterate.x[points.columns], constants)[0].sum(axis=(1, 2))
            for points, constants in zip(layout.all_points, numbers.constants, strict=True)
        )
        return [
            Solution(
                status,
                float(objective),
                dict(zip(model.parameters, numbers.parameters[b].tolist(), strict=True)),
                model.grid.years,
                dict(zip(model.outputs, outputs[b].T, strict=True)),
                {state.name: costates[b, :, i] for i, state in enumerate(model.states)},
                statistics | {"variables": layout.width, "constraints": layout.height},
                self,
                numbers,
                iterate,
                b,
                past,
            )
            for b, objective in enumerate(-costs / numbers.probabilities)
        ]

    def _optimise(
        self, values: Sequence[Values], probabilities: np.ndarray, start: Solution | None, past: Solution | None
    ) -> list[Solution]:
        search = Search(self, self.parameters(values), probabilities, past)
        iterate = search.run(start.iterate if start and start.problem is self else None)
        return self.solutions("optimal", iterate, search.numbers, search.statistics(), past)
