"""The pages: a run's report, a sweep's index, and a result in a notebook. Each stands alone, offline."""

import json
from collections.abc import Mapping
from functools import cache
from typing import Any

import pandas as pd
from jinja2 import Environment, PackageLoader, StrictUndefined

from madiam.record.formatting import counted, meaning, number, objective, unit_in_words, year
from madiam.record.record import Job, Record
from madiam.report import scripts, sections
from madiam.report.comparison_sections import caveats, comparison_fields, key_fields, problems, rows_of_jobs
from madiam.report.opening import opening
from madiam.report.sections import Section
from madiam.settings import flatten

MOST_TABLE_ROWS = 60
MOST_PATH_ROWS = 250


def report_files(result: Record) -> dict[str, str | bytes]:
    """figure.png, figure.pdf and report.html."""
    from madiam.report.figures import charts_of, draw_chart, tables_of
    from madiam.report.style import DRAWING
    from madiam.report.views import chart_views, small_png_url

    summary = result.summary
    with DRAWING:
        figure = draw_chart(charts_of(result)[0], tables_of(result))
        png, pdf = figure.to_png_and_pdf()
    peaks, figures = sections.peaks(summary, with_published=False), sections.figures(summary)
    page = _render(
        "report.html",
        summary=summary,
        opening=opening(result),
        status=sections.status_line(summary),
        charts=chart_views(result),
        picture=small_png_url(figure.pixels()),  # it stands in where scripts do not run
        numbers=[part for part in (peaks, figures) if part.rows],
        published=sections.published(summary),
        checks=sections.checks(summary),
        binding=sections.binding(summary),
        solver=_solver(result),
        tables=[_table(summary["tables"].get(name, name), name, table) for name, table in result.tables.items()],
        paths=_paths(result),
        settings=_entries("All settings", {key: _text(value) for key, value in flatten(result.config).items()}),
        versions=", ".join(f"{name} {version}" for name, version in summary["versions"].items()),
        scripts=scripts.embedded(),
    )
    return {"figure.png": png, "figure.pdf": pdf, "report.html": page}


def comparison_files(jobs: list[Job], table: pd.DataFrame) -> dict[str, str | bytes]:
    """comparison.png, comparison.pdf and index.html."""
    from madiam.report.comparison_figure import comparison_figure
    from madiam.report.comparison_views import comparison_view, outcome_view
    from madiam.report.style import DRAWING
    from madiam.report.views import small_png_url

    with DRAWING:
        figure = comparison_figure(jobs, table)
        png, pdf = figure.to_png_and_pdf()
    keys, outcome, figures = comparison_fields(table)
    page = _render(
        "comparison.html",
        jobs=jobs,
        model=table.attrs["model"],
        swept=table.attrs["swept"],
        ranking=table.attrs["ranking"],
        table=rows_of_jobs(keys + key_fields(table)[1]),
        key_count=len(keys),
        everything=rows_of_jobs(keys + outcome + figures),
        has_peaks=bool(table.attrs["peaks"]),
        common=[
            f"{key}={value}"
            for key, value in jobs[0].overrides.items()
            if key != "report" and all(job.overrides.get(key) == value for job in jobs if job.overrides)
        ],
        caveats=caveats(table),
        problems=problems(table),
        outcomes=outcome_view(table),
        paths=comparison_view(jobs, table),
        picture=small_png_url(figure.pixels()),
        scripts=scripts.embedded(),
    )
    return {"comparison.png": png, "comparison.pdf": pdf, "index.html": page}


def notebook_html(result: Record) -> str:
    summary = result.summary
    return _render(
        "notebook.html",
        summary=summary,
        opening=opening(result),
        status=sections.status_line(summary),
        parts=[] if result.failed else sections.number_sections(summary),
    )


def sweep_html(heading: str, parts: list[Section], problems: list[str]) -> str:
    return _render("notebook_sweep.html", heading=heading, parts=parts, problems=problems)


def _text(value: Any, digits: int | None = None) -> str:
    """A setting in full, as it would be typed; with `digits`, a number is rounded."""
    if isinstance(value, str):
        return value
    if digits and isinstance(value, int | float):
        return number(value, digits)
    return json.dumps(value, default=str, ensure_ascii=False)


def _entries(title: str, values: Mapping[str, str]) -> Section:
    return Section(title, ["", "Value"], [[key, value] for key, value in values.items()], [False, False])


def _solver(result: Record) -> Section:
    summary = result.summary
    outcome = {"objective": objective(summary["objective"])}
    statistics = {key: _text(value, 4) for key, value in flatten(summary["solver"]).items()}
    return _entries(sections.of_shown_run(summary, "Solver"), outcome | statistics)


def _table(title: str, name: str, table: pd.DataFrame, most_rows: int = MOST_TABLE_ROWS) -> Section:
    formats = [year if column == "year" and dtype.kind in "fiu" else number for column, dtype in table.dtypes.items()]
    rows = [
        [as_text(cell) for as_text, cell in zip(formats, row, strict=True)]
        for row in table.head(most_rows).to_numpy(dtype=object).tolist()
    ]
    cut = f"The first {most_rows} of {len(table)} rows. " if len(table) > most_rows else ""
    numeric = [dtype.kind in "fiu" for dtype in table.dtypes]
    return Section(title, list(map(str, table.columns)), rows, numeric, f"{cut}All rows and digits are in {name}.csv.")


def _paths(result: Record) -> list[Section]:
    """The paths as paths.csv has them, and what their columns mean."""
    if result.paths.empty:
        return []
    columns = {name: meaning(result.summary, name) for name in result.paths if name in result.summary["labels"]}
    rows = [[name, column.label, column.unit] for name, column in columns.items()]
    return [
        _table(sections.of_shown_run(result.summary, "Paths"), "paths", result.paths, MOST_PATH_ROWS),
        sections.section("Columns of the paths", ["Column", "Meaning", "Unit"], rows, text=(0, 1, 2)),
    ]


def _render(template: str, **values: Any) -> str:
    return _environment().get_template(template).render(values)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("madiam.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    environment.filters |= {"counted": counted, "unit": unit_in_words}
    return environment
