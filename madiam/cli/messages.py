"""How the command ends, and how it names a folder."""

import sys
from pathlib import Path
from typing import NoReturn

from madiam.errors import InputError, MadiamError

NO_RESULT, BAD_INPUT, INTERRUPTED = 1, 2, 130


def exit_with(error: MadiamError) -> NoReturn:
    print(f"Error: {error}", file=sys.stderr)
    sys.exit(BAD_INPUT if isinstance(error, InputError) else NO_RESULT)


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def say_saved(folder: Path) -> None:
    print(f"\nSaved in {folder.relative_to(Path.cwd()) if folder.is_relative_to(Path.cwd()) else folder}")
