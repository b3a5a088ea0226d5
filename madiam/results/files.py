"""Writing files so that each is whole or absent."""

import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from uuid import uuid4

from madiam.errors import InputError


def write_whole(path: str | Path, data: str | bytes) -> None:
    """Write or replace one file. An error or Ctrl-C never leaves a part of it."""
    write_together({Path(path): data})


def write_together(contents: Mapping[Path, str | bytes]) -> None:
    """Write every file under a temporary name, then rename them in order.

    An error leaves no new file. Ctrl-C leaves either none or, once renaming has begun, all: never old and new mixed.
    """
    drafts = {path: path.with_name(f".{uuid4().hex}.tmp") for path in contents}
    new = [path for path in contents if not os.path.lexists(path)]
    renaming = False
    try:
        for path, data in contents.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            drafts[path].write_bytes(data.encode(errors="backslashreplace") if isinstance(data, str) else data)
        renaming = True
        for path, draft in drafts.items():
            draft.replace(path)
    except OSError as error:
        _remove([*(path for path in new if renaming and not drafts[path].exists()), *drafts.values()])
        raise InputError(f"Cannot write {path}: {error.strerror or error}.") from error
    except BaseException:
        for path, draft in drafts.items():
            if renaming and draft.exists():
                draft.replace(path)
        _remove(drafts.values())
        raise


def _remove(paths: Iterable[Path]) -> None:
    for path in paths:
        with suppress(OSError):
            path.unlink()
