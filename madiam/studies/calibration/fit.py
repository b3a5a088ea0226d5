"""Bounded least squares over the model's optima, with the derivatives of each optimum as the Jacobian."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from madiam.control.problem import Solution
from madiam.errors import InputError, SolveError
from madiam.studies.calibration.targets import Target
from madiam.studies.case import Case
from madiam.studies.checks import example_parameter, is_number
from madiam.studies.response import Response

MOST_PARAMETERS = 20
FIRST_STEP = 0.3  # of a parameter's size
AT_BOUND = 1e-5  # of its size. Nearer values are put on the bound, as a value next to zero has no usable derivative
NO_EFFECT = 1e-6  # tolerances, for a change of a parameter by its size
# The fit has settled when a step changes the parameters by less than this share, or the misfit.
SETTLED_STEP, SETTLED_MISFIT = 1e-5, 1e-5


@dataclass(frozen=True)
class Unknown:
    key: str
    start: float
    lower: float
    upper: float

    @property
    def size(self) -> float:
        width = self.upper - self.lower
        return abs(self.start) or (width / 100 if width < np.inf else 1.0)


@dataclass(frozen=True)
class Fit:
    """`spreads` say how far each parameter can move, the others following, before the squared misses rise by 1."""

    response: Response
    spreads: np.ndarray
    solves: int


def unknowns(case: Case, given: Any) -> list[Unknown]:
    """The parameters to fit, from one key, a list of keys, or a mapping from keys to their bounds."""
    given = [given] if isinstance(given, str) else given
    if not isinstance(given, list | Mapping) or not 0 < len(given) <= MOST_PARAMETERS:
        example = f"'study.parameters=[{example_parameter(case)}]'"
        raise InputError(f"study.parameters names 1 to {MOST_PARAMETERS} settings, as in {example}.")
    keys = [str(key) for key in given]
    if len(set(keys)) < len(keys):
        raise InputError("study.parameters names a setting twice.")
    return [_unknown(case, key, given[key] if isinstance(given, Mapping) else None) for key in keys]


def misfit(targets: Sequence[Target], solution: Solution) -> float:
    """The root mean square of the misses, in tolerances."""
    return float(np.linalg.norm(_residuals(targets, solution)) / np.sqrt(len(targets)))


def fit(first: Response, parameters: Sequence[Unknown], targets: Sequence[Target]) -> Fit:
    from scipy.optimize import least_squares

    case, keys = first.case, [unknown.key for unknown in parameters]
    start, lower, upper, sizes = np.array([(u.start, u.lower, u.upper, u.size) for u in parameters]).T
    count, units = _residuals(targets, first.solution).size, FIRST_STEP * sizes
    if count < len(keys):
        raise InputError(f"{len(keys)} parameters cannot be fitted to {count} number(s). Give more targets.")
    effects = sum(np.abs(first.slopes(t.measure, keys) / np.c_[t.tolerance]).max(axis=0) for t in targets) * sizes
    if idle := [key for key, effect in zip(keys, effects, strict=True) if effect < NO_EFFECT]:
        raise InputError(f"At its starting value, {idle[0]} moves none of the targets, so it cannot be fitted to them.")

    # The variable is 1 at the start, because the solver takes its first trust region from that length.
    tried, solves = {}, 1
    current = tried[np.ones(len(keys)).tobytes()] = first

    def residuals(x: np.ndarray) -> np.ndarray:
        nonlocal solves
        if x.tobytes() not in tried:
            solves += 1
            values = start + (x - 1) * units
            values = np.select(
                [values < lower + AT_BOUND * sizes, values > upper - AT_BOUND * sizes], [lower, upper], values
            )
            try:
                tried[x.tobytes()] = current.moved(dict(zip(keys, values, strict=True)))
            except SolveError:
                case.progress.stage(f"  Solve {solves} found no optimum; taking a shorter step")
                return np.full(count, np.inf)
        solution = tried[x.tobytes()].solution
        values_text = ", ".join(f"{solution.values[key]:.5g}" for key in keys)
        case.progress.stage(f"  Solve {solves}: misfit {misfit(targets, solution):.4g} at {values_text}")
        return _residuals(targets, solution)

    def jacobian(x: np.ndarray) -> np.ndarray:
        nonlocal current
        current = tried[x.tobytes()]
        tried.clear()
        return current.slopes(lambda solution: _residuals(targets, solution), keys) * units

    most, bounds = case.settings.study.most_solves, [1 + (edge - start) / units for edge in (lower, upper)]
    found = least_squares(
        residuals, np.ones(len(keys)), jacobian, bounds, ftol=SETTLED_MISFIT, xtol=SETTLED_STEP, max_nfev=most
    )
    if not found.success:
        reached = " ".join(f"{key}={current[key]:.6g}" for key in keys)
        raise SolveError(f"The fit has not settled in {most} solves. Raise study.most_solves, or go on from {reached}.")
    return Fit(current, _spreads(current, keys, targets, sizes), solves)


def _residuals(targets: Sequence[Target], solution: Solution) -> np.ndarray:
    return np.concatenate([target.residuals(solution) for target in targets])


def _spreads(best: Response, keys: Sequence[str], targets: Sequence[Target], sizes: np.ndarray) -> np.ndarray:
    """The square roots of the diagonal of (J'J)^-1. A direction that no target sees gives a huge one."""
    rows = [best.slopes(t.measure, keys) / np.c_[t.tolerance] / np.sqrt(np.size(t.wanted)) for t in targets]
    _, strengths, directions = np.linalg.svd(np.vstack(rows) * sizes, full_matrices=False)
    return sizes * np.linalg.norm(directions.T / np.maximum(strengths, 1e-12), axis=1)


def _unknown(case: Case, key: str, bounds: Any) -> Unknown:
    case.refuse_unknown(key)
    entry, start = case.schema.entry(key), case.parameters[key]
    if bounds is None:
        lower, upper = entry.interval
        margin = 1e-6 * (abs(start) or 1.0)  # keeps off an open end of the range
        bounds = [lower + margin * (not entry.admits(lower)), upper - margin * (not entry.admits(upper))]
    elif not (isinstance(bounds, list) and len(bounds) == 2 and all(map(is_number, bounds)) and bounds[0] < bounds[1]):
        raise InputError(f"study.parameters gives {key} the bounds {bounds}; they must be [lower,upper].")
    elif not all(map(entry.admits, bounds)):
        raise InputError(f"study.parameters gives {key} the bounds {bounds}; its allowed range is {entry.allowed}.")
    if bounds[0] >= bounds[1]:
        raise InputError(f"{key} cannot be fitted: its allowed range is {entry.allowed}.")
    return Unknown(key, float(np.clip(start, *bounds)), *bounds)
