"""From a composed config to checked settings, or to a message that says what is wrong."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from madiam.compat import STUDY_LIST, current_value
from madiam.config import CONFIG_DIR, FREE_TO_CHANGE
from madiam.config.reading import read, refuse_unpackaged
from madiam.config.schema import (
    FAMILY,
    GROUPS,
    PART,
    PARTS,
    SETTING_ONLY,
    Schema,
    choices_in,
    chosen_in,
    named_parts,
    parts_of,
)
from madiam.errors import InputError, did_you_mean
from madiam.settings import Settings, as_text, key_of, settings_in

RESTRICTIONS = {"study": STUDY_LIST, "climate": "model.climates", "damage": "model.damages"}
# These keys say which choices go together, and change no number. The lists grow with releases.
COMPATIBILITY = (*RESTRICTIONS.values(), "scenario.models", f"model.{FAMILY}", "model.lacks", "study.needs")


def is_descriptive(key: str) -> bool:
    """Whether a key describes a group's file, and is no setting."""
    group, _, name = key.partition(".")
    if group == PARTS:
        return name.endswith("._target_")
    return key in COMPATIBILITY or (group in GROUPS and name in ("name", "_target_", "models"))


def shapes_results(key: str) -> bool:
    """Whether interrupted work needs the same value to go on."""
    return key not in (*FREE_TO_CHANGE, *COMPATIBILITY)


def check(config: Mapping[str, Any], user_folders: Sequence[Path] = (), code: Any = None) -> tuple[Settings, Schema]:
    chosen = chosen_in(config)
    if isinstance(config.get("model"), str):
        chosen["model"] = config["model"]
    elif "model" not in chosen or "_target_" not in config["model"]:
        raise InputError(
            "A model's config needs `# @package _global_` as its first line, model.name and model._target_."
        )
    schema = Schema.of(chosen, user_folders, parts_of(config))
    if schema.find(f"model/{chosen['model']}") is None:
        raise InputError(
            f"There is no model/{chosen['model']}.yaml. Give its folder with --config-dir, and see that model.name is "
            "the name of that file."
        )
    if renamed := [group for group in GROUPS if isinstance(config.get(group), str)]:
        raise InputError(
            f"A stored config has its {renamed[0]} fixed. Change single settings, or start from the groups."
        )
    for part in schema.parts:
        if f"{PARTS}.{part}._target_" not in schema.entries:
            raise InputError(
                f"There is no {PART}/{part}.yaml that gives {PARTS}.{part}._target_. Give its folder with "
                "--config-dir, and see that a part has the name of its file."
            )
    _refuse_unfit_choices(schema, chosen)

    values, changed = {}, set()
    for key, value in settings_in(config, schema.entries):
        if key not in schema.entries:
            if key in COMPATIBILITY or (key.partition(".")[0] in ("scenario", "calibration") and is_descriptive(key)):
                continue  # in a stored config: of an earlier release, or of a user's file that is no longer at hand
            _refuse_misplaced(key, user_folders)
            raise InputError(_unknown(key, schema))
        entry = schema.entries[key]
        values[key] = (replace(entry, default=None) if key in schema.nullable else entry).checked(
            current_value(key, value)
        )
        if value != entry.default and not is_descriptive(key):
            changed.add(key)
    schema.warnings += _fitted_before(schema, {key: value for key, value in values.items() if key not in changed})
    # A stored config may be older than a setting. What it did then is no change that the user made.
    values = {key: entry.default for key, entry in schema.entries.items()} | schema.before() | values
    return Settings(Settings(config).replace(values).to_dict(), frozenset(changed), code=code), schema


def explain(overrides: Sequence[str], user_folders: Sequence[Path] = ()) -> None:
    """Hydra could not compose these overrides. Raise InputError with the reason, if it is one that we know."""
    overrides = [override for override in overrides if not override.startswith("~")]
    if words := [key_of(override) for override in overrides if "=" not in override]:
        raise InputError(_no_setting(words[0], Schema([CONFIG_DIR, *user_folders])))
    for chosen in choices_in(overrides):
        schema = Schema.of(chosen, user_folders, named_parts(overrides))
        for group in sorted(chosen, key=GROUPS.index):
            if group in schema.choices and chosen[group] not in schema.options(group):
                valid = schema.scenarios() if group == "scenario" else schema.options(group)
                hint = schema.nearby(f"{group}/{chosen[group]}") or did_you_mean(chosen[group], valid)
                raise InputError(f"There is no {group} '{chosen[group]}'.{hint} Choose from: {', '.join(valid)}.")
        _refuse_unfit_choices(schema, chosen)
        for key in map(key_of, overrides):
            if not (schema.enclosing(key) or key in (*GROUPS, PART) or key.startswith(("hydra.", "hydra/"))):
                raise InputError(_unknown(key, schema))


def fitting(schema: Schema, group: str) -> list[str]:
    """The options of a group that go with the chosen model."""
    if group == "scenario":
        return schema.scenarios()
    found = []
    for option in schema.options(group):
        with suppress(InputError):  # a broken file says so when it is chosen
            if fits(Schema.of(schema.choices | {group: option}, schema.folders[1:]), group):
                found.append(option)
    return found


def fits(schema: Schema, group: str) -> bool:
    """Whether the chosen option of a group goes with the chosen model. Each counts as what it builds on, too."""
    if group == "scenario":
        return "scenario.models" not in schema.entries or bool(
            {*schema.lineage("model")} & {*schema.names("scenario.models")}
        )
    if (restriction := RESTRICTIONS.get(group)) in schema.entries:
        return bool({*schema.lineage(group)} & {*schema.names(restriction)})
    return group != "study" or not _unmet_needs(schema)


