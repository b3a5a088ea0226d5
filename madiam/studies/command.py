"""The command that runs a study's answer as a plain solve."""

import json
import shlex
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from madiam.config import CONFIG_DIR
from madiam.config.schema import Schema
from madiam.studies.case import Case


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
    files = [
        schema.find(f"{group}/{option}") for group, option in groups.items() if group not in answer or group == "model"
    ]
    if folders := list(dict.fromkeys(path.parents[1] for path in files if path and CONFIG_DIR not in path.parents)):
        words.append(f"hydra.searchpath={as_override([f'file://{folder}' for folder in folders])}")
    return shlex.join(["madiam", *words, *options])


def as_override(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{" + ",".join(f"{key}:{as_override(item)}" for key, item in value.items()) + "}"
    is_word = isinstance(value, str) and value.isidentifier() and value.isascii()
    return value if is_word else json.dumps(value, separators=(",", ":"), ensure_ascii=False)
