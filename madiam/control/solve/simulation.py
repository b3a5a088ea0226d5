"""Forward simulation under given controls: Newton's method on the NLP's own equations, one interval at a time.

It gives a feasible initial guess for a solve, and the result of `Problem.simulate`.
"""

from collections.abc import Mapping
from typing import Any

import casadi as ca
import numpy as np

from madiam.control.declaration import Variable
from madiam.control.nlp.adjoint import adjoint
from madiam.control.nlp.compiled import Nlp
from madiam.control.nlp.evaluation import at_points, evaluate
from madiam.control.nlp.layout import Numbers
from madiam.control.nlp.symbols import column, scales
from madiam.control.solve.solvers import Iterate
from madiam.errors import InputError, SolveError

RESIDUAL = 1e-8
ROUNDING = 100 * np.finfo(float).eps  # of the largest state, which may have grown far beyond its scale
# CasADi's line search stalls on long steps, which hides what is wrong with a user's controls.
NEWTON = {
    "line_search": False,
    "abstol": 1e-12,
    "abstolStep": 1e-13,
    "max_iter": 50,
    "error_on_fail": False,
    "show_eval_warnings": False,
}


class Simulator:
    def __init__(self, nlp: Nlp) -> None:
        symbols = nlp.symbols
        self._symbols, self._transcription = symbols, nlp.transcription
        model = symbols.model
        guesses = [c.start if c.decode else ca.fmin(ca.fmax(c.start, c.lower), c.upper) for c in model.controls]
        algebraics = column(variable.start for variable in symbols.algebraics) / scales(symbols.algebraics)
        self._guesses = ca.Function("guesses", [symbols.context], [column(guesses), column([algebraics])])
        self._first = nlp.unsplit.once(_element, False)
        self._march = self._first.mapaccum(model.grid.intervals, {"base": 5})
        self._further = None if nlp.unsplit is nlp else nlp.unsplit.once(_element, True)

    def guessed_controls(self, numbers: Numbers) -> np.ndarray:
        """The model's own guesses, as columns by branch and interval."""
        context = self._transcription.layout.start.context(numbers.parameters, numbers.probabilities)
        return at_points(self._guesses, context)[0]

    def guess(self, numbers: Numbers, past: np.ndarray | None = None, controls: np.ndarray | None = None) -> np.ndarray:
        """A point from which to start a solve: finite, and inside the bounds."""
        given = self.guessed_controls(numbers) if controls is None else controls
        if past is not None:
            given[:, : len(past)] = past
        return np.clip(self.run(numbers, given, mend=True), numbers.fence, numbers.ubx)

    def run(self, numbers: Numbers, given: np.ndarray, mend: bool = False) -> np.ndarray:
        """All of the NLP's variables, for control columns by branch and interval. The caller checks the residuals."""
        layout, grid = self._transcription.layout, self._symbols.model.grid
        owner = np.arange(grid.intervals).repeat(layout.elements)
        nx, stages = layout.nodes.shape[2], grid.degree or 1
        context = layout.start.context(numbers.parameters, numbers.probabilities)
        algebraics = at_points(self._guesses, context[:, 0])[1]
        initial = self._transcription.initial_values(numbers.parameters)
        states = layout.nodes[:, 1:] if grid.discrete else layout.inner_states
        w = np.empty(layout.width)
        for b in range(layout.branches):
            x, held = initial[b, :nx], initial[b, nx:]
            w[layout.nodes[b, 0]], w[layout.helds[b, 0]] = x, held
            early, inner = algebraics[b, : layout.start_algebraics.shape[2]], np.tile(algebraics[b], grid.degree or 0)
            first = np.concatenate([np.tile(x, stages), held, early, inner])
            inner_constants = np.zeros(0) if grid.discrete else numbers.constants[1][b]
            inputs = first, given[b], context[b], numbers.constants[0][b], inner_constants
            found = self._through_elements(*inputs) if self._further else evaluate(self._march, *inputs)
            values = np.hstack([part.reshape(owner.size, -1) for part in found])
            if mend:
                _hold_last_finite(values, np.r_[first, np.zeros(given.shape[2])])
            early_indices = layout.helds[:, 1:][:, owner], layout.start_algebraics[:, owner]
            indices = (states, *early_indices, layout.inner_algebraics, layout.controls[:, owner])
            w[np.hstack([own[b].reshape(owner.size, -1) for own in indices])] = values
        return w

    def _through_elements(
        self, last: np.ndarray, given: np.ndarray, context: np.ndarray, c_start: np.ndarray, c_inner: np.ndarray
    ) -> list[np.ndarray]:
        """As the march through intervals, where some have several elements."""
        layout, rows = self._transcription.layout, []
        held = layout.inner_states[0, 0].size + np.arange(layout.helds.shape[2])
        constants = iter(c_inner.reshape(layout.firsts[-1], -1))
        for k, elements in enumerate(layout.elements):
            step, choice, before = self._first, given[k], last[held]
            for _ in range(elements):
                last, controls = evaluate(step, last, choice, context[k], c_start[k], next(constants))
                step, choice = self._further, np.r_[controls, before]
                rows.append((last, controls))
        return [np.array(part) for part in zip(*rows, strict=True)]


def _hold_last_finite(values: np.ndarray, first: np.ndarray) -> None:
    lost = ~(np.abs(values) < 1e8 * max(1, np.abs(first).max())).all(axis=1)
    if lost.any():
        k = lost.argmax()
        values[k:] = values[k - 1] if k else first


