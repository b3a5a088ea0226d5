"""A start from a plan that is nearly optimal in all years, also in those that discounting all but erases."""

from collections.abc import Iterator
from math import inf

import numpy as np

from madiam.control.nlp.adjoint import adjoint
from madiam.control.nlp.compiled import Nlp
from madiam.control.nlp.evaluation import evaluate
from madiam.control.nlp.layout import Numbers
from madiam.control.nlp.scaling import SHRINK_POWER, Scaler
from madiam.control.solve.solvers import Iterate

HOLDS = (1e-2, 1e-2), (1e-3, 1e-4)  # how far from its bounds the plan is moved, and the force that holds it there
BARRIER = 1e-5  # over the least weight of a year


def primed(nlp: Nlp, numbers: Numbers, plan: np.ndarray) -> Iterator[Iterate]:
    """The plan with the multipliers that price it, held off its bounds by a force that is discounted like each year.

    A barrier is the same in all years. One that suits the first would drive the last far from the plan.
    """
    functions, scaler, is_open = nlp.transcription, nlp.once(Scaler), numbers.lbx < numbers.ubx
    weight = scaler.factors(numbers, scaler.plain)[0] ** (1 / SHRINK_POWER)
    barrier = 10 ** np.floor(np.log10(min(1e-10, BARRIER * weight.min())))  # a round one, since each needs a solver
    lam_g = adjoint(functions, plan, numbers, evaluate(functions.gradient, plan, numbers.p)[1], givens_follow=False)[1]
    for push, force in HOLDS:
        room = push * np.minimum(numbers.ubx - numbers.fence, 1)
        x = np.clip(plan, numbers.fence + room, numbers.ubx - room)
        below, above = (np.where(is_open, gap, inf) for gap in (x - numbers.fence, numbers.ubx - x))
        yield Iterate(x, force * weight * (1 / above - 1 / below), lam_g, inf, "Primed", 0, 0.0, barrier=barrier)
