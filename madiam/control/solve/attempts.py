"""One solve attempt from one starting point, with rescaling and a second-order check.

1. Newton's method or IPOPT finds a KKT point. If the scaling does not fit that point, it is solved again, rescaled.
2. If the model takes paths as given, `equilibrium.py` iterates until they are those that come about.
3. If the inertia of the KKT matrix leaves it in doubt whether the point is a maximum, a perturbed start tells.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from madiam.control.declaration import Declaration
from madiam.control.nlp.compiled import Nlp
from madiam.control.nlp.evaluation import evaluate
from madiam.control.nlp.layout import Numbers
from madiam.control.nlp.scaling import Scaler, Scaling
from madiam.control.solve.equilibrium import FixedPoint
from madiam.control.solve.initial_point import with_multipliers
from madiam.control.solve.newton import METHOD, OUT_OF_STEPS, Newton
from madiam.control.solve.presets import FROM_ESTIMATED_MULTIPLIERS, PERTURBED, RESCALED, Preset
from madiam.control.solve.simulation import Simulator
from madiam.control.solve.solvers import Iterate, Solvers, objective_noise

WARM_START, IPOPTS_BARRIER = "warm_start_init_point", 0.1
LOCALLY_INFEASIBLE = "Infeasible_Problem_Detected"
MOST_WASTED = 50  # Newton steps in one search, after which IPOPT goes on alone
FENCE_CLEARANCE = 1e-3
MOST_RESCALINGS, MOST_ESCAPES = 3, 5
PERTURBATION = 0.02  # of a control's size
SAME_SIZE = 3.0  # a warm solve that changes no size by this factor keeps the scaling of its start


@dataclass(frozen=True)
class Request:
    """All that a search needs beside its NLP."""

    parameters: np.ndarray  # by branch
    probabilities: np.ndarray
    ipopt: dict[str, Any]
    cold_options: Callable[[dict[str, float]], dict[str, Any]]  # for parameter values, where `ipopt` leaves them open
    other_guesses: Callable[[dict[str, float], dict[str, np.ndarray]], list[dict[str, np.ndarray]]]
    has_own_equations: bool
    most_iterations: int = 2500  # in all, after which no further attempt starts
    # The controls before a surprise, by interval: as the NLP has them, and as their columns.
    settled: np.ndarray | None = None
    settled_columns: np.ndarray | None = None

    @classmethod
    def of(cls, model: Declaration, parameters: np.ndarray, probabilities: np.ndarray) -> "Request":
        hooks = model.cold_options, model.other_guesses
        return cls(parameters, probabilities, model.ipopt, *hooks, model.has_own_equations)


class Attempts:
    """The attempts that one request takes. `tried` has the last iterate of every call of a solver."""

    TAKES_AS_GIVEN = True

    def __init__(self, nlp: Nlp, request: Request) -> None:
        self.nlp, self.request, self.scaler = nlp, request, nlp.once(Scaler)
        self.numbers = nlp.transcription.numbers(request.parameters, request.probabilities, request.settled)
        self.tried: list[Iterate] = []
        self._newton = Newton(nlp)
        self.fixed_point: FixedPoint | None = None
        self._failed_replies: list[Iterate] = []  # first ones that led to no equilibrium, and would not again
        self.second_order = ""  # how the last optimum was shown to be no saddle point
        self.met_a_saddle = False  # whether the last KKT point was one, or a minimum
        self.controls: np.ndarray | None = None  # a guess in place of the model's

    def guess(self, numbers: Numbers) -> np.ndarray:
        return self.nlp.once(Simulator).guess(numbers, self.request.settled_columns, self.controls)

    def _attempt(self, preset: Preset, numbers: Numbers, start: Iterate | None = None) -> Iterate | None:
        """A local optimum, or for a model that takes something as given an equilibrium."""
        x = start.x if start else self.guess(numbers)
        found = self._kkt_point(preset, numbers, start or x)
        for _ in range(MOST_ESCAPES):
            found = self._equilibrium(numbers, found)
            if not found or self._meets_second_order(found, None if start else x):
                return found
            nearby = self._from_perturbed(numbers, found)
            if nearby is found:
                return found
            found = nearby
        return None

    def _equilibrium(self, numbers: Numbers, found: Iterate | None) -> Iterate | None:
        if not (found and self.TAKES_AS_GIVEN and self.nlp.structure.givens):
            return found

        def best_reply(preset: Preset, start: Iterate) -> Iterate | None:
            found = self._kkt_point(preset, numbers, start)
            # The last iterations move too little for IPOPT to factorise anything.
            is_untested = found and found.iterations < 2 and not found.has_correct_inertia
            return replace(found, has_correct_inertia=start.has_correct_inertia) if found and is_untested else found

        if any(self._is_same_reply(found, other) for other in self._failed_replies):
            return None
        self.fixed_point = FixedPoint(self.nlp, numbers, best_reply)
        if not (equilibrium := self.fixed_point.solve(found)):
            self._failed_replies.append(found)
        return equilibrium

    def _is_same_reply(self, one: Iterate, other: Iterate) -> bool:
        givens = self.nlp.layout.givens[0]
        is_level = not (is_clearly_better(one, other) or is_clearly_better(other, one))
        return is_level and np.array_equal(one.x[givens], other.x[givens])

    def _meets_second_order(self, found: Iterate, guess: np.ndarray | None) -> bool:
        self.second_order, self.met_a_saddle = "the curvature is that of a maximum", False
        return found.has_correct_inertia and (guess is None or not self._never_left_guess(found, guess))

    def _never_left_guess(self, found: Iterate, guess: np.ndarray) -> bool:
        """A control that never left its guess may sit on an inflection, which no second derivative shows."""
        indices, numbers = self.nlp.layout.controls, self.numbers
        is_free = (numbers.lbx[indices] < numbers.ubx[indices]).any(axis=(0, 1))
        return (is_free & (found.x[indices] == guess[indices]).all(axis=(0, 1))).any()

    def _from_perturbed(self, numbers: Numbers, found: Iterate) -> Iterate | None:
        """The second-order check: `found`, or a better point from a perturbed start, or None if that is unbounded."""
        layout, scaling = self.nlp.layout, found.scaling or self.scaler.plain
        indices = np.unique(np.r_[layout.controls.ravel(), layout.nodes[:, 0].ravel()])
        sizes = np.maximum(self.scaler.largest(found.x), scaling.variables)[self.scaler.columns[indices]]
        perturbation = PERTURBATION * sizes * np.random.default_rng(0).uniform(-1, 1, indices.size)
        x = found.x.copy()
        room = [(bound[indices] - x[indices]) / 2 for bound in (numbers.fence, numbers.ubx)]
        x[indices] += np.clip(perturbation, *np.sort(room, axis=0))
        count = len(self.tried)
        other = self._kkt_point(PERTURBED, numbers, replace(found, x=x))
        last = other or (self.tried[-1] if self.tried[count:] else found)
        self.met_a_saddle = is_clearly_better(last, found) and bool(other or self._is_feasible(last, numbers))
        self.second_order = "no search from nearby does better"
        return other if self.met_a_saddle else found

    def _is_feasible(self, iterate: Iterate, numbers: Numbers) -> bool:
        seen = self._with_givens_fixed(numbers, iterate.x)
        g = evaluate(self.nlp.transcription.values, iterate.x, numbers.p)[1]
        sizes = (iterate.scaling or self.scaler.plain).rows[self.scaler.rows]
        return iterate.status == "Diverging_Iterates" or (np.maximum(seen.lbg - g, g - seen.ubg) < 1e-6 * sizes).all()

    def _kkt_point(self, preset: Preset, numbers: Numbers, start: Iterate | np.ndarray) -> Iterate | None:
        """A point that meets the first-order conditions, in a scaling that fits it, and clear of the fence."""
        if isinstance(start, Iterate):
            scaling, options = start.scaling or self.scaler.plain, self.request.ipopt
            numbers = replace(numbers, fence=numbers.lbx) if _touches_fence(start, numbers) else numbers
        else:
            scaling = self.scaler.fitted(self.scaler.plain, start, numbers)
            options = self.request.cold_options(self._values(numbers)) | self.request.ipopt
        for _ in range(MOST_RESCALINGS + 1):
            if sum(attempt.iterations for attempt in self.tried) >= self.request.most_iterations:
                break
            seen = self._with_givens_fixed(numbers, start.x if isinstance(start, Iterate) else start)
            found = self._solve(preset, options, seen, start, scaling)
            if not found.converged and scaling.is_plain:
                break
            if (fit := self._scaling_for(scaling, found, start, numbers)) is not scaling:
                preset, options, start, scaling = RESCALED, self.request.ipopt, found, fit
            elif not found.converged:
                break
            elif _touches_fence(found, numbers):
                return self._kkt_point(PERTURBED, numbers, found)
            else:
                return found
        return None

    def _solve(
        self, preset: Preset, options: dict[str, Any], numbers: Numbers, start: Iterate | np.ndarray, scaling: Scaling
    ) -> Iterate:
        wasted = sum(one.iterations for one in self.tried if one.method == METHOD and not one.converged)
        if preset.newton_first and isinstance(start, Iterate) and start.converged and wasted < MOST_WASTED:
            model = self.nlp.structure
            has_paths_to_move = self.TAKES_AS_GIVEN and len(model.givens) > len(model.given_prices)
            for moves_givens in [True, False] if has_paths_to_move else [False]:
                found = self._newton.solve(options, numbers, start, scaling, preset.corrects_inertia, moves_givens)
                self.tried.append(found)
                if found.converged:
                    return found
                if not found.iterations or found.status == OUT_OF_STEPS:  # the given paths were not the trouble
                    break
        if isinstance(start, np.ndarray) and options.get(WARM_START) == "yes":
            mu = options.get("mu_init", IPOPTS_BARRIER) * scaling.objective
            point = with_multipliers(self.nlp, numbers, start, mu) if preset.estimates_multipliers else None
            start, options = point or start, options | (FROM_ESTIMATED_MULTIPLIERS if point else {WARM_START: "no"})
        self.tried.append(found := self.nlp.once(Solvers).solve(preset, options, numbers, start, scaling))
        return found

    def _values(self, numbers: Numbers) -> dict[str, float]:
        return dict(zip(self.nlp.structure.parameters, numbers.parameters[0], strict=True))

    def _with_givens_fixed(self, numbers: Numbers, x: np.ndarray) -> Numbers:
        return self.nlp.layout.frozen(numbers, x) if self.TAKES_AS_GIVEN else numbers

    def _scaling_for(self, scaling: Scaling, found: Iterate, start: Iterate | np.ndarray, numbers: Numbers) -> Scaling:
        if isinstance(start, Iterate) and found.iterations and start.scaling is scaling:
            before, now = (
                np.r_[self.scaler.largest(one.x), np.abs(one.lam_g).max(), abs(one.f)] for one in (start, found)
            )
            if ((now <= SAME_SIZE * before) & (before <= SAME_SIZE * now)).all():
                return scaling
        return self.scaler.fitted(scaling, found.x, numbers)


def is_clearly_better(one: Iterate, other: Iterate) -> bool:
    return one.f < other.f - objective_noise(other.f, other.scaling)


def _touches_fence(iterate: Iterate, numbers: Numbers) -> bool:
    return bool(((iterate.x < numbers.fence + FENCE_CLEARANCE) & (numbers.fence > numbers.lbx)).any())
