"""Writing files so that each is whole or absent."""

import os
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from uuid import uuid4

import yaml

from madiam.errors import InputError
from madiam.results import OVERRIDES
from madiam.settings import as_path


def write_whole(path: str | Path, data: str | bytes) -> None:
    """Write or replace one file. An error or Ctrl-C never leaves a part of it.

    Args:
        path: The file. Its folder is made if need be.
        data: Its content. Text is written as UTF-8.

    Raises:
        InputError: It cannot be written.

    Example:
        >>> write_whole("notes/run.txt", "A tax of 100 USD")
        >>> Path("notes/run.txt").read_text()
        'A tax of 100 USD'
    """
    write_together({as_path(path): data})


def write_together(contents: Mapping[Path, str | bytes], claim: bool = False) -> None:
    """Write every file under a temporary name, then rename them in order.

    An error leaves no new file. Ctrl-C leaves either none or, once renaming has begun, all: never old and new mixed.
    With `claim`, the first file must be new. Of two writers only one can make it, even where there are no locks.
    """
    drafts = {path: path.with_name(f".{uuid4().hex}.tmp") for path in contents}
    new = [path for path in contents if not os.path.lexists(path)]
    renaming = False
    try:
        for path, data in contents.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            drafts[path].write_bytes(data.encode(errors="backslashreplace") if isinstance(data, str) else data)
        if claim:
            path = next(iter(contents))
            path.touch(exist_ok=False)
        renaming = True
        for path, draft in drafts.items():
            draft.replace(path)
    except OSError as error:
        _remove([*(path for path in new if renaming and not drafts[path].exists()), *drafts.values()])
        if isinstance(error, FileExistsError) and error.filename == str(path):
            raise InputError(f"Another save has just written {path}. Choose another folder.") from error
        raise InputError(f"Cannot write {path}: {error.strerror or error}.") from error
    except BaseException:
        for path, draft in drafts.items():
            if renaming and draft.exists():
                draft.replace(path)
        _remove(drafts.values())
        raise


def write_overrides(folder: Path, overrides: list[str]) -> None:
    write_whole(folder / OVERRIDES, yaml.safe_dump(overrides))


def read_overrides(folder: Path) -> list[str]:
    """The overrides that a run's folder has on record; none if that file is missing or damaged."""
    with suppress(OSError, yaml.YAMLError):
        if isinstance(overrides := yaml.safe_load((folder / OVERRIDES).read_bytes()), list):
            return list(map(str, overrides))
    return []


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Writers take turns in a folder. The lock leaves no file and dies with its holder; not every disk has one."""
    with ExitStack() as stack:
        if sys.platform != "win32":
            import fcntl

            with suppress(OSError):
                folder.mkdir(parents=True, exist_ok=True)
                handle = os.open(folder, os.O_RDONLY)
                stack.callback(os.close, handle)
                fcntl.flock(handle, fcntl.LOCK_EX)
                stack.callback(fcntl.flock, handle, fcntl.LOCK_UN)  # a child forked meanwhile has the handle too
        yield


def _remove(paths: Iterable[Path]) -> None:
    for path in paths:
        with suppress(OSError):
            path.unlink()
