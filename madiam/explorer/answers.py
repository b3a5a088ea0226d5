"""What the page gets of a run, and the recent results that it may still download."""

import secrets
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import asdict, replace
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Lock
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from madiam.config.schema import PART
from madiam.config.wording import Wording
from madiam.errors import InfeasibleError, InputError, MadiamError
from madiam.explorer import form
from madiam.explorer.catalogue import Catalogue, Question
from madiam.explorer.queue import Answer, Task
from madiam.explorer.saved import open_run
from madiam.explorer.solving import solve
from madiam.explorer.targets import offered_targets, price_for
from madiam.record.formatting import amount, label_with_unit, unit_in_words, within_sentence
from madiam.record.record import Column
from madiam.report import sections
from madiam.report.opening import cells_of, headings, opening
from madiam.report.quantities import full_meaning
from madiam.report.views import chart_views
from madiam.results import CONFIG
from madiam.results.gathering import compare
from madiam.results.result import Result
from madiam.results.sweep import Sweep
from madiam.settings import RUN_NAME
from madiam.studies.case import Case

KEPT_RESULTS = 100
MOST_SECONDS = 300  # unless solver.max_seconds is set
MOST_COMPARED = 7
FOLDER, COMPARISON = "madiam_run", "madiam_comparison"  # in a download


class GoneError(InputError):
    """A result is no longer kept. The page can ask for it again."""


