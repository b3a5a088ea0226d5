"""What it takes to test an equilibrium of several players: their payoffs, and their best replies from a new start."""

from collections.abc import Mapping, Sequence

import casadi as ca
import numpy as np

from madiam.control.declaration import Declaration, Expression
from madiam.control.nlp.adjoint import adjoint
from madiam.control.nlp.evaluation import IN_TURN, at_points, evaluate
from madiam.control.nlp.layout import Numbers
from madiam.control.nlp.payoffs import PayoffAdjoint
from madiam.control.nlp.scaling import Scaling
from madiam.control.nlp.symbols import Symbols, column, scales
from madiam.control.nlp.symbols import symbols as symbols_of
from madiam.control.problem import Solution
from madiam.control.solve.attempts import Attempts, Request
from madiam.control.solve.presets import COLD, LARGE_BARRIER, WARM
from madiam.control.solve.simulation import Simulator
from madiam.control.solve.solvers import CONVERGED, Iterate


class _Reply(Attempts):
    """One best reply, with no fixed-point iteration."""

    TAKES_AS_GIVEN = False

    def to(self, numbers: Numbers) -> np.ndarray | None:
        found = self._attempt(COLD, numbers) or self._attempt(LARGE_BARRIER, numbers)
        return found.x if found else None

    def from_plan(self, numbers: Numbers, w: np.ndarray, scaling: Scaling | None) -> np.ndarray | None:
        """Newton's method goes first, from the multipliers of this plan."""
        functions = self.nlp.transcription
        lam = adjoint(functions, w, numbers, evaluate(functions.gradient, w, numbers.p)[1], givens_follow=False)[1]
        start = Iterate(w, np.zeros(w.size), lam, np.inf, CONVERGED, 0, 0.0, scaling=scaling)
        found = self._attempt(WARM, numbers, start)
        return found.x if found else self.to(numbers)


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


def values_at_points(model: Declaration, values: ca.SX, solution: Solution) -> tuple[np.ndarray, np.ndarray]:
    """The quadrature weights, and the values at their points. It follows a solution that is moved along a tangent."""
    layout = solution.problem.layout
    points = layout.start if model.grid.discrete else layout.inner
    if "_at_points" not in vars(values):
        symbols = Symbols(model)
        point, sizes = symbols.point(symbols.algebraics)
        with IN_TURN:
            values._at_points = (
                ca.Function("values", [point, symbols.context], [column([symbols.unprobed(values)])]),
                sizes,
            )
    function, sizes = values._at_points
    context = points.context(np.array([list(solution.values.values())]), np.ones(1))[0]
    return points.times[:, 3], at_points(
        function, solution.iterate.x[points.columns[solution.branch]] * sizes, context
    )[0]


def marginal_totals(model: Declaration, payoffs: Sequence[Expression], solution: Solution, name: str) -> np.ndarray:
    """By point and player: the payoff gained per year and per unit by which an algebraic variable is pushed up.

    Its equation must be of the form `variable - value`. All controls and given paths are held.
    """
    transcription, layout = solution.problem.nlp.transcription, solution.problem.layout
    points = layout.start if model.grid.discrete else layout.inner
    numbers = transcription.numbers(
        np.array([list(solution.values.values())] * layout.branches), np.ones(layout.branches)
    )
    with IN_TURN:
        by_row = PayoffAdjoint(Symbols(model), transcription, payoffs)(solution.iterate.x, numbers)[1]
    row = [subject.name for subject in points.block.subjects].index(name)
    return by_row[points.rows[solution.branch, :, row]] / points.times[:, 3:4]


def best_reply(solution: Solution) -> np.ndarray | None:
    """The variables of a new optimum against the solution's given paths, found from the model's first guess."""
    problem, numbers = solution.problem, solution.numbers  # in which the given paths are fixed
    model = problem.model
    with IN_TURN:
        request = Request.of(model, numbers.parameters, numbers.probabilities)
        return _Reply(problem.nlp, request).to(numbers)


def lone_reply(solution: Solution, values: Mapping[str, float], is_free: np.ndarray) -> np.ndarray | None:
    """The same for one player of an aggregative game, whose controls alone are free.

    `values` are the parameters under which it moves the totals, and the others' parts of them are the given paths.
    """
    problem, w = solution.problem, solution.iterate.x.copy()
    nlp, layout, probabilities = problem.nlp, problem.layout, solution.numbers.probabilities
    parameters = solution.numbers.parameters.copy()
    parameters[:, [list(solution.values).index(key) for key in values]] = list(values.values())
    with IN_TURN:
        reply = _Reply(nlp, Request.of(problem.model, parameters, probabilities))
        columns, rows = layout.givens
        before, after = (evaluate(nlp.transcription.rows, w, own.p)[0] for own in (solution.numbers, reply.numbers))
        w[columns] += (after - before)[rows]
        held, own = layout.controls[..., ~is_free], layout.controls[..., is_free]
        numbers = layout.frozen(reply.numbers, w).with_fixed(held, w)
        w[own] = (nlp.once(Simulator).guessed_controls(numbers) / scales(problem.model.controls))[..., is_free]
        return reply.from_plan(numbers, w, solution.iterate.scaling)


def groups(model: Declaration, stakes: ca.SX, apart: Sequence[Expression]) -> tuple[np.ndarray, np.ndarray]:
    """A label for each row of `stakes` and for each control, which is the same where a chain of equations joins them.

    No chain passes through what is given or `apart`, or through a variable that no control moves.
    """
    from scipy.sparse.csgraph import connected_components

    left_out = set(map(str, apart))
    own = [v for v in model.variables if not (v.is_given or v.name in left_out)]
    rows = [ca.sum2(stakes), *(v.symbol + (0 if v.equation is None else v.equation) for v in own)]
    rows = column([*rows, *(c.value for c in model.constraints)])
    rows = ca.substitute(rows, column(held.previous for held in model.helds), symbols_of(model.helds))
    uses = ca.DM.ones(ca.jacobian_sparsity(rows, symbols_of(own))).sparse().tocsr()
    players, is_control = stakes.size1(), np.isin([id(v) for v in own], [id(v) for v in model.controls])
    equations, is_moved = uses[players : players + len(own)], is_control
    while (reached := equations @ is_moved > 0).sum() > is_moved.sum():
        is_moved = reached
    labels = connected_components(uses[:, is_moved] @ uses[:, is_moved].T)[1]
    return labels[:players], labels[players : players + len(own)][is_control]
