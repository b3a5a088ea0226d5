"""What the page gets of a run, and the recent results that it may still download."""

import secrets
import time
from collections.abc import Mapping
from dataclasses import asdict
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Lock
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np

from madiam.account.answer import TABLE
from madiam.errors import InfeasibleError, InputError, MadiamError
from madiam.explorer.catalogue import Catalogue, Question
from madiam.explorer.desk import Answer, Turn
from madiam.explorer.saved import open_run
from madiam.explorer.solving import solve
from madiam.record.formatting import amount, label_with_unit, listed, meaning, shown_unit, within_sentence
from madiam.record.record import Column
from madiam.report import sections
from madiam.report.quantities import full_meaning
from madiam.report.views import chart_views
from madiam.results import CONFIG
from madiam.results.result import Result

KEPT_RESULTS = 100
MOST_SECONDS = 300  # unless solver.max_seconds is set
FOLDER = "madiam_run"  # in a download


class Answers:
    def __init__(self, catalogue: Catalogue, root: Path) -> None:
        self.catalogue, self.root = catalogue, root
        self._results: dict[str, Result] = {}
        self._lock = Lock()

    def solved(self, question: Question, turn: Turn) -> Answer:
        started = time.perf_counter()
        try:
            case = self.catalogue.case(question)
            with turn.timed(case.settings.get("solver.max_seconds") or MOST_SECONDS):
                result, shown = solve(case, lambda early, doing: turn.tell(_lines(early, doing)))
        except InfeasibleError as error:
            return _failure("infeasible", str(error), error.figures)
        except MadiamError as error:
            return _failure("refused" if isinstance(error, InputError) else "failed", str(error), {})
        result.summary["overrides"] = question.overrides
        answer = self._answer(result, shown, self.catalogue.command(question.overrides), question)
        return answer | {"seconds": time.perf_counter() - started}

    def opened(self, path: Any) -> Answer:
        result = open_run(self.root, path)
        if result.failed:
            return {"status": result.summary["status"], "message": result.summary["message"], "saved": path}
        question, config = self.catalogue.question_of(result.config), self.root / path / CONFIG
        arguments = question.overrides if question else ["--config-path", str(config.parent)]
        command = self.catalogue.command(arguments) if result.config else ""
        return self._answer(result, result, command, question) | {"saved": path}

    def zipped(self, name: str) -> BytesIO:
        if (result := self._results.get(name)) is None:
            raise InputError(f"The explorer keeps only its last {KEPT_RESULTS} results. Solve this one again.")
        with TemporaryDirectory() as temporary, ZipFile(data := BytesIO(), "w", ZIP_DEFLATED) as archive:
            for file in sorted(result.save(Path(temporary, FOLDER)).rglob("*")):
                archive.write(file, file.relative_to(temporary))
        data.seek(0)
        return data

    def _answer(self, result: Result, shown: Result, command: str, question: Question | None) -> Answer:
        with self._lock:
            self._results[name := secrets.token_hex(8)] = result
            if len(self._results) > KEPT_RESULTS:
                del self._results[next(iter(self._results))]
        summary = shown.summary
        return {
            "status": "solved",
            "id": name,
            "question": question and asdict(question),
            "command": command,
            "title": summary["title"],
            "answer": summary.get("answer") or _in_2100(shown),
            "verdict": f"Status: {summary['status']}. {sections.verdict(summary)}",
            "warnings": summary["warnings"],
            "notes": summary["notes"],
            "figures": _figures(summary),
            "charts": chart_views(shown),
        }


def _lines(result: Result, doing: str) -> Answer:
    return {"status": "lines", "message": doing, "charts": chart_views(result)[:1]}


def _failure(status: str, message: str, figures: Mapping[str, float]) -> Answer:
    """The message of a limit that cannot be met starts with its setting."""
    reachable = [
        {"key": message.partition("=")[0], "end": end, "value": figures[f"{end}_limit"]}
        for end in ("lowest", "highest")
        if f"{end}_limit" in figures
    ]
    return {"status": status, "message": message, "reachable": reachable[0] if reachable else None}


def _in_2100(result: Result) -> list[str]:
    """For a run that has no tax and no limit to speak of."""
    twin, parts = result.tables.get(TABLE, {}), []
    for name, value in result.summary.get("in_2100", {}).items():
        column = meaning(result.summary, name)
        label = within_sentence(column.label)
        words = f"{label} of {amount(value, column.unit)} {shown_unit(column.unit)}".strip().replace(" %", "%")
        if name in twin:
            words += f" ({amount(float(np.interp(2100, twin['year'], twin[name])), column.unit)} with no policy)"
        parts.append(words)
    return [f"In 2100 this run has {listed(parts)}."] if parts else []


def _figures(summary: Mapping[str, Any]) -> list[tuple[str, str]]:
    """Under labels that have the baseline and the price year, so that only like stands beside like."""
    rows = {}
    for name, value in summary["figures"].items():
        column = full_meaning(summary, name)
        rows[label_with_unit(column)] = amount(value, column.unit)
    for name in sections.headline(summary):
        column = full_meaning(summary, name)
        until = f" up to {summary['peaks_until']:g}" if summary["peaks_until"] else ""
        label = label_with_unit(Column(f"{column.label}, highest{until}", column.unit))
        rows[label] = amount(summary["peaks"][name]["value"], column.unit)
    return list(rows.items())
