"""Writing a programme in CasADi as named blocks."""

from typing import Any

import casadi as ca
import numpy as np


def times(matrix: np.ndarray, vector: ca.SX) -> ca.SX:
    """A product that skips the matrix's zeros."""
    rows = np.atleast_2d(matrix)
    if not rows.size:
        return ca.SX(len(rows), vector.size2())
    return ca.mtimes(ca.sparsify(ca.DM(rows)), vector)


class Stack:
    """Blocks of variables or constraints, with their bounds, in one vector. A block may have a column per season."""

    def __init__(self) -> None:
        self.vector = ca.SX(0, 1)
        self.lower = self.upper = np.empty(0)
        self.rows: dict[str, slice] = {}

    def add(self, name: str, block: ca.SX, lower: Any, upper: Any) -> ca.SX:
        """The bounds broadcast to [season, row]."""
        self.rows[name] = slice(len(self.lower), len(self.lower) + block.numel())
        self.vector = ca.vertcat(self.vector, ca.densify(ca.vec(block)))
        self.lower = np.append(self.lower, np.broadcast_to(lower, block.shape[::-1]))
        self.upper = np.append(self.upper, np.broadcast_to(upper, block.shape[::-1]))
        return block

    def variable(self, name: str, shape: tuple[int, int], lower: Any = 0, upper: Any = np.inf) -> ca.SX:
        return self.add(name, ca.SX.sym(name, *shape), lower, upper)

    def jacobian(self, x: ca.SX) -> ca.SX:
        """Block by block. Taken whole, the cap's dense row and industry's dense columns make it very slow to find."""
        return ca.vertcat(*(ca.jacobian(block, x) for block in self.split(self.vector).values() if block.numel()))

    def split(self, values: Any) -> dict[str, Any]:
        return {name: values[rows] for name, rows in self.rows.items()}
