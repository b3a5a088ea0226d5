"""What the runs of an ensemble gave, in arrays that are filled in any order."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from madiam.errors import InputError
from madiam.studies.ensemble.draw import OF_BASELINE, Draw, Runner
from madiam.studies.ensemble.engines import Task

STATUSES = ("waiting", "optimal", "simulated", "infeasible", "failed")
MOST_PATH_VALUES = 500_000_000  # 2 GB


class Outcomes:
    """The first `count` rows of `values` are the draws. Any further ones are runs that only Sobol indices need."""

    def __init__(self, runner: Runner, values: np.ndarray, count: int) -> None:
        of_baselines = [OF_BASELINE + name for name in runner.baseline_columns]
        self.keys, self.years = runner.keys, runner.years
        self.compares = runner.compares
        self.own_columns, self.columns = runner.columns, runner.columns + of_baselines
        self.values, self.count = values, count
        self.names, self.recorded = list(runner.central_figures.figures), runner.recorded + of_baselines
        shape = (count, len(self.recorded), len(self.years))
        if np.prod(shape) > MOST_PATH_VALUES:
            raise InputError(
                f"The fans would need more than {MOST_PATH_VALUES:,} numbers, which is the limit. "
                "Take fewer study.samples or study.columns."
            )
        self.paths = np.full(shape, np.nan, dtype=np.float32)
        self.results = np.full((len(values), len(self.names)), np.nan)
        # A draw that an earlier release saved may lack a path or a result.
        self.has_path = np.zeros(shape[:2], dtype=bool)
        self.has_result = np.zeros(self.results.shape, dtype=bool)
        self.messages: dict[int, str] = {}
        self.baseline_messages: dict[int, str] = {}
        # A draw with an answer is flagged if a single run with its values would fail a check, or warn.
        self.flagged, self.fails_check, self.baseline_failed = np.zeros((3, len(values)), dtype=bool)
        self.unsettled_from: dict[int, int] = {}  # by draw, the first year that weighs too little to be solved
        self._status = np.zeros(len(values), dtype=np.int8)

    def take(self, record: Draw) -> None:
        draw, status = range(len(self.values)).index(record["draw"]), STATUSES.index(record["status"])
        if record["status"] in ("optimal", "simulated"):
            self.results[draw] = [record["results"].get(name) for name in self.names]
            self.has_result[draw] = [name in record["results"] for name in self.names]
            for i, name in enumerate(self.recorded if draw < self.count else ()):
                path = record["paths"].get(name, [])[: len(self.years)]
                self.has_path[draw, i] = is_whole = len(path) == len(self.years)
                self.paths[draw, i] = path if is_whole else np.nan
            self.fails_check[draw] = record.get("fails_check", bool(record["message"]))
            self.flagged[draw] = bool(record["message"]) or self.fails_check[draw]
        if "baseline_message" in record:
            self.baseline_messages[draw] = record["baseline_message"]
            self.baseline_failed[draw] = record.get("baseline_failed", False)
        if "unsettled_from" in record:
            self.unsettled_from[draw] = int(record["unsettled_from"])
        if record["message"]:
            self.messages[draw] = record["message"]
        self._status[draw] = status

    def having(self, *statuses: str) -> np.ndarray:
        return np.isin(self._status, [STATUSES.index(status) for status in statuses])

    @property
    def solved(self) -> np.ndarray:
        return self.having("optimal", "simulated")

    def tasks(self) -> Iterator[Task]:
        """The runs that are still to do."""
        for draw in map(int, np.flatnonzero(self.having("waiting"))):
            yield draw, self.values[draw].tolist(), draw < self.count

    def among(self, names: Sequence[str]) -> list[str]:
        """The results among `names` that some draw has, each once."""
        return [name for name in dict.fromkeys(names) if name in self.names and self.of_draws(name).size]

    def of_draws(self, name: str, unflagged: bool = False) -> np.ndarray:
        """A result in the draws that have it."""
        column = self.results[: self.count, self.names.index(name)]
        return column[np.isfinite(column) & self._counted(unflagged)]

    def paths_of_draws(self, name: str, unflagged: bool = False) -> np.ndarray:
        """A column's path in the draws that have it, a row for each."""
        i = self.recorded.index(name)
        return self.paths[self._counted(unflagged) & self.has_path[:, i], i]

    def message(self, draw: int) -> str:
        """Why a draw has no answer, or what is doubtful about it and its baseline."""
        return " ".join(filter(None, [self.messages.get(draw), self.baseline_messages.get(draw)]))

    def _counted(self, unflagged: bool) -> np.ndarray:
        return (self.solved & ~self.flagged if unflagged else self.solved)[: self.count]

    def table(self, rows: np.ndarray, results: Sequence[str] = ()) -> pd.DataFrame:
        return pd.DataFrame(
            {"draw": rows}
            | dict(zip(self.keys, self.values[rows].T, strict=True))
            | {"status": [STATUSES[code] for code in self._status[rows]]}
            | {name: self.results[rows, self.names.index(name)] for name in results}
            | ({"flagged": self.flagged[rows]} if results else {})
            | {"message": [self.message(row) for row in rows]}
        )
