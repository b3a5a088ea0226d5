"""Finding the titles and units of a sweep's settings in the config files of its jobs."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from madiam.config import CONFIG_DIR
from madiam.config.schema import GROUPS, PART, Schema, chosen_in, named_parts, parts_of
from madiam.config.wording import Wording
from madiam.errors import InputError
from madiam.record.record import Job
from madiam.report.swept import Swept
from madiam.results.jobs import NAME

WORDS = {"true": "yes", "false": "no", "null": "none"}


def swept_settings(jobs: Sequence[Job], values: dict[str, list[Any]], folders: Sequence[Path]) -> dict[str, Swept]:
    """`values` has each job's value of each setting."""
    wording = _wording(folders)
    entries = {key: entry for schema in _schemas(jobs, folders) for key, entry in schema.entries.items()}
    found, titles = {}, wording.titles_of(values)
    for key, own in values.items():
        if key in (*GROUPS, PART):
            options = {value: _file_title(wording, key, str(value)) for value in own}
            is_distinct = len(set(options.values())) == len(options)
            found[key] = Swept(titles[key], options=options if is_distinct else {}, is_choice=True)
        elif key == NAME:
            found[key] = Swept("Name", is_choice=True)
        else:
            unit, power = wording.unit(entries[key]) if key in entries else ("", 0)
            found[key] = Swept(titles[key], unit, 10**power, WORDS | wording.of(key).get("options", {}))
    return found


def model_title(jobs: Sequence[Job], folders: Sequence[Path]) -> str:
    """Empty unless the jobs share their model."""
    models = {job.summary.get("model") for job in jobs} - {None}
    return _wording(folders).file_title("model", str(models.pop())) if len(models) == 1 else ""


def _wording(folders: Sequence[Path]) -> Wording:
    """A fault in a user's words must not cost a finished sweep its comparison."""
    with suppress(InputError):
        return Wording([CONFIG_DIR, *folders])
    return Wording([CONFIG_DIR])


def _file_title(wording: Wording, group: str, value: str) -> str:
    if group == PART:
        return " and ".join(wording.file_title(PART, name) for name in named_parts([f"{PART}={value}"])) or "No part"
    return wording.file_title(group, value)


def _schemas(jobs: Sequence[Job], folders: Sequence[Path]) -> Iterable[Schema]:
    """One for each choice of files. A job that was read without its tables has no config."""

    def files(job: Job) -> tuple[tuple[tuple[str, str], ...], tuple[str, ...]]:
        named = {group: name for group in GROUPS if (name := job.summary.get(group) or job.overrides.get(group))}
        parts = parts_of(job.record.config) or named_parts([f"{PART}={job.overrides.get(PART, '')}"])
        return tuple((named | chosen_in(job.record.config)).items()), tuple(parts)

    for chosen, parts in dict.fromkeys(map(files, jobs)):
        with suppress(InputError):
            yield Schema.of(dict(chosen), folders, parts)
