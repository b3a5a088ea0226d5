"""What a declaration holds, as plain records."""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf
from typing import Any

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
    is_given: bool = False  # an implicit variable that the optimiser treats as fixed
    from_prices: Expression = None  # its value in equilibrium, if that has shadow prices; `equation` then has its guess
    marginal_of: tuple[int, str] | None = None  # or it is what the given path of this name is worth to this player


@dataclass
class Constraint:
    name: str
    value: Expression
    lower: Expression
    upper: Expression
    unit: str
    scale: float
    at: str | float  # "always", "end" or a calendar year
    setting: str | None


@dataclass
class Output:
    value: Expression
    label: str
    unit: str
    iamc: Iamc | None


@dataclass
class Probe:
    """Add `flow`, which is zero, to a yearly flow. The prices, for outputs and given paths, value a unit of it."""

    flow: Expression
    price: Expression  # in the objective, to one who cannot move what is taken as given
    social_price: Expression  # in welfare, with the controls as they are and all else following
