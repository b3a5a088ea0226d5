"""The `madiam` command: a Hydra application whose failures are short messages."""

import os
import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib.metadata import version
from pathlib import Path
from typing import Any, NoReturn

import hydra
import yaml
from hydra.core.hydra_config import HydraConfig
from hydra.experimental.callback import Callback
from hydra.plugins.sweeper import Sweeper
from hydra.types import RunMode
from omegaconf import DictConfig

from madiam.api import HYDRA_VERSION, case_of, explained, run_study
from madiam.config import CONFIG_DIR
from madiam.errors import InfeasibleError, InputError, MadiamError
from madiam.studies import JOURNAL

NO_RESULT, BAD_INPUT, INTERRUPTED = 1, 2, 130
OPTIONS_WITH_A_PATH = ("--config-dir", "-cd", "--config-path", "-cp")
# Hydra would write its own files before a used folder can be refused.
OWN_OVERRIDES = ("hydra.output_subdir=null", "++hydra.callbacks.sweep._target_=madiam.cli.Sweep")
NUMERIC_SETTING = re.compile(r"(\w+\.[\w.]+)=[-+.\de]+")  # no group has a dot in its name


class Sweep(Callback):
    """Refuses a used folder before any job starts, and remembers where the sweep is."""

    folder: Path | None = None
    report = True

    def on_multirun_start(self, config: DictConfig, **kwargs: Any) -> None:
        folder = Path(config.hydra.sweep.dir)
        has_jobs = folder.is_dir() and any(folder.glob("*/summary.json"))
        try:
            from madiam.results.result import refuse_used

            refuse_used(folder)
            if has_jobs:
                raise InputError(
                    f"{folder} already holds jobs of a sweep, which are not overwritten. Choose another folder."
                )
        except InputError as error:
            _exit(error)  # Hydra would only warn of an exception
        Sweep.folder, Sweep.report = folder, config.get("report") is not False


def main() -> None:
    if {"-h", "--help"} & set(sys.argv):  # Hydra's own would first read every config
        print(Path(__file__).with_name("help.txt").read_text(encoding="utf-8"), end="")
        return
    if "--version" in sys.argv:
        print(f"madiam {version('madiam')}")
        return
    # The problems are small and sparse: more threads cost start-up time, and fight over cores in parallel runs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ["HYDRA_FULL_ERROR"] = "1"
    overrides, options, folders = _split(sys.argv[1:])
    sys.argv[1:] = [*overrides, *OWN_OVERRIDES, *options]
    Sweep.folder = None
    try:
        try:
            with explained(overrides, folders), _one_trial_for_each_kind_of_job():
                hydra.main(str(CONFIG_DIR), "config", HYDRA_VERSION)(job)()
        finally:
            all_solved = _compare(Sweep.folder) if Sweep.folder else True
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        sys.exit(INTERRUPTED)
    except MadiamError as error:
        _exit(error)
    except Exception as error:
        if isinstance(error, OSError) and error.filename and Sweep.folder is None:
            _exit(InputError(f"Cannot use {error.filename}: {error.strerror}."))
        if Sweep.folder is None:
            raise
        # Jobs never raise, so the launcher did: a job's process died, or there is no cluster.
        first_line = str(error).strip().partition("\n")[0]
        _exit(MadiamError(f"The launcher stopped with {type(error).__name__}: {first_line}"))
    if not all_solved:
        sys.exit(NO_RESULT)


@contextmanager
def _one_trial_for_each_kind_of_job() -> Iterator[None]:
    """Hydra composes each job twice, first as a trial, and has no option against it. Numbers cannot fail that trial."""
    trial = Sweeper.validate_batch_is_legal

    def shorter(sweeper: Sweeper, batch: Sequence[Sequence[str]]) -> None:
        kinds = {tuple(m[1] if (m := NUMERIC_SETTING.fullmatch(one)) else one for one in job): job for job in batch}
        trial(sweeper, list(kinds.values()))

    Sweeper.validate_batch_is_legal = shorter  # type: ignore[assignment, method-assign]
    try:
        yield
    finally:
        Sweeper.validate_batch_is_legal = trial  # type: ignore[method-assign]


