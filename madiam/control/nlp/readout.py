"""From the NLP's variables and multipliers to costates, shadow prices and the model's outputs."""

import casadi as ca
import numpy as np

from madiam.control.declaration import Expression, Variable
from madiam.control.nlp.adjoint import adjoint
from madiam.control.nlp.evaluation import at_points
from madiam.control.nlp.layout import Numbers
from madiam.control.nlp.symbols import Symbols, column, scales
from madiam.control.nlp.symbols import symbols as symbols_of
from madiam.control.nlp.transcription import Transcription


class Readout:
    def __init__(self, symbols: Symbols, transcription: Transcription) -> None:
        model = self._model = symbols.model
        self._transcription, self._layout = transcription, transcription.layout
        point, self._sizes = symbols.point(symbols.start_algebraics)
        outputs = symbols.at_start(column(output.value for output in model.outputs.values()))
        # Each kind of price: its symbols, the flow that it values, and the implicit variables that follow a probe.
        kinds = [(symbols.prices, model.reward, [v for v in model.implicits if not v.is_given])]
        if model.social_reward is not None:
            kinds.append((symbols.social_prices, model.social_reward, model.implicits))
        inputs = [point, symbols.context]
        for prices, reward, following in kinds:
            inputs += [costates := ca.SX.sym("costates", len(model.states)), prices]
            if not model.grid.discrete:
                outputs = ca.substitute(outputs, prices, _hamiltonian_slopes(symbols, reward, following, costates))
        inputs += [] if model.social_reward is None else [model.welfare_so_far]
        self._outputs = ca.Function("outputs", inputs, [symbols.unprobed(outputs)])

    def __call__(self, w: np.ndarray, lam: np.ndarray, numbers: Numbers) -> tuple[np.ndarray, np.ndarray]:
        """Outputs and costates, by branch, row of the result and entry.

        A costate is the objective gained per unit added to a state just after the node, given that branch.
        """
        v, context, costates, prices = self._priced(w, lam, numbers, "marginals")
        social = [] if self._model.social_reward is None else self._social(w, numbers)
        return at_points(self._outputs, v * self._sizes, context, costates, prices, *social)[0], costates

    def _priced(self, w: np.ndarray, lam: np.ndarray, numbers: Numbers, marginals: str) -> list[np.ndarray]:
        """At each row of the result: the variables, the context, the costates and the probes' prices."""
        layout, grid = self._layout, self._model.grid
        parts = []
        for points in [layout.start] if grid.discrete else [layout.start, layout.end]:
            v, context = w[points.columns], points.context(numbers.parameters, numbers.probabilities)
            parts.append([v, context, *at_points(getattr(points.block, marginals), v, context, lam[points.rows])])
        v, context, by_state, by_probe = (np.concatenate(part, axis=1) for part in zip(*parts, strict=True))
        if not grid.discrete:
            by_state[:, :-1] -= np.einsum(
                "bkjx,j->bkx", lam[layout.motion_rows[:, layout.firsts[:-1]]], grid.radau[2][0]
            )
        costates = -by_state / scales(self._model.states) / numbers.probabilities[:, None, None]
        return [v, context, costates, -by_probe / context[..., 3:4]]

    def _social(self, w: np.ndarray, numbers: Numbers) -> list[np.ndarray]:
        """Costates and prices in welfare, and welfare so far."""
        layout, grid = self._layout, self._model.grid
        points = layout.start if grid.discrete else layout.inner
        context = points.context(numbers.parameters, numbers.probabilities)
        costs, slopes = at_points(points.block.social_cost, w[points.columns], context)
        gradient = np.bincount(points.columns.ravel(), slopes.ravel(), layout.width)
        lam = adjoint(self._transcription, w, numbers, gradient, givens_follow=True)[1]
        by_element = -costs.reshape(layout.branches, layout.firsts[-1], -1).sum(axis=2) / numbers.probabilities[:, None]
        so_far = np.pad(by_element.cumsum(axis=1), [(0, 0), (1, 0)])[:, layout.firsts[: len(grid.years)], None]
        return [*self._priced(w, lam, numbers, "social_marginals")[2:], so_far]


def _hamiltonian_slopes(symbols: Symbols, reward: Expression, following: list[Variable], costates: ca.SX) -> ca.SX:
    """In continuous time a probe's price is dH/d(probe), with some implicit variables following."""
    model = symbols.model
    hamiltonian = symbols.unlifted(reward + ca.dot(costates, column(s.equation for s in model.states)))
    slopes = ca.jacobian(hamiltonian, symbols.flows)
    residuals = symbols.unlifted(column(variable.equation for variable in following))
    if following and ca.depends_on(residuals, symbols.flows):
        z = symbols_of(following)
        response = ca.solve(ca.jacobian(residuals, z), ca.jacobian(residuals, symbols.flows))
        slopes -= ca.mtimes(ca.jacobian(hamiltonian, z), response)
    return column([slopes.T])
