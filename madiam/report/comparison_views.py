"""A sweep as the data of one chart in its page: the jobs' paths on shared axes, or else their figures."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from madiam.record.charts import Chart, Line, Panel
from madiam.record.formatting import shown_factor, shown_unit
from madiam.record.record import Job, Record
from madiam.report.comparison_figure import figures_by_job, with_paths, with_results
from madiam.report.figures import charts_of, grid_shape
from madiam.report.overlay import job_styles, main_quantities, shown_rows
from madiam.report.quantities import Quantity
from madiam.report.series import GREY, Series, shown_values
from madiam.report.views import View, chart_view, figure_view, observed_views, panel_view, series_view

MOST_JOBS_DRAWN = 100


def comparison_view(jobs: list[Job], table: pd.DataFrame) -> View | None:
    """None if no job has a result."""
    if not (results := with_results(jobs)):
        return None
    drawn = timed = with_paths(results)
    if not timed:
        view, drawn = chart_view(*figures_by_job(table[table["job"].isin(results)])), results
    else:
        numbers = np.array(list(timed))[np.unique(np.linspace(0, len(timed) - 1, MOST_JOBS_DRAWN).round().astype(int))]
        view = _overlay({job: timed[job] for job in numbers.tolist()}, table[table["job"].isin(timed)])
    missing = ", ".join(str(job.number) for job in jobs if job.number not in drawn)
    remarks = [
        f"{MOST_JOBS_DRAWN} of {len(timed)} jobs are drawn, evenly spread." * (len(timed) > MOST_JOBS_DRAWN),
        f"Not drawn, for want of a result or of time paths: job {missing}." * bool(missing),
    ]
    return view | {"caption": " ".join(filter(None, [*remarks, view["caption"]]))}


def _overlay(results: Mapping[int, Record], table: pd.DataFrame) -> View:
    styles, panels = job_styles(table), []
    for one in main_quantities(results):
        line, series, years = Line(one.name, one.column.label, shown_factor(one.column.unit)), [], []
        for job in sorted(one.jobs):
            rows, style = shown_rows(results[job]), styles.lines[job]
            years.append(rows["year"].to_numpy())
            values = shown_values(rows, one.name, line)
            own = Series(styles.names[job], line, years[-1], values, style["color"], style["linestyle"])
            series.append(series_view(own) | {"job": True})
        series += _no_policy(results, one, line)
        # Jobs may give one label to different things, such as emissions with land use and without.
        seen = [observed_views(results[job].summary, line, np.concatenate(years)) for job in one.jobs]
        series += seen[0] if all(views == seen[0] for views in seen) else []
        panels.append(panel_view(Panel(one.column.label, shown_unit(one.column.unit), (line,)), series))
    return figure_view(Chart("The paths of the jobs", (), columns=grid_shape(len(panels))[1]), panels)


def _no_policy(results: Mapping[int, Record], one: Quantity, line: Line) -> list[View]:
    """One grey line, if it is that of every job. A job that is compared with none must be that very run."""
    twins, compared = [], False
    for result in (results[job] for job in sorted(one.jobs)):
        name = next((panel.baseline for panel in charts_of(result)[0].panels if panel.baseline), "")
        twin = result.tables.get(name, result.paths)
        if one.name not in twin:
            return []
        rows, compared = twin[twin["year"].isin(shown_rows(result)["year"])], compared or twin is not result.paths
        twins.append(np.array([rows["year"], shown_values(rows, one.name, line)]))
    if not compared or any(twin.shape != twins[0].shape or not np.allclose(twin, twins[0]) for twin in twins):
        return []
    return [series_view(Series("No policy", line, twins[0][0], twins[0][1], GREY, no_policy=True))]
