"""The time grid, and the Radau scheme on each of its intervals."""

from dataclasses import dataclass
from functools import cached_property
from math import ceil

import casadi as ca
import numpy as np

from madiam.errors import InputError

MOST_INTERVALS = 2000
DEGREES = range(1, 6)
ROUNDING = 1e-9  # years


@dataclass(frozen=True)
class Grid:
    """`times` are the nodes, in years since `first_year`. A `degree` of None means difference equations."""

    first_year: float
    times: tuple[float, ...]
    degree: int | None = 3

    def __post_init__(self) -> None:
        if len(self.times) < 2 or self.times[0] != 0 or not (self.steps > 0).all():
            raise InputError("A grid needs two or more times that start at 0 and increase.")
        if self.degree is not None and self.degree not in DEGREES:
            raise InputError(f"The degree of collocation is {self.degree}; it must be a whole number from 1 to 5.")
        _refuse_too_many(self.intervals)

    @classmethod
    def regular(
        cls, first_year: float, horizon: float, step: float, degree: int | None, late: tuple[float, float] | None = None
    ) -> "Grid":
        """Even steps, of which the last may be shorter. `late` is a calendar year and the step to take from it on."""
        change, late_step = (late[0] - first_year, late[1]) if late else (horizon, step)
        if late and not 0 < change < horizon:
            raise InputError(f"time.late_from must lie between {first_year:g} and {first_year + horizon:g}.")
        early_count, late_count = ceil(change / step - ROUNDING), ceil((horizon - change) / late_step - ROUNDING)
        _refuse_too_many(early_count + late_count)
        times = np.r_[step * np.arange(early_count), change + late_step * np.arange(late_count), horizon]
        return cls(first_year, tuple(times.round(9).tolist()), degree)

    @property
    def discrete(self) -> bool:
        return self.degree is None

    @property
    def intervals(self) -> int:
        return len(self.times) - 1

    @cached_property
    def steps(self) -> np.ndarray:
        return _read_only(np.diff(self.times))

    @cached_property
    def years(self) -> np.ndarray:
        """The years of a result's rows: every node, or the start of every period."""
        years = self.first_year + np.array(self.times[:-1] if self.discrete else self.times)
        return _read_only(years.astype(int) if (years == years.round()).all() else years)

    def intervals_before(self, year: float) -> int:
        """How many intervals start before a calendar year."""
        return int(np.sum(self.first_year + np.array(self.times[:-1]) < year - ROUNDING))

    @cached_property
    def radau(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Radau's points and weights on the unit interval, and D[r, j], basis polynomial r's derivative at point j."""
        if self.degree is None:
            return np.zeros(0), np.zeros(0), np.zeros((1, 0))
        points = ca.collocation_points(self.degree, "radau")
        derivatives, _, weights = ca.collocation_coeff(points)
        # For one point CasADi gives the trapezoid's weight of 1/2, without the other half at the interval's start.
        weights = weights.full().ravel() if self.degree > 1 else np.ones(1)
        return _read_only(np.array(points)), _read_only(weights), _read_only(derivatives.full())


def _read_only(array: np.ndarray) -> np.ndarray:
    """A grid is shared by all runs of a kept program."""
    array.setflags(write=False)
    return array


def _refuse_too_many(intervals: int) -> None:
    if intervals > MOST_INTERVALS:
        raise InputError(
            f"time.horizon and time.step give {intervals} intervals; the allowed range is 1 to {MOST_INTERVALS}."
        )
