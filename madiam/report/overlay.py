"""The paths of one or many jobs on shared axes. Quantities that differ in meaning never share a label."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.lines import Line2D

from madiam.record.formatting import number, shown_factor, shown_unit
from madiam.record.record import Record
from madiam.report.figures import AXIS_ROOM, figure_width, grid_shape, lettered
from madiam.report.opening import FIRST_CALENDAR_YEAR
from madiam.report.quantities import Quantity, quantities
from madiam.report.sections import headline
from madiam.report.series import evenly_spread, series_colour
from madiam.report.style import (
    COLOURS,
    FONT,
    INK,
    MORE_DASHES,
    Heading,
    Legend,
    ResultFigure,
    add_headings,
    legend_options,
    literal,
    style_axes,
    style_values,
    wrap,
)
from madiam.report.swept import Swept

LAST_YEAR_COMPARED = 2150
MOST_PANELS = 9
MOST_LINES_NAMED = 12
MARKERS = ("o", "s", "^", "D", "v", "x")
# The job and the quantity of each line on a user's axis, so that a later plot there knows what it holds.
DRAWN: WeakKeyDictionary[Line2D, tuple[str, str]] = WeakKeyDictionary()

Years = tuple[float | None, float | None] | None  # the first and the last


@dataclass(frozen=True)
class JobStyles:
    """How the lines of an overlay tell the jobs apart."""

    lines: dict[int, dict[str, Any]]
    names: dict[int, str]
    legend: Legend = field(default_factory=dict)
    scale_name: str = ""
    scale: list[str] = field(default_factory=list)  # the values along a colour bar, if the legend names no colours
    tags: dict[int, list[str]] = field(default_factory=dict)  # the entries of `looks` that each job has
    looks: dict[str, dict[str, Any]] = field(default_factory=dict)


def job_styles(table: pd.DataFrame) -> JobStyles:
    """A colour for each of a few jobs. For many, colour follows one override, and the dashes a second."""
    attrs, table = table.attrs, pd.DataFrame(table)
    swept = attrs["swept"] | {"job": Swept("Run")}
    keys = sorted(attrs["swept"], key=lambda key: -table[key].nunique())
    has_dashes = len(keys) > 1 and table[keys[1]].nunique() <= len(MORE_DASHES)
    keys = keys[: 2 if has_dashes else 1]
    is_unique = bool(keys) and not table.duplicated(keys).any()
    if not keys or (not is_unique and len(table) <= len(COLOURS)):  # as for runs that differ in a file's content
        keys, is_unique = ["job"], True
    colour_key, dash_key = keys[0], keys[1] if keys[1:] else None

    def levels(key: str) -> list[Any]:
        return list((table[key].sort_values() if table[key].dtype.kind in "fiu" else table[key]).unique())

    colours, dashes = levels(colour_key), levels(dash_key) if dash_key else []
    rows = {row["job"]: row for row in table.to_dict("records")}
    lines = {
        job: {
            "color": series_colour(colours.index(row[colour_key]), len(colours)),
            "linestyle": MORE_DASHES[dashes.index(row[dash_key])] if dash_key else "-",
            "linewidth": 1.5 if len(table) <= 16 else 0.9,
        }
        for job, row in rows.items()
    }
    names = {job: attrs["titles"][job] for job in lines}
    if len(set(names.values())) < len(names):
        names = {job: f"run {job}: {name}" for job, name in names.items()}
    by_name = is_unique and not dash_key
    tags = {
        job: [names[job]] if by_name else [swept[key].stated(row[key]) for key in keys] for job, row in rows.items()
    }
    in_order = sorted(rows, key=lambda job: colours.index(rows[job][colour_key]))
    looks = {tags[job][0]: {"color": lines[job]["color"], "linestyle": "-"} for job in in_order}
    many = len(colours) > len(COLOURS)
    dashed = {swept[dash_key].stated(v): {"color": INK, "linestyle": MORE_DASHES[i]} for i, v in enumerate(dashes)}
    legend: Legend = {name: Line2D([], [], **look) for name, look in (dashed if many else looks | dashed).items()}
    scale = [number(swept[colour_key].shown(value)) for value in colours] if many else []
    return JobStyles(lines, names, legend, swept[colour_key].heading, scale, tags, looks | dashed)


def this_century(results: Mapping[int, Record]) -> Years:
    """A model may run for centuries more, which would squeeze the years that a comparison is about."""
    if not all(FIRST_CALENDAR_YEAR <= result.paths["year"].iloc[0] < 2100 for result in results.values()):
        return None
    return None, min(LAST_YEAR_COMPARED, *(result.summary["peaks_until"] or np.inf for result in results.values()))


def main_columns(results: Mapping[int, Record]) -> list[str]:
    """The jobs' headline columns; first those that most of them have."""
    summaries = [result.summary for result in results.values()]
    names = dict.fromkeys(name for one in summaries for name in headline(one) or one["peaks"])
    return sorted(names, key=lambda name: -sum(name in one["peaks"] for one in summaries))[:MOST_PANELS]


