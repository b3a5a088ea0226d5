"""Every result that any test makes or opens must be readable: short sentences, and an opening that fits a screen."""

import io
import re
from functools import wraps

import pytest
from rich.console import Console

from madiam.record.record import Record
from madiam.report.ranking import Ranking
from madiam.report.terminal import show

MOST_WORDS = 35
MOST_LINES = 25  # of the command's 30, five tell of its progress and its folder
END = re.compile(r"(?<=[.?!])(?<!\bal\.)(?<!\be\.g\.)\s+|\n")
MADE = []
SEEN = set()


def long_sentences(texts):
    return [sentence for text in texts for sentence in END.split(text) if len(sentence.split()) > MOST_WORDS]


def lines_on_screen(result):
    show(result, Console(file=(text := io.StringIO()), width=80, force_terminal=True, color_system=None))
    return text.getvalue().splitlines()


def faults(made):
    if isinstance(made, Ranking):
        return long_sentences(made.answer)
    summary = made.summary
    if not summary.get("key_figures"):  # a failure, a toy, or a run of an earlier release
        return []
    texts = [*summary.get("answer", ()), *summary["notes"], *summary["warnings"]]
    found = long_sentences([*texts, *(chart["caption"] for chart in summary["charts"])])
    shape = (*(row["label"] for row in summary["key_figures"]), *map(len, summary["warnings"]))
    if shape not in SEEN:  # drawing a table takes longer than all the rest
        SEEN.add(shape)
        found += ["\n".join(lines)] if len(lines := lines_on_screen(made)) > MOST_LINES else []
    return found


def recorded(initialise):
    @wraps(initialise)
    def initialise_and_record(self, *arguments, **keywords):
        initialise(self, *arguments, **keywords)
        MADE.append(self)

    return initialise_and_record


@pytest.fixture(scope="session", autouse=True)
def _results_are_recorded():
    with pytest.MonkeyPatch.context() as patch:
        for kind in (Record, Ranking):
            patch.setattr(kind, "__init__", recorded(kind.__init__))
        yield


@pytest.fixture(autouse=True)
def _results_are_readable():
    yield
    made, MADE[:] = MADE[:], []
    if found := dict.fromkeys(fault for one in made for fault in faults(one)):
        limits = f"A sentence may have {MOST_WORDS} words, and a result {MOST_LINES} lines of 80 characters"
        pytest.fail("\n\n".join([f"{limits}:", *found]), pytrace=False)
