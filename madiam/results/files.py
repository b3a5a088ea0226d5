"""Writing files so that each is whole or absent."""

import os
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from uuid import uuid4

from madiam.errors import InputError


def write_whole(path: str | Path, data: str | bytes) -> None:
    """Write or replace one file. An error or Ctrl-C leaves it as it was."""
    write_together({Path(path): data})


def write_together(contents: Mapping[Path, str | bytes]) -> None:
    """Write every file under a temporary name, then rename them in order. An error or Ctrl-C leaves no new file."""
    drafts = {path: path.with_name(f".{uuid4().hex}.tmp") for path in contents}
    created = []
    try:
        for path, data in contents.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            drafts[path].write_bytes(data.encode(errors="backslashreplace") if isinstance(data, str) else data)
        for path, draft in drafts.items():
            if not os.path.lexists(path):
                created.append(path)
            draft.replace(path)
    except BaseException as error:
        for leftover in (*drafts.values(), *created):
            with suppress(OSError):
                leftover.unlink()
        if isinstance(error, OSError):
            raise InputError(f"Cannot write {path}: {error.strerror or error}.") from error
        raise
