"""Starts from a plan, with the multipliers that price it. They give the first step the curvature of the equations."""

from collections.abc import Iterator
from dataclasses import replace
from math import inf

import casadi as ca
import numpy as np

from madiam.control.nlp.adjoint import adjoint, determined
from madiam.control.nlp.compiled import Nlp
from madiam.control.nlp.evaluation import evaluate
from madiam.control.nlp.layout import Numbers
from madiam.control.nlp.scaling import SHRINK_POWER, Scaler
from madiam.control.solve.solvers import PRICED_PUSH, Iterate

HOLDS = (1e-2, 1e-2), (1e-3, 1e-4)  # how far from its bounds the plan is moved, and the force that holds it there
BARRIER = 1e-5  # over the least weight of a year
MOST_RESIDUAL = 1e-6  # a guess that breaks its equations by more has no prices worth the name


def primed(nlp: Nlp, numbers: Numbers, plan: np.ndarray) -> Iterator[Iterate]:
    """For a plan that is nearly optimal in all years, also in those that discounting all but erases.

    It is held off its bounds by a force that is discounted like each year. A barrier is the same in all years, and one
    that suits the first would drive the last far from the plan.
    """
    functions, scaler = nlp.transcription, nlp.once(Scaler)
    weight = scaler.factors(numbers, scaler.plain)[0] ** (1 / SHRINK_POWER)
    barrier = 10 ** np.floor(np.log10(min(1e-10, BARRIER * weight.min())))  # a round one, since each needs a solver
    lam_g = adjoint(functions, plan, numbers, evaluate(functions.gradient, plan, numbers.p)[1], givens_follow=False)[1]
    for push, force in HOLDS:
        yield replace(_held_inside(plan, lam_g, numbers, push, force * weight), barrier=barrier)


def priced(nlp: Nlp, numbers: Numbers, guess: np.ndarray, barrier: float) -> Iterate | None:
    """For a first guess. None if it has no prices."""
    functions, (equations, prices) = nlp.transcription, nlp.once(_prices)
    (g, jacobian), lam_g = evaluate(functions.jacobian, guess, numbers.p), np.zeros(nlp.layout.height)
    if not np.abs(g[equations]).max() < MOST_RESIDUAL:
        return None
    try:
        lam_g[equations] = evaluate(prices, jacobian, evaluate(functions.gradient, guess, numbers.p)[1])[0]
    except RuntimeError:  # a slope is undefined, or the equations leave a variable open
        return None
    return _held_inside(guess, lam_g, numbers, PRICED_PUSH, barrier) if np.isfinite(lam_g).all() else None


def _prices(nlp: Nlp) -> tuple[np.ndarray, ca.Function]:
    """As `adjoint`, by a less careful factorisation. SciPy's takes longer to load than the iterations that it saves."""
    equations, unknowns = determined(nlp.layout, givens_follow=False)
    jacobian, gradient = ca.MX.sym("J", nlp.transcription.jacobian.sparsity_out(1)), ca.MX.sym("g", nlp.layout.width)
    own = unknowns.tolist()
    lam = ca.solve(jacobian[equations.tolist(), own].T, -gradient[own], "csparse")
    return equations, ca.Function("prices", [jacobian, gradient], [lam])


def _held_inside(
    plan: np.ndarray, lam_g: np.ndarray, numbers: Numbers, push: float, force: np.ndarray | float
) -> Iterate:
    room = push * np.minimum(numbers.ubx - numbers.fence, 1)
    x = np.clip(plan, numbers.fence + room, numbers.ubx - room)
    below, above = (np.where(numbers.lbx < numbers.ubx, gap, inf) for gap in (x - numbers.fence, numbers.ubx - x))
    return Iterate(x, force * (1 / above - 1 / below), lam_g, inf, "Primed", 0, 0.0)
