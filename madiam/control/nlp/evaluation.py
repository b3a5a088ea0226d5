"""Calling CasADi functions on NumPy arrays without copies."""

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
    return call_in_buffer(function, *arguments)[0]


def call_in_buffer(function: ca.Function, *arguments: np.ndarray) -> tuple[list[np.ndarray], ca.FunctionBuffer]:
    """As `evaluate`, with the buffer, which has the statistics of this call."""
    buffer, call = function.buffer()
    inputs = [np.ascontiguousarray(argument, dtype=float).ravel() for argument in arguments]
    results = [np.zeros(function.nnz_out(i)) for i in range(function.n_out())]
    for i, array in enumerate(inputs):
        if array.size != function.nnz_in(i):
            raise ValueError(f"{function.name()} takes {function.nnz_in(i)} numbers as input {i}, not {array.size}")
        if array.size:
            buffer.set_arg(i, array.data)
    for i, array in enumerate(results):
        if array.size:
            buffer.set_res(i, array.data)
    with IN_TURN:
        call()
    return results, buffer


def at_points(function: ca.Function, *arguments: np.ndarray) -> list[np.ndarray]:
    """A function of one point at many. The last axis of each argument and result holds a point's entries."""
    shape = arguments[0].shape[:-1]
    results = evaluate(_mapped(function, prod(shape)), *arguments)
    return [result.reshape(*shape, function.nnz_out(i)) for i, result in enumerate(results)]


@lru_cache(maxsize=64)
def _mapped(function: ca.Function, count: int) -> ca.Function:
    return function.map(count)


def sparse_result(function: ca.Function, *arguments: np.ndarray) -> Any:
    """The last result of a function as a SciPy matrix."""
    from scipy.sparse import csc_array

    pattern = function.sparsity_out(function.n_out() - 1)
    return csc_array((evaluate(function, *arguments)[-1], pattern.row(), pattern.colind()), shape=pattern.shape)


def places_of(function: ca.Function) -> tuple[np.ndarray, np.ndarray]:
    """The row and the column of each nonzero of a function's last result. They are kept with the function."""
    if "_places" not in vars(function):
        pattern = function.sparsity_out(function.n_out() - 1)
        function._places = np.array(pattern.row(), int), np.arange(pattern.size2()).repeat(np.diff(pattern.colind()))
    return function._places
