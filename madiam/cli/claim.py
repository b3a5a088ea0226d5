"""Keeping a folder for one run or sweep while it works."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from madiam.errors import InputError
from madiam.studies.ensemble.locks import try_to_lock

LOCK = ".lock"


@contextmanager
def claimed(folder: Path) -> Iterator[None]:
    """Raises InputError if another process has the folder. The system drops the lock of one that dies."""
    path, file = folder / LOCK, None
    is_left = os.path.lexists(path)  # by a run that was killed; a refusal then leaves the folder as it found it
    with suppress(OSError):  # the file system has no locks, or saving will fail too and say why
        folder.mkdir(parents=True, exist_ok=True)
        file = _locked(path)
    try:
        yield
        is_left = False
    finally:
        if file and os.name == "nt":  # which removes no open file
            file.close()
        if not is_left:
            with suppress(OSError):
                path.unlink()
        if file:
            file.close()


def _locked(path: Path) -> BinaryIO:
    while True:
        file = path.open("ab")
        try:
            if not try_to_lock(file):
                raise InputError(f"Another run is still writing to {path.parent}. Choose another folder.")
            with suppress(FileNotFoundError):  # its last holder may have removed it meanwhile
                if os.path.samestat(os.fstat(file.fileno()), path.stat()):
                    return file
        except BaseException:
            file.close()
            raise
        file.close()
