"""The linear equations of a Newton step, by an LDL factorisation whose order of elimination is found once."""

from dataclasses import dataclass

import numpy as np

from madiam.control.nlp.compiled import Nlp
from madiam.control.nlp.evaluation import places_of


@dataclass(frozen=True, eq=False)
class Matrix:
    """The numbers of one step's equations. They give the same factors again, bit for bit."""

    upper: np.ndarray  # the nonzeros of that triangle, with the shift
    diagonal: np.ndarray  # what was added to it
    excess: np.ndarray  # on the diagonal of both triangles together: the diagonal once more, and the shift
    moves: np.ndarray


class Factors:
    """It solves [[H, J'], [J, 0]] + diagonal, over the variables and then the rows, for the NLP's own H and J.

    It never searches for a pivot, which is most of a general solver's time. A small shift of the diagonal keeps each
    pivot from zero instead, and a round of refinement takes the shift's effect out of the answer.
    """

    def __init__(self, nlp: Nlp, without_givens: bool) -> None:
        import qdldl
        from scipy.sparse import csc_matrix

        layout, functions = nlp.layout, nlp.transcription
        n, size = layout.width, layout.width + layout.height
        (hi, hj), (i, j) = places_of(functions.hessian), places_of(functions.jacobian)
        first, second = np.r_[hi, j], np.r_[hj, n + i]
        # What is taken as given would only tie independent parts of the matrix together.
        is_given = np.zeros(size, bool)
        is_given[layout.givens[0]] = is_given[n + layout.givens[1]] = without_givens
        self._used = np.flatnonzero(~(is_given[first] | is_given[second]))
        self._first, self._second = first[self._used], second[self._used]
        keys = np.r_[self._second * size + self._first, np.arange(size) * (size + 1)]
        places, targets = np.unique(keys, return_inverse=True)
        self._targets, self._diagonal = np.split(targets, [self._used.size])
        self._rows, self._idle = layout.height, np.r_[np.ones(n), -np.ones(layout.height)]
        starts = np.searchsorted(places // size, np.arange(size + 1))
        self._upper = csc_matrix((np.zeros(places.size), places % size, starts), shape=(size, size))
        self._lower = self._upper.T  # it shares the numbers
        self._upper.data[self._diagonal] = self._idle
        self._ldl = qdldl.Solver(self._upper, upper=True)
        self._moves = np.zeros(0, bool)
        self.matrix = Matrix(np.zeros(0), np.zeros(0), np.zeros(0), self._moves)

    def factorise(self, entries: np.ndarray, diagonal: np.ndarray, shift: np.ndarray, moves: np.ndarray) -> bool:
        """Whether the curvature is that of an optimum: as many negative pivots as rows, and none that is zero.

        `entries` are the nonzeros of H and then of J. Where `moves` is false, a variable or a row is left out.
        """
        data = np.zeros(self._upper.data.size)
        if not np.array_equal(moves, self._moves):
            live = moves[self._first] & moves[self._second]
            self._moves, self._sources, self._live = moves, self._used[live], self._targets[live]
        data[self._live] = entries[self._sources]
        data[self._diagonal] += np.where(moves, diagonal + shift, self._idle)
        self.take(Matrix(data, diagonal, data[self._diagonal] + shift * moves, moves))
        pivots = self._ldl.factors()[1]
        return (pivots < 0).sum() == self._rows and (pivots > 0).sum() == pivots.size - self._rows

    def take(self, matrix: Matrix) -> None:
        """Factorise it, unless it was the last."""
        if matrix is not self.matrix:
            self._upper.data[:], self.matrix = matrix.upper, matrix
            self._ldl.update(self._upper, upper=True)  # at a zero pivot it stops, and says nothing

    def solve(self, right: np.ndarray) -> np.ndarray:
        right = right * self.matrix.moves
        step = self._ldl.solve(right)
        return step + self._ldl.solve(right - self._upper @ step - self._lower @ step + self.matrix.excess * step)
