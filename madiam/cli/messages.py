"""How the command ends, and how it names a folder."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NoReturn

from madiam.errors import BAD_INPUT, NO_RESULT, InputError, MadiamError


class Shown:
    """How much of a result the terminal gets."""

    details = False


def exit_with(error: MadiamError) -> NoReturn:
    print(f"Error: {error}", file=sys.stderr)
    sys.exit(BAD_INPUT if isinstance(error, InputError) else NO_RESULT)


@contextmanager
def for_any_reader() -> Iterator[None]:
    """A reader that stops early, as `head` does, is no failure: the result is saved by now."""
    try:
        yield
        sys.stdout.flush()
    except (BrokenPipeError, SystemExit) as error:
        if isinstance(error, SystemExit) and not isinstance(error.__context__, BrokenPipeError):  # as rich has it
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python's last flush would fail too


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def say_saved(folder: Path) -> None:
    print(f"\nSaved in {folder.relative_to(Path.cwd()) if folder.is_relative_to(Path.cwd()) else folder}")
