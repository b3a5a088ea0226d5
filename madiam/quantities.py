"""A model's named quantities, and what parts make of them.

While a model with parts is declared, each quantity is a placeholder symbol. Once all parts have spoken, the
placeholders are replaced by their definitions, so the engine sees an ordinary model.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from graphlib import CycleError, TopologicalSorter
from typing import Any

import casadi as ca

from madiam.control.declaration import Declaration, Expression
from madiam.errors import InputError

Transform = Callable[[Expression], Expression]


@dataclass
class Quantity:
    name: str
    own: ca.SX  # the model's own definition
    as_read: Transform | None
    is_fixed: bool
    change: ca.SX | None = None  # the definition so far, less `own`
    changes_asked: list[tuple[ca.SX, Transform | None]] = field(default_factory=list)
    is_read: bool = False
    is_discarded: bool = False  # whether the definition no longer builds on `own`

    def __post_init__(self) -> None:
        self.value = self.own
        self.symbol, self.reading = self.placeholder(), self.placeholder()  # as the model and as parts use it

    def placeholder(self) -> ca.SX:
        return ca.SX.sym(self.name, *self.own.shape)

    def add(self, term: Expression) -> None:
        term = self._with_definition_so_far(term)
        self.value, self.change = self.value + term, term if self.change is None else self.change + term

    def replace(self, value: Expression) -> None:
        self.value = self._with_definition_so_far(value)
        self.is_discarded |= not _symbols_in([ca.SX(value)]) & _symbols_in([self.reading])
        self.change = self.value - self.own

    def definitions(self) -> Iterator[tuple[ca.SX, Expression]]:
        """Each placeholder, and what it stands for. A transform may declare variables, so it runs only if needed."""
        yield self.symbol, self.value
        yield self.reading, self.as_read(self.symbol) if self.as_read and self.is_read else self.symbol
        for symbol, through in self.changes_asked:
            yield symbol, 0 if self.change is None else through(self.change) if through else self.change

    def _with_definition_so_far(self, value: Expression) -> ca.SX:
        if self.is_fixed:
            raise InputError(f'A part may read "{self.name}", but not change it in this model.')
        if not isinstance(value, ca.SX | ca.DM | int | float):
            raise InputError(f'"{self.name}" takes a number or an expression, and not {value!r}.')
        value = ca.SX(value)
        if value.shape not in ((1, 1), self.own.shape):
            raise InputError(f'"{self.name}" has {self.own.numel()} item(s), but a part gives it {value.numel()}.')
        return ca.substitute(value + ca.SX.zeros(self.own.shape), self.reading, self.value)


def resolve(model: Declaration, quantities: list[Quantity]) -> set[str]:
    """Replace every placeholder in a model by its definition. Returns the parameters that have lost all effect."""
    pairs = [(q.name, symbol, value) for q in quantities for symbol, value in q.definitions()]
    names, symbols = [name for name, _, _ in pairs], [symbol for _, symbol, _ in pairs]
    values = [ca.SX(value) + ca.SX.zeros(symbol.shape) for _, symbol, value in pairs]
    index = {item.element_hash(): i for i, symbol in enumerate(symbols) for item in ca.symvar(symbol)}
    needs = {i: {index[key] for key in _symbols_in([value]) if key in index} for i, value in enumerate(values)}
    try:
        for i in TopologicalSorter(needs).static_order():
            if used := list(needs[i]):
                values[i] = ca.substitute([values[i]], [symbols[j] for j in used], [values[j] for j in used])[0]
    except CycleError as error:
        circle = [*dict.fromkeys(names[i] for i in reversed(error.args[1]))]
        raise InputError(
            f"The parts define quantities in a circle: {' needs '.join([*circle, circle[0]])}. Let one of them follow "
            "a state, or solve the circle with model.algebraic."
        ) from None

    holders = [model, *model.variables, *model.constraints, *model.outputs.values(), *quantities]
    slots = [slot for holder in holders for slot in _expressions(holder)]
    for (store, _), value in zip(slots, ca.substitute([value for _, value in slots], symbols, values), strict=True):
        store(value)

    equations = [value for holder in holders[1 : -len(quantities)] for _, value in _expressions(holder)]
    lost = _symbols_in([q.own for q in quantities if q.is_discarded]) - _symbols_in([model.reward, *equations])
    return {key for key, parameter in model.parameters.items() if parameter.symbol.element_hash() in lost}


def _symbols_in(expressions: list[Expression]) -> set[int]:
    return {symbol.element_hash() for symbol in ca.symvar(ca.veccat(ca.SX(0), *expressions))}


def _expressions(holder: Any) -> Iterator[tuple[Callable[[ca.SX], None], ca.SX]]:
    """Each expression among an object's attributes, with a function that stores another in its place."""

    def store_item(name: str, i: int, value: ca.SX) -> None:
        items = getattr(holder, name)
        setattr(holder, name, type(items)([*items[:i], value, *items[i + 1 :]]))

    for name, value in vars(holder).items():
        if isinstance(value, ca.SX):
            yield partial(setattr, holder, name), value
        elif type(value) in (list, tuple):
            yield from ((partial(store_item, name, i), x) for i, x in enumerate(value) if isinstance(x, ca.SX))
