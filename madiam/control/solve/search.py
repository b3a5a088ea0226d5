"""The routes to an optimum: warm, from a coarse grid, cold, from another guess, or by continuation."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from madiam.control.nlp.compiled import Nlp
from madiam.control.nlp.layout import Numbers
from madiam.control.solve.attempts import Attempts, Request, is_clearly_better
from madiam.control.solve.failures import break_under_the_guess, failure, is_undefined, refuse_unusable
from madiam.control.solve.priming import primed
from madiam.control.solve.refinement import coarsened, refined
from madiam.control.solve.simulation import Simulator
from madiam.control.solve.solvers import CONVERGED, Iterate

SMALLEST_STRIDE = 1 / 256
MOST_STRIDES = 40
OTHER_GUESS = "from the model's other guess"
SHIFTS = (0.1, -0.1, 0.5, -0.5)  # of the way from a control's guess to its upper bound, or to its lower one

# It raises if a constraint cannot be met, and may give controls that meet it. True asks about the users' limits alone.
ConstraintTest = Callable[["Search", bool], np.ndarray | None]


class Search(Attempts):
    """One request for an optimum, and the record of what it took."""

    def __init__(self, nlp: Nlp, request: Request, test_constraints: ConstraintTest | None = None) -> None:
        super().__init__(nlp, request)
        self._test_constraints, self._route = test_constraints, ""
        refuse_unusable(nlp, self.numbers)

    def run(self, start: Iterate | None) -> Iterate:
        routes: dict[str, Callable[[], Iterate | None]] = {
            "warm": lambda: start and self._attempt("distant" if start.is_distant else "warm", self.numbers, start),
            "coarse grid": self._from_coarse_grid,
            "cold": self._cold,
            OTHER_GUESS: self._after_a_crawl,
            "cold, from another guess": self._from_shifted_guesses,
            "cold, with a small barrier": lambda: self._attempt("faint", self.numbers),
            "continuation": self._continuation,
            "cold, with a large barrier": lambda: self._attempt("patient", self.numbers),
        }
        for name, route in routes.items():
            if found := route():
                self._route = name
                return found
            if name == "cold, from another guess" and not is_undefined(self):
                self._doubt_feasibility()
        raise failure(self)

    def _doubt_feasibility(self) -> None:
        if self._test_constraints:
            self._test_constraints(self, False)
        if break_under_the_guess(self):  # IPOPT then seeks a feasible plan first, and learns in a third of the time
            self.request = replace(self.request, ipopt=self.request.ipopt | {"expect_infeasible_problem": "yes"})

    def from_other_guess(self, found: Iterate) -> Iterate | None:
        """The optimum from the plan that the model suggests on seeing a first one, if it does."""
        self._route, starts = OTHER_GUESS, next(self._suggested(found), ())
        return next(filter(None, (self._attempt("primed", self.numbers, start) for start in starts)), None)

    def rival(self, first: Iterate, start: Iterate | None) -> Iterate | None:
        """The optimum from a start with no policy, or else from the model's other guess, or with another barrier."""
        if not (start or first.barrier) and ((found := self.from_other_guess(first)) or self.tried):
            return found
        self._route = "from no policy" if start else "cold, with a middling barrier"
        return self._attempt("across" if start else "middling", self.numbers, start)

    def on_finer_mesh(self, found: Iterate, coarse: Nlp) -> Iterate | None:
        self._route = "coarser mesh"
        start = refined(found, coarse.layout, self.nlp.layout)
        return self._first(["refine", "refine loosely"], start) or self._cold()

    def statistics(self) -> dict[str, Any]:
        return {
            "name": " and ".join(dict.fromkeys(attempt.method for attempt in self.tried if attempt.converged)),
            "status": CONVERGED,
            "start": self._route,
            "attempts": len(self.tried),
            "iterations": sum(attempt.iterations for attempt in self.tried),
            "seconds": sum(attempt.seconds for attempt in self.tried),
            "second_order": self.second_order,
        } | ({"rounds": self.rounds.count} if self.rounds else {})

    def _first(self, variants: Iterable[str], start: Iterate | None = None) -> Iterate | None:
        return next(filter(None, (self._attempt(variant, self.numbers, start) for variant in variants)), None)

    def _suggested(self, found: Iterate) -> Iterator[Iterator[Iterate]]:
        """For each plan that the model suggests on seeing `found`, the starts from it."""
        model, numbers = self.nlp.structure, self.numbers
        outputs = self.nlp.readout(found.x, found.lam_g, numbers)[0][0, : model.grid.intervals]
        paths = dict(zip(model.outputs, outputs.T, strict=True)) | {"year": model.grid.years[: model.grid.intervals]}
        for changes in self.request.other_guesses(self._values(numbers), paths):
            plan = np.column_stack([(paths | changes)[control.column] for control in model.controls])
            plans = np.tile(plan, (self.nlp.layout.branches, 1, 1))
            guess = self.nlp.once(Simulator).guess(numbers, self.request.settled_columns, plans)
            yield primed(self.nlp, numbers, guess)

    def _best_suggestion(self, found: Iterate) -> Iterate:
        """A start for a finer grid, on which a solver would creep for long from a poor plan or from a saddle."""
        best = None
        for starts in self._suggested(found):
            other = next(filter(None, (self._stationary("primed", self.numbers, start) for start in starts)), None)
            if best and not (other and _is_better_start(other, best)):
                break
            best = other
        return best or found

    def _from_coarse_grid(self) -> Iterate | None:
        if not (coarse := self.nlp.base.once(_coarse)):
            return None
        search = type(self)(coarse, self.request)
        rough = search._first(["brief"] if coarse.structure.limits else ["cold", "faint", "patient"])
        rough = rough and search._best_suggestion(rough)
        self.tried += search.tried
        self.stalls += search.stalls
        return rough and self._first(["refine", "refine loosely"], refined(rough, coarse.layout, self.nlp.layout))

    def _cold(self) -> Iterate | None:
        if self._test_constraints and self.nlp.structure.limits:
            if found := self._attempt("brief", self.numbers):
                return found
            self.controls = self._test_constraints(self, True)
        return self._attempt("cold", self.numbers)

    def _after_a_crawl(self) -> Iterate | None:
        """A solver that ran out of iterations may have come far enough for the model to suggest a plan."""
        has_crawled = self.tried and self.tried[-1].status == "Maximum_Iterations_Exceeded"
        return self.from_other_guess(self.tried[-1]) if has_crawled else None

    def _from_shifted_guesses(self) -> Iterate | None:
        """For a guess at which a slope is undefined, as a root's is at zero, or from which a control never moves."""
        if not is_undefined(self) and not self._is_stuck(self.tried[-1], self.guess(self.numbers)):
            return None
        numbers, model = self.numbers, self.nlp.structure
        guess, scales = self.nlp.once(Simulator).guessed_controls(numbers), [c.scale for c in model.controls]
        lower, upper = (bound[self.nlp.layout.controls] * scales for bound in (numbers.lbx, numbers.ubx))
        is_plain = np.array([control.decode is None for control in model.controls])
        for shift in SHIFTS:
            room = np.abs((upper if shift > 0 else lower) - guess)
            self.controls = guess + shift * is_plain * np.minimum(room, np.maximum(np.abs(guess), scales))
            if found := self._attempt("cold", numbers):
                return found
            if not is_undefined(self):
                return None  # the other routes go on from this guess
        self.controls = None
        return None

    def _continuation(self) -> Iterate | None:
        """Turn the policies on by degrees, from the optimum without them."""
        nlp, target = self.nlp, self.numbers.parameters
        neutral = nlp.structure.neutral_values
        origin = np.array(
            [[neutral.get(k, v) for k, v in zip(nlp.structure.parameters, p, strict=True)] for p in target]
        )

        def numbers(share: float) -> Numbers:
            parameters = (1 - share) * origin + share * target
            return nlp.transcription.numbers(parameters, self.numbers.probabilities, self.request.settled)

        if np.array_equal(origin, target):
            return None
        found = self._attempt("cold", numbers(0)) or self._attempt("patient", numbers(0))
        done, stride = 0.0, 0.25
        for _ in range(MOST_STRIDES):
            if not found or done == 1 or stride < SMALLEST_STRIDE:
                break
            share = min(done + stride, 1.0)
            if further := self._attempt("step", numbers(share), found):
                found, done, stride = further, share, 2 * stride
            else:
                stride = (share - done) / 4
        return found if done == 1 else None


def _is_better_start(one: Iterate, other: Iterate) -> bool:
    return is_clearly_better(one, other) or not (other.is_curved_right or is_clearly_better(other, one))


def _coarse(nlp: Nlp) -> Nlp | None:
    model = coarsened(nlp.structure)
    return nlp.like(model) if model else None
