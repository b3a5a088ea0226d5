"""A run under given controls, with the multipliers that price it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy.sparse.linalg import splu

from madiam.control.declaration import Variable
from madiam.control.evaluation import evaluate, sparse_result
from madiam.control.ipopt import Iterate
from madiam.control.layout import Numbers
from madiam.errors import InputError, SolveError

if TYPE_CHECKING:
    from madiam.control.problem import Problem

RESIDUAL = 1e-8
ROUNDING = 100 * np.finfo(float).eps  # of the largest state, which may have grown far beyond its scale


def follow(problem: Problem, numbers: Numbers, controls: Mapping[str, Any]) -> Iterate:
    model, layout, nlp = problem.model, problem.layout, problem.transcription
    names = [control.column for control in model.controls]
    if set(controls) != set(names):
        raise InputError(f"A simulation of this model needs exactly these controls: {', '.join(names)}.")
    if any(state.start is None for state in model.states):
        raise InputError("A model with a free initial state cannot be simulated.")
    given = np.column_stack([np.broadcast_to(controls[name], model.grid.intervals) for name in names])
    w = problem.simulator.run(numbers, given[None])
    equations = np.concatenate([points.rows[..., : points.block.equalities].ravel() for points in layout.all_points])
    f, g = evaluate(nlp.values, w, numbers.p)
    _refuse_broken(problem, numbers, w, g)
    if not np.isfinite(f[0]):
        raise SolveError("With these controls the objective is not defined.")

    # The adjoint equations: the Lagrangian is stationary in every variable that the simulation determined.
    unknowns = np.setdiff1d(
        np.arange(layout.width), np.r_[layout.controls.ravel(), layout.nodes[0, 0], layout.helds[0, 0]]
    )
    gradient = evaluate(nlp.gradient, w, numbers.p)[1]
    jacobian = sparse_result(nlp.jacobian, w, numbers.p)
    lam = np.zeros(layout.height)
    lam[equations] = splu(jacobian[:, unknowns][equations].tocsc()).solve(-gradient[unknowns], trans="T")
    return Iterate(w, -gradient - jacobian.T @ lam, lam, float(f[0]), "Simulated", 0, 0.0)


def _refuse_broken(problem: Problem, numbers: Numbers, w: np.ndarray, g: np.ndarray) -> None:
    """Name the first thing that went wrong: a safeguard that was passed, or equations left unsolved."""
    failures = []
    for site in problem.layout.sites:
        if isinstance(site.item, Variable) and site.item.safeguard:
            (lower,), (upper,), value = *site.bounds(numbers), w[site.indices[0]]
            if (outside := (value < lower) | (value > upper)).any():
                k = outside.argmax()
                cause = f"{site.item.name} reaches {value[k] * site.item.scale:.3g}, where the model does not hold"
                failures.append((site.years[k], cause))
    largest = np.abs(w[problem.layout.nodes[0]]).max(axis=1)
    for points in problem.layout.all_points:
        node_before = np.maximum(np.searchsorted(problem.model.grid.times, points.times[:, :1]) - 1, 0)
        residuals = np.abs(g[points.rows[0, :, : points.block.equalities]])
        unsolved = ~(residuals < RESIDUAL + ROUNDING * largest[node_before]).all(axis=1)
        if unsolved.any():
            year = problem.model.grid.first_year + points.times[unsolved.argmax(), 0]
            failures.append((year, "the model's equations have no solution"))
    if failures:
        year, cause = min(failures)
        raise SolveError(f"These controls cannot be followed: in {year:.0f} {cause}. Change them before that year.")
