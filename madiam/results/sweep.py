"""Several runs as one object: what `madiam.sweep` and `madiam.compare` return, and `madiam.load` for a sweep."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd
import yaml

from madiam.errors import InputError, did_you_mean
from madiam.record.record import Job
from madiam.report.comparison_sections import comparison_sections, problems
from madiam.report.quantities import quantities
from madiam.results import OVERRIDES, SUMMARY
from madiam.results.comparison import comparison_table, label_columns
from madiam.results.csv_text import table_to_csv
from madiam.results.files import locked, write_together
from madiam.results.folder import refuse_existing, render
from madiam.results.jobs import override_keys
from madiam.results.result import Result
from madiam.settings import as_path

if TYPE_CHECKING:
    from matplotlib.figure import Figure

WORDS = {"null": None, "true": True, "false": False, "": None}
MOST_ROWS_SHOWN = 30


class Sweep:
    """Runs side by side. `sweep[2]` is the `Result` of job 2, and `sweep["high"]` that of the job of this name.

    Args:
        jobs: The runs with their numbers and overrides. Use `madiam.sweep`, `madiam.compare` or `madiam.load`.
        config_dirs: Folders with your own configs, in which the titles and units of your settings are looked up.

    Attributes:
        table: A row for each job: `job`, a column for each key that was set, `status`, `objective`, the main peaks,
            the named figures and `message`. A failed job has no numbers. Shares are fractions.
        paths: A row for each job and year: `job`, the keys, `year` and the columns of the jobs' paths.
        labels: The label and unit of each column and figure in each job. Where jobs differ in them, as in the
            reference period of warming or the price year, `table` and `paths` have a column `<name>_label` too.
        answer: Sentences on which run does best and by which measure, or else on how far the outcome ranges.
        best: The numbers of the jobs with the highest welfare gain, one for each set of assumptions that jobs share.
        results: Each job's `Result`. That of a failed job has `failed` set, a `message` in its summary, and no paths.

    Example:
        >>> taxes = madiam.sweep(model="dice2016r", tax={"usd_per_tco2": [50, 100]})
        >>> warming = taxes.paths.pivot(index="year", columns="tax.usd_per_tco2", values="warming_k")
        >>> bool(warming[100][2100] < warming[50][2100]), taxes[1].summary["status"]
        (True, 'optimal')
    """

    def __init__(self, jobs: Sequence[Job], config_dirs: Sequence[Path] = ()) -> None:
        self.jobs, self._config_dirs = list(jobs), config_dirs

    @cached_property
    def comparison(self) -> pd.DataFrame:
        """What comparison.csv holds, with what is needed to show it."""
        return comparison_table(self.jobs, self._config_dirs)

    @cached_property
    def table(self) -> pd.DataFrame:
        table = self.comparison.copy()
        table.attrs = {}  # pandas would copy them at each step, and cannot store them
        for key in override_keys(self.jobs):
            cells = zip((job.overrides.get(key, "").lower() for job in self.jobs), table[key], strict=True)
            table[key] = [WORDS.get(text, value) for text, value in cells]
        # What a failed job could reach instead stays in its own summary.
        figures = {name for job in self.jobs for name in job.summary["figures"]} - set(override_keys(self.jobs))
        for name in figures & set(table.select_dtypes("number")) - {"job"}:
            table[name] = table[name].mask([job.failed for job in self.jobs])
        return table

    @cached_property
    def paths(self) -> pd.DataFrame:
        found = {job.number: job.record.paths for job in self.jobs if not job.record.paths.empty}
        stacked = pd.concat(found.values(), ignore_index=True) if found else pd.DataFrame({"year": []})
        summaries = {job.number: job.summary for job in self.jobs if job.number in found}
        labels = label_columns(quantities(summaries, lambda summary: summary["peaks"]), self.table["job"])
        keys = self.table[["job", *override_keys(self.jobs)]]
        rows = keys.index.repeat([len(found.get(job.number, ())) for job in self.jobs])
        keys, marks = (part.loc[rows].reset_index(drop=True) for part in (keys, pd.DataFrame(labels, index=keys.index)))
        keys = keys.rename(columns={name: f"{name}_setting" for name in keys if name in stacked})
        return pd.concat([keys, stacked, marks], axis="columns")

    @cached_property
    def labels(self) -> pd.DataFrame:
        summaries = {job.number: job.summary for job in self.jobs if not job.failed}
        found = quantities(summaries, lambda summary: [*summary["peaks"], *summary["figures"]])
        rows = [(job, one.name, one.column.label, one.column.unit) for one in found for job in sorted(one.jobs)]
        return pd.DataFrame(rows, columns=["job", "name", "label", "unit"])

    @cached_property
    def results(self) -> list[Result]:
        return [job.record if isinstance(job.record, Result) else Result(**vars(job.record)) for job in self.jobs]

    @property
    def answer(self) -> list[str]:
        return list(self.comparison.attrs["ranking"].answer)

    @property
    def best(self) -> list[int]:
        return list(self.comparison.attrs["ranking"].best)

    def plot_outcomes(self) -> "Figure":
        """Draw the key figures against the swept setting: as a heat map for two settings, and as bars for names.

        Returns:
            The matplotlib figure.

        Raises:
            InputError: The jobs differ in none of their key figures.

        Example:
            >>> taxes = madiam.sweep(model="dice2016r", tax={"usd_per_tco2": [50, 100]})
            >>> taxes.plot_outcomes().axes[-1].get_xlabel()
            'Carbon price (USD/tCO₂)'
        """
        from madiam.report.plotting import plot_outcomes

        return plot_outcomes(self.comparison)

    def plot(
        self, columns: str | Sequence[str] | None = None, *, years: Sequence[float | None] | None = None, ax: Any = None
    ) -> "Figure":
        """Draw a line for each job that has a result. With no argument, this is the figure that `save` writes.

        Args:
            columns: One or more columns of `paths`. Each gets a panel, and one for each period, unit or price year.
            years: The first and the last year, as in (2025, 2100). Either may be None.
            ax: Your own matplotlib axis, or one for each column. Without `columns`, one axis shows warming.

        Returns:
            The matplotlib figure.

        Raises:
            InputError: No job has such a column, or any of these years.

        Example:
            >>> taxes = madiam.sweep(model="dice2016r", tax={"usd_per_tco2": [50, 100]})
            >>> len(taxes.plot("warming_k", years=(2025, 2100)).axes[0].lines)
            2
        """
        from madiam.report.plotting import plot_jobs

        return plot_jobs(self.jobs, self.comparison, columns, years, ax)

    def save(self, folder: str | Path, *, report: bool = True) -> Path:
        """Write what `madiam -m` writes: a folder for each job, and the comparison. It writes all files or none.

        Args:
            folder: Where they go. It is made if need be.
            report: Whether to add the figures and the pages, which take a second or two for each job.

        Returns:
            The folder, which `madiam.load` opens.

        Raises:
            InputError: The folder holds a result or a sweep already, or cannot be written.

        Example:
            >>> madiam.compare([result, result]).save("both", report=False).name
            'both'
        """
        folder = as_path(folder)
        _refuse_used(folder)
        contents: dict[str, str | bytes] = {}
        jobs = []
        for job, result in zip(self.jobs, self.results, strict=True):
            files = {OVERRIDES: yaml.safe_dump(list(job.summary.get("overrides", ())))}
            own = files | render(replace(result, summary=job.summary | {"job": job.number}), report)
            contents |= {f"{job.number}/{name}": data for name, data in own.items()}
            jobs.append(replace(job, link=f"{job.number}/{'report.html' if 'report.html' in own else 'summary.json'}"))
        if report:
            from madiam.report.pages import comparison_files

            contents |= comparison_files(jobs, self.comparison)
        contents["comparison.csv"] = table_to_csv(self.comparison)
        with locked(folder):
            _refuse_used(folder)
            write_together({folder / name: data for name, data in contents.items()}, claim=True)
        return folder

    def __len__(self) -> int:
        return len(self.jobs)

    def __iter__(self) -> Iterator[Result]:
        return iter(self.results)

    def __getitem__(self, job: int | str) -> Result:
        names = self.comparison.attrs["names"]
        places = {key: place for place, pair in enumerate(names.items()) for key in (*pair, place - len(self))}
        if job not in places:
            hint = did_you_mean(str(job), names.values())
            raise InputError(f"There is no job {job!r}.{hint} `table` has the jobs' numbers, and their results.")
        return self.results[places[job]]

    def __repr__(self) -> str:
        from madiam.report.terminal import comparison_text

        return f"{self._heading()}\n{comparison_text(self.comparison.head(MOST_ROWS_SHOWN))}"

    def _repr_html_(self) -> str:
        from madiam.report.pages import sweep_html

        shown = self.comparison.head(MOST_ROWS_SHOWN)
        return sweep_html(self._heading(), comparison_sections(shown, width=140), problems(shown))

    def _heading(self) -> str:
        cut = f"; the first {MOST_ROWS_SHOWN} are shown" if len(self) > MOST_ROWS_SHOWN else ""
        solved = sum(not job.failed for job in self.jobs)
        return f"{self.answer[0]} Runs: {len(self)}, of which {solved} with a result{cut}"


def _refuse_used(folder: Path) -> None:
    """A run in any folder below would be read as one more job."""
    refuse_existing(folder)
    if other := next((path for name in (SUMMARY, OVERRIDES) for path in folder.rglob(name)), None):
        raise InputError(f"{folder} already holds a run, in {other.parent}, and is not overwritten. Choose another.")
    refuse_existing(folder, [path.name for path in folder.glob("*") if path.name.isdecimal()])
