"""All that madiam knows of the internals of Hydra and OmegaConf. If they are not as expected, it uses stock Hydra.

Our loader is a subclass of Hydra's. It reads a file however it was saved, and merges the same files once for all jobs
and calls. Calls from Python use it directly, and change none of Hydra's global state, which may be the caller's. Only
the command, which has its process to itself, swaps names in Hydra.

Stock Hydra gives the same configs. It is slower, and needs UTF-8 files that begin with their `# @package` line.
"""

import argparse
import inspect
import os
import re
import sys
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from copy import copy, deepcopy
from dataclasses import dataclass, replace
from functools import cache, lru_cache, reduce
from importlib import import_module
from io import StringIO
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import hydra
from hydra import version
from hydra.core.config_store import ConfigStore
from hydra.core.global_hydra import GlobalHydra
from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Override, OverrideType
from hydra.core.singleton import Singleton
from hydra.errors import HydraException
from hydra.plugins.config_source import ConfigLoadError, ConfigResult
from hydra.types import RunMode
from omegaconf import DictConfig, Node, OmegaConf, open_dict

from madiam.config import CONFIG_DIR
from madiam.config.reading import package_of, text_of

HYDRA_VERSION = "1.3"
MOST_KEPT = 256
RESOLVER = re.compile(r"\$\{(?!oc\.select:)[^}]*:")  # as in ${oc.env:MODEL}, which may choose another file next time
TEXT = "text"  # in the header of a loaded config: its file's text, by which an edit is noticed later

# What we call or override below hydra._internal, with its arguments.
LOADER, REPOSITORY = "config_loader_impl:ConfigLoaderImpl", "config_repository:ConfigRepository"
FILE_SOURCE = "core_plugins.file_config_source:FileConfigSource"
EXPECTED = {
    LOADER: "config_search_path",
    f"{LOADER}.load_configuration": "self config_name overrides run_mode from_shell validate_sweep_overrides",
    f"{LOADER}.validate_sweep_overrides_legal": "overrides run_mode from_shell",
    f"{LOADER}._parse_overrides_and_create_caching_repo": "self config_name overrides",
    f"{LOADER}._compose_config_from_defaults_list": "self defaults repo",
    f"{LOADER}._apply_overrides_to_config": "overrides cfg",
    "config_loader_impl:get_overrides_dirname": "overrides exclude_keys item_sep kv_sep",
    f"{REPOSITORY}.initialize_sources": "self config_search_path",
    f"{REPOSITORY}.get_schema_source": "self",
    f"{FILE_SOURCE}.load_config": "self config_path",
    f"{FILE_SOURCE}._normalize_file_name": "filename",
    "hydra:ConfigLoaderImpl": "config_search_path",
    "utils:create_config_search_path": "search_path_dir",
}
NODE_FIELDS = {"_metadata", "_parent", "_flags_cache", "_content"}


def _internal(name: str) -> Any:
    """What `module:name` is below hydra._internal. If it is gone, a plain class that can still be subclassed."""
    module, _, path = name.partition(":")
    try:
        return reduce(getattr, path.split("."), import_module(f"hydra._internal.{module}"))
    except (ImportError, AttributeError):
        return object


@cache
def is_as_expected() -> bool:
    arguments = {name: " ".join(inspect.signature(_internal(name)).parameters) for name in EXPECTED}
    is_known_version = hydra.__version__.startswith(f"{HYDRA_VERSION}.")
    return is_known_version and arguments == EXPECTED and set(vars(DictConfig({}))) == NODE_FIELDS


def compose(overrides: Sequence[str]) -> DictConfig:
    """The config for a call from Python, without Hydra's own settings."""
    if not is_as_expected():
        with _callers_hydra_set_aside(), hydra.initialize_config_dir(str(CONFIG_DIR), version_base=HYDRA_VERSION):
            return hydra.compose("config", list(overrides))
    version_base = version.getbase()
    try:
        loader = Loader(_internal("utils:create_config_search_path")(str(CONFIG_DIR)))
        config = loader.load_configuration("config", list(overrides), RunMode.RUN, from_shell=False)
    finally:
        if version.getbase() is version.__compat_version__:  # Hydra takes this where nobody has chosen one
            version.VersionBase.instance().version_base = version_base
    with open_dict(config):
        del config["hydra"]
    return config


