"""What it takes to test an equilibrium of several players: their payoffs, and their best replies from a new start."""

from collections.abc import Sequence

import casadi as ca
import numpy as np

from madiam.control.declaration import Declaration, Expression
from madiam.control.nlp.evaluation import IN_TURN, at_points
from madiam.control.nlp.layout import Numbers
from madiam.control.nlp.symbols import Symbols, column
from madiam.control.problem import Solution
from madiam.control.solve.attempts import Attempts, Request
from madiam.control.solve.presets import COLD, LARGE_BARRIER


class _Reply(Attempts):
    """One best reply, with no fixed-point iteration."""

    TAKES_AS_GIVEN = False

    def to(self, numbers: Numbers) -> np.ndarray | None:
        found = self._attempt(COLD, numbers) or self._attempt(LARGE_BARRIER, numbers)
        return found.x if found else None


def totals(model: Declaration, payoffs: Sequence[Expression], solution: Solution, w: np.ndarray) -> np.ndarray:
    """Each player's payoff for the variables `w`, and in a second row its size: the sum of its terms' absolute values.

    `payoffs` are two vectors: the flows, which are summed by the solver's own rule, and the values at the end.
    """
    symbols, layout, numbers = Symbols(model), solution.problem.layout, solution.numbers
    running = (layout.start if model.grid.discrete else layout.inner, symbols.algebraics)
    terms = []
    for payoff, (points, algebraics) in zip(payoffs, (running, (layout.end, symbols.start_algebraics)), strict=True):
        point, sizes = symbols.point(algebraics)
        payoff = payoff if points is running[0] else symbols.at_start(payoff)
        function = ca.Function(
            "payoffs", [point, symbols.context], [column([symbols.weight * symbols.unprobed(payoff)])]
        )
        context = points.context(numbers.parameters, np.ones(layout.branches))
        terms.append(at_points(function, w[points.columns] * sizes, context)[0][solution.branch])
    return np.array([np.vstack(terms).sum(axis=0), np.abs(np.vstack(terms)).sum(axis=0)])


def best_reply(solution: Solution) -> np.ndarray | None:
    """The variables of a new optimum against the solution's given paths, found from the model's first guess."""
    problem, numbers = solution.problem, solution.numbers  # in which the given paths are fixed
    model = problem.model
    with IN_TURN:
        request = Request.of(model, numbers.parameters, numbers.probabilities)
        return _Reply(problem.nlp, request).to(numbers)


def linked(model: Declaration, payoffs: ca.SX, apart: Sequence[Expression]) -> tuple[int, int] | None:
    """Two rows of `payoffs` that a chain of equations joins, other than through what is given or `apart`."""
    from scipy.sparse.csgraph import connected_components

    own = [v for v in model.variables if not (v.is_given or any(v.symbol is symbol for symbol in apart))]
    remembered = [held.previous for held in model.helds]
    rows = [ca.sum2(payoffs), *(v.symbol + v.equation for v in own if v.equation is not None)]
    rows += [held.symbol + held.previous for held in model.helds] + [c.value for c in model.constraints]
    uses = ca.DM.ones(ca.jacobian_sparsity(column(rows), column([*(v.symbol for v in own), *remembered]))).sparse()
    groups = connected_components(uses @ uses.T)[1][: payoffs.size1()].tolist()
    return next(((groups.index(group), i) for i, group in enumerate(groups) if groups.index(group) < i), None)
