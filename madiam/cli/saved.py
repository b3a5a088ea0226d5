"""Repeating a run from its saved config. That file may be a stranger's, so it is plain data and nothing more.

Hydra never sees its folder: it gets the values from here, once they are checked. docs/results.md has the rules.
"""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import yaml
from hydra.core.config_store import ConfigStore

from madiam.api.composing import literal
from madiam.cli.arguments import TRUST, Arguments
from madiam.cli.messages import say
from madiam.compat import current_name
from madiam.config import CONFIG_DIR
from madiam.config.reading import text_of
from madiam.config.scalars import Loader
from madiam.config.schema import GROUPS, PART, PARTS, Schema, chosen_in, named_parts, parts_of, read
from madiam.errors import InputError
from madiam.settings import Settings, key_of

NAME = "saved_run"
FOR_HYDRA = ("defaults", "hydra")
MOST_DEPTH = 20
CONSENT = f"If you would run a program from the author of this file, add {TRUST}."
NOT_SAVED = f"No saved run has that. {CONSENT}"


def hand_to_hydra(arguments: Arguments) -> None:
    """Replace --config-path by the values that its file holds."""
    folder, name = arguments.options.pop("--config-path"), arguments.options.get("--config-name", "config")
    path = folder / (name if name.endswith((".yaml", ".yml")) else f"{name}.yaml")
    if not path.is_file():
        hint = f" Give {folder / '.hydra'}." if (folder / ".hydra" / path.name).is_file() else ""
        raise InputError(f"{folder} holds no {path.name}.{hint}")
    tree, given = _plain_data(path), [key_of(override) for override in arguments.overrides]
    Schema.of(chosen_in(tree), arguments.folders, parts_of(tree)).refuse_respelt(path)
    _refuse_groups(arguments.overrides, arguments.folders)
    if again := [part for part in named_parts(arguments.overrides) if part in parts_of(tree)]:
        raise InputError(f"{path} has the part {again[0]} already, with its settings. Leave it out of the command.")
    for key, value in _leaves(tree):
        if key.rpartition(".")[2] == "_target_" and key not in given and not is_known(key, value, arguments.folders):
            raise InputError(
                f"{path}: {key} is {value}, which is not one of madiam's. If that is your own code, give its folder "
                f"with --config-dir. {CONSENT}"
            )
        if "${" in str(value) and key not in given:
            say(f"In {path}, the ${{...}} of {key} stays text: a saved config is plain data.")
    _leave_out_scheduler(tree, given)
    _make_room(tree, arguments.overrides)
    own = yaml.safe_load(text_of(CONFIG_DIR / "config.yaml"))
    defaults = [item for item in own["defaults"] if item == "_self_" or not set(item) & set(GROUPS)]
    ConfigStore.instance().store(NAME, {"defaults": defaults, "hydra": own["hydra"]} | literal(tree))
    arguments.options["--config-name"] = NAME


def is_known(key: str, target: Any, user_folders: Sequence[Path]) -> bool:
    """Whether a config of ours or the user's has this target under this key, or it is in a module of the user's.

    A name that merely begins with `madiam.` is not enough: our modules hold much that is no model, and imported names.
    """
    if not isinstance(target, str) or not all(part.isidentifier() for part in target.split(".")):
        return False
    module = target.rpartition(".")[0].replace(".", "/")
    if any((folder / f"{module}{end}").is_file() for folder in user_folders for end in (".py", "/__init__.py")):
        return bool(module)
    files = [path for folder in (CONFIG_DIR, *user_folders) for path in folder.glob("*/*.yaml")]
    group = PART if key.startswith(f"{PARTS}.") else key.partition(".")[0]
    entries = (read(path)[1].get(key) for path in files if path.parent.name in (group, "model", "scenario", "common"))
    return any(entry and current_name(str(entry.default)) == current_name(target) for entry in entries)


def _plain_data(path: Path) -> dict[str, Any]:
    text, depth = text_of(path), 0
    try:
        for event in yaml.parse(text, yaml.SafeLoader):
            depth += isinstance(event, yaml.CollectionStartEvent) - isinstance(event, yaml.CollectionEndEvent)
            if isinstance(event, yaml.AliasEvent) or getattr(event, "tag", None) or depth > MOST_DEPTH:
                raise InputError(f"{path} has a YAML alias, a tag or over {MOST_DEPTH} levels. {NOT_SAVED}")
        tree = yaml.load(text, Loader)
    except (yaml.YAMLError, ValueError) as error:
        raise InputError(f"{path} is not valid YAML: {' '.join(str(error).split())}") from error
    tree = tree if isinstance(tree, dict) else {}
    if keys := [key for key in tree if key in FOR_HYDRA]:
        raise InputError(f"{path} has `{keys[0]}`, by which a config can run code. {NOT_SAVED}")
    if keys := [key for key in tree if "." in str(key)]:
        raise InputError(f"{path} has the key {keys[0]}. Write each part of it on a level of its own.")
    if not isinstance(tree.get("model"), dict):
        raise InputError(f"{path} is not the saved config of a run: it names no model.")
    return tree


def _leaves(node: Any, key: str = "") -> Iterator[tuple[str, Any]]:
    """Every value at any depth, in lists too."""
    if isinstance(node, dict | list) and not key.endswith("_target_"):
        for name, child in node.items() if isinstance(node, dict) else enumerate(node):
            yield from _leaves(child, f"{key}.{name}" if key else str(name))
    else:
        yield key, node


def _refuse_groups(overrides: Sequence[str], user_folders: Sequence[Path]) -> None:
    """But a file of the user's may be laid over the saved values, as in +scenario=mine."""
    for override in overrides:
        group, option = key_of(override), override.partition("=")[2]
        if group in GROUPS and not (override[0] == "+" and Schema(user_folders).find(f"{group}/{option}")):
            raise InputError(
                f"A stored config has its {group} fixed. Change single settings, or start from the groups."
            )


def _leave_out_scheduler(tree: dict[str, Any], given: Sequence[str]) -> None:
    """A scheduler's answers are run as code here, so only the user names one."""
    study = tree.get("study")
    if isinstance(study, dict) and study.get("scheduler") is not None and "study.scheduler" not in given:
        say("The saved run used a dask scheduler. This one runs on this machine, unless you give study.scheduler.")
        study["scheduler"] = None
        study.pop("worker_wait", None)


def _make_room(tree: dict[str, Any], overrides: Sequence[str]) -> None:
    """Hydra overrides only what is there, and a setting may be newer than the file. Unknown ones are refused later."""
    for override in overrides:
        key = key_of(override)
        if "=" in override and override[0] not in "+~" and not key.startswith("hydra") and key not in Settings(tree):
            *sections, last = key.split(".")
            node = tree
            for section in sections:
                node = node.setdefault(section, {}) if isinstance(node, dict) else node
            if isinstance(node, dict):
                node[last] = None
