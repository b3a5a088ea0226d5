"""Overrides in the spelling that makes Hydra read what was typed. Its grammar would turn the name 1.10 into 1.1."""

import re
import sys
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path

from madiam.api.hydra_internals import parsed
from madiam.api.parts import with_parts_joined
from madiam.config.ranges import Entry
from madiam.config.schema import GROUPS, Schema, choices_in, named_parts
from madiam.errors import InputError
from madiam.settings import as_text, unquoted, values_of

QUOTED = r"""'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|\$\{[^}]*\}"""
NO_TEXT = r"[-+]?(?:[\d_]*\.?[\d_]+\.?(?:e[-+]?[\d_]+)?|inf|nan)|true|false"  # what Hydra may read as no text
WORD = re.compile(rf"{QUOTED}|(?P<before>(?:^|[\[{{(,:])\s*)(?P<word>{NO_TEXT})(?=\s*(?P<after>$|[\]}}),:]))", re.I)
MOST_SCHEMAS = 200  # of a sweep's combinations of files, in which a setting is looked up


def for_hydra(overrides: Sequence[str], user_folders: Sequence[Path]) -> list[str]:
    spelt = with_parts_joined(as_typed(overrides, user_folders), user_folders)
    _refuse_misread_files(spelt, user_folders)
    return spelt


def as_typed(overrides: Sequence[str], user_folders: Sequence[Path]) -> list[str]:
    """Each override with quotes around the names that look like numbers."""
    for override in overrides:
        _refuse_without_asserts(override)
    return [_with_names_quoted(override, overrides, user_folders) for override in overrides]


def _refuse_without_asserts(override: str) -> None:
    """Hydra reads range(...) and {a:1} inside `assert` statements."""
    if sys.flags.optimize and re.search(r"(?<!\\)[({]", re.sub(QUOTED, "", override)):
        raise InputError(
            f"Hydra cannot read {override} while Python runs with -O or PYTHONOPTIMIZE. Run it without them."
        )


def _with_names_quoted(override: str, overrides: Sequence[str], folders: Sequence[Path]) -> str:
    key, equals, value = override.partition("=")
    name = key.lstrip("+")
    if name in GROUPS and value.lower() == "null":
        raise InputError(f"{name} takes the name of a config file, and cannot be null.")
    words = [
        found for found in WORD.finditer(value) if found["word"] and (name in GROUPS or _may_change(found["word"]))
    ]
    if not words or name.startswith(("hydra", "~")) or value.lstrip().startswith("range("):
        return override
    entry = _entry(name, overrides, folders)
    for found in reversed(words):
        word, is_key = found["word"], found["after"] == ":"
        if is_key and value.lstrip().startswith(("{", "[")) and found["before"].strip() in ("{", ","):
            if as_text(parsed(f"key={word}").value()) != word:
                raise InputError(
                    f"Hydra would not keep the name {word} in {override}. Give {name} in a config file or as a "
                    f"keyword in Python, with '{word}' in quotes."
                )
        elif (name in GROUPS or entry.takes_names) and _stands_alone(found, value):
            value = f"{value[: found.start('word')]}'{word}'{value[found.end('word') :]}"
    return f"{key}{equals}{value}"


def _may_change(word: str) -> bool:
    """A whole number in its usual spelling stays what it was."""
    return not re.fullmatch(r"0|-?[1-9]\d*|true|false", word)


def _stands_alone(found: re.Match[str], value: str) -> bool:
    """A colon outside a mapping is part of a name, as in 1.5:fast."""
    return found["after"] != ":" and (found["before"].strip() != ":" or value.lstrip().startswith(("{", "[{")))


def _entry(key: str, overrides: Sequence[str], folders: Sequence[Path]) -> Entry:
    found = (schema.enclosing(key) for schema in _schemas(overrides, folders))
    return next(filter(None, found), Entry(key, None, allowed="free"))


def _refuse_misread_files(overrides: Sequence[str], folders: Sequence[Path]) -> None:
    """A file that gives no name, or is of a user's own group, leaves no trace by which it could be checked later."""
    own = {key: value for key, value in values_of(overrides).items() if key.isidentifier() and key not in GROUPS}
    names = [f"{group}/{unquoted(option)}" for group, value in own.items() for option in value.split(",")]
    for schema in _schemas(overrides, folders) if folders else ():
        for path in filter(None, map(schema.find, names)):
            schema.refuse_respelt(path)


def _schemas(overrides: Sequence[str], folders: Sequence[Path]) -> Iterator[Schema]:
    """A schema for each choice of files that these overrides ask for."""
    for chosen in islice(choices_in(overrides), MOST_SCHEMAS):
        yield Schema.of(chosen, folders, named_parts(overrides))
