"""The multipliers that price a run whose controls are fixed."""

import numpy as np

from madiam.control.nlp.evaluation import sparse_result
from madiam.control.nlp.layout import Numbers
from madiam.control.nlp.transcription import Transcription


def adjoint(
    transcription: Transcription, w: np.ndarray, numbers: Numbers, gradient: np.ndarray, *, givens_follow: bool
) -> tuple[np.ndarray, np.ndarray]:
    """Those of the variables and of the rows, for a cost with this gradient.

    They make the Lagrangian stationary in every variable that the equations determine.
    """
    from scipy.sparse.linalg import splu

    layout = transcription.layout
    fixed = [layout.controls, layout.nodes[:, 0], layout.helds[:, 0]]
    equations = np.concatenate([points.rows[..., : points.block.equalities].ravel() for points in layout.all_points])
    if not givens_follow:
        fixed, equations = [*fixed, layout.givens[0]], np.setdiff1d(equations, layout.givens[1])
    unknowns = np.setdiff1d(np.arange(layout.width), np.concatenate([part.ravel() for part in fixed]))
    jacobian = sparse_result(transcription.jacobian, w, numbers.p)
    lam = np.zeros(layout.height)
    lam[equations] = splu(jacobian[:, unknowns][equations].tocsc()).solve(-gradient[unknowns], trans="T")
    return -gradient - jacobian.T @ lam, lam
