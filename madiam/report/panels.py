"""Drawing one panel: lines, bars, a histogram, a heat map or a network."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from madiam.record.charts import Panel
from madiam.record.formatting import alike, number
from madiam.report.heatmap import draw_heatmap
from madiam.report.network import draw_network, network_of
from madiam.report.series import Series, Tables, axis_labels, is_log, panel_rows, series_of
from madiam.report.style import FONT, INK, Legend, style_axes, style_values, wrap

MOST_BARS_NUMBERED = 30


@dataclass(frozen=True)
class Drawn:
    legend: Legend
    right: Axes | None = None


def draw_panel(ax: Axes, panel: Panel, tables: Tables) -> Drawn:
    """Draw the data and label the axes. The title and the legend are left to the caller's layout."""
    rows = panel_rows(panel, tables)
    if rows.empty:
        ax.set_axis_off()
        ax.text(0.5, 0.5, "No data", ha="center", size=FONT, color=INK, transform=ax.transAxes)
        return Drawn({})
    if panel.kind == "network":
        return Drawn(draw_network(ax, panel, network_of(panel, rows, tables)))
    if panel.kind == "heatmap":
        return Drawn(draw_heatmap(ax, panel, rows))
    draw = {"lines": _lines, "bars": _bars, "histogram": _histogram}[panel.kind]
    return draw(ax, panel, rows, series_of(panel, rows, tables))


def _lines(ax: Axes, panel: Panel, rows: pd.DataFrame, series: list[Series]) -> Drawn:
    right = ax.twinx() if any(line.right_axis for line in panel.lines) else None
    legend: Legend = {}
    for one in series:
        drawn = _line(right if right and one.line.right_axis else ax, one)
        if one.named:
            legend[one.label] = drawn
    is_lone = len({one.label for one in series if one.role != "best"}) == 1
    if is_lone and not (panel.group or panel.marks or panel.lines[0].band):
        del legend[series[0].label]  # the title names a lone line

    if panel.y_range:
        ax.update_datalim([(0, level) for level in panel.y_range], updatex=False)
    log = is_log(panel, rows)
    if log:
        ax.set_yscale("log", nonpositive="mask")
    style_axes(ax)
    style_values(ax.yaxis, wrap(panel.y_label, 2), log=log)
    ax.set_xlabel(panel.x_label, size=FONT, color=INK)
    if rows[panel.x].dtype.kind in "fiu":
        style_values(ax.xaxis, panel.x_label)
    if right:
        style_axes(right, grid=None)
        right.spines["right"].set_visible(True)
        style_values(right.yaxis, wrap(panel.right_label, 2))
        if sum(one.line.right_axis and not one.role for one in series) == 1:
            right.yaxis.label.set_color(right.lines[0].get_color())
            right.tick_params(axis="y", labelcolor=right.lines[0].get_color())
    for axes in filter(None, (ax, right)):
        axes.margins(x=0.03 if any(line.markers for line in panel.lines) else 0)
    return Drawn(legend | _marks(ax, panel, vertical=False), right)


def _line(ax: Axes, series: Series) -> Any:
    line = series.line
    if series.role == "best":
        return ax.plot(series.x, series.y, "o", markersize=9, color=series.colour, fillstyle="none", clip_on=False)[0]
    if series.band:
        step: Any = "post" if line.steps else None
        ax.fill_between(series.x, *series.band, step=step, color=series.colour, alpha=0.2, linewidth=0)
    return ax.plot(
        series.x,
        series.y,
        drawstyle="steps-post" if line.steps else "default",
        marker="o" if line.markers or len(series.x) == 1 else "",
        markersize=3.5,
        linewidth=1.6,
        color=series.colour,
        linestyle=series.dashes,
        zorder=1.5 if series.role else 2,
    )[0]


def _bars(ax: Axes, panel: Panel, rows: pd.DataFrame, series: list[Series]) -> Drawn:
    legend: Legend = {}
    places, log = np.arange(len(rows)), is_log(panel, rows)
    height = 0.75 / len(panel.lines)
    for i, one in enumerate(series):
        values, colour = one.y, one.colour
        y = places + (i - (len(panel.lines) - 1) / 2) * height
        if one.band:
            start, end = one.band
            bars = ax.barh(y, end - start, height, left=start, color=colour)
            ax.vlines(values, y - height / 2, y + height / 2, color=INK, linewidth=1)
            ax.use_sticky_edges = False
        else:
            bars = ax.barh(y, values, height, color=colour)
            if len(rows) * len(panel.lines) <= MOST_BARS_NUMBERED:
                texts = [number(value, 3) for value in values] if log else alike(values.tolist(), "")
                labels = [text.replace("-", "\N{MINUS SIGN}") for text in texts]
                ax.bar_label(bars, labels, padding=2, size=FONT - 1, color=INK)
                ax.margins(x=0.25)
        legend[one.label] = bars[0]
    if log:
        ax.set_xscale("log")
    elif not any(line.band for line in panel.lines):
        ax.axvline(0, color=INK, linewidth=0.7)
    style_axes(ax, grid="x")
    ax.set_yticks(places, bar_names(panel, rows), parse_math=False)
    ax.tick_params(axis="y", length=0)
    ax.set_ylim(len(rows) - 0.4, -0.6)
    style_values(ax.xaxis, axis_labels(panel)[0], log=log)
    return Drawn((legend if len(legend) > 1 else {}) | _marks(ax, panel, vertical=True))


def bar_names(panel: Panel, rows: pd.DataFrame) -> list[str]:
    return [wrap(number(name), 2.6) for name in rows[panel.x]]


def _histogram(ax: Axes, panel: Panel, rows: pd.DataFrame, series: list[Series]) -> Drawn:
    log = is_log(panel, rows)
    alpha = 0.85 if len(panel.lines) == 1 else 0.5
    legend: Legend = {one.label: ax.stairs(one.y, one.x, fill=True, color=one.colour, alpha=alpha) for one in series}
    if log:
        ax.set_xscale("log")
    style_axes(ax)
    x_label, y_label = axis_labels(panel)
    style_values(ax.xaxis, x_label, log=log)
    style_values(ax.yaxis, y_label)
    return Drawn((legend if len(legend) > 1 else {}) | _marks(ax, panel, vertical=True))


def _marks(ax: Axes, panel: Panel, *, vertical: bool) -> Legend:
    rule = ax.axvline if vertical else ax.axhline
    dashes = ((0, (5, 3)), (0, (1, 2)), (0, (6, 2, 1, 2)), (0, (10, 3)))
    return {
        label: rule(level, color=INK, linewidth=0.9, linestyle=dashes[i % len(dashes)])
        for i, (label, level) in enumerate(panel.marks.items())
        if level is not None
    }
