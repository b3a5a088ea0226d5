"""An initial primal-dual point from a guess of the controls.

The rows' multipliers solve the adjoint equations of the simulated guess. So the first Hessian of the Lagrangian already
has the curvature of the model's equations, which it lacks if they start at zero.
"""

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
from madiam.control.solve.presets import GUESS_PUSH
from madiam.control.solve.solvers import Iterate

PUSHES = (1e-2, 1e-2), (1e-3, 1e-4)  # how far from its bounds a plan is moved, and its complementarity there
BARRIER = 1e-5  # over the least weight of a year
MOST_RESIDUAL = 1e-6  # a guess that breaks its equations by more has no useful multipliers


def near_optimal_points(nlp: Nlp, numbers: Numbers, plan: np.ndarray) -> Iterator[Iterate]:
    """Initial points for a plan that is nearly optimal in all years, also in those that discounting all but erases.

    The bounds' multipliers are discounted like each year. A barrier parameter is the same in all years, and one that
    suits the first would drive the last far from the plan.
    """
    functions, scaler = nlp.transcription, nlp.once(Scaler)
    weight = scaler.factors(numbers, scaler.plain)[0] ** (1 / SHRINK_POWER)
    barrier = 10 ** np.floor(np.log10(min(1e-10, BARRIER * weight.min())))  # a round one, since each needs a solver
    lam_g = adjoint(functions, plan, numbers, evaluate(functions.gradient, plan, numbers.p)[1], givens_follow=False)[1]
    for push, mu in PUSHES:
        yield replace(_interior_point(plan, lam_g, numbers, push, mu * weight), barrier=barrier)


def with_multipliers(nlp: Nlp, numbers: Numbers, guess: np.ndarray, mu: float) -> Iterate | None:
    """The initial point for a first guess. None if its adjoint equations cannot be solved."""
    functions, (equations, solve_adjoint) = nlp.transcription, nlp.once(_adjoint_solver)
    (g, jacobian), lam_g = evaluate(functions.jacobian, guess, numbers.p), np.zeros(nlp.layout.height)
    if not np.abs(g[equations]).max() < MOST_RESIDUAL:
        return None
    try:
        lam_g[equations] = evaluate(solve_adjoint, jacobian, evaluate(functions.gradient, guess, numbers.p)[1])[0]
    except RuntimeError:  # a derivative is undefined, or the equations leave a variable open
        return None
    return _interior_point(guess, lam_g, numbers, GUESS_PUSH, mu) if np.isfinite(lam_g).all() else None


def _adjoint_solver(nlp: Nlp) -> tuple[np.ndarray, ca.Function]:
    """As `adjoint`, by a less careful factorisation. SciPy's takes longer to load than the iterations that it saves."""
    equations, unknowns = determined(nlp.layout, givens_follow=False)
    jacobian, gradient = ca.MX.sym("J", nlp.transcription.jacobian.sparsity_out(1)), ca.MX.sym("g", nlp.layout.width)
    own = unknowns.tolist()
    lam = ca.solve(jacobian[equations.tolist(), own].T, -gradient[own], "csparse")
    return equations, ca.Function("adjoint", [jacobian, gradient], [lam])


def _interior_point(
    plan: np.ndarray, lam_g: np.ndarray, numbers: Numbers, push: float, mu: np.ndarray | float
) -> Iterate:
    """The plan pushed off its bounds, with the multipliers mu/slack."""
    room = push * np.minimum(numbers.ubx - numbers.fence, 1)
    x = np.clip(plan, numbers.fence + room, numbers.ubx - room)
    below, above = (np.where(numbers.lbx < numbers.ubx, slack, inf) for slack in (x - numbers.fence, numbers.ubx - x))
    return Iterate(x, mu * (1 / above - 1 / below), lam_g, inf, "Initial point", 0, 0.0)
