"""Detects controls that the barrier term sets.

An interior-point method ends with a small barrier parameter. In years that hardly touch the objective the barrier has
the largest gradient, and it drives a control off the bound at which it belongs. No residual shows that.
"""

from dataclasses import replace

import numpy as np

from madiam.control.nlp.evaluation import IN_TURN, evaluate, nonzero_indices, sparse_result
from madiam.control.nlp.scaling import Scaler, Scaling
from madiam.control.problem import Solution
from madiam.control.solve.newton import Newton

LOOSE = 0.02  # of a control's scale, and of the terms in its gradient
ENDING = 0.1  # of the horizon, whose end shapes the plan there in any case
OTHER = 1e-7  # a barrier that is larger than a solver's last, and still a tenth of what the checks allow


def unsettled_from(solution: Solution) -> int | None:
    """The first year in which the barrier has set a control, for studies that do not examine each of their runs."""
    if solution.status != "optimal":
        return None
    # The solver's own scaling will do: to fit one anew would take five times as long as the test.
    held = set_by_barrier(solution, solution.iterate.scaling or solution.problem.nlp.once(Scaler).plain)
    return min((round(solution.years[intervals.argmax()]) for intervals in held.values()), default=None)


def set_by_barrier(solution: Solution, scaling: Scaling) -> dict[str, np.ndarray]:
    """The controls that the barrier sets, by column, with the intervals in which it does."""
    nlp, numbers, iterate = solution.problem.nlp, solution.numbers, solution.iterate
    functions, times, w = nlp.transcription, np.array(nlp.structure.grid.times), iterate.x
    (rows, columns), jacobian = nonzero_indices(functions.jacobian), evaluate(functions.jacobian, w, numbers.p)[1]
    terms = np.abs(evaluate(functions.gradient, w, numbers.p)[1])
    terms += np.bincount(columns, np.abs(iterate.lam_g[rows] * jacobian), w.size)
    # A control that stays at a bound may have been scaled to the barrier's own tiny push, which misleads nobody.
    far = LOOSE * np.maximum(scaling.variables[nlp.once(Scaler).columns], np.minimum(numbers.ubx - numbers.lbx, 1))
    is_pushed = (np.abs(iterate.lam_x) > LOOSE * terms) & (np.minimum(w - numbers.lbx, numbers.ubx - w) > far)
    indices = nlp.layout.controls[solution.branch]
    counted = indices[times[1:] < (1 - ENDING) * times[-1]]
    if not is_pushed[counted].any():
        return {}

    # The other terms vanish too where they cancel, or on a singular arc. But curvature then holds a control: its own,
    # or that of the states, which shows in a step with a larger barrier parameter.
    curvature = np.abs(sparse_result(functions.hessian, w, numbers.p, np.ones(1), iterate.lam_g).diagonal())
    is_pushed &= np.abs(iterate.lam_x) > curvature * far / 4
    with IN_TURN:
        other = Newton(nlp).solve(
            {"max_iter": 1}, numbers, replace(iterate, barrier=OTHER), scaling, corrects_inertia=True
        )
    has_moved = np.logical_or.accumulate((is_pushed & ~(np.abs(other.x - w) < far / 4))[indices])
    is_loose, is_set = has_moved[len(counted) - 1], has_moved & is_pushed[indices]
    return {c.column: is_set[:, i] for i, c in enumerate(nlp.structure.controls) if is_loose[i]}
