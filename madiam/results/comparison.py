"""The jobs of a sweep side by side: one table, one figure and one page."""

import os
from collections import Counter
from collections.abc import Iterable, Sequence
from math import isfinite, nan
from pathlib import Path
from typing import Any

import pandas as pd

from madiam.errors import InputError
from madiam.record.formatting import still_rising
from madiam.record.record import Job
from madiam.report.quantities import Quantity, quantities
from madiam.report.ranking import rank
from madiam.report.sections import headline
from madiam.results.csv_text import table_to_csv
from madiam.results.files import write_together, write_whole
from madiam.results.folder import SWEEP_FILES
from madiam.results.jobs import find_jobs, job_names, override_keys, varied_keys
from madiam.results.swept import model_title, swept_settings
from madiam.settings import as_path, unquoted


def compare(sweep_folder: str | Path, report: bool = True, config_dirs: Sequence[Path] = ()) -> pd.DataFrame:
    """Write comparison.csv, and with `report` the figure and index.html. An earlier comparison is replaced."""
    sweep = as_path(sweep_folder)
    jobs = find_jobs(sweep, with_tables=report)
    _refuse_foreign_files(sweep)
    table = comparison_table(jobs, config_dirs)
    write_whole(sweep / "comparison.csv", table_to_csv(table))  # it is safe before the drawing begins
    if report:
        from madiam.report.pages import comparison_files

        write_together({sweep / name: data for name, data in comparison_files(jobs, table).items()})
    return table


def comparison_table(jobs: list[Job], config_dirs: Sequence[Path] = ()) -> pd.DataFrame:
    """A row for each job. `attrs` holds what is needed to show it: the words for jobs and settings, and quantities."""
    solved = {job.number: job.summary for job in jobs if not job.failed}
    columns: dict[str, list[Any]] = {"job": [job.number for job in jobs]}
    for key in override_keys(jobs):
        columns[key] = [_typed(job.overrides.get(key, "")) for job in jobs]
    columns["status"] = [job.summary["status"] for job in jobs]
    columns["objective"] = _numbers(job.summary["objective"] for job in jobs)
    # A job has a peak, with its label, also where it is among the main ones of another job only.
    names = list(dict.fromkeys(name for summary in solved.values() for name in headline(summary)))
    peaks = quantities(solved, lambda summary: [name for name in names if name in summary["peaks"]])
    peaks.sort(key=lambda one: names.index(one.name))
    for name in names:
        found = [job.summary["peaks"].get(name, {}) for job in jobs]
        columns[f"peak_{name}"] = _numbers(peak.get("value") for peak in found)
        columns[f"peak_{name}_year"] = _numbers(peak.get("year") for peak in found)
    figures = [name for name in dict.fromkeys(n for job in jobs for n in job.summary["figures"]) if name not in columns]
    columns |= {name: _numbers(job.summary["figures"].get(name) for job in jobs) for name in figures}
    # What a failed job could reach instead is in its message, and must not be shown as a result.
    shown = [one for one in quantities(solved, lambda summary: summary["figures"]) if one.name in figures]

    for name in names:
        if any(rising := [_is_rising(job, name) for job in jobs]):
            columns[f"peak_{name}_still_rising"] = rising
    columns |= label_columns(peaks, columns["job"], "peak_") | label_columns(shown, columns["job"])
    columns["message"] = [job.summary.get("message") or " ".join(job.summary["warnings"]) for job in jobs]

    table = pd.DataFrame(columns)
    swept = swept_settings(jobs, {key: columns[key] for key in varied_keys(jobs)}, config_dirs)
    stated = {
        job: {key: one.stated(columns[key][row]) for key, one in swept.items() if columns[key][row] != ""}
        for row, job in enumerate(columns["job"])
    }
    table.attrs = {
        "swept": swept,
        "model": model_title(jobs, config_dirs),
        "names": job_names(jobs),  # as typed
        "titles": {job: ", ".join(words.values()) or f"run {job}" for job, words in stated.items()},
        "ranking": rank(jobs, stated, swept),
        "warnings": {job: summary["warnings"] for job, summary in solved.items() if summary["warnings"]},
        "peaks": peaks,
        "figures": shown,
        "models": len({summary.get("model") for summary in solved.values()}),
    }
    return table


def label_columns(found: list[Quantity], jobs: Iterable[int], prefix: str = "") -> dict[str, list[Any]]:
    """Each job's own label, for every name that does not mean the same in all."""
    meanings = Counter(one.name for one in found)
    labels: dict[str, dict[int, str]] = {}
    for one in found:
        if meanings[one.name] > 1:
            text = f"{one.column.label} ({one.column.unit})" if one.column.unit else one.column.label
            labels.setdefault(f"{prefix}{one.name}_label", {}).update(dict.fromkeys(one.jobs, text))
    return {name: [own.get(job, "") for job in jobs] for name, own in labels.items()}


def _is_rising(job: Job, name: str) -> bool:
    """An older summary does not say so, but its paths show it."""
    summary, years = job.summary, job.record.paths.get("year", ())
    if "still_rising" in summary or name not in summary["peaks"] or len(years) < 2:
        return still_rising(summary, name)
    return bool(summary["peaks"][name]["year"] == years[years <= (summary["peaks_until"] or years.max())].max())


def _numbers(values: Iterable[float | None]) -> list[float]:
    return [nan if value is None else value for value in values]


def _typed(text: str) -> int | float | str:
    """An override's value, as a number if it is one."""
    for kind in (int, float):
        try:
            if isfinite(value := kind(text)):
                return value
        except (ValueError, OverflowError):
            continue
    return unquoted(text)


def _refuse_foreign_files(sweep: Path) -> None:
    """Files with our names are ours only if an earlier comparison's table is among them."""
    table = sweep / "comparison.csv"
    if table.is_file() and table.read_bytes().startswith(b"job,"):
        return
    for name in SWEEP_FILES:
        if os.path.lexists(sweep / name):
            raise InputError(f"{sweep} holds a {name} that is not from a comparison. Move it first.")
