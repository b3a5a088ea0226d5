"""The settings that a choice of config files has, read from those files with their comments."""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product, takewhile
from pathlib import Path
from typing import Any

from madiam.compat import BEFORE
from madiam.config import CONFIG_DIR
from madiam.config.ranges import Entry
from madiam.config.reading import misread_name, read, refuse_unpackaged, text_of
from madiam.errors import InputError
from madiam.settings import as_text, unquoted, values_of

GROUPS = ("model", "study", "scenario", "climate", "damage", "calibration")
PART, PARTS = "part", "parts"  # the group of which a run takes any number, and the section that lists them
FAMILY = "family"  # a model's file declares it last in its defaults list, and a derived model inherits it
SETTING_ONLY = ("scenario", "calibration", "variant")  # their files give values, and introduce no settings
LINK = re.compile(r"\$\{(?:oc\.select:(?P<key>[\w.]+),(?P<otherwise>.*)|(?P<plain>[\w.]+))\}")  # to another setting
CHOICE = re.compile(r"\$\{(?:oc\.select:)?(\w+)")  # in a defaults list: the option of another group


@dataclass
class Schema:
    """`entries` have the values of the chosen files as defaults. `choices` has only the groups that apply."""

    folders: Sequence[Path]
    choices: dict[str, str] = field(default_factory=dict)
    entries: dict[str, Entry] = field(default_factory=dict)
    nullable: set[str] = field(default_factory=set)
    files: list[Path] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    usual: dict[str, str] = field(default_factory=dict)  # the choices that the files would make by themselves
    parts: list[str] = field(default_factory=list)  # those added to what the other files bring, in order
    preset: dict[str, Any] = field(default_factory=dict)  # by `override` in a defaults list, and the family

    @classmethod
    def of(cls, chosen: Mapping[str, str], user_folders: Sequence[Path] = (), parts: Sequence[str] = ()) -> "Schema":
        """Follow the defaults lists as Hydra does. A group that is not in `chosen` takes its default."""
        schema = cls([CONFIG_DIR, *user_folders])
        schema._include("config", chosen)
        for part in parts:
            if f"{PARTS}.{part}._target_" not in schema.entries:
                schema.parts.append(part)
                schema._include(f"{PART}/{part}", chosen)
        schema.entries[f"model.{FAMILY}"] = Entry(f"model.{FAMILY}", schema.lineage("model")[-1])
        for key, entry in schema.entries.items():
            if isinstance(entry.default, str) and (link := LINK.fullmatch(entry.default)):
                source = schema.entries.get(link["key"] or link["plain"])
                schema.entries[key] = replace(
                    entry, default=source.default if source else _number_if_one(link["otherwise"])
                )
        return schema

    def find(self, name: str) -> Path | None:
        if ".." in Path(name).parts:  # a name in a saved config must not lead to a file beside it
            return None
        paths = (folder / f"{name}.yaml" for folder in self.folders)
        return next(filter(os.path.isfile, paths), None)  # Path's own raises on a long name

    def options(self, group: str) -> list[str]:
        return sorted({path.stem for folder in self.folders for path in (folder / group).glob("*.yaml")})

    def nearby(self, name: str) -> str:
        """Advice, with a leading space, if a missing file lies one folder below or above a user's."""
        places = (place for folder in self.folders[1:] for place in (folder.parent, *sorted(folder.glob("*/"))))
        found = next((place for place in places if Schema([place]).find(name)), None)
        return f" It is in {found}, so give that folder as --config-dir." if found else ""

    def lineage(self, group: str) -> list[str]:
        """The chosen option, and those of its group that it builds on. A model's ends at its family."""
        names = [self.choices[group], *(path.stem for path in self.files if path.parent.name == group)]
        names = list(dict.fromkeys(names))
        family = self.preset.get(FAMILY) if group == "model" else None
        return [*takewhile(lambda name: name != family, names), family] if family else names

    def scenarios(self) -> list[str]:
        """The scenarios that fit the chosen model."""
        lineage = set(self.lineage("model"))
        return [name for name in self.options("scenario") if lineage & (self._models_of(name) or lineage)]

    def names(self, key: str) -> list[str]:
        """A list such as model.lacks, which a file need not have."""
        return self.entries[key].names if key in self.entries else []

    def entry(self, key: str) -> Entry:
        """The entry of a setting, or of the list that `key` is an item of."""
        return self.entries.get(key) or self.entries[key.rpartition(".")[0]]

    def enclosing(self, key: str) -> Entry | None:
        """The setting that a key is, or is inside of, as tax.select.Region is."""
        outer = (key.rsplit(".", cut)[0] for cut in range(key.count(".") + 1))
        return next((self.entries[one] for one in outer if one in self.entries), None)

    def before(self) -> dict[str, Any]:
        """What earlier releases did without these settings. A user's setting of the same name is another matter."""
        shipped = {key for path in self.files if CONFIG_DIR in path.parents for key in read(path)[1]}
        return {key: value for key, value in BEFORE.items() if key in shipped and key in self.entries}

    def refuse_respelt(self, path: Path) -> None:
        """Refuse a file in which YAML changes a name, such as 2.10 or NO."""
        for key, entry in read(path)[1].items():
            if entry.respelt and (self.enclosing(key) or entry).takes_names:
                raise misread_name(entry.respelt[0], path)

    def _models_of(self, scenario: str, children: tuple[str, ...] = ()) -> set[str]:
        """The models that a scenario lists, or else the scenario that it builds on."""
        if scenario in children or not (path := self.find(f"scenario/{scenario}")):
            return set()
        defaults, entries = read(path)
        if "scenario.models" in entries:
            return set(entries["scenario.models"].names)
        parents = (item for item in defaults if isinstance(item, str))
        return {model for parent in parents for model in self._models_of(parent, (*children, scenario))}

    def _refuse_hidden(self, name: str, path: Path) -> None:
        """Hydra takes the first file of a name. A folder with a config.yaml stands in for ours, and hides nothing."""
        for folder in self.folders[1:]:
            other = folder / f"{name}.yaml"
            if other.is_file() and not (folder / "config.yaml").exists() and text_of(other) != text_of(path):
                raise InputError(f"{other} would be ignored, since {path} has the same name. Rename yours.")

    def _include(self, name: str, chosen: Mapping[str, str], parents: tuple[str, ...] = ()) -> None:
        path = self.find(name)
        if path is None or name in parents:
            return
        if CONFIG_DIR in path.parents:
            self._refuse_hidden(name, path)
        defaults, entries = read(path)
        own_group = name.partition("/")[0]
        if own_group == PART or own_group in {*GROUPS} & {key.partition(".")[0] for key in entries if "." in key}:
            refuse_unpackaged(path)
        self.files.append(path)
        self.warnings += [entry.warning for entry in entries.values() if entry.warning]
        for words, option in (pair for item in defaults if isinstance(item, dict) for pair in item.items()):
            if words.startswith("override ") or _group_of(words) == FAMILY:
                self.preset.setdefault(_group_of(words), option)
        folder, parents = name.rpartition("/")[0], (*parents, name)
        for item in defaults if "_self_" in defaults else [*defaults, "_self_"]:
            if item == "_self_":
                self.refuse_respelt(path)
                self._check_overruled(path, entries, parents)
                self._merge(entries, own_group, CONFIG_DIR in path.parents)
            elif isinstance(item, str):
                self._include(item[1:] if item.startswith("/") else f"{folder}/{item}", chosen, parents)
            else:
                ((words, option),) = item.items()
                if not words.startswith("override "):
                    self._choose(_group_of(words), option, chosen, parents)

    def _choose(self, group: str, option: Any, chosen: Mapping[str, str], parents: tuple[str, ...]) -> None:
        option = self.preset.get(group, option)
        if link := CHOICE.match(str(option)):
            option = (self.preset | self.choices).get(link[1])
            if link[1] in self.choices and not self.find(f"{group}/{option}"):
                self._check_lost_variant(group, link[1])
        elif group in GROUPS:
            self.usual[group] = option
            option = self.choices[group] = chosen.get(group, option)
        for one in option if isinstance(option, list) else [option]:
            self._include(f"{group}/{one}", chosen, parents)

    def _check_lost_variant(self, variants: str, group: str) -> None:
        """Hydra looks for a variant under the name of the chosen option, and not of those that it builds on."""
        option, *ancestors = self.lineage(group)
        own = self.find(f"{group}/{option}")
        paths = (path for ancestor in ancestors if (path := self.find(f"{variants}/{ancestor}")))
        if not own or not (lost := next(paths, None)) or lost in self.files:
            return
        text = (
            f"{group}={option} builds on {lost.stem}, but does not get its settings in {lost}. To inherit them, write "
            f"{variants}/{option}.yaml with the line `defaults: [{lost.stem}]`."
        )
        if group == "model":  # its scenario would be another than its name says
            raise InputError(text)
        if CONFIG_DIR not in own.parents and read(lost)[1].keys() - read(own)[1].keys():
            self.warnings.append(text)

    def _check_overruled(self, path: Path, entries: Mapping[str, Entry], parents: tuple[str, ...]) -> None:
        """A derived model and a part are read after the scenario, so their values would win."""
        scenario, groups = self.choices.get("scenario"), [parent.partition("/")[0] for parent in parents]
        if scenario == self.usual.get("scenario") or {"scenario", "study"} & set(groups):
            return
        files = [file for file in self.files if {"scenario", "variant"} & set(file.parts[-3:-1])]
        first = self.find(f"scenario/{scenario}")
        for file in files[files.index(first) :] if first in files else ():
            for key, theirs in read(file)[1].items():
                if key.startswith("scenario.") or entries.get(key, theirs).default == theirs.default:
                    continue
                if PART in groups and key not in self.entries:
                    raise InputError(
                        f"{file} sets {key}, which the part would set back. Let the scenario bring the part: put "
                        f"/{parents[groups.index(PART)]} in its defaults list, before _self_."
                    )
                self.warnings.append(
                    f"{path} sets {key} to {as_text(entries[key].default)}, which replaces the "
                    f"{as_text(theirs.default)} of scenario={scenario}."
                )

    def _merge(self, entries: Mapping[str, Entry], group: str, is_shipped: bool) -> None:
        for key, entry in entries.items():
            known, introduces = self.entries.get(key), group not in SETTING_ONLY or key.startswith(f"{group}.")
            if entry.allowed or (known is None and introduces):
                self.entries[key] = entry
                (self.nullable.add if entry.default is None else self.nullable.discard)(key)
            elif known and (is_shipped or introduces):  # values from a user's own scenario count as changed
                self.entries[key] = replace(known, default=entry.default)


