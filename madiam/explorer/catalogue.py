"""What the page may ask for: the config files that exist, and their declared settings within their ranges."""

import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from madiam.api.composing import case_of, composed, with_values
from madiam.compat import current_value
from madiam.config.check import COMPATIBILITY, RESTRICTIONS, fitting
from madiam.config.ranges import INTERVAL, Entry
from madiam.config.schema import PART, Schema, parts_of
from madiam.config.wording import Wording
from madiam.errors import InputError, did_you_mean
from madiam.explorer.controls import kind_of, offered, options_of
from madiam.settings import RUN_NAME, as_text, flatten
from madiam.studies.case import Case
from madiam.studies.command import for_the_shell

CHOSEN = ("model", "scenario", "climate", "damage")
MOST_ITEMS = 200  # of a list
ALIKE = ("report", RUN_NAME, *COMPATIBILITY)  # a run that differs in these is the same run


@dataclass(frozen=True)
class Question:
    """One run: a file for some of the groups, the settings given beside those, and the parts that are added."""

    choices: dict[str, str]
    values: dict[str, Any] = field(default_factory=dict)
    parts: list[str] = field(default_factory=list)

    @property
    def overrides(self) -> list[str]:
        groups, values = ([f"{key}={as_text(one)}" for key, one in own.items()] for own in (self.choices, self.values))
        return [*groups, *(f"+{PART}={as_text(part)}" for part in self.parts), *values]


class Catalogue:
    """The shipped configs, and those in a user's `folders`."""

    def __init__(self, folders: Sequence[Path] = ()) -> None:
        self.folders = tuple(folders)

    def question(self, asked: Mapping[str, Any]) -> Question:
        """Check what a page sent. Raises InputError for all that is not on offer."""
        choices, values, parts = asked.get("choices", {}), asked.get("values", {}), asked.get("parts", [])
        if not (isinstance(choices, dict) and isinstance(values, dict) and isinstance(parts, list)):
            raise InputError("A request has choices and values, each by name, and a list of parts.")
        schema = self._schema(choices)
        if parts:
            known = self._parts(schema)
            if unknown := [part for part in parts if part not in known]:
                raise InputError(
                    f"There is no part '{unknown[0]}' for this model.{did_you_mean(str(unknown[0]), known)}"
                )
            schema = Schema.of(schema.choices, self.folders, parts)
        entries, wording = offered(schema), Wording(schema.folders)
        for key, value in values.items():
            if key not in entries:
                raise InputError(f"{key} is not a setting that the explorer can change.{did_you_mean(key, entries)}")
            if value is not None or key not in schema.nullable:
                _refuse_unfit(entries[key], value, wording)
        return Question({group: choices[group] for group in CHOSEN if group in choices}, values, schema.parts)

    def case(self, question: Question) -> Case:
        """The case as the command would have it."""
        strings = replace(question, values={}).overrides
        config = composed(strings, self.folders)
        return case_of(with_values(config, question.values, strings, self.folders), self.folders)

    def lists(self, question: Question) -> dict[str, Any]:
        """The files to choose from, each with its title."""
        schema = self.schema(question)
        wording = Wording(schema.folders)

        def options(group: str, names: list[str]) -> list[dict[str, str]]:
            names = [name for name in names if wording.is_for(schema.lineage("model")[-1], group, name)]
            return [wording.option(schema, group, name) for name in wording.in_order(group, names)]

        groups = [
            {"group": group, "chosen": chosen, "options": options(group, self._options(schema, group))}
            for group in CHOSEN
            if (chosen := schema.choices.get(group))
        ]
        return {"groups": groups, "parts": options(PART, self._parts(self._schema(question.choices)))}

    def schema(self, question: Question) -> Schema:
        return Schema.of(question.choices, self.folders, question.parts)

    def command(self, arguments: Sequence[str]) -> str:
        words = ["madiam", *(word for folder in self.folders for word in ("--config-dir", str(folder))), *arguments]
        return for_the_shell(words)

    def question_of(self, config: Mapping[str, Any]) -> Question | None:
        """The controls of a saved run; None if they cannot say all of it. Nothing that its config names is loaded."""
        saved = {key: current_value(key, value) for key, value in flatten(config).items()}
        choices = {group: saved[f"{group}.name"] for group in CHOSEN if f"{group}.name" in saved}
        try:
            built_in = parts_of(self.case(self.question({"choices": choices})).settings.to_dict())
            asked = {"choices": choices, "parts": [part for part in parts_of(config) if part not in built_in]}
            case = self.case(self.question(asked))
            plain, saved = flatten(case.settings.to_dict()), case.schema.before() | saved
            values = {k: v for k, v in saved.items() if v != plain.get(k) and k not in ALIKE}
            return self.question(asked | {"values": values})
        except InputError:
            return None

    def _schema(self, choices: dict[str, Any]) -> Schema:
        """A name reaches the file system only once it has been found in a list."""
        if "model" not in choices or set(choices) - set(CHOSEN):
            raise InputError(f"Choose a model, and no group but {', '.join(CHOSEN)}.")
        schema, accepted = Schema.of({}, self.folders), {}
        for group in (group for group in CHOSEN if group in choices):
            if (option := choices[group]) not in (options := self._options(schema, group)):
                hint = f" Choose from: {', '.join(options)}." if options else ""
                raise InputError(f"There is no {group} '{option}' here.{hint}")
            accepted[group] = option
            schema = Schema.of(accepted, self.folders)
        return schema

    @staticmethod
    def _options(schema: Schema, group: str) -> list[str]:
        if group not in schema.choices:
            return []
        is_restricted = group == "scenario" or RESTRICTIONS.get(group) in schema.entries
        return fitting(schema, group) if is_restricted else schema.options(group)

    @staticmethod
    def _parts(schema: Schema) -> list[str]:
        """The parts that the model does not have already. Whether one fits is known only once the model is built."""
        if {"carbon_tax", "control_problem"} & set(schema.names("model.lacks")):
            return []
        added = {part: Schema.of(schema.choices, schema.folders[1:], [part]) for part in schema.options(PART)}
        own = {part: {key for key in other.entries if key.startswith(f"{part}.")} for part, other in added.items()}
        return [part for part in added if added[part].parts and not (own[part] and own[part] <= schema.entries.keys())]


