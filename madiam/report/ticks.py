"""Where the ticks of an axis go, and how they read."""

from math import isclose, log10
from typing import Any

import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes

from madiam.record.formatting import number
from madiam.record.record import PLATEAU

SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
FEW_DECADES = 2.5


class RoundSteps(ticker.MaxNLocator):
    """Steps of 1, 2 or 5. Values that differ only by the solver's noise get the axis of a constant."""

    def __init__(self) -> None:
        super().__init__("auto", steps=[1, 2, 5, 10], min_n_ticks=3)

    def nonsingular(self, v0: float, v1: float) -> tuple[float, float]:
        return super().nonsingular(v0, v0 if isclose(v0, v1, rel_tol=PLATEAU) else v1)


class InFull(ticker.ScalarFormatter):
    """Each tick carries its own power of ten. One above the axis would collide with the legend or the title."""

    def __init__(self) -> None:
        super().__init__(useOffset=False, useMathText=False)
        self.set_powerlimits((-4, 7))

    def __call__(self, x: float, pos: int | None = None) -> str:
        digits, power = super().__call__(x, pos), super().get_offset().removeprefix("1")
        if not power:
            return digits
        return digits + power if digits.strip("0.") else "0"

    def get_offset(self) -> str:
        return ""


class Decades(ticker.LogLocator):
    """Powers of ten, with ticks between them where the axis spans too few."""

    def tick_values(self, vmin: float, vmax: float) -> Any:
        decades = abs(log10(vmax / vmin))
        if decades < 1:
            return [tick for tick in ticker.MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(vmin, vmax) if tick > 0]
        self.set_params(subs=(1, 2, 5) if decades < FEW_DECADES else (1,), numticks=8)
        return super().tick_values(vmin, vmax)


class Powers(ticker.Formatter):
    """Plain numbers while they are short, and otherwise powers of ten, written without mathtext."""

    def __call__(self, x: float, pos: int | None = None) -> str:
        return number(float(x))

    def format_ticks(self, values: list[float]) -> list[str]:
        low, high = sorted(self.axis.get_view_interval()) if self.axis else (1, 1)
        if (low > 1e-4 and high < 1e4) or log10(high / low) < FEW_DECADES:
            return [self(value) for value in values]
        return ["10" + str(round(log10(value))).translate(SUPERSCRIPTS) for value in values]


def align_scales(left: Axes, right: Axes) -> None:
    """Give two linear axes round limits and as many ticks each, so that one grid serves both."""
    if left.get_yscale() != "linear" or not np.isfinite([*left.dataLim.intervaly, *right.dataLim.intervaly]).all():
        return
    spans = [_span(ax) for ax in (left, right)]

    def scales(count: int) -> list[np.ndarray]:
        return [_round_ticks(*span, count) for span in spans]

    def least_filled(count: int) -> float:
        return min(np.ptp(span) / np.ptp(ticks) for span, ticks in zip(spans, scales(count), strict=True))

    for ax, ticks in zip((left, right), scales(max((5, 4, 6, 7), key=least_filled)), strict=True):
        ax.set_yticks(ticks)
        ax.set_ylim(ticks[0] - 0.03 * np.ptp(ticks), ticks[-1] + 0.02 * np.ptp(ticks))


def _span(ax: Axes) -> tuple[float, float]:
    """The range of the data on these axes and on those that share their scale, less what the margin covers."""
    ends = np.concatenate([other.dataLim.intervaly for other in ax.get_shared_y_axes().get_siblings(ax)])
    low, high = ends[np.isfinite(ends)].min(), ends[np.isfinite(ends)].max()
    if high - low <= 1e-6 * abs(high):
        return low - 0.1 * abs(low), high + (0.1 * abs(high) or 1.0)
    return low + 0.01 * (high - low), high


def _round_ticks(low: float, high: float, count: int) -> np.ndarray:
    """The closest `count` round steps that cover the range."""
    power = 10 ** np.floor(np.log10((high - low) / count))
    ladders = (
        step * (np.floor(low / step) + np.arange(count + 1)) for step in power * np.array([1, 2, 2.5, 4, 5, 10, 20])
    )
    return next(ticks for ticks in ladders if ticks[-1] >= high)