def _group_of(words: str) -> str:
    """The group in an item of a defaults list, such as `optional /variant/base@_global_`."""
    return words.split()[-1].lstrip("/").partition("@")[0]


def chosen_in(config: Mapping[str, Any]) -> dict[str, str]:
    """The option of each group in a composed config."""
    return {g: str(own["name"]) for g in GROUPS if isinstance(own := config.get(g), Mapping) and "name" in own}


def parts_of(config: Mapping[str, Any]) -> list[str]:
    """The names of a run's parts, in the order in which they apply."""
    return list(map(str, parts)) if isinstance(parts := config.get(PARTS), Mapping) else []


def choices_in(overrides: Sequence[str]) -> Iterator[dict[str, str]]:
    """The option of each group that overrides name: once for a run, and for each combination of a sweep."""
    swept = {key: value.split(",") for key, value in values_of(overrides).items() if key in GROUPS}
    return (dict(zip(swept, map(unquoted, options), strict=True)) for options in product(*swept.values()))


def named_parts(overrides: Sequence[str]) -> list[str]:
    """Every part that overrides name, also in a list or a sweep."""
    values = (value for key, _, value in (one.lstrip("+").partition("=") for one in overrides) if key == PART)
    return [name for value in values for name in re.findall(r"[^\s\[\],'\"]+", value) if name != "null"]


def _number_if_one(value: Any) -> Any:
    """The fallback of a link is text, and may stand for a number."""
    try:
        return float(value) if isinstance(value, str) and value[:1] in "+-.0123456789" else value
    except ValueError:
        return value
