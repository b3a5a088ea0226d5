"""The saved runs in the one folder that the explorer was given. Nothing outside it is read."""

import os
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from madiam.errors import InputError
from madiam.results import SUMMARY
from madiam.results.result import Result, load, read_summary

MOST_LISTED = 200
MOST_FOLDERS = 20_000


def listing(root: Path) -> dict[str, Any]:
    """The newest runs, each by its path from `root`."""
    folders = [folder for folder in _run_folders(root) if _is_inside(folder / SUMMARY, root)]
    folders.sort(key=lambda folder: -(folder / SUMMARY).stat().st_mtime)
    runs = []
    for folder in folders[:MOST_LISTED]:
        try:
            title = str(read_summary(folder)["title"])
        except InputError:
            title = "Cannot be read"
        runs.append({"path": folder.relative_to(root).as_posix(), "title": title})
    return {"folder": str(root), "runs": runs, "more": len(folders) - len(runs)}


def open_run(root: Path, path: Any) -> Result:
    """Raises InputError unless `path` is that of a run under `root`, with no link that leads out of it."""
    folder = next((one for one in _run_folders(root) if one.relative_to(root).as_posix() == path), None)
    if folder is None:
        raise InputError(f"That is not one of the runs in {root}.")
    for parent, folders, files in os.walk(folder):
        for entry in (Path(parent, name) for name in (*folders, *files)):
            # A linked folder is refused wherever it leads, as it may hold further links.
            if entry.is_symlink() and (entry.is_dir() or not _is_inside(entry, root)):
                raise InputError(f"{entry} is a link, which the explorer does not follow.")
    return load(folder, keep_failure=True)


def _run_folders(root: Path) -> Iterator[Path]:
    for parent, folders, files in islice(os.walk(root), MOST_FOLDERS):
        folders[:] = sorted((name for name in folders if not name.startswith(".")), reverse=True)  # late dates first
        if SUMMARY in files:
            yield Path(parent)


def _is_inside(file: Path, root: Path) -> bool:
    return file.is_file() and file.resolve().is_relative_to(root.resolve())
