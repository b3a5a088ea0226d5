"""The fitted values as a config file, and the command that uses it."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from madiam.config import CONFIG_DIR
from madiam.config.schema import read
from madiam.settings import Settings, flatten
from madiam.studies.case import Case
from madiam.studies.command import command

NAME = "calibrated"
SENSITIVITY, OWN_SENSITIVITY = "climate.sensitivity", "calibration.niccs_sensitivity"


def as_settings(case: Case, fitted: Mapping[str, float]) -> dict[str, Any]:
    """By the keys of the configs: an item of a list brings the whole list."""
    settings = case.settings.replace(fitted)
    return {key: settings[key] for key in (case.schema.entry(name).key for name in fitted)}


def config_file(case: Case, values: Mapping[str, Any]) -> tuple[str, str, str]:
    """The file's path in the run's folder, its text, and the command."""
    of_parts = {key: value for key, value in values.items() if key in _settings_of_parts(case)}
    values = {key: value for key, value in values.items() if key not in of_parts}
    group, base = _group(case, values), {}
    source = case.schema.find(f"{group}/{case.schema.choices.get(group)}")
    # A user's own calibration or scenario is copied in, so that the run's folder has all that it needs.
    if source and (CONFIG_DIR in source.parents or (group == "model" and source.stem != NAME)):
        base = {"defaults": [source.stem, "_self_"]}
    elif source:
        base = yaml.safe_load(source.read_text(encoding="utf-8"))
    own: dict[str, Any] = {f"{group}.name": NAME} | dict(values)
    if group == "scenario":
        own["scenario.models"] = [case.schema.choices["model"]]
    elif group == "calibration" and SENSITIVITY in own and case.settings.climate.name.startswith("niccs"):
        own[OWN_SENSITIVITY] = own.pop(SENSITIVITY)  # so that it is not handed to another climate

    tree = Settings(base).replace(own).to_dict()
    text = yaml.safe_dump(tree, sort_keys=False, allow_unicode=True)
    if (value := tree.get("calibration", {}).get("niccs_sensitivity")) is not None:
        line, allowed = f"niccs_sensitivity: {value!r}", case.schema.entry(SENSITIVITY).allowed
        text = text.replace(line, f"{line}  # K | {allowed} | The default of {SENSITIVITY} in NICCS")
    choices = ", ".join(f"{name}={option}" for name, option in case.schema.choices.items() if name != "study")
    header = f"# @package _global_\n# Fitted with {choices}: {', '.join([*values, *of_parts])}.\n"

    in_file = {*values, *(key for key, value in flatten(base).items() if case.settings.get(key) == value)}
    in_file |= {OWN_SENSITIVITY} if SENSITIVITY in values else set()
    folder = str(case.folder or Path("FOLDER"))
    words = command(case.with_settings(of_parts), {group: NAME}, in_file, ["--config-dir", folder])
    return f"{group}/{NAME}.yaml", header + text, words


def _settings_of_parts(case: Case) -> set[str]:
    """A part's file comes last and would replace these, so the command gives them as overrides."""
    files = (case.schema.find(f"part/{name}") for name in case.schema.parts)
    return {key for file in files if file for key in read(file)[1]}


def _group(case: Case, values: Mapping[str, Any]) -> str:
    """A calibration serves every scenario. It cannot hold a policy, nor a value that the scenario would override."""
    scenario = case.schema.find(f"scenario/{case.schema.choices.get('scenario')}")
    policies = {case.schema.entry(key).key for key in case.model.neutral_values if key in case.parameters}
    taken = policies | set(read(scenario)[1] if scenario else ())
    if "calibration" in case.schema.choices and not taken & set(values):
        return "calibration"
    return "scenario" if scenario else "model"
