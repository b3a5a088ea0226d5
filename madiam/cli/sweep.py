"""A sweep as a whole: its jobs, whether its folder is new or holds the same sweep half done, and the comparison."""

from collections.abc import Sequence
from contextlib import ExitStack
from itertools import product
from math import prod
from pathlib import Path
from typing import TYPE_CHECKING, Any

import yaml
from hydra.core.global_hydra import GlobalHydra
from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.experimental.callback import Callback
from omegaconf import DictConfig, OmegaConf

from madiam.api import case_of, explained
from madiam.api.sweeps import swept_values
from madiam.cli import resuming
from madiam.cli.claim import claimed
from madiam.cli.job import user_folders
from madiam.cli.messages import Shown, exit_with, for_any_reader, say, say_saved
from madiam.cli.resuming import essence
from madiam.errors import InputError
from madiam.results import SUMMARY
from madiam.results.files import read_overrides
from madiam.studies import JOURNAL

if TYPE_CHECKING:
    from madiam.studies.case import Case

MOST_JOBS = 100_000
COMMAND = "multirun.yaml"  # where Hydra records a sweep's overrides
MOST_IN_ARRAY = 1000  # Slurm's MaxArraySize is 1001 unless a cluster raises it


class Sweep(Callback):
    """Refuses an empty sweep or a used folder before any job starts, and remembers where the sweep is."""

    folder: Path | None = None
    report = True
    config_dirs: Sequence[Path] = ()
    jobs: list[tuple[str, ...]] | None = None  # the overrides of each, if the sweeper lists them beforehand
    claim = ExitStack()  # holds the folder until the jobs are compared

    def on_multirun_start(self, config: DictConfig, **kwargs: Any) -> None:
        folder = Path(config.hydra.sweep.dir)
        try:
            with explained([], []):
                hydra: Any = OmegaConf.to_container(config.hydra)
                Sweep.jobs = _jobs(hydra) if hydra["sweeper"]["_target_"].endswith(".BasicSweeper") else None
                Sweep.claim.enter_context(claimed(folder))
                _prepare(folder, config, hydra, Sweep.jobs)
        except InputError as error:
            exit_with(error)  # Hydra would only warn of an exception
        except OSError as error:
            exit_with(InputError(f"Cannot use {error.filename or folder}: {error.strerror}."))
        Sweep.folder, Sweep.report = folder, config.get("report") is not False
        Sweep.config_dirs = user_folders(config.hydra)
        is_slurm = hydra["launcher"]["_target_"].endswith(".SlurmLauncher")
        if is_slurm and hydra["sweeper"].get("max_batch_size", 0) is None:
            config.hydra.sweeper.max_batch_size = MOST_IN_ARRAY


def compare_jobs(folder: Path) -> bool:
    """Compare the jobs that ran. Returns whether all of them found an answer."""
    if not any(folder.rglob(SUMMARY)):
        return False
    _refuse_foreign_jobs(folder)
    from madiam.record.record import FAILURES
    from madiam.report.terminal import show_comparison
    from madiam.results.comparison import compare

    table = compare(folder, Sweep.report, Sweep.config_dirs)
    with for_any_reader():
        show_comparison(table, details=Shown.details)
        say_saved(folder)
    return not table["status"].isin(FAILURES).any()


def _refuse_foreign_jobs(folder: Path) -> None:
    """Where a file system has no locks, or a queue ran an earlier sweep's jobs late, they may lie among ours."""
    planned = set(map(essence, Sweep.jobs or ()))
    for path in sorted(folder.rglob(SUMMARY)) if planned else ():
        if (overrides := resuming.summary_of(path.parent).get("overrides")) and essence(overrides) not in planned:
            raise InputError(
                f"{path.parent} holds a run with other settings, so the runs are not compared: {' '.join(overrides)}. "
                "Give each sweep a folder of its own."
            )


