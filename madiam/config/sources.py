"""The files that a run's numbers come from, beside its settings: users' tables and code. Each gets a digest."""

import sys
from collections.abc import Iterable, Sequence
from hashlib import file_digest
from pathlib import Path

from madiam.config.schema import Schema
from madiam.plugins import OUR_PACKAGES as OUR_PACKAGES
from madiam.settings import Settings


def input_files(settings: Settings, schema: Schema) -> list[Path]:
    """The files that settings name. A run's folder stands for its tables."""
    values = Settings(settings.to_dict())  # a copy, so that they do not count as read
    named = [Path(values[key]) for key, entry in schema.entries.items() if entry.allowed == "file" and values.get(key)]
    return [file for path in named for file in (sorted(path.glob("*.csv")) if path.is_dir() else [path])]


def users_modules(folders: Sequence[Path]) -> dict[str, Path]:
    """The modules that this process has imported from a user's config folders, with their files."""
    found = {}
    for name, module in list(sys.modules.items()) if folders else ():
        top, file = name.partition(".")[0], getattr(module, "__dict__", {}).get("__file__")
        if isinstance(file, str) and top not in (*OUR_PACKAGES, "__main__"):
            homes = [str(folder / top) for folder in folders]
            if any(
                file == f"{home}.py" or (file.startswith(home) and Path(file).is_relative_to(home)) for home in homes
            ):
                found[name] = Path(file)
    return found


def digests(files: Iterable[str | Path]) -> dict[str, str]:
    """Each file's digest, by its name; empty if it cannot be read."""
    return {str(file): digest(Path(file)) for file in files}


def differing(earlier: dict[str, str]) -> list[str]:
    """The files that no longer have these digests."""
    return [file for file, digest in digests(earlier).items() if digest != earlier[file]]


def digest(path: Path) -> str:
    try:
        if not path.is_file():  # a pipe can be read only once
            return ""
        with path.open("rb") as file:
            return file_digest(file, "sha256").hexdigest()
    except OSError:
        return ""
