"""The best reply's NLP without the variables that feed nothing back.

One who takes damage as given gains nothing from the climate. Its states then have zero multipliers, and follow from
the other variables once those are solved. Such passive variables are half of the small firms' NLP.
"""

from math import inf

import numpy as np

from madiam.control.declaration import Declaration, Variable
from madiam.control.nlp.blocks import Block, Blocks
from madiam.control.nlp.compiled import Nlp
from madiam.control.nlp.evaluation import evaluate, sparse_lu, sparse_result
from madiam.control.nlp.layout import Numbers

LEAST_SHARE = 0.25  # of the variables. Leaving out fewer does not pay for a second set of derivatives
MOST_STEPS, MOST_HALVINGS, TOLERANCE = 30, 10, 1e-11

Zeros = tuple[tuple[int, ...], ...]  # for each block, the constants that are zero at all its points


class Reduction:
    """`transcription` has the whole NLP's layout. In it `rows` are empty, and nothing depends on `columns`."""

    def __init__(self, nlp: Nlp, blocks: Blocks, passive: set[int]) -> None:
        self._whole = nlp.transcription
        self.transcription = nlp.laid_out(blocks, nlp.layout.elements.tolist()).transcription
        columns, rows = [], []
        for points in nlp.layout.all_points:
            columns.append(points.columns[..., [id(slot) in passive for slot in points.block.slots]].ravel())
            rows.append(points.rows[..., [id(item) in passive for item in points.block.subjects]].ravel())
        self.columns, self.rows = np.unique(np.concatenate(columns)), np.concatenate(rows)

    def completed(self, x: np.ndarray, numbers: Numbers, row_factors: np.ndarray) -> np.ndarray | None:
        """`x` with the passive variables that solve their equations, by a damped Newton method.

        None if it fails, or ends beyond a bound. The residuals count in the solver's units, by `row_factors`.
        """
        free, factors = self.columns[numbers.lbx[self.columns] < numbers.ubx[self.columns]], row_factors[self.rows]

        def residuals(x: np.ndarray) -> np.ndarray:
            return factors * evaluate(self._whole.rows, x, numbers.p)[0][self.rows]

        x = np.clip(x, numbers.lbx, numbers.ubx)  # the initial values are this problem's, and not the start's
        for _ in range(MOST_STEPS):
            if (error := np.abs(residual := residuals(x)).max()) < TOLERANCE:
                return x if ((numbers.fence < x) & (x < numbers.ubx))[free].all() else None
            step, jacobian = np.zeros(x.size), sparse_result(self._whole.jacobian, x, numbers.p)[:, free][self.rows]
            try:
                step[free] = -sparse_lu(jacobian).solve(residual / factors)
                trials = (x + step / 2**halvings for halvings in range(MOST_HALVINGS))
                x = next(trial for trial in trials if np.abs(residuals(trial)).max() < error)
            except (RuntimeError, StopIteration):  # the Jacobian is singular, or no step is short enough
                break
        return None


def reduction(nlp: Nlp, numbers: Numbers) -> Reduction | None:
    """The reduction at these parameters, if it pays. A weight of zero cuts a feedback that the equations have."""
    by_block = {id(points.block): own for points, own in zip(nlp.layout.all_points, numbers.constants, strict=True)}
    zeros = tuple(
        tuple(np.flatnonzero(~by_block[id(block)].any(axis=(0, 1))).tolist()) if id(block) in by_block else ()
        for block in nlp.blocks
    )
    return nlp.once(_reduction, zeros)


def _reduction(nlp: Nlp, zeros: Zeros) -> Reduction | None:
    blocks, passive = nlp.unsplit.once(_reduced_blocks, zeros)
    return Reduction(nlp, blocks, passive) if len(passive) >= LEAST_SHARE * len(nlp.structure.variables) else None


def _reduced_blocks(nlp: Nlp, zeros: Zeros) -> tuple[Blocks, set[int]]:
    model = nlp.structure
    blocks = [block.with_zeros(own) for block, own in zip(nlp.blocks, zeros, strict=True)]
    passive = _passive(model, blocks)
    idle = passive | set(map(id, model.givens))
    return Blocks(*(block.without_rows([id(item) in idle for item in block.subjects]) for block in blocks)), passive


def _passive(model: Declaration, blocks: list[Block]) -> set[int]:
    """The variables that neither the objective nor a constraint depends on, directly or through others."""
    givens = set(map(id, model.givens))
    passive = {id(variable) for variable in (*model.states, *model.implicits, *model.lifteds) if _is_free(variable)}
    passive -= givens
    dependencies = [pair for block in blocks for pair in block.dependencies() if id(pair[0]) not in givens]
    while felt := {id(variable) for subject, variable in dependencies if id(subject) not in passive} & passive:
        passive -= felt
    return passive


def _is_free(variable: Variable) -> bool:
    """Whether a variable just follows its equation. A numerical safeguard is tested afterwards."""
    bounds = (variable.fence,) if variable.safeguard else (variable.fence, variable.lower, variable.upper)
    return variable.start is not None and all(isinstance(bound, float) and abs(bound) == inf for bound in bounds)
