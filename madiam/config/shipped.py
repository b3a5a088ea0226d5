"""`madiam --copy examples`: the manual names these folders, and an installed madiam has them inside its package."""

import os
import shutil
from pathlib import Path

from madiam.config import CONFIG_DIR
from madiam.errors import InputError

COPY = "--copy"
SHIPPED = {name: CONFIG_DIR.parent / name for name in ("examples", "configs")}


def copy_here(name: str) -> None:
    if os.path.lexists(name):
        raise InputError(f"{name} exists here already, and is not overwritten.")
    shutil.copytree(SHIPPED[name], name, ignore=shutil.ignore_patterns("__pycache__"), copy_function=shutil.copyfile)
    print(f"Copied to {Path(name).absolute()}")
    if name == "configs":
        print("madiam does not read this copy. Save a changed file under a new name, in a folder for --config-dir.")


def how_to_get(path: Path) -> str:
    """Advice on a missing folder that the manual names, with a leading space."""
    top = next(iter(path.parts), "")
    return f" To get madiam's own, run: madiam {COPY} {top}" if top in SHIPPED and not Path(top).exists() else ""