def within(rows: pd.DataFrame, years: Years) -> pd.DataFrame:
    first, last = years or (None, None)
    return rows[rows["year"].between(-np.inf if first is None else first, np.inf if last is None else last)]


def _quantities(results: Mapping[int, Record], names: Sequence[str]) -> list[Quantity]:
    summaries = {job: result.summary for job, result in results.items()}
    found = quantities(summaries, lambda summary: [name for name in names if name in summary["peaks"]])
    return sorted(found, key=lambda one: names.index(one.name))


def main_quantities(results: Mapping[int, Record]) -> list[Quantity]:
    return _quantities(results, main_columns(results))[:MOST_PANELS]


def shown_rows(result: Record, years: Years = None) -> pd.DataFrame:
    """Unless a user asks for them, the years after the search for peaks are left out: the horizon shapes them."""
    first, last = years or (None, None)
    until = result.summary["peaks_until"]
    return within(result.paths, (first, until if last is None and (first or -np.inf) < (until or 0) else last))


def _draw(ax: Axes, result: Record, one: Quantity, years: Years, style: Mapping[str, Any]) -> Line2D:
    rows = shown_rows(result, years)
    values = rows[one.name].to_numpy() * shown_factor(one.column.unit)
    return ax.plot(rows["year"].to_numpy(), values, **{"marker": "o" if len(rows) == 1 else "", **style})[0]


def draw_on(ax: Axes, results: Mapping[int, Record], styles: JobStyles, names: Sequence[str], years: Years) -> None:
    """On a user's own axis. Where it holds several quantities, each has its own marker, and the legend names it."""
    found = _quantities(results, names)
    earlier = [DRAWN[line][1] for line in ax.lines if line in DRAWN]
    headings = list(dict.fromkeys([*earlier, *(one.heading for one in found)]))
    for one in found:
        place, named = headings.index(one.heading), evenly_spread(len(one.jobs), MOST_LINES_NAMED)
        marks = {"marker": MARKERS[(place - 1) % len(MARKERS)], "markevery": 0.1, "markersize": 4} if place else {}
        for i, job in enumerate(sorted(one.jobs)):
            line = _draw(ax, results[job], one, years, styles.lines[job] | marks)
            DRAWN[line] = styles.names[job].lstrip("_") if i in named else "", one.heading
            line.set_label(literal(DRAWN[line][0]))
    for line in ax.lines if len(headings) > 1 else ():
        if line in DRAWN and DRAWN[line][0] and line.get_label() == literal(DRAWN[line][0]):
            line.set_label(literal(": ".join(DRAWN[line])))
    ax.set_xlabel("Year")
    ax.set_ylabel(literal("\n".join(headings)))
    ax.margins(x=0)
    ax.legend(fontsize="small")


def overlay(
    results: Mapping[int, Record], styles: JobStyles, names: Sequence[str] = (), years: Years = None
) -> ResultFigure:
    """A panel for each quantity: of the columns `names`, or else of the main ones."""
    found = _quantities(results, names) if names else main_quantities(results)
    rows, across = grid_shape(len(found))
    width = figure_width(across)
    figure = ResultFigure(width, 2.4 * rows + 0.5 + 0.1 * len(styles.legend))
    figure.add_title(
        f"Paths of {len(results)} runs" if len(results) > 1 else next(iter(results.values())).summary["title"]
    )
    # A subfigure keeps the legend apart from a note at the foot of the figure.
    body = figure.subfigures(squeeze=False)[0, 0]
    axes = [body.add_subplot(rows, across, i + 1) for i in range(len(found))]
    for i, (ax, one) in enumerate(zip(axes, found, strict=True)):
        column = one.column
        for job in sorted(one.jobs):
            _draw(ax, results[job], one, years, styles.lines[job])
        ax.margins(x=0)
        style_axes(ax)
        style_values(ax.xaxis, "Year" if i + across >= len(found) else "")
        style_values(ax.yaxis, wrap(shown_unit(column.unit), 2))
        add_headings([Heading(ax, lettered(column.label, i, found), {}, width / across - AXIS_ROOM)])
    body.align_ylabels()
    if styles.legend:
        body.legend(loc="outside lower center", **legend_options(styles.legend, width - 0.3) | {"handlelength": 3})
    if count := len(styles.scale):
        colours = ListedColormap([series_colour(i, count) for i in range(count)])
        bar = body.colorbar(ScalarMappable(Normalize(-0.5, count - 0.5), colours), ax=axes, aspect=15 * rows, pad=0.03)
        ticks = evenly_spread(count, 8)
        bar.set_ticks(ticks, labels=[styles.scale[i] for i in ticks], size=FONT, parse_math=False)
        bar.set_label(styles.scale_name, size=FONT)
    figure.keep_text_literal()
    return figure
