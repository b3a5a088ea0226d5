"""What each probe's flow is worth to society once the optimiser has responded to it.

A probe's `social_price` holds the controls fixed. Where the optimiser has another objective than society, its response
changes welfare at first order. One adjoint solve with the KKT matrix gives the whole effect, for all intervals at once.
"""

import numpy as np

from madiam.control.analysis.derivatives import Derivatives
from madiam.control.nlp.evaluation import at_points
from madiam.control.problem import Solution

STEP = 1e-6  # the most that a scaled variable moves in the central difference


def social_prices_with_response(solution: Solution) -> dict[str, np.ndarray]:
    """By each probe's name: the welfare that one more unit a year brings over each interval, foreseen from the start.

    Raises SolveError if the optimum is not unique.
    """
    layout, numbers, w, lam = solution.problem.layout, solution.numbers, solution.iterate.x, solution.iterate.lam_g
    points = layout.start if layout.model.grid.discrete else layout.inner
    block, context = points.block, points.context(numbers.parameters, numbers.probabilities)
    slopes = at_points(block.social_cost, w[points.columns], context)[1]
    a, b = Derivatives(solution).adjoint(np.bincount(points.columns.ravel(), slopes.ravel(), w.size))

    # The mixed second derivatives of the Lagrangian, by the flows and along (a, b)
    h = STEP / max(np.abs(a).max(), 1)
    above, below = (
        at_points(block.marginals, (w + step * a)[points.columns], context, (lam + step * b)[points.rows])[1]
        for step in (h, -h)
    )
    direct = at_points(block.social_marginals, w[points.columns], context, 0 * lam[points.rows])[1]
    gains = -((above - below) / (2 * h) + direct)[solution.branch]
    by_interval = np.add.reduceat(gains, layout.firsts[:-1] * (len(gains) // layout.firsts[-1]))
    return {str(probe.flow): own for probe, own in zip(layout.model.probes, by_interval.T, strict=True)}
