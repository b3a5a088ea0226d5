"""What sets a run apart from its model's plain scenario, so that no two different runs go by one name."""

import os
from collections.abc import Mapping
from typing import Any

from madiam.config import CONFIG_DIR, FREE_TO_CHANGE
from madiam.config.check import is_descriptive
from madiam.config.schema import PART, SETTING_ONLY, Schema, chosen_in, parts_of, read
from madiam.config.sources import digest
from madiam.settings import RUN_NAME, as_path, as_text, settings_in


def identity(config: Mapping[str, Any], schema: Schema | None = None, in_sweep: bool = False) -> dict[str, Any]:
    """A summary's `changes`, and its `run_name` if one is given. Without a schema, the shipped configs are plain."""
    chosen = chosen_in(config)
    found = _changes(config, schema or Schema.of(chosen, parts=parts_of(config))) if "model" in chosen else {}
    if not (name := config.get(RUN_NAME)):
        return {"changes": found}
    # All jobs of a sweep may have been given the one name.
    return {"changes": found, RUN_NAME: with_changes(name, found) if in_sweep else name}


def with_changes(name: str, changes: Mapping[str, str]) -> str:
    return f"{name} with {' '.join(f'{key}={value}' for key, value in changes.items())}" if changes else name


def _changes(config: Mapping[str, Any], schema: Schema) -> dict[str, str]:
    own = {group: option for group, option in schema.choices.items() if group not in ("model", "scenario")}
    groups = {group: option for group, option in own.items() if option != schema.usual[group]}
    if schema.parts:
        groups[PART] = as_text(schema.parts if len(schema.parts) > 1 else schema.parts[0])
    defaults = {key: entry.default for key, entry in schema.entries.items()}
    for path in schema.files:  # a user's own scenario is plain too
        if path.parent.name in SETTING_ONLY and CONFIG_DIR not in path.parents:
            defaults |= {key: entry.default for key, entry in read(path)[1].items()}

    values = {}
    for key, value in settings_in(config, defaults):
        if key not in FREE_TO_CHANGE and not is_descriptive(key) and value != defaults.get(key):
            is_file = key in schema.entries and schema.entries[key].allowed in ("file", "free")
            values[key] = as_text(_canonical(value, is_file))
    return groups | dict(sorted(values.items()))


def _canonical(value: Any, may_be_file: bool) -> Any:
    """50.0 is 50, and a file goes by its name and a digest of its content."""
    if isinstance(value, Mapping):
        return {name: _canonical(item, False) for name, item in value.items()}
    if isinstance(value, list):
        return [_canonical(item, may_be_file) for item in value]
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return int(value)
    if isinstance(value, str) and may_be_file and (os.sep in value or value.endswith((".yaml", ".yml"))):
        path = as_path(value)
        if found := digest(path) or digest(path / "paths.csv"):
            return f"{path.name}@{found[:8]}"
    return value
