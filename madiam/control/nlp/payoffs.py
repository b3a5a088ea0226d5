"""What a change in the equations is worth to each of several players, by the adjoint method.

The players share the equations, so one factorisation of their Jacobian serves all, with a right-hand side for each.
"""

from collections.abc import Sequence

import casadi as ca
import numpy as np

from madiam.control.declaration import Expression
from madiam.control.nlp.adjoint import adjoint
from madiam.control.nlp.evaluation import at_points, nonzero_indices
from madiam.control.nlp.layout import Numbers
from madiam.control.nlp.symbols import Symbols, column
from madiam.control.nlp.transcription import Transcription


class PayoffAdjoint:
    """`payoffs` are two vectors by player: the flows, and the values at the end."""

    def __init__(self, symbols: Symbols, transcription: Transcription, payoffs: Sequence[Expression]) -> None:
        layout, (flows, finals) = transcription.layout, payoffs
        self._transcription, self._players, self._jacobians = transcription, flows.numel(), []
        for points, terms, algebraics in (
            (layout.start if symbols.model.grid.discrete else layout.inner, flows, symbols.algebraics),
            (layout.end, symbols.at_start(finals), symbols.start_algebraics),
        ):
            point, sizes = symbols.point(algebraics)
            jacobian = ca.jacobian(column([symbols.weight * symbols.unprobed(terms)]), point)
            self._jacobians.append((points, sizes, ca.Function("payoffs", [point, symbols.context], [jacobian])))

    def __call__(self, w: np.ndarray, numbers: Numbers) -> tuple[np.ndarray, np.ndarray]:
        """The multipliers of the variables and of the rows, with a column for each player. Given paths are held."""
        gradients = np.zeros((w.size, self._players))
        for points, sizes, jacobian in self._jacobians:
            context = points.context(numbers.parameters, numbers.probabilities)
            players, entries = nonzero_indices(jacobian)
            values = at_points(jacobian, w[points.columns] * sizes, context)[0] * sizes[entries]
            np.add.at(gradients, (points.columns[..., entries], players), values)
        return adjoint(self._transcription, w, numbers, -gradients, givens_follow=False)


class MarginalPayoffs:
    """The values in equilibrium of those given paths that have a `marginal_of`."""

    def __init__(self, symbols: Symbols, transcription: Transcription) -> None:
        model, self._layout = symbols.model, transcription.layout
        self._adjoint = PayoffAdjoint(symbols, transcription, model.weighted_payoffs)
        names = [variable.name for variable in model.givens]
        own = [(variable, *variable.marginal_of) for variable in model.given_prices if variable.marginal_of]
        self._players, self._totals = [player for _, player, _ in own], [names.index(total) for *_, total in own]
        self._scales = np.array([variable.scale * model.givens[names.index(total)].scale for variable, _, total in own])

    def __call__(self, w: np.ndarray, numbers: Numbers) -> np.ndarray:
        """Scaled and per year, with the rows of `Layout.givens`. All controls and other given paths are held."""
        layout, grid = self._layout, self._layout.model.grid
        times = (layout.start if grid.discrete else layout.inner).times
        columns = layout.givens[0].reshape(layout.branches, -1, len(layout.model.givens))[:, -len(times) :]
        weights = times[:, 3:4] * numbers.probabilities[:, None, None]
        values = self._adjoint(w, numbers)[0][columns[..., self._totals], self._players] / weights / self._scales
        if grid.degree:  # an interval's start has no weight, and takes the value of the point that ends the one before
            at_starts = values[:, np.maximum(grid.degree * layout.firsts[:-1] - 1, 0)]
            values = np.concatenate([at_starts, values], axis=1)
        return np.vstack([*values])
