"""`plot` of a result and of a sweep: from the columns, years and axes that a user gives to a figure."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from numbers import Integral, Real
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from madiam.errors import InputError, SolveError, did_you_mean
from madiam.record.record import Job, Record
from madiam.report.comparison_figure import comparison_figure, left_out
from madiam.report.figures import charts_of, draw_chart, tables_of
from madiam.report.outcome_chart import outcome_chart
from madiam.report.overlay import JobStyles, Years, draw_on, job_styles, main_columns, overlay, within
from madiam.report.panels import draw_panel
from madiam.report.quantities import WARMING
from madiam.report.style import COLOURS, DRAWING, add_legend


def plot_result(result: Record, name: str, chart: Any, columns: Any, years: Any, ax: Any) -> Figure:
    if result.failed:
        raise SolveError(result.summary["message"])
    if not isinstance(chart, Integral):
        if columns is not None:
            raise InputError("The columns are given twice.")
        chart, columns = 0, chart
    if chart and columns is not None:
        raise InputError("Give a chart or columns, not both.")
    span, axes = _span(years), _axes(ax)
    with DRAWING:
        if columns is None and (chart or not axes):
            return _chart(result, int(chart), span, axes)
        line = {} if axes else {"color": COLOURS[0]}  # on a user's axis, each run takes the next colour
        return _paths({0: result}, JobStyles({0: line}, {0: name}), columns, span, axes)


def plot_jobs(jobs: list[Job], table: pd.DataFrame, columns: Any, years: Any, ax: Any) -> Figure:
    span, axes = _span(years), _axes(ax)
    with DRAWING:
        if columns is None and not span and not axes:
            return comparison_figure(jobs, table)
        results = {job.number: job.record for job in jobs if not job.record.paths.empty}
        if not results:
            raise SolveError("No run has paths to draw. The column `message` of the table says why.")
        figure = _paths(results, job_styles(table[table["job"].isin(results)]), columns, span, axes)
        if not axes:
            left_out(figure, [job.number for job in jobs if job.number not in results])
        return figure


def plot_outcomes(table: pd.DataFrame) -> Figure:
    if not (found := outcome_chart(table)):
        raise InputError("The runs differ in none of their key figures, so there is nothing to draw.")
    with DRAWING:
        return draw_chart(*found)


def _paths(results: Mapping[int, Record], styles: JobStyles, columns: Any, span: Years, axes: list[Axes]) -> Any:
    known = list(dict.fromkeys(name for result in results.values() for name in result.summary["peaks"]))
    if columns is None:
        names = main_columns(results)
        names = [WARMING] if len(axes) == 1 and WARMING in known else names[: len(axes) or None]
    else:
        names = list(columns) if isinstance(columns, Iterable) and not isinstance(columns, str) else [columns]
    if not names:
        raise InputError("There is no column to draw.")
    for name in names:
        if name not in known:
            hint = did_you_mean(str(name), known)
            raise InputError(f"The paths have no column {name} of numbers.{hint} They have: {', '.join(known)}.")
    _refuse_outside(results.values(), span)
    if not axes:
        return overlay(results, styles, names, span)
    if len(axes) not in (1, len(names)):
        raise InputError(f"There are {len(axes)} axes for {len(names)} columns. Give one axis, or one for each.")
    for one, own in zip(axes, [names] if len(axes) == 1 else [[name] for name in names], strict=True):
        draw_on(one, results, styles, own, span)
    return axes[0].figure.figure


def _chart(result: Record, index: int, span: Years, axes: list[Axes]) -> Any:
    charts, tables = charts_of(result), dict(tables_of(result))
    if not -len(charts) <= index < len(charts):
        raise InputError(f"There is no chart {index}: this result has charts 0 to {len(charts) - 1}.")
    chart = charts[index]
    if span:
        over_time = [panel for panel in chart.panels if panel.kind == "lines" and panel.x == "year"]
        if not over_time:
            raise InputError(f"Chart {index} has no axis of years.")
        _refuse_outside([result], span)
        tables |= {f"{panel.table} in these years": within(tables[panel.table], span) for panel in over_time}
        panels = [
            replace(panel, table=f"{panel.table} in these years", x_max=panel.x_max if span[1] is None else None)
            if panel in over_time
            else panel
            for panel in chart.panels
        ]
        chart = replace(chart, panels=tuple(panels))
    if not axes:
        return draw_chart(chart, tables)
    if len(axes) != len(chart.panels):
        raise InputError(f"Chart {index} has {len(chart.panels)} panels. Give an axis for each, or name the columns.")
    for one, panel in zip(axes, chart.panels, strict=True):
        add_legend(one, draw_panel(one, panel, tables).legend)
        one.set_title(panel.title, parse_math=False)
    return axes[0].figure.figure


def _span(years: Any) -> Years:
    if years is None:
        return None
    ends: Sequence[Any] = [years[0], years[-1]] if isinstance(years, range) and years else list(np.ravel(years))
    if len(ends) != 2 or not all(end is None or isinstance(end, Real) for end in ends):
        raise InputError(f"years is {years!r}; it must be the first and the last year, as in (2025, 2100).")
    first, last = ends
    if first is not None and last is not None and not first <= last:
        raise InputError(f"years is {years!r}; the earlier year must come first.")
    return first, last


def _refuse_outside(results: Iterable[Record], span: Years) -> None:
    years = pd.concat([result.paths[["year"]] for result in results])
    if span and within(years, span).empty:
        first, last = years["year"].min(), years["year"].max()
        raise InputError(f"The paths have no row in these years. They run from {first:g} to {last:g}.")


def _axes(ax: Any) -> list[Axes]:
    axes = [] if ax is None else list(np.ravel(ax))
    if not all(isinstance(one, Axes) for one in axes):
        raise InputError("ax must be a matplotlib axis, or several, as from `figure, ax = plt.subplots()`.")
    return axes
