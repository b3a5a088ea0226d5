"""Charts as the plain data that templates/charts.js draws, in the report, in a sweep's index and in the explorer."""

from base64 import b64encode
from collections.abc import Iterable
from dataclasses import replace
from io import BytesIO
from math import isfinite
from typing import Any

import numpy as np
from PIL import Image

from madiam.record.charts import Chart, Line, Panel
from madiam.record.formatting import label_with_unit, meaning, number, shown_unit
from madiam.record.observed import observed
from madiam.record.record import Record, as_json
from madiam.report.figures import charts_of, draw_chart, tables_of
from madiam.report.quantities import Summary, full_meaning
from madiam.report.sections import is_plain_run
from madiam.report.series import (
    Series,
    Tables,
    axis_labels,
    bar_series,
    histogram_series,
    is_log,
    line_series,
    panel_rows,
)
from madiam.report.style import DRAWING, INK

View = dict[str, Any]

DIGITS = 8
SCREEN_DPI = 150
LAST_PAST_YEAR = 2025


def chart_views(result: Record, first_png: bytes | None = None) -> list[View]:
    """A network is a picture with its values written on it. `first_png` saves drawing the main chart again."""
    tables, views = tables_of(result), []
    for i, chart in enumerate([*charts_of(result), *_past(result)]):
        views.append(chart_view(chart, tables, result.summary))
        if any(panel.kind == "network" for panel in chart.panels):
            with DRAWING:
                png = first_png if first_png and i == 0 else draw_chart(chart, tables).to_png(SCREEN_DPI)
            views[-1]["image"] = png_url(png)
    return views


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
        "role": "no policy" * series.no_policy,
    }
    return view | {"y": _numbers(series.y), "colour": series.colour} | {k: v for k, v in optional.items() if v}


def observed_views(summary: Summary, line: Line, years: np.ndarray) -> list[View]:
    """The observations of a line's column that fall within its years."""
    if not (found := observed(summary, line.column)) or years.dtype.kind not in "fiu" or not years.size:
        return []
    within = (found.years >= years.min()) & (found.years <= years.max())
    label = found.label + " (right axis)" * line.right_axis
    series = Series(label, replace(line, steps=False), found.years[within], found.values[within] * line.factor, INK)
    return [series_view(series) | {"role": "observed", "source": found.source}] if within.any() else []


def small_png_url(image: Image.Image) -> str:
    """A figure for print at half its size and in few colours, which takes far fewer bytes."""
    smaller = image.convert("RGB").reduce(2).quantize(method=Image.Quantize.FASTOCTREE)
    smaller.save(data := BytesIO(), "PNG")
    return png_url(data.getvalue())


def png_url(image: bytes) -> str:
    return "data:image/png;base64," + b64encode(image).decode()


def _past(result: Record) -> list[Chart]:
    """The years that have been observed, close up, for a single run that starts among them."""
    summary, panels = result.summary, []
    if "year" not in result.paths or not is_plain_run(summary) or (result.paths["year"] < LAST_PAST_YEAR).sum() < 2:
        return []
    for name in result.paths:
        if observed_views(summary, line := Line(name, "The model"), result.paths["year"].to_numpy()):
            column = meaning(summary, name)
            panels.append(Panel(column.label, shown_unit(column.unit), (line,), x_max=LAST_PAST_YEAR))
    return (
        [Chart("The model's past, and what was observed", tuple(panels), columns=2 + len(panels) % 2)] if panels else []
    )


def _panel_view(panel: Panel, tables: Tables, summary: Summary | None) -> View:
    rows = panel_rows(panel, tables)
    if rows.empty:
        return panel_view(panel, [])
    if panel.kind == "histogram":
        views = [series_view(one) for one in histogram_series(panel, rows)]
    elif panel.kind != "lines":
        by_name = replace(panel, x="name") if panel.kind == "network" else panel
        views = [series_view(one, as_names=True) for one in bar_series(by_name, rows)]
    else:
        series = line_series(panel, rows, tables)
        views = [series_view(one) for one in series]
        if summary and panel.x == "year" and not panel.group:
            for line, view in zip(panel.lines, views, strict=False):
                # Runs are compared only where this is the same: not across baselines of warming, or price years.
                quantity = label_with_unit(full_meaning(summary, line.column))
                view |= {"meaning": str((panel.table, panel.where, line.factor, quantity)), "name": line.label}
        for line in panel.lines if summary and (panel.table, panel.x) == ("paths", "year") else ():
            views += observed_views(summary or {}, line, rows["year"].to_numpy())
    return panel_view(panel, views, is_log(panel, rows))


def _numbers(values: Iterable[float]) -> list[float | None]:
    """JSON has no NaN, and a whole number is shorter without its point."""
    rounded = (float(f"{value:.{DIGITS}g}") for value in np.asarray(values, dtype=float).tolist())
    return [(int(v) if v.is_integer() and abs(v) < 1e15 else v) if isfinite(v) else None for v in rounded]
