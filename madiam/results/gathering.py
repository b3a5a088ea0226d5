"""Opening what was saved, and putting runs side by side that were made apart."""

import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from madiam.config.schema import GROUPS
from madiam.errors import InputError
from madiam.results import result as single
from madiam.results.folder import is_sweep
from madiam.results.iamc import identity_of
from madiam.results.jobs import COMPARED_BY, NAME, find_jobs, job_of, override_values
from madiam.results.result import Result
from madiam.results.sweep import Sweep
from madiam.settings import Settings, as_path, as_text

Run = Result | Sweep | str | Path


def load(folder: str | Path) -> Any:
    """Open the folder of a run or of a sweep, whether the command or `save` wrote it.

    Args:
        folder: Its path. `~` is your home folder.

    Returns:
        A `Result` for a run, with the same numbers to the last bit, and a `Sweep` for a sweep.

    Raises:
        InputError: The folder holds no result, or a file in it is missing or cut short.
        InfeasibleError, SolveError: It is the record of one run that found no answer.

    Example:
        >>> madiam.load(result.save("dice_run", report=False)).paths.equals(result.paths)
        True
    """
    folder = as_path(folder)
    return Sweep(find_jobs(folder, strict=True)) if is_sweep(folder) else single.load(folder)


def compare(*runs: Run | Iterable[Run] | Mapping[Any, Run]) -> Sweep:
    """Put results side by side, as if they were the jobs of one sweep.

    Args:
        runs: Results, sweeps or their folders: one by one, in a list, or in a dict that gives each a name.

    Returns:
        A `Sweep`. Its table has a column for each setting that any of the runs changed, and `name` if they are named.

    Raises:
        InputError: There is no run, one is neither a result nor a folder, or a folder cannot be read.

    Example:
        >>> taxed = madiam.run(model="dice2016r", tax={"usd_per_tco2": 100})
        >>> list(madiam.compare({"Optimum": result, "Flat tax": taxed}).table["name"])
        ['Optimum', 'Flat tax']
    """
    found = [pair for run in runs for pair in _named_results(run, None)]
    if not found:
        raise InputError("There is nothing to compare. Give results or their folders.")
    results = [result for _, result in found]
    keys = [group for group in ("model", "scenario") if len({one.summary.get(group) for one in results} - {None}) > 1]
    keys += [key for one in results for key in (*override_values(one), *identity_of(one)["changes"]) if key != "report"]
    jobs = []
    for number, (name, result) in enumerate(found):
        given = result.summary.get(COMPARED_BY, {}).get(NAME) if name is None else as_text(name)
        values = {} if given is None else {NAME: given}
        values |= {key: _value(result, key) for key in dict.fromkeys(keys) if key not in values}
        jobs.append(job_of(number, replace(result, summary=result.summary | {"job": number, COMPARED_BY: values})))
    return Sweep(jobs)


def _named_results(run: Any, name: str | None) -> Iterator[tuple[str | None, Result]]:
    if isinstance(run, str | os.PathLike):
        folder = as_path(run)
        run = load(folder) if is_sweep(folder) else single.load(folder, keep_failure=True)
    if isinstance(run, Result):
        yield name, run
    elif isinstance(run, Mapping):
        for key, item in run.items():
            yield from _named_results(item, str(key))
    elif isinstance(run, Iterable) and not hasattr(run, "columns"):
        for item in run:
            yield from _named_results(item, name)
    else:
        raise InputError(f"Only results, sweeps and their folders can be compared, and not a {type(run).__name__}.")


def _value(result: Result, key: str) -> str:
    """What the run had for a key, whether or not it was set; empty if it has no such setting."""
    try:
        return as_text(Settings(result.config)[f"{key}.name" if key in GROUPS else key])
    except KeyError:
        return override_values(result).get(key) or (result.summary.get(key) or "" if key in GROUPS else "")
