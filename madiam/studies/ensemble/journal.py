"""The file of finished draws: a line of JSON with the settings, then one for each draw as it comes."""

import json
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from math import isclose
from pathlib import Path
from typing import Any, BinaryIO

from madiam.compat import current_value
from madiam.config.check import shapes_results
from madiam.errors import InputError
from madiam.settings import flatten
from madiam.studies.case import Case
from madiam.studies.ensemble.draw import Draw
from madiam.studies.ensemble.earlier import unstated
from madiam.studies.ensemble.locks import try_to_lock

FORMAT = "madiam draws 1"
DAMAGED = (ValueError, LookupError, TypeError, AttributeError)  # what taking a damaged record raises
# Relative. An equilibrium is known only to its fixed point's tolerance, within which releases end at different places.
SAME_OPTIMUM, SAME_EQUILIBRIUM = 1e-9, 1e-6
ADVICE = "Repeat its command to resume it, or choose another folder."


@contextmanager
def journal(
    case: Case, path: Path, digest: str, central_objective: float, take: Callable[[Draw], None]
) -> Iterator[Callable[[Draw], None]]:
    """Hand earlier records to `take`, and yield a function that saves a new one.

    The header says what makes two runs the same. The objective shows a change in an input file or the model's code.
    """
    settings = {key: value for key, value in flatten(case.settings.to_dict()).items() if shapes_results(key)}
    header = _line({"format": FORMAT, "settings": settings, "draws": digest, "central_objective": central_objective})
    with _explained(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        file = path.open("ab", buffering=0)
    with file:
        _lock(file, path, case.progress.stage)
        with _explained(path), path.open("rb") as earlier:
            if not path.stat().st_size:  # only under the lock, or two runs might each begin it
                file.write(header)
            _refuse_other(case, earlier.readline(), json.loads(header), path)
            end = earlier.tell()
            for line in earlier:
                if line.endswith(b"\n"):  # the last may have been cut short
                    end += len(line)
                    with suppress(*DAMAGED):  # that draw is computed again
                        take(json.loads(line))
            file.truncate(end)

        def save(record: Draw) -> None:
            with _explained(path):
                file.write(_line(record))

        yield save


def _line(data: Mapping[str, Any]) -> bytes:
    return json.dumps(data, separators=(",", ":")).encode() + b"\n"


def _refuse_other(case: Case, line: bytes, ours: dict[str, Any], path: Path) -> None:
    try:
        theirs = json.loads(line)
        is_journal = theirs["format"] == FORMAT and all(type(theirs[key]) is type(ours[key]) for key in ours)
    except (ValueError, LookupError, TypeError):
        is_journal = False
    if not is_journal:
        raise InputError(f"{path} is not the file of an ensemble's draws, or is damaged. Choose another folder.")
    holds = f"{path.parent} holds unfinished draws"
    stored = {key: value for key, value in unstated(case).items() if key in ours["settings"]}
    stored |= {key: current_value(key, value) for key, value in theirs["settings"].items() if shapes_results(key)}
    for key in stored | ours["settings"]:
        before, now = (json.dumps(side.get(key)) for side in (stored, ours["settings"]))
        if stored.get(key) != ours["settings"].get(key):
            raise InputError(f"{holds} with other settings: {key} was {before}, and is now {now}. {ADVICE}")
    if theirs["draws"] != ours["draws"]:
        raise InputError(f"{holds} with other draws: a file of distributions, or SciPy, has changed. {ADVICE}")
    same = SAME_EQUILIBRIUM if case.model.givens else SAME_OPTIMUM
    if not isclose(theirs["central_objective"], ours["central_objective"], rel_tol=same, abs_tol=1e-9):
        raise InputError(f"{holds} with another central run: an input file or the model has changed. {ADVICE}")


def _lock(file: BinaryIO, path: Path, warn: Callable[[str], None]) -> None:
    try:
        if not try_to_lock(file):
            raise InputError(f"Another run is still writing to {path.parent}.")
    except OSError:
        warn(f"The file system of {path.parent} has no locks. Do not start another run in this folder meanwhile.")


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"Cannot use {path}: {error.strerror}.") from error