def _element(nlp: Nlp, continues: bool) -> ca.Function:
    """From one element's unknowns (states, held values, algebraic variables) to the next one's, and its controls.

    One that `continues` an interval is given the controls as the NLP has them, and the held values of the one before.
    """
    symbols, blocks = nlp.symbols, nlp.blocks
    model, grid = symbols.model, symbols.model.grid
    nx, degree = len(model.states), grid.degree or 0
    sizes = [nx * (degree or 1), len(model.helds), len(symbols.start_algebraics), len(symbols.algebraics) * degree]
    cuts = np.cumsum([0, *sizes]).tolist()
    unknowns, last = ca.SX.sym("unknowns", cuts[-1]), ca.SX.sym("last", cuts[-1])
    states, held, early, inner = ca.vertsplit(unknowns, cuts)
    last_states, last_held, last_early, _ = ca.vertsplit(last, cuts)
    states, inner, x = ca.reshape(states, nx, -1), ca.reshape(inner, len(symbols.algebraics), degree), last_states[-nx:]

    given = ca.SX.sym("given", len(model.controls))
    controls = symbols.decoded_controls(given) / scales(model.controls)
    controls = ca.substitute(controls, symbols.states, x * scales(model.states))
    unchanged = column([held - last_held, early - last_early])
    if continues:
        controls, last_held = given, ca.SX.sym("before", len(model.helds))
        given = column([controls, last_held])
    c_start, c_inner = ca.SX.sym("c", blocks.start.c.numel()), ca.SX.sym("c", blocks.inner.c.numel(), degree)

    def rows(name: str, v: list[ca.SX], c: ca.SX, linear: ca.SX) -> ca.SX:
        block = getattr(blocks, name)
        equations = block.rows(column([v[0], controls, held, last_held, v[1]]), c)[: block.equalities, :]
        return equations - column([linear, ca.SX.zeros(block.equalities - linear.numel())])

    residuals = [
        unchanged if continues else rows("start", [x, early], c_start, states if grid.discrete else column([]))
    ]
    for j in range(degree):
        derivative = ca.mtimes(ca.horzcat(x, states), grid.radau[2][:, j])
        residuals.append(rows("inner", [states[:, j], inner[:, j]], c_inner[:, j], derivative))

    inputs = [last, given, symbols.context, c_start, ca.vec(c_inner)]
    equations = ca.Function("equations", [unknowns, *inputs], [column(residuals)])
    newton = ca.rootfinder("newton", "newton", equations, NEWTON)
    decode = ca.Function("decode", inputs, [controls])
    arguments = decode.mx_in()
    return ca.Function("interval", arguments, [newton(arguments[0], *arguments), decode(*arguments)])


def follow(nlp: Nlp, numbers: Numbers, controls: Mapping[str, Any]) -> Iterate:
    """A run under given controls, with the multipliers from its adjoint equations."""
    model, functions = nlp.structure, nlp.transcription
    names = [control.column for control in model.controls]
    if set(controls) != set(names):
        raise InputError(f"A simulation of this model needs exactly these controls: {', '.join(names)}.")
    if any(state.start is None for state in model.states):
        raise InputError("A model with a free initial state cannot be simulated.")
    if prices := [variable for variable in model.given_prices if not variable.marginal_of]:
        raise InputError(
            f"This model cannot be simulated: '{prices[0].name}' is a shadow price, which only an optimum "
            "has. Solve the model, or give that price as a path."
        )
    given = np.column_stack([np.broadcast_to(controls[name], model.grid.intervals) for name in names])
    w = nlp.once(Simulator).run(numbers, given[None])
    f, g = evaluate(functions.values, w, numbers.p)
    if broken := first_break(nlp, numbers, w, g):
        raise SolveError(f"These controls cannot be followed: {broken}. Change them before that year.")
    if not np.isfinite(f[0]):
        raise SolveError("With these controls the objective is not defined.")

    multipliers = adjoint(functions, w, numbers, evaluate(functions.gradient, w, numbers.p)[1], givens_follow=False)
    return Iterate(w, *multipliers, float(f[0]), "Simulated", 0, 0.0)


def first_break(nlp: Nlp, numbers: Numbers, w: np.ndarray, g: np.ndarray) -> str:
    """Name the first thing that went wrong, if any: a safeguard that was passed, or equations left unsolved."""
    failures = []
    for site in nlp.layout.sites:
        if isinstance(site.item, Variable) and site.item.safeguard:
            (lower, upper), values = site.bounds(numbers), w[site.indices]
            for branch, k in np.argwhere((values < lower) | (values > upper)):
                reached = values[branch, k] * site.item.scale
                failures.append(
                    (site.years[k], f"{site.item.name} reaches {reached:.3g}, where the model does not hold")
                )
    largest = np.abs(w[nlp.layout.nodes]).max(axis=2)
    for points in nlp.layout.all_points:
        node_before = np.maximum(np.searchsorted(nlp.structure.grid.times, points.times[:, :1]) - 1, 0)
        residuals = np.abs(g[points.rows[..., : points.block.equalities]])
        unsolved = ~(residuals < RESIDUAL + ROUNDING * largest[:, node_before]).all(axis=(0, 2))
        if unsolved.any():
            year = nlp.structure.grid.first_year + points.times[unsolved.argmax(), 0]
            failures.append((year, "the model's equations have no solution"))
    return "in {:.0f} {}".format(*min(failures)) if failures else ""