def _refuse_unfit(entry: Entry, value: Any, wording: Wording) -> None:
    kind = kind_of(entry)
    if kind == "choice" and (isinstance(value, bool) or value not in options_of(entry)):
        raise InputError(f"{entry.key} must be {entry.allowed}.")
    if kind == "flag" and not isinstance(value, bool):
        raise InputError(f"{entry.key} must be true or false.")
    if kind == "list" and not (isinstance(value, list) and 0 < len(value) <= MOST_ITEMS):
        raise InputError(f"{entry.key} must be a list of 1 to {MOST_ITEMS} numbers.")
    for item in {"number": [value], "list": value}.get(kind, ()):
        if not (entry.admits(item) and abs(item) <= sys.float_info.max):
            raise InputError(_out_of_range(entry, item, wording))


def _out_of_range(entry: Entry, value: Any, wording: Wording) -> str:
    """In the unit of the page, which may be percent."""
    unit, power = wording.unit(entry)
    is_number = isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e300
    given = f"{value * 10**power:.10g}" if is_number else as_text(value)[:40]
    within = ""
    if match := INTERVAL.fullmatch(entry.allowed):
        lower, upper = (f"{end * 10**power:.10g}" for end in entry.interval)
        within = f" in the range {match['open']}{lower}, {upper}{match['close']} {unit}".rstrip()
    kind = "a whole number" if "whole" in entry.allowed else "a number"
    return f"{wording.label(entry.key)}: {entry.key} is {given}; it must be {kind}{within}."
