"""What the studies' sentences and labels share, so that a number is not taken for another."""

import re

import numpy as np

from madiam.control.problem import Solution
from madiam.model import Model, path_of, roles_of
from madiam.record.formatting import number, within_sentence
from madiam.record.record import Findings
from madiam.results.result import Result
from madiam.studies.case import Case

ON_CAP = 1e-6


def in_words(model: Model, value: float, unit: str) -> str:
    """Such as "49.2 USD/tCO2 in dollars of 2010"."""
    dollars = f" in dollars of {model.price_year}" if model.price_year and "USD" in unit else ""
    return f"{number(value, 3)} {re.sub(r'USD_[0-9]+', 'USD', unit)}{dollars}"


def signed(change: float) -> str:
    """With two decimals, such as "-0.83". What rounds to zero has no sign."""
    return f"{change:+.2f}" if round(change, 2) else "0.00"


def signed_percent(share: float) -> str:
    return f"{signed(100 * share)}%"


def warming_since(model: Model) -> str:
    """Such as " since 1750", to follow "warming" or "°C". Empty if the model does not say."""
    return f" since {model.warming_since}" if model.warming_since else ""


def is_capped(solution: Solution, year: float) -> bool:
    """Whether abatement is at its cap. The marginal cost is then the cap's, and says nothing of the harm."""
    if roles_of(solution.problem.model).lacking("abatement", "abatement_cap"):
        return False
    room = path_of(solution, "abatement_cap") - path_of(solution, "abatement")
    return bool(np.interp(year, solution.years, room) < ON_CAP)


def naming_the_run(case: Case, result: Result, study: Findings, run: str) -> Result:
    """A study of many runs shows one of them. Name it on each figure, chart, check and sentence that is its own."""
    summary, general = result.summary, [*study.warnings, *case.model.warnings, *case.schema.warnings]
    of_checks = sum(not check["passed"] for check in summary["checks"].values())  # they come first, with their labels
    rest = summary["warnings"][of_checks:]
    summary["warnings"][of_checks:] = [text if text in general else f"{run}: {text}" for text in rest]
    for name in (summary["figures"].keys() - study.figures.keys()) & summary["labels"].keys():
        summary["labels"][name]["label"] = f"{run}: {summary['labels'][name]['label']}"
    for chart in summary["charts"][len(study.charts) :]:
        chart["title"] = f"{run}: {chart['title']}"
    for name in summary["checks"].keys() - study.checks.keys():
        label = summary["checks"][name]["label"]
        summary["checks"][name]["label"] = named = f"{run}: {within_sentence(label)}"
        summary["warnings"] = [text.replace(f"{label} is ", f"{named} is ", 1) for text in summary["warnings"]]
    if study.key_figures:  # a model may add rows of its own
        summary["key_figures"] = summary["key_figures"][: len(study.key_figures)]
    for first in summary.get("answer", [])[len(study.answer) :][:1]:  # its further sentences would pass for the study's
        summary["answer"] = [*study.answer, f"{run}, not the whole study: {within_sentence(first)}"]
    return result
