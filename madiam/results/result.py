"""A result, and what users do with it: draw it, save it and read it back."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from madiam.config.changes import with_changes
from madiam.errors import InfeasibleError, SolveError
from madiam.record.record import FAILURES, Record
from madiam.report.sections import outline
from madiam.results.files import write_whole
from madiam.results.folder import read_record, refuse_existing, stored_summary, write_record
from madiam.results.wholeness import EXTENTS
from madiam.settings import RUN_NAME, as_path

if TYPE_CHECKING:
    from matplotlib.figure import Figure

__all__ = ["Result", "load", "read_summary", "refuse_used", "save", "write_whole"]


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

        name = self.summary.get(RUN_NAME) or with_changes(self.summary["title"], self.summary.get("changes", {}))
        return plot_result(self, name, chart, columns, years, ax)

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

    def show(self, *, details: bool = False) -> None:
        """Print what the command prints: the finding, the key figures and the warnings.

        Args:
            details: Whether to print all other sentences, the peaks, figures, checks and notes too.

        Example:
            >>> result.show()  # doctest: +ELLIPSIS
            DICE-2016R...Solved...
        """
        from madiam.report.terminal import show

        show(self, details=details)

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
    refuse_existing(as_path(folder))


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
    write_record(result, folder := as_path(folder), report, overwrite)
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
    summary = stored_summary(folder)
    if summary["status"] == "infeasible" and not keep_failure:
        raise InfeasibleError(summary["message"], summary["figures"])
    if summary["status"] in FAILURES and not keep_failure:
        raise SolveError(summary["message"])
    return Result(**vars(read_record(folder, summary)))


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
    return {key: value for key, value in stored_summary(as_path(folder)).items() if key != EXTENTS}
