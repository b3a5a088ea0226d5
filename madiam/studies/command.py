"""The command that runs a study's answer as a plain solve."""

import re
import shlex
import sys
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from madiam.config import CONFIG_DIR
from madiam.config.schema import PART, Schema
from madiam.settings import as_text
from madiam.studies.case import Case

PLAIN_WORD = re.compile(r"[\w=./:+-]+")


def command(case: Case, answer: Mapping[str, Any], without: Collection[str] = (), options: Sequence[str] = ()) -> str:
    """The case's choices and changed settings, less those in `without`. `answer` adds to them or replaces them."""
    schema = case.schema
    chosen = {group: option for group, option in schema.choices.items() if group != "study"}
    usual = Schema.of({"model": chosen["model"]}, schema.folders[1:]).choices | {
        "model": Schema.of({}).choices["model"]
    }
    groups = {group: option for group, option in chosen.items() if option != usual.get(group)}
    older = {key for key in schema.before() if case.settings[key] != schema.entries[key].default}
    changed = [key for key in sorted(case.settings.changed | older) if not key.startswith(("study.", "report"))]
    overrides = groups | {key: case.settings[key] for key in changed if key not in without} | dict(answer)
    words = [f"{key}={value if key in chosen else as_override(value)}" for key, value in overrides.items()]
    names = [f"{group}/{option}" for group, option in groups.items() if group not in answer or group == "model"]
    words[len(groups) : len(groups)] = [f"+{PART}={part}" for part in schema.parts]
    files = map(schema.find, [*names, *(f"{PART}/{part}" for part in schema.parts)])
    if folders := list(dict.fromkeys(path.parents[1] for path in files if path and CONFIG_DIR not in path.parents)):
        words.append(f"hydra.searchpath={as_override([f'file://{folder}' for folder in folders])}")
    return for_the_shell(["madiam", *words, *options])


def for_the_shell(words: Sequence[str]) -> str:
    """The words as they are typed on this system. On Windows, cmd and PowerShell both take double quotes."""
    if sys.platform != "win32":
        return shlex.join(words)
    quoted = (re.sub(r'(\\*)("|\Z)', lambda m: m[1] * 2 + m[2] * 2, word) for word in words)
    return " ".join(word if PLAIN_WORD.fullmatch(word) else f'"{q}"' for word, q in zip(words, quoted, strict=True))


def as_override(value: Any) -> str:
    return as_text(value, double_quotes=sys.platform != "win32")
