"""The paths of many jobs on shared axes."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.lines import Line2D

from madiam.record.formatting import meaning, number, shown_factor, shown_unit
from madiam.record.record import Record
from madiam.report.figures import AXIS_ROOM, figure_width, grid_shape, lettered
from madiam.report.panels import series_colour
from madiam.report.sections import headline
from madiam.report.style import (
    COLOURS,
    DASHES,
    FONT,
    INK,
    Heading,
    Legend,
    ResultFigure,
    add_headings,
    legend_options,
    style_axes,
    style_values,
    wrap,
)

MOST_PANELS = 9


@dataclass(frozen=True)
class JobStyles:
    """How the lines of an overlay tell the jobs apart."""

    lines: dict[int, dict[str, Any]]
    legend: Legend
    scale_name: str
    scale: list[str]  # the values along a colour bar; empty if the legend names the colours


def _job_styles(table: pd.DataFrame) -> JobStyles:
    """A colour for each of a few jobs. For many, colour follows one override, and the dashes a second."""
    keys = sorted(table.attrs["varied"], key=lambda key: -table[key].nunique())
    colour_key, dash_key = "job", None
    if len(keys) == 1 or (len(keys) == 2 and table[keys[1]].nunique() <= len(DASHES)):
        colour_key, dash_key = keys[0], keys[1] if keys[1:] else None

    def levels(key: str) -> list[Any]:
        return list((table[key].sort_values() if table[key].dtype.kind in "fiu" else table[key]).unique())

    colours, dashes = levels(colour_key), levels(dash_key) if dash_key else []
    lines = {
        row["job"]: {
            "color": series_colour(colours.index(row[colour_key]), len(colours)),
            "linestyle": DASHES[dashes.index(row[dash_key])] if dash_key else "-",
            "linewidth": 1.5 if len(table) <= 16 else 0.9,
        }
        for row in table.to_dict("records")
    }
    many = len(colours) > len(COLOURS)
    legend: Legend = {}
    for i, value in enumerate([] if many else colours):
        name = table.attrs["names"][value] if colour_key == "job" else f"{colour_key}={number(value, 10)}"
        legend[name] = Line2D([], [], color=COLOURS[i])
    for dash, value in zip(DASHES, dashes, strict=False):
        legend[f"{dash_key}={number(value, 10)}"] = Line2D([], [], color=INK, linestyle=dash)
    return JobStyles(lines, legend, colour_key, [number(value) for value in colours] if many else [])


def overlay(results: dict[int, Record], table: pd.DataFrame) -> ResultFigure:
    summaries = [result.summary for result in results.values()]
    columns = {name: meaning(one, name) for one in summaries for name in headline(one) or one["peaks"]}
    shared_first = sorted(columns, key=lambda name: -sum(name in one["peaks"] for one in summaries))
    names = shared_first[:MOST_PANELS]
    styles = _job_styles(table)
    rows, across = grid_shape(len(names))
    width = figure_width(across)
    figure = ResultFigure(width, 2.4 * rows + 0.5 + 0.1 * len(styles.legend))
    figure.add_title(f"Paths of {len(results)} jobs" if len(results) > 1 else summaries[0]["title"])
    # A subfigure keeps the legend apart from a note at the foot of the figure.
    body = figure.subfigures(squeeze=False)[0, 0]
    axes = [body.add_subplot(rows, across, i + 1) for i in range(len(names))]
    for i, (ax, name) in enumerate(zip(axes, names, strict=True)):
        column = columns[name]
        for job, result in results.items():
            if name in result.summary["peaks"]:
                shown = result.paths[result.paths["year"] <= (result.summary["peaks_until"] or np.inf)]
                ax.plot(shown["year"], shown[name] * shown_factor(column.unit), **styles.lines[job])
        ax.margins(x=0)
        style_axes(ax)
        style_values(ax.xaxis, "Year" if i + across >= len(names) else "")
        style_values(ax.yaxis, wrap(shown_unit(column.unit), 2))
        add_headings([Heading(ax, lettered(column.label, i, names), {}, width / across - AXIS_ROOM)])
    body.align_ylabels()
    if styles.legend:
        body.legend(loc="outside lower center", **legend_options(styles.legend, width - 0.3))
    if count := len(styles.scale):
        colours = ListedColormap([series_colour(i, count) for i in range(count)])
        bar = body.colorbar(ScalarMappable(Normalize(-0.5, count - 0.5), colours), ax=axes, aspect=15 * rows, pad=0.03)
        ticks = np.unique(np.linspace(0, count - 1, 8).round().astype(int)).tolist()
        bar.set_ticks(ticks, labels=[styles.scale[i] for i in ticks], size=FONT, parse_math=False)
        bar.set_label(styles.scale_name, size=FONT)
    return figure
