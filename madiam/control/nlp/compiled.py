"""The compiled program of a declaration, which all declarations with the same equations share."""

import copy
from collections.abc import Callable, Hashable, Sequence
from math import inf
from typing import Any, TypeVar

import numpy as np

from madiam.control.declaration import Declaration, structure_of
from madiam.control.nlp.blocks import Blocks, build_blocks
from madiam.control.nlp.evaluation import IN_TURN, evaluate
from madiam.control.nlp.layout import Layout, Numbers
from madiam.control.nlp.readout import Readout
from madiam.control.nlp.smoothness import Switches, refuse_nan
from madiam.control.nlp.symbols import Symbols
from madiam.control.nlp.transcription import Transcription
from madiam.errors import InputError

Built = TypeVar("Built")
KEPT_NLPS = 4


class Nlp:
    """A nonlinear program. It has the model's `structure` and no values, so it never answers with another run's.

    With several `branches` it is a scenario tree, whose branches have the same controls before `learn_year`.
    """

    def __init__(self, model: Declaration, branches: int = 1, learn_year: float = -inf) -> None:
        if branches > 1 and model.surprise_year is not None:
            raise InputError("A policy that comes as a surprise cannot be combined with several states of the world.")
        self.structure, self.learn_year = structure_of(model), learn_year
        self.symbols = Symbols(self.structure)
        self.symbols.checked()
        if model.has_own_equations:
            refuse_nan(model)
        self.blocks = build_blocks(self.symbols)
        self.unsplit = self  # the same program with one element in each interval
        self._lay_out(branches, ())

    def _lay_out(self, branches: int, elements: Sequence[int]) -> None:
        shared = self.structure.grid.intervals_before(self.learn_year)
        self.layout = Layout(self.symbols, self.blocks, branches, shared, elements)
        self.transcription = Transcription(self.symbols, self.layout)
        self.readout = Readout(self.symbols, self.transcription)
        self.kept: dict[Hashable, Any] = {}  # what the layers above make once for it

    def once(self, build: Callable[..., Built], *arguments: Hashable) -> Built:
        """`build(self, *arguments)`, made on first use."""
        if (key := (build, *arguments)) not in self.kept:
            self.kept[key] = build(self, *arguments)
        return self.kept[key]

    def equilibrium_rows(self, w: np.ndarray, lam: np.ndarray, numbers: Numbers) -> np.ndarray:
        """The NLP's rows, in which those of each given path hold what comes about minus what was taken as given."""
        (columns, rows), outcome = self.layout.given_prices, w.copy()
        if columns.size:  # first, so that paths which depend on a given price do not lag an iteration behind
            outcome[columns] = self.readout.given_prices(w, lam, numbers)
        g = evaluate(self.transcription.values, outcome, numbers.p)[1]
        g[rows] = (outcome - w)[columns]
        return g

    @property
    def switches(self) -> Switches:
        """Where the equations have a kink or a jump."""
        with IN_TURN:
            return self.once(_switches)

    def split(self, elements: Sequence[int]) -> "Nlp":
        """This NLP with the same controls, and this many elements for the states in each interval."""
        meshes = self.unsplit.kept.setdefault("meshes", {})  # nearby solutions need the same one
        return recent(meshes, tuple(elements), lambda: self.laid_out(self.blocks, elements))

    def laid_out(self, blocks: Blocks, elements: Sequence[int]) -> "Nlp":
        """A copy with these equations, on this mesh."""
        other = copy.copy(self)
        other.blocks = blocks
        other._lay_out(self.layout.branches, elements)
        return other

    def like(self, model: Declaration) -> "Nlp":
        """An NLP with this scenario tree, for an altered structure."""
        return Nlp(model, self.layout.branches, self.learn_year)


def _switches(nlp: Nlp) -> Switches:
    return Switches(nlp.symbols, nlp.layout)


_shared: dict[str, Nlp] = {}


def shared(model: Declaration) -> Nlp:
    """The NLP that is kept from a declaration with the same equations, or else a new one."""
    with IN_TURN:
        return recent(_shared, Symbols(model).fingerprint(), lambda: Nlp(model))


def recent(kept: dict[Any, Built], key: Hashable, build: Callable[[], Built], most: int = KEPT_NLPS) -> Built:
    """A cache that drops its least recently used entry."""
    kept[key] = kept.pop(key) if key in kept else build()
    while len(kept) > most:
        del kept[next(iter(kept))]
    return kept[key]