def _prepare(folder: Path, config: DictConfig, hydra: dict[str, Any], jobs: list[tuple[str, ...]] | None) -> None:
    is_sweep = (folder / COMMAND).is_file()
    found = (path for name in (SUMMARY, JOURNAL) for path in folder.glob(("**/" if is_sweep else "*/") + name))
    begun = sorted({path.parent for path in found} - {folder})
    if not begun or (folder / SUMMARY).exists():
        from madiam.results.result import refuse_used

        refuse_used(folder)
        (folder / resuming.OLDER).unlink(missing_ok=True)
        return

    def refusal(reason: str = "") -> InputError:
        return InputError(
            f"{folder} already holds runs of a sweep, which are not overwritten.{reason} Choose another folder."
        )

    if jobs is None or (earlier := _earlier_jobs(folder / COMMAND, hydra)) is None:
        raise refusal()
    if list(map(essence, earlier)) != list(map(essence, jobs)):
        ours, theirs = ({one for job in side for one in essence(job)} for side in (jobs, earlier))
        odd = min(ours ^ theirs, default="the order of its runs")
        raise refusal(f" Only the same command resumes it, and this one differs in {odd}.")
    done = [job for job in begun if resuming.is_done(job, resuming.summary_of(job))]
    if len(done) == len(jobs) and _is_compared(folder, done):
        raise refusal(" It is finished.")
    planned, older = {essence(job): job for job in jobs}, set(resuming.older_settings(folder))
    for job in (job for job in begun if job in done or (job / JOURNAL).exists()):
        stored, overrides = resuming.stored_settings(job), planned.get(essence(read_overrides(job)))
        if stored is None or overrides is None:
            raise refusal(f" {job} is none of its runs, or is damaged.")
        case = _case(config, overrides)
        older |= case.schema.before().keys() - stored.keys()
        if change := resuming.change_since(job, stored, resuming.as_begun(case, older)[0]):
            raise refusal(f" Since {job} was begun, {change}.")
    resuming.record_older_settings(folder, older)
    say(f"Resuming the sweep: {len(done)} of {len(jobs)} runs are done")


def _jobs(hydra: dict[str, Any]) -> list[tuple[str, ...]]:
    """The overrides of each job, in the order in which Hydra numbers them."""
    listed = [f"{key}={value}" for key, value in (hydra["sweeper"]["params"] or {}).items()]
    parser, choices = OverridesParser.create(GlobalHydra.instance().config_loader()), {}
    for override in parser.parse_overrides([*listed, *hydra["overrides"]["task"]]):
        is_swept = override.is_sweep_override()
        values = swept_values(override, MOST_JOBS) if is_swept else [override.get_value_element_as_str()]
        choices[override.get_key_element()] = [f"{override.get_key_element()}={value}" for value in values]
    if prod(map(len, choices.values())) > MOST_JOBS:
        raise InputError(f"This sweep has more than {MOST_JOBS:,} jobs, which is the limit.")
    return list(product(*choices.values()))


def _earlier_jobs(command: Path, ours: dict[str, Any]) -> list[tuple[str, ...]] | None:
    """None unless the file can be read, and its jobs went to the same subfolders."""
    try:
        theirs = yaml.safe_load(command.read_bytes())["hydra"]
        return _jobs(theirs) if theirs["sweep"]["subdir"] == ours["sweep"]["subdir"] else None
    except (OSError, yaml.YAMLError, LookupError, TypeError, AttributeError, InputError):
        return None


def _is_compared(folder: Path, jobs: list[Path]) -> bool:
    table = folder / "comparison.csv"
    return table.exists() and all(table.stat().st_mtime >= (job / SUMMARY).stat().st_mtime for job in jobs)


def _case(config: DictConfig, overrides: Sequence[str]) -> "Case":
    composed = GlobalHydra.instance().config_loader().load_sweep_config(config, list(overrides))
    OmegaConf.set_struct(composed, False)
    del composed["hydra"]
    return case_of(composed, user_folders(config.hydra))
