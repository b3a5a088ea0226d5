"""A result and its folder: saving it, reading it back, and guarding it."""

import json
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from io import BytesIO
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd
import yaml

from madiam.errors import InfeasibleError, InputError, SolveError
from madiam.record.record import FAILURES, FORMAT, Record, as_json
from madiam.report.sections import outline
from madiam.results.csv_text import read_table, rows_to_csv, table_to_csv
from madiam.results.files import locked, write_together, write_whole
from madiam.results.iamc import iamc_rows
from madiam.results.wholeness import EXTENTS, extent, refuse_cut
from madiam.settings import as_path

if TYPE_CHECKING:
    from matplotlib.figure import Figure

__all__ = ["Result", "load", "read_summary", "refuse_used", "save", "write_whole"]

SUMMARY = "summary.json"
CONFIG = ".hydra/config.yaml"
OVERRIDES = ".hydra/overrides.yaml"
REPORT_FILES = ("figure.png", "figure.pdf", "report.html")
RUN_FILES = (SUMMARY, "paths.csv", "iamc.csv", *REPORT_FILES, CONFIG)
SWEEP_FILES = ("comparison.csv", "comparison.png", "comparison.pdf", "index.html")

_Dumper = getattr(yaml, "CSafeDumper", yaml.SafeDumper)
_Loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


class Result(Record):
    """The outcome of a run, which can be drawn and saved.

    Attributes:
        summary: What summary.json holds: status, objective, figures, peaks, checks, warnings, labels and units.
        paths: What paths.csv holds: a row for each year.
        tables: A study's further tables, by name.
        files: Further text files, by their path in the folder.
        config: The settings of the run.

    Example:
        >>> madiam.run("model=dice2016r").summary["status"]
        'optimal'
    """

    def plot(
        self,
        chart: int | str | Sequence[str] = 0,
        *,
        columns: str | Sequence[str] | None = None,
        years: Sequence[float | None] | None = None,
        ax: Any = None,
    ) -> "Figure":
        """Draw one of the result's charts, or some columns of its paths.

        Args:
            chart: Its place in `summary["charts"]`; the first is the main figure. Text is taken as `columns`.
            columns: One or more columns of `paths`. Each gets a panel. Shares are drawn in percent.
            years: The first and the last year, as in (2025, 2100). Either may be None.
            ax: Your own matplotlib axis, or one for each column or panel. Without `columns`, one axis shows warming.

        Returns:
            The matplotlib figure.

        Raises:
            InputError: There is no such chart or column, or none of these years.
            SolveError: The run found no answer.

        Example:
            >>> result.plot("warming_k", years=(2025, 2100)).savefig("warming.svg")
        """
        from madiam.report.plotting import plot_result

        return plot_result(self, chart, columns, years, ax)

    def save(self, folder: str | Path, *, report: bool = True, overwrite: bool = False) -> Path:
        """Write the result's files, all of them or none.

        Args:
            folder: Where they go. It is made if need be.
            report: Whether to add the figures and report.html, which take most of the time.
            overwrite: Whether an earlier result there may be replaced.

        Returns:
            The folder.

        Raises:
            InputError: The folder holds a result already, or cannot be written.

        Example:
            >>> result.save("dice_run", report=False).name
            'dice_run'
        """
        return save(self, folder, report=report, overwrite=overwrite)

    def __repr__(self) -> str:
        return f"<Result {self.summary['title']!r}: {outline(self)}>"

    def _repr_html_(self) -> str:
        from madiam.report.pages import notebook_html

        return notebook_html(self)


def refuse_used(folder: str | Path) -> None:
    """See, before the work is done, that a new result can go into a folder. Nothing is created.

    Args:
        folder: It need not exist.

    Raises:
        InputError: It holds a result or a comparison, or cannot be written.

    Example:
        >>> refuse_used(result.save("dice_run", report=False))
        Traceback (most recent call last):
        madiam.errors.InputError: dice_run already holds summary.json, which is not overwritten. ...
    """
    folder = as_path(folder)
    _refuse_unwritable(folder)
    refuse_existing(folder, RUN_FILES + SWEEP_FILES)


