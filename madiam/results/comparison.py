"""The jobs of a sweep side by side: one table, one figure and one page."""

import os
from math import isfinite
from pathlib import Path
from typing import Any

import pandas as pd

from madiam.errors import InputError
from madiam.record.formatting import meaning
from madiam.record.record import Job
from madiam.report.sections import headline
from madiam.results.csv_text import table_to_csv
from madiam.results.files import write_together, write_whole
from madiam.results.jobs import find_jobs, job_names, override_keys, varied_keys
from madiam.results.result import SWEEP_FILES


def compare(sweep_folder: str | Path, report: bool = True) -> pd.DataFrame:
    """Write comparison.csv, and with `report` the figure and index.html. An earlier comparison is replaced."""
    sweep = Path(sweep_folder).expanduser()
    jobs = find_jobs(sweep, with_tables=report)
    _refuse_foreign_files(sweep)
    table = comparison_table(jobs)
    write_whole(sweep / "comparison.csv", table_to_csv(table))
    if report:
        from madiam.report.pages import comparison_files

        write_together({sweep / name: data for name, data in comparison_files(jobs, table).items()})
    return table


def comparison_table(jobs: list[Job]) -> pd.DataFrame:
    """A row for each job. `attrs` holds what is needed to show it: the jobs' names, and labels and units."""
    solved = [job.summary for job in jobs if not job.failed]
    peaks = {name: meaning(summary, name) for summary in solved for name in headline(summary)}
    figures = {name: meaning(job.summary, name) for job in jobs for name in job.summary["figures"]}

    columns: dict[str, list[Any]] = {"job": [job.number for job in jobs]}
    for key in override_keys(jobs):
        columns[key] = [_typed(job.overrides.get(key, "")) for job in jobs]
    numbers = {"objective": [job.summary["objective"] for job in jobs]}
    for name in peaks:
        found = [job.summary["peaks"].get(name, {}) for job in jobs]
        numbers[f"peak_{name}"] = [peak.get("value") for peak in found]
        numbers[f"peak_{name}_year"] = [peak.get("year") for peak in found]
    figures = {name: column for name, column in figures.items() if name not in numbers and name not in columns}
    for name in figures:
        numbers[name] = [job.summary["figures"].get(name) for job in jobs]
    columns["status"] = [job.summary["status"] for job in jobs]
    columns |= {name: [float("nan") if value is None else value for value in found] for name, found in numbers.items()}
    columns["message"] = [job.summary.get("message") or " ".join(job.summary["warnings"]) for job in jobs]

    table = pd.DataFrame(columns)
    table.attrs = {
        "varied": varied_keys(jobs),
        "names": dict(zip(columns["job"], job_names(jobs), strict=True)),
        "peaks": peaks,
        # What a failed job could reach instead is in its message, and must not be shown as a result.
        "figures": {name: column for name, column in figures.items() if any(name in s["figures"] for s in solved)},
    }
    return table


def _typed(text: str) -> int | float | str:
    """An override's value, as a number if it is one."""
    for kind in (int, float):
        try:
            if isfinite(value := kind(text)):
                return value
        except (ValueError, OverflowError):
            continue
    return text


def _refuse_foreign_files(sweep: Path) -> None:
    """Files with our names are ours only if an earlier comparison's table is among them."""
    table = sweep / "comparison.csv"
    if table.is_file() and table.read_bytes().startswith(b"job,"):
        return
    for name in SWEEP_FILES:
        if os.path.lexists(sweep / name):
            raise InputError(f"{sweep} holds a {name} that is not from a comparison. Move it first.")