@contextmanager
def for_the_command() -> Iterator[None]:
    """Within this, `hydra.main` uses our loader. A launcher hands that loader on to its processes."""
    swaps: list[tuple[Any, str, Any]] = []
    if is_as_expected():
        swaps += [
            (sys.modules["hydra._internal.hydra"], "ConfigLoaderImpl", Loader),
            (DictConfig, "__deepcopy__", _copy),
        ]
    if sys.version_info >= (3, 14) and _internal("utils:argparse") is argparse:
        lenient = SimpleNamespace(**vars(argparse) | {"ArgumentParser": _ArgumentParser})
        swaps.append((sys.modules["hydra._internal.utils"], "argparse", lenient))
    with ExitStack() as stack:
        for owner, name, ours in swaps:
            stack.callback(setattr, owner, name, getattr(owner, name))
            setattr(owner, name, ours)
        yield


def copied(config: DictConfig) -> DictConfig:
    return _copy(config) if is_as_expected() else deepcopy(config)


@lru_cache(maxsize=1024)
def parsed(override: str) -> Override:
    return OverridesParser.create().parse_overrides([override])[0]


class _ArgumentParser(argparse.ArgumentParser):
    """From Python 3.14 a help must be text, and that of Hydra's --shell-completion is not."""

    def add_argument(self, *names: Any, **options: Any) -> argparse.Action:
        if not isinstance(options.get("help", ""), str):
            options["help"] = "Install or uninstall shell completion, as in -sc install=bash"
        return super().add_argument(*names, **options)


class _FileSource(_internal(FILE_SOURCE)):  # type: ignore[misc]
    """Hydra's own misses `# @package` after a comment, a byte-order mark or `---`, and reads only UTF-8."""

    def file(self, config_path: str) -> Path:
        return Path(self.path, self._normalize_file_name(config_path))

    def load_config(self, config_path: str) -> ConfigResult:
        text = text_of(path := self.file(config_path))
        config, header = _copy(_loaded(text, path)), {"package": package_of(text), TEXT: text}
        return ConfigResult(self.provider, self.full_path(), config, header)


@lru_cache(maxsize=256)
def _loaded(text: str, path: Path) -> Any:
    stream = StringIO(text)
    stream.name = str(path)  # for YAML's messages
    return OmegaConf.load(stream)


class _NoSchemas:
    def load_config(self, config_path: str) -> None:
        raise ConfigLoadError(config_path)


class _Repository(_internal(REPOSITORY)):  # type: ignore[misc]
    sources: list[Any]

    def initialize_sources(self, config_search_path: Any) -> None:
        super().initialize_sources(config_search_path)
        self.sources = [_FileSource(s.provider, s.path) if s.scheme() == "file" else s for s in self.sources]

    def __deepcopy__(self, memo: object) -> "_Repository":
        """Hydra copies it for each call, only to give the copy a new list of sources."""
        return copy(self)

    def get_schema_source(self) -> _NoSchemas:
        """Hydra would check our config.yaml against a schema that the caller has stored under the same name."""
        return _NoSchemas()


@dataclass(frozen=True)
class _Merged:
    """A config without the overrides of values. Its `${...}` are left open, so they follow those overrides."""

    config: DictConfig
    texts: dict[str, str | None]  # of every config that was looked for; None if it is in no folder
    stored: list[Any]  # the configs that code has given to Hydra

    def is_current(self, sources: Sequence[Any]) -> bool:
        return list(map(id, self.stored)) == list(map(id, _stored())) and all(
            _text(name, sources) == text for name, text in self.texts.items()
        )


_kept: dict[tuple[Any, ...], _Merged] = {}


