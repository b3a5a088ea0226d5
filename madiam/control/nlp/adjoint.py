"""The adjoint equations, which give the multipliers of a run whose controls are fixed."""

import numpy as np

from madiam.control.nlp.evaluation import sparse_lu, sparse_result
from madiam.control.nlp.layout import Layout, Numbers
from madiam.control.nlp.transcription import Transcription


def adjoint(
    transcription: Transcription, w: np.ndarray, numbers: Numbers, gradient: np.ndarray, *, givens_follow: bool
) -> tuple[np.ndarray, np.ndarray]:
    """The multipliers of the variables and of the rows, for a cost with this gradient, or for several side by side.

    They make the Lagrangian stationary in every variable that the equations determine.
    """
    equations, unknowns = determined(transcription.layout, givens_follow=givens_follow)
    jacobian = sparse_result(transcription.jacobian, w, numbers.p)
    lam = np.zeros((transcription.layout.height, *gradient.shape[1:]))
    lam[equations] = sparse_lu(jacobian[:, unknowns][equations]).solve(-gradient[unknowns], trans="T")
    return -gradient - jacobian.T @ lam, lam


def determined(layout: Layout, *, givens_follow: bool) -> tuple[np.ndarray, np.ndarray]:
    """The rows that are equations, and the variables that they determine once the controls are fixed."""
    fixed = [layout.controls, layout.nodes[:, 0], layout.helds[:, 0]]
    equations = np.concatenate([points.rows[..., : points.block.equalities].ravel() for points in layout.all_points])
    if not givens_follow:
        fixed, equations = [*fixed, layout.givens[0]], np.setdiff1d(equations, layout.givens[1])
    return equations, np.delete(np.arange(layout.width), np.concatenate([part.ravel() for part in fixed]))
