"""The jobs of a sweep: made from results, or found in its folder."""

from dataclasses import replace
from pathlib import Path

import pandas as pd

from madiam.errors import InputError
from madiam.record.record import Job, Record
from madiam.results import OVERRIDES, SUMMARY
from madiam.results.files import read_overrides
from madiam.results.result import Result, load, read_summary
from madiam.settings import unquoted, values_of

COMPARED_BY = "compared_by"  # in the summary of a compared run: what sets it apart, in place of its overrides
NAME = "name"  # the key of a name that the user gave in a comparison


def job_of(number: int, record: Record, link: str | None = None, has_tables: bool = True) -> Job:
    keys = record.summary.get(COMPARED_BY) or override_values(record)
    return Job(number, dict(keys), record, link, has_tables)


def override_values(record: Record) -> dict[str, str]:
    return values_of(record.summary.get("overrides", ()))


def find_jobs(sweep: Path, with_tables: bool = True, strict: bool = False) -> list[Job]:
    """Every job below `sweep`, in order. One that died counts as failed. If `strict`, a damaged one is refused."""
    folders = {path.parent for path in sweep.rglob(SUMMARY)} | {path.parents[1] for path in sweep.rglob(OVERRIDES)}
    folders |= {path for path in sweep.glob("*") if path.name.isdecimal() and path.is_dir()}
    jobs = [read_job(sweep, folder, with_tables, strict) for folder in sorted(folders - {sweep})]
    if not jobs:
        raise InputError(f"There are no jobs of a sweep in {sweep}.")
    # A job that left no number, or one that is taken, gets the first that is free.
    first = {job.number: job for job in reversed(jobs) if job.number >= 0}
    free = iter(sorted(set(range(len(jobs))) - set(first)))
    jobs = [job if first.get(job.number) is job else replace(job, number=next(free)) for job in jobs]
    return sorted(jobs, key=lambda job: job.number)


def override_keys(jobs: list[Job]) -> list[str]:
    return list(dict.fromkeys(key for job in jobs for key in job.overrides))


def varied_keys(jobs: list[Job]) -> list[str]:
    """The keys that tell the jobs apart. Names that a user gave do so alone."""
    if len({job.overrides.get(NAME) for job in jobs if NAME in job.summary.get(COMPARED_BY, ())}) == len(jobs):
        return [NAME]
    known = [job.overrides for job in jobs if job.overrides or not job.failed]  # a job that died may have left none
    return [key for key in override_keys(jobs) if len({overrides.get(key) for overrides in known}) > 1]


def job_names(jobs: list[Job]) -> dict[int, str]:
    """For each job, the overrides that set it apart from the others."""
    varied, names = varied_keys(jobs), {}
    for job in jobs:
        values = {key: unquoted(job.overrides[key]) for key in varied if job.overrides.get(key)}
        words = (value if key == NAME else f"{key}={value}" for key, value in values.items())
        names[job.number] = ", ".join(words) or f"job {job.number}"
    return names


def read_job(sweep: Path, folder: Path, with_tables: bool = True, strict: bool = False) -> Job:
    try:
        summary = read_summary(folder)
    except InputError as error:
        if strict and (folder / SUMMARY).exists():
            raise
        message = str(error) if (folder / SUMMARY).exists() else "The run stopped before it left a result."
        summary = Result.failure("failed", message).summary
    number = summary.get("job")
    if number is None:
        number = folder.name if folder.name.isdecimal() else -1
    pages = (folder / name for name in ("report.html", SUMMARY) if (folder / name).exists())
    link = next((path.relative_to(sweep).as_posix() for path in pages), None)
    record, has_tables = Result(summary, pd.DataFrame()), False
    if with_tables and (strict or not record.failed) and (folder / SUMMARY).exists():
        try:
            record, has_tables = load(folder, keep_failure=True), not record.failed
        except InputError:  # the figure names the jobs that it cannot draw
            if strict:
                raise
    if "overrides" not in record.summary and (overrides := read_overrides(folder)):
        record.summary["overrides"] = overrides
    return job_of(int(number), record, link, has_tables)
