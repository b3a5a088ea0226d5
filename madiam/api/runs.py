"""One run from Python."""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from madiam.api import keywords
from madiam.api.composing import case_of, composed, with_values
from madiam.api.keywords import Request
from madiam.errors import InfeasibleError, message_of

if TYPE_CHECKING:
    from madiam.results.result import Result
    from madiam.studies.case import Case


def run(*overrides: str, config_dir: str | Path | None = None, **settings: Any) -> Result:
    """Run a study, by default one solve, and return its result. Nothing is written or printed.

    Args:
        overrides: Settings as on the command line, such as "tax.usd_per_tco2=100".
        config_dir: A folder with your own configs and models.
        settings: The same as keywords. Text chooses a config file, as in `model="dice2023"`, and a dict sets values,
            as in `tax={"usd_per_tco2": 100}`. With "name" it does both: `study={"name": "ensemble", "samples": 50}`.
            `part` takes a name, or a list of the parts to combine.
            docs/settings.md has every setting with its unit.

    Returns:
        The `Result`.

    Raises:
        InputError: A setting or a file is wrong.
        InfeasibleError: A limit cannot be met.
        SolveError: The solver found no answer.

    Example:
        >>> taxed = madiam.run(model="dice2016r", tax={"usd_per_tco2": 100})
        >>> taxed.summary["status"], taxed.config["tax"]["usd_per_tco2"]
        ('optimal', 100)
    """
    case, request = _prepared(overrides, config_dir, settings)
    result = run_study(case)
    result.summary["overrides"] = request.overrides
    return result


def prepare(*overrides: str, config_dir: str | Path | None = None, **settings: Any) -> Case:
    """Check the settings of a model that is to be built once and solved many times.

    Args:
        overrides, config_dir, settings: As for `run`.

    Returns:
        The `Case`. Its model is built on first use.

    Raises:
        InputError: A setting is wrong.

    Example:
        >>> case = madiam.prepare(model="dice2016r", climate={"sensitivity": 2.5})
        >>> case.solve({"damage.coefficient": 0.004}).objective < case.solve().objective
        True
    """
    return _prepared(overrides, config_dir, settings)[0]


def run_study(case: Case) -> Result:
    from madiam.studies.diagnosis import naming_the_cause

    with case.timed(), naming_the_cause(case):
        result = case.labelled(case.target("study")(case))
    result.summary |= case.distinction
    return result


def failure_of(error: Exception, case: Case | None) -> Result:
    """The record of a run that ended in an error. One whose settings were refused has no case."""
    from madiam.results.result import Result

    status, figures = ("infeasible", error.figures) if isinstance(error, InfeasibleError) else ("failed", None)
    failure = Result.failure(status, message_of(error), figures)
    return case.labelled(failure) if case else failure


def _prepared(strings: Sequence[str], config_dir: str | Path | None, given: Mapping[str, Any]) -> tuple[Case, Request]:
    keywords.refuse_unfit(strings, given)
    folders = keywords.user_folders(config_dir)
    choices, settings = keywords.split_groups(given, folders)
    request = Request((*strings, *(keywords.choice(group, option) for group, option in choices.items())))
    known = keywords.schema_of(request.strings, folders).entries if settings else {}
    values = keywords.dotted(settings, known)
    keywords.refuse_twice(strings, [*choices, *(key for key, _ in values)])
    request = sum((keywords.setting(key, value, known) for key, value in values), request)

    config = with_values(composed(request.strings, folders), request.values, request.strings, folders)
    case = case_of(config, folders)
    for text in case.schema.warnings:
        warnings.warn(text, stacklevel=3)
    return case, request
