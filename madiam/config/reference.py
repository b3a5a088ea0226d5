"""The settings reference, written from the comments of the config files. `make docs` saves it."""

from madiam.config import CONFIG_DIR
from madiam.config.ranges import Entry
from madiam.config.schema import read

GROUPS = ("model", "common", "climate", "damage", "calibration", "study")
LONGEST_DEFAULT = 48
INTRODUCTION = """# Settings

Written by `make docs` from the files in `configs/`; edit those, not this page. Each table has the settings that
one file introduces. Later files may replace a default: a model's, its calibration's and its scenario's, in that
order. `madiam model=dice2023 --cfg job` prints the values that a run would use.

A range in square brackets includes its ends. A setting that has no effect on a run is refused.
"""


def reference() -> str:
    paths = [CONFIG_DIR / "config.yaml", *(p for group in GROUPS for p in sorted((CONFIG_DIR / group).glob("*.yaml")))]
    parts = [INTRODUCTION]
    for path in paths:
        defaults, entries = read(path)
        if rows := [_row(entry) for entry in entries.values() if entry.meaning]:
            names = [item for item in defaults if isinstance(item, str) and item != "_self_"]
            includes = [name[1:] if name.startswith("/") else f"{path.parent.name}/{name}" for name in names]
            parts.append(f"## {path.relative_to(CONFIG_DIR).with_suffix('').as_posix()}\n")
            parts += [f"It also has the settings of {', '.join(includes)}.\n"] if includes else []
            parts.append(
                "\n".join(["| Setting | Default | Unit | Range | Meaning |", "|---|---|---|---|---|", *rows, ""])
            )
    return "\n".join(parts)


def _row(entry: Entry) -> str:
    default = {"None": "null", "True": "true", "False": "false"}.get(str(entry.default), str(entry.default))
    if len(default) > LONGEST_DEFAULT or "${" in default:
        default = "see the file"
    cells = (f"`{entry.key}`", default, entry.unit.strip("-"), entry.allowed, entry.meaning)
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


if __name__ == "__main__":
    print(reference(), end="")
