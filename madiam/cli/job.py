"""One run of the command, alone or as a job of a sweep."""

from contextlib import nullcontext, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hydra.core.hydra_config import HydraConfig
from hydra.types import RunMode
from omegaconf import DictConfig

from madiam.api import case_of, run_study
from madiam.api.keywords import key_of
from madiam.api.parts import as_recorded
from madiam.cli import resuming
from madiam.cli.claim import claimed
from madiam.cli.messages import Shown, exit_with, for_any_reader, say, say_saved
from madiam.config import CONFIG_DIR
from madiam.errors import InfeasibleError, InputError, MadiamError
from madiam.plugins import latest_code
from madiam.signals import signals_passed_on
from madiam.studies import JOURNAL

if TYPE_CHECKING:
    from madiam.results.result import Result
    from madiam.studies.case import Case


def job(config: DictConfig) -> None:
    """In a sweep it never raises an error, so that a failure costs no other job its result."""
    runtime = HydraConfig.get()
    folder, in_sweep = Path(runtime.runtime.output_dir), runtime.mode == RunMode.MULTIRUN
    record: dict[str, Any] = {"overrides": as_recorded(runtime.overrides.task)}
    if in_sweep:
        record["job"] = runtime.job.num
        if resuming.is_done(folder, record):
            say(f"Run {record['job']} is done already.")
            return
    try:
        # A sweep whose jobs have no subfolder holds this folder already.
        with nullcontext() if in_sweep and folder == Path(runtime.runtime.cwd, runtime.sweep.dir) else claimed(folder):
            _attempt(config, runtime, folder, record)
    except MadiamError as error:
        if not in_sweep:
            exit_with(error)  # before Hydra adds words of its own
        say(f"Run {record['job']} failed: {error}")
    finally:
        with suppress(OSError):
            folder.rmdir()  # Hydra made it, and it is still empty after a refusal


def _attempt(config: DictConfig, runtime: Any, folder: Path, record: dict[str, Any]) -> None:
    in_sweep, folders = "job" in record, user_folders(runtime)
    try:
        if in_sweep:
            resuming.begin(folder, record)
        with signals_passed_on():
            case = case_of(config, folders, latest_code(folders), folder=folder, in_sweep=in_sweep)
            older = resuming.older_settings(Path(runtime.sweep.dir)) if in_sweep else []
            _run(case, folder, record, older)
    except Exception as error:
        if not in_sweep:
            raise
        from madiam.results.result import Result

        message = str(error) if isinstance(error, MadiamError) else f"{type(error).__name__}: {error}"
        say(f"Run {record['job']} failed: {message}")
        with suppress(InputError):  # the folder has this failure's record already, or cannot be written
            _save_failure(Result.failure("failed", message), folder, record)


def user_folders(hydra: Any) -> list[Path]:
    sources = [Path(source.path) for source in hydra.runtime.config_sources if source.schema == "file"]
    return [folder for folder in sources if folder != CONFIG_DIR]


def _run(case: "Case", folder: Path, record: dict[str, Any], older: list[str]) -> None:
    from madiam.report.progress import TerminalProgress
    from madiam.results.result import Result, refuse_used

    refuse_used(folder)
    if (folder / JOURNAL).exists() and "samples" not in case.settings.study:
        raise InputError(f"{folder} holds the draws of an unfinished ensemble. Choose another folder.")
    if case.in_sweep:
        say(f"Run {record['job']}: {' '.join(record['overrides'])}")
    else:
        case.progress = TerminalProgress()
    if (stored := resuming.stored_settings(folder)) is not None:
        older = [key for key in case.schema.before() if key in older or key not in stored]
    case, notes = resuming.as_begun(case, set(older) - set(map(key_of, record["overrides"])))
    for note in notes:
        say(note)
    try:
        with resuming.sources_recorded(folder, case) if case.in_sweep else nullcontext():
            result = run_study(case)
    except InputError:
        raise
    except MadiamError as error:
        kind, figures = ("infeasible", error.figures) if isinstance(error, InfeasibleError) else ("failed", None)
        _save_failure(case.labelled(Result.failure(kind, str(error), figures)), folder, record)
        raise
    result.summary |= record
    result.summary["notes"] += notes
    if case.settings.report:
        case.progress.stage("Drawing the figures")
    result.save(folder, report=case.settings.report)
    if not case.in_sweep:
        resuming.write_overrides(folder, record["overrides"])
        from madiam.report.terminal import show

        with for_any_reader():
            show(result, details=Shown.details)
            say_saved(folder)


def _save_failure(failure: "Result", folder: Path, record: dict[str, Any]) -> None:
    if not (folder / JOURNAL).exists():  # a summary would keep the ensemble from resuming
        failure.summary |= record
        failure.save(folder)
