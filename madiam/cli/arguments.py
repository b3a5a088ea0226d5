"""The words of the command, sorted, and with their paths in the form that Hydra needs."""

import argparse
import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hydra.core.override_parser.types import Override, Quote, QuotedString
from hydra.errors import HydraException

from madiam.api import hydra_internals
from madiam.api.keywords import user_folders
from madiam.config.shipped import COPY, SHIPPED
from madiam.errors import InputError
from madiam.settings import as_path, key_of

TRUST, DETAILS = "--trust-config", "--details"
# Ours, and those that Hydra documents, each with its short form.
FLAGS = (TRUST, DETAILS, "--hydra-help", "--resolve", "--run -r", "--multirun -m", "--shell-completion -sc")
OPTIONS = ("--package -p", "--config-path -cp", "--config-name -cn", "--config-dir -cd", "--experimental-rerun")
MODES = ("--run", "--multirun", "--cfg", "--info", "--shell-completion", COPY)
RESULT_FOLDERS = ("hydra.run.dir", "hydra.sweep.dir", "hydra.launcher.submitit_folder")
SEARCH_PATH, FILE = "hydra.searchpath", "file://"


@dataclass
class Arguments:
    overrides: list[str]
    options: dict[str, Any]  # Hydra's, by their full names; a flag's value is True
    trusts_config: bool
    shows_details: bool

    @classmethod
    def of(cls, words: Sequence[str], version: str) -> "Arguments":
        known, unknown = _parser(version).parse_known_intermixed_args(words)
        if unknown:
            raise InputError(
                f"There is no option {unknown[0]}. A setting has no dashes, as in model=netzero. See madiam --help."
            )
        found = vars(known)
        overrides = found.pop("overrides")
        options = {f"--{name.replace('_', '-')}": value for name, value in found.items() if value not in (None, False)}
        trusts_config, shows_details = options.pop(TRUST, False), options.pop(DETAILS, False)
        if len(modes := [mode for mode in MODES if mode in options]) > 1:
            raise InputError(f"{modes[0]} and {modes[1]} do not go together. Give one of them.")
        if COPY in options and (overrides or len(options) > 1):
            raise InputError(f"{COPY} runs nothing, so it takes no settings or other options.")
        if "--resolve" in options and "--cfg" not in options:
            raise InputError("--resolve has no effect without --cfg.")
        if trusts_config and not {"--config-path", "--experimental-rerun"} & set(options):
            raise InputError(f"{TRUST} has no effect without --config-path.")
        if "--experimental-rerun" in options and not trusts_config:
            raise InputError(f"--experimental-rerun runs any code that its file holds. To allow that, add {TRUST}.")
        for option in {"--config-dir", "--config-path"} & set(options):
            options[option] = _config_folder(option, options[option])
        return cls(list(map(_with_plain_paths, overrides)), options, trusts_config, shows_details)

    @property
    def folders(self) -> list[Path]:
        """The folders with the user's own configs and models."""
        folders = [self.options.get("--config-dir"), self.options.get("--config-path") if self.trusts_config else None]
        for override in self.overrides:
            if key_of(override) == SEARCH_PATH:
                folders += [Path(place.removeprefix(FILE)).absolute() for place in _places(override)]
        return [folder for folder in folders if folder]

    def words(self, more_overrides: Sequence[str]) -> list[str]:
        """Hydra takes overrides only in one unbroken run."""
        options = (name if value is True else f"{name}={value}" for name, value in self.options.items())
        return [*self.overrides, *more_overrides, *options]


def _parser(version: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("madiam", "madiam [key=value ...] [options]; see madiam --help", add_help=False)
    parser.add_argument("overrides", nargs="*")
    parser.add_argument("--version", action="version", version=version)
    parser.add_argument("--cfg", "-c", choices=("job", "hydra", "all"))
    parser.add_argument("--info", "-i", nargs="?", const="all")
    parser.add_argument(COPY, choices=SHIPPED)
    for names in FLAGS:
        parser.add_argument(*names.split(), action="store_true")
    for names in OPTIONS:
        parser.add_argument(*names.split())
    return parser


def _config_folder(option: str, path: str) -> Path:
    (folder,) = user_folders(path)
    if option == "--config-dir" and (folder / "config.yaml").exists():
        raise InputError(f"--config-dir would ignore {path}/config.yaml. To run that, use --config-path {path}.")
    return folder


def _with_plain_paths(override: str) -> str:
    """Hydra knows no `~`, and its grammar refuses many a legal name, or reads it as a number or a sweep."""
    key, equals, text = override.partition("=")
    if key_of(override) in RESULT_FOLDERS and equals:
        parsed = _parsed(override)
        value = parsed.value() if parsed and not parsed.is_sweep_override() else text
        path = value if isinstance(value, str) else text
        return f"{key}={_quoted(_at_home(path))}" if path else override
    if key_of(override) == SEARCH_PATH and (places := _places(override)):
        places = [FILE + _at_home(place.removeprefix(FILE)) if place.startswith(FILE) else place for place in places]
        return f"{key}=[{','.join(map(_quoted, places))}]"
    if text and os.path.exists(_at_home(text)) and not _parsed(override):  # noqa: PTH110  Path's raises on a long name
        return f"{key}={_quoted(text)}"
    return override


def _places(override: str) -> list[str]:
    value = parsed.value() if (parsed := _parsed(override)) else None
    return list(map(str, value)) if isinstance(value, list) else []


def _parsed(override: str) -> Override | None:
    try:
        return hydra_internals.parsed(override)
    except HydraException:
        return None


def _at_home(path: str) -> str:
    return str(as_path(path)) if path.startswith("~") else path


def _quoted(text: str) -> str:
    return QuotedString(text, Quote.single).with_quotes()
