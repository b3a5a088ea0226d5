"""The starting points of a solve, which are tried in turn until one leads to a local optimum.

They are an earlier solution, the optimum on a coarse grid, and a guess of the controls with one barrier parameter or
another. The `from_` methods are the further starts of a multistart, which looks for a better optimum than the first.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from madiam.control.nlp.compiled import Nlp
from madiam.control.solve import presets
from madiam.control.solve.attempts import Attempts, Request, is_clearly_better
from madiam.control.solve.failures import break_under_the_guess, failure, is_undefined, refuse_unusable
from madiam.control.solve.guesses import distant_guess, shifted_guess
from madiam.control.solve.initial_point import near_optimal_points
from madiam.control.solve.presets import Preset
from madiam.control.solve.refinement import coarsened, refined
from madiam.control.solve.simulation import Simulator
from madiam.control.solve.solvers import CONVERGED, Iterate
from madiam.errors import SolveError

OTHER_GUESS, SHIFTED_GUESS = "from the model's other guess", "cold, from another guess"
TRIAL_ITERATIONS = 200  # in all, after which a trial that may fail begins no further attempt
SHIFTS = (0.1, -0.1, 0.5, -0.5)  # of the way from a control's guess to its upper bound, or to its lower one

# It raises if a constraint cannot be met, and may give controls that meet it. True asks about the users' limits alone.
ConstraintTest = Callable[["Search", bool], np.ndarray | None]


class Search(Attempts):
    """One request for an optimum, and the record of what it took."""

    def __init__(self, nlp: Nlp, request: Request, test_constraints: ConstraintTest | None = None) -> None:
        super().__init__(nlp, request)
        self._test_constraints, self._route = test_constraints, ""
        refuse_unusable(nlp, self.numbers)

    def routes(self, start: Iterate | None) -> dict[str, Callable[[], Iterate | None]]:
        """Each way to start, in order, by the name that `solver.start` gives it."""
        warm = presets.DISTANT if start and start.is_distant else presets.WARM
        return {
            "warm": lambda: start and self._attempt(warm, self.numbers, start),
            "coarse grid": self._from_coarse_grid,
            "cold": self._cold,
            OTHER_GUESS: self._retry_after_iteration_limit,
            SHIFTED_GUESS: self._from_shifted_guesses,
            "cold, with a small barrier": lambda: self._attempt(presets.TINY_BARRIER, self.numbers),
            "cold, with a large barrier": lambda: self._attempt(presets.LARGE_BARRIER, self.numbers),
        }

    def run(self, start: Iterate | None) -> Iterate:
        if start and start.scaling:
            start = replace(start, scaling=self.scaler.for_warm_start(start.scaling, start.x))
        routes = self.routes(start)
        if start and start.is_only_start:
            self.request = replace(self.request, most_iterations=TRIAL_ITERATIONS)
            for name, route in (("warm", routes["warm"]), ("cold", lambda: self._first([presets.COLD]))):
                if found := route():
                    self._route = name
                    return found
            raise SolveError("No optimum was found from the solution that was given as the start, or from the guess.")
        for name, route in routes.items():
            if found := route():
                self._route = name
                return found
            if name == SHIFTED_GUESS and not is_undefined(self):
                self._test_feasibility()
        raise failure(self)

    def from_other_guess(self, found: Iterate) -> Iterate | None:
        """The optimum from the plan that the model suggests on seeing a first one, if it does."""
        self._route, starts = OTHER_GUESS, next(self._suggested(found), ())
        return next(filter(None, (self._attempt(presets.SUGGESTED, self.numbers, start) for start in starts)), None)

    def with_medium_barrier(self) -> Iterate | None:
        self._route = "cold, with a middling barrier"
        return self._attempt(presets.MEDIUM_BARRIER, self.numbers)

    def from_baseline(self, baseline: Iterate) -> Iterate | None:
        self._route = "from no policy"
        return self._attempt(presets.FROM_BASELINE, self.numbers, baseline)

    def from_distant_guess(self, directions: np.ndarray | float) -> Iterate | None:
        """The optimum from controls far above the model's guess (1), far below it (-1), or in between."""
        self._route, self.controls = SHIFTED_GUESS, distant_guess(self.nlp, self.numbers, directions)
        return self._attempt(presets.COLD, self.numbers)

    def on_finer_mesh(self, found: Iterate, coarse: Nlp) -> Iterate | None:
        self._route = "coarser mesh"
        return self._interpolated(found, coarse) or self._cold()

    def statistics(self) -> dict[str, Any]:
        return {
            "name": " and ".join(dict.fromkeys(attempt.method for attempt in self.tried if attempt.converged)),
            "status": CONVERGED,
            "start": self._route,
            "attempts": len(self.tried),
            "iterations": sum(attempt.iterations for attempt in self.tried),
            "seconds": sum(attempt.seconds for attempt in self.tried),
            "second_order": self.second_order,
        } | ({"rounds": self.fixed_point.iterations} if self.fixed_point else {})

    def _test_feasibility(self) -> None:
        if self._test_constraints:
            self._test_constraints(self, False)
        if break_under_the_guess(self):  # IPOPT then seeks a feasible plan first, and learns in a third of the time
            self.request = replace(self.request, ipopt=self.request.ipopt | {"expect_infeasible_problem": "yes"})

    def _first(self, order: Iterable[Preset]) -> Iterate | None:
        return next(filter(None, (self._attempt(preset, self.numbers) for preset in order)), None)

    def _interpolated(self, found: Iterate, coarse: Nlp) -> Iterate | None:
        return self._attempt(presets.INTERPOLATED, self.numbers, refined(found, coarse.layout, self.nlp.layout))

    def _suggested(self, found: Iterate) -> Iterator[Iterator[Iterate]]:
        """For each plan that the model suggests on seeing `found`, the initial points from it."""
        model, numbers = self.nlp.structure, self.numbers
        outputs = self.nlp.readout(found.x, found.lam_g, numbers)[0][0, : model.grid.intervals]
        paths = dict(zip(model.outputs, outputs.T, strict=True)) | {"year": model.grid.years[: model.grid.intervals]}
        for changes in self.request.other_guesses(self._values(numbers), paths):
            plan = np.column_stack([(paths | changes)[control.column] for control in model.controls])
            plans = np.tile(plan, (self.nlp.layout.branches, 1, 1))
            guess = self.nlp.once(Simulator).guess(numbers, self.request.settled_columns, plans)
            yield near_optimal_points(self.nlp, numbers, guess)

    def _best_suggestion(self, found: Iterate) -> Iterate:
        """A start for a finer grid, on which a solver would creep for long from a poor plan or from a saddle point."""
        best = None
        for starts in self._suggested(found):
            points = (self._kkt_point(presets.SUGGESTED, self.numbers, start) for start in starts)
            other = next(filter(None, points), None)
            if best and not (other and _is_better_start(other, best)):
                break
            best = other
        return best or found

    def _from_coarse_grid(self) -> Iterate | None:
        if not (coarse := self.nlp.unsplit.once(_coarse)):
            return None
        search = type(self)(coarse, self.request)
        cold = [presets.COLD, presets.TINY_BARRIER, presets.LARGE_BARRIER]
        rough = search._first([presets.NO_RESTORATION] if coarse.structure.limits else cold)
        rough = rough and search._best_suggestion(rough)
        self.tried += search.tried
        return rough and self._interpolated(rough, coarse)

    def _cold(self) -> Iterate | None:
        if self._test_constraints and self.nlp.structure.limits:
            if found := self._attempt(presets.NO_RESTORATION, self.numbers):
                return found
            self.controls = self._test_constraints(self, True)
        return self._attempt(presets.COLD, self.numbers)

    def _retry_after_iteration_limit(self) -> Iterate | None:
        """A solver that ran out of iterations may have come far enough for the model to suggest a plan."""
        has_run_out = self.tried and self.tried[-1].status == "Maximum_Iterations_Exceeded"
        return self.from_other_guess(self.tried[-1]) if has_run_out else None

    def _from_shifted_guesses(self) -> Iterate | None:
        """Shift a guess at which a derivative is undefined, as a root's is at 0, or which a control never leaves."""
        if not is_undefined(self) and not self._never_left_guess(self.tried[-1], self.guess(self.numbers)):
            return None
        for shift in SHIFTS:
            self.controls = shifted_guess(self.nlp, self.numbers, shift)
            if found := self._attempt(presets.COLD, self.numbers):
                return found
            if not is_undefined(self):
                return None  # the other routes go on from this guess
        self.controls = None
        return None


def _is_better_start(one: Iterate, other: Iterate) -> bool:
    return is_clearly_better(one, other) or not (other.has_correct_inertia or is_clearly_better(other, one))


def _coarse(nlp: Nlp) -> Nlp | None:
    model = coarsened(nlp.structure)
    return nlp.like(model) if model else None
