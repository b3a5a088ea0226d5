"""Reading the journal of an ensemble that an earlier release began."""

import json
from typing import Any

import numpy as np

from madiam.model import roles_of
from madiam.settings import flatten
from madiam.studies import JOURNAL
from madiam.studies.case import Case
from madiam.studies.ensemble.draw import Draw, Runner
from madiam.studies.ensemble.outcomes import Outcomes
from madiam.studies.uncertainty import CENTURY, PEAK, PEAK_THIS_CENTURY, peak_until

SAME_PATH = 0.01  # of its largest value. Another release's solver may end a little elsewhere


def unstated(case: Case) -> dict[str, Any]:
    """What a journal's draws had for a setting that is newer than the journal."""
    defaults = {key: entry.default for key, entry in case.schema.entries.items() if key in case.settings.changed}
    return flatten(case.settings.replace(defaults | case.schema.before()).to_dict())


def digest_in_folder(case: Case) -> str | None:
    """The digest of the draws with which the run's folder was begun, if it has a journal."""
    if case.folder is None:
        return None
    try:
        with (case.folder / JOURNAL).open("rb") as file:
            return json.loads(file.readline())["draws"]
    except (OSError, ValueError, LookupError, TypeError):
        return None  # opening the journal says what is wrong with it


class EarlierDraws:
    """Hands a journal's draws to `outcomes`. The first release saved paths without their names.

    Its columns need not be today's, so one such draw is solved again, and they are told apart by their values.
    """

    def __init__(self, runner: Runner, outcomes: Outcomes) -> None:
        self._runner, self._outcomes = runner, outcomes
        self._indices: dict[str, int] | None = None

    def __call__(self, record: Draw) -> None:
        if isinstance(paths := record.get("paths"), list):
            if self._indices is None:
                again = self._runner(record["draw"], self._outcomes.values[record["draw"]].tolist(), True)
                self._indices = _indices(again["paths"], paths) if "paths" in again else None
            record = record | {"paths": {name: paths[index] for name, index in (self._indices or {}).items()}}
        if "results" in record:
            record = record | {"results": self._warming_figures(record) | record["results"]}
        self._outcomes.take(record)

    def _warming_figures(self, record: Draw) -> dict[str, float]:
        """The results on which the chances rest. Earlier releases saved only the paths that give them."""
        years, warming = self._runner.years, roles_of(self._runner.case.model).warming
        if not warming or (peak := record["results"].get(f"peak_{warming.column}")) is None:
            return {}
        figures = {PEAK: warming.factor * peak}
        path = warming.factor * np.array(record.get("paths", {}).get(warming.column, [])[: len(years)], dtype=float)
        if len(path) == len(years) and years[0] <= CENTURY <= years[-1]:
            figures[PEAK_THIS_CENTURY] = peak_until(CENTURY, years, path)
            figures[f"warming_{CENTURY}_k"] = float(np.interp(CENTURY, years, path))
        return figures


def _indices(named: dict[str, list[Any]], unnamed: list[list[Any]]) -> dict[str, int]:
    """Where each named path stands among the unnamed. Of equal paths, it is the one nearest to its own index."""
    pairs = sorted(
        (round(gap, 4), abs(own - index), name, index)
        for own, (name, path) in enumerate(named.items())
        for index, other in enumerate(unnamed)
        if (gap := _gap(path, other)) <= SAME_PATH
    )
    indices: dict[str, int] = {}
    for *_, name, index in pairs:
        if name not in indices and index not in indices.values():
            indices[name] = index
    return indices


def _gap(path: list[Any], other: list[Any]) -> float:
    a, b = np.nan_to_num(np.array(list(zip(path, other, strict=False)), dtype=float)).T
    return float(abs(a - b).max() / max(abs(a).max(), 1e-12))
