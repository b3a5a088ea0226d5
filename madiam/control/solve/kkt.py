"""The KKT system of a Newton step, solved by a sparse LDL' factorisation that also gives its inertia.

    [ H + Sigma + delta I    J' ] [ dx      ]     [ gradient of the barrier Lagrangian ]
    [ J                     -D  ] [ dlambda ] = - [ residual of the constraints        ]

H is the Hessian of the Lagrangian and J the constraints' Jacobian. Sigma is the barrier's Hessian in the variables, and
D the inverse of that in the rows' slacks, which is zero for an equality (Nocedal and Wright, chapter 19).
"""

from dataclasses import dataclass

import numpy as np

from madiam.control.nlp.compiled import Nlp
from madiam.control.nlp.evaluation import nonzero_indices


@dataclass(frozen=True, eq=False)
class KktMatrix:
    """The numbers of one KKT matrix. They give the same factorisation again, bit for bit."""

    entries: np.ndarray  # the nonzeros of H and then of J
    upper: np.ndarray  # the nonzeros of the upper triangle, with the regularisation
    diagonal: np.ndarray  # Sigma + delta, and -D
    excess: np.ndarray  # on the diagonal of both triangles together: the diagonal once more, and the regularisation
    is_free: np.ndarray  # whether each variable and each multiplier takes a step


def kkt_indices(nlp: Nlp) -> tuple[np.ndarray, np.ndarray]:
    """The row and the column in the KKT matrix's upper triangle of each nonzero of H, and then of J."""
    (hi, hj), (i, j) = nonzero_indices(nlp.transcription.hessian), nonzero_indices(nlp.transcription.jacobian)
    return np.r_[hi, j], np.r_[hj, nlp.layout.width + i]


class KktSolver:
    """Factorises an NLP's KKT matrices, in an elimination order that is found once.

    There is no pivoting, which is most of a general solver's time. Static regularisation keeps each pivot from zero
    instead, and one step of iterative refinement takes its effect out of the solution.
    """

    def __init__(self, nlp: Nlp, without_givens: bool) -> None:
        import qdldl
        from scipy.sparse import csc_matrix

        layout, (rows, columns) = nlp.layout, kkt_indices(nlp)
        n, size = layout.width, layout.width + layout.height
        # What is taken as given would only tie independent blocks of the matrix together.
        is_given = np.zeros(size, bool)
        is_given[layout.givens[0]] = is_given[n + layout.givens[1]] = without_givens
        self._used = np.flatnonzero(~(is_given[rows] | is_given[columns]))
        self._rows, self._columns = rows[self._used], columns[self._used]
        keys = np.r_[self._columns * size + self._rows, np.arange(size) * (size + 1)]
        indices, targets = np.unique(keys, return_inverse=True)
        self._targets, self._diagonal = np.split(targets, [self._used.size])
        self._constraints, self._signs = layout.height, np.r_[np.ones(n), -np.ones(layout.height)]
        starts = np.searchsorted(indices // size, np.arange(size + 1))
        self._upper = csc_matrix((np.zeros(indices.size), indices % size, starts), shape=(size, size))
        self._lower = self._upper.T  # it shares the numbers
        self._upper.data[self._diagonal] = self._signs
        self._ldl = qdldl.Solver(self._upper, upper=True)
        self._is_free = np.zeros(0, bool)
        self.matrix = KktMatrix(np.zeros(0), np.zeros(0), np.zeros(0), np.zeros(0), self._is_free)

    def assemble(
        self, entries: np.ndarray, diagonal: np.ndarray, regularisation: np.ndarray, is_free: np.ndarray
    ) -> KktMatrix:
        """The matrix for the nonzeros of H and then of J. A variable or a row that is not free is left out."""
        data = np.zeros(self._upper.data.size)
        if not np.array_equal(is_free, self._is_free):
            live = is_free[self._rows] & is_free[self._columns]
            self._is_free, self._sources, self._live = is_free, self._used[live], self._targets[live]
        data[self._live] = entries[self._sources]
        data[self._diagonal] += np.where(is_free, diagonal + regularisation, self._signs)
        return KktMatrix(entries, data, diagonal, data[self._diagonal] + regularisation * is_free, is_free)

    def factorise(self, matrix: KktMatrix) -> None:
        if matrix is not self.matrix:
            self._upper.data[:], self.matrix = matrix.upper, matrix
            self._ldl.update(self._upper, upper=True)  # at a zero pivot it stops, and says nothing

    def has_correct_inertia(self) -> bool:
        """Whether there is a negative pivot for each constraint, and a positive one for each variable.

        The Hessian is then positive definite on the null space of the active constraints' Jacobian.
        """
        pivots = self._ldl.factors()[1]
        return (pivots < 0).sum() == self._constraints and (pivots > 0).sum() == pivots.size - self._constraints

    def solve(self, right: np.ndarray) -> np.ndarray:
        return self.refined(self._ldl.solve(right * self.matrix.is_free), right)

    def refined(self, step: np.ndarray, right: np.ndarray) -> np.ndarray:
        """One step of iterative refinement. What is not free takes no step."""
        step = step * self.matrix.is_free
        product = self._upper @ step + self._lower @ step - self.matrix.excess * step
        return step + self._ldl.solve(right * self.matrix.is_free - product)
