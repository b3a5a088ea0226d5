"""What the page may ask for: the config files that exist, and their declared settings within their ranges."""

import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import takewhile
from pathlib import Path
from typing import Any

from madiam.api.composing import case_of, composed, with_values
from madiam.compat import current_value
from madiam.config.check import RESTRICTIONS
from madiam.config.ranges import Entry
from madiam.config.schema import Schema
from madiam.errors import InputError, did_you_mean
from madiam.explorer.controls import controls, kind_of, offered, options_of
from madiam.settings import RUN_NAME, as_text, flatten
from madiam.studies.case import Case
from madiam.studies.command import for_the_shell

CHOSEN = ("model", "scenario", "climate", "damage")
ALIKE = ("report", RUN_NAME, "scenario.models", *RESTRICTIONS.values())  # a run that differs in these is the same run


@dataclass(frozen=True)
class Question:
    """One run: a file for some of the groups, and the settings that differ from what those give."""

    choices: dict[str, str]
    values: dict[str, Any] = field(default_factory=dict)

    @property
    def overrides(self) -> list[str]:
        return [f"{key}={as_text(value)}" for key, value in (self.choices | self.values).items()]


class Catalogue:
    """The shipped configs, and those in a user's `folders`."""

    def __init__(self, folders: Sequence[Path] = ()) -> None:
        self.folders = tuple(folders)

    def question(self, asked: Mapping[str, Any]) -> Question:
        """Check what a page sent. Raises InputError for all that is not on offer."""
        choices, values = asked.get("choices", {}), asked.get("values", {})
        if not (isinstance(choices, dict) and isinstance(values, dict)):
            raise InputError("A request has choices and values, each by name.")
        schema = self._schema(choices)
        entries = offered(schema)
        for key, value in values.items():
            if key not in entries:
                raise InputError(f"{key} is not a setting that the explorer can change.{did_you_mean(key, entries)}")
            if value is not None or key not in schema.nullable:
                _refuse_unfit(entries[key], value)
        return Question({group: choices[group] for group in CHOSEN if group in choices}, values)

    def case(self, question: Question) -> Case:
        """As the command would have it."""
        strings = tuple(Question(question.choices).overrides)
        config = composed(strings, self.folders)
        return case_of(with_values(config, question.values, strings, self.folders), self.folders)

    def form(self, question: Question) -> dict[str, Any]:
        """The lists and controls for these choices."""
        case = self.case(Question(question.choices))
        schema = case.schema
        groups = [
            {"group": group, "chosen": chosen, "options": self._options(schema, group), "about": _about(schema, group)}
            for group in CHOSEN
            if (chosen := schema.choices.get(group))
        ]
        return {"groups": groups, "controls": controls(case.settings, schema)}

    def command(self, arguments: Sequence[str]) -> str:
        words = ["madiam", *(word for folder in self.folders for word in ("--config-dir", str(folder))), *arguments]
        return for_the_shell(words)

    def question_of(self, config: Mapping[str, Any]) -> Question | None:
        """The controls of a saved run; None if they cannot say all of it. Nothing that its config names is loaded."""
        saved = {key: current_value(key, value) for key, value in flatten(config).items()}
        choices = {group: saved[f"{group}.name"] for group in CHOSEN if f"{group}.name" in saved}
        try:
            case = self.case(self.question({"choices": choices}))
            plain, saved = flatten(case.settings.to_dict()), case.schema.before() | saved
            values = {k: v for k, v in saved.items() if v != plain.get(k) and k not in ALIKE}
            return self.question({"choices": choices, "values": values})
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
        allowed = schema.entries.get(RESTRICTIONS.get(group, ""))
        options = schema.scenarios() if group == "scenario" else schema.options(group)
        return [option for option in options if allowed is None or option in allowed.default]


def _refuse_unfit(entry: Entry, value: Any) -> None:
    kind = kind_of(entry)
    if kind == "choice" and value not in options_of(entry):
        raise InputError(f"{entry.key} must be {entry.allowed}.")
    if kind == "flag" and not isinstance(value, bool):
        raise InputError(f"{entry.key} must be true or false.")
    if kind == "number" and not (entry.admits(value) and abs(value) <= sys.float_info.max):
        within = f" in the range {entry.allowed}" if entry.allowed else ""
        raise InputError(f"{entry.key} is {as_text(value)[:40]}; it must be a number{within}.")


def _about(schema: Schema, group: str) -> str:
    """The first comment of the chosen file."""
    path = schema.find(f"{group}/{schema.choices[group]}")
    head = takewhile(lambda line: line.startswith("#"), path.read_text(encoding="utf-8").splitlines() if path else [])
    return " ".join(line.lstrip("# ") for line in head if "@package" not in line)
