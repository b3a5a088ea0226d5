"""What a gradient-based solver cannot work with in a user's equations: NaN constants, kinks and jumps."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import isnan

import casadi as ca
import numpy as np

from madiam.control.declaration import Declaration, Expression
from madiam.control.nlp.evaluation import IN_TURN, at_points, evaluate
from madiam.control.nlp.layout import Layout, Numbers
from madiam.control.nlp.symbols import Symbols, column
from madiam.errors import InputError

# Each operation without a derivative everywhere: its name, and its smooth form in madiam.shapes.
KINKS = {ca.OP_FABS: ("fabs", "smooth_abs"), ca.OP_FMAX: ("fmax", "smooth_max"), ca.OP_FMIN: ("fmin", "smooth_min")}
COMPARISON = ("a comparison", "smooth_step")
JUMPS = {ca.OP_LT: COMPARISON, ca.OP_LE: COMPARISON, ca.OP_SIGN: ("sign", "smooth_step")}
NEAR = 1e-2  # of the largest distance from a kink along the path, or of 1
BISECTIONS, JUMP = 45, 1e-6  # the second of the expression's size


def refuse_nan(model: Declaration) -> None:
    """`fmax` or a comparison would swallow a NaN, and the solver would find the optimum of other equations."""
    named = [(place, expression) for place, expression, _ in _equations(model)]
    for variable in model.variables:
        named += [(f"a bound of {variable.name}", bound) for bound in (variable.lower, variable.upper, variable.fence)]
        named += [] if variable.start is None else [(f"the initial value or guess of {variable.name}", variable.start)]
    named += [(f"a bound of the constraint {c.name}", bound) for c in model.constraints for bound in (c.lower, c.upper)]
    if _has_nan(column(expression for _, expression in named)):
        place = next(place for place, expression in named if _has_nan(column([expression])))
        raise InputError(
            f"There is a NaN in {place}. float() and the functions of `math` turn a symbol into NaN, such as one of "
            "model.p or model.t. Use CasADi's functions, such as ca.sqrt, ca.exp and ca.log."
        )


@dataclass(frozen=True)
class Switch:
    """A place at which an expression changes its formula, as the variables move."""

    place: str
    operation: str
    smooth_form: str
    may_jump: bool
    is_at_end: bool


class Switches:
    """All switches of a model. Those of time and parameters alone are harmless, and left out."""

    def __init__(self, symbols: Symbols, layout: Layout) -> None:
        point, self._sizes = symbols.point(symbols.algebraics)
        self._first_year, self._points = symbols.model.grid.first_year, [layout.start, layout.end]
        if not symbols.model.grid.discrete:
            self._points = [layout.inner]
        self._switches: list[Switch] = []
        distances, expressions, equations = [], [], list(_equations(symbols.model))
        for node in _nodes(column(expression for _, expression, _ in equations), {*KINKS, *JUMPS}):
            distance = node.dep(0) - node.dep(1) if node.n_dep() == 2 else node.dep(0)
            if ca.depends_on(distance, point):
                place, expression, is_at_end = next(own for own in equations if _contains(own[1], node))
                self._switches.append(Switch(place, *(KINKS | JUMPS)[node.op()], node.op() in JUMPS, is_at_end))
                distances.append(distance)
                expressions.append(expression)
        results = [symbols.unprobed(column(items)) for items in (distances, expressions)]
        self._function = ca.Function("switches", [point, symbols.context], results)

    def nearest(self, w: np.ndarray, numbers: Numbers) -> tuple[Switch, float] | None:
        """The switch that this path comes closest to, with the year; None if it keeps clear of all."""
        found = []
        for i, (switch, _, _, years, distance) in enumerate(self._along(w, numbers)):
            closeness = np.abs(distance) / max(np.abs(distance).max(), 1)
            if closeness.min() < NEAR or distance.min() < 0 < distance.max():
                found.append((closeness.min(), i, switch, years[(closeness <= max(closeness.min(), NEAR)).argmax()]))
        return min(found)[2:] if found else None

    def crossed_jump(self, w: np.ndarray, numbers: Numbers) -> tuple[Switch, float] | None:
        """The first switch that this path crosses, and at which the expression is not continuous; with the year."""
        for i, (switch, v, context, years, distance) in enumerate(self._along(w, numbers)):
            for k in np.flatnonzero(np.diff(distance > 0))[:1] if switch.may_jump else ():
                if self._jumps_between(i, v[k], v[k + 1], context[k + 1]):
                    return switch, years[k + 1]
        return None

    def _along(self, w: np.ndarray, numbers: Numbers) -> Iterator[tuple]:
        """For each switch and along the first branch: the variables, the context, the years and its distance."""
        if not self._switches:
            return
        v = np.vstack([w[points.columns[0]] for points in self._points]) * self._sizes
        context = np.vstack([points.context(numbers.parameters, numbers.probabilities)[0] for points in self._points])
        distances = at_points(self._function, v, context)[0]
        for switch, distance in zip(self._switches, distances.T, strict=True):
            own = slice(-1 if switch.is_at_end else 0, None)
            yield switch, v[own], context[own], self._first_year + context[own, 0], distance[own]

    def _jumps_between(self, i: int, one: np.ndarray, other: np.ndarray, context: np.ndarray) -> bool:
        def side_and_value(v: np.ndarray) -> tuple[bool, float]:
            distances, values = evaluate(self._function, v, context)
            return distances[i] > 0, values[i]

        (side, first), (other_side, second) = side_and_value(one), side_and_value(other)
        if side == other_side:  # time alone made the crossing
            return False
        for _ in range(BISECTIONS):
            middle = (one + other) / 2
            one, other = (middle, other) if side_and_value(middle)[0] == side else (one, middle)
        return abs(side_and_value(one)[1] - side_and_value(other)[1]) > JUMP * max(abs(first), abs(second))


def _equations(model: Declaration) -> Iterator[tuple[str, Expression, bool]]:
    """Each expression that the solver differentiates, with its name, and whether it holds at the end alone."""
    yield from ((f"the equation of {v.name}", v.equation, False) for v in model.variables if v.equation is not None)
    yield from ((f"the constraint {c.name}", c.value, c.at == "end") for c in model.constraints)
    yield "the objective", model.reward, False
    yield "the objective at the end", model.terminal_reward, True


def _nodes(expression: ca.SX, operations: set[int]) -> list[ca.SX]:
    with IN_TURN:
        function = ca.Function("nodes", ca.symvar(expression), [expression])
        codes = [function.instruction_id(k) for k in range(function.n_instructions())]
        nodes = function.instructions_sx()
        return [nodes[k] for k, code in enumerate(codes) if code in operations]


def _contains(expression: Expression, node: ca.SX) -> bool:
    return any(ca.is_equal(node, own) for own in _nodes(column([expression]), {node.op()}))


def _has_nan(expression: ca.SX) -> bool:
    return any(isnan(float(constant)) for constant in _nodes(expression, {ca.OP_CONST}))