class Answers:
    """All that declares or solves a model runs in the queue's thread, as CasADi's symbols allow only one."""

    def __init__(self, catalogue: Catalogue, root: Path) -> None:
        self.catalogue, self.root = catalogue, root
        self._results: dict[str, Result] = {}
        self._lock = Lock()

    def form(self, question: Question) -> Answer:
        """The lists are there even if the model cannot be built, so that its user can choose another."""
        lists = self.catalogue.lists(question)
        try:
            case = self.catalogue.case(replace(question, values={}))
            made = {"controls": form.controls(case), "targets": offered_targets(case), "shown": form.shown(case)}
        except MadiamError as error:
            return {"controls": []} | lists | _failure(error)
        if question.values:
            with suppress(MadiamError):  # the solve will say so
                made["shown"] = form.shown(self.catalogue.case(question))
        return lists | made

    def solved(self, question: Question, task: Task) -> Answer:
        started, answer = time.perf_counter(), Answer()
        try:
            case = self.catalogue.case(question)
            with task.timed(_time_limit(case)):
                answer["shown"] = form.shown(case)
                result = solve(case, lambda early, doing: task.reply_early(_lines(early, doing)))
            result.summary["overrides"] = question.overrides
            answer |= self._answer(result, self.catalogue.command(question.overrides), question)
            answer["seconds"] = time.perf_counter() - started
        except MadiamError as error:
            answer |= _failure(error)
        return answer | {"stamp": form.stamp(self.catalogue.schema(question))}

    def priced(self, question: Question, target: Any, level: Any, task: Task) -> Answer:
        try:
            case = self.catalogue.case(question)
            with task.timed(_time_limit(case)):
                return price_for(case, target, level)
        except MadiamError as error:
            return _failure(error)

    def opened(self, path: Any) -> Answer:
        result = open_run(self.root, path)
        if result.failed:
            return {"status": result.summary["status"], "message": result.summary["message"], "saved": path}
        question, config = self.catalogue.question_of(result.config), self.root / path / CONFIG
        arguments = question.overrides if question else ["--config-path", str(config.parent)]
        command = self.catalogue.command(arguments) if result.config else ""
        return self._answer(result, command, question) | {"saved": path}

    def zipped(self, name: str) -> BytesIO:
        return _zipped(self._kept(name), FOLDER)

    def compared(self, runs: Any) -> BytesIO:
        """`runs` has the id of each run, by its name."""
        if not (isinstance(runs, dict) and 0 < len(runs) <= MOST_COMPARED):
            raise InputError(f"A comparison takes 1 to {MOST_COMPARED} runs, each by its name.")
        return _zipped(compare({name: self._kept(str(one)) for name, one in runs.items()}), COMPARISON)

    def _kept(self, name: str) -> Result:
        if (result := self._results.get(name)) is None:
            raise GoneError(f"This result is gone: the explorer was restarted, or has had {KEPT_RESULTS} runs since.")
        return result

    def _answer(self, result: Result, command: str, question: Question | None) -> Answer:
        with self._lock:
            self._results[name := secrets.token_hex(8)] = result
            if len(self._results) > KEPT_RESULTS:
                del self._results[next(iter(self._results))]
        summary, first = result.summary, opening(result)
        rows = [{"label": row.label, "unit": unit_in_words(row.unit), "cells": cells_of(row)} for row in first.rows]
        return {
            "status": "solved",
            "id": name,
            "question": question and asdict(question),
            "command": command,
            "title": summary["title"],
            **(self._names(question, summary["title"]) if question else {"name": summary["title"], "changes": []}),
            **({"name": str(result.config[RUN_NAME])} if result.config.get(RUN_NAME) else {}),
            "finding": first.finding,
            "headings": headings(first.rows, summary.get("key_headings", ())),
            "has_own_headings": "key_headings" in summary,
            "key_figures": rows,
            "answer": first.rest,
            "verdict": sections.status_line(summary),
            "warnings": summary["warnings"],
            "notes": summary["notes"],
            "figures": _figures(summary),
            "charts": chart_views(result),
        }

    def _names(self, question: Question, title: str) -> dict[str, Any]:
        """The model's title, and a name for the run: its policy or scenario, and the changes that this omits."""
        schema = self.catalogue.schema(question)
        wording = Wording(schema.folders)
        titles = {group: wording.file_title(group, name) for group, name in schema.choices.items()}
        changes = [titles[g] for g in ("climate", "damage") if g in titles and schema.choices[g] != schema.usual[g]]
        changes += [wording.file_title(PART, part) for part in question.parts]
        changes += [
            wording.stated(schema.entries[key], value)
            for key, value in question.values.items()
            if value != schema.entries[key].default
        ]
        policy = title.partition(", ")[2]
        name = titles.get("scenario", titles["model"]) if policy in ("", schema.choices.get("scenario")) else policy
        if unsaid := [text for text in changes if not name.startswith(f"{text.rpartition(': ')[2]} ")]:
            name += f" ({'; '.join(map(within_sentence, unsaid))})"
        return {"model_title": titles["model"], "name": name, "changes": changes}


def _time_limit(case: Case) -> float:
    return float(case.settings.get("solver.max_seconds") or MOST_SECONDS)


def _zipped(saved: Result | Sweep, folder: str) -> BytesIO:
    with TemporaryDirectory() as temporary, ZipFile(data := BytesIO(), "w", ZIP_DEFLATED) as archive:
        for file in sorted(saved.save(Path(temporary, folder)).rglob("*")):
            archive.write(file, file.relative_to(temporary))
    data.seek(0)
    return data


def _lines(result: Result, doing: str) -> Answer:
    return {"status": "lines", "message": doing, "charts": chart_views(result)[:1]}


def _failure(error: MadiamError) -> Answer:
    """If a limit cannot be met, the page offers the nearest that can."""
    status, reachable = "refused" if isinstance(error, InputError) else "failed", None
    if isinstance(error, InfeasibleError):
        status, ends = "infeasible", [end for end in ("lowest", "highest") if f"{end}_limit" in error.figures]
        if error.setting and ends:
            reachable = {"key": error.setting, "end": ends[0], "value": error.figures[f"{ends[0]}_limit"]}
    return {"status": status, "message": str(error), "reachable": reachable}


def _figures(summary: Mapping[str, Any]) -> list[tuple[str, str]]:
    """Figures and peaks. Labels have the reference period and the price year, so that only like stands beside like."""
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
