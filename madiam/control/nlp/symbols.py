"""A declaration's symbols and expressions as vectors, checked for what each may depend on."""

from collections.abc import Iterable, Sequence
from hashlib import sha256
from itertools import groupby

import casadi as ca
import numpy as np

from madiam.control.declaration import SCALING_FLOOR, Declaration, Expression, Variable
from madiam.errors import InputError


def column(items: Iterable[Expression]) -> ca.SX:
    """Plain numbers go in together, since CasADi takes longer over each argument than over a list."""
    parts: list[Expression] = []
    for is_plain, run in groupby(items, lambda item: isinstance(item, int | float)):
        group = list(run)
        parts += [ca.SX(list(map(float, group)))] if is_plain else map(_symbolic, group)
    stacked = ca.vcat(parts) if parts else ca.SX()
    if not stacked.numel():
        return ca.SX(0, 1)
    return stacked if stacked.is_dense() else ca.densify(stacked)


def symbols(variables: Iterable[Variable]) -> ca.SX:
    return column(variable.symbol for variable in variables)


def scales(variables: Iterable[Variable]) -> np.ndarray:
    return np.array([variable.scale for variable in variables])


class Symbols:
    """`context` is all that is known before a solve: times, a point's weight, its element's length, parameters."""

    def __init__(self, model: Declaration) -> None:
        self.model = model
        self.weight, self.length = ca.SX.sym("weight"), ca.SX.sym("length")
        self.parameters = column(parameter.symbol for parameter in model.parameters.values())
        self.context = column([model.t, model.t_start, model.dt, self.weight, self.length, self.parameters])
        self.states = symbols(model.states)
        self.constant_over_interval = column(
            [symbols(model.controls), symbols(model.helds), *(held.previous for held in model.helds)]
        )
        self.flows = column(probe.flow for probe in model.probes)
        self.prices = column(probe.price for probe in model.probes)
        self.social_prices = column(probe.social_price for probe in model.probes)
        self.algebraics = [*model.implicits, *model.lifteds]
        # In continuous time the objective is not evaluated at an interval's start, so nothing needs lifting there.
        self.start_algebraics = self.algebraics if model.grid.discrete else model.implicits

    def point(self, algebraics: Sequence[Variable]) -> tuple[ca.SX, np.ndarray]:
        """The variables that a point in time sees, and their scales."""
        model = self.model
        sizes = scales([*model.states, *model.controls, *model.helds, *model.helds, *algebraics])
        return column([self.states, self.constant_over_interval, symbols(algebraics)]), sizes

    def unlifted(self, expression: Expression) -> ca.SX:
        expression = _symbolic(expression)
        for lifted in reversed(self.model.lifteds):
            expression = ca.substitute(expression, lifted.symbol, _symbolic(lifted.equation))
        return expression

    def at_start(self, expression: Expression) -> ca.SX:
        return _symbolic(expression) if self.model.grid.discrete else self.unlifted(expression)

    def unprobed(self, expression: Expression) -> ca.SX:
        return ca.substitute(_symbolic(expression), self.flows, ca.SX.zeros(self.flows.numel()))

    def decoded_controls(self, given: ca.SX) -> ca.SX:
        controls = self.model.controls
        return column(c.decode(given[i]) if c.decode else given[i] for i, c in enumerate(controls))

    def fingerprint(self) -> str:
        """A hash of all that shapes the NLP. It refuses a declaration that is incomplete."""
        model = self.model
        plain = (
            model.grid,
            model.surprise_year,
            [(key, parameter.neutral) for key, parameter in model.parameters.items()],
            [(v.name, v.scale, v.safeguard, v.column, v.start is None, v.is_given) for v in model.variables],
            [len(kind) for kind in (model.states, model.controls, model.helds, model.implicits)],
            [(c.name, c.unit, c.scale, c.at, c.setting) for c in model.constraints],
            list(model.outputs),
            *(variable.name for variable in model.given_prices),
            *{model.scaling_floor} - {SCALING_FLOOR},
        )
        text = repr(plain) + "".join(function.serialize() for function in self.checked())
        return sha256(text.encode()).hexdigest()

    def checked(self) -> list[ca.Function]:
        """All expressions, as functions of what they may depend on. Raises InputError for a faulty declaration."""
        model = self.model
        self._refuse_incomplete()
        variables, constraints = model.variables, model.constraints
        point, _ = self.point(self.algebraics)
        given = ca.SX.sym("given", len(model.controls))
        bounds = [bound for variable in variables for bound in (variable.lower, variable.upper, variable.fence)]
        bounds += [bound for constraint in constraints for bound in (constraint.lower, constraint.upper)]
        bounds += [variable.start for variable in variables if variable.start is not None]
        bounds += [] if model.discount is None else [model.discount]
        equations = [variable.equation for variable in variables if variable.equation is not None]
        equations += [model.reward, model.terminal_reward, *(constraint.value for constraint in constraints)]
        equations += [] if model.social_reward is None else [model.social_reward]
        social = column([] if model.social_reward is None else [self.social_prices, model.welfare_so_far])
        outputs = [output.value for output in model.outputs.values()]
        parts = [
            ("A bound, initial value or guess", [self.context], bounds),
            ("A control's conversion", [self.context, self.states, given], [self.decoded_controls(given)]),
            ("An equation", [self.context, point, self.flows], equations),
            ("An output", [self.context, point, self.flows, self.prices, social], outputs),
        ]
        if priced := [variable.from_prices for variable in model.given_prices]:
            known = column([] if model.social_reward is None else [self.social_prices])
            parts.append(("A given path", [self.context, point, self.flows, self.prices, known], priced))
        return [_closed(*part) for part in parts]

    def _refuse_incomplete(self) -> None:
        model = self.model
        if not model.states or not model.controls:
            raise InputError("A model needs at least one state and one control.")
        for variable in (*model.states, *model.implicits):
            if variable.equation is None:
                raise InputError(f"The model gives no equation for {variable.name}.")
        for control in model.controls:
            if control.column not in model.outputs:
                raise InputError(f"The control {control.name} is given as {control.column}, which is not an output.")
        if column([model.reward, model.terminal_reward]).is_constant():
            raise InputError("The model has no objective. Call maximise.")


def _symbolic(expression: Expression) -> ca.SX:
    return expression if isinstance(expression, ca.SX) else ca.SX(expression)


def _closed(what: str, inputs: list[ca.SX], expressions: list[Expression]) -> ca.Function:
    function = ca.Function("part", inputs, [column(expressions)], {"allow_free": True})
    if function.has_free():
        raise InputError(f"{what} of the model depends on {', '.join(function.get_free())}, which it cannot know.")
    return function
