"""A start for a fine grid from the optimum on a coarse one, where a switch has far fewer intervals to cross."""

import copy
from dataclasses import replace
from math import ceil

import numpy as np

from madiam.control.declaration import Declaration
from madiam.control.ipopt import Iterate
from madiam.control.layout import Layout

FINE = 200  # intervals, above which a cold start goes by way of a coarse grid
COARSE = 120


def coarsened(model: Declaration) -> Declaration | None:
    grid = model.grid
    if grid.discrete or grid.intervals <= FINE or model.surprise_year is not None:
        return None
    coarse = copy.copy(model)
    coarse.grid = replace(grid, times=(*grid.times[: -1 : ceil(grid.intervals / COARSE)], grid.times[-1]))
    return coarse


def refined(found: Iterate, coarse: Layout, fine: Layout) -> Iterate:
    """Variables and multipliers, interpolated. All multipliers but the costates are proportional to the step."""
    x, lam_x, lam_g = np.zeros(fine.width), np.zeros(fine.width), np.zeros(fine.height)
    x[fine.nodes[:, 0]], x[fine.helds[:, 0]] = found.x[coarse.nodes[:, 0]], found.x[coarse.helds[:, 0]]
    lam_g[fine.end.rows] = found.lam_g[coarse.end.rows]
    grid, old_grid = fine.model.grid, coarse.model.grid
    shrink, degree = old_grid.intervals / grid.intervals, grid.degree or 1
    for old, new in zip(coarse.sites, fine.sites, strict=True):
        if not new.is_row:
            x[new.indices] = _along_time(found.x[old.indices], old.years, new.years)
            lam_x[new.indices] = shrink * _along_time(found.lam_x[old.indices], old.years, new.years)
    middles = [one.years[:-1] + one.steps / 2 for one in (old_grid, grid)]
    x[fine.start_algebraics] = _along_time(found.x[coarse.start_algebraics], *middles)
    lam_g[fine.start.rows] = shrink * _along_time(found.lam_g[coarse.start.rows], *middles)
    for j in range(degree):
        lam_g[fine.inner.rows[:, j::degree]] = shrink * _along_time(
            found.lam_g[coarse.inner.rows[:, j::degree]], *middles
        )
    lam_g[fine.motion_rows] /= shrink
    return replace(found, x=x, lam_x=lam_x, lam_g=lam_g)


def _along_time(values: np.ndarray, old_years: np.ndarray, years: np.ndarray) -> np.ndarray:
    """The second axis is time."""
    if not values.size:
        return np.zeros((len(values), len(years), 0))
    return np.apply_along_axis(lambda path: np.interp(years, old_years, path), 1, values)