def save(result: Result, folder: str | Path, *, report: bool = True, overwrite: bool = False) -> Path:
    """Write a result's files. Of two saves into one folder at once, one wins whole and the other is refused.

    Args:
        result: What is saved.
        folder, report, overwrite: As for `Result.save`.

    Returns:
        The folder.

    Raises:
        InputError: The folder holds a result already, or cannot be written.

    Example:
        >>> (save(result, "dice_run", report=False) / "paths.csv").exists()
        True
    """
    folder = as_path(folder)
    _refuse_unwritable(folder)
    contents = render(result, report)
    with locked(folder):
        if overwrite:
            stale = _files_of_earlier_result(folder) - set(contents)
        else:
            stale = set()
            refuse_existing(folder, [*RUN_FILES, *SWEEP_FILES, *contents])
        write_together({folder / name: data for name, data in contents.items()}, claim=not overwrite)
        for name in stale:
            (folder / name).unlink(missing_ok=True)
    return folder


def load(folder: str | Path, *, keep_failure: bool = False) -> Result:
    """Read the folder of one run. `madiam.load` opens a sweep's too.

    Args:
        folder: Its path.
        keep_failure: Whether the record of a run that found no answer is returned, and not raised as its error.

    Returns:
        The `Result`, with the same numbers to the last bit.

    Raises:
        InputError: The folder holds no result, or a file in it is missing or cut short.
        InfeasibleError, SolveError: The run found no answer.

    Example:
        >>> load(result.save("dice_run", report=False)).summary == result.summary
        True
    """
    folder = as_path(folder)
    summary = _read_summary(folder)
    extents, failed = summary.pop(EXTENTS, None), summary["status"] in FAILURES
    if summary["status"] == "infeasible" and not keep_failure:
        raise InfeasibleError(summary["message"], summary["figures"])
    if failed and not keep_failure:
        raise SolveError(summary["message"])
    _extra_names(summary["tables"], summary["files"])
    raw: dict[str, bytes] = {}

    def read(name: str, parse: Callable[[bytes], Any]) -> Any:
        try:
            raw[name] = (folder / name).read_bytes()
            return parse(raw[name])
        except OSError as error:
            raise InputError(f"Cannot read {folder / name}: {error.strerror}.") from error
        except (ValueError, yaml.YAMLError) as error:
            raise InputError(f"{folder / name} is damaged: {error}") from error

    names = () if failed else ("paths", *summary["tables"])
    tables = {name: read(f"{name}.csv", partial(_table, summary["text_columns"].get(name, ()))) for name in names}
    files = {name: read(name, bytes.decode) for name in summary["files"]}
    config = read(CONFIG, _config) if (folder / CONFIG).exists() else {}
    if (folder / "iamc.csv").exists():
        read("iamc.csv", bytes)
    paths = tables.pop("paths", pd.DataFrame())
    if lost := [name for name in summary["peaks"] if name not in paths or paths[name].dtype.kind not in "fiu"]:
        raise InputError(f"{folder / 'paths.csv'} is damaged: the column {lost[0]} is missing or is not numbers.")
    result = Result(summary, paths, tables, files, config)
    refuse_cut(folder, raw, extents, result)
    return result


def _table(text_columns: Sequence[str], data: bytes) -> pd.DataFrame:
    return read_table(BytesIO(data), text_columns)


def _config(data: bytes) -> dict[str, Any]:
    if not isinstance(config := yaml.load(data, _Loader) or {}, dict):
        raise ValueError("it holds no settings.")
    return config


def is_sweep(folder: Path) -> bool:
    """One that was stopped has no comparison yet."""
    marks = (SWEEP_FILES[0], "multirun.yaml", f"0/{OVERRIDES}")
    return not os.path.lexists(folder / SUMMARY) and any(os.path.lexists(folder / name) for name in marks)


