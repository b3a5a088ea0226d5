"""From the NLP's variables and multipliers to costates, shadow prices and the model's outputs."""

from collections.abc import Iterable
from functools import cached_property

import casadi as ca
import numpy as np

from madiam.control.declaration import Expression, Variable
from madiam.control.nlp.adjoint import adjoint
from madiam.control.nlp.evaluation import IN_TURN, at_points
from madiam.control.nlp.layout import Layout, Numbers
from madiam.control.nlp.payoffs import MarginalPayoffs
from madiam.control.nlp.symbols import Symbols, column, scales
from madiam.control.nlp.symbols import symbols as symbols_of
from madiam.control.nlp.transcription import Transcription


class Readout:
    """There are two kinds of price: in the objective, and in welfare if the model measures that."""

    def __init__(self, symbols: Symbols, transcription: Transcription) -> None:
        self._model, self._symbols = symbols.model, symbols
        self._transcription, self._layout = transcription, transcription.layout
        self._sizes = symbols.point(symbols.start_algebraics)[1]
        self._is_social = self._model.social_reward is not None
        self._outputs = self._at_nodes((output.value for output in self._model.outputs.values()), self._is_social)

    def __call__(self, w: np.ndarray, lam: np.ndarray, numbers: Numbers) -> tuple[np.ndarray, np.ndarray]:
        """Outputs and costates, by branch, row of the result and entry.

        A costate is the objective gained per unit added to a state just after the node, given that branch.
        """
        inputs = self._node_inputs(w, *self._multipliers(w, lam, numbers, self._is_social), numbers)
        return at_points(self._outputs, *inputs)[0], inputs[2]

    def given_prices(self, w: np.ndarray, lam: np.ndarray, numbers: Numbers) -> np.ndarray:
        """What these multipliers make of the given paths that depend on prices: scaled, and as the layout has them."""
        is_marginal = np.array([variable.marginal_of is not None for variable in self._model.given_prices])
        values = np.zeros(self._layout.given_prices[0].shape)
        if not is_marginal.all():
            values = self._from_probes(w, lam, numbers)
        if is_marginal.any():
            with IN_TURN:
                values[:, is_marginal] = self._marginal_payoffs(w, numbers)
        return values

    @cached_property
    def _marginal_payoffs(self) -> MarginalPayoffs:
        return MarginalPayoffs(self._symbols, self._transcription)

    def _from_probes(self, w: np.ndarray, lam: np.ndarray, numbers: Numbers) -> np.ndarray:
        layout, grid = self._layout, self._model.grid
        with IN_TURN:
            at_nodes, at_collocation_points, is_social = self._given_prices
        kinds, so_far = self._multipliers(w, lam, numbers, is_social)
        values = [at_points(at_nodes, *self._node_inputs(w, kinds, so_far, numbers))[0][:, : grid.intervals]]
        if grid.degree:
            points = layout.inner
            v, context = w[points.columns], points.context(numbers.parameters, numbers.probabilities)
            t, weights, prices = points.times[:, 0], points.times[:, 3:4], []
            owners = np.arange(grid.intervals).repeat(grid.degree * layout.elements)
            for marginals, own in kinds.items():
                at_rows = own[points.rows]
                at_rows[..., points.block.equalities :] = weights * _path_multipliers(layout, own, t, owners)
                prices.append(-at_points(getattr(points.block, marginals), v, context, at_rows)[1] / context[..., 3:4])
            sizes = self._symbols.point(self._symbols.algebraics)[1]
            values.append(at_points(at_collocation_points, v * sizes, context, *prices)[0])
        return np.vstack([*np.concatenate(values, axis=1)])

    @cached_property
    def _given_prices(self) -> tuple[ca.Function, ca.Function, bool]:
        """At the nodes and at the collocation points; and whether they need social prices, which take an LU."""
        model, symbols = self._model, self._symbols
        values = column(variable.from_prices / variable.scale for variable in model.given_prices)
        is_social = model.social_reward is not None and ca.depends_on(values, symbols.social_prices)
        inputs = [symbols.point(symbols.algebraics)[0], symbols.context, symbols.prices]
        inputs += [symbols.social_prices] if is_social else []
        at_collocation_points = ca.Function("given_prices", inputs, [symbols.unprobed(values)])
        return self._at_nodes([values], is_social), at_collocation_points, is_social

    def _at_nodes(self, expressions: Iterable[Expression], is_social: bool) -> ca.Function:
        """Expressions that may contain prices, as a function of `_node_inputs`."""
        model, symbols = self._model, self._symbols
        results = symbols.at_start(column(expressions))
        limited = column(c.value / c.scale for c in self._layout.inner.block.constraints)
        # Each kind of price: its symbols, the flow that it values, and the implicit variables that follow a probe.
        kinds = [(symbols.prices, model.reward, [v for v in model.implicits if not v.is_given])]
        if is_social:
            kinds.append((symbols.social_prices, model.social_reward, model.implicits))
        inputs = [symbols.point(symbols.start_algebraics)[0], symbols.context]
        for prices, reward, following in kinds:
            costates, multipliers = ca.SX.sym("costates", len(model.states)), ca.SX.sym("mu", limited.numel())
            inputs += [costates, prices, multipliers]
            if not model.grid.discrete:
                motion = column(state.equation for state in model.states)
                hamiltonian = reward + ca.dot(costates, motion) - ca.dot(multipliers, limited)
                results = ca.substitute(results, prices, _by_probes(symbols, hamiltonian, following))
        inputs += [model.welfare_so_far] if is_social else []
        return ca.Function("outputs", inputs, [symbols.unprobed(results)])

    def _node_inputs(
        self, w: np.ndarray, kinds: dict[str, np.ndarray], so_far: list[np.ndarray], numbers: Numbers
    ) -> list[np.ndarray]:
        """At each row of the result: the variables, the context, each kind's prices, and welfare so far."""
        layout = self._layout
        nodes = [layout.start] if self._model.grid.discrete else [layout.start, layout.end]
        v = np.concatenate([w[points.columns] for points in nodes], axis=1)
        context = np.concatenate([p.context(numbers.parameters, numbers.probabilities) for p in nodes], axis=1)
        prices = [part for marginals, lam in kinds.items() for part in self._prices(w, lam, numbers, marginals)]
        return [v * self._sizes, context, *prices, *so_far]

    def _prices(self, w: np.ndarray, lam: np.ndarray, numbers: Numbers, marginals: str) -> list[np.ndarray]:
        """At each row of the result: the costates, the probes' prices, and the path constraints' multipliers."""
        layout, grid, probabilities = self._layout, self._model.grid, numbers.probabilities[:, None, None]
        parts = []
        for points in [layout.start] if grid.discrete else [layout.start, layout.end]:
            v, context = w[points.columns], points.context(numbers.parameters, numbers.probabilities)
            by_state, by_probe = at_points(getattr(points.block, marginals), v, context, lam[points.rows])
            parts.append([by_state, -by_probe / context[..., 3:4]])
        by_state, prices = (np.concatenate(part, axis=1) for part in zip(*parts, strict=True))
        per_year = np.zeros((*prices.shape[:2], 0))
        if grid.degree:
            by_state[:, :-1] -= np.einsum(
                "bkjx,j->bkx", lam[layout.motion_rows[:, layout.firsts[:-1]]], grid.radau[2][0]
            )
            owners = np.minimum(np.arange(grid.intervals + 1), grid.intervals - 1)
            per_year = _path_multipliers(layout, lam, np.array(grid.times), owners)
        return [-by_state / scales(self._model.states) / probabilities, prices, per_year / probabilities]

    def _multipliers(
        self, w: np.ndarray, lam: np.ndarray, numbers: Numbers, is_social: bool
    ) -> tuple[dict[str, np.ndarray], list[np.ndarray]]:
        """The rows' multipliers for each kind of price, by the blocks' function that takes them; and welfare so far."""
        if not is_social:
            return {"marginals": lam}, []
        layout, grid = self._layout, self._model.grid
        points = layout.start if grid.discrete else layout.inner
        context = points.context(numbers.parameters, numbers.probabilities)
        costs, gradients = at_points(points.block.social_cost, w[points.columns], context)
        gradient = np.bincount(points.columns.ravel(), gradients.ravel(), layout.width)
        social = adjoint(self._transcription, w, numbers, gradient, givens_follow=True)[1]
        by_element = -costs.reshape(layout.branches, layout.firsts[-1], -1).sum(axis=2) / numbers.probabilities[:, None]
        so_far = np.pad(by_element.cumsum(axis=1), [(0, 0), (1, 0)])[:, layout.firsts[: len(grid.years)], None]
        return {"marginals": lam, "social_marginals": social}, [so_far]


