"""Drawing one panel: lines, bars, a histogram or a network."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.axes import Axes

from madiam.errors import InputError, did_you_mean
from madiam.record.charts import Line, Panel
from madiam.record.formatting import number
from madiam.report.network import EDGE_COLUMNS, NODE_COLUMNS, draw_network
from madiam.report.style import COLOURS, DASHES, FONT, INK, Legend, style_axes, style_values, wrap

Tables = Mapping[str, pd.DataFrame]

GREY = "#a6a6a6"
MOST_GROUPS_NAMED = 8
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
        edges = _select(panel, tables, panel.edges, EDGE_COLUMNS) if panel.edges else pd.DataFrame()
        scale = _values(tables[panel.table], panel.lines[0].column, panel.lines[0])
        return Drawn(draw_network(ax, panel, rows, edges, scale))
    if panel.kind == "lines":
        return _lines(ax, panel, rows, tables.get(panel.baseline or ""))
    return {"bars": _bars, "histogram": _histogram}[panel.kind](ax, panel, rows)


def panel_rows(panel: Panel, tables: Tables) -> pd.DataFrame:
    """The rows that the panel shows. Those past `x_max` are dropped, so that they do not stretch the other axis."""
    needed = [name for line in panel.lines for name in (line.column, *(line.band or ()))]
    needed += {"network": NODE_COLUMNS, "histogram": []}.get(panel.kind, [panel.x])
    rows = _select(panel, tables, panel.table, [*needed, *panel.where, *filter(None, [panel.group])])
    return rows[rows[panel.x] <= panel.x_max] if panel.kind == "lines" and panel.x_max is not None else rows


def _select(panel: Panel, tables: Tables, name: str, needed: list[str]) -> pd.DataFrame:
    if name not in tables:
        raise InputError(f"The panel {panel.title!r} needs a table {name}.{did_you_mean(name, tables)}")
    rows = tables[name]
    for column in needed:
        if column not in rows and not rows.empty:
            hint = did_you_mean(column, map(str, rows.columns))
            raise InputError(f"The panel {panel.title!r} needs a column {column} in {name}.{hint}")
    for column, value in panel.where.items():
        if column in rows:
            rows = rows[(rows[column] == value) | (rows[column].astype(str) == str(value))]
    return rows if len(rows) else pd.DataFrame(columns=list(dict.fromkeys(needed)))


def _values(rows: pd.DataFrame, column: str, line: Line) -> np.ndarray:
    values = pd.to_numeric(rows[column], errors="coerce").to_numpy(dtype=float, na_value=np.nan) * line.factor
    return np.where(np.isfinite(values), values, np.nan)


def _is_log(panel: Panel, rows: pd.DataFrame) -> bool:
    """A log scale needs something positive to show."""
    return panel.log and any((_values(rows, line.column, line) > 0).any() for line in panel.lines)


def _lines(ax: Axes, panel: Panel, rows: pd.DataFrame, baseline: pd.DataFrame | None) -> Drawn:
    right = ax.twinx() if any(line.right_axis for line in panel.lines) else None
    groups = list(rows.groupby(panel.group, sort=False)) if panel.group else [(None, rows)]
    named = set(np.linspace(0, len(groups) - 1, MOST_GROUPS_NAMED).round())
    legend: Legend = {}
    for g, (group, part) in enumerate(groups):
        for i, line in enumerate(panel.lines):
            label = line.label + " (right axis)" * line.right_axis
            if panel.group:
                label = number(group) + f": {label}" * (len(panel.lines) > 1)
                colour, dashes = series_colour(g, len(groups)), i
            else:
                colour, dashes = COLOURS[i % len(COLOURS)], i // len(COLOURS) * 2
            style = {"color": colour, "linestyle": "--" if line.dashed else DASHES[dashes % len(DASHES)]}
            drawn = _line(right if right and line.right_axis else ax, line, part, panel.x, style)
            if g in named:
                legend[label] = drawn
    if baseline is not None:
        legend = legend if panel.lines[1:] else {"With the policy": drawn}
        legend |= _no_policy(ax, right, panel, rows, baseline)
    if len(legend) == 1 and not panel.group and not panel.marks and not panel.lines[0].band:
        legend = {}

    log = _is_log(panel, rows)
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
        if sum(line.right_axis for line in panel.lines) * len(groups) == 1:
            right.yaxis.label.set_color(right.lines[0].get_color())
            right.tick_params(axis="y", labelcolor=right.lines[0].get_color())
    for axes in filter(None, (ax, right)):
        axes.margins(x=0.03 if any(line.markers for line in panel.lines) else 0)
    return Drawn(legend | _marks(ax, panel, vertical=False), right)


def _no_policy(ax: Axes, right: Axes | None, panel: Panel, rows: pd.DataFrame, baseline: pd.DataFrame) -> Legend:
    """In grey, behind the first line on each axis. Twins of all lines could not be told apart."""
    legend: Legend = {}
    for axes, on_right in ((ax, False), (right, True)):
        line = next((line for line in panel.lines if line.right_axis == on_right), None)
        if axes and line and {line.column, panel.x} <= set(baseline):
            shown = baseline[baseline[panel.x] <= rows[panel.x].max()]
            style = {"color": GREY, "linestyle": "--" if line.dashed else "-", "zorder": 1.5}
            label = f"{line.label}, no policy" if panel.lines[1:] else "No policy"
            legend[label] = _line(axes, replace(line, band=None), shown, panel.x, style)
    return legend


def _line(ax: Axes, line: Line, rows: pd.DataFrame, x: str, style: dict[str, Any]) -> Any:
    if line.band:
        lower, upper = (_values(rows, edge, line) for edge in line.band)
        step: Any = "post" if line.steps else None
        ax.fill_between(rows[x], lower, upper, step=step, color=style["color"], alpha=0.2, linewidth=0)
    return ax.plot(
        rows[x].to_numpy(),
        _values(rows, line.column, line),
        drawstyle="steps-post" if line.steps else "default",
        marker="o" if line.markers or len(rows) == 1 else "",
        markersize=3.5,
        linewidth=1.6,
        **style,
    )[0]


def series_colour(index: int, count: int) -> Any:
    """Distinct colours for a few series, and an ordered scale for many."""
    return COLOURS[index] if count <= len(COLOURS) else colormaps["viridis"](0.9 * index / (count - 1))


def _bars(ax: Axes, panel: Panel, rows: pd.DataFrame) -> Drawn:
    legend: Legend = {}
    places = np.arange(len(rows))
    height = 0.75 / len(panel.lines)
    for i, line in enumerate(panel.lines):
        values = _values(rows, line.column, line)
        y = places + (i - (len(panel.lines) - 1) / 2) * height
        colour = COLOURS[i % len(COLOURS)]
        if line.band:
            start, end = (_values(rows, edge, line) for edge in line.band)
            bars = ax.barh(y, end - start, height, left=start, color=colour)
            ax.vlines(values, y - height / 2, y + height / 2, color=INK, linewidth=1)
            ax.use_sticky_edges = False
        else:
            bars = ax.barh(y, values, height, color=colour)
            if len(rows) * len(panel.lines) <= MOST_BARS_NUMBERED:
                labels = [number(value, 3).replace("-", "\N{MINUS SIGN}") for value in values]
                ax.bar_label(bars, labels, padding=2, size=FONT - 1, color=INK)
                ax.margins(x=0.25)
        legend[line.label] = bars[0]
    log = _is_log(panel, rows)
    if log:
        ax.set_xscale("log")
    elif not any(line.band for line in panel.lines):
        ax.axvline(0, color=INK, linewidth=0.7)
    style_axes(ax, grid="x")
    ax.set_yticks(places, bar_names(panel, rows), parse_math=False)
    ax.tick_params(axis="y", length=0)
    ax.set_ylim(len(rows) - 0.4, -0.6)
    style_values(ax.xaxis, panel.y_label or _own_x_label(panel), log=log)
    return Drawn((legend if len(legend) > 1 else {}) | _marks(ax, panel, vertical=True))


def bar_names(panel: Panel, rows: pd.DataFrame) -> list[str]:
    return [wrap(number(name), 2.6) for name in rows[panel.x]]


def _histogram(ax: Axes, panel: Panel, rows: pd.DataFrame) -> Drawn:
    log = _is_log(panel, rows)
    samples = [_values(rows, line.column, line) for line in panel.lines]
    samples = [np.log10(values[values > 0]) if log else values[np.isfinite(values)] for values in samples]
    pooled = np.concatenate(samples)
    # Draws that all sit on a limit differ only by the solver's tolerance: they make one bar.
    alike = pooled.size > 0 and np.ptp(pooled) <= 1e-6 * abs(pooled).max()
    count = int(np.clip(np.sqrt(len(rows)), 5, 50))
    span = pooled[0] + np.array([-0.1, 0.1]) * (abs(pooled[0]) or 1) if alike else None
    bins = np.histogram_bin_edges(pooled, count | 1, None if span is None else tuple(span))
    edges = 10**bins if log else bins
    legend: Legend = {}
    for i, (line, values) in enumerate(zip(panel.lines, samples, strict=True)):
        colour, alpha = COLOURS[i % len(COLOURS)], 0.85 if len(samples) == 1 else 0.5
        legend[line.label] = ax.stairs(np.histogram(values, bins)[0], edges, fill=True, color=colour, alpha=alpha)
    if log:
        ax.set_xscale("log")
    style_axes(ax)
    x_label = _own_x_label(panel)
    style_values(ax.xaxis, x_label or panel.y_label, log=log)
    style_values(ax.yaxis, panel.y_label if x_label else "Count")
    return Drawn((legend if len(legend) > 1 else {}) | _marks(ax, panel, vertical=True))


def _own_x_label(panel: Panel) -> str:
    """The default label, "Year", is meant for lines."""
    return "" if panel.x_label == Panel.x_label else panel.x_label


def _marks(ax: Axes, panel: Panel, *, vertical: bool) -> Legend:
    rule = ax.axvline if vertical else ax.axhline
    dashes = ((0, (5, 3)), (0, (1, 2)), (0, (6, 2, 1, 2)), (0, (10, 3)))
    return {
        label: rule(level, color=INK, linewidth=0.9, linestyle=dashes[i % len(dashes)])
        for i, (label, level) in enumerate(panel.marks.items())
        if level is not None
    }
