"""A panel as the series that it shows. The figures and the pages both draw these."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import pandas as pd
from matplotlib import colormaps
from matplotlib.colors import to_hex

from madiam.errors import InputError, did_you_mean
from madiam.record.charts import GREY, Line, Panel
from madiam.record.formatting import number
from madiam.report.style import COLOURS, DASHES, INK, Dashes

Tables = Mapping[str, pd.DataFrame]

NODE_COLUMNS = ["name", "x", "y"]
MOST_GROUPS_NAMED = 8
BEST = "best run"  # a column of a sweep's outcomes. It is empty but in the best runs, where it has their label


@dataclass(frozen=True)
class Series:
    """One line or one set of bars, with its values as they are shown."""

    label: str
    line: Line
    x: np.ndarray
    y: np.ndarray
    colour: str
    dashes: Dashes = "-"
    band: tuple[np.ndarray, np.ndarray] | None = None
    group: str = ""
    named: bool = True  # in a figure's legend, which has room for only some of many groups
    role: Literal["", "baseline", "observed", "best"] = ""


def panel_rows(panel: Panel, tables: Tables) -> pd.DataFrame:
    """The rows that the panel shows. Those past `x_max` are dropped, so that they do not stretch the other axis."""
    needed = [name for line in panel.lines for name in (line.column, *(line.band or ()))]
    needed += {"network": NODE_COLUMNS, "histogram": []}.get(panel.kind, [panel.x])
    rows = select(panel, tables, panel.table, [*needed, *panel.where, *filter(None, [panel.group])])
    if panel.names and (named := panel.x if panel.kind == "bars" else panel.group):
        rows = rows.assign(**{named: rows[named].map(lambda value: panel.names.get(str(value), value))})
    return rows[rows[panel.x] <= panel.x_max] if panel.kind == "lines" and panel.x_max is not None else rows


def select(panel: Panel, tables: Tables, name: str, needed: list[str]) -> pd.DataFrame:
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


def shown_values(rows: pd.DataFrame, column: str, line: Line) -> np.ndarray:
    values = pd.to_numeric(rows[column], errors="coerce").to_numpy(dtype=float, na_value=np.nan) * line.factor
    return np.where(np.isfinite(values), values, np.nan)


def is_log(panel: Panel, rows: pd.DataFrame) -> bool:
    """A log scale needs something positive to show."""
    return panel.log and any((shown_values(rows, line.column, line) > 0).any() for line in panel.lines)


def series_colour(index: int, count: int) -> str:
    """Distinct colours for a few series, and an ordered scale for many."""
    return COLOURS[index] if count <= len(COLOURS) else to_hex(colormaps["viridis"](0.9 * index / (count - 1)))


def evenly_spread(count: int, most: int) -> list[int]:
    """At most so many indices of `count` items, from the first to the last."""
    return np.unique(np.linspace(0, count - 1, most).round().astype(int)).tolist()


def on_its_axis(label: str, line: Line) -> str:
    return f"{label} (right axis)" if line.right_axis else label


def series_of(panel: Panel, rows: pd.DataFrame, tables: Tables) -> list[Series]:
    if panel.kind == "lines":
        return _lines(panel, rows, tables)
    if panel.kind == "histogram":
        return _histograms(panel, rows)
    x = "name" if panel.kind == "network" else panel.x
    return [_series(line.label, line, rows, x, COLOURS[i % len(COLOURS)]) for i, line in enumerate(panel.lines)]


def _lines(panel: Panel, rows: pd.DataFrame, tables: Tables) -> list[Series]:
    """Each line for each group, and then the best runs or the paths of no policy."""
    groups = list(rows.groupby(panel.group, sort=False)) if panel.group else [(None, rows)]
    named = evenly_spread(len(groups), MOST_GROUPS_NAMED)
    found = []
    for g, (group, part) in enumerate(groups):
        for i, line in enumerate(panel.lines):
            label = on_its_axis(line.label, line)
            if panel.group:
                label = f"{number(group)}: {label}" if panel.lines[1:] else number(group)
                colour, dashes = series_colour(g, len(groups)), i
            else:
                colour, dashes = COLOURS[i % len(COLOURS)], i // len(COLOURS) * 2
            colour = next(iter(panel.colours[g if panel.group else i :]), colour)
            style = "--" if line.dashed else DASHES[dashes % len(DASHES)]
            series = _series(label, line, part, panel.x, colour)
            found.append(replace(series, dashes=style, group=number(group) if panel.group else "", named=g in named))
    if BEST in rows and len(best := rows[rows[BEST].notna()]):
        found.append(replace(_series(best[BEST].iloc[0], panel.lines[0], best, panel.x, INK), role="best"))
    if (baseline := tables.get(panel.baseline or "")) is None:
        return found
    if len(found) == 1:
        found = [replace(found[0], label="With the policy")]
    return found + _baseline_series(panel, rows, baseline)


def _baseline_series(panel: Panel, rows: pd.DataFrame, baseline: pd.DataFrame) -> list[Series]:
    """In grey, for the first line on each axis. Those of all lines could not be told apart."""
    found = []
    for on_right in (False, True):
        line = next((line for line in panel.lines if line.right_axis == on_right), None)
        if line and {line.column, panel.x} <= set(baseline):
            shown = baseline[baseline[panel.x] <= rows[panel.x].max()]
            label = f"{line.label}, no policy" if panel.lines[1:] else "No policy"
            series = _series(label, replace(line, band=None), shown, panel.x, GREY)
            found.append(replace(series, dashes="--" if line.dashed else "-", role="baseline"))
    return found


def _histograms(panel: Panel, rows: pd.DataFrame) -> list[Series]:
    """`x` has the edges of the bins, which all lines share, and `y` the counts between them."""
    log = is_log(panel, rows)
    samples = [shown_values(rows, line.column, line) for line in panel.lines]
    samples = [np.log10(values[values > 0]) if log else values[np.isfinite(values)] for values in samples]
    pooled = np.concatenate(samples)
    # Draws that all sit on a limit differ only by the solver's tolerance: they make one bar.
    alike = pooled.size > 0 and np.ptp(pooled) <= 1e-6 * abs(pooled).max()
    count = int(np.clip(np.sqrt(len(rows)), 5, 50))
    span = pooled[0] + np.array([-0.1, 0.1]) * (abs(pooled[0]) or 1) if alike else None
    bins = np.histogram_bin_edges(pooled, count | 1, None if span is None else tuple(span))
    return [
        Series(line.label, line, 10**bins if log else bins, np.histogram(values, bins)[0], COLOURS[i % len(COLOURS)])
        for i, (line, values) in enumerate(zip(panel.lines, samples, strict=True))
    ]


def axis_labels(panel: Panel) -> tuple[str, str]:
    """Along the bottom, and up the side. The default label, "Year", is meant for lines."""
    own = "" if panel.x_label == Panel.x_label else panel.x_label
    if panel.kind == "histogram":
        return (own, panel.y_label) if own else (panel.y_label, "Count")
    return (panel.x_label, panel.y_label) if panel.kind in ("lines", "heatmap") else (panel.y_label or own, "")


def _series(label: str, line: Line, rows: pd.DataFrame, x: str, colour: str) -> Series:
    band = line.band and (shown_values(rows, line.band[0], line), shown_values(rows, line.band[1], line))
    return Series(label, line, rows[x].to_numpy(), shown_values(rows, line.column, line), colour, band=band or None)
