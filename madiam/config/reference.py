"""The settings reference, written from the comments of the config files. `make docs` saves it."""

from functools import cache
from pathlib import Path
from typing import Any

from madiam.config import CONFIG_DIR
from madiam.config.check import fits
from madiam.config.ranges import Entry
from madiam.config.schema import PART, Schema, read

GROUPS = ("model", "common", "climate", "damage", "calibration", PART, "study")
LONGEST_DEFAULT = 48
INTRODUCTION = """# Settings

Written by `make docs` from the files in `configs/`; edit those, not this page. Each table has the settings that
one file introduces. A default is the value that a plain run uses, once its model, calibration and default scenario
have had their say. Where models differ, each value is followed by its models. Another scenario may change it:
`madiam model=dice2023 scenario=base --cfg job` prints the values that a run would use.

A range in square brackets includes its ends. A setting that has no effect on a run is refused.
"""


def reference() -> str:
    paths = [CONFIG_DIR / "config.yaml", *(p for group in GROUPS for p in sorted((CONFIG_DIR / group).glob("*.yaml")))]
    parts = [INTRODUCTION]
    for path in paths:
        defaults, entries = read(path)
        if rows := [_row(entry, _users(path)) for entry in entries.values() if entry.meaning]:
            names = [item for item in defaults if isinstance(item, str) and item != "_self_"]
            includes = [name[1:] if name.startswith("/") else f"{path.parent.name}/{name}" for name in names]
            parts.append(f"## {path.relative_to(CONFIG_DIR).with_suffix('').as_posix()}\n")
            parts += [f"It also has the settings of {', '.join(includes)}.\n"] if includes else []
            parts.append(
                "\n".join(["| Setting | Default | Unit | Range | Meaning |", "|---|---|---|---|---|", *rows, ""])
            )
    return "\n".join(parts)


@cache
def _users(path: Path) -> dict[str, Schema]:
    """The settings of each model that can use this file, with the file chosen if it is an option of a group."""
    group, users = path.parent.name, {}
    choice, parts = ({}, [path.stem]) if group == PART else ({} if group == "model" else {group: path.stem}, [])
    for model in Schema.of({}).options("model"):
        schema = Schema.of({"model": model} | choice, parts=parts)
        if path in schema.files and fits(schema, group):
            users[model] = schema
    return users


def _row(entry: Entry, users: dict[str, Schema]) -> str:
    models: dict[str, list[str]] = {}
    for model, schema in users.items():
        models.setdefault(_text(schema.entries[entry.key].default), []).append(model)
    default = "; ".join(f"{text} ({', '.join(names)})" if len(models) > 1 else text for text, names in models.items())
    cells = (f"`{entry.key}`", default, entry.unit.strip("-"), entry.range, entry.meaning)
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


def _text(default: Any) -> str:
    text = {"None": "null", "True": "true", "False": "false"}.get(str(default), str(default))
    return "see the file" if len(text) > LONGEST_DEFAULT else text


if __name__ == "__main__":
    print(reference(), end="")
