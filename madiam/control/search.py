"""Finding the optimum: warm, then cold, then by continuation."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from madiam.control.ipopt import Ipopt, Iterate
from madiam.control.layout import Numbers
from madiam.control.transcription import Transcription
from madiam.errors import InputError, SolveError

if TYPE_CHECKING:
    from madiam.control.problem import Problem
    from madiam.control.solution import Solution

COMMON = {
    "tol": 1e-9,
    "max_iter": 300,
    "nlp_scaling_method": "none",  # the declaration scales its variables
    "mumps_permuting_scaling": 0,
    "mumps_scaling": 0,
    "mumps_pivot_order": 0,
    "mumps_mem_percent": 100,
    "min_refinement_steps": 0,
}
PUSHES = ("bound_push", "bound_frac", "slack_bound_push", "slack_bound_frac", "mult_bound_push")
WARM = {"warm_start_init_point": "yes"} | {f"warm_start_{name}": 1e-9 for name in PUSHES}
DISTANT = {f"warm_start_{name}": 1e-4 if name.startswith("mult") else 3e-2 for name in PUSHES}
VARIANTS: dict[str, dict[str, Any]] = {
    "cold": {},
    "brief": {"max_resto_iter": 0, "max_iter": 150},  # gives up at the first sign that a limit cannot be met
    "warm": WARM | {"mu_strategy": "monotone", "mu_init": 1e-9, "max_iter": 60},
    "distant": WARM | DISTANT | {"mu_strategy": "monotone", "mu_init": 1e-11, "max_iter": 60},
    "step": WARM | {"mu_strategy": "monotone", "mu_init": 1e-6, "max_iter": 150},
    "patient": {"mu_strategy": "monotone", "mu_init": 1e-2, "max_iter": 1000, "mumps_scaling": 77},
}
SMALLEST_STRIDE = 1 / 256
MOST_STRIDES = 40
FENCE_CLEARANCE = 1e-3


class Solvers:
    """IPOPT with each variant's options, built on first use."""

    def __init__(self, transcription: Transcription, options: Mapping[str, Any]) -> None:
        self._transcription, self._options = transcription, options
        self._built: dict[str, Ipopt] = {}

    def __getitem__(self, variant: str) -> Ipopt:
        if variant not in self._built:
            nlp = self._transcription
            options = COMMON | dict(self._options) | VARIANTS[variant]
            self._built[variant] = Ipopt(
                nlp.nlp, options, grad_f=nlp.gradient, jac_g=nlp.jacobian, hess_lag=nlp.hessian
            )
        return self._built[variant]


class Search:
    """One request for an optimum, and the record of what it took."""

    def __init__(
        self, problem: Problem, parameters: np.ndarray, probabilities: np.ndarray, past: Solution | None
    ) -> None:
        self.problem, self.past = problem, past
        self._settled = self._given = None
        if past is not None:
            count = problem.model.grid.intervals_before(problem.model.surprise_year or -np.inf)
            self._settled = past.iterate.x[past.problem.layout.controls[0, :count]]
            self._given = np.column_stack(list(past.controls.values()))[:count]
        self.numbers = problem.transcription.numbers(parameters, probabilities, self._settled)
        self._attempts: list[Iterate] = []
        self._route = "warm"
        self._controls: np.ndarray | None = None  # a better guess than the model's
        self._refuse_unusable_numbers()

    def run(self, start: Iterate | None) -> Iterate:
        from madiam.control.infeasibility import controls_within_limits

        if start and (found := self._attempt("distant" if start.is_distant else "warm", self.numbers, start)):
            return found
        self._route = "cold"
        if self.problem.model.limits:
            if found := self._attempt("brief", self.numbers):
                return found
            self._controls = controls_within_limits(self)
        if found := self._attempt("cold", self.numbers):
            return found
        self._route = "continuation"
        if found := self._continuation():
            return found
        self._route = "cold, with a large barrier"
        if found := self._attempt("patient", self.numbers):
            return found
        stop = self._attempts[-1].status.replace("_", " ").lower()
        raise SolveError(
            f"No optimum was found in {len(self._attempts)} attempts; IPOPT's last word was '{stop}'. "
            "Try settings nearer to the defaults, a shorter time.horizon or a shorter time.step."
        )

    def guess(self, numbers: Numbers) -> np.ndarray:
        return self.problem.simulator.guess(numbers, self._given, self._controls)

    def statistics(self) -> dict[str, Any]:
        return {
            "name": "IPOPT",
            "status": self._attempts[-1].status,
            "start": self._route,
            "attempts": len(self._attempts),
            "iterations": sum(attempt.iterations for attempt in self._attempts),
            "seconds": sum(attempt.seconds for attempt in self._attempts),
        }

    def _attempt(self, variant: str, numbers: Numbers, start: Iterate | None = None) -> Iterate | None:
        if start:
            if _touches_fence(start, numbers):
                numbers = replace(numbers, fence=numbers.lbx)
            point = {"x0": start.x, "lam_x0": start.lam_x, "lam_g0": start.lam_g}
        else:
            point = {"x0": self.guess(numbers)}
        bounds = {"lbx": numbers.fence, "ubx": numbers.ubx, "lbg": numbers.lbg, "ubg": numbers.ubg}
        found = self.problem.solvers[variant](p=numbers.p, **bounds, **point)
        self._attempts.append(found)
        if found.converged and _touches_fence(found, numbers):
            return self._attempt("step", replace(numbers, fence=numbers.lbx), found)
        return found if found.converged else None

    def _continuation(self) -> Iterate | None:
        """Turn the policies on by degrees, from the optimum without them."""
        problem, target = self.problem, self.numbers.parameters
        neutral = problem.model.neutral_values
        origin = np.array(
            [[neutral.get(k, v) for k, v in zip(problem.model.parameters, p, strict=True)] for p in target]
        )

        def numbers(share: float) -> Numbers:
            parameters = (1 - share) * origin + share * target
            return problem.transcription.numbers(parameters, self.numbers.probabilities, self._settled)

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

    def _refuse_unusable_numbers(self) -> None:
        numbers = self.numbers
        if (numbers.lbx <= numbers.ubx).all() and (numbers.lbg <= numbers.ubg).all():
            return
        for site in self.problem.layout.sites:
            lower, upper = site.bounds(numbers)
            if (wrong := ~(lower <= upper).all(axis=0)).any():
                raise InputError(f"The bounds on {site.item.name} leave no value in {site.years[wrong.argmax()]:.0f}.")
        raise InputError("These settings leave an initial value of the model undefined.")


def _touches_fence(iterate: Iterate, numbers: Numbers) -> bool:
    return bool(((iterate.x < numbers.fence + FENCE_CLEARANCE) & (numbers.fence > numbers.lbx)).any())
