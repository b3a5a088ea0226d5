"""A model as the engine sees it: named variables, their equations, constraints and an objective to maximise."""

import copy
from collections.abc import Callable
from dataclasses import dataclass, replace
from math import inf, nan
from typing import Any, Literal

import casadi as ca

from madiam.control.grid import Grid
from madiam.errors import InputError

Expression = Any  # a number or a CasADi SX scalar
Iamc = tuple[str, str, float]  # an IAMC variable, its unit, and the factor that converts to it


@dataclass
class Parameter:
    symbol: Expression
    value: float
    neutral: float | None


@dataclass
class Variable:
    name: str
    symbol: Expression
    start: Expression  # a state's initial value, a held value before the first interval, or a first guess
    lower: Expression
    upper: Expression
    scale: float
    safeguard: bool = False
    equation: Expression = None
    fence: Expression = -inf
    previous: Expression = None  # a held value's symbol for the interval before
    column: str = ""  # the output by which a control is given
    decode: Callable[[Expression], Expression] | None = None


@dataclass
class Constraint:
    name: str
    value: Expression
    lower: Expression
    upper: Expression
    unit: str
    scale: float
    at_end: bool
    setting: str | None


@dataclass
class Output:
    value: Expression
    label: str
    unit: str
    iamc: Iamc | None


@dataclass
class Probe:
    """Add `flow`, which is zero, to a yearly flow. In outputs, `price` is then the objective gained per unit of it."""

    flow: Expression
    price: Expression


