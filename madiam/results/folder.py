"""The files in a result's folder: what they hold, reading them back, and what may not be overwritten."""

import json
import os
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd
import yaml

from madiam.config.scalars import Dumper, Loader
from madiam.errors import InputError
from madiam.record.record import FAILURES, FORMAT, Record, as_json
from madiam.results import CONFIG, OVERRIDES, SUMMARY
from madiam.results.csv_text import read_table, rows_to_csv, table_to_csv
from madiam.results.files import locked, write_together
from madiam.results.iamc import iamc_rows
from madiam.results.wholeness import EXTENTS, extent, refuse_cut

REPORT_FILES = ("figure.png", "figure.pdf", "report.html")
RUN_FILES = (SUMMARY, "paths.csv", "iamc.csv", *REPORT_FILES, CONFIG)
SWEEP_FILES = ("comparison.csv", "comparison.png", "comparison.pdf", "index.html")


def read_record(folder: Path, summary: dict[str, Any]) -> Record:
    """The files that a summary names, each of them whole."""
    extents, failed = summary.pop(EXTENTS, None), summary["status"] in FAILURES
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

    texts = {name: summary["text_columns"].get(name, ()) for name in ("paths", *summary["tables"]) if not failed}
    tables = {name: read(f"{name}.csv", partial(read_table, text_columns=own)) for name, own in texts.items()}
    files = {name: read(name, bytes.decode) for name in summary["files"]}
    config = read(CONFIG, _config) if (folder / CONFIG).exists() else {}
    if (folder / "iamc.csv").exists():
        read("iamc.csv", bytes)
    paths = tables.pop("paths", pd.DataFrame())
    if lost := [name for name in summary["peaks"] if name not in paths or paths[name].dtype.kind not in "fiu"]:
        raise InputError(f"{folder / 'paths.csv'} is damaged: the column {lost[0]} is missing or is not numbers.")
    result = Record(summary, paths, tables, files, config)
    refuse_cut(folder, raw, extents, result)
    return result


def _config(data: bytes) -> dict[str, Any]:
    if not isinstance(config := yaml.load(data, Loader) or {}, dict):
        raise ValueError("it holds no settings.")
    return config


def is_sweep(folder: Path) -> bool:
    """A sweep that was stopped has no comparison yet."""
    marks = (SWEEP_FILES[0], "multirun.yaml", f"0/{OVERRIDES}")
    return not os.path.lexists(folder / SUMMARY) and any(os.path.lexists(folder / name) for name in marks)


def stored_summary(folder: Path) -> dict[str, Any]:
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
    for key, blank in Record.blank_summary().items():
        if key not in summary or not (blank is None or isinstance(summary[key], type(blank))):
            raise InputError(f"{path} is damaged: its entry {key} is missing or of the wrong kind.")
    if summary["status"] in FAILURES:
        summary.setdefault("message", f"The run in {folder} found no answer.")
    return summary


def write_record(result: Record, folder: Path, report: bool, overwrite: bool) -> None:
    """With `overwrite`, the files of an earlier result are replaced or removed, and no others are removed."""
    _refuse_unwritable(folder)
    contents = render(result, report)
    with locked(folder):
        if not overwrite:
            refuse_existing(folder, contents)
        stale = _files_of_earlier_result(folder) - set(contents) if overwrite else ()
        write_together({folder / name: data for name, data in contents.items()}, claim=not overwrite)
        for name in stale:
            (folder / name).unlink(missing_ok=True)


def render(result: Record, report: bool) -> dict[str, str | bytes]:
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
    return yaml.dump(config, Dumper=Dumper, sort_keys=False, allow_unicode=True)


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
        summary = stored_summary(folder)
        return {*RUN_FILES, *_extra_names(summary["tables"], summary["files"])}
    except InputError:
        return set()


def refuse_existing(folder: Path, others: Iterable[str] = ()) -> None:
    """Refuse a folder that cannot be written, or that has a file of a run, of a sweep or of these other names."""
    _refuse_unwritable(folder)
    for name in (*RUN_FILES, *SWEEP_FILES, *others):
        if os.path.lexists(folder / name):
            raise InputError(f"{folder} already holds {name}, which is not overwritten. Choose another folder.")


def _refuse_unwritable(folder: Path) -> None:
    nearest = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
    if not nearest.is_dir():
        raise InputError(f"Cannot write to {folder}: {nearest} is a file, not a folder.")
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise InputError(f"Cannot write to {folder}: no permission to write in {nearest}.")
