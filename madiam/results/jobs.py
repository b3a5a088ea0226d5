"""Finding the jobs of a sweep in its folder."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import pandas as pd
import yaml

from madiam.errors import InputError
from madiam.record.record import Job
from madiam.results.result import SUMMARY, Result, load, read_summary

OVERRIDES = ".hydra/overrides.yaml"


def find_jobs(sweep: Path, with_tables: bool = True) -> list[Job]:
    """Every job below `sweep`, in order. One that died, or whose summary cannot be read, counts as failed."""
    folders = {path.parent for path in sweep.rglob(SUMMARY)} | {path.parents[1] for path in sweep.rglob(OVERRIDES)}
    folders |= {path for path in sweep.glob("*") if path.name.isdecimal() and path.is_dir()}
    jobs = [_read_job(sweep, folder, with_tables) for folder in sorted(folders - {sweep})]
    if not jobs:
        raise InputError(f"There are no jobs of a sweep in {sweep}.")
    # A job that left no number takes the first one that is free.
    free = iter(sorted(set(range(len(jobs))) - {job.number for job in jobs}))
    jobs = [job if job.number >= 0 else replace(job, number=next(free)) for job in jobs]
    return sorted(jobs, key=lambda job: job.number)


def override_keys(jobs: list[Job]) -> list[str]:
    return list(dict.fromkeys(key for job in jobs for key in job.overrides))


def varied_keys(jobs: list[Job]) -> list[str]:
    known = [job.overrides for job in jobs if job.overrides or not job.failed]  # a job that died may have left none
    return [key for key in override_keys(jobs) if len({overrides.get(key) for overrides in known}) > 1]


def job_names(jobs: list[Job]) -> list[str]:
    """For each job, the overrides that set it apart from the others."""
    varied = varied_keys(jobs)
    return [
        ", ".join(f"{key}={value}" for key, value in job.overrides.items() if key in varied) or f"job {job.number}"
        for job in jobs
    ]


def _read_job(sweep: Path, folder: Path, with_tables: bool) -> Job:
    try:
        summary = read_summary(folder)
    except InputError as error:
        message = str(error) if (folder / SUMMARY).exists() else "The job stopped before it left a result."
        summary = Result.failure("failed", message).summary
    overrides = summary["overrides"] if "overrides" in summary else _read_overrides(folder / OVERRIDES)
    pairs = (str(override).partition("=") for override in overrides)
    number = summary.get("job")
    if number is None:
        number = folder.name if folder.name.isdecimal() else -1
    pages = (folder / name for name in ("report.html", SUMMARY) if (folder / name).exists())
    link = next((path.relative_to(sweep).as_posix() for path in pages), None)
    record = Result(summary, pd.DataFrame())
    job = Job(int(number), {key.lstrip("+"): value for key, _, value in pairs}, record, link, has_tables=False)
    if with_tables and not job.failed:
        with suppress(InputError):  # the figure names the jobs that it cannot draw
            return replace(job, record=load(folder), has_tables=True)
    return job


def _read_overrides(path: Path) -> list[str]:
    try:
        overrides = yaml.safe_load(path.read_bytes())
    except (OSError, yaml.YAMLError):
        return []
    return overrides if isinstance(overrides, list) else []
