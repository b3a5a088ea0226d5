"""A result's charts as matplotlib figures."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import ceil
from string import ascii_lowercase
from typing import Any

import pandas as pd

from madiam.record.charts import MOST_DEFAULT_PANELS, Chart, Line, Panel
from madiam.record.formatting import in_celsius, label_with_unit, meaning, shown_factor
from madiam.record.record import Record
from madiam.report.panels import bar_names, draw_panel
from madiam.report.sections import headline
from madiam.report.series import Tables, panel_rows
from madiam.report.style import CHARACTERS_PER_INCH, Heading, ResultFigure, add_headings
from madiam.report.ticks import align_scales

PAGE_WIDTH = 7.2  # inches: a journal's two columns
LEAST_BAR_ROOM = 2.2  # inches
AXIS_ROOM = 0.9  # inches beside a panel for its ticks and labels


def tables_of(result: Record) -> Tables:
    """Everything that a panel can draw from. `figures` holds the named figures as one row."""
    return {"paths": result.paths, "figures": pd.DataFrame([result.summary["figures"]]).assign(run="")} | result.tables


def charts_of(result: Record) -> list[Chart]:
    main, *others = [_read_chart(chart) for chart in result.summary["charts"]] or [_default_chart(result)]
    title = result.summary["title"]  # it may add the scenario to the model's name
    return [replace(main, title=title) if title.startswith(main.title) else main, *others]


def draw_chart(chart: Chart, tables: Tables) -> ResultFigure:
    columns = max(1, min(chart.columns, len(chart.panels)))
    rows = [chart.panels[i : i + columns] for i in range(0, len(chart.panels), columns)]
    heights = [max(panel_height(panel, tables) for panel in row) for row in rows] or [1.0]
    names = [name_width(panel, tables) for panel in chart.panels]
    width = max(figure_width(columns), columns * (max(names, default=0) + LEAST_BAR_ROOM))
    figure = ResultFigure(width, sum(heights) + 0.35)
    figure.add_title(chart.title)
    # Panels of one kind line up. Mixed ones keep their own margins, or the names of bars would squeeze them all.
    mixed = len({panel.kind for panel in chart.panels}) > 1
    ratios = [height - (0 if mixed else 0.8) for height in heights]
    grid = figure.add_gridspec(len(heights), columns, height_ratios=ratios, hspace=0.04)
    headings = []
    for i, panel in enumerate(chart.panels):
        cell = grid[divmod(i, columns)]
        ax = figure.add_subfigure(cell).add_subplot() if mixed else figure.add_subplot(cell)
        drawn = draw_panel(ax, panel, tables)
        if drawn.right:
            align_scales(ax, drawn.right)
        if any(same_x(panel, below) for below in chart.panels[i + columns :][:1]):
            ax.set_xlabel("")
        room = width / columns - max(AXIS_ROOM, names[i] + 0.2) - (0.4 if drawn.right else 0)
        headings.append(Heading(ax, lettered(panel.title, i, chart.panels), drawn.legend, room))
    for first in range(0, len(headings), columns):
        add_headings(headings[first : first + columns])
    if not mixed:
        figure.align_ylabels()
    figure.keep_text_literal()
    return figure


def same_x(panel: Panel, below: Panel) -> bool:
    """Whether the label of the lower panel's horizontal axis serves both."""
    return panel.kind == below.kind == "lines" and panel.x_label == below.x_label


def figure_width(columns: int) -> float:
    return max(PAGE_WIDTH, 3.3 * columns)


def grid_shape(panels: int) -> tuple[int, int]:
    columns = 1 if panels == 1 else 2 if panels <= 6 else 3
    return ceil(panels / columns), columns


def name_width(panel: Panel, tables: Tables) -> float:
    """The inches that the names beside a panel's bars take."""
    names = bar_names(panel, panel_rows(panel, tables)) if panel.kind == "bars" else []
    return max((len(line) for name in names for line in name.splitlines()), default=0) / CHARACTERS_PER_INCH


def panel_height(panel: Panel, tables: Tables) -> float:
    if panel.kind == "bars":
        return min(30.0, 1.2 + len(panel_rows(panel, tables)) * (0.14 + 0.12 * len(panel.lines)))
    if panel.kind == "heatmap" and panel.group:
        return max(2.5, 1.3 + 0.2 * panel_rows(panel, tables)[panel.group].nunique())
    return 4.8 if panel.kind == "network" else 2.5


def lettered(title: str, index: int, panels: Sequence[object]) -> str:
    return f"({ascii_lowercase[index]}) {title}" if 1 < len(panels) <= len(ascii_lowercase) else title


def _read_chart(chart: Mapping[str, Any]) -> Chart:
    return Chart(**{**chart, "panels": tuple(map(_read_panel, chart["panels"]))})


def _read_panel(panel: Mapping[str, Any]) -> Panel:
    axes = {name: in_celsius(panel[name]) for name in ("x_label", "y_label", "right_label") if name in panel}
    return Panel(**{**panel, **axes, "lines": tuple(Line(**line) for line in panel["lines"])})


def _default_chart(result: Record) -> Chart:
    """The headline columns over time; for a result with no time in it, the named figures."""
    summary = result.summary
    over_time = len(result.paths) > 1 or not summary["figures"]
    names = (headline(summary) or list(summary["peaks"])) if over_time else list(summary["figures"])
    where: dict[str, Any] = {"x_max": summary["peaks_until"]}
    if not over_time:
        where = {"kind": "bars", "table": "figures", "x": "run"}
    panels = []
    for name in names[:MOST_DEFAULT_PANELS]:
        column = meaning(summary, name)
        line = Line(name, column.label, shown_factor(column.unit))
        panels.append(Panel(column.label, label_with_unit(column), (line,), **where))
    return Chart(summary["title"], tuple(panels), columns=grid_shape(len(panels))[1])
