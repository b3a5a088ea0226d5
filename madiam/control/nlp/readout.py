"""From the NLP's variables and multipliers to costates, shadow prices and the model's outputs."""

import casadi as ca
import numpy as np

from madiam.control.nlp.evaluation import at_points
from madiam.control.nlp.layout import Layout, Numbers
from madiam.control.nlp.symbols import Symbols, column, scales
from madiam.control.nlp.symbols import symbols as symbols_of


class Readout:
    def __init__(self, symbols: Symbols, layout: Layout) -> None:
        model = self._model = symbols.model
        self._layout = layout
        point, self._sizes = symbols.point(symbols.start_algebraics)
        outputs = symbols.at_start(column(output.value for output in model.outputs.values()))
        costates = ca.SX.sym("costates", len(model.states))
        if not model.grid.discrete:
            outputs = ca.substitute(outputs, symbols.prices, _hamiltonian_slopes(symbols, costates))
        inputs = [point, symbols.context, costates, symbols.prices]
        self._outputs = ca.Function("outputs", inputs, [symbols.unprobed(outputs)])

    def __call__(self, w: np.ndarray, lam: np.ndarray, numbers: Numbers) -> tuple[np.ndarray, np.ndarray]:
        """Outputs and costates, by branch, row of the result and entry.

        A costate is the objective gained per unit added to a state just after the node, given that branch.
        """
        layout, grid = self._layout, self._model.grid
        parts = []
        for points in [layout.start] if grid.discrete else [layout.start, layout.end]:
            v, context = w[points.columns], points.context(numbers.parameters, numbers.probabilities)
            parts.append([v, context, *at_points(points.block.marginals, v, context, lam[points.rows])])
        v, context, by_state, by_probe = (np.concatenate(part, axis=1) for part in zip(*parts, strict=True))
        if not grid.discrete:
            by_state[:, :-1] -= np.einsum("bkjx,j->bkx", lam[layout.motion_rows], grid.radau[2][0])
        costates = -by_state / scales(self._model.states) / numbers.probabilities[:, None, None]
        prices = -by_probe / context[..., 3:4]
        return at_points(self._outputs, v * self._sizes, context, costates, prices)[0], costates


def _hamiltonian_slopes(symbols: Symbols, costates: ca.SX) -> ca.SX:
    """In continuous time a probe's price is dH/d(probe), with the implicit variables following."""
    model = symbols.model
    hamiltonian = symbols.unlifted(model.reward + ca.dot(costates, column(s.equation for s in model.states)))
    slopes = ca.jacobian(hamiltonian, symbols.flows)
    residuals = symbols.unlifted(column(variable.equation for variable in model.implicits))
    if model.implicits and ca.depends_on(residuals, symbols.flows):
        z = symbols_of(model.implicits)
        response = ca.solve(ca.jacobian(residuals, z), ca.jacobian(residuals, symbols.flows))
        slopes -= ca.mtimes(ca.jacobian(hamiltonian, z), response)
    return column([slopes.T])
