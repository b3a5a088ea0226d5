"""Keeping a file for one process. The system drops the lock when its holder dies, so none is left behind."""

import sys
from typing import BinaryIO

# A lock on Windows also keeps others from reading, so it is on a byte that no journal reaches.
FAR_BYTE = 2**40


def try_to_lock(file: BinaryIO) -> bool:
    """False if another process has it. The lock ends when the file is closed.

    Raises OSError where the file system has no locks.
    """
    try:
        if sys.platform == "win32":
            import msvcrt

            file.seek(FAR_BYTE)
            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    return True