def _unmet_needs(schema: Schema) -> list[str]:
    return [need for need in schema.names("study.needs") if need in schema.names("model.lacks")]


def _refuse_unfit_choices(schema: Schema, chosen: Mapping[str, str]) -> None:
    model = f"model={schema.choices['model']}"
    for group, option in chosen.items():
        if group not in schema.choices:
            raise InputError(f"{model} has no {group} to choose. Its groups are: {', '.join(schema.choices)}.")
        if not fits(schema, group):
            unmet = _unmet_needs(schema) if group == "study" else []
            reason = f": it needs a {unmet[0].replace('_', ' ')}" if unmet else ""
            if group == "scenario":
                reason = f": it is for model={' or '.join(schema.names('scenario.models'))}"
            valid = ", ".join(fitting(schema, group))
            raise InputError(f"{group}={option} does not apply to {model}{reason}. Choose from: {valid}.")


def _fitted_before(schema: Schema, unchanged: Mapping[str, Any]) -> list[str]:
    """A calibration builds on our defaults, and may lie in the folder of a run that is older than one of them."""
    warnings = []
    for path in schema.files:
        if CONFIG_DIR not in path.parents and (saved := path.parents[1] / ".hydra/config.yaml").is_file():
            newer = {key: then for key, then in schema.before().items() if key not in read(saved)[1]}
            if words := [f"{key}={as_text(then)}" for key, then in newer.items() if unchanged.get(key, then) != then]:
                warnings.append(
                    f"{path} was fitted by a release that lacked some of today's settings. To run the model that was "
                    f"fitted, give {' '.join(words)}."
                )
    return warnings


def _refuse_misplaced(key: str, user_folders: Sequence[Path]) -> None:
    """A key such as scenario.tax.factor comes from a file that lacks its first line, or from one with no name."""
    group, _, rest = key.partition(".")
    for path in (path for folder in user_folders if group in GROUPS for path in sorted(folder.glob(f"{group}/*.yaml"))):
        if "." in rest and rest in read(path)[1]:
            refuse_unpackaged(path)
    for path in (path for folder in user_folders for path in sorted(folder.glob("*/*.yaml"))):
        owner, entries = path.parent.name, {}
        with suppress(InputError):
            entries = read(path)[1]
        name = f"{PARTS}.{path.stem}._target_" if owner == PART else f"{owner}.name"
        if owner in (*GROUPS, PART) and owner not in SETTING_ONLY and key in entries and name not in entries:
            raise InputError(f"{path} brings the new setting {key}, so it must give {name} too.")


def _no_setting(word: str, schema: Schema) -> str:
    groups = [group for group in (*GROUPS, PART) if word in schema.options(group)]
    hint = f"Did you mean {groups[0]}={word}?" if groups else "See madiam --help."
    return f"'{word}' is not of the form key=value, with no spaces. {hint}"


def _unknown(key: str, schema: Schema) -> str:
    keys = [name for name in schema.entries if not is_descriptive(name)]
    top, section = key.partition(".")[0], key.rpartition(".")[0]
    hint = _nearest(key, [*keys, *schema.choices, PART])
    is_new_section = not any(name.startswith(f"{top}.") for name in schema.entries)
    without_parts = {*_keys(schema, {}), *schema.entries}
    for part in schema.options(PART):
        added = [name for name in _keys(schema, {}, [part]) if name not in without_parts and not is_descriptive(name)]
        if key in added or (is_new_section and any(name.startswith(f"{top}.") for name in added)):
            return f"{key} is a setting only with the part {part}. Add +{PART}={part}."
    if is_new_section:
        # The nearest name would be another policy: a tax is no subsidy.
        hint = _elsewhere(key, "model", schema) or hint
    if section == "study" and (elsewhere := _elsewhere(key, "study", schema)):
        return f"{key} is not a setting of study={schema.choices['study']}.{elsewhere}"
    if siblings := [name.partition(".")[2] for name in keys if name.startswith(f"{section or key}.")]:
        listing = f"The {section or key} settings are: {', '.join(siblings)}."
    else:
        listing = f"Its settings are under: {', '.join(dict.fromkeys(name.partition('.')[0] for name in keys))}."
    owner = section if section in schema.choices else "model"
    return f"{key} is not a setting of {owner}={schema.choices[owner]}.{hint} {listing}"


def _nearest(key: str, keys: Sequence[str]) -> str:
    """A shared section makes any two keys look alike, so within it the last names must be alike too."""
    section, _, last = key.rpartition(".")
    split = {name: name.rpartition(".") for name in keys}
    likely = [
        name for name, (own, _, end) in split.items() if own != section or last in end or did_you_mean(last, [end])
    ]
    same_name = [name for name in keys if split[name][2] == last or _words(name) == _words(key)]
    return did_you_mean(key, likely) or (f" Did you mean {same_name[0]}?" if same_name else "")


def _words(key: str) -> list[str]:
    """The words of a key, which warming_limit and limits.warming share."""
    return sorted(word.removesuffix("s") for word in re.split(r"[._]", key))


def _elsewhere(key: str, group: str, schema: Schema) -> str:
    """The other options of a group that have this setting."""
    found = [option for option in schema.options(group) if key in _keys(schema, {group: option})]
    return f" It is one of {group}={' or '.join(found)}." if found else ""


def _keys(schema: Schema, choice: Mapping[str, str], parts: Sequence[str] = ()) -> list[str]:
    """The settings that a run of this model would have with another choice, or with parts."""
    with suppress(InputError):  # a broken file says so when it is chosen
        return list(Schema.of({"model": schema.choices["model"], **choice}, schema.folders[1:], parts).entries)
    return []
