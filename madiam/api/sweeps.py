"""Many runs from Python: every combination of the listed values."""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from functools import cache
from itertools import islice, product
from math import prod
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hydra.core.override_parser.types import Glob, Override
from omegaconf import DictConfig

from madiam.api import keywords
from madiam.api.composing import HYDRA_IN_USE, case_of, composed, explained, with_values
from madiam.api.hydra_internals import parsed
from madiam.api.keywords import Request
from madiam.api.runs import failure_of, run_study
from madiam.api.spelling import as_typed
from madiam.config.check import explain
from madiam.config.ranges import Entry
from madiam.config.schema import GROUPS, PART, Schema
from madiam.errors import InputError
from madiam.plugins import present_code
from madiam.settings import key_of

if TYPE_CHECKING:
    from madiam.results.sweep import Sweep

MOST_JOBS = 5_000  # all results stay in memory

Axis = list[Request]  # the values of one key


def sweep(*overrides: str, config_dir: str | Path | None = None, progress: bool = True, **settings: Any) -> Sweep:
    """Run every combination of the listed values, at most 5,000 jobs, one after another. Nothing is written.

    Each job starts from the solution before it. A job that fails keeps its row, with its status and the cause.

    Args:
        overrides: Settings as after `madiam -m`, such as "tax.usd_per_tco2=0,50,100".
        config_dir: A folder with your own configs and models.
        progress: Whether to show, on stderr, how far the sweep has come.
        settings: As for `run`, but a list, a range or an array is swept. A setting whose value is a list, such as
            tax.knot_years, is swept by a list of lists. So are combinations of parts: `part=[None, "a", ["a", "b"]]`.

    Returns:
        The `Sweep`, with `table`, `paths`, `plot` and `save`.

    Raises:
        InputError: A key or a choice is mistyped, a list is empty, or there are too many jobs. No job has run then.

    Example:
        >>> taxes = madiam.sweep(model="dice2016r", tax={"usd_per_tco2": [50, 100, -1]})
        >>> taxes.table[["tax.usd_per_tco2", "status"]].values.tolist()
        [[50, 'optimal'], [100, 'optimal'], [-1, 'failed']]
    """
    keywords.refuse_unfit(overrides, settings)
    folders = keywords.user_folders(config_dir)
    requests = [sum(parts, Request()) for parts in product(*_axes(overrides, settings, folders))]
    compose = cache(lambda strings: composed(strings, folders))

    def config_of(request: Request) -> DictConfig:
        return with_values(compose(request.strings), request.values, request.strings, folders)

    for choices, request in {_choices(request, folders): request for request in requests}.items():
        keys = [f"{key}=" for key in map(key_of, request.overrides) if not keywords.is_group(key, folders)]
        config_of(request)
        explain([*(one for one in choices if key_of(one) in (*GROUPS, PART)), *keys], folders)
        for text in keywords.schema_of(choices, folders).warnings:
            warnings.warn(text, stacklevel=2)

    with HYDRA_IN_USE:
        from madiam.report.comparison_sections import problems
        from madiam.report.progress import Progress, TerminalProgress
        from madiam.results.jobs import job_of
        from madiam.results.sweep import Sweep

    code, token = present_code(folders), object()  # by the token, no job starts from another sweep's solution
    shown = TerminalProgress() if progress else Progress()
    jobs = []
    for number, request in enumerate(shown.track(requests, len(requests), "Runs")):
        case = None
        try:
            case = case_of(config_of(request), folders, code, in_sweep=True, sweep=token)
            result = run_study(case)
        except Exception as error:  # whatever goes wrong costs no other job its result
            result = failure_of(error, case)
        result.summary |= {"overrides": request.overrides, "job": number}
        jobs.append(job_of(number, result))
    done = Sweep(jobs, folders)
    if failed := [job.number for job in jobs if job.failed]:
        shown.stage("\n".join(problems(done.comparison.iloc[failed])))
    return done


def _choices(request: Request, folders: Sequence[Path]) -> tuple[str, ...]:
    return tuple(one for one in request.strings if keywords.is_group(key_of(one), folders))


def _axes(strings: Sequence[str], given: Mapping[str, Any], folders: Sequence[Path]) -> list[Axis]:
    """The strings come first, then the choices, then the values. The last varies fastest."""
    choices, settings = keywords.split_groups(given, folders)
    chosen = [keywords.choice(group, option) for group, option in choices.items() if isinstance(option, str)]
    with HYDRA_IN_USE, explained(strings, folders):
        spelt = as_typed([*strings, *chosen], folders)[: len(strings)]
    axes = [_expanded(Request((one,)), folders) for one in spelt]
    for group, options in choices.items():
        listed = _filled(group, options) if isinstance(options, list) else [options]
        axes.append([job for one in listed for job in _expanded(Request((keywords.choice(group, one),)), folders)])
    _refuse_too_many(axes)

    known: dict[str, Entry] = {}
    for files in {_choices(sum(parts, Request()), folders) for parts in product(*axes)}:
        known |= keywords.schema_of(files, folders).entries
    values = keywords.dotted(settings, known)
    keywords.refuse_twice(strings, [*choices, *(key for key, _ in values)])
    for key, value in values:
        is_swept = isinstance(value, list) and keywords.is_swept(_filled(key, value), known.get(key))
        listed = value if is_swept else [value]
        axes.append([job for one in listed for job in _expanded(keywords.setting(key, one, known), folders)])
    _refuse_too_many(axes)
    return axes


def _expanded(request: Request, folders: Sequence[Path]) -> Axis:
    """A string with commas, a range() or a glob(), as a request for each of its values."""
    if not request.strings:
        return [request]
    with HYDRA_IN_USE, explained(request.strings, folders):
        override = parsed(request.strings[0])
        if not override.is_sweep_override():
            return [request]
        key, pattern = request.strings[0].partition("=")[0], override.value()
        if isinstance(pattern, Glob):
            values = _filled(key, pattern.filter(Schema.of({}, folders).options(key_of(key))))
        else:
            values = swept_values(override, MOST_JOBS)
    return [Request((f"{key}={value}",)) for value in values]


def swept_values(override: Override, most: int) -> list[str]:
    """The values of an override that sweeps, as text. Of too many, one more than `most`."""
    if not override.is_discrete_sweep():
        raise InputError(f"{override.input_line} has no list of values. Write them with commas, or as a range().")
    try:
        values = list(islice(override.sweep_string_iterator(), most + 1))
    except ValueError as error:
        raise InputError(f"{override.input_line} cannot be swept: {error}.") from None
    if not values:
        hint = " A falling range needs a negative step." if override.is_range_sweep() else ""
        raise InputError(f"{override.input_line} has no values, so the sweep has no runs.{hint}")
    return values


def _filled(key: str, values: list[Any]) -> list[Any]:
    if not values:
        raise InputError(f"{key} is an empty list, so there is nothing to run. Give it at least one value.")
    return values


def _refuse_too_many(axes: Sequence[Axis]) -> None:
    if (count := prod(map(len, axes))) > MOST_JOBS:
        raise InputError(
            f"This sweep has at least {count:,} runs, and the limit is {MOST_JOBS:,}. Split it, or use study=ensemble."
        )
