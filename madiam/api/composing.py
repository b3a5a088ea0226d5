"""From overrides to a checked case, by way of Hydra. The command and the Python functions share it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import RLock
from typing import TYPE_CHECKING, Any

import yaml
from hydra.errors import HydraException, OverrideParseException
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import OmegaConfBaseException

from madiam.api.hydra_internals import compose, copied
from madiam.api.spelling import for_hydra
from madiam.config.check import check, explain
from madiam.config.schema import PART
from madiam.errors import InputError, missing_extra
from madiam.plugins import Code, present_code
from madiam.settings import RUN_NAME, as_text

if TYPE_CHECKING:
    from madiam.studies.case import Case

LAUNCHER_MISSING = re.compile(r"Could not (?:find|load) 'hydra/launcher/(joblib|submitit_local|submitit_slurm)'")
HYDRA_IN_USE = RLock()  # its parser's cache is global, so threads take turns


def composed(overrides: Sequence[str], folders: Sequence[Path]) -> DictConfig:
    with HYDRA_IN_USE, explained(overrides, folders), _search_path(folders) as search:
        return compose([*for_hydra(overrides, folders), *search])


def with_values(
    config: DictConfig, values: Mapping[str, Any], overrides: Sequence[str], folders: Sequence[Path]
) -> DictConfig:
    """A copy of what `overrides` composed, with these values. They bypass Hydra's grammar, which cannot say all."""
    config = copied(config) if values else config
    with explained([*overrides, *(f"{key}=" for key in values)], folders):
        for key, value in values.items():
            OmegaConf.update(config, key, literal(value), merge=False)
    return config


def case_of(config: DictConfig, folders: Sequence[Path], code: Code | None = None, **circumstances: Any) -> Case:
    """`code` has the user's modules; by default as they are now."""
    with HYDRA_IN_USE, explained([], folders), _time_resolver(config):
        tree: Any = OmegaConf.to_container(config, resolve=True, throw_on_missing=True)
    settings, schema = check(tree, folders, code or present_code(folders))
    settings.changed -= {RUN_NAME}  # a name changes nothing in the model
    with HYDRA_IN_USE:  # two threads that import a large library at once may get half of it
        from madiam.studies.case import Case  # only now, so that a refusal does not wait for the numerical libraries

    return Case(settings, schema, **circumstances)


@contextmanager
def explained(overrides: Sequence[str], folders: Sequence[Path]) -> Iterator[None]:
    """Turn Hydra's refusals into ours."""
    try:
        yield
    except (HydraException, OmegaConfBaseException, yaml.YAMLError) as error:
        explain(overrides, folders)
        if isinstance(error, OverrideParseException):
            key, _, value = error.override.partition("=")
            raise InputError(f"Cannot read {error.override}. Put text in quotes, as in \"{key}='{value}'\".") from None
        if launcher := LAUNCHER_MISSING.search(str(error)):
            raise missing_extra(f"hydra/launcher={launcher[1]}", "launchers") from None
        if "Ambiguous value" in str(error) and f"'+{PART}=" in str(error):
            raise InputError(
                f"To combine parts, write +{PART}=a +{PART}=b. A comma sweeps them, which needs -m on the command "
                "line, or madiam.sweep in Python."
            ) from None
        if "Ambiguous value" in str(error):
            raise InputError(
                f"{str(error).splitlines()[0]}. A comma lists the values of a sweep, which needs -m on the command "
                "line, or madiam.sweep in Python. A decimal number takes a point."
            ) from None
        raise InputError(" ".join(str(error).partition("\n\n")[0].split())) from None


def literal(value: Any) -> Any:
    """Keep OmegaConf from reading `${...}` in a text as a link, and `???` as a missing value."""
    if isinstance(value, dict):
        return {key: literal(item) for key, item in value.items()}
    if isinstance(value, list):
        return [literal(item) for item in value]
    if value == "???":
        return "??${oc.select:_no_such_key_,?}"
    return re.sub(r"(\\*)\$\{", r"\1\1\\${", value) if isinstance(value, str) else value


@contextmanager
def _search_path(folders: Sequence[Path]) -> Iterator[list[str]]:
    """The override that adds the user's folders. Hydra cannot take a name with `${`, and gets a link to it."""
    with ExitStack() as stack:
        places = []
        for folder in folders:
            place = folder
            if "${" in str(folder):
                place = Path(stack.enter_context(TemporaryDirectory()), "configs")
                place.symlink_to(folder, target_is_directory=True)
            places.append(f"file://{place}")
        yield [f"hydra.searchpath={as_text(places)}"] if places else []


@contextmanager
def _time_resolver(config: DictConfig) -> Iterator[None]:
    """A user's config may have Hydra's ${now:...}. Resolvers are global, so the caller's own is left in place."""
    if OmegaConf.has_resolver("now") or "${now:" not in str(config):
        yield
        return
    OmegaConf.register_new_resolver("now", lambda pattern: datetime.now().strftime(pattern), use_cache=True)
    try:
        yield
    finally:
        OmegaConf.clear_resolver("now")
