"""Hydra merges the same files once, and not for each job or call. It still applies and checks every override.

A merged config is used again only while each file that went into it has the same text, and each that was missing
still is. The `${...}` in it are left open, so they follow the overrides.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from copy import deepcopy
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from hydra._internal import config_loader_impl
from hydra._internal.config_loader_impl import ConfigLoaderImpl
from hydra._internal.defaults_list import DefaultsList, Overrides, create_defaults_list
from hydra.core.config_store import ConfigStore
from hydra.core.override_parser.types import Override, OverrideType
from hydra.errors import HydraException
from omegaconf import DictConfig, Node, OmegaConf

from madiam.config.hydra_fixes import TEXT, FileConfigSource, hydra_fixed
from madiam.config.text import text_of

MOST_KEPT = 64
RESOLVER = re.compile(r"\$\{(?!oc\.select:)[^}]*:")  # as in ${oc.env:MODEL}, which may choose another file next time

_merge = ConfigLoaderImpl._compose_config_from_defaults_list


class _Files(list[Any]):
    """Hydra's list of the files to merge, and what came of merging them."""

    merged: DictConfig | None = None


@dataclass(frozen=True)
class _Kept:
    plan: DefaultsList
    texts: dict[str, str | None]  # of every config that was looked for; None if it is in no folder
    stored: list[Any]  # the configs that code has given to Hydra

    def is_current(self, repo: Any) -> bool:
        return list(map(id, self.stored)) == list(map(id, _stored())) and all(
            _text(name, repo) == text for name, text in self.texts.items()
        )


_kept: dict[tuple[Any, ...], _Kept] = {}


@contextmanager
def merging_once() -> Iterator[None]:
    """Hydra with its faults mended, and keeping what it has merged. It has no option for that."""
    with hydra_fixed(), ExitStack() as stack:
        for owner, name, ours in (
            (config_loader_impl, "create_defaults_list", _plan_for_any_choice),
            (ConfigLoaderImpl, "_compose_config_from_defaults_list", _merged),
            (DictConfig, "__deepcopy__", copied),
        ):
            stack.callback(setattr, owner, name, getattr(owner, name))
            setattr(owner, name, ours)
        yield


def copied(node: Any, memo: object = None) -> Any:
    """What OmegaConf's `deepcopy` gives, in a fifth of its time. Hydra copies a config several times for each job."""
    twin, metadata = object.__new__(type(node)), object.__new__(type(node._metadata))
    own, resolved = vars(twin), node._metadata.resolver_cache
    vars(metadata).update(vars(node._metadata), flags=dict(node._metadata.flags))
    metadata.resolver_cache = deepcopy(resolved) if resolved else defaultdict(dict)
    own.update(vars(node), _metadata=metadata, _flags_cache=None)

    def adopted(child: Node) -> Any:
        vars(new := copied(child))["_parent"] = twin
        return new

    if isinstance(content := own.get("_content"), dict):
        own["_content"] = {key: adopted(child) for key, child in content.items()}
    elif isinstance(content, list):
        own["_content"] = list(map(adopted, content))
    elif content is not None and isinstance(content, Node):  # of a union of types
        own["_content"] = adopted(content)
    return twin


def _plan_for_any_choice(repo: Any, overrides_list: list[Override], **how: Any) -> DefaultsList:
    """Hydra first composes a sweep without the swept files, which may be the only ones to have a key that is set.

    So such a key is let in there. It is checked when the jobs are composed.
    """
    plan = _plan(repo, overrides_list=overrides_list, **how)
    if not any(one.is_sweep_override() and repo.group_exists(one.key_or_group) for one in overrides_list):
        return plan
    let_in = [
        replace(one, type=OverrideType.FORCE_ADD)
        if one.type == OverrideType.CHANGE and not one.is_hydra_override()
        else one
        for one in plan.config_overrides
    ]
    return replace(plan, config_overrides=let_in)


def _plan(
    repo: Any, config_name: str | None, overrides_list: list[Override], prepend_hydra: bool, skip_missing: bool
) -> DefaultsList:
    """Which files are merged. That depends on the overrides that choose files, and not on those that set values."""
    values = Overrides(repo, overrides_list).config_overrides
    choices = tuple(one.input_line for one in overrides_list if not (one in values or one.is_sweep_override()))
    sources = tuple((source.provider, source.full_path()) for source in repo.get_sources())
    key = (config_name, prepend_hydra, choices, sources)
    kept = _kept.pop(key, None)
    if kept is None or not kept.is_current(repo):
        try:
            plan = create_defaults_list(repo, config_name, overrides_list, prepend_hydra, skip_missing=False)
        except HydraException:
            if not skip_missing:
                raise
            return create_defaults_list(repo, config_name, overrides_list, prepend_hydra, skip_missing)
        read = {name.removeprefix("config_path="): found for name, found in repo.cache.items()}
        in_package = any(who.startswith("hydra.searchpath") and not path.startswith("file:") for who, path in sources)
        if in_package or RESOLVER.search(str([choices, *(found.defaults_list for found in read.values() if found)])):
            return plan
        texts = {name: found and found.header.get(TEXT) for name, found in read.items()}
        kept = _Kept(replace(plan, defaults=_Files(plan.defaults)), texts, _stored())
    _kept[key] = kept
    if len(_kept) > MOST_KEPT:
        del _kept[next(iter(_kept))]
    return replace(kept.plan, config_overrides=values)


def _merged(loader: ConfigLoaderImpl, defaults: list[Any], repo: Any) -> Any:
    if not isinstance(defaults, _Files):
        return _merge(loader, defaults, repo)
    if defaults.merged is None:
        defaults.merged = _merge(loader, defaults, repo)
        OmegaConf.clear_cache(defaults.merged)  # or ${now:...} would stand still
    return copied(defaults.merged)


def _text(name: str, repo: Any) -> str | None:
    folders = (source for source in repo.get_sources() if isinstance(source, FileConfigSource))
    paths = (Path(source.path, source._normalize_file_name(name)) for source in folders)
    return next((text_of(path) for path in paths if path.is_file()), None)


def _stored(group: Mapping[str, Any] | None = None) -> list[Any]:
    items = (ConfigStore.instance().repo if group is None else group).values()
    return [one for item in items for one in (_stored(item) if isinstance(item, dict) else [item])]
