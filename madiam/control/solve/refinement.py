"""Grid sequencing: the optimum on a coarse grid or mesh, interpolated, is the initial point on a fine one.

A switch of the controls moves by about one interval in each iteration, and on a coarse grid it has fewer to cross.
"""

import copy
from dataclasses import replace
from math import ceil

import numpy as np

from madiam.control.declaration import Declaration
from madiam.control.nlp.layout import Layout, Points
from madiam.control.solve.solvers import Iterate

FINE = 200  # intervals, above which a cold start goes by way of a coarse grid
COARSE = 120
GRADING = 4  # intervals of each length, as the length halves towards the ends


def coarsened(model: Declaration) -> Declaration | None:
    grid = model.grid
    if grid.discrete or grid.intervals <= FINE or model.surprise_year is not None:
        return None
    coarse = copy.copy(model)
    coarse.grid = replace(grid, times=tuple(grid.times[k] for k in _kept_nodes(grid.intervals)))
    return coarse


def _kept_nodes(intervals: int) -> np.ndarray:
    """Both ends stay fine. A control can jump there for one interval, however short, which no long one foretells."""
    stride = ceil(intervals / COARSE)
    ramp = np.cumsum([0, *np.repeat(2 ** np.arange((stride - 1).bit_length()), GRADING)])
    middle = np.linspace(ramp[-1], intervals - ramp[-1], ceil((intervals - 2 * ramp[-1]) / stride) + 1)
    return np.unique(np.r_[ramp, middle.round().astype(int), intervals - ramp])


def refined(found: Iterate, coarse: Layout, fine: Layout) -> Iterate:
    """Variables and multipliers, interpolated in time."""
    if coarse is fine:
        return found
    x, lam_x, lam_g = np.zeros(fine.width), np.zeros(fine.width), np.zeros(fine.height)
    x[fine.nodes[:, 0]], x[fine.helds[:, 0]] = found.x[coarse.nodes[:, 0]], found.x[coarse.helds[:, 0]]
    lam_g[fine.end.rows] = found.lam_g[coarse.end.rows]

    over_intervals = _Interpolation(coarse.start, fine.start, offset=0.5)
    at_points = _Interpolation(coarse.inner, fine.inner)
    for along, old, new in zip((over_intervals, at_points), _unknowns(coarse), _unknowns(fine), strict=True):
        x[new], lam_x[new] = along.values(found.x[old]), along.multipliers(found.lam_x[old])
    lam_g[fine.start.rows] = over_intervals.multipliers(found.lam_g[coarse.start.rows])
    lam_g[fine.inner.rows] = at_points.multipliers(found.lam_g[coarse.inner.rows], fine.nodes.shape[2])
    return replace(found, x=x, lam_x=lam_x, lam_g=lam_g, kkt_matrix=None)


def _unknowns(layout: Layout) -> tuple[np.ndarray, np.ndarray]:
    """The variables of each interval and of each collocation point."""
    of_intervals = np.concatenate([layout.controls, layout.helds[:, 1:], layout.start_algebraics], axis=2)
    of_points = np.concatenate([layout.inner_states, layout.inner_algebraics], axis=3)
    return of_intervals, of_points.reshape(layout.branches, -1, of_points.shape[3])


class _Interpolation:
    """From one grid's points to another's, for arrays by branch, point and entry. `offset` is a share of the step."""

    def __init__(self, old: Points, new: Points, offset: float = 0.0) -> None:
        t, _, _, self._weight, self._dt = zip(old.times.T, new.times.T, strict=True)
        self._old_t, self._new_t = (start + offset * dt for start, dt in zip(t, self._dt, strict=True))

    def values(self, old: np.ndarray) -> np.ndarray:
        if not old.size:
            return np.zeros((len(old), len(self._new_t), 0))
        return np.apply_along_axis(lambda path: np.interp(self._new_t, self._old_t, path), 1, old)

    def multipliers(self, old: np.ndarray, motion_rows: int = 0) -> np.ndarray:
        """Each is a smooth path times its point's weight, but the rows of motion have the step in them already."""
        has_step = np.arange(old.shape[2]) < motion_rows
        before, after = (w[:, None] / dt[:, None] ** has_step for w, dt in zip(self._weight, self._dt, strict=True))
        return after * self.values(old / before)
