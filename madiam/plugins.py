"""Finding what a config names by `_target_`: a model, a climate, a damage function or a study."""

import sys
from collections.abc import Iterable
from importlib import import_module
from pathlib import Path
from typing import Any

from madiam.errors import InputError
from madiam.settings import Settings


def make_importable(user_folders: Iterable[Path]) -> None:
    sys.path += [str(folder) for folder in user_folders if str(folder) not in sys.path]


def target(section: Settings) -> Any:
    name = section["_target_"]
    module, _, attribute = str(name).rpartition(".")
    try:
        found = import_module(module) if module else None
    except ModuleNotFoundError as error:
        raise InputError(f"{section.prefix}_target_ is {name}, but there is no module {error.name}.") from error
    if not hasattr(found, attribute):
        raise InputError(f"{section.prefix}_target_ is {name}, which does not exist. Write it as module.function.")
    return getattr(found, attribute)
