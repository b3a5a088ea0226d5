"""What a Python call asks for: its strings and its keywords, sorted into choices of config files and plain values."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import islice
from numbers import Real
from pathlib import Path
from typing import Any

from madiam.api.parts import as_recorded
from madiam.config.ranges import LIST, LIST_OF_LISTS, Entry
from madiam.config.schema import GROUPS, PART, Schema, choices_in, named_parts
from madiam.config.shipped import how_to_get
from madiam.errors import InputError
from madiam.settings import as_path, as_text, key_of, settings_in

MOST_ITEMS = 100_000  # of one list
TAKES_TEXT = ("text", "file", "free", "")  # the ranges of such settings, beside "one of ..."


@dataclass(frozen=True)
class Request:
    """One run. Hydra reads `strings`; `values` are set afterwards, by their dotted keys."""

    strings: tuple[str, ...] = ()
    values: dict[str, Any] = field(default_factory=dict)

    def __add__(self, other: "Request") -> "Request":
        return Request(self.strings + other.strings, self.values | other.values)

    @property
    def overrides(self) -> list[str]:
        """The whole request, as on the command line."""
        return [*as_recorded(self.strings), *(f"{key}={as_text(value)}" for key, value in self.values.items())]


def user_folders(config_dir: str | Path | None) -> list[Path]:
    if config_dir is None:
        return []
    if not (folder := as_path(config_dir)).is_dir():
        raise InputError(f"There is no folder {config_dir}.{how_to_get(folder)}")
    return [folder.absolute()]


def refuse_unfit(strings: Sequence[object], keywords: Mapping[str, Any]) -> None:
    if wrong := [one for one in strings if not isinstance(one, str)]:
        advice = " Put ** before a mapping of settings." if isinstance(wrong[0], Mapping) else ""
        raise InputError(f"Each override is a string of its own, as in run('model=dice'); {wrong[0]!r} is not.{advice}")
    for one in map(str, (*strings, *keywords)):
        if one == "hydra" or one.lstrip("+").startswith(("hydra.", "hydra/", "-")):
            raise InputError(f"{one} is for the command line. In Python, save a result with result.save(folder).")


def is_group(key: str, folders: Sequence[Path]) -> bool:
    return key in (*GROUPS, PART) or any(any((folder / key).glob("*.yaml")) for folder in folders if key.isidentifier())


def split_groups(keywords: Mapping[str, Any], folders: Sequence[Path]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The choices, and the settings. `study={"name": "ensemble", "samples": 50}` has one of each."""
    choices, settings = {}, {}
    for key, value in keywords.items():
        if not is_group(key, folders):
            settings[key] = value
        elif not isinstance(value, Mapping):
            choices[key] = plain(value, key)
        else:
            settings[key] = {name: item for name, item in value.items() if name != "name"}
            if "name" in value:
                choices[key] = plain(value["name"], key)
    return choices, settings


def choice(group: str, option: Any) -> str:
    if group == PART and not isinstance(option, str):
        return f"+{PART}={as_text(option)}"
    if not isinstance(option, str):
        advice = " For several, use madiam.sweep." if isinstance(option, list) else ""
        raise InputError(f"{group} takes the name of one config file, and {option!r} is none.{advice}")
    return f"{group}={option}"


def schema_of(strings: Sequence[str], folders: Sequence[Path]) -> Schema:
    return Schema.of(next(choices_in(strings)), folders, named_parts(strings))


def dotted(tree: Mapping[Any, Any], known: Mapping[str, Entry]) -> list[tuple[str, Any]]:
    return [(key, plain(value, key)) for key, value in settings_in(tree, known)]


def setting(key: str, value: Any, known: Mapping[str, Entry]) -> Request:
    """Text stays text. But where a setting takes none, "100" or "0,50" is read as on the command line."""
    allowed = known[key].allowed if key in known else ""
    if isinstance(value, str) and allowed not in TAKES_TEXT and not allowed.startswith("one of"):
        return Request((f"{key}={value}",))
    if isinstance(value, list) and allowed not in ("free", "") and is_swept(value, known[key]):
        raise InputError(f"{key} takes one value in a run, and is {value}. To run each, use madiam.sweep.")
    return Request(values={key: value})


def is_swept(items: list[Any], entry: Entry | None) -> bool:
    """Whether a list holds several values of a setting, or is one."""
    if entry is None:
        return True
    inner = [item for item in items if isinstance(item, list)]
    if LIST_OF_LISTS in entry.alternatives:
        return None in items or any(isinstance(cell, list) for item in inner for cell in item)
    if inner or None in items:
        return True
    if entry.allowed == "free":
        return LIST not in entry.alternatives and all(isinstance(item, dict) for item in items)
    return not ("list" in entry.allowed or isinstance(entry.default, list) or LIST in entry.alternatives)


def refuse_twice(strings: Iterable[str], keys: Iterable[str]) -> None:
    """Of two strings the last wins, as on the command line. A keyword has no place in that order."""
    seen = set(map(key_of, strings)) - {PART}
    for key in keys:
        if key in seen:
            raise InputError(f"{key} is given twice.")
        seen.add(key)


def plain(value: Any, key: str) -> Any:
    """A value in the types that a config file has."""
    if hasattr(value, "tolist"):  # NumPy's numbers and arrays, and a pandas column
        value = value.tolist()
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, str | os.PathLike):
        return "".join(os.fsdecode(value))  # also of a subclass, which OmegaConf refuses
    if isinstance(value, Real | Decimal):
        return int(value) if isinstance(value, int) else float(value)
    if isinstance(value, Mapping):
        return {
            str(name) if isinstance(name, tuple) else plain(name, key): plain(item, key) for name, item in value.items()
        }
    if isinstance(value, Iterable) and not isinstance(value, bytes) and not hasattr(value, "columns"):
        items = [plain(item, key) for item in islice(value, MOST_ITEMS + 1)]
        if len(items) > MOST_ITEMS:
            raise InputError(f"{key} has more than {MOST_ITEMS:,} values, which is the limit.")
        if isinstance(value, set | frozenset):
            raise InputError(f"{key} is a set, which has no order. Give a list.")
        return items
    raise InputError(
        f"{key} is a {type(value).__name__}. Give a number, text, a path, True, False, None, a list or a dict. "
        "A table is given as the path of its file."
    )
