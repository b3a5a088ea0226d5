"""The words of the command, sorted, and with their paths in the form that Hydra needs."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hydra._internal.utils import get_args_parser
from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Override, Quote, QuotedString
from hydra.errors import HydraException

from madiam.api.keywords import key_of
from madiam.errors import InputError
from madiam.settings import as_path

TRUST = "--trust-config"
RESULT_FOLDERS = ("hydra.run.dir", "hydra.sweep.dir", "hydra.launcher.submitit_folder")
SEARCH_PATH, FILE = "hydra.searchpath", "file://"


@dataclass
class Arguments:
    overrides: list[str]
    options: dict[str, Any]  # Hydra's, by their full names; a flag's value is True
    trusts_config: bool

    @classmethod
    def of(cls, words: Sequence[str], version: str) -> "Arguments":
        """Hydra's own parser reads them, so that an option is known here in every form that Hydra takes."""
        parser = get_args_parser()
        parser.prog = "madiam"
        parser.add_argument(TRUST, action="store_true")
        actions = {action.option_strings[0]: action for action in parser._actions if action.option_strings}
        actions.pop("--version").version = version  # type: ignore[attr-defined]
        found = vars(parser.parse_intermixed_args(words))
        options = {name: found[act.dest] for name, act in actions.items() if found[act.dest] not in (None, False)}
        trusts_config = options.pop(TRUST, False)
        if trusts_config and not {"--config-path", "--experimental-rerun"} & set(options):
            raise InputError(f"{TRUST} has no effect without --config-path.")
        if "--experimental-rerun" in options and not trusts_config:
            raise InputError(f"--experimental-rerun runs any code that its file holds. To allow that, add {TRUST}.")
        for option in {"--config-dir", "--config-path"} & set(options):
            options[option] = _config_folder(option, options[option])
        return cls([_with_plain_paths(override) for override in found["overrides"]], options, trusts_config)

    @property
    def folders(self) -> list[Path]:
        """Those with the user's own configs and models."""
        folders = [self.options.get("--config-dir"), self.options.get("--config-path") if self.trusts_config else None]
        for override in self.overrides:
            if key_of(override) == SEARCH_PATH:
                folders += [Path(place.removeprefix(FILE)).absolute() for place in _places(override)]
        return [folder for folder in folders if folder]

    def words(self, more_overrides: Sequence[str]) -> list[str]:
        """Hydra takes overrides only in one unbroken run."""
        options = (name if value is True else f"{name}={value}" for name, value in self.options.items())
        return [*self.overrides, *more_overrides, *options]


def _config_folder(option: str, path: str) -> Path:
    folder = as_path(path).absolute()
    if not folder.is_dir():
        raise InputError(f"There is no folder {path}.")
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
        return OverridesParser.create().parse_overrides([override])[0]
    except HydraException:
        return None


def _at_home(path: str) -> str:
    return str(as_path(path)) if path.startswith("~") else path


def _quoted(text: str) -> str:
    return QuotedString(text, Quote.single).with_quotes()