def read_summary(folder: str | Path) -> dict[str, Any]:
    """Read the summary of a run alone, whether or not the run found an answer.

    Args:
        folder: The run's folder.

    Returns:
        What `Result.summary` holds.

    Raises:
        InputError: There is no summary, or it is damaged or of another format.

    Example:
        >>> read_summary(result.save("dice_run", report=False))["status"]
        'optimal'
    """
    return {key: value for key, value in _read_summary(as_path(folder)).items() if key != EXTENTS}


def _read_summary(folder: Path) -> dict[str, Any]:
    path = folder / SUMMARY
    if not folder.is_dir():
        raise InputError(f"There is no folder {folder}.")
    if not path.exists():
        advice = " It is a sweep: open it with madiam.load." if is_sweep(folder) else ""
        raise InputError(f"{folder} holds no result: it has no {SUMMARY}.{advice}")
    try:
        summary = json.loads(path.read_bytes())
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot read {path}: {error}") from error
    if not isinstance(summary, dict) or not isinstance(summary.get("format"), int):
        raise InputError(f"{path} is not the summary of a madiam result.")
    if summary["format"] != FORMAT:
        raise InputError(f"{path} has format {summary['format']}, and this madiam reads only format {FORMAT}.")
    for key, blank in Result.blank_summary().items():
        if key not in summary or not (blank is None or isinstance(summary[key], type(blank))):
            raise InputError(f"{path} is damaged: its entry {key} is missing or of the wrong kind.")
    if summary["status"] in FAILURES:
        summary.setdefault("message", f"The run in {folder} found no answer.")
    return summary


def render(result: Result, report: bool) -> dict[str, str | bytes]:
    """Every file's content. The summary comes last, so a folder that has one is complete."""
    contents: dict[str, str | bytes] = {CONFIG: config_text(result.config)}
    if not result.failed:
        contents["paths.csv"] = table_to_csv(result.paths)
        contents["iamc.csv"] = rows_to_csv(iamc_rows(result))
        extras = [*map(table_to_csv, result.tables.values()), *result.files.values()]
        contents.update(zip(_extra_names(result.tables, result.files), extras, strict=True))
        if report:
            from madiam.report.pages import report_files

            contents |= report_files(result)
    extents = {name: extent(data) for name, data in contents.items() if name not in REPORT_FILES}
    contents[SUMMARY] = json.dumps(as_json(result.summary) | {EXTENTS: extents}, indent=1, allow_nan=False) + "\n"
    return contents


def config_text(config: Mapping[str, Any]) -> str:
    return yaml.dump(config, Dumper=_Dumper, sort_keys=False, allow_unicode=True)


def _extra_names(tables: Iterable[str], files: Iterable[str]) -> list[str]:
    """The file names of a result's tables and further files, each inside the folder and used once."""
    names = [*(f"{name}.csv" for name in tables), *files]
    taken = {Path(name) for name in RUN_FILES + SWEEP_FILES}
    for name in names:
        path = Path(name)
        if path.is_absolute() or ".." in path.parts or not path.parts:
            raise InputError(f"The file name {name} is not inside the result's folder.")
        if path in taken:
            raise InputError(f"A result has a file {name} already. Give the table or file another name.")
        taken.add(path)
    return names


def _files_of_earlier_result(folder: Path) -> set[str]:
    try:
        summary = read_summary(folder)
        return {*RUN_FILES, *_extra_names(summary["tables"], summary["files"])}
    except InputError:
        return set()


def refuse_existing(folder: Path, names: Iterable[str]) -> None:
    for name in names:
        if os.path.lexists(folder / name):
            raise InputError(f"{folder} already holds {name}, which is not overwritten. Choose another folder.")


def _refuse_unwritable(folder: Path) -> None:
    nearest = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    if not nearest.is_dir():
        raise InputError(f"Cannot write to {folder}: {nearest} is a file, not a folder.")
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise InputError(f"Cannot write to {folder}: no permission to write in {nearest}.")
