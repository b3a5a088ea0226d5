"""One run of the command, alone or as a job of a sweep."""

from contextlib import nullcontext, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hydra.core.hydra_config import HydraConfig
from hydra.types import RunMode
from omegaconf import DictConfig

from madiam.api import case_of, run_study
from madiam.api.parts import as_recorded
from madiam.api.runs import failure_of
from madiam.cli import resuming
from madiam.cli.claim import claimed
from madiam.cli.messages import Shown, exit_with, for_any_reader, say, say_saved
from madiam.config import CONFIG_DIR
from madiam.errors import InputError, MadiamError, message_of
from madiam.plugins import latest_code
from madiam.results.files import write_overrides
from madiam.settings import key_of
from madiam.signals import signals_passed_on
from madiam.studies import JOURNAL

if TYPE_CHECKING:
    from madiam.studies.case import Case


def job(config: DictConfig) -> None:
    """Hydra's task. In a sweep it raises no error, so that a failure costs no other job its result."""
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
    except Exception as error:
        if in_sweep:
            say(f"Run {record['job']} failed: {message_of(error)}")
        elif isinstance(error, MadiamError):
            exit_with(error)  # before Hydra adds words of its own
        else:
            raise
    finally:
        with suppress(OSError):
            folder.rmdir()  # Hydra made it, and it is still empty after a refusal


def _attempt(config: DictConfig, runtime: Any, folder: Path, record: dict[str, Any]) -> None:
    """A job of a sweep leaves a record of any failure, and a single run only of one that found no answer."""
    in_sweep, folders, case = "job" in record, user_folders(runtime), None
    try:
        if in_sweep:
            resuming.begin(folder, record)
        with signals_passed_on():
            case = case_of(config, folders, latest_code(folders), folder=folder, in_sweep=in_sweep)
            older = resuming.older_settings(Path(runtime.sweep.dir)) if in_sweep else []
            if (stored := resuming.stored_settings(folder)) is not None:
                older = [key for key in case.schema.before() if key in older or key not in stored]
            case, notes = resuming.as_begun(case, set(older) - set(map(key_of, record["overrides"])))
            _run(case, notes, folder, record)
    except Exception as error:
        found_no_answer = isinstance(error, MadiamError) and not isinstance(error, InputError)
        if (in_sweep or found_no_answer) and not (folder / JOURNAL).exists():  # a summary would end the ensemble
            failure = failure_of(error, case)
            failure.summary |= record
            with suppress(InputError):  # the folder is used, or cannot be written
                failure.save(folder)
        raise


def user_folders(hydra: Any) -> list[Path]:
    sources = [Path(source.path) for source in hydra.runtime.config_sources if source.schema == "file"]
    return [folder for folder in sources if folder != CONFIG_DIR]


def _run(case: "Case", notes: list[str], folder: Path, record: dict[str, Any]) -> None:
    from madiam.report.progress import TerminalProgress
    from madiam.results.result import refuse_used

    refuse_used(folder)
    if (folder / JOURNAL).exists() and "samples" not in case.settings.study:
        raise InputError(f"{folder} holds the draws of an unfinished ensemble. Choose another folder.")
    if case.in_sweep:
        say(f"Run {record['job']}: {' '.join(record['overrides'])}")
    else:
        case.progress = TerminalProgress()
    for note in notes:
        say(note)
    with resuming.sources_recorded(folder, case) if case.in_sweep else nullcontext():
        result = run_study(case)
    result.summary |= record
    result.summary["notes"] += notes
    if case.settings.report:
        case.progress.stage("Drawing the figures")
    result.save(folder, report=case.settings.report)
    if not case.in_sweep:
        write_overrides(folder, record["overrides"])
        from madiam.report.terminal import show

        with for_any_reader():
            show(result, details=Shown.details)
            say_saved(folder)
