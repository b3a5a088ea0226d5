"""Calling CasADi functions on NumPy arrays, without its slow conversions."""

from collections.abc import Sequence
from functools import lru_cache
from math import prod
from threading import RLock
from typing import Any

import casadi as ca
import numpy as np

# Neither CasADi's symbols nor IPOPT's linear solver are safe in threads, so threads take turns.
IN_TURN = RLock()


def evaluate(function: ca.Function, *arguments: np.ndarray) -> list[np.ndarray]:
    """The nonzeros of each result. Arguments are dense, and a C-ordered (points, entries) array suits a map."""
    with IN_TURN:
        if "_call" not in vars(function):
            function._call = Call(function)
        call = function._call
        call.take(arguments)
        return call.results() if call.is_done else call.run()


class Call:
    """A function's buffer, tied to arrays of its own. Setting one up takes longer than many a call."""

    def __init__(self, function: ca.Function) -> None:
        self._name, (self.buffer, self._run) = function.name(), function.buffer()
        self._inputs = [np.zeros(function.nnz_in(i)) for i in range(function.n_in())]
        self._results = [np.zeros(function.nnz_out(i)) for i in range(function.n_out())]
        for tie, arrays in ((self.buffer.set_arg, self._inputs), (self.buffer.set_res, self._results)):
            for i, array in enumerate(arrays):
                if array.size:
                    tie(i, array.data)
        self.is_done = False  # whether the results are those of these very inputs, bit for bit

    def take(self, arguments: Sequence[np.ndarray]) -> None:
        for i, (own, argument) in enumerate(zip(self._inputs, arguments, strict=True)):
            if (new := np.asarray(argument, dtype=float).ravel()).size != own.size:
                raise ValueError(f"{self._name} takes {own.size} numbers as input {i}, not {new.size}")
            self.is_done = self.is_done and own.tobytes() == new.tobytes()
            own[:] = new

    def run(self) -> list[np.ndarray]:
        for result in self._results:
            result.fill(np.nan)  # a function can fail part way and raise nothing, and must then leave no numbers
        with IN_TURN:
            self._run()
        self.is_done = True
        return self.results()

    def results(self) -> list[np.ndarray]:
        return [result.copy() for result in self._results]


def at_points(function: ca.Function, *arguments: np.ndarray) -> list[np.ndarray]:
    """A function of one point at many. The last axis of each argument and result holds a point's entries."""
    shape = arguments[0].shape[:-1]
    results = evaluate(_mapped(function, count := prod(shape)), *arguments)
    return [result.reshape(*shape, result.size // count) for result in results]


@lru_cache(maxsize=64)
def _mapped(function: ca.Function, count: int) -> ca.Function:
    return function.map(count)


def sparse_result(function: ca.Function, *arguments: np.ndarray) -> Any:
    """The last result of a function as a SciPy matrix."""
    from scipy.sparse import csc_array

    (rows, columns), shape = nonzero_indices(function), function.size_out(function.n_out() - 1)
    starts = np.searchsorted(columns, np.arange(shape[1] + 1))
    return csc_array((evaluate(function, *arguments)[-1], rows.copy(), starts), shape=shape)


def sparse_lu(matrix: Any) -> Any:
    """SciPy's LU factorisation. Its default supernodes would fill these narrow bands with zeros, at twice the time."""
    from scipy.sparse.linalg import splu

    return splu(matrix.tocsc(), relax=1, panel_size=1)


def nonzero_indices(function: ca.Function) -> tuple[np.ndarray, np.ndarray]:
    """The row and the column of each nonzero of a function's last result. They are kept with the function."""
    if "_indices" not in vars(function):
        pattern = function.sparsity_out(function.n_out() - 1)
        function._indices = np.array(pattern.row(), int), np.arange(pattern.size2()).repeat(np.diff(pattern.colind()))
    return function._indices