def job(config: DictConfig) -> None:
    """One run. In a sweep it never raises, so that a failure costs no other job its result."""
    runtime = HydraConfig.get()
    folder, in_sweep = Path(runtime.runtime.output_dir), runtime.mode == RunMode.MULTIRUN
    record: dict[str, Any] = {"overrides": list(runtime.overrides.task)}
    sources = [source for source in runtime.runtime.config_sources if source.schema == "file"]
    folders = [Path(source.path) for source in sources if Path(source.path) != CONFIG_DIR]
    try:
        if in_sweep:
            record["job"] = runtime.job.num
            _write_overrides(folder, record["overrides"])
        _run(config, folders, folder, in_sweep, record)
    except Exception as error:
        if not in_sweep:
            if isinstance(error, MadiamError):
                _exit(error)  # before Hydra adds words of its own
            raise
        from madiam.results.result import Result

        message = str(error) if isinstance(error, MadiamError) else f"{type(error).__name__}: {error}"
        print(f"Job {record['job']} failed: {message}", file=sys.stderr)
        result = Result.failure("failed", message)
        result.summary |= record
        with suppress(InputError):  # the folder has this failure's record already, or cannot be written
            result.save(folder)
    finally:
        with suppress(OSError):
            folder.rmdir()  # Hydra made it, and it is still empty after a refusal


def _run(config: DictConfig, folders: list[Path], folder: Path, in_sweep: bool, record: dict[str, Any]) -> None:
    case = case_of(config, folders, folder=folder, in_sweep=in_sweep)
    from madiam.report.progress import TerminalProgress
    from madiam.results.result import Result, refuse_used

    refuse_used(folder)
    notes: list[str] = []
    if (folder / JOURNAL).exists():
        if case.settings.study.name != "ensemble":
            raise InputError(f"{folder} holds the draws of an unfinished ensemble. Choose another folder.")
        from madiam.studies.ensemble.earlier import as_begun

        case, notes = as_begun(case, [override.lstrip("+").partition("=")[0] for override in record["overrides"]])
        for note in notes:
            print(note, file=sys.stderr, flush=True)
    if in_sweep:
        print(f"Job {record['job']}: {' '.join(record['overrides'])}", file=sys.stderr, flush=True)
    else:
        case.progress = TerminalProgress()
    try:
        result = run_study(case)
    except InputError:
        raise
    except MadiamError as error:
        kind, figures = ("infeasible", error.figures) if isinstance(error, InfeasibleError) else ("failed", None)
        failure = case.labelled(Result.failure(kind, str(error), figures))
        failure.summary |= record
        if not (folder / JOURNAL).exists():  # a record of failure would keep the ensemble from resuming
            failure.save(folder)
        raise
    result.summary |= record
    result.summary["notes"] += notes
    if case.settings.report:
        case.progress.stage("Drawing the figures")
    result.save(folder, report=case.settings.report)
    if not in_sweep:
        _write_overrides(folder, record["overrides"])
        from madiam.report.terminal import show

        show(result)
        print(f"\nSaved in {_short(folder)}")


def _write_overrides(folder: Path, overrides: list[str]) -> None:
    """A job of a sweep does this first, so that the comparison can name it even if it is killed."""
    from madiam.results.files import write_whole

    if not (path := folder / ".hydra/overrides.yaml").exists():
        write_whole(path, yaml.safe_dump(overrides))


def _compare(folder: Path) -> bool:
    """Compare the jobs that ran. Returns whether all of them found an answer."""
    if not any(folder.rglob("summary.json")):
        return False
    from madiam.record.record import FAILURES
    from madiam.report.terminal import show_comparison
    from madiam.results.comparison import compare

    table = compare(folder, Sweep.report)
    show_comparison(table)
    print(f"\nSaved in {_short(folder)}")
    return not table["status"].isin(FAILURES).any()


def _split(arguments: list[str]) -> tuple[list[str], list[str], list[Path]]:
    """Overrides, options and the user's config folders. Hydra takes overrides only in one unbroken run."""
    overrides, options, folders = [], [], []
    for before, argument in zip(["", *arguments], arguments, strict=False):
        if before in OPTIONS_WITH_A_PATH or argument.partition("=")[0] in OPTIONS_WITH_A_PATH:
            if argument in OPTIONS_WITH_A_PATH:
                continue
            option, path = (before, argument) if before in OPTIONS_WITH_A_PATH else argument.split("=", 1)
            folders.append(Path(path).expanduser().absolute())
            if not folders[-1].is_dir():
                _exit(InputError(f"There is no folder {path}."))
            if option in ("--config-dir", "-cd") and (folders[-1] / "config.yaml").exists():
                _exit(
                    InputError(f"--config-dir would ignore {path}/config.yaml. To run that, use --config-path {path}.")
                )
            options += [option, str(folders[-1])]
        elif argument.startswith("-") or (
            "=" not in argument and before.startswith("-") and before not in ("-m", "--multirun")
        ):
            options.append(argument)
        else:
            overrides.append(argument)
    return overrides, options, folders


def _short(folder: Path) -> Path:
    return folder.relative_to(Path.cwd()) if folder.is_relative_to(Path.cwd()) else folder


def _exit(error: MadiamError) -> NoReturn:
    print(f"Error: {error}", file=sys.stderr)
    sys.exit(BAD_INPUT if isinstance(error, InputError) else NO_RESULT)
