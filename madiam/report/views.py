"""Charts as the plain data that templates/charts.js draws, in the report, in a sweep's index and in the explorer."""

from base64 import b64encode
from collections.abc import Iterable
from dataclasses import replace
from io import BytesIO
from math import isfinite
from typing import Any

import numpy as np
import pandas as pd
from PIL import Image

from madiam.record.charts import Chart, Line, Panel
from madiam.record.formatting import label_with_unit, meaning, number, shown_unit
from madiam.record.observed import observed
from madiam.record.record import Record, as_json
from madiam.report.figures import charts_of, tables_of
from madiam.report.heatmap import grid_of, ink_on
from madiam.report.network import network_of, network_view
from madiam.report.quantities import Summary, full_meaning
from madiam.report.sections import is_plain_run
from madiam.report.series import Series, Tables, axis_labels, is_log, on_its_axis, panel_rows, series_of
from madiam.report.style import INK

View = dict[str, Any]

DIGITS = 8
LAST_PAST_YEAR = 2025


def chart_views(result: Record) -> list[View]:
    tables = tables_of(result)
    return [chart_view(chart, tables, result.summary) for chart in [*charts_of(result), *_past(result)]]


def chart_view(chart: Chart, tables: Tables, summary: Summary | None = None) -> View:
    return figure_view(chart, [_panel_view(panel, tables, summary) for panel in chart.panels])


def figure_view(chart: Chart, panels: list[View]) -> View:
    """The caption gains the sources of whatever is observed."""
    sources = dict.fromkeys(one.pop("source") for panel in panels for one in panel["series"] if "source" in one)
    caption = " ".join(filter(None, [chart.caption, *sources]))
    return {"title": chart.title, "caption": caption, "columns": chart.columns, "panels": panels}


def panel_view(panel: Panel, series: list[View], log: bool = False) -> View:
    x_label, y_label = axis_labels(panel)
    return {
        "title": panel.title,
        "kind": panel.kind,
        "x_label": x_label,
        "y_label": y_label,
        "right_label": panel.right_label,
        "log": log,
        "covers": list(panel.y_range or ()),
        "marks": [[label, level] for label, level in as_json(panel.marks).items() if level is not None],
        "series": series,
    }


def series_view(series: Series, as_names: bool = False) -> View:
    line, is_numeric = series.line, series.x.dtype.kind in "fiu" and not as_names
    view = {"label": series.label, "x": _numbers(series.x) if is_numeric else list(map(number, series.x.tolist()))}
    optional = {
        "dashes": series.dashes if series.dashes != "-" else "",
        "band": series.band and [_numbers(edge) for edge in series.band],
        "right": line.right_axis,
        "steps": line.steps,
        "markers": line.markers or len(series.x) == 1,
        "role": series.role,
    }
    return view | {"y": _numbers(series.y), "colour": series.colour} | {k: v for k, v in optional.items() if v}


def observed_views(summary: Summary, line: Line, years: np.ndarray) -> list[View]:
    """The observations of a line's column that fall within its years."""
    if not (found := observed(summary, line.column)) or years.dtype.kind not in "fiu" or not years.size:
        return []
    within = (found.years >= years.min()) & (found.years <= years.max())
    label = on_its_axis(found.label, line)
    values = found.values[within] * line.factor
    series = Series(label, replace(line, steps=False), found.years[within], values, INK, role="observed")
    return [series_view(series) | {"source": found.source}] if within.any() else []


def small_png_url(image: Image.Image) -> str:
    """A figure for print at half its size and in few colours, which takes far fewer bytes."""
    smaller = image.convert("RGB").reduce(2).quantize(method=Image.Quantize.FASTOCTREE)
    smaller.save(data := BytesIO(), "PNG")
    return "data:image/png;base64," + b64encode(data.getvalue()).decode()


def _past(result: Record) -> list[Chart]:
    """The years that have been observed, close up, for a single run that starts among them."""
    summary, panels = result.summary, []
    if "year" not in result.paths or not is_plain_run(summary) or (result.paths["year"] < LAST_PAST_YEAR).sum() < 2:
        return []
    for name in result.paths:
        if observed_views(summary, line := Line(name, "The model"), result.paths["year"].to_numpy()):
            column = meaning(summary, name)
            panels.append(Panel(column.label, shown_unit(column.unit), (line,), x_max=LAST_PAST_YEAR))
    chart = Chart("The model's past, and what was observed", tuple(panels), columns=2 + len(panels) % 2)
    return [chart] if panels else []


def _panel_view(panel: Panel, tables: Tables, summary: Summary | None) -> View:
    rows = panel_rows(panel, tables)
    if rows.empty:
        return panel_view(panel, [])
    if panel.kind == "heatmap":
        return _heatmap_view(panel, rows)
    series = series_of(panel, rows, tables)
    views = [series_view(one, as_names=panel.kind in ("bars", "network")) for one in series]
    if panel.kind == "network":
        return panel_view(panel, views) | network_view(network_of(panel, rows, tables))
    if summary:
        for one, view in zip(series, views, strict=True):
            view |= {} if one.role else _identity(summary, panel, one)
        for line in panel.lines if (panel.kind, panel.table, panel.x) == ("lines", "paths", "year") else ():
            views += observed_views(summary, line, rows["year"].to_numpy())
    return panel_view(panel, views, is_log(panel, rows))


def _identity(summary: Summary, panel: Panel, series: Series) -> View:
    """Runs are compared only where `meaning` is the same: not across reference periods of warming, or price years."""
    line = series.line
    quantity = label_with_unit(full_meaning(summary, line.column))
    if line.column not in summary["labels"]:  # a column of a study's table, such as the median of a fan
        unit = panel.right_label if line.right_axis else panel.y_label
        names = [name for name in summary["labels"] if line.column.startswith(f"{name}_")]
        quantity += f" {unit} {label_with_unit(full_meaning(summary, max(names, key=len))) if names else ''}"
    found = (panel.kind, panel.table, panel.x, panel.where, series.group, line.factor, quantity)
    return {"meaning": str(found), "name": series.label if series.group else line.label}


def _heatmap_view(panel: Panel, rows: pd.DataFrame) -> View:
    grid = grid_of(panel, rows)
    views = [
        {"label": f"{panel.right_label}: {name}", "row": name, "x": grid.across, "y": _numbers(values)}
        | {"cells": [[text, colour, ink_on(colour)] for text, colour in zip(texts, colours, strict=True)]}
        for name, values, texts, colours in zip(grid.down, grid.values, grid.texts, grid.colours, strict=True)
    ]
    return panel_view(panel, views) | {"best": grid.best}


def _numbers(values: Iterable[float]) -> list[float | None]:
    """JSON has no NaN, and a whole number is shorter without its point."""
    rounded = (float(f"{value:.{DIGITS}g}") for value in np.asarray(values, dtype=float).tolist())
    return [(int(v) if v.is_integer() and abs(v) < 1e15 else v) if isfinite(v) else None for v in rounded]
