import os
import signal
import time
from contextlib import suppress
from pathlib import Path

import pytest

import madiam
from madiam.api import run_study

TOY = Path(__file__).parent / "toy"
UNIFORM = "study.distributions={tracker.target:{kind:uniform,min:0,max:4}}"
PATIENCE = 300  # seconds; only a broken run waits this long


def toy_case(*overrides):
    return madiam.prepare("model=tracker", *overrides, config_dir=TOY)


@pytest.fixture(scope="session")
def toy():
    return toy_case


@pytest.fixture(scope="session")
def ensemble():
    """Forty draws of the toy's target, in this process unless the overrides say otherwise."""

    def run(*overrides, folder=None):
        given = {override.partition("=")[0] for override in overrides}
        usual = [UNIFORM, "study.samples=40", *["study.workers=1"] * ("study.scheduler" not in given)]
        case = toy_case("study=ensemble", *(item for item in usual if item.partition("=")[0] not in given), *overrides)
        case.folder = folder
        return run_study(case)

    return run


class Processes:
    """Starts commands in a test's folder, each in a process group of its own, and ends what is left of them."""

    def __init__(self, forks, folder):
        self.forks, self.folder, self.started = forks, folder, []

    def start(self, module, *arguments, option="-m"):
        log = self.folder / f"{len(self.started)}.log"
        log.touch()
        env = os.environ | {"TRACKER_FOLDER": str(self.folder)}
        process = self.forks.start([option, module, *arguments], self.folder, log, log, env)
        process.output = log.read_text
        self.started.append(process)
        return process

    def madiam(self, *overrides):
        return self.start("madiam", "--config-dir", str(TOY), "model=tracker", *overrides)

    def ensemble(self, *overrides):
        return self.madiam(
            "study=ensemble", UNIFORM, "study.samples=40", "report=false", "hydra.run.dir=run", *overrides
        )

    def ended(self, process):
        return process.wait(PATIENCE)

    def until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not (found := condition()):
            assert time.monotonic() < deadline, [process.output() for process in self.started]
            time.sleep(0.05)
        return found

    def marks(self, name):
        """The ids of the processes that have 'built' the toy, or have 'stopped' at the gate."""
        path = self.folder / name
        return [int(line) for line in path.read_text().split()] if path.exists() else []

    def close_gate(self):
        (self.folder / "gate").touch()

    def open_gate(self):
        (self.folder / "gate").unlink(missing_ok=True)

    def stopped(self, run, count):
        """Wait until this many processes stand at the gate, and some draws are saved."""
        journal = self.folder / "run" / "draws.jsonl"

        def ready():
            assert run.poll() is None, run.output()
            return len(self.marks("stopped")) >= count and journal.read_bytes().count(b"\n") > 3

        self.until(ready)
        return self.marks("stopped")


@pytest.fixture
def processes(forks, tmp_path):
    found = Processes(forks, tmp_path)
    yield found
    found.open_gate()
    for process in found.started:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()
