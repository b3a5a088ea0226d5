"""Going on with an ensemble that an earlier release began."""

import json
from collections.abc import Collection
from dataclasses import replace
from typing import Any

import numpy as np

from madiam.settings import Settings, flatten
from madiam.studies import JOURNAL
from madiam.studies.case import Case
from madiam.studies.ensemble.draw import Draw, Runner
from madiam.studies.ensemble.journal import newer_settings
from madiam.studies.ensemble.outcomes import Outcomes

SAME_PATH = 0.01  # of its largest value. Another release's solver may end a little elsewhere


def as_begun(case: Case, given: Collection[str]) -> tuple[Case, list[str]]:
    """The case with which its folder's journal was begun, and notes on what differs. Keys in `given` stay as set."""
    settings = case.settings
    newer = newer_settings(case.folder / JOURNAL, case.schema.before()) if case.folder else {}
    values = {k: value for k, value in newer.items() if k not in {*given, *settings.changed} and settings[k] != value}
    notes = [
        f"This ensemble was begun by a release without the setting {key}. So that all its draws are of one model, it "
        f"goes on with {key}={json.dumps(value)}, as that release ran, and not with {json.dumps(settings[key])}."
        for key, value in values.items()
    ]
    return replace(case, settings=Settings(settings.replace(values).to_dict(), settings.changed)), notes


def unstated(case: Case) -> dict[str, Any]:
    """What a journal's draws had for a setting that is newer than the journal."""
    defaults = {key: entry.default for key, entry in case.schema.entries.items() if key in case.settings.changed}
    return flatten(case.settings.replace(defaults | case.schema.before()).to_dict())


class EarlierDraws:
    """Hands a journal's draws to `outcomes`. The first release saved paths without their names.

    Its columns need not be today's, so one such draw is solved again, and they are told apart by their values.
    """

    def __init__(self, runner: Runner, outcomes: Outcomes) -> None:
        self._runner, self._outcomes = runner, outcomes
        self._places: dict[str, int] | None = None

    def __call__(self, record: Draw) -> None:
        if isinstance(paths := record.get("paths"), list):
            if self._places is None:
                again = self._runner(record["draw"], self._outcomes.values[record["draw"]].tolist(), True)
                self._places = _places(again["paths"], paths) if "paths" in again else None
            record = record | {"paths": {name: paths[place] for name, place in (self._places or {}).items()}}
        self._outcomes.take(record)


def _places(named: dict[str, list[Any]], unnamed: list[list[Any]]) -> dict[str, int]:
    """Where each named path stands among the unnamed. Of equal paths, it is the one nearest to its own place."""
    pairs = sorted(
        (round(gap, 4), abs(own - place), name, place)
        for own, (name, path) in enumerate(named.items())
        for place, other in enumerate(unnamed)
        if (gap := _gap(path, other)) <= SAME_PATH
    )
    places: dict[str, int] = {}
    for *_, name, place in pairs:
        if name not in places and place not in places.values():
            places[name] = place
    return places


def _gap(path: list[Any], other: list[Any]) -> float:
    a, b = np.nan_to_num(np.array(list(zip(path, other, strict=False)), dtype=float)).T
    return float(abs(a - b).max() / max(abs(a).max(), 1e-12))
