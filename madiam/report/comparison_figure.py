"""The figure of a sweep: a few jobs side by side, or many on shared axes."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from madiam.record.charts import Chart, Line, Panel
from madiam.record.formatting import label_with_unit, shown_factor, shown_unit
from madiam.record.record import Job, Record
from madiam.report.comparison_sections import MOST_JOBS_AS_COLUMNS, job_numbers
from madiam.report.figures import AXIS_ROOM, PAGE_WIDTH, charts_of, draw_chart, lettered, same_x, tables_of
from madiam.report.overlay import job_styles, overlay, this_century
from madiam.report.panels import draw_panel
from madiam.report.quantities import full_meaning
from madiam.report.sections import is_plain_run
from madiam.report.series import Tables
from madiam.report.style import FONT, INK, Heading, ResultFigure, add_headings, wrap
from madiam.report.swept import shown_settings
from madiam.report.ticks import align_scales

MOST_JOBS_AS_BARS = 12


def with_results(jobs: list[Job]) -> dict[int, Record]:
    return {job.number: job.record for job in jobs if job.has_tables and not job.failed}


def with_paths(results: dict[int, Record]) -> dict[int, Record]:
    return {job: result for job, result in results.items() if len(result.paths) > 1 and result.summary["peaks"]}


def comparison_figure(jobs: list[Job], table: pd.DataFrame) -> ResultFigure:
    results = with_results(jobs)
    missing = [job.number for job in jobs if job.number not in results]
    timed = with_paths(results)
    if not results:
        figure = draw_chart(Chart("No run has a result", ()), {})
    elif not timed:
        figure = draw_chart(*figures_by_job(table[table["job"].isin(results)]))
    elif len(jobs) <= MOST_JOBS_AS_COLUMNS and _share_a_chart(list(results.values())):
        figure = _side_by_side(results, _column_names(results, table))
    else:
        figure = overlay(timed, job_styles(table[table["job"].isin(timed)]), years=this_century(timed))
        missing += results.keys() - timed.keys()
    left_out(figure, missing)
    return figure


def left_out(figure: ResultFigure, jobs: list[int]) -> None:
    if jobs:
        note = f"Not drawn, for want of a result or of time paths: {job_numbers(jobs).lower()}."
        figure.supxlabel(wrap(note, figure.get_figwidth()), x=0.01, ha="left", size=FONT, color=INK)
    figure.keep_text_literal()


def _share_a_chart(results: list[Record]) -> bool:
    """Whether these are plain runs of one model, whose main charts have the same axes and the same meanings."""
    charts = [charts_of(result)[0] for result in results]
    axes = {tuple((panel.y_label, panel.right_label, panel.log) for panel in chart.panels) for chart in charts}
    meanings = {
        (line.column, full_meaning(result.summary, line.column))
        for result, chart in zip(results, charts, strict=True)
        for panel in chart.panels
        for line in panel.lines
    }
    return (
        len(meanings) == len(dict(meanings))
        and len({result.summary.get("model") for result in results}) == len(axes) == 1
        and all(is_plain_run(result.summary) for result in results)
        and {panel.kind for chart in charts for panel in chart.panels} == {"lines"}
    )


def _column_names(results: dict[int, Record], table: pd.DataFrame) -> dict[int, str]:
    """Scenarios go by their titles, less the model's name before them. Other jobs go by their settings."""
    titles = {job: result.summary["title"].split(", ", 1)[-1] for job, result in results.items()}
    by_title = list(table.attrs["swept"]) == ["scenario"] and len(set(titles.values())) == len(titles)
    return titles if by_title else {job: table.attrs["titles"][job] for job in results}


def _side_by_side(results: dict[int, Record], names: dict[int, str]) -> ResultFigure:
    """A column for each job and a row for each panel of their chart, with one scale along each row."""
    columns = [(charts_of(result)[0].panels, tables_of(result)) for result in results.values()]
    panels = columns[0][0]
    width = max(PAGE_WIDTH, 2.1 * len(columns))
    figure = ResultFigure(width, 2.2 * len(panels) + 0.5)
    heads, *grid = figure.subplots(
        len(panels) + 1, len(columns), squeeze=False, height_ratios=[0.01, *[1] * len(panels)]
    )
    for head, job in zip(heads, results, strict=True):
        head.set_axis_off()
        head.axhline(0, color=INK, linewidth=0.7)
        name = wrap(names[job], (width - AXIS_ROOM) / len(columns) * 0.85)
        head.set_title(name, size=FONT + 1, weight="bold", color=INK, pad=3)
    for i, row in enumerate(grid):
        drawn = [draw_panel(ax, own[i], tables) for ax, (own, tables) in zip(row, columns, strict=True)]
        for ax in row:
            ax.locator_params(axis="x", nbins=4)  # more years than that run together in a narrow column
        rights = [part.right for part in drawn if part.right]
        _share_y(list(row), labelled=0)
        _share_y(rights, labelled=-1)
        if rights:
            align_scales(row[0], rights[-1])
        if i + 1 < len(panels) and same_x(panels[i], panels[i + 1]):
            for ax in row:
                ax.set_xlabel("")
        legend = {label: handle for part in drawn for label, handle in part.legend.items()}
        add_headings([Heading(row[0], lettered(panels[i].title, i, panels), legend, width - AXIS_ROOM)])
    figure.align_ylabels()
    return figure


def _share_y(row: list[Axes], labelled: int) -> None:
    """Give the axes one range, and label only one of them."""
    for ax in row:
        if ax is not row[labelled]:
            ax.sharey(row[labelled])
            ax.set_ylabel("")
            ax.tick_params(axis="y", labelleft=False, labelright=False, length=0)
    if row:
        row[labelled].autoscale(axis="y")


def figures_by_job(table: pd.DataFrame) -> tuple[Chart, Tables]:
    """The named figures as bars; against the override's value if a long sweep varies one number."""
    prefix = "" if table.attrs["figures"] else "peak_"
    found = {str(i): one for i, one in enumerate(table.attrs["figures"] or table.attrs["peaks"])}
    table = table.assign(**{i: table[prefix + one.name].where(table["job"].isin(one.jobs)) for i, one in found.items()})
    columns = {i: one.column for i, one in found.items()}
    differing_first = sorted(columns, key=lambda name: table[name].nunique(dropna=False) < 2)
    varied, swept = list(table.attrs["swept"]), table.attrs["swept"]
    layout: dict[str, Any] = {"kind": "bars", "x": "job"}
    rows = table.assign(job=table["job"].map(table.attrs["titles"]))
    if len(table) > MOST_JOBS_AS_BARS and len(varied) == 1 and table[varied[0]].dtype.kind in "fiu":
        layout = {"x": varied[0], "x_label": swept[varied[0]].heading}
        rows = table.assign(**shown_settings(table, swept)).sort_values(varied[0])
    panels = []
    for name in differing_first[: 6 if len(table) <= MOST_JOBS_AS_BARS else 4]:
        column = columns[name]
        line = Line(name, column.label, shown_factor(column.unit), markers=True)
        panels.append(Panel(column.label, shown_unit(column.unit) or label_with_unit(column), (line,), **layout))
    return Chart("Figures by run", tuple(panels), columns=2), {"paths": rows}
