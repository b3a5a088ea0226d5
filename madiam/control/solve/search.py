"""Finding the optimum: warm, from a coarse grid, cold or by continuation."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from madiam.control.nlp.compiled import Nlp
from madiam.control.nlp.layout import Numbers
from madiam.control.solve.equilibrium import SETTLED, Rounds
from madiam.control.solve.refinement import coarsened, refined
from madiam.control.solve.simulation import Simulator
from madiam.control.solve.solvers import Iterate, Solvers
from madiam.errors import InputError, SolveError

SMALLEST_STRIDE = 1 / 256
MOST_STRIDES = 40
MOST_ITERATIONS = 2500  # in all, after which no further attempt starts
FENCE_CLEARANCE = 1e-3


@dataclass(frozen=True)
class Request:
    """All that a search needs beside its NLP."""

    parameters: np.ndarray  # by branch
    probabilities: np.ndarray
    ipopt: dict[str, Any]
    cold_options: Callable[[dict[str, float]], dict[str, Any]]  # for parameter values, where `ipopt` leaves them open
    # The controls before a surprise, by interval: as the NLP has them, and as their columns.
    settled: np.ndarray | None = None
    settled_columns: np.ndarray | None = None


LimitTest = Callable[["Search"], np.ndarray | None]


class Search:
    """One request for an optimum, and the record of what it took."""

    TAKES_AS_GIVEN = True

    def __init__(self, nlp: Nlp, request: Request, test_limits: LimitTest | None = None) -> None:
        """`test_limits` raises if a limit cannot be met, and may give controls that meet it."""
        self.nlp, self.request, self._test_limits = nlp, request, test_limits
        self.numbers = nlp.transcription.numbers(request.parameters, request.probabilities, request.settled)
        self._attempts: list[Iterate] = []
        self._route = ""
        self._rounds: Rounds | None = None
        self._controls: np.ndarray | None = None  # a better guess than the model's
        self._refuse_unusable_numbers()

    def run(self, start: Iterate | None) -> Iterate:
        routes: dict[str, Callable[[], Iterate | None]] = {
            "warm": lambda: start and self._attempt("distant" if start.is_distant else "warm", self.numbers, start),
            "coarse grid": self._from_coarse_grid,
            "cold": self._cold,
            "cold, with a small barrier": lambda: self._attempt("faint", self.numbers),
            "continuation": self._continuation,
            "cold, with a large barrier": lambda: self._attempt("patient", self.numbers),
        }
        for name, route in routes.items():
            if found := route():
                self._route = name
                return found
        raise self._failure()

    def guess(self, numbers: Numbers) -> np.ndarray:
        return self.nlp.once(Simulator).guess(numbers, self.request.settled_columns, self._controls)

    def statistics(self) -> dict[str, Any]:
        return {
            "name": "IPOPT",
            "status": self._attempts[-1].status,
            "start": self._route,
            "attempts": len(self._attempts),
            "iterations": sum(attempt.iterations for attempt in self._attempts),
            "seconds": sum(attempt.seconds for attempt in self._attempts),
        } | ({"rounds": self._rounds.count} if self._rounds else {})

    def _attempt(self, variant: str, numbers: Numbers, start: Iterate | None = None) -> Iterate | None:
        """An optimum, or for a model that takes something as given an equilibrium."""
        found = self._optimum(variant, numbers, start)
        if not (found and self.TAKES_AS_GIVEN and self.nlp.structure.givens):
            return found

        def reply(start: Iterate) -> Iterate | None:
            return self._optimum("warm", numbers, start) or self._optimum("step", numbers, start)

        self._rounds = Rounds(self.nlp, numbers, reply)
        return self._rounds.settle(found)

    def _optimum(self, variant: str, numbers: Numbers, start: Iterate | None) -> Iterate | None:
        if sum(attempt.iterations for attempt in self._attempts) >= MOST_ITERATIONS:
            return None
        options = self.request.ipopt
        if not start:
            values = dict(zip(self.nlp.structure.parameters, numbers.parameters[0], strict=True))
            options = self.request.cold_options(values) | options
        elif _touches_fence(start, numbers):
            numbers = replace(numbers, fence=numbers.lbx)
        x = start.x if start else self.guess(numbers)
        seen = self.nlp.layout.frozen(numbers, x) if self.TAKES_AS_GIVEN else numbers
        found = self.nlp.once(Solvers).solve(variant, options, seen, start or x)
        self._attempts.append(found)
        if found.converged and _touches_fence(found, numbers):
            return self._optimum("step", replace(numbers, fence=numbers.lbx), found)
        return found if found.converged else None

    def _first(self, variants: Iterable[str], start: Iterate | None = None) -> Iterate | None:
        return next(filter(None, (self._attempt(variant, self.numbers, start) for variant in variants)), None)

    def _from_coarse_grid(self) -> Iterate | None:
        if not (coarse := self.nlp.once(_coarse)):
            return None
        search = type(self)(coarse, self.request)
        rough = search._first(["brief"] if coarse.structure.limits else ["cold", "faint", "patient"])
        self._attempts += search._attempts
        return rough and self._first(["refine", "refine loosely"], refined(rough, coarse.layout, self.nlp.layout))

    def _cold(self) -> Iterate | None:
        if self._test_limits and self.nlp.structure.limits:
            if found := self._attempt("brief", self.numbers):
                return found
            self._controls = self._test_limits(self)
        return self._attempt("cold", self.numbers)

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

    def _failure(self) -> SolveError:
        if self._rounds and self._rounds.gaps.max() >= SETTLED:
            return SolveError(self._rounds.failure())
        if all(attempt.status == "Invalid_Number_Detected" and not attempt.iterations for attempt in self._attempts):
            return SolveError(
                "The model's equations give NaN at the first guess. Check the guesses and bounds, and write the "
                "equations with CasADi's functions: those of `math` turn a symbol into NaN."
            )
        stop = self._attempts[-1].status.replace("_", " ").lower()
        return SolveError(
            f"No optimum was found in {len(self._attempts)} attempts; IPOPT's last word was '{stop}'. "
            f"{self._safeguards_reached()}Try settings nearer to the defaults, or a shorter time.horizon."
        )

    def _safeguards_reached(self) -> str:
        for site in self.nlp.layout.sites:
            if getattr(site.item, "safeguard", False):
                (lower, upper), value = site.bounds(self.numbers), self._attempts[-1].x[site.indices]
                if (reached := (np.minimum(value - lower, upper - value) < 1e-6).any(axis=0)).any():
                    year = site.years[reached.argmax()]
                    return f"In {year:.0f}, {site.item.name} was at the end of the range in which the model holds. "
        return ""

    def _refuse_unusable_numbers(self) -> None:
        numbers = self.numbers
        if (numbers.lbx <= numbers.ubx).all() and (numbers.lbg <= numbers.ubg).all():
            return
        for site in self.nlp.layout.sites:
            lower, upper = site.bounds(numbers)
            if (wrong := ~(lower <= upper).all(axis=0)).any():
                raise InputError(f"The bounds on {site.item.name} leave no value in {site.years[wrong.argmax()]:.0f}.")
        raise InputError("These settings leave an initial value of the model undefined.")


def _coarse(nlp: Nlp) -> Nlp | None:
    model = coarsened(nlp.structure)
    return nlp.like(model) if model else None


def _touches_fence(iterate: Iterate, numbers: Numbers) -> bool:
    return bool(((iterate.x < numbers.fence + FENCE_CLEARANCE) & (numbers.fence > numbers.lbx)).any())
