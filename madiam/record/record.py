"""A run as plain data: what models and studies say of it, and the record that is made of that."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, fields, is_dataclass
from functools import cache
from math import isfinite
from typing import Any, Self

import numpy as np
import pandas as pd

from madiam.record.charts import Chart

FORMAT = 1
PLATEAU = 1e-8  # values on a limit differ by less than this share, which is the solver's noise
FAILURES = ("infeasible", "failed")


@dataclass(frozen=True)
class Column:
    """What a column of the paths, or a named figure, means.

    Args:
        label: Its name in tables and figures.
        unit: "share" is a fraction, shown in percent, and "year" a calendar year. "K" is a change of temperature,
            shown as °C; write "kelvin" for an absolute one.
        iamc: For iamc.csv: the variable's name there, its unit, and the factor that converts to that.
        since: For warming: the reference period, such as "1850-1900" or "1995".

    Example:
        >>> emissions = madiam.Column("Emissions", "GtCO2/yr", ("Emissions|CO2", "Mt CO2/yr", 1000))
    """

    label: str
    unit: str
    iamc: tuple[str, str, float] | None = None
    since: str | None = None


@dataclass(frozen=True)
class KeyFigure:
    """A row of the small table that follows the finding. A result has about six at most.

    Args:
        label: What it is and when, such as "Emissions in 2050".
        unit: As in `Column`.
        value: With the policy. A word, such as "never", stands in for a number that does not exist.
        baseline: The same with no policy, if the run has a baseline.
        change: From the baseline, as text with its unit, such as "-57%".

    Example:
        >>> row = madiam.KeyFigure("Emissions in 2050", "GtCO2/yr", 25.8, baseline=60.0, change="-57%")
    """

    label: str
    unit: str
    value: float | str | None
    baseline: float | str | None = None
    change: str | None = None


@dataclass(frozen=True)
class Check:
    """One piece of evidence. A check that fails becomes a warning.

    Args:
        label: What is measured, as the start of a sentence.
        value: The measurement.
        limit: The most at which it passes.
        advice: What to change if it fails.

    Example:
        >>> findings = madiam.Findings(checks={"balance": madiam.Check("The gap in the budget", 1e-9, 1e-6)})
    """

    label: str
    value: float
    limit: float
    advice: str = ""


@dataclass(frozen=True)
class Published:
    """A published figure beside ours.

    Args:
        label, unit: What it is.
        published, ours: The two values, in that unit.
        published_year, our_year: The years in which they are reached, if they are peaks.
        status: What the agreement shows, such as "fitted" or "check".
        column: The column whose peak it is, if any.

    Example:
        >>> row = madiam.Published("Warming in 2100", "K", 3.48, 3.483, status="check")
    """

    label: str
    unit: str
    published: float
    ours: float | None
    published_year: float | None = None
    our_year: float | None = None
    status: str = ""
    column: str | None = None


@dataclass
class Findings:
    """What a model or a study says about a run, beyond its paths. Two are joined with `+`.

    Example:
        >>> findings = madiam.Findings(notes=["The data are those of 2005."]) + madiam.Findings(warnings=["Short."])
        >>> findings.warnings
        ['Short.']
    """

    figures: dict[str, float | None] = field(default_factory=dict)
    labels: dict[str, Column] = field(default_factory=dict)  # for columns of the paths, and for figures
    checks: dict[str, Check] = field(default_factory=dict)
    binding: list[dict[str, Any]] = field(default_factory=list)  # name, kind, years (as text), shadow_price
    published: list[Published] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    charts: list[Chart] = field(default_factory=list)
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)  # each is saved as <name>.csv
    table_titles: dict[str, str] = field(default_factory=dict)
    files: dict[str, str] = field(default_factory=dict)  # further text files, by relative path
    columns: dict[str, Any] = field(default_factory=dict)  # further columns of the paths
    answer: list[str] = field(default_factory=list)  # plain sentences, of which the first is the finding
    key_figures: list[KeyFigure] = field(default_factory=list)
    key_headings: tuple[str, ...] = ()  # above their baseline, value and change, if not "No policy" and so on
    shown_run: str = ""  # whose paths and peaks a study of many runs shows, such as "the central run"
    policy_sections: list[str] = field(default_factory=list)  # of the settings, such as "tax"; the rest are assumptions

    def add_figure(self, name: str, value: float | None, label: Column) -> None:
        """Add a named number.

        Args:
            name: Its key under `figures` in summary.json.
            value: The number, or None if this run has none.
            label: Its meaning and unit.

        Example:
            >>> madiam.Findings().add_figure("warming_2100_k", 2.3, madiam.Column("Warming in 2100", "K"))
        """
        self.figures[name], self.labels[name] = value, label

    def add_column(self, name: str, values: Any, label: Column) -> None:
        """Add a column to the paths that can only be worked out after the solve.

        Args:
            name: Its name in paths.csv.
            values: One for each year of the solution.
            label: Its meaning and unit.

        Example:
            >>> index = solution["capital_tn_usd"] / solution["capital_tn_usd"][0]
            >>> madiam.Findings().add_column("capital_index", index, madiam.Column("Capital", "2015 = 1"))
        """
        self.columns[name], self.labels[name] = values, label

    def add_table(self, name: str, table: pd.DataFrame, title: str) -> None:
        """Add a table beside the paths.

        Args:
            name: Its key in `Result.tables`. It is saved as <name>.csv.
            table: Its rows.
            title: Its heading in the report.

        Example:
            >>> madiam.Findings().add_table("start", result.paths.head(3), "The first three years")
        """
        self.tables[name], self.table_titles[name] = table, title

    def __add__(self, other: Findings) -> Findings:
        """Both together, ours first. Ours win where both have a key, and where both have key figures."""
        merged: dict[str, Any] = {}
        for name, ours in vars(self).items():
            theirs = getattr(other, name)
            if isinstance(ours, dict):
                merged[name] = ours | theirs | ours
            else:
                merged[name] = ours + theirs if isinstance(ours, list) else ours or theirs
        leading = self if self.key_figures else other
        merged.update(key_figures=[*leading.key_figures], key_headings=leading.key_headings)
        return Findings(**merged)


@dataclass(repr=False)
class Record:
    """`summary` is what summary.json holds, `paths` what paths.csv holds, and `config` the resolved settings."""

    summary: dict[str, Any]
    paths: pd.DataFrame
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    files: dict[str, str] = field(default_factory=dict)
    config: dict[str, Any] = field(default_factory=dict)

    @classmethod
    def build(
        cls,
        title: str,
        status: str,
        objective: float | None,
        paths: pd.DataFrame,
        findings: Findings,
        *,
        headline: Sequence[str] = (),
        peaks_until: float | None = None,
        solver: Mapping[str, Any] | None = None,
    ) -> Self:
        """Assemble a result. A model that is no control problem returns one made so.

        Args:
            title: Of the run.
            status: Such as "optimal" or "simulated".
            objective: Its value, or None.
            paths: A table with the column `year`.
            findings: Labels, figures, checks, charts and all else.
            headline: The columns whose peaks are shown.
            peaks_until: The last calendar year in which a peak may lie.
            solver: Statistics of the solve.

        Returns:
            The result.

        Example:
            >>> madiam.Result.build("Mine", "simulated", None, result.paths, madiam.Findings()).failed
            False
        """
        paths = paths.assign(**findings.columns) if findings.columns else paths
        checks = {name: asdict(c) | {"passed": bool(c.value <= c.limit)} for name, c in findings.checks.items()}
        failed = [
            f"{check['label']} is {check['value']:.3g}, above {check['limit']:.3g}. {check['advice']}".strip()
            for check in checks.values()
            if not check["passed"]
        ]
        found = peaks(paths, peaks_until)
        summary = {
            "format": FORMAT,
            "status": status,
            "title": title,
            "objective": objective,
            "peaks": found,
            "peaks_until": peaks_until,
            "headline": list(headline),
            "figures": findings.figures,
            "published": findings.published,
            "warnings": failed + list(dict.fromkeys(findings.warnings)),
            "notes": findings.notes,
            "checks": checks,
            "binding": findings.binding,
            "solver": dict(solver or {}),
            "labels": findings.labels,
            "charts": findings.charts,
            "tables": {name: findings.table_titles.get(name, name) for name in findings.tables},
            "text_columns": {name: find_text_columns(t) for name, t in ({"paths": paths} | findings.tables).items()},
            "files": list(findings.files),
            "versions": versions(),
        }
        # A summary has these only where they apply.
        optional = {
            "answer": findings.answer,
            "key_figures": findings.key_figures,
            "key_headings": findings.key_headings,
            "shown_run": findings.shown_run,
            "policy_sections": findings.policy_sections,
            "still_rising": _still_rising(paths, found, peaks_until),
            "in_2100": _in_2100(paths, [name for name in headline if name in found], peaks_until),
        }
        summary |= {key: value for key, value in optional.items() if value}
        return cls(as_json(summary), paths, findings.tables, findings.files)

    @classmethod
    def failure(cls, status: str, message: str, figures: Mapping[str, float] | None = None) -> Self:
        """Record a run that has no answer, and so no paths.

        Args:
            status: "infeasible" or "failed".
            message: The reason.
            figures: What can be reached instead, if that is known.

        Returns:
            The result.

        Example:
            >>> madiam.Result.failure("failed", "No optimum was found.").failed
            True
        """
        result = cls.build("No result", status, None, pd.DataFrame(), Findings(figures=dict(figures or {})))
        result.summary["message"] = message
        return result

    @staticmethod
    @cache
    def blank_summary() -> Mapping[str, Any]:
        """For studies: the entries that every summary has."""
        return Record.build("", "", None, pd.DataFrame(), Findings()).summary

    @property
    def failed(self) -> bool:
        return self.summary["status"] in FAILURES


@dataclass(frozen=True)
class Job:
    """One run of a sweep."""

    number: int
    overrides: dict[str, str]
    record: Record
    link: str | None = None  # to its own page, from the sweep's folder
    has_tables: bool = True  # if not, the record holds the summary alone

    @property
    def summary(self) -> dict[str, Any]:
        return self.record.summary

    @property
    def failed(self) -> bool:
        return self.record.failed


def find_text_columns(table: pd.DataFrame) -> list[str]:
    return [
        name
        for name, dtype in table.dtypes.items()
        if dtype.kind == "O" and any(isinstance(cell, str) for cell in table[name])
    ]


def peaks(paths: pd.DataFrame, until: float | None = None) -> dict[str, dict[str, float]]:
    """The largest value of each column up to the year `until`, and the first year in which it is reached."""
    if paths.empty or not (is_shown := paths["year"].to_numpy() <= (np.inf if until is None else until)).any():
        return {}
    years, values = paths["year"].to_numpy()[is_shown], paths.select_dtypes("number")
    table = values.to_numpy(dtype=float, na_value=np.nan)[is_shown]
    has_peak, table = ~np.isnan(table).all(axis=0), np.where(np.isnan(table), -np.inf, table)
    highest = table.max(axis=0)
    rows = ((table == highest) | (table >= highest - PLATEAU * abs(highest.clip(-1e300, 1e300)))).argmax(axis=0)
    return {
        name: {"value": value.item(), "year": years[row].item()}
        for name, value, row, exists in zip(values.columns.tolist(), highest, rows, has_peak, strict=True)
        if exists and name != "year"
    }


def _still_rising(paths: pd.DataFrame, found: Any, until: float | None) -> list[str]:
    """The columns that reach their peak only in the last year searched."""
    years = [year for year in paths.get("year", ()) if until is None or year <= until]
    return [name for name, peak in found.items() if len(years) > 1 and peak["year"] == years[-1]]


def _in_2100(paths: pd.DataFrame, names: Sequence[str], until: float | None) -> dict[str, float]:
    """Years that do not count for peaks feel the end of the horizon, and are no headline either."""
    if not names or not paths["year"].iloc[0] < 2100 <= min(paths["year"].iloc[-1], until or np.inf):
        return {}
    return {name: float(np.interp(2100, paths["year"], paths[name])) for name in names}


@cache
def versions() -> dict[str, str]:
    from importlib.metadata import version
    from platform import python_version

    return {"python": python_version()} | {name: version(name) for name in ("madiam", "casadi", "numpy", "hydra-core")}


def as_json(node: Any) -> Any:
    """Data in JSON's own types, so that a loaded summary equals the one that was saved."""
    if node is None or type(node) in (str, bool, int) or (type(node) is float and isfinite(node)):
        return node  # most are, and the tests below are slow
    if isinstance(node, dict | Mapping):
        return {str(name): as_json(value) for name, value in node.items()}
    if isinstance(node, list | tuple):
        return [as_json(item) for item in node]
    if is_dataclass(node):
        return {one.name: as_json(getattr(node, one.name)) for one in fields(node)}
    value = node.item() if hasattr(node, "item") else node
    return None if isinstance(value, float) and not abs(value) < float("inf") else value
