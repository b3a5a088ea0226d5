"""A result and its folder: saving it, reading it back, and guarding it."""

import json
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import yaml

from madiam.errors import InfeasibleError, InputError, SolveError
from madiam.record.record import FAILURES, FORMAT, Record, as_json
from madiam.report.sections import outline
from madiam.results.csv_text import read_table, rows_to_csv, table_to_csv
from madiam.results.files import write_together, write_whole
from madiam.results.iamc import iamc_rows

if TYPE_CHECKING:
    from matplotlib.figure import Figure

__all__ = ["Result", "load", "read_summary", "refuse_used", "save", "write_whole"]

SUMMARY = "summary.json"
CONFIG = ".hydra/config.yaml"
RUN_FILES = (SUMMARY, "paths.csv", "iamc.csv", "figure.png", "figure.pdf", "report.html", CONFIG)
SWEEP_FILES = ("comparison.csv", "comparison.png", "comparison.pdf", "index.html")

_Dumper = getattr(yaml, "CSafeDumper", yaml.SafeDumper)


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

    def plot(self, chart: int = 0) -> "Figure":
        """Draw one of the result's charts.

        Args:
            chart: Its place in `summary["charts"]`. The first is the main figure.

        Returns:
            A matplotlib figure.

        Raises:
            InputError: There is no such chart.
            SolveError: The run found no answer.

        Example:
            >>> result.plot().savefig("dice.svg")
        """
        from madiam.report.figures import plot

        return plot(self, chart)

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
    """Raise InputError unless a new result can go into `folder`. Nothing is created."""
    folder = Path(folder).expanduser()
    _refuse_unwritable(folder)
    _refuse_existing(folder, RUN_FILES + SWEEP_FILES)


def save(result: Result, folder: str | Path, *, report: bool = True, overwrite: bool = False) -> Path:
    folder = Path(folder).expanduser()
    _refuse_unwritable(folder)
    contents = _render(result, report)
    if overwrite:
        stale = _files_of_earlier_result(folder) - set(contents)
    else:
        stale = set()
        _refuse_existing(folder, [*RUN_FILES, *SWEEP_FILES, *contents])
    write_together({folder / name: data for name, data in contents.items()})
    for name in stale:
        (folder / name).unlink(missing_ok=True)
    return folder


def load(folder: str | Path) -> Result:
    """Read a saved result. The record of a failed run raises that run's error."""
    folder = Path(folder).expanduser()
    summary = read_summary(folder)
    if summary["status"] == "infeasible":
        raise InfeasibleError(summary["message"], summary["figures"])
    if summary["status"] in FAILURES:
        raise SolveError(summary["message"])
    try:
        _extra_names(summary["tables"], summary["files"])
        tables = {
            name: read_table(folder / f"{name}.csv", summary["text_columns"].get(name, ()))
            for name in ("paths", *summary["tables"])
        }
        files = {name: (folder / name).read_bytes().decode() for name in summary["files"]}
        config = yaml.safe_load((folder / CONFIG).read_bytes()) if (folder / CONFIG).exists() else {}
    except OSError as error:
        raise InputError(f"Cannot read {error.filename}: {error.strerror}.") from error
    except (ValueError, yaml.YAMLError) as error:
        raise InputError(f"The result in {folder} is damaged: {error}") from error
    paths = tables.pop("paths")
    if lost := [name for name in summary["peaks"] if name not in paths or paths[name].dtype.kind not in "fiu"]:
        raise InputError(f"{folder / 'paths.csv'} is damaged: the column {lost[0]} is missing or is not numbers.")
    return Result(summary, paths, tables, files, config or {})


def read_summary(folder: Path) -> dict[str, Any]:
    """The summary of a run, whether or not it found an answer."""
    path = folder / SUMMARY
    if not folder.is_dir():
        raise InputError(f"There is no folder {folder}.")
    if not path.exists():
        is_sweep = (folder / SWEEP_FILES[0]).exists()
        advice = " It is a sweep: load the folder of one of its jobs." if is_sweep else ""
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


def _render(result: Result, report: bool) -> dict[str, str | bytes]:
    """Every file's content. The summary comes last, so a folder that has one is complete."""
    contents: dict[str, str | bytes] = {CONFIG: config_text(result.config)}
    if not result.failed:
        contents["paths.csv"] = table_to_csv(result.paths)
        contents["iamc.csv"] = rows_to_csv(iamc_rows(result.summary, result.paths))
        extras = [*map(table_to_csv, result.tables.values()), *result.files.values()]
        contents.update(zip(_extra_names(result.tables, result.files), extras, strict=True))
        if report:
            from madiam.report.pages import report_files

            contents |= report_files(result)
    contents[SUMMARY] = json.dumps(as_json(result.summary), indent=1, allow_nan=False) + "\n"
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


def _refuse_existing(folder: Path, names: Iterable[str]) -> None:
    for name in names:
        if os.path.lexists(folder / name):
            raise InputError(f"{folder} already holds {name}, which is not overwritten. Choose another folder.")


def _refuse_unwritable(folder: Path) -> None:
    nearest = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    if not nearest.is_dir():
        raise InputError(f"Cannot write to {folder}: {nearest} is a file, not a folder.")
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise InputError(f"Cannot write to {folder}: no permission to write in {nearest}.")
