"""One try for an optimum, and all that it takes to earn that word: fit units, no saddle, and an equilibrium."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from madiam.control.declaration import Declaration
from madiam.control.nlp.compiled import Nlp
from madiam.control.nlp.evaluation import evaluate
from madiam.control.nlp.layout import Numbers
from madiam.control.nlp.scaling import Scaler, Scaling
from madiam.control.solve.equilibrium import Rounds
from madiam.control.solve.newton import METHOD, Newton
from madiam.control.solve.priming import priced
from madiam.control.solve.simulation import Simulator
from madiam.control.solve.solvers import PRICED, Iterate, Solvers, noise

BY_NEWTON = ("warm", "distant", "refine", "rescaled")  # the starts from which Newton's method goes first
FIRST_TRIES = ("cold", "brief")  # of a guess, which start from its prices if the model asks for that by this option:
WITH_PRICES, IPOPTS_BARRIER = "warm_start_init_point", 0.1
STALLED = "Infeasible_Problem_Detected"
MOST_WASTED = 50  # of its steps in one search, after which IPOPT goes on alone
FENCE_CLEARANCE = 1e-3
MOST_RESCALINGS, MOST_ESCAPES = 3, 5
NUDGE = 0.02  # of a control's size
SAME_SIZE = 3.0  # a warm solve that changes no size by this factor keeps the scaling of its start


@dataclass(frozen=True)
class Request:
    """All that a search needs beside its NLP."""

    parameters: np.ndarray  # by branch
    probabilities: np.ndarray
    ipopt: dict[str, Any]
    cold_options: Callable[[dict[str, float]], dict[str, Any]]  # for parameter values, where `ipopt` leaves them open
    other_guesses: Callable[[dict[str, float], dict[str, np.ndarray]], list[dict[str, np.ndarray]]]
    most_iterations: int = 2500  # in all, after which no further attempt starts
    # The controls before a surprise, by interval: as the NLP has them, and as their columns.
    settled: np.ndarray | None = None
    settled_columns: np.ndarray | None = None

    @classmethod
    def of(cls, model: Declaration, parameters: np.ndarray, probabilities: np.ndarray) -> "Request":
        return cls(parameters, probabilities, model.ipopt, model.cold_options, model.other_guesses)


class Attempts:
    """The tries that one request takes. `tried` has where the solver stopped in each."""

    TAKES_AS_GIVEN = True

    def __init__(self, nlp: Nlp, request: Request) -> None:
        self.nlp, self.request, self.scaler = nlp, request, nlp.once(Scaler)
        self.numbers = nlp.transcription.numbers(request.parameters, request.probabilities, request.settled)
        self.tried: list[Iterate] = []
        self.stalls = 0  # of tries at this very problem: those that ended where no change of plan breaks it less
        self._newton = Newton(nlp)
        self.rounds: Rounds | None = None
        self.second_order = ""  # how the last optimum was shown to be no saddle, or why a point is none
        self.controls: np.ndarray | None = None  # a better guess than the model's

    def guess(self, numbers: Numbers) -> np.ndarray:
        return self.nlp.once(Simulator).guess(numbers, self.request.settled_columns, self.controls)

    def _attempt(self, variant: str, numbers: Numbers, start: Iterate | None = None) -> Iterate | None:
        """A local optimum, or for a model that takes something as given an equilibrium."""
        x = start.x if start else self.guess(numbers)
        found = self._stationary(variant, numbers, start or x)
        for _ in range(MOST_ESCAPES):
            found = self._settled(numbers, found)
            if not found or self._is_clearly_optimal(found, None if start else x):
                return found
            nearby = self._from_nearby(numbers, found)
            if nearby is found:
                return found
            found = nearby
        return None

    def _settled(self, numbers: Numbers, found: Iterate | None) -> Iterate | None:
        if not (found and self.TAKES_AS_GIVEN and self.nlp.structure.givens):
            return found

        def reply(variant: str, start: Iterate) -> Iterate | None:
            found = self._stationary(variant, numbers, start)
            # The last rounds move too little for IPOPT to take steps of its own.
            is_unseen = found and found.iterations < 2 and not found.is_curved_right
            return replace(found, is_curved_right=start.is_curved_right) if found and is_unseen else found

        self.rounds = Rounds(self.nlp, numbers, reply)
        return self.rounds.settle(found)

    def _is_clearly_optimal(self, found: Iterate, guess: np.ndarray | None) -> bool:
        self.second_order = "the curvature is that of a maximum"
        return found.is_curved_right and (guess is None or not self._is_stuck(found, guess))

    def _is_stuck(self, found: Iterate, guess: np.ndarray) -> bool:
        """A control that never left its guess may sit on an inflection, which no second derivative shows."""
        places, numbers = self.nlp.layout.controls, self.numbers
        is_free = (numbers.lbx[places] < numbers.ubx[places]).any(axis=(0, 1))
        return (is_free & (found.x[places] == guess[places]).all(axis=(0, 1))).any()

    def _from_nearby(self, numbers: Numbers, found: Iterate) -> Iterate | None:
        """The same point if no search from near it does better; else the better one, or None if that has no end."""
        layout, scaling = self.nlp.layout, found.scaling or self.scaler.plain
        places = np.unique(np.r_[layout.controls.ravel(), layout.nodes[:, 0].ravel()])
        sizes = np.maximum(self.scaler.largest(found.x), scaling.variables)[self.scaler.columns[places]]
        nudge = NUDGE * sizes * np.random.default_rng(0).uniform(-1, 1, places.size)
        x = found.x.copy()
        room = [(bound[places] - x[places]) / 2 for bound in (numbers.fence, numbers.ubx)]
        x[places] += np.clip(nudge, *np.sort(room, axis=0))
        count = len(self.tried)
        other = self._stationary("step", numbers, replace(found, x=x))
        last = other or (self.tried[-1] if self.tried[count:] else found)
        if not is_clearly_better(last, found) or not (other or self._is_feasible(last, numbers)):
            self.second_order = "no search from nearby does better"
            return found
        self.second_order = "a saddle"
        return other

    def _is_feasible(self, iterate: Iterate, numbers: Numbers) -> bool:
        seen = self._as_seen(numbers, iterate.x)
        g = evaluate(self.nlp.transcription.values, iterate.x, numbers.p)[1]
        sizes = (iterate.scaling or self.scaler.plain).rows[self.scaler.rows]
        return iterate.status == "Diverging_Iterates" or (np.maximum(seen.lbg - g, g - seen.ubg) < 1e-6 * sizes).all()

    def _stationary(self, variant: str, numbers: Numbers, start: Iterate | np.ndarray) -> Iterate | None:
        """A point that meets the first-order conditions, in units that suit it, and clear of the fence."""
        if isinstance(start, Iterate):
            scaling, options = start.scaling or self.scaler.plain, self.request.ipopt
            numbers = replace(numbers, fence=numbers.lbx) if _touches_fence(start, numbers) else numbers
        else:
            scaling = self.scaler.fitted(self.scaler.plain, start, numbers)
            options = self.request.cold_options(self._values(numbers)) | self.request.ipopt
        for _ in range(MOST_RESCALINGS + 1):
            if sum(attempt.iterations for attempt in self.tried) >= self.request.most_iterations:
                break
            seen = self._as_seen(numbers, start.x if isinstance(start, Iterate) else start)
            found = self._solve(variant, options, seen, start, scaling)
            if not found.converged and scaling.is_plain:
                break
            if (fit := self._fitting(scaling, found, start, numbers)) is not scaling:
                variant, options, start, scaling = "rescaled", self.request.ipopt, found, fit
            elif not found.converged:
                break
            elif _touches_fence(found, numbers):
                return self._stationary("step", numbers, found)
            else:
                return found
        return None

    def _solve(
        self, variant: str, options: dict[str, Any], numbers: Numbers, start: Iterate | np.ndarray, scaling: Scaling
    ) -> Iterate:
        wasted = sum(one.iterations for one in self.tried if one.method == METHOD and not one.converged)
        if variant in BY_NEWTON and isinstance(start, Iterate) and start.converged and wasted < MOST_WASTED:
            self.tried.append(
                found := self._newton.solve(options, numbers, start, scaling, persists=variant == "refine")
            )
            if found.converged:
                return found
        if isinstance(start, np.ndarray) and options.get(WITH_PRICES) == "yes":
            barrier = options.get("mu_init", IPOPTS_BARRIER) * scaling.objective
            better = priced(self.nlp, numbers, start, barrier) if variant in FIRST_TRIES else None
            start, options = (better, options | PRICED) if better else (start, options | {WITH_PRICES: "no"})
        self.tried.append(found := self.nlp.once(Solvers).solve(variant, options, numbers, start, scaling))
        self.stalls += found.status == STALLED and np.array_equal(numbers.parameters, self.numbers.parameters)
        return found

    def _values(self, numbers: Numbers) -> dict[str, float]:
        return dict(zip(self.nlp.structure.parameters, numbers.parameters[0], strict=True))

    def _as_seen(self, numbers: Numbers, x: np.ndarray) -> Numbers:
        return self.nlp.layout.frozen(numbers, x) if self.TAKES_AS_GIVEN else numbers

    def _fitting(self, scaling: Scaling, found: Iterate, start: Iterate | np.ndarray, numbers: Numbers) -> Scaling:
        if isinstance(start, Iterate) and found.iterations and start.scaling is scaling:
            before, now = (
                np.r_[self.scaler.largest(one.x), np.abs(one.lam_g).max(), abs(one.f)] for one in (start, found)
            )
            if ((now <= SAME_SIZE * before) & (before <= SAME_SIZE * now)).all():
                return scaling
        return self.scaler.fitted(scaling, found.x, numbers)


def is_clearly_better(one: Iterate, other: Iterate) -> bool:
    return one.f < other.f - noise(other.f, other.scaling)


def _touches_fence(iterate: Iterate, numbers: Numbers) -> bool:
    return bool(((iterate.x < numbers.fence + FENCE_CLEARANCE) & (numbers.fence > numbers.lbx)).any())
