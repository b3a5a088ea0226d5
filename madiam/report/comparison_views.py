"""A sweep as the data of its page's charts: the outcomes, and the jobs' paths on shared axes."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from madiam.record.charts import Chart, Line, Panel
from madiam.record.formatting import shown_factor, unit_in_words
from madiam.record.record import Job, Record
from madiam.report.comparison_figure import with_paths, with_results
from madiam.report.comparison_sections import job_numbers
from madiam.report.figures import charts_of, grid_shape
from madiam.report.outcome_chart import outcome_chart
from madiam.report.overlay import Years, job_styles, main_quantities, shown_rows, this_century
from madiam.report.quantities import Quantity
from madiam.report.series import GREY, Series, evenly_spread, shown_values
from madiam.report.views import View, chart_view, figure_view, observed_views, panel_view, series_view

MOST_JOBS_DRAWN = 100


def outcome_view(table: pd.DataFrame) -> View | None:
    return chart_view(*found) if (found := outcome_chart(table)) else None


def comparison_view(jobs: list[Job], table: pd.DataFrame) -> View | None:
    """The jobs' paths. None if no job has any."""
    if not (timed := with_paths(with_results(jobs))):
        return None
    numbers = np.array(list(timed))[evenly_spread(len(timed), MOST_JOBS_DRAWN)]
    view = _overlay({job: timed[job] for job in numbers.tolist()}, table[table["job"].isin(numbers)])
    remarks = []
    if len(timed) > MOST_JOBS_DRAWN:
        remarks.append(f"{MOST_JOBS_DRAWN} of {len(timed)} runs are drawn, evenly spread.")
    if missing := [job.number for job in jobs if job.number not in timed]:
        remarks.append(f"Not drawn, for want of a result or of time paths: {job_numbers(missing).lower()}.")
    return view | {"caption": " ".join(filter(None, [*remarks, view["caption"]]))}


def _overlay(results: Mapping[int, Record], table: pd.DataFrame) -> View:
    styles, span, panels = job_styles(table), this_century(results), []
    for one in main_quantities(results):
        line, series, years = Line(one.name, one.column.label, shown_factor(one.column.unit)), [], []
        for job in sorted(one.jobs):
            rows, style = shown_rows(results[job], span), styles.lines[job]
            years.append(rows["year"].to_numpy())
            values = shown_values(rows, one.name, line)
            own = Series(styles.names[job], line, years[-1], values, style["color"], style["linestyle"])
            series.append(series_view(own) | {"tags": styles.tags[job]})
        series += _baseline(results, one, line, span)
        # Jobs may give one label to different things, such as emissions with land use and without.
        seen = [observed_views(results[job].summary, line, np.concatenate(years)) for job in one.jobs]
        series += seen[0] if all(views == seen[0] for views in seen) else []
        panels.append(panel_view(Panel(one.column.label, unit_in_words(one.column.unit), (line,)), series))
    keys = [{"label": tag, "colour": look["color"], "dashes": look["linestyle"]} for tag, look in styles.looks.items()]
    return figure_view(Chart("The paths of the runs", (), columns=grid_shape(len(panels))[1]), panels) | {"keys": keys}


def _baseline(results: Mapping[int, Record], one: Quantity, line: Line, span: Years) -> list[View]:
    """One grey line, if all jobs have the same baseline. A job that is compared with none must be that very run."""
    paths, is_compared = [], False
    for result in (results[job] for job in sorted(one.jobs)):
        name = next((panel.baseline for panel in charts_of(result)[0].panels if panel.baseline), "")
        table = result.tables.get(name, result.paths)
        if one.name not in table:
            return []
        rows = table[table["year"].isin(shown_rows(result, span)["year"])]
        is_compared |= table is not result.paths
        paths.append(np.array([rows["year"], shown_values(rows, one.name, line)]))
    if not is_compared or any(path.shape != paths[0].shape or not np.allclose(path, paths[0]) for path in paths):
        return []
    return [series_view(Series("No policy", line, paths[0][0], paths[0][1], GREY, role="baseline"))]