def _path_multipliers(layout: Layout, lam: np.ndarray, times: np.ndarray, intervals: np.ndarray) -> np.ndarray:
    """The path constraints' multipliers per year, at times that lie in these intervals.

    A control is constant over its interval, so a constraint may bind at one point of it, or split its multiplier
    among the points in any way. Each interval's mean is therefore taken, with a slope from the minmod limiter.
    """
    grid, rows = layout.model.grid, layout.inner.rows[..., layout.inner.block.equalities :]
    fractions, weights, _ = grid.radau
    means = np.add.reduceat(lam[rows], fractions.size * layout.firsts[:-1], axis=1) / grid.steps[:, None]
    centres, slopes = grid.times[:-1] + grid.steps * (fractions @ weights), np.zeros_like(means)
    if grid.intervals > 2:
        between = np.pad(np.diff(means, axis=1) / np.diff(centres)[:, None], [(0, 0), (1, 1), (0, 0)], "reflect")
        slopes = np.median([between[:, :-1], between[:, 1:], slopes], axis=0)
    path = means[:, intervals] + slopes[:, intervals] * (times - centres[intervals])[:, None]
    return np.where(path * means[:, intervals] > 0, path, 0)


def _by_probes(symbols: Symbols, hamiltonian: ca.SX, following: list[Variable]) -> ca.SX:
    """In continuous time a probe's price is dH/d(probe), with some implicit variables following."""
    hamiltonian = symbols.unlifted(hamiltonian)
    derivatives = ca.jacobian(hamiltonian, symbols.flows)
    residuals = symbols.unlifted(column(variable.equation for variable in following))
    if following and ca.depends_on(residuals, symbols.flows):
        z = symbols_of(following)
        response = ca.solve(ca.jacobian(residuals, z), ca.jacobian(residuals, symbols.flows))
        derivatives -= ca.mtimes(ca.jacobian(hamiltonian, z), response)
    return column([derivatives.T])