class Declaration:
    """Each method that makes a variable returns its symbol, to write equations with.

    `t` is the time in years since the grid's first year; `t_start` and `dt` are the start and the length of the
    current interval; `year` and `start_year` are the same times on the calendar. Bounds, initial values and guesses
    may depend on these and on parameters. `scale` is a variable's typical size. A `safeguard` bound only keeps the
    equations defined, so a solution on it is flagged. A variable with a `unit` becomes a column of the result.
    """

    def __init__(self, grid: Grid, ipopt: dict[str, Any] | None = None) -> None:
        self.grid = grid
        self.ipopt = ipopt or {}
        self.t, self.t_start, self.dt = (ca.SX.sym(name) for name in ("t", "t_start", "dt"))
        self.year, self.start_year = grid.first_year + self.t, grid.first_year + self.t_start
        self.parameters: dict[str, Parameter] = {}
        self.states: list[Variable] = []
        self.controls: list[Variable] = []
        self.helds: list[Variable] = []
        self.implicits: list[Variable] = []
        self.lifteds: list[Variable] = []
        self.constraints: list[Constraint] = []
        self.outputs: dict[str, Output] = {}
        self.probes: list[Probe] = []
        self.reward: Expression = 0.0
        self.terminal_reward: Expression = 0.0
        self.discount: Expression = None  # a year's weight in the objective; it helps if late years weigh under 1e-6
        self.surprise_year: float | None = None  # before it, controls are those that are best with no policy

    def parameter(self, key: str, value: float, *, neutral: float | None = None) -> Expression:
        """A number that can change without a rebuild. A policy's `neutral` value is the one that turns it off."""
        if key not in self.parameters:
            self.parameters[key] = Parameter(ca.SX.sym(key), float(value), neutral)
        return self.parameters[key].symbol

    def state(
        self,
        name: str,
        initial: Expression,
        *,
        lower: Expression = -inf,
        upper: Expression = inf,
        scale: float = 1.0,
        safeguard: bool = False,
        unit: str | None = None,
        label: str = "",
    ) -> Expression:
        """Give it a `rate`, or on a discrete grid a `next` value. An `initial` value of None is left to the solver."""
        state = Variable(name, ca.SX.sym(name), initial, lower, upper, scale, safeguard)
        return self._add(self.states, state, unit, label)

    def control(
        self,
        name: str,
        guess: Expression,
        *,
        lower: Expression = -inf,
        upper: Expression = inf,
        scale: float = 1.0,
        unit: str = "1",
        label: str = "",
        given_as: tuple[str, Callable[[Expression], Expression]] | None = None,
    ) -> Expression:
        """A choice that is constant over each interval.

        A control that only serves the numerics is `given_as` another output: its name, and a function from its
        value to the control's. The guess is then one for that output.
        """
        column, decode = given_as or (name, None)
        control = Variable(name, ca.SX.sym(name), guess, lower, upper, scale, column=column, decode=decode)
        return self._add(self.controls, control, None if given_as else unit, label)

    def held(
        self, name: str, value: Expression, *, before: Expression = 0.0, lower: Expression = -inf
    ) -> tuple[Expression, Expression]:
        """A value taken at each interval's start and kept over it. Returns it for this interval and the last."""
        held = Variable(name, ca.SX.sym(name), before, lower, inf, 1.0, equation=value, previous=ca.SX.sym(name))
        return self._add(self.helds, held), held.previous

    def algebraic(
        self,
        name: str,
        guess: Expression,
        *,
        lower: Expression = -inf,
        upper: Expression = inf,
        scale: float = 1.0,
        safeguard: bool = False,
    ) -> Expression:
        """A variable that an `equation` defines implicitly."""
        return self._add(self.implicits, Variable(name, ca.SX.sym(name), guess, lower, upper, scale, safeguard))

    def lifted(
        self,
        name: str,
        value: Expression,
        *,
        lower: Expression,
        upper: Expression = inf,
        scale: float = 1.0,
        safeguard: bool = True,
    ) -> Expression:
        """An expression as a variable of its own. The solver never steps outside a variable's bounds."""
        return self._add(self.lifteds, Variable(name, ca.SX.sym(name), scale, lower, upper, scale, safeguard, value))

    def rate(self, state: Expression, per_year: Expression) -> None:
        if self.grid.discrete:
            raise InputError("A model of difference equations gives each state's next value, not its rate.")
        self._define(self.states, state, per_year, "state")

    def next(self, state: Expression, value: Expression) -> None:
        if not self.grid.discrete:
            raise InputError("A model in continuous time gives each state's rate, not its next value.")
        self._define(self.states, state, value, "state")

    def equation(self, algebraic: Expression, residual: Expression) -> None:
        self._define(self.implicits, algebraic, residual, "algebraic variable")

    def fence(self, state: Expression, lower: Expression) -> None:
        """Keep the search above `lower`, away from poor local optima. If the optimum touches it, it is taken away."""
        self._find(self.states, state, "state").fence = lower

    def constraint(
        self,
        name: str,
        value: Expression,
        *,
        lower: Expression = -inf,
        upper: Expression = inf,
        unit: str = "",
        scale: float = 1.0,
        at: Literal["always", "end"] = "always",
        setting: str | None = None,
    ) -> None:
        """`setting` is the key of an upper limit that users choose. If it cannot be met, they learn what can."""
        self.constraints.append(Constraint(name, value, lower, upper, unit, scale, at == "end", setting))

    def maximise(self, per_year: Expression, at_end: Expression = 0.0) -> None:
        """The objective: the integral of a discounted flow, or its sum over periods times their length."""
        self.reward, self.terminal_reward = per_year, at_end

    def output(self, name: str, value: Expression, label: str, unit: str, iamc: Iamc | None = None) -> None:
        """A column of the result. It replaces an earlier one of that name."""
        if name == "year":
            raise InputError("An output cannot be called year.")
        self.outputs[name] = Output(value, label, unit, iamc)

    def probe(self, name: str) -> Probe:
        self.probes.append(Probe(ca.SX.sym(name), ca.SX.sym(f"price of {name}")))
        return self.probes[-1]

    def cold_options(self, values: dict[str, float]) -> dict[str, Any]:
        """IPOPT options that suit a cold start at these parameter values, where `ipopt` leaves them open."""
        return {}

    @property
    def variables(self) -> list[Variable]:
        return [*self.states, *self.controls, *self.helds, *self.implicits, *self.lifteds]

    @property
    def limits(self) -> list[Constraint]:
        """The constraints that users set."""
        return [constraint for constraint in self.constraints if constraint.setting]

    @property
    def values(self) -> dict[str, float]:
        return {key: parameter.value for key, parameter in self.parameters.items()}

    @property
    def neutral_values(self) -> dict[str, float]:
        return {key: p.neutral for key, p in self.parameters.items() if p.neutral is not None}

    def _add(self, kind: list[Variable], variable: Variable, unit: str | None = None, label: str = "") -> Expression:
        if any(variable.name == other.name for other in self.variables):
            raise InputError(f"The model declares {variable.name} twice.")
        if not 0 < variable.scale < inf:
            raise InputError(f"The scale of {variable.name} must be a positive number.")
        kind.append(variable)
        if unit is not None:
            self.output(variable.name, variable.symbol, label or variable.name.replace("_", " ").capitalize(), unit)
        return variable.symbol

    def _define(self, kind: list[Variable], symbol: Expression, equation: Expression, noun: str) -> None:
        variable = self._find(kind, symbol, noun)
        if variable.equation is not None:
            raise InputError(f"The {noun} {variable.name} has two equations.")
        variable.equation = equation

    @staticmethod
    def _find(kind: list[Variable], symbol: Expression, noun: str) -> Variable:
        variable = next((v for v in kind if ca.is_equal(v.symbol, symbol)), None)
        if variable is None:
            raise InputError(f"{symbol} is no {noun} of this model.")
        return variable


def structure_of(model: Declaration) -> Declaration:
    """A plain copy with the same symbols and equations, but no values, settings or solver options."""
    structure = Declaration(model.grid)
    for name in vars(structure).keys() - {"ipopt"}:
        own = getattr(model, name)
        setattr(structure, name, copy.copy(own) if isinstance(own, list | dict) else own)
    structure.parameters = {key: replace(parameter, value=nan) for key, parameter in model.parameters.items()}
    return structure
