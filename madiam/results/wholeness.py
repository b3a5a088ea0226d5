"""Telling a whole file of a result from one that was cut short, as by a full disk or a broken copy."""

import csv
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from io import StringIO
from pathlib import Path
from typing import Any

import pandas as pd

from madiam.errors import InputError
from madiam.record.record import Record
from madiam.results import CONFIG

EXTENTS = "extents"  # the entry of summary.json that has each file's extent
# Before that entry existed, these tables had a row for each row of the paths.
ROW_FOR_ROW = ("indicators", "against_baseline", "against_plan", "rule", "tax_path")


def extent(data: str | bytes) -> list[int]:
    """The number of lines, and the length of the last. Unlike a checksum, they survive other line endings."""
    data = data.encode(errors="backslashreplace") if isinstance(data, str) else data
    lines = data.removeprefix(b"\xef\xbb\xbf").rstrip(b"\r\n").splitlines()
    return [len(lines), len(lines[-1]) if lines else 0]


def refuse_cut(folder: Path, files: Mapping[str, bytes], extents: Any, record: Record) -> None:
    """`files` were read from the folder, and gave `record`. `extents` is None if an older release saved them."""
    found = _against_extents(files, extents) if isinstance(extents, dict) else _against_summary(files, record)
    for name, fault in found:
        raise InputError(f"{folder / name} is cut short or damaged: {fault}. Copy it again, or repeat the run.")


def _against_extents(files: Mapping[str, bytes], extents: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    for name, data in files.items():
        lines, last = extent(data)
        match extents.get(name):
            case [int(saved), _] if lines < saved:
                yield name, f"it has {lines} of the {saved} lines that were saved"
            case [int(saved), int(saved_last)] if lines == saved and last < saved_last:
                yield name, "its last line is shorter than the one that was saved"


def _against_summary(files: Mapping[str, bytes], record: Record) -> Iterator[tuple[str, str]]:
    """What the files of one result say of each other. A cut between two rows of a table can escape this."""
    summary, paths, tables = record.summary, record.paths, record.tables
    cells = {name: _cells(data) for name, data in files.items() if name not in record.files and name.endswith(".csv")}
    for name, data in files.items():
        if name not in record.files and not data.endswith(b"\n"):
            yield name, "it does not end with a whole line"
    for name, rows in cells.items():
        if len({len(row) for row in rows}) > 1:
            yield name, "its rows differ in length"
    if summary.get("study") and record.config and "study" not in record.config:
        yield CONFIG, "it has no study"

    years = pd.to_numeric(paths.get("year", pd.Series()), errors="coerce")
    header, *series = cells.get("iamc.csv") or [[]]
    named = [peak["year"] for peak in summary["peaks"].values()]
    named += [int(cell) for cell in header if re.fullmatch(r"-?\d+", cell)]
    if named and not years.max() >= max(named) - 1e-9:
        yield "paths.csv", f"it does not reach the year {max(named):g}, which this run has"
    if header and len(series) < len(summary["peaks"]):
        yield "iamc.csv", f"it has {len(series)} rows for {len(summary['peaks'])} columns of the paths"

    least = {name: len(paths) for name in ROW_FOR_ROW if "year" in tables.get(name, ())}
    if "indicators" in least and len(tables["indicators"]) > len(paths):
        yield "paths.csv", "it has fewer rows than indicators.csv"
    if summary.get("study") == "ensemble":
        least["samples"] = summary["figures"].get("draws", 0)
        least["exceedance"] = sum(name.startswith("chance_above_") for name in summary["figures"])
        shown = [
            panel["x_max"] for chart in summary["charts"] for panel in chart["panels"] if panel["table"] == "paths"
        ]
        least["fans"] = int((years <= min(filter(None, shown), default=years.min())).sum())
    for name, table in tables.items():
        if len(table) < (count := least.get(name, 1 if summary["text_columns"].get(name) else 0)):
            yield f"{name}.csv", f"it has {len(table)} rows, and the run had at least {count}"


def _cells(data: bytes) -> list[list[str]]:
    with suppress(csv.Error):
        return [row for row in csv.reader(StringIO(data.decode(errors="replace"), newline="")) if row]
    return []
