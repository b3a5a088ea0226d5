"""From the words of the command to its exit code."""

import atexit
import gc
import os
import sys
from importlib.metadata import version
from pathlib import Path

import hydra

from madiam.api import HYDRA_VERSION, explained
from madiam.api.hydra_internals import for_the_command
from madiam.api.spelling import for_hydra
from madiam.cli.arguments import Arguments
from madiam.cli.job import job
from madiam.cli.messages import Shown, exit_with
from madiam.cli.saved import hand_to_hydra
from madiam.cli.sweep import Sweep, compare_jobs
from madiam.config import CONFIG_DIR
from madiam.config.shipped import COPY, copy_here
from madiam.errors import INTERRUPTED, NO_RESULT, InputError, MadiamError

# Hydra would write its own files before a used folder can be refused.
OWN_OVERRIDES = ("hydra.output_subdir=null", "++hydra.callbacks.sweep._target_=madiam.cli.Sweep")


def main() -> None:
    if {"-h", "--help"} & set(sys.argv):  # Hydra's own would first read every config
        print((Path(__file__).parents[1] / "help.txt").read_text(encoding="utf-8"), end="")
        return
    # The problems are small and sparse: more threads cost start-up time, and fight over cores in parallel runs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ["HYDRA_FULL_ERROR"] = "1"
    # Most objects are the libraries' own, and live to the end. Searching them for garbage took a sixth of a run.
    gc.set_threshold(10_000)
    atexit.register(gc.freeze)
    Sweep.folder = None
    try:
        with Sweep.claim:
            try:
                _run(Arguments.of(sys.argv[1:], f"madiam {version('madiam')}"))
            finally:
                all_solved = compare_jobs(Sweep.folder) if Sweep.folder else True
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        sys.exit(INTERRUPTED)
    except MadiamError as error:
        exit_with(error)
    except Exception as error:
        if isinstance(error, OSError) and error.filename and Sweep.folder is None:
            exit_with(InputError(f"Cannot use {error.filename}: {error.strerror}."))
        if Sweep.folder is None:
            raise
        # Jobs never raise, so the launcher did: a job's process died, or there is no cluster.
        first_line = str(error).strip().partition("\n")[0]
        exit_with(MadiamError(f"The launcher stopped with {type(error).__name__}: {first_line}"))
    if not all_solved:
        sys.exit(NO_RESULT)


def _run(arguments: Arguments) -> None:
    if COPY in arguments.options:
        copy_here(arguments.options[COPY])
        return
    Shown.details = arguments.shows_details
    with explained(arguments.overrides, arguments.folders), for_the_command():
        arguments.overrides = for_hydra(arguments.overrides, arguments.folders)
        if "--config-path" in arguments.options and not arguments.trusts_config:
            hand_to_hydra(arguments)
        sys.argv[1:] = arguments.words(OWN_OVERRIDES)
        hydra.main(str(CONFIG_DIR), "config", HYDRA_VERSION)(job)()
