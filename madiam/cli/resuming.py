"""What a job leaves in its folder, so that the same command can later keep it, resume it or run it again."""

import json
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import yaml

from madiam.api.parts import as_recorded
from madiam.compat import current_value
from madiam.config import FREE_TO_CHANGE
from madiam.config.check import shapes_results
from madiam.config.scalars import Loader
from madiam.config.sources import differing, digests, input_files, users_modules
from madiam.results import CONFIG, SUMMARY
from madiam.results.files import write_overrides, write_whole
from madiam.settings import flatten, key_of
from madiam.studies import JOURNAL

if TYPE_CHECKING:
    from madiam.studies.case import Case

SOURCES = ".hydra/sources.json"  # of a job: the digests of the user's tables and code
OLDER = ".hydra/older.json"  # of a sweep: the settings that the release which began it did not have


def summary_of(folder: Path) -> dict[str, Any]:
    return _read(folder / SUMMARY, dict)


def essence(overrides: Iterable[str]) -> frozenset[str]:
    """The overrides that tell one job from another."""
    return frozenset(override for override in as_recorded(overrides) if key_of(override) not in FREE_TO_CHANGE)


def is_done(folder: Path, record: Mapping[str, Any]) -> bool:
    """A result is kept, and so is the proof that there is none. A job that failed gets another try."""
    summary = summary_of(folder)
    ours, theirs = (essence(one.get("overrides", ())) for one in (record, summary))
    return summary.get("job", -1) == record.get("job") and ours == theirs and summary.get("status") != "failed"


def begin(folder: Path, record: dict[str, Any]) -> None:
    """Clear the job's own record of failure, and leave its overrides: they name it even if it is killed."""
    summary = summary_of(folder)
    if summary.get("job") == record["job"] and summary.get("status") == "failed":
        for name in (SUMMARY, CONFIG):
            (folder / name).unlink(missing_ok=True)
    if not (folder / SUMMARY).exists():
        write_overrides(folder, record["overrides"])


@contextmanager
def sources_recorded(folder: Path, case: "Case") -> Iterator[None]:
    """The tables at the start. The user's code is known only once the run has imported it."""
    known = _read(folder / SOURCES, dict) if (folder / JOURNAL).exists() else {}

    def record(files: Iterable[Path]) -> None:
        known.update(digests(files) | known)
        if known or (folder / SOURCES).exists():
            write_whole(folder / SOURCES, json.dumps(known))

    record(input_files(case.settings, case.schema))
    try:
        yield
    finally:
        record(users_modules(case.schema.folders[1:]).values())


def stored_settings(folder: Path) -> dict[str, Any] | None:
    """The settings of the result or unfinished ensemble in this folder, by dotted key. None if they are damaged."""
    with suppress(OSError, ValueError, LookupError, TypeError, AttributeError, yaml.YAMLError):
        if not (folder / JOURNAL).exists():
            return flatten(yaml.load((folder / CONFIG).read_bytes(), Loader))
        with (folder / JOURNAL).open("rb") as file:
            return dict(json.loads(file.readline())["settings"])
    return None


def change_since(folder: Path, stored: Mapping[str, Any], case: "Case") -> str:
    """What has changed behind the same command since the job in this folder was begun, if anything."""
    if files := differing(_read(folder / SOURCES, dict)):
        return f"{files[0]} has changed"
    for key, now in flatten(case.settings.to_dict()).items():
        is_new = key not in stored and key not in case.settings.changed
        if not is_new and shapes_results(key) and (then := current_value(key, stored.get(key))) != now:
            return f"{key} has changed from {json.dumps(then)} to {json.dumps(now)}"
    return ""


def as_begun(case: "Case", older: Collection[str]) -> tuple["Case", list[str]]:
    """The case as the earlier release that began the work had it, without the `older` settings; and notes on that."""
    settings, before = case.settings, case.schema.before()
    values = {k: v for k, v in before.items() if k in older and k not in settings.changed and settings[k] != v}
    notes = [
        f"This was begun by a release without the setting {key}. So that all of it is of one model, it goes on with "
        f"{key}={json.dumps(value)}, as that release ran, and not with {json.dumps(settings[key])}."
        for key, value in values.items()
    ]
    begun = settings.replace(values)
    begun.changed = settings.changed  # they are no change of the user's
    return replace(case, settings=begun), notes


def record_older_settings(sweep: Path, keys: Iterable[str]) -> None:
    if keys := sorted(keys):
        write_whole(sweep / OLDER, json.dumps(keys))


def older_settings(sweep: Path) -> list[str]:
    return _read(sweep / OLDER, list)


def _read(path: Path, kind: type) -> Any:
    with suppress(OSError, ValueError):
        if isinstance(found := json.loads(path.read_bytes()), kind):
            return found
    return kind()