class Loader(_internal(LOADER)):  # type: ignore[misc]
    """Keeps what the files merge to, and applies the overrides of values to a copy."""

    def __init__(self, config_search_path: Any) -> None:
        super().__init__(config_search_path)
        self.repository = _Repository(config_search_path)
        self._read: dict[str, Any] = {}  # the configs that the last merge looked for, by name

    def load_configuration(
        self,
        config_name: str | None,
        overrides: list[str],
        run_mode: RunMode,
        from_shell: bool = True,
        validate_sweep_overrides: bool = True,
    ) -> DictConfig:
        given = list(map(parsed, overrides))
        if validate_sweep_overrides:
            self.validate_sweep_overrides_legal(given, run_mode, from_shell)
        search_path = [str(one.input_line) for one in given if one.key_or_group == "hydra.searchpath"]
        _, repo = self._parse_overrides_and_create_caching_repo(config_name, search_path)
        choices, values, sweeps_files = search_path, [], False
        for one in given:
            if one.is_sweep_override():
                sweeps_files |= repo.group_exists(one.key_or_group)
            elif repo.group_exists(one.key_or_group) and not isinstance(one.value(), dict):
                choices.append(str(one.input_line))
            else:
                values.append(one)
        try:
            config = _copy(self._merged(config_name, choices, repo.get_sources()))
        except HydraException:  # a sweep may yet fill in a group that has no default
            if run_mode is RunMode.RUN:
                raise
            return super().load_configuration(config_name, overrides, run_mode, from_shell, validate_sweep_overrides)
        self._apply_overrides_to_config(list(map(_let_in, values)) if sweeps_files else values, config)
        _record(given, config.hydra)
        return config

    def _merged(self, config_name: str | None, choices: list[str], sources: Sequence[Any]) -> DictConfig:
        key = (config_name, tuple(choices), tuple((source.provider, source.full_path()) for source in sources))
        kept = _kept.pop(key, None)
        if kept is None or not kept.is_current(sources):
            config = super().load_configuration(config_name, choices, RunMode.RUN)
            OmegaConf.clear_cache(config)  # or ${now:...} would stand still
            read, self._read = self._read, {}  # a launcher pickles this loader
            in_package = any(s.provider.startswith("hydra.searchpath") and s.scheme() != "file" for s in sources)
            if in_package or RESOLVER.search(str([choices, *(one.defaults_list for one in read.values() if one)])):
                return config
            kept = _Merged(config, {name: one and one.header.get(TEXT) for name, one in read.items()}, _stored())
        _kept[key] = kept
        if len(_kept) > MOST_KEPT:
            del _kept[next(iter(_kept))]
        return kept.config

    def _compose_config_from_defaults_list(self, defaults: list[Any], repo: Any) -> Any:
        self._read = {name.removeprefix("config_path="): found for name, found in repo.cache.items()}
        return super()._compose_config_from_defaults_list(defaults, repo)


def _let_in(override: Override) -> Override:
    """Hydra first composes a sweep without the swept files, which may be the only ones to have a key that is set.

    The key is checked when the jobs are composed.
    """
    is_change = override.type == OverrideType.CHANGE and not override.is_hydra_override()
    return replace(override, type=OverrideType.FORCE_ADD) if is_change else override


def _record(overrides: Sequence[Override], own: DictConfig) -> None:
    """Hydra's own settings that follow from the overrides or from the process."""
    task = [one for one in overrides if not one.is_hydra_override()]
    own.overrides.task = [one.input_line for one in task]
    own.overrides.hydra = [one.input_line for one in overrides if one.is_hydra_override()]
    dirname = _internal("config_loader_impl:get_overrides_dirname")
    own.job.override_dirname = dirname(task, **own.job.config.override_dirname)
    own.runtime.cwd = str(Path.cwd())
    with open_dict(own):
        own.job.env_set.update({name: os.environ[name] for name in own.job.env_copy})


def _text(name: str, sources: Sequence[Any]) -> str | None:
    paths = (source.file(name) for source in sources if isinstance(source, _FileSource))
    return next((text_of(path) for path in paths if path.is_file()), None)


def _stored(group: Mapping[str, Any] | None = None) -> list[Any]:
    items = (ConfigStore.instance().repo if group is None else group).values()
    return [one for item in items for one in (_stored(item) if isinstance(item, dict) else [item])]


def _copy(node: Any, memo: object = None) -> Any:
    """What OmegaConf's `deepcopy` gives, in a fifth of its time. Hydra copies a config several times for each job."""
    clone, metadata = object.__new__(type(node)), object.__new__(type(node._metadata))
    own, resolved = vars(clone), node._metadata.resolver_cache
    vars(metadata).update(vars(node._metadata), flags=dict(node._metadata.flags))
    metadata.resolver_cache = deepcopy(resolved) if resolved else defaultdict(dict)
    own.update(vars(node), _metadata=metadata, _flags_cache=None)

    def adopted(child: Node) -> Any:
        vars(new := _copy(child))["_parent"] = clone
        return new

    if isinstance(content := own.get("_content"), dict):
        own["_content"] = {key: adopted(child) for key, child in content.items()}
    elif isinstance(content, list):
        own["_content"] = list(map(adopted, content))
    elif content is not None and isinstance(content, Node):  # of a union of types
        own["_content"] = adopted(content)
    return clone


@contextmanager
def _callers_hydra_set_aside() -> Iterator[None]:
    """Stock Hydra keeps its application, version base, job name and resolvers in globals."""
    instances, resolvers = getattr(Singleton, "_instances", {}), getattr(DictConfig, "_resolvers", {})
    own = [cls for cls in instances if cls is GlobalHydra or cls.__name__ in ("VersionBase", "JobRuntime")]
    theirs, their_resolvers = {cls: instances.pop(cls) for cls in own}, dict(resolvers)
    try:
        yield
    finally:
        instances.update(theirs)
        resolvers.clear()
        resolvers.update(their_resolvers)
