"""The equilibrium of a model that takes paths as given: a fixed-point iteration with Anderson acceleration.

Each iteration fixes the given paths q, solves for the best reply, and evaluates the paths F(q) that this brings about.
The equilibrium has q = F(q). Where Newton's method finds a reply, it moves q as well, which saves most iterations.
"""

from collections.abc import Callable
from dataclasses import replace
from itertools import product

import numpy as np

from madiam.control.nlp.compiled import Nlp
from madiam.control.nlp.evaluation import nonzero_indices
from madiam.control.nlp.layout import Numbers
from madiam.control.solve.kkt import KktSolver, kkt_indices
from madiam.control.solve.presets import PERTURBED, WARM, WARM_BY_IPOPT, Preset
from madiam.control.solve.solvers import Iterate

TOLERANCE = 1e-7  # of the residual F(q) - q, over a path's largest value
MOST_ITERATIONS = 40
MEMORY = 6  # iterations that Anderson acceleration draws on
MOST_HALVINGS = 3
# Newton's method creeps where the objective is all but flat, so its replies can drift. IPOPT's stay put.
NEAR, MOST_STALLS = 1e-3, 2  # iterations that do not improve on so small a residual, after which IPOPT alone replies
MOST_SWEEPS, FORCING = 12, 1e-2  # of a coupled step; its last relative residual


class FixedPoint:
    """One fixed-point iteration. `residuals` has the last relative residual of each given path."""

    def __init__(self, nlp: Nlp, numbers: Numbers, best_reply: Callable[[Preset, Iterate], Iterate | None]) -> None:
        """`best_reply` finds the optimum from a start, for the given paths in that start."""
        self._nlp, self._numbers, self._best_reply = nlp, numbers, best_reply
        self.iterations, self.residuals, self._stalls = 0, np.zeros(0), 0

    @property
    def has_converged(self) -> bool:
        return self.residuals.max() < TOLERANCE

    def solve(self, found: Iterate | None) -> Iterate | None:
        """The equilibrium, from a first reply. None if a reply fails, or the iteration does not converge."""
        layout = self._nlp.layout
        columns, rows = layout.givens
        history: list[tuple[np.ndarray, np.ndarray]] = []
        least = np.inf
        while found and self.iterations < MOST_ITERATIONS:
            self.iterations += 1
            g = self._nlp.equilibrium_rows(found.x, found.lam_g, self._numbers)
            self.residuals = layout.given_residuals(found.x, g)
            if self.has_converged:
                return found
            if not np.isfinite(self.residuals).all():
                break
            if self._stalls < MOST_STALLS and least < min(NEAR, self.residuals.max()):
                self._stalls += 1
                history = history if self._stalls < MOST_STALLS else []
            least = min(least, self.residuals.max())
            history = [*history[-MEMORY:], (found.x[columns], g[rows])]
            found = self._backtrack(found, _anderson_step(history))
        return None

    def _backtrack(self, found: Iterate, step: np.ndarray) -> Iterate | None:
        """The best reply after this step, which is halved while there is none. That is quicker than a longer search."""
        first = WARM if self._stalls < MOST_STALLS else WARM_BY_IPOPT
        for preset, halvings in product((first, PERTURBED), range(MOST_HALVINGS + 1)):
            x = found.x.copy()
            x[self._nlp.layout.givens[0]] += step / 2**halvings
            if reply := self._best_reply(preset, replace(found, x=x, is_distant=False)):
                return reply
        return None

    def failure(self) -> str:
        name = self._nlp.structure.givens[int(np.nan_to_num(self.residuals, nan=np.inf).argmax())].name
        return (
            f"No equilibrium was found: after {self.iterations} iterations, '{name}' as it is taken as given still "
            f"differs from what comes about by {self.residuals.max():.2g} of its largest value. There may be none at "
            "these settings."
        )


class CoupledStep:
    """A Newton step on the KKT conditions and on q = F(q) together, by block Gauss-Seidel with Anderson acceleration.

        [ K   C ] [ dz ]     [ KKT residual ]
        [ G  -I ] [ dq ] = - [ F(q) - q     ]

    The whole matrix is not symmetric, so only the best reply's KKT matrix K is factorised. That also gives its inertia.
    Given prices are left to `FixedPoint`: they follow from the multipliers, which need a converged reply.
    """

    def __init__(self, nlp: Nlp) -> None:
        layout, (one, other) = nlp.layout, kkt_indices(nlp)
        is_path = [variable.from_prices is None for variable in nlp.structure.givens]
        self._columns, self._rows = (part[:, is_path] for part in layout.givens)
        self._size, (i, j) = layout.width + layout.height, nonzero_indices(nlp.transcription.jacobian)
        is_given = np.zeros(self._size, bool)
        is_given[self._columns] = True
        self._in_c = np.flatnonzero(is_given[one] != is_given[other])
        self._c_columns, self._c_rows = np.where(is_given[one], [one, other], [other, one])[:, self._in_c]
        self._in_g = np.flatnonzero(np.isin(i, self._rows))
        self._g_rows, self._g_columns = i[self._in_g], j[self._in_g]

    def solve(self, solver: KktSolver, right: np.ndarray, g: np.ndarray, jacobian: np.ndarray) -> np.ndarray:
        """The step, with dq in the given paths' places. They stay put if the iteration does not settle."""
        c_entries, g_entries = solver.matrix.entries[self._in_c], jacobian[self._in_g]
        step, dq = np.zeros(self._size), g[self._rows]
        history: list[tuple[np.ndarray, np.ndarray]] = []
        for _ in range(MOST_SWEEPS):
            step[self._columns] = dq
            pushed = right - np.bincount(self._c_rows, c_entries * step[self._c_columns], self._size)
            step = solver.refined(step, pushed)
            step[self._columns] = dq
            residual = (g + np.bincount(self._g_rows, g_entries * step[self._g_columns], g.size))[self._rows]
            if history and np.abs(residual).max() <= FORCING * np.abs(dq).max():
                step[self._columns] += residual
                return step
            history.append((dq, residual))
            dq = dq + (_anderson_step(history) if history[2:] else residual)
        return solver.solve(right)


def _anderson_step(history: list[tuple[np.ndarray, np.ndarray]]) -> np.ndarray:
    """The step to the mix of the last F(q) whose residuals cancel best. `history` has each q and its residual."""
    paths, residuals = (np.array(part) for part in zip(*history, strict=True))
    sizes = np.maximum(np.abs(paths + residuals).max(axis=(0, 1)), np.abs(paths).max(axis=(0, 1)))
    relative = (residuals / np.where(sizes > 0, sizes, 1)).reshape(len(residuals), -1)
    weights = np.linalg.lstsq(np.diff(relative, axis=0).T, relative[-1], rcond=1e-10)[0]
    return residuals[-1] - np.tensordot(weights, np.diff(paths + residuals, axis=0), axes=1)
